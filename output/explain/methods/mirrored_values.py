"""The values of the whole structure, each written in terms of those of its halves."""

from collections.abc import Iterable, Iterator, Sequence

from ....solver.algebra.scalars import close
from ....solver.calculation.tree import Number, Step
from ....solver.mechanics.state import State
from ....solver.methods.symmetry.mirrored_forces import HalfTerm, MirroredValue
from ....solver.methods.symmetry.working import MirroredWorking, on_the_left
from ....solver.model.quantities import (
    Displacement,
    EndMoment,
    Extreme,
    Force,
    Movement,
    Quantity,
    Reaction,
    ReducedLength,
    SectionForce,
)
from ...model.formula import EMPTY, Math
from ...model.parse_tex import tex
from ...notation.numbers import linear_form
from ...notation.quantity_symbols import name_of
from ..final_state import distinct_symbols, moment_stations
from ..meanings import step_about
from ..movements import direction_in_words, in_small_units
from ..writer import Writer
from .half_writer import HalfWriter, of_part


class ShownForces:
    """A state whose ordinates stand on the page, so that nothing leads back into the halves."""

    def __init__(self, state: State) -> None:
        self.state = state

    def ordinate(self, force: Force) -> Step:
        return Step(Number(self.state.value(force)), force.dimension)


class MirrorWriter:
    """Writes with the whole structure's pen `w`, and names the halves' values with their `pens`."""

    def __init__(self, w: Writer, working: MirroredWorking, pens: Sequence[HalfWriter]) -> None:
        self.w = w
        self.working = working
        self.final = working.final
        self.pens = {pen.half: pen for pen in pens}
        self.mirror = pens[0].half.mirror
        self.is_split = len(pens) > 1

    def forces_for_diagrams(self) -> list[Force]:
        """Those that are no plain mirror image: all under a general load, else those on the axis."""
        state = self.final.state
        forces: list[Force] = [*moment_stations(state)]
        for kind in "QN":
            for name, member in self.w.structure.members.items():
                ends = [SectionForce(kind, name, x) for x in (0.0, member.length)]
                if member.bar or self.w.is_constant(ends[0]):
                    ends.pop()
                if self.w.in_full or member.bar or not self.is_split:
                    forces += ends
        forces += self.w.structure.reactions
        wanted = [force for force in forces if self.is_split or self.is_on_axis(force)]
        return [force for force in wanted if state.value(force)]

    def forces_for_extremes(self) -> list[Force]:
        """Under a general load: the moments at all limits, and Q where a region with a peak starts."""
        state = self.final.state
        forces = moment_stations(state)
        for name in self.w.structure.members:
            moment, shear = state.diagram("M", name), state.diagram("Q", name)
            peaks = moment.extremes()
            for start, end, _ in moment.pieces():
                if any(start < x < end for x in peaks):
                    jumps = not close(shear(start, "before"), shear(start), state.force_scale)
                    forces.append(SectionForce("Q", name, start, "after" if jumps else None))
        return [force for force in forces if state.value(force)]

    def is_on_axis(self, quantity: Quantity) -> bool:
        if isinstance(quantity, Reaction):
            return self.mirror.is_on_axis(quantity.node)
        if isinstance(quantity, SectionForce | EndMoment | Extreme):
            return self.mirror.runs_along_axis(self.w.structure.members[quantity.member])
        return False

    def force_lines(self, forces: Iterable[Force]) -> list[Math]:
        named = distinct_symbols(self.w, forces, self.final.state)
        lines = [self._line(symbol, f, self.final.force(f)) for symbol, f in named.items()]
        return list(filter(None, lines))

    def asked_lines(self, asks: Iterable[Quantity]) -> list[Math]:
        """Of all but the movements, as far as they differ from what stands above."""
        lines = []
        for ask in asks:
            if isinstance(ask, Force | EndMoment):
                lines.append(self._line(self.w.symbol(ask), ask, self.final.found(ask)))
            elif isinstance(ask, Extreme):
                lines.append(self._extreme_line(ask))
            elif isinstance(ask, ReducedLength):
                lines.append(self._length_line(ask))
        return list(filter(None, lines))

    def zeros(self, asks: Iterable[Quantity]) -> list[Math]:
        """The asked values to which no half contributes."""
        physical = [ask for ask in asks if isinstance(ask, Force | EndMoment | Movement)]
        vanishing = [ask for ask in physical if not self.final.found(ask).terms]
        return [self.w.symbol(ask) + tex("=0") for ask in vanishing]

    def movements(self, asks: Iterable[Quantity]) -> None:
        w = self.w
        for ask in asks:
            if not isinstance(ask, Movement):
                continue
            found = self.final.found(ask)
            line = self._line(w.symbol(ask), ask, found)
            if not line:
                continue
            step_about(w, ask)
            if self._counts_from_the_hold(ask):
                hold = name_of(str(self.mirror.lone_hold))
                w.introduce("symmetry.from_hold", node=hold)
            w.formulas(line + in_small_units(w, ask, found.step.value))
            w.text(direction_in_words(w, ask, found.step.value))

    def _counts_from_the_hold(self, movement: Movement) -> bool:
        is_sideways = isinstance(movement, Displacement) and movement.kind == "u"
        has_symmetric_part = any(half.is_symmetric for half in self.pens)
        return is_sideways and has_symmetric_part and self.mirror.lone_hold is not None

    def _line(self, symbol: Math, quantity: Quantity, found: MirroredValue) -> Math:
        """Empty for a value that the half has shown under this very symbol, or that is zero by symmetry."""
        terms = found.terms
        if not terms or self._stands_above(symbol, terms):
            return EMPTY
        if not self.w.first_value(symbol, found.step):
            return EMPTY
        formula = linear_form(list(self._named(terms, symbol, quantity)), style="fraction")
        is_copy = found.step is terms[0].value
        step = Step(found.step, found.step.dimension) if is_copy else found.step
        return self.w.line(symbol, step, formula)

    def _stands_above(self, symbol: Math, terms: Sequence[HalfTerm]) -> bool:
        if self.is_split or len(terms) > 1:
            return False
        return terms[0].factor == 1 and self._symbol(terms[0]) == symbol

    def _named(
        self, terms: Sequence[HalfTerm], symbol: Math, quantity: Quantity
    ) -> Iterator[tuple[float, Math]]:
        for term in terms:
            name = self._symbol(term)
            if self.is_split or self.is_on_axis(quantity) or name == symbol:
                name = of_part(name, term.case.half)
            yield term.factor, name

    def _symbol(self, term: HalfTerm) -> Math:
        return self.pens[term.case.half].symbol(term.quantity)

    def _extreme_line(self, ask: Extreme) -> Math:
        found = self.final.peak(ask.member, ask.sign)
        if found is None:
            return EMPTY
        case = self.working.halves[0].case
        symbol = self.w.symbol(ask)
        if not ask.position:
            term = HalfTerm(case, found.factor, found.extreme, found.origin.value)
            return self._line(symbol, ask, MirroredValue([term], found.peak.value))
        if found.peak.place is found.origin.place or not found.peak.place.expr.operands:
            return EMPTY
        return self.w.line(symbol, found.peak.place)

    def _length_line(self, ask: ReducedLength) -> Math:
        left = ReducedLength(on_the_left(self.mirror, ask.member))
        if left == ask:
            return EMPTY
        task = self.working.task
        step = next(self.working.answers[name] for name in task.asks if task.asks[name] == ask)
        return self.w.line(self.w.symbol(ask), Step(step, step.dimension), self.w.symbol(left))
