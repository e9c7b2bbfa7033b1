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
from ..latex.text_and_math import COMMANDS, SPACES
from .markup import printable

SIGNS = COMMANDS | {"{": r"\lbrace ", "}": r"\rbrace ", "<": r"\lt ", ">": r"\gt "}
OUTSIDE_TEXT = SIGNS | {"\\": r"\backslash ", "[": r"\lbrack ", "\u2009": r"\,"}
OUTSIDE_TEXT |= {"²": "{}^2", "³": "{}^3", "⁴": "{}^4"}
NOT_TEXT = re.compile("([\\\\{}$[<>\u2009²³⁴])")


def mathjax(math: Math, comma: bool) -> str:
    return "".join([_atom(atom, comma) for atom in math.atoms])


def _atom(atom: Atom, comma: bool) -> str:
    def group(math: Math) -> str:
        return "{" + mathjax(math, comma) + "}"

    match atom:
        case Token():
            return _token(atom, comma)
        case Scripts(base, below, above):
            upper = "'" if above == PRIME else "^" + group(above) if above else ""
            limits = r"\nolimits" * (base == Token("symbol", "∑"))
            return _atom(base, comma) + limits + upper + ("_" + group(below)) * bool(below)
        case Fraction(top, bottom, small):
            return (r"\tfrac" if small else r"\frac") + group(top) + group(bottom)
        case Radical(body):
            return r"\sqrt" + group(body)
        case Accent(kind, body):
            return "\\" + kind + group(body)
        case Fenced(opening, body, closing):
            left, right = (OUTSIDE_TEXT.get(bracket, bracket) for bracket in (opening, closing))
            if is_tall(body):
                return rf"\left{left or '.'}{mathjax(body, comma)}\right{right or '.'}"
            return left + mathjax(body, comma) + right
        case Matrix(rows, align):
            lines = r"\cr ".join("&".join(map(group, row)) for row in rows)
            return rf"\begin{{array}}{{{align * len(rows[0])}}}{lines}\end{{array}}"
        case _:
            assert_never(atom)


def _token(token: Token, comma: bool) -> str:
    match token.kind:
        case "number":
            return re.sub("[.,]" if comma else ",", "{,}", token.text)
        case "word":
            pieces = filter(None, NOT_TEXT.split(printable(token.text)))
            parts = (OUTSIDE_TEXT[p] if NOT_TEXT.match(p) else rf"\text{{{p}}}" for p in pieces)
            return "".join(parts) or "{}"
        case "space":
            return SPACES[token.text]
        case "sign":
            return "{" + SIGNS.get(token.text, token.text) + "}"
        case "letter" | "operator" | "relation" | "symbol":
            return OUTSIDE_TEXT.get(token.text, token.text)
        case _:
            assert_never(token.kind)
