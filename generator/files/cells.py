"""What a table is made of, whichever program saved it."""

import datetime
import re
from dataclasses import dataclass

MAX_TABLE_BYTES = 50_000_000
MAX_STUDENTS = 20_000
# Room for title rows, and for a table with a row for each answer of each student.
MAX_ROWS = 500_000
MAX_COLUMNS = 2_000
MAX_CELLS = 12_000_000
INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")

Cell = str | float | datetime.date | datetime.time | datetime.timedelta


@dataclass(frozen=True, slots=True)
class TableRow:
    """`number` is the line in a text file, or the row in a spreadsheet."""

    number: int
    cells: list[Cell]


def cell_text(cell: Cell) -> str:
    """Without stray spaces, and without the marks that keep a cell as text in a spreadsheet."""
    if isinstance(cell, float):
        if cell.is_integer() and abs(cell) < 1e16:
            return f"{cell:.0f}"
        return repr(cell)
    text = " ".join(INVISIBLE.sub("", str(cell)).split())
    if isinstance(cell, datetime.datetime):
        return text.removesuffix(" 00:00:00")
    if text.startswith('="') and text.endswith('"'):  # ="0012345"
        return text[2:-1]
    if re.match(r"'[-=+@\d]", text):  # '0012345
        return text[1:]
    return text
