"""Symbolic pages with a number written over each symbol, so that a pocket calculator can redo them."""

import math
from dataclasses import replace

from baustatik.output.model.document import Formulas, Table
from baustatik.output.model.formula import (
    EMPTY,
    Fenced,
    Fraction,
    Math,
    Matrix,
    Radical,
    Scripts,
    Token,
)
from baustatik.output.notation.exact_values import symbol_name


def with_numbers(blocks, symbols):
    """The numbers are not the solver's sample, so a formula must hold in general to pass."""
    letters = dict.fromkeys(atom for name in symbols for atom in symbol_name(name).atoms)
    numbers = {letter: _number(math.log(9 + 4 * i)) for i, letter in enumerate(letters)}
    return [_block(block, numbers) for block in blocks]


def _number(value):
    return Fenced("(", Math((Token("number", repr(value)),)), ")")


def _block(block, numbers):
    if isinstance(block, Formulas):
        return replace(block, lines=_row(block.lines, numbers))
    if isinstance(block, Table):
        rows = tuple(_row(row, numbers) for row in block.rows)
        return replace(block, rows=rows, total=block.total and _row(block.total, numbers))
    return block


def _row(cells, numbers):
    return tuple(_math(cell, numbers) if isinstance(cell, Math) else cell for cell in cells)


def _math(formula, numbers):
    return Math(tuple(_atom(atom, numbers) for atom in formula.atoms))


def _atom(atom, numbers):
    match atom:
        case Scripts(base, below, above):
            letter = Scripts(base, below, EMPTY) if below else base
            written = numbers.get(letter, letter) if below else _atom(base, numbers)
            if written == letter:
                return atom
            return Scripts(written, EMPTY, above) if above else written
        case Fraction(top, bottom):
            return replace(atom, top=_math(top, numbers), bottom=_math(bottom, numbers))
        case Fenced() | Radical():
            return replace(atom, body=_math(atom.body, numbers))
        case Matrix(rows):
            return replace(atom, rows=tuple(_row(row, numbers) for row in rows))
    return numbers.get(atom, atom)
