"""A pocket calculator that redoes printed lines. It sees the printed digits and nothing else."""

import contextlib
import math
from itertools import pairwise

import numpy as np

from baustatik.output.model.document import Formulas, Table
from baustatik.output.model.formula import (
    MINUS,
    PLUS,
    Fenced,
    Fraction,
    Math,
    Matrix,
    Radical,
    Scripts,
    Token,
)
from baustatik.output.print.latex.text_and_math import formula


class NotNumericError(Exception):
    pass


X, XI = Token("letter", "x"), Token("letter", "ξ")
# Functions of x are compared at one place, which is no special one.
SAMPLE = (1.37, 1.37)


def check_arithmetic(blocks):
    """Asserts that every printed calculation gives its printed result. Returns how many there were."""
    checked = 0
    for block, following in pairwise([*blocks, None]):
        if isinstance(block, Formulas):
            later = following.lines if isinstance(following, Formulas) else ()
            for i, line in enumerate(block.lines):
                checked += _check_line(line, _solutions(line, [*block.lines[i + 1 :], *later]))
        elif isinstance(block, Table):
            checked += _check_table(block)
    return checked


def _check_table(table):
    cells = [cell for row in table.rows for cell in row if isinstance(cell, Math)]
    checked = sum(_check_line(cell, _solutions(cell, [])) for cell in cells)
    if table.total and not table.worked:
        checked += _check_ordinates(table)
    if table.worked:
        for row in table.rows:
            checked += _check_line(
                Math((*row[-2].atoms, Token("relation", "="), *row[-1].atoms)), {}
            )
        if table.total:
            parts = [_value(row[-1].atoms) for row in table.rows]
            total = sum(value for value, _ in parts), sum(size for _, size in parts)
            _compare(total, table.total[-1].atoms, table.total[-2])
            checked += 1
    return checked


def _check_ordinates(table):
    """In each column, a row's formula is evaluated with ξ and the ω numbers above it."""
    checked = 0
    largest = max(
        abs(_value(cell.atoms)[0]) for row in table.rows for cell in row[1:] if not _is_input(row)
    )
    # Its entries all have the decimals that five digits give the largest part of the line.
    largest = 10 ** math.ceil(math.log10(1.5 * largest or 1))
    for column in range(1, len(table.total)):
        known, total = {}, 0.0
        for row in table.rows:
            label, cell = row[0].atoms, row[column].atoms
            if _is_input(row):
                known[label[0]] = _value(cell)
            else:
                _compare(
                    (_value(_split(label, lambda t: t.text == "quad")[-1], known)[0], largest),
                    cell,
                    row[0],
                    loosely=True,
                )
                total += _value(cell)[0]
                checked += 1
        _compare((total, largest), table.total[column].atoms, table.total[0], loosely=True)
    return checked


def _is_input(row):
    label = row[0].atoms
    return label == (XI,) or (len(label) == 1 and bool(getattr(label[0], "below", None)))


def _solutions(line, later):
    """The unknowns' values: after the line's ⇒, or else in the next line that only lists them."""
    own = _split(line.atoms, lambda t: t.text == "⇒")[1:]
    for atoms in own or [other.atoms for other in later]:
        known = {}
        for part in _split(atoms, lambda t: t.text in ("gap", "quad")):
            sides = _split(part, lambda t: t.text == "=")
            if len(sides) == 2 and len(sides[0]) == 1 and isinstance(sides[0][0], Scripts):
                with contextlib.suppress(NotNumericError):
                    known[sides[0][0]] = _value(_without_unit(sides[1])[0])
        if known and (own or Token("symbol", ":") not in atoms):
            places = [value for symbol, value in known.items() if symbol.base == X and own]
            return known | {X: places[0] if places else SAMPLE}
    return {X: SAMPLE}


