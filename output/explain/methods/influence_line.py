"""The worked solution for influence lines, with their evaluation.

The working's `kind` is the movement whose line is wanted: w under a travelling force, and phi
under a travelling moment. To be evaluated under other loads, a line may need further kinds.
"""

from ....generator.variants.variant import Part
from ....solver.algebra.polynomial import Piecewise
from ....solver.algebra.scalars import close
from ....solver.methods.influence_line import InfluenceWorking
from ....solver.methods.influence_line.lines import ElasticLine, KinematicLine
from ....solver.methods.influence_line.method import LineTable
from ....solver.methods.influence_line.path import legs
from ....solver.model.quantities import LENGTH, Force, Movement
from ....solver.model.structure import Member, Structure
from ...figures.diagrams import line_diagram
from ...figures.systems import state_figure, train_figure
from ...model.document import Cell, Rich
from ...model.drawing import Drawing
from ...model.formula import Math, cases, chain, fenced
from ...model.parse_tex import tex
from ...notation.numbers import label_number, number, with_unit
from ...notation.quantity_symbols import caption, ends_of, indexed, letter, name_of, span_of
from ..counting import explain_determinacy
from ..meanings import subject, travelling_load
from ..omega_tables import (
    OrdinateScale,
    chord_movements,
    handy_scale,
    omega_intro,
    omega_table,
    place_name,
    positive_side,
)
from ..pole_plans import chain_figures, plan_figure, rotation_table
from ..releases import release_in_words
from ..writer import Writer
from .force import explain_real_state
from .influence_evaluation import explain_evaluation

ETA = tex(r"\eta")


def set_task(w: Writer, part: Part, working: InfluenceWorking) -> None:
    _lines_and_traffic(w, working)


def explain(w: Writer, working: InfluenceWorking) -> None:
    _lines_and_traffic(w, working)
    explain_determinacy(w)
    for sheet in working.sheets:
        line = sheet.line
        scales = _scales(w, working, sheet)
        w.step("influence.title", symbol=w.symbol(line.of))
        if isinstance(line.source, KinematicLine):
            _by_kinematic_chain(w, working, sheet, line.source)
        else:
            _deflected_state(w, working, line.source)
            _omega_tables(w, working, sheet, line.source, scales)
        w.figures(*(_line_figure(w, working, sheet, kind, scales[kind]) for kind in scales))
        if w.variant.symbolic:
            _functions(w, sheet, working.kind)
        for evaluation, found in sheet.evaluations.items():
            explain_evaluation(w, evaluation, found)


def _lines_and_traffic(w: Writer, working: InfluenceWorking) -> None:
    traffic = working.task.traffic
    wanted = [
        (w.symbol(sheet.line.of), " (", *subject(w, sheet.line.of), ")") for sheet in working.sheets
    ]
    w.text(
        w.words("influence.wanted", lines=w.words.listing(wanted)),
        _load_path(w, working),
        introduces=bool(traffic.train),
    )
    if any(member.bar for member in working.path):
        w.add_sentence("influence.through_joints")
    if traffic.live:
        live = with_unit(number(traffic.live), "kN/m" if w.has_units else "")
        w.add_sentence("influence.live", live=chain(tex("p"), live))
    if traffic.train:
        w.add_sentence("influence.train", node=name_of(legs(working.path)[0].first_node))
        w.figures(train_figure(w.view, traffic.train))


def _load_path(w: Writer, working: InfluenceWorking) -> Rich:
    is_moment = working.task.traffic.moment
    on_movement = any(isinstance(sheet.line.of, Movement) for sheet in working.sheets)
    return w.words(
        "influence.moment_path" if is_moment else "influence.force_path",
        load=travelling_load(w, is_moment, on_movement),
        path=w.words.listing(span_of(member.name) for member in working.path),
    )


def _eta(working: InfluenceWorking, kind: str) -> Math:
    if kind == working.kind:
        return ETA
    return indexed(ETA, letter(kind))


def _scales(w: Writer, working: InfluenceWorking, sheet: LineTable) -> dict[str, OrdinateScale]:
    """For each kind that is shown. Only the wanted one has a unit."""
    scales = {kind: OrdinateScale("") for _, kind in sheet.places}
    line, kind = sheet.line, working.kind
    if isinstance(line.of, Movement):
        peak = max(line.function(member, kind).peak() for member in working.path)
        scales[kind] = handy_scale(w, line.dimension(kind), peak)
    else:
        scales[kind] = OrdinateScale(w.unit(line.dimension(kind)))
    return scales


def _release_figure(w: Writer, system: Structure, force: Force) -> Drawing:
    """`system` is the structure without the force's bond."""
    return state_figure(w.view, system, pairs={force: w.symbol(force)})


def _by_kinematic_chain(
    w: Writer, working: InfluenceWorking, sheet: LineTable, source: KinematicLine
) -> None:
    force, plan = source.of, source.plan
    if not plan.parts:
        w.say("influence.at_rest", symbol=w.symbol(force))
        return
    w.introduce("influence.release", release=release_in_words(w, force), symbol=w.symbol(force))
    if w.first_time("chain"):
        w.add_sentence(f"influence.chain_{working.kind}")
    system = w.structure.released([force])
    released = _release_figure(w, system, force)
    if w.view.flat:
        # A beam's displaced chain is the influence line itself, which follows.
        w.figures(released, plan_figure(w, plan, system))
    else:
        w.figures(released, *chain_figures(w, plan, system))
    if w.first_time("poles"):
        w.introduce("poles.intro_influence")
    rotation_table(w, plan, source.rotations)
    _chain_ordinates(w, working, sheet)


