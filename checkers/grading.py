"""Grading an issued folder. All that a mark rests on comes from its issued.json."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from ..generator.files.identifiers import ListedPerson
from ..generator.formats.exam_table import GradeScale, grade_for, least_points, reaches
from ..generator.issued.amendments import earlier_points
from ..generator.issued.issued_file import IssuedFolder, read_issued
from ..generator.quiz.quiz_variants import KeptVariants, QuizVariants
from .marking.lookalikes import Lookalike
from .marking.mark_course import Entries, Spread, mark_course
from .marking.overrides import apply_overrides
from .marking.quiz_papers import QuizPapers
from .marking.written_marks import keep_written_marks
from .marks import Finding, StudentResult, problem_of
from .reading.collecting import Submissions
from .reading.course_list import CourseList, list_and_answers
from .reading.handed_files import LoadedFile, load_files
from .reading.owners import Owners
from .review.doubts import doubtful_answers, other_variant


@dataclass(frozen=True)
class MoodleFacts:
    """An unlisted download is of another assignment than the `course_list`.

    `quiz_takers` are by their IDs, and `repeaters` counts those with several attempts.
    """

    course_list: CourseList
    has_unlisted_download: bool
    quiz_takers: Mapping[str, ListedPerson] = field(default_factory=dict)
    quiz_variants: KeptVariants = field(default_factory=KeptVariants)
    repeaters: int = 0

    @property
    def accounts(self) -> dict[str, ListedPerson]:
        """How Moodle knows the students."""
        return {**self.course_list.accounts, **self.quiz_takers}


@dataclass(frozen=True)
class Grading:
    """`results` holds every issued student. `faults` are about the files, and `doubts` about marks.

    `left_over` names, by a file's origin, the students with a value from an earlier version of it.
    After a quiz, `issued` holds its variants.
    """

    issued: IssuedFolder
    results: dict[str, StudentResult]
    faults: list[Finding]
    doubts: list[Finding]
    lookalikes: list[Lookalike]
    left_over: Mapping[str, set[str]]
    moodle: MoodleFacts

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
    course_list, answers = list_and_answers(folder, issued, answers)
    files = load_files(answers, issued, folder)
    return grade_files(folder, issued, files, course_list, progress, spread)


def grade_files(
    folder: Path,
    issued: IssuedFolder,
    files: Sequence[LoadedFile],
    course_list: CourseList,
    progress: Callable[[str, int, int], None],
    spread: Spread,
) -> Grading:
    handed = Submissions(issued, files, course_list.accounts)
    entries: Mapping[str, Entries] = handed.entries
    findings, owners = handed.findings, handed.owners
    moodle = MoodleFacts(course_list, handed.has_unlisted_download)
    if handed.attempts:
        variants = QuizVariants(issued, folder)
        quiz = QuizPapers(issued, entries, handed.attempts, variants)
        issued, entries = quiz.issued, quiz.entries
        findings += quiz.findings
        owners = Owners(issued.students)
        moodle = replace(
            moodle, quiz_takers=quiz.accounts, quiz_variants=variants.kept, repeaters=quiz.repeaters
        )
    results, alike = mark_course(issued, entries, progress, spread)
    doubts = keep_written_marks(results, handed)
    for result in results.values():
        _note_void_discussions(issued, result)
    for identity, worth in earlier_points(issued.amendments).items():
        if identity in results:
            results[identity].once_worth = worth
    faults = [finding for finding in findings if not _is_on_void(finding, results)]
    faults += apply_overrides(folder, results, owners)
    for identity, result in results.items():
        doubts += doubtful_answers(result, entries.get(identity, {}))
        if result.handed_in:
            _give_grade(result, issued.sheet.scale)
            doubts += _open_discussions(result)
    doubts += map(other_variant, alike)
    return Grading(issued, results, faults, doubts, alike, handed.left_over, moodle)


def _give_grade(result: StudentResult, scale: GradeScale) -> None:
    """Where the exact and the printed points lie on either side of a limit, both are set to it.

    So 9.9967 of 20 becomes 10, and exactly half of 10.2857 becomes the 5.15 that a pass needs.
    """
    exact, maximum = result.unrounded()
    for _, least in scale:
        limit = least_points(least, maximum)
        if reaches(exact, least, maximum) != (result.points >= limit):
            result.settled = limit
            break
    result.grade = grade_for(scale, result.points, maximum)


def _note_void_discussions(issued: IssuedFolder, result: StudentResult) -> None:
    for name, discussion in result.discussions.items():
        _, _, task = name.partition(".")
        discussion.void = issued.sheet.problems[problem_of(name) - 1].is_void(task)


def _is_on_void(finding: Finding, results: Mapping[str, StudentResult]) -> bool:
    if finding.student not in results:
        return False
    mark = results[finding.student].marks.get(finding.answer)
    return mark is not None and mark.void


def _open_discussions(result: StudentResult) -> Iterator[Finding]:
    student = result.student.id
    for name, discussion in result.discussions.items():
        if discussion.is_open:
            maximum = f"{discussion.maximum:g}"
            yield Finding("open_discussion", student=student, answer=name, detail=maximum)
