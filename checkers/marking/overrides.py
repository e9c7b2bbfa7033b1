"""The lecturer's own points: for an answer, a discussion question or a problem, and extra ones.

Rows for everyone come first, so that a student's own row beats them. Among either, the row for a
whole problem comes after those for its answers, so that the problem has the points that it states.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from ...generator.files.headers import plain_header
from ..judging.own_work import WITHHELD
from ..marks import AnswerMark, DiscussionMark, ExtraPoints, Finding, StudentResult
from ..reading.matching import ColumnMatcher
from ..reading.numbers import UnreadableError
from ..reading.override_rows import OverrideRow, override_rows
from ..reading.owners import Owners
from .mark_answers import read_entry

EVERYONE = "*"
EXTRA = "extra"
WHOLE_PROBLEM = re.compile(r"(?:(?:problem|aufgabe) ?)?(\d{1,4})(?:\.0?)?", re.IGNORECASE)
# The maximum is printed with two decimals, so this much above it still means the maximum.
ROUNDING = 0.005
MOST_EXTRA = 1e6

Marked = AnswerMark | DiscussionMark


class _Order(NamedTuple):
    """A row as it is understood. `name` is an answer's, a problem's number, or `extra`."""

    row: OverrideRow
    student: str
    kind: Literal["answer", "problem", "extra"]
    name: str

    def finding(self, cause: str, detail: str = "") -> Finding:
        if self.row.points.fault:
            cause = "shifted_override"
        return self.row.finding(cause, self.student, self.name, detail)

    @property
    def quoted(self) -> str:
        return f"{self.row.points.text} ({self.row.points.source})"


def apply_overrides(
    folder: Path, results: Mapping[str, StudentResult], owners: Owners
) -> list[Finding]:
    """Returns what is wrong with the rows, in their order."""
    answers = ColumnMatcher({name for result in results.values() for name in result.entries()})
    rows = list(override_rows(folder))
    findings = []
    orders = []
    for row in rows:
        student: str | None = EVERYONE
        if row.student != EVERYONE:
            fitting = owners.ids.fitting(row.student)
            student, finding = owners.of_row(row.student, fitting, row.name, row.points.source)
            if finding:
                findings.append(finding)
        if student:
            orders.append(_order(row, student, answers))
    findings += _set_points([order for order in orders if order.kind != "extra"], results)
    findings += _add_extras([order for order in orders if order.kind == "extra"], results)
    places = {row.points.source: place for place, row in enumerate(rows)}
    return sorted(dict.fromkeys(findings), key=lambda finding: places[finding.source])


def _order(row: OverrideRow, student: str, answers: ColumnMatcher) -> _Order:
    name, _ = answers.find(row.answer)
    if name:
        return _Order(row, student, "answer", name)
    if plain_header(row.answer) == EXTRA:
        return _Order(row, student, "extra", EXTRA)
    if found := WHOLE_PROBLEM.fullmatch(row.answer):
        return _Order(row, student, "problem", str(int(found[1])))
    return _Order(row, student, "answer", row.answer)


def _set_points(orders: Sequence[_Order], results: Mapping[str, StudentResult]) -> list[Finding]:
    # Points of their own make a student one who has handed in, as after an exam on paper.
    present = {identity for identity, result in results.items() if result.handed_in}
    for order in orders:
        if order.student != EVERYONE and _share(order, results[order.student]) is not None:
            present.add(order.student)
    findings = []
    # The row that last set each answer, by the row's ID and the answer.
    setters: dict[tuple[str, str], _Order] = {}
    for order in sorted(orders, key=lambda o: (o.student != EVERYONE, o.kind == "problem")):
        concerned = _concerned(order, results)
        if not concerned:
            cause = "override_nobody" if order.student == EVERYONE else "override_answer"
            findings.append(order.finding(cause))
        for result in concerned:
            if order.student != EVERYONE or result.student.id in present:
                findings += _apply(order, result, setters)
    return findings


def _concerned(order: _Order, results: Mapping[str, StudentResult]) -> list[StudentResult]:
    """Where problems are drawn from a pool, only some students have a given answer."""
    named = results.values() if order.student == EVERYONE else [results[order.student]]
    return [result for result in named if _targets(order, result)]


def _targets(order: _Order, result: StudentResult) -> dict[str, Marked]:
    if order.kind == "problem":
        return result.entries(int(order.name))
    target = result.marks.get(order.name) or result.discussions.get(order.name)
    return {order.name: target} if target else {}


def _apply(
    order: _Order, result: StudentResult, setters: dict[tuple[str, str], _Order]
) -> Iterator[Finding]:
    """A problem's points are shared among its answers in proportion to what they are worth."""
    targets = {name: entry for name, entry in _targets(order, result).items() if not entry.void}
    if not targets:
        return
    share = _share(order, result)
    if share is None:
        maximum = sum(entry.maximum for entry in targets.values())
        yield order.finding("override_points", f"{maximum:g}")
        return
    for name, entry in targets.items():
        earlier = setters.get((order.student, name), order)
        if earlier is not order:
            yield order.finding("replaced", earlier.quoted)
        setters[order.student, name] = order
        entry.points = entry.maximum if share == 1 else round(share * entry.maximum, 12)
        entry.comment = order.row.comment if order.kind == "answer" else ""
        if isinstance(entry, AnswerMark):
            # Where the doubt was why points were withheld, the lecturer has now settled that.
            if entry.hint in WITHHELD:
                entry.hint = ""
            entry.doubt = ""
    if order.kind == "problem":
        result.whole_problems[int(order.name)] = order.row.comment


def _share(order: _Order, result: StudentResult) -> float | None:
    """That of the maximum which the row gives, or None if it cannot be given."""
    named = _targets(order, result)
    targets = named.values()
    points = _number(order.row)
    if not targets or points is None or points < 0:
        return None
    maximum = sum(entry.maximum for entry in targets)
    # The row may be from before an amendment, when these answers were worth more.
    once = sum(
        max(entry.maximum, result.once_worth.get(name, 0.0)) for name, entry in named.items()
    )
    if points > once + ROUNDING and not any(entry.void for entry in targets):
        return None
    if points >= maximum:
        return 1.0
    return points / maximum


def _number(row: OverrideRow) -> float | None:
    try:
        reading = read_entry(row.points)
    except UnreadableError:
        return None
    return None if reading.unit else reading.value


def _add_extras(
    orders: Sequence[_Order], results: Mapping[str, StudentResult]
) -> Iterator[Finding]:
    """All rows add up, but not the same row in overrides.csv and in overrides.xlsx."""
    firsts: dict[tuple[str, ExtraPoints], _Order] = {}
    for order in orders:
        points = _number(order.row)
        if points is None or abs(points) > MOST_EXTRA:
            yield order.finding("extra_points")
            continue
        extra = ExtraPoints(points, order.row.comment)
        first = firsts.setdefault((order.student, extra), order)
        if first.row.file != order.row.file:
            yield order.finding("replaced", first.quoted)
        elif order.student == EVERYONE:
            for result in results.values():
                if result.handed_in:
                    result.extras.append(extra)
        elif results[order.student].handed_in:
            results[order.student].extras.append(extra)
        else:
            yield order.finding("extra_absent")
