"""Words in letters that pdflatex lacks. The text names them, and their shapes precede the page.

A word's name is R or L for its direction, and its letters in hexadecimal. So the text does not
depend on the fonts of this machine, and a word that recurs is stored once.
"""

import re

from ..page_layout import BUNDLED
from ..scripts import foreign_letters

NAMED_WORD = re.compile(r"\\bsword\{([LR][0-9A-F]+)\}")
ENCODING = "utf-16-be"
EAST_ASIAN = r"\u2e80-\u9fff\uac00-\ud7a3\uf900-\ufaff\uff01-\uff9f\U00020000-\U0003ffff"
OPENING, CLOSING = "（「『【《〈［", "、。，．：；！？）」』】》〉］・ー々\u3099\u309a"
# These scripts have no spaces between words. Thai and Lao may break before a vowel that leads.
BREAK = re.compile(
    f"(?<=[{EAST_ASIAN}])(?<![{OPENING}])(?=[{EAST_ASIAN}])(?![{CLOSING}])"
    "|(?<=[\u0e01-\u0e3a\u0e45-\u0ebd\u0ec6-\u0ecd])(?=[\u0e40-\u0e44\u0ec0-\u0ec4])"
)


def named_word(word: str, right_to_left: bool) -> str:
    if right_to_left:
        # Its outlines are in their order already, and TeX must not turn them again.
        return rf"\bsltr{{{_named('R', word)}}}"
    return r"\penalty200\relax ".join(_named("L", piece) for piece in BREAK.split(word))


def _named(direction: str, word: str) -> str:
    return rf"\bsword{{{direction}{word.encode(ENCODING).hex().upper()}}}"


def named_words(source: str) -> dict[str, str]:
    """The words that this LaTeX names, by their names."""
    return {name: bytes.fromhex(name[1:]).decode(ENCODING) for name in NAMED_WORD.findall(source)}


def word_shapes(source: str) -> str:
    """What must precede this LaTeX. That is nothing for most pages."""
    words = named_words(source)
    if not words:
        return ""
    from ..fonts import choose_fonts
    from .outlines import drawn_word

    fonts = choose_fonts(foreign_letters("".join(words.values())))
    shapes = (BUNDLED / "drawn_words.tex").read_text(encoding="utf-8")
    for name, word in words.items():
        shapes += f"\\bsshape{{{name}}}{{{drawn_word(word, name.startswith('R'), fonts)}}}%\n"
    return shapes
