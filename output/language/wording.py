"""The wording of each language."""

import datetime
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path

from ...generator.formats.locales import clock_time, decimal_sign, list_joints, long_date
from ..model.document import Rich, Strong
from ..model.formula import Math
from ..model.parse_tex import tex

CATALOGUES = Path(__file__).parent / "words"
Filling = str | int | Math | Rich
FORMULA_OR_PLACEHOLDER = re.compile(r"(\$[^$]*\$|\{\w+\})")
# Significant digits: those that a float keeps through round-off, the most of a decimal that is
# taken to end, and those of one that does not.
RELIABLE_DIGITS, ENDING_DIGITS, USUAL_DIGITS = 15, 12, 6


@dataclass(frozen=True)
class _Placeholder:
    name: str


@cache  # Each file is read once, and not for each sentence.
def catalogue(language: str, topic: str) -> dict[str, str]:
    return tomllib.loads((CATALOGUES / language / f"{topic}.toml").read_text(encoding="utf-8"))


@cache  # The same few hundred sentences serve all students.
def _pattern(language: str, key: str) -> tuple[str | Math | _Placeholder, ...]:
    topic, name = key.split(".")
    parts: list[str | Math | _Placeholder] = []
    for piece in FORMULA_OR_PLACEHOLDER.split(catalogue(language, topic)[name]):
        if piece.startswith("$"):
            parts.append(tex(piece.strip("$")))
        elif piece.startswith("{"):
            parts.append(_Placeholder(piece.strip("{}")))
        elif piece:
            parts.append(piece)
    return tuple(parts)


def _as_rich(filling: Filling) -> Rich:
    if isinstance(filling, tuple):
        return filling
    if isinstance(filling, int):
        return (str(filling),)
    return (filling,)


def _sensibly_rounded(value: float) -> Decimal:
    """A decimal that ends keeps its digits. Any other keeps six, and all before the point.

    So 1234.5678 stays, 0.1 + 0.2 is 0.3, 1/3 is 0.333333, and 10⁸/3 is 33333333.
    """
    reliable = Decimal(f"{value:z.{RELIABLE_DIGITS}g}").normalize()
    if len(reliable.as_tuple().digits) <= ENDING_DIGITS:
        return reliable
    before_point = min(reliable.adjusted() + 1, RELIABLE_DIGITS)
    return Decimal(f"{value:.{max(USUAL_DIGITS, before_point)}g}")


class Words:
    """`words("force.title")` is the entry `title` of words/LANGUAGE/force.toml."""

    def __init__(self, language: str) -> None:
        self.language = language

    def __call__(self, key: str, /, **fillings: Filling) -> Rich:
        found: list[str | Math | Strong] = []
        for part in _pattern(self.language, key):
            if isinstance(part, _Placeholder):
                found += _as_rich(fillings[part.name])
            else:
                found.append(part)
        return tuple(found)

    def plain(self, key: str, /, **fillings: Filling) -> str:
        """For entries that hold no formula."""
        return "".join(map(str, self(key, **fillings)))

    def decimal(self, value: float) -> str:
        """A number in running text, without round-off and without an exponent."""
        return self.in_full(_sensibly_rounded(value))

    def in_full(self, value: Decimal) -> str:
        text = f"{value.normalize():zf}"
        return text.replace("-", "−").replace(".", decimal_sign(self.language))

    def points(self, value: float) -> str:
        key = "sheet.point" if value == 1 else "sheet.points"
        return self.plain(key, count=self.decimal(round(value, 2)))

    def listing(self, items: Iterable[str | Math | Rich]) -> Rich:
        """a, b and c"""
        parts = [_as_rich(item) for item in items]
        found: Rich = ()
        for part, joint in zip(parts, list_joints(self.language, len(parts)), strict=True):
            found += (*part, joint)
        return found

    def date(self, date: datetime.date) -> str:
        """With the time of day, where it has one."""
        day = long_date(self.language, date)
        if isinstance(date, datetime.datetime):
            return self.plain("exam.clock", date=day, time=clock_time(self.language, date.time()))
        return day
