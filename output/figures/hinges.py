"""Hinges and other releases, and on which side of them a load is drawn."""

from dataclasses import replace

from ...solver.model.quantities import Point
from ...solver.model.structure import RIGID, Member, Release, Structure
from ..model.drawing import BLACK, WHITE, Pen
from .canvas import JOINTS, MEMBERS, Canvas
from .geometry import dot, unit
from .supports import HINGE_RADIUS, THIN, hinge
from .view import View, direction, leaving, ways_from

# In pt: how far from its node a release at a member's end is drawn, and how far its symbol reaches.
SETBACKS = {"M": 2 * HINGE_RADIUS, "Q": 10.0, "N": 12.0}
ROOMY_SLEEVE = 20.0
FURTHEST_HINGE = 11.0
REACHES = {"Q": 5.0, "N": 8.0}
GUSSET = 6.0
# In pt: a hinge stands clear of a lock, and leaves room for a moment between itself and a spring.
BEYOND_LOCK = 9.0
BEYOND_COIL = 16.0


def release_place(
    view: View, structure: Structure, release: Release, supports: bool = True
) -> complex:
    """A release at a node is set back along its member, unless it is clear which member it frees.

    Where the `supports` are drawn, a hinge keeps clear of their symbols.
    """
    member = structure.members[release.member]
    if member.bar and release.kind == "N":
        share = 0.27 if _is_crossed(view, structure, member) else 0.5
        return view.along(member, float(member.length) * share)
    at = view.along(member, release.x)
    node = member.node_at(release.x)
    if node is None:
        return at
    if release.kind == "M":
        is_clear = is_full_hinge(structure, node.name)
    else:
        is_clear = _runs_through(structure, node.name) and _has_one_release(structure, node.name)
    if is_clear:
        return at
    setback = _setback(view, structure, release, node.name)
    if supports and release.kind == "M":
        room = min(_beyond_support(structure, node.name), float(member.length) * view.scale / 3)
        setback = max(setback, room)
    return at + leaving(member, node.name) * setback


def _beyond_support(structure: Structure, node: str) -> float:
    support = structure.supports.get(node)
    if support is None or not support.phi:
        return 0.0
    if support.phi != RIGID:
        return 0.0 if structure.rigidly_joined[node] else BEYOND_COIL
    return 0.0 if RIGID in (support.u, support.w) else BEYOND_LOCK


def _setback(view: View, structure: Structure, release: Release, node: str) -> float:
    """In a sharp corner, a hinge moves on until its circle is clear of the other members."""
    setback = SETBACKS[release.kind]
    # A sleeve leaves room for the plates of a released Q, or for the arrows of its redundant.
    is_crowded = (
        replace(release, kind="Q") in structure.hinges or release not in view.structure.hinges
    )
    if release.kind == "N" and is_crowded:
        return ROOMY_SLEEVE
    if release.kind != "M":
        return setback
    own = leaving(structure.members[release.member], node)
    for way in ways_from(structure, node):
        sine = abs(dot(own * 1j, way))
        if dot(own, way) > 0 and sine > 1e-6:
            setback = max(setback, (HINGE_RADIUS + 1.6) / sine)
    return min(setback, FURTHEST_HINGE)


def force_place(view: View, structure: Structure, point: Point, way: complex) -> complex:
    """Beside a release that does not pass it on, a force stands on the side which carries it."""
    at = view.point(point)
    node = _node_of(structure, point)
    if node is None:
        return at
    furthest = at
    for release in _releases_at(structure, node):
        member = structure.members[release.member]
        if release.kind == "M" or member.bar:
            continue
        released = direction(member) * (1 if release.kind == "N" else 1j)
        if abs(dot(released, way)) < 1e-9:
            continue
        symbol = release_place(view, structure, release)
        beyond = leaving(member, node) * REACHES[release.kind]
        if release.member == point.member:
            furthest = max(furthest, symbol + beyond, key=lambda place: abs(place - at))
        elif symbol == at:
            return at - beyond
    return furthest


def turned_member(structure: Structure, point: Point) -> tuple[Member, str] | None:
    """The member and its end, where an arc around the node would not show what a moment turns."""
    node = _node_of(structure, point)
    if node is None:
        return None
    attached = structure.attached[node]
    joined = structure.rigidly_joined[node]
    if point.member:
        member = structure.members[point.member]
        is_alone = len(attached) == 1 and (member in joined or node in structure.pin_joints)
        return None if is_alone else (member, node)
    beams = [member for member in attached if not member.bar]
    if len(joined) == 1 and len(beams) > 1 and is_full_hinge(structure, node):
        return joined[0], node
    return None


def _node_of(structure: Structure, point: Point) -> str | None:
    if point.member is None:
        return point.node
    node = structure.members[point.member].node_at(point.x)
    return node.name if node else None


