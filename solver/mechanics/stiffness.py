"""The direct stiffness method, which confirms every hand method and shares no step with them.

The unknowns are each node's u, w and phi, then the movement of each released member end. Bending
goes into the stiffness matrix (`stiffness_element`). Each member's axis and each support is an
exact constraint (`stiffness_links`). The structure must be stable; `Statics` decides that.
"""

from dataclasses import dataclass

import numpy as np

from ..algebra.linear import Array
from ..algebra.polynomial import Side
from ..model.loads import LineLoad, Loads, PointLoad, Settlement, Temperature, unit_loads
from ..model.quantities import Force, Movement, Point, Reaction, SectionForce
from ..model.structure import FREEDOMS, Structure
from .stiffness_element import (
    ACROSS,
    AXIAL,
    END,
    START,
    TURNING,
    BendingTerms,
    Parts,
    StiffnessElement,
)
from .stiffness_links import LinkedSystem, StiffnessLinks

# A node's name with "u", "w" or "phi".
Freedom = tuple[str, str]
RELEASED_PART = {"N": AXIAL, "Q": ACROSS, "M": TURNING}


@dataclass(frozen=True)
class StiffnessSolution:
    """`starts` holds N, Q and M at each member's start, and `index` each freedom's unknown.

    `bending` and `system` are kept for `stiffness_gaps`, which solves with them again.
    """

    structure: Structure
    elements: dict[str, StiffnessElement]
    index: dict[Freedom, int]
    unknowns: Array
    starts: dict[str, Parts]
    support_forces: dict[Freedom, float]
    bending: dict[str, BendingTerms]
    system: LinkedSystem

    def value(self, quantity: Force | Movement) -> float:
        if isinstance(quantity, SectionForce):
            return self._section_force(quantity)
        if isinstance(quantity, Reaction):
            return self._reaction(quantity)
        work = 0.0
        for load in unit_loads(self.structure, quantity):
            u, w, phi = self.movement(load.point)
            work += float(load.Fx) * u + float(load.Fz) * w + float(load.M) * phi
        return work

    def movement(self, point: Point) -> Parts:
        """Global u, w and phi."""
        if point.member is None:
            node = str(point.node)
            return self._unknown(node, "u"), self._unknown(node, "w"), self._unknown(node, "phi")
        element = self.elements[point.member]
        return element.movement(float(point.x), self.unknowns, self.starts[point.member])

    def _unknown(self, node: str, freedom: str) -> float:
        """A pin joint has no rotation, which counts as zero."""
        if (node, freedom) not in self.index:
            return 0.0
        return float(self.unknowns[self.index[node, freedom]])

    def _section_force(self, force: SectionForce) -> float:
        element = self.elements[force.member]
        inside: Side = "before" if force.x == element.member.length else "after"
        start = self.starts[force.member]
        return element.section_force(force.kind, float(force.x), force.side or inside, start)

    def _reaction(self, reaction: Reaction) -> float:
        shares = self.structure.supports[reaction.node].shares(reaction.kind)
        return sum(
            float(share) * self.support_forces[reaction.node, freedom]
            for freedom, share in shares.items()
        )


def solve_stiffness(structure: Structure, loads: Loads) -> StiffnessSolution:
    """Solve the loads in the structure's plane. Torsion and `ImposedGap` loads are not its job."""
    index = _number_freedoms(structure)
    size = len(index) + len(structure.releases)
    elements = _elements(structure, index, size)
    settlements = _settlements(structure, loads)
    forces = np.zeros(size)
    _apply_loads(loads, elements, index, forces)

    matrix = np.zeros((size, size))
    bending = {name: element.bending_terms() for name, element in elements.items()}
    for name, element in elements.items():
        rows, from_loads, stiffness = bending[name]
        matrix += rows.T @ stiffness @ rows
        forces += rows.T @ (stiffness @ from_loads) + element.loads_at_end()
        # A member's link carries the mean normal force, which alone changes the length.
        forces -= element.mean_axial_load() * element.stretch()

    links = _links(structure, elements, settlements, index, size)
    system = links.assemble(matrix)
    unknowns, link_forces = system.solve(forces, links.imposed)
    mean_normals, reactions = link_forces[: len(elements)], link_forces[len(elements) :]

    starts = {}
    for (name, element), mean_normal in zip(elements.items(), mean_normals, strict=True):
        rows, from_loads, stiffness = bending[name]
        shear, moment = (stiffness @ (rows @ unknowns - from_loads)).tolist()
        starts[name] = mean_normal + element.mean_axial_load(), shear, moment
    support_forces = dict(zip(settlements, reactions, strict=True))
    return StiffnessSolution(
        structure, elements, index, unknowns, starts, support_forces, bending, system
    )


