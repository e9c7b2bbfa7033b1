"""The tasks of a problem file."""

import re
from dataclasses import replace

from ...solver.model.loads import Loads
from ...solver.model.quantities import Displacement, Force, Reaction
from ...solver.model.structure import Structure
from ...solver.tasks.problem import Task, Traffic
from ...solver.tasks.registry import METHODS, Method, owner_of
from ..formats.problem_file import ProblemFile, QuantityEntry, TaskEntry
from ..formats.value_types import Place, place_text
from .read_quantities import QuantityReader
from .value_reader import ValueReader, fault, lookup


def read_tasks(
    spec: ProblemFile, structure: Structure, cases: dict[str, Loads], scope: ValueReader
) -> list[Task | None]:
    """One entry for each task; None stands for a discussion question."""
    names: set[str] = set()
    for i, entry in enumerate(spec.tasks):
        for name in entry.ask:
            place = ("tasks", i, "ask", name)
            if name in names:
                raise fault("another answer of this problem has this name. Rename one.", place)
            if not re.fullmatch(r"\w[\w'-]{0,39}", name):
                raise fault("name an answer with up to 40 letters, digits or underscores.", place)
            names.add(name)
    return [_task(e, structure, cases, scope, ("tasks", i)) for i, e in enumerate(spec.tasks)]


def _task(
    entry: TaskEntry,
    structure: Structure,
    cases: dict[str, Loads],
    scope: ValueReader,
    place: Place,
) -> Task | None:
    if entry.text and entry.answer and not entry.ask:
        return None
    if entry.method is None:
        raise fault(
            'add a `method`, such as "force" or "auto". A discussion question needs `text` and '
            "`answer` instead.",
            place,
        )
    method = lookup(METHODS, entry.method, "method", (*place, "method"))
    _require_own_keys(entry, method, place)
    case = _case(entry, method, cases, place)
    clockwise, moment = entry.positive == "clockwise", entry.travelling == "moment"
    reader = QuantityReader(structure, scope, cases.get(case or "", ()), clockwise, moment)
    unloaded = replace(reader, loads=())

    def positive(key: str) -> float | None:
        value = getattr(entry, key)
        return None if value is None else scope.positive(value, (*place, key))

    for i, name in enumerate(entry.path or ()):
        lookup(structure.members, name, "member", (*place, "path", i))
    train = tuple(
        (
            scope.number(a.at, (*place, "train", i, "at")),
            scope.number(a.Fz, (*place, "train", i, "Fz")),
        )
        for i, a in enumerate(entry.train)
    )
    return Task(
        entry.method,
        case,
        {name: reader.ask(ask, (*place, "ask", name)) for name, ask in entry.ask.items()},
        redundants=_redundants(entry.redundants, reader, (*place, "redundants")),
        unknowns=_unknowns(entry.unknowns, reader, (*place, "unknowns")),
        clockwise=clockwise,
        spacing=positive("spacing"),
        lines=tuple(unloaded.physical(e, (*place, "lines", i)) for i, e in enumerate(entry.lines)),
        traffic=Traffic(tuple(entry.path) if entry.path else None, moment, positive("live"), train),
        place=place_text(place),
    )


def _require_own_keys(entry: TaskEntry, method: Method, place: Place) -> None:
    for key in sorted(entry.model_fields_set):
        owner = owner_of(key)
        if owner and not method.takes(key):
            raise fault(
                f'method "{method.name}" takes no `{key}`. Remove it, or use method = '
                f'"{owner.name}".',
                (*place, key),
            )


def _case(entry: TaskEntry, method: Method, cases: dict[str, Loads], place: Place) -> str | None:
    if entry.case is not None:
        lookup(cases, entry.case, "load case", (*place, "case"))
        return entry.case
    if not method.needs_loads:
        return None
    if len(cases) != 1:
        remedy = f"Write one of {', '.join(cases)}" if cases else "Add loads under [cases.load]"
        raise fault(f"this task needs a `case`. {remedy}.", place)
    return next(iter(cases))


def _redundants(
    entries: list[QuantityEntry] | None, reader: QuantityReader, place: Place
) -> tuple[Force, ...] | None:
    if entries is None:
        return None
    forces = []
    for i, entry in enumerate(entries):
        force = reader.physical(entry, (*place, i))
        if not isinstance(force, Force) or force.kind not in ("N", "Q", "M", "Rh", "Rv", "Rm"):
            raise fault("a redundant is a force. Write N, Q, M, Rh, Rv or Rm.", (*place, i))
        if isinstance(force, Reaction) and not reader.structure.supports[force.node].shares(
            force.kind
        ):
            raise fault(
                f"support {force.node} gives no {force.kind}. Release a force that exists.",
                (*place, i),
            )
        forces.append(force)
    return tuple(forces)


def _unknowns(
    entries: list[QuantityEntry] | None, reader: QuantityReader, place: Place
) -> tuple[Displacement, ...] | None:
    if entries is None:
        return None
    movements = []
    for i, entry in enumerate(entries):
        movement = reader.physical(entry, (*place, i))
        if not isinstance(movement, Displacement) or movement.kind == "twist":
            raise fault("an unknown is a movement of a node. Write phi, u or w.", (*place, i))
        movements.append(movement)
    return tuple(movements)
