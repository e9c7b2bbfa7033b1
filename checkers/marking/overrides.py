"""The lecturer's own points: for discussion questions, and in place of any mark."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError, located
from ...generator.files.cells import MAX_TABLE_BYTES
from ...generator.files.headers import plain_header
from ...generator.files.reading import read_bytes
from ...generator.files.tables import StudentTable, read_tables
from ..marks import AnswerMark, Finding, StudentResult
from ..reading.matching import ColumnMatcher
from ..reading.numbers import UnreadableError
from ..reading.submissions import Submissions, SubmittedCell, shortened, source_of
from .mark_answers import read_entry

STEM = "overrides"
HEADER = ("id", "name", "answer", "points", "comment")
ROWS_EACH = 12
LONGEST_COMMENT = 2000
# The maximum is printed with two decimals, so this much above it still means the maximum.
ROUNDING = 0.005


class _OverrideColumns(NamedTuple):
    answer: int
    points: int
    comment: int | None


class _Override(NamedTuple):
    """One row that gives points. The student and the answer are as the lecturer wrote them."""

    student: str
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


def apply_overrides(
    folder: Path, results: Mapping[str, StudentResult], handed: Submissions
) -> None:
    """Rows that cannot be used are added to the findings of `handed`."""
    answers = ColumnMatcher(_all_names(results))
    done: dict[tuple[str, str], str] = {}
    for row in _overrides(folder):
        fitting = handed.students.fitting(row.student)
        student = handed.identify(row.student, fitting, row.points.source)
        if not student:
            continue
        known_name, _ = answers.find(row.answer)
        name = known_name or row.answer
        if refusal := _apply(row, results[student], name):
            handed.findings.append(refusal)
            continue
        if (student, name) in done:
            handed.findings.append(row.finding("replaced", student, name, done[student, name]))
        done[student, name] = f"{row.points.text} ({row.points.source})"


def _all_names(results: Mapping[str, StudentResult]) -> set[str]:
    names: set[str] = set()
    for result in results.values():
        names.update(result.marks, result.discussions)
    return names


def _apply(row: _Override, result: StudentResult, name: str) -> Finding | None:
    """Sets the points, or returns why they cannot be set."""
    target = result.marks.get(name) or result.discussions.get(name)
    if target is None:
        return row.finding("override_answer", result.student.id, name)
    points = _points(row.points, target.maximum)
    if points is None:
        cause = "shifted_override" if row.points.fault else "override_points"
        return row.finding(cause, result.student.id, name, f"{target.maximum:g}")
    target.points = points
    target.comment = row.comment
    if isinstance(target, AnswerMark):
        target.doubt = ""
    return None


def _points(entry: SubmittedCell, maximum: float) -> float | None:
    try:
        reading = read_entry(entry)
    except UnreadableError:
        return None
    if reading.unit or not 0 <= reading.value <= maximum + ROUNDING:
        return None
    return min(reading.value, maximum)


def _overrides(folder: Path) -> Iterator[_Override]:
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
) -> Iterator[_Override]:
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
        yield _Override(student, table.text(row, columns.answer), points, comment)


def _columns(table: StudentTable) -> _OverrideColumns | None:
    answer = _first_column(table, "answer", "antwort")
    points = _first_column(table, "points", "punkte")
    if answer is None or points is None:
        return None
    return _OverrideColumns(answer, points, _first_column(table, "comment", "kommentar"))


def _first_column(table: StudentTable, *names: str) -> int | None:
    for column, header in enumerate(table.header):
        if plain_header(header) in names:
            return column
    return None
