"""A member's loads, split into the cases of the table of fixed-end moments.

A letter is a `Step` where its value has to be worked out, and a plain number where it is given.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ...algebra.scalars import close, snap
from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Named, Negative, Number, Step, Sum
from ...hand.load_values import difference
from ...hand.measures import Spot, is_inclined, signed_sum, span, with_sign
from ...hand.pole_rays import product
from ...model.loads import LineLoad, Load, PointLoad, Temperature, uniform_part
from ...model.quantities import FORCE, LENGTH, MOMENT, NUMBER, Dimension
from ...model.structure import Member
from .joint_movements import cosine_factor

PER_LENGTH = FORCE.per(LENGTH)
NO_LETTER = Number(0.0)
# The last three cover only a part of the member: a load's mean, its rise and its bulge.
Shape = Literal[
    "force",
    "moment",
    "gradient",
    "uniform",
    "falling",
    "rising",
    "parabolic",
    "mean",
    "rise",
    "bulge",
]


@dataclass(frozen=True)
class TableLoad:
    """It, or its middle, lies `a` from the member's start and `b` from its end. `c` is its length."""

    cause: str
    shape: Shape
    size: Expr
    a: Expr = NO_LETTER
    b: Expr = NO_LETTER
    c: Expr = NO_LETTER

    @property
    def worked_letters(self) -> list[Step]:
        return [value for value in (self.size, self.c, self.a, self.b) if isinstance(value, Step)]


def table_loads(member: Member, load: Load, turn: int) -> list[TableLoad]:
    """Those across the member. A load that stands elsewhere has none.

    `turn` is −1 where moments count clockwise.
    """
    found: list[TableLoad] = []
    if isinstance(load, PointLoad) and load.point.member == member.name:
        found += _of_point(member, load, turn)
    elif isinstance(load, LineLoad) and load.member == member.name:
        found += _of_line(member, load)
    elif isinstance(load, Temperature) and load.member == member.name:
        found.append(TableLoad("gradient", "gradient", Named(r"\Delta T", load.dT)))
    return [case for case in found if case.size.value]


def _letter(name: str, value: Expr, dimension: Dimension = NUMBER) -> Expr:
    plain = value.expr if isinstance(value, Negative) else value
    if isinstance(plain, Number):
        return Named(name, value.value, plain.style)
    return Step(value, dimension, name=name)


def _distances(member: Member, start: float, end: float) -> tuple[Expr, Expr]:
    spot = Spot(member, start, end)
    to_start = signed_sum(spot.beyond(0.0))
    to_end = signed_sum(map(opposite, spot.beyond(member.length)))
    return _letter("a", to_start, LENGTH), _letter("b", to_end, LENGTH)


def _of_point(member: Member, load: PointLoad, turn: int) -> Iterator[TableLoad]:
    a, b = _distances(member, load.point.x, load.point.x)
    parts = [
        product(Number(value), cosine_factor(cosine))
        for value, cosine in zip((load.Fx, load.Fz), member.normal, strict=True)
        if value and cosine
    ]
    yield TableLoad("peak", "force", _letter("F", signed_sum(parts), FORCE), a, b)
    yield TableLoad("moment", "moment", _letter("M", Number(turn * load.M), MOMENT), a, b)


def _of_line(member: Member, load: LineLoad) -> Iterator[TableLoad]:
    _, across, turning = load.local_parts(member)
    values: list[Expr] = [Number(value) for value in load.values]
    if across:
        yield from _shapes(member, load, values, _to_across(member, load, across))
    elif turning:
        # A distributed moment works like the load q = dm/dx with a force at each end.
        for value, x in ((values[0], load.start), (opposite(values[-1]), load.end)):
            yield TableLoad("couples", "force", _letter("F", value), *_distances(member, x, x))
        for case in _shapes(member, load, _slopes(member, load, values), []):
            yield TableLoad("couples", case.shape, case.size, case.a, case.b, case.c)


def _to_across(member: Member, load: LineLoad, share: float) -> list[Expr]:
    """A load on a projection is first spread over the member's length, and then resolved."""
    if not load.projected or not is_inclined(member):
        return [cosine_factor(share)]
    spread = load.loaded_share(member)
    return [Number(spread), Number(share / spread)]


def _slopes(member: Member, load: LineLoad, values: list[Expr]) -> list[Expr]:
    """dm/dx at the load's start and end."""
    whole = span(member, load.start, load.end)
    if len(values) < 3:
        return [difference(values[-1], values[0]) / whole]
    first, middle, last = values
    three, four = Number(3), Number(4)
    return [
        Sum([four * middle, -(three * first), -last]) / whole,
        Sum([first, -(four * middle), three * last]) / whole,
    ]


def _shapes(
    member: Member, load: LineLoad, values: list[Expr], factors: list[Expr]
) -> Iterator[TableLoad]:
    """The `factors` turn the values into loads across the member."""
    largest = 100 * max(abs(value.value) for value in values)

    def across(name: str, value: Expr) -> Expr:
        if not snap(value.value, largest):
            return NO_LETTER
        for factor in factors:
            value = product(value, factor)
        return _letter(name, value, PER_LENGTH)

    first, last = values[0], values[-1]
    mean = first
    if not close(first.value, last.value):
        total = signed_sum([first, last])
        mean = with_sign(with_sign(total, total.value) / 2, total.value)
    bulge: Expr = NO_LETTER
    if len(values) == 3:
        bulge = across("q", difference(values[1], mean))
    if load.start != 0 or not close(load.end, member.length):
        a, b = _distances(member, load.start, load.end)
        c = _letter("c", span(member, load.start, load.end), LENGTH)
        yield TableLoad("partial", "mean", across("q", mean), a, b, c)
        yield TableLoad("slope", "rise", across(r"\Delta q", difference(last, first)), a, b, c)
        yield TableLoad("quartic", "bulge", bulge, a, b, c)
        return
    uniform: Expr = NO_LETTER
    name = "q"
    if uniform_part(first.value, last.value):
        uniform = min(first, last, key=lambda value: abs(value.value))
        name = r"\Delta q"
    yield TableLoad("parabola", "uniform", across("q", uniform))
    yield TableLoad("triangle", "falling", across(name, difference(first, uniform)))
    yield TableLoad("triangle", "rising", across(name, difference(last, uniform)))
    yield TableLoad("quartic", "parabolic", bulge)
