"""Diagrams along the members, with their signs and their values."""

from collections.abc import Iterable, Mapping

from ...solver.algebra.polynomial import Piecewise
from ...solver.algebra.scalars import snap
from ...solver.calculation.tree import Style
from ...solver.mechanics.state import State
from ...solver.model.quantities import SectionForce
from ...solver.model.structure import Member, Structure
from ..model.drawing import WHITE, Drawing, Pen
from ..model.formula import Math, chain
from ..model.parse_tex import tex
from ..notation.quantity_symbols import caption
from .arrows import RESULT
from .canvas import FILLS, JOINTS, Canvas
from .diagram_values import DiagramValues
from .growth import growing
from .member_plot import DiagramSample, MemberPlot
from .structure import beside, skeleton
from .view import View, direction

OUTLINE = Pen(0.75, RESULT)
SHADE = Pen(0, RESULT, (0.87, 0.91, 0.96))
SIGN_RING = Pen(0.4, RESULT, WHITE)
SIGN_STROKE = Pen(0.5, RESULT)
Places = Mapping[str, Iterable[float]]


@growing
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
    canvas = skeleton(view, structure, supports=False, letters=False)
    lines, bars = {}, []
    for name, member in structure.members.items():
        force_may_vary = kind == "N" and name in state.loadings
        if member.bar and not force_may_vary:
            bars.append(member)
        else:
            lines[name] = state.diagram(kind, name)
    draw_diagram(canvas, view, lines, state.scale(kind), style, places, small=style != "decimal")
    if kind != "Q":
        _label_bars(canvas, view, state, bars, kind, style)
    if not any(state.carries(kind, name) for name in structure.members):
        return view.finish(canvas, symbol + tex("=0"))
    return view.finish(canvas, caption(symbol, "" if view.symbolic else unit))


def _label_bars(
    canvas: Canvas, view: View, state: State, bars: list[Member], kind: str, style: Style
) -> None:
    """Only the N diagram mentions a bar without a force."""
    for bar in bars:
        force = state.value(SectionForce("N", bar.name, 0.0))
        if not force and kind != "N":
            continue
        text = view.value(force, style=style)
        if kind == "M":
            text = chain(tex("N"), text)
        canvas.label(text, beside(view, bar), RESULT)


@growing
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
    places = places or {}
    plots = _plots(view, lines, scale, _height(view, small), towards)
    values = DiagramValues(canvas, view, style)
    for plot in plots:
        outline = plot.outline()
        canvas.paint(outline, SHADE, closed=True, layer=FILLS)
        canvas.curve(outline, OUTLINE)
        values.collect(plot, places.get(plot.member.name, ()))
    values.finish()
    for plot in plots:
        for lobe in plot.lobes():
            _draw_sign(canvas, plot, lobe)


def _height(view: View, small: bool) -> float:
    """Of the greatest ordinate, in pt. A frame's diagrams must leave room for each other."""
    if view.flat:
        return 17 if small else 28
    return 15 if small else 22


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


def _draw_sign(canvas: Canvas, plot: MemberPlot, lobe: list[DiagramSample]) -> None:
    """⊕ or ⊖, halfway up the first ordinate where there is room."""
    for x, value in lobe:
        centre = plot.tip(x, value / 2)
        if canvas.is_free(centre, 3.4, 3.4):
            canvas.circle(centre, 3.1, SIGN_RING)
            canvas.paint([centre - 1.8, centre + 1.8], SIGN_STROKE, layer=JOINTS)
            if value > 0:
                canvas.paint([centre - 1.8j, centre + 1.8j], SIGN_STROKE, layer=JOINTS)
            return
