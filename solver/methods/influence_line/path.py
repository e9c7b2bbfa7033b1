"""The members along which a load travels."""

from collections.abc import Sequence
from dataclasses import dataclass

from ....errors import InputError
from ...algebra.scalars import close, snap
from ...calculation.tree import Expr, Number
from ...hand.measures import span
from ...model.structure import Member, Node, Structure


@dataclass(frozen=True)
class Leg:
    """One member of a connected path. It begins `offset` metres along the path."""

    member: Member
    offset: float
    forwards: bool

    @property
    def first_node(self) -> str:
        if self.forwards:
            return self.member.start.name
        return self.member.end.name

    def x(self, distance: float) -> float:
        """The place on the member that lies at this distance along the path."""
        along = distance - self.offset
        if self.forwards:
            return along
        return self.member.length - along

    def distance(self, x: float) -> float:
        """How far along the path this place on the member lies."""
        if self.forwards:
            return self.offset + x
        return self.offset + (self.member.length - x)


def default_path(structure: Structure) -> list[Member]:
    """From left to right: the beams that are not upright, or a truss's longest level chord."""
    members = [member for member in structure.members.values() if not is_upright(member)]
    path = [member for member in members if not member.bar]
    if not path:
        path = _longest_chord(members)
    return sorted(path, key=lambda member: float(member.start.x + member.end.x))


def is_upright(member: Member) -> bool:
    cos, _ = member.direction
    return cos == 0


def is_level(member: Member) -> bool:
    _, sin = member.direction
    return sin == 0


def _longest_chord(bars: list[Member]) -> list[Member]:
    """Of two that are equally long, the lower. Where no bar is level, all of them."""
    chords: dict[float, list[Member]] = {}
    for bar in filter(is_level, bars):
        chords.setdefault(float(bar.start.z), []).append(bar)
    if not chords:
        return bars

    def rank(z: float) -> tuple[float, float]:
        total = sum(float(bar.length) for bar in chords[z])
        return round(total, 6), z

    return chords[max(chords, key=rank)]


def legs(path: Sequence[Member]) -> list[Leg]:
    found = []
    offset = 0.0
    node = _first_node(path)
    for member in path:
        if node not in (member.start, member.end):
            raise InputError(
                f"a train needs a connected `path`, but {member.name} does not go on from node "
                f"{node.name}. List the path's members in order."
            )
        forwards = node == member.start
        found.append(Leg(member, offset, forwards))
        node = member.end if forwards else member.start
        offset += member.length
    return found


def way_between(route: Sequence[Leg], first: float, second: float) -> list[Expr]:
    """The lengths that add up to the way between two dimensioned places on the path."""
    start, end = sorted((first, second))
    lengths = []
    is_straight = True
    for leg in route:
        near, far = max(start, leg.offset), min(end, leg.offset + leg.member.length)
        if near < far and not close(near, far, end):
            lengths.append(span(leg.member, *_on_member(leg, near, far)))
            is_straight = is_straight and is_level(leg.member)
    if lengths and is_straight:
        return [Number(end - start)]
    return lengths


def _on_member(leg: Leg, near: float, far: float) -> tuple[float, float]:
    first, second = sorted(snap(leg.x(place), 100 * far) for place in (near, far))
    return first, second


def _first_node(path: Sequence[Member]) -> Node:
    """The first member's end away from the second member. If that leaves a choice, the left one."""
    ends = sorted((path[0].start, path[0].end), key=lambda end: (float(end.x), float(end.z)))
    if len(path) > 1:
        for end in ends:
            if end not in (path[1].start, path[1].end):
                return end
    return ends[0]
