"""What a student would earn by copying another's answers."""

from collections.abc import Mapping

import numpy as np

from ...solver.algebra.linear import Array
from ..answer_key.key import Key

# Copied answers are rounded, and the other student's tolerance may be the wider one.
SAFETY = 1.25
# A neighbour's answers must earn less than this share of the points that vary at all.
COPIED_SHARE = 0.5


class HandedOut:
    """The answers handed out for one template, each with its student's place in the roster."""

    def __init__(self) -> None:
        self._names: list[str] = []
        self._rows: Array = np.empty((0, 0))
        self._count = 0

    def add(self, place: int, keys: Mapping[str, Key]) -> None:
        if not self._count:
            self._names = list(keys)
            self._rows = np.empty((16, len(keys) + 1))
        if self._count == len(self._rows):
            self._rows = np.concatenate([self._rows, self._rows])
        self._rows[self._count] = [place, *(keys[name].value for name in self._names)]
        self._count += 1

    def copied_shares(self, keys: Mapping[str, Key], fixed: frozenset[str]) -> tuple[Array, Array]:
        """Each student's place, and the share of these keys' points that their answers would earn.

        Answers that are `fixed` for all variants do not count.
        """
        counted = [
            (column, key.value, SAFETY * key.tolerance, key.points)
            for column, name in enumerate(self._names, 1)
            if (key := keys[name]).points and name not in fixed and not key.count
        ]
        if not counted:
            return np.empty(0), np.empty(0)
        columns, values, rooms, points = map(np.array, zip(*counted, strict=True))
        rows = self._rows[: self._count]
        return rows[:, 0], (np.abs(rows[:, columns] - values) <= rooms) @ points / points.sum()
