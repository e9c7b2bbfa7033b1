"""The answers that follow from a solved state in the same way, whichever method solved it."""

from ..calculation.tree import Step, as_step
from ..hand.extremes import extreme_moment
from ..hand.traced_forces import TracedForces
from ..model.quantities import MOMENT, EndMoment, Extreme, Force, Quantity
from .registry import not_given


def force_answer(forces: TracedForces, quantity: Quantity) -> Step:
    if isinstance(quantity, Force):
        return as_step(forces.ordinate(quantity), quantity.dimension)
    if isinstance(quantity, EndMoment):
        member = forces.state.structure.members[quantity.member]
        end = member.outer("M", 0.0 if quantity.at_start else member.length)
        moment = forces.ordinate(end)
        return as_step(moment, MOMENT) if quantity.sign > 0 else Step(-moment, MOMENT)
    if isinstance(quantity, Extreme) and quantity.kind == "M":
        peak = extreme_moment(forces, quantity.member, quantity.sign)
        return peak.place if quantity.position else peak.value
    raise not_given(quantity)
