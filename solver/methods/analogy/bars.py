"""The adjoint beam of an axial or a torsion bar: Q stands for the force, and M for the movement."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ....errors import MovableError, NotApplicableError
from ...calculation.solve_in_order import scaled
from ...calculation.tree import Expr, Named, Number, Step
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...mechanics.statics import Statics
from ...model.loads import LineLoad, Load, Loads, PointLoad, Settlement, Temperature
from ...model.quantities import LENGTH, Point, Reaction, SectionForce
from ...model.structure import RIGID, Member, Node, Release, Structure, Support
from ..equilibrium.free_bodies import FreeBodies
from .reduced_loading import ReducedLoading
from .straight import refusal, with_one_anchor


class BarAnalogy:
    """`real` is the bar as `StraightStructure.system` lays it out.

    With lengths reduced to l′ = l · EAc/EA, the bar's equations are those of a beam with Q = N and
    M = EAc · u. So a held end (u = 0) becomes a simple support, a free end (N = 0) a sliding clamp,
    and a held inner node a support under a hinge. A spring at an end adds the length EAc/k, and the
    support moves out to its foot: `feet` names the adjoint support of each real one.

    A bar of 2 m + 2 m is held at both ends, has EA = EAc and then 2 EAc, and carries 30 kN in the
    middle. The adjoint beam spans 2 m + 1 m, so N = 10 kN and −20 kN, and EAc · u = 20 kNm.
    """

    def __init__(self, real: Structure, loads: Loads, reference: ReferenceStiffness) -> None:
        self.real = real
        self.loads = loads
        self.reference = reference
        self._require_treatable()
        self.lengths = {name: reference.reduced_length(m) for name, m in real.members.items()}
        self.springs: dict[str, Step] = {}
        self.feet = {name: name for name in real.supports}
        order = list(real.nodes)
        for support in real.supports.values():
            if support.u != RIGID:
                order = self._add_spring(support, order)
        self.adjoint = self._adjoint(order)
        origins = list(self._adjoint_loads())
        self.loading = ReducedLoading(self.adjoint, origins, real, self.lengths, reference)
        self.bodies = FreeBodies(Statics(self.adjoint), self.loading)

    def section(self, kind: str, point: Point) -> SectionForce:
        """The adjoint beam's Q or M at a place of the real bar."""
        if point.member is not None:
            return SectionForce(kind, point.member, self._reduced(point.member, point.x))
        node = str(point.node)
        member = self.real.attached[node][0]
        return SectionForce(kind, member.name, self._reduced(member.name, member.x_of(node)))

    def reaction(self, node: str) -> Expr:
        """Along the bar."""
        if node not in self.feet:
            return Number(0.0)
        return scaled(self.bodies.ordinate(Reaction("Rv", self.feet[node])), Number(-1, "factor"))

    def _require_treatable(self) -> None:
        real = self.real
        if not real.supports:
            raise MovableError(
                "the bar is movable: nothing holds it against twisting. Add twist = true to a support.",
                "supports",
            )
        if real.hinges:
            raise refusal("the analogy needs a bar without normal-force hinges")
        if _has_inner_spring(real):
            if self.reference.kind == "GIt":
                raise NotApplicableError(
                    "a torsion bar may have a spring only at its ends. Move the spring, or make it rigid."
                )
            raise refusal("the analogy takes a spring only at an end of the bar")
        inextensible = [member.EA is None for member in real.members.values()]
        if self.reference.kind == "EA" and any(inextensible) and not all(inextensible):
            raise refusal("the analogy needs EA for every member of the bar")

    def _add_spring(self, support: Support, order: list[str]) -> list[str]:
        """Notes the spring as a further member, and gives the order of nodes with its foot."""
        node = support.node
        foot = node + "′"
        spring = Step(self.reference.size() / Named("k", support.u), LENGTH)
        self.feet[node] = foot
        self.springs[node] = spring
        if node == order[0]:
            self.lengths[f"{foot}-{node}"] = spring
            return [foot, *order]
        self.lengths[f"{node}-{foot}"] = spring
        return [*order, foot]

    def _adjoint(self, order: list[str]) -> Structure:
        nodes = {order[0]: Node(order[0], 0.0, 0.0)}
        for left, right in pairwise(order):
            nodes[right] = Node(right, nodes[left].x + self.lengths[f"{left}-{right}"].value, 0.0)
        members = [Member(nodes[left], nodes[right]) for left, right in pairwise(order)]
        held = self.feet.values()
        supports = {name: Support(name, phi=RIGID) for name in (order[0], order[-1])}
        supports |= {name: Support(name, w=RIGID) for name in held}
        hinges = tuple(Release("M", m.name, 0.0) for m in members[1:] if m.start.name in held)
        return Structure(nodes, {m.name: m for m in members}, with_one_anchor(supports), hinges)

    def _reduced(self, member: str, x: float) -> float:
        """Where a place on a real member lies on the adjoint one."""
        return x / self.real.members[member].length * self.adjoint.members[member].length

    def _adjoint_loads(self) -> Iterator[tuple[Load, Load]]:
        """Each with the real load that it stands for."""
        for load in self.loads:
            match load:
                case PointLoad():
                    yield self._point_load(load), load
                case LineLoad():
                    yield self._line_load(load), load
                case Temperature():
                    yield self._warming(load), load
                case Settlement():
                    yield from ((moment, load) for moment in self._settlement(load))

    def _point_load(self, load: PointLoad) -> PointLoad:
        point = load.point
        if point.member:
            point = replace(point, x=self._reduced(point.member, point.x))
        return PointLoad(point, Fz=load.Fx)

    def _line_load(self, load: LineLoad) -> LineLoad:
        """It keeps its resultant on the reduced length."""
        start = self._reduced(load.member, load.start)
        end = self._reduced(load.member, load.end)
        ratio = self.reference.quotient(self.real.members[load.member])
        return LineLoad(load.member, "q", tuple(value / ratio for value in load.values), start, end)

    def _warming(self, load: Temperature) -> LineLoad:
        """It changes u without N, as a distributed moment changes M without Q."""
        member = self.real.members[load.member]
        stiffness = self.reference.size().value / self.reference.quotient(member)
        moment = -stiffness * (member.alpha or 0.0) * load.T
        return LineLoad(load.member, "m", (moment,), 0.0, self.adjoint.members[load.member].length)

    def _settlement(self, load: Settlement) -> Iterator[PointLoad]:
        """A moment on each member's end, which makes M = EAc · u there."""
        foot = self.feet[load.node]
        moment = self.reference.size().value * load.value
        for member in self.adjoint.attached[foot]:
            x = member.x_of(foot)
            yield PointLoad(Point(member=member.name, x=x), M=moment if x else -moment)


def _has_inner_spring(bar: Structure) -> bool:
    inner_nodes = list(bar.nodes)[1:-1]
    return any(s.u != RIGID and s.node in inner_nodes for s in bar.supports.values())
