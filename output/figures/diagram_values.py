"""The values on a diagram: at ends, kinks, jumps and extremes, each at its own ordinate."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ...solver.algebra.scalars import close, snap
from ..model.drawing import Pen, Stroke, Subject
from ..model.formula import Math
from ..model.text_metrics import label_width
from .arrows import RESULT
from .canvas import Canvas, Spot
from .geometry import unit
from .member_plot import SHARES, MemberPlot
from .shades import Shades

ORDINATE = Pen(0.35, RESULT)
SHORTEST = 3.0  # pt; a lower ordinate sticks out of its diagram, to show where it is
LONGEST = 95.0  # pt; a symbolic extreme can be too long to read in a figure
# In pt: equal values whose tips are this near share a label, and a further value keeps this clear.
SHARED = 7.0
APART = 4.0
# In pt: so much of the outline beside an end counts as its tip, which tells the two sides of a jump.
BESIDE_TIP = 7.0
PeakName = Callable[[MemberPlot, float], Math]


@dataclass(frozen=True)
class _DrawnValue:
    """A value from `start` to `end`, which differ only where the diagram is level.

    At the end of a piece, `towards` is the x of the next value on that piece.
    """

    plot: MemberPlot
    start: float
    end: float
    value: float
    towards: float | None = None

    @property
    def is_level(self) -> bool:
        return self.end > self.start

    @property
    def tips(self) -> Stroke:
        return self.plot.tip(self.start, self.value), self.plot.tip(self.end, self.value)

    def top(self) -> Stroke:
        """The part of the outline that its label belongs to."""
        if self.towards is None:
            return self.tips
        run = self.towards - self.start
        share = min(0.3, BESIDE_TIP / abs(self.plot.axis * run))
        return self.tips[0], self.plot.on_outline(self.start + share * run)

    def spots(self) -> list[Spot]:
        side = self.plot.side(self.value)
        if self.is_level:
            first, last = self.tips
            return [(first + (last - first) * share, side) for share in SHARES]
        tip, beside = self.top()
        if self.towards is None:
            return [(tip, side)]
        inwards = unit(self.plot.axis * (self.towards - self.start))
        leaning = unit(side + 0.8 * inwards)
        return [(tip, side), (tip, leaning), ((tip + beside) / 2, leaning), (beside, leaning)]

    def meets(self, other: "_DrawnValue") -> bool:
        return any(abs(tip - its) < SHARED for tip in self.tips for its in other.tips)

    def includes(self, other: "_DrawnValue") -> bool:
        return self.plot is other.plot and self.start <= other.start <= self.end


class DiagramValues:
    """Collects from all members before it writes, since neighbours may share a value."""

    def __init__(self, shades: Shades) -> None:
        self.shades = shades
        self.ordinates: list[_DrawnValue] = []
        self.further: list[_DrawnValue] = []
        self.extremes: list[_DrawnValue] = []

    def collect(
        self, plot: MemberPlot, needed: Iterable[float], further: Iterable[float], peaks: bool
    ) -> None:
        """The `needed` places come first, so that a shared label stands at them."""
        inner = []
        for x in needed:
            if not any(close(x, other) for other in plot.line.breaks):
                inner.append(float(x))
                self.ordinates.append(_DrawnValue(plot, float(x), float(x), plot.value_at(x)))
        if peaks:
            for x in plot.line.distinct_extremes():
                inner.append(float(x))
                self.extremes.append(_DrawnValue(plot, float(x), float(x), plot.value_at(x)))
        for start, end, polynomial in plot.line.pieces():
            first = snap(polynomial(start), plot.scale)
            last = snap(polynomial(end), plot.scale)
            left, right = float(start), float(end)
            if close(first, last) and close(first, polynomial((start + end) / 2)):
                self.ordinates.append(_DrawnValue(plot, left, right, first))
                continue
            between = [x for x in inner if left < x < right]
            self.ordinates.append(_DrawnValue(plot, left, left, first, min(between, default=right)))
            self.ordinates.append(_DrawnValue(plot, right, right, last, max(between, default=left)))
        for x in further:
            self.further.append(_DrawnValue(plot, float(x), float(x), plot.value_at(x)))

    def values(self, peaks: bool = True) -> list[float]:
        extremes = self.extremes if peaks else []
        return [each.value for each in [*self.ordinates, *extremes, *self.further]]

    def write(
        self, canvas: Canvas, text_of: Callable[[float], Math], peak_name: PeakName | None = None
    ) -> None:
        """A further place is left out, with its ordinate, unless there is room for its value.

        With `peak_name`, the extremes have names in place of their values.
        """
        written = [(text_of(each.value), each) for each in self.ordinates if each.value]
        for extreme in self.extremes:
            text = peak_name(extreme.plot, extreme.value) if peak_name else text_of(extreme.value)
            if text and extreme.value and label_width(text) < LONGEST:
                written.append((text, extreme))
        for ordinate in self.further:
            if not ordinate.value or any(other.includes(ordinate) for _, other in written):
                continue
            text = text_of(ordinate.value)
            if _has_room(text, ordinate, written):
                written.append((text, ordinate))
        for text, group in _groups(written):
            _write_group(canvas, text, group, self.shades)


def _has_room(text: Math, ordinate: _DrawnValue, written: list[tuple[Math, _DrawnValue]]) -> bool:
    foot = ordinate.plot.foot(ordinate.start)
    for other_text, other in written:
        needed = (label_width(text) + label_width(other_text)) / 2 + APART
        if abs(other.plot.foot(other.start) - foot) < needed:
            return False
    return True


def _groups(written: list[tuple[Math, _DrawnValue]]) -> list[tuple[Math, list[_DrawnValue]]]:
    """Ordinates that read the same and meet each other, such as those on both sides of a kink."""
    by_text: dict[Math, list[list[_DrawnValue]]] = {}
    for text, ordinate in written:
        joined = []
        apart = []
        for group in by_text.get(text, []):
            if any(other.meets(ordinate) or ordinate.includes(other) for other in group):
                joined += group
            else:
                apart.append(group)
        by_text[text] = [*apart, [*joined, ordinate]]
    return [(text, group) for text, groups in by_text.items() for group in groups]


def _write_group(canvas: Canvas, text: Math, group: list[_DrawnValue], shades: Shades) -> None:
    """A level stretch has the most room for the value, unless that is wanted at a place inside."""
    single = [ordinate for ordinate in group if not ordinate.is_level]
    for plot, x, value in {(each.plot, each.start, each.value): None for each in single}:
        # At a member's end, the outline is the ordinate already.
        if not plot.is_end(x):
            height = max(abs(plot.normal * float(value)), SHORTEST)
            foot = plot.foot(x)
            canvas.line([foot, foot + plot.side(value) * height], ORDINATE, solid=False)
    inside = [ordinate for ordinate in single if ordinate.towards is None]
    levels = [ordinate for ordinate in group if ordinate.is_level]
    centre = sum(each.plot.middle for each in group) / len(group)
    levels.sort(
        key=lambda level: (round(level.start - level.end, 6), abs(level.plot.middle - centre))
    )
    spots = [spot for ordinate in inside or levels or single for spot in ordinate.spots()]
    tops = Subject("ordinate", tuple(dict.fromkeys(ordinate.top() for ordinate in group)))
    plots = dict.fromkeys(ordinate.plot for ordinate in group)
    members = Subject("member", tuple(stroke for plot in plots for stroke in plot.strokes))
    # A level stretch can give way, since its value may stand anywhere along it.
    rank = 2 if levels and not inside else 1
    barred = shades.barred_to(plots, group[0].value)
    canvas.label(text, list(dict.fromkeys(spots)), RESULT, rank, tops, members, barred)
