"""A primary system taken apart at its releases, and the equations that its free bodies offer.

A portal a-b-c-d with the moment at b released at the end of a-b falls into two rigid parts:
{a, a-b} and {b, b-c, c, c-d, d}. Their one link passes N and Q, which are unknown, and M, which is
the redundant. So every state is solved on the real structure, with the redundants as known forces.

A hinge over a continuous beam's support is cut free on both sides. That leaves simple beams, and
nodes that add up their shear forces.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, combinations, pairwise

from ...algebra.polynomial import Side
from ...algebra.scalars import snap
from ...hand.measures import Spot
from ...hand.resultants import RIGHT, UP, Action, reaction_action
from ...mechanics.state import KINDS
from ...model.quantities import Force, Point, Reaction, SectionForce
from ...model.structure import Member, Structure
from ..equilibrium.bodies import components, face
from .pieces import (
    Balance,
    CutSide,
    Element,
    Elements,
    LinkedPiece,
    PartLink,
    Stop,
    balance_of,
    link_forces,
    stop_of,
)

# Ritter's cut passes through three bars.
MOST_CUT_LINKS = 3
# Among more links than this, the search for such cuts would take seconds.
MOST_LINKS_SEARCHED = 40


class PrimaryParts:
    """It depends on geometry alone, so all states of a primary system share it."""

    def __init__(self, structure: Structure, redundants: Sequence[Force]) -> None:
        self.structure = structure
        self.redundants = redundants
        self.reactions: dict[Force, Action] = {
            reaction: reaction_action(structure, reaction) for reaction in structure.reactions
        }
        self.inner_supports = set(filter(self._is_inner_support, structure.supports))
        self.pieces: dict[str, list[LinkedPiece]] = {}
        self.links: list[PartLink] = []
        self._links_at: dict[Element, list[PartLink]] = defaultdict(list)
        for member in structure.members.values():
            self._add_member(member)
        self.whole: Elements = frozenset(self._links_at)
        self.bonds = [*self.reactions, *(f for link in self.links for f in link.forces or ())]
        known = set(redundants)
        self._unknown_links = [link for link in self.links if set(link.forces or ()) - known]
        self.bodies = self._groups(without=[k for k in self.links if k.forces is not None])
        self.joints = set(filter(self._is_joint, self.bodies))
        # Across these nothing unknown passes, so they are as good as loads.
        self._known_links = [
            link
            for link in self.links
            if link.forces is not None and link not in self._unknown_links
        ]

    @cached_property
    def released(self) -> Structure:
        return self.structure.released(self.redundants)

    @cached_property
    def balances(self) -> list[Balance]:
        """Those of the whole, of each rigid part, and of all that hangs on one part."""
        bodies = [self.whole, *self.bodies]
        apart = self._groups(without=self._known_links)
        bodies += apart
        for body in self.bodies:
            around = [link for element in body for link in self._links_at[element]]
            rest = [g for g in self._groups([*self._known_links, *around]) if g.isdisjoint(body)]
            if len(rest) > len(apart):
                bodies += rest
        return [*self._balances_of(bodies), *self._turned_redundants()]

    @cached_property
    def further_balances(self) -> list[Balance]:
        """Those of all cuts through two or three links, for where the usual ones get no further."""
        if len(self._unknown_links) > MOST_LINKS_SEARCHED:
            return []
        bodies = []
        for count in range(2, MOST_CUT_LINKS + 1):
            for cut in combinations(self._unknown_links, count):
                closed = {*self._known_links, *cut}
                body = self._reached(cut[0].before, closed)
                if all((link.before in body) != (link.after in body) for link in cut):
                    bodies += [body, self._reached(cut[0].after, closed)]
        usual = {balance.body for balance in self.balances}
        return list(self._balances_of(body for body in bodies if body not in usual))

    def bonds_at(self, body: Elements) -> list[Force]:
        """The reactions and the forces at releases that act on the body, or inside it."""
        links = [link for element in body for link in self._links_at[element]]
        return [*self._rim(body, ()), *(force for link in links for force in link.forces or ())]

    def sides(self, member: Member, stop: Stop) -> Iterator[CutSide]:
        """On either side of a cut: up to the next releases, and with all that hangs on beyond them."""
        pieces = self.pieces[member.name]
        piece = next((piece for piece in pieces if stop <= piece.end), pieces[-1])
        first, last = self._links_at[piece]
        releases = [link for link in self.links if link.forces is not None]
        for before in (True, False):
            far, beyond = (last, last.after) if before else (first, first.before)
            stub = piece._replace(end=stop) if before else piece._replace(start=stop)
            for closed in (releases, self._known_links):
                body = self._reached(piece, {far, *closed})
                if far.forces is None and beyond in body:
                    continue
                elements = body - {piece}
                rim = self._rim(body, [link for link in releases if link is not far])
                yield CutSide(before, elements, stub, rim | link_forces(far, elements))

    def _is_inner_support(self, node: str) -> bool:
        """Whether a straight beam runs over it, with its moment there as a redundant."""
        members = self.structure.attached[node]
        if len(members) != 2 or members != self.structure.rigidly_joined[node]:
            return False
        first, second = members
        _, across = first.local(*second.direction)
        moments = [member.outer("M", member.x_of(node)) for member in members]
        return not snap(across, 100) and any(moment in self.redundants for moment in moments)

    def _add_member(self, member: Member) -> None:
        """A chain of pieces from its start node to its end node."""
        passing = self._passing_forces(member)
        stops = sorted({Stop(0.0, False), Stop(member.length, True), *passing})
        pieces = [LinkedPiece(member.name, start, end) for start, end in pairwise(stops)]
        self.pieces[member.name] = pieces
        elements: list[Element] = [member.start.name, *pieces, member.end.name]
        for stop, (before, after) in zip(stops, pairwise(elements), strict=True):
            forces: dict[Force, Action] | None = None
            if stop in passing:
                side: Side = "after" if stop.passed else "before"
                forces = {
                    SectionForce(kind, member.name, stop.x, side): face(member, kind, stop.x, True)
                    for kind in passing[stop]
                }
            link = PartLink(before, after, forces)
            self.links.append(link)
            self._links_at[before].append(link)
            self._links_at[after].append(link)

    def _passing_forces(self, member: Member) -> dict[Stop, list[str]]:
        """At each release of the member, the kinds of force that the real structure passes there."""
        passing: dict[Stop, list[str]] = {}
        kinds = ("N",) if member.bar else KINDS
        for force in self.redundants:
            if isinstance(force, SectionForce) and force.member == member.name:
                passing[stop_of(force, member)] = list(kinds)
        for node in self.inner_supports.intersection([member.start.name, member.end.name]):
            passing[stop_of(member.outer("M", member.x_of(node)), member)] = list(kinds)
        for hinge in self.structure.hinges:
            if hinge.member == member.name and hinge.kind in kinds:
                stop = Stop(hinge.x, hinge.x != 0)
                passing.setdefault(stop, list(kinds)).remove(hinge.kind)
        if member.bar:
            # One cut is enough: each half of a bar goes with its node.
            return passing or {Stop(0.0, False): ["N"]}
        for stop in list(passing):
            if self._carries_pin(member, stop):
                del passing[stop]
        return passing

    def _carries_pin(self, member: Member, stop: Stop) -> bool:
        """A pin, with its load, goes with the first of the beams that it joins."""
        node = member.node_at(stop.x)
        if node is None or node.name not in self.structure.pin_joints:
            return False
        beams = [other for other in self.structure.attached[node.name] if not other.bar]
        releases = [*self.structure.hinges, *self.redundants]
        here = [r for r in releases if not isinstance(r, Reaction) and r.member == member.name]
        return member is beams[0] and all(r.kind == "M" for r in here if r.x == stop.x)

    def _neighbours(self, element: Element, closed: set[PartLink]) -> Iterator[Element]:
        for link in self._links_at[element]:
            if link not in closed:
                yield link.after if link.before == element else link.before

    def _groups(self, without: Iterable[PartLink]) -> list[Elements]:
        closed = set(without)
        return components(self._links_at, lambda element: self._neighbours(element, closed))

    def _reached(self, start: Element, closed: set[PartLink]) -> Elements:
        reached = {start}
        waiting = [start]
        while waiting:
            new = set(self._neighbours(waiting.pop(), closed)) - reached
            reached |= new
            waiting += new
        return frozenset(reached)

    def _rim(self, body: Elements, links: Iterable[PartLink]) -> dict[Force, Action]:
        rim: dict[Force, Action] = {}
        for reaction in self.structure.reactions:
            if reaction.node in body:
                rim[reaction] = self.reactions[reaction]
        for link in links:
            rim |= link_forces(link, body)
        return rim

    def _balances_of(self, bodies: Iterable[Elements]) -> Iterator[Balance]:
        for body in dict.fromkeys(bodies):
            rim = self._rim(body, self.links)
            yield balance_of(body, "H", RIGHT, rim)
            yield balance_of(body, "V", UP, rim)
            if body not in self.joints:
                for pole in dict.fromkeys(chain.from_iterable(map(self._poles, rim))):
                    spot = None
                    if pole.member is not None:
                        spot = Spot(self.structure.members[pole.member], pole.x, pole.x)
                    yield balance_of(body, pole, self.structure.position(pole), rim, spot)

    def _is_joint(self, body: Elements) -> bool:
        """Whether it is a pin with bars only, which gives no equation for moments."""
        nodes = [element for element in body if isinstance(element, str)]
        if len(nodes) != 1 or nodes[0] not in self.structure.pin_joints:
            return False
        members = self.structure.members
        return all(members[piece.member].bar for piece in body if isinstance(piece, LinkedPiece))

    def _poles(self, force: Force) -> list[Point]:
        """Places on the force's line of action, about which it has no moment."""
        if isinstance(force, Reaction):
            return [Point(force.node)]
        member = self.structure.members[force.member]
        if member.bar:
            return [Point(member.start.name), Point(member.end.name)]
        node = member.node_at(force.x)
        return [Point(node.name) if node else Point(member=member.name, x=force.x)]

    def _turned_redundants(self) -> Iterator[Balance]:
        """A redundant Rh or Rv at a turned support is made up of that support's own forces."""
        for force in self.redundants:
            if isinstance(force, Reaction) and force not in self.reactions:
                body: Elements = frozenset([force.node])
                action = reaction_action(self.structure, force)
                assert action.way
                rim = self._rim(body, ()) | {force: action.reversed()}
                name = "H" if force.kind in ("Rh", "Ru") else "V"
                found = balance_of(body, name, action.way, rim)
                yield replace(found, takes_loads=False)
