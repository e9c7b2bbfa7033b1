"""Diagrams split as by hand, and the integral-table formula for each pair of shapes."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from ..algebra.polynomial import Piecewise, Polynomial, distinct
from ..algebra.scalars import close, snap
from ..calculation.tree import Expr, Number, Product, Step, Sum, Tagged, fraction, length
from ..model.quantities import MOMENT, SectionForce
from .traced_forces import TracedForces


@dataclass(frozen=True)
class LinearShape:
    """A rectangle, a triangle or a trapezoid."""

    left: Expr
    right: Expr


@dataclass(frozen=True)
class Bulge:
    """What one load adds to a simply supported span: zero at both ends, `height` in the middle.

    A uniform load gives the parabola, a triangular load a cubic, and a parabolic load that is zero
    at both ends the quartic. The peak of a point load's triangle lies `at` metres into the span.
    """

    kind: Literal["parabola", "rising", "falling", "quartic", "peak"]
    height: Step
    span: float
    at: float

    def __call__(self, xi: float) -> float:
        """The ordinate at xi = x/l, for a height of one."""
        if self.kind == "peak":
            peak = self.at / self.span
            return xi / peak if xi < peak else (1 - xi) / (1 - peak)
        if self.kind == "parabola":
            return 4 * xi * (1 - xi)
        if self.kind == "quartic":
            return 16 / 5 * (xi - 2 * xi**3 + xi**4)
        xi = xi if self.kind == "rising" else 1 - xi
        return 8 / 3 * (xi - xi**3)


Shape = LinearShape | Bulge


def regions(
    real: Piecewise, scale: float, virtual: Piecewise | None = None
) -> list[tuple[float, float]]:
    """The stretches where the virtual diagram is straight and the real one is a sum of shapes."""
    span = real.breaks[-1]
    if len(real.breaks) == 2 and (virtual is None or len(virtual.breaks) == 2):
        return [(0.0, span)]
    cuts = list(virtual.breaks) if virtual else [0.0, span]
    for x, (before, after) in zip(real.breaks[1:-1], pairwise(real.polynomials), strict=True):
        change = after - before
        bend = change.derivative().derivative()
        changes = [change(x), *(bend(span * t) * span**2 for t in (0, 0.5, 1))]
        if any(snap(value, 100 * scale) for value in changes):
            cuts.append(x)
    return list(pairwise(distinct(cuts, span)))


def chord(forces: TracedForces, kind: str, member: str, start: float, end: float) -> LinearShape:
    return LinearShape(
        forces.ordinate(SectionForce(kind, member, start, "after")),
        forces.ordinate(SectionForce(kind, member, end, "before")),
    )


def bulges(diagram: Piecewise, scale: float, start: float, end: float) -> list[Bulge]:
    """What the diagram adds to its chord within one region."""
    span = end - start
    found = _curves(diagram.piece_at(start, "after"), scale, start, end)
    for x, (before, after) in zip(diagram.breaks[1:-1], pairwise(diagram.polynomials), strict=True):
        inside = start < x < end and not close(x, start, end) and not close(x, end)
        if inside and (load := snap((before - after).derivative()(x), 100 * scale / span)):
            if close(2 * (x - start), span):
                height = Number(load) * length(span) / 4
            else:
                height = Number(load) * length(x - start) * length(end - x) / length(span)
            found.append(Bulge("peak", Step(height, MOMENT), span, x - start))
    return found


def _curves(polynomial: Polynomial, scale: float, start: float, end: float) -> list[Bulge]:
    if len(polynomial.coefficients) < 3:
        return []
    span, size = end - start, 100 * scale / (end - start) ** 2
    load = polynomial.derivative().derivative() * -1
    left, middle, right = (snap(load(x), size) for x in (start, (start + end) / 2, end))
    uniform = min(left, right, key=abs) if left * right > 0 else 0.0
    loads: list[tuple[Literal["parabola", "rising", "falling", "quartic"], float, int, int]] = [
        ("parabola", uniform, 1, 8),
        ("falling", left - uniform, 1, 16),
        ("rising", right - uniform, 1, 16),
        ("quartic", middle - (left + right) / 2, 5, 48),
    ]
    found = []
    for kind, value, times, over in loads:
        if snap(value, size):
            top = Product([Number(times, "factor"), Number(value), length(span) ** 2])
            found.append(Bulge(kind, Step(top / over, MOMENT), span, span / 2))
    return found


def mean_product(line: LinearShape, other: Shape) -> list[Expr]:
    """The factors of ∫ line · other dx / l, as the integral table gives them."""
    if isinstance(other, LinearShape):
        return _line_by_line(line, other)
    a, b, f = line.left, line.right, other.height
    level, only = _level(line), _only(line)
    if other.kind == "peak":
        if level:
            return [_factor(1, 2, "peak"), a, f]
        if close(2 * other.at, other.span):
            return [_factor(1, 4, "peak"), only or a + b, f]
        span = length(other.span)
        near = Number(1) + length(other.span - other.at) / span
        far = Number(1) + length(other.at) / span
        if only:
            return [_factor(1, 6, "peak"), only, f, near if only is a else far]
        return [_factor(1, 6, "peak"), a * near + b * far, f]
    if other.kind in ("rising", "falling"):
        if level:
            return [_factor(2, 3, "cubic"), a, f]
        low, high = (a, b) if other.kind == "rising" else (b, a)
        if only:
            return [_factor(14 if only is low else 16, 45, "cubic"), only, f]
        return [_factor(2, 45, "cubic"), Number(7) * low + Number(8) * high, f]
    top, bottom = (1, 3) if other.kind == "parabola" else (8, 25)
    if level:
        return [_factor(2 * top, bottom, other.kind), a, f]
    return [_factor(top, bottom, other.kind), only or a + b, f]


def _line_by_line(first: LinearShape, second: LinearShape) -> list[Expr]:
    a, b, c, d = first.left, first.right, second.left, second.right
    one, other = _only(first), _only(second)
    if _level(first) and _level(second):
        return _times(a, c)
    if _level(first):
        return [_factor(1, 2, "rectangle"), a, other or c + d]
    if _level(second):
        return [_factor(1, 2, "rectangle"), one or a + b, c]
    if one and other:
        if (one is a) == (other is c):
            return [_factor(1, 3, "triangles"), *_times(one, other)]
        return [_factor(1, 6, "opposed_triangles"), one, other]
    two = Number(2)
    if one:
        return [_factor(1, 6, "trapezoid"), one, two * c + d if one is a else c + two * d]
    if other:
        return [_factor(1, 6, "trapezoid"), two * a + b if other is c else a + two * b, other]
    if _same(a, c) and _same(b, d):
        return [_factor(1, 3, "trapezoids"), Sum([a**2, a * b, b**2])]
    return [_factor(1, 6, "trapezoids"), a * (two * c + d) + b * (c + two * d)]


def _factor(top: int, bottom: int, shapes: str) -> Expr:
    return Tagged("table_factor", fraction(top, bottom), shapes)


def _level(line: LinearShape) -> bool:
    return close(line.left.value, line.right.value)


def _only(line: LinearShape) -> Expr | None:
    """The one end value of a triangle."""
    if line.left.value and line.right.value:
        return None
    return line.left if line.left.value else line.right


def _same(first: Expr, second: Expr) -> bool:
    return isinstance(first, Number) and isinstance(second, Number) and first.value == second.value


def _times(first: Expr, second: Expr) -> list[Expr]:
    return [first**2] if _same(first, second) else [first, second]
