"""The variant and the sheet that a student's answers name, held against those that were issued."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from ...generator.files.headers import plain_header
from ...generator.issued.issued_file import CODE_LENGTH, CODE_LETTERS, IssuedFolder
from .names import likeness, name_words

LabelKind = Literal["variant", "sheet"]

VARIANT_WORDS = "variante?n?(?:code)?|code"
GROUP_WORDS = "group|gruppe"
SHEET_WORDS = "(?:work)?sheet|(?:(?:ü|ue?)bungs|aufgaben)?blatt"
CODE = f"[{CODE_LETTERS}]{{{CODE_LENGTH}}}"
CODE_IN_TEXT = re.compile(rf"\b(?i:variante?)\W+({CODE})\b")
SHEET_IN_TEXT = re.compile(rf"(?<![^\W_])(?:{SHEET_WORDS})[ _-]?\d{{1,2}}(?!\d)", re.IGNORECASE)
LABEL_AND_TEXT = re.compile(r"(\w+) ?[=:;] ?(.+)")
LABEL_AND_CODE = re.compile(rf"(\w+) ([A-Z]|(?i:{CODE}))")
LONGEST_LABEL = 300
# How alike a word is to one of the title, if it only has a typo.
SAME_WORD = 0.8


class StatedLabel(NamedTuple):
    kind: LabelKind
    text: str


class LabelReader:
    def __init__(self, issued: IssuedFolder) -> None:
        self._students = issued.students
        self._codes = {student.code for student in issued.students.values()}
        self._has_groups = any(student.has_group for student in issued.students.values())
        title = issued.sheet.data["title"]
        self._titles = list(title.values()) if isinstance(title, dict) else [issued.sheet.title]

    def kind_of(self, header: str) -> LabelKind | None:
        """Of a column, or of the word that starts a line."""
        plain = plain_header(header)
        if re.fullmatch(VARIANT_WORDS, plain):
            return "variant"
        # On any other sheet, a group is that of the tutorial.
        if self._has_groups and re.fullmatch(GROUP_WORDS, plain):
            return "variant"
        if re.fullmatch(SHEET_WORDS, plain):
            return "sheet"
        return None

    def in_line(self, line: str) -> list[StatedLabel]:
        """`Variante: k7m2pq`, `Gruppe B`, `sheet = Frames`, or `Blatt 3, Variante K7M2PQ`."""
        line = line[:LONGEST_LABEL]
        found = LABEL_AND_TEXT.fullmatch(line) or LABEL_AND_CODE.fullmatch(line)
        kind = self.kind_of(found[1]) if found else None
        if not found or not kind:
            return list(self._in_free_text(line))
        text = found[2]
        further = [label for label in self._in_free_text(text) if label.kind != kind]
        if kind == "sheet":
            text = CODE_IN_TEXT.sub("", text)
        return [StatedLabel(kind, text), *further]

    def _in_free_text(self, text: str) -> Iterator[StatedLabel]:
        """Only `Variante K7M2PQ` and `Blatt 3` are beyond doubt."""
        for code in CODE_IN_TEXT.findall(text):
            yield StatedLabel("variant", code)
        for sheet in SHEET_IN_TEXT.findall(text):
            yield StatedLabel("sheet", sheet)

    def in_file_name(self, stem: str) -> Iterator[StatedLabel]:
        yield from self._in_free_text(stem)
        for word in re.split(r"[\W_]+", stem):
            if len(word) == CODE_LENGTH and word in self._codes and word not in self._students:
                yield StatedLabel("variant", word)

    def fits(self, label: StatedLabel, student: str) -> bool:
        if label.kind == "sheet":
            return any(_may_mean(label.text, title) for title in self._titles)
        code = self._students[student].code
        words = re.findall(r"[^\W_]+", label.text.upper())
        return not words or code in words or code == "".join(words)


def _may_mean(text: str, title: str) -> bool:
    """`Blatt 03` means `Übungsblatt 3: Rahmen`. Only what both of them state can differ."""
    numbers, words = _numbers_and_words(text)
    title_numbers, title_words = _numbers_and_words(title)
    if numbers and title_numbers and not _one_holds_the_other(numbers, title_numbers):
        return False
    fewer, more = sorted((words, title_words), key=len)
    return all(max(likeness(word, other) for other in more) >= SAME_WORD for word in fewer)


def _one_holds_the_other(one: set[int], other: set[int]) -> bool:
    return one <= other or other <= one


def _numbers_and_words(text: str) -> tuple[set[int], list[str]]:
    numbers = {int(digits) for digits in re.findall(r"\d{1,9}", text)}
    words = name_words(re.sub(r"\d", " ", text))
    return numbers, [word for word in words if not re.fullmatch(SHEET_WORDS, word)]
