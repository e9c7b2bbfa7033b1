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
PHYSICAL: dict[str, set[str]] = {
    **{kind: {"at", "side"} for kind in ("N", "Q", "M", "Mt", "Qy", "Qz", "My", "Mz")},
    **{kind: set() for kind in ("Rh", "Rv", "Rm", "distance", "du", "dw")},
    **{kind: {"at"} for kind in ("u", "w", "phi", "twist", "kink")},
}
OF_METHODS: dict[str, set[str]] = {
    **{kind: set() for kind in ("reduced_length", "delta", "X", "restraint", "Y", "determinacy")},
    **{kind: {"on", "position"} for kind in ("max", "min")},
    "end_moment": {"at"},
    "influence": {"on", "at", "side", "under", "extreme", "position"},
}
PRESENTATION = {"points", "unit", "label", "tolerance", "carried", "mistakes"}


@dataclass(frozen=True)
class QuantityReader:
    """`loads` are those of the task's case; they decide where a diagram jumps."""

    structure: Structure
    scope: ValueReader
    loads: Loads = ()
    clockwise: bool = False
    travelling_moment: bool = False

    def ask(self, entry: AskEntry, place: Place) -> Quantity:
        kind = _kind(entry, PHYSICAL | OF_METHODS, place)
        value = getattr(entry, kind)
        match kind:
            case "reduced_length":
                return q.ReducedLength(self._member(value, (*place, kind)).name)
            case "delta" | "restraint":
                return (q.Delta if kind == "delta" else q.Restraint)(*value)
            case "X" | "Y":
                return (q.Redundant if kind == "X" else q.Unknown)(value)
            case "determinacy":
                return q.Determinacy(value)
            case "max" | "min":
                member = self._member(entry.on, (*place, "on"))
                return q.Extreme(
                    value, member.name, 1 if kind == "max" else -1, bool(entry.position)
                )
            case "end_moment":
                member = self._member(value, (*place, kind))
                x = self._at(member, entry.at, place)
                if not member.node_at(x):
                    raise fault("an end moment needs `at` to name an end node.", (*place, "at"))
                return q.EndMoment(member.name, x == 0, self.clockwise)
            case "influence":
                return self._influence(entry, value, place)
        return self.physical(entry, place)

    def physical(self, entry: QuantityEntry, place: Place) -> Force | Movement:
        kind = _kind(entry, PHYSICAL, place)
        value, here = getattr(entry, kind), (*place, kind)
        match kind:
            case "Rh" | "Rv" | "Rm":
                lookup(self.structure.nodes, value, "node", here)
                return q.Reaction(
                    kind, lookup(self.structure.supports, value, "support", here).node
                )
            case "u" | "w" | "phi" | "twist":
                return q.Displacement(kind, self._point(kind, value, entry.at, place))
            case "kink":
                members = [self._member(name, here) for name in value]
                shared = set.intersection(*({m.start.name, m.end.name} for m in members))
                if (node := entry.at or min(shared, default=None)) not in shared:
                    raise fault("`at` must name the node in which both members meet.", place)
                first, second = (Point(member=m.name, x=m.x_of(str(node))) for m in members)
                return q.Relative("phi", first, second)
            case "distance" | "du" | "dw":
                first, second = (self._listed_point(v, (*here, i)) for i, v in enumerate(value))
                positions = map(self.structure.position, (first, second))
                if kind == "distance" and all(map(close, *positions)):
                    raise fault("both points lie at one place. Ask for du or dw.", here)
                return q.Relative(kind if kind == "distance" else kind[1], first, second)
        member = self._member(value, here)
        force = q.SectionForce(kind, member.name, self._at(member, entry.at, place), entry.side)
        if entry.side is None and not member.node_at(force.x) and self._jumps(force, member):
            raise fault(
                f'{kind} jumps at this place. Add side = "before" or side = "after".', place
            )
        return force

    def _influence(self, entry: AskEntry, subject: QuantityEntry, place: Place) -> Quantity:
        of = replace(self, loads=()).physical(subject, (*place, "influence"))
        keys = entry.model_fields_set
        if entry.under is None and not keys & {"extreme", "position"}:
            member = self._member(entry.on, (*place, "on"))
            x = self._at(member, entry.at, place)
            return q.Influence(of, member.name, x, entry.side, self.travelling_moment)
        misplaced = entry.position and entry.under != "train"
        if entry.under is None or keys & {"on", "at", "side"} or misplaced:
            raise fault(
                "give `on` and `at` for an ordinate, or `under` for an evaluation. Only a train "
                "has a `position`.",
                place,
            )
        return q.Evaluation(
            of, entry.under, -1 if entry.extreme == "min" else 1, bool(entry.position)
        )

    def _member(self, name: str | None, place: Place) -> Member:
        if name is None:
            raise fault("this key is missing. Add it, with the name of a member.", place)
        return lookup(self.structure.members, name, "member", place)

    def _at(self, member: Member, at: float | str | None, place: Place) -> float:
        return 0.0 if at is None else self.scope.along(member, at, (*place, "at"), node_first=True)

    def _point(self, kind: str, name: str, at: float | str | None, place: Place) -> Point:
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
            return Point(member=meeting[0].name, x=meeting[0].x_of(name))
        return Point(name)

    def _listed_point(self, entry: Any, place: Place) -> Point:
        if isinstance(entry, str):
            return Point(lookup(self.structure.nodes, entry, "node", place).name)
        point = validate(PointEntry, entry, *place)
        member = self._member(point.member, (*place, "member"))
        return Point(member=member.name, x=self._at(member, point.at, place))

    def _jumps(self, force: q.SectionForce, member: Member) -> bool:
        jump = size = 0.0
        for load in self.loads:
            if isinstance(load, PointLoad) and load.point.member == member.name:
                along, across = member.local(load.Fx, load.Fz)
                parts = {"N": along, "Q": across, "Qz": across, "Qy": load.Fy, "Mt": load.Mt}
                if close(load.point.x, force.x) and force.kind != "Mz":
                    jump += float(parts.get(force.kind, load.M))
                    size += abs(float(load.Fx)) + abs(float(load.Fz))
        return bool(snap(jump, size))


def _kind(entry: QuantityEntry, kinds: dict[str, set[str]], place: Place) -> str:
    keys = entry.model_fields_set - PRESENTATION
    named = [kind for kind in kinds if kind in keys]
    if len(named) != 1:
        raise fault(f"name exactly one of {', '.join(kinds)}.", place)
    for key in sorted(keys - kinds[named[0]] - {named[0]}):
        raise fault(f"{named[0]} takes no `{key}`. Remove it.", (*place, key))
    return named[0]
