"""What makes a variant fair. The rules read a working's steps and state, so any method has them.

A few trial variants show what is usual for a template: its `FairnessNorm`. A rule that they hardly ever
meet is dropped for that template, with a warning.
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from statistics import median
from typing import Literal, NamedTuple

from ...errors import DisagreementError, InputError, located
from ...solver.mechanics.stiffness import StiffnessSolution
from ...solver.model.quantities import ANGLE, Determinacy, Force, Movement, Point
from ...solver.model.structure import Structure
from ...solver.tasks.registry import METHODS
from ..answer_key.numeric_key import DEFAULT_TOLERANCE
from ..answer_key.recorded_working import tape_of
from ..formats.expressions import Values
from ..formats.template import Template
from ..variants.parameters import draw_values
from ..variants.variant import Question, Variant, build_variant

TRIALS, TRIALS_TO_PASS = 24, 3
ATTEMPTS = 200
# An answer is near zero below a share of its usual size: the greater one if it can change sign.
SHARE_OF_USUAL, SHARE_BETWEEN_SIGNS = 0.1, 0.3
SHARE_OF_STATE = 0.02
GREATEST_DEFLECTION, GREATEST_ANGLE = 1 / 100, 0.1


class Objection(NamedTuple):
    """Why a variant is unfair. `answer` is empty where the whole problem is meant."""

    rule: Literal["steps", "zero", "rounding", "deflection"]
    answer: str = ""

    def __str__(self) -> str:
        return {
            "steps": "other steps than usual",
            "zero": f"{self.answer} is near zero",
            "rounding": f"four-digit hand work can miss {self.answer}",
            "deflection": "implausibly large deflection",
        }[self.rule]


REMEDIES = {
    "steps": "Keep each load and each extreme in one stretch, with `require` or narrower ranges",
    "zero": "Narrow the ranges, or ask for another value",
    "rounding": "Choose other redundants, ask for another value, or widen its `tolerance`",
    "deflection": "Raise the stiffnesses, or lower the loads",
}


@dataclass(frozen=True)
class VariantTraits:
    """All that the rules need to know of a variant. `flaws` need no comparison with others."""

    steps: tuple[int, ...]
    pattern: Hashable
    answers: Mapping[str, float]
    flaws: tuple[Objection, ...]


@dataclass(frozen=True)
class FairnessNorm:
    """`usual` is None where there is nothing to compare with, as for an invented structure.

    Below its `least` size an answer is near zero. The `fixed` answers are the same in every variant.
    """

    applies: bool = True
    usual: Hashable = None
    least: Mapping[str, float] = field(default_factory=dict)
    fixed: frozenset[str] = frozenset()
    dropped: frozenset[Objection] = frozenset()
    warnings: tuple[str, ...] = ()

    def objections(self, variant: Variant) -> list[Objection]:
        if not self.applies:
            return []
        return self.judge(traits(variant)) + ([] if self.usual else list(_small_forces(variant)))

    def judge(self, found: VariantTraits) -> list[Objection]:
        small = [name for name, least in self.least.items() if abs(found.answers[name]) < least]
        reasons = [*(Objection("zero", name) for name in small), *found.flaws]
        if self.usual and (found.steps, found.pattern) != self.usual:
            reasons.append(Objection("steps"))
        return [reason for reason in reasons if reason not in self.dropped]


def traits(variant: Variant) -> VariantTraits:
    # A degree of indeterminacy is a count: zero is as good as any other.
    questions = [q for q in variant.questions if not isinstance(q.quantity, Determinacy)]
    tape = tape_of(tuple((question.name, question.step) for question in questions), float)
    flaws = [
        Objection("rounding", q.name)
        for q in questions
        if q.key and tape.rounding(tape.asked[q.name]) / q.unit.size > _margin(q, variant)
    ]
    if _moves_too_far(variant):
        flaws.append(Objection("deflection"))
    systems = sorted(line[1] for line in tape.lines if line[0] == "system")
    steps = (sum(1 for step in tape.steps if step.value), *systems)
    return VariantTraits(
        steps, tuple(_pattern(variant)), {q.name: q.key for q in questions}, tuple(flaws)
    )


def _margin(question: Question, variant: Variant) -> float:
    """The usual tolerance, or the template's own where that is wider."""
    rule = question.entry.tolerance or variant.template.spec.tolerance or {}
    relative = max(rule.get("relative", 0.0), DEFAULT_TOLERANCE)
    return max(relative * abs(question.key), rule.get("absolute", 0.0))


