"""The kinds of identifier that a list can give for one person."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

# From the best ID to the worst. `number` is a matriculation number, and `id_number` Moodle's field.
IdentifierKind = Literal[
    "number", "id_number", "id", "login", "user_id", "email", "participant", "canvas", "ilias"
]
Identifiers = Mapping[IdentifierKind, str]
# What the pages call a student's ID.
IdKind = Literal["number", "email", "login", "other"]

# A platform counts its users by these. No student knows them, or writes them on their work.
INTERNAL: tuple[IdentifierKind, ...] = ("participant", "canvas", "ilias")
# Wherever one of these stands, it means the same person.
PERSONAL: tuple[IdentifierKind, ...] = ("ilias", "email", "login")
# Nobody has two of these.
LASTING: tuple[IdentifierKind, ...] = ("number", "id_number", "ilias")
# Moodle gives each student another number in each assignment, and shows it like this.
PARTICIPANT = re.compile(r"(?:participant|teilnehmer\W?(?:in)?) ?(\d{1,18})", re.IGNORECASE)
EMAIL = re.compile(r"[^@\s]+@[^@\s]+")


@dataclass(frozen=True)
class ListedPerson:
    """Somebody on a platform's list. `ilias_words` is their folder's name, without the number."""

    name: str
    identifiers: dict[IdentifierKind, str]
    ilias_words: str = ""

    def __str__(self) -> str:
        if self.ilias_words:
            return f"{self.ilias_words}_{self.identifiers['ilias']}"
        known = [text for kind, text in self.identifiers.items() if kind not in INTERNAL]
        if not known:
            known = [f"{kind} {text}" for kind, text in self.identifiers.items()]
        return " ".join([*known[:1], self.name]).strip()


def id_kind(kind: IdentifierKind, identity: str) -> IdKind:
    if EMAIL.fullmatch(identity):
        return "email"
    if kind in ("number", "id_number", "id"):
        return "number"
    return "login" if kind == "login" else "other"


def with_id(identity: str, kind: IdKind, identifiers: Identifiers) -> Identifiers:
    """The ID is one of the identifiers, though it is not stored twice where it is the only one."""
    if identity in identifiers.values() or (kind == "other" and identifiers):
        return identifiers
    if number := participant_number(identity):
        return {"participant": number, **identifiers}
    if EMAIL.fullmatch(identity):
        return {"email": identity, **identifiers}
    if kind == "login":
        return {"login": identity, **identifiers}
    return {"id": identity, **identifiers}


def is_public(identifiers: Identifiers) -> bool:
    """Whether they hold more than a platform's own numbers."""
    return any(kind not in INTERNAL for kind in identifiers)


def contradict(
    one: Identifiers, other: Identifiers, kinds: tuple[IdentifierKind, ...] = LASTING
) -> bool:
    shared = [kind for kind in kinds if kind in one and kind in other]
    return any(loose_id(one[kind]) != loose_id(other[kind]) for kind in shared)


def participant_number(text: str) -> str | None:
    found = PARTICIPANT.fullmatch(text)
    return found[1] if found else None


def plain_id(text: str) -> str:
    """A program that took the ID for a number may have written 12345.0."""
    if found := re.fullmatch(r"(\d{3,})[.,]00?", text):
        return found[1]
    return text


def id_as_number(identity: str) -> str:
    """As a spreadsheet leaves an ID that it took for a number: 0012345 and 12.345 are 12345."""
    is_grouped = re.fullmatch(r"\d{1,3}([., ']\d{3})+", identity)
    if is_grouped:
        identity = re.sub(r"\D", "", identity)
    if found := re.fullmatch(r"0*(\d+)([.,]00?)?", plain_id(identity)):
        return found[1]
    return ""


def loose_id(identity: str) -> str:
    """Without leading zeros and case."""
    return id_as_number(identity) or identity.casefold()
