"""Members, hinges, supports and node letters."""

from functools import lru_cache

from ...solver.model.structure import RIGID, Member, Release, Structure
from ..model.drawing import BLACK, GREY, WHITE, Pen
from ..notation.quantity_symbols import name_of
from .canvas import JOINTS, MEMBERS, Canvas, Spot, turn
from .supports import HINGE_RADIUS, THIN, crowding, draw_support, hinge
from .view import View, direction, leaving

BEAM, BAR = Pen(1.4), Pen(0.8)
FIBRE = Pen(0.45, GREY, dash=(2.5, 2.2))
PIN_MARK, CLAMP_MARK = (0.7j, 2.6 + 5j, -2.6 + 5j), (-0.8 - 4j, 0.8 - 4j, 0.8 + 4j, -0.8 + 4j)
COMPASS = [turn(angle) for angle in (135, 45, 90, -45, -135, 180, 0, -90)]


def skeleton(
    view: View,
    structure: Structure | None = None,
    supports: bool = True,
    fibre: bool = False,
    letters: bool = True,
) -> Canvas:
    """A new canvas with the structure on it: the view's own, or one with other bonds."""
    structure = structure or view.structure
    key = (
        structure.hinges,
        tuple(structure.supports.values()),
        tuple(structure.members),
        supports,
        fibre,
        letters,
    )
    if key not in view.skeletons:
        canvas = view.skeletons[key] = Canvas()
        for member in structure.members.values():
            draw_member(canvas, view, member, fibre and view.fibre)
        for node, members in structure.attached.items():
            taken = [leaving(member, node) for member in members]
            if supports and node in structure.supports:
                taken += draw_support(canvas, view, structure, structure.supports[node])
            elif view.flat and node in structure.supports:
                clamped = structure.supports[node].phi and structure.rigidly_joined[node]
                mark = [
                    view.node(node) + corner for corner in (CLAMP_MARK if clamped else PIN_MARK)
                ]
                canvas.line(mark, Pen(0, BLACK, BLACK), closed=True, layer=MEMBERS)
            _joint(canvas, view, structure, node)
            if letters:
                canvas.label(name_of(node), around(view, node, taken), rank=2)
        for release in structure.releases:
            member = structure.members[release.member]
            if release.kind != "M" or not member.node_at(release.x):
                _release(canvas, release_place(view, structure, release), member, release.kind)
    return view.skeletons[key].copy()


def draw_member(canvas: Canvas, view: View, member: Member, fibre: bool = False) -> None:
    start, end, way = view.node(member.start), view.node(member.end), direction(member)
    canvas.line([start, end], BAR if member.bar else BEAM, layer=MEMBERS)
    if fibre and not member.bar and abs(end - start) > 16:
        canvas.line([start + way * (6 + 2.8j), end + way * (-6 + 2.8j)], FIBRE, solid=False)


def around(view: View, node: str, taken: list[complex]) -> list[Spot]:
    """The spots beside a node, the most open first."""
    at = view.node(node)
    return [(at + side * 2, side) for side in _open_sides(tuple(taken))]


@lru_cache(maxsize=4096)
def _open_sides(taken: tuple[complex, ...]) -> list[complex]:
    return sorted(COMPASS, key=lambda side: round(max(0.3, crowding(side, taken)), 2))[:4]


def beside(view: View, member: Member, inside: bool = False) -> list[Spot]:
    """The spots along a member, from its middle outwards."""
    middle = view.along(member, member.length / 2)
    normal = view.outwards(middle, direction(member) * 1j) * (-1 if inside else 1)
    return [
        (view.along(member, float(member.length) * share), side)
        for share in (0.5, 0.36, 0.64, 0.24, 0.76)
        for side in (normal, -normal)
    ]


def release_place(view: View, structure: Structure, release: Release) -> complex:
    member = structure.members[release.member]
    if member.bar and release.kind == "N":
        crossed = any(
            other is not member and abs(_middle(view, other) - _middle(view, member)) < 12
            for other in structure.members.values()
        )
        return view.along(member, float(member.length) * (0.27 if crossed else 0.5))
    at, node = view.along(member, release.x), member.node_at(release.x)
    if node is None or (release.kind == "M" and _is_full_hinge(structure, node.name)):
        return at
    if (
        release.kind != "M"
        and _runs_through(structure, node.name)
        and _has_one_release(structure, node.name)
    ):
        return at
    return at + leaving(member, node.name) * {"M": 2 * HINGE_RADIUS, "Q": 10, "N": 17}[release.kind]


def _runs_through(structure: Structure, node: str) -> bool:
    """Whether the node is only a place on a straight line."""
    ways = [leaving(member, node) for member in structure.attached[node]]
    return len(ways) == 2 and abs(sum(ways)) < 0.01 and node not in structure.supports


def _has_one_release(structure: Structure, node: str) -> bool:
    ends = [(member.name, member.x_of(node)) for member in structure.attached[node]]
    return sum((release.member, release.x) in ends for release in structure.releases) == 1


def _middle(view: View, member: Member) -> complex:
    return (view.node(member.start) + view.node(member.end)) / 2


def _is_full_hinge(structure: Structure, node: str) -> bool:
    """One rigid end among hinged ones takes no moment either, unless a support holds it."""
    support, joined = structure.supports.get(node), structure.rigidly_joined[node]
    if support and support.phi:
        return not joined and support.phi == RIGID
    # Among three beams, each released end keeps its own hinge, so that its moment can be named.
    beams = [member for member in structure.attached[node] if not member.bar]
    return not joined or (len(joined) == 1 and len(beams) < 3)


def _joint(canvas: Canvas, view: View, structure: Structure, node: str) -> None:
    members, joined = structure.attached[node], structure.rigidly_joined[node]
    hinged = [member for member in members if member not in joined]
    if hinged and _is_full_hinge(structure, node):
        hinge(canvas, view.node(node))
        return
    for member in hinged:
        hinge(canvas, release_place(view, structure, Release("M", member.name, member.x_of(node))))
    if _runs_through(structure, node) and not _has_one_release(structure, node):
        tick(canvas, view.node(node), members[0])


def tick(canvas: Canvas, at: complex, member: Member) -> None:
    canvas.line([at + direction(member) * 2.5j, at - direction(member) * 2.5j], THIN, solid=False)


def _release(canvas: Canvas, at: complex, member: Member, kind: str) -> None:
    way = direction(member)

    def stroke(pen: Pen, *points: complex, closed: bool = False) -> None:
        canvas.line([at + way * point for point in points], pen, closed, JOINTS)

    if kind == "M":
        hinge(canvas, at)
        return
    stroke(Pen(0, BLACK, WHITE), -1.5 - 1j, 1.5 - 1j, 1.5 + 1j, -1.5 + 1j, closed=True)
    if kind == "Q":
        stroke(Pen(1.0), -1.7 - 5j, -1.7 + 5j)
        stroke(Pen(1.0), 1.7 - 5j, 1.7 + 5j)
    else:
        stroke(Pen(0.8), 6 - 2.6j, -1.7 - 2.6j, -1.7 + 2.6j, 6 + 2.6j)
