"""The formula model as MathML, which browsers set without any script."""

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
    grouped,
)
from ...model.text_metrics import SPACES, is_tall
from .markup import escaped

ACCENTS = {"hat": "^", "dot": "˙", "tilde": "~", "vec": "→"}
# Gives the rows of matrices that stand side by side the same height.
STRUT = '<mspace height="0.85em" depth="0.38em"></mspace>'
TIGHT = 'lspace="0" rspace="0"'


def mathml(math: Math, decimal: str, display: bool = False) -> str:
    """Always an inline element, so that the pieces of a long formula can wrap.

    `decimal` is the decimal sign.
    """
    if display:
        return f'<math displaystyle="true">{_atoms(math, decimal)}</math>'
    return f"<math>{_atoms(math, decimal)}</math>"


def _atoms(math: Math, decimal: str) -> str:
    return "".join([_atom(atom, decimal) for atom in math.atoms])


def _row(math: Math, decimal: str) -> str:
    """The formula as a single element."""
    if len(math.atoms) == 1:
        return _atoms(math, decimal)
    return f"<mrow>{_atoms(math, decimal)}</mrow>"


def _atom(atom: Atom, decimal: str) -> str:
    match atom:
        case Token():
            return _token(atom, decimal)
        case Scripts():
            return _scripted(atom, decimal)
        case Fraction(top, bottom, small):
            style = ' displaystyle="false"' if small else ""
            return f"<mfrac{style}>{_row(top, decimal)}{_row(bottom, decimal)}</mfrac>"
        case Radical(body):
            return f"<msqrt>{_atoms(body, decimal)}</msqrt>"
        case Fenced():
            return _fenced(atom, decimal)
        case Accent("bar", body):
            return f'<mrow class="bar">{_atoms(body, decimal)}</mrow>'
        case Accent(kind, body):
            return f'<mover accent="true">{_row(body, decimal)}<mo>{ACCENTS[kind]}</mo></mover>'
        case Matrix():
            return _matrix(atom, decimal)
        case _:
            assert_never(atom)


def _scripted(atom: Scripts, decimal: str) -> str:
    base = _atom(atom.base, decimal)
    below = _row(atom.below, decimal) if atom.below else ""
    above = _row(atom.above, decimal) if atom.above else ""
    # Fonts draw a prime raised already, and browsers would raise it again.
    if set(atom.above.atoms) == set(PRIME.atoms):
        width = ' width="0"' if below else ""
        base = f"<mrow>{base}<mpadded{width}>{_atoms(atom.above, decimal)}</mpadded></mrow>"
        above = ""

    if below and above:
        return f"<msubsup>{base}{below}{above}</msubsup>"
    if below:
        return f"<msub>{base}{below}</msub>"
    if above:
        return f"<msup>{base}{above}</msup>"
    return base


def _fenced(fenced: Fenced, decimal: str) -> str:
    body = _atoms(fenced.body, decimal)
    tall = is_tall(fenced.body)
    # Brackets grow only in a font for formulas, which phones may lack. The style sheet draws these.
    if tall and fenced.opening + fenced.closing == "[]":
        return f'<mrow class="bracketed">{body}</mrow>'
    return f"<mrow>{_bracket(fenced.opening, tall)}{body}{_bracket(fenced.closing, tall)}</mrow>"


def _bracket(bracket: str, grows: bool) -> str:
    if not bracket:
        return ""
    return f'<mo stretchy="{str(grows).lower()}" {TIGHT}>{bracket}</mo>'


def _matrix(matrix: Matrix, decimal: str) -> str:
    rows = ""
    for row in matrix.rows:
        cells = "</mtd><mtd>".join(_atoms(cell, decimal) for cell in row)
        rows += f"<mtr><mtd>{STRUT}{cells}</mtd></mtr>"
    return f'<mtable class="{matrix.align}">{rows}</mtable>'


def _token(token: Token, decimal: str) -> str:
    text = escaped(token.text)
    match token.kind:
        case "number":
            return f"<mn>{grouped(text).replace('.', decimal)}</mn>"
        case "letter":
            return f"<mi>{text}</mi>"
        case "word":
            return f"<mtext>{text.replace(' ', '&nbsp;')}</mtext>"
        case "space":
            return f'<mspace width="{SPACES[token.text]:g}em"></mspace>'
        case "operator" | "relation":
            return f'<mo form="infix" stretchy="false">{text.replace("·", "⋅")}</mo>'
        case "sign" | "symbol":
            return _symbol(text)
        case _:
            assert_never(token.kind)


def _symbol(text: str) -> str:
    if text.isalpha():
        return f'<mi mathvariant="normal">{text}</mi>'
    if text == "∫":
        return f'<mo largeop="true">{text}</mo>'
    if text in (",", ";", "∑"):
        return f'<mo largeop="false">{text}</mo>'
    return f'<mo stretchy="false" {TIGHT}>{text}</mo>'
