"""Support symbols. Each is drawn about its node, towards the side where the ground lies."""

from collections.abc import Sequence
from functools import lru_cache

from ...solver.model.structure import RIGID, Structure, Support
from ..model.drawing import BLACK, WHITE, Pen
from ..notation.numbers import number, with_unit
from .canvas import JOINTS, Canvas, arc, dot, turn, unit
from .view import View, leaving

THIN, HATCH, OUTLINE = Pen(0.7), Pen(0.35), Pen(0.7, fill=WHITE)
HINGE_RADIUS = 2.1
# A support stands this far, as a cosine, from every member.
APART = 0.74
SIDES = (1j, -1j, -1 + 0j, 1 + 0j)


def axis(support: Support, freedom: str) -> complex:
    return complex(*map(float, support.axis(freedom)[:2]))


def crowding(side: complex, taken: Sequence[complex]) -> float:
    return max((dot(side, other) for other in taken), default=-1.0)


def freest(sides: Sequence[complex], taken: Sequence[complex]) -> complex:
    """The first side that is clear of the members, or else the one that is furthest from them."""
    return min(sides, key=lambda side: max(APART, crowding(side, taken)))


def draw_support(
    canvas: Canvas, view: View, structure: Structure, support: Support
) -> list[complex]:
    """Returns the sides of the node that the symbol takes."""
    at = view.node(support.node)
    members = [leaving(member, support.node) for member in structure.attached[support.node]]
    joined = len(structure.rigidly_joined[support.node])
    held = [f for f in ("u", "w") if support.stiffness(f) == RIGID]
    taken = list(members)

    def sides_of(freedom: str) -> list[complex]:
        way = axis(support, freedom)
        return [way, -way] if freedom == "w" else [-way, way]

    if support.phi == RIGID and joined:
        taken += _clamp(canvas, at, members, [sides_of(freedom) for freedom in held])
    elif held:
        both = sides_of("w") + sides_of("u")
        both = [*_wall(view, structure, support), *both]
        side = freest(both if len(held) == 2 else sides_of(held[0]), members)
        foot = _step_aside(canvas, at, side, members)
        _bearing(canvas, foot, side, rolls=len(held) == 1, beneath=joined > 1 and foot == at)
        taken.append(side if foot == at else unit(foot - at))
    for freedom in ("u", "w"):
        if 0 < support.stiffness(freedom) < RIGID:
            side = freest(sides_of(freedom), taken)
            _spring(canvas, _step_aside(canvas, at, side, taken), side)
            taken.append(side)
    if 0 < support.phi < RIGID:
        side = freest((-1 + 0j, 1 + 0j, -1j, 1j), taken)
        _coil(canvas, at, side)
        taken.append(side)
    if support.angle % 90 and len(taken) > len(members):
        _angle(canvas, at + taken[len(members)] * 12.4, support)
    return taken[len(members) :]


def _wall(view: View, structure: Structure, support: Support) -> list[complex]:
    """Pins above one another at the structure's edge are on a wall."""
    x = view.node(support.node).real
    others = [view.node(node).real for node in structure.supports if node != support.node]
    if support.angle or not any(abs(other - x) < 0.01 for other in others):
        return []
    return [-1 + 0j] if x < 0.01 else [1 + 0j] if x > view.size.real - 0.01 else []


def _angle(canvas: Canvas, base: complex, support: Support) -> None:
    """Between the level and the support's own x axis, on the side where that axis lies lower."""
    degrees = (float(support.angle) + 90) % 180 - 90
    level = -1 if degrees > 0 else 1 + 0j
    along = level * turn(degrees)
    canvas.line([base + level * 22, base, base + along * 22], HATCH, solid=False)
    canvas.curve(arc(base, level * 18, degrees), HATCH)
    middle = unit(level + along)
    canvas.label(with_unit(number(abs(degrees)), "°"), [(base + middle * 19, middle)], rank=1)


