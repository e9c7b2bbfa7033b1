"""The whole structure's forces and movements, as steps from those of its solved halves."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...algebra.scalars import close
from ...calculation.tree import Expr, Number, Step, Sum, as_step
from ...hand.extremes import Peak, extreme_moment, extreme_place
from ...hand.traced_forces import TracedForces
from ...mechanics.state import State, member_loadings
from ...model.loads import Loads
from ...model.quantities import LENGTH, Dimension, Extreme, Force, Quantity
from ...model.structure import Structure
from .folding import FoldedStretch
from .half_case import HalfCase, Physical


class SolvedHalf(NamedTuple):
    case: HalfCase
    final: TracedForces


class HalfTerm(NamedTuple):
    """A `factor` times a quantity of one half, whose `value` is known."""

    case: HalfCase
    factor: float
    quantity: Quantity
    value: Expr


class MirroredValue(NamedTuple):
    terms: list[HalfTerm]
    step: Step


class MirroredPeak(NamedTuple):
    """`origin` is the `extreme` of the half's member, which lies on this `stretch` of the whole."""

    stretch: FoldedStretch
    factor: int
    extreme: Extreme
    origin: Peak
    peak: Peak


class MirroredForces:
    """The sum over the `halves`, of which there are two under a general load."""

    def __init__(self, structure: Structure, loads: Loads, halves: Sequence[SolvedHalf]) -> None:
        self.halves = halves
        loadings = member_loadings(structure, loads)
        self.state = State.of_values(structure, loads, loadings, self._value)
        # Each is one step, so that an error in it is carried to all that use it.
        self._found: dict[Quantity, MirroredValue] = {}
        self._peaks: dict[tuple[str, int], MirroredPeak | None] = {}

    def ordinate(self, force: Force) -> Step:
        return self.force(force).step

    def force(self, force: Force) -> MirroredValue:
        def value_in(half: SolvedHalf, part: Quantity) -> Expr:
            assert isinstance(part, Force)
            return half.final.ordinate(part)

        return self.combined(force, force.dimension, value_in)

    def combined(
        self,
        quantity: Physical,
        dimension: Dimension,
        value_in: Callable[[SolvedHalf, Quantity], Expr],
    ) -> MirroredValue:
        if quantity not in self._found:
            terms = [
                HalfTerm(half.case, factor, part, value_in(half, part))
                for half in self.halves
                for part, factor in half.case.values.factors(quantity).items()
            ]
            self._found[quantity] = MirroredValue(terms, _total(terms, dimension))
        return self._found[quantity]

    def found(self, quantity: Quantity) -> MirroredValue:
        """What `combined` has given for it."""
        return self._found[quantity]

    def peak(self, member: str, sign: int) -> MirroredPeak | None:
        """None where no one half has it: under a general load, or in a member without bending."""
        if (member, sign) not in self._peaks:
            self._peaks[member, sign] = self._peak(member, sign)
        return self._peaks[member, sign]

    def _peak(self, member: str, sign: int) -> MirroredPeak | None:
        if len(self.halves) > 1:
            return None
        ((case, final),) = self.halves
        x, value = extreme_place(self.state.diagram("M", member), sign)
        for stretch in case.half.folding.stretches[member]:
            factor = case.values.factor_on(stretch, "M")
            if not factor:
                continue
            extreme = Extreme("M", stretch.onto.name, sign if factor > 0 else -sign)
            origin = extreme_moment(final, extreme.member, extreme.sign)
            if close(factor * origin.value.value, value, self.state.scale("M")):
                term = HalfTerm(case, factor, extreme, origin.value)
                place = _unfolded(stretch, origin.place, x)
                peak = Peak(place, _total([term], origin.value.dimension))
                return MirroredPeak(stretch, factor, extreme, origin, peak)
        return None

    def _value(self, force: Force) -> float:
        total = 0.0
        for case, final in self.halves:
            for part, factor in case.values.factors(force).items():
                assert isinstance(part, Force)
                total += factor * final.state.value(part)
        return total


def _total(terms: Sequence[HalfTerm], dimension: Dimension) -> Step:
    """A value that the mirror leaves as it is remains the half's own step."""
    if len(terms) == 1 and terms[0].factor == 1:
        return as_step(terms[0].value, dimension)
    return Step(Sum(map(_product, terms)), dimension)


def _product(term: HalfTerm) -> Expr:
    if term.factor < 0:
        return -_product(term._replace(factor=-term.factor))
    if term.factor == 1:
        return term.value
    return Number(term.factor, "fraction") * term.value


def _unfolded(stretch: FoldedStretch, place: Step, x: float) -> Step:
    """The place x of the whole member. Of several places with one value, it is the first."""
    if not close(stretch.place(x), place.value, stretch.onto.length):
        return Step(Number(x), LENGTH)
    if stretch.backwards:
        return Step(Number(stretch.end) - place, LENGTH)
    if stretch.start:
        return Step(Number(stretch.start) + place, LENGTH)
    return place
