"""The loads on the locked system: end moments, link forces and restraint forces."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from ...algebra.scalars import snap
from ...calculation.solve_in_order import opposite, scaled
from ...calculation.tree import Expr, Named, Number, Step, Sum, Tagged, fraction, length
from ...hand.resultants import resultants
from ...mechanics.kinematics import Motion
from ...mechanics.state import State, member_loadings
from ...mechanics.statics import require_no_moment_on_pins
from ...model.loads import LineLoad, Loads, PointLoad, Settlement, Temperature
from ...model.quantities import LENGTH, MOMENT, EndMoment, Force, Point, SectionForce
from ...model.structure import Member
from ..equilibrium.bodies import components
from ..equilibrium.free_bodies import FreeBody, Loading
from .fixed_ends import BaseElement, FixedEndShare
from .locked import LockedState, LockedSystem
from .unknowns import overhangs


class LoadState:
    """`known` holds the end moments that equilibrium gives, and `shares` those of the fixed ends."""

    def __init__(self, locked: LockedSystem, loads: Loads) -> None:
        self.locked, self.structure, self.loads = locked, locked.structure, loads
        self.loadings = member_loadings(self.structure, loads)
        require_no_moment_on_pins(self.structure, loads)
        # Curvature is a load on the base element. Only lengthening moves the hinged system.
        imposed = [replace(t, dT=0.0) for t in loads if isinstance(t, Temperature)]
        motion = locked.kinematics.deformed(
            (*imposed, *(s for s in loads if isinstance(s, Settlement)))
        )
        self.known = self._known()
        self.shares = {
            end: found for end in locked.fixed if (found := list(self._shares(end, motion)))
        }
        moments = {
            end: shares[0].step if len(shares) == 1 else Step(Sum(s.step for s in shares), MOMENT)
            for end, shares in self.shares.items()
        }
        links = {link: step for link in locked.links if (step := self._link(link, motion)).value}
        self.state = LockedState(motion, moments | self.known, links)
        self.restraints = {
            i: Step(
                Sum([*locked.restraint_terms(i, self.state), *map(opposite, self._work(i))]),
                locked.force_dimension(i),
            )
            for i in locked.unknowns
        }

    @cached_property
    def determinate(self) -> State:
        """Right in every force that equilibrium alone decides."""
        return self.locked.statics.states(self.locked.redundants, [self.loads])[0]

    def lengthenings(self) -> list[tuple[str, Step]]:
        found = []
        for load in self.loads:
            if isinstance(load, Temperature) and load.T:
                member = self.structure.members[load.member]
                growth = (
                    Named(r"\alpha_T", member.alpha or 0.0)
                    * Named("T", load.T)
                    * Named("l", member.length, "root")
                )
                found.append((load.member, Step(growth, LENGTH)))
        return found

    def chord_rotation(self, member: Member) -> Step:
        """From the movements of the member's ends across it."""
        across, size = self.state.motion.lines[member.name].across, self.state.motion.size
        ends = [Number(snap(across(x), size)) for x in (0.0, member.length)][:: self.locked.turn]
        return Step(Sum([ends[0], opposite(ends[1])]) / length(member.length))

    def _known(self) -> dict[EndMoment, Step]:
        locked, structure, found = self.locked, self.structure, dict[EndMoment, Step]()
        hanging = overhangs(structure)
        for name, root in hanging.items():
            end = locked.ends_of(structure.members[name])[root != name.split("-")[0]]
            found[end] = Step(self._overhang(name, root), MOMENT)
        for node in structure.nodes:
            ends = [end for end in locked.ends_at(node) if end not in found]
            support = structure.supports.get(node)
            if len(ends) == 1 and not (support and support.phi):
                others = [opposite(found[end]) for end in locked.ends_at(node) if end in found]
                found[ends[0]] = Step(Sum([*self.node_moments(node), *others]), MOMENT)
        for end in (end for node in structure.nodes for end in locked.ends_at(node)):
            if end not in found and end not in locked.fixed:
                found[end] = Step(
                    Number(end.sign * self.determinate.value(locked.section(end))), MOMENT
                )
        return {end: step for end, step in found.items() if step.value and end not in locked.fixed}

    def _overhang(self, name: str, root: str) -> Expr:
        """The end moment that holds the loads on a member and beyond it."""
        structure = self.structure

        def neighbours(part: str) -> list[str]:
            return part.split("-") if "-" in part else [m.name for m in structure.attached[part]]

        parts = (part for part in (*structure.nodes, *structure.members) if part != root)
        body = next(group for group in components(parts, neighbours) if name in group)
        forces = Loading(structure, self.loads).resultants_on(FreeBody(body))
        terms = [force.term(structure.position(Point(root)), True) for force in forces]
        return Sum(terms if self.locked.clockwise else map(opposite, terms))

    def node_moments(self, node: str) -> list[Expr]:
        applied = (p.M for p in self.loads if isinstance(p, PointLoad) and p.point.node == node)
        return [Tagged("load_term", Number(self.locked.turn * m), "moment") for m in applied if m]

    def _shares(self, end: EndMoment, motion: Motion) -> Iterator[FixedEndShare]:
        locked, member = self.locked, self.structure.members[end.member]
        element = BaseElement(member, end, locked.far(end) not in locked.fixed, locked.reference)
        for load in self.loads:
            yield from element.shares(load)
        if carried := self.known.get(locked.far(end)):
            yield FixedEndShare(
                "carried", Step(fraction(1, 2) * Step(carried, MOMENT, name="M_G"), MOMENT)
            )
        if any(locked.moved(end, motion)):
            for share in locked.moved(end, motion, locked.reference.size()):
                yield FixedEndShare(
                    share.cause, Step(Tagged("support_term", share.step.expr), MOMENT)
                )

    def _link(self, link: Force, motion: Motion) -> Step:
        role, stiffness = self.locked.link_stiffness(link)
        terms: list[Expr] = [Tagged(role, stiffness * Named(r"\Delta", motion.jumps[link]))]
        if isinstance(link, SectionForce) and (loading := self.loadings.get(link.member)):
            normal = loading.diagrams["N"]
            terms.append(Number(-normal.area() / normal.breaks[-1]))
        return Step(Sum(terms), link.dimension)

    def _work(self, i: int) -> Iterator[Expr]:
        """The work of each load on unit motion i."""
        unknown, motion = self.locked.unknowns[i], self.locked.unit_states[i].motion
        if unknown.kind == "phi":
            yield from self.node_moments(str(unknown.point.node))
            return
        for load in self.loads:
            if isinstance(load, PointLoad | LineLoad):
                point = load.point if isinstance(load, PointLoad) else Point(member=load.member)
                (u, w, turn), origin = motion.at(point), self.structure.position(point)
                for force in resultants(self.structure, load):
                    way = force.action.along((1.0, 0.0)) * u + force.action.along((0.0, 1.0)) * w
                    if way := snap(way + force.action.about(origin) * turn, motion.size):
                        yield scaled(force.size, Number(way, "fraction"))
