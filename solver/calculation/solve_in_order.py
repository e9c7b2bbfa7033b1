"""Linear equations solved in the order that a person would choose: one unknown at a time."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ...errors import DisagreementError
from ..algebra.scalars import close
from ..model.quantities import Dimension
from .tree import Equations, Expr, Negative, Number, Product, Step, Sum

INDEPENDENT = 1e-7


@dataclass(frozen=True, eq=False)
class Equation:
    """Σ factor · unknown + Σ terms = 0. `subject` is the free body or place that it belongs to."""

    subject: Hashable
    name: Hashable
    factors: Mapping[Hashable, Expr]
    terms: Sequence[Expr]
    effort: int = 0


@dataclass(frozen=True)
class Stage:
    """Equations that are solved together. `known` holds each one's terms with a value by then."""

    equations: tuple[Equation, ...]
    known: tuple[Sum, ...]
    found: Mapping[Hashable, Step]
    system: Equations | None


def solve_in_order(
    equations: Iterable[Equation],
    unknowns: Mapping[Hashable, Dimension],
    given: Mapping[Hashable, Step] | None = None,
    first: Iterable[Hashable] = (),
) -> tuple[list[Stage], dict[Hashable, Step]]:
    """The stages and all values. More equations than needed may be offered.

    The unknowns in `first` are found before the others, where equations for them alone exist.
    """
    values, stages = dict(given or {}), list[Stage]()
    pool, wanted = list(equations), set(first)
    while any(unknown not in values for unknown in unknowns):
        open_in = {e: frozenset(u for u in e.factors if u not in values) for e in pool}
        pool = [equation for equation in pool if open_in[equation]]
        last = stages[-1].equations[0].subject if stages else None
        _sort(pool, open_in, last)
        # A free body is finished as far as it goes, before the next one is taken up.
        further = [e for e in pool if e.subject == last and len(open_in[e]) == 1]
        early = [equation for equation in pool if open_in[equation] <= wanted]
        chosen = (
            further[:1]
            or _small(early, open_in)
            or _small(pool, open_in)
            or _all(pool, open_in, unknowns, values)
        )
        names = [unknown for unknown in unknowns if any(unknown in open_in[e] for e in chosen)]
        stages.append(_solve(chosen, names, unknowns, values))
        values.update(stages[-1].found)
    return stages, values


def _sort(
    pool: list[Equation], open_in: Mapping[Equation, frozenset[Hashable]], last: Hashable
) -> None:
    """First the subject in hand, then those with the fewest unknowns, then the shortest equations."""
    unknowns: dict[Hashable, set[Hashable]] = {}
    for equation in pool:
        unknowns.setdefault(equation.subject, set()).update(open_in[equation])
    pool.sort(
        key=lambda e: (
            e.subject != last,
            len(unknowns[e.subject]),
            e.effort + len(e.terms) + len(e.factors),
        )
    )


def _small(pool: list[Equation], open_in: Mapping[Equation, frozenset[Hashable]]) -> list[Equation]:
    """One equation with one unknown, or else two with the same two."""
    for equation in pool:
        if len(open_in[equation]) == 1:
            return [equation]
    for one, other in combinations([e for e in pool if len(open_in[e]) == 2], 2):
        if open_in[one] == open_in[other]:
            (a, b), (c, d) = (
                [float(e.factors[u].value) for u in open_in[one]] for e in (one, other)
            )
            if abs(a * d - b * c) > INDEPENDENT * (abs(a * d) + abs(b * c)):
                return [one, other]
    return []


def _all(
    pool: list[Equation],
    open_in: Mapping[Equation, frozenset[Hashable]],
    unknowns: Iterable[Hashable],
    values: Mapping[Hashable, Step],
) -> list[Equation]:
    """Independent equations, the simplest first, until they are as many as their unknowns."""
    names = [unknown for unknown in unknowns if unknown not in values]
    chosen: list[Equation] = []
    basis = np.zeros((0, len(names)))
    for equation in sorted(pool, key=lambda e: len(open_in[e])):
        row = np.array(
            [float(equation.factors[u].value) if u in equation.factors else 0.0 for u in names]
        )
        rest = row - basis.T @ (basis @ row)
        if np.linalg.norm(rest) > INDEPENDENT * np.linalg.norm(row):
            chosen.append(equation)
            basis = np.vstack([basis, rest / np.linalg.norm(rest)])
            if len(chosen) == len(frozenset[Hashable]().union(*(open_in[e] for e in chosen))):
                return chosen
    raise DisagreementError("the equilibrium equations leave a force open")


def _solve(
    chosen: list[Equation],
    names: list[Hashable],
    dimensions: Mapping[Hashable, Dimension],
    values: Mapping[Hashable, Step],
) -> Stage:
    known = tuple(
        Sum([*(scaled(values[u], f) for u, f in e.factors.items() if u in values), *e.terms])
        for e in chosen
    )
    if len(chosen) == 1:
        factor = chosen[0].factors[names[0]]
        rest: Expr = known[0] if factor.value < 0 else Sum(map(opposite, known[0].terms))
        divisor = opposite(factor) if factor.value < 0 else factor
        result = rest if close(divisor.value, 1) else rest / divisor
        return Stage(tuple(chosen), known, {names[0]: Step(result, dimensions[names[0]])}, None)
    rows = [[equation.factors.get(name, Number(0.0)) for name in names] for equation in chosen]
    system = Equations(rows, known)
    found = {name: Step(system.unknown(i), dimensions[name]) for i, name in enumerate(names)}
    return Stage(tuple(chosen), known, found, system)


def opposite(expr: Expr) -> Expr:
    if isinstance(expr, Negative):
        return expr.expr
    return Number(-expr.value, expr.style) if type(expr) is Number and expr.value < 0 else -expr


def scaled(size: Expr, factor: Expr) -> Expr:
    """size · factor, with the factor's sign in front."""
    if factor.value < 0:
        return opposite(scaled(size, opposite(factor)))
    if isinstance(size, Negative):
        return -scaled(size.expr, factor)
    return Product([*(size.factors if isinstance(size, Product) else [size]), factor])
