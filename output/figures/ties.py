"""The thin lines that tie a load to its place, and what an arrow must know of the drawing so far."""

from ..model.drawing import BLACK, Colour, Pen
from .canvas import FILLS, JOINTS, LINES, MEMBERS, Canvas
from .convex import Shape
from .curves import arc, flattened

LOAD: Colour = (0.66, 0.12, 0.10)
TINT = Pen(0, LOAD, (0.99, 0.94, 0.93))
TIE_WIDTH = 0.5
SHAFT_WIDTH = 1.0
ARC_WIDTH = 0.8
DOTTED = (0.9, 1.5)
DOT_RADIUS = 1.5


def tie(canvas: Canvas, place: complex, end: complex, colour: Colour, dotted: bool = False) -> None:
    dash = DOTTED if dotted else None
    canvas.line([place, end], Pen(TIE_WIDTH, colour, dash=dash), solid=False)


def mark_place(canvas: Canvas, place: complex, colour: Colour) -> None:
    """A dot, unless a hinge or a lock shows the place already."""
    if not has_joint(canvas, place):
        canvas.paint(arc(place, DOT_RADIUS, 360), Pen(0, colour, colour), closed=True, layer=JOINTS)


def has_joint(canvas: Canvas, place: complex) -> bool:
    starts = (path.segments[0] for path in canvas.layers[JOINTS] if path.closed)
    return any(isinstance(start, complex) and abs(start - place) < 5 for start in starts)


def drawn_members(canvas: Canvas) -> list[Shape]:
    return [flattened(path.segments) for path in canvas.layers[MEMBERS] if not path.closed]


def drawn_arrows(canvas: Canvas, width: float) -> list[Shape]:
    """The shafts of forces, or the arcs of moments."""
    paths = [path for path in canvas.layers[LINES] if path.pen.width == width]
    return [flattened(path.segments) for path in paths if path.pen.colour != BLACK]


def drawn_bands(canvas: Canvas) -> list[Shape]:
    return [flattened(path.segments) for path in canvas.layers[FILLS] if path.pen == TINT]
