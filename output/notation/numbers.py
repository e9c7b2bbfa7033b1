"""Numbers and calculations as a book writes them."""

import math
from collections.abc import Iterable

from ...generator.formats.units import standard_unit
from ...solver.algebra.polynomial import Polynomial
from ...solver.algebra.scalars import close, is_exact
from ...solver.calculation import tree as calc
from ...solver.calculation.tree import Expr
from ...solver.model.quantities import Dimension
from ..model.formula import (
    EMPTY,
    THIN,
    TIMES,
    Math,
    Radical,
    chain,
    fenced,
    over,
    scripted,
    token,
    word,
)
from ..model.parse_tex import tex
from .written import (
    ATOM,
    DIGITS,
    POWER,
    PRODUCT,
    SUM,
    NumberStyle,
    Written,
    add,
    write_float,
)

GIVEN_DIGITS = 7
FLOAT_DIGITS = 15
# The share of its result by which a line may miss it, when it is redone from its printed numbers.
# So a reader gets four digits, give or take one rounding, and a value rarely needs more than five.
ALLOWED_MISS = 4.5e-4


def number(value: float, style: NumberStyle = "decimal", digits: int = DIGITS) -> Math:
    return write_number(value, style, digits).math


def given_digits(value: float) -> int:
    """All digits of a number that an author typed, and the usual ones of a computed number."""
    shortened = float(f"{float(value):.{GIVEN_DIGITS - 1}g}")
    return GIVEN_DIGITS if close(value, shortened) else DIGITS


def label_number(value: float, style: NumberStyle = "decimal", digits: int = DIGITS) -> Math:
    """For figures: a fraction takes a slash, so that its digits keep their size."""
    return write_number(value, style, digits, slash=True).math


def common_style(values: Iterable[float], style: NumberStyle = "fraction") -> NumberStyle:
    """One style for all values of a matrix or a figure, so that no fraction meets a decimal.

    If `style` allows fractions, 1/3 and 0.25 become 1/3 and 1/4. Beside 0.37, both are decimals.
    """
    values = list(values)
    plain = [value for value in values if not is_exact(value)]
    exact = [value for value in values if is_exact(value)]
    if exact:
        from .exact_values import is_rounded

        if any(map(is_rounded, exact)):
            return "rounded"
    elif style not in ("fraction", "factor") or not any(map(_is_fraction, plain)):
        return style if style == "root" else "decimal"
    if all(_is_fraction(value, "ratio") or close(value, round(value)) for value in plain):
        return "ratio"
    return "rounded"


def _is_fraction(value: float, style: NumberStyle = "fraction") -> bool:
    return write_float(value, style, DIGITS, False).binding == POWER


def key_number(value: float) -> Math:
    """An answer. One in symbols stays exact, and is followed by the rounded form if it has one."""
    if not is_exact(value):
        return number(value)
    from .exact_values import is_rounded, unrounded

    usual = number(value)
    if not is_rounded(value) or unrounded(value) == usual:
        return usual
    return unrounded(value) + token("relation", "≈") + usual


def with_unit(value: Math, unit: Dimension | str) -> Math:
    text = unit if isinstance(unit, str) else standard_unit(unit).text
    text = text.removeprefix("1")  # After a number, 1/m is written /m.
    if not text:
        return value
    if text == "°":
        return value + word(text)
    return value + THIN + word(text)


def write_number(value: float, style: NumberStyle, digits: int, slash: bool = False) -> Written:
    if is_exact(value):
        from .exact_values import write_exact

        return write_exact(value, style, digits, slash)
    return write_float(value, style, digits, slash)


def numbers(expr: Expr, result_digits: int = DIGITS) -> Math:
    """The calculation in numbers, with enough digits to give its result as that is printed."""
    _, written = _enough_digits(expr, result_digits)
    return written.math


def digits_needed(expr: Expr) -> int:
    digits, _ = _enough_digits(expr, DIGITS)
    return digits


