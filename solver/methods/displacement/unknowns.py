"""The fewest unknowns of a structure, or the check of those that an author named.

An end moment, a spring or an elastic bar is *elastic* where its force follows from the unknowns.
All others follow from equilibrium alone and need no unknown. Releasing the elastic forces gives
the hinged system, whose independent motions are the joint rotations and the sways.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ....errors import InputError, NotApplicableError
from ...mechanics.kinematics import Kinematics
from ...mechanics.self_stresses import INDEPENDENT, open_in_rigid_members, take_part, without
from ...mechanics.statics import Statics
from ...model.quantities import Displacement, Force, Point, Reaction, SectionForce
from ...model.structure import RIGID, Structure, at_node
from ..force.choice import spring_forces

MOMENTS = ("M", "Rm")
# A sway is named by the first translation that is at least this share of the largest.
LARGE_ENOUGH = 0.3


@dataclass(frozen=True)
class ChosenUnknowns:
    """`aside` are the forces that equilibrium leaves open in inextensible members.

    A movement `is_true` if the hinged system shows all of it: no determinate part's bending adds to it.
    """

    elastic: list[Force]
    aside: list[Force]
    unknowns: list[Displacement]
    is_true: Callable[[Displacement], bool]


def require_inextensible(structure: Structure) -> None:
    if structure.is_truss:
        raise NotApplicableError('a truss has no end moments. Use method = "force".')
    names = [name for name, member in structure.members.items() if member.EA and not member.bar]
    if names:
        raise NotApplicableError(
            f"the displacement method takes frame members as inextensible, but EA is given for "
            f'{", ".join(names)}. Remove it, or use method = "force".'
        )


def choose(statics: Statics, named: Sequence[Displacement] | None) -> ChosenUnknowns:
    """The unknowns that go with the smallest set of elastic forces that works.

    1. Of the forces that deform something, take as elastic those that equilibrium leaves open.
    2. Each node with an elastic moment has an unknown rotation, unless it is clamped.
    3. Release the elastic forces and lock those rotations. Each motion that is left is a sway, and
       is named by a translation that it moves.
    4. An unknown must be the true movement. If a determinate part's own bending would move it, or
       if the author named others, start again with more elastic forces.

    A portal frame has columns a-b and d-c of 4 m, a beam b-c of 6 m, and an overhang c-e of 2 m.
    It is clamped at a and pinned at d. Equilibrium gives the moments at d and in the overhang. The
    other five end moments are elastic, so φb and φc are unknown. With hinges in their place the
    beam can still move sideways. Of b, c and e, which move with it, c is the last node that is no
    free end. So the unknowns are φb, φc and uc.
    """
    structure = statics.structure
    require_inextensible(structure)
    wanted = None
    if named is not None:
        wanted = [at_node(structure, movement) for movement in named]
    aside = open_in_rigid_members(statics, [])
    flexible = _flexible(structure)
    for elastic in _elastic_sets(statics, flexible, wanted or []):
        soft = [force for force in flexible if force not in elastic]
        is_true = _unmoved_by(statics, [*aside, *soft])
        found = _unknowns(statics, elastic, is_true, aside, wanted)
        if found is not None:
            return ChosenUnknowns(elastic, aside, found, is_true)
    needed = ", ".join(map(_as_written, choose(statics, None).unknowns))
    raise InputError(
        "these unknowns do not hold each joint rotation and each sway exactly once. Write "
        f"[{needed}], or leave `unknowns` out for an automatic choice."
    )


def overhangs(structure: Structure) -> dict[str, str]:
    """The members that lead to a free end, each with the node that carries it, outermost first."""
    found: dict[str, str] = {}
    tips = [node for node in structure.nodes if node not in structure.supports]
    # Taking a member away may leave its root as a further tip, so the list grows as it is read.
    for tip in tips:
        members = [member for member in structure.attached[tip] if member.name not in found]
        if len(members) != 1:
            continue
        (member,) = members
        root = member.end.name if tip == member.start.name else member.start.name
        found[member.name] = root
        if root not in structure.supports:
            tips.append(root)
    return found


def node_of(structure: Structure, force: Force) -> str:
    """The node of a reaction, or of a force at a member's end."""
    if isinstance(force, Reaction):
        return force.node
    member = structure.members[force.member]
    return member.start.name if force.x == 0 else member.end.name


def _as_written(movement: Displacement) -> str:
    place = movement.point.node or movement.point.member
    return f'{{ {movement.kind} = "{place}" }}'


def _flexible(structure: Structure) -> list[Force]:
    """Every force that deforms something."""
    forces: list[Force] = []
    for member in structure.members.values():
        for node in (member.start.name, member.end.name):
            if member in structure.rigidly_joined[node]:
                forces.append(member.outer("M", member.x_of(node)))
        if member.EA:
            forces.append(member.outer("N", 0.0))
    return forces + spring_forces(structure)


