"""The worked solution for a deflection line."""

from ....generator.variants.variant import Part
from ....solver.calculation.tree import Number
from ....solver.hand.extremes import extreme_place
from ....solver.hand.omega_functions import MemberDeflection
from ....solver.methods.deflection_line import DeflectionWorking, LargestDisplacement
from ....solver.model.quantities import LENGTH, Displacement, Extreme, Point, Quantity
from ...figures.diagrams import line_diagram
from ...figures.motions import motion_figure
from ...model.drawing import Drawing
from ...model.formula import COMMA, THEN, Math, chain, over
from ...model.parse_tex import tex
from ...notation.numbers import number, polynomial, with_unit
from ...notation.quantity_symbols import caption, letter
from ..extremes import x_on
from ..meanings import place
from ..movements import direction_in_words
from ..omega_tables import (
    OrdinateScale,
    chord_movements,
    handy_scale,
    is_upright,
    omega_intro,
    omega_table,
    positive_side,
)
from ..writer import Writer
from . import force


def set_task(w: Writer, part: Part, working: DeflectionWorking) -> None:
    force.set_task(w, part, working)
    if spacing := working.task.spacing:
        w.say("deflection.spacing", spacing=with_unit(number(spacing), w.unit(LENGTH)))


def explain(w: Writer, working: DeflectionWorking) -> None:
    asks = list(working.task.asks.values())
    lines = list(working.deflections.lines.values())
    scale = handy_scale(w, LENGTH, max(line.line.peak() for line in lines))

    force.explain_real_state(w, working.solution, asks)
    chord_movements(w, working.deflections)
    force.explain_movements(w, working.solution, [ask for ask in asks if not _is_ordinate(ask)])

    w.step("deflection.ordinates")
    omega_intro(w, lines)
    for line, span, places in working.tables:
        omega_table(w, span, letter(line.kind), [(x, None) for x in places], scale)

    w.step("deflection.line")
    w.figures(*_figures(w, working, scale))
    _level_tangents(w, working, scale)
    if working.largest:
        _largest(w, working.largest, scale)


def _is_ordinate(ask: Quantity) -> bool:
    """Whether the tables give it, so that it needs no virtual load of its own."""
    return isinstance(ask, Displacement) and ask.kind != "phi" and ask.point.member is not None


def _figures(w: Writer, working: DeflectionWorking, scale: OrdinateScale) -> list[Drawing]:
    """A beam's line is its shape. A frame gets its shape, and each member's line beside it."""
    diagram = _diagram(w, working, scale)
    if w.view.flat:
        return [diagram]
    shape = motion_figure(w.view, working.deflections.motion(), title=w.label("deflection.shape"))
    return [shape, diagram]


def _diagram(w: Writer, working: DeflectionWorking, scale: OrdinateScale) -> Drawing:
    """u of the upright members, and w of all others."""
    kinds = []
    lines = {}
    towards = {}
    places: dict[str, list[float]] = {}
    for line, _, stations in working.tables:
        member = line.member
        drawn_kind = "u" if is_upright(member) else "w"
        if line.kind == drawn_kind:
            kinds.append(drawn_kind)
            lines[member.name] = line.line.times(scale.factor)
            towards[member.name] = positive_side(member)
            places.setdefault(member.name, []).extend(stations)
    title = caption(COMMA.join(map(letter, dict.fromkeys(kinds))), scale.unit)
    return line_diagram(w.view, lines, title, places=places, towards=towards)


def _level_tangents(w: Writer, working: DeflectionWorking, scale: OrdinateScale) -> None:
    """The places of the asked extremes and of the largest one, where they lie inside a region."""
    extremes = []
    if working.largest:
        extremes.append((working.largest.line, working.largest.x))
    for ask in working.task.asks.values():
        if isinstance(ask, Extreme) and ask.kind == "w":
            line = working.deflections.lines[ask.member, "w"]
            x, _ = extreme_place(line.line, ask.sign)
            extremes.append((line, x))
    inner = [(line, x) for line, x in dict.fromkeys(extremes) if x in line.line.extremes()]
    if inner:
        w.introduce("deflection.level_tangent")
        w.formulas(*(_level_tangent(w, line, x, scale) for line, x in inner))


def _level_tangent(w: Writer, line: MemberDeflection, x: float, scale: OrdinateScale) -> Math:
    """dw/dx = … = 0 ⇒ x = …"""
    name = over(tex(r"\mathrm{d}") + letter(line.kind), tex(r"\mathrm{d}x"))
    slope = line.line.piece_at(x).derivative() * scale.factor
    condition = chain(name, polynomial(slope, tex("x"), line.member.length), number(0))
    return condition + THEN + w.line(x_on(line.member), Number(x), dimension=LENGTH)


def _largest(w: Writer, largest: LargestDisplacement, scale: OrdinateScale) -> None:
    kind, value = largest.line.kind, largest.step.value
    point = Point(member=largest.line.member.name, x=largest.x)
    stated = chain(letter(kind), with_unit(number(value * scale.factor), scale.unit))
    w.text(
        w.words("deflection.largest", value=stated, place=place(w, point)),
        direction_in_words(w, Displacement(kind, point), value),
    )
