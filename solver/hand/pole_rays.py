"""The points and rays of a pole plan, and where two rays cross, written in the dimensions."""

from dataclasses import dataclass

from ..algebra.scalars import close, snap
from ..calculation.solve_in_order import opposite
from ..calculation.tree import Expr, Number, Step
from ..model.quantities import LENGTH
from ..model.structure import Structure
from .chain_parts import coincide
from .measures import Place, Spot, X, Z, signed_sum, with_sign

GROUND = -1
Pair = tuple[int, int]
# A direction, as a width and a height in any common scale.
Way = tuple[Expr, Expr]
ONE, ZERO = Number(1, "factor"), Number(0.0)


@dataclass(frozen=True)
class Coordinate:
    """One that the drawing dimensions, and the `terms` that lead on from there."""

    base: float
    terms: tuple[Expr, ...] = ()

    def beyond(self, other: "Coordinate") -> Expr:
        own = [term for term in self.terms if term not in other.terms]
        others = [opposite(term) for term in other.terms if term not in self.terms]
        size = abs(float(self.base)) + abs(float(other.base))
        return signed_sum([Number(snap(self.base - other.base, 100 * size)), *own, *others])


@dataclass(frozen=True)
class Site:
    """A point of the plan. It goes by the name of its `node`, or else of the `pole` that it is."""

    coordinates: tuple[Coordinate, Coordinate]
    place: Place
    node: str | None = None
    pole: Pair | None = None

    @property
    def effort(self) -> int:
        return sum(len(coordinate.terms) for coordinate in self.coordinates)

    def beyond(self, other: "Site", axis: int) -> Expr:
        return self.coordinates[axis].beyond(other.coordinates[axis])


@dataclass(frozen=True)
class Ray:
    """Through one or two `sites`. It follows from the poles in `sources`, or from a support."""

    sites: tuple[Site, ...]
    way: Way
    sources: tuple[Pair, ...] = ()

    @property
    def is_inclined(self) -> bool:
        return all(side.value for side in self.way)


@dataclass(frozen=True)
class PoleOffset:
    """How far a pole lies from the `origin` along an axis: `size`, forwards or backwards."""

    axis: int
    origin: Site
    size: Step
    is_forwards: bool


@dataclass(frozen=True)
class PlacedPole:
    """One at infinity has no `site`, but a `way` towards it. One at a support or joint has no rays."""

    site: Site | None
    way: Way = (ZERO, ZERO)
    rays: tuple[Ray, ...] = ()
    offsets: tuple[PoleOffset, ...] = ()


def pair_of(first: int, second: int) -> Pair:
    return min(first, second), max(first, second)


def site_at(structure: Structure, place: Place) -> Site | None:
    """Of a node, or of a place on a member."""
    scale = structure.typical_length
    for name, node in structure.nodes.items():
        if coincide(place, (node.x, node.z), scale):
            return Site((Coordinate(node.x), Coordinate(node.z)), (node.x, node.z), name)
    for member in structure.members.values():
        x, aside = member.local(place[X] - member.start.x, place[Z] - member.start.z)
        if close(aside, 0, scale) and 0 < x < member.length:
            spot = Spot(member, x, x)
            return Site((_coordinate(spot, X), _coordinate(spot, Z)), place)
    return None


def _coordinate(spot: Spot, axis: int) -> Coordinate:
    base, terms = spot.coordinate(axis, 0.0)
    return Coordinate(base, tuple(terms))


def quotient(top: Expr, bottom: Expr) -> Expr:
    """With its sign in front, and without a divisor of one that is no length."""
    size = with_sign(top, top.value)
    divisor = with_sign(bottom, bottom.value)
    if divisor is not ONE:
        size = size / divisor
    return with_sign(size, top.value * bottom.value)


def intersection(
    first: Ray, second: Ray, near: Place
) -> tuple[tuple[Coordinate, Coordinate], tuple[PoleOffset, ...]]:
    """An upright or a level ray gives one coordinate outright, and an inclined one the other."""
    found: dict[int, Coordinate] = {}
    offsets = []

    def go(origin: Site, axis: int, distance: Expr) -> None:
        found[axis] = origin.coordinates[axis]
        if distance.value:
            size = Step(with_sign(distance, distance.value), LENGTH)
            offsets.append(PoleOffset(axis, origin, size, distance.value > 0))
            terms = (*found[axis].terms, with_sign(size, distance.value))
            found[axis] = Coordinate(found[axis].base, terms)

    for ray in (first, second):
        for axis in (X, Z):
            if not ray.way[axis].value:
                found[axis] = _nearest_site(ray, near).coordinates[axis]
    inclined = first if first.is_inclined else second
    origin = _nearest_site(inclined, near)
    if not found:
        go(
            origin,
            X,
            _width_to_crossing(origin, first.way, _nearest_site(second, near), second.way),
        )
    for axis, other in ((X, Z), (Z, X)):
        if axis not in found:
            run = found[other].beyond(origin.coordinates[other])
            go(origin, axis, product(run, quotient(inclined.way[axis], inclined.way[other])))
    return (found[X], found[Z]), tuple(offsets)


def _width_to_crossing(start: Site, way: Way, other: Site, other_way: Way) -> Expr:
    """From `start`, where two inclined rays meet: Δx = dx · (g × e) / (d × e)."""

    def cross(one: Way) -> Expr:
        return signed_sum([product(one[X], other_way[Z]), opposite(product(one[Z], other_way[X]))])

    gap = other.beyond(start, X), other.beyond(start, Z)
    return product(way[X], quotient(cross(gap), cross(way)))


def product(first: Expr, second: Expr) -> Expr:
    """With its sign in front, and without a factor of one that is no length."""
    one, other = with_sign(first, first.value), with_sign(second, second.value)
    if one is ONE:
        size = other
    elif other is ONE:
        size = one
    else:
        size = one * other
    return with_sign(size, first.value * second.value)


def _nearest_site(ray: Ray, place: Place) -> Site:
    """Of those that are simplest to measure from."""

    def effort(site: Site) -> tuple[int, float]:
        return site.effort, abs(complex(*site.place) - complex(*place))

    return min(ray.sites, key=effort)


def along_axis(way: Way) -> Way:
    return (ONE, ZERO) if way[X].value else (ZERO, ONE)


def sides_of(way: Way) -> Place:
    return way[X].value, way[Z].value


def are_parallel(first: Place, second: Place) -> bool:
    one, other = complex(*first), complex(*second)
    return abs((one / other).imag) <= 1e-7 * abs(one / other)
