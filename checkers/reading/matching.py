"""Finding the student and the answer that a cell means, however it is spelled."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import chain

from ...generator.files.identifiers import INTERNAL, id_as_number
from ...generator.formats.units import parse_unit
from ...generator.issued.issued_file import IssuedStudent, safe_file_name

# A shorter word in a file's name is rather the number of a sheet or of a copy.
SHORTEST_ID_IN_A_NAME = 4
LONGEST_HEADER = 200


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
            key = spell(text)
            if key and key in index:
                return index[key]
        return []


ID_SPELLINGS = (str, str.casefold, id_as_number)


class StudentMatcher:
    def __init__(self, students: Mapping[str, IssuedStudent]) -> None:
        self._ids = Matcher(students, ID_SPELLINGS)
        self._files = {student.file: student.id for student in students.values()}
        # By each of their other identifiers, also as a file would be named after it.
        self._holders: dict[str, list[str]] = defaultdict(list)
        for student in students.values():
            for kind, text in student.identifiers.items():
                if kind not in INTERNAL:
                    self._holders[text].append(student.id)
        self._others = Matcher(self._holders, (*ID_SPELLINGS, _as_file_name))

    def by_id(self, text: str) -> list[str]:
        return self._ids.fitting(text)

    def fitting(self, text: str) -> list[str]:
        """By the ID, or else by another identifier that the roster gave."""
        if found := self.by_id(text):
            return found
        holders = [self._holders[other] for other in self._others.fitting(text)]
        return list(dict.fromkeys(chain.from_iterable(holders)))

    def of_file(self, stem: str) -> list[str]:
        """Also for `0012345 (1)`, as a browser saves it, and for `sheet3_0012345`."""
        stem = unicodedata.normalize("NFC", stem).strip()
        without_additions = re.sub(r"(\.txt)?( ?\(\d+\))?$", "", stem)
        for name in (stem, without_additions):
            if name in self._files:
                return [self._files[name]]
            if found := self.fitting(name):
                return found
        in_words = []
        for word in re.split(r"[\W_]+", stem):
            if len(word) >= SHORTEST_ID_IN_A_NAME:
                in_words += self.by_id(word)
        return list(dict.fromkeys(in_words))


def _as_file_name(identifier: str) -> str:
    return safe_file_name(identifier).casefold()


def _letters(name: str) -> str:
    """1.δ₁₀ and 1_d10 are both 1d10."""
    name = unicodedata.normalize("NFKC", name).replace("δ", "d")
    return re.sub(r"[\W_]", "", name)


def _letters_of_any_case(name: str) -> str:
    return _letters(name).casefold()


def _without_problem_number(name: str) -> str:
    return re.sub(r"^\d+\.", "", name)


def _name_and_unit(header: str) -> tuple[str, str]:
    """Of `w [cm]`, `w (cm)` or `w in cm`. What is no unit stays a part of the name."""
    if found := re.fullmatch(r"(.+?) ?(?:\[(.*)\]|\((.*)\)| in (.*))", header):
        name, *spellings = found.groups(default="")
        unit = "".join(spellings)  # Only one of the three has matched.
        if parse_unit(unit):
            return name, unit
    return header, ""


class ColumnMatcher:
    """Answers by their names in the form, such as 1.X1."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self._full = Matcher(self.names, (str, _letters, _letters_of_any_case))
        self._bare = Matcher(self.names, [_without_problem_number])

    def find(self, header: str) -> tuple[str | None, str]:
        """The answer, and the unit where the header names one, as in `1.w_F [cm]`."""
        name, unit = _name_and_unit(header[:LONGEST_HEADER])
        found = self._full.fitting(name)
        if not found and not name[:1].isdigit():
            found = self._bare.fitting(name)
        if len(found) == 1:
            return found[0], unit
        return None, unit

    def finds_any(self, headers: Iterable[str]) -> bool:
        return any(self.find(header)[0] for header in headers)