def _enough_digits(expr: Expr, result_digits: int) -> tuple[int, Written]:
    """The fewest digits, from the usual five up, with which a reader can redo a calculation.

    A difference of near numbers loses digits. So the calculation is written out, and worked from
    what was written, with one digit more each time. 100.123456 − 100 is printed as 0.12346:

        digits   written            gives     misses by
        5        100.12 − 100       0.12      2.8 %
        6        100.123 − 100      0.123     0.37 %
        7        100.1235 − 100     0.1235    0.03 %, so seven are enough
    """
    if not expr.value:
        return DIGITS, write(expr, DIGITS)
    result = write_number(expr.value, "decimal", result_digits).value
    for digits in range(DIGITS, max(FLOAT_DIGITS, result_digits + 1) + 1):
        written = write(expr, digits)
        if reproduces(written.value, result, result_digits):
            break
    return digits, written


def reproduces(found: float, result: float, digits: int = DIGITS) -> bool:
    """Whether a reader who gets `found` from the printed numbers has got the printed `result`."""
    allowed = ALLOWED_MISS * 10.0 ** (DIGITS - digits)
    return abs(float(found) - float(result)) <= allowed * abs(float(result))


def calculation(symbol: Math, formula: Math, expr: Expr, unit: Dimension | str = "") -> Math:
    """symbol = formula = numbers = result. A result of zero has no unit."""
    style = expr.style if isinstance(expr, calc.Step) else "decimal"
    result = number(expr.value, style)
    middle = numbers(_own_calculation(expr))
    if middle == number(expr.value, "fraction") or middle == number(expr.value):
        middle = EMPTY
    line = chain(symbol, formula, middle, result)
    return with_unit(line, unit) if expr.value else line


def in_letters(expr: Expr) -> Math:
    """The formula of a calculation whose numbers have names."""
    return write(_own_calculation(expr), letters=True).math


def _own_calculation(expr: Expr) -> Expr:
    """A step is written as its result, so its calculation must be taken out of it."""
    return expr.expr if isinstance(expr, calc.Step) else expr


def write(expr: Expr, digits: int = DIGITS, letters: bool = False) -> Written:
    """With `letters`, a number that has a name is written as that name."""
    match expr:
        case calc.Number() | calc.Step():
            return _write_operand(expr, digits, letters)
        case calc.Product():
            return _write_product(expr, digits, letters)
        case calc.Sum():
            return _write_sum(expr, digits, letters)
        case calc.Tagged():
            return write(expr.expr, digits, letters)
        case calc.Negative():
            return _write_negative(expr, digits, letters)
        case calc.Quotient():
            return _write_quotient(expr, digits, letters)
        case calc.Power():
            return _write_power(expr, digits, letters)
        case calc.Root():
            return _write_root(expr, digits, letters)
    return write_number(expr.value, "decimal", digits)


def _write_operand(operand: calc.Number | calc.Step, digits: int, letters: bool) -> Written:
    if letters and isinstance(operand, calc.Named | calc.Step) and operand.name:
        return Written(tex(operand.name), operand.value)
    return write_number(operand.value, operand.style, digits)


def _write_sum(total: calc.Sum, digits: int, letters: bool) -> Written:
    """In numbers, terms of zero are left out."""
    is_whole = letters or isinstance(total, calc.WholeSum)
    return add([write(term, digits, letters) for term in total.terms if term.value or is_whole])


def _write_product(product: calc.Product, digits: int, letters: bool) -> Written:
    """−2 · (−3): only the first factor's minus stands without brackets."""
    shown = [factor for factor in product.factors if not _is_silent(factor)]
    if not shown:
        return write(product.factors[0], digits, letters)
    first, *rest = [write(factor, digits, letters) for factor in shown]
    if not rest:
        return first
    negative = _is_negated(first)
    lead = first.body if negative else first.within(PRODUCT)
    operator = THIN if letters else TIMES
    atoms = lead.atoms
    value = first.value
    for factor in rest:
        atoms += operator.atoms + factor.within(PRODUCT).atoms
        value *= factor.value
    return Written(Math(atoms), value, negative, PRODUCT)


