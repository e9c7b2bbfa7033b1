"""What students were given of a problem file, and what a change to that would do to their keys."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...errors import DisagreementError, InputError
from ..answer_key.problem_record import ProblemRecord
from ..formats.expressions import Values
from ..formats.problem_file import Range
from ..formats.template import Template
from ..formats.value_types import validate
from ..variants.parameters import draw_values
from ..variants.value_reader import ValueReader
from ..variants.variant import Variant, build_variant
from .differences import OPEN_IN_PROBLEM, Difference, differences, reorderings

# The records of the students who have one template as one problem, by their IDs.
Holders = Mapping[str, ProblemRecord]
# The change is refused anyway. These many variants are solved to name its answers.
VARIANTS_TRIED = 12


class AlteredKeys(NamedTuple):
    """`example` gives one student's old and new key, where there is one."""

    names: list[str]
    example: str = ""


def fixed_difference(old: Template, new: Template, holders: Holders) -> Difference | None:
    """The first difference in what these students were given."""
    for found in differences(old.data, new.data):
        if found.open_key(OPEN_IN_PROBLEM):
            continue
        if not _only_for_new_draws(found, old, new, holders):
            return found
    for index, (before, now) in enumerate(zip(old.spec.tasks, new.spec.tasks, strict=True)):
        # With both texts, a task without answers is no longer solved, and its loads are not drawn.
        if before.is_discussion != now.is_discussion:
            tasks = old.data["tasks"][index], new.data["tasks"][index]
            return Difference(("tasks", index), *tasks)
    return next(reorderings(old.data, new.data), None)


def _only_for_new_draws(found: Difference, old: Template, new: Template, holders: Holders) -> bool:
    """Ranges may change as long as they still hold every value that was issued."""
    if found.place[0] == "variants":
        # In symbols, `require` also decides the drawing and the samples of the key.
        return not old.spec.symbols
    if found.place[0] != "parameters" or len(found.place) == 1:
        return False
    name = str(found.place[1])
    if not isinstance(old.spec.parameters.get(name), list | dict | int | float):
        return False
    entry = new.spec.parameters.get(name)
    return all(_can_draw(entry, name, record.values) for record in holders.values())


def _can_draw(entry: Any, name: str, values: Values) -> bool:
    reader = ValueReader(values, symbolic=False)
    place = ("parameters", name)
    value = values[name]
    if isinstance(entry, list):
        return any(math.isclose(option, value) for option in reader.numbers(entry, place))
    if not isinstance(entry, dict):
        return False
    span = validate(Range, entry, *place)
    start, end = reader.numbers([span.start, span.to], place)
    steps = (value - start) / reader.positive(span.step, (*place, "step"))
    is_on_a_step = round(steps) >= 0 and math.isclose(steps, round(steps), abs_tol=1e-6)
    return is_on_a_step and (value <= end or math.isclose(value, end))


def altered_keys(old: Template, new: Template, holders: Holders) -> AlteredKeys:
    """The issued answers that the new file drops, or gives another key or unit."""
    names: list[str] = []
    example = ""
    for identity, record in list(holders.items())[:VARIANTS_TRIED]:
        try:
            variant = _variant_like(record, old, new)
        except (InputError, DisagreementError):
            continue
        questions = {question.name: question for question in variant.questions}
        for name, key in record.answers.items():
            question = questions.get(name)
            if question and key.is_about(question.key) and key.unit == question.unit.text:
                continue
            names.append(name)
            if question and not example and not variant.symbolic:
                before = f"{key.value:.6g} {key.unit}".strip()
                now = f"{question.key:.6g} {question.unit.text}".strip()
                example = f"for student {identity}, {name} would be {now} instead of {before}"
    return AlteredKeys(list(dict.fromkeys(names)), example)


def _variant_like(record: ProblemRecord, old: Template, new: Template) -> Variant:
    """With the issued value of each parameter that the new file draws as the old one did."""
    kept = {}
    for name, entry in new.spec.parameters.items():
        if not isinstance(entry, str) and entry == old.spec.parameters.get(name):
            kept[name] = record.values[name]
    return build_variant(new, draw_values(new.spec, "", kept))
