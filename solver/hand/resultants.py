"""Loads as single forces with their lever arms, as they enter equilibrium equations.

An inclined force enters a sum of moments by its horizontal and vertical parts, so that each lever
arm can be read from the dimensions.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from ..algebra.scalars import close, snap
from ..calculation.solve_in_order import scaled
from ..calculation.tree import Expr, Number, Product, Sum, Tagged, fraction
from ..mechanics.state import State
from ..model.loads import LineLoad, Load, PointLoad, uniform_part
from ..model.quantities import Point, Reaction
from ..model.structure import Member, Node, Structure
from .load_values import difference, rise, value_at
from .measures import Place as Place
from .measures import Pole, Spot, X, Z, is_inclined, offset, projection, signed_sum, span, with_sign

RIGHT, UP, DOWN = (1.0, 0.0), (0.0, -1.0), (0.0, 1.0)


@dataclass(frozen=True)
class Action:
    """Where a force of size one acts, and its `way` as (x, z). Without a way it is a moment.

    A `spot` is the same place as it lies on a member. The line of action also passes `through`
    another place, to which the force may be moved.
    """

    place: Place
    way: Place | None
    sense: float = 1.0
    spot: Spot | None = None
    through: Place | None = None

    @property
    def is_inclined(self) -> bool:
        return self.way is not None and all(self.way)

    def along(self, direction: Place) -> float:
        if self.way is None:
            return 0.0
        cosine = self.way[0] * direction[0] + self.way[1] * direction[1]
        return snap(self.sense * cosine, 100)

    def about(self, pole: Place) -> float:
        """Its moment, counter-clockwise."""
        if self.way is None:
            return self.sense
        x, z = self.place
        pole_x, pole_z = pole
        along_x, along_z = self.way
        lever = (z - pole_z) * along_x - (x - pole_x) * along_z
        size = abs(float(x)) + abs(float(z)) + abs(float(pole_x)) + abs(float(pole_z))
        return snap(self.sense * lever, 100 * size)

    def reversed(self) -> "Action":
        return Action(self.place, self.way, -self.sense, self.spot, self.through)

    def factor(self, axis: Place, turning: bool, cut: Pole | None = None) -> Expr:
        """Its factor in the sum of forces along the axis, or of moments about that point.

        `cut` is that point as it lies on a member, or beyond the dimensions.
        """
        if not turning:
            return self._cosine(axis)
        if self.way is None:
            return Number(self.sense, "factor")
        if not self.about(axis):
            return Number(0.0)
        if own_lever := self.lever_along_member(axis):
            return own_lever
        options = [self._lever_terms(self.spot or self.place, cut or axis)]
        if self.through and self.is_inclined:
            options.append(self._lever_terms(self.through, cut or axis))
        shortest = min(options, key=len)
        return signed_sum(shortest)

    def lever_along_member(self, pole: Place) -> Expr | None:
        """That of a force across an inclined member, about a point of the member itself."""
        if not self.spot or not self.is_inclined or self.along(self.spot.member.direction):
            return None
        member = self.spot.member
        x, aside = member.local(pole[X] - member.start.x, pole[Z] - member.start.z)
        within = -1e-9 <= float(x) / float(member.length) <= 1 + 1e-9
        if not within or snap(aside, 100 * member.length):
            return None
        x = snap(x, 100 * member.length)
        return with_sign(signed_sum(self.spot.beyond(x)), -self.along(member.normal))

    def _cosine(self, axis: Place) -> Expr:
        """Between two inclined directions, it is written in the sines and cosines of both."""
        cosine = self.along(axis)
        is_plain = not cosine or close(abs(cosine), 1)
        if self.way is None or is_plain or not (self.is_inclined and all(axis)):
            return Number(cosine, "factor")
        return signed_sum(
            with_sign(Number(abs(own)) * Number(abs(other)), self.sense * own * other)
            for own, other in zip(self.way, axis, strict=True)
        )

    def _lever_terms(self, place: Place | Spot, pole: Pole) -> list[Expr]:
        """The horizontal part times its height, and the vertical part times its distance."""
        assert self.way
        terms = []
        for part, axis in ((self.way[X], Z), (-self.way[Z], X)):
            if not part:
                continue
            arm = offset(place, pole, axis)
            size = with_sign(arm, arm.value)
            if self.is_inclined:
                size = Number(abs(part)) * size
            if arm.value:
                terms.append(with_sign(size, self.sense * part * arm.value))
        return terms


@dataclass(frozen=True)
class Resultant:
    """That of a line load across or along an inclined member has `parts`: q · Δz and q · Δx.

    That of a uniform load on a level or upright member knows the load's size as `uniform`.
    """

    size: Expr
    action: Action
    parts: tuple["Resultant", ...] = ()
    uniform: float = 0.0

    def term(self, axis: Place, turning: bool = False, cut: Pole | None = None) -> Expr:
        if not self._enters_in_parts(axis, turning):
            return scaled(self.size, self.action.factor(axis, turning, cut))
        terms = [part.term(axis, turning, cut) for part in self.parts]
        terms = [term for term in terms if term.value]
        return terms[0] if len(terms) == 1 else Sum(terms)

    def _enters_in_parts(self, axis: Place, turning: bool) -> bool:
        if not self.parts:
            return False
        if turning:
            return bool(self.action.about(axis)) and not self.action.lever_along_member(axis)
        cosine = abs(self.action.along(axis))
        return bool(cosine) and not close(cosine, 1)


def _load(size: Expr, shape: str, action: Action) -> Resultant:
    """`shape` is that of the load's moment diagram."""
    return Resultant(Tagged("load_term", size, shape), action)


