"""One variant of a template: its values put in, solved and confirmed."""

from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

from ...errors import InputError, located
from ...solver.algebra.scalars import is_exact
from ...solver.calculation.tree import Step
from ...solver.methods.symmetry.mirror import NoHalfSystemError
from ...solver.model.quantities import FORCE, MOMENT, Influence, Quantity
from ...solver.solving import solve_problem
from ...solver.tasks.problem import Problem
from ...solver.tasks.working import Working
from ..formats.expressions import Values, evaluate
from ..formats.problem_file import AskEntry, ProblemFile, TaskEntry
from ..formats.template import Template
from ..formats.units import Unit, parse_unit, standard_unit
from ..formats.value_types import Place
from .parameters import draw_values, symbolic_values
from .read_loads import read_cases
from .read_structure import read_structure
from .read_tasks import read_tasks
from .value_reader import ValueReader, fault

LONGEST_FORMULA = 10**5


@dataclass(frozen=True)
class Question:
    """One asked value. `step` holds it in kN, m and rad; the sheet asks for it in `unit`."""

    name: str
    quantity: Quantity
    step: Step
    unit: Unit
    points: float
    entry: AskEntry

    @property
    def key(self) -> float:
        return self.step.value / self.unit.size


@dataclass(frozen=True)
class Part:
    """A task with its working. A discussion question has no working, and its own `points`."""

    entry: TaskEntry
    working: Working | None
    questions: tuple[Question, ...]
    points: float


@dataclass(frozen=True)
class Variant:
    """`values` are the drawn numbers, from which `build_variant` makes this variant again.

    `reader` has read the file. Its values hold the symbols, where the problem has any.
    """

    template: Template
    values: Values
    reader: ValueReader
    problem: Problem
    parts: tuple[Part, ...]

    @property
    def questions(self) -> list[Question]:
        questions: list[Question] = []
        for part in self.parts:
            questions += part.questions
        return questions

    @property
    def points(self) -> float:
        return sum(part.points for part in self.parts)

    @property
    def symbolic(self) -> bool:
        return bool(self.template.spec.symbols)

    def answers(self) -> dict[str, float]:
        """In kN, m and rad. A symbol counts as its parameter's value, or else as one."""
        return {question.name: self._number(question.step.value) for question in self.questions}

    def _number(self, value: float) -> float:
        if not self.symbolic:
            return value + 0.0  # Turns −0.0 into 0.0.
        try:
            return evaluate(as_text(value), self.values, LONGEST_FORMULA)
        except InputError:
            return float(value)

    def worth(self, points: float | None) -> "Variant":
        """The same variant with its points rescaled to this total."""
        if points is None:
            return self
        parts = self.parts
        if self.template.spec.points == 0:
            # The problem's own total has wiped out the ratios, so take them from the tasks again.
            parts = tuple(_part(part.entry, part.working, part.questions) for part in parts)
        if not any(part.points for part in parts):
            parts = tuple(map(_counting, parts))
        total = sum(part.points for part in parts)
        return replace(self, parts=tuple(_rescaled(part, points / total) for part in parts))

    def resolved(self) -> dict[str, Any]:
        """The problem file with numbers in place of parameters."""
        data = deepcopy(self.template.data)
        if not self.symbolic:
            data.pop("variants", None)
        for place, value in self.reader.evaluated.items():
            if is_exact(value):
                _replace_expression(data, place, as_text(value))
            else:
                _replace_expression(data, place, value)
        return data | {"parameters": dict(self.values)}


def _replace_expression(holder: Any, place: Place, value: float | str) -> None:
    key, deeper = place[0], place[1:]
    # A single value stands for a list of one, so the path can end early.
    if not deeper or isinstance(holder[key], str):
        holder[key] = value
    else:
        _replace_expression(holder[key], deeper, value)


def as_text(value: float) -> str:
    """An exact value as an expression that `expressions.evaluate` reads."""
    from ...solver.algebra.exact import expression_of

    return str(expression_of(value)).replace("Abs(", "abs(")


def draw_variant(template: Template, seed: str, fixed: Values | None = None) -> Variant:
    with located(file=template.file):
        return build_variant(template, draw_values(template.spec, seed, fixed))


def build_variant(template: Template, values: Values) -> Variant:
    spec = template.spec
    try:
        with located(file=template.file):
            if spec.symbols:
                reader, problem = _read_symbolic(spec, values)
            else:
                reader = ValueReader(values, symbolic=False)
                problem = _read_problem(spec, reader)
            parts = _solved_parts(spec, problem)
    except InputError as error:
        if spec.parameters:
            drawn = ", ".join(f"{name} = {values[name]:g}" for name in spec.parameters)
            error.message += f" (This variant has {drawn}.)"
            if isinstance(error, NoHalfSystemError):
                error.message += " To mirror every variant, use the same parameters on both sides."
        raise
    return Variant(template, values, reader, problem, parts).worth(spec.points)


