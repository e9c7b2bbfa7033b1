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

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ..algebra.polynomial import Piecewise, Polynomial, Side, distinct
from ..algebra.scalars import close, snap
from ..calculation.tree import Expr, Number, Step, Sum
from ..mechanics.reference_stiffness import ReferenceStiffness
from ..model.quantities import ANGLE, LENGTH, Dimension
from ..model.structure import Member
from . import measures
from .integral_table import regions
from .omega_parts import OmegaPart, RegionCauses, axial_limits
from .traced_forces import TracedForces

# u or w at the limit of a region, by its kind and its x.
LimitMovement = Callable[[str, float], Expr]


class RegionRoot(NamedTuple):
    """A place that solves an equation in ξ, and its x on the member."""

    span: "DeflectedRegion"
    xi: Step
    x: Step


class EndTangent(NamedTuple):
    """A `result` that follows from the `slopes` dω/dξ of a region's parts at one of its limits."""

    span: "DeflectedRegion"
    at_end: bool
    slopes: tuple[Expr, ...]
    result: Step

    @property
    def x(self) -> float:
        return self.span.end if self.at_end else self.span.start


@dataclass(frozen=True, eq=False)
class DeflectedRegion:
    """One region. Its chord runs from `left` to `right`; the parts are zero at both ends."""

    member: Member
    start: float
    end: float
    left: Expr
    right: Expr
    parts: tuple[OmegaPart, ...]
    dimension: Dimension
    # Each is worked out once, so that all who use it refer to the same steps.
    _powers: dict[int, tuple[Step, ...]] = field(default_factory=dict)

    @property
    def length(self) -> Expr:
        return measures.span(self.member, self.start, self.end)

    def xi(self, x: float) -> float:
        return snap((x - self.start) / (self.end - self.start), 1)

    def root_at(self, x: float) -> RegionRoot:
        xi = Step(Number(self.xi(x)))
        return RegionRoot(self, xi, Step(Sum([Number(self.start), xi * self.length]), LENGTH))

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

    def powers(self, xi: float) -> tuple[Step, ...]:
        """The line around this ξ, multiplied out: its coefficients of 1, ξ, ξ², …"""
        piece = sum(1 for part in self.parts if part.alpha and part.alpha.value < xi)
        if piece not in self._powers:
            sums: list[list[Expr]] = [[self.left], [self.right, -self.left]]
            for part in self.parts:
                for k, factor in enumerate(part.omega.piece_at(xi).coefficients):
                    if k == len(sums):
                        sums.append([])
                    sums[k].append(part.coefficient * Number(factor))
            self._powers[piece] = tuple(Step(Sum(terms), self.dimension) for terms in sums)
        return self._powers[piece]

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

    `movement(kind, x)` gives u or w at the limit of a region, from virtual work. An overhang needs
    none for its `tip`, given the place of its `root` and the rotation there.
    """

    def __init__(
        self,
        member: Member,
        kind: str,
        forces: TracedForces,
        reference: ReferenceStiffness,
        movement: LimitMovement,
        root: tuple[float, Expr] | None = None,
    ) -> None:
        self.member = member
        self.kind = kind
        self.forces = forces
        self.along, self.across = member.unit_parts(kind)
        self.tip: EndTangent | None = None
        causes = [
            RegionCauses(member, limits, forces, reference, rotations=kind == "phi")
            for limits in self._limits()
        ]
        if kind == "phi":
            self.spans = [self._rotations(region, movement) for region in causes]
        elif root and len(causes) == 1:
            self.tip = self._overhang(causes[0], movement, *root)
            self.spans = [self.tip.span]
        else:
            self.spans = [self._displacements(region, movement) for region in causes]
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

    def rotation_at(self, x: float) -> EndTangent:
        """φ = −w′ at one of the member's ends. The line must lie across the member."""
        at_end = x != 0
        span = self.spans[-1] if at_end else self.spans[0]
        slopes, bends = _end_slopes(span.parts, at_end)
        rotation = Sum([span.right, -span.left, *bends]) / span.length
        if self.across > 0:
            rotation = -rotation
        return EndTangent(span, at_end, slopes, Step(rotation, ANGLE))

    def _limits(self) -> list[tuple[float, float]]:
        member, state = self.member, self.forces.state
        limits = regions(state.diagram("M", member.name), state.scale("M"))
        if not (self.along and member.EA):
            return limits
        cuts = [x for region in limits for x in region] + axial_limits(member, self.forces)
        return list(pairwise(distinct(cuts, member.length)))

    def _parts(self, causes: RegionCauses) -> tuple[OmegaPart, ...]:
        parts = []
        if self.across:
            parts += [part.share(self.across) for part in causes.across()]
        if self.along:
            parts += [part.share(self.along) for part in causes.along()]
        return tuple(parts)

    def _displacements(self, causes: RegionCauses, movement: LimitMovement) -> DeflectedRegion:
        start, end = causes.start, causes.end
        left, right = movement(self.kind, start), movement(self.kind, end)
        return DeflectedRegion(self.member, start, end, left, right, self._parts(causes), LENGTH)

    def _overhang(
        self, causes: RegionCauses, movement: LimitMovement, root: float, rotation: Expr
    ) -> EndTangent:
        """The chord with which the line leaves its root under the root's rotation."""
        at_end = root != 0
        parts = self._parts(causes)
        slopes, bends = _end_slopes(parts, at_end)
        held = movement(self.kind, root)
        turned = rotation * causes.span
        # By `rotation_at`, these terms add up to left − right.
        drop = [turned if self.across > 0 else -turned, *bends]
        if not at_end:
            drop = [-term for term in drop]
        tip = Step(Sum([held, *drop]), LENGTH)
        left, right = (tip, held) if at_end else (held, tip)
        span = DeflectedRegion(self.member, causes.start, causes.end, left, right, parts, LENGTH)
        return EndTangent(span, at_end, slopes, tip)

    def _rotations(self, causes: RegionCauses, movement: LimitMovement) -> DeflectedRegion:
        """The chord's rotation, which is the same all along, and the slope of each part."""
        start, end = causes.start, causes.end
        drops = []
        for kind, share in zip("uw", self.member.normal, strict=True):
            if share:
                drop = Sum([movement(kind, start), -movement(kind, end)])
                drops.append(drop * Number(share, "factor"))
        turn = Step(Sum(drops) / causes.span, ANGLE)
        return DeflectedRegion(self.member, start, end, turn, turn, tuple(causes.across()), ANGLE)


def _end_slopes(parts: tuple[OmegaPart, ...], at_end: bool) -> tuple[tuple[Expr, ...], list[Expr]]:
    """Each part's dω/dξ, and that times its coefficient."""
    slopes = tuple(part.end_slope(at_end) for part in parts)
    return slopes, [part.coefficient * slope for part, slope in zip(parts, slopes, strict=True)]


def _joined(lines: list[Piecewise]) -> Piecewise:
    """One function from those of regions that follow each other."""
    breaks = [0.0]
    polynomials: list[Polynomial] = []
    for line in lines:
        breaks += line.breaks[1:]
        polynomials += line.polynomials
    return Piecewise(tuple(breaks), tuple(polynomials))
