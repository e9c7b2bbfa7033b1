"""The pole plan of a kinematic chain: its rigid parts, and the points about which they turn."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from .calculation import Expr, Number, Step
from .kinematics import Motion
from .model import Member
from .scalars import close, snap, sqrt

Place = tuple[float, float]


@dataclass(frozen=True)
class Pole:
    """A pole at infinity has no `place`; its `direction` is that of the rays towards it."""

    place: Place | None
    direction: Place = (0.0, 0.0)


@dataclass(frozen=True)
class Piece:
    member: Member
    start: float
    end: float

    @property
    def ends(self) -> tuple[Place, Place]:
        return self.member.position(self.start), self.member.position(self.end)


@dataclass(frozen=True)
class RigidPart:
    """It turns by `rotation`, and `shift` is how it would move the origin."""

    pieces: tuple[Piece, ...]
    rotation: float
    shift: Place
    pole: Pole


@dataclass(frozen=True)
class Link:
    """Two parts, by their positions in the plan, that meet at `joint`."""

    first: int
    second: int
    joint: Place
    pole: Pole


@dataclass(frozen=True)
class PolePlan:
    """Parts that stay at rest are left out."""

    motion: Motion
    parts: tuple[RigidPart, ...]
    links: tuple[Link, ...]

    def part_at(self, member: str, x: float, after: bool) -> int | None:
        for i, part in enumerate(self.parts):
            for piece in part.pieces:
                edge = piece.end if after else piece.start
                ends_here = close(x, edge, piece.end) and not piece.member.node_at(edge)
                within = piece.start - 1e-9 * piece.end <= x <= piece.end * (1 + 1e-9)
                if piece.member.name == member and within and not ends_here:
                    return i
        return None

    def rotations(self) -> list[Step]:
        """Each part's rotation; from a neighbour's where both turn about a common joint."""
        steps: dict[int, Step] = {}
        for seed, part in enumerate(self.parts):
            if seed not in steps:
                steps[seed], reached = (
                    Step(Number(part.rotation, "fraction"), style="fraction"),
                    [seed],
                )
                for known in reached:
                    for link in self.links:
                        other = {link.first: link.second, link.second: link.first}.get(known)
                        if (
                            other is not None
                            and other not in steps
                            and (ratio := self._ratio(link, known, other))
                        ):
                            steps[other] = Step(steps[known] * ratio, style="fraction")
                            reached.append(other)
        return [steps[i] for i in range(len(self.parts))]

    def _ratio(self, link: Link, known: int, other: int) -> Expr | None:
        joint, first, second = (
            link.pole.place,
            self.parts[known].pole.place,
            self.parts[other].pole.place,
        )
        if joint and first and second:
            for axis in (0, 1):
                near, far = joint[axis] - first[axis], joint[axis] - second[axis]
                if snap(far, 1e3 * self.motion.structure.typical_length):
                    quotient = Number(abs(near), "fraction") / Number(abs(far), "fraction")
                    return quotient if near * far > 0 else -quotient
        return None


def pole_plan(motion: Motion) -> PolePlan:
    length = motion.structure.typical_length
    groups: list[tuple[list[Piece], float, Place]] = []
    for name, line in motion.lines.items():
        for start, end, _ in line.across.pieces():
            piece = Piece(motion.structure.members[name], start, end)
            (u, w, turn), (x, z) = line.at(start, "after"), piece.ends[0]
            turn = snap(turn, motion.size / length)
            shift = snap(u - turn * z, motion.size), snap(w + turn * x, motion.size)
            if turn or any(shift):
                same = [
                    group
                    for group in groups
                    if close(group[1], turn, motion.size / length)
                    and all(close(a, b, motion.size) for a, b in zip(group[2], shift, strict=True))
                    and _joint(group[0], [piece], length)
                ]
                groups = [group for group in groups if group not in same]
                groups.append(([*(p for group in same for p in group[0]), piece], turn, shift))
    groups.sort(
        key=lambda group: min(tuple(map(float, end)) for piece in group[0] for end in piece.ends)
    )
    parts = [
        RigidPart(tuple(pieces), turn, shift, _pole(turn, shift, length))
        for pieces, turn, shift in groups
    ]
    links = []
    for (i, first), (k, second) in combinations(enumerate(parts), 2):
        if joint := _joint(first.pieces, second.pieces, length):
            turn = snap(first.rotation - second.rotation, motion.size / length)
            shift = first.shift[0] - second.shift[0], first.shift[1] - second.shift[1]
            links.append(Link(i, k, joint, _pole(turn, shift, length)))
    return PolePlan(motion, tuple(parts), tuple(links))


def _pole(turn: float, shift: Place, length: float) -> Pole:
    u, w = shift
    if turn:
        return Pole((snap(w / turn, 1e3 * length), snap(-u / turn, 1e3 * length)))
    size = sqrt(float(u) ** 2 + float(w) ** 2)
    return Pole(None, (float(w) / size, -float(u) / size))


def _joint(first: Sequence[Piece], second: Sequence[Piece], length: float) -> Place | None:
    ends = [end for piece in second for end in piece.ends]
    for place in (end for piece in first for end in piece.ends):
        if any(close(place[0], x, length) and close(place[1], z, length) for x, z in ends):
            return place
    return None
