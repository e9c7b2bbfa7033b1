"""A structure taken apart at its hinges: rigid bodies, and the unknown forces on them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from ...hand.resultants import RIGHT, UP, Action, reaction_action
from ...model.quantities import FORCE, Dimension, Force, Point, Quantity
from ...model.structure import Member, Structure

# A set of nodes and members, by their names. A member's name has a hyphen, and a node's has none.
Body = frozenset[str]
T = TypeVar("T")


@dataclass(frozen=True)
class HingeForce(Quantity):
    """Gh (right) or Gv (up), on a member's hinged end."""

    kind: str
    member: str
    node: str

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
        if (self.on in body) == (self.against in body):
            return None
        return self.action if self.on in body else self.action.reversed()


class Bodies:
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
            # A pin, with its load, goes with one of the beams that it joins.
            carrier = next(
                (m for m in members if not m.bar and self._released(m, node) == {"M"}), None
            )
            for member in members:
                released = self._released(member, node)
                carries = member is carrier and node in structure.pin_joints
                # A bar goes with its end node, so that one force at its start is all that it needs.
                whole_bar = member.bar and node == member.end.name and not self._slides(member)
                if not released or carries or whole_bar:
                    self.bonded[node].append(member.name)
                    self.bonded[member.name].append(node)
                else:
                    self._cut(member, node, released)
        self.all = components(self.bonded, self.bonded.__getitem__)

    @property
    def whole(self) -> Body:
        return frozenset(self.bonded)

    def is_joint(self, body: Body) -> bool:
        """Whether it is a pin with bars only, which gives no equation for moments."""
        members = [self.structure.members[name] for name in body if "-" in name]
        nodes = [name for name in body if "-" not in name]
        return (
            len(nodes) == 1
            and all(m.bar for m in members)
            and set(nodes) <= self.structure.pin_joints
        )

    def groups(self) -> list[Body]:
        """The free bodies worth trying: the whole, each body, and all that hangs on one body."""
        body_of = {name: body for body in self.all for name in body}
        neighbours: dict[Body, list[Body]] = {body: [] for body in self.all}
        for grip in self.grips.values():
            if grip.against:
                neighbours[body_of[grip.on]].append(body_of[grip.against])
                neighbours[body_of[grip.against]].append(body_of[grip.on])
        found = [self.whole, *self.all]
        for body in self.all:
            sides = components((b for b in self.all if b != body), neighbours.__getitem__)
            found += [
                frozenset(name for part in side for name in part)
                for side in sides
                if len(sides) > 1
            ]
        return list(dict.fromkeys(found))

    def beside(self, member: Member, node: str) -> Body:
        """What is rigidly joined to one end of the member."""
        if node not in self.bonded[member.name]:
            return frozenset()
        others = (name for name in self.bonded if name != member.name)
        return next(part for part in components(others, self.bonded.__getitem__) if node in part)

    def _released(self, member: Member, node: str) -> set[str]:
        end = member.name, member.x_of(node)
        return {
            release.kind
            for release in self.structure.releases
            if (release.member, release.x) == end
        }

    def _slides(self, member: Member) -> bool:
        return any(r.member == member.name and r.kind != "M" for r in self.structure.hinges)

    def _cut(self, member: Member, node: str, released: set[str]) -> None:
        x, place = member.x_of(node), self.structure.position(Point(node))
        if released == {"M"} and not (member.bar and not self._slides(member)):
            for kind, way in (("Gh", RIGHT), ("Gv", UP)):
                self.grips[HingeForce(kind, member.name, node)] = Grip(
                    Action(place, way), member.name, node
                )
            return
        passed = "N" if released == {"M"} else [kind for kind in "NQM" if kind not in released]
        for kind in passed:
            self.grips[member.outer(kind, x)] = Grip(
                face(member, kind, x, positive=x != 0), member.name, node
            )


def face(member: Member, kind: str, x: float, positive: bool) -> Action:
    """How a positive section force acts on the part before a cut (the positive face) or after it."""
    way = {"N": member.direction, "Q": member.normal}.get(kind)
    return Action(member.position(x), way, 1.0 if positive else -1.0)


def components(items: Iterable[T], neighbours: Callable[[T], Iterable[T]]) -> list[frozenset[T]]:
    """The connected groups among the items."""
    left, found = dict.fromkeys(items), []
    while left:
        group = [next(iter(left))]
        del left[group[0]]
        for item in group:
            for other in neighbours(item):
                if other in left:
                    del left[other]
                    group.append(other)
        found.append(frozenset(group))
    return found
