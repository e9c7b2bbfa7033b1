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
from .path import Leg, legs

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
        stretches: list[tuple[float, float]] = []
        for start, end in _stretches(function, 0.0, member.length):
            if sign * snap(function((start + end) / 2), size) > 0:
                stretches.append(
                    (stretches.pop()[0] if stretches and stretches[-1][1] == start else start, end)
                )
        for start, end in stretches:
            rows += _line_rows(line, member, LineLoad(member.name, "qz", (live,), start, end))
    return _evaluated(line, rows)


def under_train(
    line: InfluenceLine,
    structure: Structure,
    path: Sequence[Member],
    train: Sequence[tuple[float, float]],
    sign: int,
) -> LineEvaluation:
    """The exact worst position. Loads may stand off either end of the path."""
    route = legs(path)
    total = route[-1].offset + route[-1].member.length
    marks = [
        leg.offset + (x if leg.forwards else leg.member.length - x)
        for leg in route
        for x in line.function(leg.member, "w").breaks
    ]
    breaks = distinct([mark - at for mark in marks for at, _ in train], total)
    effects = []
    for start, end in pairwise(breaks):
        effect = Polynomial()
        for at, force in train:
            if leg := _leg_at(route, (start + end) / 2 + at):
                piece = line.function(leg.member, "w").piece_at(leg.x((start + end) / 2 + at))
                effect += piece.shifted(leg.x(at), 1 if leg.forwards else -1) * force
        effects.append(effect)
    effect_line = Piecewise(breaks, tuple(effects))
    position, best = extreme_place(effect_line, sign)
    # At a jump, the worst value is the limit from one side. A nudge tells which places are meant.
    ahead = position < breaks[-1] and close(
        effect_line(position, "after"), best, effect_line.peak()
    )
    nudge, rows = float(total) * (1e-7 if ahead else -1e-7), list[EvaluatedLoad]()
    for at, force in train:
        if leg := _leg_at(route, float(position + at) + nudge):
            x = leg.x(position + at)
            x = next((b for b in line.function(leg.member, "w").breaks if close(b, x, total)), x)
            load = PointLoad(Point(member=leg.member.name, x=x), Fz=force)
            rows += _point_rows(
                line, structure, load, "after" if ahead == leg.forwards else "before"
            )
    return _evaluated(line, rows, Step(Number(snap(position, total)), LENGTH))


def _leg_at(route: Sequence[Leg], distance: float) -> Leg | None:
    return next((leg for leg in route if 0 < distance - leg.offset < leg.member.length), None)


def _evaluated(
    line: InfluenceLine, rows: list[EvaluatedLoad], position: Step | None = None
) -> LineEvaluation:
    return LineEvaluation(
        tuple(rows), Step(Sum(row.result for row in rows), line.of.dimension), position
    )


def _point_rows(
    line: InfluenceLine, structure: Structure, load: PointLoad, side: Side | None
) -> Iterator[EvaluatedLoad]:
    for kind, value in (("w", load.Fz), ("u", load.Fx), ("phi", load.M)):
        if value:
            member, x, looking = _on_member(line, structure, load.point, kind, side)
            product = Number(value) * line.ordinate(member, kind, x, looking)
            yield EvaluatedLoad(
                load, member, kind, ((x, looking),), Step(Tagged("load_term", product, "peak"))
            )


def _on_member(
    line: InfluenceLine, structure: Structure, point: Point, kind: str, side: Side | None
) -> tuple[Member, float, Side | None]:
    """A node's ordinate is that of a member's end which moves with it, seen from the node."""
    if point.member is not None:
        member = structure.members[point.member]
        if side or not line.jump(member, kind, point.x):
            return member, point.x, side
        if member.node_at(point.x):
            return member, point.x, member.outer("M", point.x).side
        raise InputError(
            "a point load stands exactly where the influence line jumps. Give the section force "
            'side = "before" or side = "after".'
        )
    node = str(point.node)
    joined = structure.rigidly_joined[node] if kind == "phi" else structure.attached[node]
    shown = {name for name, shown_kind, _, _ in line.ordinates if shown_kind == kind}
    for member in sorted(joined, key=lambda m: (m.name not in shown, not m.direction[kind == "u"])):
        x = member.x_of(node)
        if kind == "phi" or structure.end_point(member, x) == point:
            return member, x, member.outer("M", x).side
    raise NotApplicableError(
        f'no member moves with node {node}, so its load has no ordinate. Use method = "force".'
    )


def _line_rows(line: InfluenceLine, member: Member, load: LineLoad) -> Iterator[EvaluatedLoad]:
    (n, q, m), (cos, sin) = load.local_parts(member), member.direction
    shape = Polynomial.through(load.start, load.end, load.values)
    for kind, share in (("w", n * sin + q * cos), ("u", n * cos - q * sin), ("phi", m)):
        if not snap(share, 100):
            continue
        function = line.function(member, kind)
        for start, end in _stretches(function, load.start, load.end):
            degree = len((function.piece_at(start) * shape).trimmed(end).coefficients)
            weights = RULES[min(count for count in RULES if count >= degree)]
            xs = [start + (end - start) * i / (len(weights) - 1) for i in range(len(weights) - 1)]
            places: list[tuple[float, Side | None]] = [*((x, "after") for x in xs), (end, "before")]
            uniform = len(load.values) == 1
            values: list[Expr] = [
                Product(
                    [
                        Number(weight, "factor"),
                        *([] if uniform else [Number(shape(x) * share)]),
                        line.ordinate(member, kind, x, side),
                    ]
                )
                for weight, (x, side) in zip(weights, places, strict=True)
            ]
            step = Tagged("table_factor", length(end - start) / sum(weights), "area")
            factors = [step, Sum(values)]
            area = Product([Number(load.values[0] * share), *factors] if uniform else factors)
            yield EvaluatedLoad(
                load, member, kind, tuple(places), Step(Tagged("load_term", area, "parabola"))
            )


def _stretches(function: Piecewise, start: float, end: float) -> list[tuple[float, float]]:
    """Split at kinks, jumps and zeros."""
    zeros = [x for a, b, polynomial in function.pieces() for x in polynomial.roots(a, b)]
    inside = [x for x in (*function.breaks, *zeros) if start < x < end and not close(x, end)]
    return list(pairwise(distinct([start, *inside, end], end)))
