"""Which issued student each person on a platform's list is, where that is beyond doubt.

An identifier decides, unless the name or another identifier speaks against it. A name alone does
only if it is the same, and nobody else on either side has it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from ...generator.files.identifiers import (
    INTERNAL,
    LASTING,
    PERSONAL,
    IdentifierKind,
    Identifiers,
    ListedPerson,
    contradict,
    loose_id,
)
from ...generator.issued.issued_file import IssuedStudent
from .ilias_names import IliasSpelling, ilias_splits
from .names import NameMatcher, may_be_one_person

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


class PeopleMatcher:
    def __init__(self, students: Mapping[str, IssuedStudent]) -> None:
        self._students = students
        self.names = NameMatcher({student.id: student.name for student in students.values()})
        self._with_key: dict[tuple[str, str], set[str]] = defaultdict(set)
        for student in students.values():
            for kind, text in student.known_as.items():
                self._with_key[_key(kind, text)].add(student.id)

    def match(self, people: Sequence[ListedPerson]) -> ListMatch:
        identified = list(map(self.by_identifier, people))
        by_name = [place for place, student in enumerate(identified) if student is None]
        name_uses: Counter[str] = Counter()
        if by_name:
            name_uses.update(student for person in people for student in self.namesakes(person))
        found = ListMatch()
        claims: dict[str, list[int]] = defaultdict(list)
        for place, person in enumerate(people):
            student = identified[place] or self._by_name(person, name_uses)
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
        yield from (("login", student) for student in self._by_ilias_login(person.ilias_words))

    def _by_ilias_login(self, words: str) -> list[str]:
        """A name that differs a little may only go with the longest login, which leaves it no part."""
        splits = ilias_splits(words)
        spelt_exactly = [
            student
            for split in splits
            for student in self._having("login", split.login)
            if IliasSpelling(self._students[student].name).fits(split.name)
        ]
        if spelt_exactly or not splits:
            return spelt_exactly
        holders = self._having("login", splits[0].login)
        if len(splits) == 1:
            return holders
        return [key for key in holders if splits[0].may_shorten(self._students[key].name)]

    @cached_property
    def _spellings(self) -> dict[str, IliasSpelling]:
        return {key: IliasSpelling(student.name) for key, student in self._students.items()}

    def namesakes(self, person: ListedPerson) -> dict[str, bool]:
        """The students with this very name, each with whether an identifier shows them to be another."""
        if not person.ilias_words:
            named = self.names.exactly(person.name)
            return {student: self.is_another(person.identifiers, student) for student in named}
        found = {}
        for split in ilias_splits(person.ilias_words):
            identifiers: Identifiers = {**person.identifiers, "login": split.login}
            for student, spelling in self._spellings.items():
                # A name of which no letter is left fits any other of its length.
                if split.has_letters and spelling.fits(split.name):
                    found[student] = self.is_another(identifiers, student)
        return found

    def is_another(self, identifiers: Identifiers, student: str) -> bool:
        """Whether an identifier of one kind differs, so that a name in common is chance."""
        return contradict(identifiers, self._students[student].known_as, (*LASTING, *PERSONAL))

    def _having(self, kind: IdentifierKind, text: str) -> list[str]:
        return sorted(self._with_key.get(_key(kind, text), ()))

    def _may_hold_number(self, person: ListedPerson, student: str) -> bool:
        return self._has_name(person, student) and not self.is_another(person.identifiers, student)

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

    def _by_name(self, person: ListedPerson, uses: Counter[str]) -> str | Unmatched:
        """`uses` counts, for each student, the people of the list who have their name."""
        named = self.namesakes(person)
        if not named:
            return Unmatched(person, "unknown")
        student, is_another = next(iter(named.items()))
        if len(named) > 1 or uses[student] > 1:
            return Unmatched(person, "ambiguous", list(named))
        return Unmatched(person, "contradictory", [student]) if is_another else student


def _key(kind: IdentifierKind, text: str) -> tuple[str, str]:
    """One list's login is often another's matriculation number, so only a platform's own differ."""
    return (kind if kind in INTERNAL else "", loose_id(text))
