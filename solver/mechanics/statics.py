"""The equilibrium equations of a structure: its determinacy, its motions and its states.

The unknowns are N, Q and M at each member's start, then the support forces. There are three
equations for each node (two at a pin joint) and one for each release. Rank decisions use geometry
alone, with moments divided by a typical length, so neither stiffness nor units can sway them.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, product

import numpy as np

from ...errors import InputError, MovableError
from ..algebra import linear
from ..algebra.linear import Array, null_space
from ..algebra.scalars import snap
from ..model.loads import Loads, PointLoad
from ..model.quantities import Force, Reaction, SectionForce, place_of
from ..model.structure import FREEDOMS, RIGID, Member, Release, Structure
from .state import KINDS, MemberLoading, State, Triple, member_loadings

# N, Q and M at a member's start, where one of them is one.
UNIT_STARTS = {"N": (1.0, 0.0, 0.0), "Q": (0.0, 1.0, 0.0), "M": (0.0, 0.0, 1.0)}
# An entry of a normalised motion below this is round-off.
AT_REST = 1e-7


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
    """`matrix` · unknowns = right side. `scaled` is that matrix with entries of order one.

    `column` and `equation` give the positions of the `unknowns` and the `node_equations`. The rows
    after those say that the `conditions`, the forces at the releases, are zero.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.unknowns = _unknowns(structure)
        self.column = {key: i for i, key in enumerate(self.unknowns)}
        self.node_equations = _node_equations(structure)
        self.equation = {key: i for i, key in enumerate(self.node_equations)}
        self.conditions = [self._force_at(release) for release in structure.releases]
        self.matrix = self._node_rows() + [self.row(force) for force in self.conditions]

        row_kinds = [freedom for _, freedom in self.node_equations]
        row_kinds += [force.kind for force in self.conditions]
        self._row_scale = 1 / self._arms(row_kinds)
        self._column_scale = self._arms(kind for _, kind in self.unknowns)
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
        arms = self._arms(force.kind for force in forces)
        return np.asarray(rows * self._column_scale / arms[:, None], float)

    # Both bases are cached, since each costs a singular value decomposition.
    @cached_property
    def self_stresses(self) -> Array:
        """A basis, in scaled unknowns, of the states that are in equilibrium with no load."""
        return null_space(self.scaled)

    @cached_property
    def rigid_stresses(self) -> Array:
        """Those self-stresses that deform nothing: normal forces in inextensible members."""
        yielding = [i for i, (name, kind) in enumerate(self.unknowns) if self._yields(name, kind)]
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
        moves = np.abs(motions).max(axis=1, initial=0.0) > AT_REST
        moving = list(compress(self.node_equations, moves))
        shifted = [node for node, freedom in moving if freedom != "phi"]
        if shifted:
            return f"{_nodes_in_words(shifted)} can move"
        if moving:
            return f"{_nodes_in_words(node for node, _ in moving)} can turn"
        opened = compress([*self.conditions, *released], moves[len(self.node_equations) :])
        places = dict.fromkeys(place_of(force) for force in opened)
        return f"{', '.join(places)} can move"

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
        cases = list(cases)
        loadings = [member_loadings(self.structure, loads) for loads in cases]
        sides = [
            self._right_side(loads, loading, redundants)
            for loads, loading in zip(cases, loadings, strict=True)
        ]
        if unit_states:
            # The rows that follow the matrix give the redundants their values.
            for row in range(len(self.matrix), len(self.unknowns)):
                side = [0.0] * len(self.unknowns)
                side[row] = 1.0
                sides.append(side)
                cases.append(())
                loadings.append({})
        solutions = linear.solve(self.matrix + [self.row(force) for force in redundants], sides)
        return [self._state(*parts) for parts in zip(cases, loadings, solutions, strict=True)]

    def _state(self, loads: Loads, loadings: dict[str, MemberLoading], found: list[float]) -> State:
        with_arms = list(zip(found, self._column_scale.tolist(), strict=True))
        size = max([abs(float(value)) / arm for value, arm in with_arms])
        values = [snap(value, size * arm) for value, arm in with_arms]
        starts = {}
        for name in self.structure.members:
            first = self.column[name, "N"]
            normal, shear, moment = values[first : first + len(KINDS)]
            starts[name] = normal, shear, moment
        first_support = len(KINDS) * len(starts)
        supports = dict(zip(self.unknowns[first_support:], values[first_support:], strict=True))
        return State(self.structure, loads, loadings, starts, supports)

    def _arms(self, kinds: Iterable[str]) -> Array:
        return np.array([self.structure.arm(kind) for kind in kinds])

    def _yields(self, name: str, kind: str) -> bool:
        """Whether this unknown deforms its member or support."""
        if kind in FREEDOMS:
            return self.structure.supports[name].stiffness(kind) != RIGID
        if kind == "N":
            return self.structure.members[name].EA is not None
        return True

    def _force_at(self, release: Release) -> SectionForce:
        return self.structure.members[release.member].outer(release.kind, release.x)

    def _node_rows(self) -> list[list[float]]:
        """Each column holds what its unknown, at a size of one, does to the nodes."""
        rows = [[0.0] * len(self.unknowns) for _ in self.node_equations]

        def add(node: str, column: int, action: Triple) -> None:
            for freedom, value in zip(FREEDOMS, action, strict=True):
                if value and (node, freedom) in self.equation:
                    rows[self.equation[node, freedom]][column] += value

        for name, member in self.structure.members.items():
            for kind, (normal, shear, moment) in UNIT_STARTS.items():
                column = self.column[name, kind]
                add(member.start.name, column, _to_global(member, normal, shear, moment))
                end_moment = -moment - shear * member.length
                add(member.end.name, column, _to_global(member, -normal, -shear, end_moment))
        for support in self.structure.supports.values():
            for freedom in support.held:
                add(support.node, self.column[support.node, freedom], support.axis(freedom))
        return rows

    def _right_side(
        self, loads: Loads, loadings: Mapping[str, MemberLoading], redundants: Sequence[Force]
    ) -> list[float]:
        require_no_moment_on_pins(self.structure, loads)
        side = [0.0] * len(self.node_equations)
        for node, action in self._node_actions(loads, loadings):
            for freedom, value in zip(FREEDOMS, action, strict=True):
                if (node, freedom) in self.equation:
                    side[self.equation[node, freedom]] += value
        for force in (*self.conditions, *redundants):
            if isinstance(force, SectionForce) and force.member in loadings:
                side.append(-loadings[force.member].value(force))
            else:
                side.append(0.0)
        return side

    def _node_actions(
        self, loads: Loads, loadings: Mapping[str, MemberLoading]
    ) -> Iterator[tuple[str, Triple]]:
        """What the loads do to the nodes, reversed. A member's own loads arrive at its end."""
        for load in loads:
            if isinstance(load, PointLoad) and load.point.node is not None:
                yield load.point.node, (-load.Fx, -load.Fz, -load.M)
        for name, loading in loadings.items():
            member = self.structure.members[name]
            beyond = loading.beyond_end
            yield member.end.name, _to_global(member, beyond["N"], beyond["Q"], beyond["M"])


def _unknowns(structure: Structure) -> list[tuple[str, str]]:
    unknowns = list(product(structure.members, KINDS))
    for support in structure.supports.values():
        unknowns += [(support.node, freedom) for freedom in support.held]
    return unknowns


def _node_equations(structure: Structure) -> list[tuple[str, str]]:
    equations = []
    for node in structure.nodes:
        equations += [(node, "u"), (node, "w")]
        if node not in structure.pin_joints:
            equations.append((node, "phi"))
    return equations


def _nodes_in_words(nodes: Iterable[str]) -> str:
    names = list(dict.fromkeys(nodes))
    noun = "nodes" if len(names) > 1 else "node"
    return f"{noun} {', '.join(names)}"


def _to_global(member: Member, normal: float, shear: float, moment: float) -> Triple:
    cos, sin = member.direction
    return normal * cos - shear * sin, normal * sin + shear * cos, moment
