"""A variant's numeric key: each answer with its tolerance and mistakes, and the steps between."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated

from pydantic import PlainValidator

from ...solver.mechanics.reference_stiffness import ReferenceStiffness
from ...solver.model import quantities as q
from ..formats.marking_rules import MarkingRules
from ..formats.sheet_file import Sheet
from ..variants.variant import Part, Question, Variant
from .key import Key, Margin
from .recorded_working import Tape
from .step_list import ListedStep, read_step
from .stored_steps import condense
from .stored_values import JsonTable, Position, StoredTable
from .typical_mistakes import mistaken_answers

DEFAULT_TOLERANCE = 0.01
MARGIN_OF_A_COUNT = Margin(0.0, 1e-6)
# The absolute floor, as a share of the problem's values of the same kind.
FLOOR = 1e-4
FLOOR_AT_ZERO = 1e-3
# A value below this share of another is zero beside it.
NEGLIGIBLE = 1e-9
# A mistake that changes the key by less than this share is none.
LEAST_CHANGE = 1e-6
# In kN, m and rad. Anything smaller is round-off.
NOISE = 1e-12


@dataclass(frozen=True)
class NumericKey(StoredTable):
    """`hidden` names the steps that are not asked, but in which a slip shows in several answers."""

    answers: Mapping[str, Key]
    steps: tuple[Annotated[ListedStep, PlainValidator(read_step)], ...]
    hidden: tuple[Position, ...]

    def stored(self) -> JsonTable:
        return {
            "answers": {name: key.stored() for name, key in self.answers.items()},
            "steps": [step.stored() for step in self.steps],
            "hidden": self.hidden,
        }


def settings(variant: Variant, sheet: Sheet | None, slot: int) -> list[MarkingRules]:
    """The rules that the problem's answers share, the nearest first."""
    own = variant.template.spec
    if sheet is None:
        return [own]
    return [sheet.spec.problems[slot], own, sheet.spec]


def answer_keys(variant: Variant, sheet: Sheet | None = None, slot: int = 0) -> dict[str, Key]:
    return dict(numeric_key(variant, settings(variant, sheet, slot)).answers)


def numeric_key(
    variant: Variant, rules: Sequence[MarkingRules], tape: Tape | None = None
) -> NumericKey:
    """`tape` is the recording of all the variant's answers, where the caller has one."""
    questions = variant.questions
    if tape is None:
        tape = Tape(questions)
    condensed = condense(tape, {question.name: question.unit.size for question in questions})
    values = {question.name: tape.number(question.step.value) for question in questions}
    floors = _floors(variant, values, tape)
    mistakes = mistaken_answers(tape)
    answers = {}
    for question in questions:
        name = question.name
        nearest = [question.entry, *rules]
        if stiffness := _scaling_stiffness(variant, question):
            mistakes[name].append(("unscaled", values[name] / tape.number(stiffness)))
        answers[name] = Key(
            value=values[name] / question.unit.size + 0.0,
            unit=question.unit.text,
            points=question.points,
            margin=_margin(question, nearest, floors[name]),
            step=condensed.asked[name],
            carried=_carried(nearest),
            shares=_shares(nearest),
            count=isinstance(question.quantity, q.Determinacy),
            worked=_distinct(mistakes[name], values[name], question.unit.size),
        )
    return NumericKey(answers, condensed.steps, condensed.hidden)


def _scaling_stiffness(variant: Variant, question: Question) -> float | None:
    """The stiffness by which a δ' or a Y is scaled."""
    if not isinstance(question.quantity, q.Delta | q.Unknown):
        return None
    problem = variant.problem
    kind = "EA" if problem.structure.is_truss else "EI"
    return ReferenceStiffness(problem.structure, kind, problem.reference.get(kind)).value


def _margin(question: Question, nearest: Sequence[MarkingRules], floor: float) -> Margin:
    if isinstance(question.quantity, q.Determinacy):
        return MARGIN_OF_A_COUNT
    stated = _stated_tolerance(nearest)
    relative = stated.get("relative", 0.0)
    # A lecturer who asks for more than the default accuracy gets a lower floor too.
    floor *= min(1.0, relative / DEFAULT_TOLERANCE)
    absolute = stated.get("absolute", float(f"{floor:.4g}"))
    return Margin(relative, max(absolute, NOISE / question.unit.size))


def _stated_tolerance(nearest: Sequence[MarkingRules]) -> Mapping[str, float]:
    for rules in nearest:
        if rules.tolerance is not None:
            return rules.tolerance
    return {"relative": DEFAULT_TOLERANCE}


def _carried(nearest: Sequence[MarkingRules]) -> float:
    for rules in nearest:
        if rules.carried is not None:
            return rules.carried
    return 1.0


def _shares(nearest: Sequence[MarkingRules]) -> dict[str, float]:
    shares: dict[str, float] = {}
    for rules in reversed(nearest):
        shares.update(rules.mistakes)
    return shares


def _floors(variant: Variant, values: Mapping[str, float], tape: Tape) -> dict[str, float]:
    """Each answer's absolute tolerance unless one is stated. It always covers rounding by hand."""
    floors = {}
    for part in variant.parts:
        for question in part.questions:
            name = question.name
            scale = _largest_alike(part, question, values)
            if not variant.symbolic:
                scale = max(scale, _size_in_state(part, question))
            is_zero = abs(values[name]) <= NEGLIGIBLE * scale
            share = FLOOR_AT_ZERO if is_zero else FLOOR
            floors[name] = max(share * scale, tape.rounding(name)) / question.unit.size
    return floors


def _largest_alike(part: Part, question: Question, values: Mapping[str, float]) -> float:
    """Among the answers of the same kind in the same task."""
    return max(
        abs(values[other.name])
        for other in part.questions
        if type(other.quantity) is type(question.quantity)
        and other.step.dimension == question.step.dimension
    )


def _size_in_state(part: Part, question: Question) -> float:
    """How large such forces or moments are in the task's final state, or 0 for other answers."""
    state = part.working.state if part.working else None
    if not state or not isinstance(question.quantity, q.Force | q.EndMoment):
        return 0.0
    return state.scale("M" if question.step.dimension.length else "Q")


def _distinct(
    mistakes: list[tuple[str, float]], right: float, unit_size: float
) -> tuple[tuple[str, float], ...]:
    """In the answer's unit, without repeats, and without those that give the key or zero."""
    found = []
    for hint, value in mistakes:
        in_unit = float(f"{value / unit_size:.6g}")
        differs = abs(value - right) > LEAST_CHANGE * abs(right)
        if differs and abs(in_unit * unit_size) > NEGLIGIBLE * abs(right) + NOISE:
            found.append((hint, in_unit))
    return tuple(dict.fromkeys(found))
