"""The worked solution by the force method."""

from collections.abc import Iterable
from itertools import combinations_with_replacement

from ....generator.variants.variant import Part
from ....solver.calculation.tree import Expr, Sum
from ....solver.methods.equilibrium.free_bodies import FreeBodies
from ....solver.methods.force import ForceWorking
from ....solver.methods.force.choice import spring_forces
from ....solver.methods.force.method import ForceSolution
from ....solver.methods.force.primary import PrimarySystem
from ....solver.model.quantities import (
    Delta,
    Extreme,
    Force,
    Movement,
    Quantity,
    ReducedLength,
    Redundant,
)
from ...model.formula import PLUS, THIN, chain
from ...model.parse_tex import tex
from ...notation.numbers import number, numbers
from ...notation.quantity_symbols import delta, indexed
from ..counting import explain_determinacy
from ..equations import solve_equations
from ..equilibrium_stages import explain_free_bodies, sum_signs
from ..extremes import field_extremes
from ..final_state import (
    are_diagrams_new,
    bar_forces,
    equilibrium_check,
    final_diagrams,
    force_lines,
    moment_stations,
    open_normal_forces,
)
from ..givens import state_reference
from ..movements import explain_known_movement, explain_movement
from ..reference import reduced_lengths
from ..releases import primary_figure, redundant, releases_in_words
from ..slopes import explain_geometry, explain_slopes
from ..state_statics import explain_state_values, state_values
from ..work_tables import bulge_heights, terms_formula, work_table
from ..writer import Writer
from .force_final import (
    acting,
    asked_forces,
    final_forces,
    nonzero,
    shear_and_normal_forces,
    superpose,
    superposed_normals,
    superposition_formula,
)
from .force_states import (
    is_under_gap_alone,
    show_load_state,
    show_real_diagrams,
    show_real_state,
    show_unit_state,
)

MOST_TERMS_IN_A_LINE = 3


def set_task(w: Writer, part: Part, working: ForceWorking) -> None:
    """What the worksheet must show for the asked values to have a meaning."""
    primary, asks = working.solution.primary, working.task.asks.values()
    if any(isinstance(ask, Delta) for ask in asks):
        state_reference(w, primary.reference, scales_deltas=True)
    elif any(isinstance(ask, ReducedLength) for ask in asks):
        state_reference(w, primary.reference)
    if any(isinstance(ask, Delta | Redundant) for ask in asks):
        if w.first_time(primary):
            w.introduce("force.use_primary", releases=releases_in_words(w, primary))
            w.figures(primary_figure(w, primary))
        else:
            w.say("force.same_primary")


def explain(w: Writer, working: ForceWorking) -> None:
    solution, asks = working.solution, list(working.task.asks.values())
    final = solution.final
    is_first = are_diagrams_new(w, final.state)
    wanted = [*acting(final, w.structure.reactions), *asked_forces(asks)]
    if is_first and w.in_full:
        wanted = [*nonzero(superposed_normals(solution), final.state), *wanted]
    if w.first_time(solution):
        _find_forces(w, solution, wanted)
    else:
        w.say("force.as_above")
    final_forces(w, solution, wanted)
    if is_first:
        if w.in_full:
            shear_and_normal_forces(w, solution)
        field_extremes(w, final, asks)
        final_diagrams(w, final.state, asks)
    needs_table = any(isinstance(ask, Movement) and not solution.known(ask) for ask in asks)
    if w.is_half_system and needs_table and w.first_time(("half diagram", final.state.loads)):
        show_real_diagrams(w, final.state)
    _check(w, solution)
    explain_movements(w, solution, asks)


def explain_real_state(w: Writer, solution: ForceSolution, asks: list[Quantity]) -> None:
    """As far as a deformation needs it: the forces that do work, and those that are asked for."""
    final = solution.final
    wanted = [*acting(final, spring_forces(w.structure)), *asked_forces(asks)]
    if w.first_time(solution):
        _find_forces(w, solution, wanted)
        final_forces(w, solution, wanted)
        show_real_state(w, final.state)
    else:
        w.say("force.as_above")
        final_forces(w, solution, wanted)
    if any(isinstance(ask, Extreme) and ask.kind == "M" for ask in asks):
        field_extremes(w, final, asks)


def explain_movements(w: Writer, solution: ForceSolution, asks: Iterable[Quantity]) -> None:
    """Each movement among `asks`. Unless it is known, the virtual load acts on the primary system."""
    primary = solution.primary
    for ask in asks:
        if not isinstance(ask, Movement):
            continue
        if known := solution.known(ask):
            explain_known_movement(w, known)
        else:
            reduced_lengths(w, primary.reference)
            explain_movement(w, solution.movement(ask), primary.structure, primary.reference)


