"""The values on a diagram: at ends, kinks, jumps and extremes, and each only once."""

from collections.abc import Iterable
from typing import NamedTuple

from ...solver.algebra.scalars import close, snap
from ...solver.calculation.tree import Style
from ..model.drawing import Pen
from ..model.formula import Math
from ..model.text_metrics import width
from .arrows import RESULT
from .canvas import Canvas
from .geometry import coincide, unit
from .member_plot import SHARES, MemberPlot
from .view import View, direction

ORDINATE = Pen(0.35, RESULT)
APART = 31.0  # pt, from a further place's value to any other
LONGEST = 11.0  # em; a symbolic extreme can be too long to read in a figure


class _Station(NamedTuple):
    """A value at its `foot` on the member. From a piece's end, `inwards` is ±1, towards its middle."""

    plot: MemberPlot
    x: float
    foot: complex
    value: float
    inwards: int = 0


class DiagramValues:
    """Collects from all members before it writes, since a jump can lie between two of them."""

    def __init__(self, canvas: Canvas, view: View, style: Style) -> None:
        self.canvas = canvas
        self.view = view
        self.style = style
        self.stations: list[_Station] = []
        self.further: list[_Station] = []
        self.written: list[tuple[complex, Math]] = []

    def collect(self, plot: MemberPlot, places: Iterable[float]) -> None:
        for start, end, polynomial in plot.line.pieces():
            first = snap(polynomial(start), plot.scale)
            last = snap(polynomial(end), plot.scale)
            if close(first, last) and close(first, polynomial((start + end) / 2)):
                self._write_level(plot, start, end, first)
            else:
                self.stations.append(_Station(plot, start, plot.foot(start), first, inwards=1))
                self.stations.append(_Station(plot, end, plot.foot(end), last, inwards=-1))
        for x in plot.line.distinct_extremes():
            if width(self.view.value(plot.line(x))) < LONGEST:
                self.stations.append(_Station(plot, x, plot.foot(x), plot.value_at(x)))
        for x in places:
            self.further.append(_Station(plot, x, plot.foot(x), plot.value_at(x)))

    def finish(self) -> None:
        """Further places get an ordinate each, and a value where there is room for one."""
        for station in self.stations:
            if station.value:
                self._write(station)
        for station in self.further:
            if not station.value:
                continue
            if all(abs(station.foot - foot) > APART for foot, _ in self.written):
                self._write(station)
            else:
                self._draw_ordinate(station)

    def _write_level(self, plot: MemberPlot, start: float, end: float, value: float) -> None:
        """A constant piece has one value for both of its ends, unless a neighbour shows it."""
        if not value:
            return
        text = self.view.value(value, style=self.style)
        new_at_start = self._claim(plot.foot(start), text)
        new_at_end = self._claim(plot.foot(end), text)
        if new_at_start and new_at_end:
            side = plot.side(value)
            places = [float(start) + float(end - start) * share for share in SHARES]
            self.canvas.label(text, [(plot.tip(x, value), side) for x in places], RESULT)

    def _write(self, station: _Station) -> None:
        """At a jump, each value leans towards its own side."""
        plot, x, foot, value, inwards = station
        text = self.view.value(value, style=self.style)
        if not self._claim(foot, text):
            return
        self._draw_ordinate(station)
        tip = plot.tip(x, value)
        side = plot.side(value)
        spots = [(tip, side)]
        if inwards:
            leaning = unit(side + 0.8 * inwards * direction(plot.member))
            spots.append((tip, leaning))
            if self._is_at_jump(station):
                spots.reverse()
        self.canvas.label(text, spots, RESULT)

    def _draw_ordinate(self, station: _Station) -> None:
        """At a member's end, the outline is the ordinate already."""
        if not station.plot.member.node_at(station.x):
            tip = station.plot.tip(station.x, station.value)
            self.canvas.line([station.foot, tip], ORDINATE, solid=False)

    def _is_at_jump(self, station: _Station) -> bool:
        here = [other.value for other in self.stations if coincide(other.foot, station.foot)]
        return any(value and not close(value, station.value) for value in here)

    def _claim(self, foot: complex, text: Math) -> bool:
        """Note that a text stands for this foot. Returns whether that is new."""
        is_known = any(coincide(foot, at) and text == other for at, other in self.written)
        self.written.append((foot, text))
        return not is_known
