"""The room that is taken on a drawing, and whether a box or a stroke still fits."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from ..model.drawing import Box
from .subjects import cross

# Left, top, right and bottom of a box; the line across it as (start, run), or None if the whole
# box is taken; and whether it is solid. A plain tuple, since `is_free` unpacks thousands of them.
Obstacle = tuple[float, float, float, float, tuple[complex, complex] | None, bool]


class Room:
    def __init__(self, obstacles: Iterable[Obstacle] = ()) -> None:
        self.obstacles = list(obstacles)

    def within(self, box: Box) -> "Room":
        """Only what reaches into this box, for many tries in one place."""
        left, top, right, bottom = box
        return Room(
            [
                o
                for o in self.obstacles
                if o[0] < right and o[2] > left and o[1] < bottom and o[3] > top
            ]
        )

    def trace(self, points: Sequence[complex], solid: bool = True) -> None:
        """Take the lines from each point to the next."""
        for start, end in pairwise(points):
            left, right = start.real, end.real
            if left > right:
                left, right = right, left
            top, bottom = start.imag, end.imag
            if top > bottom:
                top, bottom = bottom, top
            self.obstacles.append((left, top, right, bottom, (start, end - start), solid))

    def reserve(self, points: Sequence[complex], solid: bool = True) -> None:
        """Take the whole box around these points."""
        xs = [point.real for point in points]
        ys = [point.imag for point in points]
        self.obstacles.append((min(xs), min(ys), max(xs), max(ys), None, solid))

    def take(self, box: Box) -> None:
        self.obstacles.append((*box, None, True))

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
        for x0, y0, x1, y1, line, solid in self.obstacles:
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

    def crossings(self, start: complex, end: complex) -> Iterator[bool]:
        """For each line that runs between two points, whether it is solid."""
        left, right = sorted((start.real, end.real))
        top, bottom = sorted((start.imag, end.imag))
        for x0, y0, x1, y1, line, solid in self.obstacles:
            if x0 > right or x1 < left or y0 > bottom or y1 < top or line is None:
                continue
            if cross((start, end), (line[0], line[0] + line[1])):
                yield solid

    def bounds(self) -> Box:
        lefts, tops, rights, bottoms, _, _ = zip(*self.obstacles, strict=True)
        return min(lefts), min(tops), max(rights), max(bottoms)
