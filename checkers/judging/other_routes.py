"""The routes besides the printed one, where the solution takes a half system.

A student may have solved the whole structure. Then a slip in one joint's equation spoils both
sides unevenly, which no slip in the half can do. Another may have worked on the half, but with
other equilibrium conditions or virtual states, which only the half as a structure can show.
"""

from collections.abc import Iterator
from dataclasses import replace

from ...errors import InputError
from ...generator.answer_key.numeric_key import NumericKey
from ...generator.answer_key.recorded_working import Tape
from ...generator.answer_key.stored_steps import condense
from ...generator.variants.routes import on_half_systems, without_symmetry
from ...generator.variants.variant import Variant
from .reworking import Reworking


def other_routes(key: NumericKey, printed: Reworking) -> Iterator[tuple[NumericKey, Reworking]]:
    """Each with the issued answers, and with the steps that lead to them on that route."""
    if printed.has_own_releases:
        return
    for half in on_half_systems(printed.variant):
        yield key, Reworking(half)
    try:
        whole = without_symmetry(printed.variant)
    except InputError:
        return  # The method can treat only the half.
    if whole is not None:
        yield _with_steps_of(whole, key), Reworking(whole)


def _with_steps_of(variant: Variant, key: NumericKey) -> NumericKey:
    sizes = {question.name: question.unit.size for question in variant.questions}
    condensed = condense(Tape(variant.questions), sizes)
    answers = {
        name: replace(answer, step=condensed.asked[name]) for name, answer in key.answers.items()
    }
    return replace(key, answers=answers, steps=condensed.steps, hidden=condensed.hidden)
