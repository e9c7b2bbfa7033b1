"""issued.json: the lasting record of what each student was given.

It is checked once, when it is read. Reading it and writing it again gives the same bytes.
Format 2 added `void`, the layout's checksums, the amendments and the students' other identifiers.
Format 1 is still read.
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from pydantic import StrictInt

from ...errors import InputError, located
from ..answer_key.problem_record import ProblemRecord
from ..answer_key.stored_values import JsonTable, StoredTable
from ..files.identifiers import IdentifierKind, Identifiers, IdKind, with_id
from ..files.writing import write_atomically
from ..formats.sheet_file import Sheet, SheetFile
from ..formats.template import Template
from ..formats.value_types import validate
from ..variants.parameters import hashed
from .amendments import Amendment
from .damage import damaged, read_as
from .record_reader import RecordReader
from .roster import Student, are_numbered_copies
from .stored_sheet import StoredSheet, read_sheet

FORMAT = 2
READABLE_FORMATS = (1, 2)
FILE_NAME = "issued.json"
# The students come last, so a reader who needs only the rest can stop at this line.
STUDENTS_LINE = ' "students": {\n'
CODE_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789"
CODE_LENGTH = 6
# At four bytes a letter, a file name with its endings still fits into 255 bytes.
LONGEST_FILE = 48
RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
# On no system does such a name lead out of its folder.
PLAIN_FILE = re.compile(r"[^/\\:\x00-\x1f]+")


@dataclass(frozen=True)
class IssuedStudent:
    """`file` is the ID made safe for a file name, and unique within the folder.

    `code` is printed on the pages: the variant's code, or the letter of an exam's group.
    `identifiers` are all that the roster gave, where it gave more than the ID.
    """

    id: str
    name: str
    file: str
    code: str
    problems: tuple[ProblemRecord, ...]
    id_kind: IdKind = "number"
    identifiers: Identifiers = field(default_factory=dict)

    @property
    def has_group(self) -> bool:
        return len(self.code) == 1

    @property
    def known_as(self) -> Identifiers:
        return with_id(self.id, self.id_kind, self.identifiers)

    def stored(self) -> JsonTable:
        """Without the ID, under which it is filed."""
        table: JsonTable = {"name": self.name, "file": self.file, "code": self.code}
        if self.id_kind != "number":
            table["id_kind"] = self.id_kind
        if self.identifiers:
            table["identifiers"] = self.identifiers
        return table | {"problems": [record.stored() for record in self.problems]}


@dataclass
class IssuedFolder:
    """`templates` holds the text of each problem file, by its name in the sheet.

    `layout` holds a checksum of the logo and of each layout file. Format 1 did not keep them.
    """

    sheet: StoredSheet
    templates: Mapping[str, str]
    students: dict[str, IssuedStudent] = field(default_factory=dict)
    layout: Mapping[str, str] | None = None
    amendments: tuple[Amendment, ...] = ()
    _files: set[str] = field(init=False)

    def __post_init__(self) -> None:
        self._files = {student.file.casefold() for student in self.students.values()}

    @staticmethod
    def start(sheet: Sheet) -> "IssuedFolder":
        templates = {name: template.source for name, template in sheet.templates.items()}
        return IssuedFolder(read_sheet(as_stored(sheet.data)), templates)

    def as_sheet(self, file: Path, data: JsonTable | None = None) -> Sheet:
        """The sheet as it was issued or last amended, as if it were read from this file."""
        data = data or self.sheet.data
        with located("sheet", FILE_NAME):
            spec = validate(SheetFile, data)
        pools = tuple(
            {name: Template.as_issued(name, self.templates[name]) for name in entry.template}
            for entry in spec.problems
        )
        return Sheet(file, data, spec, pools)

    @property
    def is_numbered(self) -> bool:
        return are_numbered_copies({key: student.name for key, student in self.students.items()})

    def add(self, student: Student, problems: Sequence[ProblemRecord], group: str = "") -> None:
        file = safe_file_name(student.id)
        # Windows and macOS do not tell upper from lower case.
        if file.casefold() in self._files or RESERVED.fullmatch(file):
            file = f"{file.replace('.', '_')}-{hashed(student.id) % 16**8:08x}"
        self._files.add(file.casefold())
        code = group or variant_code(problems)
        self.students[student.id] = IssuedStudent(
            student.id,
            student.name,
            file,
            code,
            tuple(problems),
            student.id_kind,
            student.identifiers,
        )

    def write(self, folder: Path) -> None:
        """One line for each student, so that the file can be searched and compared."""
        head = {
            "format": FORMAT,
            "sheet": self.sheet.data,
            "templates": self.templates,
            "layout": self.layout,
            "amendments": [asdict(amendment) for amendment in self.amendments],
        }
        open_head = json.dumps(head, indent=1).removesuffix("\n}")
        lines = [
            json.dumps(student.id) + ":" + json.dumps(student.stored(), separators=(",", ":"))
            for student in self.students.values()
        ]
        text = open_head + ",\n" + STUDENTS_LINE + ",\n".join(lines) + "\n}}\n"
        write_atomically(folder / FILE_NAME, text, durable=True)


@dataclass(frozen=True)
class _FormatEntry:
    format: StrictInt


@dataclass(frozen=True)
class _FileEntries(StoredTable):
    format: int
    sheet: dict[str, Any]
    templates: dict[str, str]
    students: dict[str, Any]
    layout: dict[str, str] | None = None
    amendments: tuple[Amendment, ...] = ()


@dataclass(frozen=True)
class _StudentEntries(StoredTable):
    name: str
    file: str
    code: str
    problems: tuple[dict[str, Any], ...]
    id_kind: IdKind = "number"
    identifiers: dict[IdentifierKind, str] = field(default_factory=dict)


def read_issued(folder: Path) -> IssuedFolder:
    path = folder / FILE_NAME
    with located(file=str(path)):
        data = _read_json(path)
        stated = read_as(_FormatEntry, data, ()).format
        if stated not in READABLE_FORMATS:
            raise InputError(
                f"this folder has format {stated}, and this release reads up to format {FORMAT}. "
                "Upgrade baustatik.",
                "format",
            )
        entries = read_as(_FileEntries, data, ())
        sheet = read_sheet(entries.sheet)
        students = _read_students(entries.students, RecordReader(sheet, entries.templates))
        return IssuedFolder(sheet, entries.templates, students, entries.layout, entries.amendments)


def _read_json(path: Path) -> object:
    try:
        return json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(
            f"cannot read this file ({error.strerror}). Name a folder that `baustatik sheets` made."
        ) from None
    except json.JSONDecodeError as error:
        raise damaged("this is not JSON", f"line {error.lineno}, column {error.colno}") from None
    except (ValueError, RecursionError):
        raise damaged("this is not JSON") from None


def _read_students(tables: JsonTable, reader: RecordReader) -> dict[str, IssuedStudent]:
    students = {}
    files = set()
    for identity, table in tables.items():
        place = ("students", identity)
        entries = read_as(_StudentEntries, table, place)
        if not PLAIN_FILE.fullmatch(entries.file):
            raise damaged("this is not the name of a file in the folder", *place, "file")
        if entries.file.casefold() in files:
            raise damaged("another student has this file", *place, "file")
        files.add(entries.file.casefold())
        records = reader.records(entries.problems, (*place, "problems"))
        students[identity] = IssuedStudent(
            identity,
            entries.name,
            entries.file,
            entries.code,
            records,
            entries.id_kind,
            entries.identifiers,
        )
    return students


def excluded_records(sheet: Sheet) -> Iterator[ProblemRecord]:
    """Every problem that was issued in the folders under `exclude`."""
    for name in sheet.spec.exclude:
        folder = sheet.file.parent / name
        if not (folder / FILE_NAME).is_file():
            raise InputError(
                f'"{name}" holds no {FILE_NAME}. Name a folder that `baustatik sheets` made, by '
                "its path from the sheet file.",
                "exclude",
                str(sheet.file),
            )
        for student in read_issued(folder).students.values():
            yield from student.problems


def safe_file_name(identity: str) -> str:
    return re.sub(r"[^\w.-]|^[.-]|\.$", "_", identity[:LONGEST_FILE])


def variant_code(records: Sequence[ProblemRecord]) -> str:
    """Six characters that tell two worksheets apart at a glance."""
    drawn = [(record.template, sorted(record.values.items())) for record in records]
    return short_code(hashed(*drawn))


def short_code(number: int) -> str:
    code = ""
    for _ in range(CODE_LENGTH):
        number, digit = divmod(number, len(CODE_LETTERS))
        code += CODE_LETTERS[digit]
    return code


def as_stored(data: JsonTable) -> JsonTable:
    """As it comes back from JSON, where a date is text."""
    plain: JsonTable = json.loads(json.dumps(data, default=str))
    return plain
