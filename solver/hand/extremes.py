"""The greatest and least value of a diagram on a member, and its place."""

from dataclasses import dataclass

from ...errors import InputError
from ..algebra.polynomial import Piecewise
from ..algebra.scalars import close, snap
from ..calculation.tree import Number, Step, Sum, as_step
from ..model.quantities import LENGTH, MOMENT, SectionForce
from .integral_table import as_span_moment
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
    candidates = []
    for start, end, polynomial in line.pieces():
        slope = polynomial.derivative()
        if slope.has_root_without_formula(start, end):
            raise InputError("this extreme has no formula in the symbols. Ask for another value.")
        candidates += [(x, polynomial(x)) for x in (start, *slope.roots(start, end), end)]
    best = max(sign * float(value) for _, value in candidates)
    size = line.peak()
    x, value = next((x, value) for x, value in candidates if close(sign * float(value), best, size))
    return x, snap(value, size)


def moment_peak(forces: TracedForces, member: str, x: float) -> Peak:
    """The moment at a place where it is extreme."""
    state = forces.state
    no_shear = not snap(state.diagram("Q", member)(x), 100 * state.force_scale)
    for start, end, polynomial in state.diagram("M", member).pieces():
        is_parabola = len(polynomial.trimmed(end).coefficients) == 3
        if start < x < end and is_parabola and no_shear:
            load = -polynomial.derivative().derivative()(x)
            return _vertex(forces, member, start, load, is_central=close(2 * x, start + end))
    there = forces.ordinate(SectionForce("M", member, x))
    return Peak(Step(Number(x), LENGTH), as_step(there, MOMENT))


def _vertex(forces: TracedForces, member: str, start: float, load: float, is_central: bool) -> Peak:
    """The vertex of the parabola under a uniform load, from Q and M where that load starts."""
    shear = forces.ordinate(SectionForce("Q", member, start, "after"))
    moment = forces.ordinate(SectionForce("M", member, start, "after"))
    place = Sum([Number(start), shear / load])
    square = shear**2
    if is_central:
        # Here Q²/(2q) is ql²/8, which is how most students find it.
        square = as_span_moment(square)
    value = moment + square / (Number(2) * load)
    return Peak(Step(place, LENGTH), Step(value, MOMENT), start, by_formula=True)


def extreme_moment(forces: TracedForces, member: str, sign: int) -> Peak:
    line = forces.state.diagram("M", member)
    x, value = extreme_place(line, sign)
    lies_before_a_jump = x != 0 and not close(line(x), value, forces.state.scale("M"))
    if lies_before_a_jump:
        before = forces.ordinate(SectionForce("M", member, x, "before"))
        return Peak(Step(Number(x), LENGTH), Step(before, MOMENT))
    return moment_peak(forces, member, x)
