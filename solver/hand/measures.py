"""Lengths and lever arms, written in the dimensions of the drawing."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..algebra.scalars import close, is_exact, snap
from ..calculation.solve_in_order import opposite
from ..calculation.tree import Expr, Negative, Number, Sum, fraction
from ..model.structure import Member

Place = tuple[float, float]
# The positions of the two coordinates in a place.
X, Z = 0, 1


def is_inclined(member: Member) -> bool:
    cos, sin = member.direction
    return bool(cos and sin)


def is_dimensioned(member: Member, x: float, axis: int) -> bool:
    """Inside an inclined member, the drawing gives no heights, and only round horizontal distances."""
    if member.node_at(x) or not is_inclined(member):
        return True
    level = member.position(x)[X]
    return axis == X and (is_exact(level) or close(level, round(level, 3)))


def span(member: Member, start: float, end: float) -> Expr:
    """The length of a stretch. On an inclined member, its limits are measured from the start."""
    if start and is_inclined(member):
        return Number(end) - Number(start)
    return Number(end - start)


def projection(member: Member, start: float, end: float, axis: int) -> Expr:
    """The width or the height of a stretch."""
    if is_dimensioned(member, start, axis) and is_dimensioned(member, end, axis):
        return Number(abs(member.position(end)[axis] - member.position(start)[axis]))
    return span(member, start, end) * Number(abs(member.direction[axis]))


def signed_sum(terms: Iterable[Expr]) -> Expr:
    """With its sign in front and its positive terms first: −(5 − 2) for 2 − 5."""
    kept = [term for term in terms if term.value]
    if len(kept) == 1:
        return kept[0]
    total = Sum(kept)
    if not total.value:
        return Number(0.0)
    if total.value < 0:
        return Negative(signed_sum(map(opposite, kept)))
    return Sum(sorted(kept, key=lambda term: term.value < 0))


def with_sign(size: Expr, sign: float) -> Expr:
    return opposite(size) if sign < 0 else size


@dataclass(frozen=True)
class Spot:
    """A place on a member, `share` of the way from `start` to `end`, such as a load's centroid."""

    member: Member
    start: float
    end: float
    share: tuple[int, int] = (1, 2)

    @property
    def x(self) -> float:
        if self.start == self.end:
            return self.start
        parts, whole = self.share
        return self.start + (self.end - self.start) * parts / whole

    @property
    def place(self) -> Place:
        return self.member.position(self.x)

    def coordinate(self, axis: int, near: float) -> tuple[float, list[Expr]]:
        """A dimensioned coordinate close to `near`, and the terms that lead on from there.

        A triangle that rises from x = 2 to x = 8 has its centroid at 2 + ⅔ · 6 as seen from the
        left, and at 8 − ⅓ · 6 as seen from the right.
        """
        member = self.member
        cosine = member.direction[axis]
        if not all(is_dimensioned(member, x, axis) for x in (self.start, self.end)):
            from_start = signed_sum(self.beyond(0.0)) * Number(abs(cosine))
            return member.position(0.0)[axis], [with_sign(from_start, cosine)]
        first = member.position(self.start)[axis]
        if self.start == self.end or not cosine:
            return first, []
        last = member.position(self.end)[axis]
        size = Number(abs(last - first))
        if abs(float(first) - float(near)) <= abs(float(last) - float(near)):
            return first, [with_sign(self._part(size, from_end=False), cosine)]
        return last, [with_sign(self._part(size, from_end=True), -cosine)]

    def beyond(self, x: float) -> list[Expr]:
        """The terms of the distance along the member, from x to this spot."""
        member = self.member
        from_end = float(x) > float(self.start + self.end) / 2
        limit = self.end if from_end else self.start
        terms = []
        if not close(limit, x, member.length):
            terms.append(with_sign(span(member, min(x, limit), max(x, limit)), limit - x))
        if self.start != self.end:
            part = self._part(span(member, self.start, self.end), from_end)
            terms.append(opposite(part) if from_end else part)
        return terms

    def _part(self, size: Expr, from_end: bool) -> Expr:
        parts, whole = self.share
        if from_end:
            parts = whole - parts
        # A length in symbols may be a fraction itself.
        if (parts, whole) == (1, 2) and not is_exact(size.value):
            return size / whole
        return fraction(parts, whole) * size


@dataclass(frozen=True)
class Beyond:
    """A point that no dimension gives. It lies `shift` along an axis from a dimensioned one."""

    anchor: Place
    axis: int
    shift: float

    @property
    def place(self) -> Place:
        x, z = self.anchor
        return (x + self.shift, z) if self.axis == X else (x, z + self.shift)


Pole = Place | Spot | Beyond


def offset(place: Place | Spot, pole: Pole, axis: int) -> Expr:
    """How far the place lies to the right of the pole, or below it."""
    if isinstance(place, Spot) and isinstance(pole, Spot):
        member = pole.member
        if place.member.name == member.name and not is_dimensioned(member, pole.x, axis):
            along = signed_sum(place.beyond(pole.x))
            cosine = member.direction[axis]
            size = with_sign(along, along.value) * Number(abs(cosine))
            return with_sign(size, along.value * cosine)
    origin, to_pole = _coordinate(pole, axis, 0.0)
    target, to_place = _coordinate(place, axis, origin)
    gap = snap(target - origin, 100 * (abs(float(target)) + abs(float(origin))))
    if not to_place and not to_pole:
        return Number(gap)
    return signed_sum([*to_place, Number(gap), *map(opposite, to_pole)])


def _coordinate(place: Pole, axis: int, near: float) -> tuple[float, list[Expr]]:
    if isinstance(place, Beyond):
        shifts: list[Expr] = [Number(place.shift)] if axis == place.axis else []
        return place.anchor[axis], shifts
    if isinstance(place, Spot):
        return place.coordinate(axis, near)
    return place[axis], []
