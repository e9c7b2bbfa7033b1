"""The nodes, members, hinges and supports of a problem file."""

import re
from typing import Any

from ...solver.model.structure import RIGID, Member, Node, Release, Structure, Support
from ..formats.problem_file import ProblemFile, Section, SupportTable
from ..formats.value_types import Place, validate
from .value_reader import ValueReader, fault, lookup

MAX_MEMBERS = 200
NAMED_SUPPORTS = {"fixed": ("u", "w", "phi", "twist"), "pin": ("u", "w"), "roller": ("w",)}


def read_structure(spec: ProblemFile, scope: ValueReader) -> Structure:
    if not 0 < len(spec.members) <= MAX_MEMBERS:
        raise fault(
            f"there are {len(spec.members)} members. Give at least one; the limit is "
            f"{MAX_MEMBERS} members a problem.",
            ("members",),
        )
    nodes = {name: _node(name, position, scope) for name, position in spec.nodes.items()}
    size = max((max(abs(n.x), abs(n.z)) for n in nodes.values()), default=0.0)
    members = {name: _member(name, spec, nodes, size, scope) for name in spec.members}
    joined = {node.name for member in members.values() for node in (member.start, member.end)}
    for name in nodes:
        if name not in joined:
            raise fault("no member ends in this node. Add one, or remove it.", ("nodes", name))
    bare = Structure(nodes, members, {})
    hinges = [r for node, entry in spec.hinges.items() for r in _hinge(bare, node, entry)]
    supports = {n: _support(bare, n, entry, scope) for n, entry in spec.supports.items()}
    return Structure(nodes, members, supports, tuple(hinges))


def _node(name: str, position: list[float | str], scope: ValueReader) -> Node:
    place = ("nodes", name)
    if not re.fullmatch(r"[\w']{1,24}", name):
        raise fault("name a node with up to 24 letters, digits or underscores.", place)
    return Node(name, *(scope.number(value, (*place, i)) for i, value in enumerate(position)))


def _member(
    name: str, spec: ProblemFile, nodes: dict[str, Node], size: float, scope: ValueReader
) -> Member:
    place = ("members", name)
    if name.count("-") != 1:
        raise fault("name a member by its two nodes, such as a-b.", place)
    start, end = (lookup(nodes, node, "node", place) for node in name.split("-"))
    if abs(float(end.x) - start.x) + abs(float(end.z) - start.z) <= 1e-9 * float(size):
        raise fault(f"{start.name} and {end.name} lie at one place. Move one of them.", place)
    own = spec.members[name]
    sources: list[tuple[Section, Place]] = [(spec.section, ("section",)), (own, place)]
    properties: dict[str, Any] = {
        key: scope.positive(value, (*where, key))
        for section, where in sources
        for key in ("EI", "EA", "GIt", "h", "alpha")
        if (value := getattr(section, key)) is not None
    }
    return Member(
        start, end, **properties, bar=bool(spec.section.bar if own.bar is None else own.bar)
    )


def _hinge(structure: Structure, node: str, entry: Any) -> list[Release]:
    place = ("hinges", node)
    meeting = {m.name: m for m in lookup(structure.attached, node, "node", place)}
    if entry == "full":
        entry = dict.fromkeys(meeting, "M")
    if not isinstance(entry, dict):
        example = next(iter(meeting))
        raise fault(f'write "full", or name member ends, such as {{ {example} = "M" }}.', place)
    releases = []
    for name, kinds in entry.items():
        member = lookup(meeting, name, f"member at node {node}", (*place, name))
        for kind in kinds if isinstance(kinds, list) else [kinds]:
            if kind not in ("M", "Q", "N"):
                raise fault('write "M", "Q" or "N", or a list of them.', (*place, name))
            releases.append(Release(kind, name, member.x_of(node)))
    return releases


def _support(structure: Structure, node: str, entry: Any, scope: ValueReader) -> Support:
    place = ("supports", node)
    lookup(structure.nodes, node, "node", place)
    if isinstance(entry, str):
        return Support(
            node, **dict.fromkeys(lookup(NAMED_SUPPORTS, entry, "support", place), RIGID)
        )
    table = validate(SupportTable, entry, *place)
    stiffnesses = {
        freedom: RIGID if value is True else scope.positive(value, (*place, freedom))
        for freedom in ("u", "w", "phi", "twist")
        if (value := getattr(table, freedom)) is not False
    }
    if not stiffnesses:
        raise fault("this support holds nothing. Set u, w or phi, or remove it.", place)
    return Support(node, **stiffnesses, angle=scope.number(table.angle, (*place, "angle")))
