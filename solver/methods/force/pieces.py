"""What a primary system falls into: pieces of members, their links, and sums on free bodies."""

from dataclasses import dataclass
from typing import NamedTuple

from ...algebra.scalars import snap
from ...hand.measures import Spot
from ...hand.resultants import Action, Place
from ...model.quantities import Force, Point, SectionForce
from ...model.structure import Member


class Stop(NamedTuple):
    """A place on a member. It has `passed` a point load that stands there, or lies just before it."""

    x: float
    passed: bool


class LinkedPiece(NamedTuple):
    member: str
    start: Stop
    end: Stop


# A node by its name, or a piece of a member.
Element = str | LinkedPiece
Elements = frozenset[Element]


@dataclass(frozen=True, eq=False)
class PartLink:
    """Joins two elements. `forces` are as they act on the one `before`; a rigid link shows none."""

    before: Element
    after: Element
    forces: dict[Force, Action] | None


@dataclass(frozen=True, eq=False)
class Balance:
    """ΣH, ΣV or ΣM about a point, on a free body. It lists the forces that have a part in it."""

    body: Elements
    name: str | Point
    axis: Place
    actions: dict[Force, Action]
    factors: dict[Force, float]
    spot: Spot | None = None
    takes_loads: bool = True

    @property
    def turning(self) -> bool:
        return isinstance(self.name, Point)


class CutSide(NamedTuple):
    """What a cut sets free: whole elements, the `stub` up to the cut, and the forces on the rim."""

    before: bool
    elements: Elements
    stub: LinkedPiece
    rim: dict[Force, Action]


def stop_of(force: SectionForce, member: Member) -> Stop:
    if force.side is None:
        return Stop(force.x, force.x != member.length)
    return Stop(force.x, force.side == "after")


def effect(action: Action, axis: Place, turning: bool) -> float:
    """The action's factor in a sum. Planning tries many sums, so this keeps to plain floats."""
    if action.way is None:
        return action.sense if turning else 0.0
    along_x, along_z = float(action.way[0]), float(action.way[1])
    axis_x, axis_z = float(axis[0]), float(axis[1])
    if not turning:
        return action.sense * snap(along_x * axis_x + along_z * axis_z, 100)
    x, z = float(action.place[0]), float(action.place[1])
    lever = (z - axis_z) * along_x - (x - axis_x) * along_z
    return action.sense * snap(lever, 100 * (abs(x) + abs(z) + abs(axis_x) + abs(axis_z)))


def link_forces(link: PartLink, body: Elements) -> dict[Force, Action]:
    """As they act on the body. Inside it, they cancel."""
    if not link.forces or (link.before in body) == (link.after in body):
        return {}
    if link.before in body:
        return link.forces
    return {force: action.reversed() for force, action in link.forces.items()}


def balance_of(
    body: Elements,
    name: str | Point,
    axis: Place,
    rim: dict[Force, Action],
    spot: Spot | None = None,
) -> Balance:
    turning = isinstance(name, Point)
    actions = {}
    factors = {}
    for force, action in rim.items():
        if factor := effect(action, axis, turning):
            actions[force] = action
            factors[force] = factor
    return Balance(body, name, axis, actions, factors, spot)
