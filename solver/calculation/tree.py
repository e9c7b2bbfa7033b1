"""Calculations as small trees, which can be printed, evaluated, and evaluated again with changes.

A `Step` is a result that later lines use as one number. Following steps back gives the path along
which a student's error is carried forward. A `Tagged` part is where a typical mistake can be made.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, Protocol

from ..algebra import linear
from ..algebra.scalars import snap, sqrt
from ..model.quantities import NUMBER, Dimension, Force

# How a book would write a number: ⅓ as a "fraction", √13 as a "root". A "factor" is a fraction
# that is left out of a product when it is one.
Style = Literal["decimal", "fraction", "root", "factor"]
Role = Literal[
    "stiffness_ratio",
    "table_factor",
    "load_term",
    "bar_term",
    "spring_term",
    "temperature_term",
    "support_term",
    "pinned_stiffness",
    "span_moment",
    "fixed_end",
]


class Expr:
    """A node. Its `value` is worked out when it is made, and operators build larger trees."""

    __slots__ = ("value",)
    value: float

    @property
    def operands(self) -> Sequence["Expr"]:
        """What this node is calculated from."""
        return ()

    def __add__(self, other: "Expr | float") -> "Expr":
        return Sum([self, wrap(other)])

    def __sub__(self, other: "Expr | float") -> "Expr":
        return self + Negative(wrap(other))

    def __mul__(self, other: "Expr | float") -> "Expr":
        return Product([self, wrap(other)])

    def __truediv__(self, other: "Expr | float") -> "Expr":
        return Quotient(self, wrap(other))

    def __pow__(self, exponent: int) -> "Expr":
        return Power(self, exponent)

    def __neg__(self) -> "Expr":
        return Negative(self)


class Number(Expr):
    __slots__ = ("style",)

    def __init__(self, value: float, style: Style = "decimal") -> None:
        self.value = value
        self.style = style


class Named(Number):
    """A number with its letter, so that one tree gives both the formula and the numbers."""

    __slots__ = ("name",)

    def __init__(self, name: str, value: float, style: Style = "decimal") -> None:
        self.name = name
        self.value = value
        self.style = style


class Ordinate(Number):
    """A number that is read off a diagram of this `state`. A slip in it shows wherever it is read."""

    __slots__ = ("state",)

    def __init__(self, value: float, state: object) -> None:
        self.value = value
        self.state = state
        self.style = "decimal"


class Step(Expr):
    """A `name` is the letter under which it enters a formula."""

    __slots__ = ("dimension", "expr", "name", "style")

    def __init__(
        self, expr: Expr, dimension: Dimension = NUMBER, style: Style = "decimal", name: str = ""
    ) -> None:
        self.expr = expr
        self.dimension = dimension
        self.style = style
        self.name = name
        self.value = expr.value

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.expr,)


class AxleShare(Step):
    """What one load of a train adds. A table has its ordinate only by chance, or it is derived."""

    __slots__ = ()


class Derivation(Protocol):
    def derive(self, force: Force) -> Expr: ...


class StateValue(Step):
    """A force of a load, unit or virtual `state`, which gives its calculation when that is read.

    Issuing takes it for a given number, and so never pays for the statics behind it. Pages print
    these, and marking looks for slips in them.
    """

    __slots__ = ("_expr", "force", "state")

    def __init__(self, value: float, state: Derivation, force: Force) -> None:
        self.value = value
        self.state = state
        self.force = force
        self.dimension = force.dimension
        self.style = "decimal"
        self.name = ""
        self._expr: Expr | None = None

    @property
    def expr(self) -> Expr:  # type: ignore[override]
        if self._expr is None:
            self._expr = self.state.derive(self.force)
        return self._expr


class Tagged(Expr):
    """`detail` tells apart the places of one role, such as the shapes of table factors.

    `confusions` names the formulas that are taken for this one, each with the factor between them.
    """

    __slots__ = ("confusions", "detail", "expr", "role")

    def __init__(
        self, role: Role, expr: Expr, detail: str = "", confusions: Mapping[str, float] = {}
    ) -> None:
        self.role = role
        self.expr = expr
        self.detail = detail
        self.confusions = confusions
        self.value = expr.value

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.expr,)


class Sum(Expr):
    """Terms that are zero stay in the tree, since a student's may not be. They are not printed."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[Expr]) -> None:
        self.terms = tuple(terms)
        values = [term.value for term in self.terms]
        largest = max(map(abs, values), default=0.0)
        self.value = snap(sum(values, 0.0), largest)

    def __add__(self, other: Expr | float) -> Expr:
        return Sum([*self.terms, wrap(other)])

    @property
    def operands(self) -> Sequence[Expr]:
        return self.terms


