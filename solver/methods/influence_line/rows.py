"""The rows of an evaluation: a point load times its ordinate, or a line load over its area."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ....errors import InputError, NotApplicableError
from ...algebra.polynomial import Piecewise, Polynomial, Side, distinct
from ...algebra.scalars import close, snap
from ...calculation.tree import Expr, Number, Product, Step, Sum, Tagged
from ...hand.along_member import between, intensity
from ...hand.omega_functions import RegionRoot
from ...model.loads import LineLoad, Loads, PointLoad
from ...model.quantities import FORCE, LENGTH
from ...model.structure import Member, Structure
from .lines import ElasticLine, InfluenceLine, distance_on
from .path import is_level, is_upright
from .table import LineReading, LineTable

# Weights that integrate a polynomial exactly, up to degree 1, 3 and 5, from evenly spaced values.
RULES = {"trapezoid": (1, 1), "simpson": (1, 4, 1), "boole": (7, 32, 12, 32, 7)}


@dataclass(frozen=True)
class EvaluatedLoad:
    """One load, or one stretch of a line load, with the ordinates that it needs.

    A stretch has the `rule` for its area, and the load's `intensities` that are not given.
    """

    load: PointLoad | LineLoad
    readings: tuple[LineReading, ...]
    result: Step
    rule: str = ""
    intensities: tuple[tuple[Expr, Step], ...] = ()


@dataclass(frozen=True)
class LineZero:
    """Where a line changes its sign. On a curved piece, that is the `root` of an equation."""

    member: Member
    x: Step
    root: RegionRoot | None = None


@dataclass(frozen=True, kw_only=True)
class LineEvaluation:
    """A train stands with its first load at `position` along the path."""

    rows: tuple[EvaluatedLoad, ...]
    total: Step
    position: Step | None = None
    zeros: tuple[LineZero, ...] = ()

    @property
    def loads(self) -> Loads:
        # By identity, since a case may hold two equal loads.
        return tuple({id(row.load): row.load for row in self.rows}.values())

    @property
    def readings(self) -> list[LineReading]:
        return [reading for row in self.rows for reading in row.readings]


def total_of(sheet: LineTable, rows: Sequence[EvaluatedLoad]) -> Step:
    return Step(Sum(row.result for row in rows), sheet.line.of.dimension)


def point_row(
    load: PointLoad, value: float, reading: LineReading, share: type[Step] = Step
) -> EvaluatedLoad:
    product = Number(value) * reading.ordinate
    return EvaluatedLoad(load, (reading,), share(Tagged("load_term", product, "peak")))


def point_rows(
    sheet: LineTable, structure: Structure, load: PointLoad, side: Side | None
) -> Iterator[EvaluatedLoad]:
    point = load.point
    for kind, value in (("w", load.Fz), ("u", load.Fx), ("phi", load.M)):
        if not value:
            continue
        if point.member is None:
            member = _moving_with(sheet, structure, str(point.node), kind)
            x = member.x_of(str(point.node))
            looking = member.outer("M", x).side
        else:
            member = structure.members[point.member]
            x = point.x
            looking = _side_of_load(sheet.line, member, kind, x, side)
        yield point_row(load, value, sheet.tabulated(member, kind, x, looking))


def _side_of_load(
    line: InfluenceLine, member: Member, kind: str, x: float, given: Side | None
) -> Side | None:
    """A point load on a member needs a side only where the line jumps."""
    if given or not line.jump(member, kind, x):
        return given
    if member.node_at(x):
        return member.outer("M", x).side
    raise InputError(
        "a point load stands exactly where the influence line jumps. Give the section force "
        'side = "before" or side = "after".'
    )


def _moving_with(sheet: LineTable, structure: Structure, node: str, kind: str) -> Member:
    """A node's ordinate is that of a member's end which moves with it, seen from the node."""
    if kind == "phi":
        members = structure.rigidly_joined[node]
    else:
        attached = structure.attached[node]
        members = [m for m in attached if structure.end_point(m, m.x_of(node)).node == node]
    if not members:
        raise NotApplicableError(
            f'no member moves with node {node}, so its load has no ordinate. Use method = "force".'
        )
    shown = {name for name, shown_kind in sheet.places if shown_kind == kind}
    # Best is a member whose line is shown already, and then one that the load does not run along.
    runs_along = is_level if kind == "u" else is_upright
    return min(members, key=lambda member: (member.name not in shown, runs_along(member)))


def line_rows(
    sheet: LineTable, member: Member, load: LineLoad, ends: tuple[Expr, Expr]
) -> Iterator[EvaluatedLoad]:
    """One for each piece of the line between the load's `ends`, except where the line is zero."""
    n, q, m = load.local_parts(member)
    cos, sin = member.direction
    shares = {"w": n * sin + q * cos, "u": n * cos - q * sin, "phi": m}
    for kind, share in shares.items():
        if not snap(share, 100):
            continue
        function = sheet.line.function(member, kind)
        for start, end in _pieces(function, *ends):
            if not _is_zero(function, start.value, end.value):
                sheet.show(member, kind)
                yield _LoadedStretch(sheet, member, kind, start, end).row(load, share)


