"""Letters that a basic pdflatex has no font for, such as Cyrillic, drawn from their outlines."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.path import Path as Outline
from matplotlib.textpath import TextPath, text_to_path

FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
PREFERRED = ("STIXGeneral.ttf", "DejaVuSerif.ttf", "DejaVuSans.ttf")
SIZE = 10.3  # pt, to match the height of 10 pt Latin Modern
OPERATORS = {Outline.MOVETO: "m", Outline.LINETO: "l", Outline.CURVE3: "c", Outline.CURVE4: "c"}


@cache  # Asked for each letter of a label, and a miss may search all fonts of the machine.
def font_with(character: str) -> Path | None:
    """A font that comes with Matplotlib, or else one of this machine."""
    for file in _font_files():
        try:
            if font_manager.get_font(file).get_char_index(ord(character)):
                return file
        except (RuntimeError, OSError):
            continue
    return None


def _font_files() -> Iterator[Path]:
    """The machine is searched only when the preferred fonts have failed."""
    for name in PREFERRED:
        yield FONTS / name
    yield from map(Path, font_manager.findSystemFonts())


def advance(character: str, font: font_manager.FontProperties) -> float:
    """How far the letter moves the pen. Matplotlib measures ink, so it is put between two bars."""
    with_it, _, _ = text_to_path.get_text_width_height_descent(f"|{character}|", font, ismath=False)
    without, _, _ = text_to_path.get_text_width_height_descent("||", font, ismath=False)
    return float(with_it - without)


def code_point(character: str) -> str:
    """What is printed for a letter that no font has."""
    return f"(U+{ord(character):04X})"


@cache  # A letter takes over a millisecond, and recurs in many names.
def drawn_glyph(character: str) -> str:
    """LaTeX that draws the letter, and tells a PDF reader which letter it is."""
    file = font_with(character)
    if file is None:
        return code_point(character)
    font = font_manager.FontProperties(fname=file, size=SIZE)
    code_units = character.encode("utf-16-be").hex()
    operators = " ".join(_pdf_operators(TextPath((0, 0), character, prop=font)))
    return f"\\bsglyph{{{code_units}}}{{{advance(character, font):.2f}}}{{{operators}}}"


def _pdf_operators(outline: Outline) -> Iterator[str]:
    position = [0.0, 0.0]
    for array, code in outline.iter_segments(simplify=False):
        coordinates = array.tolist()
        if code == Outline.CURVE3:
            coordinates = _as_cubic(position, coordinates)
        if code == Outline.CLOSEPOLY:
            yield "h"
        else:
            numbers = " ".join(f"{value:.2f}" for value in coordinates)
            yield f"{numbers} {OPERATORS[code]}"
        position = coordinates[-2:]


def _as_cubic(start: list[float], quadratic: list[float]) -> list[float]:
    """PDF has only cubic curves. Their controls lie 2/3 of the way from each end to the one here."""
    start_x, start_y = start
    control_x, control_y, end_x, end_y = quadratic
    first = [(start_x + 2 * control_x) / 3, (start_y + 2 * control_y) / 3]
    second = [(end_x + 2 * control_x) / 3, (end_y + 2 * control_y) / 3]
    return [*first, *second, end_x, end_y]
