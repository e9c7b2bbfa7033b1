"""The force method for one load case, and the answers that follow from it."""

from dataclasses import dataclass

from ....errors import InputError, located
from ...algebra.scalars import snap
from ...calculation.tree import Equations, Expr, Number, Step, Sum
from ...hand.indeterminate_normals import IndeterminateNormals, open_forces
from ...hand.traced_forces import GivenForces, Superposition
from ...hand.unit_load import VirtualWork, virtual_work
from ...hand.work_equation import Work
from ...model.loads import Loads
from ...model.quantities import FORCE, Delta, Movement, Quantity, ReducedLength, Redundant
from ...model.structure import Member
from ...tasks.analysis import Analysis
from ...tasks.force_answers import force_answer
from ...tasks.problem import Task
from ...tasks.working import Working, answers_by
from ..equilibrium.free_bodies import FreeBodies, Loading
from .primary import PrimarySystem, primary_system


class ForceSolution:
    """Load state, δ'i0, redundants and final state. Without redundants it is plain statics."""

    def __init__(self, primary: PrimarySystem, loads: Loads) -> None:
        self.primary = primary
        (self.load_state,) = primary.statics.states(primary.forces, [loads])
        self.gaps = {i: primary.gap(i, GivenForces(self.load_state)) for i in primary.active}
        self.equations = Equations(
            [[primary.flexibility(i, k).total for k in primary.active] for i in primary.active],
            [gap.total for gap in self.gaps.values()],
        )
        self.unknowns = {
            i: Step(self.equations.unknown(position), primary.redundants[i].dimension)
            for position, i in enumerate(primary.active)
        }
        parts = [(self.unknowns[i], primary.unit_states[i]) for i in primary.active]
        self.open: IndeterminateNormals | None = None
        if primary.aside:
            self.open = open_forces(primary.rigid_states(), self._mean_normal)
            self.unknowns.update(zip(primary.aside, self.open.factors, strict=True))
            parts += zip(self.open.factors, self.open.states, strict=True)
        self.final: Superposition | FreeBodies = (
            Superposition(self.load_state, parts)
            if parts
            else FreeBodies(primary.statics, Loading(primary.structure, loads))
        )
        self._movements: dict[Movement, VirtualWork] = {}

    def movement(self, movement: Movement) -> VirtualWork:
        if movement not in self._movements:
            primary = self.primary
            self._movements[movement] = virtual_work(
                movement, self.final, primary.statics, primary.forces, primary.reference
            )
        return self._movements[movement]

    def remaining_gap(self, i: int) -> Work:
        """The check: the gap at release i in the final state, which must have closed."""
        gap = self.primary.gap(i, self.final)
        sizes = [abs(term.result.value) for term in (*gap.terms, *self.gaps[i].terms)]
        gap.total.value = gap.total.expr.value = snap(gap.total.value, 1000 * max(sizes, default=0))
        return gap

    def redundant(self, i: int) -> Step:
        """Xi, or the force that it stands for where an open state adds to that force."""
        force = self.primary.redundants[i]
        if i in self.primary.active and self.open and any(s.value(force) for s in self.open.states):
            return self.final.ordinate(force)
        return self.unknowns[i]

    def answer(self, quantity: Quantity) -> Step:
        primary = self.primary
        members = primary.statics.structure.members
        if isinstance(quantity, Movement):
            return self.movement(quantity).result
        if isinstance(quantity, ReducedLength):
            return primary.reference.reduced_length(members[quantity.member])
        if isinstance(quantity, Redundant):
            return self.redundant(self._known(quantity.i))
        if isinstance(quantity, Delta):
            i, k = self._known(quantity.i), quantity.k and self._known(quantity.k)
            if k:
                return primary.flexibility(i, k).total
            return (self.gaps.get(i) or primary.gap(i, GivenForces(self.load_state))).total
        return force_answer(self.final, quantity)

    def _known(self, i: int) -> int:
        if i not in self.primary.redundants:
            raise InputError(
                f"there is no redundant {i}: the degree of indeterminacy is "
                f"{len(self.primary.redundants)}. Ask for another, or change the structure."
            )
        return i

    def _mean_normal(self, member: Member) -> Expr:
        state, units = self.load_state, self.primary.unit_states
        mean = snap(state.diagram("N", member.name).area() / member.length, state.force_scale)
        terms = [
            self.unknowns[i] * Number(units[i].starts[member.name][0], "fraction")
            for i in self.primary.active
        ]
        return Step(Sum([Number(mean), *terms]), FORCE)


@dataclass(frozen=True, kw_only=True)
class ForceWorking(Working):
    solution: ForceSolution


def force_solution(task: Task, analysis: Analysis) -> ForceSolution:
    """The final state under the task's load case. Other methods start from it too."""
    loads = analysis.plane_loads(task)
    with located(f"{task.place}.redundants" if task.redundants else ""):
        primary = primary_system(analysis, task.redundants)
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
