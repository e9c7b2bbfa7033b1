"""A straight structure laid out from left to right, with its stretching, twisting or bending alone."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ....errors import NotApplicableError
from ...algebra.polynomial import OTHER_SIDE
from ...algebra.scalars import snap
from ...hand.resultants import Place
from ...model.loads import LineLoad, Load, Loads, PointLoad, Settlement, Temperature
from ...model.quantities import Point, SectionForce
from ...model.structure import RIGID, Member, Node, Release, Structure, Support

NOT_ONE_ROW = "the analogies need one straight row of members"

# The releases that interrupt a system. None interrupts twisting.
RELEASES = {"EA": ("N",), "GIt": (), "EI": ("Q", "M")}


def refusal(reason: str, method: str = "force") -> NotApplicableError:
    return NotApplicableError(f'{reason}. Change the structure, or use method = "{method}".')


class StraightStructure:
    """`way` is the direction that becomes "right", and `normal` the one that becomes "down".

    `laid` gives each real member's name that member as it lies from left to right. A `kind` names
    one of the three systems by its stiffness: "EA", "GIt" or "EI".
    """

    def __init__(self, structure: Structure) -> None:
        self.real = structure
        first = next(iter(structure.members.values()))
        self.first_sense = 1 if _runs_right_or_down(first) else -1
        cos, sin = (part * self.first_sense for part in first.direction)
        self.way = cos, sin
        self.normal = -sin, cos
        self.nodes = self._lay_nodes(first.start)
        self.laid = self._lay_members()

    @property
    def lies_as_given(self) -> bool:
        """Whether it is level, with every member running right and no support turned."""
        runs_right = all(self.sense(name) > 0 for name in self.real.members)
        is_turned = any(support.angle for support in self.real.supports.values())
        return not self.way[1] and runs_right and not is_turned

    def sense(self, member: str) -> int:
        """1 for a real member that runs from left to right, and −1 for one that runs back."""
        return 1 if self.laid[member].name == member else -1

    def point(self, point: Point) -> Point:
        if point.member is None:
            return point
        member = self.laid[point.member]
        share = point.x / self.real.members[point.member].length
        if self.sense(point.member) < 0:
            share = 1 - share
        return Point(member=member.name, x=share * member.length)

    def section(self, force: SectionForce) -> SectionForce:
        point = self.point(Point(member=force.member, x=force.x))
        side = force.side
        if self.sense(force.member) < 0:
            side = OTHER_SIDE[side]
        return SectionForce(force.kind, str(point.member), point.x, side)

    def system(self, kind: str) -> Structure:
        """For "EA" and "GIt" a bar whose supports hold u, and for "EI" a beam that nothing stretches."""
        supports = {}
        for node, real in self.real.supports.items():
            support = self._support(kind, real)
            if support.held:
                supports[node] = support
        hinges = []
        for release in self.real.hinges:
            if release.kind in RELEASES[kind]:
                point = self.point(Point(member=release.member, x=release.x))
                hinges.append(Release(release.kind, str(point.member), point.x))
        members = {member.name: member for member in self.laid.values()}
        if kind == "EI":
            members = {name: replace(member, EA=None) for name, member in members.items()}
            supports = with_one_anchor(supports)
        return Structure(self.nodes, members, supports, tuple(hinges))

    def loads(self, kind: str, loads: Loads) -> Loads:
        """The loads of `system(kind)`. A twisting moment becomes a force along the bar."""
        laid: list[Load] = []
        for load in loads:
            match load:
                case PointLoad():
                    laid += self._point_load(kind, load)
                case LineLoad():
                    laid += self._line_load(kind, load)
                case Temperature():
                    laid += self._temperature(kind, load)
                case Settlement():
                    laid += self._settlement(kind, load)
        return tuple(laid)

    def _lay_nodes(self, origin: Node) -> dict[str, Node]:
        """From left to right, with the first at x = 0."""
        cos, sin = self.way
        size = 100 * self.real.typical_length
        along = {}
        for name, node in self.real.nodes.items():
            dx, dz = node.x - origin.x, node.z - origin.z
            if snap(dz * cos - dx * sin, size):
                raise refusal(NOT_ONE_ROW)
            along[name] = dx * cos + dz * sin
        order = sorted(along, key=lambda name: float(along[name]))
        left_end = along[order[0]]
        return {name: Node(name, snap(along[name] - left_end, size), 0.0) for name in order}

    def _lay_members(self) -> dict[str, Member]:
        """One member must join each two neighbours, and there may be no other."""
        members = self.real.members
        if len(members) != len(self.nodes) - 1:
            raise refusal(NOT_ONE_ROW)
        laid = {}
        for left, right in pairwise(self.nodes):
            real = members.get(f"{left}-{right}", members.get(f"{right}-{left}"))
            if real is None:
                raise refusal(NOT_ONE_ROW)
            laid[real.name] = replace(real, start=self.nodes[left], end=self.nodes[right])
        return laid

    def _support(self, kind: str, real: Support) -> Support:
        if kind == "EI":
            return Support(real.node, w=self._stiffness(real, self.normal), phi=real.phi)
        if kind == "EA":
            return Support(real.node, u=self._stiffness(real, self.way))
        return Support(real.node, u=real.twist)

    def _stiffness(self, support: Support, way: Place) -> float:
        if support.u == support.w:
            return support.u
        along_u = _part(_axis(support, "u"), way)
        along_w = _part(_axis(support, "w"), way)
        if along_u and along_w:
            raise refusal(
                f"support {support.node} is inclined to the bar, so it ties stretching to bending"
            )
        return support.u if along_u else support.w

    def _point_load(self, kind: str, load: PointLoad) -> Iterator[PointLoad]:
        point = self.point(load.point)
        force = load.Fx, load.Fz
        if kind == "EI":
            across = _part(force, self.normal)
            if across or load.M:
                yield PointLoad(point, Fz=across, M=load.M)
        elif kind == "EA":
            if along := _part(force, self.way):
                yield PointLoad(point, Fx=along)
        elif load.Mt:
            # At a node, a twisting moment turns about the first member's axis.
            sense = self.sense(load.point.member) if load.point.member else self.first_sense
            yield PointLoad(point, Fx=load.Mt * sense)

    def _line_load(self, kind: str, load: LineLoad) -> Iterator[LineLoad]:
        start = self.point(Point(member=load.member, x=load.start)).x
        end = self.point(Point(member=load.member, x=load.end)).x
        values = load.values
        if self.sense(load.member) < 0:
            start, end = end, start
            values = values[::-1]
        member = self.laid[load.member]
        for name, share in self._line_shares(kind, load).items():
            if share:
                shared = tuple(value * share for value in values)
                yield LineLoad(member.name, name, shared, start, end)

    def _line_shares(self, kind: str, load: LineLoad) -> dict[str, float]:
        """The n, q or m on the laid member that a value of one stands for."""
        sense = self.sense(load.member)
        n, q, m = load.local_parts(self.real.members[load.member])
        if kind == "EA":
            return {"n": n * sense}
        if kind == "EI":
            return {"q": q * sense, "m": m}
        if load.kind == "mt":
            return {"n": sense}
        return {}

    def _temperature(self, kind: str, load: Temperature) -> Iterator[Temperature]:
        name = self.laid[load.member].name
        if kind == "EA" and load.T:
            yield Temperature(name, T=load.T)
        elif kind == "EI" and load.dT:
            yield Temperature(name, dT=load.dT * self.sense(load.member))

    def _settlement(self, kind: str, load: Settlement) -> Iterator[Settlement]:
        match kind, load.freedom:
            case "GIt", "twist":
                yield Settlement(load.node, "u", load.value * self.first_sense)
            case "EA", "u" | "w":
                yield from self._shift(load, "u", self.way)
            case "EI", "u" | "w":
                yield from self._shift(load, "w", self.normal)
            case "EI", "phi":
                yield load

    def _shift(self, load: Settlement, freedom: str, way: Place) -> Iterator[Settlement]:
        """The part of a support's movement that goes this way, as the laid support's `freedom`."""
        axis = _axis(self.real.supports[load.node], load.freedom)
        if share := _part(axis, way):
            yield Settlement(load.node, freedom, load.value * share)


def with_one_anchor(supports: dict[str, Support]) -> dict[str, Support]:
    """A beam with loads across it still needs one support along it: a clamp, if it has one."""
    anchor = max(supports.values(), key=lambda support: (support.phi == RIGID, support.w == RIGID))
    return supports | {anchor.node: replace(anchor, u=RIGID)}


def _runs_right_or_down(member: Member) -> bool:
    cos, sin = member.direction
    return cos > 0 or (cos == 0 and sin > 0)


def _axis(support: Support, freedom: str) -> Place:
    x, z, _ = support.axis(freedom)
    return x, z


def _part(vector: Place, way: Place) -> float:
    size = 100 * (abs(float(vector[0])) + abs(float(vector[1])))
    return snap(vector[0] * way[0] + vector[1] * way[1], size)
