"""One displacement by virtual work. With redundants released, this is the reduction theorem."""

from dataclasses import dataclass

from ..calculation.tree import Expr, Number, Step
from ..mechanics.reference_stiffness import ReferenceStiffness
from ..mechanics.state import State
from ..model.quantities import Movement
from .traced_forces import TracedForces
from .work_equation import Work, work


@dataclass(frozen=True)
class VirtualWork:
    movement: Movement
    forces: TracedForces
    real: TracedForces
    work: Work
    result: Step

    @property
    def virtual(self) -> State:
        return self.forces.state


def virtual_work(
    movement: Movement, virtual: TracedForces, real: TracedForces, reference: ReferenceStiffness
) -> VirtualWork:
    scaled = reference.dimension.times(movement.dimension)
    table = work(virtual, real, reference, scaled)
    result: Expr = Number(0.0)
    if table.terms:
        result = table.total / reference.size_under(real.state.loads)
    return VirtualWork(movement, virtual, real, table, Step(result, movement.dimension))
