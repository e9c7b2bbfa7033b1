"""Loads on a drawn structure: arrows, bands, temperatures and support movements."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...solver.algebra.polynomial import Polynomial
from ...solver.model.loads import LineLoad, Load, PointLoad, Settlement, Temperature
from ...solver.model.quantities import FORCE, MOMENT, Dimension
from ...solver.model.structure import Member
from ..model.drawing import Pen
from ..model.formula import EMPTY, Math, chain
from ..model.parse_tex import tex
from ..notation.numbers import given_digits
from .arrows import LENGTH, LOAD, force_arrow, head, moment_arrow, turning_arrow
from .canvas import FILLS, Canvas, dot, unit
from .curves import bezier
from .structure import beside
from .supports import axis
from .view import View, direction

STROKE, TINT = Pen(0.45, LOAD), Pen(0, LOAD, (0.99, 0.94, 0.93))
LOWEST, HIGHEST, GAP = 6.0, 14.0, 2.5


@dataclass(frozen=True)
class _Band:
    """The room that a line load takes beside its member."""

    load: LineLoad
    side: complex
    outer: float
    ends: tuple[complex, complex]


def draw_loads(canvas: Canvas, view: View, loads: Iterable[Load], virtual: bool = False) -> None:
    """Virtual loads have no unit."""
    loads = list(loads)
    lines = [load for load in loads if isinstance(load, LineLoad) and any(load.values)]
    largest = max((abs(float(v)) for line in lines for v in line.values), default=1.0)
    bands: list[_Band] = []
    for line in sorted(lines, key=lambda line: float(line.start - line.end)):
        bands.append(_line_load(canvas, view, line, largest, bands))
    for load in loads:
        if isinstance(load, PointLoad):
            _point_load(canvas, view, load, bands, virtual)
        elif isinstance(load, Temperature):
            _temperature(canvas, view, load)
        elif isinstance(load, Settlement) and load.value:
            _settlement(canvas, view, load)


def _size(view: View, value: float, unit: Dimension | str) -> Math:
    return view.value(abs(value), unit, digits=given_digits(value))


def _point_load(
    canvas: Canvas, view: View, load: PointLoad, bands: list[_Band], virtual: bool
) -> None:
    at = view.point(load.point)
    members = view.structure.members
    member = (
        members[load.point.member]
        if load.point.member
        else view.structure.attached[str(load.point.node)][0]
    )

    def size(value: float, dimension: Dimension) -> Math:
        return _size(view, value, "" if virtual else dimension)

    forces = [(complex(float(load.Fx), 0), load.Fx), (complex(0, float(load.Fz)), load.Fz)]
    if virtual and load.Fx and load.Fz:
        forces = [(complex(float(load.Fx), float(load.Fz)), 1.0)]
    for vector, value in forces:
        if value:
            way = unit(vector)
            crossed = [b.outer for b in bands if dot(b.side, way) < -0.7 and _covers(view, b, at)]
            length = max([LENGTH, *(outer + 13 for outer in crossed)])
            force_arrow(canvas, at, way, size(value, FORCE), length=length)
    if load.M:
        node = member.node_at(load.point.x) if load.point.member else None
        if node and len(view.structure.attached[node.name]) > 1:
            at = moment_on_end(canvas, view, member, load.point.x, load.M)
            canvas.label(
                size(load.M, MOMENT),
                [(at + s * 8, s) for s in (direction(member) * 1j * k for k in (-1, 1))],
                LOAD,
                0,
            )
        else:
            moment_arrow(canvas, at, load.M, size(load.M, MOMENT))
    if load.Mt:
        way = direction(member if load.point.member else next(iter(members.values())))
        force_arrow(canvas, at, way if load.Mt > 0 else -way, size(load.Mt, MOMENT), heads=2)


def moment_on_end(canvas: Canvas, view: View, member: Member, x: float, sense: float) -> complex:
    """A moment on one member's end, set back from the node. Returns where it is."""
    inwards = direction(member) * (1 if x == 0 else -1)
    centre = view.along(member, x) + inwards * 15
    turning_arrow(canvas, centre, -inwards, sense, LOAD)
    return centre - inwards * 4


def _covers(view: View, band: _Band, at: complex) -> bool:
    member = view.structure.members[band.load.member]
    start, end = view.along(member, band.load.start), view.along(member, band.load.end)
    return abs(at - start) + abs(at - end) < abs(end - start) + 0.01


