"""A pole plan: the rigid parts, their poles, and the rays on which the poles lie."""

from collections.abc import Sequence
from itertools import combinations

from ...solver.hand.chain_parts import Chain, RigidPart
from ...solver.hand.pole_plan import Rotations
from ...solver.hand.pole_rays import GROUND, Pair, PlacedPole, Ray, sides_of
from ...solver.model.structure import Structure
from ..model.document import TEXT_WIDTH
from ..model.drawing import Drawing, Pen
from ..model.formula import COMMA, EMPTY, THIN, Math, fenced
from ..model.parse_tex import tex
from ..notation.quantity_symbols import roman
from .arrows import LOAD, RESULT, head
from .canvas import FILLS, Canvas, Spot
from .geometry import UP, turn, unit
from .growth import growing
from .structure import skeleton
from .subjects import subject
from .view import View, direction

SOLID = Pen(0, fill=(0.9, 0.92, 0.95))
RAY = Pen(0.4, LOAD, dash=(3.0, 2.0))
# A pole further than MARGIN pt from the structure is only pointed at, with a STUB of its ray.
MARGIN = 115.0
STUB = 26.0
# A pole's name leaves the upper left to the node's letter for as long as it can.
NAME_SIDES = [turn(angle) for angle in (45, 90, 135, -45, -135, 180, 0, -90)]
# Where along a piece its part's numeral may stand.
SHARES = (0.5, 0.36, 0.64)


def pole_name(parts: Sequence[int]) -> Math:
    return fenced(COMMA.join(roman(part + 1) for part in parts if part != GROUND))


@growing
def pole_plan_figure(
    view: View, rotations: Rotations, structure: Structure, title: Math = EMPTY
) -> Drawing:
    """Only what the working uses. A bar that just passes the motion on is a ray, and has no name."""
    canvas = skeleton(view, structure)
    chain = rotations.chain
    named = [GROUND, *rotations.measures]
    marks = _PoleMarks(canvas, view, chain)
    for pair, pole in rotations.poles.items():
        if pole.rays or not (pole.site and pole.site.node) or all(i in named for i in pair):
            marks.add(pair, pole)
            named += [i for i in pair if pole.rays and i not in named]
    marks.finish()
    for i in named[1:]:
        _name_part(canvas, view, chain.parts[i], roman(i + 1))
    return view.finish(canvas, title)


def _name_part(canvas: Canvas, view: View, part: RigidPart, name: Math) -> None:
    triangles = _triangles(view, part)
    for corners in triangles:
        canvas.paint(corners, SOLID, closed=True, layer=FILLS)
    spots: list[Spot] = [(sum(corners) / 3 + 4j, UP) for corners in triangles]
    for share in SHARES:
        at, side = _beside(view, part, share)
        spots += [(at, side), (at, -side)]
    pieces = [[view.at(*end) for end in piece.ends] for piece in part.pieces]
    middles = [sum(corners) / 3 for corners in triangles]
    canvas.label(name, spots, RESULT, rank=1, of=subject("part", *pieces, *middles))


def _triangles(view: View, part: RigidPart) -> list[list[complex]]:
    """Those of a truss, which show by their shade that their bars make one rigid part."""
    members = [piece.member for piece in part.pieces]
    bars = {frozenset((member.start.name, member.end.name)) for member in members if member.bar}
    triangles = []
    for corners in combinations(sorted(frozenset().union(*bars)), 3):
        if all(frozenset(pair) in bars for pair in combinations(corners, 2)):
            triangles.append([view.node(node) for node in corners])
    return triangles


def _beside(view: View, part: RigidPart, share: float) -> Spot:
    """On the inner side of its longest piece."""
    piece = max(part.pieces, key=lambda piece: float(piece.end - piece.start))
    at = view.along(piece.member, float(piece.start) + share * float(piece.end - piece.start))
    return at, -view.outwards(at, direction(piece.member) * 1j)


class _PoleMarks:
    """Draws poles. Those that fall on one point share a dot and a label."""

    def __init__(self, canvas: Canvas, view: View, chain: Chain) -> None:
        self.canvas = canvas
        self.view = view
        self.chain = chain
        self.pairs: dict[complex, list[Pair]] = {}

    def add(self, pair: Pair, pole: PlacedPole) -> None:
        """Rays lead to a near pole. Short ones point to a far one."""
        name = pole_name(pair)
        if pole.site is None:
            start = self._start_to_infinity(pair)
            way = self._clear_way(start, unit(complex(*sides_of(pole.way))))
            self._point_out(start, way, name + tex(r"\to\infty"))
            return
        at = self.view.at(*pole.site.place)
        if not self._is_near(at):
            for ray in pole.rays:
                if points := self._points(ray):
                    start = min(points, key=lambda point: abs(point - at))
                    self._point_out(start, unit(at - start), name)
            return
        for ray in pole.rays:
            self._join([at, *self._points(ray)])
        self.pairs.setdefault(complex(round(at.real, 2), round(at.imag, 2)), []).append(pair)

    def finish(self) -> None:
        for at, pairs in self.pairs.items():
            self.canvas.circle(at, 1.3, Pen(0.5, LOAD, LOAD))
            spots = [(at + side * 3, side) for side in NAME_SIDES]
            self.canvas.label(_common_name(pairs), spots, LOAD, rank=0, of=subject("pole", at))

    def _points(self, ray: Ray) -> list[complex]:
        points = [self.view.at(*site.place) for site in ray.sites]
        return list(filter(self._is_near, points))

    def _join(self, points: list[complex]) -> None:
        if len(points) > 1 and not self.view.flat:
            ends = max(combinations(points, 2), key=lambda pair: abs(pair[0] - pair[1]))
            self.canvas.line(ends, RAY, solid=False)

    def _start_to_infinity(self, pair: Pair) -> complex:
        """The slide between two parts, or else a point of the part that is clear of its joints."""
        for link in self.chain.links:
            if (link.first, link.second) == pair:
                return self.view.at(*link.joint)
        start, _ = _beside(self.view, self.chain.parts[pair[1]], 0.5)
        return start

    def _is_near(self, at: complex) -> bool:
        size = self.view.size
        beside = min(MARGIN, (TEXT_WIDTH - size.real) / 2 - 45)
        return -beside < at.real < size.real + beside and -MARGIN < at.imag < size.imag + MARGIN

    def _clear_way(self, point: complex, way: complex) -> complex:
        """Infinity lies both ways. Of those that have room, the upper one is taken."""
        clear = [w for w in (way, -way) if self.canvas.is_clear(point + w * 14, point + w * STUB)]
        return min(clear, key=lambda w: round(w.imag, 6), default=way)

    def _point_out(self, point: complex, way: complex, label: Math) -> None:
        """An arrow that would lie on a member stands beside it."""
        if not self.canvas.is_clear(point + way * 14, point + way * STUB):
            point += 7 * min(way * 1j, way * -1j, key=lambda side: round(side.imag, 6))
        tip = point + way * (STUB + 2)
        self.canvas.line([point, point + way * STUB], RAY, solid=False)
        head(self.canvas, tip, way, LOAD, 4.2)
        spots = [(tip, way), (tip, way * 1j), (tip, way * -1j)]
        self.canvas.label(label, spots, LOAD, rank=0, of=subject("pole", [tip - way * 10, tip]))


def _common_name(pairs: list[Pair]) -> Math:
    """A hinge between three parts is (I,II,III)."""
    if len(pairs) > 1 and all(GROUND not in pair for pair in pairs):
        return pole_name(sorted({part for pair in pairs for part in pair}))
    return THIN.join(map(pole_name, pairs))
