"""Support symbols. Each is drawn about its node, towards the side where the ground lies."""

from collections.abc import Sequence

from ...solver.model.structure import RIGID, Structure, Support
from ..model.drawing import BLACK, WHITE, Pen
from ..model.formula import EMPTY, Math
from ..notation.numbers import number, with_unit
from ..notation.quantity_symbols import spring_symbol
from .canvas import JOINTS, Canvas
from .curves import arc, flattened
from .geometry import DOWN, LEFT, RIGHT, SAME_PLACE, UP, crowding, dot, turn, unit
from .subjects import subject
from .view import View, ways_from

THIN = Pen(0.7)
HATCH = Pen(0.35)
OUTLINE = Pen(0.7, fill=WHITE)
STEM = Pen(1.4)
HINGE_RADIUS = 2.1
COIL_EYE = 13.5
# A support stands this far, as a cosine, from every member.
APART = 0.74


def axis(support: Support, freedom: str) -> complex:
    x, z, _ = support.axis(freedom)
    return complex(x, z)


def _sides(support: Support, freedom: str) -> list[complex]:
    """The two sides from which a freedom can be held: below before above, and left before right."""
    way = axis(support, freedom)
    if freedom == "w":
        return [way, -way]
    return [-way, way]


def freest(sides: Sequence[complex], taken: Sequence[complex]) -> complex:
    """The first side that is clear of the members, or else the one that is furthest from them."""
    return min(sides, key=lambda side: max(APART, crowding(side, taken)))


def draw_support(
    canvas: Canvas, view: View, structure: Structure, support: Support, name_springs: bool = False
) -> list[complex]:
    """Returns the sides of the node that the symbol takes."""

    def name(freedom: str) -> Math:
        return spring_symbol(structure, support, freedom) if name_springs else EMPTY

    at = view.node(support.node)
    members = ways_from(structure, support.node)
    sides = _rigid_part(canvas, view, structure, support, members)
    for freedom in ("u", "w"):
        if _is_spring(support, freedom):
            side = freest(_sides(support, freedom), members + sides)
            _spring(canvas, _step_aside(canvas, at, side, members + sides), side, name(freedom))
            sides.append(side)
    if _is_spring(support, "phi"):
        side = freest((LEFT, RIGHT, UP, DOWN), members + sides)
        _coil(canvas, at, side, name("phi"))
        sides.append(side)
    if support.angle % 90 and sides:
        _angle(canvas, at + sides[0] * 12.4, support)
    return sides


def coil_eye(view: View, structure: Structure, support: Support) -> complex | None:
    """The middle of its rotational spring, if it has one."""
    if not _is_spring(support, "phi"):
        return None
    *_, side = draw_support(Canvas(), view, structure, support)
    return view.node(support.node) + side * COIL_EYE


def stands_beneath(view: View, node: str) -> bool:
    """Whether the symbol of the node's support does."""
    structure = view.structure
    sides = draw_support(Canvas(), view, structure, structure.supports[node])
    return any(dot(side, DOWN) > 0.99 for side in sides)


def _is_spring(support: Support, freedom: str) -> bool:
    return 0 < support.stiffness(freedom) < RIGID


def has_spring(support: Support) -> bool:
    return any(_is_spring(support, freedom) for freedom in ("u", "w", "phi"))


def _rigid_part(
    canvas: Canvas, view: View, structure: Structure, support: Support, members: list[complex]
) -> list[complex]:
    """A clamp, a pin, a roller or nothing. Returns the sides that it takes."""
    at = view.node(support.node)
    joined = structure.rigidly_joined[support.node]
    held = [freedom for freedom in ("u", "w") if support.stiffness(freedom) == RIGID]
    if support.phi == RIGID and joined:
        return _clamp(canvas, at, support, held, members)
    if not held:
        return []
    rolls = len(held) == 1
    if rolls:
        choices = _sides(support, held[0])
    else:
        choices = _wall(view, structure, support) + _sides(support, "w") + _sides(support, "u")
    side = freest(choices, members)
    foot = _step_aside(canvas, at, side, members)
    if foot != at:
        _bearing(canvas, foot, side, rolls)
        return [unit(foot - at)]
    if len(joined) > 1 or _is_spring(support, "phi"):
        # Under a member that runs through, or on to its spring, the support's hinge sits beneath it.
        foot += side * (HINGE_RADIUS + 0.7)
    _bearing(canvas, foot, side, rolls)
    return [side]


def _wall(view: View, structure: Structure, support: Support) -> list[complex]:
    """Pins above one another at the structure's edge are on a wall."""
    x = view.node(support.node).real
    others = [view.node(node).real for node in structure.supports if node != support.node]
    if support.angle or not any(abs(other - x) < SAME_PLACE for other in others):
        return []
    if x < SAME_PLACE:
        return [LEFT]
    if x > view.size.real - SAME_PLACE:
        return [RIGHT]
    return []


