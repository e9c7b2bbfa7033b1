"""Finding a roster's students in a folder that may have been issued under other IDs.

The first release took Moodle's "Teilnehmer/in3" and Canvas's own number for the ID, and a later
roster may have addresses where the first had numbers. The folder keeps its choice. A student who
passed for a new one would get a second variant, and be marked against that.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...errors import InputError
from ...generator.files.identifiers import (
    PERSONAL,
    IdentifierKind,
    Identifiers,
    contradict,
    id_kind,
    participant_number,
)
from ...generator.issued.amendments import some_of
from ...generator.issued.issued_file import IssuedFolder
from ...generator.issued.roster import Student
from .course_list import CourseList
from .names import name_words

NUMBERS: tuple[IdentifierKind, ...] = ("number", "id_number", "id", "user_id", "canvas")

# The folder's IDs, by their spelling among identifiers.
IssuedIds = Mapping[str, str]


class _Missed(NamedTuple):
    """An issued student whose ID is not on the roster."""

    id: str
    name: str
    known_as: Identifiers


def with_issued_ids(
    roster: Sequence[Student], issued: IssuedFolder, course_list: CourseList
) -> list[Student]:
    ids = {participant_number(identity) or identity: identity for identity in issued.students}
    if kind := _kind_of_folder(roster, issued, ids):
        roster = [_under(kind, student, ids) for student in roster]
    listed = {student.id for student in roster}
    known = course_list.known_as(issued)
    missed = [
        _Missed(student.id, student.name, known[student.id])
        for student in issued.students.values()
        if student.id not in listed
    ]
    new = [student for student in roster if student.id not in issued.students]
    earlier = _by_identifier(new, missed, roster)
    for identity, other in _by_name(new, missed, roster, issued).items():
        if identity not in earlier and other not in earlier.values():
            earlier[identity] = other
    _require_told_apart(
        [student for student in new if student.id not in earlier],
        [student for student in missed if student.id not in earlier.values()],
    )
    return [
        replace(student, id=earlier[student.id], identifiers=student.known_as)
        if student.id in earlier
        else student
        for student in roster
    ]


def _kind_of_folder(
    roster: Sequence[Student], issued: IssuedFolder, ids: IssuedIds
) -> IdentifierKind | None:
    """The identifier that finds most of its students, where the roster's own IDs find fewer."""
    found: Counter[IdentifierKind] = Counter()
    for student in roster:
        for kind, text in student.identifiers.items():
            if text not in ids:
                continue
            # A participant's number may equal somebody's student number, so kinds must agree.
            was_issued_as_participant = ids[text] != text
            if was_issued_as_participant == (kind == "participant"):
                found[kind] += 1
    by_id = len([student for student in roster if student.id in issued.students])
    for kind, count in found.most_common(1):
        if count > by_id:
            return kind
    return None


def _under(kind: IdentifierKind, student: Student, ids: IssuedIds) -> Student:
    text = student.identifiers.get(kind)
    if text is None:
        return student
    if text in ids:
        text = ids[text]
    elif kind == "participant":
        # Moodle takes no marks under such an ID, so a late student is better off with their own.
        return student
    return replace(student, id=text, id_kind=id_kind(kind, text))


def _by_identifier(
    new: Sequence[Student], missed: Sequence[_Missed], roster: Sequence[Student]
) -> dict[str, str]:
    """The issued ID of each who shares with a missed student what nobody else has."""
    owners = {key: student for student in missed for key in _personal(student)}
    uses = Counter(key for student in missed for key in _personal(student))
    uses.update(key for student in roster for key in _personal(student))
    found: dict[str, str] = {}
    for student in new:
        keys = [key for key in _personal(student) if key in owners and uses[key] == 2]
        earlier = owners[keys[0]] if keys else None
        if earlier and not contradict(student.known_as, earlier.known_as):
            found.setdefault(earlier.id, student.id)
    return {identity: earlier for earlier, identity in found.items()}


def _personal(student: Student | _Missed) -> list[tuple[str, str]]:
    """With the name, Moodle's number tells too. So a student can change their address."""
    known = student.known_as
    keys: list[tuple[str, str]] = [
        (kind, known[kind].casefold()) for kind in PERSONAL if kind in known
    ]
    if "participant" in known and student.name:
        keys.append((student.name, known["participant"]))
    return keys


def _by_name(
    new: Sequence[Student],
    missed: Sequence[_Missed],
    roster: Sequence[Student],
    issued: IssuedFolder,
) -> dict[str, str]:
    """Only where no identifier can be compared, and each side has the name once."""
    if not new or not missed:
        return {}
    uses = Counter(name_words(student.name) for student in roster)
    uses.update(name_words(student.name) for student in issued.students.values())
    named = {name_words(student.name): student for student in missed if student.name}
    found = {}
    for student in new:
        name = name_words(student.name)
        if name in named and uses[name] == 2 and not _sorts(student) & _sorts(named[name]):
            found[student.id] = named[name].id
    return found


def _sorts(student: Student | _Missed) -> frozenset[str]:
    """The sorts of identifier by which this one can be told from another."""
    kinds = [kind for kind in student.known_as if kind != "participant"]
    return frozenset("number" if kind in NUMBERS else kind for kind in kinds)


class _Standing(NamedTuple):
    """What is known of somebody, without the values."""

    sorts: frozenset[str]
    is_on_platform: bool

    @staticmethod
    def of(student: Student | _Missed) -> "_Standing":
        return _Standing(_sorts(student), bool({"participant", "ilias"} & set(student.known_as)))

    def tells_from(self, other: "_Standing") -> bool:
        """Whether those who differ are two people. A campus list may have other addresses."""
        shared = self.sorts & other.sorts
        if self.is_on_platform != other.is_on_platform:
            return bool(shared & {"number", "login"})
        return not self.is_on_platform or bool(shared) or self == other


def _require_told_apart(new: Sequence[Student], missed: Sequence[_Missed]) -> None:
    """A platform lists the whole course, so one who is missed may hide among the new."""
    standings = set(map(_Standing.of, new))
    unclear = [
        student for student in missed if not all(map(_Standing.of(student).tells_from, standings))
    ]
    if unclear:
        raise InputError(
            f"this list does not tell whether {_named(new)} are new, or are "
            f"{_named(unclear)}, who have a sheet already. Use the roster that this folder was "
            "issued from, brought up to date. If that is a campus list, give it a column of the "
            "platform's email addresses or logins."
        )


def _named(students: Iterable[Student | _Missed]) -> str:
    return some_of([f"{student.id} {student.name}".strip() for student in students])


def note_identifiers(roster: Sequence[Student], issued: IssuedFolder) -> bool:
    """Gives the issued students the roster's identifiers. Returns whether any was news."""
    has_news = False
    for student in roster:
        earlier = issued.students.get(student.id)
        if earlier and not student.identifiers.items() <= earlier.identifiers.items():
            identifiers = {**earlier.identifiers, **student.identifiers}
            issued.students[student.id] = replace(earlier, identifiers=identifiers)
            has_news = True
    return has_news
