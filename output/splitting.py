"""Splitting a sequence evenly: work among processes, and long tables into short ones."""

import math
from collections.abc import Sequence
from typing import TypeVar

Item = TypeVar("Item")


def batches(items: Sequence[Item], largest: int, jobs: int = 1) -> list[Sequence[Item]]:
    """Batches of about one size, and the same number of them for each job.

    Ten items, at most four in a batch, for two jobs: that takes two rounds, and so four batches,
    of 2, 3, 2 and 3 items.
    """
    total = len(items)
    rounds = math.ceil(total / (jobs * largest))
    count = min(total, jobs * rounds)
    return [items[i * total // count : (i + 1) * total // count] for i in range(count)]
