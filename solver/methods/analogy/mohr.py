"""Mohr's analogy: under the load M · Ic/I, the adjoint beam has Q = EIc · w′ and M = EIc · w."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...algebra.polynomial import Polynomial
from ...algebra.scalars import close, snap
from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Number, Product, Step, Sum, Tagged, fraction, length
from ...hand.integral_table import LinearShape, Shape, bulges, chord
from ...hand.resultants import Action, Resultant
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...mechanics.statics import Statics
from ...model.loads import LineLoad, Loads, PointLoad, imposed, thermal_strains
from ...model.quantities import FORCE, MOMENT, Point, SectionForce
from ...model.structure import RIGID, Member, Release, Structure, Support
from ..equilibrium.free_bodies import FreeBodies, FreeBody, Loading
from .straight import refusal, with_one_anchor

# The area of each curved shape per height and length, and the place of its centre.
AREAS = {
    "parabola": ((2, 3), 1 / 2),
    "rising": ((2, 3), 8 / 15),
    "falling": ((2, 3), 7 / 15),
    "quartic": ((16, 25), 1 / 2),
}


@dataclass(frozen=True)
class Area:
    """One shape of the load, with the place of its centre on the member."""

    member: Member
    region: tuple[float, float]
    shape: Shape
    size: Step
    centre: float


class ElasticLoading(Loading):
    """The moment diagram as a load.

    Where a real support moves, the adjoint beam has a `given` M or Q, from the loads `at_supports`.
    """

    def __init__(self, adjoint: Structure, real: FreeBodies, reference: ReferenceStiffness) -> None:
        self.real, self.reference = real, reference
        self.given: dict[SectionForce, Step] = {}
        self.at_supports = dict(self._support_loads())
        lines = [
            load for member in real.structure.members.values() for load in self._line_loads(member)
        ]
        self.whole = {
            (line.member, line.start, line.end): self._areas(line, True) for line in lines
        }
        super().__init__(adjoint, (*lines, *self.at_supports))

    def resultants_on(self, free: FreeBody) -> list[Resultant]:
        found = []
        for load in self.loads_on(free):
            if isinstance(load, LineLoad):
                whole = self.whole.get((load.member, load.start, load.end))
                # The part of a region that a cut leaves is worked out within that cut's own line.
                for area in whole or self._areas(load):
                    size = area.size if whole else area.size.expr
                    found.append(
                        Resultant(size, Action(area.member.position(area.centre), (0.0, 1.0)))
                    )
            elif isinstance(load, PointLoad):
                action = Action(
                    self.structure.position(load.point), (0.0, 1.0) if load.Fz else None
                )
                found.append(Resultant(self.at_supports[load], action))
        return found

    def _areas(self, load: LineLoad, whole: bool = False) -> list[Area]:
        """Triangles, rectangles and parabolas."""
        member, start, end = self.real.structure.members[load.member], load.start, load.end
        state, span = self.real.state, end - start
        ends, none = chord(self.real, "M", member.name, start, end), Number(0.0)
        half = Tagged("table_factor", fraction(1, 2), "triangle")
        shapes: list[tuple[Shape, list[Expr], float]] = [
            (LinearShape(ends.left, none), [half, ends.left], 1 / 3),
            (LinearShape(none, ends.right), [half, ends.right], 2 / 3),
        ]
        if close(ends.left.value, ends.right.value):
            shapes = [(ends, [ends.left], 1 / 2)]
        for bulge in bulges(state.diagram("M", member.name), state.scale("M"), start, end):
            factor, centre = AREAS[bulge.kind]
            shapes.append(
                (
                    bulge,
                    [
                        Tagged("table_factor", fraction(*factor), bulge.kind),
                        bulge.height if whole else bulge.height.expr,
                    ],
                    centre,
                )
            )
        ratio = self.reference.ratio(member)
        sizes = [
            (shape, Product([*factors, length(span), ratio]), at) for shape, factors, at in shapes
        ]
        if (heat := Number(self._heat(member))).value:
            sizes.append(
                (
                    LinearShape(heat, heat),
                    Product([Tagged("temperature_term", heat), length(span)]),
                    1 / 2,
                )
            )
        return [
            Area(member, (start, end), shape, Step(size, FORCE), start + span * at)
            for shape, size, at in sizes
            if size.value
        ]

    def _heat(self, member: Member) -> float:
        curvature = thermal_strains(self.real.structure, self.real.loading.loads, member.name)[1]
        return self.reference.size().value * curvature if curvature else 0.0

    def _line_loads(self, member: Member) -> Iterator[LineLoad]:
        state, heat = self.real.state, self._heat(member)
        for start, end, moment in state.diagram("M", member.name).pieces():
            load = moment * self.reference.quotient(member) + Polynomial((heat,))
            count = max(1, len(moment.trimmed(end).coefficients) - 1)
            size = 100 * (state.scale("M") + abs(heat))
            values = tuple(
                snap(load(start + (end - start) * i / count), size) for i in range(count + 1)
            )
            if any(values) or heat:
                yield LineLoad(
                    member.name, "q", values[:1] if len(set(values)) == 1 else values, start, end
                )

    def _support_loads(self) -> Iterator[tuple[PointLoad, Expr]]:
        real = self.real.structure
        for node, support in real.supports.items():
            for freedom in (f for f in support.held if f != "u"):
                terms: list[Expr] = [Number(imposed(self.real.loading.loads, node, freedom))]
                if (stiffness := support.stiffness(freedom)) != RIGID:
                    give = self.real.ordinate(support.reaction(freedom)) / stiffness
                    terms.append(Tagged("spring_term", give if freedom == "w" else -give))
                if not (moved := Sum(terms)).value:
                    continue
                size = (
                    Step(self.reference.size() * moved, MOMENT)
                    if freedom == "w"
                    else Step(-(self.reference.size() * moved), FORCE)
                )
                for member in held_members(real, node, freedom):
                    point = Point(member=member.name, x=member.x_of(node))
                    self.given[
                        SectionForce("M" if freedom == "w" else "Q", member.name, point.x)
                    ] = size
                    signed = size if point.x else opposite(size)
                    yield (
                        (
                            PointLoad(point, M=signed.value)
                            if freedom == "w"
                            else PointLoad(point, Fz=signed.value)
                        ),
                        signed,
                    )


def held_members(real: Structure, node: str, freedom: str) -> list[Member]:
    """The members that share the node's w or φ."""
    loose = {(r.member, r.x) for r in real.hinges if r.kind == ("Q" if freedom == "w" else "M")}
    return [m for m in real.attached[node] if (m.name, m.x_of(node)) not in loose]


