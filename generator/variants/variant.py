"""One variant of a template: its values put in, solved and confirmed."""

from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

from ...errors import InputError, located
from ...solver.algebra.scalars import is_exact
from ...solver.calculation.tree import Step
from ...solver.model.quantities import FORCE, MOMENT, Influence, Quantity
from ...solver.solving import solve_problem
from ...solver.tasks.problem import Problem, Task
from ...solver.tasks.working import Working
from ..formats.expressions import Values, evaluate
from ..formats.problem_file import AskEntry, ProblemFile, TaskEntry
from ..formats.template import Template
from ..formats.units import Unit, parse_unit, standard_unit
from .parameters import draw_values, symbolic_values, unmet_requirement
from .read_loads import read_cases
from .read_structure import read_structure
from .read_tasks import read_tasks
from .value_reader import ValueReader, fault

SYMBOL_SAMPLES = 60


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
    """`values` are the drawn numbers, from which `build_variant` makes this variant again."""

    template: Template
    values: Values
    scope: ValueReader
    problem: Problem
    parts: tuple[Part, ...]

    @property
    def questions(self) -> list[Question]:
        return [question for part in self.parts for question in part.questions]

    @property
    def points(self) -> float:
        return sum(part.points for part in self.parts)

    @property
    def symbolic(self) -> bool:
        return bool(self.template.spec.symbols)

    def answers(self) -> dict[str, float]:
        """In kN, m and rad. A symbol counts as its parameter's value, or else as one."""
        if not self.symbolic:
            return {q.name: q.step.value + 0.0 for q in self.questions}
        found = {}
        for question in self.questions:
            try:
                found[question.name] = evaluate(as_text(question.step.value), self.values, 10**5)
            except InputError:
                found[question.name] = float(question.step.value)
        return found

    def worth(self, points: float | None) -> "Variant":
        """The same variant with its points rescaled to this total."""
        if points is None or not self.points:
            return self
        factor = points / self.points
        return replace(self, parts=tuple(_rescaled(part, factor) for part in self.parts))

    def resolved(self) -> dict[str, Any]:
        """The problem file with numbers in place of parameters."""
        data = deepcopy(self.template.data)
        if not self.symbolic:
            data.pop("variants", None)
        for place, value in self.scope.evaluated.items():
            holder, key = data, place[0]
            for following in place[1:]:
                # A single value stands for a list of one, so the path can end early.
                if isinstance(holder[key], str):  # type: ignore[index]
                    break
                holder, key = holder[key], following  # type: ignore[index]
            holder[key] = as_text(value) if is_exact(value) else value  # type: ignore[index]
        return data | {"parameters": dict(self.values)}


def as_text(value: float) -> str:
    """An exact value as an expression that `expressions.evaluate` reads."""
    from ...solver.algebra.exact import expression_of

    return str(expression_of(value))


def draw_variant(template: Template, seed: str, fixed: Values | None = None) -> Variant:
    with located(file=template.file):
        return build_variant(template, draw_values(template.spec, seed, fixed))


def build_variant(template: Template, values: Values) -> Variant:
    spec = template.spec
    try:
        with located(file=template.file):
            scope, problem, tasks = (
                _read_symbolic(spec, values) if spec.symbols else _read(spec, values)
            )
            workings = iter(solve_problem(problem))
            parts = tuple(
                _part(entry, next(workings) if task else None, i, bool(spec.symbols))
                for i, (entry, task) in enumerate(zip(spec.tasks, tasks, strict=True))
            )
    except InputError as error:
        if drawn := [f"{name} = {values[name]:g}" for name in spec.parameters]:
            error.message += f" (This variant has {', '.join(drawn)}.)"
        raise
    return Variant(template, values, scope, problem, parts).worth(spec.points)


def _read(spec: ProblemFile, values: Values) -> tuple[ValueReader, Problem, list[Task | None]]:
    scope = ValueReader(values, symbolic=bool(spec.symbols))
    structure = read_structure(spec, scope)
    cases = read_cases(spec, structure, scope)
    tasks = read_tasks(spec, structure, cases, scope)
    reference = {
        kind: scope.positive(value, ("reference", kind))
        for kind, value in spec.reference
        if value is not None
    }
    return scope, Problem(structure, cases, tuple(filter(None, tasks)), reference), tasks


def _read_symbolic(
    spec: ProblemFile, values: Values
) -> tuple[ValueReader, Problem, list[Task | None]]:
    """With the first sample of the symbols that meets `require` and keeps each load in place."""
    errors = []
    for attempt in range(SYMBOL_SAMPLES):
        sample = symbolic_values(spec, values, attempt)
        if unmet_requirement(spec, sample, skip=[]) is None:
            try:
                return _read(spec, sample)
            except InputError as error:
                errors.append(error)
    raise (
        errors[0]
        if errors
        else fault(
            "no positive values of the symbols meet `require`. Loosen it, or give each symbol a "
            "value to draw it with under [parameters].",
            ("variants", "require"),
        )
    )


def _part(entry: TaskEntry, working: Working | None, index: int, symbolic: bool) -> Part:
    if working is None or not entry.ask:
        default = 1.0 if working is None else 0.0
        return Part(entry, working, (), default if entry.points is None else entry.points)
    questions = []
    for name, ask in entry.ask.items():
        step = working.answers[name]
        unit = Unit("", step.dimension) if symbolic else standard_unit(step.dimension)
        if ask.unit is not None:
            chosen = parse_unit(ask.unit)
            if (
                symbolic
                or not chosen
                or chosen.dimension[:2] not in _dimensions(working.task.asks[name], step)
            ):
                remedy = f'Write "{unit.text}" or a multiple of it' if unit.text else "Remove it"
                raise fault(
                    f'"{ask.unit}" is not a unit of this answer. {remedy}.',
                    ("tasks", index, "ask", name, "unit"),
                )
            unit = chosen
        questions.append(Question(name, working.task.asks[name], step, unit, ask.points, ask))
    part = Part(entry, working, tuple(questions), sum(q.points for q in questions))
    return _rescaled(part, entry.points / part.points) if entry.points and part.points else part


def _dimensions(quantity: Quantity, step: Step) -> list[tuple[int, int]]:
    """An ordinate may be read as the quantity under a load of one, or per unit of load."""
    dimensions = [step.dimension]
    if isinstance(quantity, Influence):
        own = quantity.of.dimension
        dimensions += [own, own.per(MOMENT if quantity.moment else FORCE)]
    return [dimension[:2] for dimension in dimensions]


def _rescaled(part: Part, factor: float) -> Part:
    questions = tuple(replace(q, points=q.points * factor) for q in part.questions)
    return replace(part, questions=questions, points=part.points * factor)
