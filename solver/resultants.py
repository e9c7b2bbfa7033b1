"""Loads as single forces with their lever arms, as they enter equilibrium equations."""

from collections.abc import Iterator
from dataclasses import dataclass

from .calculation import Expr, Number, Sum, fraction, length
from .loads import LineLoad, Load, PointLoad
from .model import Member, Structure
from .quantities import Point, Reaction
from .scalars import snap
from .state import State


@dataclass(frozen=True)
class Resultant:
    """A force of `size` times the global direction (x, z) at a place, or a moment if `turning`."""

    size: Expr
    x: float
    z: float
    direction: tuple[float, float] = (0.0, 0.0)
    turning: bool = False

    def share(self, equation: str, pole: tuple[float, float] = (0.0, 0.0)) -> float:
        """Its factor in "H" (right), "V" (up) or "M" (counter-clockwise about the pole)."""
        along_x, along_z = self.direction
        if equation != "M":
            return along_x if equation == "H" else -along_z
        if self.turning:
            return 1.0
        first, second = (self.z - pole[1]) * along_x, (self.x - pole[0]) * along_z
        return snap(first - second, 100 * (abs(self.x) + abs(self.z) + abs(first)))

    def term(self, equation: str, pole: tuple[float, float] = (0.0, 0.0)) -> Expr:
        share = self.share(equation, pole)
        product = self.size * Number(
            abs(share), "factor" if equation != "M" or self.turning else "root"
        )
        return -product if share < 0 else product


def signed(
    size: Expr, value: float, x: float, z: float, way: tuple[float, float] | None
) -> Resultant:
    """A positive size with the direction in which it acts. Without a `way` it is a moment."""
    if way is None:
        return Resultant(-size if value < 0 else size, x, z, turning=True)
    return Resultant(size, x, z, (-way[0], -way[1]) if value < 0 else way)


def resultants(structure: Structure, load: Load) -> Iterator[Resultant]:
    if isinstance(load, PointLoad):
        x, z = structure.position(load.point)
        for value, way in ((load.Fx, (1.0, 0.0)), (load.Fz, (0.0, 1.0)), (load.M, None)):
            if value:
                yield signed(Number(abs(value)), value, x, z, way)
    elif isinstance(load, LineLoad) and load.kind not in ("mt", "qy"):
        yield from _of_line(structure.members[load.member], load)


def _of_line(member: Member, load: LineLoad) -> Iterator[Resultant]:
    """A rectangle, a triangle and a parabola, each at its own centre."""
    ways = {"qx": (1.0, 0.0), "qz": (0.0, 1.0), "q": member.normal, "n": member.direction}
    span = load.end - load.start
    loaded = span * abs(member.direction[load.kind == "qx"]) if load.projected else span
    first, last = load.values[0], load.values[-1]
    uniform = min(first, last, key=abs) if first * last > 0 else 0.0
    rise = load.values[1] - (first + last) / 2 if len(load.values) == 3 else 0.0
    parts = [
        (uniform, Number(1, "factor"), span / 2),
        (first - uniform, fraction(1, 2), span / 3),
        (last - uniform, fraction(1, 2), 2 * span / 3),
        (rise, fraction(2, 3), span / 2),
    ]
    for value, factor, centre in parts:
        if snap(value, max(map(abs, load.values))) and loaded:
            size = factor * abs(value) * length(loaded)
            yield signed(size, value, *member.position(load.start + centre), ways.get(load.kind))


def balance(state: State, origin: str) -> list[Expr]:
    """ΣH, ΣV and ΣM about a node, over all loads and reactions."""
    structure = state.structure
    loads = list(state.loads)
    for node in structure.supports:
        rh, rv, rm = (state.value(Reaction(kind, node)) for kind in ("Rh", "Rv", "Rm"))
        loads.append(PointLoad(Point(node), rh, -rv, rm))
    forces = [part for load in loads for part in resultants(structure, load)]
    pole = structure.position(Point(origin))
    sums = [Sum(force.term(equation, pole) for force in forces) for equation in "HVM"]
    for total, kind in zip(sums, "NQM", strict=True):
        total.value = snap(total.value, 1000 * state.scale(kind))
    return list(sums)
