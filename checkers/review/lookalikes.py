"""Students whose numbers are those of another student's variant. It never changes a mark."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..marks import StudentResult

# Three digits are as close as this, and chance seldom is.
CLOSE = 0.005
FEWEST, FEWEST_FOREIGN = 3, 2


@dataclass(frozen=True)
class Lookalike:
    """All `given` values fit the variant of the `others`. `foreign` of them do not fit the own."""

    student: str
    problem: int
    others: list[str]
    given: int
    foreign: int


class _SortedKeys:
    """The distinct keys of one template in one problem, sorted by each answer."""

    def __init__(self, owners: Mapping[tuple[tuple[str, float], ...], list[str]]) -> None:
        self.variants = [(dict(keys), ids) for keys, ids in owners.items()]
        self.sorted: dict[str, list[tuple[float, int]]] = defaultdict(list)
        for i, (keys, _) in enumerate(self.variants):
            for name, key in keys.items():
                self.sorted[name].append((key, i))
        for entries in self.sorted.values():
            entries.sort()

    def owners_of(self, values: Mapping[str, float]) -> Iterator[str]:
        def window(name: str) -> tuple[str, int, int]:
            entries, reach = self.sorted[name], 2 * CLOSE * abs(values[name]) + 1e-9
            start, end = (bisect_left(entries, (values[name] + r, 0)) for r in (-reach, reach))
            return name, start, end

        name, start, end = min(map(window, values), key=lambda found: found[2] - found[1])
        for _, i in self.sorted[name][start:end]:
            keys, ids = self.variants[i]
            if all(abs(v - keys[n]) <= CLOSE * abs(keys[n]) + 1e-9 for n, v in values.items()):
                yield from ids


def lookalikes(results: Sequence[StudentResult]) -> list[Lookalike]:
    """`results` holds all students, since a variant may be copied from one who handed in nothing."""
    owners: dict[tuple[int, str], dict[tuple[tuple[str, float], ...], list[str]]] = defaultdict(
        dict
    )
    for result in results:
        for slot, record in enumerate(result.student.problems, 1):
            keys = tuple((name, answer["key"]) for name, answer in record["answers"].items())
            owners[slot, record["template"]].setdefault(keys, []).append(result.student.id)
    variants = {place: _SortedKeys(found) for place, found in owners.items()}
    found = []
    for result in results:
        for slot, record in enumerate(result.student.problems, 1):
            marks = {name: result.marks[f"{slot}.{name}"] for name in record["answers"]}
            values = {name: mark.value for name, mark in marks.items() if mark.value is not None}
            foreign = sum(marks[name].verdict != "correct" for name in values)
            if foreign >= FEWEST_FOREIGN and len(values) >= min(FEWEST, len(marks)):
                others = list(variants[slot, record["template"]].owners_of(values))
                if others and result.student.id not in others:
                    found.append(Lookalike(result.student.id, slot, others, len(values), foreign))
    return found
