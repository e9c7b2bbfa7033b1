"""The arrow that measures x from a member's end to a cut."""

from ..model.drawing import BLACK
from ..model.formula import Math
from .arrows import head
from .canvas import Canvas
from .dimensions import LINE
from .geometry import is_roughly_level, unit
from .subjects import subject

MEASURE_GAPS = (9, 14, 19, 24, 30, 36, 42)


def upper_side(way: complex) -> int:
    """The sign for which way · i points up the page, or else to the left."""
    normal = way * 1j
    return 1 if normal.imag + 0.01 * normal.real < 0 else -1


def draw_measure(canvas: Canvas, start: complex, end: complex, name: Math) -> None:
    """A thin arrow beneath the stretch, as near as there is room."""
    way = unit(end - start)
    side = -way * 1j * upper_side(way)
    canvas.settle()
    # Beside a post, the measure takes the side on which no force leaves its start.
    if not is_roughly_level(way) and not canvas.is_free(start + side * MEASURE_GAPS[1], 3, 2):
        is_other_free = canvas.is_free(start - side * MEASURE_GAPS[1], 3, 2)
        if is_other_free and _has_room(canvas, start, end, -side * MEASURE_GAPS[1]):
            side = -side
    free_gaps = (gap for gap in MEASURE_GAPS if _has_room(canvas, start, end, side * gap))
    gap = next(free_gaps, MEASURE_GAPS[0])
    tail = start + side * gap
    tip = end + side * gap - way
    canvas.line([tail, tip], LINE, solid=False)
    canvas.line([tail - side * 2.5, tail + side * 2.5], LINE, solid=False)
    head(canvas, tip, way, BLACK, 3.8)
    canvas.label(name, [((tail + tip) / 2, side)], of=subject("length", [tail, tip]))


def _has_room(canvas: Canvas, start: complex, end: complex, shift: complex) -> bool:
    """For the arrow, and for its name beyond its middle."""
    line = (start + (end - start) * share + shift for share in (0.2, 0.4, 0.6, 0.8))
    name = (start + end) / 2 + shift + unit(shift) * 7
    return all(canvas.is_free(point, 3, 2) for point in line) and canvas.is_free(name, 7, 4)
