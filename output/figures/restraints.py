"""The locked system of the displacement method."""

from collections.abc import Mapping

from ...solver.model.quantities import Displacement
from ...solver.model.structure import Structure
from ..model.drawing import Drawing, Pen
from ..model.formula import Math
from .arrows import LOAD, force_arrow, moment_arrow
from .canvas import Canvas
from .structure import skeleton
from .supports import crowding, ground, lock
from .view import View, leaving

LOCK = Pen(0.7, LOAD, LOAD)


def locked_figure(view: View, unknowns: Mapping[Displacement, Math], turn: int) -> Drawing:
    """Each restraint with the positive sense of its unknown."""
    canvas = skeleton(view, fibre=True)
    draw_restraints(canvas, view, view.structure, list(unknowns))
    for movement, label in unknowns.items():
        at = view.point(movement.point)
        if movement.kind == "phi":
            moment_arrow(canvas, at, turn, label)
        else:
            way = 1 + 0j if movement.kind == "u" else 1j
            force_arrow(
                canvas, at, way, label, length=16, from_side=_side(view.structure, movement)
            )
    return view.finish(canvas)


def draw_restraints(
    canvas: Canvas, view: View, structure: Structure, unknowns: list[Displacement]
) -> None:
    """A square holds a rotation, and a short strut a sway."""
    for movement in unknowns:
        at = view.point(movement.point)
        if movement.kind == "phi":
            lock(canvas, at, LOCK)
            continue
        side = _side(structure, movement)
        if canvas.is_clear(at + side * 8, at + side * 20):
            canvas.line([at, at + side * 13], Pen(1.0, LOAD))
            ground(canvas, at + side * 13, side, 5.5)
        else:
            foot = at + side * (7j if (side * 1j).imag + (side * 1j).real < 0 else -7j)
            canvas.line([at, foot, foot + side * 13], Pen(1.0, LOAD))
            ground(canvas, foot + side * 13, side, 4)


def _side(structure: Structure, movement: Displacement) -> complex:
    node = movement.point.node
    taken = [leaving(member, node) for member in structure.attached[node]] if node else []
    taken += [1j] * (node in structure.supports)
    sides = (1 + 0j, -1 + 0j) if movement.kind == "u" else (1j, -1j)
    return min(sides, key=lambda side: round(crowding(side, taken), 3))
