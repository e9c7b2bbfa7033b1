"""The tasks of a problem file."""

import re

from ...solver.model.loads import Loads
from ...solver.model.quantities import Displacement, Force, Movement, Reaction
from ...solver.model.structure import Structure
from ...solver.tasks.problem import Task, Traffic
from ...solver.tasks.registry import METHODS, Method, owner_of
from ..formats.problem_file import ProblemFile, QuantityEntry, TaskEntry
from ..formats.value_types import Place, place_text
from .read_quantities import QuantityReader
from .value_reader import ValueReader, fault, lookup

RELEASABLE = ("N", "Q", "M", "Rh", "Rv", "Rm")


def read_tasks(
    spec: ProblemFile, structure: Structure, cases: dict[str, Loads], reader: ValueReader
) -> list[Task]:
    """The tasks to solve, which are all but the discussion questions."""
    _check_answer_names(spec)
    return [
        _task(entry, structure, cases, reader, ("tasks", i))
        for i, entry in enumerate(spec.tasks)
        if not entry.is_discussion
    ]


def _check_answer_names(spec: ProblemFile) -> None:
    names: set[str] = set()
    for i, entry in enumerate(spec.tasks):
        for name in entry.ask:
            place = ("tasks", i, "ask", name)
            if name in names:
                raise fault("another answer of this problem has this name. Rename one.", place)
            if not re.fullmatch(r"\w[\w'-]{0,39}", name):
                raise fault("name an answer with up to 40 letters, digits or underscores.", place)
            names.add(name)


def _task(
    entry: TaskEntry,
    structure: Structure,
    cases: dict[str, Loads],
    reader: ValueReader,
    place: Place,
) -> Task:
    if entry.method is None:
        raise fault(
            'add a `method`, such as "force" or "auto". A discussion question needs `text` and '
            "`answer` instead.",
            place,
        )
    method = lookup(METHODS, entry.method, "method", (*place, "method"))
    _require_own_keys(entry, method, place)
    case = _case(entry, method, cases, place)
    loads = () if case is None else cases[case]
    clockwise = entry.positive == "clockwise"
    traffic = _traffic(entry, structure, reader, place)
    quantities = QuantityReader(structure, reader, loads, clockwise, traffic.moment)
    return Task(
        entry.method,
        case,
        {name: quantities.ask(ask, (*place, "ask", name)) for name, ask in entry.ask.items()},
        redundants=_redundants(entry.redundants, quantities, (*place, "redundants")),
        unknowns=_unknowns(entry.unknowns, quantities, (*place, "unknowns")),
        clockwise=clockwise,
        spacing=reader.optional_positive(entry.spacing, (*place, "spacing")),
        lines=_lines(entry.lines, quantities, (*place, "lines")),
        traffic=traffic,
        place=place_text(place),
        symmetry=entry.symmetry,
        student_chooses=entry.student_chooses,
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
        remedy = "Add loads under [cases.load]"
        if cases:
            remedy = f"Write one of {', '.join(cases)}"
        raise fault(f"this task needs a `case`. {remedy}.", place)
    return next(iter(cases))


def _traffic(entry: TaskEntry, structure: Structure, reader: ValueReader, place: Place) -> Traffic:
    path = None
    if entry.path is not None:
        path = tuple(entry.path)
        for i, name in enumerate(path):
            lookup(structure.members, name, "member", (*place, "path", i))
    train = []
    for i, axle in enumerate(entry.train):
        distance = reader.number(axle.at, (*place, "train", i, "at"))
        force = reader.number(axle.Fz, (*place, "train", i, "Fz"))
        train.append((distance, force))
    live = reader.optional_positive(entry.live, (*place, "live"))
    return Traffic(path, entry.travelling == "moment", live, tuple(train))


def _lines(
    entries: list[QuantityEntry], quantities: QuantityReader, place: Place
) -> tuple[Force | Movement, ...]:
    unloaded = quantities.without_loads()
    return tuple(unloaded.physical(entry, (*place, i)) for i, entry in enumerate(entries))


def _redundants(
    entries: list[QuantityEntry] | None, quantities: QuantityReader, place: Place
) -> tuple[Force, ...] | None:
    if entries is None:
        return None
    supports = quantities.structure.supports
    forces = []
    for i, entry in enumerate(entries):
        force = quantities.physical(entry, (*place, i))
        if not isinstance(force, Force) or force.kind not in RELEASABLE:
            raise fault("a redundant is a force. Write N, Q, M, Rh, Rv or Rm.", (*place, i))
        if isinstance(force, Reaction) and not supports[force.node].shares(force.kind):
            raise fault(
                f"support {force.node} gives no {force.kind}. Release a force that exists.",
                (*place, i),
            )
        forces.append(force)
    return tuple(forces)


def _unknowns(
    entries: list[QuantityEntry] | None, quantities: QuantityReader, place: Place
) -> tuple[Displacement, ...] | None:
    if entries is None:
        return None
    movements = []
    for i, entry in enumerate(entries):
        movement = quantities.physical(entry, (*place, i))
        if not isinstance(movement, Displacement) or movement.kind == "twist":
            raise fault("an unknown is a movement of a node. Write phi, u or w.", (*place, i))
        movements.append(movement)
    return tuple(movements)
