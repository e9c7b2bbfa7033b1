"""The numbers in a formula of symbols: short ones stay exact, and long ones become decimals."""

from dataclasses import dataclass, replace
from typing import Any

import sympy

from ...solver.algebra.exact import as_simple_root
from .written import write_float

# The most digits of a short coefficient: 213/224 or 19/2048, 100√2/3, and (1 + √2)/2.
SHORT_DIGITS, SHORT_ROOT_DIGITS, SHORT_SUM_DIGITS = 6, 5, 3
MOST_DIGITS = 10


@dataclass(frozen=True)
class Shortener:
    """Rounds long coefficients to so many `digits`, or `always` all that are not whole.

    200√2·q·l / (3·(√2 + 40)) has one coefficient, and becomes 2.2765·q·l. In a sum, the terms
    with the same letters are gathered first, and either all of them are rounded or none.
    """

    digits: int
    always: bool = False

    def shorten(self, expression: Any) -> Any:
        if expression.is_Integer:
            return expression
        size, letters = expression.as_independent(*expression.free_symbols, as_Add=False)
        size = _simplest(size)
        factors = list(sympy.Mul.make_args(letters))
        sums = [factor for factor in factors if factor.is_Add]
        if len(sums) == 1 and (self._rounds(size) or self._rounds_in(_terms(sums[0]))):
            # One decimal for each term reads better than a decimal times a sum of decimals.
            factors.remove(sums[0])
            terms = {term: _simplest(size * own) for term, own in _terms(sums[0]).items()}
            return sympy.Mul(self._sum(terms), *map(self._factor, factors))
        if self._rounds(size):
            size = self._decimal(size)
        shortened = [self._factor(factor) for factor in factors]
        return _product([*sympy.Mul.make_args(size), *shortened])

    def _factor(self, factor: Any) -> Any:
        if factor.is_Add:
            terms = _terms(factor)
            return self._sum(terms) if self._rounds_in(terms) else factor
        if factor.is_Pow and not factor.base.is_Symbol:
            return sympy.Pow(self._factor(factor.base), factor.exp, evaluate=False)
        if factor.is_Function and factor.has(sympy.Float):
            return factor.func(*map(self.shorten, factor.args))
        return factor

    def _sum(self, terms: dict[Any, Any]) -> Any:
        if not self._rounds_in(terms):
            return sympy.Add(*(size * letters for letters, size in terms.items()))
        rounding = replace(self, always=True)
        return sympy.Add(*(rounding._term(size, letters) for letters, size in terms.items()))

    def _term(self, size: Any, letters: Any) -> Any:
        factors = map(self._factor, sympy.Mul.make_args(letters))
        return sympy.Mul(self._decimal(size), *factors)

    def _rounds_in(self, terms: dict[Any, Any]) -> bool:
        return any(map(self._rounds, terms.values()))

    def _rounds(self, size: Any) -> bool:
        if size.is_Integer:
            return False
        return self.always or not _is_short(size)

    def _decimal(self, size: Any) -> Any:
        if size.is_Integer:
            return size
        digits = min(self.digits, MOST_DIGITS)
        return sympy.Float(write_float(float(size), "decimal", digits, False).value)


def _product(factors: list[Any]) -> Any:
    """SymPy would multiply a number into a sum, which 5/12 (a + b) does without."""
    kept = [factor for factor in factors if factor is not sympy.S.One]
    return sympy.Mul(*kept, evaluate=False)


def _terms(total: Any) -> dict[Any, Any]:
    """The coefficient of each product of letters: √2·F + 40·F gives F with √2 + 40."""
    terms: dict[Any, Any] = {}
    for term in total.args:
        size, letters = term.as_independent(*term.free_symbols, as_Add=False)
        terms[letters] = terms.get(letters, sympy.S.Zero) + size
    return terms


def _simplest(size: Any) -> Any:
    """SymPy does not see that (2 + √2)/(1 + √2) is √2, but its value tells."""
    if size.has(sympy.Add) and not size.has(sympy.Float):
        root = as_simple_root(float(size))
        if root is not None:
            return root
    return size


def _is_short(size: Any) -> bool:
    if size.has(sympy.Float):
        return False
    ratio, rest = size.as_coeff_Mul()
    if rest is sympy.S.One:
        return _digit_count(ratio) <= SHORT_DIGITS
    if rest.is_Add:
        return all(map(_is_short, rest.args)) and _digit_count(size) <= SHORT_SUM_DIGITS
    if rest.is_Pow and rest.base.is_Integer and rest.exp is sympy.S.Half:
        return _digit_count(size) <= SHORT_ROOT_DIGITS
    # Such as π or the sine of a given angle.
    return not rest.is_Mul and not rest.has(sympy.Add) and _digit_count(ratio) <= SHORT_DIGITS


def _digit_count(size: Any) -> int:
    if size.is_Rational:
        return sum(len(str(abs(part))) for part in (size.p, size.q) if abs(part) != 1)
    if size.is_Pow:
        return _digit_count(size.base)
    return sum(map(_digit_count, size.args))
