"""Two equilibrium equations in two unknowns, solved by adding them or by substitution."""

from collections.abc import Sequence
from itertools import product

from ...solver.algebra.scalars import close
from ...solver.calculation.solve_in_order import opposite, scaled
from ...solver.calculation.tree import Equations, Expr, Number, Step, Sum
from ..model.formula import EMPTY, THEN, Math, chain, fenced
from ..model.parse_tex import tex
from ..notation.numbers import linear_form, times, write
from ..notation.written import Written, add
from .equations import system_digits
from .writer import Writer


def solve_pair(
    w: Writer, equations: Equations, symbols: Sequence[Math], unknowns: Sequence[Step]
) -> None:
    """Both unknowns must stand in both equations."""
    pair = _Pair(w, equations, symbols, unknowns)
    for column in (0, 1):
        upper, lower = (row[column].value for row in equations.matrix)
        if close(abs(upper), abs(lower)):
            pair.by_adding(column)
            return
    pair.by_substitution()


class _Pair:
    """An equation is a row of its two factors and its constant, as they were printed."""

    def __init__(
        self, w: Writer, equations: Equations, symbols: Sequence[Math], unknowns: Sequence[Step]
    ) -> None:
        self.w = w
        self.symbols = symbols
        self.unknowns = unknowns
        self.digits = system_digits(equations)
        self.rows = [
            [entry.value for entry in (*row, constant)]
            for row, constant in zip(equations.matrix, equations.constants, strict=True)
        ]

    def by_adding(self, gone: int) -> None:
        first, second = self.rows
        kept = 1 - gone
        is_sum = (first[gone] < 0) != (second[gone] < 0)
        if not is_sum:
            second = [-entry for entry in second]
        factor = Sum([Number(first[kept]), Number(second[kept])])
        terms = [times(write(factor, self.digits), self.symbols[kept])]
        terms += self._constants(first[2], second[2])
        key = "equilibrium.pair_sum" if is_sum else "equilibrium.pair_difference"
        self.w.introduce(key, unknown=self.symbols[gone])
        self.w.formulas(self._giving(terms, kept), self._put_back(first, gone))

    def by_substitution(self) -> None:
        """The shorter equation is solved for an unknown, at best one with the factor one."""

        def effort(choice: tuple[int, ...]) -> tuple[bool, bool]:
            row = self.rows[choice[0]]
            return not close(abs(row[choice[1]]), 1), bool(row[2])

        position, gone = min(product((0, 1), repeat=2), key=effort)
        kept = 1 - gone
        used, other = self.rows[position], self.rows[1 - position]
        if used[gone] < 0:
            used = [-entry for entry in used]
        # At a symmetric joint, the two forces are simply equal.
        if not used[2] and close(used[gone], abs(used[kept])):
            used = [entry / used[gone] for entry in used]
        rest = linear_form([(-used[2], EMPTY), (-used[kept], self.symbols[kept])], self.digits)
        isolated = chain(linear_form([(used[gone], self.symbols[gone])], self.digits), rest)
        share: Expr = Number(abs(other[gone]))
        if not close(used[gone], 1):
            share = share / Number(used[gone])
        factor = rest if rest == self.symbols[kept] else fenced(rest)
        inserted = times(write(share, self.digits), factor)
        terms = [
            inserted._replace(negative=other[gone] < 0),
            times(write(Number(other[kept]), self.digits), self.symbols[kept]),
            *self._constants(other[2]),
        ]
        key = "equilibrium.pair_first" if position == 0 else "equilibrium.pair_second"
        self.w.introduce(key, unknown=self.symbols[gone])
        self.w.formulas(isolated, self._giving(terms, kept), self._put_back(used, gone))

    def _constants(self, *values: float) -> list[Written]:
        return [write(Number(value), self.digits) for value in values if value]

    def _giving(self, terms: list[Written], column: int) -> Math:
        result = self.w.result(self.symbols[column], self.unknowns[column])
        return add(terms).math + tex("=0") + THEN + result

    def _put_back(self, row: list[float], column: int) -> Math:
        if row[column] < 0:
            row = [-entry for entry in row]
        known = scaled(self.unknowns[1 - column], Number(row[1 - column]))
        result: Expr = Sum([Number(-row[2]), opposite(known)])
        if not close(row[column], 1):
            result = result / Number(row[column])
        unknown = self.unknowns[column]
        if not unknown.value:
            # Round-off would be printed otherwise.
            result.value = 0.0
        return self.w.line(self.symbols[column], result, dimension=unknown.dimension)
