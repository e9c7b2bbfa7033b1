"""A member's deflection line as its chord plus ω-number parts.

The member is cut into the regions of its moment diagram, whose limits move by amounts that virtual
work gives. Between them, each shape of the diagram (see `integral_table`) bends the region like a
simply supported span. With ξ = x/l and the shape's height M, that adds

    w(ξ) = factor · M · l² / EI · ω(ξ)

Take a span of 6 m with EI = 9000 kNm², clamped on the left and propped on the right, under 10 kN/m.
Its chord stays at rest. Its moment is a triangle of −45 kNm on the left and a parabola of 45 kNm:

    triangle   1/6 · (−45) · 6² / 9000 = −0.03 m    ω_D'(0.5) = 0.375
    parabola   1/3 · 45 · 6² / 9000 = 0.06 m        ω_P1(0.5) = 0.3125

So its middle sags by −0.03 · 0.375 + 0.06 · 0.3125 = 0.0075 m, which is q l⁴ / (192 EI).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..algebra.polynomial import Piecewise, Polynomial, Side
from ..algebra.scalars import close, snap
from ..calculation.tree import Expr, Number, Product, Quotient, Step, Sum, Tagged, fraction, length
from ..mechanics.reference_stiffness import ReferenceStiffness
from ..model.loads import ImposedGap, thermal_strains
from ..model.quantities import ANGLE, LENGTH, Dimension, SectionForce
from ..model.structure import Member
from .integral_table import Bulge, bulges, chord, regions
from .traced_forces import TracedForces

# u or w at the limit of a region, by its kind and its x.
LimitMovement = Callable[[str, float], Expr]
# The largest normal force in a region is looked for in so many places.
NORMAL_SAMPLES = 8


class OmegaFunction(NamedTuple):
    """`factor` is the fraction in front of M · l² / EI. A primed name is the mirror image."""

    name: str
    factor: tuple[int, int]
    omega: Piecewise


# By the shape of the moment diagram, with the coefficients of 1, ξ, ξ², …
FUNCTIONS = {
    "rectangle": OmegaFunction("R", (1, 2), Piecewise.single(1.0, 0, 1, -1)),
    "right": OmegaFunction("D", (1, 6), Piecewise.single(1.0, 0, 1, 0, -1)),
    "left": OmegaFunction("D'", (1, 6), Piecewise.single(1.0, 0, 2, -3, 1)),
    "parabola": OmegaFunction("P1", (1, 3), Piecewise.single(1.0, 0, 1, 0, -2, 1)),
    "rising": OmegaFunction("K", (2, 45), Piecewise.single(1.0, 0, 7, 0, -10, 0, 3)),
    "falling": OmegaFunction("K'", (2, 45), Piecewise.single(1.0, 0, 8, 0, -20, 15, -3)),
    "quartic": OmegaFunction("P2", (8, 75), Piecewise.single(1.0, 0, 3, 0, -5, 0, 3, -1)),
}


@dataclass(frozen=True)
class OmegaPart:
    """coefficient · ω(ξ). It comes from a `bulge` of the moment diagram, or from something else."""

    name: str
    coefficient: Step
    omega: Piecewise
    bulge: Bulge | None = None

    def share(self, share: float) -> "OmegaPart":
        """Its component in a direction that takes this share of it."""
        coefficient = self.coefficient.expr * Number(share, "factor")
        return replace(self, coefficient=Step(coefficient, LENGTH))

    def rotation(self, span: float) -> "OmegaPart":
        """φ = −w', in a region of this length."""
        coefficient = -_divided(self.coefficient.expr, length(span))
        return replace(self, coefficient=Step(coefficient, ANGLE), omega=self.omega.derivative())


@dataclass(frozen=True)
class DeflectedRegion:
    """One region. Its chord runs from `left` to `right`; the parts are zero at both ends."""

    member: Member
    start: float
    end: float
    left: Expr
    right: Expr
    parts: tuple[OmegaPart, ...]
    dimension: Dimension

    def xi(self, x: float) -> float:
        return snap((x - self.start) / (self.end - self.start), 1)

    def chord_at(self, x: float) -> Expr:
        if self.left is self.right:
            return self.left
        xi = self.xi(x)
        return Sum([self.left * Number(1 - xi, "factor"), self.right * Number(xi, "factor")])

    def omegas(self, x: float, side: Side | None = None) -> list[float]:
        return [snap(part.omega(self.xi(x), side), 100) for part in self.parts]

    def ordinate(self, x: float, side: Side | None = None) -> Step:
        pairs = zip(self.parts, self.omegas(x, side), strict=True)
        terms = [part.coefficient * Number(omega) for part, omega in pairs]
        return Step(Sum([self.chord_at(x), *terms]), self.dimension)

    def line(self) -> Piecewise:
        """The sum of the chord and all parts, in the member's x."""
        total = Piecewise.single(1.0, self.left.value, self.right.value - self.left.value)
        for part in self.parts:
            total = total.combined(part.omega.times(part.coefficient.value))
        span = self.end - self.start
        inner = (self.start + xi * span for xi in total.breaks[1:-1])
        polynomials = tuple(p.shifted(-self.start / span, 1 / span) for p in total.polynomials)
        return Piecewise((self.start, *inner, self.end), polynomials)


