"""Drawing parameter values. They depend on a hash alone, so they are the same everywhere."""

import hashlib
import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction

from ...errors import InputError, argument, located
from ..formats.expressions import Values, evaluate, suggestion
from ..formats.problem_file import ProblemFile, Range
from ..formats.value_types import Place, validate
from .value_reader import ValueReader, fault

ATTEMPTS = 5000
LONGEST_CHAIN = 50
SYMBOL_SAMPLES = 60
MOST_CHOICES = 10**18


def hashed(*parts: object) -> int:
    text = "\0".join(map(str, parts))
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:16], "big")


class _Draw(Mapping[str, float]):
    """Values are drawn when first used, so parameters may refer to each other in any order.

    `choices` is the number of ways in which the values so far could have been drawn.
    """

    def __init__(self, spec: ProblemFile, seed: str, fixed: Values, symbolic: bool = False) -> None:
        self.spec = spec
        self.seed = seed
        self.symbolic = symbolic
        self.drawn = dict(fixed)
        self.pending: list[str] = []
        self.choices = 1

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys([*self.spec.parameters, *self.spec.symbols]))

    def __len__(self) -> int:
        return len({*self.spec.parameters, *self.spec.symbols})

    def __getitem__(self, name: str) -> float:
        if name not in self.drawn:
            if name in self.pending or len(self.pending) > LONGEST_CHAIN:
                last_links = " → ".join([*self.pending, name][-8:])
                raise fault(f"{last_links} never ends. Give one a value.", ("parameters", name))
            self.pending.append(name)
            try:
                self.drawn[name] = self._draw(name)
            finally:
                self.pending.pop()
        return self.drawn[name]

    def all_values(self) -> dict[str, float]:
        """This draws the parameters that nothing has used yet."""
        return dict(self)

    def _draw(self, name: str) -> float:
        if name in self.spec.symbols and name not in self.spec.parameters:
            return 1.0
        entry = self.spec.parameters[name]
        place = ("parameters", name)
        reader = ValueReader(self, self.symbolic, self.spec.variants.require)
        if isinstance(entry, list):
            return self._from_list(entry, hashed(self.seed, name), reader, place)
        if isinstance(entry, dict):
            span = validate(Range, entry, *place)
            return self._from_range(span, hashed(self.seed, name), reader, place)
        if self.symbolic:
            return reader.expression(entry, place)
        return reader.number(entry, place)

    def _from_list(
        self, options: list[object], chance: int, reader: ValueReader, place: Place
    ) -> float:
        if not options:
            raise fault("this list is empty. Give at least one value.", place)
        self.choices *= len({str(option) for option in options})
        index = chance % len(options)
        return reader.number(options[index], (*place, index))

    def _from_range(self, span: Range, chance: int, reader: ValueReader, place: Place) -> float:
        start = reader.number(span.start, (*place, "from"))
        end = reader.number(span.to, (*place, "to"))
        step = reader.positive(span.step, (*place, "step"))
        count = math.floor((end - start) / step + 1e-9) + 1
        if count < 1:
            raise fault(f"`from` is {start:g} and `to` is {end:g}. Make `to` the greater.", place)
        self.choices *= count
        index = chance % count
        # In fractions, so that 0.1 + 2 · 0.1 is 0.3 and not 0.30000000000000004.
        return float(Fraction(repr(start)) + index * Fraction(repr(step)))


def draw_values(spec: ProblemFile, seed: str, fixed: Values | None = None) -> dict[str, float]:
    """One set of values that meets every `require`."""
    if fixed is None:
        fixed = {}
    _require_known(spec, fixed)
    _require_no_symbol_in_draws(spec)
    failures: Counter[int] = Counter()
    for attempt in range(ATTEMPTS):
        draw = _Draw(spec, f"{seed}\0{attempt}", fixed)
        failed = _unmet_in_draw(spec, draw, attempt)
        if failed is None:
            return draw.all_values()
        failures[failed] += 1
    worst, times = failures.most_common(1)[0]
    raise fault(
        f'no variant meets `require`: "{spec.variants.require[worst]}" failed in {times} of '
        f"{ATTEMPTS} draws. Loosen it, or widen the ranges under [parameters].",
        ("variants", "require", worst),
    )


def _require_known(spec: ProblemFile, fixed: Values) -> None:
    names = [*spec.parameters, *spec.symbols]
    for name in fixed:
        if name not in names:
            raise InputError(
                f'there is no parameter "{name}".{suggestion(name, names)} '
                f"This file has {', '.join(names) or 'none'}.",
                argument("values"),
            )


def _require_no_symbol_in_draws(spec: ProblemFile) -> None:
    """What a list or a range gives is a number. For a symbol, that number is only its sample."""
    if not spec.symbols:
        return
    symbolic = _symbolic_names(spec)
    for name, entry in spec.parameters.items():
        if name in spec.symbols:
            continue
        for text in _expressions_to_draw_from(entry):
            used = _words_in(text) & symbolic
            if used:
                raise fault(
                    f'a list or a range gives a number, so "{text}" would lose its symbol. Draw a '
                    f'factor instead, as in factor = [0.25, 0.5] and {name} = "factor * {min(used)}".',
                    ("parameters", name),
                )


