"""The locked system with its unit states and restraint forces, which all load cases share."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...algebra.polynomial import Piecewise
from ...calculation.solve_in_order import opposite, scaled
from ...calculation.tree import Expr, Named, Number, Role, Step, Sum, Tagged
from ...mechanics.kinematics import Kinematics, Motion
from ...mechanics.self_stresses import pick, require_within_limit
from ...model.quantities import FORCE, MOMENT, Dimension, Displacement, EndMoment, Force, Reaction
from ...model.structure import RIGID, Member, Structure, Support
from ...tasks.analysis import Analysis
from .sways import HingedSystem, Sway
from .unknowns import choose


@dataclass(frozen=True)
class LockedState:
    """End moments, and the forces in the `links`: springs and elastic bars. Zeros are left out."""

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
        simplest = not any(task.keys_need_unknowns for task in analysis.problem.tasks)
        self.choice = choose(self.statics, named, simplest)
        elastic, unknowns = self.choice.elastic, self.choice.unknowns
        require_within_limit(len(unknowns), "joint rotations and sways")
        self.reference = analysis.reference("EI")
        self.clockwise = clockwise
        self.turn = -1 if clockwise else 1
        self.unknowns = dict(enumerate(unknowns, 1))
        self.kinematics = Kinematics(
            self.statics, [*self.choice.aside, *self.choice.released], unknowns
        )
        self.beams = [member for member in self.structure.members.values() if not member.bar]
        self.fixed: list[EndMoment] = []
        for member in self.beams:
            self.fixed += [end for end in self.ends_of(member) if self.section(end) in elastic]
        self.guided = {clamp.member: clamp for clamp in self.choice.guided}
        self.links = [force for force in elastic if force.kind != "M"]
        released = self.structure.released(self.choice.released)
        self.system = HingedSystem(self.structure, released, self.links, unknowns, self.turn)
        self.sways = {k: self._sway(k) for k, y in self.unknowns.items() if y.kind != "phi"}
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
        hinged = self.system.released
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

    def from_rotation(self, end: EndMoment, node: str, size: Expr | None = None) -> Expr | None:
        """The end moment per rotation of a node: 4/l′ or 2/l′, 3/l′, or ±1/l′; times a `size`."""
        member = self.structure.members[end.member]
        if node not in (member.start.name, member.end.name):
            return None
        is_near = self.end_at(member, node) == end
        if end.member in self.guided:
            stiffness = self._stiffness(Number(1, "factor"), member, size)
            return stiffness if is_near else -stiffness
        if self.far(end) in self.fixed:
            return self._stiffness(Number(4 if is_near else 2), member, size)
        if is_near:
            return self._stiffness(Tagged("pinned_stiffness", Number(3)), member, size)
        return None

    def from_chord(self, end: EndMoment, psi: Expr, size: Expr | None = None) -> Expr:
        """−6 ψ/l′, or −3 ψ/l′ where the far end is pinned; times a `size`."""
        factor = Number(6 if self.far(end) in self.fixed else 3)
        return -(self._stiffness(factor, self.structure.members[end.member], size) * psi)

    def _stiffness(self, factor: Expr, member: Member, size: Expr | None) -> Expr:
        if size is not None:
            factor = factor * size
        return factor / self.reference.reduced_length(member)

    def link_stiffness(self, link: Force, per: Expr | None = None) -> tuple[Role, Expr]:
        """k of a spring or EA/l of a bar, divided by `per`."""
        if isinstance(link, Reaction):
            spring = self._spring(link)
            if per is not None:
                spring = spring / per
            return "spring_term", spring
        bar = self.structure.members[link.member]
        divisor: Expr = Named("l", bar.length)
        if per is not None:
            divisor = per * divisor
        return "bar_term", Named("EA", bar.EA or 0.0) / divisor

    def restraint_terms(self, i: int, state: LockedState) -> list[Expr]:
        """What a state's end moments and links ask of restraint i."""
        unknown = self.unknowns[i]
        terms: list[Expr] = []
        if unknown.kind == "phi":
            ends = self.ends_at(str(unknown.point.node))
            terms += [state.moments[end] for end in ends if end in state.moments]
        else:
            terms += self._chord_terms(self.sways[i], state)
        for link, opening in self._openings(i).items():
            if link in state.links:
                terms.append(scaled(state.links[link], opening))
        return terms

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

    def _sway(self, k: int) -> Sway:
        return Sway(self.system, self.unknowns[k], self.kinematics.unit_motion(k - 1))

    def _openings(self, k: int) -> Mapping[Force, Expr]:
        """A rotation opens only a spring that holds the same node against turning."""
        if k in self.sways:
            return self.sways[k].openings
        spring = Reaction("Rm", str(self.unknowns[k].point.node))
        if spring in self.links:
            return {spring: Named(r"\Delta", -self.turn, "factor")}
        return {}

    def _chord_terms(self, sway: Sway, state: LockedState) -> Iterator[Expr]:
        """−(M at the start + M at the end) · ψ, for each member that the sway turns."""
        for member in self.beams:
            fixed = [end for end in self.ends_of(member) if end in self.fixed]
            moments = [state.moments[end] for end in fixed if end in state.moments]
            psi = sway.joints.chord(member)
            if not psi.value:
                continue
            total = Sum(moments)
            if len(moments) > 1 and total.value:
                yield opposite(total * psi)
            else:
                # Two that cancel are written out, since a term of zero would not be printed.
                yield from (opposite(moment * psi) for moment in moments)

    def _unit_state(self, k: int) -> LockedState:
        moments = {}
        for end in self.fixed:
            moment = self._unit_moment(k, end)
            if moment is not None and moment.value:
                moments[end] = Step(moment, MOMENT.per(self.dimension(k)))
        links = {}
        for link, opening in self._openings(k).items():
            role, stiffness = self.link_stiffness(link, self.reference.size())
            force = Tagged(role, stiffness * opening)
            links[link] = Step(force, link.dimension.per(self.dimension(k)))
        return LockedState(moments, links)

    def _unit_moment(self, k: int, end: EndMoment) -> Expr | None:
        if k in self.sways:
            member = self.structure.members[end.member]
            return self.from_chord(end, self.sways[k].joints.chord(member))
        return self.from_rotation(end, str(self.unknowns[k].point.node))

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
