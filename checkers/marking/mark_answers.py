"""Marking the cells of one problem, whether it asks for numbers or for formulas."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace

from ...generator.answer_key.key import Key, keys_of
from ...generator.answer_key.problem_record import Record
from ..marks import AnswerMark
from ..reading.formulas import read_formula
from ..reading.numbers import Reading, UnreadableError, read_number, require_finite, unit_named
from ..reading.submissions import SubmittedCell, shortened
from .carried_errors import CORRECT, Judgement, judge

# A wrong answer within this many tolerances of the key is listed for review.
NEAR = 2.0


def mark_answers(
    scheme: Record, entries: Mapping[str, SubmittedCell], void: Collection[str] = ()
) -> dict[str, AnswerMark]:
    """Answers in `void` have no key, so they are wrong, and nothing follows from them."""
    marks = {
        name: AnswerMark(
            "blank", answer["points"], answer.get("formula", answer["key"]), answer["unit"]
        )
        for name, answer in scheme["answers"].items()
    }
    for name, entry in entries.items():
        marks[name].given = shortened(entry.text)
    if entries:
        (_mark_formulas if "samples" in scheme else _mark_numbers)(scheme, entries, void, marks)
    return marks


def read_entry(entry: SubmittedCell) -> Reading:
    if isinstance(entry.cell, float):
        reading = Reading(require_finite(entry.cell))
    else:
        reading = read_number(_text(entry))
    return (
        replace(reading, unit=unit_named(entry.unit))
        if entry.unit and not reading.unit
        else reading
    )


def _text(entry: SubmittedCell) -> str:
    if entry.fault or not isinstance(entry.cell, str | float):
        raise UnreadableError(entry.fault or "date")
    return entry.text


def _record(mark: AnswerMark, judgement: Judgement) -> None:
    mark.verdict, mark.hint, mark.followed = judgement.verdict, judgement.hint, judgement.followed
    mark.points = judgement.share * mark.maximum


def _mark_numbers(
    scheme: Record,
    entries: Mapping[str, SubmittedCell],
    void: Collection[str],
    marks: dict[str, AnswerMark],
) -> None:
    keys = keys_of(scheme)
    readings, given = {}, {}
    for name, entry in entries.items():
        try:
            reading = readings[name] = read_entry(entry)
        except UnreadableError as error:
            marks[name].verdict, marks[name].hint = "unreadable", error.cause
            continue
        marks[name].value = value = reading.within(keys[name].unit)
        given[name] = math.nan if name in void else reading.value if value is None else value
    for name, judgement in judge(scheme, keys, given).items():
        mark, key = marks[name], keys[name]
        _record(mark, judgement)
        if name in void:
            continue
        if mark.value is None:
            fits = judgement.verdict != "wrong"
            share = judgement.share * key.share_for("wrong_unit") if fits else 0.0
            _record(mark, Judgement("wrong", share, "wrong_unit"))
            mark.doubt = "unit_only" if fits else ""
        elif mark.verdict == "wrong":
            _note_doubts(mark, key, readings[name], entries[name])


def _note_doubts(mark: AnswerMark, key: Key, reading: Reading, entry: SubmittedCell) -> None:
    """Where the thousands might be meant by a point or a comma, in either direction."""
    assert mark.value is not None
    wanted = key.value if mark.followed is None else mark.followed
    in_spreadsheet = isinstance(entry.cell, float)
    as_shown = read_number(entry.text) if in_spreadsheet else reading
    if as_shown.grouped is not None and key.accepts(1000 * mark.value, wanted):
        mark.hint = mark.doubt = "grouping"
    elif in_spreadsheet and reading.value % 1000 and not reading.value % 1:
        mark.doubt = "grouped_by_spreadsheet" if key.accepts(mark.value / 1000, wanted) else ""
    if not mark.hint and not key.count and abs(mark.value - key.value) <= NEAR * key.tolerance:
        mark.doubt = "near"


def _mark_formulas(
    scheme: Record,
    entries: Mapping[str, SubmittedCell],
    void: Collection[str],
    marks: dict[str, AnswerMark],
) -> None:
    """Each sample is marked as a numeric problem, and the samples must agree."""
    samples, checks = scheme["samples"], scheme["checks"]
    places = [sample["values"] for sample in (*samples, *checks)]
    keys = list(map(keys_of, samples))
    given: dict[str, list[float]] = {}
    equivalent = set()
    for name, entry in entries.items():
        try:
            formula = read_formula(_text(entry), places[0])
            readings = formula.values(places)
        except UnreadableError as error:
            marks[name].verdict, marks[name].hint = "unreadable", error.cause
            continue
        if not formula.has_decimals and not any(
            mark in str(marks[name].key) for mark in (".", "sqrt", "pi")
        ):
            # 1/7 is no rounding of 17/120, but another formula.
            for at in keys:
                at[name] = replace(at[name], relative=1e-7, absolute=1e-6 * at[name].absolute)
        wanted = [at[name] for at in keys]
        wanted += [
            replace(wanted[0], value=v, absolute=a) for c in checks for v, a in [c["answers"][name]]
        ]
        given[name] = min(readings, key=lambda values: _distance(values, wanted))
        if name in void:
            given[name] = [math.nan] * len(places)
        elif all(map(Key.accepts, wanted, given[name])):
            equivalent.add(name)
    judged = [
        judge(sample, keys[i], {name: values[i] for name, values in given.items()})
        for i, sample in enumerate(samples)
    ]
    for name in given:
        _record(marks[name], CORRECT if name in equivalent else _agreed([j[name] for j in judged]))


def _distance(values: list[float], keys: list[Key]) -> float:
    """Of two readings, the one that is meant is nearer to the key in size."""
    pairs = zip(values, keys, strict=True)
    return sum(abs(math.log((abs(v) + 1e-30) / (abs(key.value) + 1e-30))) for v, key in pairs)


def _agreed(judgements: list[Judgement]) -> Judgement:
    verdicts = {judgement.verdict for judgement in judgements}
    if "carried" in verdicts and "wrong" not in verdicts:
        return Judgement("carried", min(judgement.share for judgement in judgements))
    (hint, share), times = Counter((j.hint, j.share) for j in judgements).most_common(1)[0]
    return (
        Judgement("wrong", share, hint)
        if hint and 2 * times > len(judgements)
        else Judgement("wrong")
    )
