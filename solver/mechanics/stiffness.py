"""The direct stiffness method, which confirms every hand method and shares no step with them.

Bending goes into the stiffness matrix. Each member's axis and each support is a link: a constraint
with a compliance, which is zero for an inextensible member or a rigid support. So no large number
stands in for "rigid". The structure must be stable; `Statics` decides that.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ..algebra.linear import Array, null_space
from ..algebra.polynomial import Side
from ..model.loads import LineLoad, Loads, PointLoad, Settlement, Temperature, unit_loads
from ..model.quantities import Force, Movement, Point, Reaction, SectionForce
from ..model.structure import FREEDOMS, Member, Structure

# Three Gauss points are exact up to degree five: a parabolic load times a cubic lever.
GAUSS = ((0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18))
AXIAL, ACROSS, TURNING = range(3)


class _Element:
    """A member with its loads. `ends` maps the unknowns to its local u, w, phi at both ends."""

    def __init__(self, member: Member, bending: float, size: int) -> None:
        self.member, self.length, self.EI = member, float(member.length), bending
        self.compliance = 1 / float(member.EA) if member.EA else 0.0
        self.ends = np.zeros((6, size))
        self.points: list[tuple[float, tuple[float, float, float]]] = []
        self.lines: list[tuple[float, float, list[float], list[float]]] = []
        self.strain = self.curvature = 0.0

    def add(self, load: PointLoad | LineLoad | Temperature) -> None:
        member = self.member
        if isinstance(load, Temperature):
            self.strain += float(load.T * (member.alpha or 0))
            self.curvature += float(load.dT * (member.alpha or 0) / (member.h or 1))
        elif isinstance(load, PointLoad):
            along, across = member.local(load.Fx, load.Fz)
            self.points.append((float(load.point.x), (float(along), float(across), float(load.M))))
        else:
            values = [float(v) for v in load.values]
            middle = values[1] if len(values) == 3 else (values[0] + values[-1]) / 2
            parts = [float(part) for part in load.local_parts(member)]
            shape = [values[0], middle, values[-1]]
            self.lines.append((float(load.start), float(load.end), shape, parts))

    def lever(self, part: int, power: int, x: float, side: Side = "after") -> float:
        """The sum of load · (x − place)^power / power! over all loads up to x."""
        reach = x + (1e-9 if side == "after" else -1e-9) * self.length
        total = sum(load[part] * (x - at) ** power for at, load in self.points if at < reach)
        for start, end, (first, middle, last), parts in self.lines:
            if parts[part] and (covered := min(x, end) - start) > 0:
                for place, weight in GAUSS:
                    t = place * covered / (end - start)
                    value = first * (1 - t) * (1 - 2 * t) + t * (
                        4 * middle * (1 - t) + last * (2 * t - 1)
                    )
                    total += (
                        parts[part]
                        * value
                        * weight
                        * covered
                        * (x - start - place * covered) ** power
                    )
        return total / math.factorial(power)

    def moment(self, order: int, x: float, side: Side = "after") -> float:
        """The moment from the loads up to x, integrated `order` times."""
        return -self.lever(ACROSS, order + 1, x, side) - self.lever(TURNING, order, x, side)

    def bending_terms(self) -> tuple[Array, Array, Array]:
        """Two bending deformations as rows, their part from the loads, and their stiffness.

        Q and M at the start are stiffness · (rows · unknowns − part from the loads).
        """
        length, (_, w0, phi0, _, w1, phi1) = self.length, self.ends
        rows = np.array([(w1 - w0) + length * phi1, phi1 - phi0])
        turn = self.moment(1, length) / self.EI + self.curvature * length
        sag = self.moment(2, length) / self.EI + self.curvature * length**2 / 2
        k = self.EI / length
        stiffness = np.array([[12 * k / length**2, -6 * k / length], [-6 * k / length, 4 * k]])
        return rows, np.array([length * turn - sag, turn]), stiffness


@dataclass(frozen=True)
class StiffnessSolution:
    structure: Structure
    elements: dict[str, _Element]
    index: dict[tuple[str, str], int]
    unknowns: Array
    starts: dict[str, tuple[float, float, float]]
    support_forces: dict[tuple[str, str], float]

    def value(self, quantity: Force | Movement) -> float:
        if isinstance(quantity, SectionForce):
            return self._section_force(quantity)
        if isinstance(quantity, Reaction):
            shares = self.structure.supports[quantity.node].shares(quantity.kind)
            return sum(float(s) * self.support_forces[quantity.node, f] for f, s in shares.items())
        work = 0.0
        for load in unit_loads(self.structure, quantity):
            u, w, phi = self.movement(load.point)
            work += float(load.Fx) * u + float(load.Fz) * w + float(load.M) * phi
        return work

    def movement(self, point: Point) -> tuple[float, float, float]:
        """Global u, w and phi."""
        if point.member is None:
            places = [self.index.get((str(point.node), freedom)) for freedom in FREEDOMS]
            u, w, phi = (0.0 if i is None else float(self.unknowns[i]) for i in places)
            return u, w, phi
        e, x = self.elements[point.member], float(point.x)
        normal, shear, moment = self.starts[point.member]
        u, w, phi = (e.ends[:3] @ self.unknowns).tolist()
        u += (normal * x - e.lever(AXIAL, 1, x)) * e.compliance + e.strain * x
        w -= phi * x + e.curvature * x**2 / 2
        w -= (moment * x**2 / 2 + shear * x**3 / 6 + e.moment(2, x)) / e.EI
        phi += (moment * x + shear * x**2 / 2 + e.moment(1, x)) / e.EI + e.curvature * x
        cos, sin = map(float, e.member.direction)
        return u * cos - w * sin, u * sin + w * cos, phi

    def _section_force(self, force: SectionForce) -> float:
        element, x = self.elements[force.member], float(force.x)
        side = force.side or ("before" if force.x == element.member.length else "after")
        normal, shear, moment = self.starts[force.member]
        if force.kind == "M":
            return moment + shear * x + element.moment(0, x, side)
        start, part = (normal, AXIAL) if force.kind == "N" else (shear, ACROSS)
        return start - element.lever(part, 0, x, side)


def solve_stiffness(structure: Structure, loads: Loads) -> StiffnessSolution:
    """Solve the loads in the structure's plane. Torsion and `Gap` loads are not its job."""
    keys = [(n, f) for n in structure.nodes for f in FREEDOMS]
    keys = [(n, f) for n, f in keys if f != "phi" or n not in structure.pin_joints]
    index = {key: i for i, key in enumerate(keys)}
    size = len(index) + len(structure.releases)
    elements = _elements(structure, index, size)
    held = [(s.node, f) for s in structure.supports.values() for f in s.held]
    forces, moved = np.zeros(size), dict.fromkeys(held, 0.0)
    for load in loads:
        if isinstance(load, Settlement) and load.freedom in FREEDOMS:
            moved[load.node, load.freedom] += float(load.value)
        elif isinstance(load, LineLoad | Temperature):
            elements[load.member].add(load)
        elif isinstance(load, PointLoad) and load.point.member is not None:
            elements[load.point.member].add(load)
        elif isinstance(load, PointLoad):
            for freedom, value in zip(FREEDOMS, (load.Fx, load.Fz, load.M), strict=True):
                if value:
                    forces[index[str(load.point.node), freedom]] += float(value)

    matrix, links, bending = np.zeros((size, size)), _Links(len(elements) + len(held), size), []
    for i, e in enumerate(elements.values()):
        rows, loaded, stiffness = e.bending_terms()
        bending.append((rows, loaded, stiffness))
        matrix += rows.T @ stiffness @ rows
        beyond = (e.lever(AXIAL, 0, e.length), e.lever(ACROSS, 0, e.length), -e.moment(0, e.length))
        forces += rows.T @ (stiffness @ loaded) + np.array(beyond) @ e.ends[3:]
        # The link's force is the mean normal force, which alone changes the length.
        forces -= e.lever(AXIAL, 1, e.length) / e.length * (e.ends[3] - e.ends[0])
        links.rows[i] = e.ends[3] - e.ends[0]
        links.compliance[i], links.imposed[i] = e.compliance * e.length, e.strain * e.length
        links.lengths[i] = e.length
    for i, (node, freedom) in enumerate(held, len(elements)):
        support = structure.supports[node]
        for name, part in zip(FREEDOMS, support.axis(freedom), strict=True):
            if part:
                links.rows[i, index[node, name]] = -float(part)
        links.compliance[i] = 1 / float(support.stiffness(freedom))
        links.imposed[i] = -moved[node, freedom]

    unknowns, link_forces = links.solve(matrix, forces, list(elements))
    starts = {}
    for i, (name, e) in enumerate(elements.items()):
        rows, loaded, stiffness = bending[i]
        shear, moment = (stiffness @ (rows @ unknowns - loaded)).tolist()
        starts[name] = (link_forces[i] + e.lever(AXIAL, 1, e.length) / e.length, shear, moment)
    supports = dict(zip(held, link_forces[len(elements) :], strict=True))
    return StiffnessSolution(structure, elements, index, unknowns, starts, supports)


