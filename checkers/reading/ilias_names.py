"""Reading Last_First_login, where an underscore may also stand in a name or in the login.

Meier_Max_m_meier is Max Meier with the login m_meier, or "Max m" Meier with the login meier. Only a
student's name can tell, so it must be the very name that ILIAS would have spelt like this.
"""

import re
from typing import NamedTuple

from .names import LONGEST_NAME, name_words

UMLAUTS = {"ä": "ae", "ö": "oe", "ü": "ue"}


class IliasSplit(NamedTuple):
    name: str
    login: str

    @property
    def has_letters(self) -> bool:
        return any(map(str.isalpha, self.name))

    def may_shorten(self, name: str) -> bool:
        """Whether one of the two names only lacks a word, which the login has not taken."""
        own, others = name_words(self.name), name_words(name)
        is_taken = name_words(self.login.partition("_")[0]) <= others - own
        return not is_taken and (own <= others or others <= own)


def ilias_splits(words: str) -> list[IliasSplit]:
    """From the shortest name to the longest. No login starts with an underscore."""
    parts = words.split("_")
    cuts = [cut for cut in range(2, len(parts)) if parts[cut]]
    return [IliasSplit("_".join(parts[:cut]), "_".join(parts[cut:])) for cut in cuts]


class IliasSpelling:
    """How ILIAS may spell a name, whether the roster has its surname first or last."""

    def __init__(self, name: str) -> None:
        words = re.findall(r"[^\s,_]+", name[:LONGEST_NAME])
        patterns = ["".join(map(_letter_pattern, word)) for word in words]
        orders = ["[ _]".join(patterns[i:] + patterns[:i]) for i in range(len(patterns))]
        self._pattern = re.compile("|".join(orders), re.IGNORECASE)

    def fits(self, spelt: str) -> bool:
        return self._pattern.fullmatch(spelt) is not None


def _letter_pattern(letter: str) -> str:
    """A letter outside ASCII loses its accent, or becomes an underscore for each of its bytes."""
    if letter.isascii():
        return letter if letter.isalnum() else r"[\W_]?"
    spellings = [re.escape(letter), "_" * len(letter.encode(errors="replace"))]
    spellings += [plain for plain in name_words(letter) if plain.isascii()]
    if letter.lower() in UMLAUTS:
        spellings.append(UMLAUTS[letter.lower()])
    return f"(?:{'|'.join(spellings)})"