def _number_freedoms(structure: Structure) -> dict[Freedom, int]:
    index: dict[Freedom, int] = {}
    for node in structure.nodes:
        for freedom in FREEDOMS:
            if freedom != "phi" or node not in structure.pin_joints:
                index[node, freedom] = len(index)
    return index


def _elements(
    structure: Structure, index: dict[Freedom, int], size: int
) -> dict[str, StiffnessElement]:
    """Each member's ends move with their nodes, except in what is released."""
    spare = _spare_bending_stiffness(structure)
    elements = {}
    for member in structure.members.values():
        bending = float(member.EI) if member.EI and not member.bar else spare
        element = StiffnessElement(member, bending, size)
        cos, sin = map(float, member.direction)
        for end, node in ((START, member.start.name), (END, member.end.name)):
            u, w = index[node, "u"], index[node, "w"]
            element.ends[end + AXIAL, u] = cos
            element.ends[end + AXIAL, w] = sin
            element.ends[end + ACROSS, u] = -sin
            element.ends[end + ACROSS, w] = cos
            if (node, "phi") in index:
                element.ends[end + TURNING, index[node, "phi"]] = 1
        elements[member.name] = element
    for own_unknown, release in enumerate(structure.releases, len(index)):
        end = END if release.x else START
        row = elements[release.member].ends[end + RELEASED_PART[release.kind]]
        row[:] = 0
        row[own_unknown] = 1
    return elements


def _spare_bending_stiffness(structure: Structure) -> float:
    """Where a member has no EI, no answer depends on it, so any value of the right size serves."""
    members = structure.members.values()
    given = [float(member.EI) for member in members if member.EI and not member.bar]
    if not given:
        given = [float(member.EA) * structure.typical_length**2 for member in members if member.EA]
    return min(given, default=1.0)


def _settlements(structure: Structure, loads: Loads) -> dict[Freedom, float]:
    """The imposed movement of every freedom that a support holds."""
    moved = {}
    for support in structure.supports.values():
        for freedom in support.held:
            moved[support.node, freedom] = 0.0
    for load in loads:
        if isinstance(load, Settlement) and load.freedom in FREEDOMS:
            moved[load.node, load.freedom] += float(load.value)
    return moved


def _apply_loads(
    loads: Loads, elements: dict[str, StiffnessElement], index: dict[Freedom, int], forces: Array
) -> None:
    """Loads on members go to their elements, and loads on nodes into `forces`."""
    for load in loads:
        if isinstance(load, LineLoad | Temperature):
            elements[load.member].add(load)
        elif isinstance(load, PointLoad) and load.point.member is not None:
            elements[load.point.member].add(load)
        elif isinstance(load, PointLoad):
            for freedom, value in zip(FREEDOMS, (load.Fx, load.Fz, load.M), strict=True):
                if value:
                    forces[index[str(load.point.node), freedom]] += float(value)


def _links(
    structure: Structure,
    elements: dict[str, StiffnessElement],
    settlements: dict[Freedom, float],
    index: dict[Freedom, int],
    size: int,
) -> StiffnessLinks:
    links = StiffnessLinks(list(elements), len(settlements), size)
    for i, element in enumerate(elements.values()):
        links.rows[i] = element.stretch()
        links.compliance[i] = element.compliance * element.length
        links.imposed[i] = element.strain * element.length
        links.lengths[i] = element.length
    # A support's force acts on the structure, against the node's movement: hence the minus signs.
    for i, (node, freedom) in enumerate(settlements, len(elements)):
        support = structure.supports[node]
        for global_freedom, part in zip(FREEDOMS, support.axis(freedom), strict=True):
            if part:
                links.rows[i, index[node, global_freedom]] = -float(part)
        links.compliance[i] = 1 / float(support.stiffness(freedom))
        links.imposed[i] = -settlements[node, freedom]
    return links
