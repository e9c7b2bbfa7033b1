"""A joint's moment from the other members that meet there, in the displacement method.

With a wrong Y the joint is out of balance, so each member gives another moment for it. In the force
method that cannot happen: every unit state is in equilibrium, whatever its X.
"""

from collections.abc import Collection

from ...solver.methods.displacement import DisplacementWorking
from ...solver.model.quantities import SectionForce
from .attempt import Attempt


def joint_errors(
    attempt: Attempt, working: DisplacementWorking, force: SectionForce, settled: Collection[str]
) -> list[float]:
    """The error of this end moment if it balances the others, which follow from the student's Y."""
    reworking = attempt.reworking
    structure = reworking.variant.problem.structure
    member = structure.members[force.member]
    node = member.node_at(force.x)
    if force.kind != "M" or node is None or member not in structure.rigidly_joined[node.name]:
        return []
    support = structure.supports.get(node.name)
    if support and support.phi:
        return []
    signs = {}
    for other in structure.rigidly_joined[node.name]:
        if other != member:
            x = other.x_of(node.name)
            line = reworking.record(working.solution.final.ordinate(other.outer("M", x)))
            # A member that starts where another ends has the same moment there.
            signs[line] = 1 if (x == 0) != (force.x == 0) else -1
    usable = {*attempt.correct, *settled}
    own = reworking.own_values({name: attempt.given[name] for name in usable})
    right = reworking.tape.values
    return [sum(sign * (own[line] - right[line]) for line, sign in signs.items())]
