"""A figure's label as placed pieces of text and strokes, for printers that cannot set formulas.

The widths are those of Matplotlib's STIX fonts, which match Times.
"""

from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import assert_never

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from ...model.drawing import LABEL_SIZE, Label
from ...model.formula import (
    PRIME,
    Accent,
    Atom,
    Fenced,
    Fraction,
    Math,
    Matrix,
    Radical,
    Scripts,
    Token,
)
from ...model.text_metrics import SPACES
from ..glyphs import FONTS, font_with

SMALLEST = 6.5  # pt
STROKE = 0.4  # pt
MARGINS = {"operator": 0.18, "relation": 0.25}
# The corners of each accent over a letter of unit width, in ems above the letter.
ACCENTS = {
    "bar": (0, 1),
    "hat": (0.15, 0.5 - 0.15j, 0.85),
    "dot": (0.46, 0.54),
    "tilde": (0.05, 0.3 - 0.1j, 0.7, 0.95 - 0.1j),
    "vec": (0, 1, 0.75 - 0.1j, 1, 0.75 + 0.1j),
}


@dataclass(frozen=True)
class TextRun:
    """Text in one font, from `at` on its baseline."""

    text: str
    font: Path
    size: float
    width: float
    at: complex = 0j

    @property
    def italic(self) -> bool:
        return "Italic" in self.font.name


@dataclass(frozen=True)
class Lettering:
    width: float = 0.0
    runs: tuple[TextRun, ...] = ()
    strokes: tuple[tuple[complex, ...], ...] = ()

    def moved(self, by: complex) -> "Lettering":
        runs = tuple(replace(run, at=run.at + by) for run in self.runs)
        strokes = tuple(tuple(point + by for point in stroke) for stroke in self.strokes)
        return Lettering(self.width + by.real, runs, strokes)

    def over(self, other: "Lettering") -> "Lettering":
        width = max(self.width, other.width)
        return Lettering(width, self.runs + other.runs, self.strokes + other.strokes)

    def __add__(self, other: "Lettering") -> "Lettering":
        return self.over(other.moved(self.width))


def lettering(label: Label, comma: bool) -> Lettering:
    found = _math(label.math, LABEL_SIZE, comma)
    return found.moved(label.at - found.width / 2)


@lru_cache(maxsize=4096)
def _math(math: Math, size: float, comma: bool) -> Lettering:
    found = Lettering()
    for upright, atoms in groupby(math.atoms, key=_is_upright):
        if upright:
            found += _text("".join(_spelled(atom, comma) for atom in atoms), size)
        else:
            found = sum((_atom(atom, size, comma) for atom in atoms), found)
    return found


def _is_upright(atom: Atom) -> bool:
    return isinstance(atom, Token) and atom.kind in ("number", "word", "sign", "symbol")


def _spelled(atom: Atom, comma: bool) -> str:
    assert isinstance(atom, Token)
    return atom.text.replace(".", ",") if comma and atom.kind == "number" else atom.text


def _atom(atom: Atom, size: float, comma: bool) -> Lettering:
    small = max(0.76 * size, min(size, SMALLEST))
    match atom:
        case Token("space", name):
            return Lettering(SPACES[name] * size)
        case Token(kind):
            margin = Lettering(MARGINS.get(kind, 0) * size * (size == LABEL_SIZE))
            return margin + _text(_spelled(atom, comma), size, kind == "letter") + margin
        case Scripts(base, below, above):
            # A prime is drawn raised already.
            raised = 0 if set(above.atoms) == set(PRIME.atoms) else 0.42
            upper = _math(above, small if raised else size, comma).moved(
                size * (0.06 - raised * 1j)
            )
            lower = _math(below, small, comma).moved(0.24j * size)
            return _atom(base, size, comma) + (upper.over(lower) if above else lower)
        case Fraction(top, bottom):
            return _fraction(_math(top, small, comma), _math(bottom, small, comma), size)
        case Radical(body):
            inner = _math(body, size, comma).moved(0.6 * size)
            hook = (0.05 - 0.3j, 0.15 - 0.38j, 0.32 + 0.08j, 0.55 - 0.85j)
            stroke = (*(size * point for point in hook), inner.width - 0.85j * size)
            return inner.over(Lettering(strokes=(stroke,)))
        case Fenced(opening, body, closing):
            return _text(opening, size) + _math(body, size, comma) + _text(closing, size)
        case Accent(kind, body):
            return _accented(_math(body, size, comma), ACCENTS[kind], size)
        case Matrix(rows):
            cells = (Math((Token("space", "quad"),)).join(row) for row in rows)
            return _math(Math((Token("word", "; "),)).join(cells), size, comma)
        case _:
            assert_never(atom)


def _fraction(top: Lettering, bottom: Lettering, size: float) -> Lettering:
    width = max(top.width, bottom.width) + 0.2 * size
    found = Lettering(width, strokes=((-0.26j * size, width - 0.26j * size),))
    for part, drop in ((top, -0.42), (bottom, 0.42)):
        found = found.over(part.moved((width - part.width) / 2 + drop * size * 1j))
    return found


def _accented(body: Lettering, corners: tuple[complex, ...], size: float) -> Lettering:
    short = all(set(run.text) <= set("acegmnopqrsuvwxyzαγεηκνπρστφω") for run in body.runs)
    origin = size * (0.08 - (0.58j if short else 0.8j))
    stroke = tuple(origin + p.real * 0.9 * body.width + 1j * p.imag * size for p in corners)
    return body.over(Lettering(strokes=(stroke,)))


def _text(text: str, size: float, italic: bool = False) -> Lettering:
    found = Lettering()
    for font, characters in groupby(text, key=lambda character: _font(character, italic)):
        piece = "".join(characters)
        width = size * sum(_advance(character, font) for character in piece)
        found += Lettering(width, (TextRun(piece, font, size, width),))
    return found


def _font(character: str, italic: bool) -> Path:
    upright = FONTS / "STIXGeneral.ttf"
    slanted = italic and character != "ℓ"  # This letter leans already.
    return FONTS / "STIXGeneralItalic.ttf" if slanted else font_with(character) or upright


@cache
def _advance(character: str, font: Path) -> float:
    """In ems. Matplotlib measures ink, so the letter is put between two bars."""
    properties = FontProperties(fname=font, size=1)
    with_it, without = (
        text_to_path.get_text_width_height_descent(text, properties, ismath=False)[0]
        for text in (f"|{character}|", "||")
    )
    return float(with_it - without)
