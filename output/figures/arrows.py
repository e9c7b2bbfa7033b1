"""Arrows for forces and moments, set where they cover nothing."""

from itertools import product
from typing import NamedTuple

from ..model.drawing import BLACK, Colour, Pen
from ..model.formula import EMPTY, Math
from .canvas import Canvas
from .curves import arc
from .geometry import RIGHT, UP, is_roughly_level, turn, unit

LOAD: Colour = (0.66, 0.12, 0.10)
RESULT: Colour = (0.11, 0.25, 0.45)
LENGTH = 22.0
MOMENT_RADII = (10.0, 15.0, 21.0)
MOMENT_TURNS = (0, 180, 90, -90, 45, -45, 135, -135)


class _Placing(NamedTuple):
    """A gap before the point, and a step to the side. A negative gap lets the arrow pull instead."""

    gap: float
    step: float = 0.0

    @property
    def pushes(self) -> bool:
        return self.gap > 0

    def ends(self, point: complex, way: complex, length: float) -> tuple[complex, complex]:
        """The arrow's end near the point, and its far end."""
        near = point - way * self.gap + way * 1j * self.step
        if self.pushes:
            return near, near - way * length
        return near, near + way * length


PLACINGS = (
    *(_Placing(gap) for gap in (3.0, -4.0, 10.0, 18.0, 26.0)),
    *(_Placing(3.0, step) for step in (6.0, -6.0, 11.0, -11.0)),
    *(_Placing(-4.0, step) for step in (6.0, -6.0, 11.0, -11.0)),
    *(_Placing(gap) for gap in (-11.0, -18.0, -26.0, 32.0, 42.0, 54.0)),
)


def head(canvas: Canvas, tip: complex, way: complex, colour: Colour, size: float = 5.5) -> None:
    """Small heads take no room."""
    barbs = [tip, tip - way * size * (1 + 0.3j), tip - way * size * (1 - 0.3j)]
    canvas.paint(barbs, Pen(0, colour, colour), closed=True)
    if size > 4:
        canvas.reserve(barbs)


def arrow(
    canvas: Canvas,
    tail: complex,
    tip: complex,
    colour: Colour,
    heads: int = 1,
    dashed: bool = False,
) -> None:
    way = unit(tip - tail)
    dash = (1.6, 1.8) if dashed else None
    canvas.line([tail, tip - way * 4], Pen(0.9, colour, dash=dash))
    for i in range(heads):
        head(canvas, tip - way * 4.5 * i, way, colour)


def force_arrow(
    canvas: Canvas,
    point: complex,
    way: complex,
    label: Math,
    colour: Colour = LOAD,
    heads: int = 1,
    dashed: bool = False,
    length: float = LENGTH,
    from_side: complex = 0,
) -> None:
    """An arrow along `way` that acts on the point; on the side `from_side` of it, if there is room."""
    placing = _clear_placing(canvas, point, way, length, from_side)
    near, far = placing.ends(point, way, length)
    if placing.pushes:
        arrow(canvas, far, near, colour, heads, dashed)
    else:
        arrow(canvas, near, far, colour, heads, dashed)
    # A value beside an upright arrow, or above a level one, keeps the figure small.
    side = UP if is_roughly_level(way) else RIGHT
    on_shaft = far + (near - far) * 0.25
    outwards = (far - near) / length
    canvas.label(label, [(on_shaft, side), (on_shaft, -side), (far, outwards)], colour, rank=0)


def _clear_placing(
    canvas: Canvas, point: complex, way: complex, length: float, from_side: complex
) -> _Placing:
    """The best that has room, or else the usual one."""
    # Positive if the arrow should lie ahead of the point, and so pull.
    ahead = (from_side / way).real

    def is_makeshift(placing: _Placing) -> bool:
        on_wrong_side = placing.gap * ahead > 0.5
        return on_wrong_side or placing.step != 0 or abs(placing.gap) > 30

    for placing in sorted(PLACINGS, key=is_makeshift):
        near, far = placing.ends(point, way, length)
        if canvas.is_clear(near + (far - near) * 0.08, far):
            return placing
    return PLACINGS[0]


def turning_arrow(
    canvas: Canvas,
    centre: complex,
    facing: complex,
    sense: float,
    colour: Colour = BLACK,
    radius: float = 7.5,
    sweep: float = 130.0,
    dashed: bool = False,
) -> None:
    """An arc that bulges towards `facing`, counter-clockwise for a positive sense."""
    sign = 1 if sense > 0 else -1
    degrees = sign * sweep
    start = facing * radius * turn(-degrees / 2)
    end = facing * radius * turn(degrees / 2)
    # The line stops under the head, which lies on the chord over twice this angle.
    half_head = 150 / radius
    dash = (1.4, 1.6) if dashed else None
    shaft = arc(centre, start, degrees * (1 - half_head / sweep))
    canvas.curve(shaft, Pen(0.8, colour, dash=dash), solid=True)
    back = turn(-sign * half_head)
    head(canvas, centre + end, unit(end - end * back * back), colour, 4.6)


def moment_arrow(
    canvas: Canvas,
    point: complex,
    sense: float,
    label: Math = EMPTY,
    colour: Colour = LOAD,
    facing: complex = UP,
    dashed: bool = False,
) -> None:
    """A moment around the point, on the side where there is most room."""
    radius, side = _clear_arc(canvas, point, facing)
    sweep = 150 if radius < 12 else 110
    turning_arrow(canvas, point, side, sense, colour, radius, sweep, dashed)
    canvas.label(label, [(point + side * radius, side)], colour, rank=0)


def _clear_arc(canvas: Canvas, point: complex, facing: complex) -> tuple[float, complex]:
    """The radius and the side of the best arc that has room, or else of the usual one."""
    for radius, degrees in product(MOMENT_RADII, MOMENT_TURNS):
        side = facing * turn(degrees)
        probes = (point + side * radius * turn(angle) for angle in (0, 30, -30, 60, -60))
        if all(canvas.is_free(probe, 2.0, 2.0, solid_only=True) for probe in probes):
            return radius, side
    return MOMENT_RADII[0], facing
