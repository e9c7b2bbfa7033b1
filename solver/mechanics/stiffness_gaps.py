"""The forces that kinks, slips and openings cause in a structure, by the stiffness method.

A gap is a deformation that is concentrated at one place, and counts in the sense of the force there:
a kink as the curvature of a positive moment does, an opening as the stretch of a tension. The
stiffness matrix of a solved load case serves again, so this costs a fraction of a solve.
"""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from ..algebra.linear import Array
from ..model.quantities import Force, Reaction, SectionForce
from .stiffness import StiffnessSolution


def forces_from_gaps(solution: StiffnessSolution, gaps: Mapping[Force, float]) -> list[float]:
    """The force at each gap, with no other load."""
    imposed = np.zeros(len(solution.elements) + len(solution.support_forces))
    bent: dict[str, Array] = defaultdict(lambda: np.zeros(2))
    for force, gap in gaps.items():
        if isinstance(force, SectionForce) and force.kind != "N":
            bent[force.member] += gap * _from_start(force)
        else:
            for link, share in _link_shares(solution, force).items():
                imposed[link] += gap * share

    loads = np.zeros(len(solution.unknowns))
    for member, deformation in bent.items():
        terms = solution.bending[member]
        loads += terms.rows.T @ (terms.stiffness @ deformation)
    unknowns, link_forces = solution.system.solve(loads, imposed)

    found = []
    for force in gaps:
        if isinstance(force, SectionForce) and force.kind != "N":
            terms = solution.bending[force.member]
            at_start = terms.stiffness @ (terms.rows @ unknowns - bent[force.member])
            found.append(float(_from_start(force) @ at_start))
        else:
            shares = _link_shares(solution, force)
            found.append(sum(share * link_forces[link] for link, share in shares.items()))
    return found


def _from_start(force: SectionForce) -> Array:
    """Q or M in an unloaded member, as a combination of Q and M at its start."""
    if force.kind == "Q":
        return np.array([1.0, 0.0])
    return np.array([float(force.x), 1.0])


def _link_shares(solution: StiffnessSolution, force: Force) -> dict[int, float]:
    """A normal force or a reaction, as a combination of the links' forces."""
    members = list(solution.elements)
    if not isinstance(force, Reaction):
        return {members.index(force.member): 1.0}
    held = list(solution.support_forces)
    shares = solution.structure.supports[force.node].shares(force.kind)
    return {
        len(members) + held.index((force.node, freedom)): float(share)
        for freedom, share in shares.items()
    }
