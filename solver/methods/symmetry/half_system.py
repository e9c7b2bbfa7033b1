"""The left half of a symmetric structure, with supports on the axis in place of the right half.

Under a symmetric load a point on the axis neither moves sideways nor turns. Under an antisymmetric
load it does not move up or down. Whatever lies on the axis belongs half to each side.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ...model.loads import LineLoad, Load, PointLoad, Temperature
from ...model.structure import RIGID, Member, Release, Structure, Support
from .folding import Folding
from .mirror import RELEASED_FREEDOM, SYMMETRIC


@dataclass(frozen=True)
class AxisColumn:
    """Inextensible members on the axis that only hand the forces of the `carried` nodes to a `foot`."""

    members: tuple[Member, ...]
    foot: str
    carried: tuple[str, ...]


class HalfSystem:
    """`parity` is SYMMETRIC or ANTISYMMETRIC. `loads` are those of all cases, which share the half.

    Two bays a-b-c-e-f on a middle column d-c give, under a symmetric load, the frame a-b-c clamped
    at c. The column is one of the `columns`: the clamp stands in for it. Under an antisymmetric
    load they give the portal frame a-b-c-d, whose column d-c has half its stiffness.
    """

    def __init__(self, folding: Folding, parity: int, loads: Iterable[Load]) -> None:
        self.folding = folding
        self.mirror = folding.mirror
        self.whole = folding.whole
        self.parity = parity
        self.is_symmetric = parity == SYMMETRIC
        self.columns: list[AxisColumn] = []
        if self.is_symmetric:
            self.columns = list(self._columns(_loaded_vertically(loads)))
        members = {m.name: m for m in map(self._halved, folding.members.values()) if m}
        ends = {node.name for member in members.values() for node in (member.start, member.end)}
        nodes = {name: node for name, node in folding.nodes.items() if name in ends}
        bare = Structure(nodes, members, {}, tuple(self._hinges(members)))
        self.structure = replace(bare, supports=self._supports(bare))

    @property
    def on_axis(self) -> list[Member]:
        """The members that are halved."""
        return list(filter(self.folding.runs_along_axis, self.structure.members.values()))

    @property
    def left_out(self) -> list[Member]:
        """The whole structure's members that have no part in the half."""
        origins = self.folding.origins
        return [origins[name] for name in origins if name not in self.structure.members]

    def column_of(self, name: str) -> AxisColumn | None:
        """The column that has this member or node."""
        for column in self.columns:
            if any(name in (m.name, m.start.name, m.end.name) for m in column.members):
                return column
        return None

    def _columns(self, loaded: set[str]) -> Iterator[AxisColumn]:
        sliding = {hinge.member for hinge in self.whole.hinges if hinge.kind == "N"}
        for chain in _chains(filter(self.mirror.runs_along_axis, self.whole.members.values())):
            nodes = _nodes_of(chain)
            carried = [node for node in nodes if self._has_side_members(node)]
            feet = [s for s in self.whole.supports.values() if s.node in nodes and s.w]
            inside = {member.name for member in chain} | set(nodes).difference(carried)
            is_rigid = not any(member.EA for member in chain) and inside.isdisjoint(sliding)
            has_one_foot = len(feet) == 1 and feet[0].w == RIGID
            if carried and is_rigid and has_one_foot and inside.isdisjoint(loaded):
                yield AxisColumn(tuple(chain), feet[0].node, tuple(carried))

    def _has_side_members(self, node: str) -> bool:
        return not all(map(self.mirror.runs_along_axis, self.whole.attached[node]))

    def _halved(self, member: Member) -> Member | None:
        """None for a member that the half does without."""
        is_on_axis = self.folding.runs_along_axis(member)
        if self.is_symmetric:
            if not is_on_axis:
                return member
            if self.column_of(member.name):
                return None
            return replace(member, bar=True, EI=None, EA=_half_of(member.EA))
        origin = self.folding.origins[member.name]
        if member.bar and self.mirror.partner(origin) is origin:
            return None  # Its normal force would have to be its own opposite.
        if is_on_axis:
            return replace(member, EI=_half_of(member.EI), EA=None)
        return member

    def _hinges(self, members: dict[str, Member]) -> Iterator[Release]:
        for hinge in self.whole.hinges:
            origin = self.whole.members[hinge.member]
            node = origin.start.name if hinge.x == 0 else origin.end.name
            part = self.folding.left_parts.get(origin.name)
            if part and part.name in members and self._keeps(hinge.kind, origin, node):
                yield Release(hinge.kind, part.name, part.x_of(node))

    def _keeps(self, kind: str, member: Member, node: str) -> bool:
        """Whether the half has this release of the whole structure."""
        if self.mirror.is_right(node):
            return False
        if self.mirror.runs_along_axis(member):
            return (kind == "N") == self.is_symmetric
        # In its place, the support on the axis leaves that freedom open.
        return kind == "M" or (node, RELEASED_FREEDOM[kind]) not in self.mirror.uneven

    def _supports(self, bare: Structure) -> dict[str, Support]:
        supports = {}
        for node in dict.fromkeys([*self.whole.supports, *bare.nodes]):
            if node not in bare.nodes:
                continue
            own = self.whole.supports.get(node, Support(node))
            if not self.folding.is_on_axis(node):
                supports[node] = self._beside_axis(own)
            elif self.is_symmetric:
                supports[node] = self._held_symmetrically(own, bare)
            else:
                supports[node] = self._held_antisymmetrically(own, bare)
        return {node: support for node, support in supports.items() if support.held}

    def _beside_axis(self, own: Support) -> Support:
        """A lone horizontal hold takes no force. It stays only where the axis gives none."""
        if self.mirror.lone_hold not in (own.node, self.mirror.nodes[own.node]):
            return own
        return replace(own, u=0.0 if self.is_symmetric else RIGID)

    def _held_symmetrically(self, own: Support, bare: Structure) -> Support:
        node = own.node
        support = Support(node, w=_half_of(own.w) or 0.0)
        if (node, "u") not in self.mirror.uneven:
            support = replace(support, u=RIGID)
        if bare.rigidly_joined[node] and (node, "phi") not in self.mirror.uneven:
            support = replace(support, phi=RIGID)
        meeting = bare.attached[node]
        # Half of a level bar would swing about its hinge, so its end is held without a force.
        is_cut_bar = node not in self.whole.nodes and len(meeting) == 1 and meeting[0].bar
        if is_cut_bar or self.column_of(node):
            support = replace(support, w=RIGID)
        return support

    def _held_antisymmetrically(self, own: Support, bare: Structure) -> Support:
        node = own.node
        support = Support(node, u=_half_of(own.u) or 0.0, phi=_half_of(own.phi) or 0.0)
        if (node, "w") not in self.mirror.uneven and node == self._holder_of(node, bare):
            return replace(support, w=RIGID)
        return support

    def _holder_of(self, node: str, bare: Structure) -> str:
        """Members on the axis keep their length, so one support holds all their nodes up."""
        for chain in _chains(filter(self.folding.runs_along_axis, bare.members.values())):
            nodes = _nodes_of(chain)
            if node in nodes:
                supported = [name for name in nodes if name in self.whole.supports]
                return (supported or nodes)[-1]
        return node


def _half_of(stiffness: float | None) -> float | None:
    if stiffness is None or stiffness == RIGID:
        return stiffness
    return stiffness / 2


def _chains(on_axis: Iterable[Member]) -> list[list[Member]]:
    """The runs of members that are joined end to end, each from the top down."""
    chains: list[list[Member]] = []
    for member in sorted(on_axis, key=lambda member: min(member.start.z, member.end.z)):
        if chains and not set(_nodes_of([member])).isdisjoint(_nodes_of(chains[-1])):
            chains[-1].append(member)
        else:
            chains.append([member])
    return chains


def _nodes_of(chain: Iterable[Member]) -> list[str]:
    """From the top down."""
    nodes = {node.name: node.z for member in chain for node in (member.start, member.end)}
    return sorted(nodes, key=lambda name: nodes[name])


def _loaded_vertically(loads: Iterable[Load]) -> set[str]:
    """The nodes and members whose loads would act along a column."""
    names = set()
    for load in loads:
        if isinstance(load, PointLoad) and load.Fz:
            names.add(str(load.point.node or load.point.member))
        if isinstance(load, LineLoad) and load.kind in ("qz", "n"):
            names.add(load.member)
        if isinstance(load, Temperature) and load.T:
            names.add(load.member)
    return names
