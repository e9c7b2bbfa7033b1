"""The structure, as frozen data. A primary system is the same structure with more releases."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..algebra.scalars import cos_sin, snap, sqrt
from .quantities import Displacement, Force, Point, Reaction, SectionForce

RIGID = math.inf
FREEDOMS = ("u", "w", "phi")
# For each reaction: which of (x, z, turning) it acts in, and its sign there. Rv points up, z down.
GLOBAL_REACTIONS = {"Rh": (0, 1), "Rv": (1, -1), "Rm": (2, 1)}
# The same for a turned support, by its own freedoms.
TURNED_REACTIONS = {"Ru": ("u", 1.0), "Rw": ("w", -1.0)}


@dataclass(frozen=True)
class Node:
    name: str
    x: float
    z: float


@dataclass(frozen=True)
class Member:
    """A straight member. Without EA it is exactly inextensible; a bar is pin-ended."""

    start: Node
    end: Node
    EI: float | None = None
    EA: float | None = None
    GIt: float | None = None
    h: float | None = None
    alpha: float | None = None
    bar: bool = False
    name: str = field(init=False, compare=False)
    length: float = field(init=False, compare=False)
    direction: tuple[float, float] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        dx, dz = self.end.x - self.start.x, self.end.z - self.start.z
        # Along an axis no root is taken, so that a symbolic length stays plain.
        length = sqrt(dx * dx + dz * dz) if dx and dz else abs(dx + dz)
        object.__setattr__(self, "name", f"{self.start.name}-{self.end.name}")
        object.__setattr__(self, "length", length)
        object.__setattr__(self, "direction", (dx / length, dz / length))

    @property
    def normal(self) -> tuple[float, float]:
        """Local +z, the side of the dashed fibre."""
        cos, sin = self.direction
        return -sin, cos

    def position(self, x: float) -> tuple[float, float]:
        if x == self.length:
            return self.end.x, self.end.z
        cos, sin = self.direction
        size = 100 * float(self.length)
        return snap(self.start.x + x * cos, size), snap(self.start.z + x * sin, size)

    def unit_parts(self, kind: str) -> tuple[float, float]:
        """Of a unit u or w, along the member and across it. A rotation has neither."""
        if kind == "u":
            return self.local(1.0, 0.0)
        if kind == "w":
            return self.local(0.0, 1.0)
        return self.local(0.0, 0.0)

    def local(self, along_x: float, along_z: float) -> tuple[float, float]:
        """A global vector's parts along the member and along its local z."""
        cos, sin = self.direction
        return along_x * cos + along_z * sin, along_z * cos - along_x * sin

    def x_of(self, node: str) -> float:
        return 0.0 if node == self.start.name else self.length

    def node_at(self, x: float) -> Node | None:
        if x == 0:
            return self.start
        if x == self.length:
            return self.end
        return None

    def outer(self, kind: str, x: float) -> SectionForce:
        """The section force at an end, on the node's side of any load at that very end."""
        return SectionForce(kind, self.name, x, "before" if x == 0 else "after")


@dataclass(frozen=True)
class Release:
    """A place where N, Q or M is not passed on."""

    kind: str
    member: str
    x: float


@dataclass(frozen=True)
class Support:
    """The stiffness in each of the support's own axes: 0 is free, and RIGID holds."""

    node: str
    u: float = 0.0
    w: float = 0.0
    phi: float = 0.0
    twist: float = 0.0
    angle: float = 0.0

    def stiffness(self, freedom: str) -> float:
        return {"u": self.u, "w": self.w, "phi": self.phi, "twist": self.twist}[freedom]

    # Cached, since every reaction of every state asks for it.
    @cached_property
    def held(self) -> tuple[str, ...]:
        return tuple(freedom for freedom in FREEDOMS if self.stiffness(freedom))

    def axis(self, freedom: str) -> tuple[float, float, float]:
        """The global (x, z, turning) direction of a positive movement."""
        if freedom == "phi":
            return 0.0, 0.0, 1.0
        cos, sin = cos_sin(self.angle) if self.angle else (1.0, 0.0)
        return {"u": (cos, -sin, 0.0), "w": (sin, cos, 0.0)}[freedom]

    def reaction(self, freedom: str) -> Reaction:
        kinds = ("Ru", "Rw", "Rm") if self.angle else ("Rh", "Rv", "Rm")
        return Reaction(kinds[FREEDOMS.index(freedom)], self.node)

    def shares(self, kind: str) -> dict[str, float]:
        """How a reaction adds up from the forces along the support's positive axes."""
        shares = {}
        if kind in TURNED_REACTIONS:
            freedom, share = TURNED_REACTIONS[kind]
            if freedom in self.held:
                shares[freedom] = share
            return shares
        direction, sign = GLOBAL_REACTIONS[kind]
        for freedom in self.held:
            if part := self.axis(freedom)[direction]:
                shares[freedom] = sign * part
        return shares

    def without(self, kind: str) -> "Support":
        """The support that is left when it no longer gives this reaction."""
        match list(self.shares(kind)):
            case ["u"]:
                return replace(self, u=0.0)
            case ["w"]:
                return replace(self, w=0.0)
            case ["phi"]:
                return replace(self, phi=0.0)
            # A turned pin becomes a roller in the global axes.
            case ["u", "w"] if kind == "Rh":
                return replace(self, u=0.0, w=min(self.u, self.w), angle=0.0)
            case ["u", "w"]:
                return replace(self, u=min(self.u, self.w), w=0.0, angle=0.0)
        return self


