"""The actions on a structure."""

from dataclasses import dataclass, replace

from ..algebra.polynomial import Polynomial
from ..algebra.scalars import snap, sqrt
from .quantities import Displacement, Force, Movement, Point
from .structure import Member, Structure

# The n, q and m of the line loads that are given in a member's own axes.
LOCAL_PARTS = {"n": (1.0, 0.0, 0.0), "q": (0.0, 1.0, 0.0), "m": (0.0, 0.0, 1.0)}


@dataclass(frozen=True)
class PointLoad:
    """Forces in global axes, and moments. Fy acts out of the plane, towards the reader."""

    point: Point
    Fx: float = 0.0
    Fz: float = 0.0
    M: float = 0.0
    Mt: float = 0.0
    Fy: float = 0.0


@dataclass(frozen=True)
class LineLoad:
    """qx, qz, qy (global), q, n (local), m or mt, with one, two or three evenly spaced values."""

    member: str
    kind: str
    values: tuple[float, ...]
    start: float
    end: float
    projected: bool = False

    def local_parts(self, member: Member) -> tuple[float, float, float]:
        """The n, q and m per member length that a value of one stands for."""
        if self.kind == "qx":
            along, across = member.local(self.loaded_share(member), 0.0)
        elif self.kind == "qz":
            along, across = member.local(0.0, self.loaded_share(member))
        else:
            return LOCAL_PARTS.get(self.kind, (0.0, 0.0, 0.0))
        return along, across, 0.0

    def loaded_share(self, member: Member) -> float:
        """The length that the values refer to, per member length."""
        if not self.projected:
            return 1.0
        cos, sin = member.direction
        return abs(sin) if self.kind == "qx" else abs(cos)


@dataclass(frozen=True)
class Temperature:
    """Uniform warming T, and dT: the dashed side minus the other side."""

    member: str
    T: float = 0.0
    dT: float = 0.0


@dataclass(frozen=True)
class Settlement:
    """A movement of a support, or of the foot of its spring, in the support's own axes."""

    node: str
    freedom: str
    value: float


@dataclass(frozen=True)
class ImposedGap:
    """An imposed kink, slip or opening, on which a positive force does the work force · value."""

    force: Force
    value: float


Load = PointLoad | LineLoad | Temperature | Settlement | ImposedGap
Loads = tuple[Load, ...]


def clipped(load: LineLoad, start: float, end: float) -> LineLoad | None:
    """The part of a line load between two places, if there is one."""
    start, end = max(start, load.start), min(end, load.end)
    if end - start <= 1e-9 * load.end:
        return None
    if len(load.values) == 1 or (start, end) == (load.start, load.end):
        return replace(load, start=start, end=end)
    shape = Polynomial.through(load.start, load.end, load.values)
    steps = len(load.values) - 1
    places = [start + (end - start) * i / steps for i in range(steps + 1)]
    size = 100 * max(map(abs, load.values))
    values = tuple(snap(shape(x), size) for x in places)
    return replace(load, values=values, start=start, end=end)


def uniform_part(first: float, last: float) -> float:
    """The rectangle in a trapezoid with these end values. Unlike signs leave two triangles."""
    if first * last > 0:
        return min(first, last, key=abs)
    return 0.0


def thermal_strains(structure: Structure, loads: Loads, name: str) -> tuple[float, float]:
    """A member's strain and curvature from temperature."""
    member = structure.members[name]
    strain = curvature = 0.0
    for load in loads:
        if isinstance(load, Temperature) and load.member == name and member.alpha:
            strain += member.alpha * load.T
            curvature += member.alpha * load.dT / (member.h or 1.0)
    return strain, curvature


def imposed(loads: Loads, node: str, freedom: str) -> float:
    """How far the loads move a support in one of its own axes."""
    total = 0.0
    for load in loads:
        if isinstance(load, Settlement) and load.node == node and load.freedom == freedom:
            total += load.value
    return total


def twists(load: Load) -> bool:
    if isinstance(load, Settlement):
        return load.freedom == "twist"
    if isinstance(load, PointLoad):
        return bool(load.Mt)
    return isinstance(load, LineLoad) and load.kind == "mt"


def leaves_plane(load: Load) -> bool:
    if isinstance(load, PointLoad):
        return bool(load.Fy)
    return isinstance(load, LineLoad) and load.kind == "qy"


def unit_loads(structure: Structure, movement: Movement) -> tuple[PointLoad, ...]:
    """The loads of size one whose work is the movement."""
    if isinstance(movement, Displacement):
        return (load_along(movement.kind, movement.point, 1.0),)
    first, second = movement.first, movement.second
    if movement.kind != "distance":
        return load_along(movement.kind, first, -1.0), load_along(movement.kind, second, 1.0)
    x1, z1 = structure.position(first)
    x2, z2 = structure.position(second)
    distance = sqrt((x2 - x1) ** 2 + (z2 - z1) ** 2)
    cos, sin = (x2 - x1) / distance, (z2 - z1) / distance
    return PointLoad(first, -cos, -sin), PointLoad(second, cos, sin)


def load_along(kind: str, point: Point, size: float) -> PointLoad:
    """The force or moment that does work on a movement of this kind."""
    component = {"u": "Fx", "w": "Fz", "phi": "M", "twist": "Mt"}[kind]
    return PointLoad(point, **{component: size})
