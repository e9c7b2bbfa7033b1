"""An issued problem solved again, so that slips can be tried in every line of its working.

issued.json keeps only the steps between the answers. All else is found here from the problem's
text, and so serves folders of any age.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...generator.answer_key.numeric_key import NumericKey
from ...generator.answer_key.recorded_working import Tape
from ...generator.answer_key.step_list import ListedStep, PowerStep, StepValues, SystemStep
from ...generator.variants.variant import Variant
from ...solver.algebra.linear import Array
from ...solver.calculation.tree import Step
from ...solver.tasks.working import Working

# A yes or no for each trial.
Flags = NDArray[np.bool_]
# A value that has lost a larger share of itself shows nothing of its working.
MOST_LOST_TO_ROUNDING = 0.05


@dataclass(frozen=True)
class Trials:
    """Workings that run side by side. In each, some lines are multiplied, or have something added.

    `scales` and `shifts` hold, for each line that any trial changes, a value for every trial.
    """

    count: int
    scales: Mapping[int, Array]
    shifts: Mapping[int, Array]


def by_line(changes: Sequence[Mapping[int, float]], unchanged: float) -> dict[int, Array]:
    """Turns each trial's changed lines into each line's values."""
    found: dict[int, Array] = {}
    for trial, lines in enumerate(changes):
        for line, value in lines.items():
            if line not in found:
                found[line] = np.full(len(changes), unchanged)
            found[line][trial] = value
    return found


class Reworking:
    """The values that go in and come out are in the units on the sheet."""

    def __init__(self, variant: Variant, has_own_releases: bool = False) -> None:
        self.variant = variant
        self.has_own_releases = has_own_releases
        self.questions = {question.name: question for question in variant.questions}
        self.workings: dict[str, Working] = {}
        for part in variant.parts:
            if part.working:
                self.workings |= dict.fromkeys(part.working.answers, part.working)
        self.tape = Tape(variant.questions, with_ordinates=True)
        self._recorded: list[Step] = []

    def record(self, step: Step) -> int:
        """Adds a calculation that the solution does not print, and returns its line."""
        self._recorded.append(step)
        return self.tape.record(step)

    def gives(self, key: NumericKey) -> bool:
        """Whether it comes to the issued answers."""
        if self.questions.keys() != key.answers.keys():
            return False
        return all(key.answers[name].is_about(q.key) for name, q in self.questions.items())

    def rounding(self, name: str) -> float:
        return self.tape.rounding(name) / self.questions[name].unit.size

    @cached_property
    def reached(self) -> list[int]:
        """For each line, a bit for every answer that it enters without passing another."""
        bits = {line: 1 << index for index, line in enumerate(self.tape.asked.values())}
        reached = [0] * (max(bits) + 1)
        for line in reversed(range(len(reached))):
            reached[line] = bits.get(line, reached[line])
            for operand in self.tape.lines[line].operands:
                reached[operand] |= reached[line]
        return reached

    def bit(self, name: str) -> int:
        return self.reached[self.tape.asked[name]]

    def run(self, given: Mapping[str, float], trials: Trials) -> dict[str, Array]:
        """What each trial gives for each answer, from the student's own earlier answers."""
        asked = self.tape.asked
        found = self.run_lines(given, trials, list(asked.values()))
        return {name: found[line] / self.questions[name].unit.size for name, line in asked.items()}

    def run_lines(
        self, given: Mapping[str, float], trials: Trials, watched: Sequence[int]
    ) -> dict[int, Array]:
        """The same for any lines, in kN, m and rad."""
        own = self._own_lines(given)
        found = dict.fromkeys(watched, np.empty(0))
        values: StepValues = []
        with np.errstate(all="ignore"):
            for line, step in enumerate(self.tape.lines[: max(watched) + 1]):
                value = _run(step, values, trials.count)
                if line in trials.scales:
                    value = value * trials.scales[line]
                if line in trials.shifts:
                    value = value + trials.shifts[line]
                if line in found:
                    found[line] = value + np.zeros(trials.count)
                values.append(own.get(line, value))
        return found

    def own_values(self, given: Mapping[str, float]) -> StepValues:
        """Every line, with the student's answers in place of their own lines."""
        own = self._own_lines(given)
        values: StepValues = []
        for line, step in enumerate(self.tape.lines):
            values.append(own[line] if line in own else step.run(values))
        return values

    def gives_but_for_rounding(self, name: str, given: Mapping[str, float]) -> bool:
        """Whether the steps lead from the other answers to this one, if they are rounded by hand.

        After a slip, terms may nearly cancel that do not in the key, whose tolerance is then too tight.
        """
        others = {other: value for other, value in given.items() if other != name}
        values = self.own_values(others)
        size = self.questions[name].unit.size
        miss = abs(values[self.tape.asked[name]] - given[name] * size)
        if not miss < MOST_LOST_TO_ROUNDING * abs(given[name] * size):
            return False
        return bool(miss <= self.tape.rounding_at(name, values, self._own_lines(others)))

    def _own_lines(self, given: Mapping[str, float]) -> dict[int, float]:
        asked = self.tape.asked
        return {
            asked[name]: value * self.questions[name].unit.size for name, value in given.items()
        }


def _run(step: ListedStep, values: StepValues, count: int) -> float | list[float] | Array:
    """A line that no trial has touched yet is a plain number. Most steps run on arrays as they are."""
    if not isinstance(step, PowerStep | SystemStep):
        return step.run(values)
    if any(isinstance(values[operand], np.ndarray) for operand in step.operands):
        return _run_on_arrays(step, values, count)
    return step.run(values)


def _run_on_arrays(step: PowerStep | SystemStep, values: StepValues, count: int) -> Array:
    if isinstance(step, PowerStep):
        power: Array = values[step.base] ** step.exponent
        return power
    entries = np.empty((count, len(step.operands)))
    for column, operand in enumerate(step.operands):
        entries[:, column] = values[operand]
    size = step.size
    matrices = entries[:, :-size].reshape(count, size, size)
    determinants = np.linalg.det(matrices)
    has_no_solution = ~np.isfinite(determinants) | (determinants == 0)
    matrices[has_no_solution] = np.eye(size)
    solutions = np.linalg.solve(matrices, -entries[:, -size:, None])[:, :, 0].astype(float)
    solutions[has_no_solution] = math.nan
    return solutions.T
