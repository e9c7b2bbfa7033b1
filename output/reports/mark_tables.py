"""The marks as tables: CSV, XLSX, a file for Moodle's gradebook, and the review list."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

from ...checkers.grading import Grading
from ...checkers.marking.overrides import HEADER
from ...checkers.marks import StudentResult
from ...generator.issued.answer_forms import as_text_cell, csv_text
from ..language.wording import Words
from .hints import finding_text, mark_hint

Value = str | float | None
Rows = list[list[Value]]
FILLS = {"carried": "DCEBF7", "wrong": "F9DEDC", "unreadable": "FFE9A8"}
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_csv(rows: Sequence[Sequence[Value]]) -> str:
    def cell(value: Value) -> str:
        if isinstance(value, str):
            return as_text_cell(value)
        return "" if value is None else f"{value:.10g}"

    return csv_text([cell(value) for value in row] for row in rows)


def point_columns(grading: Grading) -> list[str]:
    names = {
        name: None
        for result in grading.results.values()
        for name in (*(n for n, mark in result.marks.items() if mark.maximum), *result.discussions)
    }
    return sorted(names, key=lambda name: int(name.partition(".")[0]))


def result_rows(grading: Grading) -> Rows:
    """A student who has handed in nothing has empty cells, which differ from no points."""
    columns = point_columns(grading)
    graded = any(result.grade for result in grading.results.values())
    rows: Rows = [["id", "name", "points", "max", "percent", *["grade"] * graded, *columns]]
    for result in grading.results.values():
        points, maximum = result.total()
        each = {name: entry.points for name, entry in result.discussions.items()}
        each |= {name: mark.points for name, mark in result.marks.items()}
        percent = round(100 * points / maximum, 1) if maximum else None
        cells: list[Value] = [percent, *[result.grade] * graded]
        cells += [_rounded(each.get(name)) for name in columns]
        if not result.handed_in:
            cells = [None] * len(cells)
        total = _rounded(points) if result.handed_in else None
        rows.append([result.student.id, result.student.name, total, _rounded(maximum), *cells])
    return rows


def _rounded(points: float | None) -> float | None:
    return None if points is None else round(points, 4)


def answer_rows(grading: Grading) -> Rows:
    rows: Rows = [["id", "answer", "given", "key", "unit", "verdict", "points", "max", "hint"]]
    for result in grading.handed_in:
        for name, mark in result.marks.items():
            points, hint = (
                map(_rounded, (mark.points, mark.maximum)),
                mark_hint(mark, grading.language),
            )
            given = _number_or_text(mark.given)
            rows.append(
                [result.student.id, name, given, mark.key, mark.unit, mark.verdict, *points, hint]
            )
    return rows


def _number_or_text(given: str) -> Value:
    return float(given) if re.fullmatch(r"-[0-9]{1,9}(\.[0-9]+)?", given) else given


def review_rows(grading: Grading) -> Rows:
    rows: Rows = [["id", "name", "answer", "given", "key", "cause", "message", "source"]]
    for finding in (*grading.faults, *grading.doubts):
        result = grading.results.get(finding.student)
        mark = result.marks.get(finding.answer) if result else None
        message = finding_text(finding, grading.language)
        person = [finding.student, result.student.name if result else ""]
        values = [_number_or_text(finding.given), mark.key if mark else None]
        rows.append(
            [
                *person,
                finding.answer,
                *values,
                finding.cause,
                message[:1].upper() + message[1:],
                finding.source,
            ]
        )
    return rows


def moodle_rows(grading: Grading) -> Rows:
    """Moodle refuses the whole file for one grade above the maximum, so rounding never passes it."""
    by_mail = all("@" in identity for identity in grading.results)
    # Problems drawn from a pool can differ in their points; then only shares compare.
    unequal = len({result.maximum for result in grading.results.values()}) > 1
    title = grading.sheet_text("title")
    rows: Rows = [["Email address" if by_mail else "ID number", title, *[f"{title} (%)"] * unequal]]
    for identity, result in grading.results.items():
        points, maximum = result.total()
        most = math.floor(maximum * 1e5 + 1e-3) / 1e5
        cells = [min(round(points, 5), most), *[round(100 * points / (maximum or 1), 2)] * unequal]
        rows.append([identity, *(cell if result.handed_in else None for cell in cells)])
    return rows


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
    from openpyxl.styles import Font, PatternFill

    words, book = Words(grading.language), Workbook(write_only=True)
    bold = {"font": Font(bold=True)}
    fills = {verdict: {"fill": PatternFill("solid", fgColor=rgb)} for verdict, rgb in FILLS.items()}

    def colours(result: StudentResult) -> list[dict[str, Any]]:
        marks = (result.marks.get(str(name)) for name in results[0])
        return [fills.get(mark.verdict, {}) if mark else {} for mark in marks]

    sheet = _new_sheet(book, words.plain("marks.points"), results[0], bold, (14, 28))
    for row, result in zip(results[1:], grading.results.values(), strict=True):
        sheet.append(list(_cells(sheet, row, colours(result))))
    widths = (14, 28, 12, 18, 14, 18, 90, 30)
    sheet = _new_sheet(book, words.plain("marks.review"), review[0], bold, widths)
    for row in review[1:]:
        sheet.append(list(_cells(sheet, row, [{}] * len(row))))
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _new_sheet(
    book: Any, title: str, header: list[Value], style: dict[str, Any], widths: Sequence[int]
) -> Any:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "C2"
    for letter, width in zip("ABCDEFGH", widths, strict=False):
        sheet.column_dimensions[letter].width = width
    sheet.append(list(_cells(sheet, header, [style] * len(header))))
    return sheet


def _cells(sheet: Any, row: list[Value], styles: list[dict[str, Any]]) -> Iterator[Any]:
    from openpyxl.cell import WriteOnlyCell

    for value, style in zip(row, styles, strict=True):
        if not style and not isinstance(value, str):
            yield value
            continue
        cell = WriteOnlyCell(sheet, NOT_IN_XML.sub("", value) if isinstance(value, str) else value)
        if isinstance(value, str):
            cell.data_type = "s"  # Or a leading = would make it a formula.
        for name, setting in style.items():
            setattr(cell, name, setting)
        yield cell
