"""Pages of an issued folder that lack letters. Their LaTeX sources show which, for both engines."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ..generator.issued.issued_file import IssuedFolder, IssuedStudent
from ..output.print.latex.drawn_words import named_words
from ..output.print.scripts import code_point, foreign_letters
from .font_warning import MissingLetters, font_warnings
from .page_files import PageFiles


class _PageLetters(NamedTuple):
    """`is_unshaped` where release 0.2 drew letters one by one, from left to right."""

    missing: frozenset[str] = frozenset()
    is_unshaped: bool = False


def mendable_pages(run: PageFiles, issued: IssuedFolder) -> dict[str, list[str]]:
    """The kinds of page that would be better now, as with a new font, by the students' IDs."""
    faulty = {}
    for student in issued.students.values():
        for kind in run.kinds:
            letters = _page_letters(run, student, kind)
            if letters.missing or letters.is_unshaped:
                faulty[student.id, kind] = letters
    if not faulty:
        return {}
    from ..output.print.fonts import choose_fonts, notice_new_fonts

    notice_new_fonts()
    outdated: dict[str, list[str]] = {}
    for (identity, kind), letters in faulty.items():
        if letters.is_unshaped or choose_fonts(letters.missing).missing != letters.missing:
            outdated.setdefault(identity, []).append(kind)
    return outdated


def letter_warnings(run: PageFiles, students: Iterable[IssuedStudent]) -> list[str]:
    found = []
    for student in students:
        missing: set[str] = set()
        for kind in run.kinds:
            missing |= _page_letters(run, student, kind).missing
        found.append(MissingLetters(student, missing))
    return font_warnings(found, "pages")


def _page_letters(run: PageFiles, student: IssuedStudent, kind: str) -> _PageLetters:
    source = _source_with_letters(run.source(student, kind))
    if not source:
        return _PageLetters()
    if words := named_words(source):
        letters = foreign_letters("".join(words.values()))
        return _PageLetters(frozenset(letter for letter in letters if code_point(letter) in source))
    texts = [template.source for template in run.sheet.templates.values()]
    letters = foreign_letters("".join([student.name, repr(run.sheet.data), *texts]))
    traces = [code_point(letter) for letter in letters]
    traces += [rf"\bsglyph{{{ord(letter):04x}}}" for letter in letters if letter.isalpha()]
    return _PageLetters(is_unshaped=any(trace in source for trace in traces))


def _source_with_letters(path: Path) -> str:
    """Empty where it draws no letter and lacks none, as most do."""
    try:
        content = path.read_bytes()
    except FileNotFoundError:
        return ""
    if b"\\bsglyph{" in content or b"(U+" in content:
        return content.decode(errors="replace")
    return ""
