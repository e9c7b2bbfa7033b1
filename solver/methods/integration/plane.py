"""Section forces by integrating dN/dx = −n, dQ/dx = −q and dM/dx = Q − m, region by region.

In the second plane, y points at the reader: dQy/dx = −qy and dMz/dx = −Qy. The supports and hinges
act there as they do in the first.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import count, pairwise, product

from ...algebra.polynomial import Polynomial
from ...algebra.scalars import close, snap
from ...calculation.solve_in_order import Equation, opposite, scaled, solve_in_order
from ...calculation.tree import Expr, Number, Step, Sum
from ...hand.resultants import Action, Place, reaction_action, resultants
from ...mechanics.state import State, member_loadings
from ...model.loads import Loads, PointLoad
from ...model.quantities import FORCE, MOMENT, Dimension, Force, Reaction, SectionForce
from ...model.structure import Member, Structure, Support
from ..equilibrium.bodies import on_node
from .power_series import PowerSeries, inserted, integrated, load_series, polynomial_of

DIMENSIONS = {"N": FORCE, "Q": FORCE, "M": MOMENT}
ONE = Number(1, "factor")


@dataclass(frozen=True, eq=False)
class IntegratedRegion:
    """x counts from the region's start. `integrals` are N, Q and M without their constants."""

    number: int
    member: Member
    start: float
    end: float
    loads: dict[str, PowerSeries]
    integrals: dict[str, PowerSeries]

    @property
    def length(self) -> float:
        return self.end - self.start


@dataclass(frozen=True)
class EndValue:
    """A section force at the start or at the end of a region."""

    kind: str
    region: IntegratedRegion
    at_end: bool


@dataclass(frozen=True)
class Condition:
    """Σ factor · value + load = 0 at a place, where `name` is a node or a region's number."""

    name: str | int
    values: tuple[tuple[Expr, EndValue], ...]
    load: Sum

    def turned_positive(self) -> "Condition":
        """The same condition, with a positive first factor."""
        first_factor, _ = self.values[0]
        if first_factor.value > 0:
            return self
        values = tuple((opposite(factor), value) for factor, value in self.values)
        return Condition(self.name, values, Sum(map(opposite, self.load.terms)))


