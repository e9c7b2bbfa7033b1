"""The greatest and least value of a diagram on a member, and its place."""

from dataclasses import dataclass

from ...errors import InputError
from ..algebra.polynomial import Piecewise
from ..algebra.scalars import close, snap
from ..calculation.tree import Expr, Number, Step, Sum, as_step
from ..model.quantities import LENGTH, MOMENT, SectionForce
from .traced_forces import TracedForces


@dataclass(frozen=True)
class Peak:
    """`by_formula` is set where x = Q/q and M + Q²/(2q) give the steps, counted from `origin`."""

    place: Step
    value: Step
    origin: float = 0.0
    by_formula: bool = False


def extreme_place(line: Piecewise, sign: int) -> tuple[float, float]:
    """The first place where sign · value is greatest, with the value there."""
    for start, end, polynomial in line.pieces():
        slope = polynomial.derivative()
        if len(slope.roots(start, end)) < len(slope.sampled().roots(float(start), float(end))):
            raise InputError("this extreme has no formula in the symbols. Ask for another value.")
    found = [
        (x, polynomial(x))
        for start, end, polynomial in line.pieces()
        for x in (start, *polynomial.derivative().roots(start, end), end)
    ]
    best, size = max(sign * float(value) for _, value in found), line.peak()
    x, value = next(pair for pair in found if close(sign * float(pair[1]), best, size))
    return x, snap(value, size)


def moment_peak(forces: TracedForces, member: str, x: float) -> Peak:
    """The moment at a place where it is extreme."""
    state = forces.state
    moment, shear = state.diagram("M", member), state.diagram("Q", member)
    for start, end, polynomial in moment.pieces():
        load = -polynomial.derivative().derivative()(x)
        parabola = len(polynomial.trimmed(end).coefficients) == 3
        if start < x < end and parabola and not snap(shear(x), 100 * state.force_scale):
            first_shear, first_moment = (
                forces.ordinate(SectionForce(kind, member, start, "after")) for kind in "QM"
            )
            place = Sum([Number(start), first_shear / load])
            value = first_moment + first_shear**2 / (Number(2) * load)
            return Peak(Step(place, LENGTH), Step(value, MOMENT), start, by_formula=True)
    there = forces.ordinate(SectionForce("M", member, x))
    return Peak(Step(Number(x), LENGTH), as_step(there, MOMENT))


def extreme_moment(forces: TracedForces, member: str, sign: int) -> Peak:
    line = forces.state.diagram("M", member)
    x, value = extreme_place(line, sign)
    if x and not close(line(x), value, forces.state.scale("M")):
        before: Expr = forces.ordinate(SectionForce("M", member, x, "before"))
        return Peak(Step(Number(x), LENGTH), Step(before, MOMENT))
    return moment_peak(forces, member, x)
