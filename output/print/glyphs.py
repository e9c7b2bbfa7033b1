"""Letters that a basic pdflatex has no font for, such as Cyrillic, drawn from their outlines."""

from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.path import Path as Outline
from matplotlib.textpath import TextPath, text_to_path

FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
PREFERRED = ("STIXGeneral.ttf", "DejaVuSerif.ttf", "DejaVuSans.ttf")
SIZE = 10.3  # pt, to match the height of 10 pt Latin Modern


@cache
def font_with(character: str) -> Path | None:
    """A font that comes with Matplotlib, or else one of this machine."""
    for files in (lambda: [FONTS / name for name in PREFERRED], font_manager.findSystemFonts):
        for file in files():
            try:
                if font_manager.get_font(file).get_char_index(ord(character)):
                    return Path(file)
            except (RuntimeError, OSError):
                continue
    return None


def code_point(character: str) -> str:
    """What is printed for a letter that no font has."""
    return f"(U+{ord(character):04X})"


@cache
def drawn_glyph(character: str) -> str:
    """LaTeX that draws the letter, and tells a PDF reader which letter it is."""
    if (file := font_with(character)) is None:
        return code_point(character)
    font = font_manager.FontProperties(fname=file, size=SIZE)
    advance = text_to_path.get_text_width_height_descent(f"|{character}|", font, ismath=False)[0]
    advance -= text_to_path.get_text_width_height_descent("||", font, ismath=False)[0]
    commands, last = [], [0.0, 0.0]
    for array, code in TextPath((0, 0), character, prop=font).iter_segments(simplify=False):
        points = array.tolist()
        if code == Outline.CURVE3:
            ends = [*last, *points[2:]]
            points = [
                (end + 2 * c) / 3 for end, c in zip(ends, points[:2] * 2, strict=True)
            ] + ends[2:]
        name = "m" if code == Outline.MOVETO else "l" if code == Outline.LINETO else "c"
        numbers = " ".join(f"{value:.2f}" for value in points)
        commands.append("h" if code == Outline.CLOSEPOLY else f"{numbers} {name}")
        last = points[-2:]
    code_units = character.encode("utf-16-be").hex()
    return f"\\bsglyph{{{code_units}}}{{{advance:.2f}}}{{{' '.join(commands)}}}"
