"""The numbers that a problem gives, taken from its data and not from its pages."""

from dataclasses import fields, is_dataclass
from itertools import combinations

from baustatik.solver.model.loads import LineLoad, PointLoad, Settlement, Temperature


def given_numbers(variant):
    problem = variant.problem
    found = [*problem.reference.values(), *_distances(problem, _is_halved(variant))]
    for member in problem.structure.members.values():
        found += [member.EI, member.EA, member.GIt, member.h, member.alpha]
    for support in problem.structure.supports.values():
        found += [support.u, support.w, support.phi, support.twist, support.angle]
    for load in _loads(problem):
        found += _sizes(load)
    for task in problem.tasks:
        offsets = [offset for offset, _ in task.traffic.train]
        found += [task.spacing, task.traffic.live, *offsets, *_differences(offsets)]
        found += [force for _, force in task.traffic.train]
    return [abs(float(value)) for value in found if value and float(value) != float("inf")]


def _loads(problem):
    return [load for case in problem.cases.values() for load in case]


def _sizes(load):
    match load:
        case PointLoad():
            return [load.Fx, load.Fz, load.Fy, load.M, load.Mt]
        case LineLoad():
            return load.values
        case Temperature():
            return [load.T, load.dT]
        case Settlement():
            return [load.value]
    return []


def _is_halved(variant):
    return any(part.working and part.working.explainer == "symmetry" for part in variant.parts)


def _distances(problem, is_halved):
    """What can be read off the dimension chains: level, upright, and along a member."""
    structure = problem.structure
    along = {name: {0.0} for name in structure.members}
    for member, x in _places((_loads(problem), problem.tasks, structure.hinges)):
        if member in along and not structure.members[member].node_at(x):
            along[member].add(float(x))
    points = [(node.x, node.z) for node in structure.nodes.values()]
    if is_halved:
        # The half system is drawn with its dimensions up to the axis.
        xs = [x for x, _ in points]
        points.append(((min(xs) + max(xs)) / 2, points[0][1]))
    found = []
    for name, places in along.items():
        member = structure.members[name]
        inner = [member.position(x) for x in places if x]
        if all(member.direction):
            # A place on a slanted member is dimensioned by its x only where that is a round number.
            inner = [(x, member.start.z) for x, _ in inner if abs(x - round(float(x), 3)) < 1e-9]
            if len(places) > 1:
                places = places | {float(member.length)}
                found += [gap for gap in _differences(places) if gap != float(member.length)]
        points += inner
    return found + _differences(x for x, _ in points) + _differences(z for _, z in points)


def _differences(values):
    return [abs(a - b) for a, b in combinations({float(value) for value in values}, 2)]


def _places(data):
    """Each member and distance that loads, asks and releases name."""
    if isinstance(data, LineLoad):
        yield from ((data.member, data.start), (data.member, data.end))
    elif is_dataclass(data):
        if getattr(data, "member", None) and hasattr(data, "x"):
            yield data.member, data.x
        yield from _places([getattr(data, field.name) for field in fields(data)])
    elif isinstance(data, dict):
        yield from _places(list(data.values()))
    elif isinstance(data, list | tuple):
        for part in data:
            yield from _places(part)
