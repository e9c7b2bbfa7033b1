"""Reading what was handed in: tables, students' text files, and folders of both."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError, located
from ...generator.answer_key.problem_record import field_names
from ...generator.files.cells import MAX_TABLE_BYTES, Cell, cell_text
from ...generator.files.reading import decode, read_bytes
from ...generator.files.spreadsheets import is_spreadsheet
from ...generator.files.tables import NO_HEADER, StudentTable, read_tables
from ...generator.issued.issued_file import FILE_NAME, IssuedFolder
from ..marks import Finding
from .matching import ColumnMatcher, StudentMatcher
from .numbers import is_blank

SUFFIXES = (".txt", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
MAX_LINES = 5000
SHOWN = 60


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
    return text if len(text) <= SHOWN else text[: SHOWN - 1] + "…"


def source_of(path: Path, table: StudentTable, line: int | None = None) -> str:
    return f"{path}{f'[{table.sheet}]' if table.sheet else ''}{f':{line}' if line else ''}"


class Submissions:
    """`entries` holds each student's cells that are not blank. The last value for an answer counts."""

    def __init__(self, issued: IssuedFolder) -> None:
        self.entries: dict[str, dict[str, SubmittedCell]] = {}
        self.findings: list[Finding] = []
        self.students = StudentMatcher(issued.students)
        names = {
            f"{slot}.{name}": None
            for student in issued.students.values()
            for slot, record in enumerate(student.problems, 1)
            for name in field_names(record)
        }
        self._columns, self._example = ColumnMatcher(names), next(iter(names), "1.X1")

    def read(self, paths: Iterable[Path]) -> None:
        """A fault in a file that was named stops the run. One in a folder's file is reported."""
        for path in dict.fromkeys(paths):
            if not path.is_dir():
                self._read_file(path)
                continue
            for file in _files_in(path):
                try:
                    if file.suffix.lower() in SUFFIXES:
                        self._read_file(file)
                    else:
                        self.findings.append(Finding("other_file", str(file)))
                except InputError as error:
                    self.findings.append(Finding("bad_file", str(file), detail=error.message))

    def identify(self, text: str, fitting: list[str], source: str, name: str = "") -> str | None:
        """The one ID that fits. Anything else is reported."""
        if len(fitting) == 1:
            return fitting[0]
        cause = "ambiguous_id" if fitting else "unknown_id" if text else "no_id"
        given = shortened(f"{text} ({name})" if text and name else text or name)
        self.findings.append(Finding(cause, source, given=given, detail=", ".join(fitting[:5])))
        return None

    def _read_file(self, path: Path) -> None:
        with located(file=str(path)):
            data = read_bytes(path, MAX_TABLE_BYTES)
            tables = read_tables(data)
            with_answers = [t for t in tables if any(self._columns.find(h)[0] for h in t.header)]
            for table in with_answers:
                self._read_table(path, table)
            if with_answers:
                unused = (table for table in tables if all(table is not t for t in with_answers))
                self.findings += [Finding("other_sheet", source_of(path, t)) for t in unused]
            elif is_spreadsheet(data) or not self._read_lines(path, decode(data)):
                raise InputError(self._why_no_answers(path, tables))

    def _why_no_answers(self, path: Path, tables: list[StudentTable]) -> str:
        if tables:
            return (
                f'no column is named after an answer of this sheet, such as "{self._example}". '
                "Copy the header from answers.csv, or check that this is the right folder."
            )
        if path.suffix.lower() == ".txt":
            return f'this file holds no answer. Write lines such as "{self._example} = -181,5".'
        return f"{NO_HEADER}, as answers.csv does."

    def _read_table(self, path: Path, table: StudentTable) -> None:
        people = table.people
        identities = [*people.ids, *people.other_ids]
        id_column = max(identities, key=lambda column: self._known_ids(table, column))
        columns = self._answer_columns(path, table, {*identities, *people.names})
        seen: dict[str, str] = {}
        overlong = table.overlong_rows()
        for row in table.rows:
            source, text = source_of(path, table, row.number), table.text(row, id_column)
            if not any(map(cell_text, row.cells)):
                continue
            name = " ".join(table.text(row, column) for column in people.names).strip()
            student = self.identify(text, self.students.fitting(text), source, name)
            if student is None:
                continue
            if student in seen:
                self.findings.append(Finding("repeated_row", source, student, detail=seen[student]))
            seen[student] = source
            fault = "shifted" if row.number in overlong else ""
            if fault:
                self.findings.append(Finding("shifted_row", source, student))
            for column, (answer, unit) in columns.items():
                self._add(
                    student, answer, SubmittedCell(table.cell(row, column), source, unit, fault)
                )

    def _known_ids(self, table: StudentTable, column: int) -> int:
        return sum(bool(self.students.fitting(table.text(row, column))) for row in table.rows[:200])

    def _answer_columns(
        self, path: Path, table: StudentTable, people: set[int]
    ) -> dict[int, tuple[str, str]]:
        columns: dict[int, tuple[str, str]] = {}
        width = (
            max(len(row.cells) for row in table.rows) if table.rows and not table.delimiter else 0
        )
        for i in range(max(width, len(table.header))):
            header = table.header[i] if i < len(table.header) else ""
            answer, unit = self._columns.find(header)
            if answer and i not in people:
                if any(answer == earlier for earlier, _ in columns.values()):
                    self.findings.append(
                        Finding("repeated_column", source_of(path, table), given=header)
                    )
                columns[i] = answer, unit
            elif i not in people and (header or any(table.text(row, i) for row in table.rows)):
                cause, given = ("unknown_column", header) if header else ("no_header", str(i + 1))
                self.findings.append(Finding(cause, source_of(path, table), given=shortened(given)))
        return columns

    def _read_lines(self, path: Path, text: str) -> bool:
        """A student's own file. Returns whether it is one."""
        lines = text.split("\n", MAX_LINES)
        known, unknown = [], []
        for number, line in enumerate(lines[:MAX_LINES], 1):
            if (stripped := cell_text(line)) and not stripped.startswith(("#", "//")):
                parts = re.fullmatch(r"([^=:;\t]*?) *[=:;\t]+(.*)", line.strip()[:1000])
                header, value = parts.groups() if parts else stripped.partition(" ")[::2]
                answer, unit = self._columns.find(cell_text(header))
                if answer:
                    known.append(
                        (answer, SubmittedCell(value.rstrip(";"), f"{path}:{number}", unit))
                    )
                else:
                    unknown.append((f"{path}:{number}", shortened(stripped)))
        if not known:
            return False
        if len(lines) > MAX_LINES:
            raise InputError(f"the limit is {MAX_LINES} lines a student. Remove the others.")
        fitting = self.students.of_file(path.stem)
        if student := self.identify(path.stem, fitting, str(path)):
            for answer, entry in known:
                self._add(student, answer, entry)
            self.findings += [Finding("unknown_line", s, student, given=t) for s, t in unknown]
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


def _files_in(folder: Path) -> Iterator[Path]:
    """In the order of their names, so that `ID (2).txt` comes after `ID.txt`."""
    if (folder / FILE_NAME).exists():
        raise InputError(
            "this is an issued folder, which holds the key. Name the file or the folder with the "
            "students' answers.",
            file=str(folder),
        )
    files = [
        path
        for path in folder.rglob("*")
        if path.is_file()
        and not any(
            part.startswith((".", "~$", "__MACOSX")) for part in path.relative_to(folder).parts
        )
        and path.name.lower() not in ("thumbs.db", "desktop.ini")
    ]
    if not files:
        raise InputError("this folder holds no file. Put the answers into it.", file=str(folder))
    yield from sorted(files, key=lambda path: (path.parent, path.stem, path.suffix))
