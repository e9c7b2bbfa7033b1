"""Members, hinges, supports and node letters."""

from ...solver.model.structure import RIGID, Member, Release, Structure
from ..model.drawing import BLACK, GREY, WHITE, Pen
from ..notation.quantity_symbols import name_of
from .canvas import JOINTS, MEMBERS, Canvas, Spot
from .geometry import crowding, turn
from .supports import HINGE_RADIUS, THIN, draw_support, hinge
from .view import View, direction, leaving, ways_from

BEAM = Pen(1.4)
BAR = Pen(0.8)
FIBRE = Pen(0.45, GREY, dash=(2.5, 2.2))
PIN_MARK = (0.7j, 2.6 + 5j, -2.6 + 5j)
CLAMP_MARK = (-0.8 - 4j, 0.8 - 4j, 0.8 + 4j, -0.8 + 4j)
# The sides of a node for its letter, the best first.
COMPASS = [turn(angle) for angle in (135, 45, 90, -45, -135, 180, 0, -90)]
# How far from its node, in pt, a release at a member's end is drawn.
SETBACKS = {"M": 2 * HINGE_RADIUS, "Q": 10, "N": 17}


def skeleton(
    view: View,
    structure: Structure | None = None,
    supports: bool = True,
    fibre: bool = False,
    letters: bool = True,
) -> Canvas:
    """A new canvas with the structure on it: the view's own, or one with other bonds."""
    structure = structure or view.structure
    bonds = (structure.hinges, tuple(structure.supports.values()), tuple(structure.members))
    key = (bonds, supports, fibre, letters)
    # Two figures in five start from a skeleton that was drawn before, and a copy costs far less.
    if key not in view.skeletons:
        view.skeletons[key] = _draw_skeleton(view, structure, supports, fibre, letters)
    return view.skeletons[key].copy()


def _draw_skeleton(
    view: View, structure: Structure, supports: bool, fibre: bool, letters: bool
) -> Canvas:
    canvas = Canvas()
    for member in structure.members.values():
        draw_member(canvas, view, member, fibre and view.fibre)
    for node in structure.nodes:
        taken = ways_from(structure, node)
        if node in structure.supports:
            if supports:
                taken += draw_support(canvas, view, structure, structure.supports[node])
            elif view.flat:
                _support_mark(canvas, view, structure, node)
        _joint(canvas, view, structure, node)
        if letters:
            canvas.label(name_of(node), around(view, node, taken), rank=2)
    _releases(canvas, view, structure)
    return canvas


def _support_mark(canvas: Canvas, view: View, structure: Structure, node: str) -> None:
    """In a beam's diagram, a small black mark stands for the support."""
    clamped = structure.supports[node].phi and structure.rigidly_joined[node]
    mark = CLAMP_MARK if clamped else PIN_MARK
    corners = [view.node(node) + corner for corner in mark]
    canvas.line(corners, Pen(0, BLACK, BLACK), closed=True, layer=MEMBERS)


def member_pen(member: Member) -> Pen:
    return BAR if member.bar else BEAM


def draw_member(canvas: Canvas, view: View, member: Member, fibre: bool = False) -> None:
    start = view.node(member.start)
    end = view.node(member.end)
    canvas.line([start, end], member_pen(member), layer=MEMBERS)
    if fibre and not member.bar and abs(end - start) > 16:
        way = direction(member)
        canvas.line([start + way * (6 + 2.8j), end + way * (-6 + 2.8j)], FIBRE, solid=False)


def around(view: View, node: str, taken: list[complex]) -> list[Spot]:
    """The spots beside a node, the most open first."""
    at = view.node(node)
    return [(at + side * 2, side) for side in _open_sides(taken)]


def _open_sides(taken: list[complex]) -> list[complex]:
    """The four best. All that are some 70° or more from anything taken count as equally open."""
    sides = sorted(COMPASS, key=lambda side: round(max(0.3, crowding(side, taken)), 2))
    return sides[:4]


def beside(view: View, member: Member, inside: bool = False) -> list[Spot]:
    """The spots along a member, from its middle outwards."""
    side = view.outer_side(member)
    if inside:
        side = -side
    spots = []
    for share in (0.5, 0.36, 0.64, 0.24, 0.76):
        at = view.along(member, float(member.length) * share)
        spots += [(at, side), (at, -side)]
    return spots


def release_place(view: View, structure: Structure, release: Release) -> complex:
    """A release at a node is set back along its member, unless it is clear which member it frees."""
    member = structure.members[release.member]
    if member.bar and release.kind == "N":
        share = 0.27 if _is_crossed(view, structure, member) else 0.5
        return view.along(member, float(member.length) * share)
    at = view.along(member, release.x)
    node = member.node_at(release.x)
    if node is None:
        return at
    if release.kind == "M":
        is_clear = _is_full_hinge(structure, node.name)
    else:
        is_clear = _runs_through(structure, node.name) and _has_one_release(structure, node.name)
    if is_clear:
        return at
    return at + leaving(member, node.name) * SETBACKS[release.kind]


def _is_crossed(view: View, structure: Structure, bar: Member) -> bool:
    """Whether another member has its middle at the same place, as in a cross bracing."""
    middle = _middle(view, bar)
    others = [member for member in structure.members.values() if member is not bar]
    return any(abs(_middle(view, other) - middle) < 12 for other in others)


def _runs_through(structure: Structure, node: str) -> bool:
    """Whether the node is only a place on a straight line."""
    ways = ways_from(structure, node)
    return len(ways) == 2 and abs(sum(ways)) < 0.01 and node not in structure.supports


def _has_one_release(structure: Structure, node: str) -> bool:
    ends = [(member.name, member.x_of(node)) for member in structure.attached[node]]
    here = [release for release in structure.releases if (release.member, release.x) in ends]
    return len(here) == 1


def _middle(view: View, member: Member) -> complex:
    return (view.node(member.start) + view.node(member.end)) / 2


def _is_full_hinge(structure: Structure, node: str) -> bool:
    """One rigid end among hinged ones takes no moment either, unless a support holds it."""
    support = structure.supports.get(node)
    joined = structure.rigidly_joined[node]
    if support and support.phi:
        return not joined and support.phi == RIGID
    # Among three beams, each released end keeps its own hinge, so that its moment can be named.
    beams = [member for member in structure.attached[node] if not member.bar]
    return not joined or (len(joined) == 1 and len(beams) < 3)


def _joint(canvas: Canvas, view: View, structure: Structure, node: str) -> None:
    """The hinges at a node, and a tick where nothing else would show the node."""
    members = structure.attached[node]
    hinged = [member for member in members if member not in structure.rigidly_joined[node]]
    if hinged and _is_full_hinge(structure, node):
        hinge(canvas, view.node(node))
        return
    for member in hinged:
        hinge(canvas, release_place(view, structure, Release("M", member.name, member.x_of(node))))
    if _runs_through(structure, node) and not _has_one_release(structure, node):
        tick(canvas, view.node(node), members[0])


def tick(canvas: Canvas, at: complex, member: Member) -> None:
    canvas.line([at + direction(member) * 2.5j, at - direction(member) * 2.5j], THIN, solid=False)


def _releases(canvas: Canvas, view: View, structure: Structure) -> None:
    """All but the hinges at nodes, which belong to their joints."""
    for release in structure.releases:
        member = structure.members[release.member]
        if release.kind != "M":
            _slide(canvas, release_place(view, structure, release), member, release.kind)
        elif not member.node_at(release.x):
            hinge(canvas, release_place(view, structure, release))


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
