"""The kinds of identifier that a list can give for one person."""

import re
from collections.abc import Mapping
from typing import Literal

IdentifierKind = Literal[
    "number", "id_number", "id", "login", "user_id", "email", "participant", "canvas", "ilias"
]
Identifiers = Mapping[IdentifierKind, str]
# What the pages call a student's ID.
IdKind = Literal["number", "email", "login", "other"]

# A platform counts its users by these. No student knows them, or writes them on their work.
INTERNAL: tuple[IdentifierKind, ...] = ("participant", "canvas", "ilias")
# Moodle gives each student another number in each assignment, and shows it like this.
PARTICIPANT = re.compile(r"(?:participant|teilnehmer.?(?:in)?) ?(\d{1,18})", re.IGNORECASE)
EMAIL = re.compile(r"[^@\s]+@[^@\s]+")


def id_kind(kind: IdentifierKind, identity: str) -> IdKind:
    if EMAIL.fullmatch(identity):
        return "email"
    if kind in ("number", "id_number", "id"):
        return "number"
    return "login" if kind == "login" else "other"


def participant_number(text: str) -> str | None:
    found = PARTICIPANT.fullmatch(text)
    return found[1] if found else None
