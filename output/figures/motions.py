"""A structure that moves: deflected, or as a kinematic chain."""

from itertools import pairwise

from ...solver.algebra.polynomial import Side, distinct
from ...solver.mechanics.kinematics import Motion
from ...solver.model.quantities import Point
from ...solver.model.structure import Structure
from ..model.drawing import WHITE, Drawing, Pen
from ..model.formula import EMPTY, Math
from .arrows import RESULT
from .canvas import JOINTS, MEMBERS, Canvas
from .curves import bezier
from .structure import skeleton
from .supports import HINGE_RADIUS
from .view import View, direction

MOVED, MOVED_BAR = Pen(1.1, RESULT), Pen(0.6, RESULT)
SLIP, FAINT = Pen(0.4, RESULT, dash=(1.2, 1.2)), (0.62, 0.62, 0.62)
REACH = 17.0


def motion_figure(
    view: View,
    motion: Motion,
    structure: Structure | None = None,
    title: Math = EMPTY,
) -> Drawing:
    canvas = _faint_skeleton(view, structure)
    _draw_motion(canvas, view, motion, structure or view.structure)
    return view.finish(canvas, title)


def _faint_skeleton(view: View, structure: Structure | None) -> Canvas:
    """The structure at rest, in grey, so that its moved shape stands out on a photocopy too."""
    canvas = skeleton(view, structure)
    canvas.layers[MEMBERS] = [
        path._replace(pen=path.pen._replace(width=min(path.pen.width, 0.8), colour=FAINT))
        for path in canvas.layers[MEMBERS]
    ]
    return canvas


def _draw_motion(canvas: Canvas, view: View, motion: Motion, structure: Structure) -> None:
    """Enlarged, so that the greatest displacement is `REACH` pt."""
    peak = max(max(line.along.peak(), line.across.peak()) for line in motion.lines.values())
    zoom = REACH / peak if peak else 0.0

    def moved(point: Point, side: Side | None = None) -> complex:
        return view.point(point) + zoom * complex(*map(float, motion.at(point, side)[:2]))

    for name, line in motion.lines.items():
        member, way = line.member, direction(line.member)
        last = moved(Point(member.start.name))
        if member.bar:
            canvas.line([last, moved(Point(member.end.name))], MOVED_BAR, solid=False)
            continue
        cuts = distinct([*line.across.breaks, *line.along.breaks], member.length)
        for start, end in pairwise(cuts):
            along, across = line.along.piece_at(start), line.across.piece_at(start)
            curve = bezier(
                view.node(member.start),
                way * view.scale,
                way * 1j * zoom,
                across,
                start,
                end,
                along.sampled() * (zoom / view.scale),
            )
            _bridge(canvas, last, moved(Point(member=name, x=start), "after"))
            canvas.curve(curve, MOVED)
            last = moved(Point(member=name, x=end), "before")
        _bridge(canvas, last, moved(Point(member.end.name)))
    for release in structure.releases:
        member = structure.members[release.member]
        node = member.node_at(release.x) if member.bar else None
        point = Point(node.name) if node else Point(member=member.name, x=release.x)
        if release.kind == "M" and abs(moved(point) - view.point(point)) > 1:
            canvas.circle(moved(point), HINGE_RADIUS - 0.3, Pen(0.6, RESULT, WHITE), JOINTS)


def _bridge(canvas: Canvas, start: complex, end: complex) -> None:
    if abs(end - start) > 0.5:
        canvas.line([start, end], SLIP, solid=False)
