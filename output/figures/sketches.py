"""The small shapes in the rows of a work table."""

from ...solver.shapes import Line, Shape
from ..drawing import Drawing, Pen, Segment
from .canvas import Canvas
from .diagrams import SHADE

WIDTH, HEIGHT = 26.0, 9.0
EDGE, BASE = Pen(0.5, SHADE.colour, SHADE.fill), Pen(0.8)


def sketch(shape: Shape) -> Drawing:
    """Positive values hang below the line, as in the diagrams."""
    if isinstance(shape, Line):
        left, right = float(shape.left.value), float(shape.right.value)
        size = HEIGHT / (max(left, right, 0) - min(left, right, 0))
        points = [complex(0, left * size), complex(WIDTH, right * size)]
        outline: list[Segment] = [0j, *points, complex(WIDTH)]
    else:
        sign = HEIGHT if shape.height.value > 0 else -HEIGHT
        if shape.kind == "peak":
            points = [complex(WIDTH * float(shape.at) / float(shape.span), sign)]
            outline = [0j, *points, complex(WIDTH)]
        else:
            # The heights of the two handles that give a cubic curve a height of one in the middle.
            first, second = {"rising": (8 / 9, 16 / 9), "falling": (16 / 9, 8 / 9)}.get(
                shape.kind, (4 / 3, 4 / 3)
            )
            points = [complex(0, sign)]
            outline = [
                0j,
                (
                    complex(WIDTH / 3, sign * first),
                    complex(2 * WIDTH / 3, sign * second),
                    complex(WIDTH),
                ),
            ]
    canvas = Canvas()
    canvas.paint(outline, EDGE, closed=True)
    canvas.paint([0j, complex(WIDTH)], BASE)
    canvas.reserve([0j, complex(WIDTH), *points])
    return canvas.finish()
