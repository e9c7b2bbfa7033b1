"""The sections that part a structure in two through a few bars or hinges, as Ritter's does."""

from collections.abc import Iterator
from itertools import chain

from .bodies import Bodies, Body, Bond

# A K truss has no section through three bars.
MOST_LINKS = 4

# A bar or a hinge, by the member and the node that it joins.
Link = tuple[str, str]


class Sections:
    """The rigid bodies are the corners of a graph, and the links between them its edges."""

    def __init__(self, bodies: Bodies) -> None:
        self.bodies = bodies
        self._index = {name: i for i, body in enumerate(bodies.all) for name in body}
        self._links: list[dict[Link, int]] = [{} for _ in bodies.all]
        for grip in bodies.grips.values():
            if grip.against:
                link = grip.on, grip.against
                first, second = self._index[grip.on], self._index[grip.against]
                self._links[first][link] = second
                self._links[second][link] = first

    def through(self, bond: Bond) -> list[Body]:
        """Both sides of each section that sets this force free."""
        grip = self.bodies.grips[bond]
        if not grip.against:
            return []
        start, goal = self._index[grip.on], self._index[grip.against]
        sides = self._sides(start, goal, frozenset([(grip.on, grip.against)]), set())
        found = []
        for side in dict.fromkeys(sides):
            body = frozenset(chain.from_iterable(self.bodies.all[i] for i in side))
            found += [body, self.bodies.whole - body]
        return found

    def _sides(
        self, start: int, goal: int, cut: frozenset[Link], tried: set[frozenset[Link]]
    ) -> Iterator[frozenset[int]]:
        """While a way still leads from start to goal, the section must pass one of its links."""
        if cut in tried:
            return
        tried.add(cut)
        ways = self._ways(start, goal, cut)
        if goal not in ways:
            yield frozenset(ways)
        elif len(cut) < MOST_LINKS:
            for link in ways[goal]:
                yield from self._sides(start, goal, cut | {link}, tried)

    def _ways(self, start: int, goal: int, cut: frozenset[Link]) -> dict[int, tuple[Link, ...]]:
        """The shortest way to each body that can be reached, until the goal is among them."""
        ways: dict[int, tuple[Link, ...]] = {start: ()}
        reached = [start]
        for body in reached:  # The list grows as it is read.
            if goal in ways:
                break
            for link, other in self._links[body].items():
                if other not in ways and link not in cut:
                    ways[other] = (*ways[body], link)
                    reached.append(other)
        return ways
