"""Marking every student's answers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from ...generator.issued.issued_file import IssuedFolder, IssuedStudent
from ..judging.own_work import WITHHELD
from ..marks import AnswerMark, DiscussionMark, StudentResult
from ..reading.submissions import SubmittedCell
from .issued_problem import IssuedProblem
from .lookalikes import Lookalike, lookalikes
from .mark_answers import mark_answers
from .own_primary_system import mark_with_choice

STUDENTS_PER_BATCH = 20

# Like `map`. It may share the work among processes.
Spread = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
# One student's cells, by their columns in the answer form, such as 1.X1.
Entries = Mapping[str, SubmittedCell]
# The marks of each of a student's problems, by the answers' own names.
ProblemMarks = list[dict[str, AnswerMark]]


class MarkedCourse(NamedTuple):
    """`results` holds every issued student."""

    results: dict[str, StudentResult]
    lookalikes: list[Lookalike]


class _HandedInPaper(NamedTuple):
    problems: list[IssuedProblem]
    entries: Entries


def mark_course(
    issued: IssuedFolder,
    entries: Mapping[str, Entries],
    progress: Callable[[str, int, int], None],
    spread: Spread = map,
) -> MarkedCourse:
    students = list(issued.students.values())
    papers = [_paper(issued, student, entries.get(student.id, {})) for student in students]
    starts = range(0, len(papers), STUDENTS_PER_BATCH)
    batches = [papers[start : start + STUDENTS_PER_BATCH] for start in starts]
    marked = chain.from_iterable(spread(_mark_papers, batches))
    results = {}
    for student, marks in zip(students, marked, strict=True):
        results[student.id] = _result(issued, student, marks)
        progress("marks", len(results), len(students))
    alike = lookalikes(list(results.values()))
    for found in alike:
        _withhold(results[found.student], found.problem)
    return MarkedCourse(results, alike)


def mark_student(issued: IssuedFolder, student: IssuedStudent, entries: Entries) -> StudentResult:
    """Without a look at the other students' variants."""
    (marks,) = _mark_papers([_paper(issued, student, entries)])
    return _result(issued, student, marks)


def _paper(issued: IssuedFolder, student: IssuedStudent, entries: Entries) -> _HandedInPaper:
    records = enumerate(student.problems)
    problems = [IssuedProblem.of(issued, slot, record) for slot, record in records]
    return _HandedInPaper(problems, entries)


def _mark_papers(papers: Sequence[_HandedInPaper]) -> list[ProblemMarks]:
    marked = []
    for problems, entries in papers:
        numbered = enumerate(problems, 1)
        marked.append([_mark_problem(problem, number, entries) for number, problem in numbered])
    return marked


def _mark_problem(problem: IssuedProblem, number: int, entries: Entries) -> dict[str, AnswerMark]:
    own = {}
    for name in problem.record.field_names():
        if f"{number}.{name}" in entries:
            own[name] = entries[f"{number}.{name}"]
    if problem.record.choice:
        return mark_with_choice(problem, own)
    return mark_answers(problem.record.key, problem, own)


def _result(issued: IssuedFolder, student: IssuedStudent, marks: ProblemMarks) -> StudentResult:
    result = StudentResult(student)
    for slot, record in enumerate(student.problems):
        prefix = f"{slot + 1}."
        for name, mark in marks[slot].items():
            mark.void = issued.sheet.problems[slot].is_void(name)
            result.marks[prefix + name] = mark
        for name, points in record.discussions.items():
            result.discussions[prefix + name] = DiscussionMark(points)
    return result


def _withhold(result: StudentResult, problem: int) -> None:
    """Another variant's values follow from each other without any work, and show no mistake."""
    for name, mark in result.marks.items():
        if not name.startswith(f"{problem}.") or mark.value is None or mark.verdict == "correct":
            continue
        follows = mark.verdict == "carried" or mark.doubt in WITHHELD
        mark.verdict = "wrong"
        mark.points = 0.0
        mark.followed = None
        mark.hint = mark.doubt = "copied" if follows else ""
