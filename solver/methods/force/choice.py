"""Choosing redundants as a teacher would, and checking those that an author chose."""

from collections.abc import Sequence

from ....errors import InputError, MovableError
from ...algebra.linear import Array
from ...mechanics.self_stresses import (
    open_in_rigid_members,
    pick,
    require_within_limit,
    take_part,
    without,
)
from ...mechanics.statics import Statics
from ...model.quantities import Force, SectionForce
from ...model.structure import RIGID, Member, Structure
from .plain_states import with_plainest_states

PARALLEL = 1e-9


def candidates(structure: Structure) -> list[list[Force]]:
    """The bonds that can be released, in groups from the most usual to the least."""
    members = structure.members.values()
    beams = [member for member in members if not member.bar]
    bars = [member for member in members if member.bar]
    # Diagonals come first, since a diagonal's unit state stays within its own panel.
    bars.sort(key=_is_level_or_upright)
    at_supports, in_corners, in_spans = _node_moments(structure)
    in_spans += [SectionForce("M", beam.name, beam.length / 2, "before") for beam in beams]
    last_resort: list[Force] = [*reversed(structure.reactions)]
    for beam in beams:
        last_resort += [beam.outer("N", 0.0), beam.outer("Q", 0.0)]
    return [
        [bar.outer("N", 0.0) for bar in bars],
        at_supports + in_corners,
        in_spans + spring_forces(structure),
        [beam.outer("N", 0.0) for beam in beams if beam.EA],
        last_resort,
    ]


def spring_forces(structure: Structure) -> list[Force]:
    forces: list[Force] = []
    for support in structure.supports.values():
        for freedom in support.held:
            if support.stiffness(freedom) != RIGID:
                forces.append(support.reaction(freedom))
    return forces


def choose(
    statics: Statics, named: Sequence[Force] | None, simplest: bool = False
) -> tuple[list[Force], list[int]]:
    """All n redundants, and the positions of those that are set aside.

    A structure of degree n has n independent self-stresses: sets of forces that balance without a
    load. Releasing a force rules out those in which it is not zero. So n releases make a stable
    primary system just if each of them rules out a further self-stress. The `candidates` are tried
    in their order until none is left.

    A self-stress that only stresses inextensible members deforms nothing, so no δ can decide it.
    Its redundant is set aside, and stays out of the equations.

    A beam a-b-c-d with spans of 5, 6 and 4 m, on pins at a and d and rollers at b and c, has n = 3.
    One self-stress is a normal force between the pins, so Rh at d is set aside. Of the moments at
    supports, that at a is zero in every self-stress, and is passed over. That at b rules out one.
    The moment on the other side of b is zero in what is left, and that at c rules out the last.
    So X1 = Mb, X2 = Mc and X3 = Rh at d, and the positions set aside are [2].

    With `simplest`, a cut bar gives way to another whose unit states have far plainer numbers.
    """
    require_within_limit(statics.degree, "redundants")
    chosen = _automatic(statics, simplest) if named is None else _completed(statics, named)
    aside = pick(statics, statics.rigid_stresses, [chosen[::-1]], [])
    return chosen, [i for i, force in enumerate(chosen) if force in aside]


def _automatic(statics: Statics, simplest: bool) -> list[Force]:
    aside = open_in_rigid_members(statics, [])
    offered = candidates(statics.structure)
    # A force that no rigid state contains keeps those states out of the equations.
    preferred = [_free_of(statics, statics.rigid_stresses, group) for group in offered]
    active = pick(statics, statics.self_stresses, [*preferred, *offered], aside)
    if simplest:
        bars, *_ = preferred
        active = with_plainest_states(statics, active, aside, bars)
    return _in_reading_order(statics.structure, active) + aside


def _in_reading_order(structure: Structure, forces: list[Force]) -> list[Force]:
    """Moments first, and then member by member. A reaction counts with the first member."""
    names = list(structure.members)

    def position(force: Force) -> int:
        return names.index(force.member) if isinstance(force, SectionForce) else 0

    return sorted(forces, key=lambda force: (force.kind != "M", position(force)))


def _completed(statics: Statics, named: Sequence[Force]) -> list[Force]:
    """An author's redundants, who need not name those that are set aside."""
    if named and not statics.degree:
        raise InputError(
            "the structure is determinate: a release would leave it movable. Remove `redundants`."
        )
    chosen = [_outside_end_loads(statics.structure, force) for force in named]
    _require_independent(statics, chosen)
    chosen += open_in_rigid_members(statics, chosen)
    if len(chosen) < statics.degree:
        raise InputError(
            f"the structure is indeterminate to degree {statics.degree}, so it needs "
            f"{statics.degree - len(chosen)} more in `redundants`. Add them, or leave "
            "`redundants` out for an automatic choice."
        )
    return chosen


def _is_level_or_upright(member: Member) -> bool:
    cos, sin = member.direction
    return cos == 0 or sin == 0


def _node_moments(structure: Structure) -> tuple[list[Force], list[Force], list[Force]]:
    """The moments at members' ends: at supports, in corners, and where a beam runs straight on."""
    at_supports: list[Force] = []
    in_corners: list[Force] = []
    in_spans: list[Force] = []
    for node, joined in structure.rigidly_joined.items():
        moments = [member.outer("M", member.x_of(node)) for member in joined]
        if node in structure.supports:
            at_supports += moments
        elif _runs_straight_on(structure, node):
            in_spans += moments
        else:
            in_corners += moments
    return at_supports, in_corners, in_spans


def _runs_straight_on(structure: Structure, node: str) -> bool:
    joined = structure.rigidly_joined[node]
    if len(joined) != 2 or len(structure.attached[node]) != 2:
        return False
    first, second = joined
    _, across = first.local(*second.direction)
    return abs(across) < PARALLEL


def _free_of(statics: Statics, states: Array, forces: list[Force]) -> list[Force]:
    if not states.size:
        return forces
    pairs = zip(forces, take_part(statics, states, forces), strict=True)
    return [force for force, stressed in pairs if not stressed]


def _require_independent(statics: Statics, chosen: list[Force]) -> None:
    """Each release must rule out a further self-stress, or it lets something move."""
    states = statics.self_stresses
    for count, force in enumerate(chosen, 1):
        (row,) = statics.scaled_rows([force])
        rest = without(states, row @ states)
        if rest is states:
            remedy = "Release another force"
            if len(chosen) > statics.degree:
                remedy = f"Name only {statics.degree}, the degree of indeterminacy"
            raise MovableError(
                f"redundant {count} leaves a mechanism: the primary system is movable, "
                f"{statics.moving_parts(chosen[:count])}. {remedy}, or leave `redundants` out "
                "for an automatic choice."
            )
        states = rest


def _outside_end_loads(structure: Structure, force: Force) -> Force:
    """A load at the very end of a member acts on the member's side of the new hinge."""
    if isinstance(force, SectionForce) and force.side is None:
        return structure.members[force.member].outer(force.kind, force.x)
    return force
