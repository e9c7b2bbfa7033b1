"""Diagrams along the members, with their signs and their values."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from statistics import median
from typing import NamedTuple

from ...solver.algebra.polynomial import Piecewise
from ...solver.algebra.scalars import close, snap
from ...solver.mechanics.state import State
from ...solver.model.quantities import Extreme, SectionForce
from ...solver.model.structure import Member, Structure
from ..model.drawing import WHITE, Drawing, Pen, Subject
from ..model.formula import EMPTY, Math, chain
from ..model.parse_tex import tex
from ..notation.numbers import common_style
from ..notation.quantity_symbols import caption, symbol_of
from .arrows import RESULT
from .canvas import FILLS, JOINTS
from .diagram_values import DiagramValues
from .geometry import ROUGHLY_ALONG, dot
from .growth import growing
from .member_plot import DiagramSample, MemberPlot
from .parting import parted_skeleton, shifts_apart
from .shades import SIGN_RADIUS, DrawnSign, Shades
from .structure import beside, skeleton
from .subjects import subject
from .view import View, direction, leaving

OUTLINE = Pen(0.75, RESULT)
SHADE = Pen(0, RESULT, (0.87, 0.91, 0.96))
SIGN_RING = Pen(0.4, RESULT, WHITE)
SIGN_STROKE = Pen(0.5, RESULT)
# In pt: the height that a frame's usual member should reach, and the most that its peak takes for it.
LEGIBLE = 12.0
TALLEST_ORDINATE = 42.0
# Of a neighbour along which an end ordinate lies: any more, and its value seems to be at the far end.
MOST_OF_A_NEIGHBOUR = 0.8
Places = Mapping[str, Iterable[float]]


class _Wanted(NamedTuple):
    """The values of a diagram, beside those at its ends, kinks and jumps."""

    needed: Places
    further: Places
    peaks: bool
    bar_forces: Mapping[str, float]
    bar_symbol: Math
    # Whether the text works out the extremes, so that their names will do.
    peaks_in_text: bool = False


@growing
def state_diagram(
    view: View,
    state: State,
    kind: str,
    symbol: Math,
    structure: Structure | None = None,
    unit: str = "",
    small: bool = False,
    needed: Places | None = None,
    peaks_in_text: bool = False,
    peaks: bool = True,
) -> Drawing:
    """N, Q or M, with the `needed` values too. Bar forces are written beside their bars.

    A unit state's diagram is `small`. With the moment's `peaks_in_text`, a peak whose long value
    would turn the short fractions of all others into decimals has its name instead. Without
    `peaks`, an extreme inside a piece gets no label.
    """
    structure = structure or view.structure
    lines = {}
    bar_forces = {}
    for name, member in structure.members.items():
        force_may_vary = kind == "N" and name in state.loadings
        if not member.bar or force_may_vary:
            lines[name] = state.diagram(kind, name)
            continue
        force = state.value(SectionForce("N", name, 0.0))
        # Only the N diagram mentions a bar without a force.
        if kind == "N" or (kind == "M" and force):
            bar_forces[name] = force
    plots = _plots(view, lines, state.scale(kind), _height(view, small), None)
    if kind == "M" and not small and not view.flat:
        plots = _heightened(view, structure, plots)
    if any(state.carries(kind, name) for name in structure.members):
        title = caption(symbol, "" if view.symbolic else unit)
    else:
        title = symbol + tex("=0")
    bar_symbol = tex("N") if kind == "M" else EMPTY
    wanted = _Wanted(needed or {}, {}, peaks, bar_forces, bar_symbol, peaks_in_text)
    return _clearest(view, structure, plots, wanted, title)


@growing
def line_diagram(
    view: View,
    lines: Mapping[str, Piecewise],
    title: Math,
    structure: Structure | None = None,
    places: Places | None = None,
    towards: Mapping[str, complex] | None = None,
    small: bool = False,
    needed: Places | None = None,
    peaks: bool = True,
) -> Drawing:
    """Any other function along the members. It is positive `towards` a side, or the dashed fibre.

    The `needed` places always get a value, and other `places` where there is room. Without `peaks`,
    an extreme inside a piece gets none.
    """
    plots = _plots(view, lines, 0.0, _height(view, small), towards)
    wanted = _Wanted(needed or {}, places or {}, peaks, {}, EMPTY)
    return _clearest(view, structure or view.structure, plots, wanted, title)


def _clearest(
    view: View, structure: Structure, plots: list[MemberPlot], wanted: _Wanted, title: Math
) -> Drawing:
    """Values that find no room at a joint may find it once the members there are drawn apart."""

    def drawn(shifts: dict[str, complex]) -> Drawing:
        diagram = _Diagram(view, structure, plots, shifts)
        diagram.write(wanted)
        return view.finish(diagram.canvas, title)

    shifts = shifts_apart(view, structure, plots, wide=False)
    drawing = drawn(shifts)
    if not drawing.crowding:
        return drawing
    wider = shifts_apart(view, structure, plots, wide=True)
    if wider == shifts:
        return drawing
    return min(drawing, drawn(wider), key=lambda each: each.crowding)


class _Diagram:
    """The plots on their structure, whose members are moved by the `shifts`, if there are any."""

    def __init__(
        self, view: View, structure: Structure, plots: list[MemberPlot], shifts: dict[str, complex]
    ) -> None:
        self.view = view
        self.shifts = shifts
        if self.shifts:
            self.canvas = parted_skeleton(view, structure, self.shifts)
            self.plots = [plot.moved(self.shifts[plot.member.name]) for plot in plots]
        else:
            self.canvas = skeleton(view, structure, supports=False, letters=False)
            self.plots = plots
        self.shades = Shades(self.plots)
        for plot in self.plots:
            self.canvas.paint(plot.outline, SHADE, closed=True, layer=FILLS)
            self.canvas.paint(plot.outline, OUTLINE)
            self.canvas.trace(plot.strokes[1], solid=False)
            self.canvas.mark(Subject("member", plot.strokes))
        # Those of members that face each other need a larger figure.
        for first, second in combinations(self.plots, 2):
            if first.overlaps(second):
                self.canvas.crowding += 2

    def write(self, wanted: _Wanted) -> None:
        values = DiagramValues(self.shades)
        for plot in self.plots:
            name = plot.member.name
            values.collect(
                plot, wanted.needed.get(name, ()), wanted.further.get(name, ()), wanted.peaks
            )
        style = common_style([*values.values(), *wanted.bar_forces.values()], "decimal")
        peak_name = None
        if wanted.peaks_in_text and style == "rounded":
            others = [*values.values(peaks=False), *wanted.bar_forces.values()]
            exact = common_style(others, "decimal")
            written = self.view.value
            if any(written(each, style=exact) != written(each, style=style) for each in others):
                style = exact
                peak_name = self._peak_name

        def text_of(value: float) -> Math:
            return self.view.value(value, style=style)

        values.write(self.canvas, text_of, peak_name)
        for name, force in wanted.bar_forces.items():
            text = chain(wanted.bar_symbol, text_of(force))
            self._label_bar(self.view.structure.members[name], text, force)
        for plot in self.plots:
            for lobe in plot.lobes():
                self._draw_sign(plot, lobe)

    def _peak_name(self, plot: MemberPlot, value: float) -> Math:
        """Only a member's greatest or least moment has one."""
        heights = [float(plot.line(x)) for x in plot.line.extremes()]
        for start, end, polynomial in plot.line.pieces():
            heights += [float(polynomial(start)), float(polynomial(end))]
        for sign, extreme in ((1, max(heights)), (-1, min(heights))):
            if close(float(value), extreme):
                return symbol_of(Extreme("M", plot.member.name, sign), self.view.structure)
        return EMPTY

    def _label_bar(self, bar: Member, text: Math, force: float) -> None:
        view = self.view.moved(self.shifts.get(bar.name, 0j))
        axis = subject("member", [view.node(bar.start), view.node(bar.end)])
        barred = self.shades.barred_to((), force)
        self.canvas.label(text, beside(view, bar), RESULT, rank=2, of=axis, barred=barred)

    def _draw_sign(self, plot: MemberPlot, lobe: list[DiagramSample]) -> None:
        """⊕ or ⊖, halfway up the first ordinate where there is room, and no other shade."""
        others = [other for other in self.plots if other is not plot]
        for x, value in lobe:
            centre = plot.tip(x, value / 2)
            if not self.canvas.is_free(centre, SIGN_RADIUS + 0.3, SIGN_RADIUS + 0.3):
                continue
            if any(other.covers(centre, -1.0) for other in others):
                continue
            self.canvas.circle(centre, SIGN_RADIUS, SIGN_RING)
            self.shades.signs.append(DrawnSign(plot, centre, bool(value > 0)))
            self.canvas.paint([centre - 1.8, centre + 1.8], SIGN_STROKE, layer=JOINTS)
            if value > 0:
                self.canvas.paint([centre - 1.8j, centre + 1.8j], SIGN_STROKE, layer=JOINTS)
            return


