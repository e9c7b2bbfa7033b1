"""The force and the displacement method side by side, where one problem asks for both."""

from collections.abc import Sequence

from ....solver.hand.traced_forces import TracedForces
from ....solver.methods.displacement import DisplacementWorking
from ....solver.methods.force import ForceWorking
from ....solver.methods.symmetry.working import MirroredWorking
from ....solver.model.quantities import SectionForce
from ....solver.tasks.working import Working
from ...model.formula import Math
from ...notation.numbers import number
from ...notation.quantity_symbols import caption
from ..final_state import distinct_symbols
from ..writer import Writer


def compare_methods(w: Writer, working: Working, earlier: Sequence[Working]) -> None:
    """Once for each load case, as soon as both methods have solved it."""
    case = working.task.case
    same_case = [other for other in (*earlier, working) if other.task.case == case]
    by_force = _found_by(ForceWorking, same_case)
    by_displacement = _found_by(DisplacementWorking, same_case)
    if by_force and by_displacement and w.first_time(("comparison", case)):
        _end_moments(w, by_force, by_displacement)


def _found_by(
    kind: type[ForceWorking | DisplacementWorking], workings: Sequence[Working]
) -> TracedForces | None:
    """The whole structure's forces from the first working of this kind, on it or on its half."""
    for working in workings:
        if isinstance(working, kind):
            return working.solution.final
        if isinstance(working, MirroredWorking) and isinstance(working.halves[0].working, kind):
            return working.final
    return None


def _end_moments(w: Writer, by_force: TracedForces, by_displacement: TracedForces) -> None:
    ends = []
    for name, member in w.structure.members.items():
        ends += [SectionForce("M", name, 0.0), SectionForce("M", name, member.length)]
    rows: list[list[Math]] = [
        [
            caption(symbol, w.unit(moment.dimension)),
            number(by_force.ordinate(moment).value),
            number(by_displacement.ordinate(moment).value),
        ]
        for symbol, moment in distinct_symbols(w, ends, by_force.state).items()
        if by_force.state.value(moment)
    ]
    if rows:
        w.step("displacement.comparison")
        w.introduce("displacement.agree")
        w.table([(), w.words("method.force"), w.words("method.displacement")], rows, "lrr")
