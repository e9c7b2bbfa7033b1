"""The force method for one load case, and the answers that follow from it."""

from collections.abc import Iterator
from dataclasses import dataclass

from ....errors import InputError, located
from ...algebra.scalars import snap
from ...calculation.tree import Equations, Expr, Step, Sum
from ...hand.indeterminate_normals import IndeterminateNormals, open_forces
from ...hand.known_movements import KnownMovement, known_movement
from ...hand.traced_forces import GivenForces, Superposition, TracedForces
from ...hand.unit_load import VirtualWork
from ...hand.work_equation import Work
from ...model.loads import Loads
from ...model.quantities import (
    FORCE,
    Delta,
    Movement,
    Quantity,
    ReducedLength,
    Redundant,
    SectionForce,
)
from ...model.structure import Member
from ...tasks.analysis import Analysis
from ...tasks.force_answers import force_answer
from ...tasks.problem import Task
from ...tasks.second_solve import Check
from ...tasks.working import Working, answers_by
from ..equilibrium.free_bodies import FreeBodies, Loading
from .confirmation import flexibility_checks, load_gap_checks
from .from_moments import mean_growth
from .primary import PrimarySystem, primary_system_of


class ForceSolution:
    """Load state, δ'i0, redundants and final state. Without redundants it is plain statics."""

    def __init__(self, primary: PrimarySystem, loads: Loads) -> None:
        self.primary = primary
        active = primary.active
        self.loaded = primary.under(loads)
        self.load_state = self.loaded.state
        self.gaps = {i: primary.gap(i, self.loaded) for i in active}
        matrix = [[primary.flexibility(i, k).total for k in active] for i in active]
        self.equations = Equations(matrix, [gap.total for gap in self.gaps.values()])
        self.unknowns = {
            i: Step(self.equations.unknown(position), primary.redundants[i].dimension)
            for position, i in enumerate(active)
        }
        self.open: IndeterminateNormals | None = None
        if primary.aside:
            self.open = open_forces(primary.rigid_states(), self._mean_normal)
            self.unknowns.update(zip(primary.aside, self.open.factors, strict=True))
        self.final = self._final(loads)
        # Each is worked out once, so that all who use it refer to the same steps.
        self._movements: dict[Movement, VirtualWork] = {}
        self._known_movements: dict[Movement, KnownMovement | None] = {}

    def known(self, movement: Movement) -> KnownMovement | None:
        """None for a movement that needs the work equation."""
        if movement not in self._known_movements:
            self._known_movements[movement] = known_movement(movement, self.final)
        return self._known_movements[movement]

    def movement(self, movement: Movement) -> VirtualWork:
        if movement not in self._movements:
            primary = self.primary
            self._movements[movement] = primary.movement(
                movement, self.final, primary.reference, after_unit_states=True
            )
        return self._movements[movement]

    def load_gap(self, i: int) -> Work:
        """δ'i0, also of a redundant that is set aside."""
        if i in self.gaps:
            return self.gaps[i]
        return self.primary.gap(i, self.loaded)

    def remaining_gap(self, i: int) -> Work:
        """The check: the gap at release i in the final state, which must have closed."""
        gap = self.primary.gap(i, self.final)
        sizes = [abs(term.result.value) for term in (*gap.terms, *self.gaps[i].terms)]
        rest = snap(gap.total.value, 1000 * max(sizes, default=0))
        gap.total.value = rest
        gap.total.expr.value = rest
        return gap

    def redundant(self, i: int) -> Step:
        """Xi, or the force that it stands for where an open state adds to that force."""
        force = self.primary.redundants[i]
        if i in self.primary.active and self.open and any(s.value(force) for s in self.open.states):
            return self.final.ordinate(force)
        return self.unknowns[i]

    def answer(self, quantity: Quantity) -> Step:
        if isinstance(quantity, Movement):
            return (self.known(quantity) or self.movement(quantity)).result
        if isinstance(quantity, ReducedLength):
            member = self.primary.statics.structure.members[quantity.member]
            return self.primary.reference.reduced_length(member)
        if isinstance(quantity, Redundant):
            return self.redundant(self._redundant_number(quantity.i))
        if isinstance(quantity, Delta):
            return self._delta(quantity).total
        return force_answer(self.final, quantity)

    def _final(self, loads: Loads) -> Superposition | FreeBodies:
        primary = self.primary
        if not primary.redundants:
            return FreeBodies(primary.statics, Loading(primary.structure, loads))
        parts: list[tuple[Step, TracedForces]] = []
        parts += [(self.unknowns[i], primary.unit(i)) for i in primary.active]
        if self.open:
            for factor, state in zip(self.open.factors, self.open.states, strict=True):
                parts.append((factor, GivenForces(state)))
        return Superposition(self.loaded, parts)

    def _delta(self, delta: Delta) -> Work:
        i = self._redundant_number(delta.i)
        if delta.k != 0:
            return self.primary.flexibility(i, self._redundant_number(delta.k))
        return self.load_gap(i)

    def _redundant_number(self, i: int) -> int:
        if i not in self.primary.redundants:
            raise InputError(
                f"there is no redundant {i}: the degree of indeterminacy is "
                f"{len(self.primary.redundants)}. Ask for another, or change the structure."
            )
        return i

    def _mean_normal(self, member: Member) -> Expr:
        """The member's mean N from the loads and the active redundants."""
        start = SectionForce("N", member.name, 0.0)
        terms = [self.loaded.ordinate(start), *mean_growth(self.load_state, member)]
        for i in self.primary.active:
            terms.append(self.unknowns[i] * self.primary.unit(i).ordinate(start))
        return Step(Sum(terms), FORCE)


@dataclass(frozen=True, kw_only=True)
class ForceWorking(Working):
    solution: ForceSolution

    def answer_check(self, quantity: Quantity, found: float, analysis: Analysis) -> Check | None:
        if isinstance(quantity, Redundant):
            force = self.solution.primary.redundants[quantity.i]
            return analysis.second_solve(self.task).check(force, found)
        if isinstance(quantity, Delta):
            # It must be the entry of the equations that `checks` confirms.
            return Check(quantity, found, float(self.solution.answer(quantity).value), 0.0)
        return super().answer_check(quantity, found, analysis)

    def checks(self, analysis: Analysis) -> Iterator[Check]:
        primary = self.solution.primary
        if not primary.redundants:
            return
        second = analysis.second_solve(self.task)
        load_gaps = {i: self.solution.load_gap(i).total.value for i in primary.redundants}
        yield from flexibility_checks(primary, analysis.problem, second.solution)
        yield from load_gap_checks(primary, load_gaps, second)


def force_solution(task: Task, analysis: Analysis) -> ForceSolution:
    """The final state under the task's load case. Other methods start from it too."""
    loads = analysis.plane_loads(task)
    primary = primary_system_of(task, analysis)
    with located(f"cases.{task.case}"):
        return analysis.shared((primary, task.case), lambda: ForceSolution(primary, loads))


def solve(task: Task, analysis: Analysis) -> ForceWorking:
    solution = force_solution(task, analysis)
    return ForceWorking(
        task=task,
        answers=answers_by(task, solution.answer),
        state=solution.final.state,
        solution=solution,
    )
