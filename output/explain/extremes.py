"""The extremes of a moment diagram: where they lie, and how large they are."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ...solver.algebra.polynomial import Piecewise, Polynomial
from ...solver.algebra.scalars import close, snap
from ...solver.calculation.tree import Expr, Number, Step, Sum
from ...solver.hand.extremes import extreme_moment, extreme_place, moment_peak
from ...solver.hand.measures import with_sign
from ...solver.hand.traced_forces import TracedForces
from ...solver.mechanics.state import State
from ...solver.model.quantities import LENGTH, MOMENT, Extreme, Quantity, SectionForce
from ...solver.model.structure import Member
from ..model.formula import GAP, THEN, Math, chain, fenced
from ..model.parse_tex import tex
from ..notation.numbers import number, polynomial, power, times, write
from ..notation.quantity_symbols import ends_of, indexed
from ..notation.written import add
from .packing import packed
from .region_loads import RegionLoads, X, at_distance, inserted
from .slopes import explain_member_loads
from .state_statics import explain_state_values
from .writer import Writer

SLOPE = tex(r"\frac{\mathrm{d}M}{\mathrm{d}x}")


def field_extremes(
    w: Writer,
    forces: TracedForces,
    asks: Iterable[Quantity],
    functions: Mapping[tuple[str, float], Math] | None = None,
) -> None:
    """Where the moment has no slope, its place and its size. Each stands once in a solution.

    They follow from Q and M at the start of the region, unless the page has Q and M as `functions`
    of the member's x. That maps each region's member and start to the index of its functions.
    """
    if w.is_half_system:
        return
    asked = [ask for ask in asks if isinstance(ask, Extreme) and ask.kind == "M"]
    state = forces.state
    lines: dict[str, list[Math]] = {}
    for member, x in _new_places(w, state, {ask.member for ask in asked}):
        peak = _FieldPeak(w, forces, member, x)
        if functions:
            key, found = "equilibrium.peak_in_function", peak.from_function(functions)
        else:
            explain_member_loads(w, state.loads, [member], "qm")
            key, found = peak.from_start()
        lines.setdefault(key, []).extend(found)
    for ask in asked:
        if line := _at_limit(w, forces, ask):
            lines.setdefault("equilibrium.peak_at_limit", []).append(line)
    for key, found in lines.items():
        w.introduce(key)
        w.formulas(*found)


def _new_places(w: Writer, state: State, asked: set[str]) -> list[tuple[Member, float]]:
    places = []
    for name, member in w.structure.members.items():
        diagram = state.diagram("M", name)
        for x in diagram.extremes() if name in asked else diagram.distinct_extremes():
            if w.first_time(("peak", name, f"{float(x):.9g}", f"{float(diagram(x)):.9g}")):
                places.append((member, x))
    return places


class _FieldPeak:
    """An extreme inside a region."""

    def __init__(self, w: Writer, forces: TracedForces, member: Member, x: float) -> None:
        self.w = w
        self.forces = forces
        self.member = member
        self.x = x
        self.diagram = forces.state.diagram("M", member.name)
        self.start, self.end, self.moment = next(
            piece for piece in self.diagram.pieces() if piece[0] < x < piece[1]
        )

    @property
    def symbol(self) -> Math:
        """max M or min M, unless the member has a greater or a lesser moment elsewhere."""
        sign = -1 if self.moment.derivative().derivative()(self.x) > 0 else 1
        sampled = tuple(piece.sampled() for piece in self.diagram.polynomials)
        _, extreme = extreme_place(Piecewise(tuple(map(float, self.diagram.breaks)), sampled), sign)
        if close(extreme, self.moment(self.x), self.diagram.peak()):
            return self.w.symbol(Extreme("M", self.member.name, sign))
        return self.w.symbol(SectionForce("M", self.member.name, self.x))

    def from_function(self, functions: Mapping[tuple[str, float], Math]) -> list[Math]:
        name = functions[self.member.name, self.start]
        state = self.forces.state
        shear = state.diagram("Q", self.member.name).piece_at(self.x)
        couples = Piecewise((self.start, self.end), (shear - self.moment.derivative(),))
        # Distributed moments make the slope of M differ from Q.
        if snap(couples.peak(), 1000 * state.force_scale):
            condition = chain(SLOPE, _derivative(self.moment))
        else:
            condition = chain(indexed(tex("Q"), name) + fenced(X), polynomial(shear, X, self.end))
        return self._lines(condition, inserted(self.moment, self.x, self.end))

    def from_start(self) -> tuple[str, list[Math]]:
        """The key of the sentence that says how, and the lines."""
        w = self.w
        shear, moment = (self._at_start(kind) for kind in "QM")
        steps = {w.symbol(force): self.forces.ordinate(force) for force in (shear, moment)}
        worked = {
            symbol: step
            for symbol, step in steps.items()
            if _is_worked_out(step) and w.first_value(symbol, step)
        }
        explain_state_values(w, worked.values())
        lines = [w.line(symbol, step) for symbol, step in worked.items()]
        peak = moment_peak(self.forces, self.member.name, self.x)
        if peak.by_formula:
            place = r"x_0+\frac{Q}{q}" if peak.origin else r"\frac{Q}{q}"
            lines.append(w.line(x_on(self.member), peak.place, tex(place)))
            lines.append(w.line(self.symbol, peak.value, tex(r"M+\frac{Q^2}{2\,q}")))
            return "final.extremes", packed(lines)
        first_shear, first_moment = (Number(step.value) for step in steps.values())
        return "final.extremes_by_slope", packed(lines) + self._by_slope(first_shear, first_moment)

    def _at_start(self, kind: str) -> SectionForce:
        """Without a side where the force does not jump, so that it has its usual symbol."""
        force = SectionForce(kind, self.member.name, self.start, "after")
        state = self.forces.state
        before = state.value(replace(force, side="before"))
        if close(before, state.value(force), state.scale(kind)):
            return replace(force, side=None)
        return force

    def _by_slope(self, shear: Expr, moment: Expr) -> list[Math]:
        loads = RegionLoads(self.member, self.forces.state.loads, self.start, self.end)
        slope = loads.written_terms("slope")
        if shear.value:
            slope.insert(0, write(shear))
        distance: Expr = Number(self.x)
        if self.start:
            distance -= Number(self.start)
        value = at_distance([(moment, 0), (shear, 1), *loads.terms("M")], distance)
        condition = chain(SLOPE, add(slope).math)
        return [*loads.lines(ends_of(self.member.name), "qm"), *self._lines(condition, value)]

    def _lines(self, condition: Math, value: Expr) -> list[Math]:
        place = self.w.line(x_on(self.member), Step(Number(self.x), LENGTH))
        found = chain(condition, number(0)) + THEN + place
        return [found, self.w.line(self.symbol, Step(value, MOMENT))]


def _is_worked_out(ordinate: Expr) -> bool:
    """A value that is only read off a diagram has no calculation to show."""
    return isinstance(ordinate, Step | Sum) and bool(ordinate.value)


def _derivative(function: Polynomial) -> Math:
    """Term by term, with the exponents as factors."""
    terms = []
    for exponent, coefficient in enumerate(function.coefficients):
        if exponent and coefficient:
            factor = Number(exponent, "factor") * Number(abs(coefficient))
            terms.append(times(write(with_sign(factor, coefficient)), power(X, exponent - 1)))
    return add(terms[::-1]).math


def _at_limit(w: Writer, forces: TracedForces, ask: Extreme) -> Math | None:
    """The line of an asked extreme that lies at an end, a kink or a jump."""
    diagram = forces.state.diagram("M", ask.member)
    peak = extreme_moment(forces, ask.member, ask.sign)
    x = peak.place.value
    symbol = w.symbol(replace(ask, position=False))
    is_limit = any(close(x, limit, diagram.breaks[-1]) for limit in diagram.breaks)
    if not is_limit or not w.first_value(symbol, peak.value):
        return None
    there = w.symbol(SectionForce("M", ask.member, x))
    member = w.structure.members[ask.member]
    if w.first_value(there, peak.value):
        explain_state_values(w, [peak.value])
        line = w.line(symbol, peak.value, there)
    else:
        line = w.result(chain(symbol, there), peak.value)
    return line + GAP + chain(x_on(member), w.distance(x))


def x_on(member: Member) -> Math:
    return indexed(tex("x"), ends_of(member.name))
