"""One member's part of a diagram: where its ordinates lie, and where its signs have room."""

from bisect import bisect
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ...solver.algebra.polynomial import Piecewise
from ...solver.algebra.scalars import snap
from ...solver.model.structure import Member
from ..model.drawing import Box, Segment, Stroke
from .curves import bezier, flattened
from .geometry import SAME_PLACE, unit
from .view import View, direction

# Where in a stretch a value or a sign may stand, the best first.
SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)
# The height in pt that a sign needs, and that beyond which more is no better.
LOWEST_FOR_SIGN = 8
AMPLE_FOR_SIGN = 13
# In pt: diagrams overlap if one reaches this far into the other, tried at points this far apart.
OVERLAP = 1.0
PROBE_STEP = 2.0


class DiagramSample(NamedTuple):
    x: float
    value: float


class MemberPlot:
    """`normal` is the ordinate of a value of one. Beside `scale`, round-off counts as zero."""

    def __init__(
        self, view: View, member: Member, line: Piecewise, normal: complex, scale: float
    ) -> None:
        self.view = view
        self.member = member
        self.line = line
        self.normal = normal
        self.scale = scale
        self.origin = view.node(member.start)
        self.axis = direction(member) * view.scale
        self.length = float(member.length)
        self.middle = self.foot(self.length / 2)
        self._kinks = [float(x) for x in line.breaks[1:-1]]
        self._pieces = [piece.sampled() for piece in line.polynomials]

    def moved(self, shift: complex) -> "MemberPlot":
        if not shift:
            return self
        return MemberPlot(self.view.moved(shift), self.member, self.line, self.normal, self.scale)

    def _sampled(self, x: float) -> float:
        return self._pieces[bisect(self._kinks, x)](x)

    def is_end(self, x: float) -> bool:
        return min(x, self.length - x) * abs(self.axis) < SAME_PLACE

    def on_outline(self, x: float) -> complex:
        return self.tip(x, self._sampled(x))

    def tip_at(self, foot: complex) -> complex:
        return self.on_outline(((foot - self.origin) / self.axis).real)

    def foot(self, x: float) -> complex:
        return self.origin + self.axis * float(x)

    def tip(self, x: float, value: float) -> complex:
        return self.foot(x) + self.normal * float(value)

    def side(self, value: float) -> complex:
        return unit(self.normal * float(value))

    def value_at(self, x: float) -> float:
        return snap(self.line(x), self.scale)

    @cached_property
    def outline(self) -> list[Segment]:
        outline: list[Segment] = [self.foot(self.line.breaks[0])]
        for start, end, polynomial in self.line.pieces():
            outline += bezier(self.origin, self.axis, self.normal, polynomial, start, end)
        outline.append(self.foot(self.line.breaks[-1]))
        return outline

    @cached_property
    def strokes(self) -> tuple[Stroke, Stroke]:
        """The member, and its outline in straight lines."""
        return (self.origin, self.foot(self.length)), tuple(flattened(self.outline))

    @cached_property
    def box(self) -> Box:
        xs = [point.real for point in self.strokes[1]]
        ys = [point.imag for point in self.strokes[1]]
        return min(xs), min(ys), max(xs), max(ys)

    def covers(self, point: complex, margin: float = 0.0) -> bool:
        """Whether a point lies in the shade, by this margin. A negative one widens the shade."""
        left, top, right, bottom = self.box
        if not (
            left + margin < point.real < right - margin
            and top + margin < point.imag < bottom - margin
        ):
            return False
        # Ordinates need not be square to their member: those of an influence line are upright.
        offset = (point - self.origin) / self.axis
        slant = unit(self.normal) / self.axis
        if abs(slant.imag) < 1e-6 * abs(slant):
            return False
        across = offset.imag / slant.imag
        x = offset.real - across * slant.real
        if min(x, self.length - x) * abs(self.axis) <= margin:
            return False
        x = min(max(x, 0.0), self.length)
        height = self._sampled(x) * abs(self.normal)
        return min(0.0, height) + margin < across < max(0.0, height) - margin

    def overlaps(self, other: "MemberPlot") -> bool:
        left, top = max(self.box[0], other.box[0]), max(self.box[1], other.box[1])
        right, bottom = min(self.box[2], other.box[2]), min(self.box[3], other.box[3])
        probes = _grid((left + OVERLAP, top + OVERLAP, right - OVERLAP, bottom - OVERLAP))
        return any(self.covers(at, OVERLAP) and other.covers(at, OVERLAP) for at in probes)

    def lobes(self) -> list[list[DiagramSample]]:
        """For each stretch of one sign, the samples with room for that sign, the roomiest first."""
        lobes: list[list[DiagramSample]] = []
        last_middle = 0.0
        for start, end in pairwise(self._zeros_and_breaks()):
            places = [start + (end - start) * share for share in SHARES]
            samples = [DiagramSample(x, self._sampled(x)) for x in places]
            middle = samples[0].value
            if middle * last_middle > 0:
                samples += lobes.pop()
            lobes.append(samples)
            last_middle = middle
        return [self._by_room(samples) for samples in lobes]

    def _zeros_and_breaks(self) -> list[float]:
        places = [float(x) for x in self.line.breaks]
        # A sign needs no exact place, and a root in symbols is costly.
        for (start, end), piece in zip(pairwise(list(places)), self._pieces, strict=True):
            places += piece.roots(start, end)
        return sorted(places)

    def _by_room(self, samples: list[DiagramSample]) -> list[DiagramSample]:
        height = abs(self.normal)
        roomy = [sample for sample in samples if height * abs(sample.value) > LOWEST_FOR_SIGN]
        return sorted(roomy, key=lambda sample: -min(AMPLE_FOR_SIGN, height * abs(sample.value)))


def _grid(box: Box) -> Iterator[complex]:
    left, top, right, bottom = box
    x = left + PROBE_STEP / 4
    while x < right:
        y = top + PROBE_STEP / 4
        while y < bottom:
            yield complex(x, y)
            y += PROBE_STEP
        x += PROBE_STEP
