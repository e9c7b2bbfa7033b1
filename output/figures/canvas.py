"""A drawing in the making. It knows what is taken, and finds each label a free place."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise, product

from ..model.drawing import BLACK, GREY, LABEL_SIZE, Box, Colour, Drawing, Label, Path, Pen, Segment
from ..model.formula import Math
from ..model.text_metrics import extent, width
from .curves import arc, flattened
from .geometry import divided, turn

FILLS, LINES, MEMBERS, JOINTS = range(4)
LEADER = Pen(0.3, GREY)
# In pt: around a label, around a drawing, and the gap beyond which a label gets a leader.
CLEARANCE = 1.0
BORDER = 2
LEADER_GAP = 12

# A point, and the direction from it in which a label should stand.
Spot = tuple[complex, complex]
# Left, top, right and bottom of a box; the line across it as (start, run), or None if the whole
# box is taken; and whether it is solid. A plain tuple, since `is_free` unpacks thousands of them.
Obstacle = tuple[float, float, float, float, tuple[complex, complex] | None, bool]


def _disturbance(trial: tuple[float, int]) -> float:
    """Turning a label by 9° is as bad as moving it out by 1 pt."""
    gap, degrees = trial
    return gap + abs(degrees) / 9


GAPS = (2.0, 5.0, 9.0, 14.0, 20.0, 27.0, 36.0)
ANGLES = (0, 25, -25, 50, -50, 75, -75, 100, -100, 135, -135, 180)
NEAR_TRIALS = [(gap, turn(angle)) for gap, angle in sorted(product(GAPS, ANGLES), key=_disturbance)]


def _trials() -> Iterator[tuple[float, complex]]:
    """Gaps and turns for a label, the least disturbing first, and then ever wider rings."""
    yield from NEAR_TRIALS
    for gap in count(46.0, 10.0):
        for degrees in range(0, 360, 30):
            yield gap, turn(degrees)


@dataclass(frozen=True, slots=True)
class _Request:
    math: Math
    spots: Sequence[Spot]
    colour: Colour
    rank: int


class Canvas:
    """Lines are drawn at once. Labels wait for `settle`, so that they can avoid later lines too."""

    def __init__(self) -> None:
        self.layers: list[list[Path]] = [[], [], [], []]
        self.labels: list[Label] = []
        self._obstacles: list[Obstacle] = []
        self._requests: list[_Request] = []

    def copy(self) -> "Canvas":
        other = Canvas()
        other.layers = [list(layer) for layer in self.layers]
        other.labels = list(self.labels)
        other._obstacles = list(self._obstacles)
        other._requests = list(self._requests)
        return other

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
        if closed:
            points = [*points, points[0]]
        self.trace(points, solid)

    def curve(
        self, segments: Sequence[Segment], pen: Pen, layer: int = LINES, solid: bool = False
    ) -> None:
        self.paint(segments, pen, layer=layer)
        self.trace(flattened(segments), solid)

    def circle(self, centre: complex, radius: float, pen: Pen, layer: int = JOINTS) -> None:
        self.paint(arc(centre, radius, 360), pen, closed=True, layer=layer)
        corner = complex(radius, radius)
        self._take_box(centre - corner, centre + corner)

    def trace(self, points: Sequence[complex], solid: bool = True) -> None:
        """Take the lines from each point to the next."""
        for start, end in pairwise(points):
            left, right = start.real, end.real
            if left > right:
                left, right = right, left
            top, bottom = start.imag, end.imag
            if top > bottom:
                top, bottom = bottom, top
            self._obstacles.append((left, top, right, bottom, (start, end - start), solid))

    def reserve(self, points: Sequence[complex], solid: bool = True) -> None:
        """Take the whole box around these points."""
        xs = [point.real for point in points]
        ys = [point.imag for point in points]
        self._obstacles.append((min(xs), min(ys), max(xs), max(ys), None, solid))

    def _take_box(self, top_left: complex, bottom_right: complex) -> Box:
        box = (top_left.real, top_left.imag, bottom_right.real, bottom_right.imag)
        self._obstacles.append((*box, None, True))
        return box

    def is_free(
        self, centre: complex, half_width: float, half_height: float, solid_only: bool = False
    ) -> bool:
        """Whether a box meets nothing.

        It can meet a line only where it overlaps that line's own box. It then does so if its
        centre is no further from the line than its corners reach towards it. Below, both of these
        distances are times the line's length, which saves a root.
        """
        left, right = centre.real - half_width, centre.real + half_width
        top, bottom = centre.imag - half_height, centre.imag + half_height
        for x0, y0, x1, y1, line, solid in self._obstacles:
            if x0 >= right or x1 <= left or y0 >= bottom or y1 <= top:
                continue
            if solid_only and not solid:
                continue
            if line is None:
                return False
            start, run = line
            offset = centre - start
            distance = abs(offset.real * run.imag - offset.imag * run.real)
            reach = half_width * abs(run.imag) + half_height * abs(run.real)
            if distance <= reach:
                return False
        return True

    def is_clear(self, start: complex, end: complex, margin: float = 1.5) -> bool:
        """Whether a stroke from start to end meets nothing solid."""
        run = end - start
        # One box fits a level or an upright stroke. A slanted one is covered by several.
        parts = 1 if min(abs(run.real), abs(run.imag)) < 0.5 else 5
        half = run / parts / 2
        half_width = abs(half.real) + margin
        half_height = abs(half.imag) + margin
        for i in range(parts):
            centre = start + (2 * i + 1) * half
            if not self.is_free(centre, half_width, half_height, solid_only=True):
                return False
        return True

    def label(
        self, math: Math, spots: Sequence[Spot], colour: Colour = BLACK, rank: int = 1
    ) -> None:
        """Ask for a label beside one of the spots, the best first. Lower ranks choose first."""
        if math:
            self._requests.append(_Request(math, spots, colour, rank))

    def settle(self) -> None:
        for request in sorted(self._requests, key=lambda request: request.rank):
            self._place(request)
        self._requests = []

    def bounds(self) -> Box:
        lefts, tops, rights, bottoms, _, _ = zip(*self._obstacles, strict=True)
        return min(lefts), min(tops), max(rights), max(bottoms)

    def finish(self, centre: float | None = None, widest: float = math.inf) -> Drawing:
        """With a `centre`, the drawing is padded to be even about it, so that stacked ones align."""
        self.settle()
        left, top, right, bottom = self.bounds()
        if centre is not None:
            half = max(centre - left, right - centre)
            if 2 * half + 2 * BORDER <= widest:
                left, right = centre - half, centre + half
        paths: list[Path] = []
        for layer in self.layers:
            paths += layer
        box = (left - BORDER, top - BORDER, right + BORDER, bottom + BORDER)
        return Drawing(box, tuple(paths), tuple(self.labels))

    def _place(self, request: _Request) -> None:
        """Put the label at the first free place, which then is taken for all later labels.

        A trial is a gap from the spot's point and a turn away from the spot's direction. Every
        spot gets the best trial before any gets the second best. No label is ever moved again,
        and the search always ends, since the trials lead out of the drawing.

        Say that "12", which takes 8.9 × 7.3 pt, should stand above the point 0, but a line runs
        upwards from there. With its clearance, the box reaches 5.5 pt to each side of its centre.

            gap   turn    centre
            2     0°      −5.7i          on the line
            2     ±25°    ∓3.9 − 5.5i    still on it
            5     0°      −8.7i          on the line
            2     50°     −6.0 − 4.9i    free, so the label stands above and to the left
        """
        ems_above, ems_below = extent(request.math)
        above = LABEL_SIZE * ems_above
        below = LABEL_SIZE * ems_below
        half_width = 0.515 * LABEL_SIZE * width(request.math)  # With 3 % to spare.
        half_height = (above + below) / 2
        for gap, turned in _trials():
            for anchor, direction in request.spots:
                way = direction * turned
                near = anchor + way * gap
                centre = near + complex(_lean(way.real) * half_width, _lean(way.imag) * half_height)
                if not self.is_free(centre, half_width + CLEARANCE, half_height + CLEARANCE):
                    continue
                if gap > LEADER_GAP:
                    self._lead(anchor + way * 2, near - way)
                corner = complex(half_width, half_height)
                box = self._take_box(centre - corner, centre + corner)
                baseline = complex(centre.real, centre.imag - half_height + above)
                self.labels.append(Label(request.math, baseline, box, request.colour))
                return

    def _lead(self, start: complex, end: complex) -> None:
        """A thin line to a label that had to stand back, unless it would cross another label."""
        points = divided(start, end, 20)
        for label in self.labels:
            left, top, right, bottom = label.box
            for point in points:
                if left - 2 < point.real < right + 2 and top - 2 < point.imag < bottom + 2:
                    return
        self.line([start, end], LEADER, solid=False)


def _lean(part: float) -> float:
    """How far a label's box shifts along one axis, in half sizes, for that part of its direction.

    Straight above a point, the box is centred on it. Towards a diagonal, it meets it by a corner.
    """
    lean = 1.6 * part
    if lean > 1.0:
        return 1.0
    if lean < -1.0:
        return -1.0
    return lean