class Plane:
    """One plane of loading. `turn` is −1 in the second plane, whose moment has the other sign.

    Each region has three constants: N, Q and M at its start. The conditions for them are that a
    released force is zero, that a node is in equilibrium in each direction that no support holds,
    and that a force passes from one region to the next but for the point load between them. None
    contains a reaction, and a determinate structure has just enough of them.

    A beam of 4 m is pinned at a and on a roller at b. It carries 10 kN/m, and 12 kN at 1 m:

        a, free to turn       M1(0) = 0
        b, free to slide      N2(3) = 0
        b, free to turn       M2(3) = 0
        under the load        N2(0) − N1(1) = 0,  Q2(0) − Q1(1) + 12 = 0,  M2(0) − M1(1) = 0

    With Q(x) = Q(0) − 10 x and M(x) = M(0) + Q(0) · x − 5 x² in both regions, they give
    Q1(0) = 29 kN, Q2(0) = 7 kN and M2(0) = 24 kNm. The other constants are zero.
    """

    def __init__(self, structure: Structure, loads: Loads, turn: int = 1) -> None:
        self.structure = structure
        self.loads = loads
        self.turn = turn
        self.kinds = "NQM" if turn > 0 else "QM"
        self.loadings = member_loadings(structure, loads)
        self.regions: dict[str, list[IntegratedRegion]] = {}
        self.constants: dict[tuple[IntegratedRegion, str], Dimension] = {}
        numbers = count(1)
        for member in structure.members.values():
            self.regions[member.name] = list(self._regions(member, numbers))
            for region, kind in product(self.regions[member.name], self.kinds):
                self.constants[region, kind] = DIMENSIONS[kind]
        self.conditions = [c.turned_positive() for c in self._conditions() if self._applies(c)]
        self.equations = [self._equation(condition) for condition in self.conditions]
        self.stages, self.values = solve_in_order(self.equations, dict(self.constants.items()))
        # Each force is one step, so that an error in it is carried to all that use it.
        self._steps: dict[Force, Step] = {}
        self.state = State.of_values(structure, loads, self.loadings, self._as_drawn)

    def function(self, region: IntegratedRegion, kind: str) -> Polynomial:
        slope = 0.0
        if kind == "M":
            slope = self.turn * self.values[region, "Q"].value
        of_loads = polynomial_of(region.integrals[kind])
        return of_loads + Polynomial((self.values[region, kind].value, slope))

    def ordinate(self, force: Force) -> Step:
        if force not in self._steps:
            expr = self._reaction(force) if isinstance(force, Reaction) else self._section(force)
            self._steps[force] = Step(expr, force.dimension)
        return self._steps[force]

    def beside(self, reaction: Reaction) -> list[SectionForce]:
        """The section forces from which a reaction follows."""
        if not self.structure.supports[reaction.node].shares(reaction.kind):
            return []
        balance = self._balance(reaction.node, reaction_action(self.structure, reaction).way)
        return [_section_force(value) for _, value in balance.values]

    def _section(self, force: SectionForce) -> Expr:
        kind = force.kind
        if kind not in self.kinds:
            return Number(0.0)
        region = self._region_of(force)
        member = region.member
        x = Number(snap(force.x - region.start, member.length))
        terms = inserted(region.integrals[kind], x.value)
        if kind == "M":
            terms.append(scaled(self.values[region, "Q"] * x, Number(self.turn, "factor")))
        terms.append(self.values[region, kind])
        if member.node_at(force.x) and force == member.outer(kind, force.x):
            terms += self._outward_change(member, force.x, kind).terms
        return Sum(terms)

    def _region_of(self, force: SectionForce) -> IntegratedRegion:
        """On the border of two it is the later one, unless the force's side is "before"."""
        length = self.structure.members[force.member].length
        regions = self.regions[force.member]
        begun = [r for r in regions if r.start < force.x or close(r.start, force.x, length)]
        if force.side == "before" and len(begun) > 1 and close(begun[-1].start, force.x):
            return begun[-2]
        return begun[-1]

    def _reaction(self, reaction: Reaction) -> Expr:
        """It is what the node's other forces leave over."""
        if not self.structure.supports[reaction.node].shares(reaction.kind):
            return Number(0.0)
        balance = self._balance(reaction.node, reaction_action(self.structure, reaction).way)
        terms = [
            scaled(self.ordinate(_section_force(value)), opposite(factor))
            for factor, value in balance.values
        ]
        return Sum([*terms, *map(opposite, balance.load.terms)])

    def _as_drawn(self, force: Force) -> float:
        """With the signs of the first plane."""
        value = self.ordinate(force).value
        if force.dimension == MOMENT:
            return self.turn * value
        return value

    def _regions(self, member: Member, numbers: Iterator[int]) -> Iterator[IntegratedRegion]:
        breaks: tuple[float, ...] = (0.0, member.length)
        if member.name in self.loadings:
            breaks = self.loadings[member.name].diagrams["M"].breaks
        for start, end in pairwise(breaks):
            loads = {kind: load_series(member, self.loads, kind, start, end) for kind in "nqm"}
            shear = integrated(loads["q"], -1)
            moment = [*integrated(shear, self.turn), *integrated(loads["m"], -1)]
            integrals = {"N": integrated(loads["n"], -1), "Q": shear, "M": moment}
            yield IntegratedRegion(next(numbers), member, start, end, loads, integrals)

    def _point_loads(self, member: Member, x: float, kind: str) -> Sum:
        """By how much a section force drops across the place."""
        way = {"N": member.direction, "Q": member.normal}.get(kind)
        terms = []
        for load in self.loads:
            is_on_member = isinstance(load, PointLoad) and load.point.member == member.name
            if (
                isinstance(load, PointLoad)
                and is_on_member
                and close(load.point.x, x, member.length)
            ):
                terms += self._load_terms(load, way)
        return Sum(terms)

    def _load_terms(self, load: PointLoad, way: Place | None) -> list[Expr]:
        parts = resultants(self.structure, load)
        terms = [scaled(part.size, _share(part.action, way)) for part in parts]
        return [term for term in terms if term.value]

    def _outward_change(self, member: Member, x: float, kind: str) -> Sum:
        """What loads at a member's very end add to a section force, from inside to the node."""
        drop = self._point_loads(member, x, kind)
        return drop if x == 0 else Sum(map(opposite, drop.terms))

    def _end(self, member: Member, node: str, kind: str) -> EndValue:
        regions = self.regions[member.name]
        if node == member.end.name:
            return EndValue(kind, regions[-1], at_end=True)
        return EndValue(kind, regions[0], at_end=False)

    def _conditions(self) -> Iterator[Condition]:
        for node, members in self.structure.attached.items():
            for member in members:
                yield from self._release_conditions(member, node)
            for way in self._free_ways(node):
                yield self._balance(node, way)
        for regions in self.regions.values():
            for before, after in pairwise(regions):
                yield from self._transitions(before, after)

    def _applies(self, condition: Condition) -> bool:
        """Whether it speaks of section forces, and only of those that this plane has."""
        kinds = [value.kind for _, value in condition.values]
        return bool(kinds) and all(kind in self.kinds for kind in kinds)

    def _release_conditions(self, member: Member, node: str) -> Iterator[Condition]:
        x = member.x_of(node)
        for release in self.structure.releases:
            if (release.member, release.x) == (member.name, x):
                values = ((ONE, self._end(member, node, release.kind)),)
                yield Condition(node, values, self._outward_change(member, x, release.kind))

    def _free_ways(self, node: str) -> list[Place | None]:
        """The directions in which no reaction acts on the node. None stands for turning."""
        support = self.structure.supports.get(node, Support(node))
        ways: list[Place | None] = []
        if support.u or support.w:
            for freedom in ("u", "w"):
                if freedom not in support.held:
                    along_x, along_z, _ = support.axis(freedom)
                    ways.append((along_x, along_z))
        else:
            member = self.structure.attached[node][0]
            ways += [member.direction, member.normal]
        if not support.phi:
            ways.append(None)
        return ways

    def _transitions(
        self, before: IntegratedRegion, after: IntegratedRegion
    ) -> Iterator[Condition]:
        for kind in "NQM":
            later = EndValue(kind, after, at_end=False)
            earlier = EndValue(kind, before, at_end=True)
            load = self._point_loads(after.member, after.start, kind)
            yield Condition(before.number, ((ONE, later), (opposite(ONE), earlier)), load)

    def _balance(self, node: str, way: Place | None) -> Condition:
        """The forces on a node along one way, or the moments, apart from its reactions."""
        released = {(r.kind, r.member, r.x) for r in self.structure.releases}
        values = []
        loads = self._node_loads(node, way)
        kinds = "M" if way is None else "NQ"
        for member, kind in product(self.structure.attached[node], kinds):
            x = member.x_of(node)
            factor = _share(on_node(member, kind, node), way)
            if factor.value and (kind, member.name, x) not in released:
                values.append((factor, self._end(member, node, kind)))
                changes = self._outward_change(member, x, kind).terms
                loads += [scaled(change, factor) for change in changes]
        return Condition(node, tuple(values), Sum(loads))

    def _node_loads(self, node: str, way: Place | None) -> list[Expr]:
        terms = []
        for load in self.loads:
            if isinstance(load, PointLoad) and load.point.node == node:
                terms += self._load_terms(load, way)
        return terms

    def _equation(self, condition: Condition) -> Equation:
        """The condition with each end value written out in the constants of its region."""
        factors: dict[Hashable, Expr] = {}
        terms: list[Expr] = []
        for factor, value in condition.values:
            region = value.region
            x = region.length if value.at_end else 0.0
            factors[region, value.kind] = factor
            if value.kind == "M" and value.at_end:
                factors[region, "Q"] = Number(factor.value * self.turn * x, "factor")
            terms += [scaled(term, factor) for term in inserted(region.integrals[value.kind], x)]
        return Equation(None, condition, factors, [*terms, *condition.load.terms])


def _share(action: Action, way: Place | None) -> Expr:
    """Its factor in the sum of forces along the way, or in that of moments about its own place."""
    if way is None:
        return Number(action.about(action.place), "factor")
    return action.factor(way, turning=False)


def _section_force(value: EndValue) -> SectionForce:
    region = value.region
    x = region.end if value.at_end else region.start
    return SectionForce(value.kind, region.member.name, x)
