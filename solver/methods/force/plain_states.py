"""Of bars that serve equally well as redundants, those whose unit states have plain numbers."""

import numpy as np

from ...algebra.linear import Array
from ...mechanics.self_stresses import CLEAR
from ...mechanics.statics import Statics
from ...model.quantities import Force

# A value is plain if it has at most three decimals, or is a third of such a value.
PLAIN_PARTS = 3000
ROUND_OFF = 1e-6


def with_plainest_states(
    statics: Statics, chosen: list[Force], aside: list[Force], bars: list[Force]
) -> list[Force]:
    """A chosen bar is exchanged where that rids the unit states of most of their awkward values.

    Under a trussed beam, X = 1 in an inclined tie puts its cosine 0.93633 into every other force.
    With X = 1 in the level tie, only the inclined ones are awkward. A braced panel keeps its
    diagonal, since a cut chord would leave half as many: two in place of four.
    """
    cut = [force for force in chosen if force in bars]
    if not cut or len(cut) == len(bars):
        return chosen
    shown = _shown_forces(statics)
    offered = list(dict.fromkeys([*chosen, *aside, *bars]))
    in_states = dict(zip(offered, _values(statics, offered), strict=True))
    shown_values = _values(statics, shown)

    def awkward_values(redundants: list[Force]) -> int:
        released = np.array([in_states[force] for force in (*redundants, *aside)])
        unit_states = shown_values @ np.linalg.inv(released)
        parts = PLAIN_PARTS * unit_states[:, : len(redundants)]
        return int(np.sum(np.abs(parts - parts.round()) > ROUND_OFF))

    for bar in cut:
        released = np.array([in_states[force] for force in (*chosen, *aside)])
        own_state = np.linalg.inv(released)[:, chosen.index(bar)]
        rivals = [
            other for other in bars if other != bar and abs(in_states[other] @ own_state) > CLEAR
        ]
        exchanges = [[other if force == bar else force for force in chosen] for other in rivals]
        best = min(exchanges, key=awkward_values, default=chosen)
        if 2 * awkward_values(best) < awkward_values(chosen):
            chosen = best
    return chosen


def _shown_forces(statics: Statics) -> list[Force]:
    forces: list[Force] = []
    for member in statics.structure.members.values():
        if member.bar or member.EA:
            forces.append(member.outer("N", 0.0))
        if not member.bar:
            forces += [member.outer("M", 0.0), member.outer("M", member.length)]
    return forces


def _values(statics: Statics, forces: list[Force]) -> Array:
    """Each force's row holds its values in the self-stresses, in kN and kNm."""
    arms = np.array([float(statics.structure.arm(force.kind)) for force in forces])
    return np.asarray(arms[:, None] * statics.scaled_rows(forces) @ statics.self_stresses, float)
