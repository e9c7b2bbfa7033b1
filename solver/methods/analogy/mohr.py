"""Mohr's analogy: under the load M · Ic/I, the adjoint beam has Q = EIc · w′ and M = EIc · w."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...algebra.polynomial import Polynomial
from ...algebra.scalars import close, snap
from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Number, Product, Step, Sum, Tagged, fraction
from ...hand.integral_table import LinearShape, Shape, bulges, chord
from ...hand.measures import Spot
from ...hand.resultants import DOWN, Action, Resultant
from ...hand.traced_forces import TracedForces
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...mechanics.statics import Statics
from ...model.loads import LineLoad, Loads, PointLoad, Temperature, imposed
from ...model.quantities import FORCE, MOMENT, Point, SectionForce
from ...model.structure import RIGID, Member, Release, Structure, Support
from ..equilibrium.free_bodies import FreeBodies, FreeBody, Loading
from ..integration.plane import Plane
from .straight import refusal, with_one_anchor

# The section force of the adjoint beam that stands for each movement of the real one.
ADJOINT_FORCE = {"w": "M", "phi": "Q"}
# The release that lets a member's end move apart from its node.
LOOSENED_BY = {"w": "Q", "phi": "M"}

Share = tuple[int, int]
MIDDLE = (1, 2)
# The area of each curved shape per height and length, and the place of its centroid.
AREAS = {
    "parabola": ((2, 3), MIDDLE),
    "rising": ((2, 3), (8, 15)),
    "falling": ((2, 3), (7, 15)),
    "quartic": ((16, 25), MIDDLE),
}


@dataclass(frozen=True)
class Area:
    """One shape of the load, with its centroid on the member."""

    shape: Shape
    size: Step
    centroid: Spot

    @property
    def region(self) -> tuple[float, float]:
        return self.centroid.start, self.centroid.end


class ElasticLoading(Loading):
    """The moment diagram of the real `beam` as a load. `heats` is what temperature adds to it.

    Where a real support moves, the adjoint beam has a `given` M or Q, from the loads `at_supports`.
    """

    def __init__(
        self,
        adjoint: Structure,
        beam: Structure,
        loads: Loads,
        real: TracedForces,
        reference: ReferenceStiffness,
    ) -> None:
        self.beam = beam
        self.real_loads = loads
        self.real = real
        self.reference = reference
        self.given: dict[SectionForce, Step] = {}
        self.at_supports: dict[PointLoad, Expr] = {}
        for support in beam.supports.values():
            for freedom in support.held:
                if freedom in ADJOINT_FORCE:
                    self._add_support_loads(support, freedom)
        self.heats = {name: self._heat(member) for name, member in beam.members.items()}
        self.lines: list[LineLoad] = []
        for member in beam.members.values():
            self.lines += self._line_loads(member)
        # Each area is one step, so that an error in it is carried to all that use it.
        self._found: dict[tuple[str, float, float], list[Area]] = {}
        super().__init__(adjoint, (*self.lines, *self.at_supports))

    def resultants_on(self, free: FreeBody) -> list[Resultant]:
        found: list[Resultant] = []
        for load in self.loads_on(free):
            if isinstance(load, LineLoad):
                for area in self.areas(load):
                    action = Action(area.centroid.place, DOWN, spot=area.centroid)
                    found.append(Resultant(area.size, action))
            elif isinstance(load, PointLoad):
                way = DOWN if load.Fz else None
                action = Action(self.structure.position(load.point), way)
                found.append(Resultant(self.at_supports[load], action))
        return found

    def areas(self, load: LineLoad) -> list[Area]:
        """The triangles, rectangles and parabolas of a region, or of what a cut leaves of it."""
        key = load.member, load.start, load.end
        if key not in self._found:
            self._found[key] = self._areas(load)
        return self._found[key]

    def _areas(self, load: LineLoad) -> list[Area]:
        member = self.beam.members[load.member]

        def area(shape: Shape, factors: list[Expr], share: Share) -> Area:
            centroid = Spot(member, load.start, load.end, share)
            return Area(shape, Step(Product(factors), FORCE), centroid)

        shapes = [*self._straight_shapes(load), *self._curved_shapes(load)]
        reduced = self.reference.ratio(member) * Number(load.end - load.start)
        if close(load.end - load.start, member.length):
            reduced = self.reference.reduced_length(member)
        areas = [area(shape, [*mean, reduced], at) for shape, mean, at in shapes]
        heat = self.heats[member.name]
        areas.append(area(LinearShape(heat, heat), [heat, Number(load.end - load.start)], MIDDLE))
        return [found for found in areas if found.size.value]

    def _straight_shapes(self, load: LineLoad) -> Iterator[tuple[Shape, list[Expr], Share]]:
        """Each with the factors of its mean height, and its centroid as a share of the length."""
        ends = chord(self.real, "M", load.member, load.start, load.end)
        if close(ends.left.value, ends.right.value):
            yield ends, [ends.left], MIDDLE
            return
        zero = Number(0.0)
        half = Tagged("table_factor", fraction(1, 2), "triangle")
        yield LinearShape(ends.left, zero), [half, ends.left], (1, 3)
        yield LinearShape(zero, ends.right), [half, ends.right], (2, 3)

    def _curved_shapes(self, load: LineLoad) -> Iterator[tuple[Shape, list[Expr], Share]]:
        """Likewise for what bulges beyond the chord."""
        state = self.real.state
        diagram = state.diagram("M", load.member)
        for bulge in bulges(diagram, state.scale("M"), load.start, load.end):
            fullness, share = AREAS[bulge.kind]
            factor = Tagged("table_factor", fraction(*fullness), bulge.kind)
            yield bulge, [factor, bulge.height], share

    def _heat(self, member: Member) -> Step:
        """EIc times the curvature from temperature."""
        heated = [load for load in self.real_loads if isinstance(load, Temperature)]
        differences = [Number(load.dT) for load in heated if load.member == member.name and load.dT]
        if not differences:
            return Step(Number(0.0))
        gradient = Sum(differences) / (member.h or 1.0)
        heat = self.reference.size() * (member.alpha or 0.0) * gradient
        return Step(Tagged("temperature_term", heat), MOMENT)

    def _line_loads(self, member: Member) -> Iterator[LineLoad]:
        """One for each region, by as many evenly spaced values as its polynomial needs."""
        state = self.real.state
        heat = self.heats[member.name].value
        size = 100 * (state.scale("M") + abs(heat))
        for start, end, moment in state.diagram("M", member.name).pieces():
            load = moment * self.reference.quotient(member) + Polynomial((heat,))
            degree = max(1, len(moment.trimmed(end).coefficients) - 1)
            places = [start + (end - start) * i / degree for i in range(degree + 1)]
            values = tuple(snap(load(x), size) for x in places)
            if len(set(values)) == 1:
                values = values[:1]
            if any(values) or heat:
                yield LineLoad(member.name, "q", values, start, end)

    def _add_support_loads(self, support: Support, freedom: str) -> None:
        """Loads on the members' ends that give M = EIc · w, or Q = −EIc · φ, at the support."""
        moved = self._movement_of(support, freedom)
        if not moved.value:
            return
        if freedom == "w":
            size = Step(self.reference.size() * moved, MOMENT)
        else:
            size = Step(-(self.reference.size() * moved), FORCE)
        for member in held_members(self.beam, support.node, freedom):
            point = Point(member=member.name, x=member.x_of(support.node))
            self.given[SectionForce(ADJOINT_FORCE[freedom], member.name, point.x)] = size
            signed = size if point.x else opposite(size)
            if freedom == "w":
                self.at_supports[PointLoad(point, M=signed.value)] = signed
            else:
                self.at_supports[PointLoad(point, Fz=signed.value)] = signed

    def _movement_of(self, support: Support, freedom: str) -> Expr:
        """What is imposed on the support, and what its spring gives."""
        terms: list[Expr] = [Number(imposed(self.real_loads, support.node, freedom))]
        stiffness = support.stiffness(freedom)
        if stiffness != RIGID:
            give = self.real.ordinate(support.reaction(freedom)) / stiffness
            if freedom == "phi":
                give = -give  # Rm counts with φ, whereas Rv counts against w.
            terms.append(Tagged("spring_term", give))
        return Sum(terms)


