"""Tables of students: CSV in its many forms, XLSX, ODS and XLS."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

from ...errors import InputError
from .cells import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_STUDENTS, Cell, TableRow, cell_text
from .headers import IdentityColumns, as_last, people_columns, plain_header
from .identifiers import IdentifierKind, ListedPerson, participant_number, plain_id
from .moodle_csv import moodle_rows
from .reading import decode
from .spreadsheets import TOO_WIDE, is_spreadsheet, spreadsheet_rows

DELIMITERS = ";\t,|"
TITLE_ROWS = 50
LINES_IN_A_CELL = 20
# So many characters are searched for the header, to find the delimiter.
HEAD = 200_000
PDF_OR_PICTURE = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff")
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
        if self.sheet:
            return f'sheet "{self.sheet}", {word} {row.number}'
        return f"{word} {row.number}"

    def first_column(self, *names: str) -> int | None:
        for column, header in enumerate(self.header):
            if plain_header(header) in names:
                return column
        return None

    @staticmethod
    def cell(row: TableRow, column: int) -> Cell:
        return row.cells[column] if column < len(row.cells) else ""

    def text(self, row: TableRow, column: int) -> str:
        return cell_text(self.cell(row, column))

    def name(self, row: TableRow) -> str:
        parts = [self.text(row, column) for column in self.people.names]
        return " ".join(part for part in parts if part)

    @cached_property
    def kinds(self) -> dict[int, IdentifierKind]:
        """The columns of identifiers, the best first. Only their cells show Moodle's own numbers."""
        kinds = self.people.kinds
        for column in self.people.kinds:
            numbers = [row for row in self.rows if participant_number(self.text(row, column))]
            if 2 * len(numbers) > len(self.rows):
                kinds = as_last(kinds, column, "participant")
        return kinds

    def person(self, row: TableRow) -> ListedPerson:
        identifiers: dict[IdentifierKind, str] = {}
        for column, kind in self.kinds.items():
            text = plain_id(self.text(row, column))
            if kind == "participant":
                text = participant_number(text) or ""
            if any(map(str.isalnum, text)):
                identifiers.setdefault(kind, text)
        return ListedPerson(self.name(row), identifiers)

    def free_text(self, row: TableRow, column: int) -> str:
        """In the last column, text may hold the delimiter without quotes."""
        if column != len(self.header) - 1:
            return self.text(row, column)
        parts = [cell_text(cell) for cell in row.cells[column:]]
        return f"{self.delimiter} ".join(part for part in parts if part)

    def overlong_rows(self) -> set[int]:
        """The lines where an unquoted delimiter, such as a decimal comma, has shifted the cells."""
        if not self.delimiter:
            return set()
        return {row.number for row in self.rows if self._is_overlong(row)}

    def _is_overlong(self, row: TableRow) -> bool:
        surplus = row.cells[len(self.header) :]
        if not surplus:
            return False
        if any(cell_text(cell) for cell in surplus):
            return True
        # Empty cells at the end are harmless, unless a split number has pushed them there.
        return self.delimiter == "," and self._has_split_number(row)

    def _has_split_number(self, row: TableRow) -> bool:
        """A cell of digits and then another, as -12,5 leaves them. An ID is no part of a number."""
        people = {*self.people.kinds, *self.people.names}
        lines = ["" if i in people else str(cell) for i, cell in enumerate(row.cells)]
        return bool(re.search(r"(?m)^\W*\d+\n\d+(?![.\d])", "\n".join(lines)))


def read_tables(data: bytes, rows_each: int = 1) -> list[StudentTable]:
    """Each sheet that has a header with an ID column. A student has up to `rows_each` rows."""
    if is_spreadsheet(data):
        found = [_table(name, rows, "", rows_each) for name, rows in spreadsheet_rows(data)]
    elif data.startswith(PDF_OR_PICTURE):
        raise InputError("this is a PDF or a picture, not a table. Use CSV, XLSX or ODS.")
    else:
        found = [_text_table(decode(data), rows_each)]
    return [table for table in found if table]


def _text_table(text: str, rows_each: int) -> StudentTable | None:
    if export := moodle_rows(text, DELIMITERS, TITLE_ROWS):
        return _table("", iter(export.rows), export.delimiter, rows_each)
    delimiter = _delimiter(text)
    return _table("", _text_rows(text, delimiter), delimiter, rows_each)