def _pieces(function: Piecewise, start: Expr, end: Expr) -> list[tuple[Expr, Expr]]:
    """Split at kinks and jumps."""
    inside = [x for x in function.breaks if start.value < x < end.value and not close(x, end.value)]
    _, *inner = distinct([start.value, *inside], end.value)
    return list(pairwise([start, *map(Number, inner), end]))


def _is_zero(function: Piecewise, start: float, end: float) -> bool:
    piece = Piecewise((start, end), (function.piece_at((start + end) / 2),))
    return not snap(piece.peak(), 100 * function.peak())


@dataclass(frozen=True)
class _LoadedStretch:
    """Of one piece of the line. A limit that is a step is a zero of the line."""

    sheet: LineTable
    member: Member
    kind: str
    start: Expr
    end: Expr

    def row(self, load: LineLoad, share: float) -> EvaluatedLoad:
        """∫ share · load · η dx, by the shortest rule that is exact."""
        rule = self._rule(load)
        weights = RULES.get(rule, (1, 1))
        places = self._places(len(weights) - 1)
        readings = tuple(map(self._reading, places))
        ordinates = [reading.ordinate for reading in readings]
        factors: list[Expr] = []
        loads: list[Expr] = []
        if len(load.values) == 1:
            factors.append(Number(load.values[0]))
        else:
            loads = [_as_intensity(intensity(self.member, load, place)) for place in places]
        if not close(share, 1):
            factors.append(Number(share))
        if rule == "trapezoids":
            divisor, terms = 6, _two_trapezoids(loads, ordinates)
        else:
            divisor, terms = sum(weights), _weighted(weights, loads, ordinates)
        span = between(self.member, self.start, self.end)
        factors += [Tagged("table_factor", span / divisor, "area"), Sum(terms)]
        result = Step(Tagged("load_term", Product(factors), "parabola"))
        worked = [(x, q) for x, q in zip(places, loads, strict=False) if isinstance(q, Step)]
        return EvaluatedLoad(load, readings, result, rule, tuple(worked))

    def _rule(self, load: LineLoad) -> str:
        middle = (self.start.value + self.end.value) / 2
        piece = self.sheet.line.function(self.member, self.kind).piece_at(middle)
        line_degree = _degree(piece, self.end.value)
        load_degree = len(load.values) - 1
        if line_degree <= 1 and load_degree <= 1:
            return "trapezoids" if load_degree else "trapezoid"
        return "simpson" if line_degree + load_degree <= 3 else "boole"

    def _places(self, intervals: int) -> list[Expr]:
        """Evenly spaced. The inner ones are weighted means of the limits."""
        inner = []
        for i in range(1, intervals):
            share = Fraction(i, intervals)
            first = Number(share.denominator - share.numerator, "factor") * self.start
            last = Number(share.numerator, "factor") * self.end
            inner.append(Step(Sum([first, last]) / share.denominator, LENGTH))
        return [self.start, *inner, self.end]

    def _reading(self, place: Expr) -> LineReading:
        sheet, member, kind, x = self.sheet, self.member, self.kind, place.value
        side: Side = "before" if place is self.end else "after"
        if not isinstance(place, Step):
            return sheet.tabulated(member, kind, x, side)
        if place is self.start or place is self.end:
            return LineReading(member, kind, x, Step(Number(0.0)))
        is_given = not isinstance(self.start, Step) and not isinstance(self.end, Step)
        if is_given and isinstance(sheet.line.source, ElasticLine):
            return sheet.tabulated(member, kind, x, side)
        return sheet.derived(member, kind, x, side, distance_on(member, place), place)


def _degree(piece: Polynomial, reach: float) -> int:
    return max(len(piece.trimmed(reach).coefficients) - 1, 0)


def _as_intensity(value: Expr) -> Expr:
    return value if isinstance(value, Number) else Step(value, FORCE.per(LENGTH))


def _two_trapezoids(loads: Sequence[Expr], ordinates: Sequence[Expr]) -> list[Expr]:
    """q₁ · (2 η₁ + η₂) + q₂ · (η₁ + 2 η₂), as in the integral table."""
    first, last = ordinates
    return [loads[0] * Sum([Number(2) * first, last]), loads[1] * Sum([first, Number(2) * last])]


def _weighted(
    weights: Sequence[int], loads: Sequence[Expr], ordinates: Sequence[Expr]
) -> list[Expr]:
    """A uniform load stands in front of the sum, and has no `loads` in it."""
    return [
        Product([Number(weight, "factor"), *loads[i : i + 1], ordinates[i]])
        for i, weight in enumerate(weights)
    ]
