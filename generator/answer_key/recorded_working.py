"""The calculations behind a problem's answers, recorded so that they can be run again."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ...solver.calculation import tree as calc
from ...solver.calculation.tree import Equations, Expr
from ...solver.model.quantities import NUMBER
from .step_list import Line, operands, run, system_matrix

HAND_DIGITS = 4
Node = Expr | Equations
COMPOUND = (calc.Sum, calc.Product, calc.Quotient, calc.Negative, calc.Power, calc.Root)
RECORDED = frozenset((*COMPOUND, calc.Step, calc.Tagged, calc.Solved, Equations))


class Tape:
    """`number` turns a given value into a float, which lets a symbolic working run at a sample.

    `slack` is the most that each line can lose to rounding by hand. `results` are the lines that
    a student works out once and then reuses, so that a slip in one shows in several answers.
    """

    def __init__(
        self, answers: Mapping[str, calc.Step], number: Callable[[float], float] = float
    ) -> None:
        self.lines: list[Line] = []
        self.values: list[Any] = []
        self.slack: list[float] = []
        self.tags: dict[int, calc.Tagged] = {}
        self.steps: list[calc.Step] = []
        self.results: set[int] = set()
        self.asked: dict[str, int] = {}
        self._number = number
        self._places: dict[int, int] = {}
        self._roundings: dict[int, float] = {}
        for name, step in answers.items():
            line = self._record(step)
            repeated = line in self.asked.values()
            self.asked[name] = self._add(["+", 0.0, line, 1.0]) if repeated else line

    def rounding(self, line: int) -> float:
        """How far a calculation to four digits can end up from this line's value.

        Many roundings never all err one way: twice their root sum of squares is 3.5 deviations.
        """
        if line not in self._roundings:
            self._roundings[line] = self._find_rounding(line)
        return self._roundings[line]

    def _find_rounding(self, line: int) -> float:
        weights: list[Any] = [0.0] * (line + 1)
        weights[line], errors = 1.0, []
        for i in range(line, -1, -1):
            if weights[i]:
                if self.slack[i]:
                    errors.append(abs(weights[i]) * self.slack[i])
                self._pass_back(i, weights)
        bound = min(sum(errors), 2 * math.hypot(*errors))
        return bound if math.isfinite(bound) else 0.0

    def _pass_back(self, i: int, weights: list[Any]) -> None:
        """The chain rule, from a line to its operands."""
        line, values, weight = self.lines[i], self.values, weights[i]
        match line[0]:
            case "+":
                for k in range(2, len(line), 2):
                    weights[line[k]] += weight * line[k + 1]
            case "*":
                for k in range(2, len(line)):
                    others = [values[other] for other in line[2:k] + line[k + 1 :]]
                    weights[line[k]] += weight * line[1] * math.prod(others)
            case "/" if values[line[2]]:
                weights[line[1]] += weight / values[line[2]]
                weights[line[2]] -= weight * values[i] / values[line[2]]
            case "^" if values[line[1]]:
                weights[line[1]] += weight * line[2] * values[i] / values[line[1]]
            case "unknown":
                weights[line[1]] = weights[line[1]] or [0.0] * len(values[line[1]])
                weights[line[1]][line[2]] += weight
            case "system" if math.isfinite(values[i][0]):
                rows = np.linalg.solve(system_matrix(line, values).T, weight).tolist()
                changes = [row * x for row in rows for x in values[i]] + rows
                for entry, change in zip(operands(line), changes, strict=True):
                    weights[entry] -= change

    def _record(self, root: Expr) -> int:
        """Without recursion, since a long truss chains hundreds of steps."""
        places = self._places
        pending: list[tuple[Node, bool]] = [(root, False)]
        while pending:
            node, ready = pending.pop()
            if ready:
                places[id(node)] = self._write(node)
            elif id(node) not in places:
                pending.append((node, True))
                pending += [(part, False) for part in _parts(node) if type(part) in RECORDED]
        return places[id(root)]

    def _write(self, node: Node) -> int:
        if isinstance(node, calc.Product):
            return self._product(node.factors)
        if isinstance(node, calc.Sum):
            return self._sum(node.terms)
        if isinstance(node, calc.Step):
            line = self._sum([node.expr], rounded=True)
            self.steps.append(node)
            if _is_reused_result(node):
                self.results.add(line)
            return line
        if isinstance(node, calc.Tagged):
            self.tags[line := self._sum([node.expr])] = node
            return line
        if isinstance(node, calc.Negative):
            return self._sum([node.expr], sign=-1.0)
        if isinstance(node, calc.Solved):
            return self._add(["unknown", self._places[id(node.equations)], node.index])
        if isinstance(node, Equations):
            matrix = [self._line(entry) for row in node.matrix for entry in row]
            constants = [self._sum([constant]) for constant in node.constants]
            self.results.update(constants)
            return self._add(["system", len(constants), *matrix, *constants])
        parts = [self._line(part) for part in _parts(node) if isinstance(part, Expr)]
        if isinstance(node, calc.Quotient):
            return self._add(["/", *parts], rounded=True)
        return self._add(["^", *parts, getattr(node, "exponent", 0.5)], rounded=True)

    def _line(self, expr: Expr) -> int:
        return self._places[id(expr)] if type(expr) in RECORDED else self._sum([expr])

    def _sum(self, terms: Iterable[Expr], sign: float = 1.0, rounded: bool = False) -> int:
        line: Line = ["+", 0.0]
        slack = 0.0
        for term in terms:
            if type(term) in RECORDED:
                line += self._places[id(term)], sign
            else:
                value = self._number(term.value)
                line[1] += sign * value
                slack += _given_slack(value)
        if rounded and len(line) == 4 and self.lines[line[2]][0] in "*/^":
            rounded = False  # That line has just been rounded.
        return self._add(line, rounded, slack)

    def _product(self, factors: Iterable[Expr]) -> int:
        line: Line = ["*", 1.0]
        share = 0.0
        for factor in factors:
            if type(factor) in RECORDED:
                line.append(self._places[id(factor)])
            else:
                value = self._number(factor.value)
                line[1] *= value
                share += _given_slack(value) / abs(value) if value else 0.0
        place = self._add(line, rounded=True)
        self.slack[place] += share * abs(self.values[place])
        return place

    def _add(self, line: Line, rounded: bool = False, slack: float = 0.0) -> int:
        value = run(line, self.values)
        self.lines.append(line)
        self.values.append(value)
        self.slack.append(slack + half_digit(value) if rounded else slack)
        return len(self.lines) - 1


@lru_cache(maxsize=1)
def tape_of(answers: tuple[tuple[str, calc.Step], ...], number: Callable[[float], float]) -> Tape:
    """The last tape is kept, since a variant's marking scheme is made right after its fairness check."""
    return Tape(dict(answers), number)