def _angle(canvas: Canvas, base: complex, support: Support) -> None:
    """Between the level and the support's own x axis, on the side where that axis lies lower."""
    degrees = (float(support.angle) + 90) % 180 - 90
    level = LEFT if degrees > 0 else RIGHT
    along = level * turn(degrees)
    canvas.line([base + level * 22, base, base + along * 22], HATCH, solid=False)
    bow = arc(base, level * 18, degrees)
    canvas.curve(bow, HATCH)
    middle = unit(level + along)
    size = with_unit(number(abs(degrees)), "°")
    canvas.label(size, [(base + middle * 19, middle)], of=subject("angle", flattened(bow)))


def ground(canvas: Canvas, middle: complex, side: complex, half: float = 8.0) -> None:
    """A line that is hatched on the given side, and reaches `half` each way from its middle."""
    along = side * 1j
    first = middle - along * half
    last = middle + along * half
    canvas.paint([first, last], THIN)
    strokes = round(2 * half / 3)
    for i in range(strokes):
        start = middle + along * (-half + (2 * half - 3) * i / (strokes - 1))
        canvas.paint([start, start + 3 * (side + along)], HATCH)
    canvas.trace([first, last, last + side * 3, first + side * 3, first])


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


def _bearing(canvas: Canvas, tip: complex, side: complex, rolls: bool) -> None:
    """A pin or a roller."""
    base = tip + side * 10
    along = side * 1j
    canvas.line([tip, base + along * 6, base - along * 6], OUTLINE, closed=True)
    canvas.reserve([tip + side * 4 + along * 2, tip + side * 8 - along * 2])
    if rolls:
        base += side * 2.4
    ground(canvas, base, side)
    hinge(canvas, tip)


def _clamp(
    canvas: Canvas, at: complex, support: Support, held: list[str], members: list[complex]
) -> list[complex]:
    """It holds the rotation, and besides that the freedoms in `held`."""
    if not held:
        lock(canvas, at, Pen(0.7, fill=BLACK))
        return []
    if len(held) == 1:
        return _sliding_clamp(canvas, at, members, _sides(support, held[0]), has_spring(support))
    side = _behind(members)
    if len(members) > 1:
        side = freest([DOWN, UP, LEFT, RIGHT, side], members)
    ground(canvas, _stand_off(canvas, at, side, members), side, 9)
    return [side]


def _sliding_clamp(
    canvas: Canvas, at: complex, members: list[complex], sides: list[complex], is_sprung: bool
) -> list[complex]:
    """A sleeve if it slides along its members, and else a plate before the ground."""
    side = min(sides, key=lambda way: round(crowding(way, members), 6))
    if all(abs(dot(side, member)) < 0.01 for member in members):
        middle = at
        if len(members) == 1 and is_sprung:
            middle -= _behind(members) * 7
        elif len(members) == 1:
            middle += _behind(members) * 2
            canvas.line([at, at + _behind(members) * 8], STEM)
        for way in sides:
            ground(canvas, middle + way * 2.6, way, 7)
        return sides
    foot = _step_aside(canvas, at, side, members)
    foot = _stand_off(canvas, foot, side, members)
    canvas.line([foot + side * 7j, foot - side * 7j], Pen(1.2))
    ground(canvas, foot + side * 3, side, 9)
    return [side]


def _behind(members: list[complex]) -> complex:
    """The side opposite the members, or across them where they balance."""
    together = sum(members)
    if abs(together) > 0.1:
        return -unit(together)
    return members[0] * 1j


def _stand_off(canvas: Canvas, at: complex, side: complex, members: list[complex]) -> complex:
    """Where a clamp's face would touch a member, it stands on a short stem."""
    if crowding(side, members) <= -0.1:
        return at
    foot = at + side * 7
    canvas.line([at, foot], STEM)
    return foot


def _spring(canvas: Canvas, at: complex, side: complex, name: Math) -> None:
    zigzag = [complex(5 + 2 * i, 3.6 * (-1) ** i) for i in range(6)]
    points = [at + side * p for p in (0, 4, *zigzag, 16, 19)]
    canvas.line(points, THIN)
    ground(canvas, at + side * 19, side, 6.5)
    spots = [(at + side * (11 + 4 * aside), side * aside) for aside in (-1j, 1j)]
    spots.append((at + side * 22, side))
    canvas.label(name, spots, of=subject("spring", points[1:]))


def _coil(canvas: Canvas, at: complex, side: complex, name: Math) -> None:
    """A rotational spring: a stem from the node to the eye of a spiral, which ends on the ground."""
    eye = at + side * COIL_EYE
    canvas.line([at, eye], Pen(1.0))
    spiral = arc(eye + side * 1.1, -side * 1.1, 180)
    spiral += arc(eye - side * 0.1, side * 2.3, 180)[1:]
    spiral += arc(eye + side * 0.9, -side * 3.3, 180)[1:]
    spiral += arc(eye - side * 0.2, side * 4.4, 180)[1:]
    spiral += arc(eye + side * 0.8, -side * 5.4, 180)[1:]
    spiral.append(at + side * 22.5)
    canvas.curve(spiral, Pen(0.55), solid=True)
    ground(canvas, at + side * 22.5, side, 5)
    spots = [(eye + side * aside * 5.5, side * aside) for aside in (1j, -1j)]
    spots.append((at + side * 25.5, side))
    canvas.label(name, spots, of=subject("spring", flattened(spiral)))
