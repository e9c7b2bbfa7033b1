"""Reading one file that was handed in: a table, or a student's text file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import InputError
from ...generator.files.cells import Cell, TableRow, cell_text
from ...generator.files.moodle_worksheet import is_worksheet
from ...generator.files.reading import decode
from ...generator.files.spreadsheets import is_spreadsheet
from ...generator.files.tables import NO_HEADER, StudentTable, read_tables
from ...generator.issued.issued_file import IssuedFolder
from ..marks import Finding
from .labels import LabelKind, LabelReader, StatedLabel
from .matching import ColumnMatcher, StudentMatcher
from .numbers import is_blank
from .online_text import ONLINE_TEXT, online_text
from .quiz_responses import QuizAttempt, is_responses_export, quiz_attempts

MAX_LINES = 5000
LONGEST_LINE = 1000
SHOWN = 60
TYPED_FILE = "onlinetext.txt"
# The column of IDs is the one that knows most students in so many rows.
ROWS_FOR_IDS = 200
# An answer's name and its value, as in `1.X1 = -45`.
NAMED_VALUE = re.compile(r"([^=:;\t]*?) *[=:;\t]+(.*)")


@dataclass(frozen=True, slots=True)
class SubmittedCell:
    """`unit` is the one that the column's header names. A `fault` makes the cell unreadable."""

    cell: Cell
    source: str
    unit: str = ""
    fault: str = ""

    @property
    def text(self) -> str:
        return cell_text(self.cell)


@dataclass
class HandedWork:
    """One row of a table, or one text file. The students in `fitting` fit its `stated_id`.

    `cells` are those that are not blank, by answer. The `findings` do not name a student yet.
    """

    source: str
    stated_id: str
    fitting: list[str]
    name: str = ""
    cells: list[tuple[str, SubmittedCell]] = field(default_factory=list)
    labels: list[StatedLabel] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def add(self, answer: str, entry: SubmittedCell) -> None:
        if not isinstance(entry.cell, str) or not is_blank(entry.cell):
            self.cells.append((answer, entry))


@dataclass
class ReadPart:
    """A text file, or one sheet of a table, and what is wrong with it as a whole."""

    works: list[HandedWork] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    attempts: list[QuizAttempt] = field(default_factory=list)


def shortened(text: str) -> str:
    if len(text) <= SHOWN:
        return text
    return text[: SHOWN - 1] + "…"


def source_of(path: Path | str, table: StudentTable, line: int | None = None) -> str:
    """Such as answers.xlsx[Sheet1]:4."""
    source = str(path)
    if table.sheet:
        source += f"[{table.sheet}]"
    if line:
        source += f":{line}"
    return source


