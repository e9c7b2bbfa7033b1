"""One ID for a student whose sheets were issued under several, as a number and as an address."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from ...generator.files.identifiers import IdentifierKind, Identifiers, loose_id
from .changes import RecordedStudent

# What a roster gives, where it has nothing better.
STAND_INS: tuple[IdentifierKind, ...] = ("email", "login")


class TermPeople:
    """`known` holds each student's identifiers from all sheets, by any of their IDs."""

    def __init__(self, sheets: Sequence[Mapping[str, Identifiers]]) -> None:
        self.known: dict[str, Identifiers] = {}
        holders: dict[str, dict[str, str]] = defaultdict(dict)
        for sheet in sheets:
            for identity, identifiers in sheet.items():
                self.known[identity] = {**self.known.get(identity, {}), **identifiers}
                for stand_in in _stand_ins(identifiers) - {identity.casefold()}:
                    holders[stand_in][loose_id(identity)] = identity
        self._holders = {text: list(ids.values()) for text, ids in holders.items()}

    def under_one_id(self, students: Mapping[str, RecordedStudent]) -> dict[str, RecordedStudent]:
        """An address or a login gives way to the one number that another sheet has beside it."""
        found = {}
        for identity, student in students.items():
            holders = self._holders.get(identity.casefold(), [])
            better = holders[0] if len(holders) == 1 else identity
            if better in students or better in found or not self._is_better(better, identity):
                better = identity
            found[better] = student
        return found

    def _is_better(self, other: str, identity: str) -> bool:
        """Where each of two stands beside the other, the login wins."""
        is_mutual = other.casefold() in self._holders
        return not is_mutual or ("@" in identity and "@" not in other)


def _stand_ins(identifiers: Identifiers) -> set[str]:
    return {identifiers[kind].casefold() for kind in STAND_INS if kind in identifiers}
