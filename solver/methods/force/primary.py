"""A primary system with its unit states and δ'ik, which all load cases share."""

from collections.abc import Sequence

from ....errors import located
from ...algebra import linear
from ...algebra.scalars import snap
from ...hand.traced_forces import TracedForces
from ...hand.unit_load import VirtualWork, virtual_work
from ...hand.work_equation import Work, work
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...mechanics.state import State
from ...model.loads import Loads, unit_loads
from ...model.quantities import FORCE, LENGTH, NUMBER, Dimension, Force, Movement
from ...tasks.analysis import Analysis
from ...tasks.problem import Task
from .choice import choose
from .derived_state import DerivedState
from .parts import PrimaryParts
from .same_forces import continued_ends


class PrimarySystem:
    """Redundants are numbered from 1. Those set `aside` only stress inextensible members."""

    def __init__(self, analysis: Analysis, named: Sequence[Force] | None) -> None:
        self.statics = analysis.statics
        self.reference = analysis.reference()
        simplest = not any(task.keys_need_unknowns for task in analysis.problem.tasks)
        forces, aside = choose(self.statics, named, simplest)
        self.redundants = dict(enumerate(forces, 1))
        self.aside = [position + 1 for position in aside]
        self.active = [i for i in self.redundants if i not in self.aside]
        self.structure = analysis.structure.released(forces)
        self.unit_states = dict(enumerate(self.statics.states(forces, [], unit_states=True), 1))
        self._continued = continued_ends(analysis.structure)
        self._parts: PrimaryParts | None = None
        # Each is worked out once, so that all load cases refer to the same steps.
        self._units = {i: self._derived(state, i) for i, state in self.unit_states.items()}
        self._virtual_states: dict[Loads, DerivedState] = {}
        self._flexibilities: dict[tuple[int, int], Work] = {}

    @property
    def forces(self) -> list[Force]:
        return list(self.redundants.values())

    def parts(self) -> PrimaryParts:
        """Only pages and marking take the system apart."""
        if self._parts is None:
            self._parts = PrimaryParts(self.statics.structure, self.forces)
        return self._parts

    def unit(self, i: int) -> DerivedState:
        return self._units[i]

    def under(self, loads: Loads) -> DerivedState:
        """The load state."""
        (state,) = self.statics.states(self.forces, [loads])
        return self._derived(state, 0)

    def movement(
        self,
        movement: Movement,
        real: TracedForces,
        reference: ReferenceStiffness,
        after_unit_states: bool = False,
    ) -> VirtualWork:
        """With the virtual load on this system. `after_unit_states`, it may repeat one of them."""
        loads = unit_loads(self.statics.structure, movement)
        if loads not in self._virtual_states:
            (state,) = self.statics.states(self.forces, [loads])
            earlier = list(map(self.unit, self.active)) if after_unit_states else []
            self._virtual_states[loads] = self._derived(state, None, earlier)
        return virtual_work(movement, self._virtual_states[loads], real, reference)

    def flexibility(self, i: int, k: int) -> Work:
        """δ'ik, which is one table with δ'ki."""
        i, k = sorted((i, k))
        if (i, k) not in self._flexibilities:
            dimension = self._gap_dimension(i).per(self.redundants[k].dimension)
            self._flexibilities[i, k] = work(self.unit(i), self.unit(k), self.reference, dimension)
        return self._flexibilities[i, k]

    def gap(self, i: int, real: TracedForces) -> Work:
        """The scaled gap at release i: δ'i0 in the load state, and zero in the final state."""
        return work(self.unit(i), real, self.reference, self._gap_dimension(i))

    def rigid_states(self) -> list[State]:
        """For each redundant set aside, the state that has it at one and deforms nothing.

        It is the redundant's unit state, plus a share of each active one's that undoes its bending.
        """
        # A row holds one redundant's values in the self-stresses that deform nothing.
        values = self.statics.scaled_rows(self.forces) @ self.statics.rigid_stresses
        aside_rows = values[[j - 1 for j in self.aside]]
        active_rows = values[[i - 1 for i in self.active]]
        shares = linear.solve(aside_rows.T.tolist(), active_rows.tolist())
        states = []
        for position, j in enumerate(self.aside):
            parts = []
            for i, share in zip(self.active, shares, strict=True):
                if snap(share[position], 1):
                    parts.append((share[position], self.unit_states[i]))
            states.append(self.unit_states[j].plus(parts))
        return states

    def _derived(
        self, state: State, number: int | None, earlier: Sequence[DerivedState] = ()
    ) -> DerivedState:
        return DerivedState(state, number, self.parts, self._continued, earlier)

    def _gap_dimension(self, i: int) -> Dimension:
        opening = LENGTH if self.redundants[i].dimension == FORCE else NUMBER
        return self.reference.dimension.times(opening)


def primary_system(analysis: Analysis, named: Sequence[Force] | None) -> PrimarySystem:
    """The one that all tasks with these redundants share."""
    if named is not None:
        named = tuple(named)
    return analysis.shared(("primary", named), lambda: PrimarySystem(analysis, named))


def primary_system_of(task: Task, analysis: Analysis) -> PrimarySystem:
    """With errors laid at the task's `redundants`, if it names any."""
    place = f"{task.place}.redundants" if task.redundants else ""
    with located(place):
        return primary_system(analysis, task.redundants)
