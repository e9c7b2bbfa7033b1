"""Each force and movement of the whole structure, in terms of those of the half system."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from ...algebra.polynomial import Side
from ...algebra.scalars import close, snap
from ...model.loads import Loads, PointLoad, unit_loads
from ...model.quantities import (
    Displacement,
    EndMoment,
    Force,
    Movement,
    Point,
    Quantity,
    Reaction,
    Relative,
    SectionForce,
)
from ...model.structure import TURNED_REACTIONS, Member, Release, at_node
from .folding import FoldedStretch, mirror_sign
from .half_system import AxisColumn, HalfSystem
from .mirror import RELEASED_FREEDOM, mirrored_freedom

# The factor of each quantity of the half. Without any, the value is zero.
Factors = dict[Quantity, float]
OTHER_SIDE: dict[Side | None, Side | None] = {"before": "after", "after": "before", None: None}


class HalfValues:
    """`loads` are the half's own. They decide where a diagram jumps."""

    def __init__(self, half: HalfSystem, loads: Loads) -> None:
        self.half = half
        self.folding = half.folding
        self.mirror = half.mirror
        self.whole = half.whole
        self.parity = half.parity
        self._point_loads = [load for load in loads if isinstance(load, PointLoad)]

    def factors(self, quantity: Force | EndMoment | Movement) -> Factors:
        if isinstance(quantity, SectionForce):
            return self._section_force(quantity)
        if isinstance(quantity, Reaction):
            return self._reaction(quantity)
        if isinstance(quantity, EndMoment):
            return self._end_moment(quantity)
        if isinstance(quantity, Relative):
            return self._relative(quantity)
        return self._from_the_hold(quantity)

    def factor_on(self, stretch: FoldedStretch, kind: str) -> int:
        """From N, Q or M of the half's member to that of the stretch which falls on it."""
        if stretch.onto.name not in self.half.structure.members:
            return 0
        if self.folding.runs_along_axis(stretch.onto):
            return 2 if mirror_sign(kind) == self.parity else 0
        return self._sign(stretch, kind)

    def _sign(self, stretch: FoldedStretch, kind: str) -> int:
        if stretch.mirrored:
            return self.parity * stretch.sign(kind)
        return 1

    def _section_force(self, force: SectionForce) -> Factors:
        member = self.whole.members[force.member]
        if column := self.half.column_of(member.name):
            return self._in_column(column, member) if force.kind == "N" else {}
        side = force.side
        if side is None and self._is_loaded_at(member, force):
            side = "after"
        stretch = self.folding.stretch_at(member.name, force.x, side)
        factor = self.factor_on(stretch, force.kind)
        if not factor:
            return {}
        x = stretch.place(force.x)
        if member.bar and member.name in self.folding.cuts:
            x, side = 0.0, None
        elif stretch.onto.node_at(x) and not member.node_at(force.x):
            side = None
        elif not stretch.mirrored:
            side = force.side
        elif stretch.backwards:
            side = OTHER_SIDE[side]
        return {SectionForce(force.kind, stretch.onto.name, x, side): factor}

    def _is_loaded_at(self, member: Member, force: SectionForce) -> bool:
        """Whether a point load inside the member may make this force jump."""
        if member.node_at(force.x):
            return False
        stretch = self.folding.stretch_at(member.name, force.x)
        x = stretch.place(force.x)
        node = stretch.onto.node_at(x)
        for load in self._point_loads:
            if node:
                is_there = load.point.node == node.name
            else:
                is_there = load.point.member == stretch.onto.name and close(load.point.x, x)
            if is_there and (force.kind == "M") == bool(load.M):
                return True
        return False

    def _in_column(self, column: AxisColumn, member: Member) -> Factors:
        """It takes both halves' forces from the nodes on the side away from its foot."""
        nodes = self.whole.nodes
        middle = (member.start.z + member.end.z) / 2
        stands = nodes[column.foot].z > middle
        beyond = [node for node in column.carried if (nodes[node].z < middle) == stands]
        return {Reaction("Rv", node): -2 if stands else 2 for node in beyond}

    def _reaction(self, reaction: Reaction) -> Factors:
        node, kind = reaction.node, reaction.kind
        support = self.whole.supports[node]
        if not support.shares(kind) or (kind == "Rh" and self.mirror.lone_hold):
            return {}
        if self.mirror.is_left(node):
            return self._if_given(reaction, 1)
        if self.mirror.is_on_axis(node):
            if mirror_sign(kind) != self.parity:
                return {}
            if column := self.half.column_of(node):
                return {Reaction("Rv", carried): 2 for carried in column.carried}
            return self._if_given(reaction, 2)
        image = self.whole.supports[self.mirror.nodes[node]]
        if kind not in TURNED_REACTIONS:
            return self._if_given(Reaction(kind, image.node), self.parity * mirror_sign(kind))
        freedom, sense = TURNED_REACTIONS[kind]
        found = mirrored_freedom(support, freedom, image)
        assert found is not None
        other, sign = found
        mirrored = image.reaction(other)
        other_sense = image.shares(mirrored.kind)[other]
        return self._if_given(mirrored, self.parity * sign * sense * other_sense)

    def _if_given(self, reaction: Reaction, factor: float) -> Factors:
        if reaction.node in self.half.structure.supports:
            return {reaction: factor}
        return {}

    def _end_moment(self, moment: EndMoment) -> Factors:
        member = self.whole.members[moment.member]
        x = 0.0 if moment.at_start else member.length
        stretch = self.folding.stretch_at(member.name, x)
        factor = self.factor_on(stretch, "M")
        if not factor:
            return {}
        end = EndMoment(stretch.onto.name, stretch.place(x) == 0, moment.clockwise)
        return {end: factor * moment.sign * end.sign}

    def _from_the_hold(self, movement: Displacement) -> Factors:
        """The half stands still on the axis, but the whole structure at its lone hold."""
        factors = self._displacement(movement)
        hold = self.mirror.lone_hold
        if movement.kind != "u" or hold is None or not self.half.is_symmetric:
            return factors
        shift = self._displacement(Displacement("u", Point(hold)))
        return _added([(1, factors), (-1, shift)])

    def _relative(self, movement: Relative) -> Factors:
        """Within one half it stays one movement. Across the axis it is made up of each point's."""
        first = self._located(movement.first)
        second = self._located(movement.second)
        if first and second and first[1] == second[1]:
            sign = self.parity * mirror_sign(movement.kind) if first[1] else 1
            return {Relative(movement.kind, first[0], second[0]): sign}
        parts = []
        for load in unit_loads(self.whole, movement):
            for kind, size in (("u", load.Fx), ("w", load.Fz), ("phi", load.M)):
                if size:
                    parts.append((size, self._displacement(Displacement(kind, load.point))))
        return _added(parts)

    def _located(self, point: Point) -> tuple[Point, bool] | None:
        """Its place in the half, and whether that is an image. None where that takes more."""
        if point.member is None:
            node = str(point.node)
            is_image = self.mirror.is_right(node)
            there = self.mirror.nodes[node] if is_image else node
            is_uneven = any(name == node for name, _ in self.mirror.uneven)
            if is_uneven or self.mirror.is_on_axis(node) or there not in self.half.structure.nodes:
                return None
            return Point(there), is_image
        member = self.whole.members[point.member]
        if self._follows_its_ends(member) or self.mirror.runs_along_axis(member):
            return None
        stretch = self.folding.stretch_at(member.name, point.x)
        return Point(member=stretch.onto.name, x=stretch.place(point.x)), stretch.mirrored

    def _displacement(self, movement: Displacement) -> Factors:
        kind = movement.kind
        point = at_node(self.whole, movement).point
        if point.member is None:
            node = str(point.node)
            if (node, kind) not in self.mirror.uneven:
                return self._of_node(kind, node)
            point = self._unreleased_end(node, kind)
        member = self.whole.members[str(point.member)]
        is_on_axis = self.mirror.runs_along_axis(member) or self.folding.is_middle(member, point.x)
        if is_on_axis and mirror_sign(kind) != self.parity:
            return {}
        if self._follows_its_ends(member):
            return self._on_straight_line(kind, member, point.x)
        stretch = self.folding.stretch_at(member.name, point.x)
        there = Displacement(kind, Point(member=stretch.onto.name, x=stretch.place(point.x)))
        return {at_node(self.half.structure, there): self._sign(stretch, kind)}

    def _of_node(self, kind: str, node: str) -> Factors:
        sign = self.parity * mirror_sign(kind)
        if self.mirror.is_on_axis(node) and sign < 0:
            return {}
        factor = 1
        if self.mirror.is_right(node):
            node, factor = self.mirror.nodes[node], sign
        if node in self.half.structure.nodes:
            return {Displacement(kind, Point(node)): factor}
        if column := self.half.column_of(node):
            return {Displacement(kind, Point(column.carried[0])): 1}
        return {}  # Only bars without a force end there, so its support keeps it in place.

    def _unreleased_end(self, node: str, freedom: str) -> Point:
        (kind,) = (kind for kind, released in RELEASED_FREEDOM.items() if released == freedom)
        ends = [
            Release(kind, member.name, member.x_of(node)) for member in self.whole.attached[node]
        ]
        end = next((end for end in ends if end not in self.whole.releases), ends[0])
        return Point(member=end.member, x=end.x)

    def _follows_its_ends(self, member: Member) -> bool:
        """Whether the member stays straight, and the half does not show how it moves."""
        if member.bar and member.name in self.folding.cuts:
            return True
        stretch, *_ = self.folding.stretches[member.name]
        return stretch.onto.name not in self.half.structure.members

    def _on_straight_line(self, kind: str, member: Member, x: float) -> Factors:
        def at(node: str, kind: str) -> Factors:
            return self._displacement(Displacement(kind, Point(node)))

        start, end = member.start.name, member.end.name
        if kind != "phi":
            share = x / member.length
            return _added([(1 - share, at(start, kind)), (share, at(end, kind))])
        parts = []
        for along, across in zip("uw", member.normal, strict=True):
            turn = across / member.length
            parts += [(turn, at(start, along)), (-turn, at(end, along))]
        return _added(parts)


