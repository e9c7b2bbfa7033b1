"""How much work a structure is, and whether that is usual for its wish."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_low

from ...solver.methods.deflection_line import DeflectionWorking
from ..fairness.rules import VariantTraits
from ..variants.variant import Variant
from .draft import Draft
from .wish import Wish

# How far a structure may be from the usual one, as a factor.
SPREAD = 1.2
STEPS_OF_A_PART = 2
STEPS_OF_A_MOVEMENT = 4
STEPS_OF_A_TABLE = 2


@dataclass(frozen=True)
class Effort:
    """`parts` have to be drawn or tabulated whatever is asked; `steps` lead to the answers."""

    parts: int
    steps: int

    @property
    def total(self) -> int:
        return self.steps + STEPS_OF_A_PART * self.parts

    @property
    def minutes(self) -> int:
        """Ten to get started and half a minute for each step, rounded to fives."""
        return 5 * round(2 + self.total / 10)

    def allows_parts(self, parts: int) -> bool:
        return abs(parts - self.parts) <= 1 or _is_near(parts, self.parts)

    def allows(self, other: "Effort") -> bool:
        return self.allows_parts(other.parts) and _is_near(other.total, self.total)


def parts_of(draft: Draft, wish: Wish) -> int:
    """The members. A line of deflections also needs the movement of each joint that is not held."""
    parts = len(draft.pieces)
    if wish.method in ("deflection-line", "analogy"):
        loose = [joint for joint in draft.joints if not joint.has_named_support]
        parts += len(loose)
    return parts


def steps_of(variant: Variant, found: VariantTraits) -> int:
    """Each movement and each table of a deflection line is worked out, even if no answer needs it."""
    working = variant.parts[0].working
    steps = found.steps[0]
    if isinstance(working, DeflectionWorking):
        steps += STEPS_OF_A_MOVEMENT * len(working.deflections.by_work)
        steps += STEPS_OF_A_TABLE * len(working.tables)
    return steps


def usual_effort(efforts: Sequence[Effort]) -> Effort:
    """The one that allows most of the others; of several such, the one nearest to the middle."""
    middle = median_low(effort.total for effort in efforts)

    def merit(effort: Effort) -> tuple[int, int]:
        allowed = [other for other in efforts if effort.allows(other)]
        return len(allowed), -abs(effort.total - middle)

    return max(efforts, key=merit)


def _is_near(size: int, usual: int) -> bool:
    return usual / SPREAD <= size <= usual * SPREAD
