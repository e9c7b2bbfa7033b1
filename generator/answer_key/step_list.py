"""A working as a flat list of steps that JSON can hold. A step names earlier ones by position.

["+", c, i, a, k, b, …]   c + a · step i + b · step k + …
["*", c, i, k, …]         c · step i · step k · …
["/", i, k]               step i / step k
["^", i, n]               step i to the power n
["system", n, …]          the solution of n equations: the matrix by rows, then the constants
["unknown", i, k]         unknown k of the system in step i
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

Line = list[Any]
SINGULAR = 1e10


def operands(line: Line) -> Sequence[int]:
    match line[0]:
        case "+":
            return line[2::2]
        case "*" | "system":
            return line[2:]
        case "/":
            return line[1:]
    return line[1:2]


def run(line: Line, values: Sequence[Any]) -> Any:
    """The step's value. It is NaN where there is none, and NaN passes on to all later steps."""
    kind, total = line[0], line[1]
    if kind == "+":
        for k in range(2, len(line), 2):
            total += values[line[k]] * line[k + 1]
        return total
    if kind == "*":
        for i in line[2:]:
            total *= values[i]
        return total
    if kind == "unknown":
        return values[line[1]][line[2]]
    if kind == "system":
        return _solve(line, values)
    try:
        first = values[line[1]]
        return first / values[line[2]] if kind == "/" else math.pow(first, line[2])
    except (ArithmeticError, ValueError):
        return math.nan


def system_matrix(line: Line, values: Sequence[Any]) -> Any:
    size = line[1]
    return np.array([values[i] for i in line[2:-size]]).reshape(size, size)


def _solve(line: Line, values: Sequence[Any]) -> list[float]:
    size = line[1]
    if all(math.isfinite(values[i]) for i in line[2:]):
        matrix = system_matrix(line, values)
        try:
            inverse = np.linalg.inv(matrix)
        except np.linalg.LinAlgError:
            return [math.nan] * size
        with np.errstate(all="ignore"):
            if (abs(inverse) @ abs(matrix)).trace() < SINGULAR:
                return list(map(float, inverse @ [-values[i] for i in line[-size:]]))
    return [math.nan] * size
