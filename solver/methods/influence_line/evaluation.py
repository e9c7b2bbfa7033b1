"""An influence line evaluated under given loads, under a live load, or under a train."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ....errors import InputError, NotApplicableError
from ...algebra.polynomial import Piecewise, Polynomial, Side, distinct
from ...algebra.scalars import close, snap
from ...calculation.tree import Expr, Number, Product, Step, Sum, Tagged, length
from ...hand.extremes import extreme_place
from ...model.loads import LineLoad, Loads, PointLoad, Settlement, Temperature
from ...model.quantities import LENGTH, Point
from ...model.structure import Member, Structure
from .lines import InfluenceLine
from .path import Leg, is_level, is_upright, legs

# As a share of the path: far enough to leave round-off behind, and too near to pass another break.
NUDGE = 1e-7

# Weights that integrate a polynomial exactly, up to degree 1, 3 and 5, from evenly spaced values.
RULES = {2: (1, 1), 4: (1, 4, 1), 6: (7, 32, 12, 32, 7)}


@dataclass(frozen=True)
class EvaluatedLoad:
    """One load, or one stretch of a line load, with the places of the ordinates that it needs."""

    load: PointLoad | LineLoad
    member: Member
    kind: str
    places: tuple[tuple[float, Side | None], ...]
    result: Step


@dataclass(frozen=True)
class LineEvaluation:
    """A train stands with its first load at `position` along the path."""

    rows: tuple[EvaluatedLoad, ...]
    total: Step
    position: Step | None = None

    @property
    def loads(self) -> Loads:
        # By identity, since a case may hold two equal loads.
        return tuple({id(row.load): row.load for row in self.rows}.values())


def under_loads(
    line: InfluenceLine, structure: Structure, loads: Loads, side: Side | None
) -> LineEvaluation:
    """A point load at a jump of the line stands on this `side` of it."""
    if any(isinstance(load, Temperature | Settlement) for load in loads):
        raise NotApplicableError(
            'an influence line is evaluated under forces and moments only. Use method = "force" '
            "for temperature and support movement."
        )
    rows: list[EvaluatedLoad] = []
    for load in loads:
        if isinstance(load, PointLoad):
            rows += _point_rows(line, structure, load, side)
        elif isinstance(load, LineLoad):
            rows += _line_rows(line, structure.members[load.member], load)
    return _evaluated(line, rows)


def under_live_load(
    line: InfluenceLine, path: Sequence[Member], live: float, sign: int
) -> LineEvaluation:
    """The load covers just those stretches where it works towards the wanted sign."""
    rows: list[EvaluatedLoad] = []
    size = 100 * max(line.function(member, "w").peak() for member in path)
    for member in path:
        function = line.function(member, "w")
        if any(piece.has_root_without_formula(a, b) for a, b, piece in function.pieces()):
            raise InputError(
                f"the influence line changes its sign on {member.name}, at a place that has no "
                "formula in the symbols. Ask for another value, or give all lengths and stiffnesses "
                "as multiples of one symbol each."
            )
        loaded: list[tuple[float, float]] = []
        for start, end in _stretches(function, 0.0, member.length):
            if sign * snap(function((start + end) / 2), size) > 0:
                loaded.append((start, end))
        for start, end in _joined(loaded):
            rows += _line_rows(line, member, LineLoad(member.name, "qz", (live,), start, end))
    return _evaluated(line, rows)


def under_train(
    line: InfluenceLine,
    structure: Structure,
    path: Sequence[Member],
    train: Sequence[tuple[float, float]],
    sign: int,
) -> LineEvaluation:
    """The exact worst position. Loads may stand off either end of the path.

    With the train at p, a load that stands `at` further along adds force · η(p + at). The sum is
    one polynomial in p until some load reaches a break of the line. So the whole effect is a
    piecewise polynomial, and its extreme is found like that of any diagram.

    The line of M at 4 m on a simple beam of 10 m has breaks at 0, 4 and 10 m, and its peak is 2.4 m.
    A train has 100 kN at 0 and 50 kN at 2 m. Its effect is straight between these positions:

        p in m       −2    0     2     4    8   10
        M in kNm      0   60   240   320   80    0

    So it stands at p = 4 m, where M = 100 · 2.4 + 50 · 1.6 = 320 kNm.
    """
    route = legs(path)
    total = route[-1].offset + route[-1].member.length
    effect = _train_effect(line, route, train, total)
    position, best = extreme_place(effect, sign)
    # At a jump, the worst value is the limit from one side. A nudge tells which places are meant.
    ahead = position < effect.breaks[-1] and close(effect(position, "after"), best, effect.peak())
    nudge = float(total) * NUDGE
    if not ahead:
        nudge = -nudge
    rows: list[EvaluatedLoad] = []
    for at, force in train:
        leg = _leg_at(route, float(position + at) + nudge)
        if leg is None:
            continue
        x = _onto_break(line.function(leg.member, "w"), leg.x(position + at), total)
        load = PointLoad(Point(member=leg.member.name, x=x), Fz=force)
        side: Side = "after" if ahead == leg.forwards else "before"
        rows += _point_rows(line, structure, load, side)
    return _evaluated(line, rows, Step(Number(snap(position, total)), LENGTH))


def _train_effect(
    line: InfluenceLine, route: Sequence[Leg], train: Sequence[tuple[float, float]], total: float
) -> Piecewise:
    """The line's quantity as a function of the train's position."""
    positions = []
    for leg in route:
        for x in line.function(leg.member, "w").breaks:
            positions += [leg.distance(x) - at for at, _ in train]
    breaks = distinct(positions, total)
    effects = []
    for start, end in pairwise(breaks):
        middle = (start + end) / 2
        effect = Polynomial()
        for at, force in train:
            if under := _leg_at(route, middle + at):
                piece = line.function(under.member, "w").piece_at(under.x(middle + at))
                way = 1 if under.forwards else -1
                effect += piece.shifted(under.x(at), way) * force
        effects.append(effect)
    return Piecewise(breaks, tuple(effects))


def _onto_break(function: Piecewise, x: float, scale: float) -> float:
    """The break that x misses by round-off only, or else x itself."""
    for place in function.breaks:
        if close(place, x, scale):
            return place
    return x


def _leg_at(route: Sequence[Leg], distance: float) -> Leg | None:
    return next((leg for leg in route if 0 < distance - leg.offset < leg.member.length), None)


def _evaluated(
    line: InfluenceLine, rows: list[EvaluatedLoad], position: Step | None = None
) -> LineEvaluation:
    total = Step(Sum(row.result for row in rows), line.of.dimension)
    return LineEvaluation(tuple(rows), total, position)


def _point_rows(
    line: InfluenceLine, structure: Structure, load: PointLoad, side: Side | None
) -> Iterator[EvaluatedLoad]:
    point = load.point
    for kind, value in (("w", load.Fz), ("u", load.Fx), ("phi", load.M)):
        if not value:
            continue
        if point.member is None:
            member = _moving_with(line, structure, str(point.node), kind)
            x = member.x_of(str(point.node))
            looking = member.outer("M", x).side
        else:
            member = structure.members[point.member]
            x = point.x
            looking = _side_of_load(line, member, kind, x, side)
        product = Number(value) * line.ordinate(member, kind, x, looking)
        result = Step(Tagged("load_term", product, "peak"))
        yield EvaluatedLoad(load, member, kind, ((x, looking),), result)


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


def _moving_with(line: InfluenceLine, structure: Structure, node: str, kind: str) -> Member:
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
    shown = {name for name, shown_kind, _, _ in line.ordinates if shown_kind == kind}
    # Best is a member whose line is shown already, and then one that the load does not run along.
    runs_along = is_level if kind == "u" else is_upright
    return min(members, key=lambda member: (member.name not in shown, runs_along(member)))


def _line_rows(line: InfluenceLine, member: Member, load: LineLoad) -> Iterator[EvaluatedLoad]:
    n, q, m = load.local_parts(member)
    cos, sin = member.direction
    shares = {"w": n * sin + q * cos, "u": n * cos - q * sin, "phi": m}
    for kind, share in shares.items():
        if snap(share, 100):
            for start, end in _stretches(line.function(member, kind), load.start, load.end):
                yield _stretch_row(line, member, load, kind, share, (start, end))


def _stretch_row(
    line: InfluenceLine,
    member: Member,
    load: LineLoad,
    kind: str,
    share: float,
    stretch: tuple[float, float],
) -> EvaluatedLoad:
    """∫ share · load · η dx, by the shortest rule that is exact."""
    start, end = stretch
    shape = Polynomial.through(load.start, load.end, load.values)
    integrand = line.function(member, kind).piece_at(start) * shape
    coefficients = len(integrand.trimmed(end).coefficients)
    weights = RULES[min(count for count in RULES if count >= coefficients)]
    intervals = len(weights) - 1
    places: list[tuple[float, Side | None]] = [
        (start + (end - start) * i / intervals, "after") for i in range(intervals)
    ]
    places.append((end, "before"))
    uniform = len(load.values) == 1
    terms = []
    for weight, (x, side) in zip(weights, places, strict=True):
        term: Expr = Number(weight, "factor")
        if not uniform:
            term = term * Number(shape(x) * share)
        terms.append(term * line.ordinate(member, kind, x, side))
    factors = [Tagged("table_factor", length(end - start) / sum(weights), "area"), Sum(terms)]
    if uniform:
        factors.insert(0, Number(load.values[0] * share))
    result = Step(Tagged("load_term", Product(factors), "parabola"))
    return EvaluatedLoad(load, member, kind, tuple(places), result)


def _stretches(function: Piecewise, start: float, end: float) -> list[tuple[float, float]]:
    """Split at kinks, jumps and zeros."""
    places = list(function.breaks)
    for left, right, polynomial in function.pieces():
        places += polynomial.roots(left, right)
    inside = [x for x in places if start < x < end and not close(x, end)]
    return list(pairwise(distinct([start, *inside, end], end)))


def _joined(stretches: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """With those that touch made one."""
    joined: list[tuple[float, float]] = []
    last_end = None
    for start, end in stretches:
        if start == last_end:
            start, _ = joined.pop()
        joined.append((start, end))
        last_end = end
    return joined
