"""Marking the cells of one problem, whether it asks for numbers or for formulas."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

from ...generator.answer_key.key import Key, Margin
from ...generator.answer_key.numeric_key import NumericKey
from ...generator.answer_key.problem_record import AnswerKey
from ...generator.answer_key.recorded_working import HAND_DIGITS
from ...generator.answer_key.symbolic_key import SampledKey, SymbolicKey
from ..judging.attempt import FEWEST_DIGITS
from ..judging.verdicts import CORRECT, WRONG, Judgement, judge
from ..marks import AnswerMark
from ..reading.formulas import read_formula
from ..reading.numbers import Reading, UnreadableError, read_number, require_finite, unit_named
from ..reading.submissions import SubmittedCell, shortened
from .issued_problem import IssuedProblem

# A wrong answer within this many tolerances of the key is listed for review.
NEAR = 2.0
# A key that holds one of these can only be matched roughly by fractions.
INEXACT_PARTS = (".", "sqrt", "pi")
# Keeps the logarithm of a size finite.
TINY = 1e-30


def mark_answers(
    key: AnswerKey,
    problem: IssuedProblem,
    entries: Mapping[str, SubmittedCell],
    keyless: Collection[str] = (),
) -> dict[str, AnswerMark]:
    """The `keyless` answers are wrong, and nothing follows from them."""
    marks = {
        name: AnswerMark("blank", answer.points, answer.shown, answer.unit)
        for name, answer in key.answers.items()
    }
    if not entries:
        return marks
    for name, entry in entries.items():
        marks[name].given = shortened(entry.text)
    if isinstance(key, SymbolicKey):
        _mark_formulas(key, problem, entries, keyless, marks)
    else:
        _mark_numbers(key, problem, entries, keyless, marks)
    return marks


def read_entry(entry: SubmittedCell) -> Reading:
    """A unit in the cell goes before the one in its column's header."""
    if isinstance(entry.cell, float):
        reading = Reading(require_finite(entry.cell))
    else:
        reading = read_number(_text(entry))
    if entry.unit and not reading.unit:
        return replace(reading, unit=unit_named(entry.unit))
    return reading


def _text(entry: SubmittedCell) -> str:
    if entry.fault:
        raise UnreadableError(entry.fault)
    if not isinstance(entry.cell, str | float):
        raise UnreadableError("date")
    return entry.text


def _enter(mark: AnswerMark, judgement: Judgement) -> None:
    mark.verdict = judgement.verdict
    mark.points = judgement.share * mark.maximum
    mark.hint = judgement.hint
    mark.followed = judgement.followed
    if judgement.withheld:
        mark.doubt = judgement.hint


def _mark_numbers(
    key: NumericKey,
    problem: IssuedProblem,
    entries: Mapping[str, SubmittedCell],
    keyless: Collection[str],
    marks: dict[str, AnswerMark],
) -> None:
    readings = {}
    given = {}
    for name, entry in entries.items():
        try:
            readings[name] = read_entry(entry)
        except UnreadableError as error:
            _enter(marks[name], Judgement("unreadable", hint=error.cause))
            continue
        value = readings[name].within(key.answers[name].unit)
        marks[name].value = value
        if name in keyless:
            given[name] = math.nan
        elif value is None:
            # The unit is of another kind, so the bare number is judged.
            given[name] = readings[name].value
        else:
            given[name] = value
    for name, judgement in judge(key, given, partial(problem.reworked, key), problem.void).items():
        mark = marks[name]
        _enter(mark, judgement)
        if name in keyless:
            continue
        if mark.value is None:
            _mark_wrong_unit(mark, key.answers[name], judgement)
        elif mark.verdict == "wrong" and not judgement.withheld:
            _note_doubts(mark, key.answers[name], readings[name], entries[name])


def _mark_wrong_unit(mark: AnswerMark, key: Key, of_bare_number: Judgement) -> None:
    share = 0.0
    mark.doubt = ""
    if of_bare_number.verdict != "wrong":
        share = of_bare_number.share * key.share_for("wrong_unit")
        mark.doubt = "unit_only"
    _enter(mark, Judgement("wrong", share, "wrong_unit"))


