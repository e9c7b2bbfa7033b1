"""Line loads: a band of arrows for one across its member, and a row of symbols for any other."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...solver.algebra.polynomial import Polynomial
from ...solver.model.loads import LineLoad
from ...solver.model.quantities import Dimension
from ..model.drawing import Pen
from ..model.formula import Math, chain
from ..model.parse_tex import tex
from ..notation.numbers import given_digits
from .arrows import LOAD, head, turning_arrow
from .canvas import FILLS, Canvas
from .curves import bezier
from .geometry import DOWN, RIGHT, coincide, divided, dot, signed
from .view import View, direction

STROKE = Pen(0.45, LOAD)
TINT = Pen(0, LOAD, (0.99, 0.94, 0.93))
# In pt: the heights of the least and of the largest load, and the room beneath a band.
LOWEST = 6.0
HIGHEST = 14.0
GAP = 2.5
FIBRE_ROOM = 2
# Two directions with a `dot` above these count as parallel, and as lying on the same side.
PARALLEL = 0.97
SAME_SIDE = 0.3
ROW_LETTERS = {"m": "m", "mt": "m_T"}


@dataclass(frozen=True)
class _Footing:
    """The line from `start` to `end` on which a load stands, on one `side` of it.

    A positive value points along `way`, which may lead `across` the member or not.
    """

    start: complex
    end: complex
    side: complex
    way: complex
    across: bool

    def raised(self, offset: float) -> tuple[complex, complex]:
        return self.start + self.side * offset, self.end + self.side * offset


@dataclass(frozen=True)
class LoadBand:
    """The room that a line load takes, from `offset` to `outer` pt off its footing.

    `heights` is its outline above the offset, over the share of its length.
    """

    load: LineLoad
    footing: _Footing
    offset: float
    heights: Polynomial
    outer: float

    def top(self, share: float) -> complex:
        start, end, side = self.footing.start, self.footing.end, self.footing.side
        return start + (end - start) * share + side * (self.offset + self.heights(share))

    def has_corner_at(self, point: complex) -> bool:
        return coincide(point, self.top(0)) or coincide(point, self.top(1))


def size_label(view: View, value: float, unit: Dimension | str) -> Math:
    """A load's size, with all the digits that its author gave. Its arrow shows its sign."""
    return view.value(abs(value), unit, digits=given_digits(value))


def draw_line_loads(canvas: Canvas, view: View, loads: Iterable[LineLoad]) -> list[LoadBand]:
    """The longest lies next to its member, and those that overlap it are stacked on top.

    Say that a beam carries 10 kN/m throughout, and 5 kN/m more on one half. The larger load is
    HIGHEST, 14 pt, and reaches from the GAP of 2.5 to 16.5 pt above the beam. The other is halfway
    between LOWEST and HIGHEST, 10 pt, and reaches from 19 to 29 pt.
    """
    loads = [load for load in loads if any(load.values)]
    largest = max((abs(_peak(load)) for load in loads), default=1.0)
    bands: list[LoadBand] = []
    for load in sorted(loads, key=lambda load: float(load.end - load.start), reverse=True):
        footing = _footing(view, load)
        offset = _offset(view, load, footing, bands)
        if footing.across:
            band = _draw_band(canvas, load, footing, offset, _height_of_one(view, load, largest))
        else:
            band = _draw_row(canvas, load, footing, offset)
        if _varies(load):
            _label_ordinates(canvas, view, band, bands)
        else:
            _label_middle(canvas, view, band, bands)
        bands.append(band)
    return bands


def _values(load: LineLoad) -> list[float]:
    return [float(value) for value in load.values]


def _peak(load: LineLoad) -> float:
    """The value of the greatest size, with its sign."""
    return max(_values(load), key=abs)


def _varies(load: LineLoad) -> bool:
    return len(set(_values(load))) > 1


def _footing(view: View, load: LineLoad) -> _Footing:
    member = view.structure.members[load.member]
    along = direction(member)
    way = {"qx": RIGHT, "qz": DOWN, "q": along * 1j}.get(load.kind, along)
    start = view.along(member, load.start)
    end = view.along(member, load.end)
    if abs(dot(way, along)) >= PARALLEL:
        side = view.outwards((start + end) / 2, along * 1j)
        return _Footing(start, end, side, way, across=False)
    side = -signed(way, _peak(load))
    if load.projected:
        # As snow does, it stands square to its direction, on the level of the member's nearer end.
        level = max(dot(start, side), dot(end, side))
        start += side * (level - dot(start, side))
        end += side * (level - dot(end, side))
    return _Footing(start, end, side, way, across=True)


def _offset(view: View, load: LineLoad, footing: _Footing, earlier: list[LoadBand]) -> float:
    """How far the load stands off its footing. One that is drawn as a diagram lies right on it."""
    if view.load_scale:
        return 0.0
    beneath = [band.outer for band in earlier if _overlaps(band, load, footing.side)]
    if beneath:
        return max(beneath) + GAP
    values = _values(load)
    if footing.across and min(values) * max(values) < 0:
        return 0.0
    fibre_side = direction(view.structure.members[load.member]) * 1j
    if dot(footing.side, fibre_side) > SAME_SIDE:
        return GAP + FIBRE_ROOM
    return GAP


