"""The CSV files that Moodle writes. Their cells hold students' text, with any number of lines.

The tolerant reader guesses where a quoted cell ends. Here no guess is needed, and a wrong one would
let a student's text pass for another student's row.
"""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import NamedTuple

from ...errors import InputError
from .cells import MAX_TABLE_BYTES, TableRow
from .headers import QUESTION, RESPONSE, people_columns, plain_header

LONGEST_HEADER = 20_000
# A header of Moodle's holds one of these, and most other lines do not.
TELLTALE = re.compile("status|response|antwort", re.IGNORECASE)
# PHP does not double a quote that follows a backslash.
UNDOUBLED_QUOTE = re.compile(r'\\"(?![,\n])')


class MoodleRows(NamedTuple):
    """From the header on."""

    rows: list[TableRow]
    delimiter: str


def moodle_rows(text: str, delimiters: str, title_rows: int) -> MoodleRows | None:
    """None for any other file, and for a grading worksheet that has been edited by hand."""
    start = 0
    for skipped, line in enumerate(islice(io.StringIO(text), title_rows)):
        if len(line) <= LONGEST_HEADER and TELLTALE.search(line):
            for delimiter in delimiters:
                header = next(csv.reader([line], delimiter=delimiter))
                if _is_worksheet(header) or _is_responses(header):
                    return _from_header(text[start:], delimiter, skipped, header)
        start += len(line)
    return None


def _is_worksheet(header: list[str]) -> bool:
    plain = [plain_header(cell) for cell in header]
    return plain[0] in ("identifier", "id") and "status" in plain


def _is_responses(header: list[str]) -> bool:
    plain = [plain_header(cell) for cell in header]
    has_both = any(map(QUESTION.fullmatch, plain)) and any(map(RESPONSE.fullmatch, plain))
    return has_both and people_columns(header) is not None


def _from_header(text: str, delimiter: str, skipped: int, header: list[str]) -> MoodleRows | None:
    """Every quote must be closed, and every row be as long as the header."""
    for spelling in (text, UNDOUBLED_QUOTE.sub(r'\\""', text)):
        with _long_cells(), suppress(csv.Error):
            rows = list(_rows(spelling, delimiter, skipped))
            if all(len(row.cells) == len(header) for row in rows):
                return MoodleRows(rows, delimiter)
    if _is_responses(header):
        raise InputError(
            "this export of a quiz is cut off, or its rows have been edited. Download it again."
        )
    return None


def _rows(text: str, delimiter: str, skipped: int) -> Iterator[TableRow]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True)
    number = skipped + 1
    for cells in reader:
        if any(cell.strip() for cell in cells):
            yield TableRow(number, list(cells))
        number = skipped + reader.line_num + 1


@contextmanager
def _long_cells() -> Iterator[None]:
    """Online text can hold a pasted picture."""
    limit = csv.field_size_limit(MAX_TABLE_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(limit)
