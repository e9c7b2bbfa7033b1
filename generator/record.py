"""What issued.json keeps of one student's problem. Grading reads nothing else."""

from typing import Any

from .sheet import Sheet
from .variant import Variant

Record = dict[str, Any]


def problem_record(sheet: Sheet, slot: int, template: str, variant: Variant) -> Record:
    return {
        "template": template,
        "values": dict(variant.values),
        "problem": variant.resolved(),
        "answers": {
            q.name: {"key": float(q.key), "unit": q.unit.text, "points": q.points}
            for q in variant.questions
        },
    }


def key_cells(record: Record) -> dict[str, str]:
    """Each answer as it stands in key.csv."""
    return {name: f"{answer['key']:.10g}" for name, answer in record["answers"].items()}
