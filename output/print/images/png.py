"""Figures and tables as PNG pictures, set by Typst as on a printed solution."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

from PIL import Image

from ...model.document import Block, Document, Figures, PageBreak, Table
from ...model.drawing import Drawing
from ..page_layout import BUNDLED, Layout
from ..pdf.engines import compile_typst
from ..typst.blocks import typst_source
from ..web.svg import PIXELS_PER_POINT

# Pixels of the picture for each pixel of the page, so that it stays sharp on a phone.
DENSITY = 2
COLOURS = 128
LAYOUT = Path(__file__).parent / "layout"


def pictures(subjects: Sequence[Drawing | Table], language: str) -> list[tuple[bytes, int]]:
    """Each one's file, and its width on the page in pixels."""
    blocks: list[Block] = []
    for subject in subjects:
        if blocks:
            blocks.append(PageBreak())
        if isinstance(subject, Drawing):
            blocks.append(Figures((subject,)))
        else:
            blocks.append(subject)
    source = typst_source(Document(language, "", tuple(blocks)), Layout(LAYOUT))
    pages = compile_typst(source, BUNDLED, format="png", ppi=72 * PIXELS_PER_POINT * DENSITY)
    if not isinstance(pages, list):  # Typst returns a single page by itself.
        pages = [pages]
    return [_shrunk(page) for page in pages]


def _shrunk(png: bytes) -> tuple[bytes, int]:
    """A few colours do for line drawings, and take half the room."""
    with Image.open(BytesIO(png)) as image, BytesIO() as buffer:
        reduced = image.convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE)
        reduced.save(buffer, "png")
        return buffer.getvalue(), image.width // DENSITY
