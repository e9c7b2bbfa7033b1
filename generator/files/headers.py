"""The headers under which rosters and answer tables give IDs and names."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from .cells import Cell, cell_text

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
    text = re.sub(r"\(.*\)", "", cell_text(cell)[:100])
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text).casefold())


def people_columns(header: Sequence[Cell]) -> IdentityColumns | None:
    """None for a row that names no ID column."""
    plain = list(map(plain_header, header))

    def matching(pattern: str) -> list[int]:
        return [i for i, text in enumerate(plain) if text and re.fullmatch(pattern, text)]

    ids = [found for pattern in ID_HEADERS if (found := matching(pattern))]
    if not ids:
        return None
    first, last, full = (matching(pattern)[:1] for pattern in (FIRST_NAME, LAST_NAME, FULL_NAME))
    # In German lists, "Name" beside "Vorname" is the surname.
    names = first + (last or full) if first else full or last
    return IdentityColumns(ids[0], names, [i for weaker in ids[1:] for i in weaker])