def _elements(
    structure: Structure, index: dict[tuple[str, str], int], size: int
) -> dict[str, _Element]:
    members = structure.members.values()
    # Where a member has no EI, no answer depends on it, so any value of the right size serves.
    given = [float(m.EI) for m in members if m.EI and not m.bar]
    given = given or [float(m.EA) * structure.typical_length**2 for m in members if m.EA]
    spare = min(given, default=1.0)
    elements = {}
    for member in members:
        bending = float(member.EI) if member.EI and not member.bar else spare
        element = elements[member.name] = _Element(member, bending, size)
        cos, sin = map(float, member.direction)
        for row, node in ((0, member.start.name), (3, member.end.name)):
            u = index[node, "u"]
            element.ends[row : row + 2, u : u + 2] = ((cos, sin), (-sin, cos))
            if (node, "phi") in index:
                element.ends[row + 2, index[node, "phi"]] = 1
    for column, release in enumerate(structure.releases, len(index)):
        row = "NQM".index(release.kind) + (3 if release.x else 0)
        elements[release.member].ends[row] = np.arange(size) == column
    return elements


class _Links:
    """Constraints rows · unknowns = imposed + compliance · force."""

    def __init__(self, count: int, size: int) -> None:
        self.rows = np.zeros((count, size))
        self.compliance, self.imposed, self.lengths = np.zeros((3, count))

    def solve(self, matrix: Array, forces: Array, members: list[str]) -> tuple[Array, list[float]]:
        rigid = self.compliance == 0
        found = null_space(self.rows[rigid].T)
        open_states = np.zeros((len(rigid), found.shape[1]))
        open_states[rigid] = np.where(np.abs(found) > 1e-13, found, 0.0)
        misfit = open_states @ (open_states.T @ self.imposed)
        if strained := [
            name
            for name, value in zip(members, np.abs(misfit), strict=False)
            if value > 1e-9 * np.abs(self.imposed).max()
        ]:
            raise InputError(
                f"this load case would have to stretch {', '.join(strained)}, which cannot stretch "
                "without EA. Give EA for these members."
            )
        # Equal, large EA leaves the normal forces that make the sum of length · N² least.
        limit = open_states * (self.lengths / self.lengths.max())[:, None]
        a, b = len(forces), len(forces) + len(rigid)
        system = np.zeros((b + limit.shape[1],) * 2)
        # One factor brings stiffnesses to the size of the constraints, whatever the units.
        scale = float(np.abs(matrix).max()) or 1.0
        system[:a, :a], system[a:b, a:b] = matrix / scale, np.diag(-self.compliance * scale)
        system[a:b, :a], system[:a, a:b] = self.rows, self.rows.T
        system[a:b, b:], system[b:, a:b] = limit, limit.T
        side = np.concatenate([forces / scale, self.imposed, np.zeros(limit.shape[1])])
        solution = np.linalg.solve(system, side)
        solution += np.linalg.solve(system, side - system @ solution)
        return solution[:a], (solution[a:b] * scale).tolist()
