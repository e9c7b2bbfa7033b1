"""What issued.json keeps of one student's problem. Grading reads nothing else."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import PlainValidator

from ...errors import InputError
from ..formats.marking_rules import MarkingRules
from ..formats.void import task_name
from ..variants.offered_releases import (
    StoredRelease,
    depends_on_choice,
    offer_of,
    read_release,
    stored_release,
)
from ..variants.variant import Variant
from .key import FormulaKey, Key
from .numeric_key import NumericKey, numeric_key
from .recorded_working import Tape
from .stored_values import Finite, JsonTable, NonNegative, Position, StoredTable
from .symbolic_key import SymbolicKey, symbolic_key

AnswerKey = NumericKey | SymbolicKey


@dataclass(frozen=True)
class ReleaseChoice(StoredTable):
    """The `releases` on offer, which are numbered from 1, and the `answers` that depend on them.

    `solution` holds the fields in which a student chooses, with the worked solution's numbers.
    """

    releases: tuple[Annotated[StoredRelease, PlainValidator(read_release)], ...]
    solution: Mapping[str, Position]
    answers: tuple[str, ...]

    def stored(self) -> JsonTable:
        return {"releases": self.releases, "solution": self.solution, "answers": self.answers}


@dataclass(frozen=True)
class ProblemRecord(StoredTable):
    """`template` is the name in the sheet file, and `values` are the drawn numbers.

    `problem` is the problem file with these numbers put in. `discussions` holds the points that
    only the lecturer can give. An invented problem keeps its text as `source`, since a later
    release may invent another.
    """

    template: str
    values: Mapping[str, Finite]
    problem: Mapping[str, Any]
    key: AnswerKey
    discussions: Mapping[str, NonNegative] = field(default_factory=dict)
    choice: ReleaseChoice | None = None
    source: str | None = None

    def stored(self) -> JsonTable:
        """The key's entries stand among the record's own."""
        table = {
            "template": self.template,
            "values": self.values,
            "problem": self.problem,
            **self.key.stored(),
        }
        if self.discussions:
            table["discussions"] = self.discussions
        if self.choice:
            table["choice"] = self.choice.stored()
        if self.source is not None:
            table["source"] = self.source
        return table

    @property
    def answers(self) -> Mapping[str, Key | FormulaKey]:
        return self.key.answers

    @property
    def is_invented(self) -> bool:
        return self.source is not None

    @property
    def title(self) -> str | Mapping[str, str]:
        title: str | Mapping[str, str] = self.problem.get("title", "")
        return title

    def field_names(self) -> list[str]:
        """What a student fills in, without the problem's number."""
        if self.choice:
            return [*self.choice.solution, *self.answers]
        return list(self.answers)

    def key_cells(self) -> dict[str, str]:
        """Each field as it stands in key.csv."""
        cells = {}
        if self.choice:
            cells = {name: str(number) for name, number in self.choice.solution.items()}
        return cells | {name: key.cell for name, key in self.answers.items()}


def problem_record(
    template: str, variant: Variant, rules: Sequence[MarkingRules], tape: Tape | None = None
) -> ProblemRecord:
    return ProblemRecord(
        template=template,
        values=dict(variant.values),
        problem=variant.resolved(),
        key=answer_key(variant, rules, tape),
        discussions=_discussions(variant),
        choice=_choice(variant),
    )


def answer_key(
    variant: Variant, rules: Sequence[MarkingRules], tape: Tape | None = None
) -> AnswerKey:
    """`rules` are those that all answers share, the nearest first."""
    if variant.symbolic:
        return symbolic_key(variant, rules)
    return numeric_key(variant, rules, tape)


def _discussions(variant: Variant) -> dict[str, float]:
    """The points of each task without answers, named after the task's letter on the sheet."""
    found = {}
    for index, part in enumerate(variant.parts):
        if part.questions or not part.points:
            continue
        name = task_name(index, len(variant.parts))
        if any(question.name == name for question in variant.questions):
            raise InputError(
                "this name is needed for the points of a task without answers. Rename it.",
                f"ask.{name}",
                variant.template.file,
            )
        found[name] = part.points
    return found


def _choice(variant: Variant) -> ReleaseChoice | None:
    offer = offer_of(variant)
    if offer is None:
        return None
    dependent = []
    for part in variant.parts:
        dependent += [q.name for q in part.questions if depends_on_choice(part, q)]
    return ReleaseChoice(
        releases=tuple(stored_release(force, offer.structure) for force in offer.releases),
        solution=dict(zip(offer.fields, offer.solution, strict=True)),
        answers=tuple(dependent),
    )
