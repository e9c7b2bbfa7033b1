"""From end moments to all forces: Q from each member, then N and the reactions from the nodes."""

from collections.abc import Hashable, Iterator, Mapping

from ...calculation.solve_in_order import Equation, opposite, scaled, solve_in_order
from ...calculation.tree import Expr, Number, Step, Sum, as_step
from ...hand.indeterminate_normals import IndeterminateNormals, open_forces
from ...hand.measures import signed_sum, with_sign
from ...hand.resultants import (
    RIGHT,
    UP,
    Action,
    Resultant,
    reaction_action,
    resultants,
    turned_reaction,
)
from ...mechanics.state import State
from ...model.loads import PointLoad
from ...model.quantities import (
    FORCE,
    MOMENT,
    Dimension,
    EndMoment,
    Force,
    Reaction,
    SectionForce,
)
from ...model.structure import Member
from ..equilibrium.bodies import on_node
from .load_state import LoadState
from .simple_beam import SimpleBeam, chord_moment


class FinalForces:
    """`moments` are the final end moments, and `links` the final forces in springs and bars."""

    def __init__(
        self, load: LoadState, moments: Mapping[EndMoment, Step], links: Mapping[Force, Step]
    ) -> None:
        self.load = load
        self.locked = load.locked
        self.structure = load.structure
        self.loads = load.loads
        self.loadings = load.loadings
        self.moments = moments
        # Each force is one step, so that an error in it is carried to all that use it.
        self._steps: dict[Force, Step] = {}
        normals = [member.outer("N", 0.0) for member in self.structure.members.values()]
        self._beams = {
            name: SimpleBeam(self.structure, member, self.loads)
            for name, member in self.structure.members.items()
        }
        self._reactions = [force for force in self.structure.reactions if force.kind != "Rm"]
        self._from_nodes: list[Force] = [*normals, *self._reactions]
        aside = self.locked.choice.aside
        given: dict[Hashable, Step] = {force: Step(Number(0.0), FORCE) for force in aside}
        given.update(links.items())
        unknowns: dict[Hashable, Dimension] = {f: f.dimension for f in self._from_nodes}
        self.stages, self.values = solve_in_order(self._equations(), unknowns, given)
        self.open: IndeterminateNormals | None = None
        if aside:
            states = self.locked.statics.states(self.locked.redundants, [], unit_states=True)
            self.open = open_forces(states[: len(aside)], self._mean_normal)
        self.state = State.of_values(
            self.structure, self.loads, self.loadings, lambda force: self.ordinate(force).value
        )

    def ordinate(self, force: Force) -> Step:
        if force not in self._steps:
            self._steps[force] = as_step(self._force(force), force.dimension)
        return self._steps[force]

    def changed_by_open(self) -> list[Force]:
        """The normal forces and reactions to which the open states add something."""
        return [
            force
            for force in self._from_nodes
            if any(factor.value for factor, _ in self._open_parts(force))
        ]

    def _force(self, force: Force) -> Expr:
        if isinstance(force, Reaction):
            return self._reaction(force)
        member = self.structure.members[force.member]
        if force.kind == "N":
            return self._normal(member, force)
        if force.kind == "Q":
            return self._shear(member, force)
        return self._moment(member, force)

    def _reaction(self, reaction: Reaction) -> Expr:
        if reaction in self.values:
            return self._with_open_states(reaction)
        if reaction.kind == "Rm" and reaction in self.structure.reactions:
            return self._clamping_moment(reaction.node)
        return turned_reaction(self.structure, reaction, self.ordinate)

    def _clamping_moment(self, node: str) -> Expr:
        """The end moments at the support, less what is applied there. It counts counter-clockwise."""
        terms: list[Expr] = [
            self.moments[e] for e in self.locked.ends_at(node) if e in self.moments
        ]
        terms += map(opposite, self.load.node_moments(node))
        return Sum(with_sign(term, self.locked.turn) for term in terms)

    def _normal(self, member: Member, force: SectionForce) -> Expr:
        start = member.outer("N", 0.0)
        if force == start:
            return self._with_open_states(force)
        return self._from_start(start, self._beams[member.name].passed(force, member.direction))

    def _shear(self, member: Member, force: SectionForce) -> Expr:
        """At an end from the end moments, and inside from the start on."""
        beam = self._beams[member.name]
        start = member.outer("Q", 0.0)
        passed = beam.passed(force, member.normal)
        if force != start and not (passed and member.node_at(force.x)):
            return self._from_start(start, passed)
        outer = member.outer("Q", force.x)
        if force != outer and not beam.has_load_at(force.x):
            return self.ordinate(outer)
        first, last = self._outer_moments(member)
        return Sum([Sum([last, -first]) / Number(member.length), *beam.end_shear(force)])

    def _from_start(self, start: SectionForce, passed: list[Expr]) -> Expr:
        if not passed:
            return self.ordinate(start)
        return Sum([self.ordinate(start), *map(opposite, passed)])

    def _moment(self, member: Member, force: SectionForce) -> Expr:
        own = self._beams[member.name].moment(force)
        if member.node_at(force.x):
            outer = member.outer("M", force.x)
            if force == outer:
                return self._end(member, at_start=force.x == 0)
            return Sum([self.ordinate(outer), *own]) if own else self.ordinate(outer)
        return Sum([*chord_moment(member, force.x, *self._outer_moments(member)), *own])

    def _outer_moments(self, member: Member) -> tuple[Step, Step]:
        first = self.ordinate(member.outer("M", 0.0))
        last = self.ordinate(member.outer("M", member.length))
        return first, last

    def _end(self, member: Member, at_start: bool) -> Expr:
        """An end moment, positive on the dashed fibre."""
        end = EndMoment(member.name, at_start, self.locked.clockwise)
        if end not in self.moments:
            return Number(0.0)
        if end.sign > 0:
            return self.moments[end]
        return Step(-self.moments[end], MOMENT)

    def _open_parts(self, force: Force) -> Iterator[tuple[Step, float]]:
        """The factor of each open state that has this force, and the force's value in it."""
        if self.open is None:
            return
        for factor, state in zip(self.open.factors, self.open.states, strict=True):
            if value := state.value(force):
                yield factor, value

    def _with_open_states(self, force: Force) -> Expr:
        parts = self._open_parts(force)
        terms = [scaled(factor, Number(value, "factor")) for factor, value in parts]
        if not terms:
            return self.values[force]
        return Sum([self.values[force], *terms])

    def _mean_normal(self, member: Member) -> Expr:
        own = self._beams[member.name].mean_normal()
        return Step(Sum([self.values[member.outer("N", 0.0)], *own]), FORCE)

    def _equations(self) -> Iterator[Equation]:
        """Their unknowns are the reactions, and N at the start of each member."""
        for release in self.structure.hinges:
            if release.kind == "N":
                member = self.structure.members[release.member]
                factors: dict[Hashable, Expr] = {member.outer("N", 0.0): Number(1, "factor")}
                yield Equation(member.name, "N", factors, [self._normal_growth(member, release.x)])
        for node in self.structure.nodes:
            yield from self._node_equations(node)

    def _node_equations(self, node: str) -> Iterator[Equation]:
        unknowns = self._unknowns_on(node)
        forces = self._known_on(node)
        for name, axis in (("H", RIGHT), ("V", UP)):
            factors = {force: action.factor(axis, False) for force, action in unknowns.items()}
            terms = [force.term(axis) for force in forces if force.action.along(axis)]
            yield Equation(
                node,
                name,
                {force: factor for force, factor in factors.items() if factor.value},
                [term for term in terms if term.value],
            )

    def _unknowns_on(self, node: str) -> dict[Force, Action]:
        actions: dict[Force, Action] = {}
        for member in self.structure.attached[node]:
            actions[member.outer("N", 0.0)] = on_node(member, "N", node)
        for reaction in self._reactions:
            if reaction.node == node:
                actions[reaction] = reaction_action(self.structure, reaction)
        return actions

    def _known_on(self, node: str) -> list[Resultant]:
        """The node's loads, and each member's Q and growth of N."""
        forces: list[Resultant] = []
        for load in self.loads:
            if isinstance(load, PointLoad) and load.point.node == node:
                forces += resultants(self.structure, load)
        for member in self.structure.attached[node]:
            x = member.x_of(node)
            forces.append(Resultant(self._normal_growth(member, x), on_node(member, "N", node)))
            shear = self.ordinate(member.outer("Q", x))
            forces.append(Resultant(shear, on_node(member, "Q", node)))
        return forces

    def _normal_growth(self, member: Member, x: float) -> Expr:
        """By how much N grows from the member's start to its end at x."""
        passed = self._beams[member.name].passed(member.outer("N", x), member.direction)
        return signed_sum(map(opposite, passed))
