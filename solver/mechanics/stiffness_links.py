"""The exact constraints of the stiffness solve: the members' axes and the supports.

Each is a link, with a row of C that gives its stretch, a force f, and a compliance D:

    C · unknowns = imposed + D · f

D is l/EA for a member and 1/c for a spring. For an inextensible member or a rigid support it is
exactly zero, so no large number stands in for "rigid". The forces f are further unknowns.

Rigid links can hold each other. Take a beam a-b-c without EA, with spans of 2 m and 6 m, pinned at
a and c, and let 12 kN push b towards c. Equilibrium gives only N1 − N2 = 12: any tension from a to
c may be added. That is an open state. With one EA for both members they would keep their total
length, 2 · N1 + 6 · N2 = 0, however large EA is. So N1 = 9 kN and N2 = −3 kN. Each open state adds
such a column to L, which makes the system regular:

    ⎡ K   Cᵀ  0 ⎤   ⎡ unknowns ⎤   ⎡ forces  ⎤
    ⎢ C   −D  L ⎥ · ⎢    f     ⎥ = ⎢ imposed ⎥
    ⎣ 0   Lᵀ  0 ⎦   ⎣    0     ⎦   ⎣    0    ⎦

Warming that beam has no solution, since the open state would do work on the imposed stretch.
"""

from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ..algebra.linear import Array, null_space

# An entry of a normalised open state below this is round-off.
NO_FORCE = 1e-13
# A misfit below this share of the largest imposed stretch is round-off.
NO_MISFIT = 1e-9


class LinkedSystem(NamedTuple):
    """The matrix above with K divided by `scale`, and where the unknowns and f stand in it."""

    matrix: Array
    scale: float
    moves: slice
    links: slice

    def solve(self, forces: Array, imposed: Array) -> tuple[Array, list[float]]:
        """The unknowns and the links' forces."""
        side = np.zeros(len(self.matrix))
        side[self.moves] = forces / self.scale
        side[self.links] = imposed
        solution = np.asarray(np.linalg.solve(self.matrix, side), float)
        # Solving again for the residual wins back the digits that unequal stiffnesses cost.
        solution += np.linalg.solve(self.matrix, side - self.matrix @ solution)
        return solution[self.moves], (solution[self.links] * self.scale).tolist()


class StiffnessLinks:
    """The links of the `members` come first, then the supports', whose `lengths` are zero."""

    def __init__(self, members: list[str], supports: int, size: int) -> None:
        self.members = members
        count = len(members) + supports
        self.rows = np.zeros((count, size))
        self.compliance = np.zeros(count)
        self.imposed = np.zeros(count)
        self.lengths = np.zeros(count)

    def assemble(self, matrix: Array) -> "LinkedSystem":
        """With the bending stiffness `matrix`. It raises if rigid links cannot take `imposed`."""
        open_states = self._open_states()
        self._require_fit(open_states)
        limit = open_states * (self.lengths / self.lengths.max())[:, None]
        link_count, open_count = limit.shape
        moves = slice(0, len(matrix))
        links = slice(moves.stop, moves.stop + link_count)
        opens = slice(links.stop, links.stop + open_count)

        # One factor brings stiffnesses to the size of the constraints, whatever the units.
        scale = float(np.abs(matrix).max()) or 1.0
        system = np.zeros((opens.stop, opens.stop))
        system[moves, moves] = matrix / scale
        system[moves, links] = self.rows.T
        system[links, moves] = self.rows
        system[links, links] = np.diag(-self.compliance * scale)
        system[links, opens] = limit
        system[opens, links] = limit.T
        return LinkedSystem(system, scale, moves, links)

    def _open_states(self) -> Array:
        """As columns, the forces in rigid links that are in equilibrium with no load."""
        rigid = self.compliance == 0
        found = null_space(self.rows[rigid].T)
        states = np.zeros((len(rigid), found.shape[1]))
        states[rigid] = np.where(np.abs(found) > NO_FORCE, found, 0.0)
        return states

    def _require_fit(self, open_states: Array) -> None:
        misfits = np.abs(open_states @ (open_states.T @ self.imposed))
        allowed = NO_MISFIT * np.abs(self.imposed).max()
        strained = [name for i, name in enumerate(self.members) if misfits[i] > allowed]
        if strained:
            raise InputError(
                f"this load case would have to stretch {', '.join(strained)}, which cannot stretch "
                "without EA. Give EA for these members."
            )
