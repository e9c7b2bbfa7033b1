"""Members that end in a sliding clamp, as the girder of a half system does.

Equilibrium gives the shear force of such a member, so its sliding needs no unknown. It is a base
element of its own: a rotation of its held end causes 1/l′ there, and −1/l′ at the guided end.
"""

from collections.abc import Iterable, Iterator

from ...algebra.scalars import snap
from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Number, Product
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...model.quantities import EndMoment, Force, SectionForce
from ...model.structure import RIGID, Member, Structure
from .fixed_ends import BaseElement
from .table_loads import TableLoad

# A load q over the whole member gives q · l² times this fraction: (at the held end, at the guided one).
UNIFORM = ((1, 3), (1, 6))
HIGH_AT_HELD_END = ((1, 8), (1, 24))
HIGH_AT_GUIDED_END = ((5, 24), (1, 8))
PARABOLIC = ((7, 30), (1, 10))


def guided_ends(structure: Structure, elastic: Iterable[Force]) -> Iterator[SectionForce]:
    """The moment at each such clamp, if that at the member's other end is `elastic` too."""
    moments = list(elastic)
    for node, support in structure.supports.items():
        member, *others = structure.attached[node]
        if others or support.phi != RIGID:
            continue
        slides = not any(_holds_across(member, support.axis(held)) for held in support.held)
        is_plain = all(hinge.member != member.name for hinge in structure.hinges)
        if slides and is_plain and all(member.outer("M", x) in moments for x in (0, member.length)):
            yield member.outer("M", member.x_of(node))


def _holds_across(member: Member, axis: tuple[float, float, float]) -> bool:
    _, across = member.local(axis[0], axis[1])
    return bool(snap(across, 100))


class GuidedElement(BaseElement):
    """One end of such a member. The formulas are written as if the held end were its start."""

    def __init__(
        self, member: Member, end: EndMoment, is_held: bool, reference: ReferenceStiffness
    ) -> None:
        super().__init__(member, end, False, reference)
        self.is_held = is_held
        self.starts_held = end.at_start == is_held

    def is_mirrored(self, load: TableLoad) -> bool:
        if load.shape == "gradient":
            return super().is_mirrored(load)
        return not self.starts_held

    def formula(self, load: TableLoad) -> Expr:
        """The slope is zero at both ends, so the moment diagram has no area."""
        span, size = self.span, load.size
        near, far = (load.a, load.b) if self.starts_held else (load.b, load.a)
        high_at_held_end = "falling" if self.starts_held else "rising"
        match load.shape:
            case "gradient":
                return super().formula(load)
            case "force":
                return self._of_force(size, near, far)
            case "moment":
                return -(size * (far if self.is_held else near) / span)
            case "uniform":
                return self._whole(size, UNIFORM)
            case "falling" | "rising":
                is_high = load.shape == high_at_held_end
                return self._whole(size, HIGH_AT_HELD_END if is_high else HIGH_AT_GUIDED_END)
            case "parabolic":
                return self._whole(size, PARABOLIC)
        return self._of_part(load, near, far)

    def _of_force(self, force: Expr, near: Expr, far: Expr) -> Expr:
        if not far.value:
            return force * self.span / 2
        if self.is_held:
            return force * near * (self.span + far) / (Number(2) * self.span)
        return force * near**2 / (Number(2) * self.span)

    def _whole(self, q: Expr, fractions: tuple[tuple[int, int], ...]) -> Expr:
        top, bottom = fractions[0] if self.is_held else fractions[1]
        return Product([Number(top, "factor"), q, self.span**2]) / bottom

    def _of_part(self, load: TableLoad, near: Expr, far: Expr) -> Expr:
        span, q, c = self.span, load.size, load.c
        if load.shape == "rise":
            rise = q * c**2 * (far if self.is_held else near) / (Number(12) * span)
            return rise if self.starts_held else opposite(rise)
        divisor, spread = (2, 12) if load.shape == "mean" else (3, 20)
        share = q * c / (Number(divisor) * span)
        if self.is_held:
            return share * (near * (span + far) - c**2 / spread)
        return share * (near**2 + c**2 / spread)
