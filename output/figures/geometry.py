"""Points and directions on the page, as complex numbers x + yi in pt, with y running down.

Multiplying by a direction turns: `way * 1j` points to the right of someone who walks along `way`,
which is a member's dashed side. So `at + way * (6 + 2j)` lies 6 pt ahead and 2 pt to that side.
"""

import cmath
import math
from collections.abc import Sequence

RIGHT = 1 + 0j
LEFT = -1 + 0j
UP = -1j
DOWN = 1j
# Directions within about 45° of each other have a `dot` above this.
ROUGHLY_ALONG = 0.7
# Points closer than this, in pt, are one point.
SAME_PLACE = 0.01


def turn(degrees: float) -> complex:
    """The factor that turns a direction counter-clockwise on the page."""
    return cmath.exp(-1j * math.radians(degrees))


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else RIGHT


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def signed(way: complex, sense: float) -> complex:
    """The direction for a positive sense, and else its opposite."""
    return way if sense > 0 else -way


def is_roughly_level(way: complex) -> bool:
    return abs(way.real) > ROUGHLY_ALONG


def coincide(first: complex, second: complex) -> bool:
    return abs(first - second) < SAME_PLACE


def divided(start: complex, end: complex, parts: int) -> list[complex]:
    """The points that divide a line into equal parts, with both of its ends."""
    return [start + (end - start) * i / parts for i in range(parts + 1)]


def crowding(side: complex, taken: Sequence[complex]) -> float:
    """The cosine to the nearest direction that is taken: 1 is on top of it, and −1 opposite."""
    return max((dot(side, other) for other in taken), default=-1.0)
