"""Grading an issued folder. All that a mark rests on comes from its issued.json."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..generator.formats.exam_table import grade_for
from ..generator.issued.issued_file import IssuedFolder, read_issued
from .marking.lookalikes import Lookalike
from .marking.mark_course import Spread, mark_course
from .marking.overrides import apply_overrides
from .marks import Finding, StudentResult
from .reading.submissions import Submissions
from .review.doubts import doubtful_answers, other_variant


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
    spread: Spread = map,
) -> Grading:
    """Reads, and writes nothing."""
    issued = read_issued(folder)
    handed = Submissions(issued)
    handed.read(answers)
    results, alike = mark_course(issued, handed.entries, progress, spread)
    apply_overrides(folder, results, handed)
    doubts: list[Finding] = []
    for identity, result in results.items():
        doubts += doubtful_answers(result, handed.entries.get(identity, {}))
        if result.handed_in:
            result.grade = grade_for(issued.sheet.scale, result.points, result.maximum)
            doubts += _open_discussions(result)
    doubts += map(other_variant, alike)
    return Grading(issued, results, handed.findings, doubts, alike)


def _open_discussions(result: StudentResult) -> Iterator[Finding]:
    student = result.student.id
    for name, discussion in result.discussions.items():
        if discussion.points is None:
            maximum = f"{discussion.maximum:g}"
            yield Finding("open_discussion", student=student, answer=name, detail=maximum)
