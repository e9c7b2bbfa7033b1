"""Linear algebra: NumPy for floats, plain elimination for exact values."""

from collections.abc import Sequence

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
    if any(any(map(is_exact, filter(None, row))) for row in (*right_sides, *matrix)):
        return _eliminate(matrix, right_sides)
    solutions: list[list[float]] = np.linalg.solve(
        np.array(matrix, dtype=float), np.array(right_sides, dtype=float).T
    ).T.tolist()
    return solutions


def null_space(matrix: Array) -> Array:
    """Orthonormal columns that the matrix maps to zero. Its entries must be of order one."""
    if not matrix.size:
        return np.eye(matrix.shape[1])
    _, sizes, directions = np.linalg.svd(matrix)
    return np.asarray(directions[int((sizes > RANK_TOLERANCE).sum()) :].T, dtype=float)


def _eliminate(matrix: Rows, right_sides: Rows) -> list[list[float]]:
    size = len(matrix)
    rows = [[*row, *(side[i] for side in right_sides)] for i, row in enumerate(matrix)]
    for column in range(size):
        sizes = [abs(float(row[column])) for row in rows]
        best = max(range(column, size), key=sizes.__getitem__)
        rows[column], rows[best] = rows[best], rows[column]
        pivot = rows[column] = [v / rows[column][column] if v else 0.0 for v in rows[column]]
        for i, row in enumerate(rows):
            if i != column and (factor := row[column]):
                rows[i] = [v - factor * p if p else v for v, p in zip(row, pivot, strict=True)]
    return [[row[size + k] for row in rows] for k in range(len(right_sides))]
