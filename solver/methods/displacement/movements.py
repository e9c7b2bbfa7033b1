"""Movements that follow from the unknowns, without a work equation.

A joint moves by what is imposed, plus its share of each sway. Where both ends of a member are such
joints, its own formulas give the rotation of an end and the deflection of its middle.
"""

from dataclasses import dataclass

from ...algebra.scalars import close
from ...calculation.solve_in_order import opposite, scaled
from ...calculation.tree import Expr, Named, Number, Step, Sum, Tagged
from ...hand.measures import with_sign
from ...hand.resultants import DOWN, RIGHT, Action
from ...model.loads import imposed
from ...model.quantities import (
    ANGLE,
    LENGTH,
    MOMENT,
    Displacement,
    EndMoment,
    Movement,
    Point,
    Relative,
)
from ...model.structure import Member, at_node
from .fixed_ends import BaseElement
from .joint_movements import AT_REST, Chord, cosine_factor
from .section_forces import FinalForces
from .table_loads import TableLoad


@dataclass(frozen=True)
class Superposed:
    """A joint's movement or a chord's rotation: Σ Yk · share / EIc, plus what is `imposed`."""

    key: Displacement | Chord
    step: Step
    shares: dict[int, Step]
    imposed: bool


@dataclass(frozen=True)
class EndRotation:
    """From the member's end moments, less those that it would have with both ends `clamped`.

    At a sliding clamp the end's rotation is known, and the same formula gives the chord's.
    """

    key: Displacement | Chord
    step: Step
    end: EndMoment
    clamped: dict[EndMoment, Step]
    parts: tuple["Derived", ...]


@dataclass(frozen=True)
class Midspan:
    """The mean of the ends' movements, and the `sag` across the chord."""

    key: Displacement
    step: Step
    sag: Step | None
    loads: list[TableLoad]
    parts: tuple["Derived", ...]


@dataclass(frozen=True)
class RelativeMovement:
    key: Relative
    step: Step
    parts: tuple["Derived", ...]


@dataclass(frozen=True)
class Sliding:
    """Of a sliding clamp: the movement of the member's held end, and what its chord adds."""

    key: Displacement
    step: Step
    parts: tuple["Derived", ...]


Derived = Superposed | EndRotation | Midspan | RelativeMovement | Sliding


