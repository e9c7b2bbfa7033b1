"""A number or a term as it is printed, with the value that a reader gets from its digits."""

import math
from fractions import Fraction as Ratio
from functools import lru_cache
from typing import NamedTuple

from ...solver.algebra.scalars import close
from ...solver.calculation.tree import Style
from ..model.formula import (
    MINUS,
    NEGATIVE,
    PLUS,
    TIMES,
    Math,
    Radical,
    fenced,
    over,
    scripted,
    token,
)

DIGITS = 5
ATOM, POWER, PRODUCT, SUM = range(4)
SLASH = token("symbol", "/")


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
        return fenced(self.math) if self.negative or self.binding > loosest else self.body


@lru_cache(maxsize=16384)
def write_float(value: float, style: Style, digits: int, slash: bool) -> Written:
    size, negative = abs(value), value < 0
    if style != "decimal" and size and not close(size, round(size, 4)):
        ratio = Ratio(size).limit_denominator(30)
        if style != "root" and close(float(ratio), size) and is_handy(ratio):
            top, bottom = (
                token("number", str(ratio.numerator)),
                token("number", str(ratio.denominator)),
            )
            body = top + SLASH + bottom if slash else over(top, bottom, small=True)
            return Written(body, value, negative, POWER)
        if style == "root" and size < 100 and abs(size**2 - round(size**2, 2)) < 1e-11 * size**2:
            return Written(
                Math((Radical(write_float(round(size**2, 2), "decimal", 7, False).math),)),
                value,
                negative,
                POWER,
            )
    # The nudge rounds a true half up, as people do, whichever way round-off has tipped it.
    mantissa, _, power = f"{size * (1 + 1e-12):.{digits - 1}e}".partition("e")
    exponent = int(power)
    if size and not -4 <= exponent < 7:
        text = _without_zeros(mantissa)
        ten = scripted(token("number", "10"), above=write_float(exponent, "decimal", 3, False).math)
        body = ten if text == "1" else token("number", text) + TIMES + ten
        return Written(body, math.copysign(float(f"{text}e{power}"), value), negative, PRODUCT)
    text = _without_zeros(f"{size * (1 + 1e-12):.{max(0, digits - 1 - exponent)}f}")
    return Written(token("number", text), math.copysign(float(text), value), negative)


def is_handy(ratio: Ratio) -> bool:
    return ratio.numerator <= 25 and (ratio.denominator <= 12 or ratio.denominator % 3 == 0)


def _without_zeros(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text


def add(terms: list[Written]) -> Written:
    if len(terms) < 2:
        return terms[0] if terms else write_float(0.0, "decimal", 1, False)
    atoms = list(terms[0].body.atoms)
    for term in terms[1:]:
        atoms += (MINUS if term.negative else PLUS).atoms + term.body.atoms
    return Written(Math(tuple(atoms)), sum(term.value for term in terms), terms[0].negative, SUM)
