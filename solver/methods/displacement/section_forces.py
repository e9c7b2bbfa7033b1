"""From end moments to all forces: Q from each member, then N and the reactions from the nodes."""

from collections.abc import Hashable, Iterator, Mapping

from ...algebra.scalars import snap
from ...calculation.solve_in_order import Equation, scaled, solve_in_order
from ...calculation.tree import Expr, Number, Step, Sum, as_step, length
from ...hand.indeterminate_normals import IndeterminateNormals, open_forces
from ...hand.resultants import RIGHT, UP, Resultant, reaction_action, resultants, turned_reaction
from ...mechanics.state import State
from ...model.loads import PointLoad
from ...model.quantities import FORCE, MOMENT, EndMoment, Force, Point, Reaction, SectionForce
from ...model.structure import Member
from ..equilibrium.bodies import face
from .load_state import LoadState


class FinalForces:
    """`moments` are the final end moments, and `links` the final forces in springs and bars."""

    def __init__(
        self, load: LoadState, moments: Mapping[EndMoment, Step], links: Mapping[Force, Step]
    ) -> None:
        self.locked, self.structure = load.locked, load.structure
        self.loads, self.loadings, self.moments = load.loads, load.loadings, moments
        self._steps: dict[Force, Step] = {}
        members, aside = self.structure.members.values(), self.locked.choice.aside
        self._from_nodes: list[Force] = [
            *(m.outer("N", 0.0) for m in members),
            *self.structure.reactions,
        ]
        given: dict[Hashable, Step] = {force: Step(Number(0.0), FORCE) for force in aside}
        given.update(links.items())
        unknowns = {force: force.dimension for force in self._from_nodes}
        self.stages, self.values = solve_in_order(self._equations(), dict(unknowns.items()), given)
        self.open: IndeterminateNormals | None = None
        if aside:
            states = self.locked.statics.states(self.locked.redundants, [], unit_states=True)
            self.open = open_forces(states[: len(aside)], self._mean_normal)
        self.state = State.of_values(
            self.structure, self.loads, self.loadings, lambda force: self.ordinate(force).value
        )

    def ordinate(self, force: Force) -> Step:
        if force not in self._steps:
            found = self._reaction(force) if isinstance(force, Reaction) else self._section(force)
            self._steps[force] = as_step(found, force.dimension)
        return self._steps[force]

    def changed_by_open(self) -> list[Force]:
        """The normal forces and reactions to which the open states add something."""
        pairs = list(zip(self.open.factors, self.open.states, strict=True)) if self.open else []
        return [
            f for f in self._from_nodes if any(x.value and state.value(f) for x, state in pairs)
        ]

    def simple_beam(self, force: SectionForce) -> float:
        """Q or M from the member's own loads, if it were simply supported."""
        if not (loading := self.loadings.get(force.member)):
            return 0.0
        span = self.structure.members[force.member].length
        shear, own = -loading.beyond_end["M"] / span, loading.value(force)
        start = shear * force.x if force.kind == "M" else shear
        return snap(start + own, 100 * abs(start))

    def _section(self, force: SectionForce) -> Expr:
        member = self.structure.members[force.member]
        start = member.outer("N", 0.0)
        if force.kind == "N":
            if force == start:
                return self._with_open_states(force)
            own = self.loadings[member.name].value(force) if member.name in self.loadings else 0.0
            return self.ordinate(start) + own if own else self.ordinate(start)
        own = self.simple_beam(force)
        if force.kind == "M" and member.node_at(force.x) and not own:
            outer = member.outer("M", force.x)
            return self._end(member, force.x == 0) if force == outer else self.ordinate(outer)
        first, last = (self.ordinate(member.outer("M", x)) for x in (0.0, member.length))
        if force.kind == "Q":
            return Sum([Sum([last, -first]) / length(member.length), Number(own)])
        xi = force.x / member.length
        return Sum([first * Number(1 - xi, "factor"), last * Number(xi, "factor"), Number(own)])

    def _end(self, member: Member, at_start: bool) -> Expr:
        end = EndMoment(member.name, at_start, self.locked.clockwise)
        if end not in self.moments:
            return Number(0.0)
        return self.moments[end] if end.sign > 0 else Step(-self.moments[end], MOMENT)

    def _reaction(self, reaction: Reaction) -> Expr:
        if reaction in self.values:
            return self._with_open_states(reaction)
        return turned_reaction(self.structure, reaction, self.ordinate)

    def _with_open_states(self, force: Force) -> Expr:
        pairs = zip(self.open.factors, self.open.states, strict=True) if self.open else ()
        terms = [scaled(f, Number(v, "factor")) for f, s in pairs if (v := s.value(force))]
        return Sum([self.values[force], *terms]) if terms else self.values[force]

    def _mean_normal(self, member: Member) -> Expr:
        loading = self.loadings.get(member.name)
        own = loading.diagrams["N"].area() / member.length if loading else 0.0
        return Step(self.values[member.outer("N", 0.0)] + own, FORCE)

    def _equations(self) -> Iterator[Equation]:
        structure = self.structure
        for release in structure.hinges:
            if release.kind == "N":
                member = structure.members[release.member]
                own = Number(self._axial_load(member) if release.x else 0.0)
                yield Equation(
                    member.name, "N", {member.outer("N", 0.0): Number(1, "factor")}, [own]
                )
        for node, members in structure.attached.items():
            place = structure.position(Point(node))
            bonds = {
                r: reaction_action(structure, r) for r in structure.reactions if r.node == node
            }
            loads = [p for p in self.loads if isinstance(p, PointLoad) and p.point.node == node]
            forces = [part for load in loads for part in resultants(structure, load)]
            normals = {}
            for member in members:
                x = member.x_of(node)
                normals[member.outer("N", 0.0)] = axial = face(member, "N", x, positive=x == 0)
                forces.append(Resultant(Number(self._axial_load(member) if x else 0.0), axial))
                forces += [
                    Resultant(self.ordinate(member.outer(k, x)), face(member, k, x, x == 0))
                    for k in "QM"
                ]
            for name, axis, turning in (
                ("H", RIGHT, False),
                ("V", UP, False),
                (Point(node), place, True),
            ):
                factors = {
                    f: action.factor(axis, turning)
                    for f, action in (*normals.items(), *bonds.items())
                }
                terms = [term for force in forces if (term := force.term(axis, turning)).value]
                yield Equation(
                    node, name, {f: factor for f, factor in factors.items() if factor.value}, terms
                )

    def _axial_load(self, member: Member) -> float:
        """By how much N grows from the member's start to its end."""
        return self.loadings[member.name].beyond_end["N"] if member.name in self.loadings else 0.0
