"""Reading what was handed in: tables, students' text files, and folders of both."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError, located
from ...generator.files.cells import MAX_TABLE_BYTES, Cell, TableRow, cell_text
from ...generator.files.reading import decode, read_bytes
from ...generator.files.spreadsheets import is_spreadsheet
from ...generator.files.tables import NO_HEADER, StudentTable, read_tables
from ...generator.issued.issued_file import FILE_NAME, IssuedFolder
from ..marks import Finding
from .matching import ColumnMatcher, StudentMatcher
from .numbers import is_blank

SUFFIXES = (".txt", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
MAX_LINES = 5000
LONGEST_LINE = 1000
SHOWN = 60
LISTED_IDS = 5
# The column of IDs is the one that knows most students in so many rows.
ROWS_FOR_IDS = 200
# An answer's name and its value, as in `1.X1 = -45`.
NAMED_VALUE = re.compile(r"([^=:;\t]*?) *[=:;\t]+(.*)")
# What operating systems and office programs leave in a folder.
HIDDEN_PREFIXES = (".", "~$", "__MACOSX")
SYSTEM_FILES = ("thumbs.db", "desktop.ini")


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


def shortened(text: str) -> str:
    if len(text) <= SHOWN:
        return text
    return text[: SHOWN - 1] + "…"


def source_of(path: Path, table: StudentTable, line: int | None = None) -> str:
    """Such as answers.xlsx[Sheet1]:4."""
    source = str(path)
    if table.sheet:
        source += f"[{table.sheet}]"
    if line:
        source += f":{line}"
    return source


class Submissions:
    """`entries` holds each student's cells that are not blank. The last value for an answer counts."""

    def __init__(self, issued: IssuedFolder) -> None:
        self.entries: dict[str, dict[str, SubmittedCell]] = {}
        self.findings: list[Finding] = []
        self.students = StudentMatcher(issued.students)
        names = _form_columns(issued)
        self._columns = ColumnMatcher(names)
        self._example = names[0] if names else "1.X1"

    def read(self, paths: Iterable[Path]) -> None:
        """A fault in a file that was named stops the run. One in a folder's file is reported."""
        for path in dict.fromkeys(paths):
            if path.is_dir():
                self._read_folder(path)
            else:
                self._read_file(path)

    def identify(self, text: str, fitting: list[str], source: str, name: str = "") -> str | None:
        """The one ID that fits. Anything else is reported."""
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            cause = "ambiguous_id"
        elif text:
            cause = "unknown_id"
        else:
            cause = "no_id"
        given = f"{text} ({name})" if text and name else text + name
        listed = ", ".join(fitting[:LISTED_IDS])
        self.findings.append(Finding(cause, source, given=shortened(given), detail=listed))
        return None

    def _read_folder(self, folder: Path) -> None:
        for file in _files_in(folder):
            if file.suffix.lower() not in SUFFIXES:
                self.findings.append(Finding("other_file", str(file)))
                continue
            try:
                self._read_file(file)
            except InputError as error:
                self.findings.append(Finding("bad_file", str(file), detail=error.message))

    def _read_file(self, path: Path) -> None:
        with located(file=str(path)):
            data = read_bytes(path, MAX_TABLE_BYTES)
            tables = read_tables(data)
            if any(map(self._has_answers, tables)):
                self._read_tables(path, tables)
            elif is_spreadsheet(data) or not self._read_lines(path, decode(data)):
                raise InputError(self._why_no_answers(path, tables))

    def _has_answers(self, table: StudentTable) -> bool:
        for header in table.header:
            answer, _ = self._columns.find(header)
            if answer:
                return True
        return False

    def _why_no_answers(self, path: Path, tables: list[StudentTable]) -> str:
        if tables:
            return (
                f'no column is named after an answer of this sheet, such as "{self._example}". '
                "Copy the header from answers.csv, or check that this is the right folder."
            )
        if path.suffix.lower() == ".txt":
            return f'this file holds no answer. Write lines such as "{self._example} = -181,5".'
        return f"{NO_HEADER}, as answers.csv does."

    def _read_tables(self, path: Path, tables: list[StudentTable]) -> None:
        unused = []
        for table in tables:
            if self._has_answers(table):
                self._read_table(path, table)
            else:
                unused.append(Finding("other_sheet", source_of(path, table)))
        self.findings += unused

    def _read_table(self, path: Path, table: StudentTable) -> None:
        people = table.people
        identities = [*people.ids, *people.other_ids]
        id_column = max(identities, key=lambda column: self._known_ids(table, column))
        columns = self._answer_columns(path, table, {*identities, *people.names})
        seen: dict[str, str] = {}
        overlong = table.overlong_rows()
        for row in table.rows:
            if not any(map(cell_text, row.cells)):
                continue
            source = source_of(path, table, row.number)
            student = self._student_in(table, row, id_column, source)
            if student is None:
                continue
            if student in seen:
                self.findings.append(Finding("repeated_row", source, student, detail=seen[student]))
            seen[student] = source
            fault = ""
            if row.number in overlong:
                fault = "shifted"
                self.findings.append(Finding("shifted_row", source, student))
            for column, (answer, unit) in columns.items():
                entry = SubmittedCell(table.cell(row, column), source, unit, fault)
                self._add(student, answer, entry)

    def _student_in(
        self, table: StudentTable, row: TableRow, id_column: int, source: str
    ) -> str | None:
        text = table.text(row, id_column)
        name = " ".join(table.text(row, column) for column in table.people.names).strip()
        return self.identify(text, self.students.fitting(text), source, name)

    def _known_ids(self, table: StudentTable, column: int) -> int:
        texts = [table.text(row, column) for row in table.rows[:ROWS_FOR_IDS]]
        return len([text for text in texts if self.students.fitting(text)])

    def _answer_columns(
        self, path: Path, table: StudentTable, people: set[int]
    ) -> dict[int, tuple[str, str]]:
        """The answer and the unit of each column that names one. The others are reported."""
        source = source_of(path, table)
        columns: dict[int, tuple[str, str]] = {}
        named = set()
        for column, header in enumerate(_all_headers(table)):
            if column in people:
                continue
            answer, unit = self._columns.find(header)
            if answer:
                if answer in named:
                    self.findings.append(Finding("repeated_column", source, given=header))
                named.add(answer)
                columns[column] = answer, unit
            elif header:
                self.findings.append(Finding("unknown_column", source, given=shortened(header)))
            elif any(table.text(row, column) for row in table.rows):
                self.findings.append(Finding("no_header", source, given=str(column + 1)))
        return columns

    def _read_lines(self, path: Path, text: str) -> bool:
        """A student's own file. Returns whether it is one."""
        lines = text.split("\n", MAX_LINES)
        known = []
        unknown = []
        for number, line in enumerate(lines[:MAX_LINES], 1):
            stripped = cell_text(line)
            if not stripped or stripped.startswith(("#", "//")):
                continue
            source = f"{path}:{number}"
            name, value = _name_and_value(line)
            answer, unit = self._columns.find(cell_text(name))
            if answer:
                known.append((answer, SubmittedCell(value.rstrip(";"), source, unit)))
            else:
                unknown.append((source, shortened(stripped)))
        if not known:
            return False
        if len(lines) > MAX_LINES:
            raise InputError(f"the limit is {MAX_LINES} lines a student. Remove the others.")
        if student := self.identify(path.stem, self.students.of_file(path.stem), str(path)):
            for answer, entry in known:
                self._add(student, answer, entry)
            for source, given in unknown:
                self.findings.append(Finding("unknown_line", source, student, given=given))
        return True

    def _add(self, student: str, answer: str, entry: SubmittedCell) -> None:
        if isinstance(entry.cell, str) and is_blank(entry.cell):
            return
        entries = self.entries.setdefault(student, {})
        earlier = entries.get(answer)
        if earlier and earlier.text.replace(",", ".") != entry.text.replace(",", "."):
            detail = f"{shortened(earlier.text)} ({earlier.source})"
            self.findings.append(
                Finding("replaced", entry.source, student, answer, shortened(entry.text), detail)
            )
        entries[answer] = entry


