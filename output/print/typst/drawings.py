"""The drawing model for Typst: paths as SVG, and labels as formulas."""

from collections.abc import Sequence
from functools import lru_cache

from ...model.drawing import BLACK, Drawing, Label, Path, Pen, hex_colour, svg_outline
from .text_and_math import MathPrinter


def typst_drawing(drawing: Drawing, lettering: MathPrinter) -> str:
    left, top, right, bottom = drawing.box
    size = f"{drawing.width:.1f}pt,{drawing.height:.1f}pt"
    view_box = f"{left:.1f} {top:.1f} {drawing.width:.1f} {drawing.height:.1f}"
    origin = complex((left + right) / 2, bottom)
    labels = "".join([_label(label, origin, lettering) for label in drawing.labels])
    return f'drawing({size},"{view_box}","{_svg_paths(drawing.paths)}",{{{labels}}})'


def _label(label: Label, origin: complex, lettering: MathPrinter) -> str:
    body = lettering.plain(label.math)
    if body is None:
        body = f"inline({lettering.content(label.math)})"
    at = label.at - origin
    return f'tag({at.real:.1f}pt,{at.imag:.1f}pt,"{hex_colour(label.colour)}",{body});'


def _svg_paths(paths: Sequence[Path]) -> str:
    """Typst's work grows with the number of elements, so paths of one pen are joined where they may be.

    Strokes may change places until the next fill. Fills stay apart, or their overlaps would cancel.
    """
    elements: list[tuple[Pen, list[str]]] = []
    open_strokes: dict[Pen, list[str]] = {}
    for path in paths:
        pen = path.pen
        outline = svg_outline(path)
        if pen.fill is not None:
            elements.append((pen, [outline]))
            open_strokes = {}
        elif pen in open_strokes:
            open_strokes[pen].append(outline)
        else:
            open_strokes[pen] = [outline]
            elements.append((pen, open_strokes[pen]))
    return "".join([f"<path {_pen(pen)} d='{''.join(outlines)}'/>" for pen, outlines in elements])


@lru_cache(maxsize=256)  # A few dozen pens serve a thousand paths for each student.
def _pen(pen: Pen) -> str:
    """What differs from the black strokes without fill that style.typ starts from."""
    attributes = []
    if pen.fill:
        attributes.append(f"fill='{hex_colour(pen.fill)}'")
    if pen.width:
        if pen.colour != BLACK:
            attributes.append(f"stroke='{hex_colour(pen.colour)}'")
        attributes.append(f"stroke-width='{pen.width}'")
    else:
        attributes.append("stroke='none'")
    if pen.dash:
        dash, gap = pen.dash
        attributes.append(f"stroke-dasharray='{dash} {gap}'")
    return " ".join(attributes)
