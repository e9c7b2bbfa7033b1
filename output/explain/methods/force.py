"""The worked solution by the force method."""

from collections.abc import Iterable

from ....generator.variants.variant import Part
from ....solver.calculation.tree import Style, Sum
from ....solver.hand.traced_forces import Superposition
from ....solver.mechanics.state import State
from ....solver.methods.equilibrium.free_bodies import FreeBodies
from ....solver.methods.force import ForceWorking
from ....solver.methods.force.method import ForceSolution
from ....solver.methods.force.primary import PrimarySystem
from ....solver.model.loads import Temperature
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
)
from ....solver.model.structure import Structure
from ...figures.diagrams import state_diagram
from ...figures.systems import state_figure
from ...model.formula import PLUS, THIN, Math, chain
from ...model.parse_tex import tex
from ...notation.numbers import number, numbers
from ...notation.quantity_symbols import delta
from ..counting import explain_determinacy
from ..equations import matrix_product, solve_equations
from ..equilibrium_stages import explain_free_bodies, sum_signs
from ..final_state import (
    are_diagrams_new,
    distinct_symbols,
    equilibrium_check,
    field_extremes,
    final_diagrams,
    force_lines,
    moment_stations,
    open_normal_forces,
)
from ..movements import explain_movement
from ..releases import primary_figure, redundant, releases_in_words
from ..slopes import explain_slopes
from ..work_tables import (
    bulge_heights,
    mark,
    reduced_lengths,
    reference_value,
    terms_formula,
    work_table,
)
from ..writer import Writer


def set_task(w: Writer, part: Part, working: ForceWorking) -> None:
    """What the worksheet must show for the asked values to have a meaning."""
    primary, asks = working.solution.primary, working.task.asks.values()
    if any(isinstance(ask, Delta | ReducedLength) for ask in asks):
        key = "force.scaled_by" if any(isinstance(ask, Delta) for ask in asks) else "work.reference"
        if w.first_time(key):
            w.say(key, reference=reference_value(w, primary.reference))
    if any(isinstance(ask, Delta | Redundant) for ask in asks):
        if not w.first_time(primary):
            w.say("force.same_primary")
            return
        w.introduce("force.use_primary", releases=releases_in_words(w, primary))
        w.figures(primary_figure(w, primary))


def explain(w: Writer, working: ForceWorking) -> None:
    solution, asks = working.solution, list(working.task.asks.values())
    state, primary = solution.final.state, solution.primary
    if working.task.method == "force":
        _forces(w, solution, asks, [*w.structure.reactions])
        if are_diagrams_new(w, state):
            final_diagrams(w, state, asks)
            field_extremes(w, solution.final, asks)
        _check(w, solution)
    else:
        explain_real_state(w, solution, asks)
    for ask in asks:
        if isinstance(ask, Movement):
            reduced_lengths(w, primary.reference)
            explain_movement(w, solution.movement(ask), primary.structure, primary.reference)


def explain_real_state(w: Writer, solution: ForceSolution, asks: list[Quantity]) -> None:
    """As far as a deformation needs it: the forces that do work, and those that are asked for."""
    if _forces(w, solution, asks, []):
        _state(w, w.structure, solution.final.state)
    if any(isinstance(ask, Extreme) and ask.kind == "M" for ask in asks):
        field_extremes(w, solution.final, asks)


def _forces(
    w: Writer, solution: ForceSolution, asks: list[Quantity], reactions: list[Force]
) -> bool:
    """From the degree of indeterminacy to the final forces. Returns whether they are new."""
    primary, final, new = solution.primary, solution.final, w.first_time(solution)
    asked = [ask for ask in asks if isinstance(ask, Force)]
    bars = [SectionForce("N", m.name, 0.0) for m in w.structure.members.values() if m.bar]
    stations = [
        force for force in (*moment_stations(final.state), *bars) if final.state.value(force)
    ]
    if not new:
        w.say("force.as_above")
    elif isinstance(final, FreeBodies):
        explain_determinacy(w)
        if final.state.force_scale:
            w.step("final.title")
            w.text(w.words("force.no_unknowns"), sum_signs(w))
            explain_slopes(w, final.state.loads, with_angles=bool(bars))
            explain_free_bodies(w, final)
            force_lines(w, final, [f for f in stations if f not in bars], "force.moments")
    else:
        new_system = _primary(w, primary)
        w.step("force.load_state")
        explain_slopes(w, final.state.loads, with_angles=False)
        _state(w, primary.structure, solution.load_state, 0)
        bulge_heights(w, list(solution.gaps.values()))
        if new_system:
            _units(w, primary)
        _redundants(w, solution, new_system)
        w.step("force.final")
        w.introduce("force.superposition")
        w.formulas(_superposition_formula(primary), keep=bool(stations))
        _superpose(w, final, stations)
    if isinstance(final, FreeBodies):
        force_lines(w, final, [force for force in asked if force not in bars])
    else:
        _superpose(w, final, [*(force for force in reactions if any(final.row(force))), *asked])
    return new


def _primary(w: Writer, primary: PrimarySystem) -> bool:
    """Returns whether the primary system is new to this solution."""
    if not w.first_time(primary):
        w.say("force.reuse")
        return False
    explain_determinacy(w)
    w.step("force.primary")
    w.text(w.words("force.releases", releases=releases_in_words(w, primary)), introduces=True)
    w.figures(primary_figure(w, primary))
    if primary.aside:
        w.say("force.aside", forces=w.words.listing(map(redundant, primary.aside)))
    if primary.active:
        reduced_lengths(w, primary.reference)
    return True


