"""The worked solution for influence lines, with their evaluation."""

from collections.abc import Sequence
from itertools import pairwise

from ....generator.variants.variant import Part
from ....solver.algebra.scalars import close
from ....solver.hand.omega_functions import DeflectedRegion, MemberDeflection
from ....solver.methods.influence_line import InfluenceWorking
from ....solver.methods.influence_line.lines import ElasticLine, KinematicLine
from ....solver.methods.influence_line.path import is_level, legs
from ....solver.methods.influence_line.table import LineTable, Place
from ....solver.model.quantities import Force, Movement
from ....solver.model.structure import Member, Structure
from ...figures.systems import state_figure, train_figure
from ...model.document import Rich
from ...model.drawing import Drawing
from ...model.formula import GAP, chain, fenced
from ...model.parse_tex import tex
from ...notation.numbers import label_number, number, with_unit
from ...notation.quantity_symbols import ends_of, indexed, name_of, span_of
from ..counting import explain_determinacy
from ..meanings import subject, travelling_load
from ..omega_formulas import sum_of_parts
from ..omega_tables import (
    chord_movements,
    is_mere_chord,
    omega_intro,
    omega_table,
    open_region,
    state_mere_chord,
)
from ..pole_plans import chain_figures, plan_figure, rotation_table
from ..releases import release_in_words
from ..slopes import explain_geometry
from ..writer import Writer
from .force import explain_real_state
from .influence_corners import chain_ordinates, spaced_ordinates
from .influence_evaluation import explain_evaluation
from .influence_sheet import ETA, ShownLine

MOST_MEMBERS_NAMED = 3


def set_task(w: Writer, part: Part, working: InfluenceWorking) -> None:
    _lines_and_traffic(w, working)


def explain(w: Writer, working: InfluenceWorking) -> None:
    _lines_and_traffic(w, working)
    explain_determinacy(w)
    for sheet in working.sheets:
        shown = ShownLine(w, working, sheet)
        _line(w, working, shown)
        for evaluation, found in working.evaluations_of(sheet).items():
            explain_evaluation(shown, evaluation, found, w.variant.problem.loads(working.task.case))


def _line(w: Writer, working: InfluenceWorking, shown: ShownLine) -> None:
    """Of a line that an earlier task has shown, only the further ordinates."""
    sheet, source = shown.sheet, shown.line.source
    w.step("influence.title", symbol=w.symbol(source.of))
    if not w.first_time(shown.line):
        w.say("influence.as_above")
    elif isinstance(source, KinematicLine):
        _by_kinematic_chain(w, working, source)
    else:
        _deflected_state(w, working, source)
    written = len(w.blocks)
    for kind in shown.kinds:
        if kind != working.kind and w.first_time(("further kind", kind)):
            w.say(f"influence.also_{kind}", symbol=shown.eta(kind))
    explain_geometry(w, [w.structure.members[name] for name, _ in sheet.places])
    if isinstance(source, KinematicLine):
        chain_ordinates(w, shown)
        if sheet.spacing:
            spaced_ordinates(w, shown)
    else:
        _omega_tables(w, shown, source)
    _at_nodes_beyond_jumps(w, shown)
    if w.first_time((shown.line, "figure")) or len(w.blocks) > written:
        view = w.view.alone() if len(shown.kinds) == 1 else w.view
        w.figures(*(shown.figure(view, kind, sheet.needed, sheet.places) for kind in shown.kinds))
        if w.variant.symbolic:
            _functions(w, shown)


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
        if first := min(at for at, _ in traffic.train):
            key = "influence.first_ahead" if first > 0 else "influence.first_behind"
            w.add_sentence(key, distance=w.distance(abs(first)))
        w.figures(train_figure(w.view, traffic.train))


def _load_path(w: Writer, working: InfluenceWorking) -> Rich:
    is_moment = working.task.traffic.moment
    on_movement = any(isinstance(sheet.line.of, Movement) for sheet in working.sheets)
    return w.words(
        "influence.moment_path" if is_moment else "influence.force_path",
        load=travelling_load(w, is_moment, on_movement),
        path=_path_in_words(w, working.path),
    )


