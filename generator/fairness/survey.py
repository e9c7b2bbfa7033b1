"""Many variants of one template, drawn and judged: what `baustatik check` reports."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import DisagreementError, InputError
from ..answer_key.key import Key
from ..answer_key.numeric_key import numeric_key
from ..answer_key.recorded_working import Tape
from ..formats.template import Template
from ..variants.parameters import count_variants
from ..variants.variant import Variant, build_variant
from .copy_distance import COPIED_SHARE, HandedOut
from .rules import FairnessNorm, norm_of, values_of

# A variant in symbols takes seconds, and differs from the next in a few numbers only.
SYMBOLIC_DRAWS = 3
MOST_REJECTED = 0.75
EXTREMES = 6
# With so many draws for each possible variant, all of them have been seen.
DRAWS_TO_SEE_ALL = 5


class Failure(NamedTuple):
    """A template that cannot even be read has no `seed`. A `bug` is not the author's fault."""

    seed: str | None
    message: str
    bug: bool = False

    @staticmethod
    def of(seed: str | None, error: Exception) -> "Failure":
        if isinstance(error, InputError):
            return Failure(seed, str(error))
        cause = "the independent check failed" if isinstance(error, DisagreementError) else "a bug"
        return Failure(seed, f"{cause}: {error!r}", bug=True)


class AnswerRange(NamedTuple):
    least: float
    greatest: float
    unit: str


class ExtremeVariant(NamedTuple):
    """The variant of this seed has the "least" or "greatest" `subject`: a shape or an answer."""

    seed: str
    end: str
    subject: str


@dataclass
class Survey:
    """`distinct` counts the fair variants among the draws; `possible` estimates all there are.

    `copyable` is the share of pairs in which one's answers earn half of the other's points.
    """

    template: Template
    draws: int = 0
    rejected: int = 0
    reasons: Counter[str] = field(default_factory=Counter)
    distinct: int = 0
    possible: int = 0
    copyable: float = 0.0
    answers: dict[str, AnswerRange] = field(default_factory=dict)
    extremes: list[ExtremeVariant] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class _Sample(NamedTuple):
    """One fair variant. The names in `shape` start with a colon, which no answer's name does."""

    seed: str
    keys: Mapping[str, Key]
    shape: dict[str, float]


def survey(template: Template, draws: int) -> Survey:
    """The seeds are "1", "2" and so on, as `baustatik solve --seed` takes them."""
    found = Survey(template)
    try:
        norm = norm_of(template)
        combinations = count_variants(template.spec)
    except Exception as error:
        found.failures.append(Failure.of(None, error))
        return found
    found.warnings += norm.warnings
    if template.spec.symbols:
        draws = min(draws, SYMBOLIC_DRAWS)
    samples = _draw(found, norm, draws)
    found.distinct = found.possible = len(samples)
    if found.draws < DRAWS_TO_SEE_ALL * combinations:
        fair_share = (found.draws - found.rejected - len(found.failures)) / found.draws
        found.possible = max(found.distinct, round(combinations * fair_share))
    if found.rejected > MOST_REJECTED * found.draws:
        found.warnings.append(
            f"{template.file}: most draws are rejected. Narrow the ranges under [parameters] to "
            "values that give fair variants."
        )
    if samples:
        found.answers = _ranges(samples)
        found.extremes = _extremes(samples)
        found.copyable = _copyable(samples, norm)
    return found


def _draw(found: Survey, norm: FairnessNorm, draws: int) -> list[_Sample]:
    """Counts the draws into `found`, and returns the distinct fair ones."""
    samples: list[_Sample] = []
    judged: dict[tuple[float, ...], list[str]] = {}
    for seed in map(str, range(1, draws + 1)):
        found.draws += 1
        try:
            values = values_of(found.template, seed)
            mark = tuple(values.values())
            if mark not in judged:
                variant = build_variant(found.template, values)
                objections, tape = norm.assess(variant)
                judged[mark] = [str(reason) for reason in objections]
                if not objections:
                    samples.append(_sample(seed, variant, tape))
        except Exception as error:
            found.failures.append(Failure.of(seed, error))
            continue
        if judged[mark]:
            found.rejected += 1
            found.reasons.update(judged[mark])
    return samples


def _sample(seed: str, variant: Variant, tape: Tape | None) -> _Sample:
    structure = variant.problem.structure
    xs = [float(node.x) for node in structure.nodes.values()]
    zs = [float(node.z) for node in structure.nodes.values()]
    lengths = [float(member.length) for member in structure.members.values()]
    width = max(xs) - min(xs)
    height = max(zs) - min(zs)
    shape = {":slope": height / (width + height), ":balance": min(lengths) / max(lengths)}
    if variant.symbolic:
        return _Sample(seed, {}, shape)
    return _Sample(seed, numeric_key(variant, [variant.template.spec], tape).answers, shape)


def _ranges(samples: list[_Sample]) -> dict[str, AnswerRange]:
    ranges = {}
    for name, key in samples[0].keys.items():
        values = [sample.keys[name].value for sample in samples]
        ranges[name] = AnswerRange(min(values), max(values), key.unit)
    return ranges


def _extremes(samples: list[_Sample]) -> list[ExtremeVariant]:
    """Each seed is named once, for the first subject in which it is extreme."""
    rows = {sample.seed: _subjects(sample) for sample in samples}
    first_seed = samples[0].seed
    found: dict[str, ExtremeVariant] = {}
    for subject in rows[first_seed]:
        column = {seed: round(row[subject], 9) for seed, row in rows.items()}
        if len(set(column.values())) == 1:
            continue
        least = min(column, key=column.__getitem__)
        found.setdefault(least, ExtremeVariant(least, "least", subject))
        # Members of equal length are nothing odd.
        if subject != ":balance":
            greatest = max(column, key=column.__getitem__)
            found.setdefault(greatest, ExtremeVariant(greatest, "greatest", subject))
    if not found:
        return [ExtremeVariant(first_seed, "", "")]
    return list(found.values())[:EXTREMES]


def _subjects(sample: _Sample) -> dict[str, float]:
    """Odd shapes first, since they try the drawing; then the answers, from the last."""
    answers = {name: sample.keys[name].value for name in reversed(list(sample.keys))}
    return sample.shape | answers


def _copyable(samples: list[_Sample], norm: FairnessNorm) -> float:
    earlier = HandedOut()
    copyable_pairs = 0
    for place, sample in enumerate(samples):
        _, shares = earlier.copied_shares(sample.keys, norm.fixed)
        copyable_pairs += int((shares >= COPIED_SHARE).sum())
        earlier.add(place, sample.keys)
    all_pairs = len(samples) * (len(samples) - 1) // 2
    return copyable_pairs / max(1, all_pairs)