def _is_crossed(view: View, structure: Structure, bar: Member) -> bool:
    """Whether another member has its middle at the same place, as in a cross bracing."""
    middle = _middle(view, bar)
    others = [member for member in structure.members.values() if member is not bar]
    return any(abs(_middle(view, other) - middle) < 12 for other in others)


def _runs_through(structure: Structure, node: str) -> bool:
    """Whether the node is only a place on a straight line."""
    ways = ways_from(structure, node)
    return len(ways) == 2 and abs(sum(ways)) < 0.01 and node not in structure.supports


def _releases_at(structure: Structure, node: str) -> list[Release]:
    ends = [(member.name, member.x_of(node)) for member in structure.attached[node]]
    return [release for release in structure.releases if (release.member, release.x) in ends]


def _has_one_release(structure: Structure, node: str) -> bool:
    return len(_releases_at(structure, node)) == 1


def _middle(view: View, member: Member) -> complex:
    return (view.node(member.start) + view.node(member.end)) / 2


def is_full_hinge(structure: Structure, node: str) -> bool:
    """One rigid end among hinged ones takes no moment either, unless a support holds it."""
    support = structure.supports.get(node)
    joined = structure.rigidly_joined[node]
    if support and support.phi:
        return not joined and support.phi == RIGID
    # Among three beams, each released end keeps its own hinge, so that its moment can be named.
    beams = [member for member in structure.attached[node] if not member.bar]
    return not joined or (len(joined) == 1 and len(beams) < 3)


def draw_joint(canvas: Canvas, view: View, structure: Structure, node: str, supports: bool) -> None:
    """The hinges at a node, and a tick where nothing else would show the node."""
    members = structure.attached[node]
    hinged = [member for member in members if member not in structure.rigidly_joined[node]]
    if hinged and is_full_hinge(structure, node):
        hinge(canvas, view.node(node))
        return
    for member in hinged:
        end = Release("M", member.name, member.x_of(node))
        hinge(canvas, release_place(view, structure, end, supports))
    if _runs_through(structure, node) and not _has_one_release(structure, node):
        tick(canvas, view.node(node), members[0])


def draw_rigid_corners(canvas: Canvas, view: View, structure: Structure, node: str) -> None:
    """Next to the circle of a hinge or a pin, a corner is filled to show that it stays rigid."""
    joined = [leaving(member, node) for member in structure.rigidly_joined[node]]
    ways = ways_from(structure, node)
    support = structure.supports.get(node)
    is_pinned = support is not None and not support.phi and RIGID in (support.u, support.w)
    if len(joined) != 2 or (len(ways) == 2 and not is_pinned):
        return
    at = view.node(node)
    first, second = joined
    middle = unit(first + second)
    is_open = all(dot(way, middle) <= dot(first, middle) + 1e-6 for way in ways)
    if dot(first, second) > -0.8 and is_open:
        corners = [at, at + first * GUSSET, at + second * GUSSET]
        canvas.paint(corners, Pen(0, BLACK, BLACK), closed=True, layer=MEMBERS)


def tick(canvas: Canvas, at: complex, member: Member) -> None:
    canvas.line([at + direction(member) * 2.5j, at - direction(member) * 2.5j], THIN, solid=False)


def draw_inner_releases(canvas: Canvas, view: View, structure: Structure, member: Member) -> None:
    """All of a member's releases but the hinges at its ends, which belong to their joints."""
    for release in structure.hinges:
        if release.member != member.name:
            continue
        if release.kind != "M" or not member.node_at(release.x):
            draw_release(canvas, view, structure, release)


def draw_release(canvas: Canvas, view: View, structure: Structure, release: Release) -> None:
    """In a figure without supports, or away from them."""
    at = release_place(view, structure, release, supports=False)
    if release.kind == "M":
        hinge(canvas, at)
    else:
        _slide(canvas, at, structure.members[release.member], release.kind)


def _slide(canvas: Canvas, at: complex, member: Member, kind: str) -> None:
    """A gap in the member, with two plates for a released Q, or a sleeve for a released N."""
    way = direction(member)

    def stroke(pen: Pen, *points: complex, closed: bool = False) -> None:
        canvas.line([at + way * point for point in points], pen, closed, JOINTS)

    stroke(Pen(0, BLACK, WHITE), -1.5 - 1j, 1.5 - 1j, 1.5 + 1j, -1.5 + 1j, closed=True)
    if kind == "Q":
        stroke(Pen(1.0), -1.7 - 5j, -1.7 + 5j)
        stroke(Pen(1.0), 1.7 - 5j, 1.7 + 5j)
    else:
        stroke(Pen(0.8), 6 - 2.6j, -1.7 - 2.6j, -1.7 + 2.6j, 6 + 2.6j)
