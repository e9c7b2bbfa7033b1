"""A task that is solved on the half system by its own method, and mirrored."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....errors import InputError
from ...calculation.tree import Expr, Step
from ...model.loads import unit_loads
from ...model.quantities import (
    MOMENT,
    EndMoment,
    Extreme,
    Force,
    Movement,
    Quantity,
    ReducedLength,
)
from ...tasks.analysis import Analysis
from ...tasks.force_answers import force_answer
from ...tasks.problem import Task
from ...tasks.registry import not_given
from ...tasks.second_solve import Check
from ...tasks.working import Working, answers_by
from ..displacement import DisplacementWorking
from ..force import ForceWorking
from ..force.choice import spring_forces
from ..force.primary import primary_system
from .half_case import HalfCase, OfUnknowns
from .mirror import Mirror
from .mirrored_forces import MirroredForces, SolvedHalf

Solve = Callable[[Task, Analysis], Working]


class HalfWorking(NamedTuple):
    case: HalfCase
    working: ForceWorking | DisplacementWorking

    def answer(self, quantity: Quantity) -> Step:
        asks = self.working.task.asks
        return next(self.working.answers[name] for name in asks if asks[name] == quantity)

    def is_held(self, quantity: Quantity) -> bool:
        """Whether supports and inextensible members alone keep this movement at zero."""
        if not isinstance(quantity, Movement) or self.answer(quantity).value:
            return False
        analysis = self.case.analysis
        structure = analysis.structure
        releases = primary_system(analysis, None).forces
        (virtual,) = analysis.statics.states(releases, [unit_loads(structure, quantity)])
        bends = any(virtual.carries("M", name) for name in structure.members)
        stretches = any(m.EA and virtual.carries("N", m.name) for m in structure.members.values())
        return not (bends or stretches or any(map(virtual.value, spring_forces(structure))))


@dataclass(frozen=True, kw_only=True)
class MirroredWorking(Working):
    """It has two `halves` where a general load is split. δ, X, Z and Y are those of the only one."""

    halves: Sequence[HalfWorking]
    final: MirroredForces

    @property
    def explainer(self) -> str:
        return "symmetry"

    def counted_like(self, quantity: Quantity) -> Quantity:
        if isinstance(quantity, OfUnknowns):
            return self.halves[0].working.counted_like(quantity)
        return quantity

    def answer_check(self, quantity: Quantity, found: float, analysis: Analysis) -> Check | None:
        if isinstance(quantity, OfUnknowns):
            case, working = self.halves[0]
            return working.answer_check(quantity, found, case.analysis)
        return super().answer_check(quantity, found, analysis)

    def checks(self, analysis: Analysis) -> Iterator[Check]:
        """The halves' equations. Their forces are confirmed as part of the whole structure's."""
        for case, working in self.halves:
            yield from working.checks(case.analysis)


def solve_by_halves(
    task: Task, analysis: Analysis, cases: Sequence[HalfCase], solve: Solve
) -> MirroredWorking:
    halves = [_solve_half(task, case, solve) for case in cases]
    solved = [SolvedHalf(case, working.solution.final) for case, working in halves]
    final = analysis.shared(
        ("mirrored", *solved),
        lambda: MirroredForces(analysis.structure, analysis.loads(task), solved),
    )

    def answer_in(half: SolvedHalf, quantity: Quantity) -> Expr:
        return halves[solved.index(half)].answer(quantity)

    def answer(quantity: Quantity) -> Step:
        if isinstance(quantity, Force):
            return final.ordinate(quantity)
        if isinstance(quantity, EndMoment):
            return final.combined(quantity, MOMENT, answer_in).step
        if isinstance(quantity, Movement):
            return final.combined(quantity, quantity.dimension, answer_in).step
        if isinstance(quantity, OfUnknowns):
            return halves[0].answer(quantity)
        if isinstance(quantity, ReducedLength):
            member = on_the_left(cases[0].half.mirror, quantity.member)
            return analysis.reference().reduced_length(analysis.structure.members[member])
        return _extreme(final, quantity)

    answers = answers_by(task, answer)
    return MirroredWorking(
        task=task, answers=answers, state=final.state, halves=halves, final=final
    )


def _solve_half(task: Task, case: HalfCase, solve: Solve) -> HalfWorking:
    on_half = case.task_for(task)
    try:
        working = solve(on_half, case.analysis)
    except InputError as error:
        error.message += " (With `symmetry = true`, this is about the left half.)"
        raise
    assert isinstance(working, ForceWorking | DisplacementWorking)
    return HalfWorking(case, working)


def on_the_left(mirror: Mirror, name: str) -> str:
    """The member itself, or its image if it lies in the right half."""
    member = mirror.structure.members[name]
    if mirror.is_left(member.start.name) or mirror.is_left(member.end.name):
        return name
    return mirror.members[name]


def _extreme(final: MirroredForces, quantity: Quantity) -> Step:
    if not isinstance(quantity, Extreme) or quantity.kind != "M":
        raise not_given(quantity)
    found = final.peak(quantity.member, quantity.sign)
    if found is None:
        return force_answer(final, quantity)
    return found.peak.place if quantity.position else found.peak.value
