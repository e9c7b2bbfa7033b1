"""The formula model as MathML, which browsers set without any script."""

from typing import assert_never

from ...model.formula import (
    EMPTY,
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
from ...model.text_metrics import SPACES, is_tall
from .markup import escaped

ACCENTS = {"hat": "^", "dot": "˙", "tilde": "~", "vec": "→"}
# Gives the rows of matrices that stand side by side the same height.
STRUT = '<mspace height="0.85em" depth="0.38em"></mspace>'
TIGHT = 'lspace="0" rspace="0"'


def mathml(math: Math, comma: bool, display: bool = False) -> str:
    """Always an inline element, so that the pieces of a long formula can wrap."""
    style = ' displaystyle="true"' * display
    return f"<math{style}>{_atoms(math, comma)}</math>"


def _atoms(math: Math, comma: bool) -> str:
    return "".join([_atom(atom, comma) for atom in math.atoms])


def _row(math: Math, comma: bool) -> str:
    atoms = _atoms(math, comma)
    return atoms if len(math.atoms) == 1 else f"<mrow>{atoms}</mrow>"


def _atom(atom: Atom, comma: bool) -> str:
    match atom:
        case Token():
            return _token(atom, comma)
        case Scripts():
            return _scripted(atom, comma)
        case Fraction(top, bottom, small):
            style = ' displaystyle="false"' * small
            return f"<mfrac{style}>{_row(top, comma)}{_row(bottom, comma)}</mfrac>"
        case Radical(body):
            return f"<msqrt>{_atoms(body, comma)}</msqrt>"
        case Fenced():
            return _fenced(atom, comma)
        case Accent(kind, body):
            if kind == "bar":
                return f'<mrow class="bar">{_atoms(body, comma)}</mrow>'
            return f'<mover accent="true">{_row(body, comma)}<mo>{ACCENTS[kind]}</mo></mover>'
        case Matrix(rows, align):
            lines = ("</mtd><mtd>".join(_atoms(cell, comma) for cell in row) for row in rows)
            cells = "".join(f"<mtr><mtd>{STRUT}{line}</mtd></mtr>" for line in lines)
            return f'<mtable class="{align}">{cells}</mtable>'
        case _:
            assert_never(atom)


def _scripted(atom: Scripts, comma: bool) -> str:
    base, below, above = _atom(atom.base, comma), atom.below, atom.above
    # Fonts draw a prime raised already, and browsers would raise it again.
    if set(above.atoms) == set(PRIME.atoms):
        width = ' width="0"' * bool(below)
        base, above = f"<mrow>{base}<mpadded{width}>{_atoms(above, comma)}</mpadded></mrow>", EMPTY
    name = "m" + "sub" * bool(below) + "sup" * bool(above)
    scripts = "".join(_row(script, comma) for script in (below, above) if script)
    return f"<{name}>{base}{scripts}</{name}>" if scripts else base


def _fenced(fenced: Fenced, comma: bool) -> str:
    body, tall = _atoms(fenced.body, comma), is_tall(fenced.body)
    # Brackets grow only in a font for formulas, which phones may lack. The style sheet draws these.
    if tall and fenced.opening + fenced.closing == "[]":
        return f'<mrow class="bracketed">{body}</mrow>'
    opening, closing = (
        bracket and f'<mo stretchy="{str(tall).lower()}" {TIGHT}>{bracket}</mo>'
        for bracket in (fenced.opening, fenced.closing)
    )
    return f"<mrow>{opening}{body}{closing}</mrow>"


def _token(token: Token, comma: bool) -> str:
    text = escaped(token.text)
    match token.kind:
        case "number":
            return f"<mn>{text.replace('.', ',') if comma else text}</mn>"
        case "letter":
            return f"<mi>{text}</mi>"
        case "word":
            return f"<mtext>{text.replace(' ', '&nbsp;')}</mtext>"
        case "space":
            return f'<mspace width="{SPACES[token.text]:g}em"></mspace>'
        case "operator" | "relation":
            return f'<mo form="infix" stretchy="false">{text.replace("·", "⋅")}</mo>'
        case "sign" | "symbol":
            if text.isalpha():
                return f'<mi mathvariant="normal">{text}</mi>'
            if text in (",", ";", "∫", "∑"):
                return f'<mo largeop="{str(text == "∫").lower()}">{text}</mo>'
            return f'<mo stretchy="false" {TIGHT}>{text}</mo>'
        case _:
            assert_never(token.kind)
