"""The answer forms and key.csv: one row for each student, and one column for each answer."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..files.writing import write_atomically
from .answer_workbook import update_workbook, withdraw_workbook
from .issued_file import IssuedFolder, IssuedStudent

PERSON_COLUMNS = ("id", "name")
WORKBOOKS = ("answers.xlsx", "answers-blank.xlsx")


def as_text_cell(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the text as a formula."""
    if text.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + text
    return text


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    return buffer.getvalue()


def write_forms(issued: IssuedFolder, folder: Path) -> list[str]:
    """Returns warnings. A form that somebody has filled in is left as it is."""
    students = issued.students.values()
    people = _people(issued)
    keys = [_key_cells(student) for student in students]
    columns = _columns(keys)
    filled = [[*PERSON_COLUMNS, *columns]]
    blank = [[*PERSON_COLUMNS, *columns]]
    for person, key in zip(people, keys, strict=True):
        filled.append(person + [key.get(column, "") for column in columns])
        blank.append(person + [""] * len(columns))
    update_file(folder / "key.csv", csv_text(filled).encode())
    return _write_csv_form(folder, blank, people) + _write_workbook(issued, folder, columns)


def _write_csv_form(folder: Path, blank: list[list[str]], people: list[list[str]]) -> list[str]:
    form = folder / "answers.csv"
    if not form.exists() or _is_blank(form, people):
        update_file(form, csv_text(blank).encode())
        return []
    update_file(folder / "answers-blank.csv", csv_text(blank).encode())
    return [f"{form} has been edited, so it is kept. The full blank form is answers-blank.csv."]


def _write_workbook(issued: IssuedFolder, folder: Path, columns: list[str]) -> list[str]:
    rows = [[*PERSON_COLUMNS, *columns]]
    for student in issued.students.values():
        rows.append([student.id, student.name, *[""] * len(columns)])
    form, spare = (folder / name for name in WORKBOOKS)
    if update_workbook(form, rows):
        return []
    if update_workbook(spare, rows):
        return [f"{form} has been edited, so it is kept. The full blank form is {spare.name}."]
    return [
        f"{form} and {spare.name} have been edited, so both are kept. For a full blank form, "
        f"rename {spare.name} and run again."
    ]


def withdraw_forms(issued: IssuedFolder, folder: Path) -> None:
    """Before names change. Afterwards, a blank form with the old ones would pass for an edited one."""
    form = folder / "answers.csv"
    if form.exists() and _is_blank(form, _people(issued)):
        form.unlink()
    for name in ("key.csv", "answers-blank.csv"):
        (folder / name).unlink(missing_ok=True)
    for name in WORKBOOKS:
        withdraw_workbook(folder / name)


def _people(issued: IssuedFolder) -> list[list[str]]:
    students = issued.students.values()
    return [[as_text_cell(student.id), as_text_cell(student.name)] for student in students]


def _key_cells(student: IssuedStudent) -> dict[str, str]:
    cells = {}
    for number, record in enumerate(student.problems, 1):
        for name, cell in record.key_cells().items():
            cells[f"{number}.{name}"] = cell
    return cells


def _columns(keys: Iterable[dict[str, str]]) -> list[str]:
    """Problem by problem. Students who draw from a pool can have different answers."""
    merged: dict[str, str] = {}
    for key in keys:
        merged |= key
    return sorted(merged, key=lambda column: int(column.partition(".")[0]))


def update_file(path: Path, content: bytes) -> None:
    """A file that is up to date is not touched."""
    if not path.is_file() or path.read_bytes() != content:
        write_atomically(path, content)


def _is_blank(form: Path, people: list[list[str]]) -> bool:
    """Whether it lists the first of these people, and holds nothing else below its header."""
    try:
        rows = list(csv.reader(io.StringIO(form.read_text(encoding="utf-8"))))[1:]
    except (UnicodeDecodeError, csv.Error):
        return False
    width = len(PERSON_COLUMNS)
    listed = [row[:width] for row in rows]
    has_answers = any(any(row[width:]) for row in rows)
    return listed == people[: len(rows)] and not has_answers
