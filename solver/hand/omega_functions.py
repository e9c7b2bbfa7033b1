"""A member's deflection line as its chord plus ω-number parts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from ..algebra.polynomial import Piecewise, Polynomial, Side
from ..algebra.scalars import close, snap
from ..calculation.tree import Expr, Number, Product, Quotient, Step, Sum, Tagged, fraction, length
from ..mechanics.reference_stiffness import ReferenceStiffness
from ..model.loads import ImposedGap, thermal_strains
from ..model.quantities import ANGLE, LENGTH, Dimension, SectionForce
from ..model.structure import Member
from .integral_table import Bulge, bulges, chord, regions
from .traced_forces import TracedForces

# For each shape of the moment diagram: the name of its ω function, the factor of M · l² / EI, and
# the function's coefficients in ξ. A primed name is the mirror image.
FUNCTIONS: dict[str, tuple[str, tuple[int, int], tuple[int, ...]]] = {
    "rectangle": ("R", (1, 2), (0, 1, -1)),
    "right": ("D", (1, 6), (0, 1, 0, -1)),
    "left": ("D'", (1, 6), (0, 2, -3, 1)),
    "parabola": ("P1", (1, 3), (0, 1, 0, -2, 1)),
    "rising": ("K", (2, 45), (0, 7, 0, -10, 0, 3)),
    "falling": ("K'", (2, 45), (0, 8, 0, -20, 15, -3)),
    "quartic": ("P2", (8, 75), (0, 3, 0, -5, 0, 3, -1)),
}


@dataclass(frozen=True)
class OmegaPart:
    """coefficient · ω(ξ). It comes from a `bulge` of the moment diagram, or from something else."""

    name: str
    coefficient: Step
    omega: Piecewise
    bulge: Bulge | None = None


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
        movement: Callable[[str, float], Expr],
    ) -> None:
        self.member, self.kind, self.forces, self.reference = member, kind, forces, reference
        state = forces.state
        self.along, self.across = member.unit_parts(kind)
        limits = regions(state.diagram("M", member.name), state.scale("M"))
        self.spans = [self._span(start, end, movement) for start, end in limits]
        lines = [span.line() for span in self.spans]
        breaks = (0.0, *(x for line in lines for x in line.breaks[1:]))
        self.line = Piecewise(breaks, tuple(p for line in lines for p in line.polynomials))
        self._steps: dict[tuple[float, Side | None], Step] = {}

    def span_at(self, x: float, side: Side | None = None) -> DeflectedRegion:
        for span, _ in pairwise(self.spans):
            if side == "before" if close(x, span.end, self.member.length) else x < span.end:
                return span
        return self.spans[-1]

    def ordinate(self, x: float, side: Side | None = None) -> Step:
        if (x, side) not in self._steps:
            self._steps[x, side] = self.span_at(x, side).ordinate(x, side)
        return self._steps[x, side]

    def _span(
        self, start: float, end: float, movement: Callable[[str, float], Expr]
    ) -> DeflectedRegion:
        member, span = self.member, end - start
        bending = [*self._bending(start, end), *self._gaps(start, end, "QM")]
        if self.kind == "phi":
            shares = zip("uw", member.normal, strict=True)
            drops = [
                Sum([movement(kind, start), -movement(kind, end)]) * Number(share, "factor")
                for kind, share in shares
                if share
            ]
            turn = Step(Sum(drops) / length(span), ANGLE)
            slopes = tuple(
                OmegaPart(
                    p.name,
                    Step(-_divided(p.coefficient.expr, length(span)), ANGLE),
                    p.omega.derivative(),
                    p.bulge,
                )
                for p in bending
            )
            return DeflectedRegion(member, start, end, turn, turn, slopes, ANGLE)
        axial = [*self._stretching(start, end), *self._gaps(start, end, "N")]
        parts = [
            replace(part, coefficient=Step(part.coefficient.expr * Number(share, "factor"), LENGTH))
            for group, share in ((bending, self.across), (axial, self.along))
            for part in group
            if share
        ]
        return DeflectedRegion(
            member,
            start,
            end,
            movement(self.kind, start),
            movement(self.kind, end),
            tuple(parts),
            LENGTH,
        )

    def _bending(self, start: float, end: float) -> Iterator[OmegaPart]:
        state, member, span = self.forces.state, self.member, length(end - start)
        ends = chord(self.forces, "M", member.name, start, end)
        shapes: list[tuple[str | Bulge, Expr]] = [("left", ends.left), ("right", ends.right)]
        if close(ends.left.value, ends.right.value):
            shapes = [("rectangle", ends.left)]
        for bulge in bulges(state.diagram("M", member.name), state.scale("M"), start, end):
            shapes.append((bulge, bulge.height))
        for shape, height in shapes if not member.bar else ():
            if height.value:
                name, factor, omega = _function(shape)
                ratio, size = self.reference.ratio(member), self.reference.size_under(state.loads)
                scaled = Product(
                    [Tagged("table_factor", fraction(*factor), name), height, span**2, ratio]
                )
                coefficient = Step(scaled / size if size.value != 1 else scaled, LENGTH)
                yield OmegaPart(
                    name, coefficient, omega, shape if isinstance(shape, Bulge) else None
                )
        if curvature := thermal_strains(state.structure, state.loads, member.name)[1]:
            name, factor, omega = _function("rectangle")
            bow = Tagged("temperature_term", fraction(*factor) * curvature * span**2)
            yield OmegaPart(name, Step(bow, LENGTH), omega)

    def _stretching(self, start: float, end: float) -> Iterator[OmegaPart]:
        """What a varying normal force adds to the chord."""
        member, state, span = self.member, self.forces.state, end - start
        if member.EA and member.name in state.loadings:
            normal = state.diagram("N", member.name)
            moved = normal.times(1 / member.EA).integral()
            inner = [x for x in moved.breaks if start < x < end]
            pieces = tuple(moved.piece_at(x).shifted(start, span) for x in (start, *inner))
            line = Piecewise((0.0, *((x - start) / span for x in inner), 1.0), pieces)
            line = line.plus(Polynomial((-moved(start), moved(start) - moved(end))))
            if snap(line.peak(), 100 * state.force_scale * span / member.EA):
                largest = max((normal(start + span * i / 8) for i in range(8)), key=abs) or 1.0
                size = Step(Number(largest) * length(span) / member.EA, LENGTH)
                yield OmegaPart("N", size, line.times(1 / size.value))

    def _gaps(self, start: float, end: float, kinds: str) -> Iterator[OmegaPart]:
        """The kink or slip of an influence line, as on a simply supported span."""
        for gap in self.forces.state.loads:
            force = gap.force if isinstance(gap, ImposedGap) else None
            if isinstance(gap, ImposedGap) and isinstance(force, SectionForce):
                if force.member != self.member.name or force.kind not in kinds:
                    continue
                alpha = (force.x - start) / (end - start)
                if force.kind == "M":
                    size, name = Number(-gap.value, "factor") * length(end - start), "M"
                    pieces = Polynomial((0.0, 1 - alpha)), Polynomial((alpha, -alpha))
                else:
                    size, name = Number(-gap.value), "S"
                    pieces = Polynomial((0.0, -1.0)), Polynomial((1.0, -1.0))
                if 0 < alpha < 1:
                    yield OmegaPart(name, Step(size, LENGTH), Piecewise((0.0, alpha, 1.0), pieces))
                elif force.kind != "M":
                    yield OmegaPart(
                        name, Step(size, LENGTH), Piecewise((0.0, 1.0), (pieces[alpha == 0],))
                    )


def _divided(expr: Expr, divisor: Expr) -> Expr:
    """Without a fraction within a fraction."""
    if isinstance(expr, Quotient):
        return expr.numerator / (expr.denominator * divisor)
    return expr / divisor


def _function(shape: str | Bulge) -> tuple[str, tuple[int, int], Piecewise]:
    if isinstance(shape, str) or shape.kind != "peak":
        name, factor, coefficients = FUNCTIONS[shape if isinstance(shape, str) else shape.kind]
        return name, factor, Piecewise.single(1.0, *coefficients)
    alpha = shape.at / shape.span
    beta = 1 - alpha
    before = Polynomial((0.0, (1 - beta**2) / alpha, 0.0, -1 / alpha))
    after = Polynomial((0.0, (1 - alpha**2) / beta, 0.0, -1 / beta)).shifted(1.0, -1)
    return "F", (1, 6), Piecewise((0.0, alpha, 1.0), (before, after))
