"""The worked solution for a deflection line."""

from ....generator.variants.variant import Part
from ....solver.hand.omega_functions import DeflectedRegion, MemberDeflection
from ....solver.methods.deflection_line import DeflectionWorking, LargestDisplacement, drawn_kind
from ....solver.methods.deflections import Deflections
from ....solver.model.quantities import LENGTH, Displacement, Point, Quantity
from ...figures.diagrams import line_diagram
from ...figures.motions import motion_figure
from ...model.drawing import Drawing
from ...model.formula import COMMA, chain, over
from ...model.parse_tex import tex
from ...notation.numbers import number, with_unit
from ...notation.quantity_symbols import caption, letter
from ..bulges import region_name
from ..end_tangents import rotation_lines, state_tangent_rule
from ..extremes import x_on
from ..meanings import place, step_about
from ..movements import direction_in_words, in_small_units
from ..omega_formulas import derivative, multiplied_out, solved
from ..omega_tables import (
    chord_movements,
    is_mere_chord,
    omega_intro,
    omega_table,
    open_region,
    state_mere_chord,
)
from ..ordinate_scale import OrdinateScale, handy_scale, largest_first, positive_side
from ..writer import Writer
from . import force


def set_task(w: Writer, part: Part, working: DeflectionWorking) -> None:
    force.set_task(w, part, working)
    if spacing := working.task.spacing:
        w.say("deflection.spacing", spacing=with_unit(number(spacing), w.unit(LENGTH)))


def explain(w: Writer, working: DeflectionWorking) -> None:
    deflections = working.deflections
    asks = list(working.task.asks.values())
    lines = list(dict.fromkeys(line for line, _, _ in working.tables))
    scale = handy_scale(w, LENGTH, max(line.line.peak() for line in lines))

    force.explain_real_state(w, working.solution, asks)
    chord_movements(w, deflections)
    by_work = [ask for ask in asks if not _follows_from_lines(deflections, ask)]
    force.explain_movements(w, working.solution, by_work)

    if _tables(w, working, lines, scale):
        w.step("deflection.line")
        w.figures(*_figures(w, working, scale))
    else:
        w.say("deflection.as_above")
    if working.largest and w.first_time(working.largest.step):
        _largest(w, working.largest, scale)
    for ask in asks:
        if isinstance(ask, Displacement) and ask in deflections.rotations:
            _rotation(w, deflections, ask)


def _follows_from_lines(deflections: Deflections, ask: Quantity) -> bool:
    """Whether it needs no virtual load of its own."""
    if not isinstance(ask, Displacement):
        return False
    if ask.kind == "phi":
        return ask in deflections.rotations
    return ask.point.member is not None or ask in deflections.equal


def _tables(
    w: Writer, working: DeflectionWorking, lines: list[MemberDeflection], scale: OrdinateScale
) -> bool:
    """Of the ordinates that no earlier task has shown. Returns whether there are any."""
    tables = []
    for line, span, places in working.tables:
        if new := [x for x in places if w.first_time((span, f"{float(x):.9g}"))]:
            tables.append((line, span, new))
    if tables:
        w.step("deflection.ordinates")
        omega_intro(w, working.deflections, lines)
    for line, span, places in tables:
        if is_mere_chord(line, span, places):
            state_mere_chord(w, span, letter(line.kind))
            continue
        open_region(w, working.deflections, line, span, scale)
        _level_tangents(w, working, line, span, scale)
        omega_table(w, span, letter(line.kind), [(x, None) for x in places], scale)
    return bool(tables)


def _level_tangents(
    w: Writer,
    working: DeflectionWorking,
    line: MemberDeflection,
    span: DeflectedRegion,
    scale: OrdinateScale,
) -> None:
    """The places of the region's extremes that are asked for, or are the largest displacement."""
    symbol = letter(line.kind)
    slope = over(tex(r"\mathrm{d}") + symbol, tex(r"\mathrm{d}\xi"))
    lines = []
    for root in working.summits:
        if root.span is span and w.first_time((span, "summit", f"{float(root.x.value):.9g}")):
            lines += multiplied_out(w, symbol, span, root.xi.value, scale)
            equation = chain(slope, derivative(span.powers(root.xi.value), scale))
            lines.append(solved(w, equation, root, x_on(span.member)))
    if lines:
        w.introduce("deflection.level_tangent")
        w.formulas(*lines, keep=True)


def _rotation(w: Writer, deflections: Deflections, rotation: Displacement) -> None:
    """From the slope of a line, unless an overhang has needed it already."""
    tangent = deflections.rotations[rotation]
    lines = rotation_lines(w, rotation, tangent)
    if not lines:
        return
    value = tangent.result.value
    *slopes, result = lines
    step_about(w, rotation)
    region = region_name(tangent.span.member, (tangent.span.start, tangent.span.end))
    w.introduce("deflection.rotation", region=region)
    state_tangent_rule(w)
    w.formulas(*slopes, result + in_small_units(w, rotation, value))
    w.text(direction_in_words(w, rotation, value))


def _figures(w: Writer, working: DeflectionWorking, scale: OrdinateScale) -> list[Drawing]:
    """A beam's line is its shape. A frame gets its shape, and each member's line beside it."""
    diagram = _diagram(w, working, scale)
    if w.view.flat or not w.first_time((working.deflections, "shape")):
        return [diagram]
    shape = motion_figure(w.view, working.deflections.motion(), title=w.label("deflection.shape"))
    return [shape, diagram]


def _diagram(w: Writer, working: DeflectionWorking, scale: OrdinateScale) -> Drawing:
    """u of the upright members, and w of all others. Only ordinates of the tables get a value."""
    kinds = []
    lines = {}
    towards = {}
    needed = {}
    places: dict[str, list[float]] = {}
    for line, _, stations in working.tables:
        member = line.member
        if line.kind == drawn_kind(member):
            kinds.append(line.kind)
            lines[member.name] = line.line.times(scale.factor)
            towards[member.name] = positive_side(member)
            needed[member.name] = working.needed.get(line, ())
            places.setdefault(member.name, []).extend(largest_first(line.line, stations))
    title = caption(COMMA.join(map(letter, dict.fromkeys(kinds))), scale.unit)
    return line_diagram(
        w.view, lines, title, places=places, towards=towards, needed=needed, peaks=False
    )


def _largest(w: Writer, largest: LargestDisplacement, scale: OrdinateScale) -> None:
    kind, value = largest.line.kind, largest.step.value
    point = Point(member=largest.line.member.name, x=largest.x)
    stated = chain(letter(kind), with_unit(number(value * scale.factor), scale.unit))
    w.text(
        w.words("deflection.largest", value=stated, place=place(w, point)),
        direction_in_words(w, Displacement(kind, point), value),
    )
