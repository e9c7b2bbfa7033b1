"""The finish of printed numbers: no fraction in a fraction, and no two styles in one matrix."""

import re
from itertools import pairwise

from baustatik.output.model.document import Fields, Figures, Formulas, Heading, Paragraph, Table
from baustatik.output.model.drawing import Drawing
from baustatik.output.model.formula import (
    SLASH,
    Accent,
    Fenced,
    Fraction,
    Math,
    Matrix,
    Radical,
    Scripts,
    Token,
)
from baustatik.output.print.latex.text_and_math import formula

# More digits than this on either side of a bar make a fraction that nobody would write.
LONGEST_IN_FRACTION = 9


def check_finish(blocks):
    """Asserts it for all formulas of the text, tables and figures. Returns how many there were."""
    formulas = [found for block in blocks for found in _formulas(block)]
    for math in formulas:
        for atom in _atoms(math):
            if isinstance(atom, Fraction):
                _check_fraction(atom, math)
            if isinstance(atom, Matrix) and atom.align == "r":
                cells = [cell for row in atom.rows for cell in row]
                assert not mixes_styles(cells), f"fractions and decimals in {formula(math, '.')}"
    return len(formulas)


def _check_fraction(fraction, context):
    inner = list(_atoms(fraction.top + fraction.bottom))
    assert not any(isinstance(atom, Fraction) for atom in inner), (
        f"a fraction in a fraction in {formula(context, '.')}"
    )
    whole = [atom.text for atom in inner if _is_number(atom) and atom.text.isdigit()]
    assert all(len(text) <= LONGEST_IN_FRACTION for text in whole), (
        f"a fraction of endless numbers in {formula(context, '.')}"
    )


def mixes_styles(values):
    return any(map(_has_decimal, values)) and any(map(_has_fraction_of_numbers, values))


def _has_decimal(math):
    """One under a root belongs to an exact length."""
    atoms = _atoms(math, skipped=Radical)
    return any(_is_number(atom) and re.search("[.,]", atom.text) for atom in atoms)


def _has_fraction_of_numbers(math):
    """ql²/EI is a formula, whereas ql²/8 has a fraction for its coefficient."""
    for atom in _atoms(math):
        if isinstance(atom, Fraction) and _is_number(atom.bottom.atoms[0]):
            return True
    return any(a == SLASH.atoms[0] and _is_number(b) for a, b in pairwise(math.atoms))


def _is_number(atom):
    return isinstance(atom, Token) and atom.kind == "number"


def _atoms(math, skipped=()):
    for atom in math.atoms:
        if isinstance(atom, skipped):
            continue
        yield atom
        for part in _parts(atom):
            yield from _atoms(part, skipped)


def _parts(atom):
    match atom:
        case Fraction(top, bottom):
            return top, bottom
        case Scripts(base, below, above):
            return Math((base,)), below, above
        case Fenced(body=body) | Radical(body=body) | Accent(body=body):
            return (body,)
        case Matrix(rows):
            return [cell for row in rows for cell in row]
    return ()


def _formulas(content):
    match content:
        case Math():
            yield content
        case tuple():
            for part in content:
                yield from _formulas(part)
        case Drawing():
            yield from (label.math for label in content.labels)
        case Heading(text=parts) | Paragraph(text=parts) | Formulas(lines=parts):
            yield from _formulas(parts)
        case Figures(drawings=parts):
            yield from _formulas(parts)
        case Table():
            yield from _formulas((content.header, content.rows, content.total))
        case Fields(fields):
            yield from _formulas(tuple((field.symbol, field.meaning) for field in fields))
