"""Symbolic values. Only problems with `symbols` import this module, and with it SymPy."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Self

import sympy


class Exact(float):
    """A SymPy expression together with its value at one sample of the symbols.

    Comparisons, pivots, drawings and the stiffness check use the sample. Pages print the
    expression.
    """

    expression: Any

    def __new__(cls, sample: float, expression: Any) -> Self:
        self = super().__new__(cls, sample)
        self.expression = expression
        return self

    def __reduce__(self) -> tuple[type, tuple[float, Any]]:
        return Exact, (float(self), self.expression)

    def __add__(self, other: float) -> float:
        return _apply(lambda a, b: a + b, self, other)

    def __radd__(self, other: float) -> float:
        return self + other

    def __sub__(self, other: float) -> float:
        return _apply(lambda a, b: a - b, self, other)

    def __rsub__(self, other: float) -> float:
        return _apply(lambda a, b: a - b, other, self)

    def __mul__(self, other: float) -> float:
        return _apply(lambda a, b: a * b, self, other)

    def __rmul__(self, other: float) -> float:
        return self * other

    def __truediv__(self, other: float) -> float:
        return _apply(lambda a, b: a / b, self, other)

    def __rtruediv__(self, other: float) -> float:
        return _apply(lambda a, b: a / b, other, self)

    def __pow__(self, other: float, modulo: None = None) -> Any:
        return _apply(lambda a, b: a**b, self, other)

    def __neg__(self) -> float:
        return Exact(-float(self), -self.expression)

    def __abs__(self) -> float:
        return -self if self < 0 else self


def symbol(name: str, sample: float) -> float:
    return Exact(sample, sympy.Symbol(name, positive=True))


def exact(value: float) -> Exact:
    return value if isinstance(value, Exact) else Exact(value, expression_of(value))


def expression_of(value: float) -> Any:
    """The expression of an exact value, or the fraction that a plain float stands for."""
    if isinstance(value, Exact):
        return value.expression
    if value == math.pi:
        return sympy.pi
    simple = Fraction(value).limit_denominator(100_000)
    if abs(simple - value) > 1e-13 * abs(value):
        simple = Fraction(repr(float(value)))
    return sympy.Rational(simple.numerator, simple.denominator)


def exact_function(name: str, sample: float, arguments: tuple[float, ...]) -> float:
    """A trigonometric function, by its name in `math`."""
    function = getattr(sympy, {"radians": "rad", "degrees": "deg"}.get(name, name))
    return Exact(sample, function(*map(expression_of, arguments)))


def exact_roots(coefficients: tuple[float, ...], samples: list[float], reach: float) -> list[float]:
    """The sampled roots as formulas, or as decimal shares of `reach`. Others are left out."""
    xi = sympy.Dummy()
    terms = [c * reach**i for i, c in enumerate(coefficients)]
    shares = [exact(term) / terms[-1] for term in terms]
    if not any(expression_of(share).free_symbols for share in shares):
        polynomial = sum(expression_of(share) * xi**i for i, share in enumerate(shares))
        factors = [sympy.Poly(f, xi) for f, _ in sympy.factor_list(polynomial, xi)[1]]
        simple = [
            root for f in factors if f.degree() < 3 for root in sympy.roots(f) if root.is_real
        ]
        found = []
        for share in (sample / float(reach) for sample in samples):
            formulas = [root for root in simple if abs(float(root) - share) < 1e-7]
            found.append(Exact(share, formulas[0] if formulas else sympy.Float(share)) * reach)
        return found
    if len(coefficients) > 3:
        return []
    middle = exact(coefficients[1]) / (-2 * coefficients[2])
    spread = abs(middle**2 - coefficients[0] / coefficients[2]) ** 0.5
    return [middle + spread if sample > middle else middle - spread for sample in samples]


def _apply(operation: Callable[[Any, Any], Any], first: float, second: float) -> float:
    if not isinstance(first, int | float) or not isinstance(second, int | float):
        return NotImplemented
    result = operation(expression_of(first), expression_of(second))
    if result.has(sympy.Add):
        result = sympy.expand(result) if result.has(sympy.Float) else sympy.factor(result)
    return Exact(0.0 if result == 0 else operation(float(first), float(second)), result)
