"""Reading overrides.csv, the lecturer's own points."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError, located
from ...generator.files.cells import MAX_TABLE_BYTES
from ...generator.files.reading import read_bytes
from ...generator.files.tables import StudentTable, read_tables
from ..marks import Finding
from .submissions import SubmittedCell, shortened, source_of

STEM = "overrides"
HEADER = ("id", "name", "answer", "points", "comment")
ROWS_EACH = 12
LONGEST_COMMENT = 2000


class _OverrideColumns(NamedTuple):
    answer: int
    points: int
    comment: int | None


class OverrideRow(NamedTuple):
    """One row that gives points. The student and the answer are as the lecturer wrote them."""

    file: str
    student: str
    name: str
    answer: str
    points: SubmittedCell
    comment: str

    def finding(self, cause: str, student: str, answer: str, detail: str = "") -> Finding:
        given = shortened(self.points.text)
        return Finding(cause, self.points.source, student, shortened(answer), given, detail)


def override_files(folder: Path) -> list[Path]:
    """A lecturer may have saved the file in the spreadsheet's own format."""
    paths = (folder / f"{STEM}.{suffix}" for suffix in ("csv", "xlsx", "ods", "xls"))
    return [path for path in paths if path.exists()]


def override_rows(folder: Path) -> Iterator[OverrideRow]:
    for path in override_files(folder):
        with located(file=str(path)):
            usable = []
            for table in read_tables(read_bytes(path, MAX_TABLE_BYTES), ROWS_EACH):
                if columns := _columns(table):
                    usable.append((table, columns))
            if not usable:
                raise InputError(f"the header is missing. Write {','.join(HEADER)} in line 1.")
        for table, columns in usable:
            yield from _overrides_in(path, table, columns)


def _overrides_in(
    path: Path, table: StudentTable, columns: _OverrideColumns
) -> Iterator[OverrideRow]:
    overlong = table.overlong_rows()
    # A comment in the last column may hold the delimiter, and so make its row longer.
    comment_is_last = columns.comment == len(table.header) - 1
    for row in table.rows:
        if not table.text(row, columns.points):
            continue
        comment = ""
        if columns.comment is not None:
            comment = table.free_text(row, columns.comment)[:LONGEST_COMMENT]
        # 0,5 without quotes would give no points, and the comment "5".
        is_split = table.delimiter == "," and comment.partition(",")[0].isdigit()
        is_shifted = is_split or (row.number in overlong and not comment_is_last)
        points = SubmittedCell(
            table.cell(row, columns.points),
            source_of(path, table, row.number),
            fault="shifted" if is_shifted else "",
        )
        student = table.text(row, table.people.ids[0])
        answer = table.text(row, columns.answer)
        yield OverrideRow(path.name, student, table.name(row), answer, points, comment)


def _columns(table: StudentTable) -> _OverrideColumns | None:
    answer = table.first_column("answer", "antwort")
    points = table.first_column("points", "punkte")
    if answer is None or points is None:
        return None
    return _OverrideColumns(answer, points, table.first_column("comment", "kommentar"))
