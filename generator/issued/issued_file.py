"""issued.json: the lasting record of what each student was given."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...errors import InputError, argument
from ..answer_key.problem_record import Record
from ..files.reading import parse_toml
from ..files.writing import write_atomically
from ..formats.sheet_file import Sheet
from ..variants.parameters import hashed
from .roster import Student

FORMAT = 1
FILE_NAME = "issued.json"
CODE_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789"
# At four bytes a letter, a file name with its endings still fits into 255 bytes.
LONGEST_FILE = 48
RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class IssuedStudent:
    """`file` is the ID made safe for a file name, and unique within the folder.

    `code` is printed on the pages: the variant's code, or the letter of an exam's group.
    """

    id: str
    name: str
    file: str
    code: str
    problems: list[Record]


@dataclass
class IssuedFolder:
    """`sheet` is the sheet file's content, and `templates` the text of each problem file."""

    sheet: dict[str, Any]
    templates: dict[str, str]
    students: dict[str, IssuedStudent] = field(default_factory=dict)
    _files: set[str] = field(init=False)

    def __post_init__(self) -> None:
        self._files = {student.file.casefold() for student in self.students.values()}

    @staticmethod
    def start(sheet: Sheet) -> "IssuedFolder":
        return IssuedFolder(
            _plain(sheet.data), {name: t.source for name, t in sheet.templates.items()}
        )

    def add(self, student: Student, problems: list[Record], group: str = "") -> IssuedStudent:
        file = re.sub(r"[^\w.-]|^[.-]|\.$", "_", student.id[:LONGEST_FILE])
        # Windows and macOS do not tell upper from lower case.
        if file.casefold() in self._files or RESERVED.fullmatch(file):
            file = f"{file.replace('.', '_')}-{hashed(student.id) % 16**8:08x}"
        self._files.add(file.casefold())
        code = group or variant_code(problems)
        added = IssuedStudent(student.id, student.name, file, code, problems)
        self.students[student.id] = added
        return added

    def require_unchanged(self, sheet: Sheet, folder: Path) -> None:
        """Comments, spacing and `exclude` may differ, since they change no issued page."""
        same = _plain(sheet.data) | {"exclude": []} == self.sheet | {"exclude": []}
        changed = [] if same else [str(sheet.file)]
        changed += [
            template.file
            for name, template in sheet.templates.items()
            if name not in self.templates
            or _plain(parse_toml(self.templates[name])) != _plain(template.data)
        ]
        if changed:
            raise InputError(
                f"this file has changed since {folder} was issued. Undo the change to add students "
                f"({FILE_NAME} holds the earlier content), or issue into a new folder with "
                f"{argument('out')}.",
                file=changed[0],
            )

    def write(self, folder: Path) -> None:
        """One line for each student, so that the file can be searched and compared."""
        head = json.dumps(
            {"format": FORMAT, "sheet": self.sheet, "templates": self.templates}, indent=1
        )
        lines = (
            json.dumps(s.id)
            + ":"
            + json.dumps(
                {"name": s.name, "file": s.file, "code": s.code, "problems": s.problems},
                separators=(",", ":"),
            )
            for s in self.students.values()
        )
        text = head.removesuffix("\n}") + ',\n "students": {\n' + ",\n".join(lines) + "\n}}\n"
        write_atomically(folder / FILE_NAME, text, durable=True)


def read_issued(folder: Path) -> IssuedFolder:
    path = folder / FILE_NAME
    try:
        data = json.loads(path.read_bytes())
        if data["format"] != FORMAT:
            raise InputError(
                f"this folder has format {data['format']}, and this release reads format {FORMAT}. "
                "Upgrade baustatik.",
                "format",
                str(path),
            )
        students = {key: IssuedStudent(key, **entry) for key, entry in data["students"].items()}
        if any(Path(student.file).name != student.file for student in students.values()):
            raise ValueError("a file name leaves the folder")
        return IssuedFolder(data["sheet"], data["templates"], students)
    except OSError as error:
        raise InputError(
            f"cannot read this file ({error.strerror}). Name a folder that `baustatik sheets` made.",
            file=str(path),
        ) from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(
            "this file is damaged. Restore it from a backup.", file=str(path)
        ) from None


def excluded_records(sheet: Sheet) -> Iterator[Record]:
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


def variant_code(records: list[Record]) -> str:
    """Six characters that tell two worksheets apart at a glance."""
    number = hashed(*((record["template"], sorted(record["values"].items())) for record in records))
    return "".join(CODE_LETTERS[number >> 5 * i & 31] for i in range(6))


def _plain(data: dict[str, Any]) -> dict[str, Any]:
    """As it comes back from JSON, where a date is text."""
    plain: dict[str, Any] = json.loads(json.dumps(data, default=str))
    return plain
