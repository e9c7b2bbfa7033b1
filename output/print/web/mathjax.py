"""The formula model as the TeX that MathJax reads in Moodle and ILIAS.

MathJax knows no commands inside \\text. Both systems also act on the source before MathJax does:
they misread \\\\ and a brace without its partner, so neither is ever written.
"""

import re
from typing import assert_never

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
from ...model.text_metrics import is_tall
from ..latex.text_and_math import COMMANDS, SPACES, SUM, number
from .markup import printable

SIGNS = COMMANDS | {"{": r"\lbrace ", "}": r"\rbrace ", "<": r"\lt ", ">": r"\gt "}
OUTSIDE_TEXT = SIGNS | {"\\": r"\backslash ", "[": r"\lbrack ", "\u2009": r"\,"}
OUTSIDE_TEXT |= {"²": "{}^2", "³": "{}^3", "⁴": "{}^4"}
NOT_TEXT = re.compile("([\\\\{}$[<>\u2009²³⁴])")


def mathjax(math: Math, decimal: str) -> str:
    """`decimal` is the decimal sign."""
    return "".join([_atom(atom, decimal) for atom in math.atoms])


def _group(math: Math, decimal: str) -> str:
    return "{" + mathjax(math, decimal) + "}"


def _atom(atom: Atom, decimal: str) -> str:
    match atom:
        case Token():
            return _token(atom, decimal)
        case Scripts():
            return _scripted(atom, decimal)
        case Fraction(top, bottom, small):
            command = r"\tfrac" if small else r"\frac"
            return command + _group(top, decimal) + _group(bottom, decimal)
        case Radical(body):
            return r"\sqrt" + _group(body, decimal)
        case Accent(kind, body):
            return "\\" + kind + _group(body, decimal)
        case Fenced():
            return _fenced(atom, decimal)
        case Matrix():
            return _matrix(atom, decimal)
        case _:
            assert_never(atom)


def _scripted(atom: Scripts, decimal: str) -> str:
    source = _atom(atom.base, decimal)
    if atom.base == SUM:
        source += r"\nolimits"
    if atom.above == PRIME:
        source += "'"
    elif atom.above:
        source += "^" + _group(atom.above, decimal)
    if atom.below:
        source += "_" + _group(atom.below, decimal)
    return source


def _fenced(fenced: Fenced, decimal: str) -> str:
    left = OUTSIDE_TEXT.get(fenced.opening, fenced.opening)
    right = OUTSIDE_TEXT.get(fenced.closing, fenced.closing)
    body = mathjax(fenced.body, decimal)
    if is_tall(fenced.body):
        return rf"\left{left or '.'}{body}\right{right or '.'}"
    return left + body + right


def _matrix(matrix: Matrix, decimal: str) -> str:
    rows = []
    for row in matrix.rows:
        rows.append("&".join(_group(cell, decimal) for cell in row))
    body = r"\cr ".join(rows)
    columns = matrix.align * len(matrix.rows[0])
    return rf"\begin{{array}}{{{columns}}}{body}\end{{array}}"


def _token(token: Token, decimal: str) -> str:
    match token.kind:
        case "number":
            return number(token.text, decimal)
        case "word":
            return _word(token.text)
        case "space":
            return SPACES[token.text]
        case "sign":
            return "{" + SIGNS.get(token.text, token.text) + "}"
        case "letter" | "operator" | "relation" | "symbol":
            return OUTSIDE_TEXT.get(token.text, token.text)
        case _:
            assert_never(token.kind)


def _word(text: str) -> str:
    source = ""
    for piece in NOT_TEXT.split(printable(text)):
        if NOT_TEXT.match(piece):
            source += OUTSIDE_TEXT[piece]
        elif piece:
            source += rf"\text{{{piece}}}"
    return source or "{}"
