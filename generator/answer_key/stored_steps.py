"""A tape cut down to the steps between the asked values, which is what issued.json keeps."""

from collections.abc import Mapping
from dataclasses import dataclass

from .recorded_working import Tape
from .step_list import Line, operands

# A constant, and the factor of each kept step.
Form = tuple[float, dict[int, float]]


@dataclass(frozen=True)
class CondensedSteps:
    """`asked` gives each answer's step, in the unit on the sheet.

    `hidden` steps are not asked, but a slip in one of them shows in several answers.
    """

    steps: list[Line]
    asked: dict[str, int]
    hidden: list[int]


def condense(tape: Tape, sizes: Mapping[str, float]) -> CondensedSteps:
    """`sizes` holds the size of each answer's unit."""
    names, forks = {line: name for name, line in tape.asked.items()}, _forks(tape)
    found = CondensedSteps([], {}, [])
    forms: dict[int, Form] = {}
    for i, line in enumerate(tape.lines):
        if any(k in forms for k in operands(line)):
            parts = [forms.get(k) or (tape.values[k], {}) for k in operands(line)]
            forms[i] = _combined(line, parts, found.steps)
        if i in names or i in forks:
            size = sizes[names[i]] if i in names else 1.0
            step = _keep(_scaled(forms.get(i) or (tape.values[i], {}), 1 / size), found.steps)
            forms[i] = 0.0, {step: size}
            if i in names:
                found.asked[names[i]] = step
            else:
                found.hidden.append(step)
    return found


def _forks(tape: Tape) -> set[int]:
    """The results from which separate ways lead to several answers."""
    asked, forks = set(tape.asked.values()), set[int]()
    # For each line, a bit for every kept line that it reaches without passing another.
    reached = [0] * len(tape.lines)
    for i in range(len(tape.lines) - 1, -1, -1):
        if i in tape.results and i not in asked and reached[i].bit_count() > 1:
            forks.add(i)
        line, onward = tape.lines[i], 1 << i if i in asked or i in forks else reached[i]
        for k in line[-line[1] :] if line[0] == "system" else operands(line):
            reached[k] |= onward
    return forks


def _combined(line: Line, parts: list[Form], steps: list[Line]) -> Form:
    """Linear steps merge into one. Any other step is kept."""
    kind = line[0]
    if kind == "+":
        constant, factors = line[1], dict[int, float]()
        for (value, terms), sign in zip(parts, line[3::2], strict=True):
            constant += sign * value
            for step, factor in terms.items():
                factors[step] = factors.get(step, 0.0) + sign * factor
        return constant, factors
    if kind == "/" and not parts[1][1] and parts[1][0]:
        return _scaled(parts[0], 1 / parts[1][0])
    if kind == "*":
        constant, varying = line[1], [part for part in parts if part[1]]
        for value, terms in parts:
            constant *= 1.0 if terms else value
        if len(varying) < 2 or not constant:
            return _scaled(varying[0], constant) if varying else (constant, {})
        steps.append(["*", _short(constant), *[_step(part, steps) for part in varying]])
    elif kind in ("^", "unknown"):
        steps.append([kind, _step(parts[0], steps), line[2]])
    else:
        head = line[:2] if kind == "system" else line[:1]
        steps.append([*head, *[_step(part, steps) for part in parts]])
    return 0.0, {len(steps) - 1: 1.0}


def _scaled(form: Form, factor: float) -> Form:
    return form[0] * factor, {step: a * factor for step, a in form[1].items() if factor}


def _step(form: Form, steps: list[Line]) -> int:
    if not form[0] and list(form[1].values()) == [1.0]:
        return next(iter(form[1]))
    return _keep(form, steps)


def _keep(form: Form, steps: list[Line]) -> int:
    terms = (part for step, a in form[1].items() if a for part in (step, _short(a)))
    steps.append(["+", _short(form[0]), *terms])
    return len(steps) - 1


def _short(value: float) -> float:
    return float(f"{value:.12g}")
