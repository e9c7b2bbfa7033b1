"""The locked system with its unit states and restraint forces, which all load cases share."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...algebra.polynomial import Piecewise
from ...calculation.solve_in_order import opposite, scaled
from ...calculation.tree import Expr, Named, Number, Role, Step, Sum, Tagged
from ...hand.pole_plan import PolePlan, Rotations, pole_plan
from ...hand.resultants import Action
from ...mechanics.kinematics import Kinematics, Motion
from ...mechanics.self_stresses import pick, require_within_limit
from ...model.quantities import FORCE, MOMENT, Dimension, Displacement, EndMoment, Force, Reaction
from ...model.structure import RIGID, Member, Node, Structure, Support
from ...tasks.analysis import Analysis
from .fixed_ends import FixedEndShare
from .unknowns import choose

SWAYS = {"u": (1.0, 0.0), "w": (0.0, 1.0)}


@dataclass(frozen=True)
class LockedState:
    """End moments, and the forces in the `links`: springs and elastic bars. Zeros are left out."""

    motion: Motion
    moments: Mapping[EndMoment, Step]
    links: Mapping[Force, Step]


class LockedSystem:
    """Unknowns are numbered from 1. `turn` is −1 where rotations and moments count clockwise.

    The elastic forces are the moments at the `fixed` ends, and the forces in the `links`.
    """

    def __init__(
        self, analysis: Analysis, named: Sequence[Displacement] | None, clockwise: bool
    ) -> None:
        self.statics = analysis.statics
        self.structure = analysis.structure
        self.choice = choose(self.statics, named)
        elastic, unknowns = self.choice.elastic, self.choice.unknowns
        require_within_limit(len(unknowns), "joint rotations and sways")
        self.reference = analysis.reference("EI")
        self.clockwise = clockwise
        self.turn = -1 if clockwise else 1
        self.unknowns = dict(enumerate(unknowns, 1))
        self.kinematics = Kinematics(self.statics, [*self.choice.aside, *elastic], unknowns)
        self.beams = [member for member in self.structure.members.values() if not member.bar]
        self.fixed: list[EndMoment] = []
        for member in self.beams:
            self.fixed += [end for end in self.ends_of(member) if self.section(end) in elastic]
        self.links = [force for force in elastic if force.kind != "M"]
        self.unit_states = {k: self._unit_state(k) for k in self.unknowns}
        self.stiffnesses = self._stiffnesses()

    @property
    def redundants(self) -> list[Force]:
        """Releases that make the structure determinate and leave the determinate forces alone."""
        elastic, aside = self.choice.elastic, self.choice.aside
        return [*aside, *pick(self.statics, self.statics.self_stresses, [elastic], aside)]

    @property
    def hinged(self) -> Structure:
        """Without the elastic bonds. A lock stays where it holds a determinate part."""
        hinged = self.structure.released(self.choice.elastic)
        supports = dict(hinged.supports)
        for unknown in self.unknowns.values():
            node = str(unknown.point.node)
            if unknown.kind == "phi" and hinged.rigidly_joined[node]:
                supports[node] = replace(supports.get(node, Support(node)), phi=RIGID)
        return replace(hinged, supports=supports)

    def ends_of(self, member: Member) -> list[EndMoment]:
        return [EndMoment(member.name, at_start, self.clockwise) for at_start in (True, False)]

    def end_at(self, member: Member, node: str) -> EndMoment:
        return EndMoment(member.name, node == member.start.name, self.clockwise)

    def ends_at(self, node: str) -> list[EndMoment]:
        return [self.end_at(member, node) for member in self.structure.rigidly_joined[node]]

    def diagram_ends(self, member: Member, moments: Mapping[EndMoment, Step]) -> list[float]:
        """The moments at the member's start and end, positive on the dashed fibre."""
        return [e.sign * moments[e].value if e in moments else 0.0 for e in self.ends_of(member)]

    def far(self, end: EndMoment) -> EndMoment:
        return EndMoment(end.member, not end.at_start, self.clockwise)

    def section(self, end: EndMoment) -> Force:
        member = self.structure.members[end.member]
        if end.at_start:
            return member.outer("M", 0.0)
        return member.outer("M", member.length)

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
        """The end moment from its own rotation, the far end's and the chord's; times a `size`.

        It is (4 φ + 2 φ_far − 6 ψ) / l′, or (3 φ − 3 ψ) / l′ where the far end is pinned. Without a
        size the motion is a unit state's, whose rotation of one is not written.
        """
        member = self.structure.members[end.member]
        near, far = member.start, member.end
        if not end.at_start:
            near, far = far, near
        rotations: list[tuple[Expr, Node]]
        if self.far(end) in self.fixed:
            rotations = [(Number(4), near), (Number(2), far)]
            chord_factor = Number(6)
        else:
            rotations = [(Tagged("pinned_stiffness", Number(3)), near)]
            chord_factor = Number(3)

        def stiffness(factor: Expr) -> Expr:
            if size is not None:
                factor = factor * size
            return factor / self.reference.reduced_length(member)

        for factor, node in rotations:
            _, _, phi = motion.nodes[node.name]
            if phi:
                term = stiffness(factor)
                if size is not None:
                    term = term * Named(r"\varphi", self.turn * phi, "fraction")
                yield FixedEndShare("rotation", Step(term, MOMENT))
        if psi := self.chord_rotation(motion, member):
            term = stiffness(chord_factor) * Named(r"\psi", psi, "fraction")
            yield FixedEndShare("chord", Step(-term, MOMENT))

    def link_stiffness(self, link: Force, per: Expr | None = None) -> tuple[Role, Expr]:
        """k of a spring or EA/l of a bar, divided by `per`."""
        if isinstance(link, Reaction):
            spring = self._spring(link)
            if per is not None:
                spring = spring / per
            return "spring_term", spring
        bar = self.structure.members[link.member]
        divisor: Expr = Named("l", bar.length, "root")
        if per is not None:
            divisor = per * divisor
        return "bar_term", Named("EA", bar.EA or 0.0) / divisor

    def restraint_terms(self, i: int, state: LockedState) -> list[Expr]:
        """What a state's end moments and links ask of restraint i."""
        unknown = self.unknowns[i]
        motion = self.unit_states[i].motion
        terms: list[Expr] = []
        if unknown.kind == "phi":
            ends = self.ends_at(str(unknown.point.node))
            terms += [state.moments[end] for end in ends if end in state.moments]
        else:
            terms += self._chord_terms(motion, state)
        for link, force in state.links.items():
            if opening := motion.jumps[link]:
                terms.append(scaled(force, Number(opening, "factor")))
        return terms

    def pole_plan(self, k: int) -> tuple[PolePlan, Rotations]:
        """Of a sway, with each part's rotation counter-clockwise."""
        unknown = self.unknowns[k]
        bars = [link.member for link in self.links if not isinstance(link, Reaction)]
        plan = pole_plan(self.unit_states[k].motion, bars)
        driver = Action(self.structure.position(unknown.point), SWAYS[unknown.kind])
        return plan, plan.rotations([(plan.part_of(unknown.point), driver)], 1.0, r"\psi")

    def shape(self, k: int) -> Motion:
        """The deflected shape of a unit state, for drawing."""
        strains = {}
        for member in self.beams:
            first, last = self.diagram_ends(member, self.unit_states[k].moments)
            if first or last:
                no_stretching = Piecewise.single(member.length)
                moment = Piecewise.single(member.length, first, (last - first) / member.length)
                strains[member.name] = no_stretching, moment.times(self.reference.quotient(member))
        return self.kinematics.unit_motion(k - 1, self._sense(k), strains)

    def _sense(self, k: int) -> float:
        if self.unknowns[k].kind == "phi":
            return float(self.turn)
        return 1.0

    def _spring(self, reaction: Reaction) -> Expr:
        support = self.structure.supports[reaction.node]
        freedom = next(f for f in support.held if support.reaction(f) == reaction)
        letter = "k_M" if freedom == "phi" else "k_F"
        return Named(letter, support.stiffness(freedom))

    def _chord_terms(self, sway: Motion, state: LockedState) -> Iterator[Expr]:
        """−(M at the start + M at the end) · ψ, for each member that the sway turns."""
        for member in self.beams:
            fixed = [end for end in self.ends_of(member) if end in self.fixed]
            moments = [state.moments[end] for end in fixed if end in state.moments]
            if not moments:
                continue
            if psi := self.chord_rotation(sway, member):
                total = Sum(moments) if len(moments) > 1 else moments[0]
                yield opposite(total * Number(psi, "fraction"))

    def _unit_state(self, k: int) -> LockedState:
        motion = self.kinematics.unit_motion(k - 1, self._sense(k))
        moments = {}
        for end in self.fixed:
            # A unit state turns one node or some chords, so an end has one share at most.
            for share in self.moved(end, motion):
                moments[end] = Step(share.step.expr, MOMENT.per(self.dimension(k)))
        links = {}
        for link in self.links:
            if opening := motion.jumps[link]:
                role, stiffness = self.link_stiffness(link, self.reference.size())
                force = stiffness * Named(r"\Delta", opening, "fraction")
                links[link] = Step(Tagged(role, force), link.dimension.per(self.dimension(k)))
        return LockedState(motion, moments, links)

    def _stiffnesses(self) -> dict[tuple[int, int], Step]:
        """Restraint i in unit state k. By symmetry, one step serves for (i, k) and (k, i)."""
        upper = {}
        for k, state in self.unit_states.items():
            for i in range(1, k + 1):
                dimension = self.force_dimension(i).per(self.dimension(k))
                upper[i, k] = Step(Sum(self.restraint_terms(i, state)), dimension)
        lower = {(k, i): step for (i, k), step in upper.items()}
        return upper | lower


def locked_system(
    analysis: Analysis, named: Sequence[Displacement] | None, clockwise: bool
) -> LockedSystem:
    """The one that all tasks with these unknowns and signs share."""
    if named is not None:
        named = tuple(named)
    key = ("locked", named, clockwise)
    return analysis.shared(key, lambda: LockedSystem(analysis, named, clockwise))
