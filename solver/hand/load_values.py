"""The values of line loads at a place, as calculations from the values that are given."""

from collections.abc import Iterable

from ..algebra.scalars import close
from ..calculation.solve_in_order import scaled
from ..calculation.tree import Expr, Number, Product, Sum
from ..model.loads import LineLoad, Load
from ..model.structure import Member
from .measures import Spot, is_inclined, signed_sum, span, with_sign

# In the order of `LineLoad.local_parts`.
LOCAL_KINDS = ("n", "q", "m")


def value_at(member: Member, load: LineLoad, place: float | Spot) -> Expr:
    """A load that rises from 4 to 10 over 6 m has 4 + (10 − 4) · 2/6 after 2 m."""
    spot = place if isinstance(place, Spot) else Spot(member, place, place)
    x = spot.x
    first, last = load.values[0], load.values[-1]
    if len(load.values) == 1 or close(x, load.start, member.length):
        return Number(first)
    if close(x, load.end, member.length):
        return Number(last)
    if len(load.values) == 3 and close(2 * x, load.start + load.end):
        return Number(load.values[1])
    whole = span(member, load.start, load.end)
    before = signed_sum(spot.beyond(load.start)) / whole
    after = with_sign(signed_sum(spot.beyond(load.end)), -1) / whole
    if abs(first) <= abs(last):
        terms = [Number(first), _times(difference(Number(last), Number(first)), before)]
    else:
        terms = [Number(last), _times(difference(Number(first), Number(last)), after)]
    terms.append(_times(rise(load), Product([Number(4), before, after])))
    return signed_sum(terms)


def rise(load: LineLoad) -> Expr:
    """By how much a parabolic load's middle lies above its chord."""
    if len(load.values) < 3:
        return Number(0.0)
    first, middle, last = load.values
    if close(first, last):
        return difference(Number(middle), Number(first))
    return difference(Number(middle), Sum([Number(first), Number(last)]) / 2)


def difference(first: Expr, second: Expr) -> Expr:
    return signed_sum([first, with_sign(second, -1)])


def _times(signed: Expr, factor: Expr) -> Expr:
    return with_sign(with_sign(signed, signed.value) * factor, signed.value)


def local_load(
    member: Member, loads: Iterable[Load], kind: str, x: float | Spot, inside: float | None = None
) -> Sum:
    """All loads across the member (q), along it (n) or turning it (m) at x, per member length.

    Where a load starts or ends at x, it counts if it covers the place `inside`.
    """
    if inside is None:
        inside = x.x if isinstance(x, Spot) else x
    terms = []
    for load in loads:
        is_here = isinstance(load, LineLoad) and load.member == member.name
        if isinstance(load, LineLoad) and is_here and load.start <= inside <= load.end:
            share = load.local_parts(member)[LOCAL_KINDS.index(kind)]
            if share:
                terms.append(_local_part(member, load, value_at(member, load, x), share))
    return Sum(terms)


def _local_part(member: Member, load: LineLoad, value: Expr, share: float) -> Expr:
    """A load on a projection is first spread over the member's length, and then resolved."""
    if load.kind in LOCAL_KINDS or not is_inclined(member):
        return with_sign(value, share)
    spread = load.loaded_share(member)
    if load.projected:
        value = _times(value, Number(spread))
    return scaled(value, Number(share / spread))
