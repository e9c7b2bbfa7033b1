"""The symmetric and the antisymmetric part of a load case, as loads on the half system.

With a load L on the left and the image R of the load on the right, the parts are (L + R)/2 and
(L − R)/2. So 10 kN/m on the left of two spans gives 5 kN/m in both parts. If one part vanishes, the
other is L itself. A load on the axis is in one part only, and the half takes half of its force.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ...algebra.scalars import close
from ...calculation.tree import Expr, Number, Sum, fraction
from ...hand.resultants import DOWN, RIGHT, resultants
from ...mechanics.state import member_loadings
from ...model.loads import Load, Loads, PointLoad
from ...model.structure import FREEDOMS, Structure
from .folded_loads import HEAT_KINDS, LINE_KINDS, FoldedCase, FoldedLoad
from .folding import Folding, mirror_sign
from .half_system import HalfSystem
from .mirror import ANTISYMMETRIC, SYMMETRIC, NoHalfSystemError, same

CLEARLY = 1e-6


@dataclass(frozen=True)
class HalfLoad:
    """A load of the half system, with the calculation of each of its values.

    A force on the axis `is_shared` with the other half.
    """

    place: FoldedLoad
    sizes: tuple[Expr, ...]
    is_shared: bool = False

    @property
    def load(self) -> Load:
        return self.place.with_sizes(tuple(size.value for size in self.sizes))

    @property
    def stations(self) -> list[float]:
        return _stations(self.place, len(self.sizes))


def load_parts(folding: Folding, loads: Loads) -> dict[int, list[HalfLoad]]:
    """By parity, those parts that do not vanish. No load at all counts as symmetric."""
    case = FoldedCase(folding, loads)
    _require_idle_hold(folding, loads)
    parts = {}
    for parity in (SYMMETRIC, ANTISYMMETRIC):
        if part := [*_combined(case, parity), *_on_axis(case, parity)]:
            parts[parity] = part
    if len(parts) == 2:
        return parts
    parity = next(iter(parts), SYMMETRIC)
    return {parity: [*map(_as_given, case.left), *_on_axis(case, parity)]}


def has_oblique_resultant(structure: Structure, loads: Loads) -> bool:
    """Such loads have both parts: a symmetric one sums to no Fx, and an antisymmetric one to no Fz.

    This is far cheaper than finding the parts.
    """
    forces = [force for load in loads for force in resultants(structure, load)]
    size = max((abs(float(force.size.value)) for force in forces), default=0.0)
    totals = [
        sum(float(force.size.value) * float(force.action.along(way)) for force in forces)
        for way in (RIGHT, DOWN)
    ]
    return all(abs(total) > CLEARLY * size for total in totals)


def on_half_system(half: HalfSystem, part: Iterable[HalfLoad]) -> Loads:
    """Where a column is left out, the nodes that it carries settle with its foot."""
    loads: list[Load] = []
    for entry in part:
        place = entry.place
        name = place.member.name if place.member else str(place.node)
        column = half.column_of(name)
        if column and place.kind == "w":
            loads += [replace(entry, place=replace(place, node=n)).load for n in column.carried]
        elif name in half.structure.members or name in half.structure.nodes:
            loads.append(entry.load)
        else:
            raise NoHalfSystemError(
                f"{name} is loaded, but has no part in the half system. Move that load"
            )
    return tuple(loads)


def _require_idle_hold(folding: Folding, loads: Loads) -> None:
    node = folding.mirror.lone_hold
    if node is None:
        return
    forces = list(_horizontal_forces(folding.whole, loads))
    size = max((abs(float(force)) for force in forces), default=0.0)
    if not same(sum(forces, 0.0), 0.0, size):
        raise NoHalfSystemError(
            f"the structure is not symmetric under this load: support {node} alone takes its "
            f"horizontal force. Hold {folding.mirror.nodes[node]} horizontally too"
        )


def _horizontal_forces(structure: Structure, loads: Loads) -> Iterator[float]:
    for load in loads:
        if isinstance(load, PointLoad) and load.point.node is not None:
            yield load.Fx
    for name, loading in member_loadings(structure, loads).items():
        cos, sin = structure.members[name].direction
        yield -loading.beyond_end["N"] * cos
        yield loading.beyond_end["Q"] * sin


def _stations(load: FoldedLoad, count: int) -> list[float]:
    if count == 1:
        return [load.start]
    return [load.start + (load.end - load.start) * i / (count - 1) for i in range(count)]


def _as_given(load: FoldedLoad) -> HalfLoad:
    return HalfLoad(load, tuple(map(load.value_at, _stations(load, len(load.values)))))


def _on_axis(case: FoldedCase, parity: int) -> Iterator[HalfLoad]:
    loads = [load for load in case.on_axis if mirror_sign(load.kind) == parity]
    if not any(_half_sums(loads)):
        return
    for load in loads:
        if load.kind in HEAT_KINDS or load.kind in FREEDOMS:
            yield _as_given(load)
        else:
            yield HalfLoad(load, tuple(Number(value) / 2 for value in load.values), is_shared=True)


def _combined(case: FoldedCase, parity: int) -> Iterator[HalfLoad]:
    return _half_sums([*case.left, *(image.times(parity) for image in case.images)])


def _half_sums(added: Iterable[FoldedLoad]) -> Iterator[HalfLoad]:
    groups: dict[Hashable, list[FoldedLoad]] = defaultdict(list)
    for load in map(_in_global_axes, added):
        groups[load.kind, load.node, load.member, load.projected].append(load)
    for loads in groups.values():
        halves = [_half_sum(place, there) for place, there in _places(loads)]
        yield from _joined(filter(None, halves))


def _in_global_axes(load: FoldedLoad) -> FoldedLoad:
    """On a level or upright member, one load can be written in several ways."""
    if load.member is None or load.kind not in ("qx", "qz", "q", "n"):
        return load
    cos, sin = load.member.direction
    if cos and sin:
        return load
    if load.projected:
        share = abs(sin) if load.kind == "qx" else abs(cos)
        return replace(load, projected=False).times(share)
    if load.kind in ("qx", "qz"):
        return load
    x, z = load.member.normal if load.kind == "q" else load.member.direction
    if x:
        return replace(load, kind="qx").times(x)
    return replace(load, kind="qz").times(z)


def _places(loads: Sequence[FoldedLoad]) -> Iterator[tuple[FoldedLoad, list[FoldedLoad]]]:
    """Each point or stretch where loads of one kind act, with those that act there."""
    first = loads[0]
    scale = first.member.length if first.member else 0.0
    breaks = _distinct([x for load in loads for x in (load.start, load.end)], scale)
    if first.kind not in LINE_KINDS:
        for x in breaks:
            there = [load for load in loads if close(load.start, x, scale)]
            yield there[0], there
        return
    for start, end in pairwise(breaks):
        middle = (float(start) + float(end)) / 2
        if there := [load for load in loads if load.start < middle < load.end]:
            yield replace(first, start=start, end=end), there


def _distinct(places: list[float], scale: float) -> list[float]:
    found: list[float] = []
    for x in sorted(places):
        if not found or not close(found[-1], x, scale):
            found.append(x)
        elif not same(found[-1], x, scale):
            raise NoHalfSystemError(
                "two loads lie opposite each other only for some values of the symbols. "
                "Write their places with the same symbols"
            )
    return found


def _half_sum(place: FoldedLoad, loads: Sequence[FoldedLoad]) -> HalfLoad | None:
    """None where the loads cancel."""
    count = max(len(load.values) for load in loads)
    scale = max(abs(float(value)) for load in loads for value in load.values)
    sizes = []
    for x in _stations(place, count):
        terms = [load.value_at(x) for load in loads]
        sizes.append(_half_of_sum(terms, scale))
    if any(size.value for size in sizes):
        return HalfLoad(place, tuple(sizes))
    return None


def _half_of_sum(terms: Sequence[Expr], scale: float) -> Expr:
    values = [term.value for term in terms]
    if same(sum(values, 0.0), 0.0, scale):
        return Number(0.0)
    if close(sum(values, 0.0), 0.0, scale):
        raise NoHalfSystemError(
            "two loads are equal only for some values of the symbols. Write them with the same symbols"
        )
    if len(terms) == 2 and same(*values):
        return terms[0]
    return fraction(1, 2) * Sum(terms)


def _joined(stretches: Iterable[HalfLoad]) -> list[HalfLoad]:
    """A uniform load that runs on past another's end stays one load."""
    found: list[HalfLoad] = []
    for stretch in stretches:
        if found and _continues(found[-1], stretch):
            last = found.pop()
            found.append(replace(last, place=replace(last.place, end=stretch.place.end)))
        else:
            found.append(stretch)
    return found


def _continues(first: HalfLoad, second: HalfLoad) -> bool:
    is_uniform = len(first.sizes) == len(second.sizes) == 1
    touches = first.place.end == second.place.start
    return is_uniform and touches and same(first.sizes[0].value, second.sizes[0].value)
