"""Linear equations solved in the order that a person would choose: one unknown at a time."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ...errors import DisagreementError
from ..algebra.scalars import close
from ..model.quantities import Dimension
from .tree import Equations, Expr, Named, Negative, Number, Step, Sum

# Equations that differ by less than this share of their size say the same.
INDEPENDENT = 1e-7


@dataclass(frozen=True, eq=False)
class Equation:
    """Σ factor · unknown + Σ terms = 0. `subject` is the free body or place that it belongs to.

    `effort` counts like so many more terms, so that an awkward equation is taken later.
    """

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


# For each equation, its unknowns that have no value yet.
OpenUnknowns = Mapping[Equation, frozenset[Hashable]]


def solve_in_order(
    equations: Iterable[Equation],
    unknowns: Mapping[Hashable, Dimension],
    given: Mapping[Hashable, Step] | None = None,
    first: Iterable[Hashable] = (),
) -> tuple[list[Stage], dict[Hashable, Step]]:
    """The stages and all values. More equations than needed may be offered.

    Each stage takes the first of these that exists:

    1. An equation with one open unknown on the free body in hand.
    2. One equation with one open unknown, or two with the same two, that hold only unknowns
       named in `first`.
    3. The same for any unknowns.
    4. As many independent equations as it takes to match their unknowns.

    A three-hinged frame has its feet a and b 8 m apart, b 1 m higher than a, and its hinge g in
    the middle, 4 m above a. With 14 kN on the hinge, and H and V at each foot, it offers:

        whole frame   ΣH     Ha + Hb = 0
                      ΣV     Va + Vb − 14 = 0
                      ΣM_a   8 Vb − Hb − 56 = 0
        right half    ΣM_g   4 Vb + 3 Hb = 0

    None has a single unknown, but the last two share Vb and Hb, so by rule 3 they give Vb = 6 and
    Hb = −8. That leaves one open unknown in each of the others: Ha = 8, and then Va = 8.
    """
    values = dict(given or {})
    pool = list(equations)
    wanted_first = set(first)
    stages: list[Stage] = []
    in_hand: Hashable = None
    while missing := [unknown for unknown in unknowns if unknown not in values]:
        open_in = {equation: _open_unknowns(equation, values) for equation in pool}
        pool = _easiest_first(pool, open_in, in_hand)
        chosen = _choose(pool, open_in, in_hand, wanted_first, missing)
        involved = _involved(chosen, open_in)
        names = [unknown for unknown in missing if unknown in involved]
        stage = solve_stage(chosen, names, unknowns, values)
        stages.append(stage)
        values.update(stage.found)
        in_hand = chosen[0].subject
    return stages, values


def smallest_system(pool: Iterable[Equation], missing: list[Hashable]) -> list[Equation]:
    """One equation, a pair, or else as many as it takes to give some of the `missing` unknowns."""
    open_in = {equation: frozenset(equation.factors).intersection(missing) for equation in pool}
    useful = [equation for equation, unknowns in open_in.items() if unknowns]
    return _single_or_pair(useful, open_in) or _whole_system(useful, open_in, missing)


def pair_among(pool: Iterable[Equation], missing: Collection[Hashable]) -> list[Equation]:
    """The first two independent equations in the same two `missing` unknowns, if there are any."""
    open_in = {
        equation: frozenset(unknown for unknown in equation.factors if unknown in missing)
        for equation in pool
    }
    return _single_or_pair(
        [equation for equation in open_in if len(open_in[equation]) == 2], open_in
    )


def _open_unknowns(equation: Equation, values: Mapping[Hashable, Step]) -> frozenset[Hashable]:
    return frozenset(unknown for unknown in equation.factors if unknown not in values)


def _involved(equations: list[Equation], open_in: OpenUnknowns) -> set[Hashable]:
    involved: set[Hashable] = set()
    for equation in equations:
        involved |= open_in[equation]
    return involved


def _easiest_first(
    pool: list[Equation], open_in: OpenUnknowns, in_hand: Hashable
) -> list[Equation]:
    """The equations that still have an open unknown.

    First come those of the subject in hand, then of subjects with few unknowns, then short ones.
    """
    useful = [equation for equation in pool if open_in[equation]]
    open_by_subject: dict[Hashable, set[Hashable]] = {}
    for equation in useful:
        open_by_subject.setdefault(equation.subject, set()).update(open_in[equation])

    def difficulty(equation: Equation) -> tuple[bool, int, int]:
        elsewhere = equation.subject != in_hand
        length = equation.effort + len(equation.terms) + len(equation.factors)
        return elsewhere, len(open_by_subject[equation.subject]), length

    return sorted(useful, key=difficulty)


def _choose(
    pool: list[Equation],
    open_in: OpenUnknowns,
    in_hand: Hashable,
    wanted_first: set[Hashable],
    missing: list[Hashable],
) -> list[Equation]:
    """The equations of the next stage, by the four rules of `solve_in_order`."""
    for equation in pool:
        if equation.subject == in_hand and len(open_in[equation]) == 1:
            return [equation]
    early = [equation for equation in pool if open_in[equation] <= wanted_first]
    for candidates in (early, pool):
        if chosen := _single_or_pair(candidates, open_in):
            return chosen
    return _whole_system(pool, open_in, missing)


def _single_or_pair(pool: list[Equation], open_in: OpenUnknowns) -> list[Equation]:
    """One equation with one unknown, or else two with the same two."""
    for equation in pool:
        if len(open_in[equation]) == 1:
            return [equation]
    with_two = [equation for equation in pool if len(open_in[equation]) == 2]
    for one, other in combinations(with_two, 2):
        if open_in[one] == open_in[other]:
            a, b = _row(one, open_in[one])
            c, d = _row(other, open_in[one])
            if abs(a * d - b * c) > INDEPENDENT * (abs(a * d) + abs(b * c)):
                return [one, other]
    return []


def _whole_system(
    pool: list[Equation], open_in: OpenUnknowns, missing: list[Hashable]
) -> list[Equation]:
    """Independent equations, the simplest first, until they are as many as their unknowns."""
    chosen: list[Equation] = []
    basis = np.zeros((0, len(missing)))
    for equation in sorted(pool, key=lambda equation: len(open_in[equation])):
        # Gram-Schmidt: what is left of the row beside those that are chosen.
        row = np.array(_row(equation, missing))
        rest = row - basis.T @ (basis @ row)
        if np.linalg.norm(rest) > INDEPENDENT * np.linalg.norm(row):
            chosen.append(equation)
            basis = np.vstack([basis, rest / np.linalg.norm(rest)])
            if len(chosen) == len(_involved(chosen, open_in)):
                return chosen
    raise DisagreementError("the equilibrium equations leave a force open")


def _row(equation: Equation, names: Iterable[Hashable]) -> list[float]:
    return [float(_factor(equation, name).value) for name in names]


def _factor(equation: Equation, name: Hashable) -> Expr:
    return equation.factors.get(name, Number(0.0))


def solve_stage(
    chosen: list[Equation],
    names: list[Hashable],
    dimensions: Mapping[Hashable, Dimension],
    values: Mapping[Hashable, Step],
) -> Stage:
    known = tuple(known_terms(equation, values) for equation in chosen)
    if len(chosen) == 1:
        name = names[0]
        result = _isolated(chosen[0].factors[name], known[0])
        return Stage(tuple(chosen), known, {name: Step(result, dimensions[name])}, None)
    rows = [[_factor(equation, name) for name in names] for equation in chosen]
    system = Equations(rows, known)
    found = {name: Step(system.unknown(i), dimensions[name]) for i, name in enumerate(names)}
    return Stage(tuple(chosen), known, found, system)


def known_terms(equation: Equation, values: Mapping[Hashable, Step]) -> Sum:
    found = [
        scaled(values[unknown], factor)
        for unknown, factor in equation.factors.items()
        if unknown in values
    ]
    return Sum([*found, *equation.terms])


def _isolated(factor: Expr, known: Sum) -> Expr:
    """x from factor · x + known = 0, written with a positive divisor, or none where it is one."""
    if factor.value < 0:
        rest, divisor = known, opposite(factor)
    else:
        rest, divisor = Sum(map(opposite, known.terms)), factor
    if close(divisor.value, 1):
        return rest
    return rest / divisor


def opposite(expr: Expr) -> Expr:
    """−expr, without a double minus sign."""
    if isinstance(expr, Negative):
        return expr.expr
    # A `Named` number is left whole, so that it keeps its letter.
    if isinstance(expr, Number) and not isinstance(expr, Named) and expr.value < 0:
        return Number(-expr.value, expr.style)
    return -expr


def scaled(size: Expr, factor: Expr) -> Expr:
    """size · factor, with the factor's sign in front."""
    if factor.value < 0:
        return opposite(scaled(size, opposite(factor)))
    if isinstance(size, Negative):
        return -scaled(size.expr, factor)
    return size * factor
