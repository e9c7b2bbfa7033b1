"""From the displacement method's unknowns to the end moments, and from these to all other forces."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import cast

from ....solver.calculation.solve_in_order import Stage
from ....solver.hand.indeterminate_normals import IndeterminateNormals
from ....solver.methods.displacement.locked import LockedSystem
from ....solver.methods.displacement.method import DisplacementSolution
from ....solver.methods.force.from_moments import stations
from ....solver.model.quantities import MOMENT, EndMoment, Quantity, SectionForce
from ...model.document import Cell
from ...model.formula import EMPTY, NEGATIVE, Math, chain
from ...model.parse_tex import tex
from ...notation.numbers import calculation, number
from ...notation.quantity_symbols import caption, name_of, span_of
from ..equilibrium_stages import equation_lines, is_idle
from ..final_state import force_lines, moment_stations, open_normal_forces
from ..slopes import explain_geometry
from ..writer import Writer


def end_moments(w: Writer, solution: DisplacementSolution) -> None:
    locked = solution.locked
    ends = [end for member in locked.beams for end in locked.ends_of(member)]
    rows = [_end_moment_row(w, solution, end) for end in ends if end in solution.moments]
    if rows or solution.links:
        w.step("displacement.end_moments")
    if rows:
        if locked.clockwise:
            w.introduce("displacement.to_fibre_clockwise")
        else:
            w.introduce("displacement.to_fibre")
        w.table(_end_moment_header(w, locked), rows, "llr")
    if solution.links:
        w.introduce("displacement.final_links")
        named = {w.symbol(link): step for link, step in solution.links.items()}
        w.formulas(*w.new_lines(named))


def _end_moment_header(w: Writer, locked: LockedSystem) -> list[Cell]:
    unit = w.unit(MOMENT)
    formula = r"M^{(0)} + \sum Y_k\,M^{(k)}" if locked.unknowns else "M^{(0)}"
    return [
        w.words("displacement.end"),
        caption(tex(formula), unit),
        (*w.words("displacement.fibre"), " ", caption(tex("M"), unit)),
    ]


def _end_moment_row(w: Writer, solution: DisplacementSolution, end: EndMoment) -> list[Math]:
    """Only a fixed end is superposed. The others are known from equilibrium."""
    locked, step = solution.locked, solution.moments[end]
    moment = calculation(EMPTY, EMPTY, step) if end in locked.fixed else number(step.value)
    by_fibre = solution.final.ordinate(locked.section(end))
    return [w.symbol(end), moment, number(by_fibre.value)]


def asked_end_moments(w: Writer, solution: DisplacementSolution, asks: list[Quantity]) -> None:
    """A bending moment at a member's end stands in the table, and is only read off."""
    locked, final = solution.locked, solution.final
    lines = []
    for member in locked.beams:
        for end in locked.ends_of(member):
            step = final.ordinate(locked.section(end))
            for side in (None, "before", "after"):
                force = SectionForce("M", member.name, 0.0 if end.at_start else member.length, side)
                is_new = final.ordinate(force) is step and force in asks
                if is_new and w.first_value(w.symbol(force), step):
                    source = w.symbol(end) if end.sign > 0 else NEGATIVE + w.symbol(end)
                    lines.append(w.result(chain(w.symbol(force), source), step))
    if lines:
        w.introduce("displacement.read_off")
        w.formulas(*lines)
    for force in moment_stations(final.state):
        if w.structure.members[force.member].node_at(force.x) and not _jumps(solution, force):
            w.first_value(w.symbol(force), final.ordinate(force))


def _jumps(solution: DisplacementSolution, force: SectionForce) -> bool:
    """Whether a moment is applied to the member at this very end."""
    outer = solution.locked.structure.members[force.member].outer("M", force.x)
    return solution.final.ordinate(force) is not solution.final.ordinate(outer)


def inner_moments(w: Writer, solution: DisplacementSolution) -> None:
    """Where the diagram has a kink or a jump."""
    wanted = [
        force
        for force in moment_stations(solution.final.state)
        if solution.final.state.value(force)
    ]
    force_lines(w, solution.final, wanted, "displacement.inner_moments")


def other_forces(w: Writer, solution: DisplacementSolution, asks: list[Quantity]) -> None:
    """Shear forces from the end moments, then normal forces and reactions from the joints."""
    final = solution.final
    w.step("displacement.other_forces")
    explain_geometry(w, None, final.loads)
    force_lines(w, final, _along_members(solution, "Q"), "displacement.shears")
    if stages := [stage for stage in final.stages if not is_idle(stage)]:
        _joint_equilibrium(w, solution, stages)
    if final.open:
        _open_forces(w, solution, final.open)
    normals = [force for force in _along_members(solution, "N") if force.x or force.side is None]
    onward = [f for f in normals if final.ordinate(f) is not final.ordinate(_start(w, f))]
    force_lines(w, final, onward, "displacement.normals")
    _clamping_moments(w, solution)
    _unchanged_forces(w, solution, asks)


