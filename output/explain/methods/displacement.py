"""The worked solution by the displacement method."""

from itertools import zip_longest

from ....generator.variants.variant import Part
from ....solver.calculation.solve_in_order import Stage
from ....solver.hand.indeterminate_normals import IndeterminateNormals
from ....solver.methods.displacement import DisplacementWorking
from ....solver.methods.displacement.locked import LockedSystem
from ....solver.methods.displacement.method import DisplacementSolution
from ....solver.methods.force.primary import primary_system
from ....solver.model.quantities import (
    MOMENT,
    EndMoment,
    Force,
    Movement,
    Point,
    Quantity,
    ReducedLength,
    Restraint,
    SectionForce,
    Unknown,
)
from ...model.document import Cell
from ...model.formula import EMPTY, Math, chain, over
from ...model.parse_tex import tex
from ...notation.numbers import calculation, number, numbers
from ...notation.quantity_symbols import caption, name_of, span_of
from ..equations import solve_equations
from ..equilibrium_stages import equation_lines, is_idle, sum_name, sum_signs
from ..extremes import field_extremes
from ..final_state import (
    are_diagrams_new,
    equilibrium_check,
    final_diagrams,
    force_lines,
    open_normal_forces,
)
from ..meanings import step_about
from ..movements import direction_in_words, explain_movement, in_small_units
from ..reference import reference_value
from ..writer import Writer
from .locked_loads import explain_load_state
from .locked_system import (
    explain_locked,
    explain_unit_state,
    restraints_figure,
    sign_rule,
    unknown,
    unknowns_in_words,
)


def set_task(w: Writer, part: Part, working: DisplacementWorking) -> None:
    """What the worksheet must show for the asked values to have a meaning."""
    locked, asks = working.solution.locked, working.task.asks.values()
    needs_unknowns = any(isinstance(ask, Restraint | Unknown) for ask in asks)
    needs_reference = needs_unknowns or any(isinstance(ask, ReducedLength) for ask in asks)
    if needs_unknowns and w.first_time(locked):
        w.introduce("displacement.use_locked", unknowns=unknowns_in_words(w, locked))
        w.add_sentence(sign_rule(locked))
        w.figures(restraints_figure(w, locked))
    if needs_reference and w.first_time("EIc"):
        w.say("work.reference", reference=reference_value(w, locked.reference))


def explain(w: Writer, working: DisplacementWorking) -> None:
    solution, asks = working.solution, list(working.task.asks.values())
    if w.first_time(solution):
        _find_unknowns(w, solution)
        _end_moments(w, solution)
        _final_state(w, solution, asks)
    else:
        w.say("force.as_above")
        force_lines(w, solution.final, asks)
    for ask in asks:
        if isinstance(ask, Movement):
            _movement(w, solution, ask)


def _find_unknowns(w: Writer, solution: DisplacementSolution) -> None:
    locked = solution.locked
    is_new_system = w.first_time(locked)
    if is_new_system:
        explain_locked(w, locked)
    else:
        w.say("displacement.reuse")
    explain_load_state(w, solution.load)
    if is_new_system:
        for k in locked.unknowns:
            explain_unit_state(w, locked, k)
    if locked.unknowns:
        _restraint_forces(w, solution, is_new_system)
        _release_restraints(w, solution)


def _restraint_forces(w: Writer, solution: DisplacementSolution, is_new_system: bool) -> None:
    """For each restraint i, the values Zik from the diagonal on, and Zi0."""
    locked = solution.locked
    w.step("displacement.equations")
    if w.first_time("restraints"):
        w.say("displacement.restraints")
    for i in locked.unknowns:
        _introduce_restraint(w, locked, i)
        lines = []
        if is_new_system:
            lines += _stiffness_lines(w, locked, i)
        lines.append(w.line(w.symbol(Restraint(i, 0)), solution.load.restraints[i]))
        w.formulas(*lines)


def _introduce_restraint(w: Writer, locked: LockedSystem, i: int) -> None:
    movement = locked.unknowns[i]
    if movement.kind == "phi":
        w.introduce("displacement.joint", node=name_of(str(movement.point.node)))
    elif not w.first_time("work equation"):
        w.introduce("displacement.work_again", unknown=unknown(i))
    elif locked.links:
        w.introduce("displacement.work_links", unknown=unknown(i))
    else:
        w.introduce("displacement.work", unknown=unknown(i))


