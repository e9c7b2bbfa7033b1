"""Exact values as formulas, such as 5/12 q₀ℓ. Only symbolic problems import this module."""

import re
from typing import Any, NamedTuple

import sympy

from ...solver.algebra.exact import expression_of
from ...solver.algebra.polynomial import Polynomial
from ..model.formula import (
    EMPTY,
    ONE,
    SLASH,
    THIN,
    Math,
    Radical,
    fenced,
    over,
    scripted,
    token,
    word,
)
from ..model.parse_tex import LETTERS, tex
from .coefficients import MOST_DIGITS, Shortener
from .written import ATOM, DIGITS, POWER, PRODUCT, NumberStyle, Written, add, write_float

# Books write loads first and lengths last: q₀ℓ², and EI α ΔT.
LENGTHS = "ablhLx"
ORDER = "EGFPHqpnmMkcαΔTw" + LENGTHS
# A stem, and perhaps an index: either whatever follows an underscore, or the digits at the end.
NAME = re.compile(r"(.*?[^\d_]|.*?)(?:_(.+)|(\d+))?")
SPECIAL_STEMS = {"l": r"\ell", "dT": r"\Delta T", "phi": r"\varphi", "GIt": "GI_T"}


def symbol_name(name: str) -> Math:
    """q0 as q₀, l as ℓ, alpha_T as α with a subscript."""
    parts = NAME.fullmatch(name)
    assert parts
    stem, suffix, digits = parts.groups()
    index = suffix or digits
    if not index:
        return _stem(stem)
    if index.isdigit():
        return scripted(_stem(stem), below=token("number", index))
    return scripted(_stem(stem), below=word(index))


def _stem(stem: str) -> Math:
    if stem in SPECIAL_STEMS:
        return tex(SPECIAL_STEMS[stem])
    if stem in LETTERS:
        return tex("\\" + stem)
    if stem.isascii() and stem.isalpha() and len(stem) <= 3:
        return tex(stem)
    return word(stem)


def write_exact(value: float, style: NumberStyle, digits: int, slash: bool) -> Written:
    """Coefficients that have outgrown a short fraction become decimals."""
    expression = expression_of(value)
    shortened = Shortener(digits, always=style == "rounded").shorten(expression)
    read = float(value)
    if shortened.has(sympy.Float):
        # Only the rounding of a common factor can be told without the values of the symbols.
        rounded, letters = shortened.as_independent(*shortened.free_symbols, as_Add=False)
        size, same_letters = expression.as_independent(*expression.free_symbols, as_Add=False)
        if size and letters == same_letters:
            read *= float(rounded) / float(size)
    return write_expression(shortened, slash)._replace(value=read)


def is_rounded(value: float) -> bool:
    """Whether it is written with a decimal."""
    return bool(Shortener(DIGITS).shorten(expression_of(value)).has(sympy.Float))


def unrounded(value: float) -> Math:
    """With its fractions and roots, however long they are."""
    expression = expression_of(value)
    if expression.has(sympy.Float):
        return write_exact(value, "decimal", DIGITS, False).math
    size, letters = expression.as_independent(*expression.free_symbols, as_Add=False)
    if size.has(sympy.Add) and expression.free_symbols:
        size = sympy.together(sympy.expand(size))
        expression = sympy.Mul(*sympy.Mul.make_args(size), *sympy.Mul.make_args(letters))
    return write_expression(expression).math


def factored(function: Polynomial, variable: str) -> Math:
    x = sympy.Symbol(variable, positive=True)
    total = sympy.S.Zero
    for exponent, coefficient in enumerate(function.coefficients):
        total += expression_of(coefficient) * x**exponent
    return write_expression(Shortener(DIGITS).shorten(sympy.factor(total))).math


def write_expression(expression: Any, slash: bool = False) -> Written:
    """The result's `value` means nothing. Decimals must have been rounded before."""
    if expression.is_Add:
        return _write_sum(expression, slash)
    if expression.is_Symbol:
        name = symbol_name(expression.name)
        return Written(name, 0.0, binding=ATOM if len(name.atoms) == 1 else PRODUCT)
    if expression.is_Integer:
        return Written(token("number", str(abs(expression))), 0.0, bool(expression < 0))
    if expression.is_Float:
        return write_float(float(expression), "decimal", MOST_DIGITS, slash)
    if expression is sympy.pi:
        return Written(tex(r"\pi"), 0.0)
    if expression.is_Function:
        argument = fenced(write_expression(expression.args[0], slash).math)
        return Written(word(type(expression).__name__) + argument, 0.0, binding=POWER)
    if expression.is_Pow and not expression.exp.is_negative:
        return _write_power(expression, slash)
    return _write_product(expression, slash)


