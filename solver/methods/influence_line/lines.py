"""An influence line is a deflection line: under an imposed −1, or under Maxwell's unit load."""

from collections.abc import Callable
from dataclasses import replace

from ....errors import InputError
from ...algebra.polynomial import Piecewise, Side
from ...algebra.scalars import close
from ...calculation.tree import Expr, Number, Step, Sum, as_step
from ...hand.along_member import between
from ...hand.measures import span
from ...hand.pole_plan import pole_plan
from ...hand.resultants import Action, reaction_action
from ...mechanics.kinematics import Kinematics
from ...mechanics.self_stresses import take_part
from ...mechanics.statics import Statics
from ...model.loads import ImposedGap, unit_loads
from ...model.quantities import (
    FORCE,
    MOMENT,
    Dimension,
    Force,
    Movement,
    Point,
    Reaction,
    SectionForce,
)
from ...model.structure import Member, Structure
from ...tasks.analysis import Analysis
from ..deflections import Deflections
from ..equilibrium.bodies import face
from ..force.method import ForceSolution
from ..force.primary import PrimarySystem

# How far a place lies from a dimensioned one on its member, by the latter's x.
DistanceFrom = Callable[[float], Expr]


class KinematicLine:
    """Of a force that equilibrium alone decides. Its released bond leaves a kinematic chain."""

    def __init__(self, force: Force, primary: PrimarySystem) -> None:
        self.of = force
        self.structure = primary.statics.structure
        kinematics = Kinematics(primary.statics, primary.forces)
        self.motion = kinematics.deformed((ImposedGap(force, -1.0),))
        self.cut_bar = _cut_bar(self.structure, force)
        self.plan = pole_plan(self.motion, [self.cut_bar])
        self.rotations = self.plan.rotations(self._drivers(), -1.0, r"\varphi")

    def function(self, member: Member, kind: str) -> Piecewise:
        return self.motion.lines[member.name].component(kind)

    def ordinate(self, member: Member, kind: str, x: float, side: Side | None) -> Expr:
        """Its part's rotation times the lever arm about the pole."""
        return self.rotations.movement(kind, Point(member=member.name, x=x), side)

    def _drivers(self) -> list[tuple[int | None, Action]]:
        """The released force on each part that it grips."""
        force = self.of
        if isinstance(force, Reaction):
            part = self.plan.part_of(Point(force.node), turning=force.kind == "Rm")
            return [(part, reaction_action(self.structure, force))]
        drivers = [self._driver(force, "before"), self._driver(force, "after")]
        work = sum(self._work(part, action) for part, action in drivers if part is not None)
        # A hinge or a slide beside the bond moves by itself, and the parts alone do not show that.
        if not close(work, -1):
            return []
        return drivers

    def _work(self, part: int, action: Action) -> float:
        moving = self.plan.parts[part]
        if action.way is None:
            return action.sense * moving.rotation
        u, w = moving.movement(action.place)
        along_x, along_z = action.way
        return action.sense * (u * along_x + w * along_z)

    def _driver(self, force: SectionForce, side: Side) -> tuple[int | None, Action]:
        """On one side of the cut. A bar that is cut acts on its nodes."""
        member = self.structure.members[force.member]
        node = member.start if side == "before" else member.end
        x = force.x
        point = Point(member=member.name, x=x)
        if self.cut_bar or x == member.x_of(node.name):
            x = member.x_of(node.name)
            point = Point(node.name)
        part = self.plan.part_of(point, side, turning=force.kind == "M")
        return part, face(member, force.kind, x, positive=side == "before")


def _cut_bar(structure: Structure, force: Force) -> str:
    """The name of the bar whose normal force this is. For any other force it is empty."""
    if isinstance(force, Reaction) or force.kind != "N":
        return ""
    return force.member if structure.members[force.member].bar else ""


class ElasticLine:
    """Of a redundant force by the force method, or of a movement by Maxwell's theorem."""

    def __init__(self, of: Force | Movement, primary: PrimarySystem) -> None:
        self.of = of
        self.structure = primary.statics.structure
        loads = (ImposedGap(of, -1.0),) if isinstance(of, Force) else unit_loads(self.structure, of)
        self.solution = ForceSolution(primary, loads)
        self.deflections = Deflections(self.solution)

    def function(self, member: Member, kind: str) -> Piecewise:
        return self.deflections.line(member, kind).line

    def ordinate(self, member: Member, kind: str, x: float, side: Side | None) -> Expr:
        return self.deflections.line(member, kind).ordinate(x, side).expr


