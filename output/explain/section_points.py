"""What a sum needs to have said before it: where its point lies, or which way it counts."""

from collections.abc import Iterable

from ...solver.calculation.solve_in_order import Stage
from ...solver.calculation.tree import Step
from ...solver.hand.measures import X
from ...solver.methods.equilibrium.ritter import Across, Crossing
from ...solver.model.quantities import LENGTH
from ..model.parse_tex import tex
from ..notation.quantity_symbols import name_of, span_of
from .writer import Writer


def introduce_sums(w: Writer, stages: Iterable[Stage]) -> None:
    for stage in stages:
        for equation in stage.equations:
            if isinstance(equation.name, Crossing):
                _locate(w, equation.name)
            elif isinstance(equation.name, Across) and w.first_time(Across):
                w.introduce("equilibrium.across", bar=span_of(equation.name.member))


def _locate(w: Writer, crossing: Crossing) -> None:
    point = crossing.point
    if point.axis == X:
        symbol = tex(r"\Delta x")
        side = "left" if point.shift < 0 else "right"
    else:
        symbol = tex(r"\Delta z")
        side = "above" if point.shift < 0 else "below"
    w.introduce(
        f"equilibrium.crossing_{side}",
        point=name_of(crossing.name),
        straight=span_of(crossing.straight),
        sloping=span_of(crossing.sloping),
        node=name_of(crossing.node),
    )
    w.formulas(w.line(symbol, Step(crossing.distance, LENGTH)))
