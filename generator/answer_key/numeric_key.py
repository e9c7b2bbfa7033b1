"""A variant's marking scheme: the keys with their tolerances and mistakes, and the steps between."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ...solver.mechanics.reference_stiffness import ReferenceStiffness
from ...solver.model import quantities as q
from ..formats.marking_rules import MarkingRules
from ..formats.sheet_file import Sheet
from ..variants.variant import Question, Variant
from .key import Key, keys_of
from .recorded_working import tape_of
from .stored_steps import condense
from .typical_mistakes import mistaken_answers

Scheme = dict[str, Any]
DEFAULT_TOLERANCE = 0.01
# The absolute floor, as a share of the problem's values of the same kind.
FLOOR, FLOOR_AT_ZERO = 1e-4, 1e-3
# In kN, m and rad. Anything smaller is round-off.
NOISE = 1e-12


def settings(variant: Variant, sheet: Sheet | None, slot: int) -> list[MarkingRules]:
    """The rules that the problem's answers share, the nearest first."""
    own = variant.template.spec
    return [sheet.spec.problems[slot], own, sheet.spec] if sheet else [own]


def answer_keys(variant: Variant, sheet: Sheet | None = None, slot: int = 0) -> dict[str, Key]:
    return keys_of(numeric_scheme(variant, settings(variant, sheet, slot)))


def numeric_scheme(
    variant: Variant, rules: Sequence[MarkingRules], sample: Callable[[float], float] | None = None
) -> Scheme:
    """`sample` gives a symbolic value's number at one sample of the symbols."""
    questions = variant.questions
    tape = tape_of(tuple((question.name, question.step) for question in questions), sample or float)
    graph = condense(tape, {question.name: question.unit.size for question in questions})
    values = {question.name: (sample or float)(question.step.value) for question in questions}
    scales, mistakes = _scales(variant, values), mistaken_answers(tape)
    answers = {}
    for question in questions:
        name, size, nearest = question.name, question.unit.size, [question.entry, *rules]
        is_zero = abs(values[name]) <= 1e-9 * scales[name]
        floor = (FLOOR_AT_ZERO if is_zero else FLOOR) * scales[name]
        floor = max(floor, tape.rounding(tape.asked[name])) / size
        answers[name] = {
            "key": values[name] / size + 0.0,
            "unit": question.unit.text,
            "points": question.points,
            "step": graph.asked[name],
            **_rules(question, nearest, floor),
        }
        if isinstance(question.quantity, q.Delta | q.Unknown) and (
            stiffness := _reference(variant)
        ):
            mistakes[name].append(("unscaled", values[name] / (sample or float)(stiffness)))
        if found := _distinct(mistakes[name], values[name], size):
            answers[name]["mistakes"] = found
    return {"answers": answers, "steps": graph.steps, "hidden": graph.hidden}


def _reference(variant: Variant) -> float | None:
    """The stiffness by which δ' and Y are scaled."""
    problem = variant.problem
    kind = "EA" if problem.structure.is_truss else "EI"
    return ReferenceStiffness(problem.structure, kind, problem.reference.get(kind)).value


def _rules(question: Question, nearest: Sequence[MarkingRules], floor: float) -> dict[str, Any]:
    """Only what differs from the default is written."""
    is_count = isinstance(question.quantity, q.Determinacy)
    stated = next((rule.tolerance for rule in nearest if rule.tolerance is not None), None)
    relative = DEFAULT_TOLERANCE if stated is None else stated.get("relative", 0.0)
    # A lecturer who asks for more than the default accuracy gets a lower floor too.
    floor = float(f"{floor * min(1.0, relative / DEFAULT_TOLERANCE):.4g}")
    absolute = max((stated or {}).get("absolute", floor), NOISE / question.unit.size)
    found: dict[str, Any] = {"tolerance": [0.0, 1e-6] if is_count else [relative, absolute]}
    carried = next((rule.carried for rule in nearest if rule.carried is not None), 1.0)
    if carried != 1:
        found["carried"] = carried
    if shares := {k: share for rule in nearest[::-1] for k, share in rule.mistakes.items()}:
        found["shares"] = shares
    return found | {"count": True} if is_count else found


def _scales(variant: Variant, values: Mapping[str, float]) -> dict[str, float]:
    """For each answer, the size of the values of its kind in the same task."""
    scales = {}
    for part in variant.parts:
        state = part.working.state if part.working and not variant.symbolic else None
        for question in part.questions:
            alike = (
                abs(values[other.name])
                for other in part.questions
                if type(other.quantity) is type(question.quantity)
                and other.step.dimension == question.step.dimension
            )
            scale = max(alike)
            if state and isinstance(question.quantity, q.Force | q.EndMoment):
                scale = max(scale, state.scale("M" if question.step.dimension.length else "Q"))
            scales[question.name] = scale
    return scales


def _distinct(mistakes: list[tuple[str, float]], key: float, size: float) -> list[list[Any]]:
    changed = ((hint, value) for hint, value in mistakes if abs(value - key) > 1e-6 * abs(key))
    found = {(hint, float(f"{value / size:.6g}")): None for hint, value in changed}
    return [[hint, value] for hint, value in found if abs(value * size) > 1e-9 * abs(key) + NOISE]