def _write_sum(total: Any, slash: bool) -> Written:
    """The positive terms come first."""
    terms = sorted(total.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
    return add([write_expression(term, slash) for term in terms])


def _write_power(power: Any, slash: bool) -> Written:
    base = write_expression(power.base, slash)
    if power.exp == sympy.S.Half:
        return Written(Math((Radical(base.math),)), 0.0, binding=POWER)
    exponent = write_expression(power.exp, slash=True).math
    return Written(scripted(base.within(ATOM), above=exponent), 0.0, binding=POWER)


def _write_product(product: Any, slash: bool) -> Written:
    """A number in front, and then the factors in the order that books use.

    SymPy's −5·l⁴·q0/(384·EI) has the coefficient −5/384, the factors q₀ and ℓ⁴ above the line,
    and EI below it.
    """
    coefficient, rest = product.as_coeff_Mul()
    if coefficient.is_Float:
        size = write_expression(abs(coefficient)).body
        letters = _write_product(rest, slash)
        negative = bool(coefficient < 0) != letters.negative
        if slash and letters.body.atoms[:2] == (ONE + SLASH).atoms:
            return Written(size + Math(letters.body.atoms[1:]), 0.0, negative, PRODUCT)
        return Written(size + THIN + letters.body, 0.0, negative, PRODUCT)
    above, below = [], []
    for factor in sorted(sympy.Mul.make_args(rest), key=_place):
        coefficient, factor = _with_better_sign(coefficient, factor)
        if factor.is_Pow and factor.exp.is_negative:
            below.append(write_expression(1 / factor, slash))
        elif factor != 1:
            above.append(write_expression(factor, slash))
    top = _FractionSide(abs(coefficient.p), above)
    bottom = _FractionSide(coefficient.q, below)
    return Written(_fraction(top, bottom, slash), 0.0, bool(coefficient < 0), PRODUCT)


class _FractionSide(NamedTuple):
    """A numerator or a denominator: a whole number times some factors."""

    number: int
    factors: list[Written]

    def parts(self) -> int:
        """How many are written. A number of one is not."""
        if self.number == 1:
            return len(self.factors)
        return len(self.factors) + 1

    def in_line(self) -> Math:
        number = token("number", str(self.number))
        letters = EMPTY
        for factor in self.factors:
            if letters and isinstance(letters.atoms[-1], Radical):
                letters += THIN  # Or the next factor would seem to stand under the root.
            letters += factor.within(PRODUCT)
        if not letters:
            return number
        if self.number == 1:
            return letters
        return number + THIN + letters

    def at_bar(self) -> Math:
        """Above or below a fraction bar, a single factor needs no brackets."""
        if self.number == 1 and len(self.factors) == 1:
            return self.factors[0].math
        return self.in_line()


def _fraction(top: _FractionSide, bottom: _FractionSide, slash: bool) -> Math:
    if not bottom.parts():
        return top.in_line()
    if slash:
        divisor = bottom.in_line()
        if bottom.parts() > 1:
            divisor = fenced(divisor)
        return top.in_line() + SLASH + divisor
    if bottom.factors:
        return over(top.at_bar(), bottom.at_bar())
    # With only a number below, a small fraction stands before the letters: 5/12 q₀ℓ.
    ratio = over(token("number", str(top.number)), bottom.in_line(), small=True)
    if not top.factors:
        return ratio
    return ratio + THIN + _FractionSide(1, top.factors).in_line()


def _with_better_sign(coefficient: Any, factor: Any) -> tuple[Any, Any]:
    """The same product, with a sum negated where that reads better."""
    base, exponent = factor.as_base_exp()
    if not base.is_Add or not exponent.is_Integer:
        return coefficient, factor
    saves_minus = coefficient < 0 and exponent == 1
    if not _reads_better_negated(base, saves_minus):
        return coefficient, factor
    return coefficient * (-1) ** exponent, sympy.Pow(-base, exponent)


def _reads_better_negated(total: Any, saves_minus: bool) -> bool:
    """ℓ − x rather than x − ℓ, and b − a rather than −(a − b)."""
    by_initial = {symbol.name[0]: symbol for symbol in total.free_symbols}
    span = by_initial.get("l", by_initial.get("L"))
    only_lengths = set(by_initial) <= set(LENGTHS)
    if span is not None and only_lengths and total.is_polynomial(span):
        return bool(sympy.LC(total, span).could_extract_minus_sign())
    return saves_minus and any(term.could_extract_minus_sign() for term in total.args)


def _place(factor: Any) -> tuple[int, str]:
    """Roots of numbers come first, then letters that ORDER lacks, its own, and last brackets."""
    base = factor.base if factor.is_Pow else factor
    if base.is_Symbol:
        stem, _, _ = base.name.partition("_")
        initial = {"alpha": "α", "dT": "Δ"}.get(stem, base.name[0])
        return ORDER.find(initial), base.name
    if base.is_number:
        return -2, str(base)
    return len(ORDER), str(base)
