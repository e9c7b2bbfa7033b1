"""Arrows for forces and moments, set where they cover nothing."""

from ..model.drawing import BLACK, Colour, Pen
from ..model.formula import EMPTY, Math
from .canvas import Canvas, Spot, arc, turn

LOAD: Colour = (0.66, 0.12, 0.10)
RESULT: Colour = (0.11, 0.25, 0.45)
LENGTH = 22.0
# A gap before the point, and a step to the side. A negative gap lets the arrow pull instead.
PLACINGS = (
    *((gap, 0.0) for gap in (3.0, -4.0, 10.0, 18.0, 26.0)),
    *((gap, side) for gap in (3.0, -4.0) for side in (6.0, -6.0, 11.0, -11.0)),
    *((gap, 0.0) for gap in (-11.0, -18.0, -26.0, 32.0, 42.0, 54.0)),
)


def head(canvas: Canvas, tip: complex, way: complex, colour: Colour, size: float = 5.5) -> None:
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
    way = (tip - tail) / abs(tip - tail)
    canvas.line([tail, tip - way * 4], Pen(0.9, colour, dash=(1.6, 1.8) if dashed else None))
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
    side_wanted = (from_side / way).real
    placings = sorted(
        PLACINGS, key=lambda p: bool(p[1] or abs(p[0]) > 30 or p[0] * side_wanted > 0.5)
    )
    for gap, side in (*placings, PLACINGS[0]):
        near = point - way * gap + way * 1j * side
        far = near - way * length if gap > 0 else near + way * length
        if canvas.is_clear(near + (far - near) * 0.08, far):
            break
    arrow(canvas, *((far, near) if gap > 0 else (near, far)), colour, heads, dashed)
    outwards, beside = (far - near) / length, far + (near - far) * 0.25
    spots: list[Spot] = [(far, outwards), (beside, -1j if abs(way.real) > 0.7 else 1)]
    # A value beside an upright arrow, or above a level one, keeps the figure small.
    canvas.label(label, [spots[1], (beside, -spots[1][1]), spots[0]], colour, rank=0)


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
    degrees = sweep if sense > 0 else -sweep
    start, end = facing * radius * turn(-degrees / 2), facing * radius * turn(degrees / 2)
    lead = turn(-150 / radius if sense > 0 else 150 / radius)
    pen = Pen(0.8, colour, dash=(1.4, 1.6) if dashed else None)
    canvas.curve(arc(centre, start, degrees * (1 - 150 / radius / sweep)), pen, solid=True)
    head(
        canvas, centre + end, (end - end * lead * lead) / abs(end - end * lead * lead), colour, 4.6
    )


def moment_arrow(
    canvas: Canvas,
    point: complex,
    sense: float,
    label: Math = EMPTY,
    colour: Colour = LOAD,
    facing: complex = -1j,
    dashed: bool = False,
) -> None:
    """A moment around the point, on the side where there is most room."""
    trials = [
        (r, facing * turn(a))
        for r in (10.0, 15.0, 21.0)
        for a in (0, 180, 90, -90, 45, -45, 135, -135)
    ]
    for radius, side in (*trials, trials[0]):
        probes = (point + side * radius * turn(angle) for angle in (0, 30, -30, 60, -60))
        if all(canvas.is_free(probe, 2.0, 2.0, solid_only=True) for probe in probes):
            break
    turning_arrow(canvas, point, side, sense, colour, radius, 150 if radius < 12 else 110, dashed)
    canvas.label(label, [(point + side * radius, side)], colour, rank=0)
