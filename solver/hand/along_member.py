"""Distances and load values at places on a member that a calculation has found."""

from ..calculation.tree import Expr, Number, Product, Sum
from ..model.loads import LineLoad
from ..model.structure import Member
from .load_values import rise, value_at
from .measures import span


def between(member: Member, first: Expr, second: Expr) -> Expr:
    """The distance of two places. A drawing gives it only where both are plain numbers."""
    start, end = sorted((first, second), key=lambda place: place.value)
    if isinstance(start, Number) and isinstance(end, Number):
        return span(member, start.value, end.value)
    if not start.value:
        return end
    return end - start


def intensity(member: Member, load: LineLoad, place: Expr) -> Expr:
    """A line load's value: its chord, and the parabola above that."""
    given = value_at(member, load, place.value)
    if isinstance(place, Number) or isinstance(given, Number):
        return given
    whole = span(member, load.start, load.end)
    before = between(member, Number(load.start), place) / whole
    after = between(member, place, Number(load.end)) / whole
    chord = [Number(load.values[0]) * after, Number(load.values[-1]) * before]
    return Sum([*chord, Product([rise(load), Number(4), before, after])])
