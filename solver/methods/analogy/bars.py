"""The adjoint beam of an axial or a torsion bar: Q stands for the force, and M for the movement."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ....errors import MovableError, NotApplicableError
from ...algebra.scalars import snap
from ...calculation.solve_in_order import scaled
from ...calculation.tree import Expr, Named, Number, Step, Sum
from ...hand.resultants import Action, Place
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...mechanics.statics import Statics
from ...model.loads import LineLoad, Load, Loads, PointLoad, Settlement, Temperature
from ...model.quantities import LENGTH, Point, Reaction, SectionForce
from ...model.structure import RIGID, Member, Node, Release, Structure, Support
from ..equilibrium.free_bodies import FreeBodies, Loading
from .straight import refusal, with_one_anchor


class ReducedLevers(Loading):
    """Lever arms are traced back to the reduced lengths, so that an error in one is carried."""

    def __init__(self, structure: Structure, loads: Loads, lengths: dict[str, Step]) -> None:
        super().__init__(structure, loads)
        self.lengths = lengths

    def factor(self, action: Action, axis: Place, turning: bool) -> Expr:
        plain = super().factor(action, axis, turning)
        if not (turning and action.way and plain.value):
            return plain
        start, end = sorted((action.place[0], axis[0]))
        parts = [
            self.lengths[name] * Number(covered / m.length, "factor")
            for name, m in self.structure.members.items()
            if (covered := snap(min(end, m.end.x) - max(start, m.start.x), 100 * end)) > 0
        ]
        lever = Step(Sum(parts), LENGTH, "root")
        return lever if plain.value > 0 else -lever


class BarAnalogy:
    """`real` is the bar as `Straight.system` lays it out. A spring at an end adds a length."""

    def __init__(self, real: Structure, loads: Loads, reference: ReferenceStiffness) -> None:
        self.real, self.loads, self.reference = real, loads, reference
        self._require_treatable()
        self.lengths = {name: reference.reduced_length(m) for name, m in real.members.items()}
        self.springs: dict[str, Step] = {}
        order, self.feet = list(real.nodes), {name: name for name in real.supports}
        for name, support in real.supports.items():
            if support.u != RIGID:
                foot = self.feet[name] = name + "′"
                order = [foot, *order] if name == order[0] else [*order, foot]
                self.springs[name] = Step(reference.size() / Named("k", support.u), LENGTH)
                self.lengths["-".join(sorted((name, foot), key=order.index))] = self.springs[name]
        self.adjoint = self._adjoint(order)
        adjoint_loads = tuple(part for load in loads for part in self._adjoint_loads(load))
        self.bodies = FreeBodies(
            Statics(self.adjoint), ReducedLevers(self.adjoint, adjoint_loads, self.lengths)
        )

    def section(self, kind: str, point: Point) -> SectionForce:
        """The adjoint beam's Q or M at a place of the real bar."""
        if point.member is None:
            member = self.real.attached[str(point.node)][0]
            point = Point(member=member.name, x=member.x_of(str(point.node)))
        name = str(point.member)
        return SectionForce(
            kind, name, point.x / self.real.members[name].length * self.adjoint.members[name].length
        )

    def reaction(self, node: str) -> Expr:
        """Along the bar."""
        if node not in self.feet:
            return Number(0.0)
        return scaled(self.bodies.ordinate(Reaction("Rv", self.feet[node])), Number(-1, "factor"))

    def _require_treatable(self) -> None:
        real, ends = self.real, list(self.real.nodes)
        if not real.supports:
            raise MovableError(
                "the bar is movable: nothing holds it against twisting. Add twist = true to a support.",
                "supports",
            )
        if real.hinges:
            raise refusal("the analogy needs a bar without normal-force hinges")
        if any(s.u != RIGID and s.node not in (ends[0], ends[-1]) for s in real.supports.values()):
            if self.reference.kind == "GIt":
                raise NotApplicableError(
                    "a torsion bar may have a spring only at its ends. Move the spring, or make it rigid."
                )
            raise refusal("the analogy takes a spring only at an end of the bar")
        if self.reference.kind == "EA" and len({m.EA is None for m in real.members.values()}) > 1:
            raise refusal("the analogy needs EA for every member of the bar")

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

    def _adjoint_loads(self, load: Load) -> Iterator[Load]:
        if isinstance(load, PointLoad):
            point = load.point
            yield PointLoad(
                replace(point, x=self.section("Q", point).x) if point.member else point, Fz=load.Fx
            )
        elif isinstance(load, LineLoad):
            start, end = (
                self.section("Q", Point(member=load.member, x=x)).x for x in (load.start, load.end)
            )
            ratio = self.reference.quotient(self.real.members[load.member])
            yield LineLoad(load.member, "q", tuple(v / ratio for v in load.values), start, end)
        elif isinstance(load, Temperature):
            member = self.real.members[load.member]
            stiffness = self.reference.size().value / self.reference.quotient(member)
            moment = -stiffness * (member.alpha or 0.0) * load.T
            yield LineLoad(
                load.member, "m", (moment,), 0.0, self.adjoint.members[load.member].length
            )
        elif isinstance(load, Settlement):
            foot, moment = self.feet[load.node], self.reference.size().value * load.value
            for member in self.adjoint.attached[foot]:
                x = member.x_of(foot)
                yield PointLoad(Point(member=member.name, x=x), M=moment if x else -moment)
