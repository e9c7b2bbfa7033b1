"""The assignment's grading worksheet, as the issued folder keeps it.

Its numbers tell whose an upload is, and `grade` fills it in.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ...generator.files.identifiers import ListedPerson
from ...generator.files.moodle_worksheet import (
    GradingWorksheet,
    WorksheetRow,
    worksheet_in,
)
from ...generator.issued.issued_file import IssuedFolder
from ...generator.issued.stored_json import read_stored, write_stored
from .listed_people import PeopleMatcher
from .submissions import form_columns

LIST_NAME = "moodle-list.json"
LONGEST_HEADER = 2000


@dataclass(frozen=True)
class CourseList:
    """`rows` are by the students' IDs."""

    header: tuple[str, ...] = ()
    rows: dict[str, WorksheetRow] = field(default_factory=dict)

    @property
    def accounts(self) -> dict[str, ListedPerson]:
        return {student: row.person for student, row in self.rows.items()}

    def with_worksheet(
        self, worksheet: GradingWorksheet, issued: IssuedFolder, overrules: bool = True
    ) -> "CourseList":
        """Rows add up, since Moodle gives a worksheet for each tutorial group.

        A roster does not overrule, since it may be the worksheet of an earlier assignment.
        """
        match = PeopleMatcher(issued.students).match([row.person for row in worksheet.rows])
        rows = {student: worksheet.rows[place] for student, place in match.places.items()}
        if worksheet.header != self.header:
            is_news = bool(rows) and (overrules or not rows.keys() <= self.rows.keys())
            return CourseList(worksheet.header, rows) if is_news else self
        if overrules:
            return CourseList(self.header, _beside(self.rows, worksheet.rows) | rows)
        return CourseList(self.header, _beside(rows, self.rows.values()) | self.rows)

    def write(self, folder: Path) -> None:
        if self.rows:
            write_stored(folder / LIST_NAME, self)


def _beside(
    rows: Mapping[str, WorksheetRow], others: Iterable[WorksheetRow]
) -> dict[str, WorksheetRow]:
    """A course that has moved to another Moodle meets its old numbers again, on other people."""
    taken = {row.number for row in others}
    return {student: row for student, row in rows.items() if row.number not in taken}


def read_course_list(folder: Path) -> CourseList:
    remedy = "delete it, and give the grading worksheet to `grade` or `deliver` again"
    return read_stored(CourseList, folder / LIST_NAME, remedy) or CourseList()


def list_and_answers(
    folder: Path, issued: IssuedFolder, paths: Sequence[Path]
) -> tuple[CourseList, list[Path]]:
    """A grading worksheet among the named files brings the kept one up to date."""
    course_list = read_course_list(folder)
    answers = []
    for path in paths:
        worksheet = worksheet_in(path) if _may_be_worksheet(path) else None
        if worksheet and not form_columns(issued).finds_any(worksheet.header):
            course_list = course_list.with_worksheet(worksheet, issued)
        else:
            answers.append(path)
    return course_list, answers


def _may_be_worksheet(path: Path) -> bool:
    """Spares a large table of answers being read twice."""
    if path.suffix.lower() != ".csv" or not path.is_file():
        return False
    with path.open("rb") as file:
        return b"Status" in file.readline(LONGEST_HEADER)
