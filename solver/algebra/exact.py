"""Symbolic values. Only problems with `symbols` import this module, and with it SymPy."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Self

import sympy

# A float stands for a fraction with a denominator up to this, if it differs by round-off only.
LARGEST_DENOMINATOR = 100_000
SAME_FRACTION = 1e-13
# Or for the root of a fraction, whose numerator and denominator have a product up to this.
LARGEST_SQUARE = 10_000
SAME_ROOT = 1e-7
SYMPY_NAMES = {"radians": "rad", "degrees": "deg"}


class Exact(float):
    """A SymPy expression together with its value at one sample of the symbols.

    Comparisons, rounding, pivots, drawings and the stiffness check use the sample. Pages
    print the expression. With l = symbol("l", 4.0), l * l / 8 is the float 2.0 and carries l²/8.
    """

    expression: Any

    def __new__(cls, sample: float, expression: Any) -> Self:
        self = super().__new__(cls, sample)
        self.expression = expression
        return self

    def __reduce__(self) -> tuple[type, tuple[float, Any]]:
        return Exact, (float(self), self.expression)

    def __add__(self, other: float) -> float:
        return _apply(operator.add, self, other)

    def __radd__(self, other: float) -> float:
        return self + other

    def __sub__(self, other: float) -> float:
        return _apply(operator.sub, self, other)

    def __rsub__(self, other: float) -> float:
        return _apply(operator.sub, other, self)

    def __mul__(self, other: float) -> float:
        return _apply(operator.mul, self, other)

    def __rmul__(self, other: float) -> float:
        return self * other

    def __truediv__(self, other: float) -> float:
        return _apply(operator.truediv, self, other)

    def __rtruediv__(self, other: float) -> float:
        return _apply(operator.truediv, other, self)

    def __pow__(self, other: float, modulo: None = None) -> Any:
        return _apply(operator.pow, self, other)

    def __rpow__(self, other: float, modulo: None = None) -> Any:
        return _apply(operator.pow, other, self)

    def __pos__(self) -> float:
        return self

    def __neg__(self) -> float:
        return Exact(-float(self), -self.expression)

    def __abs__(self) -> float:
        if self < 0:
            return -self
        return self


def symbol(name: str, sample: float) -> float:
    return Exact(sample, sympy.Symbol(name, positive=True))


def exact(value: float) -> Exact:
    if isinstance(value, Exact):
        return value
    return Exact(value, expression_of(value))


def expression_of(value: float) -> Any:
    """The expression of an exact value, or the fraction or root that a plain float stands for."""
    if isinstance(value, Exact):
        return value.expression
    if value == math.pi:
        return sympy.pi
    simple = Fraction(value).limit_denominator(LARGEST_DENOMINATOR)
    if abs(simple - value) > SAME_FRACTION * abs(value):
        root = as_simple_root(value)
        if root is not None:
            return root
        simple = Fraction(repr(float(value)))
    return sympy.Rational(simple.numerator, simple.denominator)


def as_simple_root(value: float) -> Any | None:
    """√2 for 1.41421…, and −√3/2 for −0.86602…. None unless the square is a simple fraction."""
    if abs(value) > LARGEST_SQUARE:
        return None
    square = Fraction(value**2).limit_denominator(LARGEST_SQUARE)
    if not 0 < square.numerator * square.denominator <= LARGEST_SQUARE:
        return None
    if abs(square - value**2) > SAME_FRACTION * value**2:
        return None
    root = sympy.sqrt(sympy.Rational(square.numerator, square.denominator))
    return -root if value < 0 else root


def exact_function(name: str, sample: float, arguments: tuple[float, ...]) -> float:
    """A trigonometric function, by its name in `math`."""
    function = getattr(sympy, SYMPY_NAMES.get(name, name))
    return Exact(sample, function(*map(expression_of, arguments)))


def exact_roots(coefficients: tuple[float, ...], samples: list[float], reach: float) -> list[float]:
    """Formulas for a polynomial's roots, of which `samples` are the values at the sample.

    With x = ξ · reach the symbols often cancel. For q·l²/6 − q·x²/2 and reach = l, dividing by
    the highest term leaves ξ² − 1/3. Its root √3/3 matches the sample 2.309 at l = 4, so the
    formula is √3·l/3. If symbols remain, only a quadratic is solved, and others give no roots.
    """
    terms = [coefficient * reach**power for power, coefficient in enumerate(coefficients)]
    in_xi = [expression_of(exact(term) / terms[-1]) for term in terms]
    if not any(coefficient.free_symbols for coefficient in in_xi):
        roots = _simple_roots(in_xi)
        return [_matching_root(roots, sample / float(reach)) * reach for sample in samples]
    if len(coefficients) > 3:
        return []
    return _quadratic_roots(coefficients, samples)


def _simple_roots(coefficients: list[Any]) -> list[Any]:
    """The real roots of the polynomial's linear and quadratic factors."""
    xi = sympy.Dummy()
    polynomial = sum(coefficient * xi**power for power, coefficient in enumerate(coefficients))
    _, factors = sympy.factor_list(polynomial, xi)
    roots = []
    for expression, _ in factors:
        factor = sympy.Poly(expression, xi)
        if factor.degree() <= 2:
            roots += [root for root in sympy.roots(factor) if root.is_real]
    return roots


def _matching_root(roots: list[Any], sample: float) -> Exact:
    """The root that has this value, or else the value as a decimal."""
    for root in roots:
        if abs(float(root) - sample) < SAME_ROOT:
            return Exact(sample, root)
    return Exact(sample, sympy.Float(sample))


def _quadratic_roots(coefficients: tuple[float, ...], samples: list[float]) -> list[float]:
    """The square root is of the discriminant alone.

    With the divisor under it, as in √(D/(p − q)²), the two formulas would change places where
    p − q changes its sign, and a maximum would turn into a minimum.
    """
    constant, linear, quadratic = map(exact, coefficients)
    middle = -linear / (2 * quadratic)
    spread = abs(linear**2 - 4 * quadratic * constant) ** 0.5 / (2 * quadratic)
    lower, upper = sorted((middle - spread, middle + spread))
    return [upper if sample > middle else lower for sample in samples]


def _apply(operation: Callable[[Any, Any], Any], first: float, second: float) -> float:
    """The operation on both the expressions and the samples."""
    if not isinstance(first, int | float) or not isinstance(second, int | float):
        return NotImplemented
    expression = _simplified(operation(expression_of(first), expression_of(second)))
    if expression == 0:
        # The samples may leave round-off where the expressions cancel.
        return Exact(0.0, expression)
    return Exact(operation(float(first), float(second)), expression)


def _simplified(expression: Any) -> Any:
    """Factoring cancels what a fraction can. Sums with decimals do not factor well."""
    if not expression.has(sympy.Add):
        return expression
    if expression.has(sympy.Float):
        return sympy.expand(expression)
    return sympy.factor(expression)
