"""Dimension chains, outside everything else."""

from collections.abc import Iterable
from itertools import pairwise

from ...solver.algebra.polynomial import distinct
from ...solver.algebra.scalars import close, is_exact
from ..model.drawing import Pen
from ..model.formula import fenced, word
from ..notation.numbers import given_digits
from .canvas import Canvas
from .view import View, direction

LINE, TICK = Pen(0.35), Pen(0.7)


def draw_dimensions(canvas: Canvas, view: View, places: Iterable[tuple[str, float]]) -> None:
    """Measure the nodes, and the given places on members."""
    structure = view.structure
    xs, zs = [n.x for n in structure.nodes.values()], [n.z for n in structure.nodes.values()]
    slanted: dict[str, list[float]] = {}
    for name, at in places:
        member = structure.members[name]
        x, z = member.position(at)
        if member.node_at(at):
            continue
        if not member.direction[0]:
            zs.append(z)
        elif not member.direction[1] or is_exact(x) or close(x, round(x, 3)):
            xs.append(x)
        else:
            slanted.setdefault(name, [0.0]).append(at)
    for name, distances in slanted.items():
        member = structure.members[name]
        side = -view.outwards(view.along(member, member.length / 2), direction(member) * 1j)
        marks = [
            (at, view.along(member, at) + side * 11) for at in distinct(distances, member.length)
        ]
        dimension_chain(canvas, view, marks, side, "")
    canvas.settle()
    _, _, right, bottom = canvas.bounds()
    size = structure.typical_length
    level = [(x, complex(view.at(x, 0).real, bottom + 15)) for x in distinct(xs, size)]
    upright = [(z, complex(right + 7, view.at(0, z).imag)) for z in distinct(zs, size)]
    dimension_chain(canvas, view, level, -1j, "m")
    dimension_chain(canvas, view, upright, 1, "m")


def dimension_chain(
    canvas: Canvas, view: View, marks: list[tuple[float, complex]], side: complex, unit: str
) -> None:
    if len(marks) < 2:
        return
    first, last = marks[0][1], marks[-1][1]
    way = (last - first) / abs(last - first)
    canvas.line([first - way * 3, last + way * 3], LINE, solid=False)
    for _, at in marks:
        canvas.line([at - way * 3j, at + way * 3j], LINE, solid=False)
    for _, at in marks:
        canvas.paint([at - way * (1.7 - 1.7j), at + way * (1.7 - 1.7j)], TICK)
    # Either every figure has its unit, or it stands once at the end of the chain.
    roomy = side == 1 or all(abs(q - p) > 30 for (_, p), (_, q) in pairwise(marks))
    for (start, p), (end, q) in pairwise(marks):
        value = view.value(end - start, unit if roomy else "", "root", given_digits(end - start))
        canvas.label(value, [((p + q) / 2, side), ((p + q) / 2, -side)])
    if unit and not roomy and not view.symbolic:
        canvas.label(fenced(word(unit), "[]"), [(last + way * 4, way)])
