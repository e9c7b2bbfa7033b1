"""Marking δ and X for the primary system that the student chose."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from ...errors import DisagreementError, InputError, MovableError
from ...generator.answer_key.key import ExpectedAnswer, Margin
from ...generator.answer_key.problem_record import (
    AnswerKey,
    ProblemRecord,
    ReleaseChoice,
    answer_key,
)
from ...generator.answer_key.symbolic_key import SymbolicKey
from ...generator.variants.offered_releases import with_releases
from ...generator.variants.variant import build_variant
from ..marks import AnswerMark
from ..reading.numbers import UnreadableError
from ..reading.submissions import SubmittedCell, shortened
from .issued_problem import IssuedProblem
from .mark_answers import mark_answers, read_entry

Expected = TypeVar("Expected", bound=ExpectedAnswer)


def mark_with_choice(
    problem: IssuedProblem, entries: Mapping[str, SubmittedCell]
) -> dict[str, AnswerMark]:
    """The marks of the fields for the releases, and then those of the answers."""
    record = problem.record
    choice = record.choice
    assert choice is not None
    fields = {name: _release(entries.get(name), choice) for name in choice.solution}
    answers = {name: entry for name, entry in entries.items() if name not in fields}
    chosen = [int(mark.value) for mark in fields.values() if mark.value is not None]
    if len(chosen) < len(fields):
        return fields | _mark_without_choice(problem, choice, answers)
    if chosen == list(choice.solution.values()):
        return fields | mark_answers(record.key, problem, answers)
    if len(set(chosen)) < len(chosen):
        return _mark_without_key(problem, choice, fields, answers, "same_release")
    own = replace(problem, releases=tuple(choice.releases[number - 1] for number in chosen))
    try:
        key = _key_for(own)
    except MovableError:
        return _mark_without_key(problem, choice, fields, answers, "mechanism")
    except (InputError, DisagreementError):
        return _mark_without_key(problem, choice, fields, answers, "unsolved_choice")
    return fields | mark_answers(key, own, answers)


def _release(entry: SubmittedCell | None, choice: ReleaseChoice) -> AnswerMark:
    """A choice earns no points by itself, and any that is not movable is right."""
    if entry is None:
        return AnswerMark("blank", 0.0, "")
    given = shortened(entry.text)
    number = _release_number(entry)
    if number is None or not 1 <= number <= len(choice.releases):
        return AnswerMark("unreadable", 0.0, "", given=given, hint="unknown_release")
    return AnswerMark("correct", 0.0, "", given=given, value=number)


def _release_number(entry: SubmittedCell) -> float | None:
    """A whole number, which may stand in brackets as it does on the worksheet."""
    if isinstance(entry.cell, str):
        entry = replace(entry, cell=entry.text.strip("()"))
    try:
        number = read_entry(entry).value
    except UnreadableError:
        return None
    return number if number.is_integer() else None


def _mark_without_choice(
    problem: IssuedProblem, choice: ReleaseChoice, answers: Mapping[str, SubmittedCell]
) -> dict[str, AnswerMark]:
    """δ and X are marked for the worked solution's primary system, and reviewed where wrong."""
    marks = mark_answers(problem.record.key, problem, answers)
    for name in choice.answers:
        mark = marks[name]
        if mark.verdict == "wrong":
            mark.doubt = "no_releases"
            if not mark.hint:
                mark.hint = "no_releases"
    return marks


def _mark_without_key(
    problem: IssuedProblem,
    choice: ReleaseChoice,
    fields: dict[str, AnswerMark],
    answers: Mapping[str, SubmittedCell],
    fault: str,
) -> dict[str, AnswerMark]:
    """The choice gives no primary system, so δ and X have no key. The other answers keep theirs."""
    for mark in fields.values():
        mark.verdict = "wrong"
        mark.hint = fault
    marks = mark_answers(problem.record.key, problem, answers, keyless=choice.answers)
    for name in choice.answers:
        mark = marks[name]
        mark.key = ""
        if mark.verdict == "wrong":
            mark.hint = fault
            if fault == "unsolved_choice":
                mark.doubt = fault
    return fields | marks


def _key_for(problem: IssuedProblem) -> AnswerKey:
    """Solved again from the problem's text in issued.json, and confirmed."""
    record = problem.record
    template = problem.template
    variant = with_releases(build_variant(template, record.values), problem.releases)
    rules = [problem.entry_rules, template.spec, problem.sheet_rules]
    key = answer_key(variant, rules)
    # The branches differ in their types alone.
    if isinstance(key, SymbolicKey):
        return replace(key, answers=_as_issued(key.answers, record))
    return replace(key, answers=_as_issued(key.answers, record))


def _as_issued(solved: Mapping[str, Expected], record: ProblemRecord) -> dict[str, Expected]:
    """With the issued points. What the choice does not touch must keep its key and its tolerance."""
    assert record.choice is not None
    answers = {}
    for name, key in solved.items():
        before = record.answers[name]
        margin = key.margin
        if name not in record.choice.answers:
            if not before.is_about(key.value):
                raise DisagreementError(f"{name} is no longer what was issued")
            margin = Margin(
                max(margin.relative, before.margin.relative),
                max(margin.absolute, before.margin.absolute),
            )
        answers[name] = replace(key, points=before.points, margin=margin)
    return answers
