"""Line loads: a band of arrows for one across its member, and a row of symbols for any other."""

from collections.abc import Collection, Iterable, Sequence

from ...solver.model.loads import LineLoad
from ..model.drawing import Pen
from .arrows import head, turning_arrow
from .band_values import alike_in
from .canvas import FILLS, Canvas
from .convex import Shape, meets_any
from .geometry import dot, signed, unit
from .stacking import OVER_WAVE, stacked
from .strips import ROW_HEIGHT, Band, strips_of
from .subjects import subject
from .ties import LOAD, TINT, tie
from .view import View

STROKE = Pen(0.45, LOAD)
# In pt: between the arrows of a band, and between the symbols of a row.
ARROW_SPACING = 11
SYMBOL_SPACING = 15


def outline_bands(
    canvas: Canvas,
    view: View,
    loads: Iterable[LineLoad],
    heated: Collection[str],
    forces: Sequence[complex],
) -> list[Band]:
    """The bands with their values, but still empty. Those values keep away from the `forces`."""
    strips = strips_of(view, loads)
    if not strips:
        return []
    stack = stacked(view, strips, heated, forces)
    for run in stack.runs:
        for band in run:
            _outline(canvas, band)
        _tie_ends(canvas, run)
    for value in stack.values:
        canvas.label(value.text, value.spots, LOAD, rank=0, of=value.of, on=value.on)
    return stack.bands


def _outline(canvas: Canvas, band: Band) -> None:
    canvas.paint(band.edge, TINT, closed=True, layer=FILLS)
    canvas.curve([*band.edge, band.start], STROKE)
    # A line through its middle keeps labels out of the band.
    middle = [(band.foot(share) + band.top(share)) / 2 for share, _ in band.strip.profile]
    canvas.trace(middle, solid=False)
    if band.strip.varies:
        # An end without a value must not seem to have that of another ordinate.
        canvas.mark(subject("intensity", band.top(0), band.top(1)))


def _tie_ends(canvas: Canvas, run: Sequence[Band]) -> None:
    """Where a load begins, changes or ends, a dotted line leads to a band that stands off."""
    along = run[0].end - run[0].start
    ends: list[tuple[complex, complex]] = []
    for alike in alike_in(run):
        corners = [(band.start, band.strip.start) for band in alike]
        corners += [(band.end, band.strip.end) for band in alike]
        corners.sort(key=lambda pair: dot(pair[0], along))
        if not ends:
            ends.append(corners[0])
        ends.append(corners[-1])
    for corner, place in ends:
        if abs(corner - place) > OVER_WAVE + 0.1:
            tie(canvas, place, corner, LOAD, dotted=True)


def fill_band(canvas: Canvas, band: Band, shafts: Sequence[Shape]) -> None:
    """Its own arrows leave a gap for the `shafts` of the forces that pass through it."""
    if not band.strip.across:
        _draw_symbols(canvas, band)
        return
    pushes = dot(band.side, band.strip.push) < 0
    parts = max(2, round(abs(band.end - band.start) / ARROW_SPACING))
    for i in range(parts + 1):
        foot = band.foot(i / parts)
        top = band.top(i / parts)
        if meets_any([foot, top], shafts, 4):
            continue
        if 0 < i < parts:
            canvas.paint([foot, top], STROKE)
        tail, tip = (top, foot) if pushes else (foot, top)
        if abs(tip - tail) > 3.8:
            head(canvas, tip, unit(tip - tail), LOAD, 3.6)


def _draw_symbols(canvas: Canvas, band: Band) -> None:
    """Arcs for a bending moment, double arrows for a twisting one, and arrows for a force."""
    strip = band.strip
    length = abs(band.end - band.start)
    if strip.varies:
        # The load's diagram stands on top of the row.
        canvas.paint([end + band.side * ROW_HEIGHT for end in (band.start, band.end)], STROKE)
    count = max(1, round(length / SYMBOL_SPACING))
    for i in range(count):
        share = (i + 0.5) / count
        at = band.foot(share) + band.side * ROW_HEIGHT / 2
        size = strip.shape(share)
        if abs(size) < 1e-9:
            continue
        if strip.load.kind == "m":
            centre = at - band.side * 1.2
            turning_arrow(canvas, centre, band.side, size * strip.peak, LOAD, 4.2, sweep=200)
            continue
        way = signed(strip.push, size)
        half = way * length / count * (0.25 + 0.15 * abs(size))
        canvas.paint([at - half, at + half], Pen(0.6, LOAD))
        head(canvas, at + half, way, LOAD, 3.8)
        if strip.load.kind == "mt":
            head(canvas, at + half - way * 3, way, LOAD, 3.8)
