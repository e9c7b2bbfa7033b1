"""The small shapes in the rows of a work table."""

from functools import lru_cache

from ...solver.hand.integral_table import LinearShape, Shape
from ..model.drawing import Drawing, Pen, Segment
from .canvas import Canvas
from .diagrams import SHADE

WIDTH, HEIGHT = 26.0, 9.0
EDGE, BASE = Pen(0.5, SHADE.colour, SHADE.fill), Pen(0.8)
# The heights of the two handles that give a cubic curve a height of one in the middle.
HANDLES = {"rising": (8 / 9, 16 / 9), "falling": (16 / 9, 8 / 9)}


def sketch(shape: Shape) -> Drawing:
    """Positive values hang below the line, as in the diagrams."""
    if isinstance(shape, LinearShape):
        left, right = float(shape.left.value), float(shape.right.value)
        size = HEIGHT / (max(left, right, 0) - min(left, right, 0))
        return _drawn((complex(0, round(left * size, 1)), complex(WIDTH, round(right * size, 1))))
    sign = HEIGHT if shape.height.value > 0 else -HEIGHT
    if shape.kind == "peak":
        return _drawn((complex(round(WIDTH * float(shape.at) / float(shape.span)), sign),))
    first, second = HANDLES.get(shape.kind, (4 / 3, 4 / 3))
    handles = complex(WIDTH / 3, sign * first), complex(2 * WIDTH / 3, sign * second)
    return _drawn(((*handles, complex(WIDTH)),), sign)


@lru_cache(maxsize=1024)
def _drawn(outline: tuple[Segment, ...], height: float = 0.0) -> Drawing:
    canvas, corners = Canvas(), [point for point in outline if isinstance(point, complex)]
    canvas.paint([0j, *outline, complex(WIDTH)], EDGE, closed=True)
    canvas.paint([0j, complex(WIDTH)], BASE)
    canvas.reserve([complex(0, height), complex(WIDTH), *corners])
    return canvas.finish()
