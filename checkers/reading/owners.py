"""Whose answers they are, where the ID, the name and the folder of an upload may disagree."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...generator.issued.issued_file import IssuedStudent
from ..marks import Finding
from .listed_people import PeopleMatcher
from .matching import StudentMatcher
from .names import may_be_one_person
from .submissions import HandedWork, shortened
from .uploaders import Uploader

LISTED_IDS = 5


class Ownership(NamedTuple):
    """Without a `student`, the `finding` says why. With one, it is a doubt."""

    student: str | None
    finding: Finding | None = None


class Owners:
    def __init__(self, students: Mapping[str, IssuedStudent]) -> None:
        self._students = students
        self.ids = StudentMatcher(students)
        self.people = PeopleMatcher(students)
        self._names = self.people.names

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
            owner = self._listed([student])
            finding = Finding("other_name", source, student, "", owner, self._listed(rivals))
            return Ownership(None, finding)
        return Ownership(student)

    def of_uploader(self, uploader: Uploader) -> str | None:
        """By the folder alone."""
        possible = set(self._possible_uploaders(uploader, ())) - uploader.barred
        return possible.pop() if len(possible) == 1 else None

    def _of_upload(self, work: HandedWork, uploader: Uploader) -> Ownership:
        possible = self._possible_uploaders(uploader, work.fitting)
        possible = [student for student in possible if student not in uploader.barred]
        # Between namesakes, the ID decides.
        agreeing = [student for student in possible if student in work.fitting]
        possible = agreeing or possible
        if len(possible) != 1:
            cause = "ambiguous_uploader" if possible else "unknown_uploader"
            folder = shortened(uploader.folder)
            listed = self._listed(possible)
            return Ownership(None, Finding(cause, work.source, given=folder, detail=listed))
        (student,) = possible
        others = self._names.rivals(work.name, student)
        if work.fitting and not agreeing:
            others = work.fitting
        if not others:
            return Ownership(student)
        owner = self._listed([student])
        finding = Finding("other_uploader", work.source, student, "", owner, self._listed(others))
        return Ownership(student, finding)

    def _possible_uploaders(self, uploader: Uploader, stated: Sequence[str]) -> list[str]:
        if uploader.students or not uploader.name:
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

    def _listed(self, ids: Sequence[str]) -> str:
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
