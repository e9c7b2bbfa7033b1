"""Arrowheads, arcs, bands and sizes, read from the paths and labels of a finished drawing."""

import math
from itertools import pairwise
from typing import NamedTuple

from baustatik.output.figures.arrows import LOAD
from baustatik.output.figures.structure import BAR, BEAM
from baustatik.output.model.formula import Token


class ReadArrow(NamedTuple):
    tail: complex
    tip: complex
    heads: int
    dashed: bool


class ReadArc(NamedTuple):
    centre: complex
    radius: float
    start: complex
    middle: complex
    counter_clockwise: bool
    dashed: bool


def scale_and_origin(drawing, structure):
    """From the drawn members, which lie on top of the stems of clamps with the same pen."""
    strokes = [path.segments for path in drawing.paths if path.pen in (BEAM, BAR)]
    lines = [stroke for stroke in strokes if len(stroke) == 2][-len(structure.members) :]
    drawn = [point for line in lines for point in line]
    real = [complex(n.x, n.z) for m in structure.members.values() for n in (m.start, m.end)]
    scale = abs(drawn[1] - drawn[0]) / abs(real[1] - real[0])
    origin = drawn[0] - scale * real[0]
    for place, point in zip(real, drawn, strict=True):
        assert abs(origin + scale * place - point) < 0.01, "the members are not drawn to scale"
    return scale, origin


def read_sizes(drawing):
    """The numbers in the labels of loads, each with the points of its subjects."""
    sizes = []
    for label in drawing.labels:
        if label.colour == LOAD:
            tokens = [atom for atom in label.math.atoms if isinstance(atom, Token)]
            numbers = [float(token.text) for token in tokens if token.kind == "number"]
            points = [p for subject in label.subjects for stroke in subject.strokes for p in stroke]
            sizes += [(number, points) for number in numbers]
    return sizes


def read_head(path):
    """The tip and the direction of a small filled triangle."""
    if path.pen.fill != LOAD:
        return None
    tip, left, right = path.segments
    return tip, unit(tip - (left + right) / 2)


def read_arc(path):
    """By the circle through three of its points. The head makes up the last 150/r degrees."""
    points = _points(path)
    a, b, c = points[0], points[len(points) // 2], points[-1]
    ratio = (c - a) / (b - a)
    centre = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    radius = abs(a - centre)
    counter_clockwise = ratio.imag < 0
    half_head = math.radians(75 / radius) * (-1 if counter_clockwise else 1)
    middle = centre + (b - centre) * complex(math.cos(half_head), math.sin(half_head))
    return ReadArc(centre, radius, a, middle, counter_clockwise, bool(path.pen.dash))


def read_bands(drawing):
    """The outlines of the tinted areas, each from one end of its base to the other."""
    tinted = [path for path in drawing.paths if path.pen.colour == LOAD and path.closed]
    return [_points(path) for path in tinted if path.pen.fill not in (LOAD, None)]


def _points(path):
    points = []
    for segment in path.segments:
        if not isinstance(segment, tuple):
            points.append(segment)
            continue
        a, (b, c, d) = points[-1], segment
        for t in (i / 8 for i in range(1, 9)):
            points.append((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d)
    return points


def shared_area(first, second):
    """In pt², by counting the points of a grid that lie in both."""
    ranges = []
    for part in (lambda point: point.real, lambda point: point.imag):
        low = max(min(map(part, first)), min(map(part, second)))
        high = min(max(map(part, first)), max(map(part, second)))
        ranges.append([low + 0.37 + i for i in range(max(0, round(high - low)))])
    grid = (complex(x, y) for x in ranges[0] for y in ranges[1])
    return sum(contains(first, point) and contains(second, point) for point in grid)


def contains(outline, point):
    """Whether a ray to the right crosses the outline an odd number of times."""
    crossings = 0
    for a, b in pairwise([*outline, outline[0]]):
        if (a.imag > point.imag) != (b.imag > point.imag):
            x = a.real + (point.imag - a.imag) / (b.imag - a.imag) * (b.real - a.real)
            crossings += x > point.real
    return crossings % 2 == 1


def direction(member):
    return complex(*map(float, member.direction))


def leaving(member, node):
    return direction(member) if member.start.name == node else -direction(member)


def unit(vector):
    return vector / abs(vector)


def is_along(vector, way):
    return abs(vector) > 0 and abs(unit(vector) - unit(way)) < 0.02