class WholeSum(Sum):
    """The sum in a table's formula. A term that happens to come to zero is printed too."""

    __slots__ = ()


class Product(Expr):
    __slots__ = ("factors",)

    def __init__(self, factors: Iterable[Expr]) -> None:
        self.factors = tuple(factors)
        value = 1.0
        for factor in self.factors:
            value *= factor.value
        self.value = value

    def __mul__(self, other: Expr | float) -> Expr:
        return Product([*self.factors, wrap(other)])

    @property
    def operands(self) -> Sequence[Expr]:
        return self.factors


class Quotient(Expr):
    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: Expr, denominator: Expr) -> None:
        self.numerator = numerator
        self.denominator = denominator
        self.value = numerator.value / denominator.value

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.numerator, self.denominator)


class Negative(Expr):
    __slots__ = ("expr",)

    def __init__(self, expr: Expr) -> None:
        self.expr = expr
        self.value = -expr.value

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.expr,)


class Power(Expr):
    __slots__ = ("base", "exponent")

    def __init__(self, base: Expr, exponent: int) -> None:
        self.base = base
        self.exponent = exponent
        self.value = base.value**exponent

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.base,)


class Root(Expr):
    __slots__ = ("expr",)

    def __init__(self, expr: Expr) -> None:
        self.expr = expr
        self.value = sqrt(expr.value)

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.expr,)


class Equations:
    """matrix · unknowns + constants = 0"""

    __slots__ = ("constants", "matrix", "solution")

    def __init__(self, matrix: Sequence[Sequence[Expr]], constants: Sequence[Expr]) -> None:
        self.matrix = matrix
        self.constants = constants
        rows = [[entry.value for entry in row] for row in matrix]
        right_side = [-constant.value for constant in constants]
        (found,) = linear.solve(rows, [right_side])
        self.solution = _without_round_off(found, rows)

    def unknown(self, index: int) -> Expr:
        if len(self.constants) == 1:
            return -(self.constants[0] / self.matrix[0][0])
        return Solved(self, index)


def _without_round_off(solution: list[float], rows: linear.Rows) -> list[float]:
    """Weighted by the root of its diagonal entry, a force compares with a moment."""
    weights = [abs(float(row[i])) ** 0.5 or 1.0 for i, row in enumerate(rows)]
    weighted = list(zip(solution, weights, strict=True))
    size = max((abs(float(value)) * weight for value, weight in weighted), default=0.0)
    return [snap(value, size / weight) for value, weight in weighted]


class Solved(Expr):
    """One unknown of a system of equations. It is printed as its value.

    It has no operands of its own: all unknowns share the entries of their `equations`.
    """

    __slots__ = ("equations", "index")

    def __init__(self, equations: Equations, index: int) -> None:
        self.equations = equations
        self.index = index
        self.value = equations.solution[index]


def names_in(expr: Expr) -> set[str]:
    """The letters of a step's own formula."""
    if isinstance(expr, Step):
        expr = expr.expr
    names = set()
    waiting = [expr]
    while waiting:
        part = waiting.pop()
        if isinstance(part, Named | Step):
            names.add(part.name)
        else:
            waiting += part.operands
    return names


def as_step(expr: Expr, dimension: Dimension) -> Step:
    """A step stays itself, so that it remains one link for an error carried forward."""
    return expr if isinstance(expr, Step) else Step(expr, dimension)


def wrap(value: Expr | float) -> Expr:
    return value if isinstance(value, Expr) else Number(value)


def fraction(numerator: int, denominator: int) -> Expr:
    return Quotient(Number(numerator), Number(denominator))
