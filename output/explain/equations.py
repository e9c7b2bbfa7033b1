"""Systems of equations and matrix products."""

import math
from collections.abc import Sequence

from ...solver.algebra.scalars import is_exact
from ...solver.calculation.tree import Equations, Number, Step, Sum
from ..model.document import TEXT_SIZE, TEXT_WIDTH
from ..model.formula import EMPTY, EQUALS, PLUS, TIMES, Math, chain, matrix
from ..model.parse_tex import tex
from ..model.text_metrics import width
from ..notation.numbers import digits_needed, linear_form, number, with_unit, write_number
from ..notation.written import DIGITS
from .writer import Writer

ROOM = 0.92 * TEXT_WIDTH / TEXT_SIZE
ROWS_AT_ONCE = 12


def column(entries: Sequence[Math]) -> Math:
    return matrix([entry] for entry in entries)


def solve_equations(
    w: Writer, equations: Equations, symbols: Sequence[Math], unknowns: Sequence[Step]
) -> None:
    """matrix · unknowns + constants = 0 in numbers, and its solution."""
    digits = system_digits(equations)
    rows = [[entry.value for entry in row] for row in equations.matrix]
    constants = [constant.value for constant in equations.constants]
    product = (
        matrix([number(v, digits=digits) for v in row] for row in rows) + TIMES + column(symbols)
    )
    whole = product + PLUS + column([number(v, digits=digits) for v in constants])
    whole += EQUALS + column([number(0)] * len(rows))
    if 1 < len(rows) <= ROWS_AT_ONCE and width(whole) <= ROOM:
        w.formulas(whole)
    else:
        terms = (
            [*zip(row, symbols, strict=True), (c, EMPTY)]
            for row, c in zip(rows, constants, strict=True)
        )
        w.formulas(*(linear_form(row, digits) + tex("=0") for row in terms))
    w.side_by_side(
        chain(symbol, with_unit(number(step.value), w.unit(step.dimension) if step.value else ""))
        for symbol, step in zip(symbols, unknowns, strict=True)
    )


def system_digits(equations: Equations) -> int:
    """Enough digits that solving the printed system gives the printed solution."""
    if any(map(is_exact, equations.solution)):
        return DIGITS
    for digits in range(DIGITS, 14):
        rounded = [
            [Number(write_number(entry.value, "decimal", digits).value) for entry in row]
            for row in (*equations.matrix, equations.constants)
        ]
        try:
            again = Equations(rounded[:-1], rounded[-1]).solution
        except ValueError:
            continue
        pairs = [(a, b) for a, b in zip(again, equations.solution, strict=True) if b]
        if all(abs(a - b) <= 10 ** (math.floor(math.log10(abs(b))) - DIGITS + 1) for a, b in pairs):
            break
    return digits


def matrix_product(
    w: Writer,
    symbols: Sequence[Math],
    rows: Sequence[Sequence[float]],
    factors: Sequence[Step],
    results: Sequence[Step],
) -> None:
    """symbols = rows · (1, factors) = results; line by line where that is too wide for the page."""
    for start in range(0, len(rows), ROWS_AT_ONCE):
        part = slice(start, start + ROWS_AT_ONCE)
        digits = max(
            digits_needed(
                Sum(
                    [
                        Number(row[0]),
                        *(f * Number(v, "fraction") for f, v in zip(factors, row[1:], strict=True)),
                    ]
                )
            )
            for row in rows[part]
        )
        first = 0 if any(row[0] for row in rows) else 1
        table = matrix(
            [number(v, "fraction" if k else "decimal", digits) for k, v in enumerate(row)][first:]
            for row in rows[part]
        )
        weights = column([number(1), *(number(f.value, digits=digits) for f in factors)][first:])
        found = column([number(step.value) for step in results[part]])
        units = {w.unit(step.dimension) for step in results[part]}
        whole = chain(column(symbols[part]), table + TIMES + weights, found)
        if len(rows[part]) > 1 and len(factors) < ROWS_AT_ONCE and width(whole) <= ROOM:
            w.formulas(with_unit(whole, units.pop() if len(units) == 1 else ""))
        else:
            w.formulas(*map(w.line, symbols[part], results[part]))
