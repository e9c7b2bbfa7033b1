"""What issued.json keeps of one student's problem. Grading reads nothing else."""

from collections.abc import Sequence
from string import ascii_lowercase
from typing import Any

from ...errors import InputError
from ..formats.marking_rules import MarkingRules
from ..formats.sheet_file import Sheet
from ..variants.offered_releases import depends_on_choice, offer_of, stored_release
from ..variants.variant import Variant
from .numeric_key import numeric_scheme, settings
from .symbolic_key import symbolic_scheme

Record = dict[str, Any]


def problem_record(sheet: Sheet, slot: int, template: str, variant: Variant) -> Record:
    record = {
        "template": template,
        "values": dict(variant.values),
        "problem": variant.resolved(),
        **scheme_of(variant, settings(variant, sheet, slot)),
    }
    if discussions := _discussions(variant):
        record["discussions"] = discussions
    if choice := _choice(variant):
        record["choice"] = choice
    return record


def scheme_of(variant: Variant, rules: Sequence[MarkingRules]) -> Record:
    return (symbolic_scheme if variant.symbolic else numeric_scheme)(variant, rules)


def field_names(record: Record) -> list[str]:
    """What a student fills in, without the problem's number."""
    return [*record.get("choice", {}).get("solution", ()), *record["answers"]]


def key_cells(record: Record) -> dict[str, str]:
    """Each answer as it stands in key.csv."""
    cells = {name: str(n) for name, n in record.get("choice", {}).get("solution", {}).items()}
    for name, answer in record["answers"].items():
        formula = answer.get("formula", f"{answer['key']:.10g}")
        # A spreadsheet would take a formula with a leading minus for one of its own.
        cells[name] = f"({formula})" if "formula" in answer and formula[0] == "-" else formula
    return cells


def _discussions(variant: Variant) -> dict[str, float]:
    """The points that only the lecturer can give, named after the task's letter on the sheet."""
    found = {}
    for i, part in enumerate(variant.parts):
        if not part.questions and part.points:
            name = f"task_{ascii_lowercase[i] if len(variant.parts) <= 26 else i + 1}"
            if any(question.name == name for question in variant.questions):
                raise InputError(
                    "this name is needed for the points of a task without answers. Rename it.",
                    f"ask.{name}",
                    variant.template.file,
                )
            found[name] = part.points
    return found


def _choice(variant: Variant) -> Record | None:
    if (offer := offer_of(variant)) is None:
        return None
    return {
        "releases": [stored_release(force, variant.problem.structure) for force in offer.releases],
        "solution": dict(zip(offer.fields, offer.solution, strict=True)),
        "answers": [q.name for p in variant.parts for q in p.questions if depends_on_choice(p, q)],
    }
