"""Calculations as small trees, which can be printed, evaluated, and evaluated again with changes.

A `Step` is a result that later lines use as one number. Following steps back gives the path along
which a student's error is carried forward. A `Tagged` part is where a typical mistake can be made.
"""

from collections.abc import Iterable, Sequence
from typing import Literal

from ..algebra import linear
from ..algebra.scalars import snap, sqrt
from ..model.quantities import NUMBER, Dimension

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
]


class Expr:
    __slots__ = ("value",)
    value: float

    @property
    def operands(self) -> Sequence["Expr"]:
        """What this node is calculated from."""
        return ()

    def __add__(self, other: "Expr | float") -> "Expr":
        return Sum([*(self.terms if isinstance(self, Sum) else [self]), wrap(other)])

    def __sub__(self, other: "Expr | float") -> "Expr":
        return self + Negative(wrap(other))

    def __mul__(self, other: "Expr | float") -> "Expr":
        return Product([*(self.factors if isinstance(self, Product) else [self]), wrap(other)])

    def __truediv__(self, other: "Expr | float") -> "Expr":
        return Quotient(self, wrap(other))

    def __pow__(self, exponent: int) -> "Expr":
        return Power(self, exponent)

    def __neg__(self) -> "Expr":
        return Negative(self)


class Number(Expr):
    __slots__ = ("style",)

    def __init__(self, value: float, style: Style = "decimal") -> None:
        self.value, self.style = value, style


class Named(Number):
    """A number with its letter, so that one tree gives both the formula and the numbers."""

    __slots__ = ("name",)

    def __init__(self, name: str, value: float, style: Style = "decimal") -> None:
        self.name, self.value, self.style = name, value, style


class Step(Expr):
    """A `name` is the letter under which it enters a formula."""

    __slots__ = ("dimension", "expr", "name", "style")

    def __init__(
        self, expr: Expr, dimension: Dimension = NUMBER, style: Style = "decimal", name: str = ""
    ) -> None:
        self.value, self.expr, self.dimension = expr.value, expr, dimension
        self.style, self.name = style, name

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.expr,)


class Tagged(Expr):
    """`detail` tells apart the places of one role, such as the shapes of table factors."""

    __slots__ = ("detail", "expr", "role")

    def __init__(self, role: Role, expr: Expr, detail: str = "") -> None:
        self.value, self.role, self.expr, self.detail = expr.value, role, expr, detail

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.expr,)


class Sum(Expr):
    """Terms that are zero stay in the tree, since a student's may not be. They are not printed."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[Expr]) -> None:
        self.terms = tuple(terms)
        values = [term.value for term in self.terms]
        self.value = snap(sum(values, 0.0), max(map(abs, values), default=0.0))

    @property
    def operands(self) -> Sequence[Expr]:
        return self.terms


class Product(Expr):
    __slots__ = ("factors",)

    def __init__(self, factors: Iterable[Expr]) -> None:
        self.factors, self.value = tuple(factors), 1.0
        for factor in self.factors:
            self.value = self.value * factor.value

    @property
    def operands(self) -> Sequence[Expr]:
        return self.factors


class Quotient(Expr):
    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: Expr, denominator: Expr) -> None:
        self.numerator, self.denominator = numerator, denominator
        self.value = numerator.value / denominator.value

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.numerator, self.denominator)


class Negative(Expr):
    __slots__ = ("expr",)

    def __init__(self, expr: Expr) -> None:
        self.value, self.expr = -expr.value, expr

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.expr,)


class Power(Expr):
    __slots__ = ("base", "exponent")

    def __init__(self, base: Expr, exponent: int) -> None:
        self.value, self.base, self.exponent = base.value**exponent, base, exponent

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.base,)


class Root(Expr):
    __slots__ = ("expr",)

    def __init__(self, expr: Expr) -> None:
        self.value, self.expr = sqrt(expr.value), expr

    @property
    def operands(self) -> Sequence[Expr]:
        return (self.expr,)


class Equations:
    """matrix · unknowns + constants = 0"""

    __slots__ = ("constants", "matrix", "solution")

    def __init__(self, matrix: Sequence[Sequence[Expr]], constants: Sequence[Expr]) -> None:
        self.matrix, self.constants = matrix, constants
        rows = [[entry.value for entry in row] for row in matrix]
        found = linear.solve(rows, [[-constant.value for constant in constants]])[0]
        weights = [abs(float(row[i])) ** 0.5 or 1.0 for i, row in enumerate(rows)]
        size = max((abs(float(v)) * w for v, w in zip(found, weights, strict=True)), default=0.0)
        self.solution = [snap(v, size / w) for v, w in zip(found, weights, strict=True)]

    def unknown(self, index: int) -> Expr:
        if len(self.constants) == 1:
            return -(self.constants[0] / self.matrix[0][0])
        return Solved(self, index)


class Solved(Expr):
    """One unknown of a system of equations. It is printed as its value.

    It has no operands of its own: all unknowns share the entries of their `equations`.
    """

    __slots__ = ("equations", "index")

    def __init__(self, equations: Equations, index: int) -> None:
        self.value, self.equations, self.index = equations.solution[index], equations, index


def names_in(expr: Expr) -> set[str]:
    """The letters of a step's own formula."""
    names = set()
    waiting = [expr.expr if isinstance(expr, Step) else expr]
    for part in waiting:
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


def length(value: float) -> Expr:
    return Number(value, "root")
