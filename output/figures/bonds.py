"""Reactions, and the pairs of forces that act at released bonds."""

from ...solver.mechanics.state import State
from ...solver.model.quantities import Force, Reaction, SectionForce
from ...solver.model.structure import RIGID, Member, Release, Structure, Support
from ..model.drawing import Colour
from ..model.formula import Math
from ..notation.numbers import common_style
from .arrows import LOAD, RESULT, arrow, force_arrow, moment_arrow, turning_arrow
from .canvas import Canvas, Spot
from .geometry import DOWN, RIGHT, ROUGHLY_ALONG, UP, dot, is_roughly_level, signed, unit
from .hinges import release_place
from .subjects import subject
from .supports import axis, coil_eye, stands_beneath
from .view import View, direction, leaving, ways_from


def draw_reaction(
    canvas: Canvas,
    view: View,
    reaction: Reaction,
    sense: float,
    label: Math,
    colour: Colour = RESULT,
) -> None:
    at = view.node(reaction.node)
    behind = -unit(sum(ways_from(view.structure, reaction.node)))
    if reaction.kind == "Rm":
        moment_arrow(canvas, at, sense, label, colour, behind, on_support=True)
        return
    way = _positive_way(view.structure.supports[reaction.node], reaction.kind)
    # An upright reaction stands below its node, unless the structure hangs from there.
    hangs = dot(behind, UP) > ROUGHLY_ALONG
    side = behind if is_roughly_level(way) or hangs else DOWN
    way = signed(way, sense)
    on_bearing = is_roughly_level(way) and stands_beneath(view, reaction.node)
    force_arrow(
        canvas,
        at,
        way,
        label,
        colour,
        length=16,
        from_side=side,
        on_support=True,
        on_bearing=on_bearing,
    )


def _positive_way(support: Support, kind: str) -> complex:
    if kind == "Rh":
        return RIGHT
    if kind == "Rv":
        return UP
    if kind == "Ru":
        return axis(support, "u")
    return -axis(support, "w")


def draw_reactions(canvas: Canvas, view: View, structure: Structure, state: State) -> None:
    """Each in the direction in which it acts, with its size."""
    values = {}
    for reaction in structure.reactions:
        # At a hinge over a clamp, the pair of the released moment is that reaction already.
        under_hinge = reaction.kind == "Rm" and not structure.rigidly_joined[reaction.node]
        is_clamp = structure.supports[reaction.node].phi == RIGID
        if under_hinge and is_clamp and structure is not view.structure:
            continue
        if value := state.value(reaction):
            values[reaction] = value
    style = common_style(values.values(), "decimal")
    # A clamp's arc goes first, and its forces then stand behind that arc.
    for reaction, value in sorted(values.items(), key=lambda item: item[0].kind != "Rm"):
        label = view.value(abs(value), style=style)
        support = structure.supports[reaction.node]
        eye = coil_eye(view, structure, support) if reaction.kind == "Rm" else None
        if eye is None:
            draw_reaction(canvas, view, reaction, value, label)
        else:
            moment_arrow(canvas, eye, value, label, RESULT, on_support=True)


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
        arcs = _moment_pair(canvas, view, structure, force, at, sense, colour)
        spots = _moment_spots(structure, member, force.x, at, side)
        canvas.label(label, spots, colour, rank=0, of=subject("force", *arcs))
        return
    shafts = []
    for face in (-1, 1):
        if force.kind == "N":
            tail = at + side * 6 + way * face * 17
            tip = at + side * 6 + way * face * 2
        else:
            tail = at + way * face * (6 + 8j)
            tip = at + way * face * (6 - 8j)
        if sense <= 0:
            tail, tip = tip, tail
        arrow(canvas, tail, tip, colour)
        shafts.append([tail, tip])
    spots = [(at + side * 8 + way * shift, side) for shift in (0, 9, -9)]
    spots.append((at - side * 4, -side))
    canvas.label(label, spots, colour, rank=0, of=subject("force", *shafts))


def _moment_spots(
    structure: Structure, member: Member, x: float, at: complex, side: complex
) -> list[Spot]:
    """Beside the member, or outside a corner."""
    if node := member.node_at(x):
        inside = sum(ways_from(structure, node.name))
        if _has_several_hinges(structure, node.name):
            # Each label moves up its own member, to show which hinge it names.
            at += leaving(member, node.name) * 12
        elif abs(inside) > 1.1:
            side = -unit(inside)
        elif is_roughly_level(side):
            # Level with the hinge, it would run into the node's letter.
            at += UP * 11
    return [(at + side * 7, side), (at - side * 7, -side)]


def _has_several_hinges(structure: Structure, node: str) -> bool:
    """Whether several beams are hinged to a member that is rigidly joined there."""
    joined = structure.rigidly_joined[node]
    hinged = [m for m in structure.attached[node] if not m.bar and m not in joined]
    return bool(joined) and len(hinged) > 1


def _turns_spring_alone(structure: Structure, node: str) -> bool:
    """Whether a rotational spring is all that lies across the hinges at this node."""
    support = structure.supports.get(node)
    return support is not None and 0 < support.phi < RIGID and not structure.rigidly_joined[node]


def _moment_pair(
    canvas: Canvas,
    view: View,
    structure: Structure,
    force: SectionForce,
    at: complex,
    sense: float,
    colour: Colour,
) -> list[list[complex]]:
    """One arc on the released member, towards `own`, and one on what lies across the hinge."""
    member = structure.members[force.member]
    # A positive moment turns the part before the cut counter-clockwise.
    if force.x == 0:
        own = direction(member)
        turning = -sense
    else:
        own = -direction(member)
        turning = sense
    arcs = [turning_arrow(canvas, at + own * 14, -own, turning, colour)]
    node = member.node_at(force.x)
    if node is None or _turns_spring_alone(structure, node.name):
        arcs.append(turning_arrow(canvas, at - own * 14, own, -turning, colour))
    elif joined := structure.rigidly_joined[node.name]:
        ways = [leaving(neighbour, node.name) for neighbour in joined]
        opposite = min(ways, key=lambda way: abs(way + own))
        # Several released ends can bear on one member; their arcs then follow each other.
        centre = view.node(node) + opposite * 14
        while abs(centre - at) < 24:
            on_arc = centre - opposite * 5 + opposite * 5j
            if canvas.is_free(on_arc, 1, 1, solid_only=True):
                break
            centre += opposite * 6
        arcs.append(turning_arrow(canvas, centre, -opposite, -turning, colour))
    return arcs
