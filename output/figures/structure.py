"""The structure without loads: members, joints, supports and node letters."""

from collections.abc import Mapping
from functools import lru_cache

from ...solver.model.structure import RIGID, Member, Release, Structure
from ..model.drawing import BLACK, GREY, Pen
from ..notation.quantity_symbols import name_of
from .canvas import MEMBERS, Canvas, Spot
from .geometry import crowding, turn
from .hinges import draw_inner_releases, draw_joint, draw_release, draw_rigid_corners
from .subjects import subject
from .supports import draw_support, has_spring
from .view import Skeleton, View, direction, ways_from

BEAM = Pen(1.4)
BAR = Pen(0.8)
FIBRE = Pen(0.45, GREY, dash=(2.5, 2.2))
PIN_MARK = (0.7j, 2.6 + 5j, -2.6 + 5j)
CLAMP_MARK = (-0.8 - 4j, 0.8 - 4j, 0.8 + 4j, -0.8 + 4j)
# The sides of a node for its letter, the best first.
COMPASS = [turn(angle) for angle in (135, 45, 90, -45, -135, 180, 0, -90)]


def skeleton(
    view: View,
    structure: Structure | None = None,
    supports: bool = True,
    fibre: bool = False,
    letters: bool = True,
    name_springs: bool = False,
    settled: Mapping[str, complex] | None = None,
) -> Canvas:
    """A new canvas with the structure on it: the view's own, or one with other bonds.

    The supports of the `settled` nodes stand so far from their places.
    """
    settled = settled or {}
    structure = structure or view.structure
    bonds = (structure.hinges, tuple(structure.supports.values()), tuple(structure.members))
    has_springs = any(map(has_spring, structure.supports.values()))
    key = (bonds, supports, has_springs and name_springs, tuple(settled.items()))
    # Most figures start from a skeleton that was drawn before, and a copy costs far less.
    if key not in view.skeletons:
        view.skeletons[key] = _draw_skeleton(view, structure, supports, name_springs, settled)
    bare, held_from = view.skeletons[key]
    canvas = bare.copy()
    if fibre and view.fibre:
        for member in structure.members.values():
            _draw_fibre(canvas, view, member)
    if letters:
        for node in structure.nodes:
            _letter(canvas, view, node, ways_from(structure, node), held_from.get(node, []))
    return canvas


def _draw_skeleton(
    view: View,
    structure: Structure,
    supports: bool,
    name_springs: bool,
    settled: Mapping[str, complex],
) -> Skeleton:
    canvas = Canvas()
    held_from = {}
    for member in structure.members.values():
        draw_member(canvas, view, member)
    for node in structure.nodes:
        if node in structure.supports:
            if supports:
                support = structure.supports[node]
                moved = view.moved(settled[node]) if node in settled else view
                held_from[node] = draw_support(canvas, moved, structure, support, name_springs)
            elif view.flat:
                _support_mark(canvas, view, structure, node)
        draw_joint(canvas, view, structure, node, supports)
        if supports:
            draw_rigid_corners(canvas, view, structure, node)
    for member in structure.members.values():
        draw_inner_releases(canvas, view, structure, member)
    return Skeleton(canvas, held_from)


def _letter(
    canvas: Canvas, view: View, node: str, members: list[complex], held_from: list[complex]
) -> None:
    """Under a loaded beam, the only room is behind a clamp or beside a bearing."""
    at = view.node(node)
    spots = around(view, node, members + held_from)
    for side in held_from:
        if node in view.structure.supports and view.structure.supports[node].phi == RIGID:
            spots.append((at + side * 3.5, side))
        spots += [(at + side * (8.2 + 5.5 * aside), side * aside) for aside in (-1j, 1j)]
    canvas.label(name_of(node), spots, rank=2, of=subject("node", at))


def _support_mark(canvas: Canvas, view: View, structure: Structure, node: str) -> None:
    """In a beam's diagram, a small black mark stands for the support."""
    clamped = structure.supports[node].phi == RIGID and structure.rigidly_joined[node]
    mark = CLAMP_MARK if clamped else PIN_MARK
    corners = [view.node(node) + corner for corner in mark]
    canvas.line(corners, Pen(0, BLACK, BLACK), closed=True, layer=MEMBERS)


def member_pen(member: Member) -> Pen:
    return BAR if member.bar else BEAM


def draw_member(canvas: Canvas, view: View, member: Member) -> None:
    ends = [view.node(member.start), view.node(member.end)]
    canvas.line(ends, member_pen(member), layer=MEMBERS)


def _draw_fibre(canvas: Canvas, view: View, member: Member) -> None:
    start = view.node(member.start)
    end = view.node(member.end)
    if not member.bar and abs(end - start) > 16:
        way = direction(member)
        canvas.line([start + way * (6 + 2.8j), end + way * (-6 + 2.8j)], FIBRE, solid=False)


def around(view: View, node: str, taken: list[complex]) -> list[Spot]:
    """The spots beside a node, the most open first."""
    at = view.node(node)
    return [(at + side * 2, side) for side in _open_sides(tuple(taken))]


@lru_cache(maxsize=1024)  # Most nodes are one of a few kinds of corner.
def _open_sides(taken: tuple[complex, ...]) -> tuple[complex, ...]:
    """The six best. All that are some 70° or more from anything taken count as equally open."""
    sides = sorted(COMPASS, key=lambda side: round(max(0.3, crowding(side, taken)), 2))
    return tuple(sides[:6])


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


def draw_releases(canvas: Canvas, view: View, structure: Structure, member: Member) -> None:
    """Those of one member that is drawn by itself, with the hinges at its ends."""
    for node in (member.start.name, member.end.name):
        if member not in structure.rigidly_joined[node]:
            end = Release("M", member.name, member.x_of(node))
            draw_release(canvas, view, structure, end)
    draw_inner_releases(canvas, view, structure, member)
