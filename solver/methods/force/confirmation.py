"""The δ values against the stiffness solve, as `tasks.equation_checks` describes."""

from collections.abc import Iterator, Mapping

from ...mechanics.stiffness import StiffnessSolution
from ...mechanics.stiffness_gaps import forces_from_gaps
from ...model.quantities import MOMENT
from ...tasks.answer_checks import reference_size
from ...tasks.equation_checks import Matrix, equation_checks, products, trial_values
from ...tasks.problem import Problem
from ...tasks.second_solve import Check, SecondSolve, least_force_scale
from .primary import PrimarySystem


def flexibility_checks(
    primary: PrimarySystem, problem: Problem, solution: StiffnessSolution
) -> Iterator[Check]:
    """The gaps that trial redundants open, by the δ'ik, are closed: that must take those forces."""
    matrix = _flexibilities(primary)
    length = problem.structure.typical_length
    # With these lever arms, moments compare with forces, and openings with kinks.
    levers = [length if force.dimension == MOMENT else 1.0 for force in primary.forces]
    trial = trial_values(levers)
    opened = products(matrix, trial)
    size = reference_size(problem, primary.reference.kind, solution)
    gaps = [-gap / size for gap in opened]
    found = forces_from_gaps(solution, dict(zip(primary.forces, gaps, strict=True)))

    strain = max(abs(gap) * lever / length for gap, lever in zip(gaps, levers, strict=True))
    force_scale = max(1.0, least_force_scale(solution, strain))
    scales = [force_scale * lever for lever in levers]
    return equation_checks("the sum of δ'ik · Xk", matrix, opened, found, scales)


def load_gap_checks(
    primary: PrimarySystem, load_gaps: Mapping[int, float], second: SecondSolve
) -> Iterator[Check]:
    """The real redundants must close the δ'i0."""
    closing = [-second.solution.value(force) for force in primary.forces]
    sizes = [second.scales[force.dimension] for force in primary.forces]
    found = [float(load_gaps[i]) for i in primary.redundants]
    return equation_checks("δ'i0", _flexibilities(primary), found, closing, sizes)


def _flexibilities(primary: PrimarySystem) -> Matrix:
    matrix = []
    for i in primary.redundants:
        matrix.append([float(primary.flexibility(i, k).total.value) for k in primary.redundants])
    return matrix
