"""The sums of forces and of moments that can be written for a free body."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple, cast

from ...calculation.solve_in_order import Equation
from ...calculation.tree import Expr, Number
from ...hand.resultants import RIGHT, UP, Action, Place, Resultant
from ...model.quantities import Point, Reaction
from .bodies import Bodies, Body, Bond, HingeForce
from .loading import FreeBody, Loading

AXES: dict[Hashable, Place] = {"H": RIGHT, "V": UP}
# A pole is harder to see if it lies off a beam, or where no cut bar of a truss ends.
FAR_POLE_EFFORT = 4
ROUND_OFF = 1e-9


class _PlainAction(NamedTuple):
    """An action without its symbols: its parts to the right and downwards, and its moment."""

    right: float
    down: float
    about_origin: float

    @staticmethod
    def of(action: Action) -> "_PlainAction":
        if action.way is None:
            return _PlainAction(0.0, 0.0, action.sense)
        right, down = (action.sense * float(part) for part in action.way)
        x, z = map(float, action.place)
        return _PlainAction(right, down, z * right - x * down)


class Sums:
    """Many sums are looked at, and few are used. So each is first drafted in plain numbers.

    A draft has no terms. Its `effort` counts the loads that would be among them.
    """

    def __init__(self, bodies: Bodies, loading: Loading) -> None:
        self.bodies = bodies
        self.structure = bodies.structure
        self.loading = loading
        nodes = self.structure.nodes
        self._places = {name: _plain((node.x, node.z)) for name, node in nodes.items()}
        self._extent = max(abs(x) + abs(z) for x, z in self._places.values())
        # The route looks at a body again after each stage.
        self._bonds: dict[Body, dict[Bond, Action]] = {}
        self._loads: dict[Body, list[Resultant]] = {}
        self._drafts: dict[Body, list[Equation]] = {}

    def bonds(self, body: Body) -> dict[Bond, Action]:
        if body not in self._bonds:
            actions = {bond: grip.acting_on(body) for bond, grip in self.bodies.grips.items()}
            self._bonds[body] = {bond: action for bond, action in actions.items() if action}
        return self._bonds[body]

    def loads(self, body: Body) -> list[Resultant]:
        if body not in self._loads:
            self._loads[body] = self.loading.resultants_on(FreeBody(body))
        return self._loads[body]

    def drafts(self, body: Body) -> list[Equation]:
        if body not in self._drafts:
            names: list[Hashable] = list(AXES)
            far_poles: list[Point] = []
            if not self.bodies.is_joint(body):
                poles = self._poles(self.bonds(body))
                far_poles = [pole for pole in self._meeting_points(body) if pole not in poles]
                if not self.structure.is_truss:
                    far_poles += [pole for pole in poles if self._is_off(pole, body)]
                names += [pole for pole in poles if pole not in far_poles]
            bonds = {bond: _PlainAction.of(action) for bond, action in self.bonds(body).items()}
            loads = [_PlainAction.of(load.action) for load in self.loads(body)]
            drafts = [self._draft(body, name, bonds, loads) for name in names]
            for pole in far_poles:
                draft = self._draft(body, pole, bonds, loads)
                drafts.append(replace(draft, effort=draft.effort + FAR_POLE_EFFORT))
            self._drafts[body] = drafts
        return self._drafts[body]

    def written_out(self, draft: Equation) -> Equation:
        body = cast(Body, draft.subject)
        axis, turning = self._axis(draft.name)
        actions = self.bonds(body)
        factors = {
            bond: self.loading.factor(actions[cast(Bond, bond)], axis, turning)
            for bond in draft.factors
        }
        terms = [self.loading.term(load, axis, turning) for load in self.loads(body)]
        return Equation(body, draft.name, factors, [term for term in terms if term.value])

    def _axis(self, name: Hashable) -> tuple[Place, bool]:
        """The direction of a sum of forces, or the pole of a sum of moments."""
        if isinstance(name, Point):
            return self.structure.position(name), True
        return AXES[name], False

    def _draft(
        self, body: Body, name: Hashable, bonds: dict[Bond, _PlainAction], loads: list[_PlainAction]
    ) -> Equation:
        shares = zip(bonds, self._shares(bonds.values(), name), strict=True)
        factors: dict[Hashable, Expr] = {bond: Number(share) for bond, share in shares if share}
        effort = len([share for share in self._shares(loads, name) if share])
        return Equation(body, name, factors, (), effort)

    def _shares(self, actions: Iterable[_PlainAction], name: Hashable) -> list[float]:
        """Each action's factor in the sum of this name."""
        if isinstance(name, Point):
            x, z = self._places[str(name.node)]
            shares = [moment - z * right + x * down for right, down, moment in actions]
            least = ROUND_OFF * self._extent
        else:
            x, z = AXES[name]
            shares = [x * right + z * down for right, down, _ in actions]
            least = ROUND_OFF
        return [share if abs(share) > least else 0.0 for share in shares]

    def _poles(self, bonds: dict[Bond, Action]) -> list[Point]:
        """The nodes on the forces' lines of action, about which they have no moment."""
        nodes = []
        for bond in bonds:
            if isinstance(bond, Reaction | HingeForce):
                nodes.append(bond.node)
                continue
            member = self.structure.members[bond.member]
            if member.bar or bond.x == 0:
                nodes.append(member.start.name)
            if member.bar or bond.x != 0:
                nodes.append(member.end.name)
        return [Point(node) for node in dict.fromkeys(nodes)]

    def _is_off(self, pole: Point, body: Body) -> bool:
        """Whether the pole is the far end of a bar."""
        if pole.node in body:
            return False
        return not any(m.name in body for m in self.structure.attached[str(pole.node)] if not m.bar)

    def _meeting_points(self, body: Body) -> Iterable[Point]:
        """The nodes in which the lines of two cut bars meet."""
        bars = [_PlainAction.of(action) for action in self.bonds(body).values() if action.through]
        if len(bars) < 2:
            return
        for pole in map(Point, self._places):
            if self._shares(bars, pole).count(0.0) > 1:
                yield pole


def _plain(place: Place) -> Place:
    return float(place[0]), float(place[1])
