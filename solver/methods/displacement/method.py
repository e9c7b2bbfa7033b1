"""The displacement method for one load case, and the answers that follow from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from ....errors import InputError, located
from ...algebra.scalars import snap
from ...calculation.solve_in_order import opposite
from ...calculation.tree import Equations, Expr, Step, Sum
from ...hand.unit_load import VirtualWork, virtual_work
from ...model.loads import Loads
from ...model.quantities import (
    MOMENT,
    Displacement,
    EndMoment,
    Movement,
    Quantity,
    ReducedLength,
    Restraint,
    Unknown,
)
from ...model.structure import at_node
from ...tasks.analysis import Analysis
from ...tasks.confirm import plane_checks
from ...tasks.force_answers import force_answer
from ...tasks.problem import Task
from ...tasks.working import Check, Working, answers_by
from ..force.primary import primary_system
from .load_state import LoadState
from .locked import LockedState, LockedSystem, locked_system
from .section_forces import FinalForces

K = TypeVar("K")


class DisplacementSolution:
    def __init__(self, analysis: Analysis, locked: LockedSystem, loads: Loads) -> None:
        self.analysis, self.locked, self.load = analysis, locked, LoadState(locked, loads)
        self.equations = Equations(
            [[locked.stiffnesses[i, k] for k in locked.unknowns] for i in locked.unknowns],
            list(self.load.restraints.values()),
        )
        self.unknowns = {
            k: Step(self.equations.unknown(k - 1), locked.dimension(k)) for k in locked.unknowns
        }
        start, units = self.load.state, locked.unit_states
        self.moments = self.load.known | {
            end: Step(
                self._superposed(end, start.moments, {k: s.moments for k, s in units.items()}),
                MOMENT,
            )
            for end in locked.fixed
        }
        self.links = {
            link: Step(
                self._superposed(link, start.links, {k: s.links for k, s in units.items()}),
                link.dimension,
            )
            for link in locked.links
        }
        self.final = FinalForces(self.load, self.moments, self.links)
        self._movements: dict[Movement, VirtualWork] = {}

    def joint_balances(self) -> dict[str, Expr]:
        """The check: the moments on each joint that was locked add up to zero."""
        found: dict[str, Expr] = {}
        final = LockedState(self.load.state.motion, self.moments, self.links)
        for i, movement in self.locked.unknowns.items():
            if movement.kind == "phi":
                node = str(movement.point.node)
                total = found[node] = Sum(
                    [
                        *self.locked.restraint_terms(i, final),
                        *map(opposite, self.load.node_moments(node)),
                    ]
                )
                total.value = snap(total.value, 1000 * self.final.state.scale("M"))
        return found

    def number_of(self, movement: Movement) -> int | None:
        """The unknown that is this movement."""
        wanted = (
            at_node(self.locked.structure, movement) if isinstance(movement, Displacement) else None
        )
        return next((k for k, unknown in self.locked.unknowns.items() if unknown == wanted), None)

    def true_size(self, k: int) -> Step:
        """The movement that Yk stands for, in the signs of the problem file."""
        locked = self.locked
        size = self.unknowns[k] / locked.reference.size()
        turned = locked.clockwise and locked.unknowns[k].kind == "phi"
        return Step(-size if turned else size, locked.unknowns[k].dimension)

    def by_work(self, movement: Movement) -> VirtualWork:
        if movement not in self._movements:
            forces = primary_system(self.analysis, None).forces
            self._movements[movement] = virtual_work(
                movement, self.final, self.locked.statics, forces, self.locked.reference
            )
        return self._movements[movement]

    def answer(self, quantity: Quantity) -> Step:
        locked = self.locked
        if isinstance(quantity, Movement):
            return (
                self.true_size(k)
                if (k := self.number_of(quantity))
                else self.by_work(quantity).result
            )
        if isinstance(quantity, ReducedLength):
            return locked.reference.reduced_length(locked.structure.members[quantity.member])
        if isinstance(quantity, Unknown):
            return self.unknowns[self._known(quantity.i)]
        if isinstance(quantity, Restraint):
            i, k = self._known(quantity.i), quantity.k and self._known(quantity.k)
            return locked.stiffnesses[i, k] if k else self.load.restraints[i]
        if isinstance(quantity, EndMoment) and quantity in self.moments:
            return self.moments[quantity]
        return force_answer(self.final, quantity)

    def _superposed(
        self, key: K, start: Mapping[K, Step], units: Mapping[int, Mapping[K, Step]]
    ) -> Expr:
        terms = [self.unknowns[k] * values[key] for k, values in units.items() if key in values]
        return Sum([start[key], *terms] if key in start else terms)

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

    def checks(self, analysis: Analysis) -> Iterable[Check]:
        solution, locked = self.solution, self.solution.locked
        # Without any EI, the stiffness solve takes it as one.
        size = locked.reference.value or 1.0
        claims = [
            (
                movement,
                solution.unknowns[k].value / size * (locked.turn if movement.kind == "phi" else 1),
            )
            for k, movement in locked.unknowns.items()
        ]
        return plane_checks(claims, analysis, self.task)


def solve(task: Task, analysis: Analysis) -> DisplacementWorking:
    loads = analysis.plane_loads(task)
    with located(f"{task.place}.unknowns" if task.unknowns is not None else ""):
        locked = locked_system(analysis, task.unknowns, task.clockwise)
    with located(f"cases.{task.case}"):
        solution = analysis.shared(
            (locked, task.case), lambda: DisplacementSolution(analysis, locked, loads)
        )
    answers = answers_by(task, solution.answer)
    return DisplacementWorking(
        task=task, answers=answers, state=solution.final.state, solution=solution
    )