def unsolved_variant(template: Template, values: Values) -> Variant:
    """Only read, and so without parts. That is enough to name what it asks for."""
    if template.spec.symbols:
        reader, problem = _read_symbolic(template.spec, values)
    else:
        reader = ValueReader(values, symbolic=False)
        problem = _read_problem(template.spec, reader)
    return Variant(template, values, reader, problem, parts=())


def unconfirmed_variant(template: Template, values: Values) -> Variant:
    """In plain numbers, also for symbols. The caller holds its answers against the issued key."""
    reader = ValueReader(values, symbolic=False)
    problem = _read_problem(template.spec, reader)
    parts = _solved_parts(template.spec, problem, confirmed=False)
    return Variant(template, values, reader, problem, parts)


def _read_problem(spec: ProblemFile, reader: ValueReader) -> Problem:
    structure = read_structure(spec, reader)
    cases = read_cases(spec, structure, reader)
    tasks = read_tasks(spec, structure, cases, reader)
    reference = {
        kind: reader.positive(value, ("reference", kind))
        for kind, value in spec.reference
        if value is not None
    }
    return Problem(structure, cases, tuple(tasks), reference)


def _read_symbolic(spec: ProblemFile, values: Values) -> tuple[ValueReader, Problem]:
    """With the first sample of the symbols that meets `require` and keeps each load in place."""
    errors = []
    for sample in symbolic_values(spec, values):
        reader = ValueReader(sample, symbolic=True, require=spec.variants.require)
        try:
            return reader, _read_problem(spec, reader)
        except InputError as error:
            errors.append(error)
    if errors:
        raise errors[0]
    raise fault(
        "no positive values of the symbols meet `require`. Loosen it, or give each symbol a "
        "value to draw it with under [parameters].",
        ("variants", "require"),
    )


def _solved_parts(spec: ProblemFile, problem: Problem, confirmed: bool = True) -> tuple[Part, ...]:
    workings = iter(solve_problem(problem, confirmed))
    parts = []
    for i, entry in enumerate(spec.tasks):
        if entry.is_discussion:
            parts.append(_part(entry, None, ()))
        else:
            working = next(workings)
            questions = _questions(entry, working, bool(spec.symbols), ("tasks", i))
            parts.append(_part(entry, working, questions))
    return tuple(parts)


def _part(entry: TaskEntry, working: Working | None, questions: tuple[Question, ...]) -> Part:
    """With the points that the task and its asks state."""
    if not questions:
        return Part(entry, working, (), entry.total_points)
    questions = tuple(replace(question, points=question.entry.points) for question in questions)
    part = Part(entry, working, questions, sum(question.points for question in questions))
    if entry.points is None:
        return part
    part = _counting(part)
    return _rescaled(part, entry.points / part.points)


def _counting(part: Part) -> Part:
    """A part that must take a share of a total: by its asks' points, or evenly if all are zero."""
    if not part.questions:
        return replace(part, points=1.0)
    weights = [question.entry.points for question in part.questions]
    if not any(weights):
        weights = [1.0] * len(weights)
    pairs = zip(part.questions, weights, strict=True)
    questions = tuple(replace(question, points=weight) for question, weight in pairs)
    return replace(part, questions=questions, points=sum(weights))


def _questions(
    entry: TaskEntry, working: Working, symbolic: bool, place: Place
) -> tuple[Question, ...]:
    questions = []
    for name, ask in entry.ask.items():
        quantity = working.task.asks[name]
        step = working.answers[name]
        unit = _unit(ask.unit, quantity, step, symbolic, (*place, "ask", name, "unit"))
        questions.append(Question(name, quantity, step, unit, ask.points, ask))
    return tuple(questions)


def _unit(text: str | None, quantity: Quantity, step: Step, symbolic: bool, place: Place) -> Unit:
    """The unit that an ask names, or else the usual one. A formula has none."""
    usual = Unit("", step.dimension) if symbolic else standard_unit(step.dimension)
    if text is None:
        return usual
    chosen = parse_unit(text)
    if not symbolic and chosen and _measures(chosen, quantity, step):
        return chosen
    remedy = "Remove it"
    if usual.text:
        remedy = f'Write "{usual.text}" or a multiple of it'
    raise fault(f'"{text}" is not a unit of this answer. {remedy}.', place)


def _measures(unit: Unit, quantity: Quantity, step: Step) -> bool:
    """An ordinate may be read as the quantity under a load of one, or per unit of load."""
    dimensions = [step.dimension]
    if isinstance(quantity, Influence):
        load = MOMENT if quantity.moment else FORCE
        dimensions += [quantity.of.dimension, quantity.of.dimension.per(load)]
    powers = [(dimension.force, dimension.length) for dimension in dimensions]
    return (unit.dimension.force, unit.dimension.length) in powers


def _rescaled(part: Part, factor: float) -> Part:
    questions = tuple(replace(q, points=q.points * factor) for q in part.questions)
    return replace(part, questions=questions, points=part.points * factor)
