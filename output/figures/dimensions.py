"""Dimension chains, outside everything else."""

from collections.abc import Iterable
from itertools import pairwise

from ...solver.algebra.polynomial import distinct
from ...solver.algebra.scalars import close, is_exact
from ...solver.model.structure import Member
from ..model.drawing import GREY, Pen
from ..model.formula import fenced, word
from .canvas import Canvas
from .geometry import RIGHT, UP, divided
from .subjects import subject
from .view import View

LINE = Pen(0.35)
TICK = Pen(0.7)
EXTENSION = Pen(0.3, GREY)
# In pt.
ROOM_FOR_UNIT = 30
ROOM_FOR_LENGTH = 14
OFFSETS = (13, 22, 31, 40, 50)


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
    """From the member's start, with a thin line to each place."""
    places = distinct([0.0, *distances], member.length)
    feet = [view.along(member, x) for x in places]
    side, offset = _free_line(canvas, feet[0], feet[-1], view.outer_side(member))
    for foot in feet:
        canvas.line([foot + side * 2, foot + side * offset], EXTENSION, solid=False)
    marks = [(x, foot + side * offset) for x, foot in zip(places, feet, strict=True)]
    dimension_chain(canvas, view, marks, side, "m", is_short=True)


def _free_line(
    canvas: Canvas, start: complex, end: complex, outer: complex
) -> tuple[complex, float]:
    """The side and the offset of the nearest parallel that has room, with its figures beyond it."""
    probes = divided(start, end, max(2, round(abs(end - start) / 8)))
    for offset in OFFSETS:
        for side in (outer, -outer):
            if all(canvas.is_free(probe + side * (offset + 3), 5, 5) for probe in probes):
                return side, offset
    canvas.crowding += 1
    return outer, OFFSETS[0]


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
    canvas: Canvas,
    view: View,
    marks: list[tuple[float, complex]],
    side: complex,
    unit: str,
    is_short: bool = False,
) -> None:
    """A mark is a coordinate with its point on the page. The lengths stand on the given side.

    Either every length has its unit, as in a chain that `is_short`, or it stands once at the end.
    """
    if len(marks) < 2:
        return
    points = [point for _, point in marks]
    way = (points[-1] - points[0]) / abs(points[-1] - points[0])
    _draw_ticked_line(canvas, points, way)
    roomy = (
        is_short or side == RIGHT or all(abs(q - p) > ROOM_FOR_UNIT for p, q in pairwise(points))
    )
    if any(abs(q - p) < ROOM_FOR_LENGTH for p, q in pairwise(points)):
        canvas.crowding += 1
    own_unit = unit if roomy else ""
    for (start, p), (end, q) in pairwise(marks):
        middle = (p + q) / 2
        text = view.given(end - start, own_unit, "root")
        # Its subject stops short of the ticks, which it shares with its neighbours.
        stretch = subject("length", [middle + (p - middle) / 2, middle + (q - middle) / 2])
        canvas.label(text, [(middle, side), (middle, -side)], of=stretch)
    if unit and not roomy and not view.symbolic:
        canvas.caption(fenced(word(unit), "[]"), (points[-1] + way * 4, way))


def _draw_ticked_line(canvas: Canvas, points: list[complex], way: complex) -> None:
    canvas.line([points[0] - way * 3, points[-1] + way * 3], LINE, solid=False)
    for at in points:
        canvas.line([at - way * 3j, at + way * 3j], LINE, solid=False)
    slash = way * (1.7 - 1.7j)
    for at in points:
        canvas.paint([at - slash, at + slash], TICK)
