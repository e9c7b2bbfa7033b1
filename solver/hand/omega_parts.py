"""The ω functions, and the part c · ω(ξ) that each cause of deformation adds to a region's chord."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..algebra.polynomial import Piecewise, Polynomial
from ..algebra.scalars import close, snap
from ..calculation.tree import Expr, Number, Product, Step, Sum, Tagged, fraction
from ..mechanics.reference_stiffness import ReferenceStiffness
from ..model.loads import ImposedGap, LineLoad, PointLoad, Temperature
from ..model.quantities import ANGLE, LENGTH, SectionForce
from ..model.structure import Member
from .integral_table import Bulge, bulges, chord
from .load_values import local_load, rise
from .measures import span
from .traced_forces import TracedForces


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
    """coefficient · ω(ξ). The functions F, M and S change their formula at ξ = `alpha`."""

    name: str
    coefficient: Step
    omega: Piecewise
    bulge: Bulge | None = None
    alpha: Step | None = None

    def share(self, share: float) -> "OmegaPart":
        """Its component in a direction that takes this share of it."""
        size = self.coefficient.expr * Number(abs(share), "factor")
        if share < 0:
            size = -size
        return replace(self, coefficient=Step(size, LENGTH))

    def end_slope(self, at_end: bool) -> Expr:
        """dω/dξ at the region's start or end."""
        if self.alpha is None or self.name == "S":
            return Number(self.omega.derivative()(1.0 if at_end else 0.0))
        if self.name == "F":
            return Step(-(Number(1) + self.alpha) if at_end else Number(2) - self.alpha)
        return Step(-self.alpha if at_end else Number(1) - self.alpha)


