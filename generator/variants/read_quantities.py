"""The quantities that a task asks for, releases or restrains."""

from dataclasses import dataclass, replace
from typing import Any

from ...solver.algebra.scalars import close, snap
from ...solver.model import quantities as q
from ...solver.model.loads import Loads, PointLoad
from ...solver.model.quantities import Force, Movement, Point, Quantity
from ...solver.model.structure import Member, Structure
from ..formats.problem_file import AskEntry, PointEntry, QuantityEntry
from ..formats.value_types import Place, validate
from .value_reader import ValueReader, fault, lookup

# Each kind of quantity, with the other keys that it takes.
OtherKeys = dict[str, tuple[str, ...]]
PHYSICAL: OtherKeys = {
    **dict.fromkeys(("N", "Q", "M", "Mt", "Qy", "Qz", "My", "Mz"), ("at", "side")),
    **dict.fromkeys(("Rh", "Rv", "Rm", "distance", "du", "dw"), ()),
    **dict.fromkeys(("u", "w", "phi", "twist", "kink"), ("at",)),
}
ASKABLE: OtherKeys = {
    **PHYSICAL,
    **dict.fromkeys(("reduced_length", "delta", "X", "restraint", "Y", "determinacy"), ()),
    **dict.fromkeys(("max", "min"), ("on", "position")),
    "end_moment": ("at",),
    "influence": ("on", "at", "side", "under", "extreme", "position"),
}
PRESENTATION = {"points", "unit", "label", "tolerance", "carried", "mistakes"}
SIGN_OF_EXTREME = {"max": 1, "min": -1}
RELATIVE_KINDS = {"distance": "distance", "du": "u", "dw": "w"}


