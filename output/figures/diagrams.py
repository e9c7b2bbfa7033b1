"""Diagrams along the members, with their signs and their values."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

from ...solver.algebra.polynomial import Piecewise
from ...solver.algebra.scalars import close, snap
from ...solver.calculation.tree import Style
from ...solver.mechanics.state import State
from ...solver.model.quantities import SectionForce
from ...solver.model.structure import Member, Structure
from ..model.drawing import WHITE, Drawing, Pen, Segment
from ..model.formula import EMPTY, Math, chain
from ..model.parse_tex import tex
from ..model.text_metrics import width
from ..notation.quantity_symbols import caption
from .arrows import RESULT
from .canvas import FILLS, JOINTS, Canvas, Spot
from .curves import bezier
from .structure import beside, skeleton
from .view import View, direction

OUTLINE, ORDINATE = Pen(0.75, RESULT), Pen(0.35, RESULT)
SHADE, SIGN = Pen(0, RESULT, (0.87, 0.91, 0.96)), Pen(0.4, RESULT, WHITE)
APART, LONGEST = 31.0, 11.0  # in pt and in em
Places = Mapping[str, Iterable[float]]


def state_diagram(
    view: View,
    state: State,
    kind: str,
    symbol: Math,
    structure: Structure | None = None,
    unit: str = "",
    style: Style = "decimal",
    places: Places | None = None,
) -> Drawing:
    """N, Q or M. The forces in bars are written beside them, on the M diagram too."""
    structure = structure or view.structure
    members = structure.members.values()
    canvas = skeleton(view, structure, supports=False, letters=False)
    lines = {
        m.name: state.diagram(kind, m.name)
        for m in members
        if not m.bar or (kind == "N" and m.name in state.loadings)
    }
    draw_diagram(canvas, view, lines, state.scale(kind), style, places, small=style != "decimal")
    for bar in members if kind != "Q" else ():
        if bar.bar and bar.name not in lines:
            value = state.value(SectionForce("N", bar.name, 0.0))
            if value or kind == "N":
                name = tex("N") if kind == "M" else EMPTY
                canvas.label(chain(name, view.value(value, style=style)), beside(view, bar), RESULT)
    empty = not any(state.carries(kind, name) for name in structure.members)
    return view.finish(
        canvas, symbol + tex("=0") if empty else caption(symbol, "" if view.symbolic else unit)
    )


def line_diagram(
    view: View,
    lines: Mapping[str, Piecewise],
    title: Math,
    structure: Structure | None = None,
    places: Places | None = None,
    towards: Mapping[str, complex] | None = None,
    small: bool = False,
) -> Drawing:
    """Any other function along the members. It is positive `towards` a side, or the dashed fibre."""
    canvas = skeleton(view, structure, supports=False, letters=False)
    draw_diagram(canvas, view, lines, 0.0, places=places, small=small, towards=towards)
    return view.finish(canvas, title)


def draw_diagram(
    canvas: Canvas,
    view: View,
    lines: Mapping[str, Piecewise],
    scale: float,
    style: Style = "decimal",
    places: Places | None = None,
    small: bool = False,
    towards: Mapping[str, complex] | None = None,
) -> None:
    """Values that are round-off beside `scale` count as zero. `places` get a value too."""
    peaks = {name: line.peak() for name, line in lines.items()}
    peak = max(peaks.values(), default=0.0)
    scale = 100 * max(scale, peak)
    if not snap(peak, scale):
        return
    height = (17 if small else 28) if view.flat else (15 if small else 22)
    values = _Values(canvas, view, style)
    signs = []
    for name, line in lines.items():
        if snap(peaks[name], scale):
            member = view.structure.members[name]
            side = towards[name] if towards else direction(member) * 1j
            plot = _Plot(view, member, line, side * height / peak, scale)
            plot.draw(canvas)
            values.collect(plot, (places or {}).get(name, ()))
            signs += plot.lobes()
    values.finish()
    for trials in signs:
        for centre, sign in [trial for trial in trials if canvas.is_free(trial[0], 3.4, 3.4)][:1]:
            canvas.circle(centre, 3.1, SIGN)
            for arm in (1.8, 1.8j)[: 2 if sign > 0 else 1]:
                canvas.paint([centre - arm, centre + arm], Pen(0.5, RESULT), layer=JOINTS)


class _Plot:
    def __init__(
        self, view: View, member: Member, line: Piecewise, normal: complex, scale: float
    ) -> None:
        self.member, self.line, self.normal, self.scale = member, line, normal, scale
        self.origin, self.axis = view.node(member.start), direction(member) * view.scale

    def foot(self, x: float) -> complex:
        return self.origin + self.axis * float(x)

    def tip(self, x: float, value: float) -> complex:
        return self.foot(x) + self.normal * float(value)

    def draw(self, canvas: Canvas) -> None:
        outline: list[Segment] = [self.foot(self.line.breaks[0])]
        for start, end, polynomial in self.line.pieces():
            outline += bezier(self.origin, self.axis, self.normal, polynomial, start, end)
        outline.append(self.foot(self.line.breaks[-1]))
        canvas.paint(outline, SHADE, closed=True, layer=FILLS)
        canvas.curve(outline, OUTLINE)

    def lobes(self) -> list[list[tuple[complex, float]]]:
        """For each stretch of one sign, points inside it with that sign, the roomiest first."""
        line = self.line
        zeros = [float(x) for a, b, p in line.pieces() for x in p.roots(a, b)]
        found: list[list[tuple[float, float]]] = []
        for a, b in pairwise(sorted([*zeros, *map(float, line.breaks)])):
            trials = [
                (x, float(line(x))) for t in (0.5, 0.35, 0.65, 0.2, 0.8) for x in [a + (b - a) * t]
            ]
            if found and found[-1][0][1] * trials[0][1] > 0:
                trials += found.pop()
            found.append(trials)
        height = abs(self.normal)
        return [
            [
                (self.tip(x, value / 2), value)
                for x, value in sorted(trials, key=lambda trial: -min(13, height * abs(trial[1])))
                if height * abs(value) > 8
            ]
            for trials in found
        ]


class _Values:
    """Writes the values at ends, kinks, jumps and extremes, once each."""

    def __init__(self, canvas: Canvas, view: View, style: Style) -> None:
        self.canvas, self.view, self.style = canvas, view, style
        self.stations: list[tuple[_Plot, float, float, int]] = []
        self.further: list[tuple[_Plot, float]] = []
        self.written: list[tuple[complex, Math]] = []

    def collect(self, plot: _Plot, places: Iterable[float]) -> None:
        line, stations = plot.line, []
        for start, end, polynomial in line.pieces():
            first, last = snap(polynomial(start), plot.scale), snap(polynomial(end), plot.scale)
            if close(first, last) and close(first, polynomial((start + end) / 2)):
                self._level(plot, start, end, first)
            else:
                stations += [(start, first, 1), (end, last, -1)]
        self.stations += [(plot, *station) for station in stations]
        for x in line.distinct_extremes():
            # A symbolic extreme can be too long to read in a figure.
            if width(self.view.value(line(x))) < LONGEST:
                self.stations.append((plot, x, snap(line(x), plot.scale), 0))
        self.further += [(plot, x) for x in places]

    def finish(self) -> None:
        """Further places get an ordinate each, and a value where there is room for one."""
        for plot, x, value, inwards in self.stations:
            foot = plot.foot(x)
            others = [v for p, at, v, _ in self.stations if abs(p.foot(at) - foot) < 0.01 and v]
            self._write(plot, x, value, inwards, any(not close(v, value) for v in others))
        for plot, x in self.further:
            value = snap(plot.line(x), plot.scale)
            if all(abs(plot.foot(x) - foot) > APART for foot, _ in self.written):
                self._write(plot, x, value, 0)
            elif value and not plot.member.node_at(x):
                self.canvas.line([plot.foot(x), plot.tip(x, value)], ORDINATE, solid=False)

    def _is_new(self, foot: complex, text: Math) -> bool:
        new = not any(text == other and abs(foot - at) < 0.01 for at, other in self.written)
        self.written.append((foot, text))
        return new

    def _level(self, plot: _Plot, start: float, end: float, value: float) -> None:
        text = self.view.value(value, style=self.style)
        if value and all([self._is_new(plot.foot(x), text) for x in (start, end)]):  # noqa: C419
            side = plot.normal * float(value) / abs(plot.normal * float(value))
            shares = (0.5, 0.35, 0.65, 0.2, 0.8)
            spots = [(plot.tip(float(start) + float(end - start) * t, value), side) for t in shares]
            self.canvas.label(text, spots, RESULT)

    def _write(
        self, plot: _Plot, x: float, value: float, inwards: int, at_jump: bool = False
    ) -> None:
        """At a jump, each value leans towards its own side."""
        text = self.view.value(value, style=self.style)
        if not value or not self._is_new(plot.foot(x), text):
            return
        tip, side = plot.tip(x, value), plot.normal * float(value) / abs(plot.normal * float(value))
        if not plot.member.node_at(x):
            self.canvas.line([plot.foot(x), tip], ORDINATE, solid=False)
        spots: list[Spot] = [(tip, side)]
        if inwards:
            slant = side + 0.8 * inwards * direction(plot.member)
            spots.insert(0 if at_jump else 1, (tip, slant / abs(slant)))
        self.canvas.label(text, spots, RESULT)
