"""What a task can ask for. Members and nodes are named; x is the distance from a member's start.

Signs: x runs right, z down, and moments and rotations are positive counter-clockwise. N is tension.
M stretches the dashed fibre, on the member's local +z side. Q points along local +z on the face
whose normal is local +x. Reactions act on the structure: Rh right, Rv up, Rm counter-clockwise.
"""

from dataclasses import dataclass
from typing import NamedTuple

from ..algebra.polynomial import Side


class Dimension(NamedTuple):
    """Powers of kN and m. An angle has neither, but is printed in rad."""

    force: int = 0
    length: int = 0
    angle: bool = False

    def times(self, other: "Dimension") -> "Dimension":
        return Dimension(self.force + other.force, self.length + other.length)

    def per(self, other: "Dimension") -> "Dimension":
        return Dimension(self.force - other.force, self.length - other.length)


NUMBER = Dimension()
ANGLE = Dimension(angle=True)
LENGTH = Dimension(0, 1)
FORCE = Dimension(1, 0)
MOMENT = Dimension(1, 1)


@dataclass(frozen=True)
class Quantity:
    """Anything that can be asked."""


@dataclass(frozen=True)
class SectionForce(Quantity):
    """N, Q, M or Mt. At a member's end it is the value inside, unless `side` looks outwards."""

    kind: str
    member: str
    x: float
    side: Side | None = None

    @property
    def dimension(self) -> Dimension:
        return MOMENT if self.kind.startswith("M") else FORCE


@dataclass(frozen=True)
class Reaction(Quantity):
    """Rh, Rv or Rm; or Ru and Rw, which are Rh and Rv in the axes of a turned support."""

    kind: str
    node: str

    @property
    def dimension(self) -> Dimension:
        return MOMENT if self.kind == "Rm" else FORCE


@dataclass(frozen=True)
class Point:
    """A node, or a place on a member, which lies on the member's side of any hinge."""

    node: str | None = None
    member: str | None = None
    x: float = 0.0


@dataclass(frozen=True)
class Displacement(Quantity):
    """u, w, phi or twist, in global axes."""

    kind: str
    point: Point

    @property
    def dimension(self) -> Dimension:
        return LENGTH if self.kind in ("u", "w") else ANGLE


@dataclass(frozen=True)
class Relative(Quantity):
    """The second point's u, w or phi minus the first's, or the change of their `distance`."""

    kind: str
    first: Point
    second: Point

    @property
    def dimension(self) -> Dimension:
        return ANGLE if self.kind == "phi" else LENGTH


@dataclass(frozen=True)
class EndMoment(Quantity):
    """The moment that acts on a member's end."""

    member: str
    at_start: bool
    clockwise: bool = False

    @property
    def sign(self) -> int:
        """The factor from the dashed-fibre moment at that end."""
        return 1 if self.at_start == self.clockwise else -1


@dataclass(frozen=True)
class ReducedLength(Quantity):
    """l' = l · Ic/I"""

    member: str


@dataclass(frozen=True)
class Delta(Quantity):
    """The force method's gap at release i from Xk = 1, or for k = 0 from the loads."""

    i: int
    k: int


@dataclass(frozen=True)
class Redundant(Quantity):
    """The force method's Xi."""

    i: int


@dataclass(frozen=True)
class Restraint(Quantity):
    """The displacement method's force in restraint i from Yk = 1, or for k = 0 from the loads."""

    i: int
    k: int


@dataclass(frozen=True)
class Unknown(Quantity):
    """The displacement method's Yi."""

    i: int


Force = SectionForce | Reaction
Movement = Displacement | Relative


def place_of(force: Force) -> str:
    """The name of its member or node."""
    if isinstance(force, SectionForce):
        return force.member
    return force.node


@dataclass(frozen=True)
class Influence(Quantity):
    """A quantity's value under a downward unit force, or a unit moment, at x on a member."""

    of: Force | Movement
    member: str
    x: float
    side: Side | None = None
    moment: bool = False


@dataclass(frozen=True)
class Extreme(Quantity):
    """The greatest (sign +1) or least (sign −1) M or w on a member, or its `position`."""

    kind: str
    member: str
    sign: int
    position: bool = False


@dataclass(frozen=True)
class Evaluation(Quantity):
    """An influence line evaluated under the task's "case", its "live" load or its "train".

    The last two are placed for the greatest (sign +1) or least (sign −1) value. The `position` of
    a train is that of its first load, measured along the load path.
    """

    of: Force | Movement
    under: str
    sign: int = 1
    position: bool = False


@dataclass(frozen=True)
class Determinacy(Quantity):
    """The "count" n, the equilibrium matrix's "rank", the true "degree", or the "motions"."""

    kind: str
