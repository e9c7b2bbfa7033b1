"""Splitting a sequence evenly: work among processes, and long tables into short ones."""

from collections.abc import Sequence
from typing import TypeVar

Item = TypeVar("Item")


def batches(items: Sequence[Item], largest: int, jobs: int = 1) -> list[Sequence[Item]]:
    """Batches of about one size, and the same number of them for each job."""
    count = min(len(items), jobs * -(-len(items) // (jobs * largest)))
    return [items[i * len(items) // count : (i + 1) * len(items) // count] for i in range(count)]
