"""The loads on a bar's adjoint beam, traced back to the real loads and the reduced lengths."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...algebra.scalars import close, snap
from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Number, Step, Sum, Tagged, fraction
from ...hand.measures import Spot, signed_sum, with_sign
from ...hand.resultants import DOWN, Action, Place, Resultant, resultants
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...model.loads import LineLoad, Load, PointLoad, Settlement, Temperature
from ...model.quantities import MOMENT
from ...model.structure import Structure
from ..equilibrium.free_bodies import FreeBody, Loading


class ReducedLoading(Loading):
    """`origins` pairs each load with the real one. `moved` holds EAc · u of each moved support."""

    def __init__(
        self,
        adjoint: Structure,
        origins: Sequence[tuple[Load, Load]],
        real: Structure,
        lengths: dict[str, Step],
        reference: ReferenceStiffness,
    ) -> None:
        super().__init__(adjoint, tuple(load for load, _ in origins))
        self.origins = dict(origins)
        self.real = real
        self.lengths = lengths
        self.reference = reference
        self.moved = {
            load: Step(Tagged("support_term", reference.size() * load.value), MOMENT)
            for load in self.origins.values()
            if isinstance(load, Settlement)
        }

    def resultants_on(self, free: FreeBody) -> list[Resultant]:
        found: list[Resultant] = []
        for load, part in self._parts_on(free):
            origin = self.origins[load]
            if isinstance(part, LineLoad):
                found += self._line_resultants(part, origin)
            elif isinstance(part, PointLoad) and isinstance(origin, Settlement):
                moved = self.moved[origin]
                sense = 1.0 if close(part.M, moved.value) else -1.0
                found.append(
                    Resultant(moved, Action(self.structure.position(part.point), None, sense))
                )
            else:
                found += resultants(self.structure, part)
        return found

    def factor(self, action: Action, axis: Place, turning: bool) -> Expr:
        """Lever arms are written in the reduced lengths, so that an error in one is carried."""
        plain = super().factor(action, axis, turning)
        if not (turning and action.way and plain.value):
            return plain
        pole, _ = axis
        spot = action.spot
        if spot is None or spot.start == spot.end:
            lever = signed_sum(self._way(pole, action.place[0]))
        else:
            lever = self._to_centroid(pole, spot)
        return with_sign(with_sign(lever, lever.value), plain.value)

    def _line_resultants(self, part: LineLoad, origin: Load) -> Iterator[Resultant]:
        """A line load keeps its resultant, and warming gives the moment −EAc · α · T · l."""
        member = self.real.members[part.member]
        adjoint = self.structure.members[part.member]
        start, end = (x / adjoint.length * member.length for x in (part.start, part.end))
        if isinstance(origin, Temperature):
            size = (
                self.reference.size() * (member.alpha or 0.0) * abs(origin.T) * Number(end - start)
            )
            action = Action(adjoint.position(part.start), None, -1.0 if origin.T > 0 else 1.0)
            yield Resultant(Tagged("temperature_term", size), action)
            return
        for force in resultants(self.real, origin, (start, end)):
            assert force.action.spot
            spot = replace(force.action.spot, member=adjoint, start=part.start, end=part.end)
            yield Resultant(force.size, Action(spot.place, DOWN, force.action.sense, spot))

    def _to_centroid(self, pole: float, spot: Spot) -> Expr:
        """To the nearer end of the load, and on from there."""
        first, last = (spot.member.start.x + x for x in (spot.start, spot.end))
        parts, whole = spot.share
        loaded = Sum(self._way(first, last))
        if float(pole) <= float(first + last) / 2:
            return signed_sum([*self._way(pole, first), fraction(parts, whole) * loaded])
        back = fraction(whole - parts, whole) * loaded
        return signed_sum([*self._way(pole, last), opposite(back)])

    def _way(self, start: float, end: float) -> list[Expr]:
        """The terms of the distance from one x of the adjoint beam to another."""
        if end < start:
            return list(map(opposite, self._way(end, start)))
        terms: list[Expr] = []
        for name, member in self.structure.members.items():
            covered = snap(min(end, member.end.x) - max(start, member.start.x), 100 * end)
            if close(covered, member.length):
                terms.append(self.lengths[name])
            elif covered > 0:
                real = self.real.members[name]
                real_part = covered / member.length * real.length
                terms.append(self.reference.ratio(real) * Number(real_part))
        return terms
