"""The marks as tables: CSV, XLSX and the review list."""

import re
from collections.abc import Sequence

from ...checkers.grading import Grading
from ...checkers.marking.overrides import EXTRA
from ...checkers.marks import Finding, StudentResult, problem_of
from ...checkers.reading.override_rows import HEADER
from ...checkers.review.changes import ChangedMark
from ...generator.formats.exam_table import percentage_of
from ..language.wording import Words
from .hints import finding_text, mark_hint
from .spreadsheets import Rows, Value, WorkbookSheet, as_xlsx

FILLS = {"carried": "DCEBF7", "wrong": "F9DEDC", "unreadable": "FFE9A8"}
# Of the first columns of each sheet, in letters.
POINTS_WIDTHS = (14, 28)
REVIEW_WIDTHS = (14, 28, 12, 18, 14, 18, 90, 30)


def point_columns(grading: Grading) -> list[str]:
    """All that carries points for any student, problem by problem."""
    names: list[str] = []
    for result in grading.results.values():
        names += [name for name, mark in result.marks.items() if mark.maximum]
        names += _counting_discussions(result)
    columns = sorted(dict.fromkeys(names), key=problem_of)
    if any(result.extras for result in grading.results.values()):
        columns.append(EXTRA)
    return columns


def _counting_discussions(result: StudentResult) -> list[str]:
    return [name for name, discussion in result.discussions.items() if not discussion.void]


def result_rows(grading: Grading) -> Rows:
    """A student who has handed in nothing has empty cells, which differ from no points."""
    columns = point_columns(grading)
    graded = any(result.grade for result in grading.results.values())
    header: list[Value] = ["id", "name", "points", "max", "percent"]
    if graded:
        header.append("grade")
    header += columns

    rows = [header]
    for result in grading.results.values():
        row: list[Value] = [result.student.id, result.student.name]
        if result.handed_in:
            row += _totals(result)
            if graded:
                row.append(result.grade)
            row += _points_in(columns, result)
        else:
            row += [None, _rounded(result.maximum)]
            row += [None] * (len(header) - len(row))
        rows.append(row)
    return rows


def _totals(result: StudentResult) -> list[Value]:
    _, exact_maximum = result.earned()
    return [result.points, result.maximum, percentage_of(result.points, exact_maximum)]


def _points_in(columns: list[str], result: StudentResult) -> list[Value]:
    points = {name: entry.points for name, entry in result.entries().items()}
    if result.extras:
        points[EXTRA] = result.extra
    return [_rounded(points.get(name)) for name in columns]


def _rounded(points: float | None) -> float | None:
    return None if points is None else round(points, 4)


def answer_rows(grading: Grading) -> Rows:
    rows: Rows = [["id", "answer", "given", "key", "unit", "verdict", "points", "max", "hint"]]
    for result in grading.handed_in:
        for name, mark in result.marks.items():
            row = [
                result.student.id,
                name,
                _number_or_text(mark.given),
                mark.key,
                mark.unit,
                mark.verdict,
                _rounded(mark.points),
                _rounded(mark.maximum),
                mark_hint(mark, grading.language),
            ]
            rows.append(row)
    return rows


def _number_or_text(given: str) -> Value:
    """As text, a negative number would get the mark that keeps a cell from being a formula."""
    if re.fullmatch(r"-[0-9]{1,9}(\.[0-9]+)?", given):
        return float(given)
    return given


def review_rows(grading: Grading) -> Rows:
    rows: Rows = [["id", "name", "answer", "given", "key", "cause", "message", "source"]]
    for finding in (*grading.faults, *grading.doubts):
        rows.append(_review_row(grading, finding))
    return rows


def _review_row(grading: Grading, finding: Finding) -> list[Value]:
    """The name and the key stay empty where the student or the answer is unknown."""
    name = ""
    key = None
    if result := grading.results.get(finding.student):
        name = result.student.name
        if mark := result.marks.get(finding.answer):
            key = mark.key
    given = _number_or_text(finding.given)
    message = finding_text(finding, grading.language)
    starts_with_id = message.startswith(tuple(filter(None, (finding.student, finding.given))))
    sentence = message if starts_with_id else message[:1].upper() + message[1:]
    return [
        finding.student,
        name,
        finding.answer,
        given,
        key,
        finding.cause,
        sentence,
        finding.source,
    ]


def change_rows(changes: Sequence[ChangedMark]) -> Rows:
    """The verdict of a total is its grade."""
    header: list[Value] = ["id", "name", "answer"]
    for name in ("points", "max", "verdict"):
        header += [f"{name}_before", name]
    rows = [header]
    for student, name, answer, before, after in changes:
        row: list[Value] = [student, name, answer, before.points, after.points]
        row += [before.maximum, after.maximum, before.verdict, after.verdict]
        rows.append(row)
    return rows


def blank_overrides(grading: Grading) -> Rows:
    """With a row to fill in for each discussion question."""
    rows: Rows = [list(HEADER)]
    for result in grading.results.values():
        student = result.student
        for name in _counting_discussions(result):
            rows.append([student.id, student.name, name, None, None])
    return rows


def as_workbook(grading: Grading, results: Rows, review: Rows) -> bytes:
    """The points, coloured by their verdict, and the review list."""
    words = Words(grading.language)
    students = list(grading.results.values())

    def colour(column: int, row: int) -> str | None:
        mark = students[row].marks.get(str(results[0][column]))
        return FILLS.get(mark.verdict) if mark and not mark.void else None

    return as_xlsx(
        WorkbookSheet(words.plain("marks.points"), results, POINTS_WIDTHS, colour),
        WorkbookSheet(words.plain("marks.review"), review, REVIEW_WIDTHS),
    )
