"""A displacement that follows from the student's own forces with another virtual state."""

from collections.abc import Collection

import numpy as np

from ...solver.hand.traced_forces import GivenForces
from ...solver.hand.virtual_states import other_virtual_states
from ...solver.hand.work_equation import work
from ...solver.methods.displacement import DisplacementWorking
from ...solver.methods.force import ForceWorking
from ...solver.methods.force.primary import PrimarySystem, primary_system
from ...solver.model.loads import unit_loads
from ...solver.model.quantities import NUMBER, Movement
from .attempt import Attempt, OtherWay
from .reworking import Trials, by_line
from .shared_slips import SharedSlips

HandWorking = ForceWorking | DisplacementWorking


def ways_by_virtual_states(
    attempt: Attempt, name: str, wrong: Collection[str], slips: SharedSlips
) -> list[OtherWay]:
    """`wrong` names the earlier answers that are wrong in themselves."""
    reworking = attempt.reworking
    question = reworking.questions[name]
    working = reworking.workings[name]
    if not isinstance(question.quantity, Movement) or not isinstance(working, HandWorking):
        return []
    primary = _primary_of(working)
    stiffness = primary.reference.value
    if not primary.active or stiffness is None:
        return []
    loads = unit_loads(primary.statics.structure, question.quantity)
    (virtual,) = primary.statics.states(primary.forces, [loads])
    unit_states = list(primary.unit_states.values())
    # These few states span all others. Each keeps the kink under the unit load, so that its table
    # uses the student's moment there.
    lines = []
    for state in (virtual, *(virtual.plus([(1.0, unit)]) for unit in unit_states)):
        table = work(GivenForces(state), working.solution.final, primary.reference, NUMBER)
        lines.append(reworking.record(table.total))

    trials, sources = _slips_in_unknowns(attempt, working, wrong, slips)
    found = reworking.run_lines(attempt.given, trials, lines)
    first, *others = (found[line] / stiffness / question.unit.size for line in lines)
    values = first + other_virtual_states(virtual, unit_states) @ (np.array(others) - first)
    ways: list[OtherWay] = []
    for row in values.tolist():
        ways += map(OtherWay, row, sources)
    return ways


def _primary_of(working: HandWorking) -> PrimarySystem:
    if isinstance(working, ForceWorking):
        return working.solution.primary
    return primary_system(working.solution.analysis, None)


def _slips_in_unknowns(
    attempt: Attempt, working: HandWorking, wrong: Collection[str], slips: SharedSlips
) -> tuple[Trials, list[frozenset[str]]]:
    """Where X is not asked, its slip shows in a wrong force. The first trial has no slip."""
    lines = map(attempt.reworking.tape.line_of, working.solution.unknowns.values())
    unknowns = [line for line in lines if line is not None]
    shifts: list[dict[int, float]] = [{}]
    sources: list[frozenset[str]] = [frozenset()]
    for source in wrong:
        for shift in slips.slips_in(unknowns, source):
            shifts.append(shift)
            sources.append(frozenset([source]))
    return Trials(len(shifts), {}, by_line(shifts, 0.0)), sources
