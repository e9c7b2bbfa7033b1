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
from .canvas import FILLS, Canvas, Spot, unit
from .structure import COMPASS, skeleton
from .view import View, direction

SOLID = Pen(0, fill=(0.9, 0.92, 0.95))
RAY = Pen(0.4, LOAD, dash=(3.0, 2.0))
# A pole further than this many pt from the structure is only pointed at.
MARGIN, STUB = 115.0, 26.0


def pole_name(*parts: int) -> Math:
    return fenced(COMMA.join(roman(part + 1) for part in parts))


def pole_plan_figure(
    view: View, plan: PolePlan, structure: Structure, title: Math = EMPTY
) -> Drawing:
    canvas = skeleton(view, structure)
    names: dict[complex, list[Math]] = {}
    for i, part in enumerate(plan.parts):
        joints = [view.at(*link.joint) for link in plan.links if i in (link.first, link.second)]
        held = [
            view.node(n)
            for n in structure.supports
            if any(p.holds(structure.position(Point(n))) for p in part.pieces)
        ]
        _pole(
            canvas,
            view,
            part.pole,
            pole_name(i),
            [*held, *joints] or [_middle(view, part)[0]],
            names,
            len(held),
        )
        at, side = _middle(view, part)
        if triangles := _triangles(view, part):
            for corners in triangles:
                canvas.paint(corners, SOLID, closed=True, layer=FILLS)
            at, side = sum(triangles[0]) / 3 + 4j, -1j
        canvas.label(roman(i + 1), [(at, side), (at, -side)], RESULT, rank=1)
    for link in plan.links:
        _pole(
            canvas,
            view,
            link.pole,
            pole_name(link.first, link.second),
            [view.at(*link.joint)],
            names,
            0,
        )
        # The three poles of two neighbours lie on one line.
        poles = (plan.parts[link.first].pole, link.pole, plan.parts[link.second].pole)
        shown = [at for pole in poles if pole.place and _is_near(view, at := view.at(*pole.place))]
        if len(shown) > 1 and not view.flat:
            ends = max(combinations(shown, 2), key=lambda pair: abs(pair[0] - pair[1]))
            canvas.line(list(ends), RAY, solid=False)
    for at, labels in names.items():
        canvas.circle(at, 1.3, Pen(0.5, LOAD, LOAD))
        canvas.label(
            COMMA.join(labels),
            [(at + side * 3, side) for side in COMPASS[1:3] + COMPASS[:1] + COMPASS[3:]],
            LOAD,
            rank=0,
        )
    return view.finish(canvas, title)


def _triangles(view: View, part: RigidPart) -> list[list[complex]]:
    """Those of a truss, which show by their shade that their bars make one rigid part."""
    bars = {frozenset(piece.member.name.split("-")) for piece in part.pieces if piece.member.bar}
    nodes = sorted({node for bar in bars for node in bar})
    return [
        [view.node(node) for node in corners]
        for corners in combinations(nodes, 3)
        if all(frozenset(pair) in bars for pair in combinations(corners, 2))
    ]


def _is_near(view: View, at: complex) -> bool:
    margin = min(MARGIN, (TEXT_WIDTH - view.size.real) / 2 - 45)
    return (
        -margin < at.real < view.size.real + margin and -MARGIN < at.imag < view.size.imag + MARGIN
    )


def _middle(view: View, part: RigidPart) -> Spot:
    piece = max(part.pieces, key=lambda piece: float(piece.end - piece.start))
    at = view.along(piece.member, (piece.start + piece.end) / 2)
    return at, -view.outwards(at, direction(piece.member) * 1j)


def _pole(
    canvas: Canvas,
    view: View,
    pole: Pole,
    name: Math,
    through: list[complex],
    names: dict[complex, list[Math]],
    rays: int,
) -> None:
    """A far pole is pointed at from two points `through`. To a near one, the first `rays` lead."""
    at = view.at(*pole.place) if pole.place else None
    if at is not None and _is_near(view, at):
        for point in through[:rays] if all(abs(point - at) > 0.5 for point in through) else ():
            canvas.line([point, at], RAY, solid=False)
        names.setdefault(complex(round(at.real, 2), round(at.imag, 2)), []).append(name)
        return
    label = name + tex(r"\to\infty") if at is None else name
    for point in through[:2]:
        way = complex(*pole.direction) if at is None else unit(at - point)
        if at is None:
            clear = [w for w in (way, -way) if canvas.is_clear(point + w * 14, point + w * STUB)]
            way = min(clear or [way], key=lambda w: round(w.imag, 6))
        canvas.line([point, point + way * STUB], RAY, solid=False)
        head(canvas, point + way * (STUB + 2), way, LOAD, 4.2)
        canvas.label(label, [(point + way * (STUB + 2), way)], LOAD, rank=0)
