"""One answer's key with its marking rules, as issued.json holds them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..formats.marking_rules import KIND_OF

# Decimal bounds such as 0.3 ± 0.1 are not exact in binary.
BOUND = 1 + 1e-9
POWERS_OF_TEN = (1e3, 1e-3, 1e2, 1e-2, 1e1, 1e-1, 1e6, 1e-6)
# A mistake is known by its value, so a strict tolerance must not hide it.
LEAST_SPREAD = 0.002
# A small value, such as an unscaled δ, would vanish within the absolute tolerance.
WIDEST_SPREAD = 0.05


@dataclass(frozen=True, slots=True)
class Mistake:
    hint: str
    value: float
    tolerance: float
    share: float

    def explains(self, given: float) -> bool:
        return abs(given - self.value) <= self.tolerance * BOUND


@dataclass(frozen=True, slots=True)
class Key:
    """All in the sheet's `unit`. `worked` holds the hints and values of mistakes in the working.

    A `count` is a whole number, such as a rank, which has no sign or unit to get wrong.
    """

    value: float
    unit: str
    points: float
    relative: float
    absolute: float
    carried: float
    shares: Mapping[str, float]
    worked: Sequence[Sequence[Any]]
    count: bool

    @staticmethod
    def of(answer: Mapping[str, Any]) -> "Key":
        return Key(
            answer["key"],
            answer["unit"],
            answer["points"],
            answer["tolerance"][0],
            answer["tolerance"][1],
            answer.get("carried", 1.0),
            answer.get("shares", {}),
            answer.get("mistakes", ()),
            answer.get("count", False),
        )

    @property
    def tolerance(self) -> float:
        return self.tolerance_at(self.value)

    def tolerance_at(self, value: float) -> float:
        return max(self.relative * abs(value), self.absolute)

    def reach(self, value: float) -> float:
        """The tolerance with its bounds included."""
        return self.tolerance_at(value) * BOUND + 1e-11 * abs(value)

    def accepts(self, given: float, instead: float | None = None) -> bool:
        """Whether the value is within tolerance of the key, or of the value named `instead`."""
        wanted = self.value if instead is None else instead
        return abs(given - wanted) <= self.reach(wanted)

    def share_for(self, hint: str) -> float:
        return self.shares.get(KIND_OF.get(hint, ""), 0.0)

    def all_mistakes(self) -> list[Mistake]:
        """None of them is zero, so that an answer of zero never passes for an attempt."""
        spread = max(self.relative, LEAST_SPREAD)
        worked = [
            Mistake(hint, value, max(spread * abs(value), floor), self.share_for(hint))
            for hint, value in self.worked
            for floor in [min(self.absolute, WIDEST_SPREAD * abs(value))]
        ]
        return [m for m in (*self.slips(self.value), *worked) if abs(m.value) > m.tolerance]

    def known_mistakes(self) -> list[Mistake]:
        """The mistakes that are clearly apart from the key and from all of another kind."""
        mistakes = self.all_mistakes()
        return [found for mistake in mistakes if (found := self.told_apart(mistake, mistakes))]

    def told_apart(self, mistake: Mistake, others: Sequence[Mistake]) -> Mistake | None:
        """Where two mistakes of one kind give the same value, the hint names only that kind."""
        value, tolerance = mistake.value, mistake.tolerance
        if abs(value - self.value) <= tolerance + self.tolerance:
            return None
        near = {m.hint for m in others if abs(m.value - value) <= m.tolerance + tolerance}
        if len(near) < 2:
            return mistake
        kind, *more = {KIND_OF.get(hint, hint) for hint in near}
        return None if more else Mistake(kind, value, tolerance, mistake.share)

    def slips(self, value: float) -> list[Mistake]:
        """What a right value becomes with the wrong sign or unit."""
        if self.count or abs(value) <= self.absolute:
            return []
        factors = [("sign", -1.0), *(("power_of_ten", power) for power in POWERS_OF_TEN)]
        if self.unit in ("rad", "mrad"):
            factors.append(("degrees", math.degrees(1e-3 if self.unit == "mrad" else 1)))
        elif self.unit in ("°", "deg"):
            factors.append(("degrees", math.radians(1)))
        tolerance = max(self.tolerance_at(value), LEAST_SPREAD * abs(value))
        return [
            Mistake(hint, factor * value, abs(factor) * tolerance, self.share_for(hint))
            for hint, factor in factors
        ]


def keys_of(scheme: Mapping[str, Any]) -> dict[str, Key]:
    return {name: Key.of(answer) for name, answer in scheme["answers"].items()}