class Movements:
    """Rotations count as the end moments do. Each is worked out once, for all who use it."""

    def __init__(self, final: FinalForces, unknowns: dict[int, Step]) -> None:
        self.final = final
        self.unknowns = unknowns
        self._found: dict[Movement | Chord, Derived | None] = {}
        self.load = self.final.load
        self.locked = self.load.locked
        self.structure = self.locked.structure

    def of(self, movement: Movement) -> Derived | None:
        """None where the bending of a determinate part, or of a member between its ends, comes in."""
        if isinstance(movement, Displacement):
            movement = at_node(self.structure, movement)
        if movement not in self._found:
            self._found[movement] = self._derive(movement)
        return self._found[movement]

    def _derive(self, movement: Movement) -> Derived | None:
        if isinstance(movement, Relative):
            return self._difference(movement)
        for k, unknown in self.locked.unknowns.items():
            if unknown == movement:
                size = self.unknowns[k] / self.locked.reference.size()
                return Superposed(
                    movement, Step(size, movement.dimension), {k: Step(Number(1))}, False
                )
        point = movement.point
        if movement.kind == "phi":
            return self._rotation(movement)
        if point.member is None or self.structure.members[point.member].node_at(point.x):
            if self.locked.choice.is_true(movement):
                return self._superposed(movement)
            return self._sliding(movement)
        return self._inside(movement, self.structure.members[point.member])

    def _difference(self, movement: Relative) -> RelativeMovement | None:
        if movement.kind == "distance":
            return None
        first = self.of(Displacement(movement.kind, movement.first))
        second = self.of(Displacement(movement.kind, movement.second))
        if first is None or second is None:
            return None
        step = Step(Sum([second.step, opposite(first.step)]), movement.dimension)
        return RelativeMovement(movement, step, (first, second))

    def _superposed(self, key: Displacement | Chord) -> Superposed:
        shares = {k: sway.joints.values.get(key, AT_REST) for k, sway in self.locked.sways.items()}
        shares = {k: share for k, share in shares.items() if share.value}
        terms: list[Expr] = []
        if shares:
            total = Sum(_times(self.unknowns[k], share) for k, share in shares.items())
            terms.append(total / self.locked.reference.size())
        held = AT_REST
        if self.load.imposed:
            held = self.load.imposed.joints.values.get(key, AT_REST)
        if held.value:
            terms.append(Tagged("support_term", held))
        dimension = ANGLE if isinstance(key, Chord) else LENGTH
        return Superposed(key, Step(Sum(terms), dimension), shares, bool(held.value))

    def _end_movements(self, member: Member, kind: str) -> tuple[Derived, ...] | None:
        ends = [self.structure.end_point(member, x) for x in (0.0, member.length)]
        first, last = (self.of(Displacement(kind, end)) for end in ends)
        if first is None or last is None:
            return None
        return first, last

    def _chord(self, member: Member) -> Derived | None:
        key = Chord(member.name)
        kinds = [kind for kind, cosine in zip("uw", member.normal, strict=True) if cosine]
        if member.name in self.locked.guided:
            return None
        if key not in self._found and all(self._end_movements(member, kind) for kind in kinds):
            self._found[key] = self._superposed(key)
        return self._found.get(key)

    def _rotation(self, movement: Displacement) -> EndRotation | None:
        point = movement.point
        if point.member is None:
            node = str(point.node)
            members = self.structure.rigidly_joined[node]
        elif at_end := self.structure.members[point.member].node_at(point.x):
            node = at_end.name
            members = [self.structure.members[point.member]]
        else:
            return None
        for member in sorted(members, key=lambda member: len(self.load.table_loads(member))):
            if not member.bar and (chord := self._chord(member)):
                return self._end_rotation(movement, self.locked.end_at(member, node), chord)
        return None

    def _end_rotation(self, movement: Displacement, end: EndMoment, chord: Derived) -> EndRotation:
        bending, clamped = self._against_chord(end)
        step = Step(Sum([chord.step, bending]), ANGLE)
        return EndRotation(movement, step, end, clamped, (chord,))

    def _sliding(self, movement: Displacement) -> Sliding | None:
        node = str(movement.point.node)
        if node not in self.structure.supports or imposed(self.load.loads, node, "phi"):
            return None
        member, *_ = self.structure.attached[node]
        if member.name not in self.locked.guided or self.locked.guided[
            member.name
        ].x != member.x_of(node):
            return None
        held = member.end if node == member.start.name else member.start
        start = self.of(Displacement(movement.kind, Point(held.name)))
        if start is None:
            return None
        key = Chord(member.name)
        end = self.locked.end_at(member, node)
        bending, clamped = self._against_chord(end)
        chord = EndRotation(key, Step(opposite(bending), ANGLE), end, clamped, ())
        way = RIGHT if movement.kind == "u" else DOWN
        lever = Action(self.structure.position(movement.point), way).factor((held.x, held.z), True)
        turning = scaled(chord.step, with_sign(lever, self.locked.turn))
        return Sliding(movement, Step(Sum([start.step, turning]), LENGTH), (start, chord))

    def _against_chord(self, end: EndMoment) -> tuple[Expr, dict[EndMoment, Step]]:
        """φ − ψ = l′/(6 EIc) · (2 (M − M°) − (M_far − M°_far)), and the M°."""
        locked = self.locked
        member = self.structure.members[end.member]
        clamped = {}
        excess = []
        for side in (end, locked.far(end)):
            element = BaseElement(member, side, False, locked.reference)
            shares = element.shares(self.load.table_loads(member))
            clamped[side] = Step(Sum(share.step.expr for share in shares), MOMENT)
            moment = self.final.moments.get(side, Number(0.0))
            excess.append(Sum([moment, opposite(clamped[side])]))
        near, far = excess
        if not near.value and not far.value:
            return Number(0.0), clamped
        flexibility = locked.reference.reduced_length(member) / (
            Number(6) * locked.reference.size()
        )
        return flexibility * Sum([Number(2) * near, opposite(far)]), clamped

    def _inside(self, movement: Displacement, member: Member) -> Midspan | None:
        ends = self._end_movements(member, movement.kind)
        _, across = member.unit_parts(movement.kind)
        if member.name in self.locked.guided:
            return None
        if ends is None or member.bar or not close(2 * movement.point.x, member.length):
            return None
        terms: list[Expr] = [Sum(end.step for end in ends) / 2]
        sag = None
        loads = []
        if across:
            loads = self.load.table_loads(member)
            sag = self._sag(member, loads)
            if sag is None:
                return None
            terms.append(_times(sag, cosine_factor(across)))
        return Midspan(movement, Step(Sum(terms), LENGTH), sag, loads, ends)

    def _sag(self, member: Member, loads: list[TableLoad]) -> Step | None:
        """By the formulas of the simple beam, for the loads that have a short one."""
        reference = self.locked.reference
        span = Named("l", member.length)
        first, last = (self.final.ordinate(member.outer("M", x)) for x in (0.0, member.length))
        moments = [Step(first, MOMENT, name="M_i"), Step(last, MOMENT, name="M_k")]
        terms: list[Expr] = [Sum(moments) / 16]
        for load in loads:
            if load.shape == "uniform":
                terms.append(Number(5) * load.size * span**2 / 384)
            elif load.shape == "force" and close(load.a.value, load.b.value):
                terms.append(load.size * span / 48)
            else:
                return None
        flexibility = span * reference.reduced_length(member) / reference.size()
        return Step(flexibility * Sum(terms), LENGTH)


def _times(value: Expr, factor: Expr) -> Expr:
    """A factor of one is not written."""
    if close(abs(factor.value), 1):
        return with_sign(value, factor.value)
    return value * factor
