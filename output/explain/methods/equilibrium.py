"""The worked solution by equilibrium: free bodies, the section forces, and the diagrams."""

from collections.abc import Collection
from typing import cast

from ....generator.variants.variant import Part
from ....solver.methods.equilibrium import EquilibriumWorking
from ....solver.methods.equilibrium.free_bodies import FreeBodies
from ....solver.methods.equilibrium.ritter import Across
from ....solver.methods.equilibrium.spare_sums import spare_sums
from ....solver.methods.equilibrium.zero_bars import zero_rule_of
from ....solver.model.quantities import Quantity, Reaction, SectionForce
from ....solver.model.structure import Member
from ...model.formula import chain
from ...notation.numbers import number, numbers
from ...notation.quantity_symbols import name_of
from ..body_names import cut_bars, joint_of
from ..counting import explain_determinacy
from ..cut_functions import asked_from_functions, explain_cuts, region_names
from ..equilibrium_stages import explain_free_bodies, new_figures, sum_name, sum_signs
from ..extremes import field_extremes
from ..final_state import (
    are_diagrams_new,
    equilibrium_check,
    final_diagrams,
    force_lines,
)
from ..key_ordinates import explain_ordinates
from ..slopes import explain_geometry
from ..writer import Writer

# With more regions than this, a teacher gives the ordinates at their limits instead of functions.
MOST_FUNCTIONS_OF_A_BEAM = 4
MOST_FUNCTIONS_OF_A_FRAME = 8


def set_task(w: Writer, part: Part, working: EquilibriumWorking) -> None:
    """The system says all."""


def explain(w: Writer, working: EquilibriumWorking) -> None:
    solution, asks = working.solution, working.task.asks.values()
    if not w.first_time(solution):
        w.say("force.as_above")
        _asked_values(w, working)
        return
    explain_determinacy(w)

    is_truss = w.structure.is_truss
    w.step("equilibrium.bar_forces" if is_truss else "equilibrium.reactions")
    w.text(sum_signs(w))
    explain_geometry(w, _members_in_use(w, working), solution.state.loads)
    explain_free_bodies(w, solution)
    for stage in solution.needed:
        for bond, step in stage.found.items():
            w.first_value(w.symbol(cast(Quantity, bond)), step)

    if _has_functions(w, working):
        explain_cuts(w, solution, working.regions)
    elif working.regions and w.in_full:
        explain_ordinates(w, solution)
    elif working.regions and not all(_is_found(solution, ask) for ask in asks):
        w.step("equilibrium.ordinates")
    _asked_values(w, working)

    if len(solution.needed) == len(solution.stages):
        w.step("equilibrium.overview" if is_truss else "equilibrium.diagrams")
        are_diagrams_new(w, solution.state)
        final_diagrams(w, solution.state, asks)

    if solution.state.force_scale:
        _check(w, solution)


def _members_in_use(w: Writer, working: EquilibriumWorking) -> list[Member]:
    """The beams, and those bars whose forces enter a printed sum."""
    solution = working.solution
    names = {region.cut.member.name for region in working.regions}
    for stage in solution.needed:
        if zero_rule_of(stage):
            continue
        for equation in stage.equations:
            if isinstance(equation.name, Across):
                names.add(equation.name.member)
            for bond in equation.factors:
                is_written = bond in stage.found or solution.values[bond].value
                if isinstance(bond, SectionForce) and is_written:
                    names.add(bond.member)
    return [member for name, member in w.structure.members.items() if name in names]


def _has_functions(w: Writer, working: EquilibriumWorking) -> bool:
    most = MOST_FUNCTIONS_OF_A_BEAM if w.view.flat else MOST_FUNCTIONS_OF_A_FRAME
    return w.in_full and 0 < len(working.regions) <= most


def _asked_values(w: Writer, working: EquilibriumWorking) -> None:
    """The extremes, and whatever is asked for and has not come up on the way."""
    solution = working.solution
    asks = [ask for ask in working.task.asks.values() if not _is_found(solution, ask)]
    if _has_functions(w, working):
        field_extremes(w, solution, asks, region_names(working.regions))
        asked_from_functions(w, solution.state, working.regions, asks)
    else:
        field_extremes(w, solution, asks)
    force_lines(w, solution, asks)
    _turned_reactions(w, solution, asks)


def _is_found(solution: FreeBodies, ask: Quantity) -> bool:
    """Whether it is an unknown of the free bodies."""
    if not isinstance(ask, Reaction | SectionForce):
        return False
    return solution.ordinate(ask) in solution.values.values()


def _turned_reactions(w: Writer, solution: FreeBodies, asks: Collection[Quantity]) -> None:
    reactions = [ask for ask in asks if isinstance(ask, Reaction)]
    if lines := w.new_lines({w.symbol(ask): solution.ordinate(ask) for ask in reactions}):
        w.introduce("equilibrium.turned_reactions")
        w.formulas(*lines)


def _check(w: Writer, solution: FreeBodies) -> None:
    w.step("final.check")
    if w.in_full and (spare := spare_sums(solution)):
        body, sums = spare
        if solution.bodies.is_joint(body):
            w.introduce("equilibrium.spare_joint", node=name_of(joint_of(w, body)))
        else:
            w.introduce("equilibrium.spare_section", bars=cut_bars(w, solution, body))
        if drawings := new_figures(w, solution, [body]):
            w.figures(*drawings)
        w.formulas(
            *(chain(sum_name(name), numbers(s), number(s.value)) for name, s in sums.items())
        )
    nodes = list(w.structure.nodes)
    equilibrium_check(w, solution.state, origin=nodes[len(nodes) // 2])