def own_name(half: HalfSystem, quantity: Force | Displacement) -> Force | Displacement | None:
    """A redundant or an unknown as the half names it. None if it is no part of the half."""
    if isinstance(quantity, Reaction):
        support = half.structure.supports.get(quantity.node)
        return quantity if support and support.shares(quantity.kind) else None
    if isinstance(quantity, SectionForce):
        point = _own_point(half, Point(member=quantity.member, x=quantity.x))
        if point is None:
            return None
        return replace(quantity, member=str(point.member), x=point.x)
    point = _own_point(half, quantity.point)
    return None if point is None else Displacement(quantity.kind, point)


def _own_point(half: HalfSystem, point: Point) -> Point | None:
    if point.member is None:
        return point if point.node in half.structure.nodes else None
    if point.member not in half.whole.members:
        return point  # A student has chosen it on the half.
    member = half.whole.members[point.member]
    part = half.folding.left_parts.get(member.name)
    if part is None or part.name not in half.structure.members:
        return None
    if member.bar and member.name in half.folding.cuts:
        return Point(member=part.name)
    stretch = half.folding.stretch_at(member.name, point.x)
    if stretch.mirrored:
        return None
    return Point(member=part.name, x=stretch.place(point.x))


def _added(parts: Iterable[tuple[float, Factors]]) -> Factors:
    total: Factors = defaultdict(float)
    for weight, factors in parts:
        for quantity, factor in factors.items():
            total[quantity] += weight * factor
    return {quantity: factor for quantity, factor in total.items() if snap(factor, 1)}
