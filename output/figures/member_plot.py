"""One member's part of a diagram: where its ordinates lie, and where its signs have room."""

from itertools import pairwise
from typing import NamedTuple

from ...solver.algebra.polynomial import Piecewise
from ...solver.algebra.scalars import snap
from ...solver.model.structure import Member
from ..model.drawing import Segment
from .curves import bezier
from .geometry import unit
from .view import View, direction

# Where in a stretch a value or a sign may stand, the best first.
SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)
# The height in pt that a sign needs, and that beyond which more is no better.
LOWEST_FOR_SIGN = 8
AMPLE_FOR_SIGN = 13


class DiagramSample(NamedTuple):
    x: float
    value: float


class MemberPlot:
    """`normal` is the ordinate of a value of one. Beside `scale`, round-off counts as zero."""

    def __init__(
        self, view: View, member: Member, line: Piecewise, normal: complex, scale: float
    ) -> None:
        self.member = member
        self.line = line
        self.normal = normal
        self.scale = scale
        self.origin = view.node(member.start)
        self.axis = direction(member) * view.scale

    def foot(self, x: float) -> complex:
        return self.origin + self.axis * float(x)

    def tip(self, x: float, value: float) -> complex:
        return self.foot(x) + self.normal * float(value)

    def side(self, value: float) -> complex:
        return unit(self.normal * float(value))

    def value_at(self, x: float) -> float:
        return snap(self.line(x), self.scale)

    def outline(self) -> list[Segment]:
        outline: list[Segment] = [self.foot(self.line.breaks[0])]
        for start, end, polynomial in self.line.pieces():
            outline += bezier(self.origin, self.axis, self.normal, polynomial, start, end)
        outline.append(self.foot(self.line.breaks[-1]))
        return outline

    def lobes(self) -> list[list[DiagramSample]]:
        """For each stretch of one sign, the samples with room for that sign, the roomiest first."""
        lobes: list[list[DiagramSample]] = []
        last_middle = 0.0
        for start, end in pairwise(self._zeros_and_breaks()):
            places = [start + (end - start) * share for share in SHARES]
            samples = [DiagramSample(x, float(self.line(x))) for x in places]
            middle = samples[0].value
            if middle * last_middle > 0:
                samples += lobes.pop()
            lobes.append(samples)
            last_middle = middle
        return [self._by_room(samples) for samples in lobes]

    def _zeros_and_breaks(self) -> list[float]:
        places = list(self.line.breaks)
        for start, end, polynomial in self.line.pieces():
            places += polynomial.roots(start, end)
        return sorted(map(float, places))

    def _by_room(self, samples: list[DiagramSample]) -> list[DiagramSample]:
        height = abs(self.normal)
        roomy = [sample for sample in samples if height * abs(sample.value) > LOWEST_FOR_SIGN]
        return sorted(roomy, key=lambda sample: -min(AMPLE_FOR_SIGN, height * abs(sample.value)))
