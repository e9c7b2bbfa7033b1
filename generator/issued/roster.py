"""The students of a course."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import InputError, argument, located
from ..files.archives import is_archive
from ..files.cells import MAX_STUDENTS, MAX_TABLE_BYTES, TableRow
from ..files.headers import is_staff, role_column
from ..files.identifiers import Identifiers, IdKind, id_kind, plain_id, with_id
from ..files.ilias_folders import read_ilias_list
from ..files.reading import read_bytes
from ..files.tables import NO_HEADER, StudentTable, read_tables
from .amendments import some_of

MAX_TEXT = 200
SHIFTED = "this row has more cells than the header. Put text with a delimiter in quotes."
# What a spreadsheet makes of an ID that it takes for a long number or a date: 1,23E+11.
GARBLED_ID = r"\d[.,]\d+E\+\d+|\d{4}-\d\d-\d\d \S+"

Warn = Callable[[list[str]], None]


@dataclass(frozen=True)
class Student:
    """`identifiers` are all that the roster gives, where it gives more than the ID."""

    id: str
    name: str = ""
    id_kind: IdKind = "number"
    identifiers: Identifiers = field(default_factory=dict)

    @property
    def known_as(self) -> Identifiers:
        return with_id(self.id, self.id_kind, self.identifiers)


@dataclass
class _StudentList:
    """One sheet's students by their IDs, its `staff`, and what is wrong with its other rows."""

    students: dict[str, Student] = field(default_factory=dict)
    staff: list[str] = field(default_factory=list)
    skipped: list[InputError] = field(default_factory=list)
    _places: dict[str, str] = field(default_factory=dict)

    def add(self, student: Student, place: str) -> None:
        earlier = self.students.get(student.id)
        if fault := _fault(student):
            self.skipped.append(InputError(fault, place))
        elif earlier is None:
            self.students[student.id] = student
            self._places[student.id] = place
        elif earlier.name == student.name:
            repeated = self._places[student.id]
            self.skipped.append(InputError(f"this repeats {repeated}. Remove one.", place))
        else:
            raise InputError(
                f'the ID "{student.id}" belongs to "{student.name}" here, and to '
                f'"{earlier.name}" in {self._places[student.id]}. Correct one of them.',
                place,
            )


def read_roster(path: Path, warn: Warn | None = None) -> list[Student]:
    """`warn` hears of the rows that are skipped. Without it, a faulty row is an error."""
    with located(file=str(path)):
        if is_archive(path):
            found = _from_ilias(path, warn)
        else:
            found = _only_list(read_tables(read_bytes(path, MAX_TABLE_BYTES)))
        may_skip = warn is not None and len(found.students) > 0
        if found.skipped and not may_skip:
            raise found.skipped[0]
        if not found.students:
            raise InputError("the table lists no student. Add a row for each below the header.")
    if warn and found.skipped:
        warn([f"{path}: {fault} The row is skipped." for fault in found.skipped])
    if warn and found.staff:
        warn([f"{path}: no student by their role, and so without a sheet: {some_of(found.staff)}."])
    return list(found.students.values())


def _from_ilias(path: Path, warn: Warn | None) -> _StudentList:
    found = _StudentList()
    for folder, person in read_ilias_list(path).people.items():
        if login := person.identifiers.get("login"):
            student = Student(login, person.name, id_kind("login", login), person.identifiers)
        else:
            student = Student(
                f"ILIAS-{person.identifiers['ilias']}", "", "other", person.identifiers
            )
        found.add(student, folder)
    nameless = [student.id for student in found.students.values() if not student.name]
    if warn and nameless:
        advice = (
            f"{path}: ILIAS cannot spell the name of {some_of(nameless)} in a folder, so their "
            "pages show none. For true names, hand nothing out yet, and issue the sheet into a new "
            f"folder with the course's member export as {argument('roster')}."
        )
        warn([advice])
    return found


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
    found = _StudentList()
    overlong = table.overlong_rows()
    roles = role_column(table.header)
    columns = _id_columns(table)
    # Only where the list says who is a student can the next identifier stand in for a missing one.
    if roles is None and "participant" not in table.kinds.values():
        columns = columns[:1]
    for row in table.rows:
        place = table.place(row)
        name = _name(table, row, row.number in overlong)
        if name is None:
            found.skipped.append(InputError(SHIFTED, place))
        elif roles is not None and is_staff(table.text(row, roles)):
            found.staff.append(name or place)
        elif not _is_canvas_heading(table, row):
            found.add(_student(table, row, name, columns), place)
    return found


def _student(table: StudentTable, row: TableRow, name: str, id_columns: list[int]) -> Student:
    column = next((column for column in id_columns if table.text(row, column)), id_columns[0])
    identity = plain_id(table.text(row, column))
    identifiers = {
        kind: text
        for kind, text in table.person(row).identifiers.items()
        if len(text) <= MAX_TEXT and not re.fullmatch(GARBLED_ID, text)
    }
    if list(identifiers.values()) == [identity]:
        identifiers = {}
    return Student(identity, name, id_kind(table.kinds[column], identity), identifiers)


def _is_canvas_heading(table: StudentTable, row: TableRow) -> bool:
    """Its gradebook has rows such as "Points Possible" below the header."""
    return "canvas" in table.kinds.values() and not table.person(row).identifiers


def _id_columns(table: StudentTable) -> list[int]:
    """The best first. One that is wholly empty, as Moodle's ID number often is, is left out."""

    def content(column: int) -> tuple[str, ...]:
        return tuple(table.text(row, column) for row in table.rows)

    filled = [column for column in table.kinds if any(content(column))]
    if not filled:
        return table.people.ids
    rivals = [column for column in filled if table.kinds[column] == table.kinds[filled[0]]]
    if filled[0] in table.people.ids and len(set(map(content, rivals))) > 1:
        names = " and ".join(f'"{table.header[column]}"' for column in rivals)
        raise InputError(f"the columns {names} can both be the ID. Rename or remove one.")
    return filled


def _name(table: StudentTable, row: TableRow, overlong: bool) -> str | None:
    """None where the cells have shifted. A last column "Name" may hold an unquoted comma."""
    if not overlong:
        return table.name(row)
    last_column = len(table.header) - 1
    if table.people.names == [last_column]:
        return table.free_text(row, last_column)
    return None


def _fault(student: Student) -> str | None:
    if not any(map(str.isalnum, student.id)):
        return "this row has no ID. Add one."
    if re.fullmatch(GARBLED_ID, student.id):
        return f'a spreadsheet has turned this ID into "{student.id}". Format the column as text.'
    if max(len(student.id), len(student.name)) > MAX_TEXT:
        return f"an ID or a name is longer than the limit of {MAX_TEXT} characters. Shorten it."
    return None


def numbered_copies(count: int) -> list[Student]:
    if not 0 < count <= MAX_STUDENTS:
        raise InputError(
            f"give a number from 1 to the limit of {MAX_STUDENTS} students.", argument("copies")
        )
    return [Student(f"{number:03}") for number in range(1, count + 1)]


def are_numbered_copies(names: Mapping[str, str]) -> bool:
    """Such copies say nothing of who took them. The `names` are by ID."""
    numbers = {f"{number:03}" for number in range(1, len(names) + 1)}
    return not any(names.values()) and set(names) == numbers
