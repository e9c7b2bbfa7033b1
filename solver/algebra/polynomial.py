"""Polynomials and piecewise polynomials. A diagram is one of these, never a list of samples."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, zip_longest
from typing import Literal

import numpy as np

from .scalars import close, is_exact

Side = Literal["before", "after"]
OTHER_SIDE: dict[Side | None, Side | None] = {"before": "after", "after": "before", None: None}

# A term below this share of the largest one is round-off.
NEGLIGIBLE_TERM = 1e-11
# A root within this share of a stretch from one of its ends lies on that end.
END_MARGIN = 1e-6
# An extreme must stand out from the ends of its piece by this share of the peak to be seen.
VISIBLE_SHARE = 0.004


@dataclass(frozen=True, slots=True)
class Polynomial:
    """Coefficients from the constant upwards."""

    coefficients: tuple[float, ...] = ()

    @staticmethod
    def through(start: float, end: float, values: tuple[float, ...]) -> "Polynomial":
        """The polynomial with these values, evenly spaced from start to end.

        Newton's forward formula, with s = (x − start) / step: the k-th difference of the values
        multiplies s (s − 1) … (s − k + 1) / k!. The values 0, 3, 0 from x = 0 to 4 have the
        differences 3 and −6, which gives 3 s − 3 s (s − 1) = 3 x − 0.75 x².
        """
        result = Polynomial(values[:1])
        basis = Polynomial((1.0,))
        differences = list(values)
        for k in range(1, len(values)):
            step = (end - start) / (len(values) - 1)
            basis = basis * Polynomial((-start / step - (k - 1), 1 / step)) * (1 / k)
            differences = [b - a for a, b in pairwise(differences)]
            result += basis * differences[0]
        return result

    def __call__(self, x: float) -> float:
        total = 0.0
        for coefficient in reversed(self.coefficients):
            total = total * x + coefficient
        return total

    def __add__(self, other: "Polynomial") -> "Polynomial":
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=0.0)
        return Polynomial(tuple([a + b for a, b in pairs]))

    def __sub__(self, other: "Polynomial") -> "Polynomial":
        return self + other * -1

    def __mul__(self, other: "Polynomial | float") -> "Polynomial":
        if not isinstance(other, Polynomial):
            if not other:
                return Polynomial()
            return Polynomial(tuple([c * other for c in self.coefficients]))
        product = [0.0] * (len(self.coefficients) + len(other.coefficients) - 1)
        for i, a in enumerate(self.coefficients):
            for k, b in enumerate(other.coefficients):
                product[i + k] += a * b
        return Polynomial(tuple(product))

    def derivative(self) -> "Polynomial":
        return Polynomial(tuple([i * c for i, c in enumerate(self.coefficients) if i]))

    def integral(self, start: float = 0.0, value: float = 0.0) -> "Polynomial":
        """The antiderivative that has this value at `start`."""
        rising = [c / (i + 1) for i, c in enumerate(self.coefficients)]
        through_origin = Polynomial((0.0, *rising))
        return Polynomial((value - through_origin(start), *rising))

    def shifted(self, origin: float, stretch: float = 1) -> "Polynomial":
        """The same curve in t, where x = origin + stretch · t."""
        result = Polynomial()
        for coefficient in reversed(self.coefficients):
            result = result * Polynomial((origin, stretch)) + Polynomial((coefficient,))
        return result

    def trimmed(self, reach: float) -> "Polynomial":
        """Without the highest terms that are only round-off for x up to `reach`."""
        sizes = [abs(float(c)) * float(reach) ** i for i, c in enumerate(self.coefficients)]
        limit = NEGLIGIBLE_TERM * max(sizes, default=0.0)
        while sizes and sizes[-1] <= limit:
            sizes.pop()
        return Polynomial(self.coefficients[: len(sizes)])

    def roots(self, start: float, end: float) -> list[float]:
        """The real zeros strictly between start and end; of symbolic ones, those with a formula."""
        coefficients = self.trimmed(max(abs(start), abs(end))).coefficients
        degree = len(coefficients) - 1
        if degree < 1:
            return []
        margin = END_MARGIN * float(end - start)
        low, high = float(start) + margin, float(end) - margin
        inside = sorted(x for x in _real_roots(coefficients) if low < x < high)
        if inside and degree > 1 and any(map(is_exact, coefficients)):
            from .exact import exact_roots

            return exact_roots(coefficients, inside, end)
        return inside

    def has_root_without_formula(self, start: float, end: float) -> bool:
        """Whether `roots` leaves one out. A result that needs them all must then be refused."""
        if not any(map(is_exact, self.coefficients)):
            return False
        return len(self.roots(start, end)) < len(self.sampled().roots(float(start), float(end)))

    def sampled(self) -> "Polynomial":
        """Without its symbols, for drawing."""
        return Polynomial(tuple(map(float, self.coefficients)))


def _real_roots(coefficients: tuple[float, ...]) -> list[float]:
    """Only the root of a straight line keeps its symbols."""
    if len(coefficients) == 2:
        constant, slope = coefficients
        return [-constant / slope]
    roots = np.roots([float(c) for c in reversed(coefficients)])
    return [float(root.real) for root in roots if not root.imag]


@dataclass(frozen=True, slots=True)
class Piecewise:
    """One polynomial between each two breaks. All of them count x from the same origin."""

    breaks: tuple[float, ...]
    polynomials: tuple[Polynomial, ...]

    @staticmethod
    def single(end: float, *coefficients: float) -> "Piecewise":
        return Piecewise((0.0, end), (Polynomial(coefficients),))

    def pieces(self) -> Iterator[tuple[float, float, Polynomial]]:
        for (start, end), polynomial in zip(pairwise(self.breaks), self.polynomials, strict=True):
            yield start, end, polynomial

    def joints(self) -> Iterator[tuple[float, Polynomial, Polynomial]]:
        """Each inner break, with the polynomials before and after it."""
        return zip(self.breaks[1:-1], self.polynomials[:-1], self.polynomials[1:], strict=True)

    def piece_at(self, x: float, side: Side | None = None) -> Polynomial:
        """At a break it is the piece after it, unless `side` says otherwise."""
        for i, place in enumerate(self.breaks[1:-1]):
            if close(x, place, self.breaks[-1]):
                if side == "before":
                    return self.polynomials[i]
                return self.polynomials[i + 1]
            if x < place:
                return self.polynomials[i]
        return self.polynomials[-1]

    def __call__(self, x: float, side: Side | None = None) -> float:
        return self.piece_at(x, side)(x)

    def plus(self, other: Polynomial) -> "Piecewise":
        return Piecewise(self.breaks, tuple([p + other for p in self.polynomials]))

    def times(self, factor: Polynomial | float) -> "Piecewise":
        return Piecewise(self.breaks, tuple([p * factor for p in self.polynomials]))

    def derivative(self) -> "Piecewise":
        return Piecewise(self.breaks, tuple([p.derivative() for p in self.polynomials]))

    def integral(self, value: float = 0.0) -> "Piecewise":
        """The continuous antiderivative that starts with this value."""
        polynomials = []
        for start, end, polynomial in self.pieces():
            polynomials.append(polynomial.integral(start, value))
            value = polynomials[-1](end)
        return Piecewise(self.breaks, tuple(polynomials))

    def area(self) -> float:
        return self.integral()(self.breaks[-1])

    def extremes(self) -> list[float]:
        """The places inside the pieces where the slope is zero."""
        places = []
        for start, end, polynomial in self.pieces():
            places += polynomial.derivative().roots(start, end)
        return places

    def distinct_extremes(self) -> list[float]:
        """Without those that hardly differ from the value at an end of their piece."""
        least = VISIBLE_SHARE * self.peak()
        places = []
        for start, end, polynomial in self.pieces():
            for x in polynomial.derivative().roots(start, end):
                value = float(polynomial(x))
                from_start = abs(value - float(polynomial(start)))
                from_end = abs(value - float(polynomial(end)))
                if min(from_start, from_end) > least:
                    places.append(x)
        return places

    def peak(self) -> float:
        """The largest size of any value."""
        largest = 0.0
        for start, end, polynomial in self.pieces():
            curve = polynomial.sampled()
            places = [float(start), float(end)]
            if len(curve.coefficients) > 2:
                places += curve.derivative().roots(float(start), float(end))
            for x in places:
                largest = max(largest, abs(curve(x)))
        return largest

    def combined(self, other: "Piecewise") -> "Piecewise":
        """The sum of two functions over the same stretch."""
        breaks = distinct([*self.breaks, *other.breaks], self.breaks[-1])
        return Piecewise(breaks, tuple(self.piece_at(x) + other.piece_at(x) for x in breaks[:-1]))


def distinct(places: list[float], scale: float) -> tuple[float, ...]:
    """The places in order, without those that differ by round-off only."""
    kept: list[float] = []
    for place in sorted(places):
        if not kept or not close(place, kept[-1], scale):
            kept.append(place)
    return tuple(kept)
