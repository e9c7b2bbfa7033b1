"""The pole plan of a kinematic chain: its rigid parts, and the points about which they turn.

The motion is known beforehand, from `Kinematics`, so the plan is read off it. Straight pieces that
touch and move alike form a rigid part, and its pole is the point that this movement leaves at rest.
The rotations are then worked out again from the poles, as a person would, so that they can be
printed.

A beam rests on a pin at x = 0 and on rollers at 4 and 9, and has a hinge at 6. Release its moment
at x = 1, and it falls into three parts:

    I     0 to 1    pole at 0
    II    1 to 6    pole at 4    φ_II = φ_I · (1 − 0) / (1 − 4) = −1/3 φ_I
    III   6 to 9    pole at 9    φ_III = φ_II · (6 − 4) / (6 − 9) = 2/9 φ_I

Each ratio says that two parts move their joint alike. The released pair of moments sets the size.
For its influence line it does the work φ_I − φ_II = −1, so φ_I = −3/4, φ_II = 1/4 and φ_III = −1/6.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from ..algebra.polynomial import Side
from ..algebra.scalars import close, snap, sqrt
from ..calculation.solve_in_order import scaled
from ..calculation.tree import Expr, Number, Step, Sum
from ..mechanics.kinematics import Motion
from ..model.quantities import Point
from ..model.structure import Member
from .resultants import Action, Place

# Poles can lie far away, so their round-off is judged against this many typical lengths.
POLE_REACH = 1e3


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
        x, z = place
        u, w = self.shift
        return u + self.rotation * z, w - self.rotation * x


@dataclass(frozen=True)
class Link:
    """Two parts, by their positions in the plan, that meet at `joint`."""

    first: int
    second: int
    joint: Place
    pole: Pole

    def other(self, part: int) -> int | None:
        """The part that it joins to this one, if any."""
        if part == self.first:
            return self.second
        if part == self.second:
            return self.first
        return None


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
        size = self.motion.size
        place = self.motion.structure.position(point)
        u, w, phi = self.motion.at(point, side)
        must_turn = turning or point.member is not None
        for i, part in enumerate(self.parts):
            if must_turn and not close(part.rotation, phi, size):
                continue
            moves_alike = _coincide(part.movement(place), (u, w), size)
            if moves_alike and any(piece.holds(place) for piece in part.pieces):
                return i
        return None

    def rotations(
        self, drivers: Sequence[tuple[int | None, Action]], work: float, letter: str
    ) -> Rotations:
        """Each part's rotation, from a neighbour's where both turn about a common joint.

        The `drivers` are unit forces on parts, whose `work` sets the size of the motion. A part
        that cannot be reached in this way takes its rotation from the motion.
        """
        moving = [(part, action) for part, action in drivers if part is not None]
        driven = [part for part, _ in moving]
        steps: dict[int, Step] = {}
        levers: list[tuple[int, float]] = []
        for seed in [*driven, *range(len(self.parts))]:
            if seed in steps:
                continue
            relative = self._spread(seed, Step(Number(1.0, "factor"), style="factor"), "")
            size: Expr = Number(self.parts[seed].rotation, "fraction")
            if found := self._levers(moving, relative):
                levers = found
                unit_work = Sum(scaled(relative[i], Number(lever, "factor")) for i, lever in levers)
                size = Number(work) / unit_work
            steps |= self._spread(seed, _rotation_step(size, letter, seed), letter)
        return Rotations(steps, levers, work)

    def _levers(
        self, drivers: list[tuple[int, Action]], reached: Collection[int]
    ) -> list[tuple[int, float]]:
        """Each driver's moment about its part's pole, if all are on reached parts that have one."""
        levers = []
        for part, action in drivers:
            pole = self.parts[part].pole.place
            if part not in reached or pole is None:
                return []
            levers.append((part, action.about(pole)))
        return levers

    def _spread(self, seed: int, rotation: Step, letter: str) -> dict[int, Step]:
        """The seed's rotation, and all that follow from it, the nearest parts first."""
        steps = {seed: rotation}
        waiting = [seed]
        while waiting:
            known = waiting.pop(0)
            for link in self.links:
                other = link.other(known)
                if other is None or other in steps:
                    continue
                if ratio := self._ratio(link, known, other):
                    steps[other] = _rotation_step(scaled(steps[known], ratio), letter, other)
                    waiting.append(other)
        return steps

    def _ratio(self, link: Link, known: int, other: int) -> Expr | None:
        """The other part's rotation per the known one's, if both have a pole to turn about."""
        known_pole = self.parts[known].pole.place
        other_pole = self.parts[other].pole.place
        common_pole = link.pole.place
        if known_pole is None or other_pole is None:
            return None
        if common_pole is None:
            return Number(1.0, "factor")
        # The three poles lie on one line, so their distances may be taken along x or along z.
        for axis in (0, 1):
            near = common_pole[axis] - known_pole[axis]
            far = common_pole[axis] - other_pole[axis]
            if snap(far, POLE_REACH * self.motion.structure.typical_length):
                quotient = Number(abs(near)) / Number(abs(far))
                return quotient if near * far > 0 else -quotient
        return None


