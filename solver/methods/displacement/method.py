"""The displacement method for one load case, and the answers that follow from it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from ....errors import InputError, located
from ...algebra.scalars import snap
from ...calculation.solve_in_order import opposite
from ...calculation.tree import Equations, Expr, Step, Sum
from ...hand.known_movements import KnownMovement, known_movement
from ...hand.unit_load import VirtualWork
from ...model.loads import Loads
from ...model.quantities import (
    MOMENT,
    EndMoment,
    Movement,
    Quantity,
    ReducedLength,
    Restraint,
    Unknown,
)
from ...tasks.analysis import Analysis
from ...tasks.force_answers import force_answer
from ...tasks.problem import Task
from ...tasks.second_solve import Check
from ...tasks.working import Working, answers_by
from ..force.primary import primary_system
from .confirmation import load_restraint_checks, stiffness_checks, unknown_check
from .load_state import LoadState
from .locked import LockedState, LockedSystem, locked_system
from .movements import Derived, Movements
from .section_forces import FinalForces

K = TypeVar("K")


class DisplacementSolution:
    def __init__(self, analysis: Analysis, locked: LockedSystem, loads: Loads) -> None:
        self.analysis = analysis
        self.locked = locked
        self.load = LoadState(locked, loads)
        matrix = [[locked.stiffnesses[i, k] for k in locked.unknowns] for i in locked.unknowns]
        self.equations = Equations(matrix, list(self.load.restraints.values()))
        self.unknowns = {
            k: Step(self.equations.unknown(k - 1), locked.dimension(k)) for k in locked.unknowns
        }
        self.moments = dict(self.load.known)
        for end in locked.fixed:
            self.moments[end] = Step(self._superposed(end, lambda state: state.moments), MOMENT)
        self.links = {
            link: Step(self._superposed(link, lambda state: state.links), link.dimension)
            for link in locked.links
        }
        self.final = FinalForces(self.load, self.moments, self.links)
        self.movements = Movements(self.final, self.unknowns)
        # Each is worked out once, so that all who use it refer to the same steps.
        self._by_work: dict[Movement, VirtualWork] = {}
        self._known_movements: dict[Movement, Derived | KnownMovement | None] = {}

    def joint_balances(self) -> dict[str, Expr]:
        """The check: the moments on each joint that was locked add up to zero."""
        found: dict[str, Expr] = {}
        final = LockedState(self.moments, self.links)
        for i, movement in self.locked.unknowns.items():
            if movement.kind == "phi":
                node = str(movement.point.node)
                applied = map(opposite, self.load.node_moments(node))
                total = Sum([*self.locked.restraint_terms(i, final), *applied])
                total.value = snap(total.value, 1000 * self.final.state.scale("M"))
                found[node] = total
        return found

    def known(self, movement: Movement) -> Derived | KnownMovement | None:
        """How it follows from a support, from the unknowns, or from the force in a spring or a bar."""
        if movement not in self._known_movements:
            found: Derived | KnownMovement | None = known_movement(movement, self.final)
            if not isinstance(found, KnownMovement) or found.cause != "support":
                found = self.movements.of(movement) or found
            self._known_movements[movement] = found
        return self._known_movements[movement]

    def by_work(self, movement: Movement) -> VirtualWork:
        if movement not in self._by_work:
            primary = primary_system(self.analysis, None)
            self._by_work[movement] = primary.movement(movement, self.final, self.locked.reference)
        return self._by_work[movement]

    def answer(self, quantity: Quantity) -> Step:
        if isinstance(quantity, Movement):
            return self._movement(quantity)
        if isinstance(quantity, ReducedLength):
            member = self.locked.structure.members[quantity.member]
            return self.locked.reference.reduced_length(member)
        if isinstance(quantity, Unknown):
            return self.unknowns[self._known(quantity.i)]
        if isinstance(quantity, Restraint):
            return self._restraint(quantity)
        if isinstance(quantity, EndMoment) and quantity in self.moments:
            return self.moments[quantity]
        return force_answer(self.final, quantity)

    def _movement(self, movement: Movement) -> Step:
        """In the signs of the problem file."""
        found = self.known(movement)
        if found is None:
            return self.by_work(movement).result
        if isinstance(found, KnownMovement):
            return found.result
        if self.locked.clockwise and movement.kind == "phi":
            return Step(-found.step, movement.dimension)
        return found.step

    def _restraint(self, restraint: Restraint) -> Step:
        i = self._known(restraint.i)
        if restraint.k == 0:
            return self.load.restraints[i]
        return self.locked.stiffnesses[i, self._known(restraint.k)]

    def _superposed(self, force: K, values_in: Callable[[LockedState], Mapping[K, Step]]) -> Expr:
        """Its value in the load state, plus Yk times its value in each unit state."""
        terms: list[Expr] = []
        loaded = values_in(self.load.state)
        if force in loaded:
            terms.append(loaded[force])
        for k, state in self.locked.unit_states.items():
            unit = values_in(state)
            if force in unit:
                terms.append(self.unknowns[k] * unit[force])
        return Sum(terms)

    def _known(self, i: int) -> int:
        if i not in self.unknowns:
            raise InputError(
                f"there is no unknown {i}: the structure has {len(self.unknowns)}. Ask for another, "
                "or change the structure."
            )
        return i


@dataclass(frozen=True, kw_only=True)
class DisplacementWorking(Working):
    solution: DisplacementSolution

    def counted_like(self, quantity: Quantity) -> Quantity:
        locked = self.solution.locked
        if not isinstance(quantity, Unknown | Restraint):
            return quantity
        if quantity.i in locked.sways:
            return locked.unknowns[quantity.i]
        return EndMoment(locked.beams[0].name, True, locked.clockwise)

    def answer_check(self, quantity: Quantity, found: float, analysis: Analysis) -> Check | None:
        if isinstance(quantity, Unknown):
            second = analysis.second_solve(self.task)
            return unknown_check(self.solution.locked, quantity.i, found, analysis.problem, second)
        if isinstance(quantity, Restraint):
            # It must be the entry of the equations that `checks` confirms.
            return Check(quantity, found, float(self.solution.answer(quantity).value), 0.0)
        return super().answer_check(quantity, found, analysis)

    def checks(self, analysis: Analysis) -> Iterator[Check]:
        locked = self.solution.locked
        if not locked.unknowns:
            return
        problem = analysis.problem
        second = analysis.second_solve(self.task)
        restraints = {i: step.value for i, step in self.solution.load.restraints.items()}
        yield from stiffness_checks(locked, problem)
        yield from load_restraint_checks(locked, restraints, problem, second)
        for k, unknown in self.solution.unknowns.items():
            yield unknown_check(locked, k, unknown.value, problem, second)


def solve(task: Task, analysis: Analysis) -> DisplacementWorking:
    loads = analysis.plane_loads(task)
    place = "" if task.unknowns is None else f"{task.place}.unknowns"
    with located(place):
        locked = locked_system(analysis, task.unknowns, task.clockwise)
    with located(f"cases.{task.case}"):
        solution = analysis.shared(
            (locked, task.case), lambda: DisplacementSolution(analysis, locked, loads)
        )
    answers = answers_by(task, solution.answer)
    return DisplacementWorking(
        task=task, answers=answers, state=solution.final.state, solution=solution
    )