def _units(w: Writer, primary: PrimarySystem) -> None:
    for i in primary.active:
        w.step("force.unit_state", unknown=redundant(i))
        _state(w, primary.structure, primary.unit_states[i], i, primary.redundants[i])


def _redundants(w: Writer, solution: ForceSolution, new_system: bool) -> None:
    primary, active = solution.primary, solution.primary.active
    if active:
        w.step("force.deltas")
        pairs = [(i, k) for i in active for k in active if i <= k] if new_system else []
        if new_system:
            w.introduce("force.deltas_symmetric" if len(active) > 1 else "force.deltas_scaled")
        for i, k in pairs:
            if primary.flexibility(i, k).terms:
                work_table(w, primary.flexibility(i, k), delta(i, k), primary.reference, i, k)
        if apart := [delta(i, k) for i, k in pairs if not primary.flexibility(i, k).terms]:
            w.say("work.no_overlap", symbol=chain(*apart))
        for i, gap in solution.gaps.items():
            work_table(w, gap, delta(i, 0), primary.reference, i, 0)
        w.step("force.equations")
        w.introduce("force.compatibility")
        symbols, unknowns = [redundant(i) for i in active], [solution.unknowns[i] for i in active]
        if len(active) == 1:
            i = active[0]
            w.formulas(
                delta(i, i) + THIN + symbols[0] + PLUS + delta(i, 0) + tex("=0"),
                w.line(
                    symbols[0],
                    unknowns[0],
                    tex(rf"-\frac{{\delta'_{{{i}0}}}}{{\delta'_{{{i}{i}}}}}"),
                ),
            )
        else:
            w.formulas(tex(r"\sum_k \delta'_{ik}\,X_k + \delta'_{i0} = 0"), keep=True)
            solve_equations(w, solution.equations, symbols, unknowns)
    if solution.open:
        w.step("final.open_title")
        open_normal_forces(w, solution.open, [redundant(i) for i in primary.aside])


def _state(
    w: Writer,
    system: Structure,
    state: State,
    index: int | None = None,
    released: Force | None = None,
) -> None:
    """A state with the diagrams that do work. `index` 0 is the load state, and None the final one."""
    if not state.force_scale:
        w.say("force.no_stress")
        return
    pairs = {released: redundant(index) + tex("=1")} if index and released else {}
    drawings = [state_figure(w.view, system, state, pairs)]
    loads = (load for case in w.variant.problem.cases.values() for load in case)
    heated = {load.member for load in loads if isinstance(load, Temperature) and load.T and index}
    axial = [m for m in system.members.values() if not m.bar and (m.EA or m.name in heated)]
    stretched = any(state.carries("N", member.name) for member in axial)
    for kind in "N" if system.is_truss else "MN" if stretched else "M":
        unit = "" if index else w.unit(MOMENT if kind == "M" else FORCE)
        style: Style = "fraction" if index else "decimal"
        symbol = mark(kind, "real" if index is None else index)
        drawings.append(
            state_diagram(
                w.view, state, kind, symbol, system, unit, style, _influence_places(w, kind)
            )
        )
    w.figures(*drawings)


def _influence_places(w: Writer, kind: str) -> dict[str, list[float]]:
    """Where the problem's influence lines have their sections, a state's value is needed."""
    places: dict[str, list[float]] = {}
    for task in w.variant.problem.tasks:
        for of in (*task.lines, *(getattr(ask, "of", None) for ask in task.asks.values())):
            if isinstance(of, SectionForce) and of.kind == kind:
                places.setdefault(of.member, []).append(of.x)
    return places


def _superposition_formula(primary: PrimarySystem) -> Math:
    if len(primary.redundants) > 4:
        return tex(r"S = S_0 + \sum_i X_i\,S_i")
    terms = (redundant(i) + THIN + mark("S", i) for i in (*primary.active, *primary.aside))
    return PLUS.join([tex("S = S_0"), *terms])


def _superpose(w: Writer, final: Superposition, forces: Iterable[Force]) -> None:
    named = distinct_symbols(w, forces, final.state)
    fresh = {s: force for s, force in named.items() if w.first_value(s, final.ordinate(force))}
    for dimension in (MOMENT, FORCE):
        chosen = {s: force for s, force in fresh.items() if force.dimension == dimension}
        rows = [final.row(force) for force in chosen.values()]
        steps = [final.ordinate(force) for force in chosen.values()]
        matrix_product(w, list(chosen), rows, [factor for factor, _ in final.parts], steps)


def _check(w: Writer, solution: ForceSolution) -> None:
    primary = solution.primary
    if not solution.final.state.force_scale or not w.first_time((solution, "check")):
        return
    w.step("final.check")
    for i in primary.active[:1]:
        gap = solution.remaining_gap(i)
        if gap.terms:
            w.introduce("force.check", unknown=redundant(i))
            rows = [term.result for term in gap.terms]
            products = Sum(row.expr for row in rows)
            formula = terms_formula(gap, primary.reference, i, "real")
            w.formulas(
                chain(formula, numbers(products), numbers(gap.total.expr), number(gap.total.value))
            )
    equilibrium_check(w, solution.final.state)
