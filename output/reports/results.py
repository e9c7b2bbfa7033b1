"""A grading summed up for the terminal, and as JSON."""

import statistics
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...checkers.grading import Grading
from ...checkers.marks import VERDICTS, AnswerMark, Finding, StudentResult
from . import mark_tables
from .hints import finding_text, mark_hint

FOLDER = "results"
LISTED_STUDENTS = 30
LISTED_FAULTS = 20
WIDEST_PERSON = 50


def warnings(grading: Grading) -> Iterator[str]:
    for fault in grading.faults[:LISTED_FAULTS]:
        yield f"{fault.source}: {finding_text(fault, 'en')}"
    more = len(grading.faults) - LISTED_FAULTS
    if more > 0:
        yield f"{more} more of these are in {FOLDER}/review.csv."


def summary(grading: Grading, folder: Path, pages: int) -> Iterator[str]:
    results = grading.handed_in
    title = grading.sheet_text("title")
    yield f"{title}: {len(results)} of {len(grading.results)} students handed in"
    if results:
        if len(results) <= LISTED_STUDENTS:
            yield from _students(results)
        yield _points(results)
        yield _verdicts(results)
    if findings := [*grading.faults, *grading.doubts]:
        yield _to_review(findings)
    yield _written_files(folder, pages)


def _students(results: list[StudentResult]) -> Iterator[str]:
    people = [_person(result) for result in results]
    width = max(map(len, people))
    for person, result in zip(people, results, strict=True):
        points, maximum = result.total()
        line = f"  {person:{width}}  {round(points, 2):6g} of {round(maximum, 2):g}"
        if result.grade:
            line += f"  {result.grade}"
        yield line.rstrip()


def _person(result: StudentResult) -> str:
    text = f"{result.student.id}  {result.student.name}"
    printable = "".join(filter(str.isprintable, text))
    return printable[:WIDEST_PERSON]


def _points(results: list[StudentResult]) -> str:
    points = [result.points for result in results]
    return (
        f"Points: mean {statistics.fmean(points):.1f}, median {statistics.median(points):.1f}, "
        f"from {min(points):.4g} to {max(points):.4g}"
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


def as_json(grading: Grading) -> dict[str, Any]:
    header, *review = mark_tables.review_rows(grading)
    students = {
        identity: _student(result, grading.language) for identity, result in grading.results.items()
    }
    return {
        "students": students,
        "review": [dict(zip(header, row, strict=True)) for row in review],
    }


def _student(result: StudentResult, language: str) -> dict[str, Any]:
    return {
        "points": result.points,
        "max": result.maximum,
        "handed_in": result.handed_in,
        "grade": result.grade,
        "answers": {name: _answer(mark, language) for name, mark in result.marks.items()},
        "discussions": {
            name: {"points": entry.points, "max": entry.maximum}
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
    }
