"""How a structure moves: as a kinematic chain, or as it deforms.

The compatibility equations are the equilibrium matrix transposed. Their unknowns are the nodes'
movements and the jump at each release: the value after it minus the value before.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeGuard

import numpy as np

from ..algebra import linear
from ..algebra.linear import Array
from ..algebra.polynomial import Piecewise, Polynomial, Side, distinct
from ..algebra.scalars import close, snap
from ..model.loads import ImposedGap, Loads, imposed, thermal_strains
from ..model.quantities import Displacement, Force, Point, SectionForce
from ..model.structure import FREEDOMS, RIGID, Member, Structure, Support
from .reference_stiffness import ReferenceStiffness
from .state import KINDS, State, Triple
from .statics import Statics

# A member's strain and its curvature.
MemberStrains = tuple[Piecewise, Piecewise]
Strains = Mapping[str, MemberStrains]


@dataclass(frozen=True)
class MemberLine:
    """A member's movement along its axis, and across it towards the dashed fibre."""

    member: Member
    along: Piecewise
    across: Piecewise

    def component(self, kind: str) -> Piecewise:
        """Global u, w or phi."""
        if kind == "phi":
            return self.across.derivative().times(-1.0)
        along, across = self.member.unit_parts(kind)
        return self.along.times(along).combined(self.across.times(across))

    def at(self, x: float, side: Side | None = None) -> Triple:
        cos, sin = self.member.direction
        along, across = self.along(x, side), self.across(x, side)
        turn = -self.across.piece_at(x, side).derivative()(x)
        return along * cos - across * sin, along * sin + across * cos, turn


@dataclass(frozen=True)
class Motion:
    """`size` is the order of its displacements, against which round-off is judged."""

    structure: Structure
    nodes: Mapping[str, Triple]
    jumps: Mapping[Force, float]
    lines: Mapping[str, MemberLine]
    size: float

    def at(self, point: Point, side: Side | None = None) -> Triple:
        if point.member is None:
            return self.nodes[str(point.node)]
        u, w, phi = self.lines[point.member].at(point.x, side)
        return snap(u, self.size), snap(w, self.size), self._angle(phi)

    def value(self, movement: Displacement) -> float:
        return self.at(movement.point)[FREEDOMS.index(movement.kind)]

    def chord_rotation(self, member: Member) -> float:
        across = self.lines[member.name].across
        return self._angle((across(0.0) - across(member.length)) / member.length)

    def _angle(self, value: float) -> float:
        return snap(value, self.size / self.structure.typical_length)


class Kinematics:
    """With the `released` redundants and the added `restraints`, exactly one motion fits.

    Each unknown of `statics` gives one row, which says how far its member or support deforms. Each
    restraint gives one more. The `openings` are the forces across whose bonds the motion may jump.
    """

    def __init__(
        self,
        statics: Statics,
        released: Sequence[Force] = (),
        restraints: Sequence[Displacement] = (),
    ) -> None:
        self.statics = statics
        self.structure = statics.structure
        self.restraints = restraints
        self.openings: list[Force] = [*statics.conditions, *released]
        rows = statics.matrix + [statics.row(force) for force in released]
        self.matrix = [list(column) for column in zip(*rows, strict=True)]
        self.matrix += [self.row(restraint) for restraint in restraints]

    def row(self, movement: Displacement) -> list[float]:
        """A movement of the undeformed members as a combination of the unknowns."""
        equation = self.statics.equation
        point = movement.point
        row = [0.0] * (len(equation) + len(self.openings))
        if point.member is None:
            row[equation[str(point.node), movement.kind]] = 1.0
            return row

        # The point moves with the member's start node, and with each jump on the way from there.
        member = self.structure.members[point.member]
        start = member.start.name
        along, across = member.unit_parts(movement.kind)
        if movement.kind == "phi":
            turn = 1.0
        else:
            turn = 0.0
            row[equation[start, movement.kind]] = 1.0
        if (start, "phi") in equation:
            row[equation[start, "phi"]] = turn - across * point.x
        for i, force in enumerate(self.openings, len(equation)):
            if _lies_before(force, point):
                kink = turn - across * (point.x - force.x)
                row[i] = {"N": along, "Q": across, "M": kink}[force.kind]
        return row

    def free_motions(self) -> Array:
        """A basis, of order one, of the motions that the restraints leave possible."""
        statics = self.statics
        released = self.openings[len(statics.conditions) :]
        arms = np.array(self._arms())
        held = [
            np.array(self.row(restraint), float) / arms * self.structure.arm(restraint.kind)
            for restraint in self.restraints
        ]
        undeformed = np.vstack([statics.scaled, statics.scaled_rows(released)]).T
        motions = linear.null_space(np.vstack([undeformed, *held]))
        return np.asarray(motions / arms[:, None], float)

    def unit_motion(self, index: int, size: float = 1.0, strains: Strains | None = None) -> Motion:
        """One restraint is moved, and the others stay."""
        side = self._side(strains or {})
        side[len(self.statics.unknowns) + index] = size
        (unknowns,) = linear.solve(self.matrix, [side])
        return self.motion(unknowns, strains)

    def deformed(
        self, loads: Loads, state: State | None = None, reference: ReferenceStiffness | None = None
    ) -> Motion:
        """The motion from temperatures, support movements and gaps, and from a state's forces."""
        structure = self.structure
        strains = {
            name: _strains(structure, member, loads, state, reference)
            for name, member in structure.members.items()
        }
        side = self._side(strains)
        for support in structure.supports.values():
            for freedom in support.held:
                column = self.statics.column[support.node, freedom]
                side[column] = _support_movement(support, freedom, loads, state)
        gaps = {load.force: -load.value for load in loads if isinstance(load, ImposedGap)}
        for force, jump in gaps.items():
            linear.subtract_multiple(side, jump, self.statics.row(force))
        (unknowns,) = linear.solve(self.matrix, [side])
        return self.motion(unknowns, strains, gaps)

    def motion(
        self,
        unknowns: Sequence[float],
        strains: Strains | None = None,
        gaps: Mapping[Force, float] | None = None,
    ) -> Motion:
        """The motion with these values of the unknowns. `gaps` are jumps that are imposed."""
        with_arms = list(zip(unknowns, self._arms(), strict=True))
        size = 100 * max(abs(float(value)) * arm for value, arm in with_arms)
        values = [snap(value, size / arm) for value, arm in with_arms]

        nodes = {name: self._node_movement(name, values) for name in self.structure.nodes}
        jumps = dict(zip(self.openings, values[len(self.statics.equation) :], strict=True))
        every_jump = list(jumps.items())
        if gaps:
            every_jump += gaps.items()
        lines = {}
        for name, member in self.structure.members.items():
            lines[name] = _rigid_line(member, nodes[member.start.name], every_jump)
            if strains and name in strains:
                lines[name] = _strained(lines[name], strains[name])
        return Motion(self.structure, nodes, jumps, lines, size)

    def _node_movement(self, node: str, values: list[float]) -> Triple:
        equation = self.statics.equation
        u, w = values[equation[node, "u"]], values[equation[node, "w"]]
        if node in self.structure.pin_joints:
            return u, w, 0.0
        return u, w, values[equation[node, "phi"]]

    def _arms(self) -> list[float]:
        """The length that turns each unknown into a displacement."""
        kinds = [freedom for _, freedom in self.statics.node_equations]
        kinds += [force.kind for force in self.openings]
        return [self.structure.arm(kind) for kind in kinds]

    def _side(self, strains: Strains) -> list[float]:
        """The work of a unit N, Q and M at each member's start on its strains, reversed."""
        side = [0.0] * len(self.matrix)
        column = self.statics.column
        unit_shear_moment = Polynomial((0.0, 1.0))
        for name, (strain, curvature) in strains.items():
            side[column[name, "N"]] = -strain.area()
            side[column[name, "Q"]] = -curvature.times(unit_shear_moment).area()
            side[column[name, "M"]] = -curvature.area()
        return side


