"""A primary system with its unit states and δ'ik, which all load cases share."""

from collections.abc import Sequence

from ...algebra import linear
from ...algebra.scalars import snap
from ...hand.traced_forces import GivenForces, TracedForces
from ...hand.work_equation import Work, work
from ...mechanics.state import State
from ...model.quantities import FORCE, LENGTH, NUMBER, Dimension, Force
from ...tasks.analysis import Analysis
from .choice import choose


class PrimarySystem:
    """Redundants are numbered from 1. Those set `aside` only stress inextensible members."""

    def __init__(self, analysis: Analysis, named: Sequence[Force] | None) -> None:
        self.statics, self.reference = analysis.statics, analysis.reference()
        forces, aside = choose(self.statics, named)
        self.redundants = dict(enumerate(forces, 1))
        self.aside = [i + 1 for i in aside]
        self.active = [i for i in self.redundants if i not in self.aside]
        self.structure = analysis.structure.released(forces)
        self.unit_states = dict(enumerate(self.statics.states(forces, [], unit_states=True), 1))
        self._flexibilities: dict[tuple[int, int], Work] = {}

    @property
    def forces(self) -> list[Force]:
        return list(self.redundants.values())

    def unit(self, i: int) -> TracedForces:
        return GivenForces(self.unit_states[i], "fraction")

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
        """For each redundant set aside, the state that has it at one and deforms nothing."""
        values = (self.statics.scaled_rows(self.forces) @ self.statics.rigid_stresses).tolist()
        matrix = [list(column) for column in zip(*(values[j - 1] for j in self.aside), strict=True)]
        shares = linear.solve(matrix, [values[i - 1] for i in self.active])
        return [
            self.unit_states[j].plus(
                (share[position], self.unit_states[i])
                for i, share in zip(self.active, shares, strict=True)
                if snap(share[position], 1)
            )
            for position, j in enumerate(self.aside)
        ]

    def _gap_dimension(self, i: int) -> Dimension:
        opening = LENGTH if self.redundants[i].dimension == FORCE else NUMBER
        return self.reference.dimension.times(opening)


def primary_system(analysis: Analysis, named: Sequence[Force] | None) -> PrimarySystem:
    key = ("primary", None if named is None else tuple(named))
    return analysis.shared(key, lambda: PrimarySystem(analysis, named))
