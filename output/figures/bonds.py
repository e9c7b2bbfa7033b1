"""Reactions, and the pairs of forces that act at released bonds."""

from ...solver.mechanics.state import State
from ...solver.model.quantities import Force, Reaction, SectionForce
from ...solver.model.structure import Release, Structure
from ..model.drawing import Colour
from ..model.formula import Math
from .arrows import LOAD, RESULT, arrow, force_arrow, moment_arrow, turning_arrow
from .canvas import Canvas, unit
from .structure import release_place
from .supports import axis
from .view import View, direction, leaving


def draw_reaction(
    canvas: Canvas,
    view: View,
    reaction: Reaction,
    sense: float,
    label: Math,
    colour: Colour = RESULT,
) -> None:
    structure, at = view.structure, view.node(reaction.node)
    behind = -unit(sum(leaving(m, reaction.node) for m in structure.attached[reaction.node]))
    if reaction.kind == "Rm":
        moment_arrow(canvas, at, sense, label, colour, behind)
        return
    support = structure.supports[reaction.node]
    way = {"Rh": 1 + 0j, "Rv": -1j, "Ru": axis(support, "u"), "Rw": -axis(support, "w")}[
        reaction.kind
    ]
    side = behind if abs(way.real) > 0.7 or behind.imag < -0.7 else 1j
    force_arrow(canvas, at, way if sense > 0 else -way, label, colour, length=16, from_side=side)


def draw_reactions(
    canvas: Canvas, view: View, structure: Structure, state: State, is_unit: bool
) -> None:
    """Each in the direction in which it acts, with its size. Only a unit state has fractions."""
    for reaction in structure.reactions:
        # At a hinge over a clamp, the pair of the released moment is that reaction already.
        shown = (
            reaction.kind != "Rm"
            or structure.rigidly_joined[reaction.node]
            or structure is view.structure
        )
        if shown and (value := state.value(reaction)):
            size = view.value(
                abs(value), style="fraction" if is_unit and abs(value) < 5 else "decimal"
            )
            draw_reaction(canvas, view, reaction, value, size)


def draw_pair(
    canvas: Canvas,
    view: View,
    structure: Structure,
    force: Force,
    label: Math,
    sense: float = 1,
    colour: Colour = LOAD,
) -> None:
    """A force of the given sense on both faces of its release in `structure`."""
    if isinstance(force, Reaction):
        draw_reaction(canvas, view, force, sense, label, colour)
        return
    member = structure.members[force.member]
    at = release_place(view, structure, Release(force.kind, force.member, force.x))
    way = direction(member)
    side = view.outwards(at, way * 1j)
    if force.kind == "M":
        _moment_pair(canvas, view, structure, force, at, sense, colour)
        taken = sum(
            leaving(m, n.name)
            for n in [member.node_at(force.x)]
            if n
            for m in structure.attached[n.name]
        )
        sides = [-unit(taken), unit(taken)] if abs(taken) > 1.1 else [side, -side]
        if (node := member.node_at(force.x)) and _released_beams(structure, node.name) > 1:
            at, sides = at + leaving(member, node.name) * 12, [side, -side]
        canvas.label(label, [(at + s * 7, s) for s in sides], colour, rank=0)
        return
    for face in (-1, 1):
        if force.kind == "N":
            ends = (at + side * 6 + way * face * 17, at + side * 6 + way * face * 2)
        else:
            ends = (at + way * face * (6 + 8j), at + way * face * (6 - 8j))
        arrow(canvas, *(ends if sense > 0 else ends[::-1]), colour)
    canvas.label(label, [(at + side * 8, side), (at - side * 4, -side)], colour, rank=0)


def _released_beams(structure: Structure, node: str) -> int:
    joined = structure.rigidly_joined[node]
    return sum(not m.bar and m not in joined for m in structure.attached[node]) * bool(joined)


def _moment_pair(
    canvas: Canvas,
    view: View,
    structure: Structure,
    force: SectionForce,
    at: complex,
    sense: float,
    colour: Colour,
) -> None:
    member = structure.members[force.member]
    node = member.node_at(force.x)
    own = direction(member) * (-1 if force.x else 1)
    # A positive moment turns the part before the cut counter-clockwise.
    turning = sense if force.x else -sense
    turning_arrow(canvas, at + own * 14, -own, turning, colour)
    if node is None:
        turning_arrow(canvas, at - own * 14, own, -turning, colour)
    elif joined := structure.rigidly_joined[node.name]:
        other = min((leaving(m, node.name) for m in joined), key=lambda way: abs(way + own))
        # Several released ends can bear on one member; their arcs then follow each other.
        centre = view.node(node) + other * 14
        while (
            not canvas.is_free(centre - other * 5 + other * 5j, 1, 1, True)
            and abs(centre - at) < 24
        ):
            centre += other * 6
        turning_arrow(canvas, centre, -other, -turning, colour)
