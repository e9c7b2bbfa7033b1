"""An influence line is a deflection line: under an imposed −1, or under Maxwell's unit load."""

from dataclasses import replace

from ....errors import InputError
from ...algebra.polynomial import Piecewise, Side
from ...algebra.scalars import close
from ...calculation.solve_in_order import scaled
from ...calculation.tree import Expr, Number, Step
from ...hand.pole_plan import pole_plan
from ...hand.resultants import Action, reaction_action
from ...mechanics.kinematics import Kinematics
from ...mechanics.self_stresses import take_part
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
from ...model.structure import Member
from ...tasks.analysis import Analysis
from ..deflection_line import Deflections
from ..equilibrium.bodies import face
from ..force.method import ForceSolution
from ..force.primary import PrimarySystem

WAYS = {"u": (1.0, 0.0), "w": (0.0, 1.0), "phi": None}


class KinematicLine:
    """Of a force that equilibrium alone decides. Its released bond leaves a kinematic chain."""

    def __init__(self, force: Force, primary: PrimarySystem) -> None:
        self.of, self.structure = force, primary.statics.structure
        self.motion = Kinematics(primary.statics, primary.forces).deformed(
            (ImposedGap(force, -1.0),)
        )
        member = self.structure.members[force.member] if isinstance(force, SectionForce) else None
        self.cut_bar = member.name if member and member.bar and force.kind == "N" else ""
        self.plan = pole_plan(self.motion, [self.cut_bar])
        self.rotations = self.plan.rotations(self._drivers(), -1.0, r"\varphi")

    def function(self, member: Member, kind: str) -> Piecewise:
        return self.motion.lines[member.name].component(kind)

    def ordinate(self, member: Member, kind: str, x: float, side: Side | None) -> Expr:
        point = Point(member=member.name, x=x)
        part = self.plan.part_of(point, side)
        if part is None or (pole := self.plan.parts[part].pole.place) is None:
            return Number(self.motion.at(point, side)[list(WAYS).index(kind)])
        return scaled(
            self.rotations.steps[part], Action(member.position(x), WAYS[kind]).factor(pole, True)
        )

    def _drivers(self) -> list[tuple[int | None, Action]]:
        """The released force on each part that it grips."""
        force, plan = self.of, self.plan
        if isinstance(force, Reaction):
            part = plan.part_of(Point(force.node), turning=force.kind == "Rm")
            return [(part, reaction_action(self.structure, force))]
        member, found = self.structure.members[force.member], []
        sides: list[tuple[Side, float]] = [("before", 0.0), ("after", member.length)]
        for side, end in sides:
            x = end if self.cut_bar else force.x
            node = member.node_at(x) if x == end else None
            point = Point(node.name) if node else Point(member=member.name, x=x)
            part = plan.part_of(point, side, turning=force.kind == "M")
            found.append((part, face(member, force.kind, x, positive=side == "before")))
        # A hinge or a slide beside the bond moves by itself, and the parts alone do not show that.
        work = sum(
            plan.parts[i].rotation * a.about(plan.parts[i].pole.place or a.place)
            for i, a in found
            if i is not None
        )
        return found if close(work, -1) else []


class ElasticLine:
    """Of a redundant force by the force method, or of a movement by Maxwell's theorem."""

    def __init__(self, of: Force | Movement, primary: PrimarySystem) -> None:
        self.of, self.structure = of, primary.statics.structure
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
        statics, self.of = analysis.statics, of
        self.source: KinematicLine | ElasticLine
        if isinstance(of, Force) and take_part(statics, statics.rigid_stresses, [of])[0]:
            raise InputError(
                "this force acts in inextensible members that are held at both ends, so its "
                "influence line depends on their EA. Give EA for them."
            )
        if isinstance(of, Force) and not take_part(statics, statics.self_stresses, [of])[0]:
            self.source = KinematicLine(of, primary)
        else:
            self.source = ElasticLine(of, primary)
        self.ordinates: dict[tuple[str, str, float, Side | None], Step] = {}

    def dimension(self, kind: str) -> Dimension:
        """Of an ordinate: the quantity under a load of 1 kN or 1 kNm, where it is a movement."""
        if isinstance(self.of, Movement):
            return self.of.dimension
        return self.of.dimension.per(MOMENT if kind == "phi" else FORCE)

    def function(self, member: Member, kind: str) -> Piecewise:
        return self.source.function(member, kind)

    def jump(self, member: Member, kind: str, x: float) -> float:
        """The ordinate just after the place minus the one just before it."""
        of = self.of
        if (
            not isinstance(of, SectionForce)
            or of.member != member.name
            or not close(of.x, x, member.length)
        ):
            return 0.0
        along, across = member.unit_parts(kind)
        return {"N": along, "Q": across, "M": float(kind == "phi")}[of.kind]

    def ordinate(self, member: Member, kind: str, x: float, side: Side | None = None) -> Step:
        """At a member's end it is the value inside, unless `side` looks outwards."""
        jump = self.jump(member, kind, x)
        outwards = jump and member.node_at(x) and side == member.outer("M", x).side
        side = side if jump and (outwards or not member.node_at(x)) else None
        if (key := (member.name, kind, x, side)) not in self.ordinates:
            if outwards:
                value = self.ordinate(member, kind, x) + (jump if x else -jump)
            else:
                value = self.source.ordinate(member, kind, x, side)
            self.ordinates[key] = Step(value, self.dimension(kind))
        return self.ordinates[key]


def plain(of: Force | Movement) -> Force | Movement:
    """Without a side, which has no meaning where no load stands."""
    return replace(of, side=None) if isinstance(of, SectionForce) else of
