"""A working as a flat list of steps. A step names its `operands` by their positions in the list.

Each kind of step can `run` on the values of the earlier steps. Its value is NaN where there is
none, and NaN passes on to all later steps. `pass_back` is the chain rule: a step's weight says how
much an answer changes with the step, and the step adds its share to the weights of its operands.

In issued.json a step is a list:

    ["+", c, i, a, k, b, …]   c + a · step i + b · step k + …
    ["*", c, i, k, …]         c · step i · step k · …
    ["/", i, k]               step i / step k
    ["^", i, n]               step i to the power n
    ["system", n, …]          the solution of n equations: the matrix by rows, then the constants
    ["unknown", i, k]         unknown k of the system in step i
"""

import math
import sys
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...solver.algebra.linear import Array

# A float for each step, and a list of floats for a system.
StepValues = list[Any]
# Above this measure of its condition, a system counts as having no solution.
SINGULAR = 1e10


@dataclass(frozen=True)
class SumStep:
    """Each of the `terms` is a position and its factor. Without terms, this is a plain number."""

    constant: float
    terms: tuple[tuple[int, float], ...] = ()

    @property
    def operands(self) -> Sequence[int]:
        return [position for position, _ in self.terms]

    def run(self, values: StepValues) -> float:
        total = self.constant
        for position, factor in self.terms:
            total += values[position] * factor
        return total

    def pass_back(self, own: int, values: StepValues, weights: StepValues) -> None:
        for position, factor in self.terms:
            weights[position] += weights[own] * factor

    def stored(self) -> list[Any]:
        line: list[Any] = ["+", self.constant]
        for term in self.terms:
            line += term
        return line


@dataclass(frozen=True)
class ProductStep:
    constant: float
    operands: tuple[int, ...]

    def run(self, values: StepValues) -> float:
        product = self.constant
        for position in self.operands:
            product *= values[position]
        return product

    def pass_back(self, own: int, values: StepValues, weights: StepValues) -> None:
        factors = [values[position] for position in self.operands]
        for k, position in enumerate(self.operands):
            others = factors[:k] + factors[k + 1 :]
            weights[position] += weights[own] * self.constant * math.prod(others)

    def stored(self) -> list[Any]:
        return ["*", self.constant, *self.operands]


@dataclass(frozen=True)
class QuotientStep:
    numerator: int
    denominator: int

    @property
    def operands(self) -> Sequence[int]:
        return (self.numerator, self.denominator)

    def run(self, values: StepValues) -> float:
        try:
            quotient: float = values[self.numerator] / values[self.denominator]
        except ArithmeticError:
            return math.nan
        return quotient

    def pass_back(self, own: int, values: StepValues, weights: StepValues) -> None:
        if denominator := values[self.denominator]:
            weights[self.numerator] += weights[own] / denominator
            weights[self.denominator] -= weights[own] * values[own] / denominator

    def stored(self) -> list[Any]:
        return ["/", self.numerator, self.denominator]


@dataclass(frozen=True)
class PowerStep:
    base: int
    exponent: float

    @property
    def operands(self) -> Sequence[int]:
        return (self.base,)

    def run(self, values: StepValues) -> float:
        try:
            return math.pow(values[self.base], self.exponent)
        except (ArithmeticError, ValueError):
            return math.nan

    def pass_back(self, own: int, values: StepValues, weights: StepValues) -> None:
        if base := values[self.base]:
            weights[self.base] += weights[own] * self.exponent * values[own] / base

    def stored(self) -> list[Any]:
        return ["^", self.base, self.exponent]


