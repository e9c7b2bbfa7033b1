"""Rows as CSV and as XLSX. In both, text stays text."""

import io
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...generator.issued.answer_forms import as_text_cell, csv_text
from ...generator.issued.answer_workbook import NOT_IN_XML

Value = str | float | None
Rows = list[list[Value]]
# The attributes of a cell, such as its font, by their names in openpyxl.
CellStyle = dict[str, Any]


class WorkbookSheet(NamedTuple):
    """`widths` are those of the first columns, in letters.

    `colour` gives a cell's background as RGB, by its column and its row below the header.
    """

    title: str
    rows: Rows
    widths: Sequence[int]
    colour: Callable[[int, int], str | None] = lambda column, row: None


def as_csv(rows: Sequence[Sequence[Value]]) -> str:
    return csv_text([_csv_cell(value) for value in row] for row in rows)


def _csv_cell(value: Value) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return as_text_cell(value)
    return f"{value:.10g}"


def as_xlsx(*sheets: WorkbookSheet) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for sheet in sheets:
        _add_sheet(book, sheet)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _add_sheet(book: Any, content: WorkbookSheet) -> None:
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    sheet = book.create_sheet(content.title)
    sheet.freeze_panes = "C2"
    for column, width in enumerate(content.widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    header, *rows = content.rows
    bold = {"font": Font(bold=True)}
    sheet.append([_cell(sheet, name, bold) for name in header])
    styles: dict[str | None, CellStyle] = {None: {}}
    for number, row in enumerate(rows):
        cells = []
        for column, value in enumerate(row):
            colour = content.colour(column, number)
            if colour not in styles:
                styles[colour] = {"fill": PatternFill("solid", fgColor=str(colour))}
            cells.append(_cell(sheet, value, styles[colour]))
        sheet.append(cells)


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
