"""The unit in which a line's ordinates are written, and the side on which they are drawn."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from ...solver.algebra.polynomial import Piecewise
from ...solver.calculation import tree
from ...solver.calculation.tree import Expr, Step
from ...solver.methods.deflection_line import drawn_kind
from ...solver.model.quantities import ANGLE, LENGTH, Dimension
from ...solver.model.structure import Member
from ..model.formula import EMPTY, EQUALS, Math
from ..notation.numbers import calculation, number, with_unit
from .writer import Writer

SMALL_UNITS = {LENGTH: "mm", ANGLE: "mrad"}
RIGHTWARDS, DOWNWARDS = 1 + 0j, 1j


@dataclass(frozen=True)
class OrdinateScale:
    """The unit in which a line's ordinates are written, and how many of it make one `base`."""

    unit: str
    factor: float = 1.0
    base: str = ""

    def line(self, symbol: Math, step: Step, formula: Math = EMPTY) -> Math:
        """A calculation in base units, with its result again in this unit."""
        if self.factor == 1 or not step.value:
            return calculation(symbol, formula, step, self.unit)
        again = with_unit(number(step.value * self.factor), self.unit)
        return calculation(symbol, formula, step, self.base) + EQUALS + again

    def converted(self, expr: Expr, ordinates: Collection[Expr]) -> Expr:
        """The calculation with each of these ordinates in this unit."""
        if self.factor == 1:
            return expr
        if expr in ordinates:
            return tree.Number(expr.value * self.factor)
        match expr:
            case tree.Sum():
                return tree.Sum(self.converted(term, ordinates) for term in expr.terms)
            case tree.Product():
                return tree.Product(self.converted(factor, ordinates) for factor in expr.factors)
            case tree.Quotient():
                return self.converted(expr.numerator, ordinates) / self.converted(
                    expr.denominator, ordinates
                )
            case tree.Negative():
                return -self.converted(expr.expr, ordinates)
            case tree.Tagged():
                return self.converted(expr.expr, ordinates)
        return expr


def handy_scale(w: Writer, dimension: Dimension, peak: float) -> OrdinateScale:
    """Small movements are written in mm or mrad."""
    if not w.variant.symbolic and 0 < peak < 0.5 and dimension in SMALL_UNITS:
        return OrdinateScale(SMALL_UNITS[dimension], 1000.0, w.unit(dimension))
    return OrdinateScale(w.unit(dimension))


def largest_first(line: Piecewise, places: Iterable[float]) -> list[float]:
    """A figure with little room gives its values to the first of its places."""
    return sorted(places, key=lambda x: -abs(float(line(x))))


def positive_side(member: Member) -> complex:
    """The side of a member on which a figure shows positive ordinates."""
    return RIGHTWARDS if drawn_kind(member) == "u" else DOWNWARDS
