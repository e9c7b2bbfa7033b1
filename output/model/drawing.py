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

BLACK, WHITE, GREY = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0), (0.45, 0.45, 0.45)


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


@dataclass(frozen=True, slots=True)
class Label:
    """Centred on `at`, which lies on its baseline. `box` is the room that it takes."""

    math: Math
    at: complex
    box: Box
    colour: Colour = BLACK


@dataclass(frozen=True, slots=True)
class Drawing:
    """`box` is (left, top, right, bottom), and holds everything."""

    box: Box
    paths: tuple[Path, ...]
    labels: tuple[Label, ...] = ()

    @property
    def width(self) -> float:
        return self.box[2] - self.box[0]

    @property
    def height(self) -> float:
        return self.box[3] - self.box[1]


@lru_cache(maxsize=256)
def hex_colour(colour: Colour) -> str:
    return "#" + bytes(round(255 * part) for part in colour).hex()


@lru_cache(maxsize=16384)
def svg_outline(path: Path) -> str:
    first, *rest = path.segments
    parts = [("C" if isinstance(s, tuple) else "L") + coordinates(s) for s in rest]
    return f"M{coordinates(first)}{''.join(parts)}{'Z' * path.closed}"


@lru_cache(maxsize=32768)
def coordinates(segment: Segment) -> str:
    """As PDF and SVG both write them. Most points come again in a problem's other figures."""
    if isinstance(segment, tuple):
        return " ".join([f"{round(p.real, 2) + 0:g} {round(p.imag, 2) + 0:g}" for p in segment])
    return f"{round(segment.real, 1) + 0:g} {round(segment.imag, 1) + 0:g}"
