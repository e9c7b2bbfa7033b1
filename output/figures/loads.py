"""Loads on a drawn structure: forces, moments, temperatures and support movements."""

from collections.abc import Iterable

from ...solver.model.loads import LineLoad, Load, PointLoad, Settlement, Temperature
from ...solver.model.quantities import FORCE, MOMENT
from ...solver.model.structure import Member
from ..model.formula import Math, chain
from ..model.parse_tex import tex
from .arrows import LENGTH, LOAD, force_arrow, moment_arrow, turning_arrow
from .canvas import Canvas
from .geometry import RIGHT, ROUGHLY_ALONG, SAME_PLACE, divided, dot, signed, unit
from .line_loads import STROKE, LoadBand, draw_line_loads, size_label
from .structure import beside
from .supports import axis
from .view import View, direction

BEYOND_BAND = 13  # pt, by which a force stands out of a line load


def draw_loads(canvas: Canvas, view: View, loads: Iterable[Load], virtual: bool = False) -> None:
    """Virtual loads have no unit."""
    loads = list(loads)
    bands = draw_line_loads(canvas, view, [load for load in loads if isinstance(load, LineLoad)])
    for load in loads:
        if isinstance(load, PointLoad):
            _forces(canvas, view, load, bands, virtual)
            _moments(canvas, view, load, virtual)
        elif isinstance(load, Temperature):
            _temperature(canvas, view, load)
        elif isinstance(load, Settlement) and load.value:
            _settlement(canvas, view, load)


def _forces(
    canvas: Canvas, view: View, load: PointLoad, bands: list[LoadBand], virtual: bool
) -> None:
    """A real force is drawn as its two parts, but a slanted unit force as one arrow."""
    at = view.point(load.point)
    if virtual and load.Fx and load.Fz:
        forces = [(complex(load.Fx, load.Fz), 1.0)]
    else:
        forces = [(complex(load.Fx, 0), load.Fx), (complex(0, load.Fz), load.Fz)]
    for vector, value in forces:
        if value:
            way = unit(vector)
            label = size_label(view, value, "" if virtual else FORCE)
            force_arrow(canvas, at, way, label, length=_arrow_length(view, bands, at, way))


def _arrow_length(view: View, bands: list[LoadBand], at: complex, way: complex) -> float:
    """Long enough to stand out of the line loads that it passes through."""
    length = LENGTH
    for band in bands:
        if dot(band.footing.side, -way) > ROUGHLY_ALONG and _covers(view, band.load, at):
            length = max(length, band.outer + BEYOND_BAND)
    return length


def _covers(view: View, load: LineLoad, at: complex) -> bool:
    member = view.structure.members[load.member]
    start = view.along(member, load.start)
    end = view.along(member, load.end)
    return abs(at - start) + abs(at - end) < abs(end - start) + SAME_PLACE


def _moments(canvas: Canvas, view: View, load: PointLoad, virtual: bool) -> None:
    structure = view.structure
    at = view.point(load.point)
    dimension = "" if virtual else MOMENT
    member = None
    if load.point.member:
        member = structure.members[load.point.member]
    if load.M:
        label = size_label(view, load.M, dimension)
        if member and _is_shared_end(view, member, load.point.x):
            at = _moment_on_end(canvas, view, member, load.point.x, load.M, label)
        else:
            moment_arrow(canvas, at, load.M, label)
    if load.Mt:
        # On a node, a twisting moment takes the axis of the first member.
        shaft = member or next(iter(structure.members.values()))
        way = signed(direction(shaft), load.Mt)
        force_arrow(canvas, at, way, size_label(view, load.Mt, dimension), heads=2)


def _is_shared_end(view: View, member: Member, x: float) -> bool:
    node = member.node_at(x)
    return node is not None and len(view.structure.attached[node.name]) > 1


def _moment_on_end(
    canvas: Canvas, view: View, member: Member, x: float, sense: float, label: Math
) -> complex:
    """It is set back from the node, to show which member it turns. Returns where it is."""
    inwards = direction(member) if x == 0 else -direction(member)
    centre = view.along(member, x) + inwards * 15
    turning_arrow(canvas, centre, -inwards, sense, LOAD)
    at = centre - inwards * 4
    normal = direction(member) * 1j
    canvas.label(label, [(at - normal * 8, -normal), (at + normal * 8, normal)], LOAD, rank=0)
    return at


def _temperature(canvas: Canvas, view: View, load: Temperature) -> None:
    """A wavy line along the member, opposite its dashed fibre."""
    member = view.structure.members[load.member]
    for symbol, value in (("T", load.T), (r"\Delta T", load.dT)):
        if value:
            label = chain(tex(symbol), view.value(value, "K"))
            canvas.label(label, beside(view, member), LOAD, rank=0)
    start = view.node(member.start)
    end = view.node(member.end)
    normal = direction(member) * 1j
    parts = max(4, round(abs(end - start) / 3))
    feet = divided(start, end, parts)
    wave = [feet[i] - normal * (3.4 + 0.9 * (-1) ** i) for i in range(1, parts)]
    canvas.paint(wave, STROKE)
    canvas.trace([start - normal * 4.5, end - normal * 4.5], solid=False)


def _settlement(canvas: Canvas, view: View, load: Settlement) -> None:
    at = view.node(load.node)
    if load.freedom == "phi":
        moment_arrow(canvas, at, load.value, size_label(view, load.value, "rad"), dashed=True)
        return
    if load.freedom == "twist":
        way = signed(RIGHT, load.value)
        label = size_label(view, load.value, "rad")
        heads = 2
    else:
        way = signed(axis(view.structure.supports[load.node], load.freedom), load.value)
        size = load.value if view.symbolic else 1000 * load.value
        label = size_label(view, size, "mm")
        heads = 1
    force_arrow(canvas, at, way, label, heads=heads, dashed=True, length=18, from_side=way)
