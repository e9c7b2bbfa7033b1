"""Which issued student each person on a platform's list is, where that is beyond doubt.

An identifier decides, unless the name or another identifier speaks against it. A name alone does
only if it is the same, and nobody else on either side has it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...generator.files.identifiers import (
    INTERNAL,
    LASTING,
    PERSONAL,
    IdentifierKind,
    ListedPerson,
    contradict,
    loose_id,
)
from ...generator.issued.issued_file import IssuedStudent
from .names import NameMatcher, holds_letters_of, may_be_one_person, name_words

Why = Literal["unknown", "ambiguous", "contradictory"]


class Unmatched(NamedTuple):
    """`students` are those that the person might be."""

    person: ListedPerson
    why: Why
    students: Sequence[str] = ()


@dataclass
class ListMatch:
    """`places` gives each matched student's position in the list. The others are by theirs."""

    places: dict[str, int] = field(default_factory=dict)
    unmatched: dict[int, Unmatched] = field(default_factory=dict)


class IliasSplit(NamedTuple):
    name: str
    login: str


def ilias_splits(words: str) -> list[IliasSplit]:
    """Every way to read Last_First_login, from the shortest name to the longest."""
    parts = words.split("_")
    return [IliasSplit(" ".join(parts[:i]), "_".join(parts[i:])) for i in range(2, len(parts))]


class PeopleMatcher:
    def __init__(self, students: Mapping[str, IssuedStudent]) -> None:
        self._students = students
        self.names = NameMatcher({student.id: student.name for student in students.values()})
        self._with_key: dict[tuple[str, str], set[str]] = defaultdict(set)
        for student in students.values():
            for kind, text in student.known_as.items():
                self._with_key[_key(kind, text)].add(student.id)

    def match(self, people: Sequence[ListedPerson]) -> ListMatch:
        name_uses = Counter(
            name for person in people for name in set(map(name_words, _names(person)))
        )
        found = ListMatch()
        claims: dict[str, list[int]] = defaultdict(list)
        by_name = []
        for place, person in enumerate(people):
            student = self.by_identifier(person)
            if student is None:
                student = self._by_name(person, name_uses)
                by_name.append(place)
            if isinstance(student, str):
                claims[student].append(place)
            else:
                found.unmatched[place] = student
        for student, places in claims.items():
            if len(places) == 1:
                found.places[student] = places[0]
            else:
                for place in places:
                    found.unmatched[place] = Unmatched(people[place], "ambiguous", [student])
        # A student who has been found is no candidate for a mere namesake.
        for place in by_name:
            entry = found.unmatched.get(place)
            if entry and all(student in found.places for student in entry.students):
                found.unmatched[place] = Unmatched(entry.person, "unknown")
        return found

    def by_identifier(self, person: ListedPerson) -> str | Unmatched | None:
        """None where no identifier is known."""
        shared: dict[str, set[IdentifierKind]] = defaultdict(set)
        for kind, student in self._sharing(person):
            shared[student].add(kind)
        # Moodle's number is that of one assignment, and so says least.
        if any(kinds != {"participant"} for kinds in shared.values()):
            shared = {key: kinds for key, kinds in shared.items() if kinds != {"participant"}}
        elif shared:
            fitting = [student for student in shared if self._may_hold_number(person, student)]
            shared = {student: shared[student] for student in fitting}
        if not shared:
            return None
        every_kind = set().union(*shared.values())
        best = [student for student, kinds in shared.items() if kinds == every_kind]
        if len(best) > 1:
            best = [student for student in best if student in self.names.exactly(person.name)]
        if len(best) != 1:
            return Unmatched(person, "ambiguous", sorted(shared))
        (student,) = best
        if others := self._objection(person, student, shared[student]):
            return Unmatched(person, "contradictory", others)
        return student

    def _sharing(self, person: ListedPerson) -> Iterator[tuple[IdentifierKind, str]]:
        for kind, text in person.identifiers.items():
            if kind != "login" or not person.ilias_words:
                yield from ((kind, student) for student in self._having(kind, text))
        for position, split in enumerate(ilias_splits(person.ilias_words)):
            for student in self._having("login", split.login):
                # In Berg_Anna_a_berg, the login "berg" leaves an "a" that is no part of Tom Berg.
                if position == 0 or holds_letters_of(self._students[student].name, split.name):
                    yield "login", student

    def _having(self, kind: IdentifierKind, text: str) -> list[str]:
        return sorted(self._with_key.get(_key(kind, text), ()))

    def _may_hold_number(self, person: ListedPerson, student: str) -> bool:
        known = self._students[student]
        return self._has_name(person, student) and not self.is_another(person, known)

    def _has_name(self, person: ListedPerson, student: str) -> bool:
        is_alike = may_be_one_person(person.name, self._students[student].name)
        return is_alike and not self.names.rivals(person.name, student)

    def _objection(
        self, person: ListedPerson, student: str, kinds: set[IdentifierKind]
    ) -> list[str]:
        """The students between whom the list's entry is torn. Names change, and addresses tell."""
        if rivals := self.names.rivals(person.name, student):
            return [student, *rivals]
        if contradict(person.identifiers, self._students[student].known_as):
            return [student]
        is_personal = len(kinds) > 1 or bool(kinds & {"email", "ilias"})
        if not is_personal and not self._has_name(person, student):
            return [student]
        return []

    def _by_name(self, person: ListedPerson, uses: Counter[frozenset[str]]) -> str | Unmatched:
        named = {student: name for name in _names(person) for student in self.names.exactly(name)}
        if not named:
            return Unmatched(person, "unknown")
        student, name = next(iter(named.items()))
        if len(named) > 1 or uses[name_words(name)] > 1:
            return Unmatched(person, "ambiguous", list(named))
        if self.is_another(person, self._students[student]):
            return Unmatched(person, "contradictory", [student])
        return student

    @staticmethod
    def is_another(person: ListedPerson, student: IssuedStudent) -> bool:
        """Whether an identifier of one kind differs, so that a name in common is chance."""
        identifiers = dict(person.identifiers)
        login = student.known_as.get("login", "")
        if person.ilias_words.casefold().endswith(f"_{login.casefold()}"):
            identifiers["login"] = login
        return contradict(identifiers, student.known_as, (*LASTING, *PERSONAL))


def _names(person: ListedPerson) -> list[str]:
    if person.ilias_words and person.name:
        return [split.name for split in ilias_splits(person.ilias_words)]
    return [person.name]


def _key(kind: IdentifierKind, text: str) -> tuple[str, str]:
    """One list's login is often another's matriculation number, so only a platform's own differ."""
    return (kind if kind in INTERNAL else "", loose_id(text))
