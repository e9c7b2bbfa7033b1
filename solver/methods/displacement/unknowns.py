"""The fewest unknowns of a structure, or the check of those that an author named.

An end moment, a spring or an elastic bar is *elastic* where its force follows from the unknowns.
All others follow from equilibrium alone and need no unknown. Releasing the elastic forces gives
the hinged system, whose independent motions are the joint rotations and the sways.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....errors import InputError, NotApplicableError
from ...mechanics.kinematics import Kinematics
from ...mechanics.self_stresses import INDEPENDENT, open_in_rigid_members, take_part, without
from ...mechanics.statics import Statics
from ...model.quantities import Displacement, Force, Point, Reaction, SectionForce
from ...model.structure import RIGID, Structure, at_node
from ..force.choice import spring_forces
from .guided_members import guided_ends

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
    guided: list[SectionForce]

    @property
    def released(self) -> list[Force]:
        """In the hinged system. A member that is `guided` keeps its clamp, and so only translates."""
        return [force for force in self.elastic if force not in self.guided]


def require_inextensible(structure: Structure) -> None:
    if structure.is_truss:
        raise NotApplicableError('a truss has no end moments. Use method = "force".')
    names = [name for name, member in structure.members.items() if member.EA and not member.bar]
    if names:
        raise NotApplicableError(
            f"the displacement method takes frame members as inextensible, but EA is given for "
            f'{", ".join(names)}. Remove it, or use method = "force".'
        )


def choose(
    statics: Statics, named: Sequence[Displacement] | None, simplest: bool = False
) -> ChosenUnknowns:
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

    The `simplest` choice is open to a task whose keys do not depend on it. It needs no sway for a
    sliding clamp, and names a sway by a node that has room for its restraint.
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
        for guided in _guided_sets(structure, elastic, simplest, wanted):
            is_true = _unmoved_by(statics, [*aside, *soft], guided)
            choice = ChosenUnknowns(elastic, aside, [], is_true, guided)
            found = _unknowns(statics, choice, wanted, simplest)
            if found is not None:
                return replace(choice, unknowns=found)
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


def _guided_sets(
    structure: Structure, elastic: list[Force], simplest: bool, named: list[Displacement] | None
) -> Iterator[list[SectionForce]]:
    """An author who names the unknowns may count the sliding of the clamps among them, or not."""
    if named is not None or not simplest:
        yield []
    if simplest:
        yield list(guided_ends(structure, elastic))


def _unmoved_by(
    statics: Statics, yielding: list[Force], guided: list[SectionForce]
) -> Callable[[Displacement], bool]:
    """The test of whether a movement stays zero when these bonds give way, and these clamps slide."""
    structure = statics.structure
    kinematics = Kinematics(statics, yielding)
    motions = kinematics.free_motions()

    def slides(movement: Displacement) -> bool:
        for clamp in guided:
            _, across = structure.members[clamp.member].unit_parts(movement.kind)
            point = movement.point
            if across and (point.node == node_of(structure, clamp) or point.member == clamp.member):
                return True
        return False

    def is_unmoved(movement: Displacement) -> bool:
        moved = np.array(kinematics.row(movement), float) @ motions
        return bool(np.abs(moved).max(initial=0.0) < INDEPENDENT) and not slides(movement)

    return is_unmoved


def _unknowns(
    statics: Statics, choice: ChosenUnknowns, named: list[Displacement] | None, simplest: bool
) -> list[Displacement] | None:
    """None where an unknown would not be the true movement, or the named ones do not fit."""
    rotations = _rotations(statics.structure, choice.elastic)
    if not all(map(choice.is_true, rotations)):
        return None
    if named is None:
        offered = _translations(statics.structure, simplest)
    else:
        offered = [movement for movement in named if movement.kind != "phi"]
        if Counter(named) != Counter(rotations + offered):
            return None
    hinged = Kinematics(statics, [*choice.aside, *choice.released], rotations)
    sways = _sways(hinged, filter(choice.is_true, offered))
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


def _translations(structure: Structure, with_room: bool) -> list[Displacement]:
    """Storey by storey from below, and from the right, clear of the loads. Free ends come last."""
    hanging = overhangs(structure)

    def hangs(movement: Displacement) -> bool:
        members = structure.attached[str(movement.point.node)]
        return all(member.name in hanging for member in members)

    nodes = sorted(structure.nodes.values(), key=lambda node: (-float(node.z), -float(node.x)))
    if with_room:
        nodes.sort(key=lambda node: (-float(node.z), _is_hemmed_in(structure, node.name)))
    found = [Displacement("u", Point(node.name)) for node in nodes]
    found += [Displacement("w", Point(name)) for name in structure.nodes]
    found.sort(key=hangs)
    for release in structure.hinges:
        if release.kind != "M":
            sliding_end = Point(member=release.member, x=release.x)
            found += [Displacement("u", sliding_end), Displacement("w", sliding_end)]
    return found


def _is_hemmed_in(structure: Structure, node: str) -> bool:
    """Whether level members leave it on both sides."""
    level = [member for member in structure.attached[node] if not member.direction[1]]
    return len(level) > 1