def _sense(value: float) -> float:
    return -1.0 if value < 0 else 1.0


def resultants(
    structure: Structure, load: Load, limits: tuple[float, float] | None = None
) -> Iterator[Resultant]:
    """Each has a positive size. Of a line load, only what lies between the `limits` counts."""
    if isinstance(load, PointLoad):
        yield from _of_point(structure, load)
    elif isinstance(load, LineLoad) and load.kind not in ("mt", "qy"):
        start, end = limits or (load.start, load.end)
        yield from _of_line(structure.members[load.member], load, start, end)


def _of_point(structure: Structure, load: PointLoad) -> Iterator[Resultant]:
    place = structure.position(load.point)
    spot = None
    if load.point.member is not None:
        spot = Spot(structure.members[load.point.member], load.point.x, load.point.x)
    parts = ((load.Fx, RIGHT, "peak"), (load.Fz, DOWN, "peak"), (load.M, None, "moment"))
    for value, way, shape in parts:
        if value:
            yield _load(Number(abs(value)), shape, Action(place, way, _sense(value), spot))


def _of_line(member: Member, load: LineLoad, start: float, end: float) -> Iterator[Resultant]:
    """A rectangle, a triangle and a parabola, each at its own centroid."""
    way = {"qx": RIGHT, "qz": DOWN, "q": member.normal, "n": member.direction}.get(load.kind)
    loaded = span(member, start, end)
    if load.projected:
        loaded = projection(member, start, end, Z if load.kind == "qx" else X)
    if not loaded.value:
        return
    largest = max(map(abs, load.values))
    for height, fullness, share, shape in _shapes(member, load, start, end):
        if not snap(height.value, 100 * largest):
            continue
        spot = Spot(member, start, end, share)
        mean = [fullness, with_sign(height, height.value)]
        action = Action(spot.place, way, _sense(height.value), spot)
        whole = _load(Product([*mean, loaded]), shape, action)
        if load.kind in ("q", "n") and is_inclined(member):
            whole = replace(whole, parts=tuple(_parts(mean, shape, action, load.kind)))
        elif len(load.values) == 1 and not is_inclined(member):
            whole = Resultant(whole.size, action, uniform=abs(height.value))
        yield whole


