"""Diagrams split as by hand, and the integral-table formula for each pair of shapes.

A diagram is cut into `regions`. In each it is its `chord` plus the `bulges` that the loads inside
would cause on a simply supported span. Take a simple beam of 6 m, with 9 kN/m on its first 4 m and
12 kN at 1 m. It is cut where the line load ends, and from 0 to 4 m its moment is the sum of

    the chord       a triangle from 0 to 28 kNm
    a parabola      9 · 4² / 8 = 18 kNm high
    a peak          12 · 1 · 3 / 4 = 9 kNm high, at 1 m.

The table (`mean_product`) then integrates each shape against a straight virtual diagram. With a
triangle that rises from 0 to 1 over that region:

    ∫ M̄ M dx = 4 · (1/3 · 1 · 28 + 1/3 · 1 · 18 + 1/6 · 1 · 9 · (1 + 1/4)) = 68.83
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from ..algebra.polynomial import Piecewise, Polynomial, distinct
from ..algebra.scalars import close, snap
from ..calculation.tree import Expr, Number, Product, Step, Sum, Tagged, WholeSum, fraction
from ..model.loads import uniform_part
from ..model.quantities import MOMENT, SectionForce
from .traced_forces import TracedForces

Curve = Literal["parabola", "rising", "falling", "quartic"]
# A curve's height in the middle, as a fraction of q · l², where q is its load's greatest value.
HEIGHTS: dict[Curve, tuple[int, int]] = {
    "parabola": (1, 8),
    "falling": (1, 16),
    "rising": (1, 16),
    "quartic": (5, 48),
}
TAKEN_FOR_SPAN_MOMENT = {"ql²/2": 4.0, "ql²/12": 2 / 3}
TAKEN_FOR_PEAK = {"Fl/2": 2.0, "Fl/8": 0.5}


@dataclass(frozen=True)
class LinearShape:
    """A rectangle, a triangle or a trapezoid."""

    left: Expr
    right: Expr

    def is_zero(self) -> bool:
        return not self.left.value and not self.right.value

    def is_level(self) -> bool:
        return close(self.left.value, self.right.value)

    def tip(self) -> Expr | None:
        """The one end value of a triangle."""
        if not self.left.value:
            return self.right
        if not self.right.value:
            return self.left
        return None

    def end_sum(self) -> Expr:
        """left + right, without an end that is zero."""
        tip = self.tip()
        if tip is None:
            return self.left + self.right
        return tip


@dataclass(frozen=True)
class Bulge:
    """What one load adds to a simply supported span: zero at both ends, `height` in the middle.

    A uniform load gives the parabola, a triangular load a cubic, and a parabolic load that is zero
    at both ends the quartic. The peak of a point load's triangle lies `at` metres into the span.
    """

    kind: Curve | Literal["peak"]
    height: Step
    span: float
    at: float

    def __call__(self, xi: float) -> float:
        """The ordinate at xi = x/l, for a height of one."""
        if self.kind == "peak":
            peak = self.at / self.span
            if xi < peak:
                return xi / peak
            return (1 - xi) / (1 - peak)
        if self.kind == "parabola":
            return 4 * xi * (1 - xi)
        if self.kind == "quartic":
            return 16 / 5 * (xi - 2 * xi**3 + xi**4)
        if self.kind == "falling":
            xi = 1 - xi
        return 8 / 3 * (xi - xi**3)


Shape = LinearShape | Bulge


def regions(
    real: Piecewise, scale: float, virtual: Piecewise | None = None
) -> list[tuple[float, float]]:
    """The stretches where the virtual diagram is straight and the real one is a sum of shapes."""
    span = real.breaks[-1]
    cuts = [0.0, span] if virtual is None else list(virtual.breaks)
    if len(real.breaks) == 2 and len(cuts) == 2:
        return [(0.0, span)]
    for x, before, after in real.joints():
        # A mere kink is a point load's peak. A jump or another line load needs a cut.
        change = after - before
        load_change = change.derivative().derivative()
        changes = [change(x)] + [load_change(span * t) * span**2 for t in (0, 0.5, 1)]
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
    for x, before, after in diagram.joints():
        on_a_limit = close(x, start, end) or close(x, end)
        if on_a_limit or not start < x < end:
            continue
        kink = (before - after).derivative()(x)
        if load := snap(kink, 100 * scale / span):
            found.append(_peak(load, start, x, end))
    return found


def _peak(load: float, start: float, x: float, end: float) -> Bulge:
    """F · a · b / l, which in the middle is F · l / 4."""
    span = end - start
    if close(2 * (x - start), span):
        height = Tagged("span_moment", Number(load) * Number(span), "peak", TAKEN_FOR_PEAK) / 4
    else:
        height = Number(load) * Number(x - start) * Number(end - x) / Number(span)
    return Bulge("peak", Step(height, MOMENT), span, x - start)


def _curves(polynomial: Polynomial, scale: float, start: float, end: float) -> list[Bulge]:
    """The line load −M'', as a rectangle, two triangles and a parabola, gives one curve each."""
    if len(polynomial.coefficients) < 3:
        return []
    span = end - start
    size = 100 * scale / span**2
    load = polynomial.derivative().derivative() * -1
    left, middle, right = (snap(load(x), size) for x in (start, (start + end) / 2, end))
    uniform = uniform_part(left, right)
    loads: dict[Curve, float] = {
        "parabola": uniform,
        "falling": left - uniform,
        "rising": right - uniform,
        "quartic": middle - (left + right) / 2,
    }
    found = []
    for kind, value in loads.items():
        if snap(value, size):
            top, bottom = HEIGHTS[kind]
            numerator: Expr = Product([Number(top, "factor"), Number(value), Number(span) ** 2])
            if kind == "parabola":
                numerator = as_span_moment(numerator)
            found.append(Bulge(kind, Step(numerator / bottom, MOMENT), span, span / 2))
    return found


def as_span_moment(part: Expr) -> Expr:
    """Marks a factor of ql²/8, so that marking can try the formulas that are taken for it."""
    return Tagged("span_moment", part, "parabola", TAKEN_FOR_SPAN_MOMENT)


def mean_product(line: LinearShape, other: Shape) -> list[Expr]:
    """The factors of ∫ line · other dx / l, as the integral table gives them."""
    if isinstance(other, LinearShape):
        return _line_by_line(line, other)
    match other.kind:
        case "peak":
            return _line_by_peak(line, other)
        case "rising" | "falling":
            return _line_by_cubic(line, other)
        case "parabola":
            return _line_by_symmetric(line, other, 1, 3)
        case "quartic":
            return _line_by_symmetric(line, other, 8, 25)


def _line_by_symmetric(line: LinearShape, bulge: Bulge, top: int, bottom: int) -> list[Expr]:
    """top/bottom · (left + right) · height"""
    if line.is_level():
        return [_factor(2 * top, bottom, bulge.kind), line.left, bulge.height]
    return [_factor(top, bottom, bulge.kind), line.end_sum(), bulge.height]


def _line_by_peak(line: LinearShape, peak: Bulge) -> list[Expr]:
    if line.is_level():
        return [_factor(1, 2, "peak"), line.left, peak.height]
    if close(2 * peak.at, peak.span):
        return [_factor(1, 4, "peak"), line.end_sum(), peak.height]
    span = Number(peak.span)
    left_weight = Number(1) + Number(peak.span - peak.at) / span
    right_weight = Number(1) + Number(peak.at) / span
    sixth = _factor(1, 6, "peak")
    if line.tip() is line.left:
        return [sixth, line.left, peak.height, left_weight]
    if line.tip() is line.right:
        return [sixth, line.right, peak.height, right_weight]
    return [sixth, line.left * left_weight + line.right * right_weight, peak.height]


def _line_by_cubic(line: LinearShape, cubic: Bulge) -> list[Expr]:
    if line.is_level():
        return [_factor(2, 3, "cubic"), line.left, cubic.height]
    # The line's values where the triangular load is zero, and where it is greatest.
    low, high = line.left, line.right
    if cubic.kind == "falling":
        low, high = high, low
    if line.tip() is low:
        return [_factor(14, 45, "cubic"), low, cubic.height]
    if line.tip() is high:
        return [_factor(16, 45, "cubic"), high, cubic.height]
    return [_factor(2, 45, "cubic"), Number(7) * low + Number(8) * high, cubic.height]


def _line_by_line(first: LinearShape, second: LinearShape) -> list[Expr]:
    if first.is_level():
        if second.is_level():
            return _times(first.left, second.left)
        return [_factor(1, 2, "rectangle"), first.left, second.end_sum()]
    if second.is_level():
        return [_factor(1, 2, "rectangle"), first.end_sum(), second.left]

    first_tip, second_tip = first.tip(), second.tip()
    if first_tip and second_tip:
        same_end = (first_tip is first.left) == (second_tip is second.left)
        if same_end:
            return [_factor(1, 3, "triangles"), *_times(first_tip, second_tip)]
        return [_factor(1, 6, "opposed_triangles"), first_tip, second_tip]
    if first_tip:
        return [_factor(1, 6, "trapezoid"), first_tip, _doubled_at_tip(second, first)]
    if second_tip:
        return [_factor(1, 6, "trapezoid"), _doubled_at_tip(first, second), second_tip]
    return _two_trapezoids(first, second)


def _doubled_at_tip(trapezoid: LinearShape, triangle: LinearShape) -> Expr:
    """The sum of the trapezoid's ends, with the one at the triangle's tip taken twice."""
    if triangle.tip() is triangle.left:
        return Number(2) * trapezoid.left + trapezoid.right
    return trapezoid.left + Number(2) * trapezoid.right


def _two_trapezoids(first: LinearShape, second: LinearShape) -> list[Expr]:
    a, b = first.left, first.right
    c, d = second.left, second.right
    if _same(a, c) and _same(b, d):
        return [_factor(1, 3, "trapezoids"), Sum([a**2, a * b, b**2])]
    two = Number(2)
    return [_factor(1, 6, "trapezoids"), WholeSum([a * (two * c + d), b * (c + two * d)])]


def _factor(top: int, bottom: int, shapes: str) -> Expr:
    return Tagged("table_factor", fraction(top, bottom), shapes)


def _same(first: Expr, second: Expr) -> bool:
    if first is second:
        return True
    return isinstance(first, Number) and isinstance(second, Number) and first.value == second.value


def _times(first: Expr, second: Expr) -> list[Expr]:
    if _same(first, second):
        return [first**2]
    return [first, second]
