"""How a structure moves: as a kinematic chain, or as it deforms.

The compatibility equations are the equilibrium matrix transposed. Their unknowns are the nodes'
movements and the jump at each release: the value after it minus the value before.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..algebra import linear
from ..algebra.linear import Array
from ..algebra.polynomial import Piecewise, Polynomial, Side, distinct
from ..algebra.scalars import close, snap
from ..model.loads import ImposedGap, Loads, imposed, thermal_strains
from ..model.quantities import Displacement, Force, Point, SectionForce
from ..model.structure import FREEDOMS, RIGID, Member, Structure
from .reference_stiffness import ReferenceStiffness
from .state import State
from .statics import Statics

Triple = tuple[float, float, float]
Strains = Mapping[str, tuple[Piecewise, Piecewise]]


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
    """With the `released` redundants and the added `restraints`, exactly one motion fits."""

    def __init__(
        self,
        statics: Statics,
        released: Sequence[Force] = (),
        restraints: Sequence[Displacement] = (),
    ) -> None:
        self.statics, self.structure, self.restraints = statics, statics.structure, restraints
        self.openings: list[Force] = [*statics.conditions, *released]
        rows = statics.matrix + [statics.row(force) for force in released]
        self.matrix = [list(column) for column in zip(*rows, strict=True)]
        self.matrix += [self.row(restraint) for restraint in restraints]

    def row(self, movement: Displacement) -> list[float]:
        """A movement of the undeformed members as a combination of the unknowns."""
        equation, point = self.statics.equation, movement.point
        row = [0.0] * (len(equation) + len(self.openings))
        if point.member is None:
            row[equation[str(point.node), movement.kind]] = 1.0
            return row
        member, turning = self.structure.members[point.member], float(movement.kind == "phi")
        along, across = member.unit_parts(movement.kind)
        if not turning:
            row[equation[member.start.name, movement.kind]] = 1.0
        if (member.start.name, "phi") in equation:
            row[equation[member.start.name, "phi"]] = turning - across * point.x
        for i, force in enumerate(self.openings, len(equation)):
            if (
                isinstance(force, SectionForce)
                and force.member == member.name
                and force.x < max(point.x, 1e-30)
            ):
                row[i] = {"N": along, "Q": across, "M": turning - across * (point.x - force.x)}[
                    force.kind
                ]
        return row

    def free_motions(self) -> Array:
        """A basis, of order one, of the motions that the restraints leave possible."""
        statics, length = self.statics, self.structure.typical_length
        released = self.openings[len(statics.conditions) :]
        scales = np.array(self._scales())
        held = [
            np.array(self.row(r), float) / scales * (length if r.kind == "phi" else 1)
            for r in self.restraints
        ]
        rows = np.vstack([statics.scaled, statics.scaled_rows(released)]).T
        return np.asarray(linear.null_space(np.vstack([rows, *held])) / scales[:, None], float)

    def unit_motion(self, index: int, size: float = 1.0, strains: Strains | None = None) -> Motion:
        """One restraint is moved, and the others stay."""
        side = self._side(strains or {})
        side[len(self.statics.unknowns) + index] = size
        return self.motion(linear.solve(self.matrix, [side])[0], strains)

    def deformed(
        self, loads: Loads, state: State | None = None, reference: ReferenceStiffness | None = None
    ) -> Motion:
        """The motion from temperatures, support movements and gaps, and from a state's forces."""
        structure, column = self.structure, self.statics.column
        strains = {
            name: _strains(structure, m, loads, state, reference)
            for name, m in structure.members.items()
        }
        side = self._side(strains)
        for support in structure.supports.values():
            for freedom in support.held:
                key, stiffness = (support.node, freedom), support.stiffness(freedom)
                give = (
                    state.support_forces[key] / stiffness if state and stiffness != RIGID else 0.0
                )
                side[column[key]] = imposed(loads, *key) - give
        gaps = {load.force: -load.value for load in loads if isinstance(load, ImposedGap)}
        for force, jump in gaps.items():
            side = [
                v - jump * part if part else v
                for v, part in zip(side, self.statics.row(force), strict=True)
            ]
        return self.motion(linear.solve(self.matrix, [side])[0], strains, gaps)

    def motion(
        self,
        unknowns: Sequence[float],
        strains: Strains | None = None,
        gaps: Mapping[Force, float] | None = None,
    ) -> Motion:
        structure, equation = self.structure, self.statics.equation
        scales = self._scales()
        size = 100 * max(abs(float(v)) * scale for v, scale in zip(unknowns, scales, strict=True))
        values = [snap(v, size / scale) for v, scale in zip(unknowns, scales, strict=True)]
        nodes = {}
        for name in structure.nodes:
            u, w, phi = (
                values[equation[name, f]] if (name, f) in equation else 0.0 for f in FREEDOMS
            )
            nodes[name] = u, w, phi
        jumps = dict(zip(self.openings, values[len(equation) :], strict=True))
        every_jump = [*jumps.items(), *(gaps or {}).items()]
        lines = {
            name: _line(member, nodes[member.start.name], every_jump, (strains or {}).get(name))
            for name, member in structure.members.items()
        }
        return Motion(structure, nodes, jumps, lines, size)

    def _scales(self) -> list[float]:
        """The length that turns each unknown into a displacement."""
        turns = [f == "phi" for _, f in self.statics.equation] + [
            f.kind in ("M", "Rm") for f in self.openings
        ]
        return [self.structure.typical_length if turning else 1.0 for turning in turns]

    def _side(self, strains: Strains) -> list[float]:
        side, column = [0.0] * len(self.matrix), self.statics.column
        for name, (strain, curvature) in strains.items():
            side[column[name, "N"]] = -strain.area()
            side[column[name, "Q"]] = -curvature.times(Polynomial((0.0, 1.0))).area()
            side[column[name, "M"]] = -curvature.area()
        return side


