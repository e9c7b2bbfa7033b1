"""Grading an issued folder. All that a mark rests on comes from its issued.json."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..generator.formats.exam_table import grade_for
from ..generator.issued.issued_file import IssuedFolder, IssuedStudent, read_issued
from .marking.mark_answers import mark_answers
from .marking.overrides import apply_overrides
from .marking.own_primary_system import mark_with_choice
from .marks import DiscussionMark, Finding, StudentResult
from .reading.submissions import Submissions, SubmittedCell, shortened
from .review.lookalikes import Lookalike, lookalikes


@dataclass(frozen=True)
class Grading:
    """`results` holds every issued student. `faults` are about the files, and `doubts` about marks."""

    issued: IssuedFolder
    results: dict[str, StudentResult]
    faults: list[Finding]
    doubts: list[Finding]
    lookalikes: list[Lookalike]

    @property
    def language(self) -> str:
        return self.issued.sheet.language

    @property
    def handed_in(self) -> list[StudentResult]:
        return [result for result in self.results.values() if result.handed_in]

    def sheet_text(self, key: Literal["title", "course"]) -> str:
        sheet = self.issued.sheet
        return sheet.title if key == "title" else sheet.course


def grade(
    folder: Path,
    answers: Sequence[Path],
    progress: Callable[[str, int, int], None] = lambda stage, done, total: None,
) -> Grading:
    """Reads, and writes nothing."""
    issued = read_issued(folder)
    handed = Submissions(issued)
    handed.read(answers)
    results = {}
    for done, student in enumerate(issued.students.values(), 1):
        results[student.id] = mark_student(issued, student, handed.entries.get(student.id, {}))
        progress("marks", done, len(issued.students))
    apply_overrides(folder, results, handed)
    doubts: list[Finding] = []
    for identity, result in results.items():
        doubts += _doubtful_answers(result, handed.entries.get(identity, {}))
        if result.handed_in:
            result.grade = grade_for(issued.sheet.scale, result.points, result.maximum)
            doubts += _open_discussions(result)
    alike = lookalikes(list(results.values()))
    doubts += map(_other_variant, alike)
    return Grading(issued, results, handed.findings, doubts, alike)


def mark_student(
    issued: IssuedFolder, student: IssuedStudent, entries: Mapping[str, SubmittedCell]
) -> StudentResult:
    """`entries` go by their columns in the answer form, such as 1.X1."""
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
            result.marks[prefix + name] = mark
        for name, points in record.discussions.items():
            result.discussions[prefix + name] = DiscussionMark(points)
    return result


def _doubtful_answers(
    result: StudentResult, entries: Mapping[str, SubmittedCell]
) -> Iterator[Finding]:
    student = result.student.id
    for name, entry in entries.items():
        mark = result.marks.get(name)
        if mark is None:
            yield Finding("not_asked", entry.source, student, name, shortened(entry.text))
        elif mark.is_set_by_hand:
            continue
        elif mark.doubt:
            yield Finding(mark.doubt, entry.source, student, name, mark.given)
        elif mark.verdict == "unreadable":
            yield Finding("unreadable", entry.source, student, name, mark.given, mark.hint)


def _open_discussions(result: StudentResult) -> Iterator[Finding]:
    student = result.student.id
    for name, discussion in result.discussions.items():
        if discussion.points is None:
            maximum = f"{discussion.maximum:g}"
            yield Finding("open_discussion", student=student, answer=name, detail=maximum)


def _other_variant(found: Lookalike) -> Finding:
    others = shortened(", ".join(found.others))
    return Finding("other_variant", student=found.student, answer=str(found.problem), detail=others)
