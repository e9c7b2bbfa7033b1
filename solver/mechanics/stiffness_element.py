"""One member in the stiffness solve: its own loads, its bending stiffness and its exact line."""

import math
from typing import NamedTuple

import numpy as np

from ..algebra.linear import Array
from ..algebra.polynomial import Side
from ..model.loads import LineLoad, PointLoad, Temperature
from ..model.structure import Member

# The three local parts of a load (n, q, m), of a movement (u, w, phi) and of a force (N, Q, M).
AXIAL, ACROSS, TURNING = range(3)
Parts = tuple[float, float, float]
# Where the rows of each end begin in `StiffnessElement.ends`.
START, END = 0, 3
# Places and weights. Three Gauss points are exact up to degree five: a parabola times a cubic lever.
GAUSS = ((0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18))
# Places that are closer than this share of the member's length are one place.
SAME_PLACE = 1e-9


class _SpreadLoad(NamedTuple):
    """A line load in plain floats, as the parabola through three values."""

    start: float
    end: float
    first: float
    middle: float
    last: float
    parts: list[float]

    @staticmethod
    def of(load: LineLoad, member: Member) -> "_SpreadLoad":
        first, last = float(load.values[0]), float(load.values[-1])
        middle = float(load.values[1]) if len(load.values) == 3 else (first + last) / 2
        parts = [float(part) for part in load.local_parts(member)]
        return _SpreadLoad(float(load.start), float(load.end), first, middle, last, parts)

    def value(self, t: float) -> float:
        """At t = 0 for its start to t = 1 for its end."""
        from_first = self.first * (1 - t) * (1 - 2 * t)
        return from_first + t * (4 * self.middle * (1 - t) + self.last * (2 * t - 1))


class BendingTerms(NamedTuple):
    """Q and M at a member's start are stiffness · (rows · unknowns − from_loads).

    The two `rows` are the deformations that bend it: how far its start lies off the tangent at
    its end, and the angle between its ends.
    """

    rows: Array
    from_loads: Array
    stiffness: Array


class StiffnessElement:
    """A member with its loads. `ends` maps the unknowns to its local u, w, phi at both ends."""

    def __init__(self, member: Member, bending: float, size: int) -> None:
        self.member = member
        self.length = float(member.length)
        self.EI = bending
        self.compliance = 1 / float(member.EA) if member.EA else 0.0
        self.ends = np.zeros((6, size))
        self.points: list[tuple[float, Parts]] = []
        self.lines: list[_SpreadLoad] = []
        self.strain = 0.0
        self.curvature = 0.0

    def add(self, load: PointLoad | LineLoad | Temperature) -> None:
        member = self.member
        if isinstance(load, PointLoad):
            along, across = member.local(load.Fx, load.Fz)
            parts = float(along), float(across), float(load.M)
            self.points.append((float(load.point.x), parts))
        elif isinstance(load, LineLoad):
            self.lines.append(_SpreadLoad.of(load, member))
        elif member.alpha:
            self.strain += float(load.T * member.alpha)
            self.curvature += float(load.dT * member.alpha / (member.h or 1))

    def lever(self, part: int, power: int, x: float, side: Side = "after") -> float:
        """The sum of load · (x − place)^power / power! over all loads up to x.

        That is the loads' resultant, integrated `power` times. For 10 kN across the member at
        1 m, and x = 4 m, the powers 0, 1 and 2 give 10, 30 and 45.
        """
        margin = SAME_PLACE * self.length
        reach = x + margin if side == "after" else x - margin
        total = 0.0
        for place, parts in self.points:
            if place < reach:
                total += parts[part] * (x - place) ** power
        for line in self.lines:
            share = line.parts[part]
            covered = min(x, line.end) - line.start
            if not share or covered <= 0:
                continue
            for place, weight in GAUSS:
                value = line.value(place * covered / (line.end - line.start))
                arm = x - line.start - place * covered
                total += share * value * weight * covered * arm**power
        return total / math.factorial(power)

    def moment(self, order: int, x: float, side: Side = "after") -> float:
        """The moment from the loads up to x, integrated `order` times."""
        return -self.lever(ACROSS, order + 1, x, side) - self.lever(TURNING, order, x, side)

    def mean_axial_load(self) -> float:
        """By this much the mean normal force is less than the one at the start."""
        return self.lever(AXIAL, 1, self.length) / self.length

    def stretch(self) -> Array:
        """The change of length as a combination of the unknowns."""
        return np.asarray(self.ends[END + AXIAL] - self.ends[START + AXIAL])

    def bending_terms(self) -> BendingTerms:
        length = self.length
        _, start_w, start_phi, _, end_w, end_phi = self.ends
        rows = np.array([(end_w - start_w) + length * end_phi, end_phi - start_phi])
        turn = self.moment(1, length) / self.EI + self.curvature * length
        sag = self.moment(2, length) / self.EI + self.curvature * length**2 / 2
        k = self.EI / length
        stiffness = np.array([[12 * k / length**2, -6 * k / length], [-6 * k / length, 4 * k]])
        return BendingTerms(rows, np.array([length * turn - sag, turn]), stiffness)

    def loads_at_end(self) -> Array:
        """The loads, moved to the member's end, as forces on the unknowns."""
        along = self.lever(AXIAL, 0, self.length)
        across = self.lever(ACROSS, 0, self.length)
        turning = -self.moment(0, self.length)
        return np.asarray(np.array([along, across, turning]) @ self.ends[END:])

    def section_force(self, kind: str, x: float, side: Side, start: Parts) -> float:
        """N, Q or M at x, from those at the start."""
        normal, shear, moment = start
        if kind == "M":
            return moment + shear * x + self.moment(0, x, side)
        if kind == "N":
            return normal - self.lever(AXIAL, 0, x, side)
        return shear - self.lever(ACROSS, 0, x, side)

    def movement(self, x: float, unknowns: Array, start: Parts) -> Parts:
        """Global u, w and phi at x, integrated from the movement and the forces at the start."""
        normal, shear, moment = start
        u, w, phi = (self.ends[START:END] @ unknowns).tolist()
        u += (normal * x - self.lever(AXIAL, 1, x)) * self.compliance + self.strain * x
        w -= phi * x + self.curvature * x**2 / 2
        w -= (moment * x**2 / 2 + shear * x**3 / 6 + self.moment(2, x)) / self.EI
        phi += (moment * x + shear * x**2 / 2 + self.moment(1, x)) / self.EI + self.curvature * x
        cos, sin = map(float, self.member.direction)
        return u * cos - w * sin, u * sin + w * cos, phi
