"""Systems of equations and matrix products."""

from collections.abc import Iterable, Sequence

from ...solver.algebra.scalars import is_exact
from ...solver.calculation.tree import Equations, Expr, Number, Step, Sum
from ..model.document import TEXT_SIZE, TEXT_WIDTH
from ..model.formula import EMPTY, EQUALS, GAP, PLUS, TIMES, Math, chain, matrix
from ..model.parse_tex import tex
from ..model.text_metrics import width
from ..notation.numbers import (
    common_style,
    digits_needed,
    linear_form,
    number,
    reproduces,
    with_unit,
    write_number,
)
from ..notation.written import DIGITS, PRODUCT
from .elimination import Elimination, elimination
from .writer import Writer

ROOM = 0.92 * TEXT_WIDTH / TEXT_SIZE  # ems
ROWS_AT_ONCE = 12
MOST_DIGITS = 13
MOST_UNKNOWNS_BY_HAND = 3


def column(entries: Iterable[Math]) -> Math:
    return matrix([entry] for entry in entries)


def _even_matrix(rows: Sequence[Sequence[float]], digits: int = DIGITS) -> Math:
    """In symbols, all coefficients are short fractions, or all are decimals."""
    common = common_style([value for row in rows for value in row], "decimal")
    return matrix([number(value, common, digits) for value in row] for row in rows)


def solve_equations(
    w: Writer, equations: Equations, symbols: Sequence[Math], unknowns: Sequence[Step]
) -> None:
    """matrix · unknowns + constants = 0 in numbers, and its solution."""
    digits = system_digits(equations)
    in_one = _in_matrix_form(equations, symbols, digits)
    if 1 < len(equations.matrix) <= ROWS_AT_ONCE and width(in_one) <= ROOM:
        w.formulas(in_one)
    else:
        w.formulas(*_line_by_line(equations, symbols, digits))
    way, lines = _solution(w, equations, symbols, unknowns)
    w.text(way, introduces=True)
    w.formulas(*lines)


def elimination_lines(
    w: Writer, equations: Equations, symbols: Sequence[Math], unknowns: Sequence[Step]
) -> list[Math]:
    """The way from printed equations to their solution."""
    return _solution(w, equations, symbols, unknowns).lines


def _solution(
    w: Writer, equations: Equations, symbols: Sequence[Math], unknowns: Sequence[Step]
) -> Elimination:
    """A large system is left to a calculator."""
    if w.in_full and len(unknowns) <= MOST_UNKNOWNS_BY_HAND:
        return elimination(w, equations, symbols, unknowns)
    pairs = zip(symbols, unknowns, strict=True)
    return Elimination((), [GAP.join(w.result(symbol, step) for symbol, step in pairs)])


def _in_matrix_form(equations: Equations, symbols: Sequence[Math], digits: int) -> Math:
    rows = [[entry.value for entry in row] for row in equations.matrix]
    coefficients = _even_matrix(rows, digits)
    constants = _even_matrix([[entry.value] for entry in equations.constants], digits)
    zeros = column(number(0) for _ in equations.constants)
    return coefficients + TIMES + column(symbols) + PLUS + constants + EQUALS + zeros


def _line_by_line(equations: Equations, symbols: Sequence[Math], digits: int) -> list[Math]:
    lines = []
    for row, constant in zip(equations.matrix, equations.constants, strict=True):
        terms = [(entry.value, symbol) for entry, symbol in zip(row, symbols, strict=True)]
        terms.append((constant.value, EMPTY))
        lines.append(linear_form(terms, digits) + tex("=0"))
    return lines


def system_digits(equations: Equations) -> int:
    """Enough digits that solving the printed system gives the printed solution.

    The system is rounded as it would be printed and solved again, with one digit more each time.
    Equations that are nearly alike need many:

        10/3 X₁ +  3.3 X₂ − 1 = 0
         3.3 X₁ + 10/3 X₂     = 0

    Here X₁ = 15.075. A reader who types in 3.3333 gets 15.090. With 3.33333 it is 15.077,
    which is near enough, so the answer is 6.
    """
    if any(map(is_exact, equations.solution)):
        return DIGITS
    for digits in range(DIGITS, MOST_DIGITS):
        if _survives_rounding(equations, digits):
            return digits
    return MOST_DIGITS


def _survives_rounding(equations: Equations, digits: int) -> bool:
    def rounded(entries: Sequence[Expr]) -> list[Expr]:
        return [Number(write_number(entry.value, "decimal", digits).value) for entry in entries]

    try:
        printed = Equations(
            [rounded(row) for row in equations.matrix], rounded(equations.constants)
        )
    except ValueError:  # Rounding has made the matrix singular.
        return False
    pairs = zip(printed.solution, equations.solution, strict=True)
    return all(reproduces(found, true) for found, true in pairs if true)


def matrix_product(
    w: Writer,
    symbols: Sequence[Math],
    rows: Sequence[Sequence[float]],
    factors: Sequence[Step],
    results: Sequence[Step],
) -> None:
    """symbols = rows · (1, factors) = results; line by line where that is too wide for the page."""
    has_constants = any(row[0] for row in rows)
    for start in range(0, len(rows), ROWS_AT_ONCE):
        part = slice(start, start + ROWS_AT_ONCE)
        product = _product_in_numbers(rows[part], factors, has_constants)
        found = _even_matrix([[step.value] for step in results[part]])
        in_one = chain(column(symbols[part]), product, found)
        if len(rows[part]) > 1 and len(factors) < ROWS_AT_ONCE and width(in_one) <= ROOM:
            w.formulas(with_unit(in_one, _common_unit(w, results[part])))
        else:
            w.formulas(*map(w.line, symbols[part], results[part]))


def _product_in_numbers(
    rows: Sequence[Sequence[float]], factors: Sequence[Step], has_constants: bool
) -> Math:
    """rows · (1, factors). Without constants, the first column and its 1 are left out."""
    digits = max(_row_digits(row, factors) for row in rows)
    weights = [[factor.value] for factor in factors]
    if has_constants:
        weights.insert(0, [1.0])
    else:
        rows = [shares for _, *shares in rows]
    multiplier = _even_matrix(weights, digits)
    if len(weights) == 1:
        multiplier = write_number(weights[0][0], "decimal", digits).within(PRODUCT)
    return _even_matrix(rows, digits) + TIMES + multiplier


def _row_digits(row: Sequence[float], factors: Sequence[Step]) -> int:
    constant, *shares = row
    pairs = zip(factors, shares, strict=True)
    terms = [factor * Number(share) for factor, share in pairs]
    return digits_needed(Sum([Number(constant), *terms]))


def _common_unit(w: Writer, steps: Sequence[Step]) -> str:
    units = {w.unit(step.dimension) for step in steps}
    return units.pop() if len(units) == 1 else ""
