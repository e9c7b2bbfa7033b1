"""Section forces by integrating dN/dx = −n, dQ/dx = −q and dM/dx = Q − m, region by region.

In the second plane, y points at the reader: dQy/dx = −qy and dMz/dx = −Qy. The supports and hinges
act there as they do in the first.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from ...algebra.polynomial import Polynomial
from ...algebra.scalars import close, snap
from ...calculation.solve_in_order import Equation, opposite, scaled, solve_in_order
from ...calculation.tree import Expr, Number, Step, Sum
from ...hand.resultants import Place, reaction_action, resultants
from ...mechanics.state import State, line_loading, member_loadings
from ...model.loads import LineLoad, Loads, PointLoad
from ...model.quantities import FORCE, MOMENT, Force, Point, Reaction, SectionForce
from ...model.structure import Member, Structure
from ..equilibrium.bodies import face


@dataclass(frozen=True, eq=False)
class IntegratedRegion:
    """x counts from the region's start. `integrals` are N, Q and M without their constants."""

    number: int
    member: Member
    start: float
    end: float
    loads: dict[str, Polynomial]
    integrals: dict[str, Polynomial]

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
    values: tuple[tuple[float, EndValue], ...]
    load: float

    def turned_positive(self) -> "Condition":
        if self.values[0][0] > 0:
            return self
        return Condition(
            self.name, tuple((-factor, value) for factor, value in self.values), -self.load
        )


