"""Line loads: a band of arrows for one across its member, and a row of symbols for any other."""

from collections.abc import Collection, Iterable, Sequence

from ...solver.algebra.polynomial import Polynomial
from ...solver.model.loads import LineLoad
from ...solver.model.quantities import Dimension
from ..model.drawing import LABEL_SIZE, Pen, Segment, Subject
from ..model.formula import Math, chain
from ..model.parse_tex import tex
from ..model.text_metrics import extent, width
from .arrows import head, turning_arrow
from .canvas import FILLS, Canvas, Spot
from .convex import Shape, meets_any
from .curves import bezier, flattened
from .geometry import coincide, dot, signed, unit
from .stacking import OVER_WAVE, Stacker
from .strips import ROW_HEIGHT, Band, Strip, runs_of, strips_of
from .subjects import nearest_on, subject
from .ties import LOAD, TINT, tie
from .view import View

STROKE = Pen(0.45, LOAD)
# In pt: between the arrows of a band, between the symbols of a row, and over a band's value.
ARROW_SPACING = 11
SYMBOL_SPACING = 15
OVER_LABEL = 5.5
LABEL_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92)
ROW_LETTERS = {"m": "m", "mt": "m_T", "qx": "q_x", "qz": "q_z"}


def size_label(view: View, value: float, unit: Dimension | str) -> Math:
    """A load's size, with all the digits that its author gave. Its arrow shows its sign."""
    return view.given(abs(value), unit)


def intensity_label(view: View, load: LineLoad, value: float) -> Math:
    return size_label(view, value, "kNm/m" if load.kind in ("m", "mt") else Dimension(1, -1))


def outline_bands(
    canvas: Canvas,
    view: View,
    loads: Iterable[LineLoad],
    heated: Collection[str],
    forces: Sequence[complex],
) -> list[Band]:
    """The bands with their values, but still empty. Those values keep away from the `forces`.

    The longest load lies next to its member, and projected ones lie outermost.
    """
    strips = strips_of(view, loads)
    if not strips:
        return []
    runs = sorted(runs_of(strips), key=lambda run: (run[0].is_projected, -_length(run)))
    stacker = Stacker(view, heated)
    bands: list[Band] = []
    for position, run in enumerate(runs):
        placed = stacker.place(run)
        to_avoid = [(force, force) for force in forces]
        to_avoid += [(strip.start, strip.end) for later in runs[position + 1 :] for strip in later]
        for band in placed:
            _outline(canvas, band)
            _tie_ends(canvas, band, placed)
        for alike in _alike(placed):
            stacker.labels += _label(canvas, view, alike, placed, to_avoid)
        bands += placed
    return bands


def _length(run: Sequence[Strip]) -> float:
    return round(sum(abs(strip.end - strip.start) for strip in run), 3)


def _edge(band: Band) -> list[Segment]:
    """From one end of the base, over the top, to the other."""
    strip = band.strip
    if strip.across:
        heights = Polynomial(tuple(strip.height * c for c in strip.shape.coefficients))
        top = bezier(band.start, band.end - band.start, band.side, heights, 0, 1)
    else:
        top = [band.top(share) for share, _ in strip.profile]
    return [band.start, *top, band.end]


def _outline(canvas: Canvas, band: Band) -> None:
    edge = _edge(band)
    canvas.paint(edge, TINT, closed=True, layer=FILLS)
    canvas.curve([*edge, band.start], STROKE)
    # A line through its middle keeps labels out of the band.
    middle = [(band.foot(share) + band.top(share)) / 2 for share, _ in band.strip.profile]
    canvas.trace(middle, solid=False)


def _tie_ends(canvas: Canvas, band: Band, run: Sequence[Band]) -> None:
    """Dotted lines lead from the loaded stretch to a band that stands off it."""
    for place, corner in ((band.strip.start, band.start), (band.strip.end, band.end)):
        earlier = run[: run.index(band)]
        is_tied = any(coincide(corner, end) for b in earlier for end in (b.start, b.end))
        if abs(corner - place) > OVER_WAVE + 0.1 and not is_tied:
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


