"""The assignment's grading worksheet, as the issued folder keeps it.

Its numbers tell whose an upload is, and `grade` fills it in.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...generator.files.identifiers import Identifiers, ListedPerson
from ...generator.files.moodle_worksheet import (
    GradingWorksheet,
    WorksheetRow,
    worksheet_in,
)
from ...generator.issued.issued_file import IssuedFolder
from ...generator.issued.stored_json import read_stored, write_stored
from .handed_files import digest_of
from .listed_people import PeopleMatcher
from .submissions import form_columns

LIST_NAME = "moodle-list.json"
LONGEST_HEADER = 2000


@dataclass(frozen=True)
class CourseList:
    """`rows` are by the students' IDs. `seen` holds a digest of each worksheet so far."""

    header: tuple[str, ...] = ()
    rows: dict[str, WorksheetRow] = field(default_factory=dict)
    seen: tuple[str, ...] = ()

    @property
    def accounts(self) -> dict[str, ListedPerson]:
        return {student: row.person for student, row in self.rows.items()}

    @property
    def numbers(self) -> set[str]:
        return {row.number for row in self.rows.values()}

    def known_as(self, issued: IssuedFolder) -> dict[str, Identifiers]:
        """Each student's identifiers, with those that only Moodle has given."""
        accounts = self.accounts
        known: dict[str, Identifiers] = {}
        for student in issued.students.values():
            in_moodle = accounts[student.id].identifiers if student.id in accounts else {}
            known[student.id] = {**in_moodle, **student.known_as}
        return known

    def with_worksheet(self, worksheet: GradingWorksheet, issued: IssuedFolder) -> "CourseList":
        """Rows add up, since Moodle gives a worksheet for each tutorial group."""
        rows = _matched_rows(worksheet, issued)
        if not rows:
            return self
        if worksheet.header == self.header:
            rows = _beside(self.rows, worksheet.rows) | rows
        return CourseList(
            worksheet.header, rows, tuple(dict.fromkeys([*self.seen, _digest(worksheet)]))
        )

    def with_news_of(self, worksheet: GradingWorksheet, issued: IssuedFolder) -> "CourseList":
        """A worksheet that was seen before undoes no newer one, and only adds those who lack a row."""
        if _digest(worksheet) not in self.seen:
            return self.with_worksheet(worksheet, issued)
        if worksheet.header != self.header:
            return self
        rows = _beside(_matched_rows(worksheet, issued), self.rows.values())
        return replace(
            self, rows=self.rows | {key: rows[key] for key in rows if key not in self.rows}
        )

    def write(self, folder: Path) -> None:
        if self.rows:
            write_stored(folder / LIST_NAME, self)


def _matched_rows(worksheet: GradingWorksheet, issued: IssuedFolder) -> dict[str, WorksheetRow]:
    match = PeopleMatcher(issued.students).match([row.person for row in worksheet.rows])
    return {student: worksheet.rows[place] for student, place in match.places.items()}


def _digest(worksheet: GradingWorksheet) -> str:
    return digest_of(repr([row.cells for row in worksheet.rows]).encode())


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
