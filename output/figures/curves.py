"""Polynomials and arcs as cubic Bézier curves, which every printer can draw."""

import math
from collections.abc import Sequence

from ...solver.algebra.polynomial import Polynomial
from ..model.drawing import Segment
from .geometry import turn

# In pt.
INVISIBLE = 1e-6
STRAYING = 0.5


def bezier(
    origin: complex,
    axis: complex,
    normal: complex,
    across: Polynomial,
    start: float,
    end: float,
    along: Polynomial | None = None,
) -> list[Segment]:
    """The curve origin + axis · (x + along(x)) + normal · across(x), from start to end.

    That is one polynomial P(x) with complex coefficients. A cubic is fixed by its points and its
    slopes at two places a and b, and so it is exactly the Bézier curve with the control points

        P(a),   P(a) + P′(a) · (b − a)/3,   P(b) − P′(b) · (b − a)/3,   P(b).

    A beam of 6 m under 2 kN/m has M = 6x − x². At 10 pt for a metre and 1 pt for a kNm,
    P = 10x + (6x − x²)i. So P′(0) = 10 + 6i and P′(6) = 10 − 6i, and the control points are
    0, 20 + 12i, 40 + 12i and 60. Halfway, a Bézier curve weighs them 1 : 3 : 3 : 1. That gives
    30 + 9i, and 9 kNm is qℓ²/8.

    A higher degree, as in a deflection line, is approximated by three such curves.
    """
    curve = _coefficients(origin, axis, normal, across, along)
    start, end = float(start), float(end)
    degree = _visible_degree(curve, end)
    if degree < 2:
        return [_point(curve, start), _point(curve, end)]
    parts = 1 if degree <= 3 else 3
    step = (end - start) / parts
    segments: list[Segment] = [_point(curve, start)]
    for i in range(parts):
        a = start + i * step
        b = start + (i + 1) * step
        first_handle = _point(curve, a) + _slope(curve, a) * step / 3
        arrival = _point(curve, b)
        second_handle = arrival - _slope(curve, b) * step / 3
        segments.append((first_handle, second_handle, arrival))
    return segments


def _coefficients(
    origin: complex, axis: complex, normal: complex, across: Polynomial, along: Polynomial | None
) -> list[complex]:
    curve = [normal * float(coefficient) for coefficient in across.coefficients]
    shift = along.coefficients if along else ()
    while len(curve) < max(2, len(shift)):
        curve.append(0j)
    for power, coefficient in enumerate(shift):
        curve[power] += axis * float(coefficient)
    curve[0] += origin
    curve[1] += axis
    return curve


def _visible_degree(curve: list[complex], reach: float) -> int:
    degree = 0
    for power, coefficient in enumerate(curve):
        if abs(coefficient) * abs(reach) ** power > INVISIBLE:
            degree = power
    return degree


def _point(curve: list[complex], x: float) -> complex:
    total = 0j
    for power, coefficient in enumerate(curve):
        total += coefficient * x**power
    return total


def _slope(curve: list[complex], x: float) -> complex:
    total = 0j
    for power in range(1, len(curve)):
        total += power * curve[power] * x ** (power - 1)
    return total


def arc(centre: complex, start: complex, degrees: float) -> list[Segment]:
    """From centre + start, counter-clockwise for positive degrees.

    Each curve spans an angle φ of at most 90°. Its handles lie on the tangents, 4/3 · tan(φ/4)
    of the radius from its ends, which puts its middle on the circle too.
    """
    parts = math.ceil(abs(degrees) / 90)
    step = turn(degrees / parts)
    handle = 4j / 3 * math.tan(math.radians(degrees / parts) / 4)
    segments: list[Segment] = [centre + start]
    for _ in range(parts):
        end = start * step
        segments.append((centre + start * (1 - handle), centre + end * (1 + handle), centre + end))
        start = end
    return segments


def flattened(segments: Sequence[Segment]) -> list[complex]:
    """Points whose straight connections follow the path closely enough to keep labels off it."""
    points: list[complex] = []
    for segment in segments:
        if not isinstance(segment, tuple):
            points.append(segment)
            continue
        a = points[-1]
        b, c, d = segment
        # In n parts, a chord strays from the curve by at most its bulge / n².
        bulge = 0.75 * max(abs(a - 2 * b + c), abs(b - 2 * c + d))
        parts = max(2, math.ceil(math.sqrt(bulge / STRAYING)))
        for i in range(1, parts + 1):
            t = i / parts
            points.append((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d)
    return points
