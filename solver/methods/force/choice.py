"""Choosing redundants as a teacher would, and checking those that an author chose."""

from collections.abc import Sequence
from dataclasses import replace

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
from ...model.structure import RIGID, Structure


def candidates(structure: Structure) -> list[list[Force]]:
    """The bonds that can be released, in groups from the most usual to the least."""
    members = structure.members.values()
    beams = [member for member in members if not member.bar]
    # A diagonal's unit state stays within its own panel.
    bars = sorted((m for m in members if m.bar), key=lambda bar: 0 in bar.direction)
    at_supports: list[Force] = []
    in_corners: list[Force] = []
    elsewhere: list[Force] = []
    for node, joined in structure.rigidly_joined.items():
        straight = len(joined) == len(structure.attached[node]) == 2
        straight = straight and abs(joined[0].local(*joined[1].direction)[1]) < 1e-9
        group = at_supports if node in structure.supports else elsewhere if straight else in_corners
        group += [member.outer("M", member.x_of(node)) for member in joined]
    elsewhere += [SectionForce("M", m.name, m.length / 2, "before") for m in beams]
    springs: list[Force] = [
        support.reaction(freedom)
        for support in structure.supports.values()
        for freedom in support.held
        if support.stiffness(freedom) != RIGID
    ]
    return [
        [bar.outer("N", 0.0) for bar in bars],
        at_supports + in_corners,
        elsewhere + springs,
        [beam.outer("N", 0.0) for beam in beams if beam.EA],
        [*structure.reactions[::-1], *(m.outer(kind, 0.0) for m in beams for kind in "NQ")],
    ]


def choose(statics: Statics, named: Sequence[Force] | None) -> tuple[list[Force], list[int]]:
    """All n redundants, and the positions of those that are set aside."""
    structure, rigid = statics.structure, statics.rigid_stresses
    require_within_limit(statics.degree, "redundants")
    if named is None:
        aside = open_in_rigid_members(statics, [])
        order = {name: i for i, name in enumerate(structure.members)}
        # A force that no rigid state contains keeps those states out of the equations.
        offered = candidates(structure)
        groups = [_free_of(statics, rigid, group) for group in offered]
        active = pick(statics, statics.self_stresses, [*groups, *offered], aside)
        active.sort(key=lambda f: (f.kind != "M", order.get(getattr(f, "member", ""), 0)))
        chosen = active + aside
    else:
        if named and not statics.degree:
            raise InputError(
                "the structure is determinate: a release would leave it movable. Remove `redundants`."
            )
        chosen = [_outside_end_loads(structure, force) for force in named]
        _require_independent(statics, chosen)
        chosen += open_in_rigid_members(statics, chosen)
        if len(chosen) < statics.degree:
            raise InputError(
                f"the structure is indeterminate to degree {statics.degree}, so it needs "
                f"{statics.degree - len(chosen)} more in `redundants`. Add them, or leave "
                "`redundants` out for an automatic choice."
            )
    aside = pick(statics, rigid, [chosen[::-1]], [])
    return chosen, [i for i, force in enumerate(chosen) if force in aside]


def _free_of(statics: Statics, states: Array, forces: list[Force]) -> list[Force]:
    if not states.size:
        return forces
    pairs = zip(forces, take_part(statics, states, forces), strict=True)
    return [force for force, stressed in pairs if not stressed]


def _require_independent(statics: Statics, chosen: list[Force]) -> None:
    states = statics.self_stresses
    for i, force in enumerate(chosen):
        rest = without(states, statics.scaled_rows([force])[0] @ states)
        if rest is states:
            remedy = (
                f"Name only {statics.degree}, the degree of indeterminacy"
                if len(chosen) > statics.degree
                else "Release another force"
            )
            raise MovableError(
                f"redundant {i + 1} leaves a mechanism: the primary system is movable, "
                f"{statics.moving_parts(chosen[: i + 1])}. {remedy}, or leave `redundants` out "
                "for an automatic choice."
            )
        states = rest


def _outside_end_loads(structure: Structure, force: Force) -> Force:
    """A load at the very end of a member acts on the member's side of the new hinge."""
    if isinstance(force, SectionForce) and force.side is None:
        return replace(force, side=structure.members[force.member].outer(force.kind, force.x).side)
    return force
