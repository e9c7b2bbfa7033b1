"""The drawing model for pdflatex: paths as PDF operators, and labels as formulas."""

from functools import lru_cache
from itertools import groupby
from operator import attrgetter

from ...model.drawing import BLACK, Colour, Drawing, Label, Path, Pen, coordinates
from .text_and_math import formula

# No pen is like this one, so the first one of a drawing sets everything.
START = Pen(-1, (-1, -1, -1), None, (-1, -1))


def latex_drawing(drawing: Drawing, decimal: str) -> str:
    left, _, _, bottom = drawing.box
    origin = complex(left, bottom)
    labels = "".join([_label(label, origin, decimal) for label in drawing.labels])
    if labels:
        labels = r"\bslettering" + labels
    size = f"{{{drawing.width:.1f}}}{{{drawing.height:.1f}}}"
    return f"\\bsdrawing{size}{{{_operators(drawing, origin)}}}{{%\n{labels}}}"


def _label(label: Label, origin: complex, decimal: str) -> str:
    content = f"${formula(label.math, decimal)}$"
    if label.colour != BLACK:
        content = f"\\bscolour{{{_rgb(label.colour)}}}{{{content}}}"
    right = label.at.real - origin.real
    up = origin.imag - label.at.imag
    return f"\\bslabel{{{right:.1f}}}{{{up:.1f}}}{{{content}}}%\n"


def _operators(drawing: Drawing, origin: complex) -> str:
    # In a drawing y runs down, and in a PDF it runs up.
    lines = [f"1 0 0 -1 {-origin.real:.1f} {origin.imag:.1f} cm"]
    state = START
    for pen, paths in groupby(drawing.paths, key=attrgetter("pen")):
        change, state = _change(state, pen)
        if change:
            lines.append(change)
        lines += map(_path, paths)
    return "\n".join(lines)


def _rgb(colour: Colour) -> str:
    return " ".join(f"{part:g}" for part in colour)


@lru_cache(maxsize=4096)  # A hundred pairs of pens serve 800 changes for each student.
def _change(before: Pen, pen: Pen) -> tuple[str, Pen]:
    """The operators that a pen needs after another, and the state that they leave.

    A pen that only fills leaves the stroke as it is, and one that only strokes leaves the fill.
    """
    if not pen.width:
        after = before._replace(fill=pen.fill)
    elif pen.fill is None:
        after = pen._replace(fill=before.fill)
    else:
        after = pen

    operators = []
    if after.width != before.width:
        operators.append(f"{after.width:g} w")
    if after.colour != before.colour:
        operators.append(f"{_rgb(after.colour)} RG")
    if after.fill != before.fill:
        operators.append(f"{_rgb(after.fill or BLACK)} rg")
    if after.dash != before.dash:
        pattern = " ".join(map(str, after.dash or ()))
        operators.append(f"[{pattern}] 0 d")
    return " ".join(operators), after


@lru_cache(maxsize=16384)  # Four of five paths recur, in the other figures of their system.
def _path(path: Path) -> str:
    start, *segments = path.segments
    steps = []
    for segment in segments:
        if isinstance(segment, tuple):
            steps.append(coordinates(segment) + " c")
        else:
            steps.append(coordinates(segment) + " l")
    outline = f"{coordinates(start)} m {' '.join(steps)}"
    if path.closed:
        outline += " h"
    return f"{outline} {_painting(path.pen)}"


def _painting(pen: Pen) -> str:
    """The operator that strokes, fills, or does both."""
    if pen.fill is None:
        return "S"
    if not pen.width:
        return "f"
    return "B"
