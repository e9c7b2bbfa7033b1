"""The drawing model as SVG."""

from itertools import groupby

from ...model.drawing import Colour, Drawing, Label, Path, Pen, hex_colour, svg_outline
from .lettering import STROKE, TextRun, lettering
from .markup import escaped

# 8.5 pt labels come out a little smaller than the text of a web page.
PIXELS_PER_POINT = 1.7
FONTS = "'Times New Roman',Times,'Liberation Serif','STIX Two Text','Latin Modern Roman',serif"


def pixels(points: float) -> int:
    return max(1, round(PIXELS_PER_POINT * points))


def svg(drawing: Drawing, decimal: str, attributes: str = "") -> str:
    """An element that also stands alone as a file. `decimal` is the decimal sign."""
    left, top, _, _ = drawing.box
    groups = groupby(drawing.paths, key=lambda path: path.pen)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{pixels(drawing.width)}" '
        f'height="{pixels(drawing.height)}" '
        f'viewBox="{left:.1f} {top:.1f} {drawing.width:.1f} {drawing.height:.1f}" '
        f'font-family="{FONTS}" text-anchor="middle" '
        f'stroke-linecap="round" stroke-linejoin="round"{attributes}>'
        + "".join(_strokes(pen, list(paths)) for pen, paths in groups)
        + "".join(_label(label, decimal) for label in drawing.labels)
        + "</svg>"
    )


def _colour(colour: Colour | None) -> str:
    if colour is None:
        return "none"
    return hex_colour(colour)


def _strokes(pen: Pen, paths: list[Path]) -> str:
    style = f'fill="{_colour(pen.fill)}"'
    if pen.width:
        style += f' stroke="{_colour(pen.colour)}" stroke-width="{pen.width:g}"'
    if pen.dash:
        dash, gap = pen.dash
        style += f' stroke-dasharray="{dash:g} {gap:g}"'
    outlines = [svg_outline(path) for path in paths]
    # Strokes become one path. Filled paths stay apart, or their overlaps would cancel.
    if pen.fill is None:
        outlines = ["".join(outlines)]
    return f"<g {style}>" + "".join(f'<path d="{outline}"/>' for outline in outlines) + "</g>"


def _label(label: Label, decimal: str) -> str:
    letters = lettering(label, decimal)
    content = "".join(map(_text, letters.runs))
    if letters.strokes:
        pen = Pen(STROKE, label.colour)
        content += _strokes(pen, [Path(stroke, pen) for stroke in letters.strokes])
    return f'<g fill="{_colour(label.colour)}">{content}</g>'


def _text(run: TextRun) -> str:
    """Whichever font the reader has, a word keeps its measured length and a letter its middle."""
    style = f'font-size="{run.size:.2g}"'
    if run.italic:
        style += ' font-style="italic"'
    if len(run.text) > 1:
        style += f' textLength="{run.width:.1f}" lengthAdjust="spacingAndGlyphs"'
    text = escaped(run.text).replace(" ", "\u00a0")
    middle = run.at.real + run.width / 2
    return f'<text x="{middle:.1f}" y="{run.at.imag:.1f}" {style}>{text}</text>'
