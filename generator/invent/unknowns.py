"""Whether a draft is stable and has the wished number of unknowns."""

from dataclasses import dataclass, replace

from ...solver.mechanics.self_stresses import pick
from ...solver.mechanics.statics import Statics
from ...solver.methods.displacement import unknowns as displacement
from ...solver.methods.force import choice as force
from ...solver.model.quantities import Force, Reaction
from ...solver.model.structure import Structure
from .draft import Draft, Entry, UnfitError, require
from .stiffness_probe import Probe, spec_of
from .wish import Wish


@dataclass(frozen=True)
class Unknowns:
    """`redundants` are written as in a problem file."""

    statics: Statics
    redundants: list[Entry]


def require_likely_degree(draft: Draft, wish: Wish) -> None:
    degree = draft.counted_degree()
    if wish.counts_redundants:
        require(degree == wish.unknowns, "another degree")
    elif wish.method == "auto":
        require(degree >= wish.unknowns, "too low a degree")
    else:
        # Nobody would take the displacement method where the force method is much shorter.
        require(degree >= max(1, wish.unknowns - 1), "too low a degree")


def unknowns_of(draft: Draft, wish: Wish) -> Unknowns:
    structure = _unsized(draft)
    statics = Statics(structure)
    require(not statics.is_movable, "movable")
    if wish.counts_redundants:
        require(_open_forces(statics) == 0, "a redundant that no equation decides")
        redundants = _redundants(statics) if wish.unknowns else []
    else:
        _require_wished_movements(statics, wish)
        redundants = _usual_redundants(statics)
    return Unknowns(statics, [_entry(redundant, structure) for redundant in redundants])


def _open_forces(statics: Statics) -> int:
    """How many normal forces stay undecided while the members cannot stretch."""
    return int(statics.rigid_stresses.shape[1])


def _require_wished_movements(statics: Statics, wish: Wish) -> None:
    open_forces = _open_forces(statics)
    straight = not any(member.direction[1] for member in statics.structure.members.values())
    require(straight or open_forces == 0, "normal forces that depend on EA")

    movements = displacement.choose(statics, None).unknowns
    redundant_count = statics.degree - open_forces
    count = len(movements)
    if wish.method == "auto":
        count = min(count, redundant_count)
    require(count == wish.unknowns and redundant_count > 0, "another number")
    require(all(movement.point.node for movement in movements), "an unknown inside a member")


def _unsized(draft: Draft) -> Structure:
    """Unknowns depend on which bars and supports yield, but not on how much."""
    structure = Probe.of(spec_of(draft), {"k": 1.0} | draft.usual_values).structure
    members = dict(structure.members)
    for name, member in structure.members.items():
        if member.bar:
            members[name] = replace(member, EA=1.0)
    return replace(structure, members=members)


def _usual_redundants(statics: Statics) -> list[Force]:
    return force.choose(statics, None)[0]


def _redundants(statics: Statics) -> list[Force]:
    """A bar that serves as a support stays, or the results would be differences of large numbers."""
    structure = statics.structure
    lone_members = [meeting[0] for meeting in structure.attached.values() if len(meeting) == 1]
    rests_on_a_bar = any(member.bar for member in lone_members)
    if structure.is_truss or not rests_on_a_bar:
        return _usual_redundants(statics)
    bars, moments, *others = force.candidates(structure)
    return pick(statics, statics.self_stresses, [moments, bars, *others], [])


def _entry(redundant: Force, structure: Structure) -> Entry:
    if isinstance(redundant, Reaction):
        return {redundant.kind: redundant.node}
    member = structure.members[redundant.member]
    if member.bar:
        return {"N": member.name}
    node = member.node_at(redundant.x)
    if node is None:
        raise UnfitError("a redundant inside a member")
    return {redundant.kind: member.name, "at": node.name}
