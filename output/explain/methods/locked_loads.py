"""The displacement method's load state: known moments, imposed movements and fixed-end moments."""

from collections.abc import Iterable

from ....solver.calculation.tree import names_in
from ....solver.methods.displacement.determinate import DeterminateMoment
from ....solver.methods.displacement.load_state import LoadState
from ....solver.methods.displacement.unknowns import node_of
from ....solver.model.quantities import MOMENT, EndMoment
from ....solver.model.structure import Member
from ...figures.motions import motion_figure
from ...model.document import Cell
from ...model.formula import COLON, EMPTY, GAP, Math
from ...model.parse_tex import tex
from ...notation.numbers import in_letters
from ...notation.quantity_symbols import caption, name_of, span_of
from ..slopes import explain_geometry
from ..work_tables import mark
from ..writer import Writer
from .hinged_motions import explain_joints, explain_openings, explain_paths, say_length_rule
from .locked_system import in_state, moment_diagram


def explain_load_state(w: Writer, load: LoadState) -> None:
    w.step("displacement.load_state")
    explain_geometry(w, None, load.loads)
    _determinate_moments(w, load)
    if _turns_chords(load) or (load.imposed and load.imposed.openings):
        explain_imposed(w, load)
    if load.shares:
        loaded = {end.member: w.structure.members[end.member] for end in load.shares}
        explain_letters(w, load, loaded.values())
        _fixed_end_moments(w, load)
    elif not load.known:
        w.say("displacement.no_fixed_ends")
    if links := load.state.links:
        w.introduce("displacement.links")
        w.formulas(*(w.line(in_state(w.symbol(link), 0), step) for link, step in links.items()))
    if moments := load.state.moments:
        title = caption(mark("M", 0), w.unit(MOMENT))
        w.figures(moment_diagram(w, load.locked, moments, load.loadings, title))


def _determinate_moments(w: Writer, load: LoadState) -> None:
    """Each says where it comes from. One that needs a work equation interrupts the list."""
    lines: list[Math] = []
    if any(moment.kink is None for moment in list(load.determinate.values())[:1]):
        w.introduce("displacement.known")
    for end, moment in load.determinate.items():
        if moment.kink:
            w.formulas(*lines)
            lines = []
            _kink(w, end, moment)
            lines.append(w.line(w.symbol(end), moment.step, tex(r"-\sum F\,\delta")))
        else:
            shears = {w.symbol(force): step for force, step in moment.shears.items() if step.value}
            lines += [
                w.label("displacement.suspended") + COLON + line for line in w.new_lines(shears)
            ]
            lines.append(_source(w, load, end) + COLON + w.line(w.symbol(end), moment.step))
    w.formulas(*lines)


def _source(w: Writer, load: LoadState, end: EndMoment) -> Math:
    if load.determinate[end].by == "overhang":
        return w.label("displacement.overhang")
    node = node_of(w.structure, load.locked.section(end))
    return w.label("displacement.node") + tex(r"\;") + name_of(node)


def _kink(w: Writer, end: EndMoment, moment: DeterminateMoment) -> None:
    assert moment.kink
    w.introduce("displacement.by_work", moment=w.symbol(end))
    explain_joints(w, moment.kink.joints)
    explain_paths(w, moment.paths)


def _turns_chords(load: LoadState) -> bool:
    """Of members whose end moments depend on it."""
    if load.imposed is None:
        return False
    members = [load.structure.members[end.member] for end in load.locked.fixed]
    return any(load.imposed.joints.chord(member).value for member in members)


def explain_imposed(w: Writer, load: LoadState) -> None:
    """How settlements and warming move the hinged system, once for each load case."""
    if load.imposed is None or not w.first_time(load.imposed):
        return
    w.introduce("displacement.imposed")
    say_length_rule(w, load.imposed.joints)
    if _turns_chords(load):
        title = w.label("poles.motion")
        w.figures(motion_figure(w.view, load.motion(), load.locked.hinged, title))
    explain_joints(w, load.imposed.joints)
    explain_openings(w, load.imposed)


def explain_letters(w: Writer, load: LoadState, members: Iterable[Member]) -> None:
    """The values in the fixed-end formulas that are not simply given, a line for each load."""
    if not w.in_full:
        return
    lines = []
    for member in members:
        for case in load.table_loads(member):
            new = [step for step in case.worked_letters if w.first_time(step)]
            if case.shape == "uniform":
                w.first_time(("member load", member.name, "q", f"{float(case.size.value):.9g}"))
            if new:
                worked = GAP.join(w.line(tex(step.name), step) for step in new)
                lines.append(span_of(member.name) + COLON + worked)
    if lines:
        w.introduce("displacement.worked_letters")
        w.formulas(*lines)


def _fixed_end_moments(w: Writer, load: LoadState) -> None:
    rows = []
    letters: set[str] = set()
    for end, shares in load.shares.items():
        rows += _rows_of(w, load, end)
        for share in shares:
            letters |= names_in(share.step)
    w.introduce("displacement.fixed_ends")
    if "M" in letters:
        w.add_sentence("displacement.letter_M")
    if "a" in letters or "b" in letters:
        w.add_sentence("displacement.letters")
    if "c" in letters:
        w.add_sentence("displacement.letter_c")
    w.table((), rows, "lll")


def _rows_of(w: Writer, load: LoadState, end: EndMoment) -> list[list[Cell]]:
    """A row for each cause, and one for their sum. The first row names the end moment."""
    rows: list[list[Cell]] = []
    for share in load.shares[end]:
        symbol = EMPTY if rows else in_state(w.symbol(end), 0)
        cause = w.words(f"displacement.cause_{share.cause}")
        rows.append([symbol, cause, w.line(EMPTY, share.step, in_letters(share.step))])
    if len(rows) > 1:
        total = w.line(EMPTY, load.state.moments[end])
        rows.append([EMPTY, w.words("displacement.together"), total])
    return rows
