"""The equilibrium of free bodies: first the reactions and hinge forces, then any cut."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import cast

from ...algebra.scalars import close
from ...calculation.solve_in_order import Equation, opposite, scaled, solve_in_order
from ...calculation.tree import Expr, Step, Sum
from ...hand.resultants import RIGHT, UP, Action, Place, Resultant, resultants, turned_reaction
from ...mechanics.statics import Statics
from ...model.loads import LineLoad, Load, Loads, PointLoad, clipped
from ...model.quantities import Force, Point, Reaction, SectionForce
from ...model.structure import Member, Structure
from .bodies import Bodies, Body, Bond, HingeForce, face


@dataclass(frozen=True)
class Stretch:
    """Part of a member. A point load at one of its limits belongs to it if that limit is closed."""

    member: Member
    start: float
    end: float
    closed: tuple[bool, bool] = (True, True)

    def holds(self, x: float) -> bool:
        for limit, is_closed in zip((self.start, self.end), self.closed, strict=True):
            if close(x, limit, self.member.length) and not is_closed:
                return False
        margin = 1e-9 * float(self.member.length)
        return float(self.start) - margin <= x <= float(self.end) + margin


@dataclass(frozen=True)
class FreeBody:
    """Whole nodes and members, and perhaps one more member from its `kept_end` up to a cut."""

    body: Body
    stretch: Stretch | None = None
    kept_end: str = ""


@dataclass(frozen=True)
class Cut:
    """`before` says that the free body lies before the cut, so it shows the positive face."""

    member: Member
    x: float
    before: bool
    free_body: FreeBody
    forces: tuple[Resultant, ...]


class Loading:
    """The loads of free bodies as resultants. An adjoint beam has its own way to find them."""

    def __init__(self, structure: Structure, loads: Loads) -> None:
        self.structure, self.loads = structure, loads

    def stretches(self, free: FreeBody) -> list[Stretch]:
        whole = [
            Stretch(m, 0.0, m.length)
            for name, m in self.structure.members.items()
            if name in free.body
        ]
        return whole + ([free.stretch] if free.stretch else [])

    def loads_on(self, free: FreeBody) -> Iterator[Load]:
        stretches = {stretch.member.name: stretch for stretch in self.stretches(free)}
        for load in self.loads:
            if isinstance(load, PointLoad):
                stretch = stretches.get(load.point.member or "")
                if load.point.node in free.body or (stretch and stretch.holds(load.point.x)):
                    yield load
            elif isinstance(load, LineLoad) and (stretch := stretches.get(load.member)):
                yield from filter(None, [clipped(load, stretch.start, stretch.end)])

    def resultants_on(self, free: FreeBody) -> list[Resultant]:
        return [part for load in self.loads_on(free) for part in resultants(self.structure, load)]

    def factor(self, action: Action, axis: Place, turning: bool) -> Expr:
        return action.factor(axis, turning)


class FreeBodies:
    """The structure must be determinate."""

    def __init__(self, statics: Statics, loading: Loading) -> None:
        self.structure, self.loading = statics.structure, loading
        self.bodies = Bodies(self.structure)
        equations = [
            equation for body in self.bodies.groups() for equation in self._equations(body)
        ]
        unknowns = {cast(Hashable, bond): bond.dimension for bond in self.bodies.grips}
        self.stages, self.values = solve_in_order(
            equations, unknowns, first=self.structure.reactions
        )
        (self.state,) = statics.states([], [loading.loads])
        self._steps: dict[Force, Step] = {}

    def bonds_on(self, free: FreeBody) -> dict[Bond, Action]:
        """The reactions and hinge forces that act on a free body, each at its positive sense."""
        found = {}
        for bond, grip in self.bodies.grips.items():
            body = free.body
            if free.stretch and (grip.on, grip.against) == (
                free.stretch.member.name,
                free.kept_end,
            ):
                body |= {grip.on}
            if action := grip.acting_on(body):
                found[bond] = action
        return found

    def cut(self, member: Member, start: float, end: float) -> Cut:
        """The simpler side of a cut anywhere in a region, without the region's own loads."""
        sides = self._sides(member, start, end, (True, True))
        counts = [sum(1 for force in side.forces if force.size.value) for side in sides]
        # From the member's start, the lever arms are simpler functions of x.
        return sides[counts[1] + 1 < counts[0]]

    def cut_at(self, force: SectionForce) -> Cut:
        """The side whose sum is shorter. A load is simpler than a force that had to be found first."""
        member = self.structure.members[force.member]
        after = force.side == "after" or (force.side is None and force.x != member.length)

        def effort(cut: Cut) -> tuple[int, float]:
            """On a tie, the smaller terms lose less by rounding."""
            pairs = zip(cut.forces, self.terms(cut, force.kind), strict=True)
            terms = [
                (f.size in self.values.values(), abs(float(t.value))) for f, t in pairs if t.value
            ]
            return sum(2 + found for found, _ in terms), float(
                f"{sum(size for _, size in terms):.6g}"
            )

        return min(self._sides(member, force.x, force.x, (after, not after)), key=effort)

    def _sides(
        self, member: Member, start: float, end: float, passed: tuple[bool, bool]
    ) -> list[Cut]:
        """`passed` says whether point loads at `start` lie before the cut, and those at `end` after."""
        sides = []
        for before, node, stretch in (
            (True, member.start, Stretch(member, 0.0, start, (True, passed[0]))),
            (False, member.end, Stretch(member, end, member.length, (passed[1], True))),
        ):
            free = FreeBody(self.bodies.beside(member, node.name), stretch, node.name)
            forces = [
                Resultant(self.values[bond], action) for bond, action in self.bonds_on(free).items()
            ]
            forces += self.loading.resultants_on(free)
            sides.append(Cut(member, start if before else end, before, free, tuple(forces)))
        return sides

    def terms(self, cut: Cut, kind: str) -> list[Expr]:
        """What each force on the free body adds to the section force at the cut."""
        unit = face(cut.member, kind, cut.x, cut.before)
        axis, turning = (unit.way, False) if unit.way else (unit.place, True)
        terms = [scaled(f.size, self.loading.factor(f.action, axis, turning)) for f in cut.forces]
        return list(map(opposite, terms)) if cut.before else terms

    def ordinate(self, force: Force) -> Step:
        if force not in self._steps:
            if isinstance(force, Reaction):
                self._steps[force] = self._reaction(force)
            elif (bar := replace(force, x=0.0, side="before")) in self.values and self._is_plain(
                bar
            ):
                self._steps[force] = self.values[bar]
            else:
                self._steps[force] = Step(
                    Sum(self.terms(self.cut_at(force), force.kind)), force.dimension
                )
        return self._steps[force]

    def _is_plain(self, force: SectionForce) -> bool:
        return self.structure.members[force.member].bar and force.member not in self.state.loadings

    def _reaction(self, reaction: Reaction) -> Step:
        if reaction in self.values:
            return self.values[reaction]
        return Step(
            turned_reaction(self.structure, reaction, self.values.__getitem__), reaction.dimension
        )

    def _equations(self, body: Body) -> Iterator[Equation]:
        free = FreeBody(body)
        bonds, loads = self.bonds_on(free), self.loading.resultants_on(free)
        axes: list[tuple[Hashable, Place, bool]] = [("H", RIGHT, False), ("V", UP, False)]
        if not self.bodies.is_joint(body):
            nodes = dict.fromkeys(node for bond in bonds for node in self._nodes_of(bond))
            axes += [(Point(node), self.structure.position(Point(node)), True) for node in nodes]
        # The whole structure needs no further figure, so it is worth a longer equation.
        effort = 0 if body == self.bodies.whole else 1
        for name, axis, turning in axes:
            factors = {
                bond: self.loading.factor(action, axis, turning) for bond, action in bonds.items()
            }
            terms = [scaled(f.size, self.loading.factor(f.action, axis, turning)) for f in loads]
            yield Equation(
                body,
                name,
                {bond: factor for bond, factor in factors.items() if factor.value},
                [term for term in terms if term.value],
                effort,
            )

    def _nodes_of(self, bond: Bond) -> list[str]:
        """The nodes on its line of action, about which a force has no moment."""
        if isinstance(bond, Reaction | HingeForce):
            return [bond.node]
        ends = bond.member.split("-")
        return ends if self.structure.members[bond.member].bar else [ends[bond.x != 0]]
