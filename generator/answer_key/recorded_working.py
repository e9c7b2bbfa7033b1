"""The calculations behind a problem's answers, recorded so that they can be run again.

Take a beam on supports a, b and c with two spans of 6 m, under 10 kN/m. It asks for δ10, δ11, the
moment X1 over b, and the reaction A. The solver's trees become a tape of 64 lines, each after its
operands and each once, however many answers use it. The last lines are:

    line  step                    value  slack
    39    line 38                 180    0.05    δ10
    57    line 56                 4      0.0005  δ11
    58    line 39 / line 57       45     0.005
    59    −line 58                −45    0
    60    line 59                 −45    0.005   X1
    61    0.16667 · line 60       −7.5   0.002
    62    30 + line 61            22.5   0
    63    line 62                 22.5   0.005   A

A changes by −1/24 of a change in δ10, so the slack of line 39 can move it by 0.002. All the slack
together gives a `rounding` of 0.014 kN. `stored_steps` takes the same beam further.
"""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import lru_cache

from ...solver.calculation import tree as calc
from ...solver.calculation.tree import Equations, Expr
from ...solver.model.quantities import NUMBER
from ..variants.variant import Question
from .step_list import (
    ListedStep,
    PowerStep,
    ProductStep,
    QuotientStep,
    StepValues,
    SumStep,
    SystemStep,
    UnknownStep,
)

HAND_DIGITS = 4
Node = Expr | Equations
# All other nodes are given numbers, which are folded into the line that uses them.
RECORDED = frozenset(
    {
        calc.Sum,
        calc.WholeSum,
        calc.Product,
        calc.Quotient,
        calc.Negative,
        calc.Power,
        calc.Root,
        calc.Step,
        calc.AxleShare,
        calc.Tagged,
        calc.Solved,
        Equations,
    }
)
OF_STATES = frozenset({calc.Ordinate, calc.StateValue})
ALWAYS_ROUNDED = (ProductStep, QuotientStep, PowerStep)


