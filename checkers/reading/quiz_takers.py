"""Whose attempts a quiz's export holds."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...generator.files.identifiers import id_kind
from ...generator.issued.issued_file import IssuedFolder
from ...generator.issued.roster import MAX_TEXT, Student
from ..marks import Finding
from .listed_people import PeopleMatcher
from .quiz_responses import QuizAttempt


@dataclass
class QuizTakers:
    """`attempts` are by the students' IDs. The `new` students are not in the folder."""

    attempts: dict[str, list[QuizAttempt]] = field(default_factory=dict)
    new: list[Student] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def quiz_takers(issued: IssuedFolder, attempts: Sequence[QuizAttempt]) -> QuizTakers:
    """A folder of numbered copies knows nobody, so there the export says who the students are."""
    takers = QuizTakers()
    by_person: dict[str, list[QuizAttempt]] = defaultdict(list)
    for attempt in attempts:
        if attempt.person.identifiers:
            by_person[repr(attempt.person.identifiers)].append(attempt)
        else:
            takers.findings.append(Finding("no_id", attempt.source))
    groups = list(by_person.values())
    if issued.is_numbered:
        _admit(takers, groups)
    else:
        _match(takers, groups, issued)
    return takers


def _admit(takers: QuizTakers, groups: Sequence[list[QuizAttempt]]) -> None:
    by_id: dict[str, list[list[QuizAttempt]]] = defaultdict(list)
    for group in groups:
        identity, *_ = group[-1].person.identifiers.values()
        by_id[identity[:MAX_TEXT]].append(group)
    for identity, (group, *others) in by_id.items():
        person = group[-1].person
        # Between two exports, a name may have changed.
        names = {attempt.person.name for attempt in group if attempt.file == group[-1].file}
        if others or len(names) > 1:
            takers.findings.append(Finding("quiz_shared_id", group[-1].source, given=identity))
            continue
        kind, *_ = person.identifiers
        name = person.name[:MAX_TEXT]
        takers.new.append(Student(identity, name, id_kind(kind, identity), person.identifiers))
        takers.attempts[identity] = group


def _match(takers: QuizTakers, groups: Sequence[list[QuizAttempt]], issued: IssuedFolder) -> None:
    match = PeopleMatcher(issued.students).match([group[-1].person for group in groups])
    takers.attempts = {student: groups[place] for student, place in match.places.items()}
    for place, unmatched in match.unmatched.items():
        source = groups[place][-1].source
        cause = "quiz_doubtful_student" if unmatched.students else "quiz_unknown_student"
        candidates = ", ".join(unmatched.students)
        takers.findings.append(Finding(cause, source, "", "", str(unmatched.person), candidates))
