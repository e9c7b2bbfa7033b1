"""The virtual states that the reduction theorem allows for one displacement.

They all give the same displacement, as long as the gaps at the releases have closed. With a wrong
redundant they have not. Each other state is the given one plus c1 · state 1 + c2 · state 2 + …,
so its displacement differs by c1 · gap 1 + c2 · gap 2 + …

Take two spans of 6 m with a hinge over the middle support, and a unit load in the middle of the
first span. Without the last support, the state is the same: c1 = 0. Without the middle one, the
moment there is 1.5, so c1 = 1.5. Without the first, the load is on a cantilever, and c1 = −3.
"""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ..algebra.linear import Array
from ..mechanics.state import State
from ..model.loads import PointLoad
from ..model.quantities import Force, SectionForce

# The choices of releases that are tried. Where there are more, the unusual releases are left out.
MOST_CHOICES = 5000
MOVABLE = 1e-8
DIGITS = 8


def other_virtual_states(virtual: State, unit_states: Sequence[State]) -> Array:
    """A row of factors c for each determinate primary system, without repeats."""
    size = len(unit_states)
    releases = _distinct(_releases(virtual), [*unit_states, virtual])
    while math.comb(len(releases), size) > MOST_CHOICES:
        releases = releases[:-1]
    choices = np.array(list(combinations(range(len(releases)), size)), int).reshape(-1, size)
    # In each primary system, the released forces are zero.
    systems = releases[choices]
    systems = systems[np.abs(np.linalg.det(systems[:, :, :size])) > MOVABLE]
    factors = np.linalg.solve(systems[:, :, :size], -systems[:, :, size:])[:, :, 0]
    distinct: Array = np.unique(factors.round(DIGITS) + 0.0, axis=0)
    return distinct


def _releases(virtual: State) -> list[Force]:
    """The usual ones first: hinges, bars and supports, and then any cut."""
    structure = virtual.structure
    beams = [member for member in structure.members.values() if not member.bar]
    bars = [member for member in structure.members.values() if member.bar]
    found: list[Force] = []
    for member in beams:
        found += [member.outer("M", 0.0), member.outer("M", member.length)]
    found += [member.outer("N", 0.0) for member in bars]
    found += structure.reactions
    for load in virtual.loads:
        if isinstance(load, PointLoad) and load.point.member is not None:
            found.append(SectionForce("M", load.point.member, load.point.x))
    for member in beams:
        found += [member.outer("N", 0.0), member.outer("Q", 0.0)]
    return found


def _distinct(releases: list[Force], states: Sequence[State]) -> Array:
    """Each release's force in these states, scaled. Releases that do the same are one."""
    rows: dict[tuple[float, ...], list[float]] = {}
    for release in releases:
        values = [state.value(release) for state in states]
        if largest := max(values[:-1], key=abs):
            row = [value / largest for value in values]
            rows.setdefault(tuple(round(value, DIGITS) for value in row), row)
    return np.array(list(rows.values())).reshape(-1, len(states))