@dataclass(frozen=True)
class Structure:
    """Its derived tables are cached, since loops over nodes and members look them up."""

    nodes: Mapping[str, Node]
    members: Mapping[str, Member]
    supports: Mapping[str, Support]
    hinges: tuple[Release, ...] = ()

    @cached_property
    def releases(self) -> tuple[Release, ...]:
        """The hinges, and both ends of every bar."""
        releases = list(self.hinges)
        for member in self.members.values():
            if member.bar:
                releases += [Release("M", member.name, x) for x in (0.0, member.length)]
        return tuple(dict.fromkeys(releases))

    @cached_property
    def attached(self) -> Mapping[str, list[Member]]:
        """The members that meet in each node."""
        meeting: dict[str, list[Member]] = {name: [] for name in self.nodes}
        for member in self.members.values():
            meeting[member.start.name].append(member)
            meeting[member.end.name].append(member)
        return meeting

    @cached_property
    def rigidly_joined(self) -> Mapping[str, list[Member]]:
        """The members that pass a moment into each node."""
        pinned = {(r.member, r.x) for r in self.releases if r.kind == "M"}
        return {
            node: [m for m in members if (m.name, m.x_of(node)) not in pinned]
            for node, members in self.attached.items()
        }

    @cached_property
    def pin_joints(self) -> frozenset[str]:
        """The nodes that have no rotation of their own, since nothing there takes a moment."""
        clamped = {support.node for support in self.supports.values() if support.phi}
        hinged = frozenset(node for node, joined in self.rigidly_joined.items() if not joined)
        return hinged - clamped

    @cached_property
    def typical_length(self) -> float:
        return sum(float(m.length) for m in self.members.values()) / len(self.members)

    def arm(self, kind: str) -> float:
        """The length that puts a moment on the scale of forces, or a rotation on that of shifts."""
        if kind in ("M", "Rm", "phi"):
            return self.typical_length
        return 1.0

    @property
    def is_truss(self) -> bool:
        return all(member.bar for member in self.members.values())

    @property
    def reactions(self) -> list[Reaction]:
        reactions: list[Reaction] = []
        for support in self.supports.values():
            reactions += map(support.reaction, support.held)
        return reactions

    def position(self, point: Point) -> tuple[float, float]:
        if point.member is not None:
            return self.members[point.member].position(point.x)
        node = self.nodes[str(point.node)]
        return node.x, node.z

    def end_point(self, member: Member, x: float) -> Point:
        """The place on a member, named as its node where the two cannot move apart."""
        node = member.node_at(x)
        here = [hinge for hinge in self.hinges if hinge.member == member.name and hinge.x == x]
        slides = any(hinge.kind != "M" for hinge in here)
        if node and not slides:
            return Point(node.name)
        return Point(member=member.name, x=x)

    def released(self, forces: Iterable[Force]) -> "Structure":
        """The structure without the bonds that carry these forces."""
        supports = dict(self.supports)
        hinges = list(self.hinges)
        for force in forces:
            if isinstance(force, Reaction):
                supports[force.node] = supports[force.node].without(force.kind)
            else:
                hinges.append(Release(force.kind, force.member, force.x))
        return replace(self, supports=supports, hinges=tuple(hinges))


def at_node(structure: Structure, movement: Displacement) -> Displacement:
    """The same movement, named by its node where a member's end moves with that node."""
    if movement.point.member is None:
        return movement
    member = structure.members[movement.point.member]
    x = movement.point.x
    if movement.kind != "phi":
        return Displacement(movement.kind, structure.end_point(member, x))
    node = member.node_at(x)
    if node and member in structure.rigidly_joined[node.name]:
        return Displacement("phi", Point(node.name))
    return movement
