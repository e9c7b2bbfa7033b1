"""What a student would earn by copying another's answers."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..solver.linear import Array
from .fairness import margin
from .marking import Marking
from .variant import Variant

# Copied answers are rounded, and the other student's tolerance may be the wider one.
SAFETY = 1.25
# A neighbour's answers must earn less than this share of the points that vary at all.
COPIED_SHARE = 0.5


@dataclass(frozen=True)
class Key:
    """A variant's answers, each with the margin within which it counts, and its points."""

    values: Mapping[str, float]
    margins: tuple[float, ...]
    points: tuple[float, ...]

    @staticmethod
    def of(variant: Variant, *outer: Marking) -> "Key":
        """Formulas in symbols have no key to keep apart."""
        questions = [] if variant.symbolic else variant.questions
        rules = (*outer[:1], variant.template.spec, *outer[1:])
        return Key(
            {question.name: question.key for question in questions},
            tuple(SAFETY * margin(question, *rules) for question in questions),
            tuple(question.points for question in questions),
        )


class Keys:
    """The answers handed out for one template, each with its student's place in the roster."""

    def __init__(self) -> None:
        self._names: list[str] = []
        self._rows: Array = np.empty((0, 0))
        self._count = 0

    def add(self, place: float, values: Mapping[str, float]) -> None:
        if not self._count:
            self._names = list(values)
            self._rows = np.empty((16, len(values) + 1))
        if self._count == len(self._rows):
            self._rows = np.concatenate([self._rows, self._rows])
        self._rows[self._count] = [place, *(values.get(name, np.nan) for name in self._names)]
        self._count += 1

    def copied_shares(self, key: Key, fixed: frozenset[str]) -> tuple[Array, Array]:
        """Each student's place, and the share of this key's points that their answers would earn.

        Answers that are `fixed` for all variants do not count.
        """
        counted = [
            (self._names.index(name) + 1, value, room, points)
            for (name, value), room, points in zip(
                key.values.items(), key.margins, key.points, strict=True
            )
            if name in self._names and name not in fixed and points
        ]
        if not counted:
            return np.empty(0), np.empty(0)
        columns, values, rooms, points = map(np.array, zip(*counted, strict=True))
        rows = self._rows[: self._count]
        return rows[:, 0], (np.abs(rows[:, columns] - values) <= rooms) @ points / points.sum()
