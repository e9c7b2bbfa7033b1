"""The equilibrium of free bodies: first the reactions and hinge forces, then any cut."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from ...algebra.scalars import close
from ...calculation.solve_in_order import Equation, opposite, scaled, solve_in_order
from ...calculation.tree import Expr, Step, Sum
from ...hand.measures import Spot, is_inclined
from ...hand.resultants import RIGHT, UP, Action, Place, Resultant, resultants, turned_reaction
from ...mechanics.statics import Statics
from ...model.loads import LineLoad, Load, Loads, PointLoad, clipped
from ...model.quantities import Dimension, Force, Point, Reaction, SectionForce
from ...model.structure import Member, Structure
from .bodies import Bodies, Body, Bond, HingeForce, face

# What a term costs in a sum. A load is simpler than a force that had to be found first.
LOAD_EFFORT = 2
FOUND_FORCE_EFFORT = 3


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
        self.structure = structure
        self.loads = loads

    def stretches(self, free: FreeBody) -> list[Stretch]:
        members = self.structure.members.values()
        found = [Stretch(m, 0.0, m.length) for m in members if m.name in free.body]
        if free.stretch:
            found.append(free.stretch)
        return found

    def loads_on(self, free: FreeBody) -> Iterator[Load]:
        for _, part in self._parts_on(free):
            yield part

    def _parts_on(self, free: FreeBody) -> Iterator[tuple[Load, Load]]:
        """Each load that acts on the free body, with the part of it that does."""
        stretches = {stretch.member.name: stretch for stretch in self.stretches(free)}
        for load in self.loads:
            if isinstance(load, PointLoad):
                point = load.point
                on_stretch = point.member in stretches and stretches[point.member].holds(point.x)
                if on_stretch or point.node in free.body:
                    yield load, load
            elif isinstance(load, LineLoad) and load.member in stretches:
                stretch = stretches[load.member]
                if part := clipped(load, stretch.start, stretch.end):
                    yield load, part

    def resultants_on(self, free: FreeBody) -> list[Resultant]:
        found: list[Resultant] = []
        for load, part in self._parts_on(free):
            limits = (part.start, part.end) if isinstance(part, LineLoad) else None
            found += resultants(self.structure, load, limits)
        return found

    def factor(self, action: Action, axis: Place, turning: bool) -> Expr:
        return action.factor(axis, turning)

    def term(self, force: Resultant, axis: Place, turning: bool, cut: Spot | None = None) -> Expr:
        """The force's term in a sum. Only inclined members need more than its size and `factor`."""
        if force.parts or (cut and is_inclined(cut.member)):
            return force.term(axis, turning, cut)
        return scaled(force.size, self.factor(force.action, axis, turning))


