"""Section forces and reactions in equilibrium with a set of loads."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from ..algebra.polynomial import Piecewise, Polynomial, distinct
from ..algebra.scalars import close, snap
from ..model.loads import LineLoad, Loads, PointLoad
from ..model.quantities import Force, Reaction, SectionForce
from ..model.structure import Member, Structure

KINDS = ("N", "Q", "M")
Triple = tuple[float, float, float]
# A line load that balances itself leaves only round-off at the nodes, which is no scale.
LEAST_SHARE_OF_LOAD = 1e-3


@dataclass(frozen=True)
class MemberLoading:
    """N, Q and M from a member's own loads alone, if its start passes on no force."""

    diagrams: Mapping[str, Piecewise]
    beyond_end: Mapping[str, float]

    def value(self, force: SectionForce) -> float:
        """On the node's side of an end, a load at that very end is left out or taken in."""
        diagram = self.diagrams[force.kind]
        if force.side == "before" and force.x == 0:
            return 0.0
        if force.side == "after" and force.x == diagram.breaks[-1]:
            return self.beyond_end[force.kind]
        return diagram(force.x, force.side)


def member_loadings(structure: Structure, loads: Loads) -> dict[str, MemberLoading]:
    """The loading of each member that carries a load."""
    points: dict[str, list[PointLoad]] = {}
    lines: dict[str, list[LineLoad]] = {}
    for load in loads:
        if isinstance(load, LineLoad):
            lines.setdefault(load.member, []).append(load)
        elif isinstance(load, PointLoad) and load.point.member is not None:
            points.setdefault(load.point.member, []).append(load)
    return {
        name: _integrate(structure.members[name], points.get(name, []), lines.get(name, []))
        for name in {**points, **lines}
    }


def line_loading(member: Member, lines: Iterable[LineLoad], x: float) -> list[Polynomial]:
    """n, q and m as functions of the member's x, in the stretch that holds this place."""
    totals = [Polynomial(), Polynomial(), Polynomial()]
    for line in lines:
        if line.start < x < line.end:
            shape = Polynomial.through(line.start, line.end, line.values)
            for i, part in enumerate(line.local_parts(member)):
                if part:
                    totals[i] += shape * part
    return totals


def _integrate(member: Member, points: list[PointLoad], lines: list[LineLoad]) -> MemberLoading:
    """From the start on: N' = −n, Q' = −q and M' = Q − m, with a jump at each point load."""
    places = [0.0, member.length]
    places += [load.point.x for load in points]
    for line in lines:
        places += [line.start, line.end]
    breaks = distinct(places, member.length)

    def past(x: float, normal: float, shear: float, moment: float) -> Triple:
        for load in points:
            if close(load.point.x, x, member.length):
                along, across = member.local(load.Fx, load.Fz)
                normal -= along
                shear -= across
                moment -= load.M
        return normal, shear, moment

    normal, shear, moment = past(0.0, 0.0, 0.0, 0.0)
    normals, shears, moments = [], [], []
    for start, end in pairwise(breaks):
        n, q, m = line_loading(member, lines, (start + end) / 2)
        normals.append((n * -1).integral(start, normal))
        shears.append((q * -1).integral(start, shear))
        moments.append((shears[-1] - m).integral(start, moment))
        normal, shear, moment = past(end, normals[-1](end), shears[-1](end), moments[-1](end))
    diagrams = {
        "N": Piecewise(breaks, tuple(normals)),
        "Q": Piecewise(breaks, tuple(shears)),
        "M": Piecewise(breaks, tuple(moments)),
    }
    return MemberLoading(diagrams, {"N": normal, "Q": shear, "M": moment})


