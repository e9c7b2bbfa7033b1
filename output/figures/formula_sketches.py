"""The small figures of the formula page. Each has its beam on the line from 0 to WIDTH."""

from collections.abc import Callable

from ..model.drawing import WHITE, Drawing, Label, Pen
from ..model.parse_tex import tex
from .arrows import LOAD, arrow, head, turning_arrow
from .canvas import Canvas
from .geometry import DOWN, LEFT, RIGHT, UP
from .sketches import BASE, EDGE
from .supports import ground, hinge

WIDTH = 50.0
HEIGHT = 12.0
ROOM = 10.0  # Beside the beam.
BEND = 7  # The height of a bent beam.
PEAK = 0.4
BEAM = Pen(1.2)
FINE = Pen(0.4)
DASHED = Pen(0.6, LOAD, dash=(2, 1.5))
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
    canvas = Canvas()
    shape = SHAPES[name]
    canvas.paint([0j, *_curve(shape, HEIGHT), complex(WIDTH)], EDGE, closed=True)
    canvas.line([0j, complex(WIDTH)], BASE)
    canvas.reserve([-1.5j, complex(WIDTH, HEIGHT + 1.5)])
    if shape(0):
        canvas.label(tex(letters[0]), [(complex(0, HEIGHT / 2), LEFT)])
    if shape(1) and name != "rectangle":
        canvas.label(tex(letters[1]), [(complex(WIDTH, HEIGHT / 2), RIGHT)])
    if not shape(0) and not shape(1):
        x = WIDTH * (PEAK if name == "peak" else 0.5)
        canvas.paint([complex(x), complex(x, HEIGHT)], FINE)
        canvas.labels.append(Label(tex("f"), complex(x + 4, 8), (x + 1, 1, x + 7, 10)))
    if name in VERTICES:
        xi = VERTICES[name]
        canvas.circle(complex(WIDTH * xi, HEIGHT * shape(xi)), 1.3, Pen(0.5, fill=WHITE))
    if name == "peak":
        _parts(canvas, UP)
    return _finished(canvas)


def end_sketch(clamped_i: bool, clamped_k: bool, end: str) -> Drawing:
    canvas = Canvas()
    canvas.line([0j, complex(WIDTH)], BEAM)
    _beam_end(canvas, 0j, LEFT, clamped_i, "i")
    _beam_end(canvas, complex(WIDTH), RIGHT, clamped_k, "k")
    canvas.label(tex(f"M_{{{end}}}"), [(WIDTH / 2 - 1j, UP)])
    canvas.reserve([7j])
    return _finished(canvas)


def _beam_end(canvas: Canvas, at: complex, side: complex, clamped: bool, name: str) -> None:
    if clamped:
        ground(canvas, at, side, 5)
    else:
        canvas.line([at, at + 3.5 + 6j, at - 3.5 + 6j], Pen(0.6), closed=True)
        hinge(canvas, at)
    canvas.label(tex(name), [(at + side * 5, side)])


def load_sketch(action: str, clockwise: bool) -> Drawing:
    canvas = Canvas()
    sense = -1 if clockwise else 1
    canvas.line([0j, complex(WIDTH)], BEAM)
    if action == "middle":
        _force(canvas, complex(WIDTH / 2))
        _parts(canvas, DOWN, 0.5, ("l/2", "l/2"))
    elif action == "force":
        _force(canvas, complex(WIDTH * PEAK))
        _parts(canvas, DOWN)
    elif action == "moment":
        _moment(canvas, complex(WIDTH * PEAK), sense)
        _parts(canvas, DOWN)
    else:
        _action_on_whole_beam(canvas, action, sense)
        canvas.reserve([-8j, 5j], solid=False)
    return _finished(canvas)


def _force(canvas: Canvas, at: complex) -> None:
    arrow(canvas, at - 12j, at - 1j, LOAD)
    canvas.label(tex("F"), [(at + 1 - 8j, RIGHT)], LOAD)


def _moment(canvas: Canvas, at: complex, sense: int) -> None:
    turning_arrow(canvas, at, UP, sense, LOAD, radius=7, sweep=160)
    canvas.label(tex("M"), [(at + 8 - 6j, RIGHT)], LOAD)


def _action_on_whole_beam(canvas: Canvas, action: str, sense: int) -> None:
    match action:
        case "uniform":
            _band(canvas, SHAPES["rectangle"])
        case "rising":
            _band(canvas, SHAPES["rising"])
        case "temperature":
            canvas.label(tex(r"\Delta T"), [(WIDTH / 2 - 1j, UP)], LOAD)
        case "settlement":
            canvas.line(_curve(BENT[action], BEND), DASHED)
            canvas.label(tex("w"), [(complex(WIDTH, BEND / 2), RIGHT)], LOAD)
        case _:
            canvas.line(_curve(BENT[action], sense * BEND), DASHED)
            turned_end = (0j, LEFT) if action == "turn_i" else (complex(WIDTH), RIGHT)
            canvas.label(tex("φ"), [turned_end], LOAD)


def _finished(canvas: Canvas) -> Drawing:
    """With the same room at both ends, whether a letter stands there or not."""
    canvas.settle()
    canvas.reserve([complex(-ROOM), complex(WIDTH + ROOM)])
    return canvas.finish(WIDTH / 2)


def _curve(shape: Callable[[float], float], height: float, parts: int = 40) -> list[complex]:
    return [complex(WIDTH * i / parts, height * shape(i / parts)) for i in range(parts + 1)]


def _band(canvas: Canvas, shape: Callable[[float], float]) -> None:
    tops = _curve(shape, -HEIGHT, parts=8)
    canvas.line([tops[0] - 1j, tops[-1] - 1j], Pen(0.6, LOAD))
    for top in tops:
        if top.imag < -3:
            canvas.line([top - 1j, top.real - 2j], Pen(0.4, LOAD))
            head(canvas, top.real - 1j, DOWN, LOAD, 3)
    canvas.label(tex("q"), [(complex(WIDTH + 1, -HEIGHT / 2), RIGHT)], LOAD)


def _parts(
    canvas: Canvas, side: complex, at: float = PEAK, names: tuple[str, str] = ("α l", "β l")
) -> None:
    """The two lengths into which a place divides the span."""
    for x in (0, WIDTH * at, WIDTH):
        canvas.paint([x + side * 2, x + side * 7], FINE)
    for name, middle in zip(names, (at / 2, (1 + at) / 2), strict=True):
        canvas.label(tex(name), [(complex(WIDTH * middle), side)])
