"""The marks as tables: CSV, XLSX, a file for Moodle's gradebook, and the review list."""

import io
import math
import re
from collections.abc import Sequence
from typing import Any

from ...checkers.grading import Grading
from ...checkers.marking.overrides import HEADER
from ...checkers.marks import AnswerMark, Finding, StudentResult
from ...generator.issued.answer_forms import as_text_cell, csv_text
from ..language.wording import Words
from .hints import finding_text, mark_hint

Value = str | float | None
Rows = list[list[Value]]
# The attributes of a cell, such as its font, by their names in openpyxl.
CellStyle = dict[str, Any]

FILLS = {"carried": "DCEBF7", "wrong": "F9DEDC", "unreadable": "FFE9A8"}
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Of the first columns of each sheet, in letters.
POINTS_WIDTHS = (14, 28)
REVIEW_WIDTHS = (14, 28, 12, 18, 14, 18, 90, 30)


def as_csv(rows: Sequence[Sequence[Value]]) -> str:
    return csv_text([_csv_cell(value) for value in row] for row in rows)


def _csv_cell(value: Value) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return as_text_cell(value)
    return f"{value:.10g}"


def point_columns(grading: Grading) -> list[str]:
    """All that carries points for any student, problem by problem."""
    names: list[str] = []
    for result in grading.results.values():
        names += [name for name, mark in result.marks.items() if mark.maximum]
        names += result.discussions
    return sorted(dict.fromkeys(names), key=_problem_number)


def _problem_number(name: str) -> int:
    number, _, _ = name.partition(".")
    return int(number)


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
    points, maximum = result.total()
    percent = round(100 * points / maximum, 1) if maximum else None
    return [_rounded(points), _rounded(maximum), percent]


def _points_in(columns: list[str], result: StudentResult) -> list[Value]:
    points = {name: entry.points for name, entry in result.discussions.items()}
    points |= {name: mark.points for name, mark in result.marks.items()}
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
    sentence = message[:1].upper() + message[1:]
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


def moodle_rows(grading: Grading) -> Rows:
    by_mail = all("@" in identity for identity in grading.results)
    title = grading.sheet_text("title")
    header: list[Value] = ["Email address" if by_mail else "ID number", title]
    # Problems drawn from a pool can differ in their points; then only shares compare.
    with_percent = len({result.maximum for result in grading.results.values()}) > 1
    if with_percent:
        header.append(f"{title} (%)")

    rows = [header]
    for identity, result in grading.results.items():
        points, percent = _moodle_grade(result)
        row: list[Value] = [identity, points]
        if with_percent:
            row.append(percent)
        rows.append(row)
    return rows


def _moodle_grade(result: StudentResult) -> tuple[float | None, float | None]:
    """The points, and the same in per cent.

    Moodle refuses the whole file for one grade above the maximum, so rounding never passes it.
    """
    if not result.handed_in:
        return None, None
    points, maximum = result.total()
    maximum_rounded_down = math.floor(maximum * 1e5 + 1e-3) / 1e5
    percent = 100 * points / (maximum or 1)
    return min(round(points, 5), maximum_rounded_down), round(percent, 2)


def blank_overrides(grading: Grading) -> Rows:
    """With a row to fill in for each discussion question."""
    rows: Rows = [list(HEADER)]
    for result in grading.results.values():
        student = result.student
        rows += [[student.id, student.name, name, None, None] for name in result.discussions]
    return rows


def as_workbook(grading: Grading, results: Rows, review: Rows) -> bytes:
    """The points, coloured by their verdict, and the review list."""
    from openpyxl import Workbook

    words = Words(grading.language)
    book = Workbook(write_only=True)
    _add_points_sheet(book, words.plain("marks.points"), results, grading)
    _add_review_sheet(book, words.plain("marks.review"), review)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _add_points_sheet(book: Any, title: str, table: Rows, grading: Grading) -> None:
    from openpyxl.styles import PatternFill

    fills = {verdict: PatternFill("solid", fgColor=rgb) for verdict, rgb in FILLS.items()}

    def style(mark: AnswerMark | None) -> CellStyle:
        if mark and mark.verdict in fills:
            return {"fill": fills[mark.verdict]}
        return {}

    header, *rows = table
    sheet = _new_sheet(book, title, header, POINTS_WIDTHS)
    for row, result in zip(rows, grading.results.values(), strict=True):
        marks = [result.marks.get(str(name)) for name in header]
        sheet.append(
            [_cell(sheet, value, style(mark)) for value, mark in zip(row, marks, strict=True)]
        )


def _add_review_sheet(book: Any, title: str, table: Rows) -> None:
    header, *rows = table
    sheet = _new_sheet(book, title, header, REVIEW_WIDTHS)
    for row in rows:
        sheet.append([_cell(sheet, value, {}) for value in row])


def _new_sheet(book: Any, title: str, header: list[Value], widths: Sequence[int]) -> Any:
    from openpyxl.styles import Font

    sheet = book.create_sheet(title)
    sheet.freeze_panes = "C2"
    for letter, width in zip("ABCDEFGH", widths, strict=False):
        sheet.column_dimensions[letter].width = width
    bold = {"font": Font(bold=True)}
    sheet.append([_cell(sheet, name, bold) for name in header])
    return sheet


def _cell(sheet: Any, value: Value, style: CellStyle) -> Any:
    if not style and not isinstance(value, str):
        return value  # A bare number is quicker to write than a cell.
    from openpyxl.cell import WriteOnlyCell

    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, NOT_IN_XML.sub("", value))
        cell.data_type = "s"  # Or a leading = would make it a formula.
    else:
        cell = WriteOnlyCell(sheet, value)
    for name, setting in style.items():
        setattr(cell, name, setting)
    return cell