class InfluenceLine:
    """`kind` is w for a downward unit force, u for one to the right, and phi for a unit moment."""

    def __init__(self, of: Force | Movement, analysis: Analysis, primary: PrimarySystem) -> None:
        self.of = of
        self.source = _source(of, analysis.statics, primary)
        self.ordinates: dict[tuple[str, str, float, Side | None], Step] = {}
        self._at_nodes: dict[tuple[str, str, str], Step] = {}

    def dimension(self, kind: str) -> Dimension:
        """Of an ordinate: the quantity under a load of 1 kN or 1 kNm, where it is a movement."""
        if isinstance(self.of, Movement):
            return self.of.dimension
        if kind == "phi":
            return self.of.dimension.per(MOMENT)
        return self.of.dimension.per(FORCE)

    def function(self, member: Member, kind: str) -> Piecewise:
        return self.source.function(member, kind)

    def jump(self, member: Member, kind: str, x: float) -> float:
        """The ordinate just after the place minus the one just before it."""
        of = self.of
        if not isinstance(of, SectionForce):
            return 0.0
        if of.member != member.name or not close(of.x, x, member.length):
            return 0.0
        if of.kind == "M":
            return 1.0 if kind == "phi" else 0.0
        along, across = member.unit_parts(kind)
        return {"N": along, "Q": across}[of.kind]

    def ordinate(self, member: Member, kind: str, x: float, side: Side | None = None) -> Step:
        """At a member's end it is the value inside, unless `side` looks outwards."""
        looks_inwards = member.node_at(x) and side != member.outer("M", x).side
        if looks_inwards or not self.jump(member, kind, x):
            side = None
        key = (member.name, kind, x, side)
        if key not in self.ordinates:
            step = as_step(self._value(member, kind, x, side), self.dimension(kind))
            node = member.node_at(x)
            if node and isinstance(self.source, KinematicLine):
                # Members that meet with the same ordinate share its step.
                step = self._at_nodes.setdefault((node.name, kind, f"{step.value:.9g}"), step)
            self.ordinates[key] = step
        return self.ordinates[key]

    def piece_around(self, member: Member, kind: str, x: float) -> tuple[float, float]:
        """The breaks before and after a place that is none itself."""
        breaks = self.function(member, kind).breaks
        return max(a for a in breaks if a < x), min(b for b in breaks if b > x)

    def is_straight(self, member: Member, kind: str, x: float) -> bool:
        piece = self.function(member, kind).piece_at(x)
        return len(piece.trimmed(member.length).coefficients) < 3

    def interpolated(self, member: Member, kind: str, x: float, distance: DistanceFrom) -> Step:
        """On a straight piece, by similar triangles from the ordinates at its ends."""
        start, end = self.piece_around(member, kind, x)
        left = self.ordinate(member, kind, start, "after")
        right = self.ordinate(member, kind, end, "before")
        if close(left.value, right.value):
            return left
        whole = span(member, start, end)
        terms = [left * (distance(end) / whole), right * (distance(start) / whole)]
        return Step(Sum(terms), self.dimension(kind))

    def is_break(self, member: Member, kind: str, x: float) -> bool:
        return any(close(x, place, member.length) for place in self.function(member, kind).breaks)

    def _value(self, member: Member, kind: str, x: float, side: Side | None) -> Expr:
        if isinstance(self.source, KinematicLine) and not self.is_break(member, kind, x):
            return self.interpolated(member, kind, x, distance_on(member, Number(x)))
        if side is None or not member.node_at(x):
            return self.source.ordinate(member, kind, x, side)
        # The line jumps between the member's end and its node.
        inside = self.ordinate(member, kind, x)
        jump = self.jump(member, kind, x)
        if side == "before":
            jump = -jump
        return inside + jump


def distance_on(member: Member, place: Expr) -> DistanceFrom:
    return lambda other: between(member, place, Number(other))


def _source(
    of: Force | Movement, statics: Statics, primary: PrimarySystem
) -> KinematicLine | ElasticLine:
    if isinstance(of, Movement):
        return ElasticLine(of, primary)
    if any(take_part(statics, statics.rigid_stresses, [of])):
        raise InputError(
            "this force acts in inextensible members that are held at both ends, so its "
            "influence line depends on their EA. Give EA for them."
        )
    if any(take_part(statics, statics.self_stresses, [of])):
        return ElasticLine(of, primary)
    return KinematicLine(of, primary)


def plain(of: Force | Movement) -> Force | Movement:
    """Without a side, which has no meaning where no load stands."""
    if isinstance(of, SectionForce):
        return replace(of, side=None)
    return of
