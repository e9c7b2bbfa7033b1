"""The points in a record. They are what counts: pages and late students follow them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from ...errors import located
from ..answer_key.key import ExpectedAnswer
from ..answer_key.problem_record import AnswerKey, ProblemRecord
from ..answer_key.symbolic_key import SymbolicKey
from ..formats.sheet_file import Sheet
from ..formats.void import Void, require_known_void, task_name, void_among
from ..variants.variant import Part, Variant

# By the name of an answer, or of a task without answers.
PointsByName = Mapping[str, float]
Expected = TypeVar("Expected", bound=ExpectedAnswer)
# Points that differ by less are the same but for round-off.
DECIMALS = 9


def points_of(record: ProblemRecord) -> dict[str, float]:
    return {name: key.points for name, key in record.answers.items()} | dict(record.discussions)


def rounded_points(record: ProblemRecord) -> dict[str, float]:
    return {name: round(points, DECIMALS) for name, points in points_of(record).items()}


def with_points(record: ProblemRecord, points: PointsByName) -> ProblemRecord:
    discussions = {name: value for name, value in points.items() if name not in record.answers}
    return replace(record, key=_key_with_points(record.key, points), discussions=discussions)


def _key_with_points(key: AnswerKey, points: PointsByName) -> AnswerKey:
    if not isinstance(key, SymbolicKey):
        return replace(key, answers=_answers_with_points(key.answers, points))
    samples = tuple(
        replace(sample, answers=_answers_with_points(sample.answers, points))
        for sample in key.samples
    )
    return replace(key, answers=_answers_with_points(key.answers, points), samples=samples)


def _answers_with_points(
    answers: Mapping[str, Expected], points: PointsByName
) -> dict[str, Expected]:
    return {name: replace(key, points=points[name]) for name, key in answers.items()}


def voided(record: ProblemRecord, void: Void) -> ProblemRecord:
    """The other answers keep their points, so the maximum falls."""
    if not void:
        return record
    points = points_of(record)
    return with_points(record, points | dict.fromkeys(void_among(void, points), 0.0))


def with_recorded_points(variant: Variant, record: ProblemRecord) -> Variant:
    points = points_of(record)
    parts = [
        _part_with_points(part, task_name(index, len(variant.parts)), points)
        for index, part in enumerate(variant.parts)
    ]
    return replace(variant, parts=tuple(parts))


def _part_with_points(part: Part, name: str, points: PointsByName) -> Part:
    if not part.questions:
        return replace(part, points=points.get(name, 0.0))
    if all(question.points == points[question.name] for question in part.questions):
        return part
    questions = tuple(replace(q, points=points[q.name]) for q in part.questions)
    total = round(sum(question.points for question in questions), DECIMALS)
    return replace(part, questions=questions, points=total)


def review_void(sheet: Sheet, hands: Sequence[Sequence[ProblemRecord]]) -> Iterator[str]:
    """Warnings on what `void` does to these students. Only now are invented answers known."""
    for slot, entry in enumerate(sheet.spec.problems):
        if not entry.void:
            continue
        worths = [points_of(hand[slot]) for hand in hands]
        if entry.invent:
            with located(file=str(sheet.file)):
                require_known_void(entry.void, [name for worth in worths for name in worth], slot)
        totals = sorted({round(sum(worth.values()), 2) for worth in worths})
        if len(totals) > 1:
            yield (
                f"{sheet.file}: problems[{slot + 1}].void: this problem is now worth from "
                f"{totals[0]:g} to {totals[-1]:g} points, since the students have different "
                "structures. Each student's percentage and grade rest on their own maximum."
            )
