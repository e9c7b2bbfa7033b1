"""Students whose numbers are those of another student's variant, exactly or changed a little.

A slip can land near another variant by chance, above all in a large course. So the values must fit
more closely, or in more answers, than slips would.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...generator.answer_key.recorded_working import half_digit
from ...solver.algebra.linear import Array
from ..judging.attempt import working_digits
from ..judging.misreading import MISREAD
from ..marks import AnswerMark, StudentResult

# A disguise changes a value by no more than this.
DISGUISE = 0.12
# A value that is closer than this is only rounded.
ROUNDED = 0.005
# Slips spread over about this multiple of the right value.
SPREAD_OF_SLIPS = 1.5
# The most that honest slips may have of fitting some variant as closely.
CHANCE = 0.01
ROUND_OFF = 1e-9
# The fewest values that must be given for a problem, and the fewest of them that are not correct.
FEWEST = 3
FEWEST_FOREIGN = 2

# One variant's keys, in the order of the template's answers.
VariantKeys = tuple[float, ...]


@dataclass(frozen=True)
class Lookalike:
    """All `given` values fit the variant of the `others`. `foreign` of them do not fit the own."""

    student: str
    problem: int
    others: list[str]
    given: int
    foreign: int
    is_disguised: bool


class _DealtKeys:
    """The distinct keys of one template in one problem: a row for each variant."""

    def __init__(self, owners: Mapping[VariantKeys, list[str]]) -> None:
        self.keys: Array = np.array(list(owners))
        self.owners = list(owners.values())


def lookalikes(results: Sequence[StudentResult]) -> list[Lookalike]:
    """`results` holds all students, since a variant may be copied from one who handed in nothing."""
    variants = _all_variants(results)
    found = []
    for result in results:
        for problem, record in enumerate(result.student.problems, 1):
            if lookalike := _lookalike(result, problem, variants[problem, record.template]):
                found.append(lookalike)
    return found


def _all_variants(results: Sequence[StudentResult]) -> dict[tuple[int, str], _DealtKeys]:
    """By the problem's number and the template."""
    owners: dict[tuple[int, str], dict[VariantKeys, list[str]]] = defaultdict(dict)
    for result in results:
        for problem, record in enumerate(result.student.problems, 1):
            keys = tuple(record.answers[name].value for name in sorted(record.answers))
            owners[problem, record.template].setdefault(keys, []).append(result.student.id)
    return {place: _DealtKeys(found) for place, found in owners.items()}


def _lookalike(result: StudentResult, problem: int, variants: _DealtKeys) -> Lookalike | None:
    student = result.student
    names = sorted(student.problems[problem - 1].answers)
    every = [result.marks[f"{problem}.{name}"] for name in names]
    columns = [column for column, mark in enumerate(every) if mark.value is not None]
    marks = [every[column] for column in columns]
    foreign = len([mark for mark in marks if mark.verdict != "correct"])
    if foreign < FEWEST_FOREIGN or len(marks) < min(FEWEST, len(names)):
        return None
    values = np.array([mark.value for mark in marks])
    keys = variants.keys[:, columns]
    rows = _sources(marks, values, keys)
    others = [other for row in rows for other in variants.owners[row]]
    if not others or student.id in others:
        return None
    is_disguised = not np.allclose(values, keys[rows[0]], rtol=ROUNDED, atol=ROUND_OFF)
    return Lookalike(student.id, problem, others, len(marks), foreign, is_disguised)


def _sources(marks: Sequence[AnswerMark], values: Array, keys: Array) -> list[int]:
    """The rows of the keys that the values were taken from."""
    is_slip = np.array([_is_slip(mark) for mark in marks])
    if not is_slip.any():
        return []
    digits = working_digits(values)
    # A calculation of the other variant is off by a little more than the last digit.
    rounding = np.array([2 * half_digit(value, digits) for value in values]) + ROUND_OFF
    gaps = np.abs(keys - values)
    differs = gaps > rounding
    is_wrong = np.array([mark.verdict == "wrong" for mark in marks])
    # One value that is wrong anyway may have been changed, if two other slips fit exactly.
    but_one = (differs.sum(axis=1) == 1) & differs[:, is_wrong].any(axis=1)
    but_one &= (~differs[:, is_slip]).sum(axis=1) >= FEWEST_FOREIGN
    for fits in (~differs.any(axis=1), but_one):
        if fits.any():
            return [int(row) for row in np.flatnonzero(fits)]

    # A single slip near another key is likelier than a disguise.
    if is_slip.sum() < FEWEST_FOREIGN:
        return []
    is_near = gaps <= DISGUISE * np.abs(keys) + rounding
    # No disguise hits the student's own key to the last digit.
    is_own = np.abs(np.array([_own_key(mark) for mark in marks]) - values) <= rounding
    near = np.flatnonzero(is_near.all(axis=1) & ~differs[:, is_own].any(axis=1))
    # Only a variant that agrees in the right answers can be hit by slips in the others.
    is_correct = np.array([mark.verdict == "correct" for mark in marks])
    rivals = is_near[:, is_correct].all(axis=1).sum()
    chances = rivals * _chance_of_slips(values[is_slip], rounding[is_slip], keys[near][:, is_slip])
    if not len(near) or chances.min() > CHANCE:
        return []
    return [int(near[chances.argmin()])]


def _chance_of_slips(values: Array, rounding: Array, keys: Array) -> Array:
    """For each row of keys, how likely slips are to come as close to it as these values."""
    sizes = np.abs(keys) + ROUND_OFF
    changes = (values - keys) * np.sign(keys) / sizes
    gaps = np.abs(changes)
    # A disguise may change all values by one factor, which slips would hardly do.
    gaps[:, 1:] = np.minimum(gaps, np.abs(changes - changes[:, :1]))[:, 1:]
    each = 2 * np.maximum(gaps, rounding / sizes) / SPREAD_OF_SLIPS
    chances: Array = np.minimum(each, 1).prod(axis=1)
    return chances


def _own_key(mark: AnswerMark) -> float:
    """δ and X have none where the student's releases give no primary system."""
    return math.nan if isinstance(mark.key, str) else mark.key


def _is_slip(mark: AnswerMark) -> bool:
    """Whether it is wrong in itself, and no known mistake explains it.

    A misread value that another student was given cannot be told from a copy.
    """
    return mark.verdict == "wrong" and mark.hint in ("", MISREAD)
