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

# A load q over the whole member gives q · l² times this fraction: (far end fixed, far end pinned).
UNIFORM = ((1, 12), (1, 8))
HIGH_AT_NEAR_END = ((1, 20), (1, 15))
HIGH_AT_FAR_END = ((1, 30), (7, 120))
PARABOLIC = ((1, 15), (1, 10))
# ql²/8 for ql²/12, and the reverse.
TAKEN_FOR_FIXED_UNIFORM = {"simple beam": 1.5, "other element": 1.5}
TAKEN_FOR_PINNED_UNIFORM = {"other element": 2 / 3}

Formulas = Iterator[tuple[str, Expr]]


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
        self.member = member
        self.end = end
        self.pinned = pinned
        self.reference = reference
        self.span = Named("l", member.length, "root")

    def shares(self, load: Load) -> Iterator[FixedEndShare]:
        for cause, formula in self._formulas(load):
            # A mirror turns the end moment, and an applied moment with it.
            mirrored = not self.end.at_start and cause != "moment"
            if mirrored != self.end.clockwise:
                formula = opposite(formula)
            if formula.value:
                role: Role = "temperature_term" if cause == "gradient" else "load_term"
                yield FixedEndShare(cause, Step(Tagged(role, formula, cause), MOMENT))

    def _formulas(self, load: Load) -> Formulas:
        """Each with its cause. A load that stands elsewhere has none."""
        name = self.member.name
        if isinstance(load, PointLoad) and load.point.member == name:
            _, across = self.member.local(load.Fx, load.Fz)
            yield "peak", self._force(across, load.point.x)
            yield "moment", self._moment(load.M, load.point.x)
        elif isinstance(load, LineLoad) and load.member == name:
            yield from self._line_load(load)
        elif isinstance(load, Temperature) and load.member == name and load.dT:
            yield "gradient", self._gradient(load.dT)

    def _distances(self, x: float) -> tuple[Expr, Expr]:
        """To the near end and to the far end."""
        a = Named("a", x, "root")
        b = Named("b", self.member.length - x, "root")
        if self.end.at_start:
            return a, b
        return b, a

    def _force(self, value: float, x: float) -> Expr:
        near, far = self._distances(x)
        formula = self._force_formula(Named("F", value), near, far)
        if not formula.value:
            return formula
        return Tagged("fixed_end", formula, "force", self._taken_for_force(near.value, far.value))

    def _taken_for_force(self, near: float, far: float) -> dict[str, float]:
        """Beside Fab/l, a fixed far end gives the factor b/l, and a pinned one (l + b)/(2l)."""
        span = self.member.length
        if self.pinned:
            return {
                "simple beam": 2 * span / (span + far),
                "other element": 2 * far / (span + far),
                "other end": (span + near) / (span + far),
            }
        return {
            "simple beam": span / far,
            "other element": (span + far) / (2 * far),
            "other end": near / far,
        }

    def _force_formula(self, force: Expr, near: Expr, far: Expr) -> Expr:
        span = self.span
        in_the_middle = close(near.value, far.value)
        if self.pinned and in_the_middle:
            return Number(3) * force * span / 16
        if self.pinned:
            return force * near * far * (span + far) / (Number(2) * span**2)
        if in_the_middle:
            return force * span / 8
        return force * near * far**2 / span**2

    def _moment(self, value: float, x: float) -> Expr:
        moment, span = Named("M", value), self.span
        near, far = self._distances(x)
        if self.pinned:
            return moment * (span**2 - Number(3) * far**2) / (Number(2) * span**2)
        return moment * far * (Number(2) * near - far) / span**2

    def _gradient(self, difference: float) -> Expr:
        member = self.member
        stiffness = self.reference.size().value / self.reference.quotient(member)
        gradient = Named(r"\Delta T", difference) / Named("h", member.h or 1.0)
        factors = [Named("EI", stiffness), Named(r"\alpha_T", member.alpha or 0.0), gradient]
        if self.pinned:
            return Product([fraction(3, 2), *factors])
        return Product(factors)

    def _line_load(self, load: LineLoad) -> Formulas:
        start, end = load.start, load.end
        _, across, turning = load.local_parts(self.member)
        if across:
            yield from self._line([value * across for value in load.values], start, end)
        elif turning:
            # A distributed moment works like the load q = dm/dx with a force at each end.
            slope = Polynomial.through(start, end, load.values).derivative()
            yield "couples", self._force(load.values[0], start)
            yield "couples", self._force(-load.values[-1], end)
            for _, part in self._line([slope(start), slope(end)], start, end):
                yield "couples", part

    def _line(self, values: list[float], start: float, end: float) -> Formulas:
        """A load across the member, split into the shapes that the tables know."""
        size = 100 * max(map(abs, values))
        near, far = values[0], values[-1]
        if not self.end.at_start:
            near, far = far, near
        mean = (near + far) / 2
        bulge = 0.0
        if len(values) == 3:
            bulge = snap(values[1] - mean, size)
        if start != 0 or not close(end, self.member.length):
            yield from self._partial(mean, snap(far - near, size), bulge, start, end)
            return
        uniform = 0.0
        if near * far > 0:
            uniform = min(near, far, key=abs)
        confusions = TAKEN_FOR_PINNED_UNIFORM if self.pinned else TAKEN_FOR_FIXED_UNIFORM
        yield "parabola", Tagged("fixed_end", self._full(uniform, *UNIFORM), "uniform", confusions)
        yield "triangle", self._full(snap(near - uniform, size), *HIGH_AT_NEAR_END)
        yield "triangle", self._full(snap(far - uniform, size), *HIGH_AT_FAR_END)
        yield "quartic", self._full(bulge, *PARABOLIC)

    def _full(self, value: float, fixed: tuple[int, int], pinned: tuple[int, int]) -> Expr:
        top, bottom = pinned if self.pinned else fixed
        return Product([Number(top, "factor"), Named("q", value), self.span**2]) / bottom

    def _partial(
        self, mean: float, rise: float, bulge: float, start: float, end: float
    ) -> Formulas:
        """The load's middle lies at a, and c is its length. Δq is its rise away from this end."""
        span = self.span
        near, far = self._distances((start + end) / 2)
        q = Named("q", mean)
        dq = Named(r"\Delta q", rise)
        f = Named("q", bulge)
        c = Named("c", end - start, "root")
        two, three = Number(2), Number(3)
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
