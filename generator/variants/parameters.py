"""Drawing parameter values. They depend on a hash alone, so they are the same everywhere."""

import hashlib
import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction

from ...errors import InputError, argument, located
from ..formats.expressions import Values, evaluate, suggestion
from ..formats.problem_file import ProblemFile, Range
from ..formats.value_types import validate
from .value_reader import ValueReader, fault

ATTEMPTS = 5000


def hashed(*parts: object) -> int:
    text = "\0".join(map(str, parts))
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:16], "big")


class _Draw(Mapping[str, float]):
    """Values are drawn when first used, so parameters may refer to each other in any order."""

    def __init__(self, spec: ProblemFile, seed: str, fixed: Values) -> None:
        self.spec, self.seed, self.drawn = spec, seed, dict(fixed)
        self.pending: list[str] = []
        self.choices = 1

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys([*self.spec.parameters, *self.spec.symbols]))

    def __len__(self) -> int:
        return len(list(iter(self)))

    def __getitem__(self, name: str) -> float:
        if name not in self.drawn:
            if name in self.pending or len(self.pending) > 50:
                chain = " → ".join([*self.pending, name][-8:])
                raise fault(f"{chain} never ends. Give one a value.", ("parameters", name))
            self.pending.append(name)
            self.drawn[name] = self._draw(name)
            self.pending.pop()
        return self.drawn[name]

    def _draw(self, name: str) -> float:
        if name in self.spec.symbols and name not in self.spec.parameters:
            return 1.0
        entry, place = self.spec.parameters[name], ("parameters", name)
        scope, chance = ValueReader(self, symbolic=False), hashed(self.seed, name)
        if isinstance(entry, list):
            if not entry:
                raise fault("this list is empty. Give at least one value.", place)
            self.choices *= len(set(map(str, entry)))
            return scope.number(entry[chance % len(entry)], (*place, chance % len(entry)))
        if not isinstance(entry, dict):
            return scope.number(entry, place)
        span = validate(Range, entry, *place)
        start, end = (
            scope.number(span.start, (*place, "from")),
            scope.number(span.to, (*place, "to")),
        )
        step = scope.positive(span.step, (*place, "step"))
        count = math.floor((end - start) / step + 1e-9) + 1
        if count < 1:
            raise fault(f"`from` is {start:g} and `to` is {end:g}. Make `to` the greater.", place)
        self.choices *= count
        return float(Fraction(repr(start)) + chance % count * Fraction(repr(step)))


def draw_values(spec: ProblemFile, seed: str, fixed: Values | None = None) -> dict[str, float]:
    """One set of values that meets every `require`."""
    names = [*spec.parameters, *spec.symbols]
    for name in fixed or {}:
        if name not in names:
            raise InputError(
                f'there is no parameter "{name}".{suggestion(name, names)} '
                f"This file has {', '.join(names) or 'none'}.",
                argument("values"),
            )
    failures: Counter[int] = Counter()
    for attempt in range(ATTEMPTS):
        draw = _Draw(spec, f"{seed}\0{attempt}", fixed or {})
        if (failed := unmet_requirement(spec, draw, skip=spec.symbols)) is None:
            return dict(draw)
        failures[failed] += 1
    worst, times = failures.most_common(1)[0]
    raise fault(
        f'no variant meets `require`: "{spec.variants.require[worst]}" failed in {times} of '
        f"{ATTEMPTS} draws. Loosen it, or widen the ranges under [parameters].",
        ("variants", "require", worst),
    )


def count_variants(spec: ProblemFile, draws: int = 500) -> float:
    """The number of sets of values that meet `require`.

    It is the mean, over many draws, of the choices that each draw had. So it is exact where the
    ranges are independent and nothing is required, and an estimate otherwise.
    """
    total = 0
    for attempt in range(draws):
        draw = _Draw(spec, f"count\0{attempt}", {})
        if unmet_requirement(spec, draw, skip=spec.symbols) is None:
            dict(draw)  # The parameters that `require` does not name are drawn only now.
            total += min(draw.choices, 10**18)
    return total / draws


def unmet_requirement(spec: ProblemFile, values: Values, skip: list[str]) -> int | None:
    """The first condition that fails. Those that name a symbol in `skip` are passed over."""
    for i, condition in enumerate(spec.variants.require):
        if skip and set(skip) & set(re.findall(r"\w+", condition)):
            continue
        with located(f"variants.require[{i + 1}]"):
            if not evaluate(condition, values):
                return i
    return None


def symbolic_values(spec: ProblemFile, values: Values, attempt: int) -> dict[str, float]:
    """The values with each symbol in place of its number.

    A symbol's sample sets the proportions of the drawing. It is a little off any round number, so
    that no chance equality, such as a = l/2, can pass for a general one.
    """
    from ...solver.algebra.exact import symbol

    fixed = {}
    for i, name in enumerate(spec.symbols):
        odd = 1 + hashed(name) % 10**9 / 10**11
        usual = 4 * 0.7**i if attempt == 0 else 1 + hashed(name, attempt) % 60 / 10
        fixed[name] = symbol(name, odd * (values[name] if name in spec.parameters else usual))
    drawn = {
        name: values[name]
        for name, entry in spec.parameters.items()
        if not isinstance(entry, str) and name not in fixed
    }
    return dict(_Draw(spec, "", drawn | fixed))
