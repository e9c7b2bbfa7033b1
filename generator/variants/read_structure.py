"""The nodes, members, hinges and supports of a problem file."""

import re
from collections.abc import Collection
from typing import Any

from ...solver.model.structure import RIGID, Member, Node, Release, Structure, Support
from ..formats.problem_file import ProblemFile, Section, SupportTable
from ..formats.value_types import Place, as_list, validate
from .value_reader import ValueReader, fault, lookup

MAX_MEMBERS = 200
NAMED_SUPPORTS = {"fixed": ("u", "w", "phi", "twist"), "pin": ("u", "w"), "roller": ("w",)}
# Nodes that are closer than this share of the structure's size lie at one place.
SAME_PLACE = 1e-9


def read_structure(spec: ProblemFile, reader: ValueReader) -> Structure:
    if not 0 < len(spec.members) <= MAX_MEMBERS:
        raise fault(
            f"there are {len(spec.members)} members. Give at least one; the limit is "
            f"{MAX_MEMBERS} members a problem.",
            ("members",),
        )
    nodes = {name: _node(name, position, reader) for name, position in spec.nodes.items()}
    size = _size(nodes.values())
    members = {name: _member(name, spec, nodes, size, reader) for name in spec.members}
    bare = Structure(nodes, members, {})
    _require_no_loose_node(bare)
    hinges: list[Release] = []
    for node, entry in spec.hinges.items():
        hinges += _hinge(bare, node, entry)
    supports = {node: _support(bare, node, entry, reader) for node, entry in spec.supports.items()}
    return Structure(nodes, members, supports, tuple(hinges))


def _node(name: str, position: list[float | str], reader: ValueReader) -> Node:
    place = ("nodes", name)
    if not re.fullmatch(r"[\w']{1,24}", name):
        raise fault("name a node with up to 24 letters, digits or underscores.", place)
    x, z = reader.numbers(position, place)
    return Node(name, x, z)


def _size(nodes: Collection[Node]) -> float:
    """The largest coordinate."""
    return float(max((max(abs(node.x), abs(node.z)) for node in nodes), default=0.0))


def _member(
    name: str, spec: ProblemFile, nodes: dict[str, Node], size: float, reader: ValueReader
) -> Member:
    place = ("members", name)
    if name.count("-") != 1:
        raise fault("name a member by its two nodes, such as a-b.", place)
    start, end = (lookup(nodes, node, "node", place) for node in name.split("-"))
    apart = abs(float(end.x) - float(start.x)) + abs(float(end.z) - float(start.z))
    if apart <= SAME_PLACE * size:
        raise fault(f"{start.name} and {end.name} lie at one place. Move one of them.", place)
    own = spec.members[name]
    properties = _properties(spec.section, ("section",), reader) | _properties(own, place, reader)
    bar = spec.section.bar if own.bar is None else own.bar
    return Member(start, end, **properties, bar=bool(bar))


def _properties(section: Section, place: Place, reader: ValueReader) -> dict[str, float]:
    properties = {}
    for key in ("EI", "EA", "GIt", "h", "alpha"):
        value = getattr(section, key)
        if value is not None:
            properties[key] = reader.positive(value, (*place, key))
    return properties


def _require_no_loose_node(structure: Structure) -> None:
    for node, members in structure.attached.items():
        if not members:
            raise fault("no member ends in this node. Add one, or remove it.", ("nodes", node))


def _hinge(structure: Structure, node: str, entry: Any) -> list[Release]:
    place = ("hinges", node)
    meeting = {member.name: member for member in lookup(structure.attached, node, "node", place)}
    if entry == "full":
        entry = dict.fromkeys(meeting, "M")
    if not isinstance(entry, dict):
        example = next(iter(meeting))
        raise fault(f'write "full", or name member ends, such as {{ {example} = "M" }}.', place)
    releases = []
    for name, kinds in entry.items():
        member = lookup(meeting, name, f"member at node {node}", (*place, name))
        for kind in as_list(kinds):
            if kind not in ("M", "Q", "N"):
                raise fault('write "M", "Q" or "N", or a list of them.', (*place, name))
            releases.append(Release(kind, name, member.x_of(node)))
    return releases


def _support(structure: Structure, node: str, entry: Any, reader: ValueReader) -> Support:
    place = ("supports", node)
    lookup(structure.nodes, node, "node", place)
    if isinstance(entry, str):
        held = lookup(NAMED_SUPPORTS, entry, "support", place)
        return Support(node, **dict.fromkeys(held, RIGID))
    table = validate(SupportTable, entry, *place)
    stiffnesses = {}
    for freedom in ("u", "w", "phi", "twist"):
        value = getattr(table, freedom)
        if value is True:
            stiffnesses[freedom] = RIGID
        elif value is not False:
            stiffnesses[freedom] = reader.positive(value, (*place, freedom))
    if not stiffnesses:
        raise fault("this support holds nothing. Set u, w or phi, or remove it.", place)
    return Support(node, **stiffnesses, angle=reader.number(table.angle, (*place, "angle")))
