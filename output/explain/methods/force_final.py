"""The final forces of the force method: M and reactions by superposition, and then Q and N."""

from collections.abc import Iterable
from itertools import product

from ....solver.hand.traced_forces import GivenForces, Superposition
from ....solver.mechanics.state import State
from ....solver.methods.equilibrium.free_bodies import FreeBodies
from ....solver.methods.force.from_moments import stations
from ....solver.methods.force.method import ForceSolution
from ....solver.model.quantities import (
    FORCE,
    MOMENT,
    Force,
    Quantity,
    SectionForce,
    place_of,
)
from ...model.formula import PLUS, THIN, Math, chain
from ...model.parse_tex import tex
from ..equations import matrix_product
from ..final_state import (
    bar_forces,
    distinct_symbols,
    force_lines,
)
from ..other_forces import normal_forces, shear_forces
from ..releases import redundant
from ..state_statics import explain_state_values
from ..work_tables import mark
from ..writer import Writer

MOST_STATES_WRITTEN_OUT = 4


def superposition_formula(solution: ForceSolution) -> Math:
    primary = solution.primary
    used = [*primary.active, *(i for i in primary.aside if solution.unknowns[i].value)]
    if len(used) > MOST_STATES_WRITTEN_OUT:
        return tex(r"S = S_0 + \sum_i X_i\,S_i")
    terms = (redundant(i) + THIN + mark("S", i) for i in used)
    return PLUS.join([tex("S = S_0"), *terms])


def superpose(w: Writer, solution: ForceSolution, forces: Iterable[Force]) -> None:
    """Those that have not been shown yet: one matrix product for moments, and one for forces."""
    final = solution.final
    assert isinstance(final, Superposition)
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
        if len(rows) == 1 and (i := _sole_redundant(solution, rows[0])):
            w.formulas(w.result(chain(symbols[0], redundant(i)), results[0]))
        else:
            matrix_product(w, symbols, rows, list(columns.values()), results)


def _sole_redundant(solution: ForceSolution, row: list[float]) -> int | None:
    """The number of the redundant that a force with these values in the states is equal to."""
    load_value, *unit_values = row
    if load_value or [value for value in unit_values if value] != [1]:
        return None
    pairs = zip(solution.primary.active, unit_values, strict=False)
    return next((i for i, value in pairs if value), None)


def asked_forces(asks: Iterable[Quantity]) -> list[Force]:
    return [ask for ask in asks if isinstance(ask, Force)]


def acting(final: Superposition | FreeBodies, reactions: Iterable[Force]) -> list[Force]:
    """Those that some state has. Free bodies give all of theirs by themselves."""
    if isinstance(final, FreeBodies):
        return []
    return [force for force in reactions if any(entry.value for entry in final.row(force))]


def final_forces(w: Writer, solution: ForceSolution, forces: list[Force]) -> None:
    """Free bodies have given the reactions and the bar forces already."""
    final = solution.final
    if isinstance(final, FreeBodies):
        bars = bar_forces(w.structure)
        force_lines(w, final, [force for force in forces if force not in bars])
    else:
        superpose(w, solution, forces)


def superposed_normals(solution: ForceSolution) -> list[SectionForce]:
    """N at the start of each member where it does work or is released, so that the states have it."""
    primary = solution.primary
    if not primary.redundants:
        return []
    released = {place_of(force) for force in primary.forces if force.kind == "N"}
    members = primary.structure.members.values()
    return [SectionForce("N", m.name, 0.0) for m in members if m.bar or m.EA or m.name in released]


def shear_and_normal_forces(w: Writer, solution: ForceSolution) -> None:
    """The values of their diagrams. In a determinate structure, each comes from a cut."""
    final = solution.final
    if isinstance(final, Superposition):
        shear_forces(w, final.state)
        normal_forces(w, final.state, [force.member for force in superposed_normals(solution)])
        return
    forces = []
    for kind, member in product("QN", w.structure.members.values()):
        forces += stations(final.state, kind, member)
    bars = bar_forces(w.structure)
    unknown = [force for force in nonzero(forces, final.state) if force not in bars]
    force_lines(w, final, unknown, "final.by_cuts")


def nonzero(forces: Iterable[SectionForce], state: State) -> list[SectionForce]:
    return [force for force in forces if state.value(force)]
