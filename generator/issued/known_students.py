"""Finding a roster's students in a folder that may have been issued under other IDs.

The first release took Moodle's "Teilnehmer/in3" and Canvas's own number for the ID, and a later
roster may have numbers where the first had only addresses. The folder keeps its choice.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..files.identifiers import (
    PERSONAL,
    IdentifierKind,
    contradict,
    id_kind,
    participant_number,
)
from .issued_file import IssuedFolder, IssuedStudent
from .roster import Student

# The folder's IDs, by their spelling among identifiers.
IssuedIds = Mapping[str, str]


def with_issued_ids(roster: Sequence[Student], issued: IssuedFolder) -> list[Student]:
    ids = {participant_number(identity) or identity: identity for identity in issued.students}
    if kind := _kind_of_folder(roster, issued, ids):
        roster = [_under(kind, student, ids) for student in roster]
    return _recognised(roster, issued)


def _kind_of_folder(
    roster: Sequence[Student], issued: IssuedFolder, ids: IssuedIds
) -> IdentifierKind | None:
    """The identifier that finds most of its students, where the roster's own IDs find fewer."""
    found: Counter[IdentifierKind] = Counter()
    for student in roster:
        for kind, text in student.identifiers.items():
            if text in ids and (kind == "participant") == (ids[text] != text):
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


def _recognised(roster: Sequence[Student], issued: IssuedFolder) -> list[Student]:
    """One who has a new ID, but the address or the login of somebody who is missed, is that one."""
    listed = {student.id for student in roster}
    missed = [student for student in issued.students.values() if student.id not in listed]
    owners = {key: student for student in missed for key in _personal(student)}
    uses = Counter(key for student in missed for key in _personal(student))
    uses.update(key for student in roster for key in _personal(student))
    found = []
    for student in roster:
        keys = [key for key in _personal(student) if key in owners and uses[key] == 2]
        earlier = owners[keys[0]] if keys else None
        is_new = student.id not in issued.students
        if is_new and earlier and not contradict(student.known_as, earlier.known_as):
            found.append(replace(student, id=earlier.id, identifiers=student.known_as))
        else:
            found.append(student)
    return found


def _personal(student: Student | IssuedStudent) -> list[tuple[str, str]]:
    """With the name, Moodle's number tells too. So a student can change their address."""
    known = student.known_as
    keys: list[tuple[str, str]] = [
        (kind, known[kind].casefold()) for kind in PERSONAL if kind in known
    ]
    if "participant" in known and student.name:
        keys.append((student.name, known["participant"]))
    return keys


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
