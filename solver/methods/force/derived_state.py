"""A state of the primary system whose every value can show how equilibrium gives it.

The values come at once from the equilibrium matrix, which is all that a solve needs. The free
bodies behind one are set up only when a page prints it or marking looks for a slip in it, and must
then give the same value.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from ...algebra.scalars import close
from ...calculation.solve_in_order import Equation, Stage, opposite, solve_in_order
from ...calculation.tree import Expr, Number, Ordinate, StateValue, Step, Sum, Tagged
from ...hand.resultants import Resultant, joined, turned_reaction
from ...mechanics.state import State
from ...model.quantities import Dimension, Force, Reaction, SectionForce
from ..equilibrium.bodies import face
from ..equilibrium.free_bodies import FreeBody, Loading, Stretch
from .from_moments import confirm
from .parts import PrimaryParts
from .pieces import Balance, CutSide, Element, Elements, LinkedPiece, effect, stop_of
from .plan import Move, StatePlan
from .same_forces import MemberEnd, SameForces


class DerivedState:
    """`number` is 0 for the load state, i for Xi = 1, and None for a virtual state.

    A virtual state takes its moments from one of the `earlier` states, if they are the same but
    for the sign.
    """

    def __init__(
        self,
        state: State,
        number: int | None,
        parts: Callable[[], PrimaryParts],
        continued: dict[MemberEnd, MemberEnd],
        earlier: Sequence["DerivedState"] = (),
    ) -> None:
        self.state = state
        self.number = number
        self.same = SameForces(state.structure, state.loads, continued)
        self._parts = parts
        self._earlier = earlier
        # Each value is one step, so that an error in it is carried to all that use it.
        self._values: dict[Hashable, StateValue] = {}
        self._stages: dict[Move, list[Stage]] = {}
        self._sides: dict[SectionForce, tuple[CutSide, list[Force]]] = {}
        self._loads: dict[Element, list[Resultant]] = {}
        self._loads_on_body: dict[Elements, list[Resultant]] = {}

    def ordinate(self, force: Force) -> Expr:
        key = self.same.key(force)
        step = self._values.get(key)
        if step is None:
            step = self._values[key] = StateValue(self.state.value(force), self, force)
        if step.value:
            return step
        # A zero is read off, and has no calculation in which several answers could share a slip.
        return Ordinate(0.0, self.state)

    def derive(self, force: Force) -> Expr:
        """The force's own calculation, from the loads and from other values of this state."""
        found = self._calculation(self.same.first(force))
        confirm(self.state, force, found)
        return found

    @property
    def parts(self) -> PrimaryParts:
        return self._parts()

    @cached_property
    def plan(self) -> StatePlan:
        return StatePlan(self.parts, self.state, self.same.key, self._count_loads)

    @cached_property
    def _bonds(self) -> dict[Hashable, Force]:
        return {self.same.key(bond): bond for bond in self.plan.move_of}

    def is_bond(self, force: Force) -> bool:
        """Whether it is a redundant, or is found with the reactions. Others need a cut."""
        return self.same.key(force) in self._bonds

    @cached_property
    def repeats(self) -> tuple["DerivedState", int] | None:
        """The earlier state with the same moments, and the sign between the two."""
        members = self.state.structure.members.values()
        ends = [m.outer("M", x) for m in members if not m.bar for x in (0.0, m.length)]
        own = [self.state.value(end) for end in ends]
        if self.state.loadings or not any(own):
            return None
        scale = self.state.scale("M")
        for other in self._earlier:
            for sign in (1, -1):
                pairs = zip(own, map(other.state.value, ends), strict=True)
                if all(close(mine, sign * theirs, scale) for mine, theirs in pairs):
                    return other, sign
        return None

    def is_unloaded(self, body: Elements) -> bool:
        """Whether no force at all acts on the body."""
        return not self._loads_on(body) and not any(
            map(self.state.value, self.parts.bonds_at(body))
        )

    def moves_for(self, forces: Iterable[Force]) -> list[Move]:
        """Those that give these forces, or the forces on the free bodies of their cuts."""
        moves: list[Move] = []
        for force in forces:
            bonds = self._bonds_behind(self.same.first(force))
            moves += filter(None, map(self.plan.move_of.get, bonds))
        return moves

    def stages(self, move: Move) -> list[Stage]:
        """The move's equations in numbers."""
        if move not in self._stages:
            given: dict[Hashable, Step] = {}
            for balance in move.balances:
                for bond in balance.actions:
                    if bond not in move.unknowns and isinstance(step := self.ordinate(bond), Step):
                        given[bond] = step
            unknowns: dict[Hashable, Dimension] = {bond: bond.dimension for bond in move.unknowns}
            equations = [self._equation(b, {*given, *unknowns}) for b in move.balances]
            self._stages[move], _ = solve_in_order(equations, unknowns, given)
        return self._stages[move]

    def _calculation(self, force: Force) -> Expr:
        key = self.same.key(force)
        if key in self._bonds:
            move = self.plan.move_of[self._bonds[key]]
            if move is None:
                return Number(self.state.value(force))
            found = {bond: step for s in self.stages(move) for bond, step in s.found.items()}
            return next(found[bond].expr for bond in move.unknowns if self.same.key(bond) == key)
        if isinstance(force, Reaction):
            return turned_reaction(self.state.structure, force, self.ordinate)
        if force.kind == "M" and self.repeats:
            other, sign = self.repeats
            return Sum([other.ordinate(force) if sign > 0 else -other.ordinate(force)])
        return self._by_cut(force)

    def _bonds_behind(self, force: Force) -> list[Force]:
        if self.is_bond(force):
            return [self._bonds[self.same.key(force)]]
        if isinstance(force, Reaction):
            return [other for other in self.state.structure.reactions if other.node == force.node]
        if not self.state.value(force) or (force.kind == "M" and self.repeats):
            return []
        _, bonds = self._simpler_side(force)
        return bonds

    def _by_cut(self, force: SectionForce) -> Expr:
        side, bonds = self._simpler_side(force)
        unit = face(self.state.structure.members[force.member], force.kind, force.x, True)
        forces = [Resultant(self.ordinate(bond), side.rim[bond]) for bond in bonds]
        forces += map(_in_statics, self._loads_on([*side.elements, side.stub]))
        if unit.way is None:
            terms = [other.term(unit.place, True, unit.spot) for other in forces]
        else:
            terms = [other.term(unit.way) for other in forces]
        terms = [term for term in terms if term.value]
        return Sum(map(opposite, terms) if side.before else terms)

    def _simpler_side(self, force: SectionForce) -> tuple[CutSide, list[Force]]:
        """The side of a cut whose sum is shortest, with the bonds that enter that sum."""
        if force not in self._sides:
            member = self.state.structure.members[force.member]
            unit = face(member, force.kind, force.x, True)
            axis, turning = unit.way or unit.place, unit.way is None
            options = []
            for side in self.parts.sides(member, stop_of(force, member)):
                bonds = [b for b, action in side.rim.items() if effect(action, axis, turning)]
                loads = self._loads_on([*side.elements, side.stub])
                count = len([load for load in loads if effect(load.action, axis, turning)])
                cost = count + self.plan.cost_of_using(bonds)
                cost += self.plan.cost_of_spanning(side.elements | {side.stub})
                # Of two sums of one length, that of loads alone rests on no earlier line.
                options.append(((cost, -count), side, bonds))
            _, side, bonds = min(options, key=lambda option: option[0])
            self._sides[force] = side, bonds
        return self._sides[force]

    def _equation(self, balance: Balance, used: set[Hashable]) -> Equation:
        axis, turning = balance.axis, balance.turning
        factors: dict[Hashable, Expr] = {
            bond: action.factor(axis, turning, balance.spot)
            for bond, action in balance.actions.items()
            if bond in used
        }
        loads = map(_in_statics, self._loads_in(balance))
        terms = [load.term(axis, turning, balance.spot) for load in loads]
        return Equation(balance.body, balance.name, factors, terms)

    def _loads_in(self, balance: Balance) -> list[Resultant]:
        if not balance.takes_loads:
            return []
        if balance.body not in self._loads_on_body:
            self._loads_on_body[balance.body] = self._loads_on(balance.body)
        loads = self._loads_on_body[balance.body]
        return [load for load in loads if effect(load.action, balance.axis, balance.turning)]

    def _count_loads(self, balance: Balance) -> int:
        return len(self._loads_in(balance))

    def _loads_on(self, elements: Iterable[Element]) -> list[Resultant]:
        """Member by member, and then those on nodes."""
        if not self.state.loads:
            return []
        found: list[Resultant] = []
        for element in sorted(elements, key=self._reading_position):
            if element not in self._loads:
                self._loads[element] = self._resultants(element)
            found += self._loads[element]
        return joined(found)

    def _reading_position(self, element: Element) -> tuple[int, float]:
        if isinstance(element, LinkedPiece):
            return self._positions[element.member], float(element.start.x)
        return self._positions[element], 0.0

    @cached_property
    def _positions(self) -> dict[str, int]:
        structure = self.state.structure
        return {name: i for i, name in enumerate([*structure.members, *structure.nodes])}

    def _resultants(self, element: Element) -> list[Resultant]:
        loading = Loading(self.state.structure, self.state.loads)
        if isinstance(element, str):
            return loading.resultants_on(FreeBody(frozenset([element])))
        if element.member not in self.state.loadings:
            return []
        member = self.state.structure.members[element.member]
        closed = not element.start.passed, element.end.passed
        stretch = Stretch(member, element.start.x, element.end.x, closed)
        return loading.resultants_on(FreeBody(frozenset(), stretch))


def _in_statics(load: Resultant) -> Resultant:
    """Leaving a load out of these sums is another mistake than leaving it out of a work table."""
    size = load.size
    if isinstance(size, Tagged):
        size = Tagged(size.role, size.expr, "resultant")
    return replace(load, size=size, parts=tuple(map(_in_statics, load.parts)))
