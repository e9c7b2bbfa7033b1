"""The small shapes in the rows of a work table."""

from ...solver.hand.integral_table import LinearShape, Shape
from ..model.drawing import Drawing, Pen, Segment
from .canvas import Canvas
from .diagrams import SHADE

WIDTH = 26.0
HEIGHT = 9.0
EDGE = Pen(0.5, SHADE.colour, SHADE.fill)
BASE = Pen(0.8)
# The heights of the two handles that give a cubic curve a height of one in the middle.
HANDLES = {"rising": (8 / 9, 16 / 9), "falling": (16 / 9, 8 / 9)}
PARABOLA_HANDLES = (4 / 3, 4 / 3)


def sketch(shape: Shape) -> Drawing:
    """Positive values hang below the line, as in the diagrams."""
    if isinstance(shape, LinearShape):
        left = float(shape.left.value)
        right = float(shape.right.value)
        scale = HEIGHT / (max(left, right, 0) - min(left, right, 0))
        left_corner = complex(0, round(left * scale, 1))
        right_corner = complex(WIDTH, round(right * scale, 1))
        return _drawn((left_corner, right_corner))
    height = HEIGHT if shape.height.value > 0 else -HEIGHT
    if shape.kind == "peak":
        peak = complex(round(WIDTH * float(shape.at) / float(shape.span)), height)
        return _drawn((peak,))
    first, second = HANDLES.get(shape.kind, PARABOLA_HANDLES)
    first_handle = complex(WIDTH / 3, height * first)
    second_handle = complex(2 * WIDTH / 3, height * second)
    curve = (first_handle, second_handle, complex(WIDTH))
    return _drawn((curve,), height)


def _drawn(outline: tuple[Segment, ...], curve_height: float = 0.0) -> Drawing:
    canvas = Canvas()
    canvas.paint([0j, *outline, complex(WIDTH)], EDGE, closed=True)
    canvas.paint([0j, complex(WIDTH)], BASE)
    corners = [point for point in outline if isinstance(point, complex)]
    canvas.reserve([complex(0, curve_height), complex(WIDTH), *corners])
    return canvas.finish()
