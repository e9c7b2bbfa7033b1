"""The stiffness solve as the judge of a hand method's values."""

from collections.abc import Iterator
from typing import NamedTuple

from ..mechanics.state import State
from ..mechanics.stiffness import StiffnessSolution, solve_stiffness
from ..model.loads import LineLoad, Loads, PointLoad, Settlement, Temperature
from ..model.quantities import (
    ANGLE,
    FORCE,
    LENGTH,
    MOMENT,
    Dimension,
    Force,
    Movement,
    Point,
    SectionForce,
)
from ..model.structure import Structure

AGREEMENT = 1e-8
# A force scale is at least this share of what the strains would cause if held, and the reverse.
LEAST_SHARE = 1e-4
# Where a function is tried, as a share of its stretch: no place at which a load is likely to stand.
TRIAL_SHARE = 0.3719


class Check(NamedTuple):
    """`scale` is the size beside which a difference counts where the value itself is small."""

    subject: object
    found: float
    expected: float
    scale: float

    @property
    def agrees(self) -> bool:
        allowed = AGREEMENT * max(abs(self.expected), self.scale)
        return abs(float(self.found) - self.expected) <= allowed


class SecondSolve:
    """`scales` holds the size of each kind of value under the loads, even where it comes out zero."""

    def __init__(self, solution: StiffnessSolution, loads: Loads) -> None:
        self.solution = solution
        self.scales = natural_scales(solution, loads)

    @staticmethod
    def of(structure: Structure, loads: Loads) -> "SecondSolve":
        return SecondSolve(solve_stiffness(structure, loads), loads)

    def check(self, quantity: Force | Movement, found: float) -> Check:
        expected = self.solution.value(quantity)
        return Check(quantity, found, expected, self.scales[quantity.dimension])

    def state_checks(self, state: State) -> Iterator[Check]:
        """The reactions and the members' end forces, from which the whole state follows."""
        forces: list[Force] = [*state.structure.reactions]
        for member in state.structure.members.values():
            forces += [SectionForce(kind, member.name, 0.0) for kind in "NQM"]
            forces.append(SectionForce("M", member.name, member.length))
        for force in forces:
            yield self.check(force, state.value(force))


def natural_scales(solution: StiffnessSolution, loads: Loads) -> dict[Dimension, float]:
    length = solution.structure.typical_length
    force = float(max(_forces(solution, loads, length)))
    strain = float(max(_strains(solution, loads, length)))
    force_scale = max(force, least_force_scale(solution, strain))
    strain_scale = max(strain, LEAST_SHARE * force / _stiffest(solution))
    return {
        FORCE: force_scale,
        MOMENT: force_scale * length,
        ANGLE: strain_scale,
        LENGTH: strain_scale * length,
    }


def least_force_scale(solution: StiffnessSolution, strain: float) -> float:
    """A stiff member's forces are small differences of its ends' movements, and so lose digits."""
    return LEAST_SHARE * strain * _stiffest(solution)


def _stiffest(solution: StiffnessSolution) -> float:
    return max(element.EI / element.length**2 for element in solution.elements.values())


def _forces(solution: StiffnessSolution, loads: Loads, length: float) -> list[float]:
    """The sizes of section forces and loads, with moments divided by the length."""
    sizes = []
    for normal, shear, moment in solution.starts.values():
        sizes += [abs(normal), abs(shear), abs(moment) / length]
    for load in loads:
        if isinstance(load, PointLoad):
            sizes += [abs(load.Fx), abs(load.Fz), abs(load.M) / length]
        elif isinstance(load, LineLoad):
            total = max(map(abs, load.values)) * (load.end - load.start)
            sizes.append(total / length if load.kind == "m" else total)
    return sizes


def _strains(solution: StiffnessSolution, loads: Loads, length: float) -> list[float]:
    """The sizes of found and imposed movements, with displacements divided by the length."""
    sizes = []
    for node in solution.structure.nodes:
        u, w, phi = solution.movement(Point(node))
        sizes += [abs(u) / length, abs(w) / length, abs(phi)]
    for load in loads:
        if isinstance(load, Settlement):
            size = abs(load.value)
            sizes.append(size if load.freedom == "phi" else size / length)
        elif isinstance(load, Temperature):
            element = solution.elements[load.member]
            sizes += [abs(element.strain), abs(element.curvature) * length]
    return sizes
