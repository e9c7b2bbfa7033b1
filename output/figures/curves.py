"""Polynomials as Bézier curves, which are exact up to degree three."""

from ...solver.algebra.polynomial import Polynomial
from ..model.drawing import Segment


def bezier(
    origin: complex,
    axis: complex,
    normal: complex,
    across: Polynomial,
    start: float,
    end: float,
    along: Polynomial | None = None,
) -> list[Segment]:
    """The curve origin + axis · (x + along(x)) + normal · across(x), from start to end."""
    curve = [normal * float(c) for c in across.coefficients]
    shift = [float(c) for c in along.coefficients] if along else []
    curve += [0j] * (max(2, len(shift)) - len(curve))
    for i, coefficient in enumerate(shift):
        curve[i] += axis * coefficient
    curve[0] += origin
    curve[1] += axis

    def point(x: float) -> complex:
        return sum([c * x**i for i, c in enumerate(curve)], 0j)

    def slope(x: float) -> complex:
        return sum([i * c * x ** (i - 1) for i, c in enumerate(curve) if i], 0j)

    start, end = float(start), float(end)
    degree = max((i for i, c in enumerate(curve) if abs(c) * abs(end) ** i > 1e-6), default=0)
    if degree < 2:
        return [point(start), point(end)]
    parts = 1 if degree < 4 else 3
    step = (end - start) / parts
    segments: list[Segment] = [point(start)]
    for i in range(parts):
        a, b = start + i * step, start + (i + 1) * step
        segments.append((point(a) + slope(a) * step / 3, point(b) - slope(b) * step / 3, point(b)))
    return segments
