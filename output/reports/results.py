"""A grading summed up for the terminal, and as JSON."""

import statistics
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...checkers.grading import Grading
from ...checkers.marks import VERDICTS, AnswerMark, StudentResult
from . import mark_tables
from .hints import finding_text, mark_hint

FOLDER = "results"
LISTED_STUDENTS, LISTED_FAULTS = 30, 20


def warnings(grading: Grading) -> Iterator[str]:
    for fault in grading.faults[:LISTED_FAULTS]:
        yield f"{fault.source}: {finding_text(fault, 'en')}"
    if more := len(grading.faults[LISTED_FAULTS:]):
        yield f"{more} more of these are in {FOLDER}/review.csv."


def summary(grading: Grading, folder: Path, pages: int) -> Iterator[str]:
    results = grading.handed_in
    yield f"{grading.sheet_text('title')}: {len(results)} of {len(grading.results)} students handed in"
    if results:
        if len(results) <= LISTED_STUDENTS:
            yield from _students(results)
        points = [result.points for result in results]
        yield (
            f"Points: mean {statistics.fmean(points):.1f}, median {statistics.median(points):.1f}, "
            f"from {min(points):.4g} to {max(points):.4g}"
        )
        verdicts = Counter(m.verdict for r in results for m in r.marks.values() if m.maximum)
        yield "Answers: " + ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in VERDICTS)
    if causes := Counter(finding.cause for finding in (*grading.faults, *grading.doubts)):
        listed = ", ".join(f"{count} {cause.replace('_', ' ')}" for cause, count in causes.items())
        yield f"To review: {listed}"
    feedback = f", feedback/ ({pages} PDF{'s' * (pages > 1)})" if pages else ""
    yield f"{folder / FOLDER}: results.xlsx, report.html, review.csv, moodle.csv{feedback}"


def _students(results: list[StudentResult]) -> Iterator[str]:
    people = [
        "".join(filter(str.isprintable, f"{r.student.id}  {r.student.name}"))[:50] for r in results
    ]
    width = max(map(len, people))
    for person, result in zip(people, results, strict=True):
        points, maximum = (round(value, 2) for value in result.total())
        yield f"  {person:{width}}  {points:6g} of {maximum:g}  {result.grade or ''}".rstrip()


def as_json(grading: Grading) -> dict[str, Any]:
    header, *review = mark_tables.review_rows(grading)
    return {
        "students": {key: _student(r, grading.language) for key, r in grading.results.items()},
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
