"""Whose answers they are, where the ID, the name and the folder of an upload may disagree."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...generator.issued.issued_file import IssuedStudent
from ..marks import Finding
from .matching import SHORTEST_ID_IN_A_NAME, StudentMatcher
from .names import NameMatcher, may_be_one_person
from .submissions import HandedWork, shortened

# The numbers in these are the platform's own, and no student's ID. A download from Moodle that
# has no folders starts each file's name in the same way.
MOODLE_UPLOAD = re.compile(r"(?P<name>.+?)_\d+_assignsubmission_")
ILIAS_UPLOAD = re.compile(r"[^_]+(_[^_]+){2,}_\d+")
# What stands for the name in an assignment that is marked anonymously.
ANONYMOUS = re.compile(r"(participant|teilnehmer.?(in)?)( ?\d+)?", re.IGNORECASE)
# A folder that the lecturer names is rather called after a week or a year than after a shorter ID.
SHORTEST_ID_OF_A_NAMED_FOLDER = 5
LISTED_IDS = 5


@dataclass(frozen=True)
class Uploader:
    """What a `folder` says of its owner: the `students` that fit an ID, or else a `name`."""

    folder: str
    students: tuple[str, ...] = ()
    name: str = ""


class Ownership(NamedTuple):
    """Without a `student`, the `finding` says why. With one, it is a doubt."""

    student: str | None
    finding: Finding | None = None


def is_upload_folder(name: str, ids: Container[str]) -> bool:
    """Whether a folder that the lecturer has named may be one student's."""
    if MOODLE_UPLOAD.match(name) or ILIAS_UPLOAD.fullmatch(name):
        return True
    return name in ids and len(name) >= SHORTEST_ID_OF_A_NAMED_FOLDER


class Owners:
    def __init__(self, students: Mapping[str, IssuedStudent]) -> None:
        self._students = students
        self.ids = StudentMatcher(students)
        self._names = NameMatcher({student.id: student.name for student in students.values()})
        self._files = {student.file: student.id for student in students.values()}

    def uploader(self, folders: Sequence[str], file: str) -> Uploader | None:
        """The outermost folder decides, since students name those inside their own."""
        for folder in folders:
            if found := self._by_moodle(folder) or self._by_id(folder) or self._by_ilias(folder):
                return found
        return self._by_moodle(file)

    def _by_moodle(self, folder: str) -> Uploader | None:
        found = MOODLE_UPLOAD.match(folder)
        if found and not ANONYMOUS.fullmatch(found["name"]):
            return Uploader(folder, name=found["name"])
        return None

    def _by_id(self, folder: str) -> Uploader | None:
        if folder in self._files:
            return Uploader(folder, (self._files[folder],))
        if fitting := self._long_id(folder):
            return Uploader(folder, tuple(fitting))
        return None

    def _long_id(self, text: str) -> list[str]:
        return self.ids.fitting(text) if len(text) >= SHORTEST_ID_IN_A_NAME else []

    def _by_ilias(self, folder: str) -> Uploader | None:
        """Last_First_login_123. Any other folder can look like that, so it must fit somebody."""
        if not ILIAS_UPLOAD.fullmatch(folder):
            return None
        parts = folder.split("_")[:-1]
        # Names and logins can hold the same sign that parts them.
        splits = [(" ".join(parts[:i]), "_".join(parts[i:])) for i in range(len(parts) - 1, 1, -1)]
        for name, login in splits:
            fitting = self._long_id(login)
            if fitting and may_be_one_person(name, self._students[fitting[0]].name):
                return Uploader(folder, tuple(fitting))
        for fit in (self._names.exactly, self._names.fitting):
            for name, _ in splits:
                if fit(name):
                    return Uploader(folder, name=name)
        return None

    def of_work(self, work: HandedWork, uploader: Uploader | None) -> Ownership:
        if uploader:
            return self._of_upload(work, uploader)
        # In a row that is left blank, a wrong name does no harm.
        name = work.name if work.cells or not work.fitting else ""
        return self.of_row(work.stated_id, work.fitting, name, work.source)

    def of_row(self, text: str, fitting: Sequence[str], name: str, source: str) -> Ownership:
        """The one ID that fits, unless the name is another student's."""
        if len(fitting) != 1:
            return Ownership(None, _unidentified(text, fitting, name, source))
        (student,) = fitting
        if rivals := self._names.rivals(name, student):
            owner = self._people([student])
            finding = Finding("other_name", source, student, "", owner, self._people(rivals))
            return Ownership(None, finding)
        return Ownership(student)

    def _of_upload(self, work: HandedWork, uploader: Uploader) -> Ownership:
        possible = self._possible_uploaders(uploader, work.fitting)
        # Between namesakes, the ID decides.
        agreeing = [student for student in possible if student in work.fitting]
        possible = agreeing or possible
        if len(possible) != 1:
            cause = "ambiguous_uploader" if possible else "unknown_uploader"
            folder = shortened(uploader.folder)
            listed = self._people(possible)
            return Ownership(None, Finding(cause, work.source, given=folder, detail=listed))
        (student,) = possible
        others = self._names.rivals(work.name, student)
        if work.fitting and not agreeing:
            others = work.fitting
        if not others:
            return Ownership(student)
        owner = self._people([student])
        finding = Finding("other_uploader", work.source, student, "", owner, self._people(others))
        return Ownership(student, finding)

    def _possible_uploaders(self, uploader: Uploader, stated: Sequence[str]) -> list[str]:
        if uploader.students:
            return list(uploader.students)
        if exact := self._names.exactly(uploader.name):
            return exact
        if len(stated) != 1:
            return self._names.fitting(uploader.name)
        (student,) = stated
        if rivals := self._names.rivals(uploader.name, student):
            return rivals
        if may_be_one_person(uploader.name, self._students[student].name):
            return [student]
        return []

    def _people(self, ids: Sequence[str]) -> str:
        people = [f"{identity} {self._students[identity].name}".strip() for identity in ids]
        return ", ".join(people[:LISTED_IDS])


def _unidentified(text: str, fitting: Sequence[str], name: str, source: str) -> Finding:
    if fitting:
        cause = "ambiguous_id"
    elif text:
        cause = "unknown_id"
    else:
        cause = "no_id"
    given = f"{text} ({name})" if text and name else text + name
    return Finding(cause, source, given=shortened(given), detail=", ".join(fitting[:LISTED_IDS]))
