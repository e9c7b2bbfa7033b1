"""The steps behind a problem's answers: which they are, and what rounding them can do."""

import math
from collections import defaultdict

import numpy as np

from ..solver import calculation as calc
from ..solver.calculation import Expr

HAND_DIGITS = 4
# Each number that gets rounded, with the error that it can cause in a result. A number read from
# a diagram is known by its value, since it is rounded alike wherever it is used.
Errors = dict[object, float]


def half_digit(value: float) -> float:
    """The most that rounding to the digits of hand work can change a value."""
    return 0.5 * 10.0 ** (math.floor(math.log10(abs(value))) + 1 - HAND_DIGITS) if value else 0.0


def _is_round(value: float) -> bool:
    return abs(float(f"{value:.{HAND_DIGITS}g}") - value) <= 1e-11 * abs(value)


class HandWork:
    """Follows rounding through calculations, to first order. Shared steps are followed once."""

    def __init__(self) -> None:
        self._errors: dict[Expr, Errors] = {}
        self._inverses: dict[calc.Equations, list[list[float]]] = {}

    @property
    def effort(self) -> tuple[int, ...]:
        """The number of steps followed so far that are not zero, then each system's size."""
        steps = sum(1 for step in self._errors if step.value)
        return steps, *sorted(map(len, self._inverses.values()))

    def worst_error(self, step: calc.Step) -> float:
        """How far off the result can be when every number on the way is rounded."""
        return sum(map(abs, self._of_step(step).values()))

    def earlier(self, step: calc.Step) -> set[object]:
        """Holds every step that this one builds on."""
        return set(self._of_step(step)) - {step}

    def _of_step(self, step: calc.Step) -> Errors:
        if step not in self._errors:
            errors: Errors = defaultdict(float)
            self._follow(step.expr, 1.0, errors)
            exact = _is_round(step.value) and not any(errors.values())
            copied = isinstance(step.expr, calc.Step | calc.Number)
            errors[step] = 0.0 if exact or copied else half_digit(step.value)
            self._errors[step] = errors
        return self._errors[step]

    def _follow(self, expr: Expr, slope: float, errors: Errors) -> None:
        """`slope` is the derivative of the step's result by this part of its calculation."""
        if isinstance(expr, calc.Step):
            for source, error in self._of_step(expr).items():
                errors[source] += slope * error
        elif isinstance(expr, calc.Solved):
            self._follow_equations(expr, slope, errors)
        elif parts := _parts(expr):
            for part, derivative in parts:
                self._follow(part, slope * derivative, errors)
        elif expr.value % 0.5 and not _is_round(expr.value):
            error = math.copysign(half_digit(expr.value), expr.value)
            errors[round(abs(expr.value), 12)] += slope * error

    def _follow_equations(self, unknown: calc.Solved, slope: float, errors: Errors) -> None:
        """Elimination rounds as it goes, so even a round coefficient counts as rounded."""
        equations = unknown.equations
        if equations not in self._inverses:
            values = [[float(entry.value) for entry in row] for row in equations.matrix]
            self._inverses[equations] = np.linalg.inv(values).tolist()
        weights, factors = self._inverses[equations][unknown.index], [*equations.solution, 1.0]
        for weight, row, constant in zip(
            weights, equations.matrix, equations.constants, strict=True
        ):
            for entry, factor in zip([*row, constant], factors, strict=True):
                self._follow(entry, -slope * weight * factor, errors)
                if _is_round(entry.value):
                    errors[equations, entry] -= slope * weight * factor * half_digit(entry.value)


def _parts(expr: Expr) -> list[tuple[Expr, float]]:
    """The operands, each with the derivative by it. A plain number has none."""
    if isinstance(expr, calc.Number):
        return []
    match expr:
        case calc.Product(factors=factors):
            values = [factor.value for factor in factors]
            return [(f, math.prod(values[:i] + values[i + 1 :])) for i, f in enumerate(factors)]
        case calc.Sum(terms=terms):
            return [(term, 1.0) for term in terms]
        case calc.Tagged(expr=inner):
            return [(inner, 1.0)]
        case calc.Quotient(numerator=top, denominator=bottom):
            return [(top, 1 / bottom.value), (bottom, -expr.value / bottom.value)]
        case calc.Negative(expr=inner):
            return [(inner, -1.0)]
        case calc.Power(base=base, exponent=exponent):
            return [(base, exponent * base.value ** (exponent - 1) if base.value else 0.0)]
        case calc.Root(expr=inner):
            return [(inner, 0.5 / expr.value if expr.value else 0.0)]
    return []
