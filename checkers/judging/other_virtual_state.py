"""A displacement that follows from the student's own forces with another virtual state."""

from collections.abc import Collection

import numpy as np

from ...solver.hand.unit_load import virtual_work
from ...solver.hand.virtual_states import other_virtual_states
from ...solver.methods.displacement import DisplacementWorking
from ...solver.methods.force import ForceWorking
from ...solver.methods.force.primary import primary_system
from ...solver.model.quantities import Movement
from .attempt import Attempt, OtherWay
from .reworking import Trials, by_line
from .shared_slips import SharedSlips


def ways_by_virtual_states(
    attempt: Attempt, name: str, wrong: Collection[str], slips: SharedSlips
) -> list[OtherWay]:
    """`wrong` names the earlier answers that are wrong in themselves."""
    reworking = attempt.reworking
    question = reworking.questions[name]
    working = reworking.workings[name]
    movement = question.quantity
    if not isinstance(movement, Movement):
        return []
    if isinstance(working, ForceWorking):
        primary = working.solution.primary
    elif isinstance(working, DisplacementWorking):
        primary = primary_system(working.solution.analysis, None)
    else:
        return []
    if not primary.active or primary.reference.value is None:
        return []
    solution = working.solution
    printed = virtual_work(
        movement, solution.final, primary.statics, primary.forces, primary.reference
    )
    gaps = [primary.gap(i, solution.final).total for i in primary.redundants]
    lines = [reworking.record(step) for step in (printed.result, *gaps)]

    # Where the redundants are not asked, the slip in one of them shows in a wrong force.
    unknowns = [reworking.tape.line_of(step) or 0 for step in solution.unknowns.values()]
    shifts: list[dict[int, float]] = [{}]
    sources: list[frozenset[str]] = [frozenset()]
    for source in wrong:
        for shift in slips.slips_in(unknowns, source):
            shifts.append(shift)
            sources.append(frozenset([source]))
    trials = Trials(len(shifts), {}, by_line(shifts, 0.0))
    # The steps of the asked displacement are not among these lines, so it cannot prove itself.
    found = reworking.run_lines(attempt.given, trials, lines)

    states = other_virtual_states(printed.virtual, list(primary.unit_states.values()))
    open_gaps = np.array([found[line] for line in lines[1:]]) / primary.reference.value
    values = (found[lines[0]] + states @ open_gaps) / question.unit.size
    return [
        OtherWay(value, source)
        for row in values.tolist()
        for value, source in zip(row, sources, strict=True)
    ]
