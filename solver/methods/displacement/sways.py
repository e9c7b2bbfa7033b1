"""The motions of the hinged system: under one sway, or under what is imposed with all sways held."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass

from ...algebra.scalars import snap
from ...calculation.solve_in_order import opposite, scaled
from ...calculation.tree import Expr, Named, Number, Step, Sum
from ...hand.measures import is_inclined, signed_sum, with_sign
from ...hand.pole_plan import PolePlan, Rotations, pole_plan
from ...hand.pole_rays import product
from ...hand.resultants import DOWN, RIGHT, Action, Resultant, resultants
from ...mechanics.kinematics import Motion
from ...model.loads import LineLoad, Load, Loads, PointLoad, Temperature, imposed
from ...model.quantities import ANGLE, LENGTH, Displacement, EndMoment, Force, Point, Reaction
from ...model.structure import Member, Structure
from .joint_movements import AT_REST, Chord, JointMovements, Lengthening, SupportShift, Turning


@dataclass(frozen=True)
class HingedSystem:
    """`released` is the `structure` without its elastic bonds, of which the `links` are some."""

    structure: Structure
    released: Structure
    links: list[Force]
    restraints: list[Displacement]
    turn: int

    @property
    def cut_bars(self) -> list[str]:
        return [link.member for link in self.links if not isinstance(link, Reaction)]

    def held(self, loads: Loads) -> dict[Hashable, Step]:
        """The movements of the restraints, which are zero, and those of the supports."""
        given: dict[Hashable, Step] = dict.fromkeys(self.restraints, AT_REST)
        for support in self.released.supports.values():
            for freedom in support.held:
                key: Hashable = Displacement(freedom, Point(support.node))
                value = imposed(loads, support.node, freedom)
                if freedom == "phi":
                    given[key] = Step(Number(self.turn * value), ANGLE, name=r"\psi")
                    continue
                if support.angle:
                    key = SupportShift(support.node, freedom)
                given[key] = Step(Number(value), LENGTH)
        return given


@dataclass(frozen=True)
class LoadPath:
    """How far a load's resultant moves along itself. `place` is its node or its member."""

    place: Point
    force: Resultant
    step: Step

    @property
    def work(self) -> Expr:
        return scaled(self.force.size, self.step)


class HingedMotion:
    """`openings` say how far each spring gives way against its force, or each bar stretches."""

    def __init__(self, system: HingedSystem, joints: JointMovements, loads: Loads = ()) -> None:
        self.system = system
        self.joints = joints
        self.openings: dict[Force, Step] = {}
        for link in system.links:
            opening = self._opening(link, loads)
            if opening.value:
                dimension = ANGLE if link.kind == "Rm" else LENGTH
                self.openings[link] = Step(opening, dimension, name=r"\Delta")

    def paths(self, load: Load) -> Iterator[LoadPath]:
        """Of those resultants that move."""
        if isinstance(load, PointLoad):
            place = load.point
        elif isinstance(load, LineLoad):
            place = Point(member=load.member)
        else:
            return
        structure = self.system.structure
        for force in resultants(structure, load):
            if place.member is None:
                path = self._at_joint(force.action, place)
            else:
                path = self._on_member(force.action, structure.members[place.member])
            if snap(path.value, 100):
                yield LoadPath(place, force, Step(path))

    def _at_joint(self, action: Action, joint: Point) -> Expr:
        if action.way is None:
            rotation = self.joints.node_rotation(str(joint.node))
            return with_sign(rotation, action.sense * self.joints.turn)
        return with_sign(self.joints.along(action.way, joint), action.sense)

    def _on_member(self, action: Action, member: Member) -> Expr:
        """It shifts with one of the member's ends, and turns about it. An end at rest is simplest."""
        rotation = with_sign(self.joints.chord(member), self.joints.turn)
        if action.way is None:
            return with_sign(rotation, action.sense)
        ends = list(self.joints.ends(member))
        if member.name in self.system.cut_bars:
            # It is cut at its start, and so moves along itself with its end.
            del ends[0]
        options = []
        for end in ends:
            lever = action.factor(self.system.structure.position(end), turning=True)
            terms = [self._at_joint(action, end), product(rotation, lever)]
            options.append([term for term in terms if term.value])
        shortest = min(options, key=len)
        return signed_sum(shortest)

    def _opening(self, link: Force, loads: Loads) -> Expr:
        joints = self.joints
        if not isinstance(link, Reaction):
            bar = self.system.structure.members[link.member]
            first, last = (joints.along(bar.direction, end) for end in joints.ends(bar))
            warming = joints.given.get(Lengthening(bar.name), AT_REST)
            return Sum([last, opposite(first), opposite(warming)])
        support = self.system.structure.supports[link.node]
        ((freedom, share),) = support.shares(link.kind).items()
        if freedom == "phi":
            moved = with_sign(joints.node_rotation(link.node), joints.turn)
        else:
            across, down, _ = support.axis(freedom)
            moved = joints.along((across, down), Point(link.node))
        foot = Number(imposed(loads, link.node, freedom))
        return Sum([with_sign(moved, -share), with_sign(foot, share)])


