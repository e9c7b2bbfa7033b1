"""answers.csv and key.csv: one row for each student, and one column for each answer."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..answer_key.problem_record import key_cells
from ..files.writing import write_atomically
from .issued_file import IssuedFolder


def as_text_cell(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the text as a formula."""
    return "'" + text if text.lstrip()[:1] in ("=", "+", "-", "@") else text


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    return buffer.getvalue()


def write_forms(issued: IssuedFolder, folder: Path) -> list[str]:
    """Returns warnings. An answers.csv that somebody has filled in is left as it is."""
    keys = [
        {
            f"{i}.{name}": cell
            for i, record in enumerate(s.problems, 1)
            for name, cell in key_cells(record).items()
        }
        for s in issued.students.values()
    ]
    columns = sorted(
        {name: None for key in keys for name in key}, key=lambda c: int(c.split(".")[0])
    )
    people = [[as_text_cell(s.id), as_text_cell(s.name)] for s in issued.students.values()]
    header = ["id", "name", *columns]
    filled = [
        [*person, *(key.get(c, "") for c in columns)]
        for person, key in zip(people, keys, strict=True)
    ]
    _update(folder / "key.csv", csv_text([header, *filled]))
    blank = csv_text([header, *([*person, *[""] * len(columns)] for person in people)])
    form = folder / "answers.csv"
    if not form.exists() or _is_blank(form, people):
        _update(form, blank)
        return []
    _update(folder / "answers-blank.csv", blank)
    return [f"{form} has been edited, so it is kept. The full blank form is answers-blank.csv."]


def _update(path: Path, text: str) -> None:
    if not path.exists() or path.read_bytes() != text.encode():
        write_atomically(path, text)


def _is_blank(form: Path, people: list[list[str]]) -> bool:
    try:
        rows = list(csv.reader(io.StringIO(form.read_text(encoding="utf-8"))))[1:]
    except (UnicodeDecodeError, csv.Error):
        return False
    return [row[:2] for row in rows] == people[: len(rows)] and not any(any(r[2:]) for r in rows)
