"""The warning about letters that no font of this machine has."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..generator.issued.amendments import some_of
from ..generator.issued.issued_file import IssuedStudent
from ..output.print.scripts import code_point, foreign_letters

# A title is on all pages, and would name the whole course.
MOST_NAMED_FOR_A_TEXT = 10


class MissingLetters(NamedTuple):
    """Those that a student's pages show by their numbers."""

    student: IssuedStudent
    letters: Collection[str]


def font_warnings(found: Sequence[MissingLetters], pages: str) -> list[str]:
    """One warning for all, or none. `pages` says what kind they are."""
    letters = sorted({letter for entry in found for letter in entry.letters})
    if not letters:
        return []
    from ..output.print.fonts import advice_for

    families = defaultdict(set)
    hopeless = []
    for letter in letters:
        if advice := advice_for(letter):
            families[advice.debian_package].add(advice.family)
        else:
            hopeless.append(code_point(letter))
    warning = (
        f"no installed font has some letters, so the {pages} show numbers such as "
        f"{code_point(letters[0])} {_places(found)}."
    )
    if families:
        fonts = " and ".join(
            f"{', '.join(sorted(names))} (Debian package {package})"
            for package, names in families.items()
        )
        warning += (
            f" Install {fonts}, and run the same command again. It mends these pages, and the "
            "variants stay the same."
        )
    if hopeless:
        warning += (
            f" No usual font has {', '.join(hopeless)}: write another letter in its place, or "
            "install a font that has it, and run again."
        )
    return [warning]


def _places(found: Sequence[MissingLetters]) -> str:
    in_names = []
    in_texts = []
    for student, letters in found:
        own = foreign_letters(student.name)
        if own.intersection(letters):
            in_names.append(f"{student.id} ({student.name})")
        if not own.issuperset(letters):
            in_texts.append(student.id)
    places = []
    if in_names:
        places.append(f"in the names of {', '.join(in_names)}")
    if in_texts:
        places.append(f"in other text for {some_of(in_texts, MOST_NAMED_FOR_A_TEXT)}")
    return ", and ".join(places)
