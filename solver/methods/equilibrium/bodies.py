"""A structure taken apart at its hinges: rigid bodies, and the unknown forces on them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import TypeVar

from ...hand.measures import Spot
from ...hand.resultants import RIGHT, UP, Action, reaction_action
from ...model.quantities import FORCE, Dimension, Force, Point, Quantity
from ...model.structure import Member, Structure

# A set of nodes and members, by their names. A member's name has a hyphen, and a node's has none.
Body = frozenset[str]
T = TypeVar("T")


@dataclass(frozen=True)
class HingeForce(Quantity):
    """Gh (right) or Gv (up), on a member's hinged end. It is `alone` if no other end has one."""

    kind: str
    member: str
    node: str
    alone: bool = field(default=False, compare=False)

    @property
    def dimension(self) -> Dimension:
        return FORCE


Bond = Force | HingeForce


@dataclass(frozen=True)
class Grip:
    """An unknown force acts `on` one node or member, and in reverse `against` another or the ground."""

    action: Action
    on: str
    against: str | None

    def acting_on(self, body: Body) -> Action | None:
        """None for a force that is inside the body, or does not touch it."""
        if (self.on in body) == (self.against in body):
            return None
        if self.on in body:
            return self.action
        return self.action.reversed()


class Bodies:
    """`bonded` lists what is rigidly joined to each node and member, and `all` the bodies that gives.

    A three-hinged frame a-b-c with its hinge at b has two bodies. Both are supported alike, and the
    first carries the pin, so they are {a, a-b, b} and {b-c, c}. The `grips` are the four reactions,
    and Gh and Gv on b-c against b.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.grips: dict[Bond, Grip] = {
            reaction: Grip(reaction_action(structure, reaction), reaction.node, None)
            for reaction in structure.reactions
        }
        self.bonded: dict[str, list[str]] = {
            name: [] for name in (*structure.nodes, *structure.members)
        }
        for node, members in structure.attached.items():
            carrier = self._carrier(node)
            for member in members:
                released = self._released(member, node)
                # A bar goes with its end node, so that one force at its start is all that it needs.
                ends_bar = node == member.end.name and self._is_plain_bar(member)
                if not released or member is carrier or ends_bar:
                    self.bonded[node].append(member.name)
                    self.bonded[member.name].append(node)
                else:
                    self._cut(member, node, released)
        self.all = components(self.bonded, self.bonded.__getitem__)
        self.whole: Body = frozenset(self.bonded)

    def is_joint(self, body: Body) -> bool:
        """Whether it is a pin with bars only, which gives no equation for moments."""
        members = self.structure.members
        nodes = [name for name in body if name not in members]
        if len(nodes) != 1 or nodes[0] not in self.structure.pin_joints:
            return False
        return all(members[name].bar for name in body if name in members)

    def groups(self) -> list[Body]:
        """The free bodies worth trying: the whole, each body, and all that hangs on one body."""
        neighbours = self._neighbours()
        found = [self.whole, *self.all]
        for body in self.all:
            others = [other for other in self.all if other != body]
            sides = components(others, neighbours.__getitem__)
            if len(sides) > 1:
                found += [frozenset(chain.from_iterable(side)) for side in sides]
        return list(dict.fromkeys(found))

    def beside(self, member: Member, node: str) -> Body:
        """What is rigidly joined to one end of the member."""
        if node not in self.bonded[member.name]:
            return frozenset()
        others = (name for name in self.bonded if name != member.name)
        return next(part for part in components(others, self.bonded.__getitem__) if node in part)

    def _neighbours(self) -> dict[Body, list[Body]]:
        """For each body, those with which it shares an unknown force."""
        body_of: dict[str, Body] = {}
        for body in self.all:
            body_of.update(dict.fromkeys(body, body))
        neighbours: dict[Body, list[Body]] = {body: [] for body in self.all}
        for grip in self.grips.values():
            if grip.against:
                first, second = body_of[grip.on], body_of[grip.against]
                neighbours[first].append(second)
                neighbours[second].append(first)
        return neighbours

    def _carrier(self, node: str) -> Member | None:
        """A pin, with its load, goes with the best supported of the beams that it joins.

        So the hinge forces on a suspended span point upwards, as reactions do.
        """
        if node not in self.structure.pin_joints:
            return None
        beams = [member for member in self.structure.attached[node] if not member.bar]
        hinged = [member for member in beams if self._released(member, node) == {"M"}]
        return max(hinged, key=self._support_of, default=None)

    def _support_of(self, member: Member) -> int:
        """The number of reactions on the member's rigid part, without those at hinges in it."""
        structure = self.structure
        members = [member]
        nodes = set()
        for beam in members:  # The list grows as it is read.
            for node in (beam.start.name, beam.end.name):
                joined = structure.rigidly_joined[node]
                if beam in joined:
                    nodes.add(node)
                    members += [other for other in joined if other not in members]
        held = [structure.supports[node].held for node in nodes if node in structure.supports]
        # A force along a level beam does not help to carry it.
        return len([freedom for freedoms in held for freedom in freedoms if freedom != "u"])

    def _released(self, member: Member, node: str) -> set[str]:
        end = member.name, member.x_of(node)
        return {r.kind for r in self.structure.releases if (r.member, r.x) == end}

    def _is_plain_bar(self, member: Member) -> bool:
        """Whether it is a bar that slides at neither end."""
        hinges = self.structure.hinges
        return member.bar and not any(r.member == member.name and r.kind != "M" for r in hinges)

    def _cut(self, member: Member, node: str, released: set[str]) -> None:
        """Adds the unknown forces that pass between the member and the node."""
        if self._is_plain_bar(member):
            self._add_section_force(member, node, "N")
        elif released == {"M"}:
            place = self.structure.position(Point(node))
            alone = self._count_hinge_forces(node) == 1
            for kind, way in (("Gh", RIGHT), ("Gv", UP)):
                force = HingeForce(kind, member.name, node, alone)
                self.grips[force] = Grip(Action(place, way), member.name, node)
        else:
            for kind in "NQM":
                if kind not in released:
                    self._add_section_force(member, node, kind)

    def _count_hinge_forces(self, node: str) -> int:
        """The pairs of Gh and Gv at a node."""
        carrier = self._carrier(node)
        beams = [m for m in self.structure.attached[node] if not self._is_plain_bar(m)]
        return len([m for m in beams if m is not carrier and self._released(m, node) == {"M"}])

    def _add_section_force(self, member: Member, node: str, kind: str) -> None:
        x = member.x_of(node)
        action = face(member, kind, x, positive=x != 0)
        self.grips[member.outer(kind, x)] = Grip(action, member.name, node)


def face(member: Member, kind: str, x: float, positive: bool) -> Action:
    """How a positive section force acts on the part before a cut (the positive face) or after it."""
    way = {"N": member.direction, "Q": member.normal}.get(kind)
    through = member.position(member.length) if kind == "N" else None
    sense = 1.0 if positive else -1.0
    return Action(member.position(x), way, sense, Spot(member, x, x), through)


def on_node(member: Member, kind: str, node: str) -> Action:
    """How a positive section force at a member's end acts on the node there."""
    x = member.x_of(node)
    return face(member, kind, x, positive=x == 0)


def components(items: Iterable[T], neighbours: Callable[[T], Iterable[T]]) -> list[frozenset[T]]:
    """The connected groups among the items."""
    left = dict.fromkeys(items)
    found = []
    while left:
        first = next(iter(left))
        del left[first]
        group = [first]
        for item in group:  # The group grows as it is read.
            for other in neighbours(item):
                if other in left:
                    del left[other]
                    group.append(other)
        found.append(frozenset(group))
    return found