def _table(
    sheet: str, rows: Iterator[TableRow], delimiter: str, rows_each: int
) -> StudentTable | None:
    top = list(islice(rows, TITLE_ROWS))
    start = _header_position(top)
    if start is None:
        return None
    header = _texts(top[start])
    people = people_columns(header)
    assert people is not None
    below = chain(top[start + 1 :], rows)
    body = _body(below, header, people.ids[0], rows_each)
    return StudentTable(sheet, header, people, body, delimiter)


def _texts(row: TableRow) -> list[str]:
    return [cell_text(cell) for cell in row.cells]


def _body(
    rows: Iterator[TableRow], header: list[str], id_column: int, rows_each: int
) -> list[TableRow]:
    """The limits are checked row by row, so that a huge table is never held in memory."""
    body = []
    ids = set()
    cells = 0
    for row in rows:
        identity = cell_text(StudentTable.cell(row, id_column))
        if identity == header[id_column] and _texts(row) == header:
            continue  # Joined files and printed pages repeat their header.
        body.append(row)
        cells += len(row.cells)
        if identity:
            ids.add(identity)
        if len(ids) > MAX_STUDENTS or len(body) > 2 * rows_each * MAX_STUDENTS:
            raise InputError(
                f"the table has more than the limit of {MAX_STUDENTS} students. Split the course."
            )
        if cells > MAX_CELLS or len(body) > MAX_ROWS:
            raise InputError(TOO_WIDE)
    return body


def _header_position(rows: list[TableRow]) -> int | None:
    """The fullest row that names an ID column, since a title row can hold "ID" as well."""
    scores = {}
    for i, row in enumerate(rows):
        if people := people_columns(row.cells):
            filled = [text for text in _texts(row) if text]
            scores[i] = len(filled) + 2 * len(people.names)
    return max(scores, key=lambda i: scores[i], default=None)


def _delimiter(text: str) -> str:
    """The one that a first line `sep=;` states, or else that splits the header the most."""
    head = text[:HEAD]
    if stated := re.match(r'"?sep=(.)"?\n', head):
        return stated[1] if stated[1] in DELIMITERS else DELIMITERS[0]
    return max(DELIMITERS, key=lambda delimiter: _header_width(head, delimiter))


def _header_width(text: str, delimiter: str) -> int:
    top = list(islice(_text_rows(text, delimiter), TITLE_ROWS))
    start = _header_position(top)
    if start is None:
        return 0
    return len(top[start].cells)


def _text_rows(text: str, delimiter: str) -> Iterator[TableRow]:
    """A quote that is never closed spoils its own line, and no other.

    The csv module would take the rest of the file for that one cell. So each line is split by
    itself, and the next few are kept `ahead`, in case a quoted cell does run on into them.
    """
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
        is_empty = not line.strip(f'{delimiter}" \t\n\u00a0')
        if is_empty:
            continue
        if line.rstrip(f"{delimiter}\n").count(delimiter) > 10 * MAX_COLUMNS:
            raise InputError(TOO_WIDE, f"line {number}")
        cells = _split(line, delimiter)
        if not cells:
            cells = _continued(line, ahead, delimiter, width)
        width = max(width, len(cells))
        yield TableRow(number, list(cells[: MAX_COLUMNS + 1]))


def _split(record: str, delimiter: str) -> list[str] | None:
    """None while a quote is open."""
    if '"' not in record:
        return _split_plainly(record, delimiter)
    try:
        # An open quote swallows the line that follows, and leaves one row instead of two.
        rows = list(csv.reader([record, "end"], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return None
    return rows[0] if len(rows) == 2 else None


def _split_plainly(line: str, delimiter: str) -> list[str]:
    return line.rstrip("\n").split(delimiter)


def _continued(line: str, ahead: deque[tuple[int, str]], delimiter: str, width: int) -> list[str]:
    """A quoted cell with line breaks. The lines that belong to it are taken from `ahead`."""
    record = line
    for count, (_, following) in enumerate(ahead, 1):
        if _is_whole_row(following, delimiter, width):
            break
        record += following
        if cells := _split(record, delimiter):
            for _ in range(count):
                ahead.popleft()
            return cells
    return _split_plainly(line, delimiter)


def _is_whole_row(line: str, delimiter: str, width: int) -> bool:
    """Whether it has as many cells as the widest row so far. With one column, that says nothing."""
    if width <= 1:
        return False
    cells = _split(line, delimiter)
    if not cells:
        cells = _split_plainly(line, delimiter)
    return len(cells) >= width
