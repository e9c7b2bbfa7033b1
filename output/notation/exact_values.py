"""Exact values as formulas, such as 5/12 q₀ℓ. Only symbolic problems import this module."""

import re
from typing import Any

import sympy

from ...solver.algebra.exact import expression_of
from ...solver.algebra.polynomial import Polynomial
from ..model.formula import EMPTY, THIN, Math, Radical, fenced, over, scripted, token, word
from ..model.parse_tex import LETTERS, tex
from .written import ATOM, DIGITS, POWER, PRODUCT, SLASH, Written, add, write_float

# Books write loads first and lengths last: q₀ℓ², and EI α ΔT.
LENGTHS = "ablhLx"
ORDER = "EGFPHqpnmMkcαΔTw" + LENGTHS


def symbol_name(name: str) -> Math:
    """q0 as q₀, l as ℓ, alpha_T as α with a subscript."""
    stem, index = re.fullmatch(r"(.*?[^\d_]|.*?)(?:_(.+)|(\d+))?", name).group(1, 2)  # type: ignore[union-attr]
    index = index or name[len(stem) :]
    special = {"l": r"\ell", "dT": r"\Delta T", "phi": r"\varphi", "GIt": "GI_T"}
    if stem in special or stem in LETTERS:
        base = tex(special.get(stem, "\\" + stem))
    else:
        base = tex(stem) if stem.isascii() and stem.isalpha() and len(stem) <= 3 else word(stem)
    return (
        scripted(base, below=token("number", index) if index.isdigit() else word(index))
        if index
        else base
    )


def write_exact(value: float, slash: bool) -> Written:
    expression = expression_of(value)
    size, letters = expression.as_independent(*expression.free_symbols, as_Add=False)
    if size.has(sympy.Add) and expression.free_symbols:
        # Sums of roots are kept exact in the text, and rounded in a figure.
        size = size.evalf() if slash else sympy.together(sympy.expand(size))
        expression = sympy.Mul(*sympy.Mul.make_args(size), *sympy.Mul.make_args(letters))
    return write_expression(expression, slash)._replace(value=float(value))


def factored(function: Polynomial, variable: str) -> Math:
    x = sympy.Symbol(variable, positive=True)
    total = sum(
        (expression_of(c) * x**k for k, c in enumerate(function.coefficients)), sympy.S.Zero
    )
    return write_expression(sympy.factor(total)).math


def write_expression(expression: Any, slash: bool = False) -> Written:
    if expression.is_Add:
        terms = sorted(expression.as_ordered_terms(), key=lambda t: t.could_extract_minus_sign())
        return add([write_expression(term, slash) for term in terms])
    if expression.is_Symbol:
        name = symbol_name(expression.name)
        return Written(name, 0.0, binding=ATOM if len(name.atoms) == 1 else PRODUCT)
    if expression.is_Integer:
        return Written(token("number", str(abs(expression))), 0.0, bool(expression < 0))
    if expression.is_Float:
        return write_float(float(expression), "decimal", DIGITS, slash)
    if expression is sympy.pi:
        return Written(tex(r"\pi"), 0.0)
    if expression.is_Function:
        argument = fenced(write_expression(expression.args[0], slash).math)
        return Written(word(type(expression).__name__) + argument, 0.0, binding=POWER)
    if expression.is_Pow and not expression.exp.is_negative:
        base = write_expression(expression.base, slash)
        if expression.exp == sympy.S.Half:
            return Written(Math((Radical(base.math),)), 0.0, binding=POWER)
        exponent = write_expression(expression.exp, True).math
        return Written(scripted(base.within(ATOM), above=exponent), 0.0, binding=POWER)
    return _write_product(expression, slash)


def _write_product(expression: Any, slash: bool) -> Written:
    ratio, rest = expression.as_coeff_Mul()
    if ratio.is_Float:
        body = (
            write_expression(abs(ratio)).body + THIN + write_expression(rest, slash).within(PRODUCT)
        )
        return Written(body, 0.0, bool(ratio < 0), PRODUCT)
    above, below = [], []
    for factor in sorted(sympy.Mul.make_args(rest), key=_place):
        base, exponent = factor.as_base_exp()
        if (
            base.is_Add
            and exponent.is_Integer
            and _reads_better_negated(base, ratio < 0 and exponent == 1)
        ):
            ratio, factor = ratio * (-1) ** exponent, sympy.Pow(-base, exponent)
        if factor.is_Pow and factor.exp.is_negative:
            below.append(write_expression(1 / factor, slash))
        elif factor != 1:
            above.append(write_expression(factor, slash))
    top, bottom = (token("number", str(n)) if n != 1 else EMPTY for n in (abs(ratio.p), ratio.q))
    one = token("number", "1")

    def product(coefficient: Math, factors: list[Written], alone: bool) -> Math:
        if alone and not coefficient and len(factors) == 1:
            return factors[0].math
        return THIN.join([coefficient, EMPTY.join(f.within(PRODUCT) for f in factors)]) or one

    if not bottom and not below:
        body = product(top, above, False)
    elif slash:
        divisor = product(bottom, below, False)
        several = len(below) + bool(bottom) > 1
        body = product(top, above, False) + SLASH + (fenced(divisor) if several else divisor)
    elif below:
        body = over(product(top, above, True), product(bottom, below, True))
    else:
        body = over(top or one, bottom, small=True) + (
            THIN + product(EMPTY, above, False) if above else EMPTY
        )
    return Written(body, 0.0, bool(ratio < 0), PRODUCT)


def _reads_better_negated(total: Any, saves_minus: bool) -> bool:
    """ℓ − x rather than x − ℓ, and b − a rather than −(a − b)."""
    names = {symbol.name[0]: symbol for symbol in total.free_symbols}
    span = names.get("l") or names.get("L")
    if span is not None and set(names) <= set(LENGTHS) and total.is_polynomial(span):
        return bool(sympy.LC(total, span).could_extract_minus_sign())
    return saves_minus and any(term.could_extract_minus_sign() for term in total.args)


def _place(factor: Any) -> tuple[int, str]:
    base = factor.base if factor.is_Pow else factor
    if base.is_Symbol:
        first = {"alpha": "α", "dT": "Δ"}.get(base.name.split("_")[0], base.name[0])
        return ORDER.find(first), base.name
    return (-2 if base.is_number else len(ORDER)), str(base)
