"""Dimension chains, outside everything else."""

from collections.abc import Iterable
from itertools import pairwise

from ...solver.algebra.polynomial import distinct
from ...solver.algebra.scalars import close, is_exact
from ...solver.model.structure import Member
from ..model.drawing import Pen
from ..model.formula import fenced, word
from ..notation.numbers import given_digits
from .canvas import Canvas
from .geometry import RIGHT, UP
from .view import View

LINE = Pen(0.35)
TICK = Pen(0.7)
ROOM_FOR_UNIT = 30  # pt


def draw_dimensions(canvas: Canvas, view: View, places: Iterable[tuple[str, float]]) -> None:
    """Measure the nodes, and the given places on members.

    A place on a slanted member is measured along that member if its x is no round number.
    """
    structure = view.structure
    xs = [node.x for node in structure.nodes.values()]
    zs = [node.z for node in structure.nodes.values()]
    slanted: dict[str, list[float]] = {}
    for name, distance in places:
        member = structure.members[name]
        if member.node_at(distance):
            continue
        x, z = member.position(distance)
        cos, sin = member.direction
        if cos == 0:
            zs.append(z)
        elif sin == 0 or is_exact(x) or close(x, round(x, 3)):
            xs.append(x)
        else:
            slanted.setdefault(name, []).append(distance)
    for name, distances in slanted.items():
        _measure_along(canvas, view, structure.members[name], distances)
    _measure_outside(canvas, view, xs, zs)


def _measure_along(canvas: Canvas, view: View, member: Member, distances: list[float]) -> None:
    side = -view.outer_side(member)
    places = distinct([0.0, *distances], member.length)
    marks = [(x, view.along(member, x) + side * 11) for x in places]
    dimension_chain(canvas, view, marks, side, "")


def _measure_outside(canvas: Canvas, view: View, xs: list[float], zs: list[float]) -> None:
    """One chain below all that is drawn, and one to its right."""
    canvas.settle()
    _, _, right, bottom = canvas.bounds()
    size = view.structure.typical_length
    level = [(x, complex(view.at(x, 0).real, bottom + 15)) for x in distinct(xs, size)]
    upright = [(z, complex(right + 7, view.at(0, z).imag)) for z in distinct(zs, size)]
    dimension_chain(canvas, view, level, UP, "m")
    dimension_chain(canvas, view, upright, RIGHT, "m")


def dimension_chain(
    canvas: Canvas, view: View, marks: list[tuple[float, complex]], side: complex, unit: str
) -> None:
    """A mark is a coordinate with its point on the page. The lengths stand on the given side."""
    if len(marks) < 2:
        return
    points = [point for _, point in marks]
    way = (points[-1] - points[0]) / abs(points[-1] - points[0])
    _draw_ticked_line(canvas, points, way)
    # Either every figure has its unit, or it stands once at the end of the chain.
    roomy = side == RIGHT or all(abs(q - p) > ROOM_FOR_UNIT for p, q in pairwise(points))
    own_unit = unit if roomy else ""
    for (start, p), (end, q) in pairwise(marks):
        length = end - start
        middle = (p + q) / 2
        text = view.value(length, own_unit, "root", given_digits(length))
        canvas.label(text, [(middle, side), (middle, -side)])
    if unit and not roomy and not view.symbolic:
        canvas.label(fenced(word(unit), "[]"), [(points[-1] + way * 4, way)])


def _draw_ticked_line(canvas: Canvas, points: list[complex], way: complex) -> None:
    canvas.line([points[0] - way * 3, points[-1] + way * 3], LINE, solid=False)
    for at in points:
        canvas.line([at - way * 3j, at + way * 3j], LINE, solid=False)
    slash = way * (1.7 - 1.7j)
    for at in points:
        canvas.paint([at - slash, at + slash], TICK)
