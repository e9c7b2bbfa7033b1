"""Line loads as powers of x, and their integrals, with each load's value left visible."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...algebra.polynomial import Polynomial
from ...algebra.scalars import snap
from ...calculation.tree import Expr, Number, Step, Sum
from ...hand.load_values import local_load
from ...hand.measures import with_sign
from ...model.loads import Loads
from ...model.structure import Member


@dataclass(frozen=True)
class PowerTerm:
    """sign · size/divisor · x^power. Integrating q = 12 twice gives 12/2 · x²."""

    size: Step
    power: int
    sign: int = 1
    divisor: int = 1

    @property
    def coefficient(self) -> Expr:
        """With its sign in front."""
        size: Expr = Number(abs(self.size.value))
        if self.divisor > 1:
            size = size / self.divisor
        return with_sign(size, self.sign * self.size.value)


PowerSeries = Sequence[PowerTerm]


def load_series(member: Member, loads: Loads, kind: str, start: float, end: float) -> PowerSeries:
    """n, q or m in a region, from its values at both ends and in the middle. x counts from `start`."""
    inside = (start + end) / 2
    values = [local_load(member, loads, kind, x, inside).value for x in (start, inside, end)]
    size = 100 * max(map(abs, values))
    if not size:
        return []
    first, middle, last = map(Number, values)
    span = Number(end - start)
    curve = Sum([first, -(Number(2) * middle), last])
    if not snap(curve.value, size):
        sizes = [first, (last - first) / span]
    else:
        slope = Sum([Number(4) * middle, -(Number(3) * first), -last]) / span
        sizes = [first, slope, Number(2) * curve / span**2]
    terms = [PowerTerm(Step(factor), power) for power, factor in enumerate(sizes)]
    return [term for term in terms if snap(term.size.value * span.value**term.power, size)]


def integrated(series: PowerSeries, sign: int) -> PowerSeries:
    return [
        PowerTerm(term.size, term.power + 1, sign * term.sign, term.divisor * (term.power + 1))
        for term in series
    ]


def highest_first(series: PowerSeries) -> PowerSeries:
    return sorted(series, key=lambda term: -term.power)


def polynomial_of(series: PowerSeries) -> Polynomial:
    total = Polynomial()
    for term in series:
        total += Polynomial((*[0.0] * term.power, term.coefficient.value))
    return total


def inserted(series: PowerSeries, place: float) -> list[Expr]:
    """The terms with a number for x."""
    if not place:
        return []
    x = Number(place)
    terms = []
    for term in highest_first(series):
        coefficient = term.coefficient
        size = with_sign(coefficient, coefficient.value)
        raised = x**term.power if term.power > 1 else x
        terms.append(with_sign(size * raised, coefficient.value))
    return terms
