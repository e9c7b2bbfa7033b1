"""A structure while it is being invented: its coordinates are still sums of parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from string import ascii_lowercase
from typing import Any, Literal, NamedTuple

Entry = dict[str, Any]
Role = Literal["span", "overhang", "column", "bar", "chord", "web"]
BEAM_ROLES: tuple[Role, ...] = ("span", "overhang", "column")
BAR_ROLES: tuple[Role, ...] = ("bar", "chord", "web")
NAMED_REACTIONS = {"fixed": 3, "pin": 2, "roller": 1}
# Directions along x.
LEFT, RIGHT = -1, 1


class UnfitError(Exception):
    """This draft does not meet the wish, and another is tried."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise UnfitError(reason)


@dataclass(frozen=True)
class ParametricLength:
    """A sum of multiples of parameters."""

    terms: Mapping[str, float] = field(default_factory=dict)

    def __add__(self, other: "ParametricLength") -> "ParametricLength":
        sums = dict(self.terms)
        for name, factor in other.terms.items():
            sums[name] = sums.get(name, 0) + factor
        return ParametricLength({name: factor for name, factor in sums.items() if factor})

    def __mul__(self, factor: float) -> "ParametricLength":
        if factor == 0:
            return ZERO
        return ParametricLength({name: own * factor for name, own in self.terms.items()})

    def __sub__(self, other: "ParametricLength") -> "ParametricLength":
        return self + other * -1

    def __bool__(self) -> bool:
        return bool(self.terms)

    @property
    def is_one_parameter(self) -> bool:
        return list(self.terms.values()) == [1]

    @property
    def expression(self) -> str | int:
        """As a problem file has it, with the positive terms first: "l1 + l2 / 2 - to_hinge"."""
        if not self.terms:
            return 0
        added = [_multiple(name, factor) for name, factor in self.terms.items() if factor > 0]
        taken = [_multiple(name, -factor) for name, factor in self.terms.items() if factor < 0]
        if not added:
            return "-" + " - ".join(taken)
        return " - ".join([" + ".join(added), *taken])


def _multiple(name: str, factor: float) -> str:
    if factor == 1:
        return name
    if factor in (0.25, 0.5):
        return f"{name} / {1 / factor:g}"
    return f"{factor:g} * {name}"


ZERO = ParametricLength()


class BilingualText(NamedTuple):
    de: str
    en: str


