"""The worked solution by the force method."""

from collections.abc import Iterable

from ...generator.variant import Part
from ...solver.calculation import Style, Sum
from ...solver.force import ForceWorking
from ...solver.force.method import ForceSolution
from ...solver.force.primary import PrimarySystem
from ...solver.loads import Temperature
from ...solver.model import Structure
from ...solver.quantities import (
    FORCE,
    MOMENT,
    Delta,
    Force,
    Movement,
    Point,
    Quantity,
    Reaction,
    ReducedLength,
    Redundant,
    SectionForce,
)
from ...solver.state import State
from ..document import Rich
from ..drawing import Drawing
from ..figures.diagrams import state_diagram
from ..figures.systems import state_figure
from ..formula import PLUS, THIN, Math, chain
from ..notation import number, numbers
from ..symbols import delta, indexed, name_of, span_of
from ..tex_math import tex
from .counting import explain_determinacy
from .equations import matrix_product, solve_equations
from .final_state import (
    distinct_symbols,
    equilibrium_check,
    field_extremes,
    final_diagrams,
    moment_stations,
    open_normal_forces,
)
from .meanings import place
from .movements import explain_movement
from .work_tables import (
    bulge_heights,
    mark,
    reduced_lengths,
    reference_value,
    terms_formula,
    work_table,
)
from .writer import Writer


def set_task(w: Writer, part: Part, working: ForceWorking) -> None:
    """What the worksheet must show for the asked values to have a meaning."""
    primary, asks = working.solution.primary, working.task.asks.values()
    if any(isinstance(ask, Delta | Redundant) for ask in asks) and w.first_time(primary):
        w.introduce("force.use_primary", releases=releases_in_words(w, primary))
        w.figures(primary_figure(w, primary))
    if any(isinstance(ask, Delta | ReducedLength) for ask in asks) and w.first_time("reference"):
        w.say("force.scaled_by", reference=reference_value(w, primary.reference))


def explain(w: Writer, working: ForceWorking) -> None:
    solution, asks = working.solution, list(working.task.asks.values())
    explain_forces(w, solution, asks)
    for ask in asks:
        if isinstance(ask, Movement):
            reduced_lengths(w, solution.primary.reference)
            explain_movement(
                w, solution.movement(ask), solution.primary.structure, solution.primary.reference
            )


def explain_forces(
    w: Writer, solution: ForceSolution, asks: list[Quantity], brief: bool = False
) -> None:
    """From the degree of indeterminacy to the checked final state; if `brief`, to what deforms."""
    primary = solution.primary
    if not w.first_time(solution):
        w.say("force.as_above")
        _superpose(w, solution, [ask for ask in asks if isinstance(ask, Force)])
        return
    new_system = explain_primary(w, primary)
    if primary.redundants:
        w.step("force.load_state")
        _state(w, primary.structure, solution.load_state, 0)
        bulge_heights(w, list(solution.gaps.values()))
    if new_system:
        explain_units(w, primary)
    explain_redundants(w, solution, new_system)
    w.step("force.final" if primary.redundants else "final.title")
    if primary.redundants:
        w.introduce("force.superposition")
        w.formulas(_superposition_formula(primary))
        members = w.structure.members.values()
        _superpose(w, solution, moment_stations(solution.final.state), unless_zero=True)
        bars = [SectionForce("N", m.name, 0.0) for m in members if m.bar]
        _superpose(
            w, solution, bars if brief else [*bars, *w.structure.reactions], unless_zero=True
        )
        _superpose(w, solution, [ask for ask in asks if isinstance(ask, Force)])
    if brief:
        _state(w, w.structure, solution.final.state)
        return
    final_diagrams(w, solution.final.state, asks)
    field_extremes(w, solution.final)
    _check(w, solution)


def explain_primary(w: Writer, primary: PrimarySystem) -> bool:
    """Returns whether the primary system is new to this solution."""
    if not w.first_time(primary):
        if primary.redundants:
            w.say("force.reuse")
        return False
    explain_determinacy(w)
    if not primary.redundants:
        w.say("force.no_unknowns")
        return False
    w.step("force.primary")
    w.text(w.words("force.releases", releases=releases_in_words(w, primary)), introduces=True)
    w.figures(primary_figure(w, primary))
    if primary.aside:
        w.say("force.aside", forces=w.words.listing(map(redundant, primary.aside)))
    if primary.active:
        reduced_lengths(w, primary.reference)
    return True


def explain_units(w: Writer, primary: PrimarySystem) -> None:
    for i in primary.active:
        w.step("force.unit_state", unknown=redundant(i))
        _state(w, primary.structure, primary.unit_states[i], i, primary.redundants[i])


def explain_redundants(w: Writer, solution: ForceSolution, new_system: bool) -> None:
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


def redundant(i: int) -> Math:
    return indexed(tex("X"), i)


def primary_figure(w: Writer, primary: PrimarySystem) -> Drawing:
    pairs = {force: redundant(i) for i, force in primary.redundants.items()}
    return state_figure(w.view, primary.structure, pairs=pairs)


def releases_in_words(w: Writer, primary: PrimarySystem) -> Rich:
    return w.words.listing(
        (*release_in_words(w, force), " (", redundant(i), ")")
        for i, force in primary.redundants.items()
    )


def release_in_words(w: Writer, force: Force) -> Rich:
    if isinstance(force, Reaction):
        return w.words(f"force.release_{force.kind}", node=name_of(force.node))
    member = w.structure.members[force.member]
    if member.bar:
        return w.words("force.release_bar", member=span_of(member.name))
    node = member.node_at(force.x)
    plain = node and force.kind == "M" and len(w.structure.rigidly_joined[node.name]) <= 2
    point = Point(node.name) if node and plain else Point(member=member.name, x=force.x)
    return w.words(f"force.release_{force.kind}", place=place(w, point))


def _state(
    w: Writer,
    system: Structure,
    state: State,
    index: int | None = None,
    released: Force | None = None,
) -> None:
    """A state with the diagrams that do work. `index` is 0 for the load state, and None for the final one."""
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
        drawings.append(state_diagram(w.view, state, kind, symbol, system, unit, style))
    w.figures(*drawings)


def _superposition_formula(primary: PrimarySystem) -> Math:
    if len(primary.redundants) > 4:
        return tex(r"S = S_0 + \sum_i X_i\,S_i")
    terms = (redundant(i) + THIN + mark("S", i) for i in (*primary.active, *primary.aside))
    return PLUS.join([tex("S = S_0"), *terms])


def _superpose(
    w: Writer, solution: ForceSolution, forces: Iterable[Force], unless_zero: bool = False
) -> None:
    final = solution.final
    fresh = {
        symbol: force
        for symbol, force in distinct_symbols(w, forces, final.state).items()
        if (any(final.row(force)) or not unless_zero)
        and w.first_time((solution, symbol, final.ordinate(force)))
    }
    for dimension in (MOMENT, FORCE):
        chosen = {s: force for s, force in fresh.items() if force.dimension == dimension}
        rows = [final.row(force) for force in chosen.values()]
        steps = [final.ordinate(force) for force in chosen.values()]
        matrix_product(w, list(chosen), rows, [factor for factor, _ in final.parts], steps)


def _check(w: Writer, solution: ForceSolution) -> None:
    primary = solution.primary
    if not solution.final.state.force_scale:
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
