"""Choices that depend on a hash alone, so they are the same everywhere."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from ..variants.parameters import hashed

T = TypeVar("T")


class Dice:
    """Each choice uses up throws, so one choice more or fewer changes all that follow it."""

    def __init__(self, *seed: object) -> None:
        self._seed = hashed(*seed)
        self._throws = 0

    def pick(self, options: Sequence[T]) -> T:
        """An option that is listed twice is twice as likely."""
        return options[self._throw() % len(options)]

    def chance(self, probability: float) -> bool:
        return self._throw() % 1000 < 1000 * probability

    def shuffled(self, options: Iterable[T]) -> list[T]:
        return sorted(options, key=lambda _: self._throw())

    def _throw(self) -> int:
        self._throws += 1
        return hashed(self._seed, self._throws)