class MohrAnalogy:
    """`real` is the beam as `Straight.system` lays it out, and `forces` its own statics."""

    def __init__(self, real: Structure, loads: Loads, reference: ReferenceStiffness) -> None:
        self.real, self.loads, self.reference = real, loads, reference
        statics = Statics(real)
        if any(member.bar for member in real.members.values()):
            raise refusal(
                "Mohr's analogy needs beams, but there is a pin-ended bar", "virtual-work"
            )
        if statics.degree:
            raise refusal(
                "Mohr's analogy needs a beam that is determinate in bending", "deflection-line"
            )
        self.forces = FreeBodies(statics, Loading(real, loads))
        self.adjoint = _adjoint(real)
        self.loading = ElasticLoading(self.adjoint, self.forces, reference)
        self.bodies = FreeBodies(Statics(self.adjoint), self.loading)

    def section(self, kind: str, point: Point) -> SectionForce:
        """The adjoint beam's Q or M at a place of the real beam."""
        if point.member is None:
            node = str(point.node)
            sharing = held_members(self.real, node, "w" if kind == "M" else "phi")
            if not sharing:
                raise refusal(
                    f"node {node} moves apart from the beam, so the analogy has no value for it",
                    "virtual-work",
                )
            point = Point(member=sharing[0].name, x=sharing[0].x_of(node))
        return SectionForce(kind, str(point.member), point.x)


def _adjoint(real: Structure) -> Structure:
    """What may jump in the real beam is a reaction here, and what is held there is released here."""
    supports, hinges = {}, []
    for node, members in real.attached.items():
        support, jumps = real.supports.get(node), {}
        for freedom, kind in (("w", "M"), ("phi", "Q")):
            sharing = held_members(real, node, freedom)
            held = bool(support and support.stiffness(freedom) and sharing)
            jumps[freedom] = len(sharing) < len(members) if len(members) > 1 else not held
            if held and len(members) > 1:
                hinges.append(Release(kind, sharing[-1].name, sharing[-1].x_of(node)))
        if any(jumps.values()):
            supports[node] = Support(
                node, w=RIGID if jumps["phi"] else 0.0, phi=RIGID if jumps["w"] else 0.0
            )
    members_alone = {name: Member(m.start, m.end) for name, m in real.members.items()}
    return Structure(real.nodes, members_alone, with_one_anchor(supports), tuple(hinges))
