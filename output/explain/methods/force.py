"""The worked solution by the force method."""

from collections.abc import Iterable
from itertools import combinations_with_replacement, product

from ....generator.variants.variant import Part
from ....solver.calculation.tree import Expr, Sum
from ....solver.hand.traced_forces import GivenForces, Superposition
from ....solver.mechanics.state import State
from ....solver.methods.equilibrium.free_bodies import FreeBodies
from ....solver.methods.force import ForceWorking
from ....solver.methods.force.choice import spring_forces
from ....solver.methods.force.from_moments import stations
from ....solver.methods.force.method import ForceSolution
from ....solver.methods.force.primary import PrimarySystem
from ....solver.model.quantities import (
    FORCE,
    MOMENT,
    Delta,
    Extreme,
    Force,
    Movement,
    Quantity,
    ReducedLength,
    Redundant,
    SectionForce,
    place_of,
)
from ...model.formula import PLUS, THIN, Math, chain
from ...model.parse_tex import tex
from ...notation.numbers import number, numbers
from ...notation.quantity_symbols import delta
from ..counting import explain_determinacy
from ..equations import matrix_product, solve_equations
from ..equilibrium_stages import explain_free_bodies, sum_signs
from ..extremes import field_extremes
from ..final_state import (
    are_diagrams_new,
    bar_forces,
    distinct_symbols,
    equilibrium_check,
    final_diagrams,
    force_lines,
    moment_stations,
    open_normal_forces,
)
from ..givens import state_reference
from ..movements import explain_known_movement, explain_movement
from ..other_forces import normal_forces, shear_forces
from ..reference import reduced_lengths
from ..releases import primary_figure, redundant, releases_in_words
from ..slopes import explain_slopes
from ..state_statics import explain_state_values, state_values
from ..work_tables import bulge_heights, mark, terms_formula, work_table
from ..writer import Writer
from .force_states import is_under_gap_alone, show_load_state, show_real_state, show_unit_state

MOST_STATES_WRITTEN_OUT = 4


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
    wanted = [*_acting(final, w.structure.reactions), *_asked_forces(asks)]
    if is_first and w.in_full:
        wanted = [*_nonzero(_superposed_normals(solution), final.state), *wanted]
    if w.first_time(solution):
        _find_forces(w, solution, wanted)
    else:
        w.say("force.as_above")
    _final_forces(w, final, wanted)
    if is_first:
        if w.in_full:
            _shear_and_normal_forces(w, solution)
        final_diagrams(w, final.state, asks)
        field_extremes(w, final, asks)
    _check(w, solution)
    explain_movements(w, solution, asks)


def explain_real_state(w: Writer, solution: ForceSolution, asks: list[Quantity]) -> None:
    """As far as a deformation needs it: the forces that do work, and those that are asked for."""
    final = solution.final
    wanted = [*_acting(final, spring_forces(w.structure)), *_asked_forces(asks)]
    if w.first_time(solution):
        _find_forces(w, solution, wanted)
        _final_forces(w, final, wanted)
        show_real_state(w, final.state)
    else:
        w.say("force.as_above")
        _final_forces(w, final, wanted)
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
    main = _nonzero([*moment_stations(final.state), *bar_forces(w.structure)], final.state)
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
    w.formulas(_superposition_formula(solution), keep=bool(main))
    _superpose(w, final, main)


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
        moments = _nonzero(moment_stations(final.state), final.state)
        force_lines(w, final, moments, "force.moments")


def _nonzero(forces: Iterable[SectionForce], state: State) -> list[SectionForce]:
    return [force for force in forces if state.value(force)]


def _primary_system(w: Writer, primary: PrimarySystem) -> None:
    explain_determinacy(w)
    w.step("force.primary")
    w.introduce("force.releases", releases=releases_in_words(w, primary))
    w.figures(primary_figure(w, primary))
    if primary.aside:
        w.say("force.aside", forces=w.words.listing(map(redundant, primary.aside)))
    if primary.active:
        reduced_lengths(w, primary.reference)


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


