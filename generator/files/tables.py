"""Tables of students: CSV in its many forms, XLSX, ODS and XLS."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

from ...errors import InputError
from .cells import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_STUDENTS, Cell, TableRow, cell_text
from .headers import IdentityColumns, people_columns
from .reading import decode
from .spreadsheets import TOO_WIDE, is_spreadsheet, spreadsheet_rows

DELIMITERS = ";\t,|"
TITLE_ROWS = 50
LINES_IN_A_CELL = 20
NO_HEADER = (
    "no row names the column of the students' IDs. Give that column a header such as "
    '"id" or "Matrikelnummer"'
)


@dataclass(frozen=True)
class StudentTable:
    """`rows` are those below the header that hold anything. `delimiter` is empty in a spreadsheet."""

    sheet: str
    header: list[str]
    people: IdentityColumns
    rows: list[TableRow]
    delimiter: str = ""

    def place(self, row: TableRow) -> str:
        word = "line" if self.delimiter else "row"
        return (
            f'sheet "{self.sheet}", {word} {row.number}' if self.sheet else f"{word} {row.number}"
        )

    @staticmethod
    def cell(row: TableRow, column: int) -> Cell:
        return row.cells[column] if column < len(row.cells) else ""

    def text(self, row: TableRow, column: int) -> str:
        return cell_text(self.cell(row, column))

    def free_text(self, row: TableRow, column: int) -> str:
        """In the last column, text may hold the delimiter without quotes."""
        end = len(row.cells) if column == len(self.header) - 1 else column + 1
        parts = (self.text(row, i) for i in range(column, end))
        return f"{self.delimiter} ".join(filter(None, parts))

    def overlong_rows(self) -> set[int]:
        """The lines where an unquoted delimiter, such as a decimal comma, has shifted the cells."""
        if not self.delimiter:
            return set()
        width = len(self.header)
        return {
            row.number
            for row in self.rows
            if any(map(cell_text, row.cells[width:]))
            or (len(row.cells) > width and self.delimiter == "," and _has_split_number(row, self))
        }


def _has_split_number(row: TableRow, table: StudentTable) -> bool:
    people = {*table.people.ids, *table.people.names, *table.people.other_ids}
    joined = "\n".join("" if i in people else str(cell) for i, cell in enumerate(row.cells))
    return bool(re.search(r"(?m)^\W*\d+\n\d+(?![.\d])", joined))


def read_tables(data: bytes, rows_each: int = 1) -> list[StudentTable]:
    """Each sheet that has a header with an ID column. A student has up to `rows_each` rows."""
    if is_spreadsheet(data):
        found = [_table(name, rows, "", rows_each) for name, rows in spreadsheet_rows(data)]
        return [table for table in found if table]
    if data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff")):
        raise InputError("this is a PDF or a picture, not a table. Use CSV, XLSX or ODS.")
    text = decode(data)
    delimiter = _delimiter(text)
    table = _table("", _text_rows(text, delimiter), delimiter, rows_each)
    return [table] if table else []


def _table(
    sheet: str, rows: Iterator[TableRow], delimiter: str, rows_each: int
) -> StudentTable | None:
    top = list(islice(rows, TITLE_ROWS))
    if (start := _header_position(top)) is None:
        return None
    header = list(map(cell_text, top[start].cells))
    people = people_columns(header)
    assert people is not None
    body, ids, cells = [], set(), 0
    for row in chain(top[start + 1 :], rows):
        identity = cell_text(StudentTable.cell(row, people.ids[0]))
        # Joined files and printed pages repeat their header.
        if identity != header[people.ids[0]] or list(map(cell_text, row.cells)) != header:
            body.append(row)
            ids.add(identity)
            cells += len(row.cells)
        if len(ids) - ("" in ids) > MAX_STUDENTS or len(body) > 2 * rows_each * MAX_STUDENTS:
            raise InputError(
                f"the table has more than the limit of {MAX_STUDENTS} students. Split the course."
            )
        if cells > MAX_CELLS or len(body) > MAX_ROWS:
            raise InputError(TOO_WIDE)
    return StudentTable(sheet, header, people, body, delimiter)


def _header_position(rows: list[TableRow]) -> int | None:
    """The fullest row that names an ID column, since a title row can hold "ID" as well."""
    sizes = {
        i: sum(map(bool, map(cell_text, row.cells))) + 2 * len(people.names)
        for i, row in enumerate(rows)
        if (people := people_columns(row.cells))
    }
    return max(sizes, key=sizes.__getitem__, default=None)


def _delimiter(text: str) -> str:
    """The one that splits the header into the most columns."""
    head = text[:200_000]
    if stated := re.match(r'"?sep=(.)"?\n', head):
        return stated[1] if stated[1] in DELIMITERS else DELIMITERS[0]
    widths: Counter[str] = Counter()
    for delimiter in DELIMITERS:
        top = list(islice(_text_rows(head, delimiter), TITLE_ROWS))
        if (start := _header_position(top)) is not None:
            widths[delimiter] = len(top[start].cells)
    return max(DELIMITERS, key=widths.__getitem__)


def _text_rows(text: str, delimiter: str) -> Iterator[TableRow]:
    """A quote that is never closed spoils its own line, and no other."""
    lines = enumerate(io.StringIO(text), 1)
    ahead: deque[tuple[int, str]] = deque()
    width = 0
    while True:
        ahead.extend(islice(lines, LINES_IN_A_CELL - len(ahead)))
        if not ahead:
            return
        number, line = ahead.popleft()
        if number > 2 * MAX_ROWS:
            raise InputError(TOO_WIDE, f"line {number}")
        if not line.strip(f'{delimiter}" \t\n\u00a0'):
            continue
        if line.rstrip(f"{delimiter}\n").count(delimiter) > 10 * MAX_COLUMNS:
            raise InputError(TOO_WIDE, f"line {number}")
        cells = _split(line, delimiter) or _continued(line, ahead, delimiter, width)
        width = max(width, len(cells))
        yield TableRow(number, list(cells[: MAX_COLUMNS + 1]))


def _split(record: str, delimiter: str) -> list[str] | None:
    """None while a quote is open."""
    if '"' not in record:
        return record.rstrip("\n").split(delimiter)
    try:
        rows = list(csv.reader([record, "end"], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return None
    return rows[0] if len(rows) == 2 else None


def _continued(line: str, ahead: deque[tuple[int, str]], delimiter: str, width: int) -> list[str]:
    """A quoted cell with line breaks. A line that is a whole row by itself never belongs to it."""
    record = line
    for count, (_, following) in enumerate(ahead, 1):
        if width > 1 and len(_split(following, delimiter) or following.split(delimiter)) >= width:
            break
        record += following
        if cells := _split(record, delimiter):
            for _ in range(count):
                ahead.popleft()
            return cells
    return line.rstrip("\n").split(delimiter)
