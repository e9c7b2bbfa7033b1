"""Grading an issued folder. All that a mark rests on comes from its issued.json."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError
from ..generator.answer_key.problem_record import field_names
from ..generator.formats.exam_table import grade_for
from ..generator.formats.value_types import in_language
from ..generator.issued.issued_file import FILE_NAME, IssuedFolder, IssuedStudent, read_issued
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
        return str(self.issued.sheet.get("language", "de"))

    @property
    def handed_in(self) -> list[StudentResult]:
        return [result for result in self.results.values() if result.handed_in]

    def sheet_text(self, key: str) -> str:
        """The sheet's title or course."""
        return in_language(self.issued.sheet.get(key, ""), self.language)


def grade(
    folder: Path,
    answers: Sequence[Path],
    progress: Callable[[str, int, int], None] = lambda stage, done, total: None,
) -> Grading:
    """Reads, and writes nothing."""
    issued = read_issued(folder)
    results = {}
    try:
        handed = Submissions(issued)
        handed.read(answers)
        for done, student in enumerate(issued.students.values(), 1):
            results[student.id] = mark_student(issued, student, handed.entries.get(student.id, {}))
            progress("marks", done, len(issued.students))
    except (KeyError, IndexError, TypeError) as error:
        raise InputError(
            f"this file is damaged ({error!r}). Restore it from a backup.",
            file=str(folder / FILE_NAME),
        ) from None
    apply_overrides(folder, results, handed)
    doubts = []
    for result in results.values():
        if result.handed_in:
            result.grade = grade_for(issued.sheet, result.points, result.maximum)
        doubts += _doubts(result, handed.entries.get(result.student.id, {}))
    alike = lookalikes(list(results.values()))
    doubts += [
        Finding("other_variant", "", f.student, str(f.problem), "", shortened(", ".join(f.others)))
        for f in alike
    ]
    return Grading(issued, results, handed.findings, doubts, alike)


def mark_student(
    issued: IssuedFolder, student: IssuedStudent, entries: Mapping[str, SubmittedCell]
) -> StudentResult:
    result = StudentResult(student)
    for slot, record in enumerate(student.problems):
        prefix = f"{slot + 1}."
        own = {
            name: entries[prefix + name] for name in field_names(record) if prefix + name in entries
        }
        marks = (
            mark_with_choice(issued, slot, record, own)
            if "choice" in record
            else mark_answers(record, own)
        )
        result.marks |= {prefix + name: mark for name, mark in marks.items()}
        for name, points in record.get("discussions", {}).items():
            result.discussions[prefix + name] = DiscussionMark(points)
    return result


def _doubts(result: StudentResult, entries: Mapping[str, SubmittedCell]) -> list[Finding]:
    """What the lecturer has settled by hand is not listed again."""
    found, student = [], result.student.id
    for name, entry in entries.items():
        mark = result.marks.get(name)
        if mark is None:
            found.append(Finding("not_asked", entry.source, student, name, shortened(entry.text)))
        elif mark.comment is None and (mark.doubt or mark.verdict == "unreadable"):
            cause, detail = (mark.doubt, "") if mark.doubt else ("unreadable", mark.hint)
            found.append(Finding(cause, entry.source, student, name, mark.given, detail))
    for name, discussion in result.discussions.items() if result.handed_in else ():
        if discussion.points is None:
            found.append(
                Finding("open_discussion", "", student, name, "", f"{discussion.maximum:g}")
            )
    return found