def ground(canvas: Canvas, middle: complex, side: complex, half: float = 8.0) -> None:
    along = side * 1j
    canvas.paint([middle - along * half, middle + along * half], THIN)
    strokes = round(2 * half / 3)
    for i in range(strokes):
        start = middle + along * (-half + (2 * half - 3) * i / (strokes - 1))
        canvas.paint([start, start + 3 * (side + along)], HATCH)
    corners = [
        middle + along * a + side * b for a, b in ((-half, 0), (half, 0), (half, 3), (-half, 3))
    ]
    canvas.trace([*corners, corners[0]])


def hinge(canvas: Canvas, at: complex) -> None:
    canvas.circle(at, HINGE_RADIUS, OUTLINE)


def lock(canvas: Canvas, at: complex, pen: Pen) -> None:
    """A square that holds a node's rotation."""
    corners = [at + 3.4 * corner for corner in (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j)]
    canvas.line(corners, pen, closed=True, layer=JOINTS)


def _step_aside(canvas: Canvas, at: complex, side: complex, taken: Sequence[complex]) -> complex:
    """Where a member lies on the symbol's side, the symbol stands on a short bracket beside it."""
    if crowding(side, taken) <= 0.8:
        return at
    foot = at + 14 * min((side * 1j, side * -1j), key=lambda way: crowding(way, taken))
    canvas.line([at, foot], Pen(1.0))
    return foot


def _bearing(canvas: Canvas, at: complex, side: complex, rolls: bool, beneath: bool) -> None:
    """A pin or a roller. Under a member that runs through, its hinge sits `beneath` the member."""
    canvas.add(_bearing_at(at + side * (HINGE_RADIUS + 0.7 if beneath else 0), side, rolls))


@lru_cache(maxsize=1024)
def _bearing_at(tip: complex, side: complex, rolls: bool) -> Canvas:
    canvas = Canvas()
    base, along = tip + side * 10, side * 1j
    canvas.line([tip, base + along * 6, base - along * 6], OUTLINE, closed=True)
    canvas.reserve([tip + side * 4 + along * 2, tip + side * 8 - along * 2])
    ground(canvas, base + side * (2.4 if rolls else 0), side)
    hinge(canvas, tip)
    return canvas


def _clamp(
    canvas: Canvas, at: complex, members: list[complex], held: list[list[complex]]
) -> list[complex]:
    behind = -unit(sum(members)) if abs(sum(members)) > 0.1 else members[0] * 1j
    if not held:
        lock(canvas, at, Pen(0.7, fill=BLACK))
        return []
    if len(held) == 2:
        side = behind if len(members) == 1 else freest([*SIDES, behind], members)
        if crowding(side, members) > -0.1:
            canvas.line([at, at + side * 7], Pen(1.4))
            at += side * 7
        ground(canvas, at, side, 9)
        return [side]
    side = min(held[0], key=lambda way: round(crowding(way, members), 6))
    if all(abs(dot(side, member)) < 0.01 for member in members):
        middle = at + (behind * 2 if len(members) == 1 else 0)
        canvas.line([at, at + (middle - at) * 4 + 0.01], Pen(1.4))
        for way in held[0]:
            ground(canvas, middle + way * 2.6, way, 7)
        return held[0]
    foot = _step_aside(canvas, at, side, members)
    if crowding(side, members) > -0.1:
        canvas.line([foot, foot + side * 7], Pen(1.4))
        foot += side * 7
    canvas.line([foot + side * 7j, foot - side * 7j], Pen(1.2))
    ground(canvas, foot + side * 3, side, 9)
    return [side]


def _spring(canvas: Canvas, at: complex, side: complex) -> None:
    zigzag = [complex(5 + 2 * i, 3.6 * (-1) ** i) for i in range(6)]
    canvas.line([at + side * p for p in (0, 4, *zigzag, 16, 19)], THIN)
    ground(canvas, at + side * 19, side, 6.5)


def _coil(canvas: Canvas, at: complex, side: complex) -> None:
    """A rotational spring: a spiral from the node to the ground."""
    spiral = arc(at + side * 2.5, -side * 2.5, 180)
    spiral += arc(at - side * 0.75, side * 5.75, 180)[1:]
    spiral += arc(at + side * 1, -side * 7.5, 180)[1:]
    canvas.curve([*spiral, at + side * 13], THIN, solid=True)
    ground(canvas, at + side * 13, side, 5)