@dataclass(frozen=True)
class State:
    """`starts` holds N, Q and M between each member and its start node.

    `support_forces` act on the structure, along each support's positive axes.
    """

    structure: Structure
    loads: Loads
    loadings: Mapping[str, MemberLoading]
    starts: Mapping[str, Triple]
    support_forces: Mapping[tuple[str, str], float]
    # Kept, since the work equation meets a unit state once for each δ in its row.
    _diagrams: dict[tuple[str, str], Piecewise] = field(default_factory=dict, compare=False)

    @staticmethod
    def of_values(
        structure: Structure,
        loads: Loads,
        loadings: Mapping[str, MemberLoading],
        value: Callable[[Force], float],
    ) -> "State":
        """The state whose section forces and reactions a hand method has found."""
        starts = {}
        for name, member in structure.members.items():
            normal, shear, moment = (value(member.outer(kind, 0.0)) for kind in KINDS)
            starts[name] = normal, shear, moment
        supports = {}
        for support in structure.supports.values():
            for freedom in support.held:
                # A positive Rv or Rw points against w.
                sign = -1 if freedom == "w" else 1
                supports[support.node, freedom] = value(support.reaction(freedom)) * sign
        return State(structure, loads, loadings, starts, supports)

    # Cached, since every single value is judged against it.
    @cached_property
    def force_scale(self) -> float:
        """The size of this state's forces, against which round-off is judged."""
        triples = list(self.starts.values())
        for loading in self.loadings.values():
            beyond = loading.beyond_end
            triples.append((beyond["N"], beyond["Q"], beyond["M"]))
        for load in self.loads:
            if isinstance(load, PointLoad):
                triples.append((load.Fx, load.Fz, load.M))
        length = self.structure.typical_length
        sizes = []
        for along, across, moment in triples:
            sizes += [abs(float(along)), abs(float(across)), abs(float(moment)) / length]
        for (_, freedom), value in self.support_forces.items():
            sizes.append(abs(float(value)) / self.structure.arm(freedom))
        for load in self.loads:
            if isinstance(load, LineLoad) and any(
                load.local_parts(self.structure.members[load.member])
            ):
                whole = max(abs(float(q)) for q in load.values) * float(load.end - load.start)
                sizes.append(LEAST_SHARE_OF_LOAD * whole)
        return max(sizes)

    def scale(self, kind: str) -> float:
        """The `force_scale`, for a moment times a typical length."""
        if kind in ("M", "Rm"):
            return self.force_scale * self.structure.typical_length
        return self.force_scale

    def diagram(self, kind: str, member: str) -> Piecewise:
        if (kind, member) not in self._diagrams:
            self._diagrams[kind, member] = self._diagram(kind, member)
        return self._diagrams[kind, member]

    def _diagram(self, kind: str, member: str) -> Piecewise:
        normal, shear, moment = self.starts[member]
        from_start = Polynomial({"N": (normal,), "Q": (shear,), "M": (moment, shear)}[kind])
        if member in self.loadings:
            return self.loadings[member].diagrams[kind].plus(from_start)
        return Piecewise((0.0, self.structure.members[member].length), (from_start,))

    def value(self, force: Force) -> float:
        if isinstance(force, Reaction):
            return self._reaction(force)
        normal, shear, moment = self.starts[force.member]
        if force.kind == "M":
            total = moment + shear * force.x
        elif force.kind == "N":
            total = normal
        else:
            total = shear
        if force.member in self.loadings:
            total += self.loadings[force.member].value(force)
        return snap(total, self.scale(force.kind))

    def _reaction(self, reaction: Reaction) -> float:
        support = self.structure.supports[reaction.node]
        total = 0.0
        for freedom, share in support.shares(reaction.kind).items():
            total += share * self.support_forces[reaction.node, freedom]
        return snap(total, self.scale(reaction.kind))

    def may_carry(self, kind: str, member: str) -> bool:
        """A quick test, which errs only towards yes."""
        if member in self.loadings:
            return True
        normal, shear, moment = self.starts[member]
        if kind == "N":
            return normal != 0
        return shear != 0 or moment != 0

    def carries(self, kind: str, member: str) -> bool:
        """Whether the diagram differs from zero anywhere on the member."""
        if member in self.loadings:
            return bool(snap(self.diagram(kind, member).peak(), self.scale(kind)))
        length = self.structure.members[member].length
        return any(self.value(SectionForce(kind, member, x)) for x in (0.0, length))

    def plus(self, parts: Iterable[tuple[float, "State"]]) -> "State":
        """This state with multiples of states that carry no load, such as unit states."""
        starts = dict(self.starts)
        supports = dict(self.support_forces)
        for factor, other in parts:
            for name, (n, q, m) in other.starts.items():
                normal, shear, moment = starts[name]
                starts[name] = (normal + factor * n, shear + factor * q, moment + factor * m)
            for key, value in other.support_forces.items():
                supports[key] += factor * value
        return State(self.structure, self.loads, self.loadings, starts, supports)