class Plane:
    """One plane of loading. `turn` is −1 in the second plane, whose moment has the other sign."""

    def __init__(self, structure: Structure, loads: Loads, turn: int = 1) -> None:
        self.structure, self.loads, self.turn = structure, loads, turn
        self.kinds = "NQM" if turn > 0 else "QM"
        self.loadings = member_loadings(structure, loads)
        self.regions: dict[str, list[IntegratedRegion]] = {}
        for member in structure.members.values():
            self.regions[member.name] = list(
                self._regions(member, sum(map(len, self.regions.values())))
            )
        conditions = [c.turned_positive() for c in self._conditions() if c.values]
        self.conditions = [c for c in conditions if all(v.kind in self.kinds for _, v in c.values)]
        self.constants = {
            (region, kind): MOMENT if kind == "M" else FORCE
            for regions in self.regions.values()
            for region in regions
            for kind in self.kinds
        }
        self.equations = [self._equation(condition) for condition in self.conditions]
        self.stages, self.values = solve_in_order(self.equations, dict(self.constants.items()))
        self._steps: dict[Force, Step] = {}
        self.state = State.of_values(structure, loads, self.loadings, self._as_drawn)

    def function(self, region: IntegratedRegion, kind: str) -> Polynomial:
        slope = self.turn * self.values[region, "Q"].value if kind == "M" else 0.0
        return region.integrals[kind] + Polynomial((self.values[region, kind].value, slope))

    def ordinate(self, force: Force) -> Step:
        if force not in self._steps:
            expr = self._reaction(force) if isinstance(force, Reaction) else self._section(force)
            self._steps[force] = Step(expr, force.dimension)
        return self._steps[force]

    def _section(self, force: SectionForce) -> Expr:
        member, regions = self.structure.members[force.member], self.regions[force.member]
        passed = [r for r in regions if r.start < force.x or close(r.start, force.x, member.length)]
        if force.side == "before" and len(passed) > 1 and close(passed[-1].start, force.x):
            passed.pop()
        region, kind = passed[-1], force.kind
        if kind not in self.kinds:
            return Number(0.0)
        x = Number(snap(force.x - region.start, member.length), "root")
        terms = _inserted(region.integrals[kind], x.value)
        if kind == "M":
            terms.append(scaled(self.values[region, "Q"] * x, Number(self.turn, "factor")))
        terms.append(self.values[region, kind])
        if member.node_at(force.x) and force == member.outer(kind, force.x):
            terms.append(
                Number(self._point_loads(member, force.x)[kind] * (1 if force.x == 0 else -1))
            )
        return Sum(terms)

    def _reaction(self, reaction: Reaction) -> Expr:
        if not self.structure.supports[reaction.node].shares(reaction.kind):
            return Number(0.0)
        action = reaction_action(self.structure, reaction)
        values, load = self._balance(reaction.node, action.way)
        terms = [scaled(self.ordinate(self._inside(v)), Number(-f, "factor")) for f, v in values]
        return Sum([*terms, opposite(Number(load))])

    def _inside(self, value: EndValue) -> SectionForce:
        region = value.region
        return SectionForce(
            value.kind, region.member.name, region.end if value.at_end else region.start
        )

    def _as_drawn(self, force: Force) -> float:
        """With the signs of the first plane."""
        value = self.ordinate(force).value
        return self.turn * value if force.dimension == MOMENT else value

    def _regions(self, member: Member, earlier: int) -> Iterator[IntegratedRegion]:
        loading = self.loadings.get(member.name)
        breaks = loading.diagrams["M"].breaks if loading else (0.0, member.length)
        lines = [
            line for line in self.loads if isinstance(line, LineLoad) and line.member == member.name
        ]
        for number, (start, end) in enumerate(pairwise(breaks), earlier + 1):
            n, q, m = (p.shifted(start) for p in line_loading(member, lines, (start + end) / 2))
            shear = q.integral() * -1
            integrals = {
                "N": n.integral() * -1,
                "Q": shear,
                "M": (shear * self.turn - m).integral(),
            }
            yield IntegratedRegion(number, member, start, end, {"n": n, "q": q, "m": m}, integrals)

    def _point_loads(self, member: Member, x: float) -> dict[str, float]:
        """By how much each section force drops across the place."""
        total = dict.fromkeys("NQM", 0.0)
        for load in self.loads:
            on_member = isinstance(load, PointLoad) and load.point.member == member.name
            if isinstance(load, PointLoad) and on_member and close(load.point.x, x, member.length):
                for kind, part in zip(
                    "NQM", (*member.local(load.Fx, load.Fz), load.M), strict=True
                ):
                    total[kind] += part
        return total

    def _end(self, member: Member, node: str, kind: str) -> EndValue:
        at_end = node == member.end.name
        return EndValue(kind, self.regions[member.name][-1 if at_end else 0], at_end)

    def _conditions(self) -> Iterator[Condition]:
        structure = self.structure
        for node, members in structure.attached.items():
            for member in members:
                x = member.x_of(node)
                for release in structure.releases:
                    if (release.member, release.x) == (member.name, x):
                        load = self._point_loads(member, x)[release.kind] * (1 if x == 0 else -1)
                        yield Condition(node, ((1.0, self._end(member, node, release.kind)),), load)
            support = structure.supports.get(node)
            held = support.held if support else ()
            ways: list[Place | None] = [members[0].direction, members[0].normal]
            if support and {"u", "w"} & set(held):
                ways = [support.axis(f)[:2] for f in ("u", "w") if f not in held]
            for way in ways + [None] * ("phi" not in held):
                yield Condition(node, *self._balance(node, way))
        for name, regions in self.regions.items():
            for before, after in pairwise(regions):
                for kind, load in self._point_loads(structure.members[name], after.start).items():
                    values = (
                        (1.0, EndValue(kind, after, False)),
                        (-1.0, EndValue(kind, before, True)),
                    )
                    yield Condition(before.number, values, load)

    def _balance(
        self, node: str, way: Place | None
    ) -> tuple[tuple[tuple[float, EndValue], ...], float]:
        """The forces on a node along one way, or the moments, apart from its reactions."""
        structure, place = self.structure, self.structure.position(Point(node))
        released = {(r.kind, r.member, r.x) for r in structure.releases}
        values, total = [], 0.0
        for load in self.loads:
            if isinstance(load, PointLoad) and load.point.node == node:
                total += sum(
                    (f.term(way or place, not way).value for f in resultants(structure, load)), 0.0
                )
        for member in structure.attached[node]:
            x = member.x_of(node)
            for kind in "NQ" if way else "M":
                action = face(member, kind, x, positive=x == 0)
                factor = action.along(way) if way else action.sense
                if factor and (kind, member.name, x) not in released:
                    values.append((factor, self._end(member, node, kind)))
                    total += factor * self._point_loads(member, x)[kind] * action.sense
        return tuple(values), total

    def _equation(self, condition: Condition) -> Equation:
        factors: dict[Hashable, float] = {}
        terms: list[Expr] = []
        for factor, value in condition.values:
            region, x = value.region, value.region.length if value.at_end else 0.0
            factors[region, value.kind] = factor
            if value.kind == "M" and x:
                factors[region, "Q"] = factor * self.turn * x
            terms += _inserted(region.integrals[value.kind] * factor, x)
        numbers = {key: Number(factor, "factor") for key, factor in factors.items()}
        return Equation(None, condition, numbers, [*terms, Number(condition.load)])


def _inserted(function: Polynomial, place: float) -> list[Expr]:
    """The terms of a polynomial without a constant, with a number for x."""
    x, coefficients = Number(place, "root"), function.trimmed(place).coefficients
    return [Number(c) * (x**k if k > 1 else x) for k, c in enumerate(coefficients) if k and c][::-1]