def _find_forces(w: Writer, solution: ForceSolution, wanted: list[Force]) -> None:
    """From the degree of indeterminacy to the final moments and bar forces.

    Each state comes with the values that these need, and with its share of the `wanted` forces.
    """
    primary, final = solution.primary, solution.final
    if isinstance(final, FreeBodies):
        _by_equilibrium_alone(w, final)
        return
    is_new_system = w.first_time(primary)
    if is_new_system:
        _primary_system(w, primary)
    else:
        w.say("force.reuse")
    main = nonzero([*moment_stations(final.state), *bar_forces(w.structure)], final.state)
    gaps = [gap.total for gap in solution.gaps.values()]
    needed = state_values(_later_steps(solution, [*main, *wanted])) if w.in_full else {}
    if not is_under_gap_alone(final.state):
        _load_state(w, solution, needed.get(solution.loaded, []))
    if is_new_system:
        for i in primary.active:
            w.step("force.unit_state", unknown=redundant(i))
            show_unit_state(w, primary, i, needed.get(primary.unit(i), []))
    if primary.active:
        w.step("force.deltas")
        explain_state_values(w, gaps)
        _delta_values(w, solution, is_new_system)
        _compatibility(w, solution)
    if solution.open:
        w.step("final.open_title")
        open_normal_forces(w, solution.open, [redundant(i) for i in primary.aside])
    w.step("force.final")
    w.introduce("force.superposition")
    w.formulas(superposition_formula(solution), keep=bool(main))
    superpose(w, solution, main)


def _later_steps(solution: ForceSolution, forces: list[Force]) -> list[Expr]:
    """The δ values, and these final forces."""
    primary = solution.primary
    pairs = combinations_with_replacement(primary.active, 2)
    works = [*solution.gaps.values(), *(primary.flexibility(i, k) for i, k in pairs)]
    return [*(work.total for work in works), *map(solution.final.ordinate, forces)]


def _by_equilibrium_alone(w: Writer, final: FreeBodies) -> None:
    explain_determinacy(w)
    if final.state.force_scale:
        w.step("final.title")
        w.text(w.words("force.no_unknowns"), sum_signs(w))
        explain_slopes(w, final.state.loads, with_angles=w.in_full or bool(bar_forces(w.structure)))
        explain_free_bodies(w, final)
        moments = nonzero(moment_stations(final.state), final.state)
        force_lines(w, final, moments, "force.moments")


def _primary_system(w: Writer, primary: PrimarySystem) -> None:
    explain_determinacy(w)
    w.step("force.primary")
    key = "force.release" if len(primary.redundants) == 1 else "force.releases"
    w.introduce(key, releases=releases_in_words(w, primary))
    w.figures(primary_figure(w, primary))
    if primary.aside:
        w.say("force.aside", forces=w.words.listing(map(redundant, primary.aside)))
    if primary.active:
        reduced_lengths(w, primary.reference)
    if w.in_full:
        explain_geometry(w)


def _load_state(w: Writer, solution: ForceSolution, needed: list[Force]) -> None:
    w.step("force.load_state")
    explain_slopes(w, solution.final.state.loads, with_angles=w.in_full)
    show_load_state(w, solution.primary.structure, solution.loaded, needed)
    bulge_heights(w, solution.gaps.values())


def _delta_values(w: Writer, solution: ForceSolution, is_new_system: bool) -> None:
    if is_new_system:
        _flexibilities(w, solution.primary)
    for i, gap in solution.gaps.items():
        work_table(w, gap, delta(i, 0), solution.primary.reference, i, 0)


def _flexibilities(w: Writer, primary: PrimarySystem) -> None:
    """δik for i ≤ k. Those whose states do not meet share one sentence."""
    if len(primary.active) > 1:
        w.introduce("force.deltas_symmetric")
    else:
        w.introduce("force.deltas_scaled")
    zeros = []
    for i, k in combinations_with_replacement(primary.active, 2):
        work = primary.flexibility(i, k)
        if work.terms:
            work_table(w, work, delta(i, k), primary.reference, i, k)
        else:
            zeros.append(delta(i, k))
    if zeros:
        w.say("work.no_overlap", symbol=chain(*zeros))


def _compatibility(w: Writer, solution: ForceSolution) -> None:
    active = solution.primary.active
    w.step("force.equations")
    w.introduce("force.compatibility")
    if len(active) == 1:
        (i,) = active
        equation = delta(i, i) + THIN + redundant(i) + PLUS + delta(i, 0) + tex("=0")
        formula = tex(rf"-\frac{{\delta'_{{{i}0}}}}{{\delta'_{{{i}{i}}}}}")
        w.formulas(equation, w.line(redundant(i), solution.unknowns[i], formula))
    else:
        w.formulas(tex(r"\sum_k \delta'_{ik}\,X_k + \delta'_{i0} = 0"), keep=True)
        symbols = [redundant(i) for i in active]
        unknowns = [solution.unknowns[i] for i in active]
        solve_equations(w, solution.equations, symbols, unknowns)


def _check(w: Writer, solution: ForceSolution) -> None:
    state, active = solution.final.state, solution.primary.active
    if not state.force_scale or not w.first_time((solution, "check")):
        return
    if active or not w.is_half_system:
        w.step("final.check")
    if active:
        _gap_check(w, solution, active[0])
    equilibrium_check(w, state)


def _gap_check(w: Writer, solution: ForceSolution, i: int) -> None:
    """In the final state, release i is closed. A few terms on whole members need no table."""
    gap, reference = solution.remaining_gap(i), solution.primary.reference
    if not gap.terms:
        return
    w.introduce("force.check", unknown=redundant(i))
    members = w.structure.members
    splits = any(
        term.region != (0, members[term.place].length) for term in gap.terms if term.region
    )
    if w.in_full and (splits or len(gap.terms) > MOST_TERMS_IN_A_LINE):
        work_table(w, gap, indexed(tex(r"\delta'"), i), reference, i, "real")
        return
    formula = terms_formula(gap, reference, i, "real")
    products = Sum(term.result.expr for term in gap.terms)
    w.formulas(chain(formula, numbers(products), numbers(gap.total.expr), number(gap.total.value)))
