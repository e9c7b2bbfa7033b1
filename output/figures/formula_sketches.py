"""The small figures of the formula page. Each has its beam on the line from 0 to WIDTH."""

from collections.abc import Callable

from ..model.drawing import Drawing, Label, Pen
from ..model.parse_tex import tex
from .arrows import LOAD, arrow, head, turning_arrow
from .canvas import Canvas
from .sketches import BASE, EDGE
from .supports import ground, hinge

WIDTH, HEIGHT, ROOM = 50.0, 12.0, 10.0
PEAK = 0.4
BEAM, FINE, DASHED = Pen(1.2), Pen(0.4), Pen(0.6, LOAD, dash=(2, 1.5))
# The ordinate at ξ = x/l, as a share of the named height; a trapezoid has two of those.
SHAPES: dict[str, Callable[[float], float]] = {
    "rectangle": lambda xi: 1.0,
    "falling": lambda xi: 1 - xi,
    "rising": lambda xi: xi,
    "trapezoid": lambda xi: 0.5 + xi / 2,
    "peak": lambda xi: min(xi / PEAK, (1 - xi) / (1 - PEAK)),
    "parabola": lambda xi: 4 * xi * (1 - xi),
    "hollow": lambda xi: xi**2,
    "full": lambda xi: xi * (2 - xi),
    "cubic": lambda xi: 8 / 3 * (xi - xi**3),
}
VERTICES = {"parabola": 0.5, "hollow": 0.0, "full": 1.0}
BENT: dict[str, Callable[[float], float]] = {
    "settlement": lambda xi: xi**2 * (3 - 2 * xi),
    "turn_i": lambda xi: -27 / 4 * xi * (1 - xi) ** 2,
    "turn_k": lambda xi: 27 / 4 * xi**2 * (1 - xi),
}


def shape_sketch(name: str, letters: str) -> Drawing:
    """`letters` name the left and the right ordinate. One inside the span is f."""
    canvas, shape = _canvas(), SHAPES[name]
    canvas.paint([0j, *_curve(shape, HEIGHT), complex(WIDTH)], EDGE, closed=True)
    canvas.line([0j, complex(WIDTH)], BASE)
    canvas.reserve([-1.5j, complex(WIDTH, HEIGHT + 1.5)])
    if shape(0):
        canvas.label(tex(letters[0]), [(HEIGHT / 2 * 1j, -1)])
    if shape(1) and name != "rectangle":
        canvas.label(tex(letters[1]), [(complex(WIDTH, HEIGHT / 2), 1)])
    if not shape(0) and not shape(1):
        x = WIDTH * (PEAK if name == "peak" else 0.5)
        canvas.paint([complex(x), complex(x, HEIGHT)], FINE)
        canvas.labels.append(Label(tex("f"), complex(x + 4, 8), (x + 1, 1, x + 7, 10)))
    if name in VERTICES:
        xi = VERTICES[name]
        canvas.circle(complex(WIDTH * xi, HEIGHT * shape(xi)), 1.3, Pen(0.5, fill=(1, 1, 1)))
    if name == "peak":
        _parts(canvas, -1j)
    return canvas.finish(WIDTH / 2)


def end_sketch(clamped_i: bool, clamped_k: bool, end: str) -> Drawing:
    canvas = _canvas()
    canvas.line([0j, complex(WIDTH)], BEAM)
    for at, side, clamped, name in ((0j, -1, clamped_i, "i"), (WIDTH + 0j, 1, clamped_k, "k")):
        if clamped:
            ground(canvas, at, side, 5)
        else:
            canvas.line([at, at + 3.5 + 6j, at - 3.5 + 6j], Pen(0.6), closed=True)
            hinge(canvas, at)
        canvas.label(tex(name), [(at + side * 5, side)])
    canvas.label(tex(f"M_{{{end}}}"), [(WIDTH / 2 - 1j, -1j)])
    canvas.reserve([7j])
    return canvas.finish(WIDTH / 2)


def load_sketch(action: str, clockwise: bool) -> Drawing:
    canvas, sense = _canvas(), -1 if clockwise else 1
    canvas.line([0j, complex(WIDTH)], BEAM)
    at = complex(WIDTH * (0.5 if action == "middle" else PEAK))
    if action in ("uniform", "rising"):
        _band(canvas, SHAPES["rectangle" if action == "uniform" else action])
    elif action in ("middle", "force"):
        arrow(canvas, at - 12j, at - 1j, LOAD)
        canvas.label(tex("F"), [(at - 8j + 1, 1)], LOAD)
    elif action == "moment":
        turning_arrow(canvas, at, -1j, sense, LOAD, 7, 160)
        canvas.label(tex("M"), [(at + 8 - 6j, 1)], LOAD)
    elif action == "temperature":
        canvas.label(tex(r"\Delta T"), [(WIDTH / 2 - 1j, -1j)], LOAD)
    else:
        size = 7 * (1 if action == "settlement" else sense)
        canvas.line(_curve(BENT[action], size), DASHED)
        spot = (0j, -1) if action == "turn_i" else (complex(WIDTH, size * BENT[action](1) / 2), 1)
        canvas.label(tex("w" if action == "settlement" else "φ"), [spot], LOAD)
    if action in ("force", "moment"):
        _parts(canvas, 1j)
    elif action == "middle":
        _parts(canvas, 1j, 0.5, ("l/2", "l/2"))
    else:
        canvas.reserve([-8j, 5j], solid=False)
    return canvas.finish(WIDTH / 2)


def _canvas() -> Canvas:
    canvas = Canvas()
    for x in (-ROOM, WIDTH + ROOM):
        canvas.reserve([complex(x, 0)], solid=False)
    return canvas


def _curve(shape: Callable[[float], float], height: float) -> list[complex]:
    return [complex(WIDTH * i / 40, height * shape(i / 40)) for i in range(41)]


def _band(canvas: Canvas, shape: Callable[[float], float]) -> None:
    canvas.line([point - 1j for point in _curve(shape, -HEIGHT)[::40]], Pen(0.6, LOAD))
    for top in _curve(shape, -HEIGHT)[::5]:
        if top.imag < -3:
            canvas.line([top - 1j, top.real - 2j], Pen(0.4, LOAD))
            head(canvas, top.real - 1j, 1j, LOAD, 3)
    canvas.label(tex("q"), [(complex(WIDTH + 1, -HEIGHT / 2), 1)], LOAD)


def _parts(
    canvas: Canvas, side: complex, at: float = PEAK, names: tuple[str, str] = ("α l", "β l")
) -> None:
    """The two lengths into which a place divides the span."""
    for x in (0, WIDTH * at, WIDTH):
        canvas.paint([x + side * 2, x + side * 7], FINE)
    for name, middle in zip(names, (at / 2, (1 + at) / 2), strict=True):
        canvas.label(tex(name), [(complex(WIDTH * middle), side)])
