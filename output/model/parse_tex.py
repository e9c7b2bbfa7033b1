"""Reads formulas written in a subset of LaTeX. Users' formulas reach a page only through here."""

import re
from functools import lru_cache
from typing import Literal

from ...errors import InputError
from .formula import (
    EMPTY,
    PRIME,
    Accent,
    Atom,
    Fenced,
    Fraction,
    Math,
    Radical,
    Token,
    TokenKind,
    scripted,
)


def _named(pairs: str) -> dict[str, str]:
    return {pair[1:]: pair[0] for pair in pairs.split()}


LETTERS = _named(
    "αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa "
    "λlambda μmu νnu ξxi πpi ρrho ϱvarrho σsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega ℓell"
)
OPERATORS = _named("·cdot ×times ±pm ∓mp")
RELATIONS = _named("≤le ≥ge ≠ne ≈approx ≡equiv ⇒Rightarrow →to ⇔Leftrightarrow ∈in ∼sim ⊥perp")
SYMBOLS = _named(
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ∫int ∑sum ∞infty ∂partial "
    "…ldots ∘circ ′prime ∗ast"
)
COMMANDS: tuple[tuple[TokenKind, dict[str, str]], ...] = (
    ("letter", LETTERS),
    ("operator", OPERATORS),
    ("relation", RELATIONS | _named("≤leq ≥geq ≠neq →rightarrow ≙corresponds")),
    ("symbol", SYMBOLS | _named("…dots") | {c: c for c in "{}%#&_$"}),
    ("space", {",": "thin", ";": "thin", ":": "thin", " ": "thin", "quad": "quad", "qquad": "gap"}),
)
FUNCTIONS = ("sin", "cos", "tan", "cot", "arctan", "ln", "log", "exp", "max", "min", "lim", "det")
ACCENTS: dict[str, Literal["bar", "hat", "dot", "tilde", "vec"]] = {
    "bar": "bar",
    "overline": "bar",
    "hat": "hat",
    "dot": "dot",
    "tilde": "tilde",
    "vec": "vec",
}
PIECE = re.compile(
    r"\\(?:text|textrm|mathrm|operatorname)\s*\{[^{}]*\}|\\[a-zA-Z]+|\\.|\d+(?:(?:[.,]|\{,\})\d+)?|\S"
)
MAX_DEPTH = 20


@lru_cache(maxsize=8192)
def tex(source: str) -> Math:
    return _Parser(source).sequence("", 0)


class _Parser:
    def __init__(self, source: str) -> None:
        self.source, self.pieces = source, PIECE.findall(source)[::-1]

    def fault(self, cause: str) -> InputError:
        return InputError(f"the formula ${self.source}$ {cause}")

    def take(self) -> str:
        if not self.pieces:
            raise self.fault(
                "ends too early. Close each brace, and give each command its argument."
            )
        return str(self.pieces.pop())

    def sequence(self, closer: str, depth: int) -> Math:
        found = EMPTY
        while (closer or self.pieces) and (piece := self.take()) != closer:
            if piece == "_":
                found = scripted(found, below=self.argument(depth))
            elif piece == "^":
                found = scripted(found, above=self.argument(depth))
            elif piece == "'":
                found = scripted(found, above=PRIME)
            elif piece in "+-−" and _expects_operand(found):
                found += Math((Token("sign", piece.replace("-", "−")),))
            else:
                found += self.item(piece, depth)
        return found

    def argument(self, depth: int) -> Math:
        piece = self.take()
        if piece[0].isdigit() and len(piece) > 1:
            self.pieces += PIECE.findall(piece[1:])[::-1]
            piece = piece[0]
        return self.item(piece, depth)

    def item(self, piece: str, depth: int) -> Math:
        if depth > MAX_DEPTH:
            raise self.fault("is nested too deeply. Split it.")
        if piece == "{":
            return self.sequence("}", depth + 1)
        if piece == "}":
            raise self.fault("closes a brace that was never opened. Remove it.")
        if piece == r"\!":
            return EMPTY
        if piece[0] != "\\":
            return Math((_character(piece),))
        if piece.endswith("}") and len(piece) > 2:
            return Math((Token("word", piece[piece.index("{") + 1 : -1]),))
        return Math((self.command(piece[1:], depth + 1),))

    def command(self, name: str, depth: int) -> Atom:
        if name in ("frac", "tfrac", "dfrac"):
            return Fraction(self.argument(depth), self.argument(depth), name == "tfrac")
        if name == "sqrt":
            return Radical(self.argument(depth))
        if name in ACCENTS:
            return Accent(ACCENTS[name], self.argument(depth))
        if name == "left":
            opening, body = self.bracket(), self.sequence(r"\right", depth)
            return Fenced(opening, body, self.bracket())
        if name in FUNCTIONS:
            return Token("word", name + "\u2009")
        for kind, table in COMMANDS:
            if name in table:
                return Token(kind, table[name])
        raise self.fault(
            f"uses \\{name}, which is not known. Formulas take letters, Greek letters, scripts, "
            r"\frac, \sqrt, \bar, \text and the usual operators."
        )

    def bracket(self) -> str:
        piece = self.take().removeprefix("\\")
        if piece not in [*"()[]{}|."]:
            raise self.fault(r"needs one of ( ) [ ] \{ \} | . after \left and \right.")
        return piece.strip(".")


def _expects_operand(found: Math) -> bool:
    last = found.atoms[-1] if found else Token("relation", "=")
    return isinstance(last, Token) and (
        last.kind in ("relation", "operator", "space") or last.text in ("(", "[", ",", ";")
    )


def _character(piece: str) -> Token:
    if piece[0] in "0123456789":
        return Token("number", piece.replace("{,}", ","))
    if piece in "+-−*" or piece in OPERATORS.values():
        return Token("operator", {"-": "−", "*": "·"}.get(piece, piece))
    if piece in "=<>" or piece in RELATIONS.values():
        return Token("relation", piece)
    if (piece.isascii() and piece.isalpha()) or piece in LETTERS.values():
        return Token("letter", piece)
    if piece in "()[]|/,;:.!" or piece in SYMBOLS.values():
        return Token("symbol", piece)
    return Token("space", "thin") if piece == "~" else Token("word", piece)
