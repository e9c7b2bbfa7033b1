"""Marking every student's answers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ...generator.issued.issued_file import IssuedFolder, IssuedStudent
from ..marks import DiscussionMark, StudentResult
from ..reading.submissions import SubmittedCell
from .lookalikes import Lookalike, lookalikes
from .mark_answers import mark_answers
from .own_primary_system import mark_with_choice

# Like `map`. It may share the work among processes.
Spread = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
# One student's cells, by their columns in the answer form, such as 1.X1.
Entries = Mapping[str, SubmittedCell]


class MarkedCourse(NamedTuple):
    """`results` holds every issued student."""

    results: dict[str, StudentResult]
    lookalikes: list[Lookalike]


def mark_course(
    issued: IssuedFolder,
    entries: Mapping[str, Entries],
    progress: Callable[[str, int, int], None],
    spread: Spread = map,
) -> MarkedCourse:
    results = {}
    for done, student in enumerate(issued.students.values(), 1):
        results[student.id] = mark_student(issued, student, entries.get(student.id, {}))
        progress("marks", done, len(issued.students))
    return MarkedCourse(results, lookalikes(list(results.values())))


def mark_student(issued: IssuedFolder, student: IssuedStudent, entries: Entries) -> StudentResult:
    result = StudentResult(student)
    for slot, record in enumerate(student.problems):
        prefix = f"{slot + 1}."
        own = {}
        for name in record.field_names():
            if prefix + name in entries:
                own[name] = entries[prefix + name]
        if record.choice:
            marks = mark_with_choice(issued, slot, record, own)
        else:
            marks = mark_answers(record.key, own)
        for name, mark in marks.items():
            mark.void = issued.sheet.problems[slot].is_void(name)
            result.marks[prefix + name] = mark
        for name, points in record.discussions.items():
            result.discussions[prefix + name] = DiscussionMark(points)
    return result
