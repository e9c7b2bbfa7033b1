"""A symbolic problem's scheme. Formulas are compared by their values at samples of the symbols."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, partial

from ...errors import InputError
from ...solver.algebra.scalars import is_exact
from ..formats.expressions import Values, evaluate
from ..formats.marking_rules import MarkingRules
from ..variants.parameters import hashed, unmet_requirement
from ..variants.variant import Variant, as_text
from .numeric_key import Scheme, numeric_scheme

# Near one, a formula with a slip stays near the key, so these samples serve for carrying forward.
# Far from one, each term of a sum is the largest somewhere.
NEAR, FAR = (3, 1.7), (5, 30.0)
ATTEMPTS = 60
FORMULA_LIMIT = 10**5


def formula_text(value: float) -> str:
    return as_text(value).replace("**", "^").replace("Abs(", "abs(")


def symbolic_scheme(variant: Variant, rules: Sequence[MarkingRules]) -> Scheme:
    """Each of the `samples` is a numeric scheme. The `checks` only say what is correct."""
    samples = list(_schemes(variant, rules, *NEAR))
    checks = [
        {
            "values": scheme["values"],
            "answers": {n: [a["key"], a["tolerance"][1]] for n, a in scheme["answers"].items()},
        }
        for scheme in _schemes(variant, rules, *FAR)
    ]
    if not samples:
        raise InputError(
            "the answers have no value for most sizes of the symbols, so they cannot be marked. "
            "Give each symbol a typical value under [parameters].",
            "symbols",
            variant.template.file,
        )
    answers = {
        q.name: {
            "key": float(q.key),
            "formula": formula_text(q.key),
            "unit": "",
            "points": q.points,
            "tolerance": samples[0]["answers"][q.name]["tolerance"],
        }
        for q in variant.questions
    }
    return {"answers": answers, "samples": samples, "checks": checks}


def _schemes(
    variant: Variant, rules: Sequence[MarkingRules], count: int, spread: float
) -> Iterator[Scheme]:
    spec, own = variant.template.spec, variant.scope.values
    texts = cache(lambda expression, value: formula_text(value))

    def number(sample: Values, value: float) -> float:
        if not is_exact(value):
            return float(value)
        return evaluate(texts(value.expression, value), sample, FORMULA_LIMIT)  # type: ignore[attr-defined]

    for attempt in range(2 * ATTEMPTS):
        # Where `require` ties the symbols closely, the samples stay near the drawing's own.
        free = attempt < ATTEMPTS
        sample = {
            name: _between(spread, name, attempt)
            if free
            else float(own[name]) * _between(1.2, name, attempt)
            for name in spec.symbols
        }
        try:
            given = {name: number(sample, value) for name, value in own.items()}
            if unmet_requirement(spec, given, skip=[]) is not None:
                continue
            scheme = numeric_scheme(variant, rules, partial(number, sample))
        except InputError:
            continue
        if all(math.isfinite(part) for line in scheme["steps"] for part in line[1:]):
            yield {"values": sample, **scheme}
            if not (count := count - 1):
                return


def _between(spread: float, name: str, attempt: int) -> float:
    """A number from 1/spread to spread."""
    return float(f"{spread ** (hashed(name, attempt, spread) % 2001 / 1000 - 1):.5g}")
