"""The students of a course."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import InputError, argument, located
from ..files.cells import MAX_STUDENTS, MAX_TABLE_BYTES, TableRow
from ..files.identifiers import Identifiers, IdKind
from ..files.reading import read_bytes
from ..files.tables import NO_HEADER, StudentTable, read_tables

MAX_TEXT = 200
SHIFTED = "this row has more cells than the header. Put text with a delimiter in quotes."
# What a spreadsheet makes of an ID that it takes for a long number or a date: 1,23E+11.
GARBLED_ID = r"\d[.,]\d+E\+\d+|\d{4}-\d\d-\d\d \S+"


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    id_kind: IdKind = "number"
    identifiers: Identifiers = field(default_factory=dict)


@dataclass(frozen=True)
class _StudentList:
    """One sheet's students by their IDs, and what is wrong with each of its other rows."""

    students: dict[str, Student]
    skipped: list[InputError]


def read_roster(path: Path, warn: Callable[[list[str]], None] | None = None) -> list[Student]:
    """`warn` hears of the rows that are skipped. Without it, such a row is an error."""
    with located(file=str(path)):
        found = _only_list(read_tables(read_bytes(path, MAX_TABLE_BYTES)))
        may_skip = warn is not None and len(found.students) > 0
        if found.skipped and not may_skip:
            raise found.skipped[0]
        if not found.students:
            raise InputError("the table lists no student. Add a row for each below the header.")
    if warn and found.skipped:
        warn([f"{path}: {fault} The row is skipped." for fault in found.skipped])
    return list(found.students.values())


def _only_list(tables: list[StudentTable]) -> _StudentList:
    """Several sheets may list the same students, and sheets without any do not count."""
    if not tables:
        raise InputError(f'{NO_HEADER}, and the names "name", or "Vorname" and "Nachname".')
    lists = {table.sheet: _student_list(table) for table in tables}
    filled = [sheet for sheet in lists if lists[sheet].students]
    if not filled:
        return lists[tables[0].sheet]
    first = lists[filled[0]]
    if any(lists[sheet].students.keys() != first.students.keys() for sheet in filled):
        raise InputError(
            f"the sheets {', '.join(filled)} hold different lists of students. Keep one of "
            "them, or put all students on one sheet."
        )
    return first


def _student_list(table: StudentTable) -> _StudentList:
    students: dict[str, Student] = {}
    places: dict[str, str] = {}
    skipped = []
    overlong = table.overlong_rows()
    column = _id_column(table)
    for row in table.rows:
        place = table.place(row)
        identity = plain_id(table.text(row, column))
        name = _name(table, row, row.number in overlong)
        if name is None:
            skipped.append(InputError(SHIFTED, place))
        elif fault := _fault(identity, name):
            skipped.append(InputError(fault, place))
        elif identity not in students:
            students[identity] = Student(identity, name)
            places[identity] = place
        elif students[identity].name == name:
            skipped.append(InputError(f"this repeats {places[identity]}. Remove one.", place))
        else:
            raise InputError(
                f'the ID "{identity}" belongs to "{name}" here, and to '
                f'"{students[identity].name}" in {places[identity]}. Correct one of them.',
                place,
            )
    return _StudentList(students, skipped)


def _id_column(table: StudentTable) -> int:
    """A column that is wholly empty, as Moodle's ID number often is, gives way to the next."""

    def content(column: int) -> tuple[str, ...]:
        return tuple(table.text(row, column) for row in table.rows)

    filled = [column for column in table.people.ids if any(content(column))]
    if len(set(map(content, filled))) > 1:
        names = " and ".join(f'"{table.header[column]}"' for column in filled)
        raise InputError(f"the columns {names} can both be the ID. Rename or remove one.")
    if filled:
        return filled[0]
    for column in table.people.other_ids:
        if any(content(column)):
            return column
    return table.people.ids[0]


def _name(table: StudentTable, row: TableRow, overlong: bool) -> str | None:
    """None where the cells have shifted. A last column "Name" may hold an unquoted comma."""
    columns = table.people.names
    if not overlong:
        parts = [table.text(row, column) for column in columns]
        return " ".join(part for part in parts if part)
    last_column = len(table.header) - 1
    if columns == [last_column]:
        return table.free_text(row, last_column)
    return None


def _fault(identity: str, name: str) -> str | None:
    if not any(map(str.isalnum, identity)):
        return "this row has no ID. Add one."
    if re.fullmatch(GARBLED_ID, identity):
        return f'a spreadsheet has turned this ID into "{identity}". Format the column as text.'
    if max(len(identity), len(name)) > MAX_TEXT:
        return f"an ID or a name is longer than the limit of {MAX_TEXT} characters. Shorten it."
    return None


def plain_id(text: str) -> str:
    """A program that took the ID for a number may have written 12345.0."""
    if found := re.fullmatch(r"(\d{3,})[.,]00?", text):
        return found[1]
    return text


def numbered_copies(count: int) -> list[Student]:
    if not 0 < count <= MAX_STUDENTS:
        raise InputError(
            f"give a number from 1 to the limit of {MAX_STUDENTS} students.", argument("copies")
        )
    return [Student(f"{number:03}") for number in range(1, count + 1)]
