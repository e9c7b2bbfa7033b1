"""No values of the parameters may line up hinges or supports so that a structure moves."""

import numpy as np

from ...solver.mechanics.statics import Statics
from ...solver.model.quantities import Force
from ..formats.expressions import Values
from .draft import Draft, Entry, require
from .stiffness_probe import Probe, spec_of

# The share of its usual determinant that the primary system keeps in its worst shape.
LEAST_SHARE = 0.05


def require_stable_throughout(draft: Draft, redundants: list[Entry]) -> None:
    """The worst shape has each length at that end of its range which lowers the determinant."""
    spec, usual = spec_of(draft), draft.usual_values

    def determinant(changes: Values) -> float:
        probe = Probe.of(spec, {**usual, **changes})
        statics = Statics(probe.structure)
        forces = [f for f in map(probe.quantity, redundants) if isinstance(f, Force)]
        return float(np.linalg.det(np.vstack([statics.scaled, statics.scaled_rows(forces)])))

    norm, worst = determinant({}), {}
    for name in {name for joint in draft.joints for name in (*joint.x.terms, *joint.z.terms)}:
        values = draft.parameters[name].values
        falls = determinant({name: values[0]}) / norm < 1 - 1e-9
        worst[name] = float(values[0 if falls else -1])
    require(determinant(worst) / norm > LEAST_SHARE, "a shape that nearly moves")
