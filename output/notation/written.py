"""A number or a term as it is printed, with the value that a reader gets from its digits."""

import math
from fractions import Fraction as Ratio
from functools import lru_cache
from typing import Literal, NamedTuple

from ...solver.algebra.scalars import close
from ...solver.calculation.tree import Style
from ..model.formula import (
    EMPTY,
    MINUS,
    NEGATIVE,
    PLUS,
    SLASH,
    TIMES,
    Math,
    Radical,
    fenced,
    over,
    scripted,
    token,
)

DIGITS = 5
# How tightly a term holds together, from the tightest to the loosest.
ATOM, POWER, PRODUCT, SUM = range(4)
# From 0.0001 to 9 999 999, a number is written without a power of ten.
PLAIN_EXPONENTS = range(-4, 7)
# Rounds a true half up, as people do, whichever way round-off has tipped it.
NUDGE = 1 + 1e-12
# Two more styles keep a set of values alike. As a "ratio", even 0.25 is a fraction. If "rounded",
# even the coefficient of a symbol is a decimal.
NumberStyle = Style | Literal["ratio", "rounded"]


class Written(NamedTuple):
    """`body` has no leading minus. `value` is what a reader gets from the printed digits."""

    body: Math
    value: float
    negative: bool = False
    binding: int = ATOM

    @property
    def math(self) -> Math:
        return NEGATIVE + self.body if self.negative else self.body

    def within(self, loosest: int) -> Math:
        """As an operand: in brackets, if it is negative or binds more loosely than `loosest`."""
        if self.negative or self.binding > loosest:
            return fenced(self.math)
        return self.body


@lru_cache(maxsize=16384)  # Five numbers in six have been written before.
def write_float(value: float, style: NumberStyle, digits: int, slash: bool) -> Written:
    """A decimal, unless that has no end and the style allows a fraction or a root."""
    size = abs(value)
    decimals = 0 if style == "ratio" else 4
    if style in ("decimal", "rounded") or close(size, round(size, decimals)):
        return _decimal(value, digits)
    body = _as_root(size) if style == "root" else _as_fraction(size, slash)
    if not body:
        return _decimal(value, digits)
    return Written(body, value, value < 0, POWER)


def _as_fraction(size: float, slash: bool) -> Math:
    """0.41666… as 5/12. Empty if no handy fraction has this size."""
    ratio = Ratio(size).limit_denominator(30)
    if not close(float(ratio), size) or not is_handy(ratio):
        return EMPTY
    top = token("number", str(ratio.numerator))
    bottom = token("number", str(ratio.denominator))
    if slash:
        return top + SLASH + bottom
    return over(top, bottom, small=True)


def _as_root(size: float) -> Math:
    """3.6055… as √13. Empty unless the square is small and has at most two decimals."""
    if size >= 100:
        return EMPTY
    square = round(size**2, 2)
    if abs(size**2 - square) >= 1e-11 * size**2:
        return EMPTY
    return Math((Radical(_decimal(square, 7).math),))


def _decimal(value: float, digits: int) -> Written:
    """Rounded to so many significant digits, though a plain number keeps all before its point."""
    size = abs(value) * NUDGE
    mantissa, _, power = f"{size:.{digits - 1}e}".partition("e")
    exponent = int(power)
    if exponent in PLAIN_EXPONENTS:
        decimals = max(0, digits - 1 - exponent)
        text = _without_zeros(f"{size:.{decimals}f}")
        return Written(token("number", text), math.copysign(float(text), value), value < 0)
    text = _without_zeros(mantissa)
    body = scripted(token("number", "10"), above=_decimal(exponent, 3).math)
    if text != "1":
        body = token("number", text) + TIMES + body
    return Written(body, math.copysign(float(f"{text}e{power}"), value), value < 0, PRODUCT)


def is_handy(ratio: Ratio) -> bool:
    return ratio.numerator <= 25 and (ratio.denominator <= 12 or ratio.denominator % 3 == 0)


def _without_zeros(text: str) -> str:
    if "." not in text:
        return text
    return text.rstrip("0").rstrip(".")


def add(terms: list[Written]) -> Written:
    """a + b − c: a negative term brings its minus as the operator."""
    if not terms:
        return write_float(0.0, "decimal", 1, False)
    first, *rest = terms
    if not rest:
        return first
    atoms = first.body.atoms
    for term in rest:
        operator = MINUS if term.negative else PLUS
        atoms += operator.atoms + term.body.atoms
    return Written(Math(atoms), sum(term.value for term in terms), first.negative, SUM)
