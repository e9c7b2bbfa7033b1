"""Many variants of one template, drawn and judged: what `baustatik check` reports."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from ...errors import DisagreementError, InputError
from ..answer_key.key import Key
from ..answer_key.numeric_key import answer_keys
from ..formats.template import Template
from ..variants.parameters import count_variants
from ..variants.variant import Variant, build_variant
from .copy_distance import COPIED_SHARE, HandedOut
from .rules import FairnessNorm, norm_of, values_of

# A variant in symbols takes seconds, and differs from the next in a few numbers only.
SYMBOLIC_DRAWS = 3
MOST_REJECTED = 0.75
EXTREMES = 6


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
    seed: str
    keys: dict[str, Key]
    shape: dict[str, float]


def survey(template: Template, draws: int) -> Survey:
    """The seeds are "1", "2" and so on, as `baustatik solve --seed` takes them."""
    found = Survey(template)
    try:
        norm, combinations = norm_of(template), count_variants(template.spec)
    except Exception as error:
        found.failures.append(Failure.of(None, error))
        return found
    found.warnings += norm.warnings
    limit = min(draws, SYMBOLIC_DRAWS) if template.spec.symbols else draws
    samples = _draw(found, norm, limit)
    fair_share = (found.draws - found.rejected - len(found.failures)) / found.draws
    seen_all = 5 * combinations <= found.draws
    found.distinct = len(samples)
    found.possible = max(len(samples), 0 if seen_all else round(combinations * fair_share))
    if found.rejected > MOST_REJECTED * found.draws:
        found.warnings.append(
            f"{template.file}: most draws are rejected. Narrow the ranges under [parameters] to "
            "values that give fair variants."
        )
    if samples:
        found.answers, found.extremes = _spans(samples), _extremes(samples)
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
            if (mark := tuple(values.values())) not in judged:
                variant = build_variant(found.template, values)
                judged[mark] = [str(reason) for reason in norm.objections(variant)]
                if not judged[mark]:
                    samples.append(_sample(seed, variant))
        except Exception as error:
            found.failures.append(Failure.of(seed, error))
            continue
        found.rejected += bool(judged[mark])
        found.reasons.update(judged[mark])
    return samples


def _sample(seed: str, variant: Variant) -> _Sample:
    structure = variant.problem.structure
    xs, zs = zip(*((float(n.x), float(n.z)) for n in structure.nodes.values()), strict=True)
    lengths = [float(member.length) for member in structure.members.values()]
    wide, high = max(xs) - min(xs), max(zs) - min(zs)
    shape = {":slope": high / (wide + high), ":balance": min(lengths) / max(lengths)}
    return _Sample(seed, {} if variant.symbolic else answer_keys(variant), shape)


def _spans(samples: list[_Sample]) -> dict[str, AnswerRange]:
    keys = samples[0].keys
    columns = {name: [sample.keys[name].value for sample in samples] for name in keys}
    return {name: AnswerRange(min(v), max(v), keys[name].unit) for name, v in columns.items()}


def _extremes(samples: list[_Sample]) -> list[ExtremeVariant]:
    """Odd shapes first, since they try the drawing; then the answers, from the last."""
    rows = {s.seed: s.shape | {n: s.keys[n].value for n in reversed(s.keys)} for s in samples}
    found: dict[str, ExtremeVariant] = {}
    for subject in rows[samples[0].seed]:
        column = {seed: round(row[subject], 9) for seed, row in rows.items()}
        if len(set(column.values())) > 1:
            for end, pick in (("least", min), ("greatest", max)):
                seed = pick(column, key=column.__getitem__)
                if (end, subject) != ("greatest", ":balance"):
                    found.setdefault(seed, ExtremeVariant(seed, end, subject))
    return list(islice(found.values(), EXTREMES)) or [ExtremeVariant(samples[0].seed, "", "")]


def _copyable(samples: list[_Sample], norm: FairnessNorm) -> float:
    earlier, pairs = HandedOut(), 0
    for place, sample in enumerate(samples):
        pairs += int((earlier.copied_shares(sample.keys, norm.fixed)[1] >= COPIED_SHARE).sum())
        earlier.add(place, sample.keys)
    return pairs / max(1, len(samples) * (len(samples) - 1) // 2)
