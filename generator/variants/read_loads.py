"""The load cases of a problem file."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...solver.algebra.scalars import snap
from ...solver.model.loads import LineLoad, Load, Loads, PointLoad, Settlement, Temperature
from ...solver.model.quantities import Point
from ...solver.model.structure import Member, Structure
from ..formats.problem_file import LoadEntry, ProblemFile
from ..formats.value_types import Place
from .value_reader import ValueReader, fault, lookup

MAX_LOADS = 1000
# The keys that give a load its size, for each form of load.
POINT = ("Fx", "Fz", "M", "Mt", "Fy")
LINE = ("qx", "qz", "q", "n", "m", "mt", "qy")
HEAT = ("T", "dT")
MOVEMENT = ("u", "w", "phi", "twist")
# A line load on a smaller share of its member has no length.
SHORTEST_SHARE = 1e-9


def read_cases(spec: ProblemFile, structure: Structure, reader: ValueReader) -> dict[str, Loads]:
    if sum(len(case.loads) for case in spec.cases.values()) > MAX_LOADS:
        raise fault(f"the limit is {MAX_LOADS} loads a problem. Remove some.", ("cases",))
    cases = {}
    for name, case in spec.cases.items():
        loads: list[Load] = []
        for i, entry in enumerate(case.loads):
            loads += LoadReader(entry, ("cases", name, "loads", i), structure, reader).loads()
        cases[name] = tuple(loads)
    return cases


@dataclass
class LoadReader:
    """Reads one entry of `loads`. It can give several loads, as { member, qx, qz } does."""

    entry: LoadEntry
    place: Place
    structure: Structure
    reader: ValueReader

    def loads(self) -> Sequence[Load]:
        if self._has_form(POINT, "node"):
            return [self._load_on_node()]
        if self._has_form(POINT, "member", "at"):
            return [self._load_on_member()]
        if self._has_form(LINE, "member", optional=("start", "to", "projected")):
            member = self._member()
            return [self._line_load(kind, member) for kind in self._given(LINE)]
        if self._has_form(HEAT, "member"):
            return [self._temperature()]
        if self._has_form(MOVEMENT, "support"):
            return self._settlements()
        raise fault(
            "these keys make no load. Write one of { node, Fx | Fz | M | Mt }, "
            "{ member, at, Fx | Fz | M | Mt }, { member, qx | qz | q | n | m | mt, from, to }, "
            "{ member, T | dT } or { support, u | w | phi }.",
            self.place,
        )

    def _has_form(self, sizes: Sequence[str], *needed: str, optional: Sequence[str] = ()) -> bool:
        """Whether the entry has the needed keys, at least one size, and no key that is foreign."""
        keys = self.entry.model_fields_set
        if not keys.issuperset(needed) or keys.isdisjoint(sizes):
            return False
        return keys <= {*sizes, *needed, *optional}

    def _load_on_node(self) -> PointLoad:
        sizes = self._numbers(POINT)
        node = lookup(self.structure.nodes, str(self.entry.node), "node", (*self.place, "node"))
        return PointLoad(Point(node.name), **sizes)

    def _load_on_member(self) -> PointLoad:
        member = self._member()
        sizes = self._numbers(POINT)
        assert self.entry.at is not None
        x = self._distance(member, self.entry.at, "at")
        load = PointLoad(Point(member=member.name, x=x), **sizes)
        _, across = member.local(load.Fx, load.Fz)
        across = snap(across, abs(load.Fx) + abs(load.Fz))
        if load.M or (across and not member.node_at(x)):
            self._require_beam(member)
        return load

    def _line_load(self, kind: str, member: Member) -> LineLoad:
        shape = getattr(self.entry, kind)
        values = self.reader.numbers(shape, (*self.place, kind))
        start, end = self._loaded_stretch(member)
        projected = bool(self.entry.projected)
        if projected and kind not in ("qx", "qz"):
            raise fault(
                "only qx and qz can be projected. Remove `projected`.", (*self.place, "projected")
            )
        load = LineLoad(member.name, kind, values, start, end, projected)
        _, across, turning = load.local_parts(member)
        if snap(across, 1) or turning:
            self._require_beam(member)
        return load

    def _loaded_stretch(self, member: Member) -> tuple[float, float]:
        start = 0.0
        if self.entry.start is not None:
            start = self._distance(member, self.entry.start, "from")
        end = member.length
        if self.entry.to is not None:
            end = self._distance(member, self.entry.to, "to")
        if end - start <= SHORTEST_SHARE * member.length:
            raise fault(
                f"the load runs from {start:g} to {end:g}. Make `from` less than `to`; both count "
                f"from {member.start.name}.",
                self.place,
            )
        return start, end

    def _temperature(self) -> Temperature:
        member = self._member()
        sizes = self._numbers(HEAT)
        needed = {"alpha": member.alpha}
        if "dT" in sizes:
            self._require_beam(member)
            needed["h"] = member.h
        for key, value in needed.items():
            if value is None:
                raise fault(
                    f"this needs {key}. Give it for {member.name} or in [section].", self.place
                )
        return Temperature(member.name, **sizes)

    def _settlements(self) -> list[Settlement]:
        sizes = self._numbers(MOVEMENT)
        name = str(self.entry.support)
        support = lookup(self.structure.supports, name, "support", (*self.place, "support"))
        for freedom in sizes:
            if not support.stiffness(freedom):
                raise fault(
                    f"support {support.node} does not hold {freedom}, so it cannot impose it. "
                    "Hold it under [supports], or impose a direction that is held.",
                    (*self.place, freedom),
                )
        return [Settlement(support.node, freedom, size) for freedom, size in sizes.items()]

    def _given(self, keys: Sequence[str]) -> list[str]:
        written = self.entry.model_fields_set
        return [key for key in keys if key in written]

    def _numbers(self, keys: Sequence[str]) -> dict[str, float]:
        return {
            key: self.reader.number(getattr(self.entry, key), (*self.place, key))
            for key in self._given(keys)
        }

    def _member(self) -> Member:
        name = str(self.entry.member)
        return lookup(self.structure.members, name, "member", (*self.place, "member"))

    def _distance(self, member: Member, at: float | str, key: str) -> float:
        return self.reader.along(member, at, (*self.place, key), node_first=False)

    def _require_beam(self, member: Member) -> None:
        if member.bar:
            raise fault(
                f"this would bend {member.name}, which is a bar. Put the load on a node, or make it "
                "a member with EI and a hinge at each end.",
                self.place,
            )
