"""The force and the displacement method side by side, where one problem asks for both."""

from collections.abc import Sequence

from ....solver.methods.displacement import DisplacementWorking
from ....solver.methods.force import ForceWorking
from ....solver.model.quantities import SectionForce
from ....solver.tasks.working import Working
from ...model.document import Cell
from ...notation.numbers import number
from ...notation.quantity_symbols import caption
from ..final_state import distinct_symbols
from ..writer import Writer


def compare_methods(w: Writer, working: Working, earlier: Sequence[Working]) -> None:
    same_case = [other for other in (*earlier, working) if other.task.case == working.task.case]
    by_force = [other for other in same_case if isinstance(other, ForceWorking)]
    by_displacement = [other for other in same_case if isinstance(other, DisplacementWorking)]
    if not (by_force and by_displacement and w.first_time(("comparison", working.task.case))):
        return
    first, second = by_force[0].solution.final, by_displacement[0].solution.final
    ends = [
        SectionForce("M", m.name, x) for m in w.structure.members.values() for x in (0.0, m.length)
    ]
    rows: list[list[Cell]] = [
        [
            caption(symbol, w.unit(force.dimension)),
            number(first.ordinate(force).value),
            number(second.ordinate(force).value),
        ]
        for symbol, force in distinct_symbols(w, ends, first.state).items()
        if first.state.value(force)
    ]
    if rows:
        w.step("displacement.comparison")
        w.introduce("displacement.agree")
        w.table([(), w.words("method.force"), w.words("method.displacement")], rows, "lrr")