class Tape:
    """`number` turns a given value into a float, which lets a symbolic working run at a sample.

    `slack` is the most that each line can lose to rounding by hand. `results` are the lines that
    a student works out once and then reuses, so that a slip in one shows in several answers.
    `asked` gives each answer's line, and no two answers share one. `with_ordinates` gives a line
    to each value of a state, and to the statics behind it, so that marking can try a slip there.
    Without it, these values count as given.
    """

    def __init__(
        self,
        questions: Iterable[Question],
        number: Callable[[float], float] = float,
        with_ordinates: bool = False,
    ) -> None:
        self.lines: list[ListedStep] = []
        self.values: StepValues = []
        self.slack: list[float] = []
        self.tags: dict[int, calc.Tagged] = {}
        self.steps: list[calc.Step] = []
        self.ordinates: dict[int, calc.Ordinate | calc.StateValue] = {}
        self.results: set[int] = set()
        self.asked: dict[str, int] = {}
        self.number = number
        self._recorded = RECORDED | OF_STATES if with_ordinates else RECORDED
        self._line_of_node: dict[int, int] = {}
        # Both the fairness rules and the key ask, and each search walks the whole tape.
        self._roundings: dict[str, float] = {}
        for question in questions:
            line = self.record(question.step)
            if line in self.asked.values():
                line = self._add(SumStep(0.0, ((line, 1.0),)))
            self.asked[question.name] = line

    def rounding(self, answer: str) -> float:
        """How far a calculation to four digits can end up from this answer's value."""
        if answer not in self._roundings:
            self._roundings[answer] = self.rounding_at(answer, self.values, taken=())
        return self._roundings[answer]

    def rounding_at(self, answer: str, values: StepValues, taken: Collection[int]) -> float:
        """The same where the lines have these `values`, and some are `taken` as they stand.

        Many roundings never all err one way: twice their root sum of squares is 3.5 deviations.
        """
        last = self.asked[answer]
        weights: StepValues = [0.0] * last + [1.0]
        errors = []
        for line in range(last, -1, -1):
            if not weights[line] or line in taken:
                continue
            if slack := self.slack[line]:
                if values[line] != self.values[line]:
                    slack = half_digit(values[line])
                errors.append(abs(weights[line]) * slack)
            self.lines[line].pass_back(line, values, weights)
        bound = min(sum(errors), 2 * math.hypot(*errors))
        return bound if math.isfinite(bound) else 0.0

    def line_of(self, expr: Expr) -> int | None:
        return self._line_of_node.get(id(expr))

    def record(self, root: Expr) -> int:
        """Returns its line. The caller keeps `root` alive, since nodes are known by identity."""
        # Without recursion, since a long truss chains hundreds of steps.
        written = self._line_of_node
        pending: list[tuple[Node, bool]] = [(root, False)]
        while pending:
            node, parts_are_written = pending.pop()
            if parts_are_written:
                written[id(node)] = self._write(node)
            elif id(node) not in written:
                pending.append((node, True))
                for part in _parts(node):
                    if type(part) in self._recorded:
                        pending.append((part, False))
        return written[id(root)]

    def _write(self, node: Node) -> int:
        """The commonest kinds come first."""
        if isinstance(node, calc.Product):
            return self._product(node.factors)
        if isinstance(node, calc.Step):
            return self._result(node)
        if isinstance(node, calc.Sum):
            return self._sum(node.terms)
        if isinstance(node, calc.Tagged):
            line = self._sum([node.expr])
            self.tags[line] = node
            return line
        if isinstance(node, calc.Negative):
            return self._sum([node.expr], sign=-1.0)
        if isinstance(node, calc.Solved):
            return self._add(UnknownStep(self._line_of_node[id(node.equations)], node.index))
        if isinstance(node, Equations):
            return self._system(node)
        if isinstance(node, calc.Ordinate):
            self.ordinates[len(self.lines)] = node
            return self._add(SumStep(node.value), slack=_given_slack(node.value))
        return self._add(self._quotient_or_power(node), rounded=True)

    def _quotient_or_power(self, node: Expr) -> ListedStep:
        match node:
            case calc.Quotient():
                return QuotientStep(self._line(node.numerator), self._line(node.denominator))
            case calc.Power():
                return PowerStep(self._line(node.base), node.exponent)
            case calc.Root():
                return PowerStep(self._line(node.expr), 0.5)
        raise TypeError(f"{type(node).__name__} cannot be recorded")

    def _line(self, expr: Expr) -> int:
        """A given number gets a line of its own here."""
        if type(expr) in self._recorded:
            return self._line_of_node[id(expr)]
        return self._sum([expr])

    def _result(self, step: calc.Step) -> int:
        """A student writes a step down, and so rounds it, unless that has just been done."""
        inner = self._line_of_node.get(id(step.expr))
        is_rounded = inner is not None and isinstance(self.lines[inner], ALWAYS_ROUNDED)
        line = self._sum([step.expr], rounded=not is_rounded)
        self.steps.append(step)
        if isinstance(step, calc.StateValue):
            self.ordinates[line] = step
        if _is_reused_result(step):
            self.results.add(line)
        return line

    def _system(self, equations: Equations) -> int:
        matrix = [self._line(entry) for row in equations.matrix for entry in row]
        constants = [self._sum([constant]) for constant in equations.constants]
        self.results.update(constants)
        return self._add(SystemStep(tuple(matrix), tuple(constants)))

    def _sum(self, terms: Iterable[Expr], sign: float = 1.0, rounded: bool = False) -> int:
        constant = slack = 0.0
        recorded = []
        for term in terms:
            if type(term) in self._recorded:
                recorded.append((self._line_of_node[id(term)], sign))
            else:
                value = self.number(term.value)
                constant += sign * value
                slack += _given_slack(value)
        return self._add(SumStep(constant, tuple(recorded)), rounded, slack)

    def _product(self, factors: Iterable[Expr]) -> int:
        constant = 1.0
        relative_slack = 0.0
        recorded = []
        for factor in factors:
            if type(factor) in self._recorded:
                recorded.append(self._line_of_node[id(factor)])
            else:
                value = self.number(factor.value)
                constant *= value
                if value:
                    relative_slack += _given_slack(value) / abs(value)
        line = self._add(ProductStep(constant, tuple(recorded)), rounded=True)
        self.slack[line] += relative_slack * abs(self.values[line])
        return line

    def _add(self, step: ListedStep, rounded: bool = False, slack: float = 0.0) -> int:
        self.lines.append(step)
        self.values.append(step.run(self.values))
        if rounded:
            slack += half_digit(self.values[-1])
        self.slack.append(slack)
        return len(self.lines) - 1


def _parts(node: Node) -> Sequence[Node]:
    """The operands, where a system of equations counts as a node between its entries and unknowns."""
    if isinstance(node, calc.Solved):
        return (node.equations,)
    if isinstance(node, Equations):
        entries = [entry for row in node.matrix for entry in row]
        return [*entries, *node.constants]
    return node.operands


def _is_reused_result(step: calc.Step) -> bool:
    """Not a table row, and not a reduced length: one δ does not follow from another."""
    for part in step.expr.operands:
        if isinstance(part, calc.Tagged) and part.role == "stiffness_ratio":
            return False
    return step.dimension != NUMBER or isinstance(step.expr, calc.Solved)


def half_digit(value: float, digits: int = HAND_DIGITS) -> float:
    """The most that rounding to the digits of hand work can change a value."""
    if not 0 < abs(value) < math.inf:
        return 0.0
    last_digit = math.floor(math.log10(abs(value))) + 1 - digits
    return 0.5 * 10.0**last_digit


@lru_cache(maxsize=4096)  # The same few lengths and factors come again and again.
def _given_slack(value: float) -> float:
    """A given number is rounded in one known way."""
    return abs(float(f"{value:.{HAND_DIGITS}g}") - value)