def _note_doubts(mark: AnswerMark, key: Key, reading: Reading, entry: SubmittedCell) -> None:
    """A point or a comma may have been meant for thousands, or taken for that by a spreadsheet."""
    assert mark.value is not None
    in_spreadsheet = isinstance(entry.cell, float)
    as_shown = read_number(entry.text) if in_spreadsheet else reading
    may_be_grouped = in_spreadsheet and _may_have_lost_its_point(reading.value)
    if as_shown.grouped is not None and key.accepts(1000 * mark.value, mark.followed):
        mark.hint = mark.doubt = "grouping"
    elif may_be_grouped and key.accepts(mark.value / 1000, mark.followed):
        mark.doubt = "grouped_by_spreadsheet"
    is_near = abs(mark.value - key.value) <= NEAR * key.tolerance
    if is_near and not mark.hint and not key.count:
        mark.doubt = "near"


def _may_have_lost_its_point(number: float) -> bool:
    """A German spreadsheet reads 1.234 as 1234."""
    return number % 1 == 0 and number % 1000 != 0


def _mark_formulas(
    key: SymbolicKey,
    problem: IssuedProblem,
    entries: Mapping[str, SubmittedCell],
    keyless: Collection[str],
    marks: dict[str, AnswerMark],
) -> None:
    """Each sample is marked as a numeric problem, and the samples must agree."""
    samples = list(key.samples)
    places = [sample.values for sample in key.samples] + [check.values for check in key.checks]
    given: dict[str, list[float]] = {}
    equivalent = set()
    digits = HAND_DIGITS
    for name, entry in entries.items():
        try:
            formula = read_formula(_text(entry), places[0])
            readings = formula.values(places)
        except UnreadableError as error:
            _enter(marks[name], Judgement("unreadable", hint=error.cause))
            continue
        if formula.has_decimals:
            digits = FEWEST_DIGITS
        elif _is_exact(key.answers[name].formula):
            samples = [_strict_for(name, sample) for sample in samples]
        if name in keyless:
            given[name] = [math.nan] * len(places)
            continue
        wanted = _keys_at_all_places(name, samples, key)
        given[name] = min(readings, key=lambda values: _distance(values, wanted))
        if all(map(Key.accepts, wanted, given[name])):
            equivalent.add(name)
    for name, judgements in _judged_at_each(samples, problem, given, digits).items():
        _enter(marks[name], CORRECT if name in equivalent else _agreed(judgements))


def _is_exact(formula: str) -> bool:
    return not any(part in formula for part in INEXACT_PARTS)


def _strict_for(name: str, sample: SampledKey) -> SampledKey:
    """Without room for rounding in this answer: 1/7 is no rounding of 17/120, but another formula."""
    key = sample.answers[name]
    strict = replace(key, margin=Margin(1e-7, 1e-6 * key.margin.absolute))
    return replace(sample, answers={**sample.answers, name: strict})


def _keys_at_all_places(name: str, samples: list[SampledKey], key: SymbolicKey) -> list[Key]:
    """At the samples, and then at the checks."""
    keys = [sample.answers[name] for sample in samples]
    first = keys[0]
    for check in key.checks:
        value, absolute = check.answers[name]
        keys.append(replace(first, value=value, margin=Margin(first.margin.relative, absolute)))
    return keys


def _distance(values: list[float], keys: list[Key]) -> float:
    """Of two readings, the one that is meant is nearer to the key in size."""
    total = 0.0
    for value, key in zip(values, keys, strict=True):
        total += abs(math.log((abs(value) + TINY) / (abs(key.value) + TINY)))
    return total


def _judged_at_each(
    samples: list[SampledKey], problem: IssuedProblem, given: Mapping[str, list[float]], digits: int
) -> dict[str, list[Judgement]]:
    found: dict[str, list[Judgement]] = {name: [] for name in given}
    for index, sample in enumerate(samples):
        at_sample = {name: values[index] for name, values in given.items()}
        rework = partial(problem.reworked, sample, sample.values)
        for name, judgement in judge(sample, at_sample, rework, problem.void, digits).items():
            found[name].append(judgement)
    return found


def _agreed(judgements: list[Judgement]) -> Judgement:
    """Carried unless one sample objects, and a hint only where most samples give it."""
    verdicts = {judgement.verdict for judgement in judgements}
    if "carried" in verdicts and "wrong" not in verdicts:
        return Judgement("carried", min(judgement.share for judgement in judgements))
    objections = [judgement for judgement in judgements if judgement.verdict == "wrong"]
    if objections and all(judgement.withheld for judgement in objections):
        return objections[0]
    votes = Counter((j.hint, j.share) for j in objections if j.hint and not j.withheld)
    for (hint, share), times in votes.items():
        if 2 * times > len(judgements):
            return Judgement("wrong", share, hint)
    return WRONG