class Parameter(NamedTuple):
    values: Sequence[float]
    note: str

    @property
    def usual(self) -> float:
        return self.values[len(self.values) // 2]


@dataclass(eq=False)
class DraftNode:
    """`hinge` is "full", or the one piece that is pinned to the others."""

    x: ParametricLength
    z: ParametricLength
    support: str | Entry | None = None
    hinge: "Literal['full'] | DraftMember | None" = None
    name: str = ""

    @property
    def has_named_support(self) -> bool:
        """A clamp, a pin or a roller. A spring or a mere sideways support is a table."""
        return isinstance(self.support, str)

    @property
    def reaction_count(self) -> int:
        if self.support is None:
            return 0
        if isinstance(self.support, str):
            return NAMED_REACTIONS[self.support]
        return len(self.support)


@dataclass(eq=False)
class DraftMember:
    """A member. The pieces of one span, between two supports or columns, share their `bay`."""

    start: DraftNode
    end: DraftNode
    role: Role
    bay: int = 0
    section: Entry = field(default_factory=dict)

    @property
    def name(self) -> str:
        return f"{self.start.name}-{self.end.name}"

    @property
    def ends(self) -> tuple[DraftNode, DraftNode]:
        return self.start, self.end

    @property
    def width(self) -> ParametricLength:
        return self.end.x - self.start.x

    @property
    def slopes(self) -> bool:
        drop = self.end.z - self.start.z
        return bool(self.width) and bool(drop)

    @property
    def is_level_span(self) -> bool:
        return self.role == "span" and not self.slopes


@dataclass
class Draft:
    """`deck` runs from left to right and takes the vertical loads.

    `details` name features in the title, after "with". Each of the `levers` is a parameter and a
    factor on it that all but takes a feature away.
    """

    system: BilingualText
    details: list[BilingualText] = field(default_factory=list)
    parameters: dict[str, Parameter] = field(default_factory=dict)
    levers: dict[str, tuple[str, float]] = field(default_factory=dict)
    section: Entry = field(default_factory=dict)
    pieces: list[DraftMember] = field(default_factory=list)
    deck: list[DraftMember] = field(default_factory=list)
    loads: list[Entry] = field(default_factory=list)

    def parameter(self, name: str, values: Sequence[float], note: str) -> str:
        self.parameters[name] = Parameter(values, note)
        return name

    def length(self, name: str, least: float, most: float, note: str) -> ParametricLength:
        """A parameter in steps of half a metre. A name that is in use keeps its values."""
        if name not in self.parameters:
            self.parameter(name, steps(least, most, 0.5), f"{note}, m")
        return ParametricLength({name: 1})

    def join(self, start: DraftNode, end: DraftNode, role: Role, bay: int = 0) -> DraftMember:
        piece = DraftMember(start, end, role, bay)
        self.pieces.append(piece)
        return piece

    def split(self, piece: DraftMember, joint: DraftNode) -> None:
        """The piece now ends in the joint, and a new one goes on from there."""
        rest = DraftMember(joint, piece.end, piece.role, piece.bay, dict(piece.section))
        piece.end = joint
        for row in (self.pieces, self.deck):
            if piece in row:
                row.insert(row.index(piece) + 1, rest)

    def with_role(self, *roles: Role) -> list[DraftMember]:
        return [piece for piece in self.pieces if piece.role in roles]

    def meeting(self, joint: DraftNode) -> list[DraftMember]:
        return [piece for piece in self.pieces if joint in piece.ends]

    def beams_at(self, joint: DraftNode) -> list[DraftMember]:
        return [piece for piece in self.meeting(joint) if piece.role in BEAM_ROLES]

    @property
    def beams(self) -> list[DraftMember]:
        return self.with_role(*BEAM_ROLES)

    @property
    def bars(self) -> list[DraftMember]:
        return self.with_role(*BAR_ROLES)

    @property
    def joints(self) -> list[DraftNode]:
        return sorted(joints_of(self.pieces), key=lambda joint: joint.name)

    @property
    def usual_values(self) -> dict[str, float]:
        return {name: float(parameter.usual) for name, parameter in self.parameters.items()}

    def usual(self, length: ParametricLength) -> float:
        return sum(factor * self.parameters[name].usual for name, factor in length.terms.items())

    def least(self, length: ParametricLength) -> float:
        total = 0.0
        for name, factor in length.terms.items():
            total += min(factor * value for value in self.parameters[name].values)
        return total

    def counted_degree(self) -> int:
        """By the counting rule, which turns most drafts down at next to no cost."""
        joints = self.joints
        member_forces = 3 * len(self.beams) + len(self.bars)
        reactions = sum(joint.reaction_count for joint in joints)
        equations = sum(self._equations_at(joint) for joint in joints)
        return member_forces + reactions - equations

    def _equations_at(self, joint: DraftNode) -> int:
        beams = len(self.beams_at(joint))
        if joint.hinge == "full" or beams == 0:
            return 2 + beams  # ΣH, ΣV, and M = 0 at each beam's end
        if joint.hinge:
            return 4  # ΣH, ΣV, ΣM, and M = 0 at the pinned end
        return 3

    def name_joints(self, joints: Sequence[DraftNode]) -> None:
        """Also puts the pieces in the order of their letters, with bars and the web last."""
        for joint, letter in zip(joints, ascii_lowercase, strict=False):
            joint.name = letter
        self.pieces.sort(key=lambda piece: (piece.role in ("bar", "web"), sorted(piece.name)))

    def tables(self) -> Entry:
        """The tables of a problem file from [section] to [supports]."""
        nodes: Entry = {}
        hinges: Entry = {}
        supports: Entry = {}
        for joint in self.joints:
            nodes[joint.name] = [joint.x.expression, joint.z.expression]
            if isinstance(joint.hinge, DraftMember):
                hinges[joint.name] = {joint.hinge.name: "M"}
            elif joint.hinge:
                hinges[joint.name] = joint.hinge
            if joint.support:
                supports[joint.name] = joint.support
        return {
            "section": self.section,
            "nodes": nodes,
            "members": {piece.name: piece.section for piece in self.pieces},
            "hinges": hinges,
            "supports": supports,
        }


def joints_of(pieces: Sequence[DraftMember]) -> list[DraftNode]:
    """Each once, in the order in which the pieces reach them."""
    ends: list[DraftNode] = []
    for piece in pieces:
        ends += piece.ends
    return list(dict.fromkeys(ends))


def steps(least: float, most: float, step: float) -> list[float]:
    count = round((most - least) / step) + 1
    return [least + i * step for i in range(count)]