def held_members(real: Structure, node: str, freedom: str) -> list[Member]:
    """The members that share the node's w or φ."""
    loose = {(r.member, r.x) for r in real.hinges if r.kind == LOOSENED_BY[freedom]}
    return [m for m in real.attached[node] if (m.name, m.x_of(node)) not in loose]


class MohrAnalogy:
    """`real` is the beam as `StraightStructure.system` lays it out, and `forces` its own statics.

    They are the `known` ones, if another task has found them.
    """

    def __init__(
        self,
        real: Structure,
        loads: Loads,
        reference: ReferenceStiffness,
        known: FreeBodies | Plane | None = None,
    ) -> None:
        self.real = real
        self.loads = loads
        self.reference = reference
        statics = Statics(real)
        if any(member.bar for member in real.members.values()):
            raise refusal(
                "Mohr's analogy needs beams, but there is a pin-ended bar", "virtual-work"
            )
        if statics.degree:
            raise refusal(
                "Mohr's analogy needs a beam that is determinate in bending", "deflection-line"
            )
        self.forces = known or FreeBodies(statics, Loading(real, loads))
        self.adjoint = _adjoint(real)
        self.loading = ElasticLoading(self.adjoint, real, loads, self.forces, reference)
        self.bodies = FreeBodies(Statics(self.adjoint), self.loading)

    def section(self, kind: str, point: Point) -> SectionForce:
        """The adjoint beam's Q or M at a place of the real beam."""
        if point.member is not None:
            return SectionForce(kind, point.member, point.x)
        node = str(point.node)
        freedom = "w" if kind == "M" else "phi"
        sharing = held_members(self.real, node, freedom)
        if not sharing:
            raise refusal(
                f"node {node} moves apart from the beam, so the analogy has no value for it",
                "virtual-work",
            )
        return SectionForce(kind, sharing[0].name, sharing[0].x_of(node))


