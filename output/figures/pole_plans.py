"""A pole plan: the rigid parts, their poles, and the rays on which the poles lie."""

from itertools import combinations

from ...solver.hand.pole_plan import Pole, PolePlan, RigidPart
from ...solver.model.quantities import Point
from ...solver.model.structure import Structure
from ..model.document import TEXT_WIDTH
from ..model.drawing import Drawing, Pen
from ..model.formula import COMMA, EMPTY, Math, fenced
from ..model.parse_tex import tex
from ..notation.quantity_symbols import roman
from .arrows import LOAD, RESULT, head
from .canvas import FILLS, Canvas, Spot
from .geometry import UP, turn, unit
from .structure import skeleton
from .view import View, direction

SOLID = Pen(0, fill=(0.9, 0.92, 0.95))
RAY = Pen(0.4, LOAD, dash=(3.0, 2.0))
# A pole further than MARGIN pt from the structure is only pointed at, with a STUB of its ray.
MARGIN = 115.0
STUB = 26.0
# A pole's name leaves the upper left to the node's letter for as long as it can.
NAME_SIDES = [turn(angle) for angle in (45, 90, 135, -45, -135, 180, 0, -90)]


def pole_name(*parts: int) -> Math:
    return fenced(COMMA.join(roman(part + 1) for part in parts))


def pole_plan_figure(
    view: View, plan: PolePlan, structure: Structure, title: Math = EMPTY
) -> Drawing:
    canvas = skeleton(view, structure)
    poles = _PoleMarks(canvas, view)
    for i, part in enumerate(plan.parts):
        supports = _supports_of(view, structure, part)
        joints = [view.at(*link.joint) for link in plan.links if i in (link.first, link.second)]
        through = supports + joints
        if not through:
            middle, _ = _middle(view, part)
            through = [middle]
        poles.add(part.pole, pole_name(i), through, rays_from=supports)
        _name_part(canvas, view, part, roman(i + 1))
    for link in plan.links:
        name = pole_name(link.first, link.second)
        poles.add(link.pole, name, through=[view.at(*link.joint)], rays_from=[])
        if not view.flat:
            # The three poles of two neighbours lie on one line.
            poles.join([plan.parts[link.first].pole, link.pole, plan.parts[link.second].pole])
    poles.finish()
    return view.finish(canvas, title)


def _supports_of(view: View, structure: Structure, part: RigidPart) -> list[complex]:
    points = []
    for node in structure.supports:
        place = structure.position(Point(node))
        if any(piece.holds(place) for piece in part.pieces):
            points.append(view.node(node))
    return points


def _name_part(canvas: Canvas, view: View, part: RigidPart, name: Math) -> None:
    triangles = _triangles(view, part)
    for corners in triangles:
        canvas.paint(corners, SOLID, closed=True, layer=FILLS)
    if triangles:
        at = sum(triangles[0]) / 3 + 4j
        side: complex = UP
    else:
        at, side = _middle(view, part)
    canvas.label(name, [(at, side), (at, -side)], RESULT, rank=1)


def _triangles(view: View, part: RigidPart) -> list[list[complex]]:
    """Those of a truss, which show by their shade that their bars make one rigid part."""
    members = [piece.member for piece in part.pieces]
    bars = {frozenset((member.start.name, member.end.name)) for member in members if member.bar}
    triangles = []
    for corners in combinations(sorted(frozenset().union(*bars)), 3):
        if all(frozenset(pair) in bars for pair in combinations(corners, 2)):
            triangles.append([view.node(node) for node in corners])
    return triangles


def _middle(view: View, part: RigidPart) -> Spot:
    """On the inner side of its longest piece."""
    piece = max(part.pieces, key=lambda piece: float(piece.end - piece.start))
    at = view.along(piece.member, (piece.start + piece.end) / 2)
    return at, -view.outwards(at, direction(piece.member) * 1j)


class _PoleMarks:
    """Draws poles. Those that fall on one point share a dot and a label."""

    def __init__(self, canvas: Canvas, view: View) -> None:
        self.canvas = canvas
        self.view = view
        self.names: dict[complex, list[Math]] = {}

    def add(self, pole: Pole, name: Math, through: list[complex], rays_from: list[complex]) -> None:
        """Rays lead to a near pole, unless it is a point of its part. Two of those point to a far one."""
        if pole.place is None:
            for point in through[:2]:
                way = self._clear_way(point, complex(*pole.direction))
                self._point_out(point, way, name + tex(r"\to\infty"))
            return
        at = self.view.at(*pole.place)
        if not self._is_near(at):
            for point in through[:2]:
                self._point_out(point, unit(at - point), name)
            return
        if all(abs(point - at) > 0.5 for point in through):
            for point in rays_from:
                self.canvas.line([point, at], RAY, solid=False)
        rounded = complex(round(at.real, 2), round(at.imag, 2))
        self.names.setdefault(rounded, []).append(name)

    def join(self, poles: list[Pole]) -> None:
        """One ray through those that are near."""
        points = [self.view.at(*pole.place) for pole in poles if pole.place]
        near = [point for point in points if self._is_near(point)]
        if len(near) > 1:
            ends = max(combinations(near, 2), key=lambda pair: abs(pair[0] - pair[1]))
            self.canvas.line(ends, RAY, solid=False)

    def finish(self) -> None:
        for at, names in self.names.items():
            self.canvas.circle(at, 1.3, Pen(0.5, LOAD, LOAD))
            spots = [(at + side * 3, side) for side in NAME_SIDES]
            self.canvas.label(COMMA.join(names), spots, LOAD, rank=0)

    def _is_near(self, at: complex) -> bool:
        size = self.view.size
        beside = min(MARGIN, (TEXT_WIDTH - size.real) / 2 - 45)
        return -beside < at.real < size.real + beside and -MARGIN < at.imag < size.imag + MARGIN

    def _clear_way(self, point: complex, way: complex) -> complex:
        """Infinity lies both ways. Of those that have room, the upper one is taken."""
        clear = [w for w in (way, -way) if self.canvas.is_clear(point + w * 14, point + w * STUB)]
        return min(clear, key=lambda w: round(w.imag, 6), default=way)

    def _point_out(self, point: complex, way: complex, label: Math) -> None:
        tip = point + way * (STUB + 2)
        self.canvas.line([point, point + way * STUB], RAY, solid=False)
        head(self.canvas, tip, way, LOAD, 4.2)
        self.canvas.label(label, [(tip, way)], LOAD, rank=0)
