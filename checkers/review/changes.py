"""What one run of grading leaves for the next, and the marks that differ between two runs."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import InputError
from ...generator.answer_key.stored_values import Finite
from ...generator.formats.exam_table import rounded_points
from ..marking.overrides import EXTRA
from ..marks import Finding, StudentResult
from ..reading.first_release import MARK_COLUMNS, written_number, written_rows
from ..reading.matching import StudentMatcher

TOTAL = "total"
# The tables print an answer's points with so many decimals.
DECIMALS = 4
RESULT_COLUMNS = {"name", "points", "max"}


class RecordedMark(NamedTuple):
    """A discussion question has no `verdict`, and that of the total is the grade."""

    points: Finite | None = None
    maximum: Finite | None = None
    verdict: str = ""


@dataclass(frozen=True)
class RecordedStudent:
    """A student who has handed in nothing has no `marks`, and a `total` without points.

    The `total` is as it is printed, and `unrounded` the same before that.
    """

    name: str
    total: RecordedMark
    marks: dict[str, RecordedMark] = field(default_factory=dict)
    open_tasks: int = 0
    to_review: int = 0
    unrounded: RecordedMark | None = None

    @property
    def answered(self) -> set[str]:
        return {name for name, mark in self.marks.items() if mark.verdict not in ("", "blank")}


class ChangedMark(NamedTuple):
    """`answer` may also be `extra` or `total`."""

    student: str
    name: str
    answer: str
    before: RecordedMark
    after: RecordedMark


def recorded_students(
    results: Mapping[str, StudentResult], findings: Sequence[Finding]
) -> dict[str, RecordedStudent]:
    counts = Counter(finding.student for finding in findings)
    return {identity: _recorded(result, counts[identity]) for identity, result in results.items()}


def _recorded(result: StudentResult, to_review: int) -> RecordedStudent:
    name = result.student.name
    if not result.handed_in:
        return RecordedStudent(name, RecordedMark(None, result.maximum), to_review=to_review)
    marks = {}
    for answer, mark in result.marks.items():
        marks[answer] = _mark(mark.points, mark.maximum, mark.verdict)
    for task, discussion in result.discussions.items():
        if discussion.points is not None:
            marks[task] = _mark(discussion.points, discussion.maximum)
    if result.extras:
        marks[EXTRA] = _mark(result.extra, None)
    total = RecordedMark(result.points, result.maximum, result.grade or "")
    open_tasks = len([task for task in result.discussions.values() if task.is_open])
    return RecordedStudent(
        name, total, marks, open_tasks, to_review, RecordedMark(*result.unrounded())
    )


def _mark(points: float | None, maximum: float | None, verdict: str = "") -> RecordedMark:
    return RecordedMark(_as_in_tables(points), _as_in_tables(maximum), verdict)


def _as_in_tables(points: float | None) -> float | None:
    return None if points is None else round(points, DECIMALS)


def students_in_tables(
    results: bytes, marks: bytes, students: StudentMatcher
) -> dict[str, RecordedStudent]:
    """From results.csv and marks.csv, where there is no record of the run that wrote them."""

    def identity(row: Mapping[str, str]) -> str:
        fitting = students.fitting(row["id"])
        return fitting[0] if len(fitting) == 1 else row["id"]

    found = {}
    for row in _rows(results, RESULT_COLUMNS):
        total = RecordedMark(_total(row["points"]), _total(row["max"]), row.get("grade", ""))
        student = found[identity(row)] = RecordedStudent(row["name"], total)
        for name, cell in row.items():
            if cell and (name[:1].isdigit() or name == EXTRA):
                student.marks[name] = _mark(written_number(cell), None)
    for row in _rows(marks, MARK_COLUMNS):
        mark = _mark(written_number(row["points"]), written_number(row["max"]), row["verdict"])
        if identity(row) in found:
            found[identity(row)].marks[row["answer"]] = mark
    return found


def _rows(data: bytes, needed: set[str]) -> list[dict[str, str]]:
    """A spoilt table is kept aside like any other, and must not stop the run that replaces it."""
    try:
        return [row for _, row in written_rows(data, needed)]
    except InputError:
        return []


def _total(cell: str) -> float | None:
    points = written_number(cell)
    return None if points is None else rounded_points(points)


def changed_marks(
    before: Mapping[str, RecordedStudent], after: Mapping[str, RecordedStudent]
) -> list[ChangedMark]:
    """Each student's changes end with their total."""
    nobody = RecordedStudent("", RecordedMark())
    changes: list[ChangedMark] = []
    for identity in dict.fromkeys([*after, *before]):
        changes += _changes_of(identity, before.get(identity, nobody), after.get(identity, nobody))
    return changes


def _changes_of(
    identity: str, before: RecordedStudent, after: RecordedStudent
) -> Iterator[ChangedMark]:
    if before.total.points is None and after.total.points is None:
        return
    name = after.name or before.name
    any_differs = False
    for answer in dict.fromkeys([*after.marks, *before.marks]):
        old = before.marks.get(answer, RecordedMark())
        new = after.marks.get(answer, RecordedMark())
        if _differs(old, new):
            any_differs = True
            yield ChangedMark(identity, name, answer, old, new)
    if any_differs or before.total != after.total:
        yield ChangedMark(identity, name, TOTAL, before.total, after.total)


def _differs(before: RecordedMark, after: RecordedMark) -> bool:
    """The tables of the first release do not say what a discussion question is worth."""
    if before.maximum is None:
        return (before.points, before.verdict) != (after.points, after.verdict)
    return before != after


def with_lost_answers(
    before: Mapping[str, RecordedStudent], after: Mapping[str, RecordedStudent]
) -> list[str]:
    """The students for whom an answer that was marked is no longer there."""
    lost = []
    for identity, old in before.items():
        if new := after.get(identity):
            is_gone = old.total.points is not None and new.total.points is None
            if is_gone or old.answered - new.answered:
                lost.append(identity)
    return lost
