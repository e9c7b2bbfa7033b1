"""Loads as single forces with their lever arms, as they enter equilibrium equations."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..algebra.scalars import snap
from ..calculation.solve_in_order import scaled
from ..calculation.tree import Expr, Number, Sum, Tagged, fraction, length
from ..mechanics.state import State
from ..model.loads import LineLoad, Load, PointLoad
from ..model.quantities import Point, Reaction
from ..model.structure import Member, Structure

Place = tuple[float, float]
RIGHT, UP = (1.0, 0.0), (0.0, -1.0)


@dataclass(frozen=True)
class Action:
    """Where a force of size one acts, and its `way` as (x, z). Without a way it is a moment."""

    place: Place
    way: Place | None
    sense: float = 1.0

    def along(self, direction: Place) -> float:
        if self.way is None:
            return 0.0
        return snap(self.sense * (self.way[0] * direction[0] + self.way[1] * direction[1]), 100)

    def about(self, pole: Place) -> float:
        """Its moment, counter-clockwise."""
        if self.way is None:
            return self.sense
        (x, z), (along_x, along_z) = self.place, self.way
        lever = (z - pole[1]) * along_x - (x - pole[0]) * along_z
        return snap(self.sense * lever, 100 * sum(abs(float(v)) for v in (x, z, *pole)))

    def reversed(self) -> "Action":
        return Action(self.place, self.way, -self.sense)

    def factor(self, axis: Place, turning: bool) -> Expr:
        """Its factor in the sum of forces along the axis, or of moments about that point."""
        if not turning:
            return Number(self.along(axis), "factor")
        return Number(self.about(axis), "root" if self.way else "factor")


@dataclass(frozen=True)
class Resultant:
    size: Expr
    action: Action

    def term(self, axis: Place, turning: bool = False) -> Expr:
        return scaled(self.size, self.action.factor(axis, turning))


def _load(size: Expr, value: float, place: Place, way: Place | None, shape: str) -> Resultant:
    return Resultant(
        Tagged("load_term", size, shape), Action(place, way, -1.0 if value < 0 else 1.0)
    )


def resultants(structure: Structure, load: Load) -> Iterator[Resultant]:
    """Each has a positive size."""
    if isinstance(load, PointLoad):
        place = structure.position(load.point)
        for value, way in ((load.Fx, RIGHT), (load.Fz, (0.0, 1.0)), (load.M, None)):
            if value:
                yield _load(Number(abs(value)), value, place, way, "peak" if way else "moment")
    elif isinstance(load, LineLoad) and load.kind not in ("mt", "qy"):
        yield from _of_line(structure.members[load.member], load)


def _of_line(member: Member, load: LineLoad) -> Iterator[Resultant]:
    """A rectangle, a triangle and a parabola, each at its own centre."""
    ways = {"qx": RIGHT, "qz": (0.0, 1.0), "q": member.normal, "n": member.direction}
    span = load.end - load.start
    loaded = span * abs(member.direction[load.kind == "qx"]) if load.projected else span
    first, last = load.values[0], load.values[-1]
    uniform = min(first, last, key=abs) if first * last > 0 else 0.0
    rise = load.values[1] - (first + last) / 2 if len(load.values) == 3 else 0.0
    parts = [
        (uniform, Number(1, "factor"), span / 2, "parabola"),
        (first - uniform, fraction(1, 2), span / 3, "falling"),
        (last - uniform, fraction(1, 2), 2 * span / 3, "rising"),
        (rise, fraction(2, 3), span / 2, "quartic"),
    ]
    for value, factor, centre, shape in parts:
        if snap(value, 100 * max(map(abs, load.values))) and loaded:
            size = factor * abs(value) * length(loaded)
            yield _load(
                size, value, member.position(load.start + centre), ways.get(load.kind), shape
            )


def reaction_action(structure: Structure, reaction: Reaction) -> Action:
    """The action of a positive reaction."""
    support = structure.supports[reaction.node]
    (u_x, u_z, _), (w_x, w_z, _) = support.axis("u"), support.axis("w")
    ways = {"Rh": RIGHT, "Rv": UP, "Ru": (u_x, u_z), "Rw": (-w_x, -w_z)}
    return Action(structure.position(Point(reaction.node)), ways.get(reaction.kind))


def turned_reaction(
    structure: Structure, reaction: Reaction, own: Callable[[Reaction], Expr]
) -> Expr:
    """Rh or Rv from the forces in a support's own axes. A reaction that it cannot give is zero."""
    way = {"Rh": RIGHT, "Rv": UP}.get(reaction.kind)
    given = [r for r in structure.reactions if r.node == reaction.node]
    return Sum(Resultant(own(r), reaction_action(structure, r)).term(way) for r in given if way)


def balance(state: State, origin: str) -> list[Expr]:
    """ΣH, ΣV and ΣM about a node, over all loads and reactions."""
    structure = state.structure
    forces = [part for load in state.loads for part in resultants(structure, load)]
    forces += [
        Resultant(Number(state.value(r)), reaction_action(structure, r))
        for r in structure.reactions
    ]
    axes = ((RIGHT, False), (UP, False), (structure.position(Point(origin)), True))
    sums = [Sum(force.term(*axis) for force in forces) for axis in axes]
    for total, kind in zip(sums, "NQM", strict=True):
        total.value = snap(total.value, 1000 * state.scale(kind))
    return list(sums)
