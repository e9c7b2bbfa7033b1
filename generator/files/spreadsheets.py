"""The rows of XLSX, ODS and XLS files. Sizes are checked before anything is unpacked in memory."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import IO, Any
from xml.parsers import expat

from ...errors import InputError
from .cells import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_TABLE_BYTES, Cell, TableRow

# How the files start. XLSX and ODS are both ZIP archives.
ZIP = b"PK\x03\x04"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"
ODS_CONTENT = "content.xml"
LAST_EXCEL_ROW = 2**20
# From here on, a float would lose digits of a whole number.
INEXACT_AS_FLOAT = 2**53
TOO_WIDE = (
    f"this table reaches beyond the limit of {MAX_ROWS} rows, {MAX_COLUMNS} columns or "
    f"{MAX_CELLS} cells. Delete the stray cells far to the right or far below."
)

# A sheet's name and its rows, with the cells as a reader gives them.
RawSheet = tuple[str, Iterable[Iterable[Any]]]


def is_spreadsheet(data: bytes) -> bool:
    return data.startswith((ZIP, OLD_EXCEL))


def spreadsheet_rows(data: bytes) -> Iterator[tuple[str, Iterator[TableRow]]]:
    """The name and the rows of each visible sheet."""
    for name, rows in _guarded(_sheets(data)):
        yield name, _guarded(_numbered(rows))


def _guarded(items: Iterator[Any]) -> Iterator[Any]:
    """The readers fail on a damaged file in ways that they do not document, even by a panic."""
    try:
        yield from items
    except (InputError, KeyboardInterrupt, GeneratorExit, SystemExit, MemoryError):
        raise
    except BaseException:
        raise InputError(
            "this file is damaged, has a password, or is no spreadsheet. Open it and save it "
            "again as XLSX, ODS or CSV."
        ) from None


def _sheets(data: bytes) -> Iterator[RawSheet]:
    if data.startswith(OLD_EXCEL):
        yield from _ods_or_xls_sheets(data)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_unpacked_size(archive)
        if ODS_CONTENT in archive.namelist():
            _check_ods(archive)
            yield from _ods_or_xls_sheets(data)
        else:
            yield from _xlsx_sheets(data)


def _check_unpacked_size(archive: zipfile.ZipFile) -> None:
    if sum(entry.file_size for entry in archive.infolist()) > MAX_TABLE_BYTES:
        raise InputError(
            f"unpacked, the file is larger than the limit of {MAX_TABLE_BYTES / 1e6:g} MB. "
            "Split it, or save the one sheet as CSV."
        )


def _check_ods(archive: zipfile.ZipFile) -> None:
    if archive.testzip():  # The sizes that an archive states may be false.
        raise zipfile.BadZipFile
    with archive.open(ODS_CONTENT) as content:
        _Extent().check(content)


def _ods_or_xls_sheets(data: bytes) -> Iterator[RawSheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for sheet in book.sheets_metadata:
        if sheet.visible == SheetVisibleEnum.Visible:
            yield sheet.name, book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)


def _xlsx_sheets(data: bytes) -> Iterator[RawSheet]:
    """openpyxl reads row by row, and knows the format that shows 12345 as 0012345."""
    from openpyxl import load_workbook

    def shown(cell: Any) -> Any:
        if type(cell.value) is int and re.fullmatch(r"0{2,20}", cell.number_format or ""):
            return f"{cell.value:0{len(cell.number_format)}d}"
        return cell.value

    warnings.filterwarnings("ignore", module="openpyxl")
    book: Any = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()
            yield sheet.title, (map(shown, row) for row in sheet.iter_rows())


def _numbered(rows: Iterable[Iterable[Any]]) -> Iterator[TableRow]:
    count = 0
    for number, row in enumerate(rows, 1):
        cells = list(map(_cell, row))
        count += len(cells)
        while cells and cells[-1] == "":
            cells.pop()
        if count > MAX_CELLS or number > LAST_EXCEL_ROW:
            raise InputError(TOO_WIDE)
        if not cells:
            continue
        if number > MAX_ROWS or len(cells) > MAX_COLUMNS:
            raise InputError(TOO_WIDE)
        yield TableRow(number, cells)


def _cell(value: Any) -> Cell:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return float(value) if abs(value) < INEXACT_AS_FLOAT else str(value)
    return value  # type: ignore[no-any-return]


class _Extent:
    """In an ODS file, a few bytes can repeat a cell a billion times."""

    def __init__(self) -> None:
        self.row = 0
        self.column = 0
        self.width = 0
        self.cells = 0
        self.cells_of_earlier_sheets = 0

    def check(self, content: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self.start
        parser.StartDoctypeDeclHandler = self.refuse
        parser.ParseFile(content)

    def refuse(self, *_: object) -> None:
        raise ValueError("a spreadsheet declares no entities")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.row = 0
            self.width = 0
            self.cells_of_earlier_sheets = self.cells
        elif tag == "table:table-row":
            self.row += int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if _holds_a_value(attributes):
                self.reach_this_cell()
        elif tag == "text:s":
            spaces = int(attributes.get("text:c", 1))
            if spaces > MAX_COLUMNS:
                raise InputError(TOO_WIDE)

    def reach_this_cell(self) -> None:
        """The reader fills the whole rectangle up to the last cell that holds a value."""
        self.width = max(self.width, self.column)
        self.cells = self.cells_of_earlier_sheets + self.row * self.width
        if self.row > MAX_ROWS or self.width > MAX_COLUMNS or self.cells > MAX_CELLS / 3:
            raise InputError(TOO_WIDE)


def _holds_a_value(attributes: dict[str, str]) -> bool:
    return any(name.startswith("office:") or name == "table:formula" for name in attributes)