def _unchanged_forces(w: Writer, solution: DisplacementSolution, asks: list[Quantity]) -> None:
    """Q or N at a place where it still has the value from the member's start is not worked out again."""
    final = solution.final
    lines = []
    for member in w.structure.members.values():
        limits = final.state.diagram("Q", member.name).breaks
        places = [SectionForce("Q", member.name, x) for x in limits]
        asked = [ask for ask in asks if isinstance(ask, SectionForce) and ask.member == member.name]
        for force in (*asked, *places):
            start = _start(w, force)
            step = final.ordinate(force)
            is_same = force.kind != "M" and step is final.ordinate(start)
            if is_same and w.first_value(w.symbol(force), step) and force in asked:
                lines.append(w.result(chain(w.symbol(force), w.symbol(start)), step))
    if lines:
        w.introduce("displacement.unchanged")
        w.formulas(*lines)


def _start(w: Writer, force: SectionForce) -> SectionForce:
    return w.structure.members[force.member].outer(force.kind, 0.0)


def _along_members(solution: DisplacementSolution, kind: str) -> Iterator[SectionForce]:
    """At the ends, and wherever a load starts, ends or stands. Zeros are left out."""
    final = solution.final
    for member in solution.locked.structure.members.values():
        forces = stations(final.state, kind, member)
        if len(forces) > 1:
            # The value after the last load is that at the end.
            forces[-1] = SectionForce(kind, member.name, member.length)
        for x in (0.0, member.length):
            # A load at the very end makes the value at the joint another.
            outer = member.outer(kind, x)
            if final.ordinate(outer) is not final.ordinate(SectionForce(kind, member.name, x)):
                forces.insert(len(forces) if x else 0, outer)
        for force in forces:
            if final.ordinate(force).value:
                yield force


def _joint_equilibrium(w: Writer, solution: DisplacementSolution, stages: list[Stage]) -> None:
    open_forces = solution.final.open
    w.introduce("displacement.nodes")
    if open_forces and any(factor.value for factor in open_forces.factors):
        aside = map(w.symbol, solution.locked.choice.aside)
        w.add_sentence("displacement.aside", forces=w.words.listing(aside))
    rows: list[tuple[Math, Math]] = []
    for stage in stages:
        places = [_place_name(w, str(equation.subject)) for equation in stage.equations]
        for force, step in stage.found.items():
            w.first_value(w.symbol(cast(Quantity, force)), step)
        # A system of equations has more lines, which solve it.
        rows += zip_longest(places, equation_lines(w, [stage]), fillvalue=EMPTY)
    w.table([w.words("displacement.node"), w.words("method.equilibrium")], rows, "ll")


def _place_name(w: Writer, name: str) -> Math:
    if name in w.structure.members:
        return span_of(name)
    return name_of(name)


def _open_forces(w: Writer, solution: DisplacementSolution, found: IndeterminateNormals) -> None:
    """The forces that were set to zero at first, and then those that they change."""
    final, aside = solution.final, solution.locked.choice.aside
    open_normal_forces(w, found, [w.symbol(force) for force in aside])
    changed = [force for force in final.changed_by_open() if force not in aside]
    steps = {w.symbol(force): final.ordinate(force) for force in changed}
    if lines := w.new_lines(steps):
        w.introduce("displacement.with_open")
        w.formulas(*lines)


def _clamping_moments(w: Writer, solution: DisplacementSolution) -> None:
    """The one place where a clockwise working turns to the signs of the reactions."""
    locked, final = solution.locked, solution.final
    lines = []
    for reaction in locked.structure.reactions:
        if reaction.kind == "Rm" and reaction not in solution.links:
            step = final.ordinate(reaction)
            ends = [end for end in locked.ends_at(reaction.node) if end in solution.moments]
            formula = EMPTY
            if len(ends) == 1 and not solution.load.node_moments(reaction.node):
                formula = NEGATIVE + w.symbol(ends[0]) if locked.clockwise else w.symbol(ends[0])
            if step.value:
                lines.append(w.line(w.symbol(reaction), step, formula))
    if lines:
        w.introduce("displacement.clamps_clockwise" if locked.clockwise else "displacement.clamps")
        w.formulas(*lines)