def _path_in_words(w: Writer, path: Sequence[Member]) -> Rich:
    """A long level beam is named by its ends, and any other path by its members."""
    are_level_beams = all(is_level(member) and not member.bar for member in path)
    is_joined = all(first.end == second.start for first, second in pairwise(path))
    if are_level_beams and is_joined and len(path) > MOST_MEMBERS_NAMED:
        first, last = path[0].start, path[-1].end
        return w.words("influence.from_to", first=name_of(first.name), last=name_of(last.name))
    return w.words.listing(span_of(member.name) for member in path)


def _release_figure(w: Writer, system: Structure, force: Force) -> Drawing:
    """`system` is the structure without the force's bond."""
    return state_figure(w.view, system, pairs={force: w.symbol(force)})


def _by_kinematic_chain(w: Writer, working: InfluenceWorking, source: KinematicLine) -> None:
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
        w.figures(released, plan_figure(w, plan, system, source.rotations))
    else:
        w.figures(released, *chain_figures(w, plan, system, source.rotations))
    if w.first_time("poles"):
        w.introduce("poles.intro_influence")
    rotation_table(w, plan, source.rotations)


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


def _omega_tables(w: Writer, shown: ShownLine, source: ElasticLine) -> None:
    """One for each region, with the ordinates that no earlier task has shown."""
    sheet, deflections = shown.sheet, source.deflections
    lines = [line for key, line in deflections.lines.items() if key in sheet.places]
    tables = []
    for line in lines:
        for span in line.spans:
            places = [at for at in _places_in(sheet, line, span) if w.first_time((span, at))]
            if places:
                tables.append((line, span, places))
    if not tables:
        return
    pen = w.for_unit_gap() if isinstance(source.of, Force) else w
    w.step("influence.ordinates_title", symbol=w.symbol(source.of))
    omega_intro(pen, deflections, lines)
    for line, span, places in tables:
        eta, scale = shown.eta(line.kind), shown.scale(line.kind)
        if is_mere_chord(line, span, (x for x, _ in places)):
            state_mere_chord(w, span, eta)
        else:
            open_region(pen, deflections, line, span, scale)
            omega_table(w, span, eta, places, scale, slope=line.kind == "phi")


def _places_in(sheet: LineTable, line: MemberDeflection, span: DeflectedRegion) -> list[Place]:
    """A limit of two regions stands in both, unless the line jumps there."""
    return [
        (x, side)
        for x, side in sheet.stations(line.member, line.kind)
        if line.span_at(x, side) is span or (side is None and close(x, span.end))
    ]


def _at_nodes_beyond_jumps(w: Writer, shown: ShownLine) -> None:
    """Where the line jumps between a member's end and its node, the ordinate of the node."""
    lines = []
    for (name, kind, x, side), step in shown.line.ordinates.items():
        node = w.structure.members[name].node_at(x)
        if side and node and (name, kind) in shown.sheet.places and w.first_time(step):
            ordinate = w.line(indexed(shown.eta(kind), name_of(node.name)), step)
            lines.append(ordinate)
    if lines:
        w.introduce("influence.beyond_jump")
        w.formulas(*lines)


def _functions(w: Writer, shown: ShownLine) -> None:
    """Each piece of the line as a function of the load's place a."""
    from ...notation.exact_values import factored  # Only problems in symbols may import SymPy.

    kind = shown.kind
    lines = []
    for name, member in shown.members(kind).items():
        symbol = ETA
        if len(w.structure.members) > 1:
            symbol = indexed(ETA, ends_of(name))
        function = shown.line.function(member, kind)
        for start, end, piece in function.pieces():
            span = shown.sheet.region(member, kind, (start + end) / 2)
            parts = sum_of_parts(span, shown.scale(kind), slope=kind == "phi")
            line = chain(symbol + fenced(tex("a")), parts, factored(piece, "a"))
            if len(function.polynomials) > 1:
                line += GAP + fenced(label_number(start) + tex(r"\le a \le") + label_number(end))
            lines.append(line)
    w.introduce("influence.function")
    w.formulas(*lines)
