"""The folder in which a platform expects each student's files, and who has to go without."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..checkers.reading.listed_people import ListMatch, PeopleMatcher, Unmatched
from ..errors import InputError
from ..generator.files.archives import is_archive
from ..generator.files.identifiers import ListedPerson
from ..generator.files.ilias_folders import WHERE_TO_GET as FROM_ILIAS
from ..generator.files.ilias_folders import read_ilias_list
from ..generator.files.moodle_worksheet import (
    FOR_GROUPS,
    GradingWorksheet,
    WorksheetRow,
    is_for_groups,
    worksheet_in,
)
from ..generator.files.moodle_worksheet import WHERE_TO_GET as FROM_MOODLE
from ..generator.files.reading import require_file
from ..generator.issued.issued_file import IssuedFolder

Platform = Literal["moodle", "ilias"]

LONGEST_NAME = 60
IDENTIFIER: dict[Platform, str] = {"moodle": "email address", "ilias": "login"}


@dataclass(frozen=True)
class PlatformList:
    """Each of the `people` has one of the `folders`. Only Moodle has a `worksheet`."""

    platform: Platform
    file: Path
    people: Sequence[ListedPerson]
    folders: Sequence[str]
    worksheet: GradingWorksheet | None = None


@dataclass(frozen=True)
class Addressees:
    """`folders` are by the students' IDs."""

    folders: dict[str, str]
    warnings: list[str]

    @property
    def students(self) -> list[str]:
        return list(self.folders)


def read_platform_list(platform: Platform, path: Path) -> PlatformList:
    require_file(path)
    if platform == "ilias":
        if not is_archive(path):
            raise InputError(f"this is no zip of ILIAS's folders. {FROM_ILIAS}.", file=str(path))
        found = read_ilias_list(path)
        folders = [f"{found.top}/{folder}" for folder in found.people]
        return PlatformList(platform, path, list(found.people.values()), folders)
    worksheet = worksheet_in(path)
    if worksheet is None:
        raise InputError(
            f'this is no grading worksheet, with rows such as "Participant 3". {FROM_MOODLE}.',
            file=str(path),
        )
    if is_for_groups(worksheet.header):
        raise InputError(FOR_GROUPS, file=str(path))
    _require_distinct_numbers(worksheet, path)
    people = [row.person for row in worksheet.rows]
    return PlatformList(
        platform, path, people, list(map(_moodle_folder, worksheet.rows)), worksheet
    )


def _require_distinct_numbers(worksheet: GradingWorksheet, path: Path) -> None:
    """Moodle goes by the number alone."""
    holders: dict[int, ListedPerson] = {}
    for row in worksheet.rows:
        holder = holders.setdefault(int(row.number), row.person)
        if holder is not row.person:
            raise InputError(
                f"the number {row.number} stands in two rows, of {holder} and of {row.person}. "
                "Download the grading worksheet again.",
                file=str(path),
            )


def _moodle_folder(row: WorksheetRow) -> str:
    """Moodle splits this at each underscore, so the name must hold none."""
    name = " ".join(re.sub(r"[_/\\:*?\"<>|\x00-\x1f]", " ", row.person.name).split())
    name = name[:LONGEST_NAME].strip(". ~") or "Participant"
    return f"{name}_{row.number}_assignsubmission_file"


def addressees(
    listed: PlatformList, issued: IssuedFolder, wanted: Sequence[str], has_roster: bool = True
) -> Addressees:
    """`wanted` are the students for whom there are files. Without a roster, they took a quiz."""
    match = PeopleMatcher(issued.students).match(listed.people)
    folders = {
        student: listed.folders[match.places[student]]
        for student in wanted
        if student in match.places
    }
    if not has_roster:
        doubtful = {place: entry for place, entry in match.unmatched.items() if entry.students}
        match = ListMatch(match.places, doubtful)
    warnings = list(_left_out(listed, issued, match, wanted))
    if not folders and not any(person.name for person in listed.people) and listed.worksheet:
        raise InputError(
            "this assignment is marked anonymously, so its list does not say who is who. Use one "
            "that is not, or issue the sheet into a new folder with this list as its --roster.",
            file=str(listed.file),
        )
    if not folders:
        lines = "".join(f"\n- {warning}" for warning in warnings)
        raise InputError(
            f"nobody on this list can be given a file. Check that it is the list of this "
            f"course.{lines}",
            file=str(listed.file),
        )
    return Addressees(folders, [f"{listed.file}: {warning}" for warning in warnings])


def _left_out(
    listed: PlatformList, issued: IssuedFolder, match: ListMatch, wanted: Sequence[str]
) -> Iterator[str]:
    """All by name, however many: each of them is waiting for a file."""

    def named(students: Sequence[str]) -> list[str]:
        return [f"{student} {issued.students[student].name}".strip() for student in students]

    remedy = (
        f"Put the {IDENTIFIER[listed.platform]} that this list gives into the roster, run "
        "`baustatik sheets` (with --amend for a corrected name), and deliver again."
    )
    doubtful = [entry for entry in match.unmatched.values() if entry.students]
    for entry in doubtful:
        yield f"{entry.person} gets nothing: {_doubt(entry, named(entry.students))}. {remedy}"
    if unknown := [str(entry.person) for entry in match.unmatched.values() if not entry.students]:
        yield (
            f"not in the issued folder, and so without a file: {'; '.join(unknown)}. If they have "
            "joined late, add them to the roster and run `baustatik sheets` again."
        )
    accounted = set(match.places).union(*(entry.students for entry in doubtful))
    if missing := [student for student in wanted if student not in accounted]:
        yield (
            f"not found on this list, and so without a file: {'; '.join(named(missing))}. If they "
            f"are on it under another name: {remedy[0].lower()}{remedy[1:]}"
        )


def _doubt(entry: Unmatched, students: Sequence[str]) -> str:
    if entry.why == "contradictory":
        return f"the name and the identifiers do not agree with those of {' or '.join(students)}"
    if len(students) > 1:
        return f"this may be {' or '.join(students)}"
    return f"another entry may be {students[0]} as well"