class MemberDeflection:
    """One component (u, w or phi) of a member's movement.

    `movement(kind, x)` gives u or w at the limit of a region, from virtual work.
    """

    def __init__(
        self,
        member: Member,
        kind: str,
        forces: TracedForces,
        reference: ReferenceStiffness,
        movement: LimitMovement,
    ) -> None:
        self.member = member
        self.kind = kind
        self.forces = forces
        self.reference = reference
        self.along, self.across = member.unit_parts(kind)
        state = forces.state
        limits = regions(state.diagram("M", member.name), state.scale("M"))
        region = self._rotations if kind == "phi" else self._displacements
        self.spans = [region(start, end, movement) for start, end in limits]
        self.line = _joined([span.line() for span in self.spans])
        # Each ordinate is one step, wherever it is used.
        self._steps: dict[tuple[float, Side | None], Step] = {}

    def span_at(self, x: float, side: Side | None = None) -> DeflectedRegion:
        """At a limit it is the region after it, unless `side` says otherwise."""
        for span in self.spans[:-1]:
            if close(x, span.end, self.member.length):
                if side == "before":
                    return span
            elif x < span.end:
                return span
        return self.spans[-1]

    def ordinate(self, x: float, side: Side | None = None) -> Step:
        if (x, side) not in self._steps:
            self._steps[x, side] = self.span_at(x, side).ordinate(x, side)
        return self._steps[x, side]

    def _displacements(self, start: float, end: float, movement: LimitMovement) -> DeflectedRegion:
        bending = [*self._bending(start, end), *self._gaps(start, end, "QM")]
        axial = [*self._stretching(start, end), *self._gaps(start, end, "N")]
        parts = []
        if self.across:
            parts += [part.share(self.across) for part in bending]
        if self.along:
            parts += [part.share(self.along) for part in axial]
        left, right = movement(self.kind, start), movement(self.kind, end)
        return DeflectedRegion(self.member, start, end, left, right, tuple(parts), LENGTH)

    def _rotations(self, start: float, end: float, movement: LimitMovement) -> DeflectedRegion:
        """The chord's rotation, which is the same all along, and the slope of each part."""
        bending = [*self._bending(start, end), *self._gaps(start, end, "QM")]
        drops = []
        for kind, share in zip("uw", self.member.normal, strict=True):
            if share:
                drop = Sum([movement(kind, start), -movement(kind, end)])
                drops.append(drop * Number(share, "factor"))
        turn = Step(Sum(drops) / length(end - start), ANGLE)
        slopes = tuple(part.rotation(end - start) for part in bending)
        return DeflectedRegion(self.member, start, end, turn, turn, slopes, ANGLE)

    def _bending(self, start: float, end: float) -> Iterator[OmegaPart]:
        """What the moment and a temperature gradient add to the chord."""
        state = self.forces.state
        span = length(end - start)
        for function, height, bulge in self._moment_shapes(start, end):
            if height.value and not self.member.bar:
                coefficient = self._coefficient(function, height, span)
                yield OmegaPart(function.name, coefficient, function.omega, bulge)
        _, curvature = thermal_strains(state.structure, state.loads, self.member.name)
        if curvature:
            name, factor, omega = FUNCTIONS["rectangle"]
            bow = Tagged("temperature_term", fraction(*factor) * curvature * span**2)
            yield OmegaPart(name, Step(bow, LENGTH), omega)

    def _moment_shapes(
        self, start: float, end: float
    ) -> Iterator[tuple[OmegaFunction, Expr, Bulge | None]]:
        """Each shape's ω function and height."""
        state = self.forces.state
        ends = chord(self.forces, "M", self.member.name, start, end)
        if ends.is_level():
            yield FUNCTIONS["rectangle"], ends.left, None
        else:
            yield FUNCTIONS["left"], ends.left, None
            yield FUNCTIONS["right"], ends.right, None
        for bulge in bulges(state.diagram("M", self.member.name), state.scale("M"), start, end):
            yield _function_of(bulge), bulge.height, bulge

    def _coefficient(self, function: OmegaFunction, height: Expr, span: Expr) -> Step:
        """factor · M · l² · Ic/I / EIc"""
        factor = Tagged("table_factor", fraction(*function.factor), function.name)
        product = Product([factor, height, span**2, self.reference.ratio(self.member)])
        stiffness = self.reference.size_under(self.forces.state.loads)
        if stiffness.value == 1:
            return Step(product, LENGTH)
        return Step(product / stiffness, LENGTH)

    def _stretching(self, start: float, end: float) -> Iterator[OmegaPart]:
        """What a varying normal force adds to the chord, as a multiple of max N · l / EA."""
        member = self.member
        state = self.forces.state
        if not member.EA or member.name not in state.loadings:
            return
        span = end - start
        normal = state.diagram("N", member.name)
        added = _beyond_chord(normal.times(1 / member.EA).integral(), start, end)
        if snap(added.peak(), 100 * state.force_scale * span / member.EA):
            samples = [normal(start + span * i / NORMAL_SAMPLES) for i in range(NORMAL_SAMPLES)]
            largest = max(samples, key=abs) or 1.0
            size = Step(Number(largest) * length(span) / member.EA, LENGTH)
            yield OmegaPart("N", size, added.times(1 / size.value))

    def _gaps(self, start: float, end: float, kinds: str) -> Iterator[OmegaPart]:
        """The kink or slip of an influence line, as on a simply supported span."""
        for gap in self.forces.state.loads:
            if not isinstance(gap, ImposedGap) or not isinstance(gap.force, SectionForce):
                continue
            if gap.force.member != self.member.name or gap.force.kind not in kinds:
                continue
            alpha = (gap.force.x - start) / (end - start)
            if gap.force.kind != "M":
                yield OmegaPart("S", Step(Number(-gap.value), LENGTH), _slip(alpha))
            elif 0 < alpha < 1:
                size = Number(-gap.value, "factor") * length(end - start)
                yield OmegaPart("M", Step(size, LENGTH), _kink(alpha))


