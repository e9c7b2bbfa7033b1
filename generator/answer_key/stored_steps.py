"""A tape cut down to the steps between the asked values, which is what issued.json keeps.

A student can only go wrong, as far as marking sees, in a step that is kept. So a line that follows
from no kept step is a plain number, and a chain of linear lines merges into one sum. The 64 lines
of the two-span beam in `recorded_working` become five steps:

    0   180                      δ10
    1   4                        δ11
    2   step 0 / step 1
    3   −step 2                  X1
    4   30 + 0.16667 · step 3    A

If the sheet asks only for the reactions A and B, then X1 is a fork: one slip in it spoils both
answers. It is kept as a hidden step:

    0   −45                      hidden
    1   30 + 0.16667 · step 0    A
    2   60 − 0.33333 · step 0    B

checkers/judging/carried_errors.py carries a student's error along these steps.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from .recorded_working import Tape
from .step_list import (
    ListedStep,
    PowerStep,
    ProductStep,
    QuotientStep,
    SumStep,
    SystemStep,
    UnknownStep,
)

STORED_DIGITS = 12


@dataclass(frozen=True)
class CondensedSteps:
    """`asked` gives each answer's step, in the unit on the sheet.

    `hidden` steps are not asked, but a slip in one of them shows in several answers.
    """

    steps: tuple[ListedStep, ...]
    asked: dict[str, int]
    hidden: tuple[int, ...]


class LinearForm(NamedTuple):
    """A line of the tape as a constant plus a factor times each of some kept steps."""

    constant: float
    factors: dict[int, float]

    def times(self, factor: float) -> "LinearForm":
        if not factor:
            return LinearForm(self.constant * factor, {})
        factors = {step: own * factor for step, own in self.factors.items()}
        return LinearForm(self.constant * factor, factors)


def condense(tape: Tape, sizes: Mapping[str, float]) -> CondensedSteps:
    """`sizes` holds the size of each answer's unit."""
    names = {line: name for name, line in tape.asked.items()}
    forks = _forks(tape)
    condenser = _Condenser(tape)
    asked = {}
    hidden = []
    for line in range(len(tape.lines)):
        condenser.follow(line)
        if line in names:
            asked[names[line]] = condenser.keep_line(line, sizes[names[line]])
        elif line in forks:
            hidden.append(condenser.keep_line(line, 1.0))
    return CondensedSteps(tuple(condenser.steps), asked, tuple(hidden))


def _forks(tape: Tape) -> set[int]:
    """The results from which separate ways lead to several answers."""
    asked = set(tape.asked.values())
    forks = set()
    # For each line, a bit for every kept line that it reaches without passing another.
    reached = [0] * len(tape.lines)
    for line in reversed(range(len(tape.lines))):
        onward = reached[line]
        if line in asked:
            onward = 1 << line
        elif line in tape.results and onward.bit_count() > 1:
            forks.add(line)
            onward = 1 << line
        step = tape.lines[line]
        # A slip in a system is looked for among its constants only.
        sources = step.constants if isinstance(step, SystemStep) else step.operands
        for source in sources:
            reached[source] |= onward
    return forks


class _Condenser:
    """Goes down the tape, and holds the form of each line that follows from a kept step."""

    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self.steps: list[ListedStep] = []
        self.forms: dict[int, LinearForm] = {}

    def follow(self, line: int) -> None:
        step = self.tape.lines[line]
        if not self.forms.keys().isdisjoint(step.operands):
            self.forms[line] = self._combined(step)

    def keep_line(self, line: int, unit_size: float) -> int:
        """Later lines build on the kept step, and not on what lies behind it."""
        position = self._keep_sum(self._form(line).times(1 / unit_size))
        self.forms[line] = LinearForm(0.0, {position: unit_size})
        return position

    def _form(self, line: int) -> LinearForm:
        if line in self.forms:
            return self.forms[line]
        return LinearForm(self.tape.values[line], {})

    def _combined(self, step: ListedStep) -> LinearForm:
        """Linear steps merge into one. Any other step is kept."""
        match step:
            case SumStep():
                return self._sum(step)
            case ProductStep():
                return self._product(step)
            case QuotientStep():
                return self._quotient(step)
            case PowerStep():
                return self._keep(PowerStep(self._step_for(step.base), step.exponent))
            case UnknownStep():
                return self._keep(UnknownStep(self._step_for(step.system), step.index))
            case SystemStep():
                matrix = tuple(map(self._step_for, step.matrix))
                constants = tuple(map(self._step_for, step.constants))
                return self._keep(SystemStep(matrix, constants))

    def _sum(self, step: SumStep) -> LinearForm:
        constant = step.constant
        factors: dict[int, float] = {}
        for line, sign in step.terms:
            term = self._form(line)
            constant += sign * term.constant
            for position, factor in term.factors.items():
                factors[position] = factors.get(position, 0.0) + sign * factor
        return LinearForm(constant, factors)

    def _product(self, step: ProductStep) -> LinearForm:
        constant = step.constant
        varying = []
        for line in step.operands:
            form = self._form(line)
            if form.factors:
                varying.append(line)
            else:
                constant *= form.constant
        if not varying:
            return LinearForm(constant, {})
        if len(varying) == 1 or not constant:
            return self._form(varying[0]).times(constant)
        return self._keep(ProductStep(_short(constant), tuple(map(self._step_for, varying))))

    def _quotient(self, step: QuotientStep) -> LinearForm:
        divisor = self._form(step.denominator)
        if divisor.constant and not divisor.factors:
            return self._form(step.numerator).times(1 / divisor.constant)
        numerator = self._step_for(step.numerator)
        denominator = self._step_for(step.denominator)
        return self._keep(QuotientStep(numerator, denominator))

    def _step_for(self, line: int) -> int:
        """A kept step with this line's value. One is added, unless the line just repeats one."""
        form = self._form(line)
        if not form.constant and list(form.factors.values()) == [1.0]:
            return next(iter(form.factors))
        return self._keep_sum(form)

    def _keep_sum(self, form: LinearForm) -> int:
        terms = [(position, _short(factor)) for position, factor in form.factors.items() if factor]
        self.steps.append(SumStep(_short(form.constant), tuple(terms)))
        return len(self.steps) - 1

    def _keep(self, step: ListedStep) -> LinearForm:
        self.steps.append(step)
        return LinearForm(0.0, {len(self.steps) - 1: 1.0})


def _short(value: float) -> float:
    return float(f"{value:.{STORED_DIGITS}g}")
