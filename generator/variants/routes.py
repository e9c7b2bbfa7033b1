"""A variant that was solved on a half system, as students see it who take another route."""

from collections.abc import Iterator
from dataclasses import replace

from ...solver.methods.symmetry.half_analysis import HalfAnalysis
from ...solver.methods.symmetry.half_case import OfUnknowns, Physical
from ...solver.methods.symmetry.working import MirroredWorking
from ...solver.model.quantities import Quantity, ReducedLength
from ...solver.solving import solve_problem
from ...solver.tasks.working import Working
from .variant import Part, Question, Variant


def without_symmetry(variant: Variant) -> Variant | None:
    """Solved on the whole structure, unconfirmed. None if the answers leave no task that choice."""
    solved = [part for part in variant.parts if part.working]
    workings = [part.working for part in solved if part.working]
    if not any(map(_may_take_whole, workings)):
        return None
    tasks = []
    for working in workings:
        is_free = _may_take_whole(working)
        tasks.append(replace(working.task, symmetry=False) if is_free else working.task)
    problem = replace(variant.problem, tasks=tuple(tasks))
    parts = []
    for part, working in zip(solved, solve_problem(problem, confirmed=False), strict=True):
        questions = tuple(replace(q, step=working.answers[q.name]) for q in part.questions)
        parts.append(replace(part, working=working, questions=questions))
    return replace(variant, problem=problem, parts=tuple(parts))


def _may_take_whole(working: Working) -> bool:
    return isinstance(working, MirroredWorking) and not working.task.fixes_unknowns


def on_half_systems(variant: Variant) -> Iterator[Variant]:
    """For each half system, the same answers as questions about that half."""
    halves = [_only_half(part.working) for part in variant.parts]
    for half in dict.fromkeys(filter(None, halves)):
        parts = tuple(_on_half(part, half) for part in variant.parts)
        yield replace(variant, problem=half.problem, parts=parts)


def _only_half(working: Working | None) -> HalfAnalysis | None:
    if isinstance(working, MirroredWorking) and len(working.halves) == 1:
        return working.halves[0].case.analysis
    return None


def _on_half(part: Part, half: HalfAnalysis) -> Part:
    working = part.working
    if working is None:
        return part
    if isinstance(working, MirroredWorking) and _only_half(working) is half:
        questions = tuple(_about_half(question, working) for question in part.questions)
        inner = replace(working.halves[0].working, answers=working.answers)
        return replace(part, working=inner, questions=questions)
    elsewhere = Working(task=working.task, answers=working.answers, state=None)
    return replace(part, working=elsewhere, questions=tuple(map(_unplaced, part.questions)))


def _about_half(question: Question, working: MirroredWorking) -> Question:
    """An answer that is twice a value of the half is that value in a unit of half the size."""
    quantity = question.quantity
    if isinstance(quantity, OfUnknowns | ReducedLength):
        return question
    terms = working.final.found(quantity).terms if isinstance(quantity, Physical) else []
    if len(terms) != 1 or terms[0].factor < 0:
        return _unplaced(question)
    (term,) = terms
    unit = replace(question.unit, size=question.unit.size / term.factor)
    step = working.halves[0].answer(term.quantity)
    return replace(question, quantity=term.quantity, step=step, unit=unit)


def _unplaced(question: Question) -> Question:
    """It keeps its calculation, but names no place on the structure."""
    return replace(question, quantity=Quantity())
