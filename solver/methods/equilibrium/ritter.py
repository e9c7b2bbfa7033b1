"""The sums from which two cut bars drop out, although they share no node."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from ...algebra.scalars import close, is_exact, snap
from ...calculation.tree import Expr, Number
from ...hand.measures import Beyond, Place, X, Z, is_inclined, projection
from ...model.structure import Member, Structure
from .bodies import Body

POINT_NAMES = "PSTUW"
# In units of the truss's own size: how far off a point may lie, and how large its figure may get.
FARTHEST = 3.0
LARGEST_FIGURE = 1.25


@dataclass(frozen=True)
class Across:
    """The sum of the forces at right angles to an inclined bar."""

    member: str


@dataclass(frozen=True)
class Crossing:
    """Where the line of a `sloping` bar meets that of a level or upright one, the `straight` one.

    It lies the `distance` from the sloping bar's `node`, measured along the straight bar.
    """

    name: str
    straight: str
    sloping: str
    node: str
    point: Beyond = field(compare=False)
    distance: Expr = field(compare=False)
    fits_figure: bool = field(compare=False)


def upward_normal(member: Member) -> Place:
    x, z = member.normal
    return (x, z) if z < 0 else (-x, -z)


def sums_across(bars: Sequence[Member], at_joint: bool) -> list[Across]:
    """Across two bars of one direction. At a joint, a right angle makes it as short."""
    found: list[Member] = []
    for first, second in combinations(filter(is_inclined, bars), 2):
        is_square = at_joint and not _cosine(first.direction, second.direction)
        is_new = not any(_are_parallel(first, other) for other in found)
        if is_new and (is_square or _are_parallel(first, second)):
            found.append(first)
    return [Across(member.name) for member in found]


def _are_parallel(first: Member, second: Member) -> bool:
    return not _cosine(first.direction, second.normal)


def _cosine(first: Place, second: Place) -> float:
    return snap(float(first[X]) * float(second[X]) + float(first[Z]) * float(second[Z]), 100)


def crossings(structure: Structure, body: Body, bars: Sequence[Member]) -> Iterator[Crossing]:
    """Those that are worth using: at a round distance, not too far off, and in no node."""
    names = [name for name in POINT_NAMES if name not in structure.nodes]
    for straight in (bar for bar in bars if not is_inclined(bar)):
        for sloping in filter(is_inclined, bars):
            if names and (found := _crossing(structure, body, straight, sloping, names[0])):
                del names[0]
                yield found


def _crossing(
    structure: Structure, body: Body, straight: Member, sloping: Member, name: str
) -> Crossing | None:
    """By similar triangles, the gap between the bars closes after gap · run/rise."""
    if {straight.start.name, straight.end.name} & {sloping.start.name, sloping.end.name}:
        return None
    along, across = (X, Z) if straight.direction[X] else (Z, X)
    node = sloping.start if sloping.start.name in body else sloping.end
    start = node.x, node.z
    level = straight.position(0.0)[across]
    gap = level - start[across]
    run, rise = (projection(sloping, 0.0, sloping.length, axis) for axis in (along, across))
    distance = Number(abs(gap)) * run / rise
    if not is_exact(distance.value) and not close(distance.value, round(distance.value, 2)):
        return None
    forwards = float(gap) * float(sloping.direction[X]) * float(sloping.direction[Z]) > 0
    anchor = (node.x, level) if along == X else (level, node.z)
    point = Beyond(anchor, along, distance.value if forwards else -distance.value)
    x, z = map(float, point.place)
    places = {name: (float(node.x), float(node.z)) for name, node in structure.nodes.items()}
    size = _extent([place[along] for place in places.values()])
    is_node = any(abs(x - px) + abs(z - pz) < 1e-9 * size for px, pz in places.values())
    if is_node or float(distance.value) > FARTHEST * size:
        return None
    shown = [place[along] for name, place in places.items() if name in body]
    fits = _extent([*shown, (x, z)[along]]) <= LARGEST_FIGURE * size
    return Crossing(name, straight.name, sloping.name, node.name, point, distance, fits)


def _extent(coordinates: list[float]) -> float:
    return max(coordinates) - min(coordinates)
