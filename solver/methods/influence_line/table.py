"""The ordinates that a task takes from one influence line."""

from dataclasses import dataclass, field

from ...algebra.polynomial import Side, distinct
from ...algebra.scalars import close
from ...calculation.tree import Expr, Step, Sum
from ...hand.omega_functions import DeflectedRegion
from ...model.structure import Member
from ..deflection_line import spaced
from .lines import DistanceFrom, ElasticLine, InfluenceLine, KinematicLine

Place = tuple[float, Side | None]


@dataclass(frozen=True)
class LineReading:
    """An ordinate. One that `is_derived` is in no table, since its place had to be found first.

    That place may be a step of its own. On a curved piece, the ordinate comes from its `xi`.
    """

    member: Member
    kind: str
    x: float
    ordinate: Step
    is_derived: bool = False
    place: Step | None = None
    xi: Step | None = None


@dataclass
class LineTable:
    """What is shown of one line: for each member and component, the places of its ordinates.

    Those that are `needed` are asked for, or used by an evaluation. The `spacing` holds for the
    travelling load's `kind` only.
    """

    line: InfluenceLine
    kind: str
    spacing: float | None
    places: dict[tuple[str, str], list[float]] = field(default_factory=dict)
    needed: dict[tuple[str, str], list[float]] = field(default_factory=dict)

    def stations(self, member: Member, kind: str) -> list[Place]:
        """A jump has two."""
        found: list[Place] = []
        for x in distinct(self.places[member.name, kind], member.length):
            if self.line.jump(member, kind, x) and not member.node_at(x):
                found += [(x, "before"), (x, "after")]
            else:
                found.append((x, None))
        return found

    def show(self, member: Member, kind: str) -> None:
        """Enters the member with its usual places, and works out their ordinates."""
        if (member.name, kind) in self.places:
            return
        self.places[member.name, kind] = self._usual_places(member, kind)
        self.needed[member.name, kind] = []
        for x, side in self.stations(member, kind):
            self.line.ordinate(member, kind, x, side)

    def tabulated(self, member: Member, kind: str, x: float, side: Side | None) -> LineReading:
        """At a place that is known beforehand, and so gets into the table."""
        self.show(member, kind)
        listed = self._listed(member, kind, x)
        if listed is None:
            self.places[member.name, kind].append(x)
        else:
            x = listed
        self.needed[member.name, kind].append(x)
        return LineReading(member, kind, x, self.line.ordinate(member, kind, x, side))

    def derived(
        self,
        member: Member,
        kind: str,
        x: float,
        side: Side | None,
        distance: DistanceFrom,
        place: Step | None = None,
    ) -> LineReading:
        """At a place that an evaluation finds, unless the table happens to have it."""
        line = self.line
        listed = self._listed(member, kind, x)
        if listed is not None:
            return LineReading(member, kind, listed, line.ordinate(member, kind, listed, side))
        if isinstance(line.source, KinematicLine) or line.is_straight(member, kind, x):
            ordinate = line.interpolated(member, kind, x, distance)
            return LineReading(member, kind, x, ordinate, True, place)
        span = self.region(member, kind, x)
        xi = Step(distance(span.start) / span.length)
        constant, linear, *higher = span.powers(xi.value)
        terms: list[Expr] = [constant, linear * xi]
        terms += [coefficient * xi**k for k, coefficient in enumerate(higher, 2)]
        return LineReading(member, kind, x, Step(Sum(terms), line.dimension(kind)), True, place, xi)

    def region(self, member: Member, kind: str, x: float) -> DeflectedRegion:
        """Around a place between two breaks. A piece of a chain is a chord and no more."""
        line = self.line
        if isinstance(line.source, ElasticLine):
            return line.source.deflections.line(member, kind).span_at(x)
        start, end = line.piece_around(member, kind, x)
        left = line.ordinate(member, kind, start, "after")
        right = line.ordinate(member, kind, end, "before")
        return DeflectedRegion(member, start, end, left, right, (), line.dimension(kind))

    def _listed(self, member: Member, kind: str, x: float) -> float | None:
        """The table's place that x misses by round-off only."""
        places = self.places[member.name, kind]
        return next((place for place in places if close(place, x, member.length)), None)

    def _usual_places(self, member: Member, kind: str) -> list[float]:
        function = self.line.function(member, kind)
        is_straight = isinstance(self.line.source, KinematicLine) or all(
            self.line.is_straight(member, kind, start) for start in function.breaks[:-1]
        )
        spacing = self.spacing if kind == self.kind else None
        if is_straight and not spacing:
            return list(function.breaks)
        return [*function.breaks, *spaced(function.breaks, spacing)]
