"""Which forces of a state are one value, so that it is worked out once and a slip in it is shared."""

from ...algebra.polynomial import Side
from ...algebra.scalars import close
from ...model.loads import LineLoad, Loads, PointLoad
from ...model.quantities import Force, Reaction, SectionForce
from ...model.structure import Structure

# A section force's fields. A tuple is much quicker to look up.
SectionKey = tuple[str, str, float, Side | None]
MemberEnd = tuple[str, float]


def continued_ends(structure: Structure) -> dict[MemberEnd, MemberEnd]:
    """Where one beam starts at the end of just one other: that start, and that end."""
    found = {}
    for node, joined in structure.rigidly_joined.items():
        support = structure.supports.get(node)
        if len(joined) == 2 and not (support and support.phi):
            ending, starting = sorted(joined, key=lambda member: member.start.name == node)
            if ending.end.name == node == starting.start.name:
                found[starting.name, 0.0] = ending.name, ending.length
    return found


class SameForces:
    """N and Q are one value all along a member that no load changes them on. M is one value on both
    sides of a joint of two beams, and any force on both sides of a place where it does not jump.
    """

    def __init__(
        self, structure: Structure, loads: Loads, continued: dict[MemberEnd, MemberEnd]
    ) -> None:
        self._members = structure.members
        self._varying: set[tuple[str, str]] = set()
        self._jumps: dict[tuple[str, str], list[float]] = {}
        self._continued = continued
        for load in loads:
            if isinstance(load, LineLoad):
                along, across, _ = load.local_parts(self._members[load.member])
                self._varying.update(
                    (kind, load.member) for kind, part in (("N", along), ("Q", across)) if part
                )
            elif isinstance(load, PointLoad):
                self._note_point_load(load)

    def key(self, force: Force) -> Reaction | SectionKey:
        if isinstance(force, Reaction):
            return force
        kind, name, x = force.kind, force.member, force.x
        if kind != "M" and (kind, name) not in self._varying:
            return kind, name, 0.0, None
        jumps = self._jumps.get((kind, name))
        if jumps and any(close(x, jump) for jump in jumps):
            inner: Side = "before" if x == self._members[name].length else "after"
            return kind, name, x, force.side or inner
        if kind == "M":
            name, x = self._continued.get((name, x), (name, x))
        return kind, name, x, None

    def first(self, force: Force) -> Force:
        """The force that stands for all with this key."""
        key = self.key(force)
        return key if isinstance(key, Reaction) else SectionForce(*key)

    def varies(self, force: SectionForce) -> bool:
        return force.kind == "M" or (force.kind, force.member) in self._varying

    def _note_point_load(self, load: PointLoad) -> None:
        node = load.point.node
        if load.point.member is not None:
            member = self._members[load.point.member]
            along, across = member.local(load.Fx, load.Fz)
            for kind, part in (("N", along), ("Q", across), ("M", load.M)):
                if part:
                    self._varying.add((kind, member.name))
                    self._jumps.setdefault((kind, member.name), []).append(load.point.x)
            at_end = member.node_at(load.point.x)
            node = at_end.name if at_end else None
        if load.M and node:
            self._continued = {
                start: end
                for start, end in self._continued.items()
                if self._members[start[0]].start.name != node
            }
