"""The lecturer's own points: for discussion questions, and in place of any mark."""

from collections.abc import Iterator, Mapping
from pathlib import Path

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
COLUMNS = (("answer", "antwort"), ("points", "punkte"), ("comment", "kommentar"))
ROWS_EACH = 12
LONGEST_COMMENT = 2000


def override_files(folder: Path) -> list[Path]:
    """A lecturer may have saved the file in the spreadsheet's own format."""
    paths = (folder / f"{STEM}.{suffix}" for suffix in ("csv", "xlsx", "ods", "xls"))
    return [path for path in paths if path.exists()]


def apply_overrides(
    folder: Path, results: Mapping[str, StudentResult], handed: Submissions
) -> None:
    """Rows that cannot be used are added to the findings of `handed`."""
    answers = ColumnMatcher({name for r in results.values() for name in (*r.marks, *r.discussions)})
    done: dict[tuple[str, str], str] = {}
    for source, text, header, entry, comment in _rows(folder):
        if not (student := handed.identify(text, handed.students.fitting(text), source)):
            continue
        name, result = answers.find(header)[0] or header, results[student]
        target = result.marks.get(name) or result.discussions.get(name)
        points = None if target is None else _points(entry, target.maximum)
        cause = detail = ""
        if target is None:
            cause = "override_answer"
        elif points is None:
            cause, detail = (
                "shifted_override" if entry.fault else "override_points",
                f"{target.maximum:g}",
            )
        else:
            target.points, target.comment = points, comment
            if isinstance(target, AnswerMark):
                target.doubt = ""
            if (student, name) in done:
                cause, detail = "replaced", done[student, name]
            done[student, name] = f"{entry.text} ({source})"
        if cause:
            given = shortened(entry.text)
            handed.findings.append(Finding(cause, source, student, shortened(name), given, detail))


def _points(entry: SubmittedCell, maximum: float) -> float | None:
    """The maximum is printed with two decimals, so that much above it still means the maximum."""
    try:
        reading = read_entry(entry)
    except UnreadableError:
        return None
    fits = 0 <= reading.value <= maximum + 0.005 and not reading.unit
    return min(reading.value, maximum) if fits else None


def _rows(folder: Path) -> Iterator[tuple[str, str, str, SubmittedCell, str]]:
    """The source, ID, answer, points and comment of each row that gives points."""
    for path in override_files(folder):
        with located(file=str(path)):
            tables = read_tables(read_bytes(path, MAX_TABLE_BYTES), ROWS_EACH)
            usable = [(table, found) for table in tables if (found := _columns(table))]
            if not usable:
                raise InputError(f"the header is missing. Write {','.join(HEADER)} in line 1.")
        for table, (answer, points, *comment) in usable:
            overlong = table.overlong_rows()
            for row in table.rows:
                if table.text(row, points):
                    source = source_of(path, table, row.number)
                    remark = table.free_text(row, comment[0])[:LONGEST_COMMENT] if comment else ""
                    # 0,5 without quotes would give no points, and the comment "5".
                    split = table.delimiter == "," and remark.partition(",")[0].isdigit()
                    shifted = split or (
                        row.number in overlong and comment != [len(table.header) - 1]
                    )
                    entry = SubmittedCell(
                        table.cell(row, points), source, fault="shifted" * shifted
                    )
                    yield (
                        source,
                        table.text(row, table.people.ids[0]),
                        table.text(row, answer),
                        entry,
                        remark,
                    )


def _columns(table: StudentTable) -> list[int] | None:
    headers = list(map(plain_header, table.header))
    found = [[i for i, header in enumerate(headers) if header in names][:1] for names in COLUMNS]
    return [column for one in found for column in one] if found[0] and found[1] else None