def _elastic_sets(
    statics: Statics, flexible: list[Force], named: list[Displacement]
) -> Iterator[list[Force]]:
    """From the set that leaves most to equilibrium to the one that leaves it only the pinned ends."""
    structure = statics.structure
    turned = {movement.point.node for movement in named if movement.kind == "phi"}
    stressed = dict(zip(flexible, take_part(statics, statics.self_stresses, flexible), strict=True))
    hanging = overhangs(structure)
    inner = [f for f in flexible if not (isinstance(f, SectionForce) and f.member in hanging)]
    redundant = [force for force in inner if stressed[force]]
    yield _with_moments_at(structure, turned, redundant, inner)
    yield _with_moments_at(structure, turned, _without_pinned_ends(structure, inner), inner)
    yield _with_moments_at(structure, turned, _without_pinned_ends(structure, flexible), flexible)


def _without_pinned_ends(structure: Structure, forces: list[Force]) -> list[Force]:
    """An end moment that is the only moment at its node follows from that node's equilibrium."""
    moments = Counter(node_of(structure, force) for force in forces if force.kind == "M")
    moments.update(support.node for support in structure.supports.values() if support.phi)
    return [f for f in forces if f.kind != "M" or moments[node_of(structure, f)] > 1]


def _with_moments_at(
    structure: Structure, turned: set[str | None], elastic: list[Force], offered: list[Force]
) -> list[Force]:
    """An author may name a rotation that needs no unknown, such as that of a pinned end."""
    extra_nodes = turned - _nodes_with_moments(structure, elastic)
    extra = [f for f in offered if f.kind in MOMENTS and node_of(structure, f) in extra_nodes]
    return [force for force in offered if force in elastic or force in extra]


def _nodes_with_moments(structure: Structure, forces: list[Force]) -> set[str]:
    return {node_of(structure, force) for force in forces if force.kind in MOMENTS}


def _unmoved_by(statics: Statics, yielding: list[Force]) -> Callable[[Displacement], bool]:
    """The test of whether a movement stays zero when the bonds of these forces give way."""
    kinematics = Kinematics(statics, yielding)
    motions = kinematics.free_motions()

    def is_unmoved(movement: Displacement) -> bool:
        moved = np.array(kinematics.row(movement), float) @ motions
        return bool(np.abs(moved).max(initial=0.0) < INDEPENDENT)

    return is_unmoved


def _unknowns(
    statics: Statics,
    elastic: list[Force],
    is_true: Callable[[Displacement], bool],
    aside: list[Force],
    named: list[Displacement] | None,
) -> list[Displacement] | None:
    """None where an unknown would not be the true movement, or the named ones do not fit."""
    rotations = _rotations(statics.structure, elastic)
    if not all(map(is_true, rotations)):
        return None
    if named is None:
        offered = _translations(statics.structure)
    else:
        offered = [movement for movement in named if movement.kind != "phi"]
        if Counter(named) != Counter(rotations + offered):
            return None
    hinged = Kinematics(statics, [*aside, *elastic], rotations)
    sways = _sways(hinged, filter(is_true, offered))
    if sways is None:
        return None
    if named is None:
        return rotations + sways
    if len(sways) < len(offered):
        return None
    return named


def _rotations(structure: Structure, elastic: list[Force]) -> list[Displacement]:
    clamped = {support.node for support in structure.supports.values() if support.phi == RIGID}
    turning = _nodes_with_moments(structure, elastic) - clamped
    return [Displacement("phi", Point(node)) for node in structure.nodes if node in turning]


def _sways(hinged: Kinematics, translations: Iterable[Displacement]) -> list[Displacement] | None:
    """One translation for each motion of the hinged system, or None where these cannot hold it."""
    motions = hinged.free_motions()
    if not motions.size:
        return []
    offered = list(translations)
    if not offered:
        return None
    rows = np.array([hinged.row(movement) for movement in offered], float)
    sways = []
    while motions.size:
        sizes = np.linalg.norm(rows @ motions, axis=1)
        if sizes.max() < INDEPENDENT:
            return None
        first = int(np.argmax(sizes >= LARGE_ENOUGH * sizes.max()))
        sways.append(offered[first])
        motions = without(motions, rows[first] @ motions)
    return sways


def _translations(structure: Structure) -> list[Displacement]:
    """Storey by storey from below, and from the right, clear of the loads. Free ends come last."""
    hanging = overhangs(structure)

    def hangs(movement: Displacement) -> bool:
        members = structure.attached[str(movement.point.node)]
        return all(member.name in hanging for member in members)

    nodes = sorted(structure.nodes.values(), key=lambda node: (-float(node.z), -float(node.x)))
    found = [Displacement("u", Point(node.name)) for node in nodes]
    found += [Displacement("w", Point(name)) for name in structure.nodes]
    found.sort(key=hangs)
    for release in structure.hinges:
        if release.kind != "M":
            sliding_end = Point(member=release.member, x=release.x)
            found += [Displacement("u", sliding_end), Displacement("w", sliding_end)]
    return found
