"""Whether a draft is stable and has the wished number of unknowns."""

from dataclasses import dataclass, replace

from ...solver.mechanics.self_stresses import pick
from ...solver.mechanics.statics import Statics
from ...solver.methods.displacement import unknowns as displacement
from ...solver.methods.force import choice as force
from ...solver.model.quantities import Force, Reaction
from ...solver.model.structure import Structure
from .draft import Draft, Entry, require
from .stiffness_probe import Probe, spec_of
from .wish import Wish


@dataclass(frozen=True)
class Unknowns:
    """`redundants` are written as in a problem file."""

    statics: Statics
    redundants: list[Entry]


def require_likely_degree(draft: Draft, wish: Wish) -> None:
    degree = draft.counted_degree()
    if wish.counts_redundants or wish.kind == "truss":
        require(degree == wish.unknowns, "another degree")
    else:
        # Nobody would take the displacement method where the force method is much shorter.
        least = wish.unknowns if wish.method == "auto" else max(1, wish.unknowns - 1)
        require(degree >= least, "too low a degree")


def unknowns_of(draft: Draft, wish: Wish) -> Unknowns:
    structure = _unsized(draft)
    statics = Statics(structure)
    require(not statics.is_movable, "movable")
    open_forces = statics.rigid_stresses.shape[1]
    if wish.counts_redundants or wish.kind == "truss":
        require(not open_forces, "a redundant that no equation decides")
        redundants = _redundants(statics) if wish.unknowns else []
        return Unknowns(statics, [_entry(redundant, structure) for redundant in redundants])
    straight = not any(member.direction[1] for member in structure.members.values())
    require(straight or not open_forces, "normal forces that depend on EA")
    movements = displacement.choose(statics, None).unknowns
    redundant_count = statics.degree - open_forces
    count = min(len(movements), redundant_count) if wish.method == "auto" else len(movements)
    require(count == wish.unknowns and redundant_count, "another number")
    require(all(movement.point.node for movement in movements), "an unknown inside a member")
    return Unknowns(statics, [_entry(f, structure) for f in force.choose(statics, None)[0]])


def _unsized(draft: Draft) -> Structure:
    """Unknowns depend on which bars and supports yield, but not on how much."""
    structure = Probe.of(spec_of(draft), {"k": 1.0} | draft.usual_values).structure
    members = {n: replace(m, EA=1.0) if m.bar else m for n, m in structure.members.items()}
    return replace(structure, members=members)


def _redundants(statics: Statics) -> list[Force]:
    """A bar that serves as a support stays, or the results would be differences of large numbers."""
    structure = statics.structure
    if structure.is_truss or all(
        len(meeting) > 1 or not meeting[0].bar for meeting in structure.attached.values()
    ):
        return force.choose(statics, None)[0]
    bars, moments, *others = force.candidates(structure)
    return pick(statics, statics.self_stresses, [moments, bars, *others], [])


def _entry(redundant: Force, structure: Structure) -> Entry:
    if isinstance(redundant, Reaction):
        return {redundant.kind: redundant.node}
    member = structure.members[redundant.member]
    if member.bar:
        return {"N": member.name}
    node = member.node_at(redundant.x)
    require(node, "a redundant inside a member")
    return {redundant.kind: member.name, "at": node and node.name}
