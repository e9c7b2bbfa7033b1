"""The worked solution for influence lines, with their evaluation."""

from ....generator.variants.variant import Part
from ....solver.algebra.scalars import close
from ....solver.methods.influence_line import InfluenceWorking
from ....solver.methods.influence_line.lines import ElasticLine, KinematicLine
from ....solver.methods.influence_line.method import LineTable
from ....solver.methods.influence_line.path import legs
from ....solver.model.quantities import FORCE, LENGTH, MOMENT, Force, Movement
from ....solver.model.structure import Structure
from ...figures.diagrams import line_diagram
from ...figures.systems import state_figure, train_figure
from ...model.document import Cell
from ...model.drawing import Drawing
from ...model.formula import Math, cases, chain, fenced
from ...model.parse_tex import tex
from ...notation.numbers import label_number, number, with_unit
from ...notation.quantity_symbols import caption, ends_of, indexed, letter, name_of, span_of
from ..counting import explain_determinacy
from ..meanings import subject
from ..omega_tables import (
    OrdinateScale,
    chord_movements,
    handy_scale,
    omega_intro,
    omega_table,
    place_name,
)
from ..pole_plans import chain_figures, rotation_table
from ..releases import release_in_words
from ..writer import Writer
from .force import explain_real_state
from .influence_evaluation import explain_evaluation

ETA = tex(r"\eta")


def set_task(w: Writer, part: Part | None, working: InfluenceWorking) -> None:
    traffic = working.task.traffic
    wanted = w.words.listing(
        (w.symbol(s.line.of), " (", *subject(w, s.line.of), ")") for s in working.sheets
    )
    path = w.words.listing(span_of(member.name) for member in working.path)
    moves = any(isinstance(sheet.line.of, Movement) for sheet in working.sheets)
    load = with_unit(
        tex("M = 1" if traffic.moment else "F = 1"),
        w.unit(MOMENT if traffic.moment else FORCE) * moves,
    )
    live = with_unit(number(traffic.live or 0.0), "" if w.variant.symbolic else "kN/m")
    w.text(
        w.words("influence.wanted", lines=wanted),
        w.words(
            "influence.moment_path" if traffic.moment else "influence.force_path",
            load=load,
            path=path,
        ),
        w.words("influence.through_joints") if any(member.bar for member in working.path) else (),
        w.words("influence.live", live=chain(tex("p"), live)) if traffic.live else (),
        w.words("influence.train", node=name_of(legs(working.path)[0].first_node))
        if traffic.train
        else (),
        introduces=bool(traffic.train),
    )
    if traffic.train:
        w.figures(train_figure(w.view, traffic.train))


def explain(w: Writer, working: InfluenceWorking) -> None:
    set_task(w, None, working)
    explain_determinacy(w)
    for sheet in working.sheets:
        line = sheet.line
        w.step("influence.title", symbol=w.symbol(line.of))
        peak = max(line.function(member, working.kind).peak() for member in working.path)
        scale = OrdinateScale(w.unit(line.dimension(working.kind)))
        if isinstance(line.of, Movement):
            scale = handy_scale(w, line.dimension(working.kind), peak)
        if isinstance(line.source, KinematicLine):
            _kinematic(w, sheet, line.source, working.kind)
        else:
            _elastic(w, sheet, line.source, working.kind, scale)
        w.figures(
            *(
                _line_figure(w, sheet, kind, working.kind, scale)
                for kind in dict.fromkeys(k for _, k in sheet.places)
            )
        )
        if w.variant.symbolic:
            _functions(w, sheet, working.kind)
        for evaluation, found in sheet.evaluations.items():
            explain_evaluation(w, evaluation, found)


def _symbol(kind: str, main: str) -> Math:
    return ETA if kind == main else indexed(ETA, letter(kind))


def _released(w: Writer, force: Force) -> tuple[Structure, Drawing]:
    """The system without the force's bond, and its figure."""
    system = w.structure.released([force])
    return system, state_figure(w.view, system, pairs={force: w.symbol(force)})


