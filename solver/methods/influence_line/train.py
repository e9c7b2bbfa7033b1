"""A train on an influence line: its effect, the positions worth trying, and each one worked out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ...algebra.polynomial import Piecewise, Polynomial, Side, distinct
from ...algebra.scalars import close, snap
from ...calculation.tree import AxleShare, Expr, Number, Step, Sum
from ...model.loads import PointLoad
from ...model.quantities import LENGTH, Point
from ...model.structure import Member
from .lines import DistanceFrom, InfluenceLine
from .path import Leg, legs, way_between
from .rows import LineEvaluation, point_row, total_of
from .table import LineTable

# As a share of the path: far enough to leave round-off behind, and too near to pass another break.
NUDGE = 1e-7
# A glance at the line rules out a peak, or a crest of the effect, below this share of the greatest.
RIVAL_PEAK = 0.5
RIVAL_CREST = 0.75
MOST_POSITIONS = 6


class PlacedAxle(NamedTuple):
    """A load that stands on the path. They are numbered from 1, in the train's order."""

    number: int
    at: float
    force: float
    leg: Leg
    x: float
    side: Side
    distance: DistanceFrom


@dataclass(frozen=True, kw_only=True)
class TrainPlacing(LineEvaluation):
    """A row for each of the `axles`. The `anchor` stands on a break of the line.

    Where no load does, the position `is_level`: the effect has a level tangent there.
    """

    position: Step
    train: "TrainOnLine"
    axles: tuple[PlacedAxle, ...]
    anchor: PlacedAxle | None
    is_level: bool


