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


@dataclass(frozen=True)
class MemberLoading:
    """N, Q and M from a member's own loads alone, if its start passes on no force."""

    diagrams: Mapping[str, Piecewise]
    beyond_end: Mapping[str, float]

    def value(self, force: SectionForce) -> float:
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
    totals = [Polynomial()] * 3
    for line in lines:
        if line.start < x < line.end:
            shape = Polynomial.through(line.start, line.end, line.values)
            parts = zip(totals, line.local_parts(member), strict=True)
            totals = [total + shape * part if part else total for total, part in parts]
    return totals


def _integrate(member: Member, points: list[PointLoad], lines: list[LineLoad]) -> MemberLoading:
    places = [p.point.x for p in points] + [x for line in lines for x in (line.start, line.end)]
    breaks = distinct([0.0, member.length, *places], member.length)

    def past(x: float, normal: float, shear: float, moment: float) -> Triple:
        for load in points:
            if close(load.point.x, x, member.length):
                along, across = member.local(load.Fx, load.Fz)
                normal, shear, moment = normal - along, shear - across, moment - load.M
        return normal, shear, moment

    values = past(0.0, 0.0, 0.0, 0.0)
    pieces = []
    for start, end in pairwise(breaks):
        n, q, m = line_loading(member, lines, (start + end) / 2)
        normal, shear = (n * -1).integral(start, values[0]), (q * -1).integral(start, values[1])
        moment = (shear - m).integral(start, values[2])
        pieces.append((normal, shear, moment))
        values = past(end, normal(end), shear(end), moment(end))
    diagrams = {k: Piecewise(breaks, tuple(p[i] for p in pieces)) for i, k in enumerate(KINDS)}
    return MemberLoading(diagrams, dict(zip(KINDS, values, strict=True)))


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
        supports = {
            (support.node, f): value(support.reaction(f)) * (-1 if f == "w" else 1)
            for support in structure.supports.values()
            for f in support.held
        }
        return State(structure, loads, loadings, starts, supports)

    @cached_property
    def force_scale(self) -> float:
        """The size of this state's forces, against which round-off is judged."""
        length = self.structure.typical_length
        triples = [
            *self.starts.values(),
            *[tuple(loading.beyond_end.values()) for loading in self.loadings.values()],
        ]
        sizes = [abs(float(v)) / s for t in triples for v, s in zip(t, (1, 1, length), strict=True)]
        for (_, freedom), value in self.support_forces.items():
            sizes.append(abs(float(value)) / (length if freedom == "phi" else 1))
        for load in self.loads:
            if isinstance(load, PointLoad):
                sizes += [abs(float(load.Fx)), abs(float(load.Fz)), abs(float(load.M)) / length]
        return max(sizes)

    def scale(self, kind: str) -> float:
        return self.force_scale * (self.structure.typical_length if kind in ("M", "Rm") else 1)

    def diagram(self, kind: str, member: str) -> Piecewise:
        if (kind, member) not in self._diagrams:
            normal, shear, moment = self.starts[member]
            line = Polynomial({"N": (normal,), "Q": (shear,), "M": (moment, shear)}[kind])
            loading = self.loadings.get(member)
            self._diagrams[kind, member] = (
                loading.diagrams[kind].plus(line)
                if loading
                else Piecewise((0.0, self.structure.members[member].length), (line,))
            )
        return self._diagrams[kind, member]

    def value(self, force: Force) -> float:
        if isinstance(force, Reaction):
            shares = self.structure.supports[force.node].shares(force.kind)
            total = sum((s * self.support_forces[force.node, f] for f, s in shares.items()), 0.0)
        else:
            normal, shear, moment = self.starts[force.member]
            kind = force.kind
            total = moment + shear * force.x if kind == "M" else normal if kind == "N" else shear
            if loading := self.loadings.get(force.member):
                total += loading.value(force)
        return snap(total, self.scale(force.kind))

    def may_carry(self, kind: str, member: str) -> bool:
        """A quick test, which errs only towards yes."""
        normal, shear, moment = self.starts[member]
        return member in self.loadings or bool(normal if kind == "N" else shear or moment)

    def carries(self, kind: str, member: str) -> bool:
        """Whether the diagram differs from zero anywhere on the member."""
        if member in self.loadings:
            return bool(snap(self.diagram(kind, member).peak(), self.scale(kind)))
        length = self.structure.members[member].length
        return any(self.value(SectionForce(kind, member, x)) for x in (0.0, length))

    def plus(self, parts: Iterable[tuple[float, "State"]]) -> "State":
        """This state with multiples of states that carry no load, such as unit states."""
        starts, supports = dict(self.starts), dict(self.support_forces)
        for factor, other in parts:
            for name, (n, q, m) in other.starts.items():
                normal, shear, moment = starts[name]
                starts[name] = (normal + factor * n, shear + factor * q, moment + factor * m)
            for key, value in other.support_forces.items():
                supports[key] += factor * value
        return State(self.structure, self.loads, self.loadings, starts, supports)