def _expressions_to_draw_from(entry: object) -> list[str]:
    if isinstance(entry, dict):
        entry = list(entry.values())
    if not isinstance(entry, list):
        return []
    return [part for part in entry if isinstance(part, str)]


def _symbolic_names(spec: ProblemFile) -> set[str]:
    """The symbols, and the parameters that are expressions in them, directly or through others."""
    uses = {name: _words_in(e) for name, e in spec.parameters.items() if isinstance(e, str)}
    found: set[str] = set()
    new = set(spec.symbols)
    while new:
        found |= new
        new = {name for name, words in uses.items() if words & new} - found
    return found


def _unmet_in_draw(spec: ProblemFile, draw: _Draw, attempt: int) -> int | None:
    """The first condition that rules a draw out. Those on symbols wait for the symbols' sample."""
    failed = unmet_requirement(spec, draw, skip=spec.symbols)
    if failed is None or not spec.symbols:
        return failed
    # With b = "l - a", the condition "b > 0" is one on symbols too. It fails where each is one.
    is_on_symbols = _words_in(spec.variants.require[failed]) & _symbolic_names(spec)
    if is_on_symbols and _meets_require(spec, draw, attempt % SYMBOL_SAMPLES):
        return None
    return failed


def count_variants(spec: ProblemFile, draws: int = 500) -> float:
    """The number of sets of values that meet `require`.

    It is the mean, over many draws, of the choices that each draw had. So it is exact where the
    ranges are independent and nothing is required, and an estimate otherwise.
    """
    total = 0
    for attempt in range(draws):
        draw = _Draw(spec, f"count\0{attempt}", {})
        if _unmet_in_draw(spec, draw, attempt) is None:
            draw.all_values()
            total += min(draw.choices, MOST_CHOICES)
    return total / draws


def unmet_requirement(spec: ProblemFile, values: Values, skip: Collection[str]) -> int | None:
    """The first condition that fails. Those that name a symbol in `skip` are passed over."""
    for i, condition in enumerate(spec.variants.require):
        if skip and not _words_in(condition).isdisjoint(skip):
            continue
        with located(f"variants.require[{i + 1}]"):
            if not evaluate(condition, values):
                return i
    return None


def _words_in(text: str) -> set[str]:
    return set(re.findall(r"\w+", text))


def symbolic_values(spec: ProblemFile, values: Values) -> Iterator[dict[str, float]]:
    """The values with each symbol in place of its number, for each sample that meets `require`."""
    from ...solver.algebra.exact import symbol

    for attempt in range(SYMBOL_SAMPLES):
        if _meets_require(spec, values, attempt):
            samples = _symbol_samples(spec, values, attempt)
            symbols = {name: symbol(name, sample) for name, sample in samples.items()}
            yield _Draw(spec, "", _numbers(spec, values) | symbols, symbolic=True).all_values()


def values_at(spec: ProblemFile, values: Values, changed: Values) -> dict[str, float]:
    """Plain numbers for all parameters, where some of them, or the symbols, have other values."""
    return _Draw(spec, "", {**_numbers(spec, values), **changed}).all_values()


def _meets_require(spec: ProblemFile, values: Values, attempt: int) -> bool:
    """The sample is plain numbers here, so a condition may compare and round freely."""
    sample = _numbers(spec, values) | _symbol_samples(spec, values, attempt)
    return unmet_requirement(spec, _Draw(spec, "", sample), skip=()) is None


def _numbers(spec: ProblemFile, values: Values) -> dict[str, float]:
    """The parameters that are not expressions. Those that are follow the symbols."""
    return {
        name: values[name] for name, entry in spec.parameters.items() if not isinstance(entry, str)
    }


def _symbol_samples(spec: ProblemFile, values: Values, attempt: int) -> dict[str, float]:
    """A number for each symbol. It sets the proportions of the drawing.

    It is up to 1 % off any round number, so that no chance equality, such as a = l/2, can pass
    for a general one. The first attempt tries 4, 2.8, 1.96 and so on, and later ones 1 to 6.9.
    """
    samples = {}
    for i, name in enumerate(spec.symbols):
        if name in spec.parameters:
            size = values[name]
            if size <= 0:
                raise fault(
                    f"symbols are positive, but {name} is {size:g}. Give it a value greater than "
                    f'zero, and write "-{name}" where it acts the other way.',
                    ("parameters", name),
                )
        elif attempt == 0:
            size = 4 * 0.7**i
        else:
            size = 1 + hashed(name, attempt) % 60 / 10
        slightly_off = 1 + hashed(name) % 10**9 / 10**11
        samples[name] = slightly_off * size
    return samples
