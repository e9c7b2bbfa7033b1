"""The drawing model: paths and labels, in pt, with y running down. A point is x + yi."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from .formula import Math

LABEL_SIZE = 8.5
Colour = tuple[float, float, float]
Box = tuple[float, float, float, float]
# A point continues the path with a line, and three points with a cubic Bézier curve.
Segment = complex | tuple[complex, complex, complex]
# Points joined by straight lines, or a single point.
Stroke = tuple[complex, ...]

BLACK = (0.0, 0.0, 0.0)
WHITE = (1.0, 1.0, 1.0)
GREY = (0.45, 0.45, 0.45)


class Pen(NamedTuple):
    """A pen of no width only fills."""

    width: float = 0.5
    colour: Colour = BLACK
    fill: Colour | None = None
    dash: tuple[float, float] | None = None


class Path(NamedTuple):
    """The first segment is the starting point."""

    segments: tuple[Segment, ...]
    pen: Pen
    closed: bool = False


class Subject(NamedTuple):
    """What a label labels. Its rivals are the other things of its `kind`, such as "node"."""

    kind: str
    strokes: tuple[Stroke, ...]


@dataclass(frozen=True, slots=True)
class Label:
    """Centred on `at`, which lies on its baseline. `box` is the room that it takes.

    It is nearer to each of its `subjects` than to their rivals, or a leader ties it to the first.
    A caption has none.
    """

    math: Math
    at: complex
    box: Box
    colour: Colour = BLACK
    subjects: tuple[Subject, ...] = ()


@dataclass(frozen=True, slots=True)
class Drawing:
    """`box` is (left, top, right, bottom), and holds everything.

    `crowding` counts the makeshifts, such as leaders, that a larger scale might do without.
    """

    box: Box
    paths: tuple[Path, ...]
    labels: tuple[Label, ...] = ()
    crowding: int = 0

    @property
    def width(self) -> float:
        left, _, right, _ = self.box
        return right - left

    @property
    def height(self) -> float:
        _, top, _, bottom = self.box
        return bottom - top


@lru_cache(maxsize=256)  # A few colours serve every path and label.
def hex_colour(colour: Colour) -> str:
    return "#" + bytes(round(255 * part) for part in colour).hex()


@lru_cache(maxsize=16384)  # Four paths in five have been in an earlier figure.
def svg_outline(path: Path) -> str:
    start, *segments = path.segments
    outline = "M" + coordinates(start)
    for segment in segments:
        command = "C" if isinstance(segment, tuple) else "L"
        outline += command + coordinates(segment)
    if path.closed:
        outline += "Z"
    return outline


@lru_cache(maxsize=32768)  # Rounding is slow, and two points in three come again.
def coordinates(segment: Segment) -> str:
    """As PDF and SVG both write them. Curves get one more decimal than lines."""
    if isinstance(segment, tuple):
        return " ".join([_rounded(point, 2) for point in segment])
    return _rounded(segment, 1)


def _rounded(point: complex, decimals: int) -> str:
    # Adding zero turns −0 into 0.
    x = round(point.real, decimals) + 0
    y = round(point.imag, decimals) + 0
    return f"{x:g} {y:g}"
