"""The fewest unknowns of a structure, or the check of those that an author named.

An end moment, a spring or an elastic bar is *elastic* where its force follows from the unknowns.
All others follow from equilibrium alone and need no unknown. Releasing the elastic forces gives
the hinged system, whose independent motions are the joint rotations and the sways.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ....errors import InputError, NotApplicableError
from ...mechanics.kinematics import Kinematics
from ...mechanics.self_stresses import INDEPENDENT, open_in_rigid_members, take_part, without
from ...mechanics.statics import Statics
from ...model.quantities import Displacement, Force, Point, Reaction, SectionForce
from ...model.structure import RIGID, Structure, at_node


@dataclass(frozen=True)
class ChosenUnknowns:
    """`aside` are the forces that equilibrium leaves open in inextensible members."""

    elastic: list[Force]
    aside: list[Force]
    unknowns: list[Displacement]


def require_inextensible(structure: Structure) -> None:
    if structure.is_truss:
        raise NotApplicableError('a truss has no end moments. Use method = "force".')
    if names := [name for name, m in structure.members.items() if m.EA and not m.bar]:
        raise NotApplicableError(
            f"the displacement method takes frame members as inextensible, but EA is given for "
            f'{", ".join(names)}. Remove it, or use method = "force".'
        )


def choose(statics: Statics, named: Sequence[Displacement] | None) -> ChosenUnknowns:
    structure = statics.structure
    require_inextensible(structure)
    wanted = None if named is None else [at_node(structure, movement) for movement in named]
    turned = {m.point.node for m in wanted or () if m.kind == "phi"}
    aside, flexible = open_in_rigid_members(statics, []), _flexible(structure)
    for elastic in _elastic_sets(statics, flexible, turned):
        soft = [force for force in flexible if force not in elastic]
        if (found := _unknowns(statics, elastic, soft, aside, wanted)) is not None:
            return ChosenUnknowns(elastic, aside, found)
    needed = [
        f'{{ {m.kind} = "{m.point.node or m.point.member}" }}'
        for m in choose(statics, None).unknowns
    ]
    raise InputError(
        "these unknowns do not hold each joint rotation and each sway exactly once. Write "
        f"[{', '.join(needed)}], or leave `unknowns` out for an automatic choice."
    )


def overhangs(structure: Structure) -> dict[str, str]:
    """The members that lead to a free end, each with the node that carries it, outermost first."""
    found: dict[str, str] = {}
    tips = [node for node in structure.nodes if node not in structure.supports]
    for tip in tips:
        members = [m for m in structure.attached[tip] if m.name not in found]
        if len(members) == 1:
            root = found[members[0].name] = next(n for n in members[0].name.split("-") if n != tip)
            tips += [root] if root not in structure.supports else []
    return found


def node_of(structure: Structure, force: Force) -> str:
    if isinstance(force, Reaction):
        return force.node
    return force.member.split("-")[force.x != 0]


def _flexible(structure: Structure) -> list[Force]:
    """Every force that deforms something."""
    forces: list[Force] = []
    for name, member in structure.members.items():
        joined = [node for node in name.split("-") if member in structure.rigidly_joined[node]]
        forces += [member.outer("M", member.x_of(node)) for node in joined]
        forces += [member.outer("N", 0.0)] if member.EA else []
    for support in structure.supports.values():
        forces += [support.reaction(f) for f in support.held if support.stiffness(f) != RIGID]
    return forces


def _elastic_sets(
    statics: Statics, flexible: list[Force], turned: set[str | None]
) -> Iterator[list[Force]]:
    """From the set that leaves most to equilibrium to the one that leaves it only the pinned ends."""
    structure = statics.structure
    redundant = dict(
        zip(flexible, take_part(statics, statics.self_stresses, flexible), strict=True)
    )
    free = overhangs(structure)
    for hanging, all_determinate in ((free, True), (free, False), ({}, False)):
        kept = [f for f in flexible if not (isinstance(f, SectionForce) and f.member in hanging)]
        moments = [node_of(structure, force) for force in kept if force.kind == "M"]
        moments += [support.node for support in structure.supports.values() if support.phi]
        elastic = [
            force
            for force in kept
            if (
                redundant[force]
                if all_determinate
                else force.kind != "M" or moments.count(node_of(structure, force)) > 1
            )
        ]
        # An author may name a rotation that needs no unknown, such as that of a pinned end.
        named = turned - {
            node_of(structure, force) for force in elastic if force.kind in ("M", "Rm")
        }
        yield [
            f
            for f in kept
            if f in elastic or (f.kind in ("M", "Rm") and node_of(structure, f) in named)
        ]


def _unknowns(
    statics: Statics,
    elastic: list[Force],
    soft: list[Force],
    aside: list[Force],
    named: list[Displacement] | None,
) -> list[Displacement] | None:
    """None where a determinate part's own deformation would move one of the unknowns."""
    structure = statics.structure
    yielding = Kinematics(statics, [*aside, *soft])
    soft_motions = yielding.free_motions()

    def is_true(movement: Displacement) -> bool:
        moved = np.array(yielding.row(movement), float) @ soft_motions
        return bool(np.abs(moved).max(initial=0.0) < INDEPENDENT)

    turning = {node_of(structure, force) for force in elastic if force.kind in ("M", "Rm")}
    turning -= {support.node for support in structure.supports.values() if support.phi == RIGID}
    rotations = [Displacement("phi", Point(node)) for node in structure.nodes if node in turning]
    given = [movement for movement in named or () if movement.kind == "phi"]
    if not all(map(is_true, rotations)) or (
        named is not None and (set(given) != set(rotations) or len(given) != len(rotations))
    ):
        return None
    hinged = Kinematics(statics, [*aside, *elastic], rotations)
    motions, sways = hinged.free_motions(), []
    offered = _translations(structure) if named is None else [m for m in named if m.kind != "phi"]
    offered = list(filter(is_true, offered)) if motions.size else []
    rows = np.array([hinged.row(movement) for movement in offered], float)
    while motions.size and offered:
        sizes = np.linalg.norm(rows @ motions, axis=1)
        if sizes.max() < INDEPENDENT:
            break
        first = int(np.argmax(sizes >= 0.3 * sizes.max()))
        sways.append(offered[first])
        motions = without(motions, rows[first] @ motions)
    if motions.size or (named is not None and len(named) != len(rotations + sways)):
        return None
    return rotations + sways if named is None else named


def _translations(structure: Structure) -> list[Displacement]:
    """Storey by storey from below, and from the right, clear of the loads. Free ends come last."""
    free = set(overhangs(structure))
    nodes = sorted(structure.nodes.values(), key=lambda node: (-float(node.z), -float(node.x)))
    found = [Displacement("u", Point(node.name)) for node in nodes]
    found += [Displacement("w", Point(name)) for name in structure.nodes]
    found.sort(
        key=lambda m: {member.name for member in structure.attached[str(m.point.node)]} <= free
    )
    sliding = [Point(member=r.member, x=r.x) for r in structure.hinges if r.kind != "M"]
    return found + [Displacement(kind, point) for point in sliding for kind in "uw"]