class RegionCauses:
    """What deforms one region. For the line of `rotations`, each part is its own −dw/dx."""

    def __init__(
        self,
        member: Member,
        limits: tuple[float, float],
        forces: TracedForces,
        reference: ReferenceStiffness,
        rotations: bool,
    ) -> None:
        self.member = member
        self.start, self.end = limits
        self.span = span(member, self.start, self.end)
        self.forces = forces
        self.loads = forces.state.loads
        self.reference = reference
        self.rotations = rotations

    def across(self) -> list[OmegaPart]:
        return [*self._bending(), *self._gradients(), *self._gaps("QM")]

    def along(self) -> list[OmegaPart]:
        return [*self._stretching(), *self._gaps("N")]

    def _part(
        self,
        name: str,
        size: Expr,
        omega: Piecewise,
        bulge: Bulge | None = None,
        alpha: Step | None = None,
    ) -> OmegaPart:
        if self.rotations:
            return OmegaPart(name, Step(-size, ANGLE), omega.derivative(), bulge, alpha)
        return OmegaPart(name, Step(size, LENGTH), omega, bulge, alpha)

    def _squared_span(self) -> Expr:
        """l², of which the derivative by x leaves l."""
        return self.span if self.rotations else self.span**2

    def _alpha(self, x: float) -> Step:
        return Step(span(self.member, self.start, x) / self.span, style="fraction")

    def _is_inside(self, x: float) -> bool:
        on_a_limit = close(x, self.start, self.end) or close(x, self.end)
        return self.start < x < self.end and not on_a_limit

    def _bending(self) -> Iterator[OmegaPart]:
        """One for each shape of the moment diagram."""
        if self.member.bar:
            return
        state, name = self.forces.state, self.member.name
        ends = chord(self.forces, "M", name, self.start, self.end)
        for function, height in _straight_shapes(ends.left, ends.right, ends.is_level()):
            yield self._part(function.name, self._bent(function, height), function.omega)
        for bulge in bulges(state.diagram("M", name), state.scale("M"), self.start, self.end):
            alpha = None
            if bulge.kind == "peak":
                alpha = self._alpha(self.start + bulge.at)
                function = _peak_function(alpha.value)
            else:
                function = FUNCTIONS[bulge.kind]
            size = self._bent(function, bulge.height)
            yield self._part(function.name, size, function.omega, bulge, alpha)

    def _bent(self, function: OmegaFunction, height: Expr) -> Expr:
        """factor · Ic/I · M · l² / EIc"""
        factor = Tagged("table_factor", fraction(*function.factor), function.name)
        size = Product([height, self._squared_span()])
        stiffness = self.reference.size_under(self.loads)
        if stiffness.value == 1:
            return Product([factor, self.reference.ratio(self.member), *size.factors])
        return Product([factor, self.reference.ratio(self.member), size / stiffness])

    def _gradients(self) -> Iterator[OmegaPart]:
        member = self.member
        name, factor, omega = FUNCTIONS["rectangle"]
        for load in self.loads:
            if isinstance(load, Temperature) and load.member == member.name and load.dT:
                gradient = Number(load.dT) / (member.h or 1.0)
                alpha = Number(member.alpha or 0.0)
                bow = Product([fraction(*factor), alpha, gradient, self._squared_span()])
                yield self._part(name, Tagged("temperature_term", bow), omega)

    def _stretching(self) -> Iterator[OmegaPart]:
        """A load n along the member acts on EA · u″ as a moment does on EI · w″."""
        member = self.member
        if not member.EA:
            return
        for function, height in self._axial_shapes():
            size: Expr = Product([fraction(*function.factor), height, self.span**2 / member.EA])
            yield self._part(function.name, size, function.omega)
        cos, sin = member.direction
        for load in self.loads:
            if isinstance(load, PointLoad) and load.point.member == member.name:
                force = Sum([Number(load.Fx) * Number(cos), Number(load.Fz) * Number(sin)])
                if force.value and self._is_inside(load.point.x):
                    alpha = self._alpha(load.point.x)
                    size = force * (self.span / member.EA)
                    yield self._part("M", size, _kink(alpha.value), alpha=alpha)

    def _axial_shapes(self) -> list[tuple[OmegaFunction, Expr]]:
        """Of the line loads along the member, which cover the region or miss it."""
        middle = (self.start + self.end) / 2
        left, right = (
            local_load(self.member, self.loads, "n", x, middle) for x in (self.start, self.end)
        )
        shapes = _straight_shapes(left, right, close(left.value, right.value))
        for load in self.loads:
            if isinstance(load, LineLoad) and load.member == self.member.name:
                height = self._axial_rise(load)
                if height.value and load.start < middle < load.end:
                    shapes.append((FUNCTIONS["parabola"], height))
        return shapes

    def _axial_rise(self, load: LineLoad) -> Expr:
        """Of a parabolic load above its chord in the region. It goes with the length squared."""
        along, _, _ = load.local_parts(self.member)
        spread = load.loaded_share(self.member)
        if not snap(along, 100):
            return Number(0.0)
        factors = [rise(load), Number(spread, "factor"), Number(along / spread, "factor")]
        whole = span(self.member, load.start, load.end)
        if not close(whole.value, self.span.value):
            factors.append((self.span / whole) ** 2)
        return Product(factors)

    def _gaps(self, kinds: str) -> Iterator[OmegaPart]:
        """The kink or slip of an influence line, as on a simply supported span."""
        for gap in self.loads:
            if not isinstance(gap, ImposedGap) or not isinstance(gap.force, SectionForce):
                continue
            if gap.force.member != self.member.name or gap.force.kind not in kinds:
                continue
            alpha = self._alpha(gap.force.x)
            is_inside = self._is_inside(gap.force.x)
            size: Expr = Number(-gap.value, "factor")
            if gap.force.kind != "M":
                if self.rotations:
                    size = size / self.span
                yield self._part("S", size, _slip(alpha.value), alpha=alpha if is_inside else None)
            elif is_inside:
                if not self.rotations:
                    size = size * self.span
                yield self._part("M", size, _kink(alpha.value), alpha=alpha)


def axial_limits(member: Member, forces: TracedForces) -> list[float]:
    """Where the line loads that stretch the member begin and end."""
    limits: list[float] = []
    for load in forces.state.loads:
        if isinstance(load, LineLoad) and load.member == member.name:
            along, _, _ = load.local_parts(member)
            if snap(along, 100):
                limits += [load.start, load.end]
    return limits


def _straight_shapes(left: Expr, right: Expr, is_level: bool) -> list[tuple[OmegaFunction, Expr]]:
    """A rectangle or two triangles, each with its height."""
    shapes = [(FUNCTIONS["left"], left), (FUNCTIONS["right"], right)]
    if is_level:
        shapes = [(FUNCTIONS["rectangle"], left)]
    return [(function, height) for function, height in shapes if height.value]


def _peak_function(alpha: float) -> OmegaFunction:
    """Of a triangle with its peak at ξ = α. Its second piece mirrors the first."""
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