@dataclass(frozen=True)
class SystemStep:
    """Solves matrix · x + constants = 0. The entries are positions, the matrix's row by row."""

    matrix: tuple[int, ...]
    constants: tuple[int, ...]

    @property
    def size(self) -> int:
        return len(self.constants)

    @property
    def operands(self) -> Sequence[int]:
        return self.matrix + self.constants

    def run(self, values: StepValues) -> list[float]:
        no_solution = [math.nan] * self.size
        if not all(math.isfinite(values[position]) for position in self.operands):
            return no_solution
        matrix = self._matrix(values)
        try:
            inverse = np.linalg.inv(matrix)
        except np.linalg.LinAlgError:
            return no_solution
        with np.errstate(all="ignore"):
            condition = (abs(inverse) @ abs(matrix)).trace()
            if condition < SINGULAR:
                right_side = [-values[position] for position in self.constants]
                return list(map(float, inverse @ right_side))
        return no_solution

    def pass_back(self, own: int, values: StepValues, weights: StepValues) -> None:
        """With matrixᵀ · y = weights, entry (i, k) weighs −yᵢ xₖ, and constant i weighs −yᵢ."""
        solution = values[own]
        if not math.isfinite(solution[0]):
            return
        row_weights = np.linalg.solve(self._matrix(values).T, weights[own]).tolist()
        changes = [y * x for y in row_weights for x in solution] + row_weights
        for position, change in zip(self.operands, changes, strict=True):
            weights[position] -= change

    def stored(self) -> list[Any]:
        return ["system", self.size, *self.operands]

    def _matrix(self, values: StepValues) -> Array:
        entries = [values[position] for position in self.matrix]
        return np.array(entries).reshape(self.size, self.size)


@dataclass(frozen=True)
class UnknownStep:
    """One entry of a system's solution. No other kind of step may name a system."""

    system: int
    index: int

    @property
    def operands(self) -> Sequence[int]:
        return (self.system,)

    def run(self, values: StepValues) -> float:
        unknown: float = values[self.system][self.index]
        return unknown

    def pass_back(self, own: int, values: StepValues, weights: StepValues) -> None:
        if not weights[self.system]:
            weights[self.system] = [0.0] * len(values[self.system])
        weights[self.system][self.index] += weights[own]

    def stored(self) -> list[Any]:
        return ["unknown", self.system, self.index]


ListedStep = SumStep | ProductStep | QuotientStep | PowerStep | SystemStep | UnknownStep


def steps_behind(
    steps: Sequence[ListedStep], start: Iterable[int], stops: Container[int] = ()
) -> set[int]:
    """The `start` and all that it is worked out from, but nothing that lies behind the `stops`."""
    reached = set(start)
    for position in reversed(range(max(reached, default=0) + 1)):
        if position in reached and position not in stops:
            reached.update(steps[position].operands)
    return reached


def read_step(line: object) -> ListedStep:
    """The reverse of `stored`. Raises ValueError for anything else."""
    match line:
        case ["+", constant, *flat] if len(flat) % 2 == 0:
            terms = zip(map(_position, flat[::2]), map(_number, flat[1::2]), strict=True)
            return SumStep(_number(constant), tuple(terms))
        case ["*", constant, *factors]:
            return ProductStep(_number(constant), tuple(map(_position, factors)))
        case ["/", numerator, denominator]:
            return QuotientStep(_position(numerator), _position(denominator))
        case ["^", base, exponent]:
            return PowerStep(_position(base), _number(exponent))
        case ["system", int(size), *entries] if size > 0 and len(entries) == size * size + size:
            positions = tuple(map(_position, entries))
            return SystemStep(positions[:-size], positions[-size:])
        case ["unknown", system, index]:
            return UnknownStep(_position(system), _position(index))
    raise ValueError("this is no known kind of step, or its length is wrong")


def _position(entry: object) -> int:
    if type(entry) is not int or entry < 0:
        raise ValueError("a position in this step is not a whole number from 0")
    return entry


def _number(entry: object) -> float:
    """NaN is let through: it is what a working leaves where an earlier step had no value."""
    if isinstance(entry, bool) or not isinstance(entry, int | float):
        raise ValueError("a number in this step is none")
    if abs(entry) > sys.float_info.max:
        raise ValueError("a number in this step is infinite")
    return entry
