"""Where the poles of a chain lie, worked out from the dimensions.

Supports and joints give the first poles. Every other lies on two rays: a roller's ray stands at
right angles to its track, and the three poles of any three parts lie on one line. The ground counts
as a part, whose relative pole with another part is that part's own pole.

A frame has a leg from a (0, 4) to b (3, 0), a beam to c (8, 0), and a column down to d (8, 4), with
hinges at all four. The beam's pole lies on a–b and on d–c. The second ray is upright, so the pole is
5 m to the right of b. The first rises by 4 in 3, so it is 5 · 4/3 = 6.67 m above b.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from ..algebra.scalars import snap
from ..calculation.solve_in_order import opposite
from ..calculation.tree import Number
from ..model.quantities import Point
from ..model.structure import Support
from .chain_parts import POLE_REACH, Chain, Pole, RigidPart, coincide
from .measures import Place, X, Z
from .pole_rays import (
    GROUND,
    ONE,
    ZERO,
    Pair,
    PlacedPole,
    Ray,
    Site,
    Way,
    along_axis,
    are_parallel,
    intersection,
    pair_of,
    sides_of,
    site_at,
)


class PoleFinder:
    """`placed` holds the poles in the order of finding them, each under its pair of parts."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.structure = chain.motion.structure
        self.bodies = [GROUND, *range(len(chain.parts))]
        self.placed: dict[Pair, PlacedPole] = {}
        for i, part in enumerate(chain.parts):
            for place in self._held_places(i):
                self._place_at_bond((GROUND, i), part.pole, place)
        for link in chain.links:
            self._place_at_bond((link.first, link.second), link.pole, link.joint)

    def find(self, first: int, second: int) -> PlacedPole | None:
        """By way of other poles, if need be. None if no rays lead to it."""
        wanted = pair_of(first, second)
        while wanted not in self.placed:
            others = [pair for pair in combinations(self.bodies, 2) if pair not in self.placed]
            if not any(map(self._place_by_rays, [wanted, *others])):
                return None
        return self.placed[wanted]

    def needed_for(self, pairs: list[Pair]) -> dict[Pair, PlacedPole]:
        """These poles and all that lead to them, in the order of finding them."""
        needed = list(pairs)
        for pair in needed:
            for ray in self.placed[pair].rays:
                needed += [source for source in ray.sources if source not in needed]
        return {pair: pole for pair, pole in self.placed.items() if pair in needed}

    def _held_places(self, i: int) -> Iterator[Place]:
        """Where the part is pinned to the ground or slides on it, or on a piece at rest."""
        part = self.chain.parts[i]
        for piece in part.pieces:
            for x, place in zip((piece.start, piece.end), piece.ends, strict=True):
                node = piece.member.node_at(x)
                support = self.structure.supports.get(node.name) if node else None
                is_supported = support and self._shows_pole(support, part)
                if is_supported or self._meets_piece_at_rest(place):
                    yield place

    def _shows_pole(self, support: Support, part: RigidPart) -> bool:
        """A roller gives only a ray, unless it stands under a beam that lies level throughout."""
        if not part.rotation:
            return bool(support.phi)
        is_level = not any(member.direction[Z] for member in self.structure.members.values())
        return is_level or bool(support.u and support.w)

    def _meets_piece_at_rest(self, place: Place) -> bool:
        motion = self.chain.motion
        for line in motion.lines.values():
            for start, end, _ in line.across.pieces():
                ends = [line.member.position(x) for x in (start, end)]
                if any(coincide(place, other, self.structure.typical_length) for other in ends):
                    movement = line.at((start + end) / 2)
                    if not any(snap(value, motion.size) for value in movement):
                        return True
        return False

    def _place_at_bond(self, pair: Pair, pole: Pole, bond: Place) -> None:
        """A hinge is a pole itself, and a slide has its pole at infinity."""
        if pole.place is None:
            self.placed[pair] = PlacedPole(None, self._way_like(pole.direction))
        elif coincide(pole.place, bond, self.structure.typical_length):
            site = site_at(self.structure, bond)
            assert site
            self.placed[pair] = PlacedPole(replace(site, pole=pair))

    def _way_like(self, direction: Place) -> Way:
        """By the sides of a member that runs along or across it, or else by its cosine and sine."""
        across, down = (snap(side, 100) for side in direction)
        if not across:
            return ZERO, ONE
        if not down:
            return ONE, ZERO
        for member in self.structure.members.values():
            width = Number(member.end.x - member.start.x)
            height = Number(member.end.z - member.start.z)
            for way in ((width, height), (opposite(height), width)):
                if are_parallel(sides_of(way), direction):
                    return way
        return Number(across), Number(down)

    def _true_pole(self, pair: Pair) -> Pole | None:
        first, second = pair
        if first == GROUND:
            return self.chain.parts[second].pole
        return self.chain.relative_pole(first, second)

    def _place_by_rays(self, pair: Pair) -> bool:
        """The motion says which rays hold, since a slide may part a roller from its member."""
        pole = self._true_pole(pair)
        if pole is None:
            return False
        rays = [ray for ray in self._rays(pair) if self._leads_to(ray, pole)]
        rays.sort(key=lambda ray: (sum(site.effort for site in ray.sites), ray.is_inclined))
        for first, second in combinations(rays, 2):
            is_parallel = are_parallel(sides_of(first.way), sides_of(second.way))
            if not is_parallel or not self._leads_to(first, Pole(second.sites[0].place)):
                self.placed[pair] = self._crossing(pair, pole, first, second)
                return True
        return False

    def _rays(self, pair: Pair) -> Iterator[Ray]:
        first, second = pair
        if first == GROUND:
            for support in self.structure.supports.values():
                if self.chain.parts[second].holds(self.structure.position(Point(support.node))):
                    yield from self._support_rays(support)
        for third in self.bodies:
            sources = pair_of(first, third), pair_of(second, third)
            if all(source in self.placed for source in sources):
                yield from self._ray_through(sources)

    def _support_rays(self, support: Support) -> Iterator[Ray]:
        site = site_at(self.structure, self.structure.position(Point(support.node)))
        assert site
        for freedom in support.held:
            if freedom != "phi":
                across, down, _ = support.axis(freedom)
                yield Ray((site,), self._way_like((across, down)))

    def _ray_through(self, sources: tuple[Pair, Pair]) -> Iterator[Ray]:
        one, other = (self.placed[source] for source in sources)
        if one.site and other.site:
            way = other.site.beyond(one.site, X), other.site.beyond(one.site, Z)
            reach = self.structure.typical_length
            if not coincide(one.site.place, other.site.place, reach):
                yield Ray((one.site, other.site), way, sources)
        elif one.site:
            yield Ray((one.site,), other.way, sources)
        elif other.site:
            yield Ray((other.site,), one.way, sources)

    def _leads_to(self, ray: Ray, pole: Pole) -> bool:
        if pole.place is None:
            return are_parallel(sides_of(ray.way), pole.direction)
        start = ray.sites[0].place
        if coincide(start, pole.place, POLE_REACH * self.structure.typical_length):
            return True
        towards = pole.place[X] - start[X], pole.place[Z] - start[Z]
        return are_parallel(sides_of(ray.way), towards)

    def _crossing(self, pair: Pair, pole: Pole, first: Ray, second: Ray) -> PlacedPole:
        rays = (first, second)
        if pole.place is None:
            return PlacedPole(None, first.way if first.is_inclined else along_axis(first.way), rays)
        site = site_at(self.structure, pole.place)
        if site and site.node:
            return PlacedPole(replace(site, pole=pair), rays=rays)
        coordinates, offsets = intersection(first, second, pole.place)
        return PlacedPole(Site(coordinates, pole.place, pole=pair), rays=rays, offsets=offsets)
