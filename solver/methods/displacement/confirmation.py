"""The Z and Y values against the stiffness solve, as `tasks.equation_checks` describes."""

from collections.abc import Iterator, Mapping

from ...model.loads import load_along
from ...model.quantities import ANGLE, Displacement
from ...tasks.answer_checks import reference_size
from ...tasks.equation_checks import Matrix, equation_checks, products, trial_values
from ...tasks.problem import Problem
from ...tasks.second_solve import Check, SecondSolve
from .locked import LockedSystem


def unknown_check(
    locked: LockedSystem, k: int, found: float, problem: Problem, second: SecondSolve
) -> Check:
    values, sizes = _unknowns(locked, problem, second)
    return Check(f"Y{k}", found, values[k - 1], sizes[k - 1])


def stiffness_checks(locked: LockedSystem, problem: Problem) -> Iterator[Check]:
    """The forces that hold trial movements, by the Zik, are applied: that must move it so far."""
    matrix = _stiffnesses(locked)
    movements = locked.unknowns.values()
    length = problem.structure.typical_length
    trial = trial_values([1.0 if movement.dimension == ANGLE else length for movement in movements])
    forces = products(matrix, trial)
    loads = tuple(
        load_along(movement.kind, movement.point, _sense(locked, movement) * force)
        for movement, force in zip(movements, forces, strict=True)
    )
    found, _ = _unknowns(locked, problem, SecondSolve.of(problem.structure, loads))
    return equation_checks("the sum of Zik · Yk", matrix, forces, found, trial)


def load_restraint_checks(
    locked: LockedSystem, restraints: Mapping[int, float], problem: Problem, second: SecondSolve
) -> Iterator[Check]:
    """The real movements must free the restraints of the Zi0."""
    values, sizes = _unknowns(locked, problem, second)
    found = [float(restraints[i]) for i in locked.unknowns]
    return equation_checks("Zi0", _stiffnesses(locked), found, [-value for value in values], sizes)


def _stiffnesses(locked: LockedSystem) -> Matrix:
    matrix = []
    for i in locked.unknowns:
        matrix.append([float(locked.stiffnesses[i, k].value) for k in locked.unknowns])
    return matrix


def _unknowns(
    locked: LockedSystem, problem: Problem, second: SecondSolve
) -> tuple[list[float], list[float]]:
    """Each Y by the stiffness solve, and its natural scale."""
    size = reference_size(problem, "EI", second.solution)
    values = []
    scales = []
    for movement in locked.unknowns.values():
        values.append(size * _sense(locked, movement) * second.solution.value(movement))
        scales.append(size * second.scales[movement.dimension])
    return values, scales


def _sense(locked: LockedSystem, movement: Displacement) -> int:
    return locked.turn if movement.kind == "phi" else 1
