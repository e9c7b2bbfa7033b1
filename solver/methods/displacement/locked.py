"""The locked system with its unit states and restraint forces, which all load cases share."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...algebra.polynomial import Piecewise
from ...calculation.solve_in_order import opposite, scaled
from ...calculation.tree import Expr, Named, Number, Product, Role, Step, Sum, Tagged
from ...hand.pole_plan import PolePlan, Rotations, pole_plan
from ...hand.resultants import Action
from ...mechanics.kinematics import Kinematics, Motion
from ...mechanics.self_stresses import pick, require_within_limit
from ...model.quantities import FORCE, MOMENT, Dimension, Displacement, EndMoment, Force, Reaction
from ...model.structure import RIGID, Member, Structure, Support
from ...tasks.analysis import Analysis
from .fixed_ends import FixedEndShare
from .unknowns import choose


@dataclass(frozen=True)
class LockedState:
    """End moments, and the forces in the `links`: springs and elastic bars. Zeros are left out."""

    motion: Motion
    moments: Mapping[EndMoment, Step]
    links: Mapping[Force, Step]


class LockedSystem:
    """Unknowns are numbered from 1. `turn` is −1 where rotations and moments count clockwise."""

    def __init__(
        self, analysis: Analysis, named: Sequence[Displacement] | None, clockwise: bool
    ) -> None:
        self.statics, self.structure = analysis.statics, analysis.structure
        self.choice = choice = choose(self.statics, named)
        require_within_limit(len(choice.unknowns), "joint rotations and sways")
        self.reference, self.clockwise, self.turn = (
            analysis.reference("EI"),
            clockwise,
            -1 if clockwise else 1,
        )
        self.unknowns = dict(enumerate(choice.unknowns, 1))
        self.kinematics = Kinematics(
            self.statics, [*choice.aside, *choice.elastic], choice.unknowns
        )
        self.beams = [member for member in self.structure.members.values() if not member.bar]
        ends = [end for member in self.beams for end in self.ends_of(member)]
        self.fixed = [end for end in ends if self.section(end) in choice.elastic]
        self.links = [force for force in choice.elastic if force.kind != "M"]
        self.unit_states = {k: self._unit_state(k) for k in self.unknowns}
        self.stiffnesses = {
            (i, k): Step(
                Sum(self.restraint_terms(i, state)), self.force_dimension(i).per(self.dimension(k))
            )
            for k, state in self.unit_states.items()
            for i in self.unknowns
            if i <= k
        }
        self.stiffnesses |= {(k, i): step for (i, k), step in self.stiffnesses.items()}

    @cached_property
    def redundants(self) -> list[Force]:
        """Releases that make the structure determinate and leave the determinate forces alone."""
        elastic, aside = self.choice.elastic, self.choice.aside
        return [*aside, *pick(self.statics, self.statics.self_stresses, [elastic], aside)]

    @cached_property
    def hinged(self) -> Structure:
        """Without the elastic bonds. A lock stays where it holds a determinate part."""
        hinged = self.structure.released(self.choice.elastic)
        supports = dict(hinged.supports)
        for node in (str(m.point.node) for m in self.unknowns.values() if m.kind == "phi"):
            if hinged.rigidly_joined[node]:
                supports[node] = replace(supports.get(node, Support(node)), phi=RIGID)
        return replace(hinged, supports=supports)

    def ends_of(self, member: Member) -> list[EndMoment]:
        return [EndMoment(member.name, at_start, self.clockwise) for at_start in (True, False)]

    def ends_at(self, node: str) -> list[EndMoment]:
        return [self.ends_of(m)[node != m.start.name] for m in self.structure.rigidly_joined[node]]

    def diagram_ends(self, member: Member, moments: Mapping[EndMoment, Step]) -> list[float]:
        """The moments at the member's start and end, positive on the dashed fibre."""
        return [e.sign * moments[e].value if e in moments else 0.0 for e in self.ends_of(member)]

    def far(self, end: EndMoment) -> EndMoment:
        return EndMoment(end.member, not end.at_start, self.clockwise)

    def section(self, end: EndMoment) -> Force:
        member = self.structure.members[end.member]
        return member.outer("M", 0.0 if end.at_start else member.length)

    def dimension(self, k: int) -> Dimension:
        """Of Yk, which is EIc times the movement."""
        return self.reference.dimension.times(self.unknowns[k].dimension)

    def force_dimension(self, i: int) -> Dimension:
        return MOMENT if self.unknowns[i].kind == "phi" else FORCE

    def chord_rotation(self, motion: Motion, member: Member) -> float:
        return self.turn * motion.chord_rotation(member)

    def moved(
        self, end: EndMoment, motion: Motion, size: Expr | None = None
    ) -> Iterator[FixedEndShare]:
        """The end moment from its own rotation, the far end's and the chord's; times a `size`."""
        member, both = self.structure.members[end.member], self.far(end) in self.fixed
        near, far = end.member.split("-")[:: 1 if end.at_start else -1]
        own: Expr = Number(4) if both else Tagged("pinned_stiffness", Number(3))
        for cause, factor, letter, value in (
            ("rotation", own, r"\varphi", self.turn * motion.nodes[near][2]),
            ("rotation", Number(2), r"\varphi", self.turn * motion.nodes[far][2] if both else 0.0),
            ("chord", Number(6 if both else 3), r"\psi", self.chord_rotation(motion, member)),
        ):
            if value:
                stiffness = (factor * size if size else factor) / self.reference.reduced_length(
                    member
                )
                unit = size is None and cause == "rotation"
                term = stiffness if unit else Product([stiffness, Named(letter, value, "fraction")])
                yield FixedEndShare(cause, Step(-term if cause == "chord" else term, MOMENT))

    def link_stiffness(self, link: Force, per: Expr | None = None) -> tuple[Role, Expr]:
        if isinstance(link, Reaction):
            support = self.structure.supports[link.node]
            freedom = next(f for f in support.held if support.reaction(f) == link)
            spring = Named("k_M" if freedom == "phi" else "k_F", support.stiffness(freedom))
            return "spring_term", spring / per if per else spring
        bar = self.structure.members[link.member]
        span = Named("l", bar.length, "root")
        return "bar_term", Named("EA", bar.EA or 0.0) / (per * span if per else span)

    def restraint_terms(self, i: int, state: LockedState) -> list[Expr]:
        """What a state's end moments and links ask of restraint i."""
        unknown, motion = self.unknowns[i], self.unit_states[i].motion
        terms: list[Expr] = []
        if unknown.kind == "phi":
            terms += [
                state.moments[e]
                for e in self.ends_at(str(unknown.point.node))
                if e in state.moments
            ]
        for member in self.beams if unknown.kind != "phi" else ():
            ends = [e for e in self.ends_of(member) if e in self.fixed and e in state.moments]
            if ends and (turned := self.chord_rotation(motion, member)):
                moments = [state.moments[end] for end in ends]
                total = Sum(moments) if len(moments) > 1 else moments[0]
                terms.append(opposite(total * Number(turned, "fraction")))
        for link, force in state.links.items():
            if opening := motion.jumps[link]:
                terms.append(scaled(force, Number(opening, "factor")))
        return terms

    def pole_plan(self, k: int) -> tuple[PolePlan, Rotations]:
        """Of a sway, with each part's rotation counter-clockwise."""
        bars = [link.member for link in self.links if not isinstance(link, Reaction)]
        plan, unknown = pole_plan(self.unit_states[k].motion, bars), self.unknowns[k]
        way = (1.0, 0.0) if unknown.kind == "u" else (0.0, 1.0)
        driver = Action(self.structure.position(unknown.point), way)
        return plan, plan.rotations([(plan.part_of(unknown.point), driver)], 1.0, r"\psi")

    def shape(self, k: int) -> Motion:
        """The deflected shape of a unit state, for drawing."""
        moments, strains = self.unit_states[k].moments, {}
        for member in self.beams:
            first, last = self.diagram_ends(member, moments)
            if first or last:
                curvature = Piecewise.single(member.length, first, (last - first) / member.length)
                strains[member.name] = (
                    Piecewise.single(member.length),
                    curvature.times(self.reference.quotient(member)),
                )
        return self.kinematics.unit_motion(k - 1, self._sense(k), strains)

    def _sense(self, k: int) -> float:
        return float(self.turn if self.unknowns[k].kind == "phi" else 1)

    def _unit_state(self, k: int) -> LockedState:
        motion, moments, links = self.kinematics.unit_motion(k - 1, self._sense(k)), {}, {}
        for end in self.fixed:
            for share in self.moved(end, motion):
                moments[end] = Step(share.step.expr, MOMENT.per(self.dimension(k)))
        for link in self.links:
            if opening := motion.jumps[link]:
                role, stiffness = self.link_stiffness(link, self.reference.size())
                force = stiffness * Named(r"\Delta", opening, "fraction")
                links[link] = Step(Tagged(role, force), link.dimension.per(self.dimension(k)))
        return LockedState(motion, moments, links)


def locked_system(
    analysis: Analysis, named: Sequence[Displacement] | None, clockwise: bool
) -> LockedSystem:
    key = ("locked", None if named is None else tuple(named), clockwise)
    return analysis.shared(key, lambda: LockedSystem(analysis, named, clockwise))