def _stiffness_lines(w: Writer, locked: LockedSystem, i: int) -> list[Math]:
    return [
        w.line(w.symbol(Restraint(i, k)), locked.stiffnesses[i, k])
        for k in locked.unknowns
        if k >= i and locked.stiffnesses[i, k].value
    ]


def _release_restraints(w: Writer, solution: DisplacementSolution) -> None:
    symbols = [unknown(k) for k in solution.locked.unknowns]
    steps = list(solution.unknowns.values())
    w.introduce("displacement.release")
    if len(steps) == 1:
        w.formulas(w.line(symbols[0], steps[0], tex(r"-\frac{Z_{10}}{Z_{11}}")))
    else:
        w.formulas(tex(r"\sum_k Z_{ik}\,Y_k + Z_{i0} = 0"), keep=True)
        solve_equations(w, solution.equations, symbols, steps)


def _end_moments(w: Writer, solution: DisplacementSolution) -> None:
    locked = solution.locked
    w.step("displacement.end_moments")
    ends = [end for member in locked.beams for end in locked.ends_of(member)]
    rows = [_end_moment_row(w, solution, end) for end in ends if end in solution.moments]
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


def _final_state(w: Writer, solution: DisplacementSolution, asks: list[Quantity]) -> None:
    """After another method has solved the same load case, only what is asked for."""
    final = solution.final
    is_first_method = are_diagrams_new(w, final.state)
    if is_first_method or any(isinstance(ask, Force) and ask.kind != "M" for ask in asks):
        _other_forces(w, solution)
    if is_first_method:
        w.step("equilibrium.diagrams")
        final_diagrams(w, final.state, asks)
        field_extremes(w, final, asks)
    force_lines(w, final, asks)
    if final.state.force_scale:
        _check(w, solution, with_whole_structure=is_first_method)


def _other_forces(w: Writer, solution: DisplacementSolution) -> None:
    """Shear forces from the end moments, then normal forces and reactions from the joints."""
    final = solution.final
    w.step("displacement.other_forces")
    ends = []
    for beam in solution.locked.beams:
        ends += [SectionForce("Q", beam.name, 0.0), SectionForce("Q", beam.name, beam.length)]
    shears = [end for end in ends if final.ordinate(end).value]
    force_lines(w, final, shears, "displacement.shears")
    if stages := [stage for stage in final.stages if not is_idle(stage)]:
        _joint_equilibrium(w, solution, stages)
    if final.open:
        _open_forces(w, solution, final.open)


def _joint_equilibrium(w: Writer, solution: DisplacementSolution, stages: list[Stage]) -> None:
    open_forces = solution.final.open
    w.text(w.words("displacement.nodes"), sum_signs(w), introduces=True)
    if open_forces and any(factor.value for factor in open_forces.factors):
        aside = map(w.symbol, solution.locked.choice.aside)
        w.add_sentence("displacement.aside", forces=w.words.listing(aside))
    rows: list[tuple[Math, Math]] = []
    for stage in stages:
        places = [_place_name(w, str(equation.subject)) for equation in stage.equations]
        # A system of equations has one more line, for its results.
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


def _check(w: Writer, solution: DisplacementSolution, with_whole_structure: bool) -> None:
    joints = [
        chain(sum_name(Point(node)), numbers(total), number(total.value))
        for node, total in solution.joint_balances().items()
    ]
    if joints or with_whole_structure:
        w.step("final.check")
    if joints:
        w.introduce("displacement.check")
        w.formulas(*joints)
    if with_whole_structure:
        equilibrium_check(w, solution.final.state)


def _movement(w: Writer, solution: DisplacementSolution, movement: Movement) -> None:
    """One of the unknowns is only divided by EIc. Any other movement needs virtual work."""
    locked = solution.locked
    k = solution.number_of(movement)
    if not k:
        system = primary_system(solution.analysis, None).structure
        explain_movement(w, solution.by_work(movement), system, locked.reference)
        return
    step = solution.true_size(k)
    formula = over(unknown(k), tex("EI_c"))
    if locked.clockwise and movement.kind == "phi":
        formula = tex("-") + formula
    step_about(w, movement)
    w.formulas(w.line(w.symbol(movement), step, formula) + in_small_units(w, movement, step.value))
    w.text(direction_in_words(w, movement, step.value))
