"""A symbolic problem's key. Formulas are compared by their values at samples of the symbols."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Annotated, Any

from pydantic import Field

from ...errors import InputError
from ...solver.algebra.scalars import is_exact
from ..formats.expressions import Values, evaluate
from ..formats.marking_rules import MarkingRules
from ..variants.parameters import hashed, unmet_requirement
from ..variants.variant import Variant, as_text
from .key import FormulaKey
from .numeric_key import NumericKey, numeric_key
from .recorded_working import Tape
from .stored_values import Finite, JsonTable, NonNegative, StoredTable

# A symbol is sampled between 1/spread and spread. Near one, a formula with a slip stays near the
# key, so these samples serve for carrying forward.
NEAR_SAMPLES = 3
NEAR_SPREAD = 1.7
# Far from one, each term of a sum is the largest somewhere.
FAR_SAMPLES = 5
FAR_SPREAD = 30.0
# Where `require` ties the symbols closely, the samples stay this near the drawing's own values.
TIED_SPREAD = 1.2
ATTEMPTS = 60
FORMULA_LIMIT = 10**5


@dataclass(frozen=True)
class SampledKey(NumericKey):
    """The numeric key where the symbols have these `values`."""

    values: Mapping[str, Finite]

    def stored(self) -> JsonTable:
        return {"values": self.values, **super().stored()}


@dataclass(frozen=True)
class FarCheck(StoredTable):
    """Each answer's value and absolute tolerance, where the symbols have these `values`."""

    values: Mapping[str, Finite]
    answers: Mapping[str, tuple[Finite, NonNegative]]

    def stored(self) -> JsonTable:
        return {"values": self.values, "answers": self.answers}


@dataclass(frozen=True)
class SymbolicKey(StoredTable):
    """Each of the `samples` is marked as a numeric problem. The `checks` only say what is correct."""

    answers: Mapping[str, FormulaKey]
    samples: Annotated[tuple[SampledKey, ...], Field(min_length=1)]
    checks: tuple[FarCheck, ...]

    def stored(self) -> JsonTable:
        return {
            "answers": {name: key.stored() for name, key in self.answers.items()},
            "samples": [sample.stored() for sample in self.samples],
            "checks": [check.stored() for check in self.checks],
        }


def formula_text(value: float) -> str:
    return as_text(value).replace("**", "^").replace("Abs(", "abs(")


def symbolic_key(variant: Variant, rules: Sequence[MarkingRules]) -> SymbolicKey:
    sampler = _Sampler(variant, rules)
    samples = tuple(islice(sampler.keys(NEAR_SPREAD), NEAR_SAMPLES))
    checks = tuple(map(_as_check, islice(sampler.keys(FAR_SPREAD), FAR_SAMPLES)))
    if not samples:
        raise InputError(
            "the answers have no value for most sizes of the symbols, so they cannot be marked. "
            "Give each symbol a typical value under [parameters].",
            "symbols",
            variant.template.file,
        )
    answers = {
        question.name: FormulaKey(
            value=float(question.key),
            unit="",
            points=question.points,
            margin=samples[0].answers[question.name].margin,
            formula=formula_text(question.key),
        )
        for question in variant.questions
    }
    return SymbolicKey(answers, samples, checks)


def _as_check(sample: SampledKey) -> FarCheck:
    answers = {name: (key.value, key.margin.absolute) for name, key in sample.answers.items()}
    return FarCheck(sample.values, answers)


class _Sampler:
    def __init__(self, variant: Variant, rules: Sequence[MarkingRules]) -> None:
        self.variant = variant
        self.rules = rules
        # SymPy is slow to print, and every sample needs the same expressions.
        self._texts: dict[Any, str] = {}

    def keys(self, spread: float) -> Iterator[SampledKey]:
        """One for each sample that meets `require` and at which the whole working has a value."""
        for sample in self._samples(spread):
            try:
                key = self._key_at(sample)
            except InputError:
                continue
            if key and _is_finite(key):
                yield SampledKey(key.answers, key.steps, key.hidden, sample)

    def _samples(self, spread: float) -> Iterator[Values]:
        symbols = self.variant.template.spec.symbols
        drawn = self.variant.reader.values
        for attempt in range(ATTEMPTS):
            yield {name: _between(spread, name, attempt) for name in symbols}
        for attempt in range(ATTEMPTS, 2 * ATTEMPTS):
            yield {
                name: float(drawn[name]) * _between(TIED_SPREAD, name, attempt) for name in symbols
            }

    def _key_at(self, sample: Values) -> NumericKey | None:
        variant = self.variant
        number = partial(self._number, sample)
        parameters = {name: number(value) for name, value in variant.reader.values.items()}
        if unmet_requirement(variant.template.spec, parameters, skip=[]) is not None:
            return None
        return numeric_key(variant, self.rules, Tape(variant.questions, number))

    def _number(self, sample: Values, value: float) -> float:
        if not is_exact(value):
            return float(value)
        expression = value.expression  # type: ignore[attr-defined]
        if expression not in self._texts:
            self._texts[expression] = formula_text(value)
        return evaluate(self._texts[expression], sample, FORMULA_LIMIT)


def _is_finite(key: NumericKey) -> bool:
    for step in key.steps:
        _, *numbers = step.stored()
        if not all(map(math.isfinite, numbers)):
            return False
    return True


def _between(spread: float, name: str, attempt: int) -> float:
    """A number from 1/spread to spread."""
    exponent = hashed(name, attempt, spread) % 2001 / 1000 - 1
    return float(f"{spread**exponent:.5g}")
