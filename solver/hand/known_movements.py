"""Movements that need no work equation: those of supports and springs, and a bar's stretching."""

from dataclasses import dataclass
from typing import Literal

from ..calculation.solve_in_order import opposite
from ..calculation.tree import Expr, Number, Step, Sum, Tagged
from ..model.loads import ImposedGap, Settlement, Temperature
from ..model.quantities import LENGTH, Displacement, Force, Movement, Relative, SectionForce
from ..model.structure import RIGID, at_node
from .traced_forces import TracedForces


@dataclass(frozen=True)
class KnownMovement:
    """It follows from the real `force` in a spring or a bar, and from what is `imposed` there."""

    movement: Movement
    cause: Literal["support", "spring", "bar"]
    real: TracedForces
    force: Force | None
    imposed: bool
    result: Step


def known_movement(movement: Movement, real: TracedForces) -> KnownMovement | None:
    if any(isinstance(load, ImposedGap) for load in real.state.loads):
        return None
    if isinstance(movement, Displacement):
        return _of_support(movement, real)
    return _of_bar(movement, real)


def _of_support(movement: Displacement, real: TracedForces) -> KnownMovement | None:
    structure = real.state.structure
    freedom = movement.kind
    support = structure.supports.get(at_node(structure, movement).point.node or "")
    if support is None or freedom not in support.held or (support.angle and freedom != "phi"):
        return None
    settlements: list[Expr] = [
        Number(load.value)
        for load in real.state.loads
        if isinstance(load, Settlement) and (load.node, load.freedom) == (support.node, freedom)
    ]
    imposed = bool(settlements)
    stiffness = support.stiffness(freedom)
    if stiffness == RIGID:
        result = Step(Sum(settlements), movement.dimension)
        return KnownMovement(movement, "support", real, None, imposed, result)
    reaction = support.reaction(freedom)
    # A spring gives way against its force, and only Rv is counted against its movement.
    giving = real.ordinate(reaction) / stiffness
    if freedom != "w":
        giving = opposite(giving)
    terms = [giving, *(Tagged("support_term", settlement) for settlement in settlements)]
    result = Step(Sum(terms), movement.dimension)
    return KnownMovement(movement, "spring", real, reaction, imposed, result)


def _of_bar(movement: Relative, real: TracedForces) -> KnownMovement | None:
    """Δs = N · l/EA + αT · T · l"""
    structure = real.state.structure
    first, second = movement.first.node, movement.second.node
    bar = structure.members.get(f"{first}-{second}") or structure.members.get(f"{second}-{first}")
    if movement.kind != "distance" or bar is None or not bar.bar or not bar.EA:
        return None
    slides = any(hinge.member == bar.name and hinge.kind != "M" for hinge in structure.hinges)
    if slides or bar.name in real.state.loadings:
        return None
    normal = SectionForce("N", bar.name, 0.0)
    terms = [real.ordinate(normal) * Number(bar.length) / bar.EA]
    for load in real.state.loads:
        if isinstance(load, Temperature) and load.member == bar.name and load.T and bar.alpha:
            warming = Number(bar.alpha) * load.T * Number(bar.length)
            terms.append(Tagged("temperature_term", warming))
    return KnownMovement(movement, "bar", real, normal, len(terms) > 1, Step(Sum(terms), LENGTH))
