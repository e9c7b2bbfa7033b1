"""Normal forces that equilibrium leaves open in inextensible members.

They are the limit for equal, large EA: each open state does no work on the final normal forces.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..calculation.tree import Equations, Expr, Number, Step, Sum, length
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
    members = [
        member
        for member in states[0].structure.members.values()
        if any(state.carries("N", member.name) for state in states)
    ]
    means = {member.name: mean_normal(member) for member in members}

    def normal(state: State, member: Member) -> Expr:
        return Number(state.starts[member.name][0], "fraction")

    coefficients = [
        [
            Step(Sum(length(m.length) * normal(i, m) * normal(k, m) for m in members), LENGTH)
            for k in states
        ]
        for i in states
    ]
    constants = [
        Step(Sum(length(m.length) * normal(i, m) * means[m.name] for m in members), MOMENT)
        for i in states
    ]
    equations = Equations(coefficients, constants)
    factors = tuple(Step(equations.unknown(i), FORCE) for i in range(len(states)))
    return IndeterminateNormals(tuple(states), means, coefficients, constants, equations, factors)
