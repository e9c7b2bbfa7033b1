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
    QUAD,
    Accent,
    Atom,
    Fenced,
    Fraction,
    Math,
    Matrix,
    Radical,
    Scripts,
    Token,
    grouped,
    word,
)
from ...model.text_metrics import SPACES
from ..fonts import FONTS, font_with

SMALLEST = 7.0  # pt
STROKE = 0.4  # pt
SCRIPT_SCALE = 0.76
# In ems. As in a drawing, a point is x + yi with y running down, here from the baseline.
MARGINS = {"operator": 0.18, "relation": 0.25}
SUPERSCRIPT, SUBSCRIPT = 0.06 - 0.42j, 0.24j
PRIME_PLACE = 0.06  # A prime is drawn raised already.
FRACTION_BAR, NUMERATOR, DENOMINATOR = -0.26j, -0.42j, 0.42j
ROOT_HOOK = (0.05 - 0.3j, 0.15 - 0.38j, 0.32 + 0.08j, 0.55 - 0.85j)
ROOT_WIDTH = 0.6
OVER_SHORT_LETTERS, OVER_TALL_LETTERS = 0.08 - 0.58j, 0.08 - 0.8j
SHORT_LETTERS = set("acegmnopqrsuvwxyzαγεηκνπρστφω")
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
    """`a + b` sets b after a, and `a.over(b)` sets both from the same place."""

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


def lettering(label: Label, decimal: str) -> Lettering:
    """`decimal` is the decimal sign."""
    found = _math(label.math, LABEL_SIZE, decimal)
    return found.moved(label.at - found.width / 2)


@lru_cache(maxsize=4096)  # Labels recur. This saves three quarters of the time here.
def _math(math: Math, size: float, decimal: str) -> Lettering:
    found = Lettering()
    for upright, atoms in groupby(math.atoms, key=_is_upright):
        if upright:
            found += _text("".join(_spelled(atom, decimal) for atom in atoms), size)
        else:
            for atom in atoms:
                found += _atom(atom, size, decimal)
    return found


def _is_upright(atom: Atom) -> bool:
    return isinstance(atom, Token) and atom.kind in ("number", "word", "sign", "symbol")


def _spelled(atom: Atom, decimal: str) -> str:
    assert isinstance(atom, Token)
    if atom.kind == "number":
        return grouped(atom.text).replace(".", decimal)
    return atom.text


def _smaller(size: float) -> float:
    return max(SCRIPT_SCALE * size, min(size, SMALLEST))


def _atom(atom: Atom, size: float, decimal: str) -> Lettering:
    match atom:
        case Token():
            return _token(atom, size, decimal)
        case Scripts():
            return _atom(atom.base, size, decimal) + _scripts(atom, size, decimal)
        case Fraction():
            return _fraction(atom, size, decimal)
        case Radical(body):
            return _radical(_math(body, size, decimal), size)
        case Fenced(opening, body, closing):
            return _text(opening, size) + _math(body, size, decimal) + _text(closing, size)
        case Accent(kind, body):
            return _accented(_math(body, size, decimal), ACCENTS[kind], size)
        case Matrix(rows):
            in_one_line = word("; ").join(QUAD.join(row) for row in rows)
            return _math(in_one_line, size, decimal)
        case _:
            assert_never(atom)


def _token(token: Token, size: float, decimal: str) -> Lettering:
    if token.kind == "space":
        return Lettering(SPACES[token.text] * size)
    text = _text(_spelled(token, decimal), size, italic=token.kind == "letter")
    # In scripts and fractions, operators have no space around them.
    if token.kind in MARGINS and size == LABEL_SIZE:
        margin = Lettering(MARGINS[token.kind] * size)
        return margin + text + margin
    return text


def _scripts(atom: Scripts, size: float, decimal: str) -> Lettering:
    lower = _math(atom.below, _smaller(size), decimal).moved(SUBSCRIPT * size)
    if not atom.above:
        return lower
    if set(atom.above.atoms) == set(PRIME.atoms):
        upper = _math(atom.above, size, decimal).moved(PRIME_PLACE * size)
    else:
        upper = _math(atom.above, _smaller(size), decimal).moved(SUPERSCRIPT * size)
    return upper.over(lower)


def _fraction(fraction: Fraction, size: float, decimal: str) -> Lettering:
    top = _math(fraction.top, _smaller(size), decimal)
    bottom = _math(fraction.bottom, _smaller(size), decimal)
    width = max(top.width, bottom.width) + 0.2 * size
    top = top.moved((width - top.width) / 2 + NUMERATOR * size)
    bottom = bottom.moved((width - bottom.width) / 2 + DENOMINATOR * size)
    bar = (FRACTION_BAR * size, width + FRACTION_BAR * size)
    return Lettering(width, strokes=(bar,)).over(top).over(bottom)


def _radical(body: Lettering, size: float) -> Lettering:
    inner = body.moved(ROOT_WIDTH * size)
    hook = [size * corner for corner in ROOT_HOOK]
    end_of_bar = complex(inner.width, hook[-1].imag)
    return inner.over(Lettering(strokes=((*hook, end_of_bar),)))


def _accented(body: Lettering, corners: tuple[complex, ...], size: float) -> Lettering:
    if all(set(run.text) <= SHORT_LETTERS for run in body.runs):
        origin = size * OVER_SHORT_LETTERS
    else:
        origin = size * OVER_TALL_LETTERS
    stroke = tuple(
        origin + complex(corner.real * 0.9 * body.width, corner.imag * size) for corner in corners
    )
    return body.over(Lettering(strokes=(stroke,)))


def _text(text: str, size: float, italic: bool = False) -> Lettering:
    found = Lettering()
    for font, characters in groupby(text, key=lambda character: _font(character, italic)):
        piece = "".join(characters)
        width = size * sum(_advance(character, font) for character in piece)
        found += Lettering(width, (TextRun(piece, font, size, width),))
    return found


def _font(character: str, italic: bool) -> Path:
    if italic and character != "ℓ":  # This letter leans already.
        return FONTS / "STIXGeneralItalic.ttf"
    return font_with(character) or FONTS / "STIXGeneral.ttf"


@cache  # Without it, a web page takes three times as long.
def _advance(character: str, font: Path) -> float:
    """How far the letter moves the pen, in ems. Matplotlib measures ink, so it is put between bars."""
    face = FontProperties(fname=font, size=1)
    with_it, _, _ = text_to_path.get_text_width_height_descent(f"|{character}|", face, ismath=False)
    without, _, _ = text_to_path.get_text_width_height_descent("||", face, ismath=False)
    return float(with_it - without)