def _kinematic(w: Writer, sheet: LineTable, source: KinematicLine, main: str) -> None:
    system, figure = _released(w, source.of)
    if not source.plan.parts:
        w.say("influence.at_rest", symbol=w.symbol(source.of))
        return
    w.text(
        w.words(
            "influence.release", release=release_in_words(w, source.of), symbol=w.symbol(source.of)
        ),
        w.words(f"influence.chain_{main}") if w.first_time("chain") else (),
        introduces=True,
    )
    # A beam's displaced chain is the influence line itself, which follows.
    w.figures(figure, *chain_figures(w, source.plan, system)[: 1 if w.view.flat else 2])
    if w.first_time("poles"):
        w.introduce("poles.intro_influence")
    rotation_table(w, source.plan, source.rotations)
    rows: list[list[Cell]] = []
    for name, kind in sheet.places:
        member = w.structure.members[name]
        for x, side in sheet.stations(member, kind):
            step = sheet.line.ordinate(member, kind, x, side)
            place = w.view.along(member, x)
            if step.value and w.first_time(
                (sheet.line, round(place.real, 3), round(place.imag, 3), f"{step.value:.9g}", kind)
            ):
                rows.append([span_of(name), place_name(x, side), w.line(_symbol(kind, main), step)])
    if rows:
        w.introduce("influence.ordinates")
        w.table(
            [
                w.words("work.member"),
                caption(tex("x"), w.unit(LENGTH)),
                w.words("influence.ordinate"),
            ],
            rows,
            "lrl",
        )


def _elastic(
    w: Writer, sheet: LineTable, source: ElasticLine, main: str, scale: OrdinateScale
) -> None:
    of = source.of
    if isinstance(of, Force):
        w.say(f"influence.imposed_{main}", release=release_in_words(w, of), symbol=w.symbol(of))
        if all(w.symbol(force) != w.symbol(of) for force in source.solution.primary.forces):
            w.figures(_released(w, of)[1])
    else:
        w.say(f"influence.maxwell_{main}", symbol=w.symbol(of))
    pen = w.for_unit_gap() if isinstance(of, Force) else w
    explain_real_state(pen, source.solution, [])
    chord_movements(pen, source.deflections)
    w.step("influence.ordinates_title", symbol=w.symbol(of))
    omega_intro(w, [source.deflections.lines[key] for key in sheet.places])
    for name, kind in sheet.places:
        member = w.structure.members[name]
        line = source.deflections.line(member, kind)
        for span in line.spans:
            places = [
                (x, s)
                for x, s in sheet.stations(member, kind)
                if line.span_at(x, s) is span or (s is None and close(x, span.end))
            ]
            omega_table(
                w,
                span,
                _symbol(kind, main),
                places,
                scale if kind == main else OrdinateScale(""),
                kind == "phi",
            )


def _line_figure(
    w: Writer, sheet: LineTable, kind: str, main: str, scale: OrdinateScale
) -> Drawing:
    members = [w.structure.members[name] for name, k in sheet.places if k == kind]
    scale = scale if kind == main else OrdinateScale("")
    lines = {m.name: sheet.line.function(m, kind).times(scale.factor) for m in members}
    towards = {m.name: 1j if m.direction[0] else 1 + 0j for m in members}
    title = caption(_symbol(kind, main) + fenced(w.symbol(sheet.line.of)), scale.unit)
    places = {m.name: sheet.places[m.name, kind] for m in members}
    # Among bars, the line is clearer on its path alone.
    nodes = {node.name: node for member in members for node in (member.start, member.end)}
    supports = {name: support for name, support in w.structure.supports.items() if name in nodes}
    hinges = tuple(release for release in w.structure.hinges if release.member in lines)
    path = Structure(nodes, {member.name: member for member in members}, supports, hinges)
    among_bars = any(member.bar for member in w.structure.members.values())
    return line_diagram(w.view, lines, title, path if among_bars else None, places, towards)


def _functions(w: Writer, sheet: LineTable, kind: str) -> None:
    """The line as a function of the load's place a."""
    from ...notation.exact_values import factored

    w.introduce("influence.function")
    lines = []
    for name, _ in (key for key in sheet.places if key[1] == kind):
        pieces = [
            [factored(p, "a"), label_number(start) + tex(r"\le a \le") + label_number(end)]
            for start, end, p in sheet.line.function(w.structure.members[name], kind).pieces()
        ]
        symbol = ETA if len(w.structure.members) == 1 else indexed(ETA, ends_of(name))
        lines.append(
            chain(symbol + fenced(tex("a")), cases(pieces) if len(pieces) > 1 else pieces[0][0])
        )
    w.formulas(*lines)
