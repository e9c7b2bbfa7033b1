"""The loads on the locked system: end moments, link forces and restraint forces."""

from collections.abc import Iterator
from dataclasses import replace

from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Named, Step, Sum, Tagged, fraction
from ...mechanics.kinematics import Motion
from ...mechanics.state import member_loadings
from ...mechanics.statics import require_no_moment_on_pins
from ...model.loads import Loads, PointLoad, Settlement, Temperature, imposed
from ...model.quantities import MOMENT, EndMoment, Force, Point, SectionForce
from ...model.structure import RIGID, Member
from .determinate import DeterminateMoments, node_moments
from .fixed_ends import BaseElement, FixedEndShare
from .guided_members import GuidedElement
from .locked import LockedState, LockedSystem
from .simple_beam import SimpleBeam
from .sways import HingedMotion, imposed_motion
from .table_loads import TableLoad, table_loads


class LoadState:
    """`known` holds the end moments that equilibrium gives, and `shares` those of the fixed ends."""

    def __init__(self, locked: LockedSystem, loads: Loads) -> None:
        self.locked = locked
        self.structure = locked.structure
        self.loads = loads
        self.loadings = member_loadings(self.structure, loads)
        require_no_moment_on_pins(self.structure, loads)
        self._table_loads: dict[str, list[TableLoad]] = {}
        self.imposed: HingedMotion | None = None
        if self._displacing():
            self.imposed = imposed_motion(locked.system, loads)
        self.determinate = DeterminateMoments(locked, loads).found
        self.known = {end: moment.step for end, moment in self.determinate.items()}
        self.shares: dict[EndMoment, list[FixedEndShare]] = {}
        for end in locked.fixed:
            if shares := list(self._shares(end)):
                self.shares[end] = shares
        moments = {end: _total(shares) for end, shares in self.shares.items()}
        links = {link: self._link(link) for link in locked.links}
        links = {link: force for link, force in links.items() if force.value}
        self.state = LockedState(moments | self.known, links)
        self.paths = {
            i: [path for load in loads for path in sway.paths(load)]
            for i, sway in locked.sways.items()
        }
        self.restraints = {i: self._restraint(i) for i in locked.unknowns}

    def table_loads(self, member: Member) -> list[TableLoad]:
        """Both ends of a member share them, and so any slip in their letters."""
        if member.name not in self._table_loads:
            found = [
                case for load in self.loads for case in table_loads(member, load, self.locked.turn)
            ]
            self._table_loads[member.name] = found
        return self._table_loads[member.name]

    def motion(self) -> Motion:
        """Of the hinged system under what is imposed, for drawing."""
        return self.locked.kinematics.deformed(self._displacing())

    def node_moments(self, node: str) -> list[Expr]:
        """The moments that are applied to the node."""
        return node_moments(self.loads, node, self.locked.turn)

    def _displacing(self) -> Loads:
        """Curvature is a load on the base element. Only lengthening moves the hinged system."""
        warmings = [load for load in self.loads if isinstance(load, Temperature) and load.T]
        settlements = [load for load in self.loads if isinstance(load, Settlement)]
        return (*(replace(load, dT=0.0) for load in warmings), *settlements)

    def _shares(self, end: EndMoment) -> Iterator[FixedEndShare]:
        locked = self.locked
        far = locked.far(end)
        member = self.structure.members[end.member]
        if clamp := locked.guided.get(member.name):
            is_held = locked.section(end) != clamp
            loads = [*self.table_loads(member), *self._on_clamp(member, clamp.x)]
            yield from GuidedElement(member, end, is_held, locked.reference).shares(loads)
        else:
            element = BaseElement(member, end, far not in locked.fixed, locked.reference)
            yield from element.shares(self.table_loads(member))
        if far in self.known:
            carried = fraction(1, 2) * Step(self.known[far], MOMENT, name="M_G")
            yield FixedEndShare("carried", Step(carried, MOMENT))
        for cause, moment in self._from_imposed(end, member):
            yield FixedEndShare(cause, Step(Tagged("support_term", moment), MOMENT))

    def _on_clamp(self, member: Member, x: float) -> Iterator[TableLoad]:
        """A force on a sliding clamp is one on the member's end. A moment goes into the support."""
        node = self.structure.end_point(member, x)
        for load in self.loads:
            if isinstance(load, PointLoad) and load.point == node:
                end = Point(member=member.name, x=x)
                yield from table_loads(member, replace(load, point=end, M=0.0), self.locked.turn)

    def _from_imposed(self, end: EndMoment, member: Member) -> Iterator[tuple[str, Expr]]:
        """The size of EIc is asked for only if the end moves, since a problem need not give it."""
        if self.imposed is None:
            return
        locked = self.locked
        for node in (member.start.name, member.end.name):
            angle = imposed(self.loads, node, "phi")
            is_turned = angle and self.structure.supports[node].phi == RIGID
            if is_turned and locked.end_at(member, node) in locked.fixed:
                stiffness = locked.from_rotation(end, node, locked.reference.size())
                assert stiffness
                yield "rotation", stiffness * Named(r"\varphi", locked.turn * angle)
        psi = self.imposed.joints.chord(member)
        if psi.value and member.name not in locked.guided:
            yield "chord", locked.from_chord(end, psi, locked.reference.size())

    def _link(self, link: Force) -> Step:
        terms: list[Expr] = []
        if self.imposed and link in self.imposed.openings:
            role, stiffness = self.locked.link_stiffness(link)
            terms.append(Tagged(role, stiffness * self.imposed.openings[link]))
        if isinstance(link, SectionForce) and link.member in self.loadings:
            bar = SimpleBeam(self.structure, self.structure.members[link.member], self.loads)
            terms += map(opposite, bar.mean_normal())
        return Step(Sum(terms), link.dimension)

    def _restraint(self, i: int) -> Step:
        terms = self.locked.restraint_terms(i, self.state)
        terms += map(opposite, self._work(i))
        return Step(Sum(terms), self.locked.force_dimension(i))

    def _work(self, i: int) -> list[Expr]:
        """The work of each load on unit motion i."""
        unknown = self.locked.unknowns[i]
        if unknown.kind == "phi":
            return self.node_moments(str(unknown.point.node))
        return [path.work for path in self.paths[i]]


def _total(shares: list[FixedEndShare]) -> Step:
    if len(shares) == 1:
        return shares[0].step
    return Step(Sum(share.step for share in shares), MOMENT)