def _alike(run: Sequence[Band]) -> list[list[Band]]:
    """Neighbours with one and the same value need it only once."""
    groups: list[list[Band]] = []
    along = run[0].end - run[0].start
    for band in sorted(run, key=lambda band: dot(band.foot(0.5), along)):
        last = groups[-1][-1].strip if groups else None
        if last and not last.varies and not band.strip.varies and last.peak == band.strip.peak:
            groups[-1].append(band)
        else:
            groups.append([band])
    return groups


def _label(
    canvas: Canvas,
    view: View,
    alike: Sequence[Band],
    run: Sequence[Band],
    to_avoid: Sequence[tuple[complex, complex]],
) -> list[Shape]:
    """Returns the room that later bands must leave for the values."""
    first = alike[0]
    if first.strip.varies:
        return _label_ordinates(canvas, view, first, run)
    text = _value_label(view, first.strip, first.strip.load.values[0])
    along = first.end - first.start
    tops = [band.top(share) for band in alike for share in (0, 1)]
    tops.sort(key=lambda top: dot(top, along))
    points = [tops[0] + (tops[-1] - tops[0]) * share for share in LABEL_SHARES]
    needed = 0.5 * LABEL_SIZE * width(text) + 5

    def is_in_the_way(point: complex) -> bool:
        foot = point - first.side * first.strip.height_at(0)
        return any(abs(nearest_on(line, foot) - foot) < needed for line in to_avoid)

    spots = [(point, first.side) for point in sorted(points, key=is_in_the_way)]
    canvas.label(text, spots, LOAD, rank=0, of=_subject(alike))
    return [_room_for(text, spots[0])]


def _label_ordinates(canvas: Canvas, view: View, band: Band, run: Sequence[Band]) -> list[Shape]:
    """Each given value, or of more than three only the outer ones. A band's zero is plain to see."""
    strip = band.strip
    values = strip.load.values
    last = len(values) - 1
    # An end that it shares with a uniform band, or with an earlier one, has its value already.
    others = [b for b in run if not b.strip.varies or run.index(b) < run.index(band)]
    whole = _subject(run)
    canvas.mark(whole)
    rooms = []
    for i, value in enumerate(values):
        top = band.top(i / last)
        if (len(values) > 3 and 0 < i < last) or (not value and strip.across):
            continue
        if any(_has_value_at(other, top, value) for other in others):
            continue
        text = _value_label(view, strip, value)
        spots = [(top, signed(band.side, strip.height_at(i / last)))]
        if i in (0, last):
            inwards = signed(unit(band.end - band.start), last / 2 - i)
            spots += [(top, spots[0][1] + inwards * 0.6), (top, -inwards)]
        canvas.label(text, spots, LOAD, rank=0, of=subject("intensity", top), on=whole)
        rooms.append(_room_for(text, spots[0]))
    return rooms


def _has_value_at(band: Band, point: complex, value: float) -> bool:
    values = band.strip.load.values
    ends = ((band.top(0), values[0]), (band.top(1), values[-1]))
    return any(coincide(point, top) and abs(own) == abs(value) for top, own in ends)


def _subject(bands: Sequence[Band]) -> Subject:
    return subject("force", *[flattened([*_edge(band), band.start]) for band in bands])


def _room_for(text: Math, spot: Spot) -> Shape:
    """The box of a value at this spot, and enough beyond it to show whose value it is."""
    point, side = spot
    across = LABEL_SIZE * width(text) / 2
    down = LABEL_SIZE * sum(extent(text)) / 2
    centre = point + side * (abs(side.real) * across + abs(side.imag) * down + 2)
    half = complex(across + OVER_LABEL * abs(side.real), down + OVER_LABEL * abs(side.imag))
    return [centre + half, centre + half.conjugate(), centre - half, centre - half.conjugate()]


def _value_label(view: View, strip: Strip, value: float) -> Math:
    """A row's symbols are easily mistaken for each other, so its value has a letter."""
    size = intensity_label(view, strip.load, value)
    if strip.across:
        return size
    letter = ROW_LETTERS.get(strip.load.kind, "n")
    if strip.load.kind in ("qx", "qz") and abs(dot(strip.way, strip.along * 1j)) < 1e-9:
        letter = "n"
    return chain(tex(letter), size)