def _check_line(line, known):
    printed = formula(line, decimal=".")
    assert "+{-}" not in printed and "-{-}" not in printed, printed
    checked = 0
    for part in _split(line.atoms, lambda t: t.text in ("gap", "quad", "⇒", ":")):
        before = None
        for side in _split(part, lambda t: t.text == "="):
            atoms, unit = _without_unit(side)
            try:
                now = _value(atoms, {} if len(atoms) == 1 and atoms[0] in known else known)
            except NotNumericError:
                before = None
                continue
            if before is not None:
                factor = 1000 if (before[1], unit) in (("m", "mm"), ("rad", "mrad")) else 1
                _compare((before[0][0] * factor, before[0][1] * factor), atoms, line, known)
                checked += 1
            before = now, unit
    return checked


def _compare(found, atoms, context, known=None, loosely=False):
    """A result may be two units of its last digit off; a zero, as much as its terms' last digits.

    A result may also miss by what the rounding of its terms explains, up to 0.05 % of itself.
    """
    (value, size), (expected, expected_size) = found, _value(atoms, known)
    is_sum = loosely or X in context.atoms or any(a in (PLUS.atoms + MINUS.atoms) for a in atoms)
    for got, wanted, scale in zip(
        *map(np.ravel, (value, expected, size + expected_size)), strict=True
    ):
        last_digit = 10.0 ** (math.floor(math.log10(abs(wanted))) - 4) if wanted else 0
        allowed = 2e-4 * scale
        if wanted and not is_sum:
            allowed = max(2 * last_digit, min(1e-4 * scale, 5e-4 * abs(wanted)))
        assert abs(got - wanted) <= allowed, f"{got} is not {wanted} in {formula(context, '.')}"


def _split(atoms, is_separator):
    parts = [[]]
    for atom in atoms:
        if isinstance(atom, Token) and is_separator(atom):
            parts.append([])
        else:
            parts[-1].append(atom)
    return parts


def _without_unit(atoms):
    if len(atoms) > 2 and isinstance(atoms[-1], Token) and atoms[-1].kind == "word":
        return atoms[:-2], atoms[-1].text
    return atoms, ""


def _value(atoms, known=None):
    """The value of a sum of products, and the sum of the sizes of its terms."""
    total, size, term, sign, divides = 0.0, 0.0, None, 1, False
    for atom in [*atoms, Token("operator", "+")]:
        if isinstance(atom, Token) and atom.text in ("+", "−"):
            if term is not None:
                total, size = total + sign * term[0], size + term[1]
            elif atom.kind == "operator":
                raise NotNumericError
            term, sign = None, -1 if atom.text == "−" else 1
        elif atom == Token("symbol", "/"):
            divides = True
        elif not (isinstance(atom, Token) and atom.text in ("·", "thin")):
            factor = _atom(atom, known or {})
            if divides:
                factor, divides = (1 / factor[0], factor[1] / factor[0] ** 2), False
            term = (
                factor if term is None else (np.dot(term[0], factor[0]), np.dot(term[1], factor[1]))
            )
    return total, size


def _atom(atom, known):
    if atom in known:
        return known[atom]
    if isinstance(atom, Token) and atom.kind == "number":
        return float(atom.text), float(atom.text)
    if isinstance(atom, Fenced):
        return _value(atom.body.atoms, known)
    if isinstance(atom, Fraction):
        (top, size), (bottom, terms) = (
            _value(atom.top.atoms, known),
            _value(atom.bottom.atoms, known),
        )
        return top / bottom, size * terms / bottom**2
    if isinstance(atom, Radical):
        return tuple(part**0.5 for part in _value(atom.body.atoms, known))
    if isinstance(atom, Scripts) and not atom.below:
        power = _value(atom.above.atoms)[0]
        return tuple(part**power for part in _atom(atom.base, known))
    if isinstance(atom, Matrix):
        both = np.array([[_value(cell.atoms, known) for cell in row] for row in atom.rows])
        return both[..., 0], both[..., 1]
    raise NotNumericError
