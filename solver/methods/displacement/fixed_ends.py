"""Fixed-end moments of both base elements, by the formulas of the tables.

Each formula is written for the `near` end, counter-clockwise, as if that were the member's start.
The letters a and b always count from the member's start and to its end.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from ...algebra.scalars import close
from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Named, Number, Product, Role, Step, Tagged, fraction
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...model.quantities import MOMENT, EndMoment
from ...model.structure import Member
from .table_loads import TableLoad

# A load q over the whole member gives q · l² times this fraction: (far end fixed, far end pinned).
UNIFORM = ((1, 12), (1, 8))
HIGH_AT_NEAR_END = ((1, 20), (1, 15))
HIGH_AT_FAR_END = ((1, 30), (7, 120))
PARABOLIC = ((1, 15), (1, 10))
# ql²/8 for ql²/12, and the reverse.
TAKEN_FOR_FIXED_UNIFORM = {"simple beam": 1.5, "other element": 1.5}
TAKEN_FOR_PINNED_UNIFORM = {"other element": 2 / 3}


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
        self.span = Named("l", member.length)

    def shares(self, loads: Iterable[TableLoad]) -> list[FixedEndShare]:
        found = []
        for load in loads:
            formula = self.formula(load)
            # An applied moment turns with the end moment, in a mirror or the other sense.
            if load.shape != "moment" and self.is_mirrored(load) != self.end.clockwise:
                formula = opposite(formula)
            if formula.value:
                role: Role = "temperature_term" if load.shape == "gradient" else "load_term"
                step = Step(Tagged(role, formula, load.cause), MOMENT)
                found.append(FixedEndShare(load.cause, step))
        return found

    def is_mirrored(self, load: TableLoad) -> bool:
        return not self.end.at_start

    def formula(self, load: TableLoad) -> Expr:
        near, far = load.a, load.b
        high_at_near_end = "falling"
        if not self.end.at_start:
            near, far = far, near
            high_at_near_end = "rising"
        match load.shape:
            case "force":
                return self._force(load.size, near, far)
            case "moment":
                return self._moment(load.size, near, far)
            case "gradient":
                return self._gradient(load.size)
            case "uniform":
                confusions = TAKEN_FOR_PINNED_UNIFORM if self.pinned else TAKEN_FOR_FIXED_UNIFORM
                return Tagged("fixed_end", self._full(load.size, *UNIFORM), "uniform", confusions)
            case "falling" | "rising":
                factors = HIGH_AT_NEAR_END if load.shape == high_at_near_end else HIGH_AT_FAR_END
                return self._full(load.size, *factors)
            case "parabolic":
                return self._full(load.size, *PARABOLIC)
        return self._partial(load, near, far)

    def _force(self, force: Expr, near: Expr, far: Expr) -> Expr:
        formula = self._force_formula(force, near, far)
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

    def _moment(self, moment: Expr, near: Expr, far: Expr) -> Expr:
        span = self.span
        if self.pinned:
            return moment * (span**2 - Number(3) * far**2) / (Number(2) * span**2)
        return moment * far * (Number(2) * near - far) / span**2

    def _gradient(self, difference: Expr) -> Expr:
        member = self.member
        stiffness = self.reference.size().value / self.reference.quotient(member)
        gradient = difference / Named("h", member.h or 1.0)
        factors = [Named("EI", stiffness), Named(r"\alpha_T", member.alpha or 0.0), gradient]
        if self.pinned:
            return Product([fraction(3, 2), *factors])
        return Product(factors)

    def _full(self, q: Expr, fixed: tuple[int, int], pinned: tuple[int, int]) -> Expr:
        top, bottom = pinned if self.pinned else fixed
        return Product([Number(top, "factor"), q, self.span**2]) / bottom

    def _partial(self, load: TableLoad, near: Expr, far: Expr) -> Expr:
        span, q, c = self.span, load.size, load.c
        two, three = Number(2), Number(3)
        spread = three * c**2 / 20
        if load.shape == "rise":
            if self.pinned:
                rise = q * c**2 / (Number(24) * span**2) * (three * far**2 - span**2 + spread)
            else:
                rise = q * c**2 / (Number(12) * span**2) * (far * (far - two * near) + spread)
            # The load rises away from the member's start, and so towards its end.
            return rise if self.end.at_start else opposite(rise)
        if self.pinned and load.shape == "mean":
            return q * c * far / (two * span**2) * (span**2 - far**2 - c**2 / 4)
        if self.pinned:
            return q * c * far / (three * span**2) * (span**2 - far**2 - spread)
        skew = c**2 * (near - two * far)
        if load.shape == "mean":
            return q * c / span**2 * (near * far**2 + skew / 12)
        return two * q * c / (three * span**2) * (near * far**2 + skew / 20)
