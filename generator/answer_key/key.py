"""One answer's key with its marking rules, as issued.json holds them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, NamedTuple

from pydantic import Field, StrictBool

from ..formats.marking_rules import KIND_OF
from .stored_values import Finite, JsonTable, NonNegative, Position, Proportion, StoredTable

# Decimal bounds such as 0.3 ± 0.1 are not exact in binary.
BOUND = 1 + 1e-9
ROUND_OFF = 1e-11
POWERS_OF_TEN = (1e3, 1e-3, 1e2, 1e-2, 1e1, 1e-1, 1e6, 1e-6)
# For each unit of angle, what an answer is off by if degrees and radians are mixed up.
ANGLE_MIX_UPS = {
    "rad": math.degrees(1),
    "mrad": math.degrees(1e-3),
    "°": math.radians(1),
    "deg": math.radians(1),
}
# A mistake is known by its value, so a strict tolerance must not hide it.
LEAST_SPREAD = 0.002
# A small value, such as an unscaled δ, would vanish within the absolute tolerance.
WIDEST_SPREAD = 0.05


class Margin(NamedTuple):
    """How far an answer may be off. The wider of the two counts."""

    relative: NonNegative
    absolute: NonNegative


@dataclass(frozen=True, slots=True)
class Mistake:
    hint: str
    value: float
    tolerance: float
    share: float

    def explains(self, given: float) -> bool:
        return abs(given - self.value) <= self.tolerance * BOUND

    def overlaps(self, value: float, tolerance: float) -> bool:
        return abs(self.value - value) <= self.tolerance + tolerance


@dataclass(frozen=True)
class ExpectedAnswer(StoredTable):
    """What the keys of numbers and of formulas share. All is in the sheet's `unit`."""

    value: Annotated[Finite, Field(alias="key")]
    unit: str
    points: NonNegative
    margin: Annotated[Margin, Field(alias="tolerance")]

    def is_about(self, value: float) -> bool:
        """Whether the problem, solved again, has given this key."""
        return math.isclose(value, self.value, rel_tol=1e-6, abs_tol=1e-9)


@dataclass(frozen=True)
class Key(ExpectedAnswer):
    """The key of a number, which is the value of the `step` at this position among the stored ones.

    A carried answer earns the share `carried`, and a known mistake the share of its kind in
    `shares`. `worked` holds the hints and values of mistakes in the working. A `count` is a whole
    number, such as a rank, which has no sign or unit to get wrong.
    """

    step: Position
    carried: Proportion = 1.0
    shares: Mapping[str, Proportion] = field(default_factory=dict)
    count: StrictBool = False
    worked: Annotated[tuple[tuple[str, Finite], ...], Field(alias="mistakes")] = ()

    def stored(self) -> JsonTable:
        table: JsonTable = {
            "key": self.value,
            "unit": self.unit,
            "points": self.points,
            "step": self.step,
            "tolerance": self.margin,
        }
        if self.carried != 1:
            table["carried"] = self.carried
        if self.shares:
            table["shares"] = self.shares
        if self.count:
            table["count"] = True
        if self.worked:
            table["mistakes"] = self.worked
        return table

    @property
    def shown(self) -> float:
        return self.value

    @property
    def cell(self) -> str:
        """As it stands in key.csv."""
        return f"{self.value:.10g}"

    @property
    def tolerance(self) -> float:
        return self.tolerance_at(self.value)

    def tolerance_at(self, value: float) -> float:
        relative, absolute = self.margin
        return max(relative * abs(value), absolute)

    def reach(self, value: float) -> float:
        """The tolerance with its bounds included."""
        return self.tolerance_at(value) * BOUND + ROUND_OFF * abs(value)

    def accepts(self, given: float, instead: float | None = None) -> bool:
        """Whether the value is within tolerance of the key, or of the value named `instead`."""
        wanted = self.value if instead is None else instead
        return abs(given - wanted) <= self.reach(wanted)

    def share_for(self, hint: str) -> float:
        return self.shares.get(KIND_OF.get(hint, ""), 0.0)

    def all_mistakes(self) -> list[Mistake]:
        """None of them is zero, so that an answer of zero never passes for an attempt."""
        mistakes = self.slips(self.value)
        spread = max(self.margin.relative, LEAST_SPREAD)
        for hint, value in self.worked:
            floor = min(self.margin.absolute, WIDEST_SPREAD * abs(value))
            tolerance = max(spread * abs(value), floor)
            mistakes.append(Mistake(hint, value, tolerance, self.share_for(hint)))
        return [mistake for mistake in mistakes if abs(mistake.value) > mistake.tolerance]

    def known_mistakes(self) -> list[Mistake]:
        """The mistakes that are clearly apart from the key and from all of another kind."""
        mistakes = self.all_mistakes()
        known = []
        for mistake in mistakes:
            if clear := self.told_apart(mistake, mistakes):
                known.append(clear)
        return known

    def told_apart(self, mistake: Mistake, others: Sequence[Mistake]) -> Mistake | None:
        """Where two mistakes of one kind give the same value, the hint names only that kind."""
        if mistake.overlaps(self.value, self.tolerance):
            return None
        hints = {other.hint for other in others if other.overlaps(mistake.value, mistake.tolerance)}
        if len(hints) < 2:
            return mistake
        kinds = {KIND_OF.get(hint, hint) for hint in hints}
        if len(kinds) > 1:
            return None
        return Mistake(kinds.pop(), mistake.value, mistake.tolerance, mistake.share)

    def slips(self, value: float) -> list[Mistake]:
        """What a right value becomes with the wrong sign or unit."""
        if self.count or abs(value) <= self.margin.absolute:
            return []
        factors = [("sign", -1.0)]
        factors += [("power_of_ten", power) for power in POWERS_OF_TEN]
        if self.unit in ANGLE_MIX_UPS:
            factors.append(("degrees", ANGLE_MIX_UPS[self.unit]))
        tolerance = max(self.tolerance_at(value), LEAST_SPREAD * abs(value))
        return [
            Mistake(hint, factor * value, abs(factor) * tolerance, self.share_for(hint))
            for hint, factor in factors
        ]


@dataclass(frozen=True)
class FormulaKey(ExpectedAnswer):
    """The key of an answer in symbols. Its `value` is the formula's in the drawing's proportions."""

    formula: str

    def stored(self) -> JsonTable:
        return {
            "key": self.value,
            "formula": self.formula,
            "unit": self.unit,
            "points": self.points,
            "tolerance": self.margin,
        }

    @property
    def shown(self) -> str:
        return self.formula

    @property
    def cell(self) -> str:
        """A spreadsheet would take a formula with a leading minus for one of its own."""
        if self.formula.startswith("-"):
            return f"({self.formula})"
        return self.formula
