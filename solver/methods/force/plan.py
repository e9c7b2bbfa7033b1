"""The order in which one state's equations are solved, so that each line is as short as can be.

A three-hinged frame has its vertical reactions from the whole. Rh on the left comes from the left
half about the hinge. Rh on the right can come from ΣH on the right half, with the hinge's normal
force, which needs a line of its own. Or it comes from ΣH on the whole. That costs less, so the
hinge forces are never printed.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple, cast

from ...calculation.solve_in_order import INDEPENDENT, Equation, solve_in_order
from ...calculation.tree import Number
from ...mechanics.state import State
from ...model.quantities import Dimension, Force, Reaction
from .parts import PrimaryParts
from .pieces import Balance, Elements

# What a line costs by itself, in terms of a sum.
LINE = 1.5
# A hinge force that is zero needs no equation, but must be mentioned.
MENTION = 1.2
# These decide between sums of one length. The plainest is one of forces, on a joint or the whole.
TURNING = 0.3
PART = 0.1
WHOLE = 0.05
SLANT = 0.5
# A continuous beam goes span by span. Only a sum of forces on the whole passes over its supports.
ACROSS_SUPPORT = 10.0


@dataclass(frozen=True, eq=False)
class Move:
    """Equations that are solved together. It is `idle` if nothing acts, so that all is zero.

    `cost` is what it takes to print it, with the hinge forces that nothing else calls for.
    """

    balances: tuple[Balance, ...]
    unknowns: tuple[Force, ...]
    needs: tuple["Move", ...]
    idle: bool
    cost: float


class _Price(NamedTuple):
    """Sorted by this, sums in which nothing `acts` come first."""

    acts: bool
    cost: float


class StatePlan:
    """`same` gives one key to forces that are one value, and `count_loads` a sum's load terms."""

    def __init__(
        self,
        parts: PrimaryParts,
        state: State,
        same: Callable[[Force], Hashable],
        count_loads: Callable[[Balance], int],
    ) -> None:
        self.parts = parts
        self.moves: list[Move] = []
        self._count_loads = count_loads
        bonds = list(dict.fromkeys([*parts.bonds, *parts.redundants]))
        self._acting = {bond for bond in bonds if state.value(bond)}
        alike: dict[Hashable, list[Force]] = defaultdict(list)
        self._twins = {}
        for bond in bonds:
            self._twins[bond] = alike[same(bond)]
            self._twins[bond].append(bond)
        # For each force that has a value, the move that gave it. Redundants need none.
        self.move_of: dict[Force, Move | None] = {}
        self._cost_of_use: dict[Force, float] = {}
        self._open: dict[Balance, set[Force]] = {}
        self._balances_with: dict[Force, list[Balance]] = defaultdict(list)
        # The equations with one open force. Each is priced when it first matters.
        self._singles: dict[Balance, _Price | None] = {}
        self._is_widened = False
        self._settle(parts.redundants, None)
        self._offer(parts.balances)
        while len(self.move_of) < len(bonds):
            move = self._next_move()
            self.moves.append(move)
            self._settle(move.unknowns, move)

    def cost_of_using(self, bonds: Iterable[Force]) -> float:
        """A term for each that is not zero, and the lines of those that are not shown anyway."""
        return sum(self._cost_of_use[bond] for bond in bonds)

    def cost_of_spanning(self, body: Elements) -> float:
        if len(body) == 1:
            return 0.0
        return ACROSS_SUPPORT * len(self.parts.inner_supports & body)

    def _is_always_shown(self, bond: Force) -> bool:
        return isinstance(bond, Reaction) or self.parts.structure.members[bond.member].bar

    def _offer(self, balances: Iterable[Balance]) -> None:
        for balance in balances:
            self._open[balance] = {bond for bond in balance.factors if bond not in self.move_of}
            for bond in self._open[balance]:
                self._balances_with[bond].append(balance)
            self._review(balance)

    def _settle(self, bonds: Iterable[Force], move: Move | None) -> None:
        for bond in bonds:
            for twin in self._twins[bond]:
                if twin not in self.move_of:
                    self._settle_one(twin, move)

    def _settle_one(self, bond: Force, move: Move | None) -> None:
        self.move_of[bond] = move
        cost = 1.0 if bond in self._acting else 0.0
        if move and not self._is_always_shown(bond):
            cost += MENTION if move.idle else move.cost
        self._cost_of_use[bond] = cost
        for balance in self._balances_with[bond]:
            self._open[balance].remove(bond)
            self._review(balance)

    def _review(self, balance: Balance) -> None:
        if len(self._open[balance]) == 1:
            self._singles[balance] = None
        else:
            self._singles.pop(balance, None)

    def _price(self, balance: Balance) -> _Price:
        loads = self._count_loads(balance)
        cost = LINE + loads + self._awkwardness(balance)
        acts = loads > 0
        for bond, action in balance.actions.items():
            cost_of_use = self._cost_of_use.get(bond)
            is_acting = bond in self._acting
            if is_acting and action.is_inclined:
                cost += SLANT
            if cost_of_use is not None:
                cost += cost_of_use
                acts = acts or is_acting
        return _Price(acts, cost)

    def _move(self, balances: tuple[Balance, ...]) -> Move:
        bonds = dict.fromkeys(bond for balance in balances for bond in balance.factors)
        unknowns = tuple(bond for bond in bonds if bond not in self.move_of)
        needs = tuple(dict.fromkeys(filter(None, map(self.move_of.get, bonds))))
        prices = [self._singles.get(balance) or self._price(balance) for balance in balances]
        idle = not any(price.acts for price in prices)
        return Move(balances, unknowns, needs, idle, sum(price.cost for price in prices))

    def _awkwardness(self, balance: Balance) -> float:
        cost = TURNING if balance.turning else 0.0
        if balance.body is self.parts.whole:
            cost += WHOLE
        elif len(balance.body) > 1 and balance.body not in self.parts.joints:
            cost += PART
        if balance.turning or balance.body is not self.parts.whole:
            cost += self.cost_of_spanning(balance.body)
        return cost

    def _cheapest_single(self) -> Move | None:
        prices = {}
        for balance, price in self._singles.items():
            prices[balance] = self._singles[balance] = price or self._price(balance)
        if not prices:
            return None
        return self._move((min(prices, key=prices.__getitem__),))

    def _next_move(self) -> Move:
        """Zeros first, since they shorten all other sums."""
        single = self._cheapest_single()
        if single and single.idle:
            return single
        pairs = self._pairs()
        moves = [pair for pair in pairs if pair.idle]
        if single and not moves:
            return single
        moves = moves or [pair for pair in pairs if self._is_widened or self._is_usual(pair)]
        if moves:
            return min(moves, key=lambda move: move.cost)
        if self._is_widened:
            return self._larger_system()
        self._is_widened = True
        self._offer(self.parts.further_balances)
        return self._next_move()

    def _is_usual(self, pair: Move) -> bool:
        """That of a three-hinged frame, or of a joint. Before any other, more cuts are tried."""
        one, other = pair.balances
        is_joint = one.body == other.body and one.body in self.parts.joints
        return is_joint or all(isinstance(bond, Reaction) for bond in pair.unknowns)

    def _pairs(self) -> list[Move]:
        """Two equations with the same two unknowns. Beside a single one, only zeros are of use."""
        sharing: dict[frozenset[Force], list[Balance]] = defaultdict(list)
        for balance, unknowns in self._open.items():
            if len(unknowns) == 2 and (not self._singles or self._acting.isdisjoint(unknowns)):
                sharing[frozenset(unknowns)].append(balance)
        found = []
        for (first, second), balances in sharing.items():
            for one, other in combinations(balances, 2):
                ad = one.factors[first] * other.factors[second]
                bc = one.factors[second] * other.factors[first]
                if abs(ad - bc) > INDEPENDENT * (abs(ad) + abs(bc)):
                    found.append(self._move((one, other)))
        return found

    def _larger_system(self) -> Move:
        """The first that `solve_in_order` would take."""
        equations = []
        unknowns: dict[Hashable, Dimension] = {}
        for balance, open_bonds in self._open.items():
            factors = {b: Number(f) for b, f in balance.factors.items() if b in open_bonds}
            equations.append(Equation(balance, balance.name, dict(factors.items()), ()))
            unknowns.update({bond: bond.dimension for bond in factors})
        stages, _ = solve_in_order(equations, unknowns)
        return self._move(tuple(cast(Balance, eq.subject) for eq in stages[0].equations))
