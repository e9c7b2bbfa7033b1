"""The CSV files that Moodle writes. Their cells hold students' text, with any number of lines.

The tolerant reader guesses where a quoted cell ends. Here no guess is needed, and a wrong one would
let a student's text pass for another student's row.
"""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .cells import MAX_TABLE_BYTES, TableRow
from .headers import RESPONSE, plain_header

# PHP does not double a quote that follows a backslash.
UNDOUBLED_QUOTE = re.compile(r'\\"(?![,\n])')


def is_moodle_header(cells: list[str]) -> bool:
    plain = [plain_header(cell) for cell in cells]
    is_worksheet = plain[:1] in (["identifier"], ["id"]) and "status" in plain
    return is_worksheet or any(map(RESPONSE.fullmatch, plain))


def strict_rows(text: str, delimiter: str) -> list[TableRow] | None:
    """None unless every quote is closed, and every row is as long as the first."""
    for spelling in (text, UNDOUBLED_QUOTE.sub(r'\\""', text)):
        with _long_cells(), suppress(csv.Error):
            rows = list(_rows(spelling, delimiter))
            if all(len(row.cells) == len(rows[0].cells) for row in rows):
                return rows
    return None


def _rows(text: str, delimiter: str) -> Iterator[TableRow]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True)
    number = 1
    for cells in reader:
        if any(cell.strip() for cell in cells):
            yield TableRow(number, list(cells))
        number = reader.line_num + 1


@contextmanager
def _long_cells() -> Iterator[None]:
    """Online text can hold a pasted picture."""
    limit = csv.field_size_limit(MAX_TABLE_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(limit)
