"""An issued record under the corrected files.

The record is made again from its values twice: under the files as they were issued, and as they
are now. Only what differs between these two is taken over. Say the lecturer changes `carried`, and
this release would also compute another tolerance floor than the one that issued the sheet. Both new
records have the new floor, so the issued one stays.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from ..answer_key.key import ExpectedAnswer
from ..answer_key.numeric_key import NumericKey, settings
from ..answer_key.problem_record import AnswerKey, ProblemRecord, problem_record
from ..answer_key.symbolic_key import SymbolicKey
from ..dealing.deck import stated_variant
from ..dealing.points import points_of, rounded_points, voided, with_points
from ..formats.sheet_file import Sheet
from ..formats.void import void_among
from .comparison import Comparison

T = TypeVar("T")
Expected = TypeVar("Expected", bound=ExpectedAnswer)
Numeric = TypeVar("Numeric", bound=NumericKey)
# The fields of a key that the marking rules set.
RULE_FIELDS = ("margin", "carried", "shares")


def amended_record(comparison: Comparison, slot: int, record: ProblemRecord) -> ProblemRecord:
    name = comparison.successors[slot].get(record.template, record.template)
    renamed = replace(record, template=name)
    if _inputs(comparison.before, slot, record) == _inputs(comparison.now, slot, renamed):
        return renamed
    before = _made_again(comparison.before, slot, record)
    now = _made_again(comparison.now, slot, renamed)
    amended = replace(
        renamed,
        problem=_merged(record.problem, before.problem, now.problem),
        key=_merged_key(record.key, before.key, now.key),
    )
    points = points_of(now)
    # Points are shares of a total, so they change together or not at all.
    if rounded_points(before) == rounded_points(now):
        were_void = void_among(comparison.before.spec.problems[slot].void, points)
        points = points_of(record) | {name: points[name] for name in were_void}
    return voided(with_points(amended, points), comparison.now.spec.problems[slot].void)


def _inputs(sheet: Sheet, slot: int, record: ProblemRecord) -> tuple[object, ...]:
    """All in a sheet's files that enters the record."""
    spec = sheet.spec
    text = record.source or sheet.pools[slot][record.template].source
    return text, spec.problems[slot], spec.tolerance, spec.carried, spec.mistakes


def _made_again(sheet: Sheet, slot: int, record: ProblemRecord) -> ProblemRecord:
    variant = stated_variant(sheet, slot, record)
    return problem_record(record.template, variant, settings(variant, sheet, slot))


def _merged(issued: T, before: T, now: T) -> T:
    return issued if before == now else now


def _merged_key(issued: AnswerKey, before: AnswerKey, now: AnswerKey) -> AnswerKey:
    if isinstance(issued, NumericKey):
        assert isinstance(before, NumericKey) and isinstance(now, NumericKey)
        return _merged_numbers(issued, before, now)
    assert isinstance(before, SymbolicKey) and isinstance(now, SymbolicKey)
    if [sample.values for sample in issued.samples] == [sample.values for sample in now.samples]:
        samples = tuple(map(_merged_numbers, issued.samples, before.samples, now.samples))
    else:
        # A tolerance floor belongs to its sample, and this release draws other samples.
        samples = _merged(issued.samples, before.samples, now.samples)
    return replace(
        issued,
        answers=_merged_answers(issued.answers, before.answers, now.answers),
        samples=samples,
        checks=_merged(issued.checks, before.checks, now.checks),
    )


def _merged_numbers(issued: Numeric, before: Numeric, now: Numeric) -> Numeric:
    return replace(issued, answers=_merged_answers(issued.answers, before.answers, now.answers))


def _merged_answers(
    issued: Mapping[str, Expected], before: Mapping[str, Expected], now: Mapping[str, Expected]
) -> dict[str, Expected]:
    answers = {}
    for name, key in issued.items():
        changed = {}
        for field in RULE_FIELDS:
            # The key of a formula has only a margin. Its samples hold the rest.
            if getattr(before[name], field, None) != getattr(now[name], field, None):
                changed[field] = getattr(now[name], field)
        answers[name] = replace(key, **changed)
    return answers
