"""Text and formulas as LaTeX. Whatever a user wrote stays text."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, groupby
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
from ..scripts import (
    JOINERS,
    MAY_BREAK,
    RIGHT_TO_LEFT,
    is_right_to_left,
    outer_spaces,
    passages,
    visible,
)
from .drawn_words import named_word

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
    MAY_BREAK: r"\allowbreak{}",
}
# What the T1 fonts of a basic TeX installation can set.
IN_FONT = re.compile(r"[ -~\u00a0-\u017e–—‘’‚“”„‹›•€‰ȘșȚț]")
NOT_IN_FONT = "ĦħĸĿŀŉŦŧ"
OTHER_SPACE = re.compile(r"[^\S\u00a0\u2009\u202f]")
GREEK = re.compile(r"[\u0370-\u03ff\u1f00-\u1fff]")
GREEK_WORD = re.compile(GREEK.pattern + "{3}")


@lru_cache(maxsize=8192)  # Texts recur for each student. This saves nine tenths of the time here.
def text(source: str) -> str:
    """It needs the `word_shapes` before it."""
    source = _cleaned(source)
    if not RIGHT_TO_LEFT.search(source):
        return _left_to_right(source)
    before, rest, after = outer_spaces(source)
    if is_right_to_left(rest):
        printed = rf"\bsrtl{{{right_to_left_text(rest)}}}"
    else:
        printed = ""
        for passage, turns in passages(rest, right_to_left=False):
            printed += rf"\bsrtl{{{_right_to_left(passage)}}}" if turns else _left_to_right(passage)
    return _left_to_right(before) + printed + _left_to_right(after)


def right_to_left_text(source: str) -> str:
    r"""For use inside \bsrtl."""
    printed = ""
    for passage, goes_on in passages(_cleaned(source), right_to_left=True):
        printed += _right_to_left(passage) if goes_on else rf"\bsltr{{{_left_to_right(passage)}}}"
    return printed


def _cleaned(source: str) -> str:
    if not source.isprintable() or not source.isascii():
        source = visible(OTHER_SPACE.sub(" ", source))
    return unicodedata.normalize("NFC", source)


def _right_to_left(passage: str) -> str:
    """Digits and brackets are drawn with their word, since Typst knows which of them turn."""
    printed = ""
    for is_gap, characters in groupby(passage, key=lambda sign: sign in (" ", MAY_BREAK)):
        piece = "".join(characters)
        printed += _left_to_right(piece) if is_gap else named_word(piece, right_to_left=True)
    return printed


def _left_to_right(passage: str) -> str:
    if passage.isascii():
        printed = "".join(map(_character, passage))
    else:
        printed = ""
        for piece, is_drawn in _pieces(passage):
            if is_drawn:
                printed += named_word(piece, right_to_left=False)
            else:
                printed += "".join(map(_character, piece))
    # Two commas would be set as a low quotation mark.
    return printed.replace(",,", ",{},")


def _pieces(passage: str) -> Iterator[tuple[str, bool]]:
    """Each with whether it must be drawn. A Greek letter is a symbol, unless the text is Greek."""
    is_greek = GREEK_WORD.search(passage) is not None
    drawn: list[bool] = []
    for place, character in enumerate(passage):
        if character in JOINERS:
            drawn.append(place > 0 and drawn[-1])
        elif is_greek and GREEK.match(character):
            drawn.append(True)
        else:
            if place > 0 and unicodedata.combining(character) and passage[place - 1].isalpha():
                drawn[-1] = True  # An accent is drawn with its letter.
            drawn.append(not _is_known(character))
    for is_drawn, pairs in groupby(zip(drawn, passage, strict=True), key=lambda pair: pair[0]):
        yield "".join(character for _, character in pairs), is_drawn


def _is_known(character: str) -> bool:
    """Whether pdflatex can set it."""
    if character in IN_TEXT:
        return True
    return IN_FONT.match(character) is not None and character not in NOT_IN_FONT


def _character(character: str) -> str:
    if character.isalnum() and character.isascii():
        return character
    if character in IN_TEXT:
        return IN_TEXT[character]
    if character in JOINERS:
        return ""
    return str(escape_latex(character))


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
