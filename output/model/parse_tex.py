"""Reads formulas written in a subset of LaTeX. Users' formulas reach a page only through here."""

import re
from functools import lru_cache
from string import ascii_letters, digits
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
    """From "αalpha βbeta", the table {"alpha": "α", "beta": "β"}."""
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
CHARACTERS: tuple[tuple[TokenKind, set[str]], ...] = (
    ("operator", {*OPERATORS.values()}),
    ("relation", {*"=<>", *RELATIONS.values()}),
    ("letter", {*ascii_letters, *LETTERS.values()}),
    ("symbol", {*"()[]|/,;:.!", *SYMBOLS.values()}),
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
    r"""
    \\(?:text|textrm|mathrm|operatorname)\s*\{[^{}]*\}  # upright text, with its braces
    | \\[a-zA-Z]+ | \\.                                 # a command
    | \d+(?:(?:[.,]|\{,\})\d+)?                         # a number: 2, 2.5, 2,5 or 2{,}5
    | \S                                                # any other character
    """,
    re.VERBOSE,
)
TYPED_OPERATORS = {"+": "+", "-": "−", "−": "−", "*": "·"}
BRACKETS = ("(", ")", "[", "]", "{", "}", "|")
MAX_DEPTH = 20


@lru_cache(maxsize=8192)  # The pages ask for the same few dozen symbols again and again.
def tex(source: str) -> Math:
    return _Parser(source).sequence("", 0)


class _Parser:
    """A recursive descent over the pieces of a formula.

    `M_a^2 = -1.5` has the pieces M, _, a, ^, 2, =, - and 1.5. A `sequence` reads one `item` after
    the other. At _ and ^ it reads an `argument` instead, and hangs it on the atom before.
    """

    def __init__(self, source: str) -> None:
        self.source = source
        self.pieces: list[str] = []  # A stack, with the next piece on top.
        self.put_back(source)

    def put_back(self, text: str) -> None:
        self.pieces += reversed(PIECE.findall(text))

    def fault(self, cause: str) -> InputError:
        return InputError(f"the formula ${self.source}$ {cause}")

    def take(self) -> str:
        if not self.pieces:
            raise self.fault(
                "ends too early. Close each brace, and give each command its argument."
            )
        return self.pieces.pop()

    def sequence(self, closer: str, depth: int) -> Math:
        """Up to the piece `closer`, or without one to the end of the formula."""
        found = EMPTY
        while closer or self.pieces:
            piece = self.take()
            if piece == closer:
                break
            if piece == "_":
                found = scripted(found, below=self.argument(depth))
            elif piece == "^":
                found = scripted(found, above=self.argument(depth))
            elif piece == "'":
                found = scripted(found, above=PRIME)
            elif piece in "+-−" and _expects_operand(found):
                found += Math((Token("sign", TYPED_OPERATORS[piece]),))
            else:
                found += self.item(piece, depth)
        return found

    def argument(self, depth: int) -> Math:
        piece = self.take()
        if piece[0].isdigit() and len(piece) > 1:
            # As in LaTeX, x^23 raises only the 2.
            self.put_back(piece[1:])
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
            _, _, text = piece.removesuffix("}").partition("{")
            return Math((Token("word", text),))
        return Math((self.command(piece[1:], depth + 1),))

    def command(self, name: str, depth: int) -> Atom:
        if name in ("frac", "tfrac", "dfrac"):
            top = self.argument(depth)
            bottom = self.argument(depth)
            return Fraction(top, bottom, small=name == "tfrac")
        if name == "sqrt":
            return Radical(self.argument(depth))
        if name in ACCENTS:
            return Accent(ACCENTS[name], self.argument(depth))
        if name == "left":
            opening = self.bracket()
            body = self.sequence(r"\right", depth)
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
        if piece == ".":
            return ""
        if piece not in BRACKETS:
            raise self.fault(r"needs one of ( ) [ ] \{ \} | . after \left and \right.")
        return piece


def _expects_operand(found: Math) -> bool:
    """Whether a + or − that comes next is a sign rather than an operator."""
    if not found:
        return True
    last = found.atoms[-1]
    if not isinstance(last, Token):
        return False
    return last.kind in ("relation", "operator", "space") or last.text in ("(", "[", ",", ";")


def _character(piece: str) -> Token:
    if piece[0] in digits:
        return Token("number", piece.replace("{,}", ","))
    if piece in TYPED_OPERATORS:
        return Token("operator", TYPED_OPERATORS[piece])
    if piece == "~":
        return Token("space", "thin")
    for kind, characters in CHARACTERS:
        if piece in characters:
            return Token(kind, piece)
    return Token("word", piece)
