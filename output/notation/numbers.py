"""Numbers and calculations as a book writes them."""

import math

from ...generator.formats.units import standard_unit
from ...solver.algebra.polynomial import Polynomial
from ...solver.algebra.scalars import close, is_exact
from ...solver.calculation import tree as calc
from ...solver.calculation.tree import Expr, Style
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
    word,
)
from ..model.parse_tex import tex
from .written import (
    ATOM,
    DIGITS,
    POWER,
    PRODUCT,
    SUM,
    Written,
    add,
    write_float,
)

GIVEN_DIGITS = 7


def number(value: float, style: Style = "decimal", digits: int = DIGITS) -> Math:
    return write_number(value, style, digits).math


def given_digits(value: float) -> int:
    """All digits of a number that an author typed, and the usual ones of a computed number."""
    return GIVEN_DIGITS if close(value, float(f"{float(value):.{GIVEN_DIGITS - 1}g}")) else DIGITS


def label_number(value: float, style: Style = "decimal", digits: int = DIGITS) -> Math:
    """For figures: a fraction takes a slash, so that its digits keep their size."""
    return write_number(value, style, digits, slash=True).math


def with_unit(value: Math, unit: Dimension | str) -> Math:
    text = unit if isinstance(unit, str) else standard_unit(unit).text
    text = text.removeprefix("1")  # After a number, 1/m is written /m.
    return value + (THIN if text != "°" else EMPTY) + word(text) if text else value


def write_number(value: float, style: Style, digits: int, slash: bool = False) -> Written:
    if is_exact(value):
        from .exact_values import write_exact

        return write_exact(value, slash)
    return write_float(value, style, digits, slash)


def numbers(expr: Expr, result_digits: int = DIGITS) -> Math:
    """The calculation in numbers, with enough digits to give its result as that is printed."""
    return _enough_digits(expr, result_digits)[1].math


def digits_needed(expr: Expr) -> int:
    return _enough_digits(expr, DIGITS)[0]


def _enough_digits(expr: Expr, result_digits: int) -> tuple[int, Written]:
    if is_exact(expr.value) or not expr.value:
        return DIGITS, write(expr, DIGITS)
    shown = write_float(expr.value, "decimal", result_digits, False).value
    last_digit = 10.0 ** (math.floor(math.log10(abs(shown))) - result_digits + 1)
    for digits in range(DIGITS, max(16, result_digits + 2)):
        written = write(expr, digits)
        if abs(written.value - shown) <= 1.9 * last_digit:
            break
    return digits, written


def calculation(symbol: Math, formula: Math, expr: Expr, unit: Dimension | str = "") -> Math:
    """symbol = formula = numbers = result"""
    inner = expr.expr if isinstance(expr, calc.Step) else expr
    result = number(expr.value, expr.style if isinstance(expr, calc.Step) else "decimal")
    middle = numbers(inner)
    if middle == number(expr.value, "fraction") or middle == number(expr.value):
        middle = EMPTY
    return with_unit(chain(symbol, formula, middle, result), unit if expr.value else "")


def in_letters(expr: Expr) -> Math:
    """The formula of a calculation whose numbers have names."""
    return write(expr.expr if isinstance(expr, calc.Step) else expr, letters=True).math


def write(expr: Expr, digits: int = DIGITS, letters: bool = False) -> Written:
    if isinstance(expr, calc.Number | calc.Step):
        if letters and (name := getattr(expr, "name", "")):
            return Written(tex(name), expr.value)
        return write_number(expr.value, expr.style, digits)
    if isinstance(expr, calc.Product):
        return _product(expr, digits, letters)
    if isinstance(expr, calc.Sum):
        return add([write(term, digits, letters) for term in expr.terms if term.value or letters])
    if isinstance(expr, calc.Tagged):
        return write(expr.expr, digits, letters)
    if isinstance(expr, calc.Negative):
        inner = write(expr.expr, digits, letters)
        if not expr.value and not letters:
            return inner
        if inner.negative and inner.binding < SUM:
            return inner._replace(value=-inner.value, negative=False)
        return Written(inner.within(PRODUCT), -inner.value, True, min(inner.binding, PRODUCT))
    if isinstance(expr, calc.Quotient):
        top, bottom = (write(part, digits, letters) for part in (expr.numerator, expr.denominator))
        small = top.binding == bottom.binding == ATOM and 0 < top.value < bottom.value < 100
        small = (
            small
            and isinstance(expr.numerator.value, int)
            and isinstance(expr.denominator.value, int)
        )
        value = top.value / bottom.value if bottom.value else math.inf
        return Written(over(top.math, bottom.math, small), value, binding=POWER)
    if isinstance(expr, calc.Power):
        base = write(expr.base, digits, letters)
        body = scripted(base.within(ATOM), above=number(expr.exponent))
        return Written(body, base.value**expr.exponent, binding=POWER)
    if isinstance(expr, calc.Root):
        inner = write(expr.expr, digits, letters)
        return Written(Math((Radical(inner.math),)), abs(inner.value) ** 0.5, binding=POWER)
    return write_number(expr.value, "decimal", digits)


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
    terms: list[tuple[float, Math]], digits: int = DIGITS, style: Style = "decimal"
) -> Math:
    """c₁·s₁ + c₂·s₂ + …, without its zero terms."""
    return add([times(write_number(c, style, digits), symbol) for c, symbol in terms if c]).math


def power(base: Math, exponent: int) -> Math:
    return scripted(base, above=number(exponent)) if exponent > 1 else base if exponent else EMPTY


def polynomial(function: Polynomial, variable: Math, reach: float, rising: bool = False) -> Math:
    """Without the terms that are only round-off while the variable stays within `reach`."""
    sizes = [abs(float(c)) * float(reach) ** k for k, c in enumerate(function.coefficients)]
    terms = [
        (c, power(variable, k))
        for k, c in enumerate(function.coefficients)
        if sizes[k] > 1e-9 * max(sizes)
    ]
    return linear_form(terms if rising else terms[::-1])


def _product(product: calc.Product, digits: int, letters: bool) -> Written:
    shown = [f for f in product.factors if not _is_silent(f)] or product.factors[:1]
    first, *rest = (write(factor, digits, letters) for factor in shown)
    if not rest:
        return first
    negative = first.negative and first.binding < SUM
    atoms, value = list((first.body if negative else first.within(PRODUCT)).atoms), first.value
    for factor in rest:
        atoms += (THIN if letters else TIMES).atoms + factor.within(PRODUCT).atoms
        value *= factor.value
    return Written(Math(tuple(atoms)), value, negative, PRODUCT)


def _is_silent(factor: Expr) -> bool:
    while isinstance(factor, calc.Tagged):
        factor = factor.expr
    return getattr(factor, "style", "") == "factor" and close(factor.value, 1)
