"""A structure that moves: deflected, or as a kinematic chain."""

from itertools import pairwise

from ...solver.algebra.polynomial import Side, distinct
from ...solver.mechanics.kinematics import Motion
from ...solver.model.quantities import Point
from ...solver.model.structure import RIGID, Member, Structure
from ..model.drawing import WHITE, Drawing, Pen
from ..model.formula import EMPTY, Math
from .arrows import RESULT
from .canvas import JOINTS, MEMBERS, Canvas
from .curves import bezier
from .geometry import dot
from .growth import growing
from .structure import skeleton
from .supports import HINGE_RADIUS, axis
from .view import View, direction

MOVED = Pen(1.1, RESULT)
MOVED_BAR = Pen(0.6, RESULT)
MOVED_HINGE = Pen(0.6, RESULT, WHITE)
SLIP = Pen(0.4, RESULT, dash=(1.2, 1.2))
FAINT = (0.62, 0.62, 0.62)
REACH = 17.0


@growing
def motion_figure(
    view: View,
    motion: Motion,
    structure: Structure | None = None,
    title: Math = EMPTY,
) -> Drawing:
    canvas = _faint_skeleton(view, structure, _settled(structure or view.structure, motion))
    shape = _MovedShape(canvas, view, motion)
    for line in motion.lines.values():
        if line.member.bar:
            shape.draw_bar(line.member)
        else:
            shape.draw_beam(line.member)
    shape.draw_hinges(structure or view.structure)
    return view.finish(canvas, title)


def _zoom(motion: Motion) -> float:
    peak = max(max(line.along.peak(), line.across.peak()) for line in motion.lines.values())
    return REACH / peak if peak else 0.0


def _settled(structure: Structure, motion: Motion) -> dict[str, complex]:
    """A node that has moved in a direction in which it is held has taken its support along."""
    moves = {}
    for node, support in structure.supports.items():
        u, w, *_ = motion.at(Point(node))
        move = complex(u, w)
        held = [axis(support, way) for way in ("u", "w") if support.stiffness(way) == RIGID]
        if any(abs(dot(move, way)) > 1e-6 * abs(move) for way in held):
            moves[node] = _zoom(motion) * move
    return moves


def _faint_skeleton(view: View, structure: Structure | None, settled: dict[str, complex]) -> Canvas:
    """The structure at rest, in grey, so that its moved shape stands out on a photocopy too."""
    canvas = skeleton(view, structure, settled=settled)
    members = canvas.layers[MEMBERS]
    for i, path in enumerate(members):
        faint = path.pen._replace(width=min(path.pen.width, 0.8), colour=FAINT)
        members[i] = path._replace(pen=faint)
    return canvas


class _MovedShape:
    """Enlarged, so that the greatest displacement is `REACH` pt."""

    def __init__(self, canvas: Canvas, view: View, motion: Motion) -> None:
        self.canvas = canvas
        self.view = view
        self.motion = motion
        self.zoom = _zoom(motion)

    def moved(self, point: Point, side: Side | None = None) -> complex:
        u, w, *_ = self.motion.at(point, side)
        return self.view.point(point) + self.zoom * complex(u, w)

    def draw_bar(self, bar: Member) -> None:
        ends = [self.moved(Point(bar.start.name)), self.moved(Point(bar.end.name))]
        self.canvas.line(ends, MOVED_BAR, layer=MEMBERS, solid=False)

    def draw_beam(self, beam: Member) -> None:
        line = self.motion.lines[beam.name]
        origin = self.view.node(beam.start)
        run = direction(beam) * self.view.scale
        normal = direction(beam) * 1j * self.zoom
        last = self.moved(Point(beam.start.name))
        cuts = distinct([*line.across.breaks, *line.along.breaks], beam.length)
        for start, end in pairwise(cuts):
            across = line.across.piece_at(start)
            along = line.along.piece_at(start).sampled() * (self.zoom / self.view.scale)
            self._bridge(last, self.moved(Point(member=beam.name, x=start), "after"))
            curve = bezier(origin, run, normal, across, start, end, along)
            self.canvas.curve(curve, MOVED, MEMBERS)
            last = self.moved(Point(member=beam.name, x=end), "before")
        self._bridge(last, self.moved(Point(beam.end.name)))

    def draw_hinges(self, structure: Structure) -> None:
        """Those that have visibly left their place."""
        for release in structure.releases:
            if release.kind != "M":
                continue
            member = structure.members[release.member]
            point = Point(member=member.name, x=release.x)
            node = member.node_at(release.x)
            if member.bar and node:
                point = Point(node.name)  # A bar is drawn from node to node.
            moved = self.moved(point)
            if abs(moved - self.view.point(point)) > 1:
                self.canvas.circle(moved, HINGE_RADIUS - 0.3, MOVED_HINGE, JOINTS)

    def _bridge(self, start: complex, end: complex) -> None:
        """A dotted line across the gap where a release has slipped."""
        if abs(end - start) > 0.5:
            self.canvas.line([start, end], SLIP, solid=False)
