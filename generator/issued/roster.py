"""The students of a course."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError, argument, located
from ..files.cells import MAX_STUDENTS, MAX_TABLE_BYTES, TableRow
from ..files.reading import read_bytes
from ..files.tables import NO_HEADER, StudentTable, read_tables

MAX_TEXT = 200


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""


def read_roster(path: Path, warn: Callable[[list[str]], None] | None = None) -> list[Student]:
    """`warn` hears of the rows that are skipped. Without it, such a row is an error."""
    with located(file=str(path)):
        tables = read_tables(read_bytes(path, MAX_TABLE_BYTES))
        if not tables:
            raise InputError(f'{NO_HEADER}, and the names "name", or "Vorname" and "Nachname".')
        found = {table.sheet: _students(table) for table in tables}
        lists = {sheet: entry for sheet, entry in found.items() if entry[0]}
        if len({frozenset(students) for students, _ in lists.values()}) > 1:
            raise InputError(
                f"the sheets {', '.join(lists)} hold different lists of students. Keep one of "
                "them, or put all students on one sheet."
            )
        students, skipped = next(iter((lists or found).values()))
        if skipped and not (warn and students):
            raise skipped[0]
        if not students:
            raise InputError("the table lists no student. Add a row for each below the header.")
    if warn and skipped:
        warn([f"{path}: {fault} The row is skipped." for fault in skipped])
    return list(students.values())


def _students(table: StudentTable) -> tuple[dict[str, Student], list[InputError]]:
    students: dict[str, Student] = {}
    places: dict[str, str] = {}
    skipped, overlong = [], table.overlong_rows()
    column = _id_column(table)
    for row in table.rows:
        place, identity = table.place(row), plain_id(table.text(row, column))
        name = _name(table, row, row.number in overlong)
        if fault := _fault(identity, name):
            skipped.append(InputError(fault, place))
        elif identity not in students:
            students[identity], places[identity] = Student(identity, name or ""), place
        elif students[identity].name == name:
            skipped.append(InputError(f"this repeats {places[identity]}. Remove one.", place))
        else:
            raise InputError(
                f'the ID "{identity}" belongs to "{name}" here, and to '
                f'"{students[identity].name}" in {places[identity]}. Correct one of them.',
                place,
            )
    return students, skipped


def _id_column(table: StudentTable) -> int:
    """A column that is wholly empty, as Moodle's ID number often is, gives way to the next."""

    def content(column: int) -> tuple[str, ...]:
        return tuple(table.text(row, column) for row in table.rows)

    filled = [column for column in table.people.ids if any(content(column))]
    if len(set(map(content, filled))) > 1:
        names = " and ".join(f'"{table.header[column]}"' for column in filled)
        raise InputError(f"the columns {names} can both be the ID. Rename or remove one.")
    others = [column for column in table.people.other_ids if any(content(column))]
    return [*filled, *others, *table.people.ids][0]


def _name(table: StudentTable, row: TableRow, overlong: bool) -> str | None:
    """None where the cells have shifted. A last column "Name" may hold an unquoted comma."""
    columns = table.people.names
    if not overlong:
        return " ".join(filter(None, (table.text(row, column) for column in columns)))
    return table.free_text(row, columns[0]) if columns == [len(table.header) - 1] else None


def _fault(identity: str, name: str | None) -> str | None:
    if name is None:
        return "this row has more cells than the header. Put text with a delimiter in quotes."
    if not any(map(str.isalnum, identity)):
        return "this row has no ID. Add one."
    if re.fullmatch(r"\d[.,]\d+E\+\d+|\d{4}-\d\d-\d\d \S+", identity):
        return f'a spreadsheet has turned this ID into "{identity}". Format the column as text.'
    if max(len(identity), len(name)) > MAX_TEXT:
        return f"an ID or a name is longer than the limit of {MAX_TEXT} characters. Shorten it."
    return None


def plain_id(text: str) -> str:
    """A program that took the ID for a number may have written 12345.0."""
    return found[1] if (found := re.fullmatch(r"(\d{3,})[.,]00?", text)) else text


def numbered_copies(count: int) -> list[Student]:
    if not 0 < count <= MAX_STUDENTS:
        raise InputError(
            f"give a number from 1 to the limit of {MAX_STUDENTS} students.", argument("copies")
        )
    return [Student(f"{number:03}") for number in range(1, count + 1)]
