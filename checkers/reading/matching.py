"""Finding the student and the answer that a cell means, however it is spelled."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from ...generator.formats.units import parse_unit
from ...generator.issued.issued_file import IssuedStudent
from ...generator.issued.roster import plain_id


class Matcher:
    """Tries ever looser spellings, and stops at the first that fits anything."""

    def __init__(self, names: Iterable[str], spellings: Iterable[Callable[[str], str]]) -> None:
        self._levels: list[tuple[Callable[[str], str], dict[str, list[str]]]] = []
        names = list(names)
        for spell in spellings:
            index = defaultdict(list)
            for name in names:
                index[spell(name)].append(name)
            self._levels.append((spell, index))

    def fitting(self, text: str) -> list[str]:
        for spell, index in self._levels:
            if (key := spell(text)) and (found := index.get(key)):
                return found
        return []


def _number(identity: str) -> str:
    """As a spreadsheet leaves an ID that it took for a number."""
    if re.fullmatch(r"\d{1,3}([., ']\d{3})+", identity):
        identity = re.sub(r"\D", "", identity)
    found = re.fullmatch(r"0*(\d+)([.,]00?)?", plain_id(identity))
    return found[1] if found else ""


class StudentMatcher:
    def __init__(self, students: Mapping[str, IssuedStudent]) -> None:
        self._ids = Matcher(students, (str, str.casefold, _number))
        self._files = {student.file: student.id for student in students.values()}

    def fitting(self, text: str) -> list[str]:
        return self._ids.fitting(text)

    def of_file(self, stem: str) -> list[str]:
        """Also for `0012345 (1)`, as a browser saves it, and for `sheet3_0012345`."""
        stem = unicodedata.normalize("NFC", stem).strip()
        for name in (stem, re.sub(r"(\.txt)?( ?\(\d+\))?$", "", stem)):
            if found := [self._files[name]] if name in self._files else self.fitting(name):
                return found
        words = (word for word in re.split(r"[\W_]+", stem) if len(word) > 3)
        return list(dict.fromkeys(found for word in words for found in self.fitting(word)))


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).replace("δ", "d"))


class ColumnMatcher:
    """Answers by their names in the form, such as 1.X1."""

    def __init__(self, names: Iterable[str]) -> None:
        names = list(names)
        self._full = Matcher(names, (str, _letters, lambda name: _letters(name).casefold()))
        self._bare = Matcher(names, [lambda name: re.sub(r"^\d+\.", "", name)])

    def find(self, header: str) -> tuple[str | None, str]:
        """The answer, and the unit where the header names one, as in `1.w_F [cm]`."""
        name, unit = header[:200], ""
        parts = re.fullmatch(r"(.+?) ?(?:\[(.*)\]|\((.*)\)| in (.*))", name)
        if parts and parse_unit(stated := parts[2] or parts[3] or parts[4] or ""):
            name, unit = parts[1], stated
        found = self._full.fitting(name) or ([] if name[:1].isdigit() else self._bare.fitting(name))
        return (found[0] if len(found) == 1 else None), unit
