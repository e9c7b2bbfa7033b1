"""What the marks say about the sheet: how hard each answer was, and which mistakes were common."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from ..marks import AnswerMark, StudentResult

# With fewer students, a correlation says nothing.
FEWEST_FOR_DISCRIMINATION = 5


@dataclass(frozen=True)
class AnswerStatistics:
    """One answer of one template. `template` is empty unless the problem has several.

    `solved` is the mean share of its points. `discrimination` is the correlation of that share
    with the share of all other points, or None where it has no value.
    """

    answer: str
    template: str
    verdicts: Counter[str]
    solved: float
    discrimination: float | None


def items(results: Sequence[StudentResult]) -> list[AnswerStatistics]:
    groups: dict[tuple[int, str, str], list[tuple[AnswerMark, float]]] = defaultdict(list)
    for result in results:
        points, maximum = result.total()
        for name, mark in result.marks.items():
            if mark.maximum:
                slot = int(name.partition(".")[0])
                record = result.student.problems[slot - 1]
                rest = (points - mark.points) / (maximum - mark.maximum or 1.0)
                template = "" if "source" in record else record["template"]
                groups[slot, template, name].append((mark, round(rest, 9)))
    pooled = Counter(slot for slot, _ in {key[:2] for key in groups})
    return [
        _item(name, template if pooled[slot] > 1 else "", groups[slot, template, name])
        for slot, template, name in sorted(groups, key=lambda key: key[:2])
    ]


def _item(answer: str, template: str, entries: list[tuple[AnswerMark, float]]) -> AnswerStatistics:
    shares = [mark.points / mark.maximum for mark, _ in entries]
    rests = [rest for _, rest in entries]
    varies = len(set(shares)) > 1 and len(set(rests)) > 1
    enough = varies and len(entries) >= FEWEST_FOR_DISCRIMINATION
    return AnswerStatistics(
        answer,
        template,
        Counter(mark.verdict for mark, _ in entries),
        statistics.fmean(shares),
        statistics.correlation(shares, rests) if enough else None,
    )


def common_mistakes(results: Sequence[StudentResult]) -> list[tuple[str, int, Counter[str]]]:
    """Each hint with the number of students who got it, and the answers where they did."""
    students: Counter[str] = Counter()
    answers: dict[str, Counter[str]] = defaultdict(Counter)
    for result in results:
        hints = {
            name: m.hint for name, m in result.marks.items() if m.verdict == "wrong" and m.hint
        }
        students.update(dict.fromkeys(hints.values(), 1))
        for name, hint in hints.items():
            answers[hint][name] += 1
    return [(hint, count, answers[hint]) for hint, count in students.most_common()]