def _form_columns(issued: IssuedFolder) -> list[str]:
    """Every field that any student has, such as 1.X1."""
    names: dict[str, None] = {}
    for student in issued.students.values():
        for number, record in enumerate(student.problems, 1):
            for name in record.field_names():
                names[f"{number}.{name}"] = None
    return list(names)


def _all_headers(table: StudentTable) -> list[str]:
    """In a spreadsheet, cells can stand to the right of the header. Their header is empty."""
    headers = list(table.header)
    if not table.delimiter:
        width = max((len(row.cells) for row in table.rows), default=0)
        headers += [""] * (width - len(headers))
    return headers


def _name_and_value(line: str) -> tuple[str, str]:
    """Without a sign between the two, the name ends at the first space."""
    if parts := NAMED_VALUE.fullmatch(line.strip()[:LONGEST_LINE]):
        return parts[1], parts[2]
    name, _, value = cell_text(line).partition(" ")
    return name, value


def _files_in(folder: Path) -> list[Path]:
    """In the order of their names, so that `ID (2).txt` comes after `ID.txt`."""
    if (folder / FILE_NAME).exists():
        raise InputError(
            "this is an issued folder, which holds the key. Name the file or the folder with the "
            "students' answers.",
            file=str(folder),
        )
    files = [path for path in folder.rglob("*") if _is_handed_in(path, folder)]
    if not files:
        raise InputError("this folder holds no file. Put the answers into it.", file=str(folder))
    return sorted(files, key=lambda path: (path.parent, path.stem, path.suffix))


def _is_handed_in(path: Path, folder: Path) -> bool:
    is_hidden = any(part.startswith(HIDDEN_PREFIXES) for part in path.relative_to(folder).parts)
    return path.is_file() and not is_hidden and path.name.lower() not in SYSTEM_FILES
