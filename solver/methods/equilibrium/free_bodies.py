"""The equilibrium of free bodies: first the reactions and hinge forces, then any cut."""

from collections.abc import Collection
from dataclasses import dataclass

from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Step, Sum
from ...hand.resultants import Action, Resultant, turned_reaction
from ...mechanics.statics import Statics
from ...model.quantities import Force, Reaction, SectionForce
from ...model.structure import Member
from .bodies import Bodies, Bond, face
from .loading import FreeBody as FreeBody
from .loading import Loading as Loading
from .loading import Stretch as Stretch
from .route import Route
from .sums import Sums

# What a term costs in a sum. A load is simpler than a force that had to be found first.
LOAD_EFFORT = 2
FOUND_FORCE_EFFORT = 3


@dataclass(frozen=True)
class Cut:
    """`before` says that the free body lies before the cut, so it shows the positive face."""

    member: Member
    x: float
    before: bool
    free_body: FreeBody
    forces: tuple[Resultant, ...]

    def shares(self, kind: str) -> list[float]:
        """What each force adds to the section force, without the calculation."""
        unit = face(self.member, kind, self.x, self.before)
        shares = []
        for force in self.forces:
            action = force.action
            factor = action.about(unit.place) if unit.way is None else action.along(unit.way)
            shares.append(-unit.sense * factor * force.size.value)
        return shares


class FreeBodies:
    """The structure must be determinate.

    `stages` find all `values`. Where only a few bars of a truss are `wanted`, they are found by
    Ritter's cuts, and the `needed` stages are just those that lead to them.
    """

    def __init__(self, statics: Statics, loading: Loading, wanted: Collection[str] = ()) -> None:
        self.structure = statics.structure
        self.loading = loading
        self.bodies = Bodies(self.structure)
        self.sums = Sums(self.bodies, loading)
        route = Route(self.sums)
        self.needed = route.find_all(wanted)
        self.stages = route.progress.stages
        self.values = route.progress.values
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
                found[bond] = self.loading.as_drawn(bond, action, free.body)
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
        passed = _has_passed(force, member)
        before = self._side_before(member, force.x, closed=passed)
        after = self._side_after(member, force.x, closed=not passed)
        return min(before, after, key=lambda cut: self._effort(cut, force.kind))

    def carried_on(self, earlier: SectionForce, force: SectionForce) -> Step:
        """Q or N from its value earlier on the same member, and the loads in between."""
        member = self.structure.members[force.member]
        closed = not _has_passed(earlier, member), _has_passed(force, member)
        free = FreeBody(frozenset(), Stretch(member, earlier.x, force.x, closed))
        cut = Cut(member, force.x, True, free, tuple(self.loading.resultants_on(free)))
        return Step(Sum([self.ordinate(earlier), *self.terms(cut, force.kind)]), force.dimension)

    def terms(self, cut: Cut, kind: str) -> list[Expr]:
        """What each force on the free body adds to the section force at the cut."""
        unit = face(cut.member, kind, cut.x, cut.before)
        if unit.way is None:
            terms = [self.loading.term(f, unit.place, True, unit.spot) for f in cut.forces]
        else:
            terms = [self.loading.term(f, unit.way, False) for f in cut.forces]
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
        for force, share in zip(cut.forces, cut.shares(kind), strict=True):
            if share:
                effort += FOUND_FORCE_EFFORT if force.size in self.values.values() else LOAD_EFFORT
                size += abs(float(share))
        # Six digits, so that round-off does not decide between equal sides.
        return effort, float(f"{size:.6g}")


def _has_passed(force: SectionForce, member: Member) -> bool:
    """Whether a point load at this very place lies before the cut."""
    return force.side == "after" or (force.side is None and force.x != member.length)


def _count_forces(cut: Cut) -> int:
    return len([force for force in cut.forces if force.size.value])
