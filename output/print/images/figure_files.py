"""The drawing model as PDF, SVG and PNG files, through Matplotlib."""

from collections.abc import Iterator
from functools import lru_cache
from io import BytesIO
from pathlib import Path as File
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Transform

from ...model.drawing import Drawing, Label, Path, Pen
from ..web.lettering import STROKE, lettering

DPI = 300
POINTS_PER_INCH = 72
# Without a date, the same figure is the same file.
METADATA: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
    "png": {},
}


def figure_files(drawing: Drawing, decimal: str) -> dict[str, bytes]:
    """By file ending, at the size that the figure has on a worksheet.

    `decimal` is the decimal sign.
    """
    left, _, _, bottom = drawing.box
    figure = Figure((drawing.width / POINTS_PER_INCH, drawing.height / POINTS_PER_INCH))
    inches = Affine2D().translate(-left, -bottom).scale(1 / POINTS_PER_INCH, -1 / POINTS_PER_INCH)
    place = inches + figure.dpi_scale_trans
    shapes = [(_outline(path), path.pen) for path in drawing.paths]
    for label in drawing.labels:
        shapes += _label(label, decimal)
    # A user's own Matplotlib settings must not crop the figure.
    with rc_context({"svg.hashsalt": "baustatik", "savefig.bbox": None, "path.sketch": None}):
        for outline, pen in shapes:
            figure.add_artist(_patch(outline, pen, place))
        return {ending: _saved(figure, ending) for ending in METADATA}


def _saved(figure: Figure, ending: str) -> bytes:
    paper = "white" if ending == "png" else "none"
    with BytesIO() as buffer:
        figure.savefig(buffer, format=ending, dpi=DPI, facecolor=paper, metadata=METADATA[ending])
        return buffer.getvalue()


def _patch(outline: Outline, pen: Pen, place: Transform) -> PathPatch:
    dashes: str | tuple[float, list[float]] = "-"
    if pen.dash and pen.width:
        # Matplotlib counts dashes in line widths.
        dashes = (0, [length / pen.width for length in pen.dash])
    return PathPatch(
        outline,
        transform=place,
        facecolor=pen.fill or "none",
        edgecolor=pen.colour if pen.width else "none",
        linewidth=pen.width,
        linestyle=dashes,
        capstyle="round",
        joinstyle="round",
        snap=False,
        clip_on=False,
    )


def _outline(path: Path) -> Outline:
    points: list[complex] = []
    codes = []
    for segment in path.segments:
        if isinstance(segment, tuple):
            points += segment
            codes += [Outline.CURVE4] * len(segment)
        else:
            points.append(segment)
            codes.append(Outline.LINETO)
    codes[0] = Outline.MOVETO
    if path.closed:
        points.append(points[0])
        codes.append(Outline.CLOSEPOLY)
    return Outline([(point.real, point.imag) for point in points], codes)


def _label(label: Label, decimal: str) -> Iterator[tuple[Outline, Pen]]:
    """Letters are outlines, so that the files need no font."""
    letters = lettering(label, decimal)
    pen = Pen(STROKE, label.colour)
    for stroke in letters.strokes:
        yield _outline(Path(stroke, pen)), pen
    for run in letters.runs:
        if run.text.strip():
            scale = run.size / text_to_path.FONT_SCALE
            place = Affine2D().scale(scale, -scale).translate(run.at.real, run.at.imag)
            yield _glyphs(run.text, run.font).transformed(place), Pen(0, fill=label.colour)


@lru_cache(maxsize=2048)  # Labels recur, and each outline takes 0.2 ms.
def _glyphs(text: str, font: File) -> Outline:
    corners, codes = text_to_path.get_text_path(FontProperties(fname=font), text, ismath=False)
    if len(corners) == 0:
        return Outline([(0, 0)])
    return Outline(corners, codes)
