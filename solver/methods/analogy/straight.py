"""A straight structure laid out from left to right, with its stretching, twisting or bending alone."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ....errors import NotApplicableError
from ...algebra.polynomial import OTHER_SIDE
from ...algebra.scalars import snap
from ...hand.resultants import Place
from ...model.loads import LineLoad, Load, Loads, PointLoad, Settlement, Temperature
from ...model.quantities import Point, SectionForce
from ...model.structure import RIGID, Member, Node, Release, Structure, Support


def refusal(reason: str, method: str = "force") -> NotApplicableError:
    return NotApplicableError(f'{reason}. Change the structure, or use method = "{method}".')


class StraightStructure:
    """`way` is the direction that becomes "right", and `normal` the one that becomes "down"."""

    def __init__(self, structure: Structure) -> None:
        self.real = structure
        first = next(iter(structure.members.values()))
        self.first_sense = 1 if tuple(map(float, first.direction)) > (0, 0) else -1
        self.way = cos, sin = (
            first.direction[0] * self.first_sense,
            first.direction[1] * self.first_sense,
        )
        self.normal = -sin, cos
        size = 100 * structure.typical_length
        places = {
            name: (
                (n.x - first.start.x) * cos + (n.z - first.start.z) * sin,
                (n.z - first.start.z) * cos - (n.x - first.start.x) * sin,
            )
            for name, n in structure.nodes.items()
        }
        order = sorted(places, key=lambda name: float(places[name][0]))
        chain = [{left, right} for left, right in pairwise(order)]
        joined = [set(name.split("-")) for name in structure.members]
        if any(snap(off, size) for _, off in places.values()) or sorted(
            map(sorted, chain)
        ) != sorted(map(sorted, joined)):
            raise refusal("the analogies need one straight row of members")
        self.nodes = {
            name: Node(name, snap(places[name][0] - places[order[0]][0], size), 0.0)
            for name in order
        }
        self.laid: dict[str, Member] = {}
        for left, right in pairwise(order):
            real = structure.members.get(f"{left}-{right}") or structure.members[f"{right}-{left}"]
            self.laid[real.name] = replace(real, start=self.nodes[left], end=self.nodes[right])

    def sense(self, member: str) -> int:
        return 1 if self.laid[member].name == member else -1

    def point(self, point: Point) -> Point:
        if point.member is None:
            return point
        member = self.laid[point.member]
        share = point.x / self.real.members[point.member].length
        x = share * member.length if self.sense(point.member) > 0 else (1 - share) * member.length
        return Point(member=member.name, x=x)

    def section(self, force: SectionForce) -> SectionForce:
        point = self.point(Point(member=force.member, x=force.x))
        side = force.side if self.sense(force.member) > 0 else OTHER_SIDE[force.side]
        return SectionForce(force.kind, str(point.member), point.x, side)

    def system(self, kind: str) -> Structure:
        """For "EA" and "GIt" a bar whose supports hold u, and for "EI" a beam that nothing stretches."""
        supports, hinges = {}, []
        for name, real in self.real.supports.items():
            if kind == "EI":
                supports[name] = Support(name, w=self._stiffness(real, self.normal), phi=real.phi)
            else:
                supports[name] = Support(
                    name, u=real.twist if kind == "GIt" else self._stiffness(real, self.way)
                )
        supports = {name: support for name, support in supports.items() if support.held}
        for release in self.real.hinges:
            if (release.kind == "N") == (kind == "EA") and kind != "GIt":
                point = self.point(Point(member=release.member, x=release.x))
                hinges.append(Release(release.kind, str(point.member), point.x))
        members = {m.name: replace(m, EA=None) if kind == "EI" else m for m in self.laid.values()}
        return Structure(
            self.nodes,
            members,
            with_one_anchor(supports) if kind == "EI" else supports,
            tuple(hinges),
        )

    def loads(self, kind: str, loads: Loads) -> Loads:
        """The loads of `system(kind)`. A twisting moment becomes a force along the bar."""
        return tuple(part for load in loads for part in self._load(kind, load))

    def _load(self, kind: str, load: Load) -> Iterator[Load]:
        if isinstance(load, PointLoad):
            point, force = self.point(load.point), (load.Fx, load.Fz)
            sense = self.sense(load.point.member) if load.point.member else self.first_sense
            along = load.Mt * sense if kind == "GIt" else _part(force, self.way)
            if kind == "EI" and (_part(force, self.normal) or load.M):
                yield PointLoad(point, Fz=_part(force, self.normal), M=load.M)
            elif kind != "EI" and along:
                yield PointLoad(point, Fx=along)
        elif isinstance(load, LineLoad):
            yield from self._line_load(kind, load)
        elif isinstance(load, Temperature):
            name = self.laid[load.member].name
            if kind == "EA" and load.T:
                yield Temperature(name, T=load.T)
            elif kind == "EI" and load.dT:
                yield Temperature(name, dT=load.dT * self.sense(load.member))
        elif isinstance(load, Settlement) and (load.freedom == "twist") == (kind == "GIt"):
            if load.freedom == "twist":
                yield Settlement(load.node, "u", load.value * self.first_sense)
            elif load.freedom == "phi":
                yield from [load] * (kind == "EI")
            else:
                axis = self.real.supports[load.node].axis(load.freedom)[:2]
                if share := _part(axis, self.normal if kind == "EI" else self.way):
                    yield Settlement(load.node, "w" if kind == "EI" else "u", load.value * share)

    def _line_load(self, kind: str, load: LineLoad) -> Iterator[LineLoad]:
        sense, (n, q, m) = self.sense(load.member), load.local_parts(self.real.members[load.member])
        shares: dict[str, dict[str, float]] = {
            "EA": {"n": n * sense},
            "EI": {"q": q * sense, "m": m},
            "GIt": {"n": sense * (load.kind == "mt")},
        }
        start, end = sorted(
            self.point(Point(member=load.member, x=x)).x for x in (load.start, load.end)
        )
        for name, share in shares[kind].items():
            if share:
                values = tuple(value * share for value in load.values[::sense])
                yield LineLoad(self.laid[load.member].name, name, values, start, end)

    def _stiffness(self, support: Support, way: Place) -> float:
        if support.u == support.w:
            return support.u
        shares = {f: _part(support.axis(f)[:2], way) for f in "uw"}
        if all(shares.values()):
            raise refusal(
                f"support {support.node} is inclined to the bar, so it ties stretching to bending"
            )
        return support.u if shares["u"] else support.w


def with_one_anchor(supports: dict[str, Support]) -> dict[str, Support]:
    """A beam with loads across it still needs one support along it: a clamp, if it has one."""
    anchor = max(supports.values(), key=lambda support: (support.phi == RIGID, support.w == RIGID))
    return supports | {anchor.node: replace(anchor, u=RIGID)}


def _part(vector: Place, way: Place) -> float:
    size = 100 * (abs(float(vector[0])) + abs(float(vector[1])))
    return snap(vector[0] * way[0] + vector[1] * way[1], size)