@dataclass(frozen=True)
class QuantityReader:
    """`loads` are those of the task's case; they decide where a diagram jumps."""

    structure: Structure
    reader: ValueReader
    loads: Loads = ()
    clockwise: bool = False
    travelling_moment: bool = False

    def ask(self, entry: AskEntry, place: Place) -> Quantity:
        kind = _kind(entry, ASKABLE, place)
        value = getattr(entry, kind)
        match kind:
            case "reduced_length":
                return q.ReducedLength(self._member(value, (*place, kind)).name)
            case "delta":
                return q.Delta(*value)
            case "restraint":
                return q.Restraint(*value)
            case "X":
                return q.Redundant(value)
            case "Y":
                return q.Unknown(value)
            case "determinacy":
                return q.Determinacy(value)
            case "max" | "min":
                member = self._member(entry.on, (*place, "on"))
                return q.Extreme(value, member.name, SIGN_OF_EXTREME[kind], bool(entry.position))
            case "end_moment":
                return self._end_moment(value, entry.at, place)
            case "influence":
                return self._influence(entry, value, place)
        return self.physical(entry, place)

    def physical(self, entry: QuantityEntry, place: Place) -> Force | Movement:
        kind = _kind(entry, PHYSICAL, place)
        value = getattr(entry, kind)
        match kind:
            case "Rh" | "Rv" | "Rm":
                return self._reaction(kind, value, (*place, kind))
            case "u" | "w" | "phi" | "twist":
                return q.Displacement(kind, self._point(kind, value, entry.at, place))
            case "kink":
                return self._kink(value, entry.at, place)
            case "distance" | "du" | "dw":
                return self._relative(kind, value, (*place, kind))
        return self._section_force(kind, value, entry, place)

    def without_loads(self) -> "QuantityReader":
        """For the subject of an influence line, which the task's loads do not touch."""
        return replace(self, loads=())

    def _reaction(self, kind: str, node: str, place: Place) -> q.Reaction:
        lookup(self.structure.nodes, node, "node", place)
        support = lookup(self.structure.supports, node, "support", place)
        return q.Reaction(kind, support.node)

    def _section_force(
        self, kind: str, name: str, entry: QuantityEntry, place: Place
    ) -> q.SectionForce:
        member = self._member(name, (*place, kind))
        x = self._at(member, entry.at, place)
        if entry.side is None and not member.node_at(x) and self._jumps(kind, member, x):
            raise fault(
                f'{kind} jumps at this place. Add side = "before" or side = "after".', place
            )
        return q.SectionForce(kind, member.name, x, entry.side)

    def _end_moment(self, name: str, at: float | str | None, place: Place) -> q.EndMoment:
        member = self._member(name, (*place, "end_moment"))
        x = self._at(member, at, place)
        if not member.node_at(x):
            raise fault("an end moment needs `at` to name an end node.", (*place, "at"))
        return q.EndMoment(member.name, x == 0, self.clockwise)

    def _kink(self, names: list[str], at: float | str | None, place: Place) -> q.Relative:
        first, second = (self._member(name, (*place, "kink")) for name in names)
        shared = {first.start.name, first.end.name} & {second.start.name, second.end.name}
        node = at or min(shared, default=None)
        if node not in shared:
            raise fault("`at` must name the node in which both members meet.", place)
        return q.Relative("phi", _end_of(first, str(node)), _end_of(second, str(node)))

    def _relative(self, kind: str, points: list[Any], place: Place) -> q.Relative:
        first = self._listed_point(points[0], (*place, 0))
        second = self._listed_point(points[1], (*place, 1))
        if kind == "distance":
            x1, z1 = self.structure.position(first)
            x2, z2 = self.structure.position(second)
            if close(x1, x2) and close(z1, z2):
                raise fault("both points lie at one place. Ask for du or dw.", place)
        return q.Relative(RELATIVE_KINDS[kind], first, second)

    def _influence(self, entry: AskEntry, subject: QuantityEntry, place: Place) -> Quantity:
        """One ordinate of the subject's influence line, or the line evaluated `under` loads."""
        of = self.without_loads().physical(subject, (*place, "influence"))
        keys = entry.model_fields_set
        if keys.isdisjoint({"under", "extreme", "position"}):
            member = self._member(entry.on, (*place, "on"))
            x = self._at(member, entry.at, place)
            return q.Influence(of, member.name, x, entry.side, self.travelling_moment)
        names_a_place = not keys.isdisjoint({"on", "at", "side"})
        position_without_train = entry.position and entry.under != "train"
        if entry.under is None or names_a_place or position_without_train:
            raise fault(
                "give `on` and `at` for an ordinate, or `under` for an evaluation. Only a train "
                "has a `position`.",
                place,
            )
        sign = SIGN_OF_EXTREME[entry.extreme or "max"]
        return q.Evaluation(of, entry.under, sign, bool(entry.position))

    def _member(self, name: str | None, place: Place) -> Member:
        if name is None:
            raise fault("this key is missing. Add it, with the name of a member.", place)
        return lookup(self.structure.members, name, "member", place)

    def _at(self, member: Member, at: float | str | None, place: Place) -> float:
        if at is None:
            return 0.0
        return self.reader.along(member, at, (*place, "at"), node_first=True)

    def _point(self, kind: str, name: str, at: float | str | None, place: Place) -> Point:
        """Where a movement is asked for. `name` is a member, such as a-b, or a node."""
        if "-" in name:
            member = self._member(name, (*place, kind))
            return Point(member=name, x=self._at(member, at, place))
        meeting = lookup(self.structure.attached, name, "node", (*place, kind))
        if at is not None:
            raise fault(f"{name} is a node. Remove `at`, or name a member.", (*place, "at"))
        if kind == "phi" and name in self.structure.pin_joints:
            if len(meeting) > 1:
                raise fault(
                    f"the members at hinge {name} turn separately. Name one, such as "
                    f'{{ phi = "{meeting[0].name}", at = "{name}" }}.',
                    place,
                )
            return _end_of(meeting[0], name)
        return Point(name)

    def _listed_point(self, entry: Any, place: Place) -> Point:
        """A node's name, or { member, at }."""
        if isinstance(entry, str):
            return Point(lookup(self.structure.nodes, entry, "node", place).name)
        point = validate(PointEntry, entry, *place)
        member = self._member(point.member, (*place, "member"))
        return Point(member=member.name, x=self._at(member, point.at, place))

    def _jumps(self, kind: str, member: Member, x: float) -> bool:
        jump = 0.0
        size = 0.0
        for load in self.loads:
            if not isinstance(load, PointLoad):
                continue
            if load.point.member == member.name and close(load.point.x, x):
                jump += float(_jump_from(load, kind, member))
                size += abs(float(load.Fx)) + abs(float(load.Fz))
        return snap(jump, size) != 0


def _jump_from(load: PointLoad, kind: str, member: Member) -> float:
    """The part of a point load that makes this section force jump."""
    along, across = member.local(load.Fx, load.Fz)
    parts = {
        "N": along,
        "Q": across,
        "Qz": across,
        "Qy": load.Fy,
        "M": load.M,
        "My": load.M,
        "Mz": 0.0,
        "Mt": load.Mt,
    }
    return parts[kind]


def _end_of(member: Member, node: str) -> Point:
    return Point(member=member.name, x=member.x_of(node))


def _kind(entry: QuantityEntry, kinds: OtherKeys, place: Place) -> str:
    """The one kind of quantity that the entry names."""
    keys = entry.model_fields_set - PRESENTATION
    named = keys.intersection(kinds)
    if len(named) != 1:
        raise fault(f"name exactly one of {', '.join(kinds)}.", place)
    (kind,) = named
    foreign = keys - {kind, *kinds[kind]}
    if foreign:
        key = min(foreign)
        raise fault(f"{kind} takes no `{key}`. Remove it.", (*place, key))
    return kind
