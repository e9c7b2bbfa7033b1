"""Text and formulas as LaTeX. Whatever a user wrote stays text."""

import re
import unicodedata
from functools import lru_cache
from itertools import chain
from typing import assert_never

from pylatex.utils import escape_latex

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
    grouped,
)
from ...model.parse_tex import LETTERS, OPERATORS, RELATIONS, SYMBOLS
from ...model.text_metrics import is_tall

NAMED_SIGNS = LETTERS | OPERATORS | RELATIONS | SYMBOLS
COMMANDS = (
    {character: f"\\{name} " for name, character in NAMED_SIGNS.items()}
    | {"−": "-", "∑": r"\mathop{\textstyle\sum}", "≙": r"\mathrel{\hat=}"}
    | {character: "\\" + character for character in "{}%#&_$"}
)
SPACES = {"thin": r"\,", "quad": r"\quad ", "gap": r"\qquad "}
SUM = Token("symbol", "∑")
LAST_OF_LATIN_1 = "ÿ"
MATH_IN_TEXT = {
    character: f"\\ensuremath{{{command}}}"
    for character, command in COMMANDS.items()
    if character > LAST_OF_LATIN_1
}
IN_TEXT = MATH_IN_TEXT | {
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


@lru_cache(maxsize=8192)  # Texts recur for each student. This saves nine tenths of the time here.
def text(source: str) -> str:
    printed = "".join(map(_character, unicodedata.normalize("NFC", source)))
    # Two commas would be set as a low quotation mark.
    return printed.replace(",,", ",{},")


def _character(character: str) -> str:
    if character.isalnum() and character.isascii():
        return character
    if character in IN_TEXT:
        return IN_TEXT[character]
    if character.isspace() and character != "\N{NO-BREAK SPACE}":
        return " "
    if IN_FONT.match(character) and character not in NOT_IN_FONT:
        return str(escape_latex(character))
    if unicodedata.category(character).startswith("C"):  # Control characters and the like.
        return ""
    from ..glyphs import drawn_glyph

    return drawn_glyph(character)


def formula(math: Math, decimal: str, small: bool = False) -> str:
    """`decimal` is the decimal sign.

    `small` is for scripts and fractions, where a word must follow the size of its formula.
    """
    source = ""
    for atom in math.atoms:
        # Most atoms are tokens, and this saves them a call.
        if type(atom) is Token:
            source += _token(atom, decimal, small)
        else:
            source += _atom(atom, decimal, small)
    return source


def number(digits: str, decimal: str) -> str:
    """Without braces, TeX would put a space after a comma."""
    localised = grouped(digits).replace(".", decimal).replace(",", "{,}")
    return localised.replace("\N{THIN SPACE}", SPACES["thin"])


def _token(token: Token, decimal: str, small: bool) -> str:
    match token.kind:
        case "number":
            return number(token.text, decimal)
        case "word" if small:
            return f"\\text{{{text(token.text)}}}"
        case "word":
            # \text sets its argument four times over, which is a large part of pdflatex's work.
            return f"\\mbox{{{text(token.text)}}}"
        case "space":
            return SPACES[token.text]
        case "sign":
            return "{" + COMMANDS.get(token.text, token.text) + "}"
        case _:
            return COMMANDS.get(token.text, token.text)


def _atom(atom: Atom, decimal: str, small: bool) -> str:
    match atom:
        case Token():
            return _token(atom, decimal, small)
        case Scripts():
            return _scripted(atom, decimal, small)
        case Fraction():
            return _fraction(atom, decimal)
        case Fenced():
            return _fenced(atom, decimal, small)
        case Radical(body):
            return f"\\sqrt{{{formula(body, decimal, small)}}}"
        case Accent(kind, body):
            return f"\\{kind}{{{formula(body, decimal, small)}}}"
        case Matrix():
            return _matrix(atom, decimal)
        case _:
            assert_never(atom)


def _scripted(atom: Scripts, decimal: str, small: bool) -> str:
    source = _atom(atom.base, decimal, small)
    if atom.base == SUM:
        source += r"\nolimits"
    if atom.below:
        source += f"_{{{formula(atom.below, decimal, small=True)}}}"
    if atom.above == PRIME:
        source += "'"
    elif atom.above:
        source += f"^{{{formula(atom.above, decimal, small=True)}}}"
    return source


def _fraction(fraction: Fraction, decimal: str) -> str:
    command = r"\tfrac" if fraction.small else r"\frac"
    top = formula(fraction.top, decimal, small=True)
    bottom = formula(fraction.bottom, decimal, small=True)
    return f"{command}{{{top}}}{{{bottom}}}"


def _fenced(fenced: Fenced, decimal: str, small: bool) -> str:
    left = COMMANDS.get(fenced.opening, fenced.opening)
    right = COMMANDS.get(fenced.closing, fenced.closing)
    body = formula(fenced.body, decimal, small)
    if is_tall(fenced.body):
        return rf"\left{left or '.'}{body}\right{right or '.'}"
    return left + body + right


def _matrix(matrix: Matrix, decimal: str) -> str:
    """One that is aligned left lists cases, whose fractions keep their full size."""
    style = ""
    if matrix.align == "l":
        style = r"\displaystyle "
        row_end = r"\\[1.8ex]"
    elif any(map(is_tall, chain.from_iterable(matrix.rows))):
        row_end = r"\\[.7ex]"
    else:
        row_end = r"\\[.2ex]"
    rows = []
    for row in matrix.rows:
        rows.append("&".join(f"{{{style}{formula(cell, decimal)}}}" for cell in row))
    columns = r"@{\,}" + matrix.align * len(matrix.rows[0]) + r"@{\,}"
    return rf"\begin{{array}}{{{columns}}}{row_end.join(rows)}\end{{array}}"
