"""What the answers become when the working is done again with a typical mistake."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

from ..formats.marking_rules import KIND_OF
from .recorded_working import Tape
from .step_list import operands, run

# The factors that stand next to the right one in the integral table, by twelfths.
Confusions = dict[float, tuple[int, ...]]
CONFUSED_FACTORS: Confusions = {2: (4,), 3: (4,), 4: (6, 2), 6: (4, 12)}
CONFUSED_FOR_PARABOLAS: Confusions = {4: (8, 3), 8: (4, 6)}
FEW_TERMS = 4

# A hint, and the factor by which the mistake changes each of its lines.
Change = tuple[str, dict[int, float]]


def mistaken_answers(tape: Tape) -> dict[str, list[tuple[str, float]]]:
    """For each answer, the hints with their values.

    A mistake is made throughout the working, or only after the answer's earlier answers.
    """
    asked = set(tape.asked.values())
    throughout, since_asked = _tags_behind(tape, set()), _tags_behind(tape, asked)
    found: dict[str, list[tuple[str, float]]] = {name: [] for name in tape.asked}
    for hint, factors in _changes(tape):
        tags = sum(1 << line for line in factors)
        runs = [_rerun(tape, factors, [i for i, t in throughout if t & tags], set())]
        own = [i for i, t in since_asked if t & tags]
        if len(asked.intersection(own)) > 1:
            runs.append(_rerun(tape, factors, own, asked))
        for changed in runs:
            for name, line in tape.asked.items():
                if math.isfinite(value := changed.get(line, math.nan)):
                    found[name].append((hint, value))
    return found


def _changes(tape: Tape) -> Iterator[Change]:
    groups: dict[tuple[str, str, float], list[int]] = defaultdict(list)
    for line, tag in tape.tags.items():
        if value := tape.values[line]:
            twelfths = round(12 * value, 6) if tag.role == "table_factor" else 0
            groups[tag.role, tag.detail, twelfths].append(line)
    ratios = {
        i: tape.values[i] for key in groups if key[0] == "stiffness_ratio" for i in groups[key]
    }
    if any(not math.isclose(ratio, 1) for ratio in ratios.values()):
        yield "ratio_left_out", {i: 1 / ratio for i, ratio in ratios.items()}
        yield "ratio_inverted", {i: 1 / ratio**2 for i, ratio in ratios.items()}
    if pinned := [i for key in groups if key[0] == "pinned_stiffness" for i in groups[key]]:
        yield "pinned_stiffness", dict.fromkeys(pinned, 4 / 3)
    for (role, shape, twelfths), lines in groups.items():
        if role == "table_factor":
            confused = CONFUSED_FOR_PARABOLAS if shape == "parabola" else CONFUSED_FACTORS
            for other in confused.get(twelfths, ()):
                yield role, dict.fromkeys(lines, other / twelfths)
        elif KIND_OF.get(role) == "missing_term":
            yield role, dict.fromkeys(lines, 0.0)
            if 1 < len(lines) <= FEW_TERMS:
                yield from ((role, {line: 0.0}) for line in lines)


def _tags_behind(tape: Tape, stops: set[int]) -> list[tuple[int, int]]:
    """The lines that depend on a tag, with a bit for each. The search ends at the `stops`."""
    passed, found = [0] * len(tape.lines), []
    for i, line in enumerate(tape.lines):
        tags = 1 << i if i in tape.tags else 0
        for k in operands(line):
            tags |= passed[k]
        if tags:
            found.append((i, tags))
            passed[i] = 0 if i in stops else tags
    return found


def _rerun(
    tape: Tape, factors: Mapping[int, float], lines: list[int], stops: set[int]
) -> dict[int, float]:
    """The new values of these lines. Later lines get the right value of those in `stops`."""
    values, changed = tape.values.copy(), {}
    for i in lines:
        value = run(tape.lines[i], values)
        changed[i] = value * factors[i] if i in factors else value
        if i not in stops:
            values[i] = changed[i]
    return changed