class FreeBodies:
    """The structure must be determinate."""

    def __init__(self, statics: Statics, loading: Loading) -> None:
        self.structure = statics.structure
        self.loading = loading
        self.bodies = Bodies(self.structure)
        equations: list[Equation] = []
        for body in self.bodies.groups():
            equations += self._equations(body)
        unknowns: dict[Hashable, Dimension] = {bond: bond.dimension for bond in self.bodies.grips}
        self.stages, self.values = solve_in_order(
            equations, unknowns, first=self.structure.reactions
        )
        (self.state,) = statics.states([], [loading.loads])
        # Each force is one step, so that an error in it is carried to all that use it.
        self._steps: dict[Force, Step] = {}

    def bonds_on(self, free: FreeBody) -> dict[Bond, Action]:
        """The reactions and hinge forces that act on a free body, each at its positive sense."""
        found = {}
        for bond, grip in self.bodies.grips.items():
            body = free.body
            # Of the forces on a member that is cut, those at the kept end count.
            on_stretch = free.stretch and grip.on == free.stretch.member.name
            if on_stretch and grip.against == free.kept_end:
                body = body | {grip.on}
            if action := grip.acting_on(body):
                found[bond] = action
        return found

    def cut(self, member: Member, start: float, end: float) -> Cut:
        """The simpler side of a cut anywhere in a region, without the region's own loads."""
        before = self._side_before(member, start, closed=True)
        after = self._side_after(member, end, closed=True)
        # From the member's start the lever arms are simpler functions of x, which is worth a force.
        if _count_forces(after) + 1 < _count_forces(before):
            return after
        return before

    def cut_at(self, force: SectionForce) -> Cut:
        """The side whose sum is shorter."""
        member = self.structure.members[force.member]
        # Whether a point load at this very place lies before the cut.
        passed = force.side == "after" or (force.side is None and force.x != member.length)
        before = self._side_before(member, force.x, closed=passed)
        after = self._side_after(member, force.x, closed=not passed)
        return min(before, after, key=lambda cut: self._effort(cut, force.kind))

    def terms(self, cut: Cut, kind: str) -> list[Expr]:
        """What each force on the free body adds to the section force at the cut."""
        unit = face(cut.member, kind, cut.x, cut.before)
        if unit.way is None:
            terms = [self.loading.term(f, unit.place, True, unit.spot) for f in cut.forces]
        else:
            terms = self._terms(cut.forces, unit.way, turning=False)
        if cut.before:
            return [opposite(term) for term in terms]
        return terms

    def ordinate(self, force: Force) -> Step:
        if force not in self._steps:
            if isinstance(force, Reaction):
                self._steps[force] = self._reaction(force)
            else:
                self._steps[force] = self._section_force(force)
        return self._steps[force]

    def _reaction(self, reaction: Reaction) -> Step:
        if reaction in self.values:
            return self.values[reaction]
        turned = turned_reaction(self.structure, reaction, self.values.__getitem__)
        return Step(turned, reaction.dimension)

    def _section_force(self, force: SectionForce) -> Step:
        member = self.structure.members[force.member]
        at_start = member.outer(force.kind, 0.0)
        unloaded_bar = member.bar and member.name not in self.state.loadings
        if unloaded_bar and at_start in self.values:
            return self.values[at_start]
        return Step(Sum(self.terms(self.cut_at(force), force.kind)), force.dimension)

    def _side_before(self, member: Member, x: float, closed: bool) -> Cut:
        """It is `closed` if a point load at x belongs to it."""
        free = self._free_body(Stretch(member, 0.0, x, (True, closed)), member.start.name)
        return Cut(member, x, True, free, self._forces_on(free))

    def _side_after(self, member: Member, x: float, closed: bool) -> Cut:
        free = self._free_body(Stretch(member, x, member.length, (closed, True)), member.end.name)
        return Cut(member, x, False, free, self._forces_on(free))

    def _free_body(self, stretch: Stretch, kept_end: str) -> FreeBody:
        return FreeBody(self.bodies.beside(stretch.member, kept_end), stretch, kept_end)

    def _forces_on(self, free: FreeBody) -> tuple[Resultant, ...]:
        bonds = self.bonds_on(free)
        found = [Resultant(self.values[bond], action) for bond, action in bonds.items()]
        return (*found, *self.loading.resultants_on(free))

    def _effort(self, cut: Cut, kind: str) -> tuple[int, float]:
        """The cost of the sum's terms, and for a tie their size: smaller ones lose less by rounding."""
        effort = 0
        size = 0.0
        for force, term in zip(cut.forces, self.terms(cut, kind), strict=True):
            if term.value:
                effort += FOUND_FORCE_EFFORT if force.size in self.values.values() else LOAD_EFFORT
                size += abs(float(term.value))
        # Six digits, so that round-off does not decide between equal sides.
        return effort, float(f"{size:.6g}")

    def _terms(self, forces: Sequence[Resultant], axis: Place, turning: bool) -> list[Expr]:
        return [self.loading.term(force, axis, turning) for force in forces]

    def _equations(self, body: Body) -> Iterator[Equation]:
        free = FreeBody(body)
        bonds = self.bonds_on(free)
        loads = self.loading.resultants_on(free)
        sums: list[tuple[Hashable, Place, bool]] = [("H", RIGHT, False), ("V", UP, False)]
        if not self.bodies.is_joint(body):
            sums += [(pole, self.structure.position(pole), True) for pole in self._poles(bonds)]
        # The whole structure needs no further figure, so it is worth a longer equation.
        effort = 0 if body == self.bodies.whole else 1
        for name, axis, turning in sums:
            factors: dict[Hashable, Expr] = {}
            for bond, action in bonds.items():
                factor = self.loading.factor(action, axis, turning)
                if factor.value:
                    factors[bond] = factor
            terms = [term for term in self._terms(loads, axis, turning) if term.value]
            yield Equation(body, name, factors, terms, effort)

    def _poles(self, bonds: Iterable[Bond]) -> list[Point]:
        """The nodes on the forces' lines of action, about which they have no moment."""
        nodes = []
        for bond in bonds:
            if isinstance(bond, Reaction | HingeForce):
                nodes.append(bond.node)
                continue
            member = self.structure.members[bond.member]
            if member.bar or bond.x == 0:
                nodes.append(member.start.name)
            if member.bar or bond.x != 0:
                nodes.append(member.end.name)
        return [Point(node) for node in dict.fromkeys(nodes)]


def _count_forces(cut: Cut) -> int:
    return len([force for force in cut.forces if force.size.value])
