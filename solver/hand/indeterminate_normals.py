"""Normal forces that equilibrium leaves open in inextensible members.

They are the limit for equal, large EA: each open state does no work on the final normal forces.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..calculation.tree import Equations, Expr, Number, Step, Sum
from ..mechanics.state import State
from ..model.quantities import FORCE, LENGTH, MOMENT
from ..model.structure import Member


@dataclass(frozen=True)
class IndeterminateNormals:
    """`factors` multiply the `states`, which load nothing but inextensible members."""

    states: tuple[State, ...]
    means: dict[str, Expr]
    coefficients: list[list[Step]]
    constants: list[Step]
    equations: Equations
    factors: tuple[Step, ...]


def open_forces(
    states: Sequence[State], mean_normal: Callable[[Member], Expr]
) -> IndeterminateNormals:
    """`mean_normal` gives a member's mean normal force before the open states are added."""
    members = _stressed_members(states)
    means = {member.name: mean_normal(member) for member in members}

    def work(state: State, normals: dict[str, Expr]) -> Sum:
        """Σ l · N · N, of an open state on these normal forces."""
        own = _normals(state, members)
        return Sum(Number(m.length) * own[m.name] * normals[m.name] for m in members)

    coefficients = [
        [Step(work(state, _normals(other, members)), LENGTH) for other in states]
        for state in states
    ]
    constants = [Step(work(state, means), MOMENT) for state in states]
    equations = Equations(coefficients, constants)
    factors = tuple(Step(equations.unknown(i), FORCE) for i in range(len(states)))
    return IndeterminateNormals(tuple(states), means, coefficients, constants, equations, factors)


def _stressed_members(states: Sequence[State]) -> list[Member]:
    members = states[0].structure.members.values()
    return [m for m in members if any(state.carries("N", m.name) for state in states)]


def _normals(state: State, members: list[Member]) -> dict[str, Expr]:
    normals: dict[str, Expr] = {}
    for member in members:
        normal, _, _ = state.starts[member.name]
        normals[member.name] = Number(normal)
    return normals
