"""One student's numbers for one problem, and how closely they can be expected to fit a value."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...generator.answer_key.numeric_key import NumericKey
from ...generator.answer_key.recorded_working import HAND_DIGITS, half_digit
from .reworking import Reworking

# A short number, such as 4, is rather exact than rounded.
FEWEST_DIGITS = 3
MOST_DIGITS = 10
# So many other ways to an answer get its full tolerance. More ways share as much between them,
# or nearly any value would fit one.
TOLERANCES = 3


class OtherWay(NamedTuple):
    """A value that an answer can rightly come to, after the wrong answers in `sources`.

    `noise` is how far the rounding of those answers can move it. A `hint` names their mistake,
    where this answer shows it again.
    """

    value: float
    sources: frozenset[str]
    noise: float = 0.0
    hint: str = ""


def significant_digits(value: float) -> int:
    mantissa, _, _ = f"{abs(value):.{MOST_DIGITS - 1}e}".partition("e")
    return len(mantissa.replace(".", "").rstrip("0"))


def working_digits(values: Iterable[float]) -> int:
    """How many digits a student has worked with, as far as the answers show it."""
    written = [significant_digits(value) for value in values if math.isfinite(value)]
    return min(max([FEWEST_DIGITS, *written]), HAND_DIGITS)


@dataclass(frozen=True)
class Attempt:
    """`digits` is how many the student has worked with. `correct` names the right answers."""

    key: NumericKey
    given: Mapping[str, float]
    correct: frozenset[str]
    digits: int
    reworking: Reworking

    def half_digit(self, name: str) -> float:
        """The most that writing this answer down can have changed it."""
        return half_digit(self.given[name], self.digits)

    def noise(self, name: str) -> float:
        """How far rounding can have moved this answer from the exact result of its working."""
        rounding = self.reworking.rounding(name) * 10.0 ** (HAND_DIGITS - self.digits)
        if right := self.key.answers[name].value:
            rounding *= max(1.0, abs(self.given[name] / right))
        return rounding + self.half_digit(name)

    def fitting(
        self, name: str, ways: Sequence[OtherWay], tolerances: float = TOLERANCES
    ) -> list[OtherWay]:
        """The ways that give this answer, the closest first. They share so many `tolerances`."""
        key = self.key.answers[name]
        given = self.given[name]
        ways = [way for way in ways if math.isfinite(way.value) and not key.accepts(way.value)]
        near = [way for way in ways if key.accepts(given, way.value)]
        if not near:
            return []
        distinct = {f"{way.value:.3e}" for way in ways}
        share = tolerances / len(distinct)
        found = []
        for way in near:
            reach = max(share * key.reach(way.value), self.noise(name) + way.noise)
            if abs(given - way.value) <= reach:
                found.append(way)
        return sorted(found, key=lambda way: abs(given - way.value))