def _chain_ordinates(w: Writer, working: InfluenceWorking, sheet: LineTable) -> None:
    """Those that are not zero. Where two members meet with the same ordinate, it is given once."""
    rows = []
    for name, kind in sheet.places:
        member = w.structure.members[name]
        for x, side in sheet.stations(member, kind):
            step = sheet.line.ordinate(member, kind, x, side)
            drawn_at = w.view.along(member, x)
            place = round(drawn_at.real, 3), round(drawn_at.imag, 3)
            if step.value and w.first_time((sheet.line, kind, place, f"{step.value:.9g}")):
                rows.append([span_of(name), place_name(x, side), w.line(_eta(working, kind), step)])
    if rows:
        header: list[Cell] = [
            w.words("work.member"),
            caption(tex("x"), w.unit(LENGTH)),
            w.words("influence.ordinate"),
        ]
        w.introduce("influence.ordinates")
        w.table(header, rows, "lrl")


def _deflected_state(w: Writer, working: InfluenceWorking, source: ElasticLine) -> None:
    """The line is the deflection line under an imposed −1 or, for a movement, under a unit load."""
    if isinstance(source.of, Force):
        _imposed_gap(w, working, source, source.of)
        pen = w.for_unit_gap()
    else:
        w.say(f"influence.maxwell_{working.kind}", symbol=w.symbol(source.of))
        pen = w
    explain_real_state(pen, source.solution, [])
    chord_movements(pen, source.deflections)


def _imposed_gap(w: Writer, working: InfluenceWorking, source: ElasticLine, force: Force) -> None:
    """The release gets a figure, unless that of the primary system shows it."""
    symbol = w.symbol(force)
    w.say(f"influence.imposed_{working.kind}", release=release_in_words(w, force), symbol=symbol)
    if symbol not in map(w.symbol, source.solution.primary.forces):
        w.figures(_release_figure(w, w.structure.released([force]), force))


def _omega_tables(
    w: Writer,
    working: InfluenceWorking,
    sheet: LineTable,
    source: ElasticLine,
    scales: dict[str, OrdinateScale],
) -> None:
    """One for each region. A limit of two regions stands in both, unless the line jumps there."""
    w.step("influence.ordinates_title", symbol=w.symbol(source.of))
    omega_intro(w, [source.deflections.lines[key] for key in sheet.places])
    for name, kind in sheet.places:
        member = w.structure.members[name]
        line = source.deflections.line(member, kind)
        for span in line.spans:
            places = [
                (x, side)
                for x, side in sheet.stations(member, kind)
                if line.span_at(x, side) is span or (side is None and close(x, span.end))
            ]
            omega_table(w, span, _eta(working, kind), places, scales[kind], slope=kind == "phi")


def _line_figure(
    w: Writer, working: InfluenceWorking, sheet: LineTable, kind: str, scale: OrdinateScale
) -> Drawing:
    members = _members_with_line(w, sheet, kind)
    title = caption(_eta(working, kind) + fenced(w.symbol(sheet.line.of)), scale.unit)
    lines = {}
    places = {}
    towards = {}
    for name, member in members.items():
        lines[name] = sheet.line.function(member, kind).times(scale.factor)
        places[name] = sheet.places[name, kind]
        towards[name] = positive_side(member)
    path = None
    if any(member.bar for member in w.structure.members.values()):
        path = _part_of(w.structure, members)  # Among bars, the line is clearer on its path alone.
    return line_diagram(w.view, lines, title, path, places, towards)


def _members_with_line(w: Writer, sheet: LineTable, kind: str) -> dict[str, Member]:
    return {name: w.structure.members[name] for name, shown in sheet.places if shown == kind}


def _part_of(structure: Structure, members: dict[str, Member]) -> Structure:
    """These members alone, with their nodes, supports and hinges."""
    nodes = {}
    for member in members.values():
        nodes[member.start.name] = member.start
        nodes[member.end.name] = member.end
    supports = {name: support for name, support in structure.supports.items() if name in nodes}
    hinges = tuple(release for release in structure.hinges if release.member in members)
    return Structure(nodes, members, supports, hinges)


def _functions(w: Writer, sheet: LineTable, kind: str) -> None:
    """The line as a function of the load's place a."""
    lines = []
    for name, member in _members_with_line(w, sheet, kind).items():
        symbol = ETA
        if len(w.structure.members) > 1:
            symbol = indexed(ETA, ends_of(name))
        function = _factored(sheet.line.function(member, kind))
        lines.append(chain(symbol + fenced(tex("a")), function))
    w.introduce("influence.function")
    w.formulas(*lines)


def _factored(line: Piecewise) -> Math:
    from ...notation.exact_values import factored  # Only problems in symbols may import SymPy.

    if len(line.polynomials) == 1:
        return factored(line.polynomials[0], "a")
    return cases(
        [factored(piece, "a"), label_number(start) + tex(r"\le a \le") + label_number(end)]
        for start, end, piece in line.pieces()
    )
