"""The formula model that LaTeX, Typst and HTML are all printed from."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

# A "number" is written with a point, and the printer localises it. A "sign" is a unary operator.
TokenKind = Literal["number", "letter", "word", "operator", "sign", "relation", "symbol", "space"]


class Token(NamedTuple):
    kind: TokenKind
    text: str


@dataclass(frozen=True, slots=True)
class Fraction:
    top: "Math"
    bottom: "Math"
    small: bool = False


@dataclass(frozen=True, slots=True)
class Radical:
    body: "Math"


@dataclass(frozen=True, slots=True)
class Scripts:
    base: "Atom"
    below: "Math"
    above: "Math"


@dataclass(frozen=True, slots=True)
class Fenced:
    """Brackets that grow with their body. One of them may be empty."""

    opening: str
    body: "Math"
    closing: str


@dataclass(frozen=True, slots=True)
class Accent:
    kind: Literal["bar", "hat", "dot", "tilde", "vec"]
    body: "Math"


@dataclass(frozen=True, slots=True)
class Matrix:
    """Without brackets. `align` is "l" or "r"."""

    rows: tuple[tuple["Math", ...], ...]
    align: str = "r"


Atom = Token | Fraction | Radical | Scripts | Fenced | Accent | Matrix


@dataclass(frozen=True, slots=True)
class Math:
    """A row of atoms. Rows add and join as strings do."""

    atoms: tuple[Atom, ...] = ()

    def __add__(self, other: "Math") -> "Math":
        return Math(self.atoms + other.atoms)

    def __bool__(self) -> bool:
        return bool(self.atoms)

    def join(self, parts: Iterable["Math"]) -> "Math":
        """Empty parts are left out."""
        atoms: tuple[Atom, ...] = ()
        for part in parts:
            if atoms and part.atoms:
                atoms += self.atoms
            atoms += part.atoms
        return Math(atoms)


@lru_cache(maxsize=8192)  # Nine tokens in ten have been made before.
def token(kind: TokenKind, text: str) -> Math:
    return Math((Token(kind, text),))


EMPTY = Math()
EQUALS = token("relation", "=")
PLUS = token("operator", "+")
MINUS = token("operator", "−")
TIMES = token("operator", "·")
NEGATIVE = token("sign", "−")
COMMA = token("symbol", ",")
PRIME = token("symbol", "′")
THIN = token("space", "thin")
QUAD = token("space", "quad")
GAP = token("space", "gap")
THEN = QUAD + token("relation", "⇒") + QUAD
COLON = token("symbol", ":") + QUAD


def word(text: str) -> Math:
    return token("word", text) if text else EMPTY


def scripted(base: Math, below: Math = EMPTY, above: Math = EMPTY) -> Math:
    """Scripts on the last atom, after any that it has already."""
    if not base.atoms:
        base = token("word", "")
    *rest, last = base.atoms
    if isinstance(last, Scripts):
        return Math((*rest, Scripts(last.base, last.below + below, last.above + above)))
    return Math((*rest, Scripts(last, below, above)))


def fenced(body: Math, brackets: str = "()") -> Math:
    return Math((Fenced(brackets[0], body, brackets[1]),))


def over(top: Math, bottom: Math, small: bool = False) -> Math:
    return Math((Fraction(top, bottom, small),))


def matrix(rows: Iterable[Iterable[Math]]) -> Math:
    return fenced(_grid(rows, "r"), "[]")


def cases(rows: Iterable[Iterable[Math]]) -> Math:
    return Math((Fenced("{", _grid(rows, "l"), ""),))


def _grid(rows: Iterable[Iterable[Math]], align: str) -> Math:
    cells = tuple(tuple(row) for row in rows)
    return Math((Matrix(cells, align),))


def chain(*sides: Math) -> Math:
    """a = b = c, without empty sides and without a side that repeats the one before."""
    kept: list[Math] = []
    for side in filter(None, sides):
        if not kept or side != kept[-1]:
            kept.append(side)
    return EQUALS.join(kept)
