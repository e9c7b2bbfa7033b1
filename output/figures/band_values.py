"""The values of line loads, and the room that they need on their bands."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...solver.algebra.scalars import close
from ...solver.model.loads import LineLoad
from ...solver.model.quantities import Dimension
from ..model.drawing import LABEL_SIZE, Subject
from ..model.formula import Math, chain
from ..model.parse_tex import tex
from ..model.text_metrics import extent, width
from .canvas import Spot
from .convex import Shape
from .curves import flattened
from .geometry import coincide, dot, signed, unit
from .open_loads import OpenLoad
from .strips import Band, Strip
from .subjects import Line, nearest_on, subject
from .view import View

# In pt: between a value and the next band, and how far an end's value may move along its band.
OVER_LABEL = 5.5
INWARDS = 6.0
LABEL_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92)
ROW_LETTERS = {"m": "m", "mt": "m_T", "qx": "q_x", "qz": "q_z"}


class BandValue(NamedTuple):
    """It labels a band, or an ordinate that lies `on` one."""

    text: Math
    spots: list[Spot]
    of: Subject
    on: Subject | None = None

    @property
    def room(self) -> Shape:
        """Its box at the best spot, and enough beyond it to show whose value it is."""
        point, side = self.spots[0]
        across = LABEL_SIZE * width(self.text) / 2
        down = LABEL_SIZE * sum(extent(self.text)) / 2
        centre = point + side * (abs(side.real) * across + abs(side.imag) * down + 2)
        half = complex(across + OVER_LABEL * abs(side.real), down + OVER_LABEL * abs(side.imag))
        return [centre + half, centre + half.conjugate(), centre - half, centre - half.conjugate()]


def size_label(view: View, value: float, unit: Dimension | str) -> Math:
    """A load's size, with all the digits that its author gave. Its arrow shows its sign."""
    return view.given(abs(value), unit)


def intensity_label(view: View, load: LineLoad, value: float) -> Math:
    return size_label(view, value, "kNm/m" if load.kind in ("m", "mt") else Dimension(1, -1))


def alike_in(run: Sequence[Band]) -> list[list[Band]]:
    """The bands in their order, with neighbours of one and the same value in one group."""
    groups: list[list[Band]] = []
    along = run[0].end - run[0].start
    for band in sorted(run, key=lambda band: dot(band.foot(0.5), along)):
        if groups and _are_alike(groups[-1][-1].strip, band.strip):
            groups[-1].append(band)
        else:
            groups.append([band])
    return groups


def _are_alike(first: Strip, second: Strip) -> bool:
    return not first.varies and not second.varies and abs(first.peak) == abs(second.peak)


def values_of(
    view: View, run: Sequence[Band], to_avoid: Sequence[Line], earlier: Sequence[Band]
) -> list[BandValue]:
    """If it can, a value keeps away from those stretches and points of the members.

    Where the loads are one diagram, a run shares its end's value with an `earlier` band.
    """
    values: list[BandValue] = []
    for alike in alike_in(run):
        if alike[0].strip.varies:
            values += _ordinates(view, alike[0], run, earlier if view.load_scale else ())
        else:
            values.append(_uniform_value(view, alike, to_avoid))
    return values


def _uniform_value(view: View, alike: Sequence[Band], to_avoid: Sequence[Line]) -> BandValue:
    first = alike[0]
    text = _text(view, first.strip, first.strip.load.values[0])
    along = first.end - first.start
    tops = [band.top(share) for band in alike for share in (0, 1)]
    tops.sort(key=lambda top: dot(top, along))
    points = [tops[0] + (tops[-1] - tops[0]) * share for share in LABEL_SHARES]
    needed = LABEL_SIZE * width(text) / 2 + 5

    def is_in_the_way(point: complex) -> bool:
        foot = point - first.top(0) + first.strip.start
        return any(abs(nearest_on(line, foot) - foot) < needed for line in to_avoid)

    spots = [(point, first.side) for point in sorted(points, key=is_in_the_way)]
    return BandValue(text, spots, _subject(alike))


def _ordinates(
    view: View, band: Band, run: Sequence[Band], earlier: Sequence[Band]
) -> Iterator[BandValue]:
    """The values at the ends, and a given parabola's middle one. A zero is plain to see."""
    strip = band.strip
    values = strip.load.values
    last = len(values) - 1
    # An end that it shares with a uniform band, or with an earlier one, has its value already.
    others = [b for b in run if not b.strip.varies or run.index(b) < run.index(band)]
    others += earlier
    # An adjoint beam's load is worked out at the ends of its pieces only.
    shows_middle = len(values) == 3 and not view.load_scale
    for i, value in enumerate(values):
        top = band.top(i / last)
        if (0 < i < last and not shows_middle) or not value:
            continue
        if any(_has_value_at(other, top, value) for other in others):
            continue
        text = _text(view, strip, value)
        if isinstance(strip.load, OpenLoad) and i != strip.load.fixed:
            # Its value depends on where the cut is.
            if 0 < i < last or not strip.across:
                continue
            text = tex("q(x)")
        outwards = signed(band.side, strip.height_at(i / last))
        spots = [(top, outwards)]
        crest = [top]
        if i in (0, last):
            inwards = signed(unit(band.end - band.start), last / 2 - i)
            # Beside a higher band, the value moves in over its own.
            shift = min(0.25, INWARDS / abs(band.end - band.start))
            crest.append(band.top(abs(i / last - shift)))
            spots += [(top, -inwards), (crest[1], unit(outwards + inwards))]
        yield BandValue(text, spots, subject("intensity", crest), _subject(run))


def _has_value_at(band: Band, point: complex, value: float) -> bool:
    values = band.strip.load.values
    ends = ((band.top(0), values[0]), (band.top(1), values[-1]))
    return any(coincide(point, top) and close(abs(own), abs(value)) for top, own in ends)


def _subject(bands: Sequence[Band]) -> Subject:
    return subject("force", *[flattened([*band.edge, band.start]) for band in bands])


def _text(view: View, strip: Strip, value: float) -> Math:
    """A row's symbols are easily mistaken for each other, so its value has a letter."""
    size = intensity_label(view, strip.load, value)
    if strip.across:
        return size
    letter = ROW_LETTERS.get(strip.load.kind, "n")
    if strip.load.kind in ("qx", "qz") and abs(dot(strip.way, strip.along * 1j)) < 1e-9:
        letter = "n"
    return chain(tex(letter), size)
