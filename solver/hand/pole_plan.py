"""The pole plan of a kinematic chain: its rigid parts, and the points about which they turn."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations

from ..algebra.polynomial import Side
from ..algebra.scalars import close, snap, sqrt
from ..calculation.solve_in_order import scaled
from ..calculation.tree import Expr, Number, Step, Sum
from ..mechanics.kinematics import Motion
from ..model.quantities import Point
from ..model.structure import Member
from .resultants import Action, Place


@dataclass(frozen=True)
class Pole:
    """A pole at infinity has no `place`; its `direction` is that of the rays towards it."""

    place: Place | None
    direction: Place = (0.0, 0.0)


@dataclass(frozen=True)
class MemberPiece:
    member: Member
    start: float
    end: float

    @property
    def ends(self) -> tuple[Place, Place]:
        return self.member.position(self.start), self.member.position(self.end)

    def holds(self, place: Place) -> bool:
        first, last = (math.dist(end, place) for end in self.ends)
        return close(first + last, self.end - self.start)


@dataclass(frozen=True)
class RigidPart:
    """It turns by `rotation`, and `shift` is how it would move the origin."""

    pieces: tuple[MemberPiece, ...]
    rotation: float
    shift: Place
    pole: Pole

    def movement(self, place: Place) -> Place:
        return self.shift[0] + self.rotation * place[1], self.shift[1] - self.rotation * place[0]


@dataclass(frozen=True)
class Link:
    """Two parts, by their positions in the plan, that meet at `joint`."""

    first: int
    second: int
    joint: Place
    pole: Pole


@dataclass(frozen=True)
class Rotations:
    """By part, in the order of finding them. Their size follows from Σ lever · rotation = `work`."""

    steps: dict[int, Step]
    levers: list[tuple[int, float]]
    work: float


@dataclass(frozen=True)
class PolePlan:
    """Parts that stay at rest are left out."""

    motion: Motion
    parts: tuple[RigidPart, ...]
    links: tuple[Link, ...]

    def part_of(self, point: Point, side: Side | None = None, turning: bool = False) -> int | None:
        """The part that carries the point; with `turning`, one that also turns with it."""
        motion, place = self.motion, self.motion.structure.position(point)
        u, w, phi = motion.at(point, side)
        for i, part in enumerate(self.parts):
            moved = (*part.movement(place), part.rotation if turning or point.member else phi)
            same = all(close(a, b, motion.size) for a, b in zip(moved, (u, w, phi), strict=True))
            if same and any(piece.holds(place) for piece in part.pieces):
                return i
        return None

    def rotations(
        self, drivers: Sequence[tuple[int | None, Action]], work: float, letter: str
    ) -> Rotations:
        """Each part's rotation, from a neighbour's where both turn about a common joint.

        The `drivers` are unit forces on parts, whose `work` sets the size of the motion.
        """
        steps: dict[int, Step] = {}
        levers: list[tuple[int, float]] = []
        moving = [(i, action) for i, action in drivers if i is not None]
        for seed in (*(i for i, _ in moving), *range(len(self.parts))):
            if seed in steps:
                continue
            relative = self._spread(seed, Number(1.0, "factor"), "")
            size: Expr = Number(self.parts[seed].rotation, "fraction")
            poles = [self.parts[i].pole.place if i in relative else None for i, _ in moving]
            if poles and all(poles):
                levers = [
                    (i, a.about(pole))
                    for (i, a), pole in zip(moving, filter(None, poles), strict=True)
                ]
                size = Number(work) / Sum(
                    scaled(relative[i], Number(lever, "factor")) for i, lever in levers
                )
            steps |= self._spread(seed, size, letter)
        return Rotations(steps, levers, work)

    def _spread(self, seed: int, size: Expr, letter: str) -> dict[int, Step]:
        def step(part: int, expr: Expr) -> Step:
            name = letter and rf"{letter}_{{\text{{{numeral(part + 1)}}}}}"
            return Step(
                expr, style="factor" if part == seed and not letter else "fraction", name=name
            )

        steps, reached = {seed: step(seed, size)}, [seed]
        for known in reached:
            for link in self.links:
                other = {link.first: link.second, link.second: link.first}.get(known)
                if (
                    other is not None
                    and other not in steps
                    and (ratio := self._ratio(link, known, other))
                ):
                    steps[other] = step(other, scaled(steps[known], ratio))
                    reached.append(other)
        return steps

    def _ratio(self, link: Link, known: int, other: int) -> Expr | None:
        joint, first, second = (
            link.pole.place,
            self.parts[known].pole.place,
            self.parts[other].pole.place,
        )
        if first and second and not joint:
            return Number(1.0, "factor")
        if joint and first and second:
            for axis in (0, 1):
                near, far = joint[axis] - first[axis], joint[axis] - second[axis]
                if snap(far, 1e3 * self.motion.structure.typical_length):
                    quotient = Number(abs(near)) / Number(abs(far))
                    return quotient if near * far > 0 else -quotient
        return None


def numeral(count: int) -> str:
    """Parts are numbered I, II, III, …"""
    ones = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
    return "X" * (count // 10) + ones[count % 10] if count < 40 else str(count)


def pole_plan(motion: Motion, cut_bars: Collection[str] = ()) -> PolePlan:
    """A bar that has been cut is no part of the chain."""
    length = motion.structure.typical_length
    groups: list[tuple[list[MemberPiece], float, Place]] = []
    for name, line in motion.lines.items():
        for start, end, _ in line.across.pieces() if name not in cut_bars else ():
            piece = MemberPiece(motion.structure.members[name], start, end)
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


def _joint(
    first: Sequence[MemberPiece], second: Sequence[MemberPiece], length: float
) -> Place | None:
    ends = [end for piece in second for end in piece.ends]
    for place in (end for piece in first for end in piece.ends):
        if any(close(place[0], x, length) and close(place[1], z, length) for x, z in ends):
            return place
    return None
