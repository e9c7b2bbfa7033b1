"""Loads as single forces with their lever arms, as they enter equilibrium equations."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..algebra.scalars import snap
from ..calculation.solve_in_order import scaled
from ..calculation.tree import Expr, Number, Sum, Tagged, fraction, length
from ..mechanics.state import State
from ..model.loads import LineLoad, Load, PointLoad, uniform_part
from ..model.quantities import Point, Reaction
from ..model.structure import Member, Structure

Place = tuple[float, float]
RIGHT, UP, DOWN = (1.0, 0.0), (0.0, -1.0), (0.0, 1.0)


@dataclass(frozen=True)
class Action:
    """Where a force of size one acts, and its `way` as (x, z). Without a way it is a moment."""

    place: Place
    way: Place | None
    sense: float = 1.0

    def along(self, direction: Place) -> float:
        if self.way is None:
            return 0.0
        cosine = self.way[0] * direction[0] + self.way[1] * direction[1]
        return snap(self.sense * cosine, 100)

    def about(self, pole: Place) -> float:
        """Its moment, counter-clockwise."""
        if self.way is None:
            return self.sense
        x, z = self.place
        pole_x, pole_z = pole
        along_x, along_z = self.way
        lever = (z - pole_z) * along_x - (x - pole_x) * along_z
        size = sum(abs(float(value)) for value in (x, z, pole_x, pole_z))
        return snap(self.sense * lever, 100 * size)

    def reversed(self) -> "Action":
        return Action(self.place, self.way, -self.sense)

    def factor(self, axis: Place, turning: bool) -> Expr:
        """Its factor in the sum of forces along the axis, or of moments about that point."""
        if not turning:
            return Number(self.along(axis), "factor")
        if self.way is None:
            return Number(self.sense, "factor")
        return Number(self.about(axis), "root")


@dataclass(frozen=True)
class Resultant:
    size: Expr
    action: Action

    def term(self, axis: Place, turning: bool = False) -> Expr:
        return scaled(self.size, self.action.factor(axis, turning))


def _load(size: Expr, value: float, place: Place, way: Place | None, shape: str) -> Resultant:
    """The sign of the load's `value` goes into the action. `shape` is that of its moment diagram."""
    sense = -1.0 if value < 0 else 1.0
    return Resultant(Tagged("load_term", size, shape), Action(place, way, sense))


def resultants(structure: Structure, load: Load) -> Iterator[Resultant]:
    """Each has a positive size."""
    if isinstance(load, PointLoad):
        place = structure.position(load.point)
        parts = ((load.Fx, RIGHT, "peak"), (load.Fz, DOWN, "peak"), (load.M, None, "moment"))
        for value, way, shape in parts:
            if value:
                yield _load(Number(abs(value)), value, place, way, shape)
    elif isinstance(load, LineLoad) and load.kind not in ("mt", "qy"):
        yield from _of_line(structure.members[load.member], load)


def _of_line(member: Member, load: LineLoad) -> Iterator[Resultant]:
    """A rectangle, a triangle and a parabola, each at its own centre."""
    way = {"qx": RIGHT, "qz": DOWN, "q": member.normal, "n": member.direction}.get(load.kind)
    span = load.end - load.start
    loaded = span * load.loaded_share(member) if load.projected else span
    if not loaded:
        return
    first, last = load.values[0], load.values[-1]
    uniform = uniform_part(first, last)
    rise = 0.0
    if len(load.values) == 3:
        rise = load.values[1] - (first + last) / 2
    parts = [
        (uniform, Number(1, "factor"), span / 2, "parabola"),
        (first - uniform, fraction(1, 2), span / 3, "falling"),
        (last - uniform, fraction(1, 2), 2 * span / 3, "rising"),
        (rise, fraction(2, 3), span / 2, "quartic"),
    ]
    largest = max(map(abs, load.values))
    for value, factor, centre, shape in parts:
        if snap(value, 100 * largest):
            size = factor * abs(value) * length(loaded)
            yield _load(size, value, member.position(load.start + centre), way, shape)


def reaction_action(structure: Structure, reaction: Reaction) -> Action:
    """The action of a positive reaction."""
    support = structure.supports[reaction.node]
    u_x, u_z, _ = support.axis("u")
    w_x, w_z, _ = support.axis("w")
    ways = {"Rh": RIGHT, "Rv": UP, "Ru": (u_x, u_z), "Rw": (-w_x, -w_z)}
    return Action(structure.position(Point(reaction.node)), ways.get(reaction.kind))


def turned_reaction(
    structure: Structure, reaction: Reaction, own: Callable[[Reaction], Expr]
) -> Expr:
    """Rh or Rv from the forces in a support's own axes. A reaction that it cannot give is zero."""
    way = {"Rh": RIGHT, "Rv": UP}.get(reaction.kind)
    if way is None:
        return Sum([])
    given = [other for other in structure.reactions if other.node == reaction.node]
    forces = [Resultant(own(other), reaction_action(structure, other)) for other in given]
    return Sum(force.term(way) for force in forces)


def balance(state: State, origin: str) -> list[Expr]:
    """ΣH, ΣV and ΣM about a node, over all loads and reactions."""
    structure = state.structure
    forces: list[Resultant] = []
    for load in state.loads:
        forces += resultants(structure, load)
    for reaction in structure.reactions:
        size = Number(state.value(reaction))
        forces.append(Resultant(size, reaction_action(structure, reaction)))
    pole = structure.position(Point(origin))
    sums: list[Expr] = [
        Sum(force.term(RIGHT) for force in forces),
        Sum(force.term(UP) for force in forces),
        Sum(force.term(pole, turning=True) for force in forces),
    ]
    for total, kind in zip(sums, "NQM", strict=True):
        total.value = snap(total.value, 1000 * state.scale(kind))
    return sums
