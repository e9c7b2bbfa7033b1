"""The points from which each grade is given, in the step in which the paper's points are given."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..answer_key.key import Key
from ..answer_key.problem_record import ProblemRecord
from ..formats.exam_table import ROUND_OFF, GradeScale, least_points, rounded_points

# Marking by hand gives half points even where each answer is worth whole ones.
STEPS = (0.5, 0.25, 0.1)


def grade_limits(
    scale: GradeScale, records: Sequence[ProblemRecord], maximum: float
) -> list[float]:
    """For each grade, the fewest points that can be given and reach its percentage.

    95 % of 57 points are 54.15. With half points, nobody has that, and the limit is 54.5.
    """
    limits = [least_points(percentage, maximum) for _, percentage in scale]
    narrowest_grade = min((upper - lower for upper, lower in pairwise(limits)), default=maximum)
    for step in STEPS:
        # A step that is wider than a grade would give two grades one limit.
        if step <= narrowest_grade + ROUND_OFF and _are_multiples(records, step):
            return [min(_rounded_up(limit, step), rounded_points(maximum)) for limit in limits]
    return limits


def _rounded_up(points: float, step: float) -> float:
    return rounded_points(math.ceil(points / step - ROUND_OFF) * step)


def _are_multiples(records: Sequence[ProblemRecord], step: float) -> bool:
    return all(abs(math.remainder(points, step)) < ROUND_OFF for points in _amounts(records))


def _amounts(records: Sequence[ProblemRecord]) -> Iterator[float]:
    """All that one answer or task can earn."""
    for record in records:
        yield from record.discussions.values()
        for key in record.answers.values():
            yield key.points
            if isinstance(key, Key):
                yield from (key.points * share for share in (key.carried, *key.shares.values()))
