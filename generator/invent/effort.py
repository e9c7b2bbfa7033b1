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


@dataclass(frozen=True)
class Effort:
    """`parts` have to be drawn or tabulated whatever is asked; `steps` lead to the answers."""

    parts: int
    steps: int

    @property
    def total(self) -> int:
        return self.steps + 2 * self.parts

    @property
    def minutes(self) -> int:
        return 5 * round(2 + self.total / 10)

    def allows_parts(self, parts: int) -> bool:
        return abs(parts - self.parts) <= 1 or _is_near(parts, self.parts)

    def allows(self, other: "Effort") -> bool:
        return self.allows_parts(other.parts) and _is_near(other.total, self.total)


def parts_of(draft: Draft, wish: Wish) -> int:
    """The members. A line of deflections also needs the movement of each joint that is not held."""
    loose = sum(not isinstance(joint.support, str) for joint in draft.joints)
    return len(draft.pieces) + loose * (wish.method in ("deflection-line", "analogy"))


def steps_of(variant: Variant, found: VariantTraits) -> int:
    """Each movement and each table of a deflection line is worked out, even if no answer needs it."""
    working = variant.parts[0].working
    if isinstance(working, DeflectionWorking):
        return found.steps[0] + 4 * len(working.deflections.by_work) + 2 * len(working.tables)
    return found.steps[0]


def usual_effort(efforts: Sequence[Effort]) -> Effort:
    """The one that allows most of the others; of several such, the one nearest to the middle."""
    middle = median_low(effort.total for effort in efforts)
    return max(efforts, key=lambda e: (sum(map(e.allows, efforts)), -abs(e.total - middle)))


def _is_near(size: int, usual: int) -> bool:
    return usual / SPREAD <= size <= usual * SPREAD
