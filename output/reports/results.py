"""A grading summed up for the terminal, and as JSON."""

import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ...checkers.grading import Grading
from ...checkers.marks import VERDICTS, AnswerMark, Finding, StudentResult
from ...checkers.review.changes import TOTAL, ChangedMark, RecordedMark
from ...generator.issued import amendments
from . import mark_tables
from .hints import finding_text, mark_hint
from .spreadsheets import Rows

FOLDER = "results"
WORKSHEET_NAME = "moodle-worksheet.csv"
LISTED_STUDENTS = 30
LISTED_FAULTS = 20
LISTED_NAMES = 10
LISTED_ANSWERS = 4
WIDEST_PERSON = 50


def warnings(grading: Grading) -> Iterator[str]:
    for fault in grading.faults[:LISTED_FAULTS]:
        yield f"{fault.source}: {finding_text(fault, 'en')}"
    more = len(grading.faults) - LISTED_FAULTS
    if more > 0:
        yield f"{more} more of these are in {FOLDER}/review.csv."


def above_maximum(grading: Grading) -> Iterator[str]:
    above = [result.student.id for result in grading.handed_in if result.points > result.maximum]
    if above:
        yield (
            f"extra points take {named_students(grading, above)} above the maximum. moodle.csv "
            "holds the maximum for them, since Moodle refuses more."
        )


def some_of(names: Sequence[str], most: int = LISTED_NAMES) -> str:
    return amendments.some_of(names, most)


def named_students(grading: Grading, ids: Sequence[str]) -> str:
    people = [person(identity, grading.results[identity].student.name, " ") for identity in ids]
    return some_of(people)


def summary(
    grading: Grading, folder: Path, pages: int, changes: Sequence[ChangedMark] | None
) -> Iterator[str]:
    """`changes` is None where there was no run before."""
    results = grading.handed_in
    title = grading.sheet_text("title")
    yield f"{title}: {len(results)} of {len(grading.results)} students handed in"
    if results:
        if len(results) <= LISTED_STUDENTS:
            yield from _students(results)
        yield _points(results)
        yield _verdicts(results)
    if grading.moodle.repeaters:
        yield f"Of several attempts, the best counts: {grading.moodle.repeaters} student(s)"
    if findings := [*grading.faults, *grading.doubts]:
        yield _to_review(findings)
    if changes is not None:
        yield from _changes(changes)
    yield _written_files(folder, pages)


def _changes(changes: Sequence[ChangedMark]) -> Iterator[str]:
    totals = [change for change in changes if change.answer == TOTAL]
    if not totals:
        yield "No mark differs from the run before."
        return
    yield f"Changed since the run before, for {len(totals)} student(s), as changes.csv lists:"
    shown = totals[:LISTED_FAULTS]
    people = [person(total.student, total.name) for total in shown]
    width = max(map(len, people))
    for who, total in zip(people, shown, strict=True):
        line = f"  {who:{width}}  {_outcome(total.before)} -> {_outcome(total.after)}"
        own = [change for change in changes if change.student == total.student]
        answers = [change.answer for change in own if change.answer != TOTAL]
        if answers and None not in (total.before.points, total.after.points):
            line += f"  ({some_of(answers, LISTED_ANSWERS)})"
        yield line
    if len(totals) > len(shown):
        yield f"  and {len(totals) - len(shown)} more"


def _outcome(total: RecordedMark) -> str:
    if total.points is None:
        return "nothing handed in"
    text = f"{total.points:g} of {total.maximum or 0:g}"
    if total.verdict:
        text += f", grade {total.verdict}"
    return text


def _students(results: list[StudentResult]) -> Iterator[str]:
    people = [person(result.student.id, result.student.name) for result in results]
    width = max(map(len, people))
    for who, result in zip(people, results, strict=True):
        points, maximum = result.total()
        line = f"  {who:{width}}  {points:6g} of {maximum:g}"
        if result.grade:
            line += f"  {result.grade}"
        yield line.rstrip()


def person(identity: str, name: str, gap: str = "  ") -> str:
    text = f"{identity}{gap}{name}".strip()
    printable = "".join(filter(str.isprintable, text))
    return printable[:WIDEST_PERSON]


def _points(results: list[StudentResult]) -> str:
    points = [result.points for result in results]
    return (
        f"Points: mean {statistics.fmean(points):.2f}, median {statistics.median(points):.2f}, "
        f"from {min(points):g} to {max(points):g}"
    )


def _verdicts(results: list[StudentResult]) -> str:
    counts: Counter[str] = Counter()
    for result in results:
        counts.update(mark.verdict for mark in result.marks.values() if mark.maximum)
    return "Answers: " + ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS)


def _to_review(findings: list[Finding]) -> str:
    counts = Counter(finding.cause for finding in findings)
    listed = [f"{count} {cause.replace('_', ' ')}" for cause, count in counts.items()]
    return "To review: " + ", ".join(listed)


def _written_files(folder: Path, pages: int) -> str:
    line = f"{folder / FOLDER}: results.xlsx, report.html, review.csv, moodle.csv"
    if pages == 1:
        line += ", feedback/ (1 PDF)"
    elif pages > 1:
        line += f", feedback/ ({pages} PDFs)"
    return line


def as_json(grading: Grading, changes: Sequence[ChangedMark] = ()) -> dict[str, Any]:
    students = {
        identity: _student(result, grading.language) for identity, result in grading.results.items()
    }
    return {
        "students": students,
        "review": _by_header(mark_tables.review_rows(grading)),
        "changes": _by_header(mark_tables.change_rows(changes)),
    }


def _by_header(table: Rows) -> list[dict[Any, Any]]:
    header, *rows = table
    return [dict(zip(header, row, strict=True)) for row in rows]


def _student(result: StudentResult, language: str) -> dict[str, Any]:
    points, maximum = result.unrounded()
    return {
        "points": points,
        "max": maximum,
        "handed_in": result.handed_in,
        "grade": result.grade,
        "extra": result.extra,
        "answers": {name: _answer(mark, language) for name, mark in result.marks.items()},
        "discussions": {
            name: {"points": entry.points, "max": entry.maximum, "void": entry.void}
            for name, entry in result.discussions.items()
        },
    }


def _answer(mark: AnswerMark, language: str) -> dict[str, Any]:
    return {
        "points": mark.points,
        "max": mark.maximum,
        "verdict": mark.verdict,
        "hint": mark_hint(mark, language),
        "cause": mark.hint,
        "by_hand": mark.comment is not None,
        "void": mark.void,
    }
