"""The locked system of the displacement method."""

from collections.abc import Mapping

from ...solver.model.quantities import Displacement
from ...solver.model.structure import Structure
from ..model.drawing import Drawing, Pen
from ..model.formula import EMPTY, Math
from .arrows import LOAD, force_arrow, moment_arrow
from .canvas import Canvas
from .geometry import DOWN, LEFT, RIGHT, UP, crowding, is_roughly_level
from .growth import growing
from .structure import skeleton
from .supports import ground, lock
from .view import View, ways_from

LOCK = Pen(0.7, LOAD, LOAD)
STRUT = Pen(1.0, LOAD)


@growing
def locked_figure(
    view: View, unknowns: Mapping[Displacement, Math], turn: int, title: Math = EMPTY
) -> Drawing:
    """Each restraint with the positive sense of its unknown."""
    canvas = skeleton(view, fibre=True)
    draw_restraints(canvas, view, view.structure, list(unknowns))
    for movement, label in unknowns.items():
        at = view.point(movement.point)
        if movement.kind == "phi":
            moment_arrow(canvas, at, turn, label)
        else:
            way = RIGHT if movement.kind == "u" else DOWN
            side = _side(view.structure, movement)
            force_arrow(canvas, at, way, label, length=16, from_side=side, on_support=True)
    return view.finish(canvas, title)


def draw_restraints(
    canvas: Canvas, view: View, structure: Structure, unknowns: list[Displacement]
) -> None:
    """A square holds a rotation, and a short strut a sway."""
    for movement in unknowns:
        at = view.point(movement.point)
        if movement.kind == "phi":
            lock(canvas, at, LOCK)
        else:
            _strut(canvas, at, _side(structure, movement))


def _strut(canvas: Canvas, at: complex, side: complex) -> None:
    """Where its way is blocked, it first steps up or to the left."""
    if canvas.is_clear(at + side * 8, at + side * 20):
        canvas.line([at, at + side * 13], STRUT)
        ground(canvas, at + side * 13, side, 5.5)
        return
    aside = UP if is_roughly_level(side) else LEFT
    foot = at + aside * 7
    canvas.line([at, foot, foot + side * 13], STRUT)
    ground(canvas, foot + side * 13, side, 4)


def _side(structure: Structure, movement: Displacement) -> complex:
    """Of the two sides in line with a sway, the more open one."""
    taken = []
    if node := movement.point.node:
        taken = ways_from(structure, node)
        if node in structure.supports:
            taken.append(DOWN)
    sides = (RIGHT, LEFT) if movement.kind == "u" else (DOWN, UP)
    return min(sides, key=lambda side: round(crowding(side, taken), 3))
