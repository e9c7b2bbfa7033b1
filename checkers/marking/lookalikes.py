"""Students whose numbers are those of another student's variant. It never changes a mark."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..marks import StudentResult

# Three digits are as close as this, and chance seldom is.
CLOSE = 0.005
ROUND_OFF = 1e-9
# The fewest values that must be given for a problem, and the fewest of them that are not correct.
FEWEST = 3
FEWEST_FOREIGN = 2

# One variant's answers, each with its key.
VariantKeys = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Lookalike:
    """All `given` values fit the variant of the `others`. `foreign` of them do not fit the own."""

    student: str
    problem: int
    others: list[str]
    given: int
    foreign: int


class _SortedKeys:
    """The distinct keys of one template in one problem, sorted by each answer.

    So a student's values are compared with a few variants, and not with the whole course.
    """

    def __init__(self, owners: Mapping[VariantKeys, list[str]]) -> None:
        self.variants = [dict(keys) for keys in owners]
        self.owners = list(owners.values())
        # For each answer, its keys with the index of their variant.
        self.sorted: dict[str, list[tuple[float, int]]] = defaultdict(list)
        for index, keys in enumerate(self.variants):
            for name, key in keys.items():
                self.sorted[name].append((key, index))
        for entries in self.sorted.values():
            entries.sort()

    def owners_of(self, values: Mapping[str, float]) -> Iterator[str]:
        """Only the variants near one value are tried: the value that has the fewest near it."""
        windows = {name: self._window(name, value) for name, value in values.items()}
        rarest = min(windows, key=lambda name: len(windows[name]))
        for position in windows[rarest]:
            _, index = self.sorted[rarest][position]
            keys = self.variants[index]
            if all(_is_close(value, keys[name]) for name, value in values.items()):
                yield from self.owners[index]

    def _window(self, name: str, value: float) -> range:
        """The positions among this answer's sorted keys that can be close to the value."""
        reach = 2 * CLOSE * abs(value) + ROUND_OFF
        start = bisect_left(self.sorted[name], (value - reach, 0))
        end = bisect_left(self.sorted[name], (value + reach, 0))
        return range(start, end)


def _is_close(value: float, key: float) -> bool:
    return abs(value - key) <= CLOSE * abs(key) + ROUND_OFF


def lookalikes(results: Sequence[StudentResult]) -> list[Lookalike]:
    """`results` holds all students, since a variant may be copied from one who handed in nothing."""
    variants = _all_variants(results)
    found = []
    for result in results:
        for problem, record in enumerate(result.student.problems, 1):
            if lookalike := _lookalike(result, problem, variants[problem, record.template]):
                found.append(lookalike)
    return found


def _all_variants(results: Sequence[StudentResult]) -> dict[tuple[int, str], _SortedKeys]:
    """By the problem's number and the template."""
    owners: dict[tuple[int, str], dict[VariantKeys, list[str]]] = defaultdict(dict)
    for result in results:
        for problem, record in enumerate(result.student.problems, 1):
            keys = tuple((name, key.value) for name, key in record.answers.items())
            owners[problem, record.template].setdefault(keys, []).append(result.student.id)
    return {place: _SortedKeys(found) for place, found in owners.items()}


def _lookalike(result: StudentResult, problem: int, variants: _SortedKeys) -> Lookalike | None:
    student = result.student
    answers = student.problems[problem - 1].answers
    values = {}
    foreign = 0
    for name in answers:
        mark = result.marks[f"{problem}.{name}"]
        if mark.value is not None:
            values[name] = mark.value
            if mark.verdict != "correct":
                foreign += 1
    if foreign < FEWEST_FOREIGN or len(values) < min(FEWEST, len(answers)):
        return None
    others = list(variants.owners_of(values))
    if not others or student.id in others:
        return None
    return Lookalike(student.id, problem, others, len(values), foreign)
