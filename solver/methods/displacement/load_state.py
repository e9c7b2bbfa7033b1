"""The loads on the locked system: end moments, link forces and restraint forces."""

from collections.abc import Iterator
from dataclasses import replace

from ...algebra.scalars import snap
from ...calculation.solve_in_order import opposite, scaled
from ...calculation.tree import Expr, Named, Number, Step, Sum, Tagged, fraction, length
from ...hand.resultants import RIGHT, resultants
from ...mechanics.kinematics import Motion
from ...mechanics.state import member_loadings
from ...mechanics.statics import require_no_moment_on_pins
from ...model.loads import LineLoad, Load, Loads, PointLoad, Settlement, Temperature
from ...model.quantities import LENGTH, MOMENT, EndMoment, Force, Point, SectionForce
from ...model.structure import Member
from ..equilibrium.bodies import components
from ..equilibrium.free_bodies import FreeBody, Loading
from .fixed_ends import BaseElement, FixedEndShare
from .locked import LockedState, LockedSystem
from .unknowns import overhangs

DOWN = (0.0, 1.0)


class LoadState:
    """`known` holds the end moments that equilibrium gives, and `shares` those of the fixed ends."""

    def __init__(self, locked: LockedSystem, loads: Loads) -> None:
        self.locked = locked
        self.structure = locked.structure
        self.loads = loads
        self.loadings = member_loadings(self.structure, loads)
        require_no_moment_on_pins(self.structure, loads)
        motion = self._imposed_motion()
        self.known = self._known()
        self.shares: dict[EndMoment, list[FixedEndShare]] = {}
        for end in locked.fixed:
            if shares := list(self._shares(end, motion)):
                self.shares[end] = shares
        moments = {end: _total(shares) for end, shares in self.shares.items()}
        links = {}
        for link in locked.links:
            force = self._link(link, motion)
            if force.value:
                links[link] = force
        self.state = LockedState(motion, moments | self.known, links)
        self.restraints = {i: self._restraint(i) for i in locked.unknowns}

    def lengthenings(self) -> list[tuple[str, Step]]:
        found = []
        for load in self.loads:
            if isinstance(load, Temperature) and load.T:
                member = self.structure.members[load.member]
                alpha = Named(r"\alpha_T", member.alpha or 0.0)
                growth = alpha * Named("T", load.T) * Named("l", member.length, "root")
                found.append((load.member, Step(growth, LENGTH)))
        return found

    def chord_rotation(self, member: Member) -> Step:
        """From the movements of the member's ends across it."""
        motion = self.state.motion
        across = motion.lines[member.name].across
        first = Number(snap(across(0.0), motion.size))
        second = Number(snap(across(member.length), motion.size))
        if self.locked.clockwise:
            first, second = second, first
        return Step(Sum([first, opposite(second)]) / length(member.length))

    def node_moments(self, node: str) -> list[Expr]:
        """The moments that are applied to the node."""
        moments: list[Expr] = []
        for load in self.loads:
            if isinstance(load, PointLoad) and load.point.node == node and load.M:
                moments.append(Tagged("load_term", Number(self.locked.turn * load.M), "moment"))
        return moments

    def _imposed_motion(self) -> Motion:
        """Curvature is a load on the base element. Only lengthening moves the hinged system."""
        warmings = [replace(load, dT=0.0) for load in self.loads if isinstance(load, Temperature)]
        settlements = [load for load in self.loads if isinstance(load, Settlement)]
        return self.locked.kinematics.deformed((*warmings, *settlements))

    def _known(self) -> dict[EndMoment, Step]:
        """Each in the simplest way: from an overhang, from its node, or from the whole structure."""
        found = {}
        for name, root in overhangs(self.structure).items():
            end = self.locked.end_at(self.structure.members[name], root)
            found[end] = Step(self._overhang(name, root), MOMENT)
        for node in self.structure.nodes:
            found |= self._last_at(node, found)
        found |= self._other_determinate(found)
        return {end: m for end, m in found.items() if m.value and end not in self.locked.fixed}

    def _overhang(self, name: str, root: str) -> Expr:
        """The end moment that holds the loads on a member and beyond it."""
        structure = self.structure

        def neighbours(part: str) -> list[str]:
            if part in structure.members:
                return part.split("-")
            return [member.name for member in structure.attached[part]]

        parts = (part for part in (*structure.nodes, *structure.members) if part != root)
        body = next(group for group in components(parts, neighbours) if name in group)
        forces = Loading(structure, self.loads).resultants_on(FreeBody(body))
        terms = [force.term(structure.position(Point(root)), True) for force in forces]
        if self.locked.clockwise:
            return Sum(terms)
        return Sum(map(opposite, terms))

    def _last_at(self, node: str, found: dict[EndMoment, Step]) -> dict[EndMoment, Step]:
        """The node's equilibrium gives an end moment, if that is the only moment still open."""
        ends = self.locked.ends_at(node)
        open_ends = [end for end in ends if end not in found]
        support = self.structure.supports.get(node)
        if len(open_ends) != 1 or (support and support.phi):
            return {}
        others = [opposite(found[end]) for end in ends if end in found]
        return {open_ends[0]: Step(Sum([*self.node_moments(node), *others]), MOMENT)}

    def _other_determinate(self, found: dict[EndMoment, Step]) -> dict[EndMoment, Step]:
        """They are the same in every primary system, so any one gives them."""
        locked = self.locked
        ends: list[EndMoment] = []
        for node in self.structure.nodes:
            ends += [e for e in locked.ends_at(node) if e not in found and e not in locked.fixed]
        if not ends:
            return {}
        (state,) = locked.statics.states(locked.redundants, [self.loads])
        return {
            end: Step(Number(end.sign * state.value(locked.section(end))), MOMENT) for end in ends
        }

    def _shares(self, end: EndMoment, motion: Motion) -> Iterator[FixedEndShare]:
        locked = self.locked
        far = locked.far(end)
        member = self.structure.members[end.member]
        element = BaseElement(member, end, far not in locked.fixed, locked.reference)
        for load in self.loads:
            yield from element.shares(load)
        if far in self.known:
            carried = fraction(1, 2) * Step(self.known[far], MOMENT, name="M_G")
            yield FixedEndShare("carried", Step(carried, MOMENT))
        # The size of EIc is asked for only if the end moves, since a problem need not give it.
        if any(locked.moved(end, motion)):
            for share in locked.moved(end, motion, locked.reference.size()):
                tagged = Tagged("support_term", share.step.expr)
                yield FixedEndShare(share.cause, Step(tagged, MOMENT))

    def _link(self, link: Force, motion: Motion) -> Step:
        role, stiffness = self.locked.link_stiffness(link)
        terms: list[Expr] = [Tagged(role, stiffness * Named(r"\Delta", motion.jumps[link]))]
        if isinstance(link, SectionForce) and link.member in self.loadings:
            normal = self.loadings[link.member].diagrams["N"]
            terms.append(Number(-normal.area() / normal.breaks[-1]))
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
        sway = self.locked.unit_states[i].motion
        terms: list[Expr] = []
        for load in self.loads:
            if isinstance(load, PointLoad):
                terms += self._work_on_sway(load, load.point, sway)
            elif isinstance(load, LineLoad):
                terms += self._work_on_sway(load, Point(member=load.member), sway)
        return terms

    def _work_on_sway(self, load: Load, point: Point, sway: Motion) -> Iterator[Expr]:
        """The load moves rigidly with the point: it shifts with it, and turns about it."""
        u, w, turn = sway.at(point)
        origin = self.structure.position(point)
        for force in resultants(self.structure, load):
            shift = force.action.along(RIGHT) * u + force.action.along(DOWN) * w
            way = snap(shift + force.action.about(origin) * turn, sway.size)
            if way:
                yield scaled(force.size, Number(way, "fraction"))


def _total(shares: list[FixedEndShare]) -> Step:
    if len(shares) == 1:
        return shares[0].step
    return Step(Sum(share.step for share in shares), MOMENT)
