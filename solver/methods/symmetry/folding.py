"""A symmetric structure folded along its axis, so that every place lies on the left half."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

from ...algebra.scalars import close
from ...model.structure import Member, Node
from .mirror import Mirror, NoHalfSystemError

# The sign that the mirror gives to values in global axes.
GLOBAL_SIGNS = {
    **dict.fromkeys(("Fz", "qz", "w", "Rv", "N", "T", "distance"), 1),
    **dict.fromkeys(("Fx", "qx", "u", "Rh", "Rm", "phi", "m", "moment"), -1),
}
# For those in a member's own axes: where the image runs the same way, and where it runs backwards.
LOCAL_SIGNS = {"M": (-1, 1), "dT": (-1, 1), "q": (-1, 1), "Q": (-1, -1), "n": (1, -1)}
NEW_NAMES = "stvpkr"


def mirror_sign(kind: str, backwards: bool = False) -> int:
    """A "moment" is an applied one, and M a bending moment."""
    if kind in LOCAL_SIGNS:
        same_way, other_way = LOCAL_SIGNS[kind]
        return other_way if backwards else same_way
    return GLOBAL_SIGNS[kind]


@dataclass(frozen=True)
class FoldedStretch:
    """The stretch from `start` to `end` of a member, and the left half's member on which it falls."""

    start: float
    end: float
    onto: Member
    mirrored: bool = False
    backwards: bool = False

    def place(self, x: float) -> float:
        """The same place on the left half's member, whose ends are met exactly."""
        there = self.end - x if self.backwards else x - self.start
        for end in (0.0, self.onto.length):
            if close(there, end, self.onto.length):
                return end
        return there

    def sign(self, kind: str) -> int:
        if self.mirrored:
            return mirror_sign(kind, self.backwards)
        return 1


class Folding:
    """`nodes` and `members` are those left of the axis and on it, with their full stiffness.

    A member that the axis crosses ends there in a new node, which `cuts` names. `origins` gives
    each member of the half the one that it was taken from.
    """

    def __init__(self, mirror: Mirror) -> None:
        self.mirror = mirror
        self.whole = mirror.structure
        self.nodes = {n: node for n, node in self.whole.nodes.items() if not mirror.is_right(n)}
        self.members: dict[str, Member] = {}
        self.origins: dict[str, Member] = {}
        self.cuts: dict[str, Node] = {}
        self.left_parts: dict[str, Member] = {}
        for member in self.whole.members.values():
            if left_part := self._left_part(member):
                self.members[left_part.name] = left_part
                self.origins[left_part.name] = member
                self.left_parts[member.name] = left_part
        self.stretches = {name: self._folded(m) for name, m in self.whole.members.items()}

    def is_on_axis(self, node: str) -> bool:
        return node not in self.whole.nodes or self.mirror.is_on_axis(node)

    def runs_along_axis(self, member: Member) -> bool:
        return self.is_on_axis(member.start.name) and self.is_on_axis(member.end.name)

    def is_middle(self, member: Member, x: float) -> bool:
        """Whether this is where the axis crosses a member that is its own mirror image."""
        is_own_image = self.mirror.members[member.name] == member.name
        return is_own_image and member.name in self.cuts and close(2 * x, member.length)

    def stretch_at(self, member: str, x: float, side: str | None = None) -> FoldedStretch:
        """On the axis itself, it is the left one unless `side` says otherwise."""
        first, *others = self.stretches[member]
        if not others:
            return first
        (second,) = others
        if not close(x, first.end):
            return first if x < first.end else second
        if side is None:
            return second if first.mirrored else first
        return first if side == "before" else second

    def _left_part(self, member: Member) -> Member | None:
        mirror = self.mirror
        start, end = member.start, member.end
        if mirror.is_left(start.name) and mirror.is_right(end.name):
            end = self._cut(member)
        elif mirror.is_right(start.name) and mirror.is_left(end.name):
            start = self._cut(member)
        elif mirror.is_right(start.name) or mirror.is_right(end.name):
            return None
        image = mirror.partner(member)
        return replace(
            member, start=start, end=end, alpha=member.alpha or image.alpha, h=member.h or image.h
        )

    def _cut(self, member: Member) -> Node:
        """Two crossing bars share a node, since a pin between them changes no force."""
        image = self.mirror.partner(member)
        if image is not member and not member.bar:
            raise NoHalfSystemError(
                f"{member.name} and {image.name} cross on the axis without a joint. Add a node there"
            )
        releases = {hinge.kind for hinge in self.whole.hinges if hinge.member == member.name}
        if member.bar and "N" in releases:
            raise NoHalfSystemError(f"bar {member.name} crosses the axis and is cut. Remove it")
        if image.name not in self.cuts:
            self.cuts[image.name] = self._new_node(member)
        self.cuts[member.name] = self.cuts[image.name]
        return self.cuts[member.name]

    def _new_node(self, member: Member) -> Node:
        start, end, axis = member.start, member.end, self.mirror.axis
        z = start.z + (end.z - start.z) * (axis - start.x) / (end.x - start.x)
        for name, node in self.nodes.items():
            if self.is_on_axis(name) and close(node.z, z, member.length):
                raise NoHalfSystemError(
                    f"{member.name} crosses the axis at a place where it passes other members "
                    "without a joint. Join them in one node"
                )
        taken = {name.lower() for name in (*self.whole.nodes, *self.nodes)}
        name = next(name for name in _names() if name not in taken)
        self.nodes[name] = Node(name, axis, z)
        return self.nodes[name]

    def _folded(self, member: Member) -> list[FoldedStretch]:
        own = self.left_parts.get(member.name)
        if own and member.name not in self.cuts:
            return [FoldedStretch(0.0, member.length, own)]
        partner = self.mirror.partner(member)
        image = self.left_parts[partner.name]
        backwards = self.mirror.nodes[member.start.name] == partner.end.name
        if own is None:
            return [FoldedStretch(0.0, member.length, image, True, backwards)]
        if own.start == member.start:
            return [
                FoldedStretch(0.0, own.length, own),
                FoldedStretch(own.length, member.length, image, True, backwards),
            ]
        return [
            FoldedStretch(0.0, image.length, image, True, backwards),
            FoldedStretch(image.length, member.length, own),
        ]


def _names() -> Iterator[str]:
    yield from NEW_NAMES
    for number in count(1):
        yield f"s{number}"