def _parts(node: Node) -> Sequence[Node]:
    if isinstance(node, calc.Product):
        return node.factors
    if isinstance(node, calc.Sum):
        return node.terms
    if isinstance(node, calc.Step | calc.Tagged | calc.Negative | calc.Root):
        return (node.expr,)
    if isinstance(node, calc.Quotient):
        return node.numerator, node.denominator
    if isinstance(node, calc.Power):
        return (node.base,)
    if isinstance(node, calc.Solved):
        return (node.equations,)
    if isinstance(node, Equations):
        return [*(entry for row in node.matrix for entry in row), *node.constants]
    return ()


def _is_reused_result(step: calc.Step) -> bool:
    """Not a table row, and not a reduced length: one δ does not follow from another."""
    is_ratio = any(getattr(part, "role", "") == "stiffness_ratio" for part in _parts(step.expr))
    return not is_ratio and (step.dimension != NUMBER or isinstance(step.expr, calc.Solved))


def half_digit(value: float) -> float:
    """The most that rounding to the digits of hand work can change a value."""
    if not 0 < abs(value) < math.inf:
        return 0.0
    return 0.5 * 10.0 ** (math.floor(math.log10(abs(value))) + 1 - HAND_DIGITS)


@lru_cache(maxsize=4096)
def _given_slack(value: float) -> float:
    """A given number is rounded in one known way."""
    return abs(float(f"{value:.{HAND_DIGITS}g}") - value)
