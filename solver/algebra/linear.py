"""Linear algebra: NumPy for floats, plain elimination for exact values."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from .scalars import is_exact

Array = NDArray[np.float64]
Rows = Sequence[Sequence[float]]

RANK_TOLERANCE = 1e-9


def solve(matrix: Rows, right_sides: Rows) -> list[list[float]]:
    """One solution for each right side of a regular square system."""
    if not matrix or not right_sides:
        return [[] for _ in right_sides]
    nonzero_entries = filter(None, chain(*right_sides, *matrix))
    if any(map(is_exact, nonzero_entries)):
        return _eliminate(matrix, right_sides)
    columns = np.linalg.solve(np.array(matrix, dtype=float), np.array(right_sides, dtype=float).T)
    solutions: list[list[float]] = columns.T.tolist()
    return solutions


def null_space(matrix: Array) -> Array:
    """Orthonormal columns that the matrix maps to zero. Its entries must be of order one."""
    if not matrix.size:
        return np.eye(matrix.shape[1])
    _, sizes, directions = np.linalg.svd(matrix)
    rank = np.count_nonzero(sizes > RANK_TOLERANCE)
    return np.asarray(directions[rank:].T, dtype=float)


def _eliminate(matrix: Rows, right_sides: Rows) -> list[list[float]]:
    """Gauss-Jordan with row pivots. It skips zeros, since each exact operation is a SymPy call."""
    size = len(matrix)
    rows = [list(row) for row in matrix]
    for side in right_sides:
        for row, value in zip(rows, side, strict=True):
            row.append(value)
    for column in range(size):
        best = _pivot_row(rows, column)
        rows[column], rows[best] = rows[best], rows[column]
        rows[column] = _divided(rows[column], rows[column][column])
        for i, row in enumerate(rows):
            if i != column and row[column]:
                subtract_multiple(row, row[column], rows[column])
    return [[row[size + k] for row in rows] for k in range(len(right_sides))]


def _pivot_row(rows: Rows, column: int) -> int:
    return max(range(column, len(rows)), key=lambda i: abs(float(rows[i][column])))


def _divided(row: list[float], divisor: float) -> list[float]:
    return [value / divisor if value else 0.0 for value in row]


def subtract_multiple(row: list[float], factor: float, other: Sequence[float]) -> None:
    """row −= factor · other, in place."""
    for i, value in enumerate(other):
        if value:
            row[i] -= factor * value
