"""Picking forces that tell a structure's self-stresses apart."""

import numpy as np

from ...errors import InputError
from ..algebra.linear import Array
from ..model.quantities import Force
from .statics import Statics

MAX_UNKNOWNS = 50
# Sizes of a force in self-stresses of size one: below the first it is zero, above the second clear.
INDEPENDENT = 1e-8
CLEAR = 0.02
# A force is good enough with this share of the size of its group's best.
GOOD_ENOUGH = 0.3


def require_within_limit(count: int, what: str) -> None:
    if count > MAX_UNKNOWNS:
        raise InputError(
            f"the structure has {count} {what}, and the limit is {MAX_UNKNOWNS} unknowns a "
            "problem. Simplify the structure, or split it."
        )


def take_part(statics: Statics, states: Array, forces: list[Force]) -> list[bool]:
    """For each force, whether it differs from zero in any of these self-stresses."""
    sizes = np.abs(statics.scaled_rows(forces) @ states).max(axis=1, initial=0.0)
    return [bool(size >= INDEPENDENT) for size in sizes]


def open_in_rigid_members(statics: Statics, taken: list[Force]) -> list[Force]:
    """With those `taken`, one force for each state that only stresses inextensible members."""
    if not statics.rigid_stresses.size:
        return []
    structure = statics.structure
    reactions: list[Force] = list(reversed(structure.reactions))
    normals: list[Force] = [member.outer("N", 0.0) for member in structure.members.values()]
    return pick(statics, statics.rigid_stresses, [reactions, normals], taken)


def pick(
    statics: Statics, states: Array, groups: list[list[Force]], taken: list[Force]
) -> list[Force]:
    """Forces that, with those already taken, tell all the given states apart.

    The columns of `states` are orthonormal self-stresses. A force's size is the length of its
    values in them. Picking it, as for a release, leaves the states in which it is zero: one fewer.
    That goes on until none is left.

    Earlier groups are preferred. Within a group, the first force wins that is not much weaker than
    the best. That keeps the choice the same across variants, and keeps it away from primary
    systems that nearly move. Forces that are barely there come only when no group has a clear one.

    A beam a-b-c-d with three spans of 5 m has two self-stresses. Offer it the moments 0.5 m from
    a, left of b, right of b, and at c. Their sizes are 0.04, 0.40, 0.40 and 0.40. The first is too
    weak, so the second is picked. In the one state that is left the sizes are 0, 0, 0 and 0.33, so
    the moment at c follows.
    """
    for force in taken:
        (row,) = statics.scaled_rows([force])
        states = without(states, row @ states)
    picked: list[Force] = []
    for least in (CLEAR, INDEPENDENT):
        for group in groups:
            found, states = _pick_from(group, statics, states, least)
            picked += found
    return picked


def _pick_from(
    group: list[Force], statics: Statics, states: Array, least: float
) -> tuple[list[Force], Array]:
    """Picks while the group's best force has the least size. Also gives the states that are left."""
    if not group or not states.size:
        return [], states
    picked = []
    rows = statics.scaled_rows(group)
    while states.size:
        values = rows @ states
        sizes = np.linalg.norm(values, axis=1)
        best = sizes.max()
        if best < least:
            break
        first = np.flatnonzero(sizes >= GOOD_ENOUGH * best)[0]
        picked.append(group[first])
        states = without(states, values[first])
    return picked, states


def without(states: Array, values: Array) -> Array:
    """The combinations of states in which a force with these values is zero."""
    if np.linalg.norm(values) < INDEPENDENT:
        return states
    if states.shape[1] == 1:
        return states[:, :0]
    # The first direction is that of the values, and all others are perpendicular to it.
    _, _, directions = np.linalg.svd(values[None, :])
    return np.asarray(states @ directions[1:].T, float)
