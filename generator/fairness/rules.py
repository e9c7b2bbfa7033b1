"""What makes a variant fair.

A few trial variants show what is usual for a template: its `FairnessNorm`. Say the 24 trials of a
two-span beam all take the same steps, and give support moments with a median size of 45 kNm, all
negative. Then a variant is unfair if that moment is below 4.5 kNm in size, if it takes other steps,
or if it has a flaw of its own, such as an answer that rounding can miss. A rule that the trials
hardly ever meet is dropped for that template, with a warning.
"""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from statistics import median
from typing import NamedTuple

from ...errors import DisagreementError, InputError, located
from ...solver.tasks.registry import METHODS
from ..answer_key.recorded_working import Tape
from ..formats.expressions import Values
from ..formats.template import Template
from ..variants.parameters import draw_values
from ..variants.variant import Variant, build_variant
from .variant_traits import Objection, WorkingShape, measured_questions, small_forces
from .variant_traits import VariantTraits as VariantTraits
from .variant_traits import greatest_movement as greatest_movement
from .variant_traits import traits as traits

TRIALS = 24
TRIALS_TO_PASS = 3
ATTEMPTS = 200
# An answer is near zero below a share of its usual size: the greater one if it can change sign.
SHARE_OF_USUAL = 0.1
SHARE_BETWEEN_SIGNS = 0.3
# A shape with this share of the commonest one's trials is about as common.
ABOUT_AS_COMMON = 0.6
# An answer that varies by less than this share is the same in every variant.
FIXED_WITHIN = 0.02
MOVEMENT_KEYS = frozenset({"u", "w", "phi", "twist", "kink", "distance", "du", "dw"})

REMEDIES = {
    "steps": "Keep each load and each extreme in one stretch, with `require` or narrower ranges",
    "zero": "Narrow the ranges, or ask for another value",
    "rounding": "Choose other redundants, ask for another value, or widen its `tolerance`",
    "deflection": "Raise the stiffnesses, or lower the loads",
}


class Assessment(NamedTuple):
    """Where the rules have recorded all of a variant's answers, its key can use their `tape`."""

    objections: list[Objection]
    tape: Tape | None


@dataclass(frozen=True)
class FairnessNorm:
    """`usual` is None where there is nothing to compare with, as for an invented structure.

    Below its `least` size an answer is near zero. The `fixed` answers are the same in every variant.
    """

    applies: bool = True
    usual: WorkingShape | None = None
    least: Mapping[str, float] = field(default_factory=dict)
    fixed: frozenset[str] = frozenset()
    dropped: frozenset[Objection] = frozenset()
    warnings: tuple[str, ...] = ()

    def assess(self, variant: Variant) -> Assessment:
        if not self.applies:
            return Assessment([], None)
        questions = measured_questions(variant)
        tape = Tape(questions)
        objections = self.judge(traits(variant, tape))
        if self.usual is None:
            objections += small_forces(variant)
        if len(questions) < len(variant.questions):
            return Assessment(objections, None)
        return Assessment(objections, tape)

    def objections(self, variant: Variant) -> list[Objection]:
        return self.assess(variant).objections

    def judge(self, found: VariantTraits) -> list[Objection]:
        reasons = []
        for name, least in self.least.items():
            if abs(found.answers[name]) < least:
                reasons.append(Objection("zero", name))
        reasons += found.flaws
        if self.usual is not None and found.shape != self.usual:
            reasons.append(Objection("steps"))
        return [reason for reason in reasons if reason not in self.dropped]


@lru_cache(maxsize=256)  # It solves 24 variants, and `solve` with a seed needs it at every call.
def norm_of(template: Template) -> FairnessNorm:
    """It depends on the template alone, so it is the same for every sheet and student."""
    spec = template.spec
    if spec.symbols or not spec.variants.fair:
        return FairnessNorm(applies=False)
    trials = _trials(template)
    if not trials:
        return FairnessNorm(applies=False)
    norm = _usual_among(trials)
    dropped = _hopeless([set(norm.judge(trial)) for trial in trials])
    warnings = []
    for reason in dropped:
        # Where only forces are asked for, stiffnesses may well be mere ratios.
        if reason.rule != "deflection" or _asks_for_movement(template):
            warnings.append(
                f"{template.file}: {reason} in nearly every variant, so such variants are issued "
                f"too. {REMEDIES[reason.rule]}."
            )
    return replace(norm, dropped=frozenset(dropped), warnings=tuple(warnings))


def fair_variant(template: Template, seed: str) -> Variant:
    """The variant of this seed if it is fair, or else the next one that is."""
    norm = norm_of(template)
    variant = build_variant(template, values_of(template, seed))
    for attempt in range(1, ATTEMPTS):
        if not norm.objections(variant):
            break
        variant = build_variant(template, values_of(template, f"{seed}\0{attempt}"))
    return variant


def values_of(template: Template, seed: str) -> Values:
    with located(file=template.file):
        return draw_values(template.spec, seed)


def _trials(template: Template) -> list[VariantTraits]:
    """Nothing, if there is only one variant. Faults are left to those who draw for real."""
    drawn = [tuple(values_of(template, f"trial {i}").items()) for i in range(TRIALS)]
    distinct = dict.fromkeys(drawn)
    if len(distinct) == 1:
        return []
    found = {}
    for values in distinct:
        try:
            found[values] = traits(build_variant(template, dict(values)))
        except (InputError, DisagreementError):
            continue
    return [found[values] for values in drawn if values in found]


def _usual_among(trials: list[VariantTraits]) -> FairnessNorm:
    usual = _usual_shape(trials)
    alike = [trial for trial in trials if trial.shape == usual]
    least = {}
    fixed = set()
    for name in alike[0].answers:
        values = [trial.answers[name] for trial in alike]
        least[name] = _least_size(values)
        if math.isclose(min(values), max(values), rel_tol=FIXED_WITHIN):
            fixed.add(name)
    return FairnessNorm(usual=usual, least=least, fixed=frozenset(fixed))


def _usual_shape(trials: list[VariantTraits]) -> WorkingShape:
    """Among shapes that are about equally common, the full one beats one with a step missing."""
    counts = Counter(trial.shape for trial in trials)
    enough = ABOUT_AS_COMMON * max(counts.values())
    common = [shape for shape, count in counts.items() if count >= enough]
    return max(common, key=lambda shape: (shape.steps, counts[shape]))


def _least_size(values: list[float]) -> float:
    changes_sign = min(values) < 0 < max(values)
    share = SHARE_BETWEEN_SIGNS if changes_sign else SHARE_OF_USUAL
    return share * median(map(abs, values))


def _hopeless(objections: list[set[Objection]]) -> list[Objection]:
    """The commonest of the trials' objections, as many as must go before enough trials pass."""
    must_pass = min(TRIALS_TO_PASS, len(objections))
    dropped = []
    while objections.count(set()) < must_pass:
        counts: Counter[Objection] = Counter()
        for of_trial in objections:
            counts.update(sorted(of_trial))
        commonest, _ = counts.most_common(1)[0]
        dropped.append(commonest)
        objections = [of_trial - {commonest} for of_trial in objections]
    return dropped


def _asks_for_movement(template: Template) -> bool:
    for task in template.spec.tasks:
        if task.method in METHODS and METHODS[task.method].finds_deflections:
            return True
        if any(MOVEMENT_KEYS & ask.model_fields_set for ask in task.ask.values()):
            return True
    return False
