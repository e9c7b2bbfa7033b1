"""The load cases of a problem file."""

from collections.abc import Iterator

from ...solver.algebra.scalars import snap
from ...solver.model.loads import LineLoad, Load, Loads, PointLoad, Settlement, Temperature
from ...solver.model.quantities import Point
from ...solver.model.structure import Member, Structure
from ..formats.problem_file import LoadEntry, ProblemFile
from ..formats.value_types import Place
from .value_reader import ValueReader, fault, lookup

MAX_LOADS = 1000
POINT = ("Fx", "Fz", "M", "Mt", "Fy")
LINE = ("qx", "qz", "q", "n", "m", "mt", "qy")
HEAT = ("T", "dT")
MOVEMENT = ("u", "w", "phi", "twist")
# For each form of load: the keys that give its size, those that it needs, and those that it allows.
FORMS = (
    (POINT, {"node"}, set[str]()),
    (POINT, {"member", "at"}, set[str]()),
    (LINE, {"member"}, {"start", "to", "projected"}),
    (HEAT, {"member"}, set[str]()),
    (MOVEMENT, {"support"}, set[str]()),
)


def read_cases(spec: ProblemFile, structure: Structure, scope: ValueReader) -> dict[str, Loads]:
    if sum(len(case.loads) for case in spec.cases.values()) > MAX_LOADS:
        raise fault(f"the limit is {MAX_LOADS} loads a problem. Remove some.", ("cases",))
    return {
        name: tuple(
            load
            for i, entry in enumerate(case.loads)
            for load in _loads(entry, structure, scope, ("cases", name, "loads", i))
        )
        for name, case in spec.cases.items()
    }


def _loads(
    entry: LoadEntry, structure: Structure, scope: ValueReader, place: Place
) -> Iterator[Load]:
    keys = entry.model_fields_set
    for sizes, needed, allowed in FORMS:
        if needed <= keys <= {*sizes, *needed, *allowed} and (
            given := [k for k in sizes if k in keys]
        ):
            break
    else:
        raise fault(
            "these keys make no load. Write one of { node, Fx | Fz | M | Mt }, "
            "{ member, at, Fx | Fz | M | Mt }, { member, qx | qz | q | n | m | mt, from, to }, "
            "{ member, T | dT } or { support, u | w | phi }.",
            place,
        )
    member = None
    if entry.member is not None:
        member = lookup(structure.members, entry.member, "member", (*place, "member"))
    if sizes is LINE and member:
        yield from (_line_load(entry, kind, member, scope, place) for kind in given)
        return
    values = {key: scope.number(getattr(entry, key), (*place, key)) for key in given}
    if entry.support is not None:
        support = lookup(structure.supports, entry.support, "support", (*place, "support"))
        for freedom, value in values.items():
            if not support.stiffness(freedom):
                raise fault(
                    f"support {support.node} does not hold {freedom}, so it cannot impose it. "
                    "Hold it under [supports], or impose a direction that is held.",
                    (*place, freedom),
                )
            yield Settlement(support.node, freedom, value)
    elif member is None:
        node = lookup(structure.nodes, str(entry.node), "node", (*place, "node"))
        yield PointLoad(Point(node.name), **values)
    elif entry.at is not None:
        x = scope.along(member, entry.at, (*place, "at"), node_first=False)
        load = PointLoad(Point(member=member.name, x=x), **values)
        across = snap(member.local(load.Fx, load.Fz)[1], abs(load.Fx) + abs(load.Fz))
        _keep_bar_straight(member, bool(load.M or (across and not member.node_at(x))), place)
        yield load
    else:
        _keep_bar_straight(member, "dT" in values, place)
        for key in ("alpha", "h") if "dT" in values else ("alpha",):
            if getattr(member, key) is None:
                raise fault(f"this needs {key}. Give it for {member.name} or in [section].", place)
        yield Temperature(member.name, **values)


def _line_load(
    entry: LoadEntry, kind: str, member: Member, scope: ValueReader, place: Place
) -> LineLoad:
    values = tuple(scope.number(v, (*place, kind, i)) for i, v in enumerate(getattr(entry, kind)))
    start, end = 0.0, member.length
    if entry.start is not None:
        start = scope.along(member, entry.start, (*place, "from"), node_first=False)
    if entry.to is not None:
        end = scope.along(member, entry.to, (*place, "to"), node_first=False)
    if end - start <= 1e-9 * member.length:
        raise fault(
            f"the load runs from {start:g} to {end:g}. Make `from` less than `to`; both count "
            f"from {member.start.name}.",
            place,
        )
    if entry.projected and kind not in ("qx", "qz"):
        raise fault("only qx and qz can be projected. Remove `projected`.", (*place, "projected"))
    load = LineLoad(member.name, kind, values, start, end, bool(entry.projected))
    _, across, turning = load.local_parts(member)
    _keep_bar_straight(member, bool(snap(across, 1) or turning), place)
    return load


def _keep_bar_straight(member: Member, bends: bool, place: Place) -> None:
    if member.bar and bends:
        raise fault(
            f"this would bend {member.name}, which is a bar. Put the load on a node, or make it "
            "a member with EI and a hinge at each end.",
            place,
        )
