"""A drawing in the making. It knows what is taken, and finds each label a free place."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

from ..model.drawing import BLACK, GREY, LABEL_SIZE, Box, Colour, Drawing, Label, Path, Pen, Segment
from ..model.formula import Math
from ..model.text_metrics import extent, width

FILLS, LINES, MEMBERS, JOINTS = range(4)
Spot = tuple[complex, complex]
LEADER = Pen(0.3, GREY)
CLEARANCE = 1.0


def turn(degrees: float) -> complex:
    """The factor that turns a direction counter-clockwise on the page."""
    return cmath.exp(-1j * math.radians(degrees))


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1 + 0j


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


# Gaps and turns away from a label's own direction, the least disturbing first.
TRIALS = [
    (gap, turn(angle))
    for gap, angle in sorted(
        (
            (gap, sign * angle)
            for gap in (2.0, 5.0, 9.0, 14.0, 20.0, 27.0, 36.0)
            for angle in (0, 25, 50, 75, 100, 135, 180)
            for sign in ((1, -1) if 0 < angle < 180 else (1,))
        ),
        key=lambda trial: trial[0] + abs(trial[1]) / 9,
    )
]


@dataclass(frozen=True, slots=True)
class _Request:
    math: Math
    spots: Sequence[Spot]
    colour: Colour
    rank: int


class Canvas:
    def __init__(self) -> None:
        self.layers: list[list[Path]] = [[], [], [], []]
        self.labels: list[Label] = []
        # A box with a line across it, or None where the whole box is taken; and whether it is solid.
        self._obstacles: list[tuple[float, float, float, float, Spot | None, bool]] = []
        self._requests: list[_Request] = []

    def copy(self) -> "Canvas":
        other = Canvas()
        other.layers, other.labels = [list(layer) for layer in self.layers], list(self.labels)
        other._obstacles, other._requests = list(self._obstacles), list(self._requests)
        return other

    def add(self, other: "Canvas") -> None:
        """Another canvas's lines, with the room that they take."""
        for layer, paths in zip(self.layers, other.layers, strict=True):
            layer += paths
        self._obstacles += other._obstacles

    def paint(
        self, segments: Iterable[Segment], pen: Pen, closed: bool = False, layer: int = LINES
    ) -> None:
        """Draw without taking up room; the caller reserves it."""
        self.layers[layer].append(Path(tuple(segments), pen, closed))

    def line(
        self,
        points: Sequence[complex],
        pen: Pen,
        closed: bool = False,
        layer: int = LINES,
        solid: bool = True,
    ) -> None:
        """Labels avoid every line. Arrows avoid only the solid ones."""
        self.paint(points, pen, closed, layer)
        self.trace([*points, points[0]] if closed else points, solid)

    def curve(
        self, segments: Sequence[Segment], pen: Pen, layer: int = LINES, solid: bool = False
    ) -> None:
        self.paint(segments, pen, layer=layer)
        self.trace(flattened(segments), solid)

    def circle(self, centre: complex, radius: float, pen: Pen, layer: int = JOINTS) -> None:
        self.paint(arc(centre, radius, 360), pen, True, layer)
        self.reserve([centre - radius * (1 + 1j), centre + radius * (1 + 1j)])

    def trace(self, points: Sequence[complex], solid: bool = True) -> None:
        for p, q in pairwise(points):
            x0, x1 = (p.real, q.real) if p.real < q.real else (q.real, p.real)
            y0, y1 = (p.imag, q.imag) if p.imag < q.imag else (q.imag, p.imag)
            self._obstacles.append((x0, y0, x1, y1, (p, q - p), solid))

    def reserve(self, points: Sequence[complex], solid: bool = True) -> None:
        """Take the whole box around these points."""
        xs, ys = [p.real for p in points], [p.imag for p in points]
        self._obstacles.append((min(xs), min(ys), max(xs), max(ys), None, solid))

    def is_free(
        self, centre: complex, half_width: float, half_height: float, solid_only: bool = False
    ) -> bool:
        left, right = centre.real - half_width, centre.real + half_width
        top, bottom = centre.imag - half_height, centre.imag + half_height
        for x0, y0, x1, y1, line, solid in self._obstacles:
            if x0 < right and x1 > left and y0 < bottom and y1 > top and (solid or not solid_only):
                if line is None:
                    return False
                offset, run = centre - line[0], line[1]
                reach = half_width * abs(run.imag) + half_height * abs(run.real)
                if abs(offset.real * run.imag - offset.imag * run.real) <= reach:
                    return False
        return True

    def is_clear(self, start: complex, end: complex, margin: float = 1.5) -> bool:
        """Whether a stroke from start to end meets nothing solid."""
        run = end - start
        parts = 1 if min(abs(run.real), abs(run.imag)) < 0.5 else 5
        half = run / parts / 2
        return all(
            self.is_free(
                start + (2 * i + 1) * half, abs(half.real) + margin, abs(half.imag) + margin, True
            )
            for i in range(parts)
        )

    def label(
        self, math: Math, spots: Sequence[Spot], colour: Colour = BLACK, rank: int = 1
    ) -> None:
        """Ask for a label beside one of the spots (point, direction). Lower ranks choose first."""
        if math:
            self._requests.append(_Request(math, spots, colour, rank))

    def settle(self) -> None:
        for request in sorted(self._requests, key=lambda request: request.rank):
            self._place(request)
        self._requests = []

    def bounds(self) -> Box:
        left, top, right, bottom, *_ = zip(*self._obstacles, strict=True)
        return min(left), min(top), max(right), max(bottom)

    def finish(self, centre: float | None = None, widest: float = math.inf) -> Drawing:
        """With a `centre`, the drawing is padded to be even about it, so that stacked ones align."""
        self.settle()
        left, top, right, bottom = self.bounds()
        if centre is not None and 2 * (half := max(centre - left, right - centre)) + 4 <= widest:
            left, right = centre - half, centre + half
        paths = tuple(path for layer in self.layers for path in layer)
        return Drawing((left - 2, top - 2, right + 2, bottom + 2), paths, tuple(self.labels))

    def _place(self, request: _Request) -> None:
        above, below = (LABEL_SIZE * ems for ems in extent(request.math))
        half_width, half_height = 0.515 * LABEL_SIZE * width(request.math), (above + below) / 2
        further = ((gap, turn(a)) for gap in count(46.0, 10.0) for a in range(0, 360, 30))
        for trials in (TRIALS, further):
            for gap, turned in trials:
                for anchor, direction in request.spots:
                    way = direction * turned
                    # Near the axes the box stays centred; towards a diagonal it meets by its corner.
                    x, y = 1.6 * way.real, 1.6 * way.imag
                    x = -1 if x < -1 else 1 if x > 1 else x
                    y = -1 if y < -1 else 1 if y > 1 else y
                    near = anchor + way * gap
                    centre = near + complex(x * half_width, y * half_height)
                    if self.is_free(centre, half_width + CLEARANCE, half_height + CLEARANCE):
                        corner = complex(half_width, half_height)
                        if gap > 12:
                            self._lead(anchor + way * 2, near - way)
                        self.reserve([centre - corner, centre + corner])
                        at = complex(centre.real, centre.imag - half_height + above)
                        self.labels.append(
                            Label(request.math, at, self._obstacles[-1][:4], request.colour)
                        )
                        return

    def _lead(self, start: complex, end: complex) -> None:
        """A thin line to a label that had to stand back, unless it would cross another label."""
        points = [start + (end - start) * i / 20 for i in range(21)]
        boxes = [label.box for label in self.labels]
        if not any(
            a - 2 < p.real < c + 2 and b - 2 < p.imag < d + 2
            for a, b, c, d in boxes
            for p in points
        ):
            self.line([start, end], LEADER, solid=False)


def arc(centre: complex, start: complex, degrees: float) -> list[Segment]:
    """From centre + start, counter-clockwise for positive degrees."""
    parts = math.ceil(abs(degrees) / 90)
    step, handle = turn(degrees / parts), 4j / 3 * math.tan(math.radians(degrees / parts) / 4)
    segments: list[Segment] = [centre + start]
    for _ in range(parts):
        end = start * step
        segments.append((centre + start * (1 - handle), centre + end * (1 + handle), centre + end))
        start = end
    return segments


def flattened(segments: Sequence[Segment]) -> list[complex]:
    points: list[complex] = []
    for segment in segments:
        if isinstance(segment, tuple):
            a, (b, c, d) = points[-1], segment
            parts = 2 if abs(d - a) < 14 else 6
            for t in (i / parts for i in range(1, parts + 1)):
                points.append((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d)
        else:
            points.append(segment)
    return points
