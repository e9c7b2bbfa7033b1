"""Two or three linear equations, solved on the page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...solver.algebra.scalars import close
from ...solver.calculation.solve_in_order import opposite
from ...solver.calculation.tree import Equations, Expr, Number, Step, Sum
from ..model.document import Rich
from ..model.formula import EMPTY, THEN, Math
from ..model.parse_tex import tex
from ..notation.numbers import digits_needed, linear_form, times, write
from ..notation.written import add
from .writer import Writer


@dataclass(frozen=True)
class _LinearEquation:
    """Σ factor · unknown + constant = 0. `factors` holds those that are not zero, by position."""

    factors: Mapping[int, Expr]
    constant: Expr

    def factor(self, unknown: int) -> Expr:
        return self.factors.get(unknown, Number(0.0))


class Elimination(NamedTuple):
    """`way` is the sentence that says how the `lines` come about, where they need one."""

    way: Rich
    lines: list[Math]


def elimination(
    w: Writer, equations: Equations, symbols: Sequence[Math], unknowns: Sequence[Step]
) -> Elimination:
    """Each line takes the shortest of three ways that is open.

    1. An equation with one open unknown gives it.
    2. Of two equations in two unknowns, Cramer's rule gives the first.
    3. Of three equations, one removes an unknown from the others.

        4 X₁ + X₂ − 9 = 0        X₁ + 3 X₂ + X₃ − 10 = 0        X₂ + 2 X₃ − 8 = 0

    The first turns the second into (3 − 1·1/4) X₂ + X₃ + (−10 − 1·(−9)/4) = 0. That and the third
    give X₂ = 1.6667 by Cramer's rule. X₃ and X₁ then follow from one equation each.
    """
    left = [
        _LinearEquation({k: _entry(entry) for k, entry in enumerate(row) if entry.value}, _entry(c))
        for row, c in zip(equations.matrix, equations.constants, strict=True)
    ]
    used: list[_LinearEquation] = []
    found: dict[int, Step] = {}
    way: Rich = ()
    lines = []
    while len(found) < len(unknowns):
        if single := _with_one_unknown([*left, *used], found):
            unknown, result = single
        elif len(left := [e for e in left if e.factors.keys() - found.keys()]) == 2:
            unknown, result = _by_cramer(left, found)
            way = way or w.words("work.by_cramer", unknown=symbols[unknown])
        else:
            pivot, unknown = _pivot(left)
            row = left.index(pivot) + 1
            way = w.words("work.by_elimination", row=row, unknown=symbols[unknown])
            used.append(pivot)
            left = [equation for equation in left if equation is not pivot]
            for position, equation in enumerate(left):
                if unknown in equation.factors:
                    left[position], line = _without(unknown, equation, pivot, symbols)
                    lines.append(line)
            continue
        found[unknown] = unknowns[unknown]
        lines.append(_result_line(w, symbols[unknown], result, unknowns[unknown]))
    return Elimination(way, lines)


def _entry(entry: Expr) -> Expr:
    """As it stands in the printed system."""
    return Number(entry.value)


def _with_one_unknown(
    equations: Sequence[_LinearEquation], found: Mapping[int, Step]
) -> tuple[int, Expr] | None:
    """Of equally short ones, that with the largest divisor loses least by rounding."""
    choices = []
    for equation in equations:
        open_unknowns = equation.factors.keys() - found.keys()
        if len(open_unknowns) == 1:
            choices.append((equation, open_unknowns.pop()))
    if not choices:
        return None
    equation, unknown = min(choices, key=_awkwardness)
    return unknown, -(_known_part(equation, found) / equation.factors[unknown])


def _awkwardness(choice: tuple[_LinearEquation, int]) -> tuple[int, float]:
    equation, unknown = choice
    return len(equation.factors), -abs(float(equation.factors[unknown].value))


def _known_part(equation: _LinearEquation, found: Mapping[int, Step]) -> Expr:
    terms = [factor * found[k] for k, factor in equation.factors.items() if k in found]
    return Sum([*terms, equation.constant])


def _by_cramer(pair: Sequence[_LinearEquation], found: Mapping[int, Step]) -> tuple[int, Expr]:
    first, second = pair
    i, k = sorted(first.factors.keys() - found.keys())
    top = first.factor(k) * _known_part(second, found)
    top -= second.factor(k) * _known_part(first, found)
    crossed = first.factor(k) * second.factor(i)
    if close(first.factor(k).value, second.factor(i).value):
        crossed = first.factor(k) ** 2
    return i, top / (first.factor(i) * second.factor(k) - crossed)


def _pivot(equations: Sequence[_LinearEquation]) -> tuple[_LinearEquation, int]:
    """The equation and the unknown that leave the least to write."""

    def effort(choice: tuple[_LinearEquation, int]) -> int:
        pivot, unknown = choice
        changed = [other for other in equations if other is not pivot and unknown in other.factors]
        return len(changed) * len(pivot.factors)

    diagonal = [(e, k) for k, e in enumerate(equations) if k in e.factors]
    others = [(equation, unknown) for equation in equations for unknown in equation.factors]
    return min([*diagonal, *others], key=effort)


def _without(
    unknown: int, equation: _LinearEquation, pivot: _LinearEquation, symbols: Sequence[Math]
) -> tuple[_LinearEquation, Math]:
    """The equation minus that multiple of the pivot which removes the unknown, and its line."""

    def reduced(own: Expr, of_pivot: Expr) -> Expr:
        share = equation.factors[unknown] * of_pivot / pivot.factors[unknown]
        return Sum([own, opposite(share)])

    rest = sorted((equation.factors.keys() | pivot.factors.keys()) - {unknown})
    factors = {k: reduced(equation.factor(k), pivot.factor(k)) for k in rest}
    constant = reduced(equation.constant, pivot.constant)
    terms = [(factors[k], symbols[k]) for k in rest] + [(constant, EMPTY)]
    digits = max(digits_needed(factor) for factor, _ in terms)
    written = [times(write(factor, digits), symbol) for factor, symbol in terms if factor.value]
    shortened = linear_form([(factor.value, symbol) for factor, symbol in terms])
    line = add(written).math + tex("=0") + THEN + shortened + tex("=0")
    kept = {k: _entry(factor) for k, factor in factors.items() if factor.value}
    return _LinearEquation(kept, _entry(constant)), line


def _result_line(w: Writer, symbol: Math, result: Expr, unknown: Step) -> Math:
    """An unknown of zero may come out as round-off here."""
    if not unknown.value:
        result.value = 0.0
    return w.line(symbol, result, dimension=unknown.dimension)