def _overlaps(band: LoadBand, load: LineLoad, side: complex) -> bool:
    other = band.load
    if other.member != load.member or dot(band.footing.side, side) <= SAME_SIDE:
        return False
    return max(other.start, load.start) < min(other.end, load.end) - 1e-9


def _height_of_one(view: View, load: LineLoad, largest: float) -> float:
    """In pt, and signed so that the load's peak has a positive height."""
    peak = _peak(load)
    if view.load_scale:
        return view.load_scale if peak > 0 else -view.load_scale
    return (LOWEST + (HIGHEST - LOWEST) * abs(peak) / largest) / peak


def _draw_band(
    canvas: Canvas, load: LineLoad, footing: _Footing, offset: float, height_of_one: float
) -> LoadBand:
    heights = Polynomial.through(0, 1, tuple(value * height_of_one for value in _values(load)))
    start, end = footing.raised(offset)
    side = footing.side
    outline = [start, *bezier(start, end - start, side, heights, 0, 1), end]
    canvas.paint(outline, TINT, closed=True, layer=FILLS)
    canvas.curve([*outline, start], STROKE)
    # A line through its middle keeps labels out of the band.
    canvas.trace([start + side * heights(0) / 2, end + side * heights(1) / 2], solid=False)
    parts = max(2, round(abs(end - start) / 11))
    arrows = [(foot, heights(i / parts)) for i, foot in enumerate(divided(start, end, parts))]
    for foot, height in arrows[1:-1]:
        canvas.paint([foot, foot + side * height], STROKE)
    for foot, height in arrows:
        if abs(height) > 3.8:
            head(canvas, foot, signed(-side, height), LOAD, 3.6)
    return LoadBand(load, footing, offset, heights, outer=offset + _peak(load) * height_of_one)


def _draw_row(canvas: Canvas, load: LineLoad, footing: _Footing, offset: float) -> LoadBand:
    middle = offset + 3
    start, end = footing.raised(middle)
    _draw_symbols(canvas, load, footing, start, end)
    if not _varies(load):
        return LoadBand(load, footing, middle, Polynomial((4.0,)), outer=offset + 7)
    # Its symbols can hardly show how the load varies, so an outline does.
    tallest = abs(_peak(load))
    sizes = tuple(2 + 10 * abs(value) / tallest for value in _values(load))
    heights = Polynomial.through(0, 1, sizes)
    canvas.curve([start, *bezier(start, end - start, footing.side, heights, 0, 1), end], STROKE)
    return LoadBand(load, footing, middle, heights, outer=middle + 12)


def _draw_symbols(
    canvas: Canvas, load: LineLoad, footing: _Footing, start: complex, end: complex
) -> None:
    """Arcs for a bending moment, double arrows for a twisting one, and arrows for a force."""
    side = footing.side
    tallest = abs(_peak(load))
    shape = Polynomial.through(0, 1, tuple(value / tallest for value in _values(load)))
    count = max(2, round(abs(end - start) / 15))
    for i in range(count):
        share = (i + 0.5) / count
        at = start + (end - start) * share
        value = shape(share)
        if load.kind == "m":
            turning_arrow(canvas, at - side, side, value, LOAD, radius=4.5, sweep=200)
            continue
        way = signed(footing.way, value)
        half = way * abs(end - start) / count * (0.2 + 0.22 * abs(value))
        canvas.line([at - half, at + half], Pen(0.6, LOAD))
        head(canvas, at + half, way, LOAD, 3.8)
        if load.kind == "mt":
            head(canvas, at + half - way * 3, way, LOAD, 3.8)
    canvas.trace([start + side * 1.5, end + side * 1.5], solid=False)


def _label_ordinates(canvas: Canvas, view: View, band: LoadBand, earlier: list[LoadBand]) -> None:
    """Each given value, or of more than three only the outer ones. A band's zero is plain to see."""
    values = band.load.values
    last = len(values) - 1
    for i, value in enumerate(values):
        if len(values) > 3 and 0 < i < last:
            continue
        if not value and band.footing.across:
            continue
        share = i / last
        top = band.top(share)
        if not any(other.has_corner_at(top) for other in earlier):
            outwards = signed(band.footing.side, band.heights(share))
            canvas.label(_value_label(view, band, value), [(top, outwards)], LOAD, rank=0)


def _label_middle(canvas: Canvas, view: View, band: LoadBand, earlier: list[LoadBand]) -> None:
    if any(_continues(other, band) for other in earlier):
        return
    spots = [(band.top(share), band.footing.side) for share in (0.5, 0.3, 0.7, 0.15, 0.85)]
    canvas.label(_value_label(view, band, band.load.values[0]), spots, LOAD, rank=0)


def _continues(first: LoadBand, second: LoadBand) -> bool:
    """Whether two bands read as one load, which needs its value only once."""
    a, b = first.load, second.load
    if (a.kind, a.values, a.projected) != (b.kind, b.values, b.projected):
        return False
    return first.has_corner_at(second.top(0)) or first.has_corner_at(second.top(1))


def _value_label(view: View, band: LoadBand, value: float) -> Math:
    """A row's symbols are easily mistaken for each other, so its value has a letter."""
    kind = band.load.kind
    unit = "kNm/m" if kind in ("m", "mt") else Dimension(1, -1)
    size = size_label(view, value, unit)
    if band.footing.across:
        return size
    return chain(tex(ROW_LETTERS.get(kind, "n")), size)
