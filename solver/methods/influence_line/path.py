"""The members along which a load travels."""

from collections.abc import Sequence
from dataclasses import dataclass

from ....errors import InputError
from ...model.structure import Member, Structure


@dataclass(frozen=True)
class Leg:
    """One member of a connected path. It begins `offset` metres along the path."""

    member: Member
    offset: float
    forwards: bool

    @property
    def first_node(self) -> str:
        return (self.member.start if self.forwards else self.member.end).name

    def x(self, distance: float) -> float:
        along = distance - self.offset
        return along if self.forwards else self.member.length - along


def default_path(structure: Structure) -> list[Member]:
    """From left to right: the beams that are not upright, or a truss's longest level chord."""
    members = [m for m in structure.members.values() if m.direction[0]]
    beams = [member for member in members if not member.bar]
    if not beams:
        chords: dict[float, list[Member]] = {}
        for bar in (member for member in members if not member.direction[1]):
            chords.setdefault(float(bar.start.z), []).append(bar)
        ranked = sorted(
            chords.items(), key=lambda c: (round(sum(float(m.length) for m in c[1]), 6), c[0])
        )
        beams = ranked[-1][1] if ranked else members
    return sorted(beams, key=lambda m: float(m.start.x + m.end.x))


def legs(path: Sequence[Member]) -> list[Leg]:
    found, offset = [], 0.0
    ends = {path[0].start, path[0].end}
    if len(path) > 1:
        ends = ends - {path[1].start, path[1].end} or ends
    node = min(ends, key=lambda end: (float(end.x), float(end.z)))
    for member in path:
        if node not in (member.start, member.end):
            raise InputError(
                f"a train needs a connected `path`, but {member.name} does not go on from node "
                f"{node.name}. List the path's members in order."
            )
        found.append(Leg(member, offset, node == member.start))
        node, offset = member.end if node == member.start else member.start, offset + member.length
    return found
