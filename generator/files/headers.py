"""The headers under which rosters and answer tables give IDs and names."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from .cells import Cell, cell_text

LONGEST_HEADER = 100
# From the surest to the weakest. A table's ID is the column with the surest header.
ID_HEADERS = (
    r"(im)?mat(r|rik|rikel|rikulations)?(nr|no|nummer)|matrikel|mtknr|mnr"
    r"|(matriculation|registration|enrol+ment)(number|no)"
    r"|(student|studenten|studierenden|studi)(id|number|no|nr|nummer)",
    r"id(nummer|number|nr|no)",
    r"id|kennung|kennziffer",
    r"user(id|name)|login|benutzer(name|kennung)|anmeldename",
    r"e?mail(address|adresse)?",
)
FIRST_NAME = r"vornamen?|(first|given|fore)names?"
LAST_NAME = r"(nach|familien|zu|last|family|sur)name"
FULL_NAME = (
    r"(full|student|studenten|vollstandiger|vollstaendiger|voller)?name|student(in)?|studierende[r]?"
    r"|teilnehmer(in)?|(nach)?namevorname|vorname(nach)?name|(last|sur)namefirstname"
)


@dataclass(frozen=True)
class IdentityColumns:
    """`ids` are the columns with the surest ID header. `names` make up the name, in this order."""

    ids: list[int]
    names: list[int]
    other_ids: list[int]


def plain_header(cell: Cell) -> str:
    """Letters and digits alone, without case, accents or a remark in brackets."""
    text = cell_text(cell)[:LONGEST_HEADER]
    text = re.sub(r"\(.*\)", "", text)
    text = unicodedata.normalize("NFKD", text).casefold()
    return re.sub(r"[\W_]", "", text)


def people_columns(header: Sequence[Cell]) -> IdentityColumns | None:
    """None for a row that names no ID column."""
    plain = [plain_header(cell) for cell in header]
    ids: list[int] = []
    other_ids: list[int] = []
    for pattern in ID_HEADERS:
        if ids:
            other_ids += _columns_named(pattern, plain)
        else:
            ids = _columns_named(pattern, plain)
    if not ids:
        return None
    return IdentityColumns(ids, _name_columns(plain), other_ids)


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