def _line_load(
    canvas: Canvas, view: View, load: LineLoad, largest: float, bands: list[_Band]
) -> _Band:
    member = view.structure.members[load.member]
    along = direction(member)
    way = {"qx": 1 + 0j, "qz": 1j, "q": along * 1j}.get(load.kind, along)
    values = [float(value) for value in load.values]
    sign = 1 if max(values, key=abs) > 0 else -1
    start, end = view.along(member, load.start), view.along(member, load.end)
    across = abs(dot(way, along)) < 0.97
    side = -way * sign if across else view.outwards((start + end) / 2, along * 1j)
    if load.projected and across:
        level = max(dot(start, side), dot(end, side))
        start, end = (p + side * (level - dot(p, side)) for p in (start, end))
    below = [
        band.outer
        for band in bands
        if band.load.member == load.member
        and dot(band.side, side) > 0.3
        and max(band.load.start, load.start) < min(band.load.end, load.end) - 1e-9
    ]
    offset = max(below, default=0.0) + GAP + (2 if dot(side, along * 1j) > 0.3 and not below else 0)
    tallest = max(map(abs, values))
    factor = sign * (LOWEST + (HIGHEST - LOWEST) * tallest / largest) / tallest
    if view.load_scale:
        factor, offset = sign * view.load_scale, 0.0
    if across:
        offset = 0.0 if min(values) * max(values) < 0 and not below else offset
        heights = Polynomial.through(0, 1, tuple(value * factor for value in values))
        _band(canvas, start + side * offset, end + side * offset, side, heights)
        outer = offset + tallest * abs(factor)
    else:
        heights, outer = Polynomial((4.0,)), offset + 7
        shape = Polynomial.through(0, 1, tuple(value / tallest for value in values))
        _row(
            canvas,
            start + side * (offset + 3),
            end + side * (offset + 3),
            way,
            side,
            load.kind,
            shape,
        )
        offset += 3
        if len(set(values)) > 1:
            # Its symbols can hardly show how the load varies, so an outline does.
            heights = Polynomial.through(
                0, 1, tuple(2 + 10 * abs(value) / tallest for value in values)
            )
            first, last = start + side * offset, end + side * offset
            canvas.curve([first, *bezier(first, last - first, side, heights, 0, 1), last], STROKE)
            outer = offset + 12

    def top(share: float) -> complex:
        return start + (end - start) * share + side * (offset + heights(share))

    band = _Band(load, side, outer, (top(0), top(1)))
    unit_text = "kNm/m" if load.kind in ("m", "mt") else Dimension(1, -1)
    name = EMPTY if across else tex({"m": "m", "mt": "m_T"}.get(load.kind, "n"))
    if len(set(values)) > 1:
        for i, value in enumerate(load.values):
            share = i / (len(values) - 1)
            told = any(abs(top(share) - end) < 0.01 for other in bands for end in other.ends)
            if (value or not across) and not told and (len(values) < 4 or share in (0, 1)):
                outwards = side if heights(share) > 0 else -side
                canvas.label(
                    chain(name, _size(view, value, unit_text)), [(top(share), outwards)], LOAD, 0
                )
    elif not any(_continues(other, band) for other in bands):
        spots = [(top(share), side) for share in (0.5, 0.3, 0.7, 0.15, 0.85)]
        canvas.label(chain(name, _size(view, load.values[0], unit_text)), spots, LOAD, 0)
    return band


def _continues(first: _Band, second: _Band) -> bool:
    """Whether two bands read as one load, which needs its value only once."""
    a, b = first.load, second.load
    touching = any(abs(p - q) < 0.01 for p in first.ends for q in second.ends)
    return touching and (a.kind, a.values, a.projected) == (b.kind, b.values, b.projected)


def _band(canvas: Canvas, start: complex, end: complex, side: complex, heights: Polynomial) -> None:
    outline = [start, *bezier(start, end - start, side, heights, 0, 1), end]
    canvas.paint(outline, TINT, closed=True, layer=FILLS)
    canvas.curve([*outline, start], STROKE)
    canvas.trace([start + side * heights(0) / 2, end + side * heights(1) / 2], solid=False)
    count = max(2, round(abs(end - start) / 11))
    feet = [(start + (end - start) * i / count, heights(i / count)) for i in range(count + 1)]
    for foot, height in feet[1:-1]:
        canvas.paint([foot, foot + side * height], STROKE)
    for foot, height in feet:
        if abs(height) > 3.8:
            head(canvas, foot, -side if height > 0 else side, LOAD, 3.6)


def _row(
    canvas: Canvas,
    start: complex,
    end: complex,
    way: complex,
    side: complex,
    kind: str,
    shape: Polynomial,
) -> None:
    """Small symbols beside the member, for loads that do not act across it."""
    count = max(2, round(abs(end - start) / 15))
    for share in ((i + 0.5) / count for i in range(count)):
        at, value = start + (end - start) * share, shape(share)
        if kind == "m":
            turning_arrow(canvas, at - side, side, value, LOAD, 4.5, 200)
        else:
            pointing = way if value > 0 else -way
            half = pointing * abs(end - start) / count * (0.2 + 0.22 * abs(value))
            canvas.line([at - half, at + half], Pen(0.6, LOAD))
            for i in range(2 if kind == "mt" else 1):
                head(canvas, at + half - pointing * 3 * i, pointing, LOAD, 3.8)
    canvas.trace([start + side * 1.5, end + side * 1.5], solid=False)


def _temperature(canvas: Canvas, view: View, load: Temperature) -> None:
    member = view.structure.members[load.member]
    for symbol, value in (("T", load.T), (r"\Delta T", load.dT)):
        if value:
            canvas.label(chain(tex(symbol), view.value(value, "K")), beside(view, member), LOAD, 0)
    start, end = view.node(member.start), view.node(member.end)
    count = max(4, round(abs(end - start) / 3))
    wave = [
        start + (end - start) * i / count - direction(member) * 1j * (3.4 + 0.9 * (-1) ** i)
        for i in range(1, count)
    ]
    canvas.paint(wave, STROKE)
    canvas.trace([start - direction(member) * 4.5j, end - direction(member) * 4.5j], solid=False)


def _settlement(canvas: Canvas, view: View, load: Settlement) -> None:
    at = view.node(load.node)
    if load.freedom == "phi":
        moment_arrow(canvas, at, load.value, _size(view, load.value, "rad"), dashed=True)
        return
    twist = load.freedom == "twist"
    way = 1 + 0j if twist else axis(view.structure.supports[load.node], load.freedom)
    size = load.value if twist or view.symbolic else 1000 * load.value
    label = _size(view, size, "rad" if twist else "mm")
    way = way if load.value > 0 else -way
    force_arrow(canvas, at, way, label, heads=1 + twist, dashed=True, length=18, from_side=way)
