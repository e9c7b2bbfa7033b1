"""One ID for a student whose sheets were issued under several, as a number and as an address."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeVar

from ...generator.files.identifiers import (
    EMAIL,
    IdentifierKind,
    Identifiers,
    loose_id,
    participant_number,
)

# What a roster gives, where it has nothing better.
STAND_INS: tuple[IdentifierKind, ...] = ("login", "email")

# A sheet's students, each with all that they are known as.
SheetPeople = Mapping[str, Identifiers]
Entry = TypeVar("Entry")


class TermPeople:
    def __init__(self, sheets: Sequence[SheetPeople]) -> None:
        # For an address or a login, the IDs that have it, by their rank.
        self._holders: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
        for sheet in sheets:
            for identity, identifiers in sheet.items():
                for stand_in in _stand_ins(identifiers):
                    self._holders[stand_in][_rank(identity, identifiers)].add(identity)
        self._ids = list(map(self._best_ids, sheets))

    def under_one_id(self, position: int, students: Mapping[str, Entry]) -> dict[str, Entry]:
        """The students of the sheet at this position."""
        return {self._ids[position][identity]: student for identity, student in students.items()}

    def merged(self, sheets: Sequence[SheetPeople]) -> dict[str, Identifiers]:
        """Each student's identifiers from all of these."""
        known: dict[str, Identifiers] = {}
        for position, sheet in enumerate(sheets):
            for identity, identifiers in self.under_one_id(position, sheet).items():
                known[identity] = {**known.get(identity, {}), **identifiers}
        return known

    def _best_ids(self, sheet: SheetPeople) -> dict[str, str]:
        """No two students of one sheet become one."""
        ids = {}
        taken = set(map(loose_id, sheet))
        for identity, identifiers in sheet.items():
            better = self._better_id(identity, identifiers)
            ids[identity] = identity
            if better and loose_id(better) not in taken:
                ids[identity] = better
                taken.add(loose_id(better))
        return ids

    def _better_id(self, identity: str, identifiers: Identifiers) -> str | None:
        """The best kind of ID that stands beside their address or login, if only one does."""
        for rank in range(_rank(identity, identifiers)):
            ids = {each for text in _stand_ins(identifiers) for each in self._holders[text][rank]}
            if ids:
                return max(sorted(ids), key=len) if len(set(map(loose_id, ids))) == 1 else None
        return None


def _stand_ins(identifiers: Identifiers) -> set[str]:
    return {identifiers[kind].casefold() for kind in STAND_INS if kind in identifiers}


def _rank(identity: str, identifiers: Identifiers) -> int:
    """A number is the best ID, then a login, an address, and Moodle's count."""
    if participant_number(identity):
        return 3
    if EMAIL.fullmatch(identity):
        return 2
    return 1 if identifiers.get("login") == identity else 0
