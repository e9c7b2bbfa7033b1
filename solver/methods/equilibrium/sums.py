"""The sums of forces and of moments that can be written for a free body."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple, cast

from ...calculation.solve_in_order import Equation
from ...calculation.tree import Expr, Number
from ...hand.resultants import RIGHT, UP, Action, Place, Resultant
from ...model.quantities import Point, Reaction, SectionForce
from ...model.structure import Member
from .bodies import Bodies, Body, Bond, HingeForce
from .loading import FreeBody, Loading
from .ritter import Across, Crossing, crossings, sums_across, upward_normal

AXES: dict[Hashable, Place] = {"H": RIGHT, "V": UP}
# A pole is harder to see if it lies off a beam, or where no cut bar of a truss ends.
FAR_POLE_EFFORT = 4
UNSEEN_POLE_EFFORT = 8
# At a joint, ΣH and ΣV come first whenever one of them will do.
ACROSS_EFFORT = 20
RITTER_BARS = 3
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
            self._bonds[body] = {
                bond: self.loading.as_drawn(bond, action, body)
                for bond, action in actions.items()
                if action
            }
        return self._bonds[body]

    def loads(self, body: Body) -> list[Resultant]:
        if body not in self._loads:
            self._loads[body] = self.loading.resultants_on(FreeBody(body))
        return self._loads[body]

    def drafts(self, body: Body) -> list[Equation]:
        if body not in self._drafts:
            bonds = {bond: _PlainAction.of(action) for bond, action in self.bonds(body).items()}
            loads = [_PlainAction.of(load.action) for load in self.loads(body)]
            self._drafts[body] = [
                self._draft(body, name, effort, bonds, loads)
                for name, effort in self._names(body).items()
            ]
        return self._drafts[body]

    def written_out(self, draft: Equation) -> Equation:
        body = cast(Body, draft.subject)
        actions = {bond: self.bonds(body)[cast(Bond, bond)] for bond in draft.factors}
        loads = self.loads(body)
        if isinstance(draft.name, Crossing):
            pole = draft.name.point
            factors = {bond: one.factor(pole.place, True, pole) for bond, one in actions.items()}
            terms = [load.term(pole.place, True, pole) for load in loads]
        else:
            axis, turning = self._axis(draft.name)
            factors = {b: self.loading.factor(one, axis, turning) for b, one in actions.items()}
            terms = [self.loading.term(load, axis, turning) for load in loads]
        return Equation(body, draft.name, factors, [term for term in terms if term.value])

    def _names(self, body: Body) -> dict[Hashable, int]:
        """The body's sums, each with the effort of seeing it."""
        names: dict[Hashable, int] = dict.fromkeys(AXES, 0)
        bars = self.cut_bars(body)
        if self.bodies.is_joint(body):
            names.update(dict.fromkeys(sums_across(bars, at_joint=True), ACROSS_EFFORT))
            if self.structure.is_truss and len(bars) == 1:
                # The reaction of a support with one bar has no moment about the bar's far end.
                (far_end,) = {bars[0].start.name, bars[0].end.name} - body
                names[Point(far_end)] = ACROSS_EFFORT
            return names
        poles = self._poles(self.bonds(body))
        meeting_points = list(self._meeting_points(body))
        if self.structure.is_truss and len(bars) >= RITTER_BARS:
            poles = [pole for pole in poles if pole in meeting_points]
        far_poles = [pole for pole in meeting_points if pole not in poles]
        if not self.structure.is_truss:
            far_poles += [pole for pole in poles if self._is_off(pole, body)]
        names.update(dict.fromkeys((pole for pole in poles if pole not in far_poles), 0))
        names.update(dict.fromkeys(far_poles, FAR_POLE_EFFORT))
        if self.structure.is_truss and len(bars) == RITTER_BARS:
            names.update(dict.fromkeys(sums_across(bars, at_joint=False), FAR_POLE_EFFORT))
            for crossing in crossings(self.structure, body, bars):
                names[crossing] = FAR_POLE_EFFORT if crossing.fits_figure else UNSEEN_POLE_EFFORT
        return names

    def cut_bars(self, body: Body) -> list[Member]:
        members = [self.structure.members[bond.member] for bond in self._axial_forces(body)]
        return [member for member in members if member.bar]

    def _axial_forces(self, body: Body) -> list[SectionForce]:
        return [b for b in self.bonds(body) if isinstance(b, SectionForce) and b.kind == "N"]

    def _axis(self, name: Hashable) -> tuple[Place, bool]:
        """The direction of a sum of forces, or the pole of a sum of moments."""
        if isinstance(name, Point):
            return self.structure.position(name), True
        if isinstance(name, Crossing):
            return name.point.place, True
        if isinstance(name, Across):
            return upward_normal(self.structure.members[name.member]), False
        return AXES[name], False

    def _draft(
        self,
        body: Body,
        name: Hashable,
        effort: int,
        bonds: dict[Bond, _PlainAction],
        loads: list[_PlainAction],
    ) -> Equation:
        shares = zip(bonds, self._shares(bonds.values(), name), strict=True)
        factors: dict[Hashable, Expr] = {bond: Number(share) for bond, share in shares if share}
        effort += len([share for share in self._shares(loads, name) if share])
        return Equation(body, name, factors, (), effort)

    def _shares(self, actions: Iterable[_PlainAction], name: Hashable) -> list[float]:
        """Each action's factor in the sum of this name."""
        if isinstance(name, Point):
            (x, z), turning = self._places[str(name.node)], True
        else:
            axis, turning = self._axis(name)
            x, z = _plain(axis)
        if turning:
            shares = [moment - z * right + x * down for right, down, moment in actions]
            least = ROUND_OFF * self._extent
        else:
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
        bars = [_PlainAction.of(self.bonds(body)[bond]) for bond in self._axial_forces(body)]
        if len(bars) < 2:
            return
        for pole in map(Point, self._places):
            if self._shares(bars, pole).count(0.0) > 1:
                yield pole


def _plain(place: Place) -> Place:
    return float(place[0]), float(place[1])
