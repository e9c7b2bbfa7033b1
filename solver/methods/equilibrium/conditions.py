"""The equilibrium conditions that can be written between given forces, without their loads.

A condition comes as a factor for each force on the rim of a free body. The loads are left out, so
it holds for the difference between two sets of forces that both meet it. For a beam of 6 m on
supports a and b, with a cut at 2 m, some of the conditions on Rv at a are

    the whole beam, ΣV                1 · Rv(a) + 1 · Rv(b) = 0
    the part before the cut, ΣM       2 · Rv(a) − 1 · M = 0

So whoever has Rv(a) too large by 3 gets Rv(b) too small by 3 from the first, and M too large by 6
from the second.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from ...algebra.linear import Array
from ...hand.resultants import RIGHT, UP, Action, reaction_action
from ...mechanics.state import KINDS
from ...model.quantities import Force, Reaction, SectionForce
from ...model.structure import Structure
from .bodies import face

# Ritter's cut passes through three bars.
MOST_CUTS = 3
# With more places to cut than this, a free body is bounded by two at most.
MANY_PLACES = 40
ROUND_OFF = 1e-9
COUPLE = (0.0, 0.0, 1.0)

# A node by its name, or a piece of a member by that member's name and the piece's number.
Element = str | tuple[str, int]
Elements = frozenset[Element]


class CutPlace(NamedTuple):
    member: str
    x: float


class _Passage(NamedTuple):
    """What a cut at one place parts, and the kinds of force that pass there."""

    before: Element
    after: Element
    kinds: tuple[str, ...]


class Conditions(NamedTuple):
    """One free body's. Each row of `factors` is a condition, with a column for each force."""

    forces: list[Force]
    factors: Array


def on_rim(structure: Structure, force: Force) -> tuple[Force, float] | None:
    """The force under which the conditions know this one, and this one's share of that."""
    if isinstance(force, SectionForce):
        if force.kind not in KINDS:
            return None
        x = 0.0 if structure.members[force.member].bar and force.kind == "N" else force.x
        return SectionForce(force.kind, force.member, x), 1.0
    for reaction in _reactions_at(structure, force.node):
        if reaction == force:
            return reaction, 1.0
    shares = structure.supports[force.node].shares(force.kind)
    if len(shares) != 1:
        return None
    # A turned roller has one force, of which Rh and Rv are parts.
    ((freedom, share),) = shares.items()
    support = structure.supports[force.node]
    reaction = support.reaction(freedom)
    return reaction, share / support.shares(reaction.kind)[freedom]


def _reactions_at(structure: Structure, node: str) -> list[Reaction]:
    """A pin that is turned still holds in both global directions."""
    support = structure.supports[node]
    if support.u and support.w:
        kinds = ("Rh", "Rv", "Rm") if support.phi else ("Rh", "Rv")
        return [Reaction(kind, node) for kind in kinds]
    return [support.reaction(freedom) for freedom in support.held]


