"""A symmetric structure with its axis, and its half."""

from collections.abc import Mapping

from ...solver.model.loads import Loads
from ..model.drawing import GREY, Drawing, Pen
from ..model.formula import Math
from .canvas import FILLS, Canvas
from .dimensions import draw_dimensions
from .growth import growing
from .loads import draw_loads
from .structure import beside, skeleton
from .subjects import subject
from .view import View, load_places

AXIS = Pen(0.45, GREY)
# In pt: how far the axis reaches past the structure, and the stroke, gap, dot and gap of its line.
OVERHANG = 19.0
PATTERN = ((0.0, 7.0), (9.0, 10.0))
PERIOD = 12.0
# A half is drawn at most so many times larger than its whole, or it would not look like a half.
LARGEST_FACTOR = 1.35
SMALLEST_FACTOR = 0.65
PAIRED_WIDTH = 118.0  # pt


def shrink_to_match(half: View, whole: View) -> None:
    _shrink(half, LARGEST_FACTOR * whole.scale / half.scale)


def shrink_to_pair(view: View) -> None:
    """So that two frames fit in a row, with loads from both sides."""
    factor = PAIRED_WIDTH / view.size.real
    if not view.flat and factor >= SMALLEST_FACTOR:
        _shrink(view, factor)


def _shrink(view: View, factor: float) -> None:
    """For a new view, in which nothing has been drawn yet."""
    if factor < 1:
        view.scale *= factor
        view.size *= factor


@growing
def symmetric_figure(view: View, loads: Loads, axis: float, title: Math) -> Drawing:
    """The whole structure under one part of its load."""
    canvas = skeleton(view)
    draw_loads(canvas, view, loads)
    _draw_axis(canvas, view, axis)
    return view.finish(canvas, title)


@growing
def half_figure(
    view: View, loads: Loads, axis: float, stiffnesses: Mapping[str, Math], title: Math
) -> Drawing:
    """Dimensioned, with its loads, and with the `stiffnesses` of those members that are halved."""
    canvas = skeleton(view, fibre=True)
    draw_loads(canvas, view, loads)
    for name, symbol in stiffnesses.items():
        member = view.structure.members[name]
        line = subject("member", [view.node(member.start), view.node(member.end)])
        canvas.label(symbol, beside(view, member, inside=True), rank=3, of=line)
    _draw_axis(canvas, view, axis)
    draw_dimensions(canvas, view, load_places(loads))
    return view.finish(canvas, title)


def _draw_axis(canvas: Canvas, view: View, axis: float) -> None:
    """A line of dashes and dots, behind all else."""
    top = complex(view.at(axis, 0).real, -OVERHANG)
    periods = round((view.size.imag + 2 * OVERHANG) / PERIOD)
    strokes = [(i * PERIOD + a, i * PERIOD + b) for i in range(periods + 1) for a, b in PATTERN]
    strokes.pop()
    shift = (view.size.imag + 2 * OVERHANG - strokes[-1][1]) / 2
    for start, end in strokes:
        ends = [top + 1j * (shift + start), top + 1j * (shift + end)]
        canvas.line(ends, AXIS, layer=FILLS, solid=False)
