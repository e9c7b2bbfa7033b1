"""Free bodies, and the loads that act on them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from ...algebra.scalars import close
from ...calculation.solve_in_order import scaled
from ...calculation.tree import Expr
from ...hand.measures import Spot, is_inclined
from ...hand.resultants import Action, Place, Resultant, joined, resultants
from ...model.loads import LineLoad, Load, Loads, PointLoad, clipped
from ...model.quantities import SectionForce
from ...model.structure import Member, Structure
from .bodies import Body, Bond


@dataclass(frozen=True)
class Stretch:
    """Part of a member. A point load at one of its limits belongs to it if that limit is closed."""

    member: Member
    start: float
    end: float
    closed: tuple[bool, bool] = (True, True)

    def holds(self, x: float) -> bool:
        for limit, is_closed in zip((self.start, self.end), self.closed, strict=True):
            if close(x, limit, self.member.length) and not is_closed:
                return False
        margin = 1e-9 * float(self.member.length)
        return float(self.start) - margin <= x <= float(self.end) + margin


@dataclass(frozen=True)
class FreeBody:
    """Whole nodes and members, and perhaps one more member from its `kept_end` up to a cut."""

    body: Body
    stretch: Stretch | None = None
    kept_end: str = ""


class Loading:
    """The loads of free bodies as resultants. An adjoint beam has its own way to find them."""

    def __init__(self, structure: Structure, loads: Loads) -> None:
        self.structure = structure
        self.loads = loads

    def stretches(self, free: FreeBody) -> list[Stretch]:
        members = self.structure.members.values()
        found = [Stretch(m, 0.0, m.length) for m in members if m.name in free.body]
        if free.stretch:
            found.append(free.stretch)
        return found

    def loads_on(self, free: FreeBody) -> Iterator[Load]:
        for _, part in self._parts_on(free):
            yield part

    def _parts_on(self, free: FreeBody) -> Iterator[tuple[Load, Load]]:
        """Each load that acts on the free body, with the part of it that does."""
        stretches = {stretch.member.name: stretch for stretch in self.stretches(free)}
        for load in self.loads:
            if isinstance(load, PointLoad):
                point = load.point
                on_stretch = point.member in stretches and stretches[point.member].holds(point.x)
                if on_stretch or point.node in free.body:
                    yield load, load
            elif isinstance(load, LineLoad) and load.member in stretches:
                stretch = stretches[load.member]
                if part := clipped(load, stretch.start, stretch.end):
                    yield load, part

    def resultants_on(self, free: FreeBody) -> list[Resultant]:
        found: list[Resultant] = []
        for load, part in self._parts_on(free):
            limits = (part.start, part.end) if isinstance(part, LineLoad) else None
            found += resultants(self.structure, load, limits)
        return joined(found)

    def as_drawn(self, bond: Bond, action: Action, body: Body) -> Action:
        """An axial force stays where its arrow is. That of an unloaded bar is at the body's node."""
        if not isinstance(bond, SectionForce) or not action.through:
            return action
        member = self.structure.members[bond.member]
        if member.bar and member.name in body and member.name not in self._loaded:
            end = Spot(member, member.length, member.length)
            return Action(action.through, action.way, action.sense, end)
        return replace(action, through=None)

    @cached_property
    def _loaded(self) -> set[str | None]:
        on_points = {load.point.member for load in self.loads if isinstance(load, PointLoad)}
        return on_points | {load.member for load in self.loads if isinstance(load, LineLoad)}

    def factor(self, action: Action, axis: Place, turning: bool) -> Expr:
        return action.factor(axis, turning)

    def term(self, force: Resultant, axis: Place, turning: bool, cut: Spot | None = None) -> Expr:
        """The force's term in a sum. Only inclined members need more than its size and `factor`."""
        if force.parts or (cut and is_inclined(cut.member)):
            return force.term(axis, turning, cut)
        return scaled(force.size, self.factor(force.action, axis, turning))
