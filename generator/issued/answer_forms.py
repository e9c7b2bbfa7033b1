"""answers.csv and key.csv: one row for each student, and one column for each answer."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..files.writing import write_atomically
from .issued_file import IssuedFolder, IssuedStudent

PERSON_COLUMNS = ("id", "name")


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
    """Returns warnings. An answers.csv that somebody has filled in is left as it is."""
    students = issued.students.values()
    people = [[as_text_cell(student.id), as_text_cell(student.name)] for student in students]
    keys = [_key_cells(student) for student in students]
    columns = _columns(keys)
    filled = [[*PERSON_COLUMNS, *columns]]
    blank = [[*PERSON_COLUMNS, *columns]]
    for person, key in zip(people, keys, strict=True):
        filled.append(person + [key.get(column, "") for column in columns])
        blank.append(person + [""] * len(columns))
    _update(folder / "key.csv", csv_text(filled))
    form = folder / "answers.csv"
    if not form.exists() or _is_blank(form, people):
        _update(form, csv_text(blank))
        return []
    _update(folder / "answers-blank.csv", csv_text(blank))
    return [f"{form} has been edited, so it is kept. The full blank form is answers-blank.csv."]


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


def _update(path: Path, text: str) -> None:
    if not path.exists() or path.read_bytes() != text.encode():
        write_atomically(path, text)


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
