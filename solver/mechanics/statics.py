"""The equilibrium equations of a structure: its determinacy, its motions and its states.

The unknowns are N, Q and M at each member's start, then the support forces. There are three
equations for each node (two at a pin joint) and one for each release. Rank decisions use geometry
alone, with moments divided by a typical length, so neither stiffness nor units can sway them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InputError, MovableError
from ..algebra import linear
from ..algebra.linear import Array, null_space
from ..algebra.scalars import snap
from ..model.loads import Loads, PointLoad
from ..model.quantities import MOMENT, Force, Reaction, SectionForce
from ..model.structure import FREEDOMS, RIGID, Member, Release, Structure
from .state import KINDS, MemberLoading, State, member_loadings


@dataclass(frozen=True)
class CountingRule:
    """The counting rule n = a + 3(p − k) − r, which for a truss is n = a + s − 2k."""

    reactions: int
    members: int
    nodes: int
    conditions: int

    @property
    def degree(self) -> int:
        return self.reactions + 3 * (self.members - self.nodes) - self.conditions


def count(structure: Structure) -> CountingRule:
    conditions = len(structure.releases) - len(structure.pin_joints)
    return CountingRule(
        len(structure.reactions), len(structure.members), len(structure.nodes), conditions
    )


def require_no_moment_on_pins(structure: Structure, loads: Loads) -> None:
    for load in loads:
        if isinstance(load, PointLoad) and load.M and load.point.node in structure.pin_joints:
            raise InputError(
                f"the hinge at node {load.point.node} can take no moment. Put the moment on the "
                "end of one member, with `member` and `at`."
            )


class Statics:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.unknowns = [(name, kind) for name in structure.members for kind in KINDS]
        self.unknowns += [(s.node, f) for s in structure.supports.values() for f in s.held]
        self.column = {key: i for i, key in enumerate(self.unknowns)}
        self.node_equations = [
            (node, freedom)
            for node in structure.nodes
            for freedom in FREEDOMS
            if freedom != "phi" or node not in structure.pin_joints
        ]
        self.equation = {key: i for i, key in enumerate(self.node_equations)}
        self.conditions = [self._force_at(release) for release in structure.releases]
        self.matrix = self._node_rows() + [self.row(force) for force in self.conditions]
        length = structure.typical_length
        self._column_scale = np.array(
            [length if k in ("M", "phi") else 1 for _, k in self.unknowns]
        )
        moments = [f == "phi" for _, f in self.node_equations]
        moments += [force.kind == "M" for force in self.conditions]
        self._row_scale = np.where(moments, 1 / length, 1.0)
        self.scaled = np.array(self.matrix, float) * self._column_scale * self._row_scale[:, None]

    def row(self, force: Force) -> list[float]:
        """The force as a combination of the unknowns, apart from its member's own loads."""
        row = [0.0] * len(self.unknowns)
        if isinstance(force, Reaction):
            for freedom, share in self.structure.supports[force.node].shares(force.kind).items():
                row[self.column[force.node, freedom]] = share
        else:
            row[self.column[force.member, force.kind]] = 1.0
            if force.kind == "M":
                row[self.column[force.member, "Q"]] = force.x
        return row

    def scaled_rows(self, forces: Sequence[Force]) -> Array:
        rows = np.array([self.row(f) for f in forces], float).reshape(-1, len(self.unknowns))
        lengths = [self.structure.typical_length if f.dimension == MOMENT else 1 for f in forces]
        return np.asarray(rows * self._column_scale / np.array(lengths)[:, None], float)

    @cached_property
    def self_stresses(self) -> Array:
        """A basis, in scaled unknowns, of the states that are in equilibrium with no load."""
        return null_space(self.scaled)

    @cached_property
    def rigid_stresses(self) -> Array:
        """Those self-stresses that deform nothing: normal forces in inextensible members."""
        members, supports = self.structure.members, self.structure.supports
        yielding = [
            i
            for i, (name, kind) in enumerate(self.unknowns)
            if (kind in FREEDOMS and supports[name].stiffness(kind) != RIGID)
            or kind in ("Q", "M")
            or (kind == "N" and members[name].EA is not None)
        ]
        return self.self_stresses @ null_space(self.self_stresses[yielding])

    @property
    def degree(self) -> int:
        return int(self.self_stresses.shape[1])

    @property
    def rank(self) -> int:
        return len(self.unknowns) - self.degree

    @property
    def is_movable(self) -> bool:
        return self.rank < len(self.matrix)

    def motions(self) -> Array:
        """A basis of the free motions: the nodes' movements, then the jumps at the releases."""
        return np.asarray(null_space(self.scaled.T) * self._row_scale[:, None], float)

    def moving_parts(self, released: Sequence[Force] = ()) -> str:
        """In words, what can move once these forces are released."""
        motions = null_space(np.vstack([self.scaled, self.scaled_rows(released)]).T)
        moves = np.abs(motions).max(axis=1, initial=0.0) > 1e-7
        equations = [key for key, i in self.equation.items() if moves[i]]
        shifted = list(dict.fromkeys(node for node, freedom in equations if freedom != "phi"))
        if nodes := shifted or [node for node, _ in equations]:
            verb = "move" if shifted else "turn"
            return f"node{'s' * (len(nodes) > 1)} {', '.join(nodes)} can {verb}"
        opened = zip([*self.conditions, *released], moves[len(self.equation) :], strict=True)
        names = [
            f.member if isinstance(f, SectionForce) else f.node for f, is_open in opened if is_open
        ]
        return f"{', '.join(dict.fromkeys(names))} can move"

    def require_stable(self) -> None:
        if self.is_movable:
            degree = count(self.structure).degree
            although = f", although counting gives n = {degree}" if degree >= 0 else ""
            raise MovableError(
                f"the structure is movable{although}: {self.moving_parts()}. "
                "Add or turn a support, add a member, or remove a hinge.",
                "supports",
            )

    def states(
        self, redundants: Sequence[Force], cases: Sequence[Loads], unit_states: bool = False
    ) -> list[State]:
        """The primary system's state under each set of loads, then under each Xi = 1."""
        loadings = [member_loadings(self.structure, loads) for loads in cases]
        sides = [self._right_side(c, m, redundants) for c, m in zip(cases, loadings, strict=True)]
        size, cases = len(self.unknowns), list(cases)
        for i in range(len(self.matrix), size) if unit_states else ():
            sides.append([float(k == i) for k in range(size)])
            cases.append(())
            loadings.append({})
        solutions = linear.solve(self.matrix + [self.row(force) for force in redundants], sides)
        return [self._state(*parts) for parts in zip(cases, loadings, solutions, strict=True)]

    def _state(self, loads: Loads, loadings: dict[str, MemberLoading], found: list[float]) -> State:
        scales = self._column_scale.tolist()
        size = max(abs(float(value)) / scale for value, scale in zip(found, scales, strict=True))
        v = [snap(value, size * scale) for value, scale in zip(found, scales, strict=True)]
        names = self.structure.members
        starts = {name: (v[3 * i], v[3 * i + 1], v[3 * i + 2]) for i, name in enumerate(names)}
        supports = dict(zip(self.unknowns[3 * len(names) :], v[3 * len(names) :], strict=True))
        return State(self.structure, loads, loadings, starts, supports)

    def _force_at(self, release: Release) -> SectionForce:
        return self.structure.members[release.member].outer(release.kind, release.x)

    def _node_rows(self) -> list[list[float]]:
        rows = [[0.0] * len(self.unknowns) for _ in self.node_equations]

        def add(node: str, column: int, action: tuple[float, float, float]) -> None:
            for freedom, value in zip(FREEDOMS, action, strict=True):
                if value and (node, freedom) in self.equation:
                    rows[self.equation[node, freedom]][column] += value

        for i, member in enumerate(self.structure.members.values()):
            for k, unit in enumerate(((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))):
                normal, shear, moment = unit
                add(member.start.name, 3 * i + k, _to_global(member, *unit))
                beyond = (-normal, -shear, -moment - shear * member.length)
                add(member.end.name, 3 * i + k, _to_global(member, *beyond))
        for support in self.structure.supports.values():
            for freedom in support.held:
                add(support.node, self.column[support.node, freedom], support.axis(freedom))
        return rows

    def _right_side(
        self, loads: Loads, loadings: Mapping[str, MemberLoading], redundants: Sequence[Force]
    ) -> list[float]:
        side = [0.0] * len(self.node_equations)
        actions = []
        require_no_moment_on_pins(self.structure, loads)
        for load in loads:
            if isinstance(load, PointLoad) and (node := load.point.node) is not None:
                actions.append((node, (-load.Fx, -load.Fz, -load.M)))
        for name, loading in loadings.items():
            member = self.structure.members[name]
            actions.append((member.end.name, _to_global(member, *loading.beyond_end.values())))
        for node, action in actions:
            for freedom, value in zip(FREEDOMS, action, strict=True):
                if (node, freedom) in self.equation:
                    side[self.equation[node, freedom]] += value
        for force in (*self.conditions, *redundants):
            if isinstance(force, SectionForce) and force.member in loadings:
                side.append(-loadings[force.member].value(force))
            else:
                side.append(0.0)
        return side


def _to_global(
    member: Member, normal: float, shear: float, moment: float
) -> tuple[float, float, float]:
    cos, sin = member.direction
    return normal * cos - shear * sin, normal * sin + shear * cos, moment