def _strains(
    structure: Structure,
    member: Member,
    loads: Loads,
    state: State | None,
    reference: ReferenceStiffness | None,
) -> tuple[Piecewise, Piecewise]:
    strain, curvature = (
        Piecewise.single(member.length, v) for v in thermal_strains(structure, loads, member.name)
    )
    if state and member.EA:
        strain = strain.combined(state.diagram("N", member.name).times(1 / member.EA))
    if state and reference and not member.bar and state.carries("M", member.name):
        flexibility = reference.quotient(member) / reference.size_under(loads).value
        curvature = curvature.combined(state.diagram("M", member.name).times(flexibility))
    return strain, curvature


def _line(
    member: Member,
    start: Triple,
    jumps: Sequence[tuple[Force, float]],
    strains: tuple[Piecewise, Piecewise] | None,
) -> MemberLine:
    own = [
        (f, jump)
        for f, jump in jumps
        if isinstance(f, SectionForce) and f.member == member.name and jump
    ]
    breaks = distinct([0.0, member.length, *(force.x for force, _ in own)], member.length)
    first_along, first_across = member.local(*start[:2])
    along, across = [Polynomial((first_along,))], [Polynomial((first_across, -start[2]))]
    for x in breaks[:-1]:
        here = dict.fromkeys("NQM", 0.0)
        for force, jump in own:
            if close(force.x, x, member.length):
                here[force.kind] += jump
        along.append(along[-1] + Polynomial((here["N"],)))
        across.append(across[-1] + Polynomial((here["Q"] + here["M"] * x, -here["M"])))
    line = Piecewise(breaks, tuple(along[1:])), Piecewise(breaks, tuple(across[1:]))
    if strains:
        sag = strains[1].integral().integral().times(-1.0)
        line = line[0].combined(strains[0].integral()), line[1].combined(sag)
    return MemberLine(member, *line)
