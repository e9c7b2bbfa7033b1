"""A diagram rebuilt from single values of the stiffness solve, to confirm extremes and areas.

Between its breaks, a diagram is a polynomial of known degree, so a few values inside each stretch
give it exactly. This shares no code with `algebra.polynomial`, which the hand methods use.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..algebra.linear import Array

# As shares of the whole stretch, and of a piece's largest coefficient.
SAME_BREAK, NO_COEFFICIENT = 1e-9, 1e-12
# As shares of the curve's scale: values that tie, and the rise over the whole stretch that is level.
TIE, LEVEL = 1e-8, 1e-7


class _CurvePiece(NamedTuple):
    """The coefficients, highest first, are in t, which runs from −1 to 1."""

    start: float
    end: float
    coefficients: Array

    def place(self, t: float) -> float:
        return self.start + (t + 1) / 2 * (self.end - self.start)

    def t_at(self, x: float) -> float:
        return 2 * (x - self.start) / (self.end - self.start) - 1

    def value(self, t: float) -> float:
        return float(np.polyval(self.coefficients, t))

    def slope(self, t: float) -> float:
        return float(np.polyval(np.polyder(self.coefficients), t)) * 2 / (self.end - self.start)


class SampledCurve:
    def __init__(
        self, function: Callable[[float], float], breaks: Iterable[float], degree: int
    ) -> None:
        """`function` is never called at a break, so it may jump there."""
        self.breaks = _distinct(breaks)
        self.length = self.breaks[-1] - self.breaks[0]
        # Chebyshev's points keep round-off small.
        points = np.cos(np.pi * (np.arange(degree + 1) + 0.5) / (degree + 1))
        powers = np.vander(points)
        self.pieces = []
        for start, end in pairwise(self.breaks):
            places = start + (points + 1) / 2 * (end - start)
            values = [function(x) for x in places.tolist()]
            self.pieces.append(_CurvePiece(start, end, np.linalg.solve(powers, values)))

    def value(self, x: float) -> float:
        """Zero beyond either end."""
        if not self.breaks[0] < x < self.breaks[-1]:
            return 0.0
        piece = self.pieces[bisect_right(self.breaks, x) - 1]
        return piece.value(piece.t_at(x))

    def extreme(self, sign: int) -> float:
        """The greatest (sign +1) or the least (sign −1) value."""
        return sign * max(sign * value for _, value in self._candidates())

    def extreme_place(self, sign: int, near: float, scale: float) -> float:
        """Of all places that have the extreme value, the one that is nearest to `near`."""
        candidates = list(self._candidates())
        # Round-off moves the top of a very flat curve far, so a level place counts as a top too.
        for piece in self.pieces:
            t = piece.t_at(near)
            if abs(t) <= 1 and abs(piece.slope(t)) * self.length <= LEVEL * scale:
                candidates.append((near, piece.value(t)))
        best = max(sign * value for _, value in candidates)
        places = [x for x, value in candidates if sign * value >= best - TIE * scale]
        return min(places, key=lambda x: abs(x - near))

    def area(self, sign: int) -> float:
        """Of those stretches in which the curve has this sign."""
        total = 0.0
        for piece in self.pieces:
            limits = sorted([-1.0, *_zeros(piece.coefficients), 1.0])
            areas = np.diff(np.polyval(np.polyint(piece.coefficients), limits))
            total += float(areas[sign * areas > 0].sum()) * (piece.end - piece.start) / 2
        return total

    def _candidates(self) -> Iterator[tuple[float, float]]:
        """Each piece's ends and level places, with their values."""
        for piece in self.pieces:
            slope = np.asarray(np.polyder(piece.coefficients), float)
            for t in (-1.0, *_zeros(slope), 1.0):
                yield piece.place(t), piece.value(t)


def _zeros(coefficients: Array) -> list[float]:
    """Those between −1 and 1. Round-off can make a double zero complex, so real parts count."""
    sizes = np.abs(coefficients)
    leading = int(np.argmax(sizes > NO_COEFFICIENT * sizes.max()))
    roots = np.roots(coefficients[leading:])
    return [t for t in roots.real.tolist() if -1 < t < 1]


def _distinct(breaks: Iterable[float]) -> list[float]:
    first, *others = sorted(map(float, breaks))
    least = SAME_BREAK * (others[-1] - first)
    kept = [first]
    for place in others:
        if place - kept[-1] > least:
            kept.append(place)
    return kept
