"""The rigid parts of a kinematic chain, read off its motion.

Straight pieces that touch and move alike form a rigid part, and its pole is the point that this
movement leaves at rest.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from ..algebra.polynomial import Side
from ..algebra.scalars import close, snap, sqrt
from ..mechanics.kinematics import Motion
from ..model.quantities import Point
from ..model.structure import Member
from .measures import Place

# Poles can lie far away, so their round-off is judged against this many typical lengths.
POLE_REACH = 1e3


@dataclass(frozen=True)
class Pole:
    """A pole at infinity has no `place`; its `direction` is that of the rays towards it."""

    place: Place | None
    direction: Place = (0.0, 0.0)


@dataclass(frozen=True)
class StraightPiece:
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

    pieces: tuple[StraightPiece, ...]
    rotation: float
    shift: Place
    pole: Pole

    @property
    def is_bar(self) -> bool:
        """A bar by itself only passes a movement on from one part to another."""
        return len(self.pieces) == 1 and self.pieces[0].member.bar

    def holds(self, place: Place) -> bool:
        return any(piece.holds(place) for piece in self.pieces)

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


@dataclass(frozen=True)
class Chain:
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
            if coincide(part.movement(place), (u, w), size) and part.holds(place):
                return i
        return None

    def relative_pole(self, first: int, second: int) -> Pole | None:
        """Two parts that move alike have none."""
        return _relative_pole(self.parts[first], self.parts[second], self.motion)


class _MovingPieces(NamedTuple):
    """A rigid part while it is being put together."""

    pieces: list[StraightPiece]
    rotation: float
    shift: Place

    def leftmost(self) -> Place:
        return min((float(x), float(z)) for x, z in _ends(self.pieces))


def rigid_parts(motion: Motion, cut_bars: Collection[str]) -> tuple[RigidPart, ...]:
    """From left to right, and single bars last. A bar that has been cut is no part of the chain."""
    length = motion.structure.typical_length
    groups: list[_MovingPieces] = []
    for piece in _moving_pieces(motion, cut_bars):
        groups = _merged(groups, piece, motion)
    parts = [
        RigidPart(tuple(pieces), rotation, shift, _pole(rotation, shift, length))
        for pieces, rotation, shift in sorted(groups, key=_MovingPieces.leftmost)
    ]
    return tuple(sorted(parts, key=lambda part: part.is_bar))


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
                yield _MovingPieces([StraightPiece(member, start, end)], rotation, shift)


def _merged(groups: list[_MovingPieces], new: _MovingPieces, motion: Motion) -> list[_MovingPieces]:
    """The groups, with all that touch the new one and move like it joined to it."""
    length = motion.structure.typical_length
    apart = []
    joined: list[StraightPiece] = []
    for group in groups:
        turns_alike = close(group.rotation, new.rotation, motion.size / length)
        moves_alike = turns_alike and coincide(group.shift, new.shift, motion.size)
        if moves_alike and _joint(group.pieces, new.pieces, length):
            joined += group.pieces
        else:
            apart.append(group)
    return [*apart, _MovingPieces(joined + new.pieces, new.rotation, new.shift)]


def links_of(parts: Sequence[RigidPart], motion: Motion) -> Iterator[Link]:
    length = motion.structure.typical_length
    for (i, first), (k, second) in combinations(enumerate(parts), 2):
        joint = _joint(first.pieces, second.pieces, length)
        if joint and (pole := _relative_pole(first, second, motion)):
            yield Link(i, k, joint, pole)


def _relative_pole(first: RigidPart, second: RigidPart, motion: Motion) -> Pole | None:
    """The pole of the difference of their movements."""
    length = motion.structure.typical_length
    rotation = snap(first.rotation - second.rotation, motion.size / length)
    if not rotation and coincide(first.shift, second.shift, motion.size):
        return None
    shift = first.shift[0] - second.shift[0], first.shift[1] - second.shift[1]
    return _pole(rotation, shift, length)


def _pole(rotation: float, shift: Place, length: float) -> Pole:
    """The point that stays at rest. Without a rotation it lies at infinity, across the shift."""
    u, w = shift
    if rotation:
        reach = POLE_REACH * length
        return Pole((snap(w / rotation, reach), snap(-u / rotation, reach)))
    size = sqrt(float(u) ** 2 + float(w) ** 2)
    return Pole(None, (float(w) / size, -float(u) / size))


def _joint(
    first: Sequence[StraightPiece], second: Sequence[StraightPiece], length: float
) -> Place | None:
    """An end that both have."""
    other_ends = list(_ends(second))
    for place in _ends(first):
        if any(coincide(place, other, length) for other in other_ends):
            return place
    return None


def _ends(pieces: Sequence[StraightPiece]) -> Iterator[Place]:
    for piece in pieces:
        yield from piece.ends


def coincide(first: Place, second: Place, scale: float) -> bool:
    return close(first[0], second[0], scale) and close(first[1], second[1], scale)
