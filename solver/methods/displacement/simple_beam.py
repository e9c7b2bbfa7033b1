"""What a member's own loads add to its section forces, written out from the loads."""

from collections.abc import Iterator

from ...algebra.scalars import close
from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Number, Sum, Tagged, fraction
from ...hand.load_values import local_load
from ...hand.measures import Place, signed_sum, span, with_sign
from ...hand.pole_rays import product
from ...hand.resultants import Resultant, resultants
from ...model.loads import LineLoad, Loads, PointLoad
from ...model.quantities import SectionForce
from ...model.structure import Member, Structure


class SimpleBeam:
    """A member on two hinges. A `cut` is any section force at the place that is meant."""

    def __init__(self, structure: Structure, member: Member, loads: Loads) -> None:
        self.structure = structure
        self.member = member
        self.loads: list[PointLoad | LineLoad] = []
        for load in loads:
            if isinstance(load, PointLoad) and load.point.member == member.name:
                self.loads.append(load)
            if isinstance(load, LineLoad) and load.member == member.name:
                self.loads.append(load)

    def has_load_at(self, x: float) -> bool:
        points = [load for load in self.loads if isinstance(load, PointLoad)]
        return any(close(load.point.x, x, self.member.length) for load in points)

    def passed(self, cut: SectionForce, way: Place) -> list[Expr]:
        """The loads before the cut, in a direction."""
        forces = [force for load in self.loads for force in self._resultants(load, cut, True)]
        return [force.term(way) for force in forces if force.action.along(way)]

    def end_shear(self, cut: SectionForce) -> list[Expr]:
        """Q₀ at one of the ends: ± each load's share by the lever rule."""
        terms = []
        for load in self.loads:
            for is_before in (True, False):
                for force in self._resultants(load, cut, is_before):
                    terms.append(self._share(force, self.member.normal, is_before))
        return [term for term in terms if term.value]

    def mean_normal(self) -> list[Expr]:
        """By how much the mean of N differs from N at the start."""
        start, way = self.member.outer("N", 0.0), self.member.direction
        forces = [force for load in self.loads for force in self._resultants(load, start, False)]
        return [opposite(self._share(f, way, False)) for f in forces if f.action.along(way)]

    def moment(self, cut: SectionForce) -> list[Expr]:
        """M₀, such as q · l²/8 or F · a · b/l."""
        member = self.member
        whole = Number(member.length)
        before, after = span(member, 0.0, cut.x), span(member, cut.x, member.length)
        terms = []
        for load in self.loads:
            if isinstance(load, LineLoad) and self._is_uniform(load):
                q = signed_sum(local_load(member, [load], "q", cut.x).terms)
                if close(2 * cut.x, member.length):
                    terms.append(_divided(product(q, whole**2), Number(8)))
                else:
                    terms.append(_divided(product(product(q, before), after), Number(2)))
                continue
            for force in self._resultants(load, cut, True):
                about_start = force.term(member.position(0.0), turning=True)
                terms.append(_divided(product(opposite(about_start), after), whole))
            for force in self._resultants(load, cut, False):
                about_end = force.term(member.position(member.length), turning=True)
                terms.append(_divided(product(about_end, before), whole))
        return [term for term in terms if term.value]

    def _is_uniform(self, load: LineLoad) -> bool:
        covers = close(load.end - load.start, self.member.length)
        return covers and len(load.values) == 1

    def _share(self, force: Resultant, way: Place, is_before: bool) -> Expr:
        """What the start takes of a load after the cut, or minus what the end takes of one before it."""
        member = self.member
        whole = Number(member.length)
        spot = force.action.spot
        assert spot
        if force.action.way is None:
            return _divided(with_sign(force.size, force.action.sense), whole)
        size = force.term(way)
        if is_before:
            size = opposite(size)
        if not close(spot.end - spot.start, member.length):
            arm = signed_sum(spot.beyond(0.0 if is_before else member.length))
            return _divided(product(size, with_sign(arm, arm.value)), whole)
        parts, of = spot.share
        if not is_before:
            parts = of - parts
        if parts == 1:
            return _divided(size, Number(of))
        return product(size, fraction(parts, of))

    def _resultants(
        self, load: PointLoad | LineLoad, cut: SectionForce, is_before: bool
    ) -> Iterator[Resultant]:
        """Of the load's part on one side of the cut."""
        limits = None
        if isinstance(load, PointLoad):
            if self._lies_before(load.point.x, cut) != is_before:
                return
        else:
            limits = max(load.start, cut.x), load.end
            if is_before:
                limits = load.start, min(load.end, cut.x)
            if limits[1] - limits[0] <= 1e-9 * self.member.length:
                return
        for force in resultants(self.structure, load, limits):
            # Leaving a load out here is another mistake than leaving it out of a fixed-end moment.
            size = force.size.expr if isinstance(force.size, Tagged) else force.size
            yield Resultant(size, force.action)

    def _lies_before(self, x: float, cut: SectionForce) -> bool:
        if not close(x, cut.x, self.member.length):
            return x < cut.x
        if cut.side is None:
            return cut.x != self.member.length
        return cut.side == "after"


def _divided(size: Expr, divisor: Expr) -> Expr:
    return with_sign(with_sign(size, size.value) / divisor, size.value)


def chord_moment(member: Member, x: float, first: Expr, last: Expr) -> list[Expr]:
    """The straight line between the moments at the member's ends."""
    if close(2 * x, member.length):
        return [Sum([first, last]) / 2]
    whole = Number(member.length)
    return [first * (span(member, x, member.length) / whole), last * (span(member, 0.0, x) / whole)]
