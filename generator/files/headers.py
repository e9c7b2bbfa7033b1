"""The headers under which rosters and answer tables give IDs and names."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from .cells import Cell, cell_text
from .identifiers import IdentifierKind

LONGEST_HEADER = 100
# From the surest to the weakest. A table's ID is the column with the surest header.
ID_HEADERS: dict[IdentifierKind, str] = {
    "number": r"(im)?mat(r|rik|rikel|rikulations)?(nr|no|nummer)|matrikel|mtknr|mnr"
    r"|(matriculation|registration|enrol+ment)(number|no)|sis(user|benutzer)id"
    r"|(student|studenten|studierenden|studi)(id|number|no|nr|nummer)",
    "id_number": r"id(nummer|number|nr|no)",
    "id": r"id|kennung|kennziffer",
    "login": r"username|login|benutzer(name|kennung)|anmeldename|sis(login|anmelde)id",
    "user_id": r"userid|identifier",
    "email": r"e?mail(address|adresse)?",
}
ROLE = r"(roles?|rollen?)(status)?"
# Moodle's, ILIAS's and Canvas's words. Any other role is taken for a student's.
STAFF = re.compile(
    r"teacher|trainer|tutor|admin|manager|lecturer|instructor|assistant|designer|observer|\bguest$"
    r"|course creator|waiting list|subscriber|dozent|lehr|leit|hilfskraft|\bgast\b|kursersteller"
    r"|warteliste|aufnahmeantr|\bta\b",
    re.IGNORECASE,
)
# The columns of a quiz's responses export.
QUESTION = re.compile(r"(?:question|frage)(\d{1,4})")
RESPONSE = re.compile(r"(?:response|antwort)(\d{1,4})")
FIRST_NAME = r"vornamen?|(first|given|fore)names?"
LAST_NAME = r"(nach|familien|zu|last|family|sur)name"
FULL_NAME = (
    r"(full|student|studenten|vollstandiger|vollstaendiger|voller)?name|student(in)?|studierende[r]?"
    r"|teilnehmer(in)?|(nach)?namevorname|vorname(nach)?name|(last|sur)namefirstname"
)


@dataclass(frozen=True)
class IdentityColumns:
    """`kinds` holds each column with an ID header, the surest first. `names` make up the name."""

    kinds: dict[int, IdentifierKind]
    names: list[int]

    @property
    def ids(self) -> list[int]:
        """The columns with the surest header."""
        surest = next(iter(self.kinds.values()))
        return [column for column, kind in self.kinds.items() if kind == surest]


def plain_header(cell: Cell) -> str:
    """Letters and digits alone, without case, accents or a remark in brackets."""
    text = cell_text(cell)[:LONGEST_HEADER]
    text = re.sub(r"\(.*\)", "", text)
    text = unicodedata.normalize("NFKD", text).casefold()
    return re.sub(r"[\W_]", "", text)


def people_columns(header: Sequence[Cell]) -> IdentityColumns | None:
    """None for a row that names no ID column."""
    plain = [plain_header(cell) for cell in header]
    kinds: dict[int, IdentifierKind] = {}
    for kind, pattern in ID_HEADERS.items():
        kinds |= dict.fromkeys(_columns_named(pattern, plain), kind)
    if not kinds:
        return None
    if _columns_named(r"sis\w+id", plain):
        for column in _columns_named("id", plain):
            kinds = as_last(kinds, column, "canvas")
    return IdentityColumns(kinds, _name_columns(plain))


def as_last(
    kinds: dict[int, IdentifierKind], column: int, kind: IdentifierKind
) -> dict[int, IdentifierKind]:
    """A platform's own number is the worst ID, whatever its header."""
    return {other: kinds[other] for other in kinds if other != column} | {column: kind}


def role_column(header: Sequence[Cell]) -> int | None:
    columns = _columns_named(ROLE, [plain_header(cell) for cell in header])
    return columns[0] if columns else None


def is_staff(roles: str) -> bool:
    """Not one who is also a student, as in "Non-editing teacher, Student"."""
    return all(STAFF.search(role) for role in re.split(r"[,;]", roles))


def _name_columns(plain: list[str]) -> list[int]:
    first = _columns_named(FIRST_NAME, plain)
    last = _columns_named(LAST_NAME, plain)
    full = _columns_named(FULL_NAME, plain)
    if first:
        # In German lists, "Name" beside "Vorname" is the surname.
        surnames = last + full
        return first[:1] + surnames[:1]
    names = full + last
    return names[:1]


def _columns_named(pattern: str, plain: list[str]) -> list[int]:
    return [i for i, text in enumerate(plain) if text and re.fullmatch(pattern, text)]
