"""No values of the parameters may line up hinges or supports so that a structure moves."""

import numpy as np

from ...solver.mechanics.statics import Statics
from ...solver.model.quantities import Force
from ..formats.expressions import Values
from ..formats.problem_file import ProblemFile
from .draft import Draft, Entry, require
from .stiffness_probe import Probe, spec_of

# The share of its usual determinant that the primary system keeps in its worst shape.
LEAST_SHARE = 0.05
ROUNDING = 1e-9


def require_stable_throughout(draft: Draft, redundants: list[Entry]) -> None:
    """The worst shape has each length at that end of its range which lowers the determinant.

    The equations of equilibrium, with a row for each redundant, are those of the primary system.
    Their determinant passes through zero in a shape that moves. Each length is tried by itself at
    its least value, so n lengths take n + 2 determinants, and not one for each of 2ⁿ corners.
    """
    spec = spec_of(draft)
    usual = draft.usual_values
    usual_determinant = _determinant(spec, usual, redundants)

    def share(changes: Values) -> float:
        return _determinant(spec, {**usual, **changes}, redundants) / usual_determinant

    worst = {}
    for name in _lengths_of_the_shape(draft):
        values = draft.parameters[name].values
        if share({name: values[0]}) < 1 - ROUNDING:
            worst[name] = float(values[0])
        else:
            worst[name] = float(values[-1])
    require(share(worst) > LEAST_SHARE, "a shape that nearly moves")


def _lengths_of_the_shape(draft: Draft) -> set[str]:
    names: set[str] = set()
    for joint in draft.joints:
        names.update(joint.x.terms, joint.z.terms)
    return names


def _determinant(spec: ProblemFile, values: Values, redundants: list[Entry]) -> float:
    probe = Probe.of(spec, values)
    statics = Statics(probe.structure)
    quantities = [probe.quantity(entry) for entry in redundants]
    forces = [quantity for quantity in quantities if isinstance(quantity, Force)]
    matrix = np.vstack([statics.scaled, statics.scaled_rows(forces)])
    return float(np.linalg.det(matrix))