def _rotation_step(rotation: Expr, letter: str, part: int) -> Step:
    """It is named by the letter and the part's numeral, or not at all."""
    name = ""
    if letter:
        name = rf"{letter}_{{\text{{{numeral(part + 1)}}}}}"
    return Step(rotation, style="fraction", name=name)


def numeral(count: int) -> str:
    """Parts are numbered I, II, III, …"""
    if count >= 40:
        return str(count)
    tens, ones = divmod(count, 10)
    return "X" * tens + ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")[ones]


class _MovingPieces(NamedTuple):
    """A rigid part while it is being put together."""

    pieces: list[MemberPiece]
    rotation: float
    shift: Place

    def leftmost(self) -> Place:
        return min((float(x), float(z)) for x, z in _ends(self.pieces))


def pole_plan(motion: Motion, cut_bars: Collection[str] = ()) -> PolePlan:
    """A bar that has been cut is no part of the chain."""
    length = motion.structure.typical_length
    groups: list[_MovingPieces] = []
    for piece in _moving_pieces(motion, cut_bars):
        groups = _merged(groups, piece, motion)
    parts = [
        RigidPart(tuple(pieces), rotation, shift, _pole(rotation, shift, length))
        for pieces, rotation, shift in sorted(groups, key=_MovingPieces.leftmost)
    ]
    return PolePlan(motion, tuple(parts), tuple(_links(parts, motion)))


def _moving_pieces(motion: Motion, cut_bars: Collection[str]) -> Iterator[_MovingPieces]:
    """Each straight piece that moves, by itself."""
    length = motion.structure.typical_length
    for name, line in motion.lines.items():
        if name in cut_bars:
            continue
        member = motion.structure.members[name]
        for start, end, _ in line.across.pieces():
            x, z = member.position(start)
            u, w, phi = line.at(start, "after")
            rotation = snap(phi, motion.size / length)
            shift = snap(u - rotation * z, motion.size), snap(w + rotation * x, motion.size)
            if rotation or any(shift):
                yield _MovingPieces([MemberPiece(member, start, end)], rotation, shift)


def _merged(groups: list[_MovingPieces], new: _MovingPieces, motion: Motion) -> list[_MovingPieces]:
    """The groups, with all that touch the new one and move like it joined to it."""
    length = motion.structure.typical_length
    apart = []
    joined: list[MemberPiece] = []
    for group in groups:
        turns_alike = close(group.rotation, new.rotation, motion.size / length)
        moves_alike = turns_alike and _coincide(group.shift, new.shift, motion.size)
        if moves_alike and _joint(group.pieces, new.pieces, length):
            joined += group.pieces
        else:
            apart.append(group)
    return [*apart, _MovingPieces(joined + new.pieces, new.rotation, new.shift)]


def _links(parts: list[RigidPart], motion: Motion) -> Iterator[Link]:
    """The pole of two parts that meet is that of the difference of their movements."""
    length = motion.structure.typical_length
    for (i, first), (k, second) in combinations(enumerate(parts), 2):
        if joint := _joint(first.pieces, second.pieces, length):
            rotation = snap(first.rotation - second.rotation, motion.size / length)
            shift = first.shift[0] - second.shift[0], first.shift[1] - second.shift[1]
            yield Link(i, k, joint, _pole(rotation, shift, length))


def _pole(rotation: float, shift: Place, length: float) -> Pole:
    """The point that stays at rest. Without a rotation it lies at infinity, across the shift."""
    u, w = shift
    if rotation:
        reach = POLE_REACH * length
        return Pole((snap(w / rotation, reach), snap(-u / rotation, reach)))
    size = sqrt(float(u) ** 2 + float(w) ** 2)
    return Pole(None, (float(w) / size, -float(u) / size))


def _joint(
    first: Sequence[MemberPiece], second: Sequence[MemberPiece], length: float
) -> Place | None:
    """An end that both have."""
    other_ends = list(_ends(second))
    for place in _ends(first):
        if any(_coincide(place, other, length) for other in other_ends):
            return place
    return None


def _ends(pieces: Sequence[MemberPiece]) -> Iterator[Place]:
    for piece in pieces:
        yield from piece.ends


def _coincide(first: Place, second: Place, scale: float) -> bool:
    return close(first[0], second[0], scale) and close(first[1], second[1], scale)
