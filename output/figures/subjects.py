"""The things that labels label, and how far a label's box is from them."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ..model.drawing import Box, Stroke, Subject
from .geometry import dot

# From one point to another. A single point is a line of no length.
Line = tuple[complex, complex]


def subject(kind: str, *strokes: complex | Sequence[complex]) -> Subject:
    """A thing of a kind: "node", "member", "force", "ordinate", "pole", "part", "length", …

    Each stroke is a point, or points that are joined by straight lines.
    """
    found: list[Stroke] = []
    for stroke in strokes:
        found.append(tuple(stroke) if isinstance(stroke, Sequence) else (stroke,))
    return Subject(kind, tuple(found))


def lines_of(strokes: Iterable[Stroke]) -> list[Line]:
    lines: list[Line] = []
    for stroke in strokes:
        if len(stroke) == 1:
            lines.append((stroke[0], stroke[0]))
        else:
            lines += pairwise(stroke)
    return lines


def nearest_on(line: Line, point: complex) -> complex:
    start, end = line
    run = end - start
    if not run:
        return start
    share = dot(point - start, run) / dot(run, run)
    if share <= 0:
        return start
    if share >= 1:
        return end
    return start + run * share


def nearest_in(box: Box, point: complex) -> complex:
    left, top, right, bottom = box
    x, y = point.real, point.imag
    if not left <= x <= right:
        x = left if x < left else right
    if not top <= y <= bottom:
        y = top if y < top else bottom
    return complex(x, y)


def distance(box: Box, lines: Iterable[Line], limit: float = math.inf) -> float:
    """To the nearest of these lines, or the limit if that is less."""
    left, top, right, bottom = box
    for line in lines:
        start, end = line
        if start.real > right + limit < end.real or start.real < left - limit > end.real:
            continue
        if start.imag > bottom + limit < end.imag or start.imag < top - limit > end.imag:
            continue
        limit = min(limit, _distance_to_line(box, line))
    return limit


def _distance_to_line(box: Box, line: Line) -> float:
    """Unless they meet, the nearest points include an end of the line or a corner of the box."""
    start, end = line
    left, top, right, bottom = box
    if start.real == end.real or start.imag == end.imag:
        across = _gap(start.real, end.real, left, right)
        return math.hypot(across, _gap(start.imag, end.imag, top, bottom))
    run = end - start
    offset = complex(left + right, top + bottom) / 2 - start
    aside = offset.imag * run.real - offset.real * run.imag
    reach = ((right - left) * abs(run.imag) + (bottom - top) * abs(run.real)) / 2
    is_beside = _gap(start.real, end.real, left, right) or _gap(start.imag, end.imag, top, bottom)
    if not is_beside and abs(aside) <= reach:
        return 0.0
    # Only the corner that faces the line can be the nearest.
    x = right if aside * run.imag > 0 else left
    y = top if aside * run.real > 0 else bottom
    corner = complex(x, y)
    return min(
        abs(corner - nearest_on(line, corner)),
        abs(start - nearest_in(box, start)),
        abs(end - nearest_in(box, end)),
    )


def _gap(first: float, second: float, low: float, high: float) -> float:
    """Between two ranges along one axis. The first may run either way."""
    if first > second:
        first, second = second, first
    if first > high:
        return first - high
    return low - second if second < low else 0.0


def cross(first: Line, second: Line) -> bool:
    """Whether two lines pass through each other."""
    return _parts(first, second) and _parts(second, first)


def _parts(line: Line, points: Line) -> bool:
    """Whether the two points lie on different sides of the line."""
    start, end = line
    normal = (end - start) * 1j
    return dot(points[0] - start, normal) * dot(points[1] - start, normal) < -1e-9


def lies_on(line: Line, lines: Sequence[Line]) -> bool:
    """Whether a line is a part of one of these, as far as the eye can tell."""
    start, end = line
    for other in lines:
        if abs(nearest_on(other, start) - start) < 0.3 and abs(nearest_on(other, end) - end) < 0.3:
            return True
    return False