def _superposition_formula(solution: ForceSolution) -> Math:
    primary = solution.primary
    used = [*primary.active, *(i for i in primary.aside if solution.unknowns[i].value)]
    if len(used) > MOST_STATES_WRITTEN_OUT:
        return tex(r"S = S_0 + \sum_i X_i\,S_i")
    terms = (redundant(i) + THIN + mark("S", i) for i in used)
    return PLUS.join([tex("S = S_0"), *terms])


def _superpose(w: Writer, final: Superposition, forces: Iterable[Force]) -> None:
    """Those that have not been shown yet: one matrix product for moments, and one for forces."""
    new = {}
    for symbol, force in distinct_symbols(w, forces, final.state).items():
        if w.first_value(symbol, final.ordinate(force)):
            new[symbol] = force
    explain_state_values(w, map(final.ordinate, new.values()))
    # A state that was set aside, and then adds nothing, gets no column.
    columns = {
        column: factor
        for column, (factor, state) in enumerate(final.parts, 1)
        if factor.value or not isinstance(state, GivenForces)
    }
    for dimension in (MOMENT, FORCE):
        symbols = [symbol for symbol, force in new.items() if force.dimension == dimension]
        entries = [final.row(new[symbol]) for symbol in symbols]
        rows = [[row[column].value for column in (0, *columns)] for row in entries]
        results = [final.ordinate(new[symbol]) for symbol in symbols]
        matrix_product(w, symbols, rows, list(columns.values()), results)


def _asked_forces(asks: Iterable[Quantity]) -> list[Force]:
    return [ask for ask in asks if isinstance(ask, Force)]


def _acting(final: Superposition | FreeBodies, reactions: Iterable[Force]) -> list[Force]:
    """Those that some state has. Free bodies give all of theirs by themselves."""
    if isinstance(final, FreeBodies):
        return []
    return [force for force in reactions if any(entry.value for entry in final.row(force))]


def _final_forces(w: Writer, final: Superposition | FreeBodies, forces: list[Force]) -> None:
    """Free bodies have given the reactions and the bar forces already."""
    if isinstance(final, FreeBodies):
        bars = bar_forces(w.structure)
        force_lines(w, final, [force for force in forces if force not in bars])
    else:
        _superpose(w, final, forces)


def _superposed_normals(solution: ForceSolution) -> list[SectionForce]:
    """N at the start of each member where it does work or is released, so that the states have it."""
    primary = solution.primary
    if not primary.redundants:
        return []
    released = {place_of(force) for force in primary.forces if force.kind == "N"}
    members = primary.structure.members.values()
    return [SectionForce("N", m.name, 0.0) for m in members if m.bar or m.EA or m.name in released]


def _shear_and_normal_forces(w: Writer, solution: ForceSolution) -> None:
    """The values of their diagrams. In a determinate structure, each comes from a cut."""
    final = solution.final
    if isinstance(final, Superposition):
        shear_forces(w, final.state)
        normal_forces(w, final.state, [force.member for force in _superposed_normals(solution)])
        return
    forces = []
    for kind, member in product("QN", w.structure.members.values()):
        forces += stations(final.state, kind, member)
    bars = bar_forces(w.structure)
    unknown = [force for force in _nonzero(forces, final.state) if force not in bars]
    force_lines(w, final, unknown, "final.by_cuts")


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
    """In the final state, release i is closed."""
    gap = solution.remaining_gap(i)
    if gap.terms:
        formula = terms_formula(gap, solution.primary.reference, i, "real")
        products = Sum(term.result.expr for term in gap.terms)
        w.introduce("force.check", unknown=redundant(i))
        w.formulas(
            chain(formula, numbers(products), numbers(gap.total.expr), number(gap.total.value))
        )
