"""What the answers become when the working is done again with a typical mistake.

A mistake multiplies some tagged lines of the tape by a factor, and the lines that depend on them
are run again. In the two-span beam of `recorded_working`, leaving out one span's load term is the
factor 0 on one line. It gives δ10 = 90 and X1 = −22.5 in place of 180 and −45.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from ..formats.marking_rules import KIND_OF
from .recorded_working import Tape

# The factors that stand next to the right one in the integral table, by twelfths.
Confusions = dict[float, tuple[int, ...]]
CONFUSED_FACTORS: Confusions = {2: (4,), 3: (4,), 4: (6, 2), 6: (4, 12)}
CONFUSED_FOR_PARABOLAS: Confusions = {4: (8, 3), 8: (4, 6)}
# Up to this many terms of one kind are also left out one by one.
FEW_TERMS = 4


class MistakenLines(NamedTuple):
    """`factors` says by how much the mistake changes each of its lines."""

    hint: str
    factors: dict[int, float]


class _TagGroup(NamedTuple):
    """Tagged lines that a student gets wrong together. `twelfths` is the size of a table factor."""

    role: str
    detail: str
    twelfths: float


def mistaken_answers(tape: Tape) -> dict[str, list[tuple[str, float]]]:
    """For each answer, the hints with their values.

    A mistake is made throughout the working, or only after the answer's earlier answers.
    """
    asked = set(tape.asked.values())
    throughout = _tags_behind(tape, stops=())
    since_asked = _tags_behind(tape, stops=asked)
    found: dict[str, list[tuple[str, float]]] = {name: [] for name in tape.asked}
    for hint, factors in typical_mistakes(tape):
        runs = [_rerun(tape, factors, _lines_after(factors, throughout), stops=())]
        own_lines = _lines_after(factors, since_asked)
        if len(asked.intersection(own_lines)) > 1:
            runs.append(_rerun(tape, factors, own_lines, stops=asked))
        for changed in runs:
            for name, line in tape.asked.items():
                if line in changed and math.isfinite(changed[line]):
                    found[name].append((hint, changed[line]))
    return found


def typical_mistakes(tape: Tape) -> Iterator[MistakenLines]:
    groups = _tag_groups(tape)
    ratios = {line: tape.values[line] for line in _with_role(groups, "stiffness_ratio")}
    if any(not math.isclose(ratio, 1) for ratio in ratios.values()):
        yield MistakenLines("ratio_left_out", {line: 1 / r for line, r in ratios.items()})
        yield MistakenLines("ratio_inverted", {line: 1 / r**2 for line, r in ratios.items()})
    if pinned := _with_role(groups, "pinned_stiffness"):
        yield MistakenLines("pinned_stiffness", dict.fromkeys(pinned, 4 / 3))
    for group, lines in groups.items():
        if group.role == "table_factor":
            yield from _confused_factors(group, lines)
        elif KIND_OF.get(group.role) == "missing_term":
            yield from _missing_terms(group.role, lines)
    yield from _confused_formulas(tape)


def _confused_formulas(tape: Tape) -> Iterator[MistakenLines]:
    """Each formula is taken for another at all loads, or at all loads of one kind."""
    found: dict[tuple[str, str, str], dict[int, float]] = defaultdict(dict)
    for line, tag in tape.tags.items():
        for name, factor in tag.confusions.items():
            for detail in ("", tag.detail):
                found[tag.role, name, detail][line] = tape.number(factor)
    seen = []
    for (role, _, _), factors in found.items():
        if factors not in seen:
            seen.append(factors)
            yield MistakenLines(role, factors)


def _tag_groups(tape: Tape) -> dict[_TagGroup, list[int]]:
    """A line that is zero cannot go wrong by a factor."""
    groups = defaultdict(list)
    for line, tag in tape.tags.items():
        if value := tape.values[line]:
            twelfths = round(12 * value, 6) if tag.role == "table_factor" else 0
            groups[_TagGroup(tag.role, tag.detail, twelfths)].append(line)
    return groups


def _with_role(groups: Mapping[_TagGroup, list[int]], role: str) -> list[int]:
    found = []
    for group, lines in groups.items():
        if group.role == role:
            found += lines
    return found


def _confused_factors(group: _TagGroup, lines: list[int]) -> Iterator[MistakenLines]:
    confused = CONFUSED_FOR_PARABOLAS if group.detail == "parabola" else CONFUSED_FACTORS
    for other in confused.get(group.twelfths, ()):
        yield MistakenLines(group.role, dict.fromkeys(lines, other / group.twelfths))


def _missing_terms(role: str, lines: list[int]) -> Iterator[MistakenLines]:
    yield MistakenLines(role, dict.fromkeys(lines, 0.0))
    if 1 < len(lines) <= FEW_TERMS:
        for line in lines:
            yield MistakenLines(role, {line: 0.0})


def _tags_behind(tape: Tape, stops: Collection[int]) -> dict[int, int]:
    """The lines that depend on tagged lines, with a bit for each. Nothing passes the `stops`."""
    passed = [0] * len(tape.lines)
    found = {}
    for line, step in enumerate(tape.lines):
        tags = 1 << line if line in tape.tags else 0
        for operand in step.operands:
            tags |= passed[operand]
        if tags:
            found[line] = tags
            if line not in stops:
                passed[line] = tags
    return found


def _lines_after(tagged: Collection[int], tags_behind: Mapping[int, int]) -> list[int]:
    """The tagged lines, and all that depend on one of them."""
    wanted = sum(1 << line for line in tagged)
    return [line for line, tags in tags_behind.items() if tags & wanted]


def _rerun(
    tape: Tape, factors: Mapping[int, float], lines: list[int], stops: Collection[int]
) -> dict[int, float]:
    """The new values of these lines. Later lines get the right value of those in `stops`."""
    values = tape.values.copy()
    changed = {}
    for line in lines:
        value: Any = tape.lines[line].run(values)
        if line in factors:
            value *= factors[line]
        changed[line] = value
        if line not in stops:
            values[line] = value
    return changed
