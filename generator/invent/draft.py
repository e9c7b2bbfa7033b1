"""A structure while it is being invented: its coordinates are still sums of parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from string import ascii_lowercase
from typing import Any, Literal, NamedTuple

Entry = dict[str, Any]
Role = Literal["span", "overhang", "column", "bar", "chord", "web"]
NAMED_REACTIONS = {"fixed": 3, "pin": 2, "roller": 1}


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
        sums = {
            n: self.terms.get(n, 0) + other.terms.get(n, 0) for n in {**self.terms, **other.terms}
        }
        return ParametricLength({name: factor for name, factor in sums.items() if factor})

    def __mul__(self, factor: float) -> "ParametricLength":
        return ParametricLength({name: own * factor for name, own in self.terms.items() if factor})

    def __sub__(self, other: "ParametricLength") -> "ParametricLength":
        return self + other * -1

    def __bool__(self) -> bool:
        return bool(self.terms)

    @property
    def expression(self) -> str | int:
        text = ""
        for name, factor in sorted(self.terms.items(), key=lambda term: term[1] < 0):
            size = abs(factor)
            term = f"{name} / {1 / size:g}" if size in (0.25, 0.5) else f"{size:g} * {name}"
            text += f" {'-' if factor < 0 else '+'} {name if size == 1 else term}"
        return (text[3:] if text[1] == "+" else f"-{text[3:]}") if text else 0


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
        return bool(self.width and self.end.z - self.start.z)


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
        self.pieces.append(DraftMember(start, end, role, bay))
        return self.pieces[-1]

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

    @property
    def joints(self) -> list[DraftNode]:
        joints = dict.fromkeys(joint for piece in self.pieces for joint in piece.ends)
        return sorted(joints, key=lambda joint: joint.name)

    @property
    def usual_values(self) -> dict[str, float]:
        return {name: float(parameter.usual) for name, parameter in self.parameters.items()}

    def usual(self, length: ParametricLength) -> float:
        return sum(factor * self.parameters[name].usual for name, factor in length.terms.items())

    def least(self, length: ParametricLength) -> float:
        terms = length.terms.items()
        return sum(min(factor * v for v in self.parameters[name].values) for name, factor in terms)

    def counted_degree(self) -> int:
        """By the counting rule, which turns most drafts down at next to no cost."""
        degree = 3 * len(self.with_role("span", "overhang", "column"))
        degree += len(self.with_role("bar", "chord", "web"))
        for joint in self.joints:
            beams = sum(p.role in ("span", "overhang", "column") for p in self.meeting(joint))
            held = joint.support or {}
            degree += NAMED_REACTIONS[held] if isinstance(held, str) else len(held)
            degree -= 2 + beams if joint.hinge == "full" or not beams else 3 + bool(joint.hinge)
        return degree

    def name_joints(self, joints: Sequence[DraftNode]) -> None:
        for joint, letter in zip(joints, ascii_lowercase, strict=False):
            joint.name = letter
        self.pieces.sort(key=lambda piece: (piece.role in ("bar", "web"), sorted(piece.name)))

    def tables(self) -> Entry:
        """The tables of a problem file from [section] to [supports]."""
        joints = self.joints
        return {
            "section": self.section,
            "nodes": {j.name: [j.x.expression, j.z.expression] for j in joints},
            "members": {piece.name: piece.section for piece in self.pieces},
            "hinges": {
                j.name: {j.hinge.name: "M"} if isinstance(j.hinge, DraftMember) else j.hinge
                for j in joints
                if j.hinge
            },
            "supports": {j.name: j.support for j in joints if j.support},
        }


def steps(least: float, most: float, step: float) -> list[float]:
    return [least + i * step for i in range(round((most - least) / step) + 1)]