class AnswerReader:
    def __init__(self, issued: IssuedFolder, students: StudentMatcher, labels: LabelReader) -> None:
        self._students = students
        self._labels = labels
        self._columns = form_columns(issued)
        self._example = next(iter(self._columns.names), "1.X1")

    def read(self, shown: str, name: str, data: bytes) -> list[ReadPart]:
        """`shown` stands for the file in findings, and its `name` may hold an ID."""
        if name == ONLINE_TEXT:
            text = online_text(data)
            # Moodle writes this file for a box that was left empty, too.
            return self.read(shown, TYPED_FILE, text.encode()) if text else []
        tables = read_tables(data)
        if any(map(self._has_answers, tables)):
            return [self._read_table(shown, table) for table in tables]
        if exports := list(filter(is_responses_export, tables)):
            return [_read_quiz(shown, table) for table in exports]
        if not is_spreadsheet(data) and (work := self._read_lines(shown, name, decode(data))):
            return [ReadPart([work])]
        raise InputError(self._why_no_answers(name, tables))

    def _has_answers(self, table: StudentTable) -> bool:
        return self._columns.finds_any(table.header)

    def _why_no_answers(self, name: str, tables: list[StudentTable]) -> str:
        if any(map(is_worksheet, tables)):
            return (
                "this is Moodle's grading worksheet, which holds no answers. To have it filled "
                "in, name the CSV file itself, as Moodle wrote it."
            )
        if tables:
            return (
                f'no column is named after an answer of this sheet, such as "{self._example}". '
                "Copy the header from answers.csv, or check that this is the right folder."
            )
        if name.lower().endswith(".txt"):
            return f'this file holds no answer. Write lines such as "{self._example} = -181,5".'
        return f"{NO_HEADER}, as answers.csv does."

    def _read_table(self, shown: str, table: StudentTable) -> ReadPart:
        if not self._has_answers(table):
            return ReadPart(findings=[Finding("other_sheet", source_of(shown, table))])
        identities = list(table.people.kinds)
        id_column = max(identities, key=lambda column: self._known_ids(table, column))
        labels = self._label_columns(table)
        taken = {*identities, *table.people.names, *labels}
        columns, findings = self._answer_columns(source_of(shown, table), table, taken)
        overlong = table.overlong_rows()
        works = []
        for row in table.rows:
            if not any(map(cell_text, row.cells)):
                continue
            source = source_of(shown, table, row.number)
            text = table.text(row, id_column)
            work = HandedWork(source, text, self._students.fitting(text), table.name(row))
            fault = ""
            if row.number in overlong:
                fault = "shifted"
                work.findings.append(Finding("shifted_row", source))
            else:
                work.labels += _labels_in(table, row, labels)
            for column, (answer, unit) in columns.items():
                work.add(answer, SubmittedCell(table.cell(row, column), source, unit, fault))
            works.append(work)
        return ReadPart(works, findings)

    def _known_ids(self, table: StudentTable, column: int) -> int:
        texts = [table.text(row, column) for row in table.rows[:ROWS_FOR_IDS]]
        return len([text for text in texts if self._students.fitting(text)])

    def _label_columns(self, table: StudentTable) -> dict[int, LabelKind]:
        found = {}
        for column, header in enumerate(table.header):
            answer, _ = self._columns.find(header)
            if not answer and (kind := self._labels.kind_of(header)):
                found[column] = kind
        return found

    def _answer_columns(
        self, source: str, table: StudentTable, taken: set[int]
    ) -> tuple[dict[int, tuple[str, str]], list[Finding]]:
        """The answer and the unit of each column that names one. The others are reported."""
        columns: dict[int, tuple[str, str]] = {}
        findings = []
        named = set()
        for column, header in enumerate(_all_headers(table)):
            if column in taken:
                continue
            answer, unit = self._columns.find(header)
            if answer:
                if answer in named:
                    findings.append(Finding("repeated_column", source, given=header))
                named.add(answer)
                columns[column] = answer, unit
            elif header:
                findings.append(Finding("unknown_column", source, given=shortened(header)))
            elif any(table.text(row, column) for row in table.rows):
                findings.append(Finding("no_header", source, given=str(column + 1)))
        return columns, findings

    def _read_lines(self, shown: str, file_name: str, text: str) -> HandedWork | None:
        """A student's own file, or None if no line names an answer."""
        stem = Path(file_name).stem
        work = HandedWork(shown, stem, self._students.of_file(stem))
        work.labels += self._labels.in_file_name(stem)
        lines = text.split("\n", MAX_LINES)
        names_an_answer = False
        for number, line in enumerate(lines[:MAX_LINES], 1):
            stripped = cell_text(line)
            if stripped.startswith(("#", "//")):
                work.labels += self._labels.in_line(stripped.lstrip("#/ "))
                continue
            source = f"{shown}:{number}"
            name, value = name_and_value(line)
            answer, unit = self._columns.find(cell_text(name))
            if answer:
                names_an_answer = True
                work.add(answer, SubmittedCell(value.rstrip(";"), source, unit))
            elif labels := self._labels.in_line(stripped):
                work.labels += labels
            elif stripped and not self._labels.kind_of(stripped):
                work.findings.append(Finding("unknown_line", source, given=shortened(stripped)))
        if not names_an_answer:
            return None
        if len(lines) > MAX_LINES:
            raise InputError(f"the limit is {MAX_LINES} lines a student. Remove the others.")
        return work


def _read_quiz(shown: str, table: StudentTable) -> ReadPart:
    sources = [source_of(shown, table, row.number) for row in table.rows]
    return ReadPart(attempts=quiz_attempts(table, shown, sources))


def _labels_in(
    table: StudentTable, row: TableRow, columns: Mapping[int, LabelKind]
) -> list[StatedLabel]:
    return [StatedLabel(kind, table.text(row, column)) for column, kind in columns.items()]


def form_columns(issued: IssuedFolder) -> ColumnMatcher:
    """Every field that any student has, such as 1.X1."""
    names: dict[str, None] = {}
    for student in issued.students.values():
        for number, record in enumerate(student.problems, 1):
            for name in record.field_names():
                names[f"{number}.{name}"] = None
    return ColumnMatcher(names)


def _all_headers(table: StudentTable) -> list[str]:
    """In a spreadsheet, cells can stand to the right of the header. Their header is empty."""
    headers = list(table.header)
    if not table.delimiter:
        width = max((len(row.cells) for row in table.rows), default=0)
        headers += [""] * (width - len(headers))
    return headers


def name_and_value(line: str) -> tuple[str, str]:
    """Without a sign between the two, the name ends at the first space."""
    if parts := NAMED_VALUE.fullmatch(line.strip()[:LONGEST_LINE]):
        return parts[1], parts[2]
    name, _, value = cell_text(line).partition(" ")
    return name, value
