"""Text and formulas as LaTeX. Whatever a user wrote stays text."""

import re
import unicodedata
from functools import lru_cache

from pylatex.utils import escape_latex

from ...model.formula import PRIME, Accent, Atom, Fenced, Fraction, Math, Radical, Scripts, Token
from ...model.parse_tex import LETTERS, OPERATORS, RELATIONS, SYMBOLS
from ...model.text_metrics import is_tall

COMMANDS = (
    {
        character: f"\\{name} "
        for table in (LETTERS, OPERATORS, RELATIONS, SYMBOLS)
        for name, character in table.items()
    }
    | {"−": "-", "∑": r"\mathop{\textstyle\sum}", "≙": r"\mathrel{\hat=}"}
    | {c: "\\" + c for c in "{}%#&_$"}
)
SPACES = {"thin": r"\,", "quad": r"\quad ", "gap": r"\qquad "}
IN_TEXT = {c: f"\\ensuremath{{{command}}}" for c, command in COMMANDS.items() if c > "ÿ"} | {
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    '"': r"\textquotedbl{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "\u2009": r"\,",
    "\u202f": r"\,",
    "⁴": r"\textsuperscript{4}",
    "…": r"\dots{}",
}
# What the T1 fonts of a basic TeX installation can set.
IN_FONT = re.compile(r"[ -~\u00a0-\u017e–—‘’‚“”„‹›•€‰ȘșȚț]")
NOT_IN_FONT = "ĦħĸĿŀŉŦŧ"


@lru_cache(maxsize=8192)
def text(source: str) -> str:
    pieces = []
    for character in unicodedata.normalize("NFC", source):
        if character in IN_TEXT:
            pieces.append(IN_TEXT[character])
        elif character.isspace() and character != "\u00a0":
            pieces.append(" ")
        elif character.isalnum() and character.isascii():
            pieces.append(character)
        elif IN_FONT.match(character) and character not in NOT_IN_FONT:
            pieces.append(str(escape_latex(character)))
        elif unicodedata.category(character)[0] != "C":
            from ..glyphs import drawn_glyph

            pieces.append(drawn_glyph(character))
    return "".join(pieces).replace(",,", ",{},")


def formula(math: Math, comma: bool, small: bool = False) -> str:
    """`small` is for scripts and fractions, where a word must follow the size of its formula."""
    return "".join(
        [
            _token(a, comma, small) if type(a) is Token else _atom(a, comma, small)
            for a in math.atoms
        ]
    )


@lru_cache(maxsize=16384)
def _token(token: Token, comma: bool, small: bool) -> str:
    if token.kind == "number":
        digits = token.text.replace(",", "{,}")
        return digits.replace(".", "{,}") if comma else digits
    if token.kind == "word":
        # \text sets its argument four times over, which is a large part of pdflatex's work.
        return f"\\{'text' if small else 'mbox'}{{{text(token.text)}}}"
    if token.kind == "space":
        return SPACES[token.text]
    command = COMMANDS.get(token.text, token.text)
    return f"{{{command}}}" if token.kind == "sign" else command


def _atom(atom: Atom, comma: bool, small: bool) -> str:
    if isinstance(atom, Token):
        return _token(atom, comma, small)
    if isinstance(atom, Scripts):
        below = f"_{{{formula(atom.below, comma, True)}}}" if atom.below else ""
        above = f"^{{{formula(atom.above, comma, True)}}}" if atom.above else ""
        limits = r"\nolimits" if atom.base == Token("symbol", "∑") else ""
        return (
            _atom(atom.base, comma, small)
            + limits
            + below
            + ("'" if atom.above == PRIME else above)
        )
    if isinstance(atom, Fraction):
        name = "tfrac" if atom.small else "frac"
        return (
            f"\\{name}{{{formula(atom.top, comma, True)}}}{{{formula(atom.bottom, comma, True)}}}"
        )
    if isinstance(atom, Fenced):
        left, right = (COMMANDS.get(bracket, bracket) for bracket in (atom.opening, atom.closing))
        if is_tall(atom.body):
            left, right = "\\left" + (left or "."), "\\right" + (right or ".")
        return left + formula(atom.body, comma, small) + right
    if isinstance(atom, Radical | Accent):
        name = "sqrt" if isinstance(atom, Radical) else atom.kind
        return f"\\{name}{{{formula(atom.body, comma, small)}}}"
    style = r"\displaystyle " if atom.align == "l" else ""
    rows = ("&".join(f"{{{style}{formula(cell, comma)}}}" for cell in row) for row in atom.rows)
    tall = any(is_tall(cell) for row in atom.rows for cell in row)
    body = (r"\\[1.8ex]" if style else r"\\[.7ex]" if tall else r"\\[.2ex]").join(rows)
    columns = atom.align * len(atom.rows[0])
    return f"\\begin{{array}}{{@{{\\,}}{columns}@{{\\,}}}}{body}\\end{{array}}"
