"""What the fairness rules measure of one variant. They read steps and states, so any method has them."""

import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...solver.calculation.tree import AxleShare, Step
from ...solver.mechanics.state import State
from ...solver.mechanics.stiffness import StiffnessSolution
from ...solver.model.quantities import ANGLE, Determinacy, Force, Movement, Point
from ...solver.model.structure import Structure
from ...solver.tasks.registry import METHODS
from ..answer_key.numeric_key import DEFAULT_TOLERANCE
from ..answer_key.recorded_working import Tape
from ..answer_key.step_list import SystemStep, steps_behind
from ..variants.variant import Question, Variant

# A force below this share of the state's forces is near zero.
SHARE_OF_STATE = 0.02
# As a share of the span, and in rad.
GREATEST_DEFLECTION = 1 / 100
GREATEST_ANGLE = 0.1


class Objection(NamedTuple):
    """Why a variant is unfair. `answer` is empty where the whole problem is meant."""

    rule: Literal["steps", "zero", "rounding", "deflection"]
    answer: str = ""

    def __str__(self) -> str:
        return {
            "steps": "other steps than usual",
            "zero": f"{self.answer} is near zero",
            "rounding": f"four-digit hand work can miss {self.answer}",
            "deflection": "implausibly large deflection",
        }[self.rule]


class WorkingShape(NamedTuple):
    """Variants of the same shape are about the same work."""

    steps: tuple[int, ...]
    pattern: Hashable


@dataclass(frozen=True)
class VariantTraits:
    """All that the rules need to know of a variant. `flaws` need no comparison with others.

    `steps` holds the number of steps that are not zero, and then the size of each system.
    """

    steps: tuple[int, ...]
    pattern: Hashable
    answers: Mapping[str, float]
    flaws: tuple[Objection, ...]

    @property
    def shape(self) -> WorkingShape:
        return WorkingShape(self.steps, self.pattern)


def measured_questions(variant: Variant) -> list[Question]:
    """A degree of indeterminacy is left out. It is a count, so zero is as good as any other."""
    return [q for q in variant.questions if not isinstance(q.quantity, Determinacy)]


def traits(variant: Variant, tape: Tape | None = None) -> VariantTraits:
    """`tape` is the recording of the measured questions, where the caller has one."""
    questions = measured_questions(variant)
    if tape is None:
        tape = Tape(questions)
    flaws = []
    for question in questions:
        if question.key and _can_be_missed(question, variant, tape):
            flaws.append(Objection("rounding", question.name))
    if _turns_too_far(variant) or _deflects_too_far(variant):
        flaws.append(Objection("deflection"))
    answers = {question.name: question.key for question in questions}
    return VariantTraits(_steps(tape), tuple(_pattern(variant)), answers, tuple(flaws))


def _can_be_missed(question: Question, variant: Variant, tape: Tape) -> bool:
    """Whether rounding can exceed the usual tolerance, or the template's own where that is wider."""
    stated = question.entry.tolerance or variant.template.spec.tolerance or {}
    relative = max(stated.get("relative", 0.0), DEFAULT_TOLERANCE)
    tolerance = max(relative * abs(question.key), stated.get("absolute", 0.0))
    return tape.rounding(question.name) / question.unit.size > tolerance


def _steps(tape: Tape) -> tuple[int, ...]:
    not_zero = [step for step in _counted(tape) if step.value]
    systems = sorted(line.size for line in tape.lines if isinstance(line, SystemStep))
    return (len(not_zero), *systems)


def _counted(tape: Tape) -> list[Step]:
    """An axle's share is one step, wherever the axle comes to stand."""
    lines = [tape.line_of(step) for step in tape.steps if isinstance(step, AxleShare)]
    shares = {line for line in lines if line is not None}
    if not shares:
        return tape.steps
    reached = steps_behind(tape.lines, tape.asked.values(), stops=shares)
    return [step for step in tape.steps if tape.line_of(step) in reached]


def _pattern(variant: Variant) -> Iterator[Hashable]:
    """The method of each task, and into how many stretches each diagram falls."""
    for part in variant.parts:
        if part.working:
            yield part.working.task.method
            if part.working.state:
                yield from _breaks(part.working.state)


def _breaks(state: State) -> Iterator[int]:
    for name, member in state.structure.members.items():
        kind = "N" if member.bar else "M"
        if state.carries(kind, name):
            yield len(state.diagram(kind, name).breaks)
        else:
            yield 0


def small_forces(variant: Variant) -> Iterator[Objection]:
    """Forces that are near zero beside the others in their state."""
    for part in variant.parts:
        if not part.working or not part.working.state:
            continue
        state = part.working.state
        # Moments are about an eighth of a force times a member's length.
        lever = state.structure.typical_length / 8
        for question in part.questions:
            if isinstance(question.quantity, Force):
                size = state.force_scale * lever**question.step.dimension.length
                if abs(question.step.value) < SHARE_OF_STATE * size:
                    yield Objection("zero", question.name)


def _turns_too_far(variant: Variant) -> bool:
    for question in variant.questions:
        is_angle = isinstance(question.quantity, Movement) and question.step.dimension == ANGLE
        if is_angle and abs(question.step.value) > GREATEST_ANGLE:
            return True
    return False


def _deflects_too_far(variant: Variant) -> bool:
    problem = variant.problem
    if not all(member.EI or member.bar for member in problem.structure.members.values()):
        return False
    cases = set()
    for task in problem.tasks:
        if task.case and METHODS[task.method].needs_stability:
            cases.add(task.case)
    return any(_deflection(problem.by_stiffness(case)) > GREATEST_DEFLECTION for case in cases)


def _deflection(solution: StiffnessSolution) -> float:
    """The greatest movement as a share of the span. A cantilever spans twice its length."""
    structure = solution.structure
    supports = [structure.position(Point(node)) for node in structure.supports]
    reach = 0.0
    for point in _nodes_and_middles(structure):
        place = structure.position(point)
        reach = max(reach, min(math.dist(place, support) for support in supports))
    return greatest_movement(solution) / (2 * reach)


def greatest_movement(solution: StiffnessSolution) -> float:
    greatest = 0.0
    for point in _nodes_and_middles(solution.structure):
        u, w, *_ = solution.movement(point)
        greatest = max(greatest, math.hypot(u, w))
    return greatest


def _nodes_and_middles(structure: Structure) -> list[Point]:
    points = [Point(node) for node in structure.nodes]
    for name, member in structure.members.items():
        points.append(Point(member=name, x=member.length / 2))
    return points