def _height(view: View, small: bool) -> float:
    """Of the greatest ordinate, in pt. A frame's diagrams must leave room for each other."""
    if view.flat:
        return 20 if small else 30
    return 18 if small else 24


def _heightened(view: View, structure: Structure, plots: list[MemberPlot]) -> list[MemberPlot]:
    """Where one peak dwarfs the rest, all grow, unless the frame must then be drawn apart."""
    heights = [abs(plot.normal) * float(plot.line.peak()) for plot in plots]
    if not heights:
        return plots
    factor = min(LEGIBLE / median(heights), TALLEST_ORDINATE / max(heights))
    factor = min([factor, *_room_along_neighbours(view, structure, plots)])
    if factor < 1.2:
        return plots
    taller = [
        MemberPlot(view, plot.member, plot.line, plot.normal * factor, plot.scale) for plot in plots
    ]
    if any(first.overlaps(second) for first, second in combinations(taller, 2)):
        return plots
    return plots if shifts_apart(view, structure, taller, wide=False) else taller


def _room_along_neighbours(
    view: View, structure: Structure, plots: list[MemberPlot]
) -> Iterator[float]:
    """For each end ordinate that lies along another member, the factor by which it may grow."""
    for plot in plots:
        for node in (plot.member.start.name, plot.member.end.name):
            x = float(plot.member.x_of(node))
            ordinate = plot.on_outline(x) - plot.foot(x)
            for other in structure.attached[node]:
                along = dot(ordinate, leaving(other, node))
                if along > ROUGHLY_ALONG * abs(ordinate):
                    yield MOST_OF_A_NEIGHBOUR * float(other.length) * view.scale / along


def _plots(
    view: View,
    lines: Mapping[str, Piecewise],
    scale: float,
    height: float,
    towards: Mapping[str, complex] | None,
) -> list[MemberPlot]:
    """Of the lines that are more than round-off, all to one scale."""
    peaks = {name: line.peak() for name, line in lines.items()}
    peak = max(peaks.values(), default=0.0)
    scale = 100 * max(scale, peak)
    plots = []
    for name, line in lines.items():
        if snap(peaks[name], scale):
            member = view.structure.members[name]
            side = towards[name] if towards else direction(member) * 1j
            plots.append(MemberPlot(view, member, line, side * height / peak, scale))
    return plots
