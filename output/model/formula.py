"""The formula model that LaTeX, Typst and HTML are all printed from."""

import re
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
SLASH = token("symbol", "/")
ONE = token("number", "1")
# Whole numbers of up to four digits are easy to read as they are.
LONG_WHOLE_PART = re.compile(r"(?<![\d.,])\d{5,}")


def grouped(digits: str, gap: str = "\N{THIN SPACE}") -> str:
    """The text of a number with a gap between its thousands: 40 000, but 4000 and 0.12345."""
    if len(digits) < 5:
        return digits
    return LONG_WHOLE_PART.sub(lambda found: gap.join(_in_threes(found[0])), digits)


def _in_threes(digits: str) -> list[str]:
    ends = reversed(range(len(digits), 0, -3))
    return [digits[max(0, end - 3) : end] for end in ends]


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
    """top / bottom, but never a fraction inside a fraction.

    Where there would be one, the top is multiplied by the reciprocal, as one does by hand:
    ⅔ q over ⁵⁄₄ ℓ is written ⅔ q · 4/(5 ℓ). A sum with fractions has no handy reciprocal, and so
    follows a slash. The result binds as a product does.
    """
    if not has_fraction(top) and not has_fraction(bottom):
        return Math((Fraction(top, bottom, small),))
    reciprocal = _reciprocal(bottom)
    if not reciprocal:
        return _as_factor(top) + SLASH + fenced(bottom)
    if top == ONE:
        return reciprocal
    return _as_factor(top) + TIMES + reciprocal


def has_fraction(math: Math) -> bool:
    for atom in math.atoms:
        if isinstance(atom, Scripts):
            atom = atom.base
        if isinstance(atom, Fraction):
            return True
        if isinstance(atom, Fenced | Radical) and has_fraction(atom.body):
            return True
    return False


def _reciprocal(divisor: Math) -> Math:
    """Of a product whose fractions are factors of it. Empty for anything else with fractions."""
    if not has_fraction(divisor):
        return over(ONE, divisor)
    if _is_sum(divisor):
        return EMPTY
    above: list[Math] = []
    below = EMPTY
    for atom in divisor.atoms:
        if isinstance(atom, Fraction):
            above.append(_as_factor(atom.bottom))
            below += _as_factor(atom.top)
        else:
            below += Math((atom,))
    if has_fraction(below):
        return EMPTY
    if below == ONE:
        return TIMES.join(above)
    return over(TIMES.join(above), _without_leading_one(below))


def _without_leading_one(product: Math) -> Math:
    """What ½ ℓ or −½ ℓ leaves below the bar is ℓ or −ℓ."""
    for sign in (EMPTY, NEGATIVE):
        start = (sign + ONE + THIN).atoms
        if product.atoms[: len(start)] == start:
            return sign + Math(product.atoms[len(start) :])
    return product


def _is_sum(math: Math) -> bool:
    return PLUS.atoms[0] in math.atoms or MINUS.atoms[0] in math.atoms


def _as_factor(math: Math) -> Math:
    if _is_sum(math) or math.atoms[:1] == NEGATIVE.atoms:
        return fenced(math)
    return math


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