@lru_cache(maxsize=256)
def norm_of(template: Template) -> FairnessNorm:
    """It depends on the template alone, so it is the same for every sheet and student."""
    spec = template.spec
    if spec.symbols or not spec.variants.fair or not (trials := _trials(template)):
        return FairnessNorm(applies=False)
    shapes = Counter((trial.steps, trial.pattern) for trial in trials)
    # Among shapes that are about equally common, the full one beats one with a step missing.
    common = [shape for shape, count in shapes.items() if count >= 0.6 * max(shapes.values())]
    usual = max(common, key=lambda shape: (shape[0], shapes[shape]))
    alike = [trial for trial in trials if (trial.steps, trial.pattern) == usual]
    columns = {name: [trial.answers[name] for trial in alike] for name in alike[0].answers}
    fixed = (name for name, v in columns.items() if math.isclose(min(v), max(v), rel_tol=0.02))
    least = {name: _least_size(values) for name, values in columns.items()}
    norm = FairnessNorm(usual=usual, least=least, fixed=frozenset(fixed))
    dropped = _hopeless([set(norm.judge(trial)) for trial in trials])
    warnings = [
        f"{template.file}: {reason} in nearly every variant, so such variants are issued too. "
        f"{REMEDIES[reason.rule]}."
        for reason in dropped
        # Where only forces are asked for, stiffnesses may well be mere ratios.
        if reason.rule != "deflection" or _asks_for_movement(template)
    ]
    return replace(norm, dropped=frozenset(dropped), warnings=tuple(warnings))


def fair_variant(template: Template, seed: str) -> Variant:
    """The variant of this seed if it is fair, or else the next one that is."""
    norm, variant = norm_of(template), None
    for attempt in range(ATTEMPTS):
        variant = build_variant(
            template, values_of(template, seed + f"\0{attempt}" * bool(attempt))
        )
        if not norm.objections(variant):
            break
    assert variant is not None
    return variant


def values_of(template: Template, seed: str) -> Values:
    with located(file=template.file):
        return draw_values(template.spec, seed)


def _trials(template: Template) -> list[VariantTraits]:
    """Nothing, if there is only one variant. Faults are left to those who draw for real."""
    drawn = [tuple(values_of(template, f"trial {i}").items()) for i in range(TRIALS)]
    found = {}
    for values in dict.fromkeys(drawn) if len(set(drawn)) > 1 else ():
        try:
            found[values] = traits(build_variant(template, dict(values)))
        except (InputError, DisagreementError):
            continue
    return [found[values] for values in drawn if values in found]


def _least_size(values: list[float]) -> float:
    share = SHARE_BETWEEN_SIGNS if min(values) < 0 < max(values) else SHARE_OF_USUAL
    return share * median(map(abs, values))


def _hopeless(objections: list[set[Objection]]) -> list[Objection]:
    """The commonest objections, as many as must go before enough trials pass."""
    dropped: list[Objection] = []
    while sum(not found for found in objections) < min(TRIALS_TO_PASS, len(objections)):
        counts = Counter(reason for found in objections for reason in sorted(found))
        dropped.append(counts.most_common(1)[0][0])
        objections = [found - {dropped[-1]} for found in objections]
    return dropped


def _pattern(variant: Variant) -> Iterator[Hashable]:
    """The method of each task, and into how many stretches each diagram falls."""
    for part in variant.parts:
        if part.working:
            yield part.working.task.method
            if state := part.working.state:
                for name, member in state.structure.members.items():
                    kind = "N" if member.bar else "M"
                    yield state.carries(kind, name) and len(state.diagram(kind, name).breaks)


def _small_forces(variant: Variant) -> Iterator[Objection]:
    for part in variant.parts:
        if part.working and (state := part.working.state):
            for question in part.questions:
                if isinstance(question.quantity, Force):
                    # Moments are about an eighth of a force times a member's length.
                    length = state.structure.typical_length / 8
                    size = state.force_scale * length**question.step.dimension.length
                    if abs(question.step.value) < SHARE_OF_STATE * size:
                        yield Objection("zero", question.name)


def _asks_for_movement(template: Template) -> bool:
    keys = {"u", "w", "phi", "twist", "kink", "distance", "du", "dw"}
    return any(
        (task.method in METHODS and METHODS[task.method].finds_deflections)
        or any(keys & a.model_fields_set for a in task.ask.values())
        for task in template.spec.tasks
    )


def _moves_too_far(variant: Variant) -> bool:
    for question in variant.questions:
        turns = isinstance(question.quantity, Movement) and question.step.dimension == ANGLE
        if turns and abs(question.step.value) > GREATEST_ANGLE:
            return True
    structure = variant.problem.structure
    if not all(m.EI or m.bar for m in structure.members.values()):
        return False
    tasks = (task for task in variant.problem.tasks if METHODS[task.method].needs_stability)
    solutions = map(variant.problem.by_stiffness, {task.case for task in tasks if task.case})
    return any(_deflection(solution) > GREATEST_DEFLECTION for solution in solutions)


def _deflection(solution: StiffnessSolution) -> float:
    """The greatest movement as a share of the span. A cantilever spans twice its length."""
    structure = solution.structure
    supports = [structure.position(Point(node)) for node in structure.supports]
    places = map(structure.position, _nodes_and_middles(structure))
    reach = max(min(math.dist(place, s) for s in supports) for place in places)
    return greatest_movement(solution) / (2 * reach)


def greatest_movement(solution: StiffnessSolution) -> float:
    points = _nodes_and_middles(solution.structure)
    return max(math.hypot(*solution.movement(point)[:2]) for point in points)


def _nodes_and_middles(structure: Structure) -> list[Point]:
    middles = (Point(member=name, x=m.length / 2) for name, m in structure.members.items())
    return [*map(Point, structure.nodes), *middles]
