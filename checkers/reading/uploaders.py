"""Who has uploaded a file, by the folders that it lies in."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from ...generator.files.identifiers import ListedPerson
from ...generator.files.ilias_folders import ilias_person
from ...generator.issued.issued_file import IssuedStudent
from .handed_files import MOODLE_UPLOAD, HandedFile
from .listed_people import PeopleMatcher
from .matching import SHORTEST_ID_IN_A_NAME, StudentMatcher
from .names import may_be_one_person, name_words

# What stands for the name in an assignment that is marked anonymously.
ANONYMOUS = re.compile(r"(participant|teilnehmer.?(in)?)( ?\d+)?", re.IGNORECASE)
# ILIAS puts the students' folders into one of this name.
ILIAS_PARENTS = ("abgaben", "submissions")


@dataclass(frozen=True)
class Uploader:
    """What a `folder` says of its owner: the `students` that fit it, or else a `name`.

    Those who are `barred` are known to be somebody else, whatever their name. A platform's folder
    has the `number` of its account, and lies in a `download`.
    """

    folder: str
    students: tuple[str, ...] = ()
    name: str = ""
    barred: frozenset[str] = frozenset()
    number: str = ""
    download: str = ""
    is_by_name: bool = False


class UploaderFinder:
    def __init__(
        self,
        students: Mapping[str, IssuedStudent],
        ids: StudentMatcher,
        people: PeopleMatcher,
        accounts: Mapping[str, ListedPerson],
        files: Sequence[HandedFile],
    ) -> None:
        """`accounts` are the students' entries in Moodle's grading worksheet."""
        self._students = students
        self._ids = ids
        self._people = people
        self._files = {student.file: student.id for student in students.values()}
        self._accounts = _accounts_in_roster(students) | dict(accounts)
        self._by_number: dict[str, str] = {}
        # The worksheet is newer than the roster, and so comes last.
        for student, person in (*self._accounts.items(), *accounts.items()):
            self._by_number[person.identifiers["participant"]] = student
        self._listed = self._downloads_of_listed_assignment(files)
        self._ilias = self._ilias_uploaders(files)

    def uploader(self, file: HandedFile) -> Uploader | None:
        """The outermost folder decides, since students name those inside their own."""
        for folder in file.folders:
            download = _download(file, folder)
            found = self._by_moodle(folder, download) or self._by_id(folder)
            if found := found or self._ilias.get((download, folder)):
                return found
        return self._by_moodle(file.name, _download(file, file.name))

    def has_unlisted_download(self, files: Sequence[HandedFile]) -> bool:
        """Whether one from Moodle is of another assignment than the list."""
        uploads = [(file, found) for file in files if (found := _moodle_upload(file))]
        return any(_download(file, found.string) not in self._listed for file, found in uploads)

    def _by_id(self, folder: str) -> Uploader | None:
        if folder in self._files:
            return Uploader(folder, (self._files[folder],))
        if len(folder) >= SHORTEST_ID_IN_A_NAME and (fitting := self._ids.by_id(folder)):
            return Uploader(folder, tuple(fitting))
        return None

    def _by_moodle(self, folder: str, download: str) -> Uploader | None:
        found = MOODLE_UPLOAD.match(folder)
        if found is None:
            return None
        name, number = found["name"], found["number"]
        if student := self._holder(name, number):
            return Uploader(folder, (student,), number=number, download=download)
        is_listed = download in self._listed
        if ANONYMOUS.fullmatch(name):
            return Uploader(folder) if is_listed else None
        # Each student on the list has their number there, and this is none of them.
        barred = frozenset(self._accounts if is_listed else ())
        return Uploader(folder, (), name, barred, number, download, is_by_name=True)

    def _holder(self, name: str, number: str) -> str | None:
        """The name must fit too: groups, and other Moodles, count from 1 as well."""
        student = self._by_number.get(number)
        if student is None or ANONYMOUS.fullmatch(name):
            return student
        listed = self._accounts[student].name or self._students[student].name
        if name_words(name) == name_words(listed):
            return student
        is_alike = bool(listed) and may_be_one_person(name, listed)
        return student if is_alike and not self._people.names.rivals(name, student) else None

    def _downloads_of_listed_assignment(self, files: Sequence[HandedFile]) -> set[str]:
        """Those in which the list knows numbers, and knows them all under the same names."""
        agreeing: dict[str, list[bool]] = defaultdict(list)
        for file in files:
            found = _moodle_upload(file)
            if found and found["number"] in self._by_number:
                holder = self._holder(found["name"], found["number"])
                agreeing[_download(file, found.string)].append(holder is not None)
        return {download for download, answers in agreeing.items() if all(answers)}

    def _ilias_uploaders(self, files: Sequence[HandedFile]) -> dict[tuple[str, str], Uploader]:
        """Any folder can look like ILIAS's, so it or one beside it must fit somebody."""
        folders = {(_download(file, folder), folder) for file in files for folder in file.folders}
        found = {place: self._by_ilias(*place) for place in folders}
        uploaders = {place: uploader for place, uploader in found.items() if uploader}
        known = {each.download for each in uploaders.values() if each.students or each.is_by_name}
        return {
            place: uploader
            for place, uploader in uploaders.items()
            if uploader.download in known
            or PurePath(uploader.download).name.casefold() in ILIAS_PARENTS
        }

    def _by_ilias(self, download: str, folder: str) -> Uploader | None:
        person = ilias_person(folder)
        if person is None:
            return None
        number = person.identifiers["ilias"]
        student = self._people.by_identifier(person)
        if isinstance(student, str):
            return Uploader(folder, (student,), number=number, download=download)
        named = self._people.namesakes(person)
        is_plain = person.ilias_words.count("_") == 2
        if not named and is_plain:
            alike = self._people.names.fitting(person.name)
            named = {key: self._people.is_another(person.identifiers, key) for key in alike}
        possible = tuple(student for student, is_another in named.items() if not is_another)
        return Uploader(folder, possible, number=number, download=download, is_by_name=bool(named))


def _accounts_in_roster(students: Mapping[str, IssuedStudent]) -> dict[str, ListedPerson]:
    return {
        student.id: ListedPerson(student.name, dict(student.known_as))
        for student in students.values()
        if "participant" in student.known_as
    }


def _moodle_upload(file: HandedFile) -> re.Match[str] | None:
    return next(filter(None, map(MOODLE_UPLOAD.match, (*file.folders, file.name))), None)


def _download(file: HandedFile, folder: str) -> str:
    """The zip or the folder in which this one lies."""
    return file.origin.partition(folder)[0]
