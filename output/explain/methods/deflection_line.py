"""The worked solution for a deflection line."""

from ....generator.variants.variant import Part
from ....solver.calculation.tree import Number
from ....solver.hand.extremes import extreme_place
from ....solver.methods.deflection_line import DeflectionWorking
from ....solver.model.quantities import LENGTH, Displacement, Extreme, Movement, Point
from ...figures.diagrams import line_diagram
from ...figures.motions import motion_figure
from ...model.drawing import Drawing
from ...model.formula import COMMA, THEN, chain, over, word
from ...model.parse_tex import tex
from ...notation.numbers import number, polynomial, with_unit
from ...notation.quantity_symbols import caption, ends_of, indexed, letter
from ..meanings import place
from ..movements import direction_in_words, explain_movement
from ..omega_tables import OrdinateScale, chord_movements, handy_scale, omega_intro, omega_table
from ..writer import Writer
from . import force


def set_task(w: Writer, part: Part, working: DeflectionWorking) -> None:
    force.set_task(w, part, working)
    if spacing := working.task.spacing:
        w.say("deflection.spacing", spacing=with_unit(number(spacing), w.unit(LENGTH)))


def explain(w: Writer, working: DeflectionWorking) -> None:
    solution, deflections, asks = (
        working.solution,
        working.deflections,
        list(working.task.asks.values()),
    )
    force.explain_real_state(w, solution, asks)
    chord_movements(w, deflections)
    for ask in asks:
        in_table = isinstance(ask, Displacement) and ask.point.member and ask.kind != "phi"
        if isinstance(ask, Movement) and not in_table:
            explain_movement(
                w, solution.movement(ask), solution.primary.structure, solution.primary.reference
            )
    scale = handy_scale(w, LENGTH, max(line.line.peak() for line in deflections.lines.values()))
    w.step("deflection.ordinates")
    omega_intro(w, list(deflections.lines.values()))
    for line, span, places in working.tables:
        omega_table(w, span, letter(line.kind), [(x, None) for x in places], scale)
    w.step("deflection.line")
    w.figures(*_figures(w, working, scale))
    _level_tangents(w, working, scale)
    if largest := working.largest:
        point = Point(member=largest.line.member.name, x=largest.x)
        value = chain(
            letter(largest.line.kind),
            with_unit(number(largest.step.value * scale.factor), scale.unit),
        )
        w.text(
            w.words("deflection.largest", value=value, place=place(w, point)),
            direction_in_words(w, Displacement(largest.line.kind, point), largest.step.value),
        )


def _level_tangents(w: Writer, working: DeflectionWorking, scale: OrdinateScale) -> None:
    """The places of the asked extremes and of the largest one, where they lie inside a region."""
    found = [(working.largest.line, working.largest.x)] if working.largest else []
    for ask in working.task.asks.values():
        if isinstance(ask, Extreme) and ask.kind == "w":
            line = working.deflections.lines[ask.member, "w"]
            found.append((line, extreme_place(line.line, ask.sign)[0]))
    lines = []
    for line, x in dict.fromkeys(found):
        if x in line.line.extremes():
            slope = polynomial(
                line.line.piece_at(x).derivative() * scale.factor, tex("x"), line.member.length
            )
            where = w.line(
                indexed(tex("x"), ends_of(line.member.name)), Number(x), dimension=LENGTH
            )
            name = over(tex(r"\mathrm{d}") + letter(line.kind), tex(r"\mathrm{d}x"))
            lines.append(chain(name, slope, number(0)) + THEN + where)
    if lines:
        w.introduce("deflection.level_tangent")
        w.formulas(*lines)


def _figures(w: Writer, working: DeflectionWorking, scale: OrdinateScale) -> list[Drawing]:
    """A beam's line is its shape. A frame gets its shape, and each member's line beside it."""
    places: dict[str, list[float]] = {}
    lines, towards = {}, {}
    for line, _, stations in working.tables:
        name = line.member.name
        if line.kind == ("w" if line.member.direction[0] else "u"):
            lines[name], towards[name] = (
                line.line.times(scale.factor),
                1j if line.kind == "w" else 1 + 0j,
            )
            places.setdefault(name, []).extend(stations)
    kinds = dict.fromkeys("w" if side == 1j else "u" for side in towards.values())
    title = caption(COMMA.join(map(letter, kinds)), scale.unit)
    diagram = line_diagram(w.view, lines, title, places=places, towards=towards)
    if w.view.flat:
        return [diagram]
    shape = word(w.words.plain("deflection.shape"))
    return [motion_figure(w.view, working.deflections.motion(), title=shape), diagram]
