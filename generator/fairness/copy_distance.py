"""What a student would earn by copying another's answers."""

from collections.abc import Mapping

import numpy as np

from ...solver.algebra.linear import Array
from ..answer_key.key import Key

# Copied answers are rounded, and the other student's tolerance may be the wider one.
SAFETY = 1.25
# A neighbour's answers must earn less than this share of the points that vary at all.
COPIED_SHARE = 0.5
FIRST_ROWS = 16


class HandedOut:
    """The answers handed out for one template: a row for each student, with their place first."""

    def __init__(self) -> None:
        self._names: list[str] = []
        self._rows: Array = np.empty((0, 0))
        self._count = 0

    def add(self, place: int, keys: Mapping[str, Key]) -> None:
        if not self._count:
            self._names = list(keys)
            self._rows = np.empty((FIRST_ROWS, len(keys) + 1))
        if self._count == len(self._rows):
            # Doubling the room keeps the cost of adding a student the same for any course.
            self._rows = np.concatenate([self._rows, self._rows])
        self._rows[self._count] = [place, *(keys[name].value for name in self._names)]
        self._count += 1

    def copied_shares(self, keys: Mapping[str, Key], fixed: frozenset[str]) -> tuple[Array, Array]:
        """Each student's place, and the share of these keys' points that their answers would earn.

        Answers that are `fixed` for all variants do not count.
        """
        columns = []
        counted = []
        for column, name in enumerate(self._names, 1):
            key = keys[name]
            if key.points and name not in fixed and not key.count:
                columns.append(column)
                counted.append(key)
        if not counted:
            return np.empty(0), np.empty(0)
        values = np.array([key.value for key in counted])
        tolerances = np.array([SAFETY * key.tolerance for key in counted])
        points = np.array([key.points for key in counted])
        rows = self._rows[: self._count]
        accepted = np.abs(rows[:, columns] - values) <= tolerances
        return rows[:, 0], accepted @ points / points.sum()