def _is_silent(factor: Expr) -> bool:
    """Whether it is a one that books leave out of a product."""
    while isinstance(factor, calc.Tagged):
        factor = factor.expr
    if not isinstance(factor, (calc.Number, calc.Step)):
        return False
    return factor.style == "factor" and close(factor.value, 1)


def _is_negated(term: Written) -> bool:
    """Whether its leading minus applies to all of it, as in −2 · 3 but not in −2 + 3."""
    return term.negative and term.binding < SUM


def _write_negative(negative: calc.Negative, digits: int, letters: bool) -> Written:
    inner = write(negative.expr, digits, letters)
    if not negative.value and not letters:
        return inner
    if _is_negated(inner):
        return Written(inner.body, -inner.value, False, inner.binding)
    return Written(inner.within(PRODUCT), -inner.value, True, min(inner.binding, PRODUCT))


def _write_quotient(quotient: calc.Quotient, digits: int, letters: bool) -> Written:
    """A proper fraction of whole numbers, such as ⅓, is set small."""
    top = write(quotient.numerator, digits, letters)
    bottom = write(quotient.denominator, digits, letters)
    is_proper = top.binding == bottom.binding == ATOM and 0 < top.value < bottom.value < 100
    small = is_proper and all(isinstance(part.value, int) for part in quotient.operands)
    value = top.value / bottom.value if bottom.value else math.inf
    return Written(over(top.math, bottom.math, small), value, binding=POWER)


def _write_power(raised: calc.Power, digits: int, letters: bool) -> Written:
    base = write(raised.base, digits, letters)
    body = scripted(base.within(ATOM), above=number(raised.exponent))
    return Written(body, base.value**raised.exponent, binding=POWER)


def _write_root(root: calc.Root, digits: int, letters: bool) -> Written:
    inner = write(root.expr, digits, letters)
    return Written(Math((Radical(inner.math),)), abs(inner.value) ** 0.5, binding=POWER)


def times(coefficient: Written, symbol: Math) -> Written:
    """A term such as 4,5 X₁. A coefficient of one is left out."""
    if not symbol:
        return coefficient
    if coefficient.body == number(1):
        return coefficient._replace(body=symbol)
    if coefficient.binding == SUM:
        return Written(fenced(coefficient.math) + THIN + symbol, coefficient.value, False, PRODUCT)
    return coefficient._replace(body=coefficient.body + THIN + symbol, binding=PRODUCT)


def linear_form(
    terms: list[tuple[float, Math]], digits: int = DIGITS, style: NumberStyle = "decimal"
) -> Math:
    """c₁·s₁ + c₂·s₂ + …, without its zero terms."""
    written = []
    for coefficient, symbol in terms:
        if coefficient:
            written.append(times(write_number(coefficient, style, digits), symbol))
    return add(written).math


def power(base: Math, exponent: int) -> Math:
    """As a factor: x², x, or nothing for x⁰."""
    if exponent == 0:
        return EMPTY
    if exponent > 1:
        return scripted(base, above=number(exponent))
    return base


def polynomial(function: Polynomial, variable: Math, reach: float, rising: bool = False) -> Math:
    """Without the terms that are only round-off while the variable stays within `reach`."""
    sizes = [abs(float(c)) * float(reach) ** k for k, c in enumerate(function.coefficients)]
    terms = []
    for exponent, coefficient in enumerate(function.coefficients):
        if sizes[exponent] > 1e-9 * max(sizes):
            terms.append((coefficient, power(variable, exponent)))
    if not rising:
        terms.reverse()
    return linear_form(terms)
