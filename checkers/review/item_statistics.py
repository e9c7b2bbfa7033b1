"""What the marks say about the sheet: how hard each answer was, and which mistakes were common."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..marks import AnswerMark, StudentResult, problem_of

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


class CommonMistake(NamedTuple):
    """How many `students` got this hint, and how often in each of the `answers`."""

    hint: str
    students: int
    answers: Counter[str]


class _MarkAndRest(NamedTuple):
    """`rest` is the share that the same student has of all other points."""

    mark: AnswerMark
    rest: float


def items(results: Sequence[StudentResult]) -> list[AnswerStatistics]:
    groups = _by_template_and_answer(results)
    templates_of_problem = Counter(problem for problem, _ in groups)
    found = []
    for problem, template in sorted(groups):
        shown = template if templates_of_problem[problem] > 1 else ""
        for answer, entries in groups[problem, template].items():
            found.append(_item(answer, shown, entries))
    return found


def _by_template_and_answer(
    results: Sequence[StudentResult],
) -> dict[tuple[int, str], dict[str, list[_MarkAndRest]]]:
    """By the problem's number and template, then by answer. Invented structures count as one."""
    groups: dict[tuple[int, str], dict[str, list[_MarkAndRest]]] = defaultdict(dict)
    for result in results:
        points, maximum = result.earned()
        for name, mark in result.marks.items():
            if not mark.maximum:
                continue
            problem = problem_of(name)
            record = result.student.problems[problem - 1]
            template = "" if record.is_invented else record.template
            rest = points - mark.points
            if maximum != mark.maximum:
                rest /= maximum - mark.maximum
            entry = _MarkAndRest(mark, round(rest, 9))
            groups[problem, template].setdefault(name, []).append(entry)
    return groups


def _item(answer: str, template: str, entries: list[_MarkAndRest]) -> AnswerStatistics:
    shares = [entry.mark.points / entry.mark.maximum for entry in entries]
    rests = [entry.rest for entry in entries]
    both_vary = len(set(shares)) > 1 and len(set(rests)) > 1
    discrimination = None
    if both_vary and len(entries) >= FEWEST_FOR_DISCRIMINATION:
        discrimination = statistics.correlation(shares, rests)
    verdicts: Counter[str] = Counter(entry.mark.verdict for entry in entries)
    return AnswerStatistics(answer, template, verdicts, statistics.fmean(shares), discrimination)


def common_mistakes(results: Sequence[StudentResult]) -> list[CommonMistake]:
    """The commonest first."""
    students: dict[str, set[str]] = defaultdict(set)
    answers: dict[str, Counter[str]] = defaultdict(Counter)
    for result in results:
        for name, mark in result.marks.items():
            if mark.verdict == "wrong" and mark.hint and not mark.void:
                students[mark.hint].add(result.student.id)
                answers[mark.hint][name] += 1
    found = [CommonMistake(hint, len(students[hint]), answers[hint]) for hint in students]
    return sorted(found, key=lambda mistake: -mistake.students)
