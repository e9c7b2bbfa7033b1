"""The grading worksheet of a Moodle assignment, in German or English."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...errors import located
from .archives import is_archive
from .cells import MAX_TABLE_BYTES, cell_text
from .identifiers import ListedPerson
from .reading import read_bytes
from .tables import StudentTable, read_tables

GRADE = ("grade", "bewertung")
MAXIMUM = ("maximum grade", "bestwertung", "maximale bewertung")
GRADED_AT = ("last modified (grade)", "zuletzt geändert (bewertung)")
ONLINE_TEXT = ("online text", "texteingabe online")
GROUP = ("group", "gruppe")
FOR_GROUPS = (
    "students submit in groups in this assignment. Moodle would hand each file to a whole group, "
    'and its uploads name no student. Use an assignment with "Students submit in groups" set to '
    "No, and its grading worksheet."
)
WHERE_TO_GET = (
    'Tick "Offline grading worksheet" in the assignment\'s settings, and choose "Download grading '
    'worksheet" on its page of submissions'
)


@dataclass(frozen=True)
class WorksheetRow:
    person: ListedPerson
    cells: tuple[str, ...]

    @property
    def number(self) -> str:
        return self.person.identifiers["participant"]


@dataclass(frozen=True)
class GradingWorksheet:
    header: tuple[str, ...]
    rows: tuple[WorksheetRow, ...]


def column_named(header: Sequence[str], names: Sequence[str]) -> int | None:
    for column, text in enumerate(header):
        if text.casefold() in names:
            return column
    return None


def is_for_groups(header: Sequence[str]) -> bool:
    return column_named(header, GROUP) is not None


def is_worksheet(table: StudentTable) -> bool:
    """The participants' numbers tell, and only a table with a grade can go back to Moodle."""
    return "participant" in table.kinds.values() and column_named(table.header, GRADE) is not None


def worksheet_in(path: Path) -> GradingWorksheet | None:
    """None for a file that is something else."""
    if is_archive(path):
        return None
    with located(file=str(path)):
        tables = list(filter(is_worksheet, read_tables(read_bytes(path, MAX_TABLE_BYTES))))
        if not tables:
            return None
        table = tables[0]
        return GradingWorksheet(tuple(table.header), tuple(_rows(table)))


def _rows(table: StudentTable) -> Iterator[WorksheetRow]:
    """A row that a lecturer has added, or whose cells have shifted, is nothing that Moodle takes."""
    online_text = column_named(table.header, ONLINE_TEXT)
    overlong = table.overlong_rows()
    for row in table.rows:
        person = table.person(row)
        if "participant" not in person.identifiers or row.number in overlong:
            continue
        cells = [table.cell(row, column) for column in range(len(table.header))]
        texts = [cell if isinstance(cell, str) else cell_text(cell) for cell in cells]
        # Moodle does not read this back, and a student's quotes in it could spoil the whole file.
        if online_text is not None:
            texts[online_text] = ""
        yield WorksheetRow(person, tuple(texts))
