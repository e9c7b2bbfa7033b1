"""Ordinates and evaluations against direct stiffness solves, with the loads at their places."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ...algebra.polynomial import OTHER_SIDE, Side
from ...algebra.scalars import close
from ...model.loads import load_along, unit_loads
from ...model.quantities import Evaluation, Force, Movement, Point, SectionForce
from ...model.structure import Member
from ...tasks.analysis import Analysis
from ...tasks.problem import Task
from ...tasks.sampled_curve import SampledCurve
from ...tasks.second_solve import Check, SecondSolve
from .path import Leg, legs

# Of an influence line between its breaks.
DEGREE = 3


class DirectLine:
    """The influence line of a quantity by its definition: one solve for each place of the load."""

    def __init__(self, of: Force | Movement, analysis: Analysis) -> None:
        self.of = of
        self.analysis = analysis

    def ordinate_check(self, kind: str, point: Point, side: Side | None, found: float) -> Check:
        """The load of size one stands on this `side` of the point, or else inside its member."""
        of = self.of
        if isinstance(of, SectionForce) and of.member == point.member:
            length = self.analysis.structure.members[of.member].length
            if close(of.x, point.x, length):
                inside: Side = "before" if point.x else "after"
                of = replace(of, side=OTHER_SIDE[side or inside])
        check = self._solved(kind, point).check(of, found)
        return check._replace(subject=f"the ordinate of {of} at {point}")

    def evaluation_check(
        self, evaluation: Evaluation, found: float, task: Task, path: Sequence[Member]
    ) -> Check:
        if evaluation.under == "case":
            return self.analysis.second_solve(task).check(evaluation.of, found)
        if evaluation.under == "live":
            return self._live_check(evaluation, found, float(task.traffic.live or 0), path)
        train = [(float(at), float(force)) for at, force in task.traffic.train]
        return self._train_check(evaluation, found, train, legs(path))

    def _live_check(
        self, evaluation: Evaluation, found: float, live: float, path: Sequence[Member]
    ) -> Check:
        area = 0.0
        for member in path:
            curve = SampledCurve(partial(self._ordinate, member), self._breaks(member), DEGREE)
            area += curve.area(evaluation.sign)
        load = live * sum(float(member.length) for member in path)
        return Check(evaluation, found, live * area, load * self._scale(path[0]))

    def _train_check(
        self,
        evaluation: Evaluation,
        found: float,
        train: Sequence[tuple[float, float]],
        route: Sequence[Leg],
    ) -> Check:
        line = self._along(route)

        def effect(position: float) -> float:
            return sum(force * line.value(position + at) for at, force in train)

        # The effect changes its formula whenever a load passes a break of the line.
        breaks = [place - at for place in line.breaks for at, _ in train]
        curve = SampledCurve(effect, breaks, DEGREE)
        scale = sum(abs(force) for _, force in train) * self._scale(route[0].member)
        if evaluation.position:
            place = curve.extreme_place(evaluation.sign, float(found), scale)
            return Check(evaluation, found, place, curve.length)
        return Check(evaluation, found, curve.extreme(evaluation.sign), scale)

    def _along(self, route: Sequence[Leg]) -> SampledCurve:
        """The line as a function of the distance along the path."""

        def ordinate(distance: float) -> float:
            leg = next(leg for leg in reversed(route) if leg.offset < distance)
            return self._ordinate(leg.member, float(leg.x(distance)))

        breaks = []
        for leg in route:
            for x in self._breaks(leg.member):
                along = x if leg.forwards else float(leg.member.length) - x
                breaks.append(float(leg.offset) + along)
        return SampledCurve(ordinate, breaks, DEGREE)

    def _breaks(self, member: Member) -> list[float]:
        """The member's ends, and the quantity's own places on it."""
        if isinstance(self.of, SectionForce):
            own = [Point(member=self.of.member, x=self.of.x)]
        elif isinstance(self.of, Movement):
            own = [load.point for load in unit_loads(self.analysis.structure, self.of)]
        else:
            own = []
        inside = [float(point.x) for point in own if point.member == member.name]
        return [0.0, *inside, float(member.length)]

    def _ordinate(self, member: Member, x: float) -> float:
        return self._solved("w", Point(member=member.name, x=x)).solution.value(self.of)

    def _scale(self, member: Member) -> float:
        """The natural size of an ordinate."""
        middle = Point(member=member.name, x=member.length / 2)
        return self._solved("w", middle).scales[self.of.dimension]

    def _solved(self, kind: str, point: Point) -> SecondSolve:
        loads = (load_along(kind, point, 1.0),)
        solve = partial(SecondSolve.of, self.analysis.structure, loads)
        return self.analysis.shared(("direct", loads), solve)
