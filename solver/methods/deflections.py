"""The deflection lines of a solved state, and the movements from which their chords start."""

from collections.abc import Collection, Iterable

from ..algebra.scalars import close
from ..calculation.tree import Expr, Number
from ..hand.known_movements import KnownMovement
from ..hand.omega_functions import EndTangent, MemberDeflection
from ..hand.unit_load import VirtualWork
from ..mechanics.kinematics import Kinematics, Motion
from ..model.loads import ImposedGap, imposed
from ..model.quantities import Displacement, Point, Quantity, SectionForce
from ..model.structure import RIGID, Member, Support
from .force.method import ForceSolution


class Deflections:
    """The lines of one solved state.

    `by_work` lists the movements that their chords have needed. One whose table would repeat an
    earlier one's is noted in `equal` instead, and one whose table is empty in `at_rest`. The tip of
    an overhang follows from the line beside it, unless virtual work gives it anyway, as `asked`.
    """

    def __init__(self, solution: ForceSolution, asked: Collection[Quantity] = ()) -> None:
        self.solution = solution
        self.asked = asked
        self.structure = solution.primary.statics.structure
        self.lines: dict[tuple[str, str], MemberDeflection] = {}
        self.by_work: list[VirtualWork] = []
        self.equal: dict[Displacement, VirtualWork] = {}
        self.on_springs: list[KnownMovement] = []
        self.at_rest: list[Displacement] = []
        self.rotations: dict[Displacement, EndTangent] = {}
        self._known: dict[Displacement, Expr] = {}

    def work_out(self, lines: Iterable[tuple[Member, str]]) -> None:
        """Overhangs come last, since they go on from the others."""
        for member, kind in sorted(lines, key=lambda line: self._free_end(line[0]) is not None):
            self.line(member, kind)

    def line(self, member: Member, kind: str) -> MemberDeflection:
        def movement_at(part: str, x: float) -> Expr:
            return self.movement(Displacement(part, self.structure.end_point(member, x)))

        if (member.name, kind) not in self.lines:
            final, reference = self.solution.final, self.solution.primary.reference
            root = self._root(member, kind)
            line = MemberDeflection(member, kind, final, reference, movement_at, root)
            if line.tip:
                self._known[self.tip_of(line)] = line.tip.result
            self.lines[member.name, kind] = line
        return self.lines[member.name, kind]

    def movement(self, movement: Displacement) -> Expr:
        if movement not in self._known:
            self._known[movement] = self._find(movement)
        return self._known[movement]

    def rotation(self, point: Point) -> EndTangent | None:
        """Of a node or a member's end, from a line that has been worked out already."""
        rotation = Displacement("phi", point)
        if rotation not in self.rotations:
            for member, x in self._ends_turning_with(point):
                if line := self._line_across(member):
                    self.rotations[rotation] = line.rotation_at(x)
                    break
        return self.rotations.get(rotation)

    def tip_of(self, line: MemberDeflection) -> Displacement:
        return Displacement(line.kind, Point(self._free_end(line.member)))

    def _ends_turning_with(self, point: Point) -> list[tuple[Member, float]]:
        if point.member is None:
            node = str(point.node)
            return [(member, member.x_of(node)) for member in self.structure.rigidly_joined[node]]
        member = self.structure.members[point.member]
        return [(member, point.x)] if member.node_at(point.x) else []

    def _line_across(self, member: Member) -> MemberDeflection | None:
        """Only along an axis is u or w the whole deflection."""
        for kind in "uw":
            line = self.lines.get((member.name, kind))
            if line and not line.along:
                return line
        return None

    def _free_end(self, member: Member) -> str | None:
        for node in (member.start.name, member.end.name):
            if len(self.structure.attached[node]) == 1 and node not in self.structure.supports:
                return node
        return None

    def _root(self, member: Member, kind: str) -> tuple[float, Expr] | None:
        """The place and the rotation of an overhang's held end, where its tip follows from them."""
        free = self._free_end(member)
        along, across = member.unit_parts(kind)
        if free is None or along or not across:
            return None
        tip = Displacement(kind, Point(free))
        if tip in self.asked or tip in self._known:
            return None
        root = member.end if free == member.start.name else member.start
        if self._is_kinked(root.name):
            return None
        tangent = self.rotation(Point(root.name))
        if tangent is None:
            return None
        return member.x_of(root.name), tangent.result

    def _is_kinked(self, node: str) -> bool:
        """Whether an influence line's kink lies between the node and one of its members."""
        for load in self.solution.load_state.loads:
            if isinstance(load, ImposedGap) and isinstance(load.force, SectionForce):
                at = self.structure.members[load.force.member].node_at(load.force.x)
                if load.force.kind == "M" and at and at.name == node:
                    return True
        return False

    def _find(self, movement: Displacement) -> Expr:
        support = self.structure.supports.get(movement.point.node or "")
        if support and not support.angle and support.stiffness(movement.kind) == RIGID:
            return Number(self._imposed_on(support, movement.kind))
        if known := self.solution.known(movement):
            self.on_springs.append(known)
            return known.result
        found = self.solution.movement(movement)
        if not found.work.terms:
            self.at_rest.append(movement)
            return found.result
        # Points that an inextensible member ties together have the same table.
        for earlier in self.by_work:
            if _same_table(earlier, found):
                self.equal[movement] = earlier
                return earlier.result
        self.by_work.append(found)
        return found.result

    def motion(self) -> Motion:
        """The whole deformed shape, for drawing."""
        primary = self.solution.primary
        state = self.solution.final.state
        kinematics = Kinematics(primary.statics, primary.forces)
        return kinematics.deformed(state.loads, state, primary.reference)

    def _imposed_on(self, support: Support, freedom: str) -> float:
        """A rigid support moves by its settlement, and by a gap imposed on its reaction."""
        loads = self.solution.load_state.loads
        gap = 0.0
        for load in loads:
            if isinstance(load, ImposedGap) and load.force == support.reaction(freedom):
                gap += load.value
        if freedom == "w":
            gap = -gap  # Rv counts upwards, and w downwards.
        return imposed(loads, support.node, freedom) + gap


def _same_table(first: VirtualWork, second: VirtualWork) -> bool:
    if first.movement.kind != second.movement.kind:
        return False
    if len(first.work.terms) != len(second.work.terms):
        return False
    rows = zip(first.work.terms, second.work.terms, strict=True)
    return all(a.place == b.place and close(a.result.value, b.result.value) for a, b in rows)