def _adjoint(real: Structure) -> Structure:
    """The beam whose M and Q obey the conditions that the real beam's w and φ obey.

    Where the real w may jump, M must be able to, which takes a clamp against turning. Where φ may
    jump, Q must, which takes a support. Beyond an end both count as zero, so an end that is not
    held is a jump too. Where an inner w or φ is held, M or Q is known, which takes a hinge.

    A beam a-b-c-d with nodes at 0, 2, 5 and 6 m:

        node   real beam     its conditions      adjoint beam
        a      clamp         w = 0, φ = 0        free end: M = 0, Q = 0
        b      hinge         φ jumps             support: Q jumps
        c      support       w = 0               hinge: M = 0
        d      free end      w and φ are free    clamp: M and Q are free

    10 kN at d give M = 20/3 kNm at a and −10 kNm at c. Under that diagram as its load, the adjoint
    beam has M = 440/27 at d, so EI · w = 16.3 kNm³ there.
    """
    supports = {}
    hinges: list[Release] = []
    for node, members in real.attached.items():
        support = Support(node)
        if _may_jump(real, node, "phi"):
            support = replace(support, w=RIGID)
        if _may_jump(real, node, "w"):
            support = replace(support, phi=RIGID)
        if support.held:
            supports[node] = support
        if len(members) > 1:
            hinges += _adjoint_hinges(real, node)
    members_alone = {name: Member(m.start, m.end) for name, m in real.members.items()}
    return Structure(real.nodes, members_alone, with_one_anchor(supports), tuple(hinges))


def _adjoint_hinges(real: Structure, node: str) -> Iterator[Release]:
    for freedom, kind in ADJOINT_FORCE.items():
        if _is_held(real, node, freedom):
            member = held_members(real, node, freedom)[-1]
            yield Release(kind, member.name, member.x_of(node))


def _may_jump(real: Structure, node: str, freedom: str) -> bool:
    members = real.attached[node]
    if len(members) > 1:
        return len(held_members(real, node, freedom)) < len(members)
    return not _is_held(real, node, freedom)


def _is_held(real: Structure, node: str, freedom: str) -> bool:
    """Whether a support, or its spring, holds the w or φ of a member at the node."""
    support = real.supports.get(node)
    if support is None or freedom not in support.held:
        return False
    return bool(held_members(real, node, freedom))
