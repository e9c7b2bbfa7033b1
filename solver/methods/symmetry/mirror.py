"""Whether a structure is its own mirror image about a vertical axis.

Every solve asks, and most structures are not. So the first fault ends the search.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ....errors import NotApplicableError
from ...algebra.scalars import CLOSE, close, is_exact
from ...model.structure import RIGID, Member, Node, Release, Structure, Support

SYMMETRIC, ANTISYMMETRIC = 1, -1
RELEASED_FREEDOM = {"N": "u", "Q": "w", "M": "phi"}


class NoHalfSystemError(NotApplicableError):
    """The message ends in a remedy. Doing without the half system is always a second one."""

    def __init__(self, message: str, place: str = "") -> None:
        super().__init__(f"{message}, or remove `symmetry = true`.", place)


class Asymmetry(NamedTuple):
    """The first thing that breaks the symmetry, and what would mend it."""

    fault: str
    remedy: str


@dataclass(frozen=True)
class Mirror:
    """`nodes` and `members` give each one's mirror image.

    The `lone_hold` is the only support that holds the structure horizontally, as a pin opposite a
    roller. It needs no mirror image as long as the horizontal loads leave it without a force.

    A hinge between two members may be written at either one. `uneven` holds the freedoms of those
    nodes where the two halves differ in just that.
    """

    structure: Structure
    axis: float
    nodes: Mapping[str, str]
    members: Mapping[str, str]
    lone_hold: str | None
    uneven: frozenset[tuple[str, str]]

    def is_on_axis(self, node: str) -> bool:
        return self.nodes[node] == node

    def is_left(self, node: str) -> bool:
        return not self.is_on_axis(node) and self.structure.nodes[node].x < self.axis

    def is_right(self, node: str) -> bool:
        return self.is_left(self.nodes[node])

    def runs_along_axis(self, member: Member) -> bool:
        return self.is_on_axis(member.start.name) and self.is_on_axis(member.end.name)

    def partner(self, member: Member) -> Member:
        return self.structure.members[self.members[member.name]]


def same(first: float, second: float, scale: float = 0.0) -> bool:
    """Equal but for round-off. Values in symbols must be equal whatever the symbols stand for."""
    if RIGID in (first, second):
        return first == second
    if not close(first, second, scale):
        return False
    if is_exact(first) or is_exact(second):
        from ...algebra.exact import expression_of

        return bool(expression_of(first - second) == 0)
    return True


def mirror_of(structure: Structure) -> Mirror | Asymmetry:
    nodes = _node_images(structure)
    if isinstance(nodes, Asymmetry):
        return nodes
    lone_hold = _lone_hold(structure, nodes)
    if fault := _unlike_supports(structure, nodes, lone_hold):
        return fault
    members = _member_images(structure, nodes)
    if isinstance(members, Asymmetry):
        return members
    uneven = _uneven_hinges(structure, nodes, members)
    if isinstance(uneven, Asymmetry):
        return uneven
    first = next(iter(structure.nodes.values()))
    axis = (first.x + structure.nodes[nodes[first.name]].x) / 2
    return Mirror(structure, axis, nodes, members, lone_hold, uneven)


def mirrored_freedom(support: Support, freedom: str, other: Support) -> tuple[str, int] | None:
    """The other support's freedom that is this one's mirror image, and the sign between them."""
    if not support.angle and not other.angle:
        sign = 1 if freedom == "w" else -1
        return (freedom, sign) if freedom in other.held else None
    x, z, turning = support.axis(freedom)
    for candidate in other.held:
        for sign in (1, -1):
            pairs = zip((-x, z, -turning), other.axis(candidate), strict=True)
            if all(same(image, sign * part, 1) for image, part in pairs):
                return candidate, sign
    return None


def _node_images(structure: Structure) -> dict[str, str] | Asymmetry:
    nodes = structure.nodes.values()
    left = min(nodes, key=lambda node: node.x)
    right = max(nodes, key=lambda node: node.x)
    doubled_axis = float(left.x) + float(right.x)
    size = structure.typical_length
    images = {}
    for node in nodes:
        image = _node_at(structure, doubled_axis - float(node.x), node)
        if image is None:
            return _without_image(node, doubled_axis / 2)
        images[node.name] = image.name
    # Symbols are slow, so they are looked at only once all their samples fit.
    in_symbols = any(is_exact(node.x) or is_exact(node.z) for node in nodes)
    for node in nodes:
        image = structure.nodes[images[node.name]]
        is_apart = in_symbols and not (
            same(node.x + image.x, left.x + right.x, size) and same(node.z, image.z, size)
        )
        if is_apart or images[image.name] != node.name:
            return _without_image(node, doubled_axis / 2)
    return images


def _node_at(structure: Structure, x: float, level_with: Node) -> Node | None:
    z = float(level_with.z)
    reach = CLOSE * max(structure.typical_length, abs(x), abs(z))
    for node in structure.nodes.values():
        if abs(float(node.x) - x) <= reach and abs(float(node.z) - z) <= reach:
            return node
    return None


def _without_image(node: Node, axis: float) -> Asymmetry:
    where = "the middle" if is_exact(node.x) else f"x = {axis:g}"
    return Asymmetry(
        f"node {node.name} has no mirror image about {where}", "Move it or add its image"
    )


def _member_images(structure: Structure, nodes: Mapping[str, str]) -> dict[str, str] | Asymmetry:
    images = {}
    for name, member in structure.members.items():
        start, end = nodes[member.start.name], nodes[member.end.name]
        image = structure.members.get(f"{start}-{end}") or structure.members.get(f"{end}-{start}")
        if image is None:
            return Asymmetry(f"member {name} has no mirror image", f"Add {start}-{end}")
        if key := _difference(member, image):
            return Asymmetry(
                f"members {name} and {image.name} differ in `{key}`", "Give both the same"
            )
        images[name] = image.name
    for name, image_name in images.items():
        if images[image_name] != name:
            return Asymmetry(f"member {name} doubles another", "Remove one of them")
    return images


def _difference(member: Member, image: Member) -> str | None:
    """Only a heated member needs alpha and h, so the other may leave them out."""
    if member.bar != image.bar:
        return "bar"
    if not member.bar and not same(member.EI or 0.0, image.EI or 0.0):
        return "EI"
    if not same(member.EA or 0.0, image.EA or 0.0):
        return "EA"
    if member.alpha and image.alpha and not same(member.alpha, image.alpha):
        return "alpha"
    if member.h and image.h and not same(member.h, image.h):
        return "h"
    return None


def _lone_hold(structure: Structure, nodes: Mapping[str, str]) -> str | None:
    holding = [support for support in structure.supports.values() if support.shares("Rh")]
    if len(holding) != 1:
        return None
    (support,) = holding
    if support.angle or nodes[support.node] == support.node:
        return None
    return support.node


def _unlike_supports(
    structure: Structure, nodes: Mapping[str, str], lone_hold: str | None
) -> Asymmetry | None:
    supports = dict(structure.supports)
    if lone_hold is not None:
        supports[lone_hold] = replace(supports[lone_hold], u=0.0)
    for node, support in supports.items():
        image = nodes[node]
        if image == node and support.angle:
            return Asymmetry(f"support {node} lies on the axis and is turned", "Remove its `angle`")
        if support.held and image not in supports:
            return Asymmetry(f"support {node} has no mirror image", f"Add one at {image}")
        for freedom in support.held:
            other = supports[image]
            found = mirrored_freedom(support, freedom, other)
            if not found or not same(support.stiffness(freedom), other.stiffness(found[0])):
                return Asymmetry(
                    f"supports {node} and {image} differ in {freedom}", "Make them alike"
                )
    return None


def _uneven_hinges(
    structure: Structure, nodes: Mapping[str, str], members: Mapping[str, str]
) -> frozenset[tuple[str, str]] | Asymmetry:
    uneven = set()
    for hinge in structure.hinges:
        member = structure.members[hinge.member]
        node = member.start.name if hinge.x == 0 else member.end.name
        image = structure.members[members[member.name]]
        if Release(hinge.kind, image.name, image.x_of(nodes[node])) in structure.releases:
            continue
        if not _acts_on_both_halves(structure, hinge.kind, node, nodes[node]):
            return Asymmetry(
                f"the release of {hinge.kind} in {member.name} at {node} has no mirror image",
                f"Release {image.name} at {nodes[node]} too",
            )
        freedom = RELEASED_FREEDOM[hinge.kind]
        uneven |= {(node, freedom), (nodes[node], freedom)}
    return frozenset(uneven)


def _acts_on_both_halves(structure: Structure, kind: str, node: str, image: str) -> bool:
    """For a release that is written on one side only."""
    if kind == "M":
        return _passes_no_moment(structure, node) and _passes_no_moment(structure, image)
    meeting = structure.attached[node]
    is_level = all(member.direction[1] == 0 for member in meeting)
    return node == image and len(meeting) == 2 and is_level and node not in structure.supports


def _passes_no_moment(structure: Structure, node: str) -> bool:
    support = structure.supports.get(node)
    is_clamped = support is not None and support.phi != 0
    return len(structure.rigidly_joined[node]) <= 1 and not is_clamped
