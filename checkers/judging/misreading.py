"""One given value that is misread, such as a span of 6.5 m for 6 m.

It changes many lines at once, so it is found by solving the problem again with other values of
that parameter, until the student's first wrong answer comes out. All other answers must then fit.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from numpy.linalg import LinAlgError

from ...errors import InputError
from ...generator.formats.expressions import Values
from ...generator.formats.template import Template
from ...generator.variants.parameters import draw_values, values_at
from ...generator.variants.variant import unconfirmed_variant
from .attempt import Attempt

MISREAD = "misread"
# One value can be fitted to any first answer. It takes two more to confirm it.
FEWEST_WRONG = 3
TRIAL = 1.0737
ROUNDS = 6
# A misread value lies within this factor of the given one. Far beyond it, structures degenerate.
WIDEST = 12.0
# Given values are short.
DIGITS = 3
UNMOVED = 1e-7
# Of the answers that a parameter changes, this share may come out as in the key by chance.
AS_IN_KEY = 1 / 3

Answers = Mapping[str, float]


def misread_answers(attempt: Attempt) -> Answers | None:
    """The answers for a misread value, if there is one that gives all of the student's."""
    variant = attempt.reworking.variant
    wrong = [name for name in attempt.key.answers if name in attempt.given.keys() - attempt.correct]
    if len(wrong) < FEWEST_WRONG or variant.symbolic or attempt.reworking.has_own_releases:
        return None
    keys = attempt.key.answers
    unmoved = {name for name in attempt.correct if _fits(attempt, name, keys[name].value)}
    for parameter, moved in _moved_by(variant.template).items():
        if not moved.issuperset(wrong) or len(moved & unmoved) > AS_IN_KEY * len(moved):
            continue
        for answers in _fitted(attempt, parameter, wrong[0]):
            if all(_fits(attempt, name, answers[name]) for name in attempt.given):
                return answers
    return None


def _fits(attempt: Attempt, name: str, value: float) -> bool:
    gap = abs(attempt.given[name] - value)
    return gap <= max(2 * attempt.noise(name), attempt.key.answers[name].margin.absolute)


def _fitted(attempt: Attempt, parameter: str, name: str) -> Iterator[Answers]:
    """By the secant method, among short numbers."""
    variant = attempt.reworking.variant
    wanted = attempt.given[name]
    given = variant.values[parameter]
    before, miss_before = given, attempt.key.answers[name].value - wanted
    value = before * TRIAL
    for _ in range(ROUNDS):
        answers = _answers(variant.template, variant.values, {parameter: value})
        if answers is None:
            return
        yield answers
        miss = answers[name] - wanted
        if miss == miss_before:
            return
        better = float(f"{value - miss * (value - before) / (miss - miss_before):.{DIGITS}g}")
        if better == value or not 1 / WIDEST <= better / given <= WIDEST:
            return
        before, miss_before, value = value, miss, better


# Without it, each paper with several slips would cost a solve for each parameter.
@lru_cache(maxsize=256)
def _moved_by(template: Template) -> dict[str, frozenset[str]]:
    """The answers that each drawn parameter changes, in a variant that is the same for all."""
    spec = template.spec
    try:
        values = draw_values(spec, "")
    except InputError:
        return {}
    right = _answers(template, values, {}) or {}
    found = {}
    for parameter, entry in spec.parameters.items():
        if isinstance(entry, str):
            continue
        other = _answers(template, values, {parameter: values[parameter] * TRIAL}) or right
        found[parameter] = frozenset(
            name for name, key in right.items() if abs(other[name] - key) > UNMOVED * abs(key)
        )
    return found


def _answers(template: Template, values: Values, changed: Values) -> Answers | None:
    """None where there is no such structure, as with a load beyond the end of its member."""
    try:
        variant = unconfirmed_variant(template, values_at(template.spec, values, changed))
    except (InputError, ArithmeticError, LinAlgError):
        return None
    return {question.name: question.key for question in variant.questions}