class FreeBodyConditions:
    """Free bodies are the whole, each node, and what cuts at hinges, bars and `forces` set free."""

    def __init__(self, structure: Structure, forces: Iterable[Force]) -> None:
        self.structure = structure
        sections = [force for force in forces if isinstance(force, SectionForce)]
        asked = [CutPlace(force.member, force.x) for force in sections]
        hinges = [CutPlace(hinge.member, hinge.x) for hinge in structure.hinges]
        bars = [CutPlace(name, 0.0) for name, member in structure.members.items() if member.bar]
        self.places = list(dict.fromkeys([*asked, *hinges, *bars]))
        self.hinges = list(dict.fromkeys(hinges))
        self.links = dict(_links(structure, self.places))
        self._linked: dict[Element, list[tuple[CutPlace, Element]]] = defaultdict(list)
        for place, link in self.links.items():
            self._linked[link.before].append((place, link.after))
            self._linked[link.after].append((place, link.before))
        # Each body is met again for each force on its rim.
        self._conditions: dict[Elements, Conditions] = {}
        self._bodies_at: dict[CutPlace | None, list[Elements]] = {}

    def bonds(self) -> list[Force]:
        """The forces that are found before all others: the reactions, and those in the hinges."""
        found: list[Force] = []
        for node in self.structure.supports:
            found += _reactions_at(self.structure, node)
        for place in self.hinges:
            found += [SectionForce(kind, *place) for kind in self.links[place].kinds]
        return found

    def around(self, forces: Iterable[Force]) -> list[Conditions]:
        """Those of all free bodies that can have one of these forces on their rim."""
        places: list[CutPlace | None] = [None]
        places += [CutPlace(f.member, f.x) for f in forces if isinstance(f, SectionForce)]
        bodies: dict[Elements, None] = {}
        for place in places:
            if place not in self._bodies_at:
                self._bodies_at[place] = list(self._bodies(place))
            bodies.update(dict.fromkeys(self._bodies_at[place]))
        for body in bodies:
            if body not in self._conditions:
                self._conditions[body] = _conditions(self._rim(body))
        return [self._conditions[body] for body in bodies]

    def _bodies(self, place: CutPlace | None) -> Iterator[Elements]:
        """Those with a cut at this place. Without one: the whole, and its parts between hinges."""
        most = MOST_CUTS if len(self.places) <= MANY_PLACES else MOST_CUTS - 1
        if place is None:
            yield frozenset(self._linked)
            yield from (frozenset([node]) for node in self.structure.supports)
            for count in range(1, most):
                for cuts in combinations(self.hinges, count):
                    yield from self._set_free(cuts)
            return
        member = self.structure.members[place.member]
        for node in (member.start.name, member.end.name):
            if member.bar or member.x_of(node) == place.x:
                yield self._joint(node)
        others = [other for other in self.places if other != place]
        for count in range(most):
            for cuts in combinations(others, count):
                yield from self._set_free((place, *cuts))

    def _joint(self, node: str) -> Elements:
        """A node, with the bars that end in it, since a bar is cut at its start."""
        elements: set[Element] = {node}
        for member in self.structure.attached[node]:
            link = self.links[CutPlace(member.name, member.length)]
            if member.bar and link.after == node:
                elements.add(link.before)
        return frozenset(elements)

    def _set_free(self, cuts: tuple[CutPlace, ...]) -> Iterator[Elements]:
        """The parts beside the first cut that all these cuts bound."""
        links = [self.links[place] for place in cuts]
        for start in (links[0].before, links[0].after):
            body = self._reached(start, cuts)
            if all((link.before in body) != (link.after in body) for link in links):
                yield body

    def _reached(self, start: Element, cuts: Collection[CutPlace]) -> Elements:
        reached = {start}
        waiting = [start]
        while waiting:
            for place, other in self._linked[waiting.pop()]:
                if other not in reached and place not in cuts:
                    reached.add(other)
                    waiting.append(other)
        return frozenset(reached)

    def _rim(self, body: Elements) -> dict[Force, Action]:
        structure = self.structure
        rim: dict[Force, Action] = {}
        for node in structure.supports:
            if node in body:
                for reaction in _reactions_at(structure, node):
                    rim[reaction] = reaction_action(structure, reaction)
        for place, link in self.links.items():
            if (link.before in body) != (link.after in body):
                member = structure.members[place.member]
                for kind in link.kinds:
                    action = face(member, kind, place.x, positive=link.before in body)
                    rim[SectionForce(kind, *place)] = action
        return rim


def _links(structure: Structure, places: list[CutPlace]) -> Iterator[tuple[CutPlace, _Passage]]:
    """Each member is a chain of pieces from its start node to its end node."""
    released = {(r.kind, r.member, r.x) for r in structure.releases}
    for name, member in structure.members.items():
        breaks = sorted({0.0, member.length, *(x for other, x in places if other == name)})
        pieces: list[Element] = [(name, number) for number in range(len(breaks) - 1)]
        chain = [member.start.name, *pieces, member.end.name]
        for x, (before, after) in zip(breaks, pairwise(chain), strict=True):
            passing = ("N",) if member.bar else KINDS
            kinds = tuple(kind for kind in passing if (kind, name, x) not in released)
            yield CutPlace(name, x), _Passage(before, after, kinds)


def _conditions(rim: dict[Force, Action]) -> Conditions:
    """ΣH, ΣV, ΣM about each force's place, and each sum from which one or two forces drop out."""
    if not rim:
        return Conditions([], np.empty((0, 0)))
    origin = next(iter(rim.values())).place
    wrenches = np.array([(a.along(RIGHT), a.along(UP), a.about(origin)) for a in rim.values()])
    sums = [(1.0, 0.0, 0.0), (0.0, 1.0, 0.0)]
    for place in dict.fromkeys(action.place for action in rim.values()):
        sums.append((-Action(place, RIGHT).about(origin), -Action(place, UP).about(origin), 1.0))
    # The sum that is normal to two wrenches holds neither of them.
    dropped = np.vstack([wrenches, COUPLE])
    first, second = np.triu_indices(len(dropped), 1)
    factors = np.vstack([sums, np.cross(dropped[first], dropped[second])]) @ wrenches.T
    factors[np.abs(factors) < ROUND_OFF] = 0.0
    return Conditions(list(rim), factors)
