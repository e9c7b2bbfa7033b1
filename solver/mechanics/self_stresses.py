"""Picking forces that tell a structure's self-stresses apart."""

import numpy as np

from ...errors import InputError
from ..algebra.linear import Array
from ..model.quantities import Force
from .statics import Statics

MAX_UNKNOWNS = 50
INDEPENDENT = 1e-8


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
    normals: list[Force] = [member.outer("N", 0.0) for member in structure.members.values()]
    return pick(statics, statics.rigid_stresses, [[*structure.reactions[::-1]], normals], taken)


def pick(
    statics: Statics, states: Array, groups: list[list[Force]], taken: list[Force]
) -> list[Force]:
    """Forces that, with those already taken, tell all the given states apart.

    Within a group, the first force wins that is not much weaker than the best. That keeps the
    choice the same across variants, and keeps it away from primary systems that nearly move.
    """
    for force in taken:
        states = without(states, statics.scaled_rows([force])[0] @ states)
    picked: list[Force] = []
    for least in (0.02, INDEPENDENT):
        for group in groups:
            rows = statics.scaled_rows(group) if group and states.size else None
            while rows is not None and states.size:
                parts = rows @ states
                sizes = np.linalg.norm(parts, axis=1)
                if sizes.max() < least:
                    break
                first = int(np.argmax(sizes >= 0.3 * sizes.max()))
                picked.append(group[first])
                states = without(states, parts[first])
    return picked


def without(states: Array, values: Array) -> Array:
    """The combinations of states in which a force with these values is zero."""
    if np.linalg.norm(values) < INDEPENDENT:
        return states
    return np.asarray(states @ np.linalg.svd(values[None, :])[2][1:].T, float)
