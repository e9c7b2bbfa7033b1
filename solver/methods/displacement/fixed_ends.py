"""Fixed-end moments of both base elements, by the formulas of the tables.

Each formula is written for the `near` end, counter-clockwise, as if that were the member's start.
The letters a and b always count from the member's start and to its end.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from ...algebra.polynomial import Polynomial
from ...algebra.scalars import close, snap
from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Named, Number, Product, Role, Step, Tagged, fraction
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...model.loads import LineLoad, Load, PointLoad, Temperature
from ...model.quantities import MOMENT, EndMoment
from ...model.structure import Member


@dataclass(frozen=True)
class FixedEndShare:
    """What one cause adds to an end moment."""

    cause: str
    step: Step


class BaseElement:
    """One end of a base element. It is `pinned` where its other end can turn."""

    def __init__(
        self, member: Member, end: EndMoment, pinned: bool, reference: ReferenceStiffness
    ) -> None:
        self.member, self.end, self.pinned, self.reference = member, end, pinned, reference
        self.l = Named("l", member.length, "root")

    def shares(self, load: Load) -> Iterator[FixedEndShare]:
        for cause, formula in self._formulas(load):
            # A mirror turns the end moment, and an applied moment with it.
            turned = self.end.clockwise != (not self.end.at_start and cause != "moment")
            role: Role = "temperature_term" if cause == "gradient" else "load_term"
            signed = opposite(formula) if turned else formula
            if signed.value:
                yield FixedEndShare(cause, Step(Tagged(role, signed, cause), MOMENT))

    def _formulas(self, load: Load) -> Iterator[tuple[str, Expr]]:
        member = self.member
        if isinstance(load, PointLoad) and load.point.member == member.name:
            yield "peak", self._force(member.local(load.Fx, load.Fz)[1], load.point.x)
            yield "moment", self._moment(load.M, load.point.x)
        elif isinstance(load, LineLoad) and load.member == member.name:
            _, across, turning = load.local_parts(member)
            if across:
                yield from self._line([v * across for v in load.values], load.start, load.end)
            elif turning:
                # A distributed moment works like the load q = dm/dx with a force at each end.
                slope = Polynomial.through(load.start, load.end, load.values).derivative()
                yield "couples", self._force(load.values[0], load.start)
                yield "couples", self._force(-load.values[-1], load.end)
                for _, part in self._line(
                    [slope(load.start), slope(load.end)], load.start, load.end
                ):
                    yield "couples", part
        elif isinstance(load, Temperature) and load.member == member.name and load.dT:
            stiffness = self.reference.size().value / self.reference.quotient(member)
            curvature = Named(r"\Delta T", load.dT) / Named("h", member.h or 1.0)
            factors = [Named("EI", stiffness), Named(r"\alpha_T", member.alpha or 0.0), curvature]
            yield "gradient", Product([fraction(3, 2), *factors] if self.pinned else factors)

    def _distances(self, x: float) -> tuple[Expr, Expr]:
        a, b = Named("a", x, "root"), Named("b", self.member.length - x, "root")
        return (a, b) if self.end.at_start else (b, a)

    def _force(self, value: float, x: float) -> Expr:
        force, span, (near, far) = Named("F", value), self.l, self._distances(x)
        if close(near.value, far.value):
            return Number(3) * force * span / 16 if self.pinned else force * span / 8
        if self.pinned:
            return force * near * far * (span + far) / (Number(2) * span**2)
        return force * near * far**2 / span**2

    def _moment(self, value: float, x: float) -> Expr:
        moment, span, (near, far) = Named("M", value), self.l, self._distances(x)
        if self.pinned:
            return moment * (span**2 - Number(3) * far**2) / (Number(2) * span**2)
        return moment * far * (Number(2) * near - far) / span**2

    def _line(self, values: list[float], start: float, end: float) -> Iterator[tuple[str, Expr]]:
        size = 100 * max(map(abs, values))
        near, far = (values[0], values[-1]) if self.end.at_start else (values[-1], values[0])
        bulge = snap(values[1] - (near + far) / 2, size) if len(values) == 3 else 0.0
        if start or not close(end, self.member.length):
            yield from self._partial((near + far) / 2, snap(far - near, size), bulge, start, end)
            return
        uniform = min(near, far, key=abs) if near * far > 0 else 0.0
        for cause, value, fixed, pinned in (
            ("parabola", uniform, (1, 12), (1, 8)),
            ("triangle", snap(near - uniform, size), (1, 20), (1, 15)),
            ("triangle", snap(far - uniform, size), (1, 30), (7, 120)),
            ("quartic", bulge, (1, 15), (1, 10)),
        ):
            top, bottom = pinned if self.pinned else fixed
            yield cause, Product([Number(top, "factor"), Named("q", value), self.l**2]) / bottom

    def _partial(
        self, mean: float, rise: float, bulge: float, start: float, end: float
    ) -> Iterator[tuple[str, Expr]]:
        """The load's middle lies at a, and c is its length. Δq is its rise away from this end."""
        span, (near, far) = self.l, self._distances((start + end) / 2)
        q, dq, f = Named("q", mean), Named(r"\Delta q", rise), Named("q", bulge)
        c, two, three = Named("c", end - start, "root"), Number(2), Number(3)
        spread = three * c**2 / 20
        if self.pinned:
            yield "partial", q * c * far / (two * span**2) * (span**2 - far**2 - c**2 / 4)
            yield "slope", dq * c**2 / (Number(24) * span**2) * (three * far**2 - span**2 + spread)
            yield "quartic", f * c * far / (three * span**2) * (span**2 - far**2 - spread)
        else:
            skew = c**2 * (near - two * far)
            yield "partial", q * c / span**2 * (near * far**2 + skew / 12)
            yield "slope", dq * c**2 / (Number(12) * span**2) * (far * (far - two * near) + spread)
            yield "quartic", two * f * c / (three * span**2) * (near * far**2 + skew / 20)