def _lies_before(force: Force, point: Point) -> TypeGuard[SectionForce]:
    """Whether the force's bond lies between a point on a member and that member's start node."""
    if not isinstance(force, SectionForce) or force.member != point.member:
        return False
    return force.x < point.x or force.x == 0


def _support_movement(support: Support, freedom: str, loads: Loads, state: State | None) -> float:
    """What is imposed, less what a spring gives way under the state's force."""
    moved = imposed(loads, support.node, freedom)
    stiffness = support.stiffness(freedom)
    if state and stiffness != RIGID:
        return moved - state.support_forces[support.node, freedom] / stiffness
    return moved


def _strains(
    structure: Structure,
    member: Member,
    loads: Loads,
    state: State | None,
    reference: ReferenceStiffness | None,
) -> MemberStrains:
    warming, gradient = thermal_strains(structure, loads, member.name)
    strain = Piecewise.single(member.length, warming)
    curvature = Piecewise.single(member.length, gradient)
    if state and member.EA:
        strain = strain.combined(state.diagram("N", member.name).times(1 / member.EA))
    if state and reference and not member.bar and state.carries("M", member.name):
        flexibility = reference.quotient(member) / reference.size_under(loads).value
        curvature = curvature.combined(state.diagram("M", member.name).times(flexibility))
    return strain, curvature


def _rigid_line(member: Member, start: Triple, jumps: Sequence[tuple[Force, float]]) -> MemberLine:
    """Straight pieces, which follow the start node and slip or kink at each jump."""
    own = [
        (force, jump)
        for force, jump in jumps
        if isinstance(force, SectionForce) and force.member == member.name and jump
    ]
    breaks = distinct([0.0, member.length, *(force.x for force, _ in own)], member.length)
    u, w, phi = start
    start_along, start_across = member.local(u, w)
    along = Polynomial((start_along,))
    across = Polynomial((start_across, -phi))
    along_pieces, across_pieces = [], []
    for x in breaks[:-1]:
        here = dict.fromkeys(KINDS, 0.0)
        for force, jump in own:
            if close(force.x, x, member.length):
                here[force.kind] += jump
        along += Polynomial((here["N"],))
        across += Polynomial((here["Q"] + here["M"] * x, -here["M"]))
        along_pieces.append(along)
        across_pieces.append(across)
    return MemberLine(
        member, Piecewise(breaks, tuple(along_pieces)), Piecewise(breaks, tuple(across_pieces))
    )


def _strained(line: MemberLine, strains: MemberStrains) -> MemberLine:
    """With u' = strain and w'' = −curvature added, counted from the start."""
    strain, curvature = strains
    stretch = strain.integral()
    sag = curvature.integral().integral().times(-1.0)
    return MemberLine(line.member, line.along.combined(stretch), line.across.combined(sag))