class Sway(HingedMotion):
    """One translation is 1. Where an inclined member turns, a pole `plan` gives the chord rotations."""

    def __init__(self, system: HingedSystem, unknown: Displacement, motion: Motion) -> None:
        self.unknown = unknown
        self.plan: tuple[PolePlan, Rotations] | None = None
        given = system.held(())
        given[unknown] = Step(Number(1.0))
        members = [m for m in system.structure.members.values() if m.name not in system.cut_bars]
        turning = [member for member in members if motion.chord_rotation(member)]
        if len(turning) > 1 and any(map(is_inclined, turning)):
            given |= self._by_pole_plan(system, motion)
        joints = JointMovements(system.released, system.cut_bars, system.turn, given, is_unit=True)
        super().__init__(system, joints)

    def _by_pole_plan(self, system: HingedSystem, motion: Motion) -> dict[Hashable, Step]:
        """Nothing, if no rays lead to one of the poles."""
        point = self.unknown.point
        plan = pole_plan(motion, system.cut_bars)
        way = RIGHT if self.unknown.kind == "u" else DOWN
        driver = Action(system.structure.position(point), way)
        rotations = plan.rotations([(plan.part_of(point), driver)], 1.0, r"\psi", system.turn)
        if not rotations.complete:
            return {}
        self.plan = plan, rotations
        beams = [member for member in system.structure.members.values() if not member.bar]
        chords: dict[Hashable, Step] = {Chord(member.name): AT_REST for member in beams}
        for i, measure in rotations.measures.items():
            part = plan.parts[i]
            if part.rotation:
                # With a dimension it is a result that is stored for marking.
                measure.dimension = ANGLE
                step = Step(measure, ANGLE, name=r"\psi")
                turned = [piece.member for piece in part.pieces if not piece.member.bar]
                chords |= {Chord(member.name): step for member in turned}
        return chords


class Kink(HingedMotion):
    """A member's end turns by 1 against its node, which moves only a determinate part."""

    def __init__(self, system: HingedSystem, end: EndMoment) -> None:
        member = system.structure.members[end.member]
        node = member.start if end.at_start else member.end
        given = system.held(())
        given[Turning(member.name, node.name)] = Step(Number(1.0), name=r"\psi")
        joints = JointMovements(system.released, system.cut_bars, system.turn, given, is_unit=True)
        super().__init__(system, joints)


def imposed_motion(system: HingedSystem, loads: Loads) -> HingedMotion:
    """From warming and from the supports' movements."""
    given = system.held(loads) | dict(_lengthenings(system.structure, loads).items())
    joints = JointMovements(system.released, system.cut_bars, system.turn, given, is_unit=False)
    return HingedMotion(system, joints, loads)


def _lengthenings(structure: Structure, loads: Loads) -> Mapping[Hashable, Step]:
    warmings: dict[str, list[Expr]] = {}
    for load in loads:
        if isinstance(load, Temperature) and load.T:
            warmings.setdefault(load.member, []).append(Named("T", load.T))
    found: dict[Hashable, Step] = {}
    for name, temperatures in warmings.items():
        member = structure.members[name]
        alpha = Named(r"\alpha_T", member.alpha or 0.0)
        growth = alpha * Sum(temperatures) * Named("l", member.length)
        found[Lengthening(name)] = Step(growth, LENGTH)
    return found
