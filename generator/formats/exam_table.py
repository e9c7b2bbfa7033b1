"""The `[exam]` table of a sheet file, and its grade scale."""

import datetime
import math
from collections.abc import Mapping
from string import ascii_uppercase
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field, PlainValidator

from .locales import decimal_sign
from .value_types import Text, TomlTable

# The least percentage for each grade. Issued folders rely on it, so it never changes.
USUAL_GRADES = {
    "1,0": 95.0,
    "1,3": 90.0,
    "1,7": 85.0,
    "2,0": 80.0,
    "2,3": 75.0,
    "2,7": 70.0,
    "3,0": 65.0,
    "3,3": 60.0,
    "3,7": 55.0,
    "4,0": 50.0,
    "5,0": 0.0,
}
# In hundredths: a difference that only floating point makes.
ROUND_OFF = 1e-6
# Each grade with its least percentage, the best first.
GradeScale = tuple[tuple[str, float], ...]
FormulaTable = Literal["integrals", "fixed-end-moments"]
Pages = Annotated[int, Field(ge=0, le=20)]


def _date(value: Any) -> datetime.date | str:
    if not isinstance(value, datetime.date | str):
        raise ValueError("write a date such as 2027-02-15, or text in quotes")
    return value


def _formulas(value: Any) -> Any:
    """True stands for all tables, and false for none."""
    if value is True:
        return list(get_args(FormulaTable))
    if value is False:
        return []
    return value


def _is_percentage(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value <= 100


def _grades(value: Any) -> bool | dict[str, float]:
    if isinstance(value, bool):
        return value
    if not isinstance(value, dict) or not all(map(_is_percentage, value.values())):
        raise ValueError(
            'give the least percentage for each grade, with the grade in quotes: { "1.0" = 90, '
            '"4.0" = 45, "5.0" = 0 }'
        )
    limits = list(value.values())
    if 0 not in limits or len(set(limits)) < len(limits):
        raise ValueError("give each grade a percentage of its own, and 0 to the lowest grade")
    if 0 < max(limits) <= 1:
        raise ValueError("these are percentages. Write 50 for one half")
    return dict(value)


class Exam(TomlTable):
    """Without `groups`, each student has a variant of their own. `space` is in pages."""

    date: Annotated[datetime.date | str, PlainValidator(_date)] | None = None
    minutes: Annotated[int, Field(ge=1)] | None = None
    aids: Text | None = None
    instructions: Text | None = None
    groups: Annotated[int, Field(ge=1, le=len(ascii_uppercase))] | None = None
    space: Pages = 1
    formulas: Annotated[list[FormulaTable], BeforeValidator(_formulas)] = Field(
        default_factory=list
    )
    grades: Annotated[bool | dict[str, float], PlainValidator(_grades)] = True

    @property
    def group_names(self) -> str:
        return ascii_uppercase[: self.groups or 0]


def grade_scale(grades: bool | Mapping[str, float], language: str) -> GradeScale:
    """`grades` as in the file: an own scale, true for the usual one, or false for none."""
    if grades is False:
        return ()
    if grades is True:
        sign = decimal_sign(language)
        return tuple((grade.replace(",", sign), least) for grade, least in USUAL_GRADES.items())
    return tuple(sorted(grades.items(), key=lambda entry: -entry[1]))


def rounded_points(points: float) -> float:
    """To the two decimals that are printed. A half goes up, whatever the round-off."""
    return math.floor(points * 100 + 0.5 + ROUND_OFF) / 100


def least_points(percentage: float, maximum: float) -> float:
    """Rounded up to two decimals, as a marking scheme prints them. Full marks always suffice."""
    return min(math.ceil(percentage * maximum - ROUND_OFF) / 100, rounded_points(maximum))


def percentage_of(points: float, maximum: float) -> float | None:
    """Rounded down to two decimals, so that it never shows a limit that the points miss."""
    if not maximum:
        return None
    if points == rounded_points(maximum):
        return 100.0
    return math.floor(points / maximum * 10_000 + ROUND_OFF) / 100


def reaches(points: float, percentage: float, maximum: float) -> bool:
    """Without any rounding but that of floating point."""
    return 100 * points + ROUND_OFF >= percentage * maximum


def grade_for(scale: GradeScale, points: float, maximum: float) -> str | None:
    """The best grade whose least points are reached by the points as they are printed."""
    if not maximum:
        return None
    printed = rounded_points(max(points, 0))
    for grade, least in scale:
        if printed >= least_points(least, maximum):
            return grade
    return None