class TrainOnLine:
    """`effect` is the line's quantity as a function of the train's position."""

    def __init__(
        self,
        sheet: LineTable,
        path: Sequence[Member],
        train: Sequence[tuple[float, float]],
        sign: int,
    ) -> None:
        self.sheet = sheet
        self.route = legs(path)
        self.length = self.route[-1].offset + self.route[-1].member.length
        self.loads = sorted(train)
        self.sign = sign
        self.effect = _train_effect(sheet.line, self.route, self.loads, self.length)

    def placed(self, position: float) -> TrainPlacing:
        ahead = self._is_limit_from_ahead(position)
        nudge = float(self.length) * (NUDGE if ahead else -NUDGE)
        anchor = self._anchor(position, nudge)
        start: Expr = Number(snap(position, self.length))
        if anchor:
            at, place = anchor
            start = Sum([*way_between(self.route, 0.0, place), -Number(at)])
        step = Step(start, LENGTH, name="s")
        axles, rows = [], []
        for number, (at, force) in enumerate(self.loads, 1):
            leg = _leg_at(self.route, float(position + at) + nudge)
            if leg is None:
                continue
            member = leg.member
            distance = self._distance(leg, at, step, anchor)
            side: Side = "after" if ahead == leg.forwards else "before"
            reading = self.sheet.derived(member, "w", leg.x(position + at), side, distance)
            load = PointLoad(Point(member=member.name, x=reading.x), Fz=force)
            axles.append(PlacedAxle(number, at, force, leg, reading.x, side, distance))
            rows.append(point_row(load, force, reading, AxleShare))
        return TrainPlacing(
            rows=tuple(rows),
            total=total_of(self.sheet, rows),
            position=step,
            train=self,
            axles=tuple(axles),
            anchor=next((axle for axle in axles if anchor and axle.at == anchor[0]), None),
            is_level=anchor is None,
        )

    def candidates(self, worst: TrainPlacing) -> list[TrainPlacing]:
        """The worst position among those that a person would try too, in the order of the path."""
        if self.sign * worst.total.value <= 0:
            return [worst]
        least = RIVAL_CREST * abs(worst.total.value)
        curvature = self.effect.derivative().derivative()
        positions = list(self._with_a_load_on_a_peak())
        for position in self.effect.extremes():
            if self.sign * curvature(position) < 0 and self._worse_limit(position) >= least:
                positions.append(position)
        others = [
            position
            for position in distinct(positions, self.length)
            if not close(position, worst.position.value, self.length)
        ]
        others.sort(key=self._worse_limit, reverse=True)
        placings = [worst, *map(self.placed, others[: MOST_POSITIONS - 1])]
        return sorted(placings, key=lambda placing: placing.position.value)

    def _with_a_load_on_a_peak(self) -> Iterator[float]:
        line = _train_effect(self.sheet.line, self.route, [(0.0, 1.0)], self.length)
        for at, force in self.loads:
            towards = self.sign if force > 0 else -self.sign
            for place in _peaks(line.times(towards)):
                yield place - at

    def _worse_limit(self, position: float) -> float:
        """The effect towards the wanted sign. It jumps where a load passes a jump of the line."""
        before, after = self.effect(position, "before"), self.effect(position, "after")
        return max(self.sign * float(before), self.sign * float(after))

    def _is_limit_from_ahead(self, position: float) -> bool:
        """At a jump, the worst value is the limit from one side."""
        if close(position, self.effect.breaks[-1], self.length):
            return False
        after = self.sign * self.effect(position, "after")
        return close(after, self._worse_limit(position), self.effect.peak())

    def _anchor(self, position: float, nudge: float) -> tuple[float, float] | None:
        """Of the loads on breaks, the one that does most: its place in the train and on the path."""
        found = []
        for at, force in self.loads:
            for leg in self.route:
                function = self.sheet.line.function(leg.member, "w")
                for x in function.breaks:
                    if close(leg.distance(x), position + at, self.length):
                        is_on_path = _leg_at(self.route, float(position + at) + nudge) is not None
                        effect = abs(float(force * function(x)))
                        found.append(((is_on_path, effect), (at, leg.distance(x))))
        if not found:
            return None
        _, anchor = max(found, key=lambda entry: entry[0])
        return anchor

    def _distance(
        self, leg: Leg, at: float, position: Step, anchor: tuple[float, float] | None
    ) -> DistanceFrom:
        """For the load that stands `at` in the train: by way of the anchor, or of the position."""

        def distance(x: float) -> Expr:
            place = leg.distance(x)
            anchor_at, anchor_place = anchor or (0.0, 0.0)
            # The load lies ahead of the place by the sum of `plus` less the sum of `minus`.
            plus: list[Expr] = [] if anchor else [position]
            minus: list[Expr] = []
            way = plus if anchor_place > place else minus
            way += way_between(self.route, anchor_place, place)
            if at != anchor_at:
                spacing = plus if at > anchor_at else minus
                spacing.append(Number(abs(at - anchor_at)))
            if Sum(plus).value < Sum(minus).value:
                plus, minus = minus, plus
            return Sum([*plus, *(-term for term in minus)])

        return distance


def _peaks(line: Piecewise) -> list[float]:
    """The breaks at which the line has a high corner: a jump, an end, or a kink that points up."""
    slope = line.derivative()
    corners = {}
    for x in line.breaks:
        before, after = line(x, "before"), line(x, "after")
        kink = snap(slope(x, "before") - slope(x, "after"), 1000 * slope.peak())
        is_end = x in (line.breaks[0], line.breaks[-1])
        if is_end or kink > 0 or not close(before, after, line.peak()):
            corners[x] = snap(max(before, after), 100 * line.peak())
    crests = [line(x) for x in line.extremes()]
    least = RIVAL_PEAK * max([*corners.values(), *crests])
    return [x for x, height in corners.items() if height > 0 and height >= least]


def _train_effect(
    line: InfluenceLine, route: Sequence[Leg], train: Sequence[tuple[float, float]], total: float
) -> Piecewise:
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


def _leg_at(route: Sequence[Leg], distance: float) -> Leg | None:
    return next((leg for leg in route if 0 < distance - leg.offset < leg.member.length), None)