def _function_of(bulge: Bulge) -> OmegaFunction:
    """A peak's function depends on its place α. Its second piece mirrors the first."""
    if bulge.kind != "peak":
        return FUNCTIONS[bulge.kind]
    alpha = bulge.at / bulge.span
    beta = 1 - alpha
    before = Polynomial((0.0, (1 - beta**2) / alpha, 0.0, -1 / alpha))
    after = Polynomial((0.0, (1 - alpha**2) / beta, 0.0, -1 / beta)).shifted(1.0, -1)
    return OmegaFunction("F", (1, 6), Piecewise((0.0, alpha, 1.0), (before, after)))


def _kink(alpha: float) -> Piecewise:
    """The triangle whose slope drops by one at ξ = α."""
    return Piecewise((0.0, alpha, 1.0), (Polynomial((0.0, 1 - alpha)), Polynomial((alpha, -alpha))))


def _slip(alpha: float) -> Piecewise:
    """Two parallel lines with a jump of one at ξ = α. A jump at an end leaves one of them."""
    before, after = Polynomial((0.0, -1.0)), Polynomial((1.0, -1.0))
    if 0 < alpha < 1:
        return Piecewise((0.0, alpha, 1.0), (before, after))
    if alpha == 0:
        return Piecewise((0.0, 1.0), (after,))
    return Piecewise((0.0, 1.0), (before,))


def _beyond_chord(line: Piecewise, start: float, end: float) -> Piecewise:
    """What the line adds to its chord from start to end, as a function of ξ."""
    span = end - start
    inner = [x for x in line.breaks if start < x < end]
    breaks = (0.0, *((x - start) / span for x in inner), 1.0)
    pieces = tuple(line.piece_at(x).shifted(start, span) for x in (start, *inner))
    minus_chord = Polynomial((-line(start), line(start) - line(end)))
    return Piecewise(breaks, pieces).plus(minus_chord)


def _joined(lines: list[Piecewise]) -> Piecewise:
    """One function from those of regions that follow each other."""
    breaks = [0.0]
    polynomials: list[Polynomial] = []
    for line in lines:
        breaks += line.breaks[1:]
        polynomials += line.polynomials
    return Piecewise(tuple(breaks), tuple(polynomials))


def _divided(expr: Expr, divisor: Expr) -> Expr:
    """Without a fraction within a fraction."""
    if isinstance(expr, Quotient):
        return expr.numerator / (expr.denominator * divisor)
    return expr / divisor
