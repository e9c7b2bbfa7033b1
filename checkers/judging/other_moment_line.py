"""A displacement from a moment line that the student found by other equilibrium conditions.

A beam has A wrong and B right. The printed moment under the load comes from B, so it stays right,
and the deflection with it. A student who takes that moment from A has another, and so another
deflection. Each ordinate of the work table is tried with each error that equilibrium can give it.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import islice, product

from ...solver.hand.integral_table import LinearShape
from ...solver.hand.work_equation import Work
from ...solver.methods.force import ForceWorking
from ...solver.model.quantities import Movement, SectionForce
from .attempt import Attempt, OtherWay
from .other_equilibrium import ForceError, OtherEquilibrium
from .reworking import Trials, by_line

MOST_LINES = 256
KIND_OF_CAUSE = {"bending": "M", "stretching": "N"}


def ways_by_moment_lines(attempt: Attempt, name: str, settled: Collection[str]) -> list[OtherWay]:
    reworking = attempt.reworking
    movement = reworking.questions[name].quantity
    working = reworking.workings[name]
    if not isinstance(movement, Movement) or not isinstance(working, ForceWorking):
        return []
    lines = _ordinates(attempt, working.solution.movement(movement).work)
    equilibrium = OtherEquilibrium(attempt, working.task.case, lines)
    errors = equilibrium.errors_after(settled, lines)
    if not errors:
        return []
    values = reworking.tape.values
    ordinates: list[dict[int, float]] = []
    sources = []
    for choice in islice(_choices(errors), MOST_LINES):
        ordinates.append({})
        for force, error in choice.items():
            ordinates[-1] |= {line: values[line] + error.size for line in lines[force]}
        sources.append(frozenset().union(*(error.sources for error in choice.values())))
    # Times zero, plus the ordinate: that puts it in the place of the printed one.
    erased = by_line([dict.fromkeys(changed, 0.0) for changed in ordinates], 1.0)
    trials = Trials(len(ordinates), erased, by_line(ordinates, 0.0))
    found = reworking.run(attempt.given, trials)[name]
    return list(map(OtherWay, found.tolist(), sources))


def _ordinates(attempt: Attempt, table: Work) -> dict[SectionForce, set[int]]:
    """The real forces in the table, each with its lines. Either side of a load has one."""
    found: dict[SectionForce, set[int]] = defaultdict(set)
    for term in table.terms:
        if term.cause not in KIND_OF_CAUSE or not term.shapes or not term.region:
            continue
        _, real = term.shapes
        if isinstance(real, LinearShape):
            for x, ordinate in zip(term.region, (real.left, real.right), strict=True):
                line = attempt.reworking.tape.line_of(ordinate)
                if line is not None and ordinate.value:
                    found[SectionForce(KIND_OF_CAUSE[term.cause], term.place, x)].add(line)
    return dict(found)


def _choices(
    errors: dict[SectionForce, list[ForceError]],
) -> Iterator[dict[SectionForce, ForceError]]:
    """Each ordinate has one of its errors, or stays as printed."""
    for choice in product(*([*options, None] for options in errors.values())):
        yield {force: error for force, error in zip(errors, choice, strict=True) if error}
