"""Marking δ and X for the primary system that the student chose."""

import math
from collections.abc import Mapping
from dataclasses import replace

from ...errors import DisagreementError, InputError, MovableError
from ...generator.answer_key.problem_record import Record, scheme_of
from ...generator.formats.marking_rules import MarkingRules
from ...generator.formats.template import Template
from ...generator.formats.value_types import validate
from ...generator.issued.issued_file import IssuedFolder
from ...generator.variants.offered_releases import with_releases
from ...generator.variants.variant import build_variant
from ..marks import AnswerMark
from ..reading.numbers import UnreadableError
from ..reading.submissions import SubmittedCell, shortened
from .mark_answers import mark_answers, read_entry


def mark_with_choice(
    issued: IssuedFolder, slot: int, record: Record, entries: Mapping[str, SubmittedCell]
) -> dict[str, AnswerMark]:
    """Without a readable choice, δ and X are marked for the worked solution's primary system."""
    choice = record["choice"]
    fields = {name: _release(entries.get(name), choice) for name in choice["solution"]}
    answers = {name: entry for name, entry in entries.items() if name not in fields}
    chosen = [int(mark.value) for mark in fields.values() if mark.value is not None]
    scheme, fault = record, ""
    if len(chosen) < len(fields):
        fault = "no_releases"
    elif len(set(chosen)) < len(chosen):
        fault = "same_release"
    elif chosen != list(choice["solution"].values()):
        try:
            scheme = _scheme_for(issued, slot, record, chosen)
        except MovableError:
            fault = "mechanism"
        except (InputError, DisagreementError):
            fault = "unsolved_choice"
    void = choice["answers"] if fault not in ("", "no_releases") else ()
    marks = mark_answers(scheme, answers, void)
    for name in choice["answers"] if fault else ():
        mark = marks[name]
        mark.key = "" if void else mark.key
        if mark.verdict == "wrong":
            mark.hint = fault if void else mark.hint or fault
            mark.doubt = fault if fault in ("no_releases", "unsolved_choice") else ""
    for mark in fields.values():
        if void:
            mark.verdict, mark.hint = "wrong", fault
    return fields | marks


def _release(entry: SubmittedCell | None, choice: Record) -> AnswerMark:
    """A choice earns no points by itself, and any that is not movable is right."""
    if entry is None:
        return AnswerMark("blank", 0.0, "")
    mark = AnswerMark("unreadable", 0.0, "", given=shortened(entry.text), hint="unknown_release")
    try:
        cell = entry.text.strip("()") if isinstance(entry.cell, str) else entry.cell
        number = read_entry(replace(entry, cell=cell)).value
    except UnreadableError:
        return mark
    if number.is_integer() and 1 <= number <= len(choice["releases"]):
        mark.verdict, mark.hint, mark.value = "correct", "", number
    return mark


def _scheme_for(issued: IssuedFolder, slot: int, record: Record, chosen: list[int]) -> Record:
    """Solved again from the problem's text in issued.json. All other keys must be as issued."""
    name, choice = record["template"], record["choice"]
    template = Template(name, name, record.get("source") or issued.templates[name])
    variant = build_variant(template, record["values"])
    variant = with_releases(variant, [choice["releases"][number - 1] for number in chosen])
    entry, sheet = (
        validate(MarkingRules, {key: data[key] for key in MarkingRules.model_fields if key in data})
        for data in (issued.sheet["problems"][slot], issued.sheet)
    )
    scheme = scheme_of(variant, [entry, template.spec, sheet])
    for answer, before in record["answers"].items():
        now = scheme["answers"][answer]
        now["points"] = before["points"]
        if answer not in choice["answers"]:
            if not math.isclose(now["key"], before["key"], rel_tol=1e-6, abs_tol=1e-9):
                raise DisagreementError(f"{answer} is no longer what was issued")
            now["tolerance"] = list(map(max, now["tolerance"], before["tolerance"]))
    return scheme