def _shapes(
    member: Member, load: LineLoad, start: float, end: float
) -> Iterator[tuple[Expr, Expr, tuple[int, int], str]]:
    """Each with its height, the share of its bounding rectangle that it fills, and its centroid."""
    first = value_at(member, load, start)
    if len(load.values) == 1:
        yield first, Number(1, "factor"), (1, 2), "parabola"
        return
    last = value_at(member, load, end)
    uniform: Expr = Number(0.0)
    if uniform_part(first.value, last.value):
        uniform = min(first, last, key=lambda value: abs(value.value))
    yield uniform, Number(1, "factor"), (1, 2), "parabola"
    yield difference(first, uniform), fraction(1, 2), (1, 3), "falling"
    yield difference(last, uniform), fraction(1, 2), (2, 3), "rising"
    bulge = rise(load)
    if bulge.value and not close(end - start, load.end - load.start):
        share = span(member, start, end) / span(member, load.start, load.end)
        bulge = with_sign(with_sign(bulge, bulge.value) * share**2, bulge.value)
    yield bulge, fraction(2, 3), (1, 2), "quartic"


def _parts(mean: list[Expr], shape: str, action: Action, kind: str) -> Iterator[Resultant]:
    """A load across a member presses sideways on its height, and downwards on its width."""
    spot = action.spot
    assert spot
    axes = (Z, X) if kind == "q" else (X, Z)
    for way, axis in zip((RIGHT, DOWN), axes, strict=True):
        size = Product([*mean, projection(spot.member, spot.start, spot.end, axis)])
        yield _load(size, shape, Action(action.place, way, _sense(action.along(way)), spot))


def joined(forces: Iterable[Resultant]) -> list[Resultant]:
    """A uniform load that runs on over a node has one resultant, as it has one band in a figure."""
    found: list[Resultant] = []
    for force in forces:
        for position, earlier in enumerate(found):
            if both := _as_one(earlier, force):
                found[position] = both
                break
        else:
            found.append(force)
    return found


def _as_one(first: Resultant, second: Resultant) -> Resultant | None:
    if not first.uniform or not close(first.uniform, second.uniform):
        return None
    one, other = first.action, second.action
    assert one.spot and other.spot
    if (one.way, one.sense) != (other.way, other.sense):
        return None
    meet = one.spot.member.position(one.spot.end) == other.spot.member.position(other.spot.start)
    if not meet or one.spot.member.direction != other.spot.member.direction:
        return None
    start = Node("", *one.spot.member.position(one.spot.start))
    end = Node("", *other.spot.member.position(other.spot.end))
    line = Member(start, end)
    spot = Spot(line, 0.0, line.length)
    size = Tagged("load_term", Number(first.uniform) * Number(line.length), "parabola")
    return Resultant(size, Action(spot.place, one.way, one.sense, spot), uniform=first.uniform)


def reaction_action(structure: Structure, reaction: Reaction) -> Action:
    """The action of a positive reaction."""
    support = structure.supports[reaction.node]
    u_x, u_z, _ = support.axis("u")
    w_x, w_z, _ = support.axis("w")
    ways = {"Rh": RIGHT, "Rv": UP, "Ru": (u_x, u_z), "Rw": (-w_x, -w_z)}
    return Action(structure.position(Point(reaction.node)), ways.get(reaction.kind))


def turned_reaction(
    structure: Structure, reaction: Reaction, own: Callable[[Reaction], Expr]
) -> Expr:
    """Rh or Rv from the forces in a support's own axes. A reaction that it cannot give is zero."""
    way = {"Rh": RIGHT, "Rv": UP}.get(reaction.kind)
    if way is None:
        return Sum([])
    given = [other for other in structure.reactions if other.node == reaction.node]
    forces = [Resultant(own(other), reaction_action(structure, other)) for other in given]
    return Sum(force.term(way) for force in forces)


def balance(state: State, origin: str) -> list[Expr]:
    """ΣH, ΣV and ΣM about a node, over all loads and reactions."""
    structure = state.structure
    forces: list[Resultant] = []
    for load in state.loads:
        forces += resultants(structure, load)
    for reaction in structure.reactions:
        size = Number(state.value(reaction))
        forces.append(Resultant(size, reaction_action(structure, reaction)))
    forces = joined(forces)
    pole = structure.position(Point(origin))
    sums: list[Expr] = [
        Sum(force.term(RIGHT) for force in forces),
        Sum(force.term(UP) for force in forces),
        Sum(force.term(pole, turning=True) for force in forces),
    ]
    for total, kind in zip(sums, "NQM", strict=True):
        total.value = snap(total.value, 1000 * state.scale(kind))
    return sums
