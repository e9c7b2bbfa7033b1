"""The extremes of a moment diagram: where they lie, and how large they are."""

from collections.abc import Iterable

from ...solver.algebra.polynomial import Polynomial
from ...solver.hand.extremes import Peak, moment_peak
from ...solver.hand.traced_forces import TracedForces
from ...solver.model.quantities import Extreme, Quantity
from ...solver.model.structure import Member
from ..model.formula import THEN, Math, chain
from ..model.parse_tex import tex
from ..notation.numbers import number, polynomial
from ..notation.quantity_symbols import ends_of, indexed
from .writer import Writer


def field_extremes(w: Writer, forces: TracedForces, asks: Iterable[Quantity]) -> None:
    """Where Q passes through zero, the place and the size of the moment."""
    asked = {ask.member for ask in asks if isinstance(ask, Extreme)}
    by_formula: list[Math] = []
    by_slope: list[Math] = []
    for name, member in w.structure.members.items():
        diagram = forces.state.diagram("M", name)
        places = diagram.extremes() if name in asked else diagram.distinct_extremes()
        for x in places:
            peak = moment_peak(forces, name, x)
            is_least = diagram.derivative().derivative()(x) > 0
            symbol = w.symbol(Extreme("M", name, -1 if is_least else 1))
            if peak.by_formula:
                by_formula += _peak_by_formula(w, member, peak, symbol)
            else:
                by_slope += _peak_by_slope(w, member, peak, symbol, diagram.piece_at(x))
    if by_formula:
        w.introduce("final.extremes")
        w.formulas(*by_formula)
    if by_slope:
        w.introduce("final.extremes_by_slope")
        w.formulas(*by_slope)


def _peak_by_formula(w: Writer, member: Member, peak: Peak, symbol: Math) -> list[Math]:
    place = r"x_0+\frac{Q}{q}" if peak.origin else r"\frac{Q}{q}"
    return [
        w.line(x_on(member), peak.place, tex(place)),
        w.line(symbol, peak.value, tex(r"M+\frac{Q^2}{2\,q}")),
    ]


def _peak_by_slope(
    w: Writer, member: Member, peak: Peak, symbol: Math, moment: Polynomial
) -> list[Math]:
    slope = polynomial(moment.derivative(), tex("x"), member.length)
    condition = chain(tex(r"\frac{\mathrm{d}M}{\mathrm{d}x}"), slope, number(0))
    return [condition + THEN + w.line(x_on(member), peak.place), w.line(symbol, peak.value)]


def x_on(member: Member) -> Math:
    return indexed(tex("x"), ends_of(member.name))
