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


def figure_files(drawing: Drawing, comma: bool) -> dict[str, bytes]:
    """By file ending, at the size that the figure has on a worksheet."""
    left, _, _, bottom = drawing.box
    figure = Figure((drawing.width / POINTS_PER_INCH, drawing.height / POINTS_PER_INCH))
    inches = Affine2D().translate(-left, -bottom).scale(1 / POINTS_PER_INCH, -1 / POINTS_PER_INCH)
    place = inches + figure.dpi_scale_trans
    shapes = [(_outline(path), path.pen) for path in drawing.paths]
    shapes += [shape for label in drawing.labels for shape in _label(label, comma)]
    files = {}
    # A user's own Matplotlib settings must not crop the figure.
    with rc_context({"svg.hashsalt": "baustatik", "savefig.bbox": None, "path.sketch": None}):
        for outline, pen in shapes:
            figure.add_artist(_patch(outline, pen, place))
        for ending, metadata in METADATA.items():
            with BytesIO() as buffer:
                paper = "white" if ending == "png" else "none"
                figure.savefig(buffer, format=ending, dpi=DPI, facecolor=paper, metadata=metadata)
                files[ending] = buffer.getvalue()
    return files


def _patch(outline: Outline, pen: Pen, place: Transform) -> PathPatch:
    # Matplotlib counts dashes in line widths.
    dashes = (0, [length / pen.width for length in pen.dash]) if pen.dash and pen.width else "-"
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
    steps: list[tuple[complex, Any]] = []
    for segment in path.segments:
        if isinstance(segment, tuple):
            steps += [(point, Outline.CURVE4) for point in segment]
        else:
            steps.append((segment, Outline.LINETO if steps else Outline.MOVETO))
    if path.closed:
        steps.append((steps[0][0], Outline.CLOSEPOLY))
    return Outline([(point.real, point.imag) for point, _ in steps], [code for _, code in steps])


def _label(label: Label, comma: bool) -> Iterator[tuple[Outline, Pen]]:
    """Letters are outlines, so that the files need no font."""
    letters, pen = lettering(label, comma), Pen(STROKE, label.colour)
    yield from ((_outline(Path(stroke, pen)), pen) for stroke in letters.strokes)
    for run in letters.runs:
        if run.text.strip():
            scale = run.size / text_to_path.FONT_SCALE
            place = Affine2D().scale(scale, -scale).translate(run.at.real, run.at.imag)
            yield _glyphs(run.text, run.font).transformed(place), Pen(0, fill=label.colour)


@lru_cache(maxsize=2048)
def _glyphs(text: str, font: File) -> Outline:
    corners, codes = text_to_path.get_text_path(FontProperties(fname=font), text, ismath=False)
    return Outline(corners, codes) if len(corners) else Outline([(0, 0)])
