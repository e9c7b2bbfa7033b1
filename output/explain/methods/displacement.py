"""The worked solution by the displacement method."""

from ....generator.variants.variant import Part
from ....solver.methods.displacement import DisplacementWorking
from ....solver.methods.displacement.locked import LockedSystem
from ....solver.methods.displacement.method import DisplacementSolution
from ....solver.model.quantities import (
    NUMBER,
    Force,
    Movement,
    Point,
    Quantity,
    ReducedLength,
    Restraint,
    Unknown,
)
from ...model.formula import Math, chain
from ...model.parse_tex import tex
from ...notation.numbers import number, numbers
from ...notation.quantity_symbols import name_of
from ..equations import solve_equations
from ..equilibrium_stages import sum_name
from ..extremes import field_extremes
from ..final_state import are_diagrams_new, equilibrium_check, final_diagrams, force_lines
from ..givens import state_reference
from ..writer import Writer
from .end_forces import asked_end_moments, end_moments, inner_moments, other_forces
from .hinged_motions import explain_paths
from .locked_loads import explain_load_state
from .locked_system import (
    explain_locked,
    explain_unit_state,
    restraints_figure,
    sign_rule,
    unknown,
    unknowns_in_words,
)
from .movements_from_unknowns import explain_asked_movement


def set_task(w: Writer, part: Part, working: DisplacementWorking) -> None:
    """What the worksheet must show for the asked values to have a meaning."""
    locked, asks = working.solution.locked, working.task.asks.values()
    needs_unknowns = any(isinstance(ask, Restraint | Unknown) for ask in asks)
    needs_reference = needs_unknowns or any(isinstance(ask, ReducedLength) for ask in asks)
    if needs_unknowns and w.first_time(locked):
        w.introduce("displacement.use_locked", unknowns=unknowns_in_words(w, locked))
        w.add_sentence(sign_rule(locked))
        w.figures(restraints_figure(w, locked))
    if needs_reference:
        state_reference(w, locked.reference)


def explain(w: Writer, working: DisplacementWorking) -> None:
    solution, asks = working.solution, list(working.task.asks.values())
    if w.first_time(solution):
        _find_unknowns(w, solution)
        end_moments(w, solution)
        asked_end_moments(w, solution, asks)
        _final_state(w, solution, asks)
    else:
        w.say("force.as_above")
        asked_end_moments(w, solution, asks)
        force_lines(w, solution.final, asks)
    for ask in asks:
        if isinstance(ask, Movement):
            explain_asked_movement(w, solution, ask)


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
        if w.has_units:
            w.add_sentence("displacement.units")
    for i in locked.unknowns:
        _introduce_restraint(w, locked, i)
        explain_paths(w, solution.load.paths.get(i, []))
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
        w.line(w.symbol(Restraint(i, k)), locked.stiffnesses[i, k], dimension=NUMBER)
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


def _final_state(w: Writer, solution: DisplacementSolution, asks: list[Quantity]) -> None:
    """After another method has solved the same load case, only what is asked for."""
    final = solution.final
    is_first_method = are_diagrams_new(w, final.state)
    asks_other_forces = any(isinstance(ask, Force) and ask.kind != "M" for ask in asks)
    if is_first_method and w.in_full:
        inner_moments(w, solution)
    if asks_other_forces or (is_first_method and w.in_full):
        other_forces(w, solution, asks)
    if is_first_method:
        if not w.is_half_system:
            w.step("equilibrium.diagrams")
        field_extremes(w, final, asks)
        final_diagrams(w, final.state, asks)
    force_lines(w, final, asks)
    if final.state.force_scale:
        _check(w, solution, with_whole_structure=is_first_method and not w.is_half_system)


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
        equilibrium_check(w, solution.final.state, clockwise=solution.locked.clockwise)
