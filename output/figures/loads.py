"""Loads on a drawn structure: forces, moments, temperatures and support movements."""

from collections.abc import Iterable
from typing import NamedTuple

from ...solver.model.loads import LineLoad, Load, PointLoad, Settlement, Temperature
from ...solver.model.quantities import FORCE, MOMENT
from ...solver.model.structure import Member, Structure
from ..model.formula import COMMA, THIN, Math, chain
from ..model.parse_tex import tex
from .arrows import LOAD, force_arrow, moment_arrow, turning_arrow
from .band_values import size_label
from .canvas import Canvas
from .geometry import RIGHT, divided, dot, signed, unit
from .hinges import force_place, turned_member
from .line_loads import STROKE, fill_band, outline_bands
from .structure import beside
from .subjects import subject
from .supports import axis
from .ties import mark_place
from .view import View, direction, leaving, ways_from

# In pt: from a member's axis to its wave, and the span that takes T and ΔT in one line.
WAVE = 3.4
ROOM_FOR_BOTH = 95


class _Push(NamedTuple):
    """One arrow. It is `axial` if it lies along a member, and so cannot simply stand on it."""

    at: complex
    way: complex
    label: Math
    axial: bool


def draw_loads(
    canvas: Canvas,
    view: View,
    loads: Iterable[Load],
    virtual: bool = False,
    structure: Structure | None = None,
) -> None:
    """Virtual loads have no unit. `structure` has the drawn releases, if they are not the view's."""
    structure = structure or view.structure
    loads = list(loads)
    points = [load for load in loads if isinstance(load, PointLoad)]
    heat = [load for load in loads if isinstance(load, Temperature) and (load.T or load.dT)]
    pushes = [push for load in points for push in _pushes(view, structure, load, virtual)]
    bands = outline_bands(
        canvas,
        view,
        [load for load in loads if isinstance(load, LineLoad)],
        heated={load.member for load in heat},
        forces=[view.point(load.point) for load in points],
    )
    # Axial forces come last, since they step to whichever side is left.
    pushes.sort(key=lambda push: push.axial)
    shafts = [force_arrow(canvas, push.at, push.way, push.label) for push in pushes]
    for band in bands:
        fill_band(canvas, band, shafts)
    for point_load in points:
        _moments(canvas, view, structure, point_load, virtual)
    for temperature in heat:
        _temperature(canvas, view, temperature)
    for load in loads:
        if isinstance(load, Settlement) and load.value:
            _settlement(canvas, view, load)


def _pushes(view: View, structure: Structure, load: PointLoad, virtual: bool) -> list[_Push]:
    """A real force is drawn as its two parts, but a slanted unit force as one arrow."""
    if virtual and load.Fx and load.Fz:
        forces = [(complex(load.Fx, load.Fz), 1.0)]
    else:
        forces = [(complex(load.Fx, 0), load.Fx), (complex(0, load.Fz), load.Fz)]
    if load.point.member:
        axes = [direction(structure.members[load.point.member])]
    else:
        axes = ways_from(structure, str(load.point.node))
    pushes = []
    for vector, value in forces:
        if value:
            way = unit(vector)
            label = size_label(view, value, "" if virtual else FORCE)
            axial = any(abs(dot(way, along)) > 0.95 for along in axes)
            pushes.append(_Push(force_place(view, structure, load.point, way), way, label, axial))
    return pushes


def _moments(
    canvas: Canvas, view: View, structure: Structure, load: PointLoad, virtual: bool
) -> None:
    at = view.point(load.point)
    dimension = "" if virtual else MOMENT
    if load.M:
        label = size_label(view, load.M, dimension)
        if turned := turned_member(structure, load.point):
            _moment_on_end(canvas, view, *turned, load.M, label)
        else:
            moment_arrow(canvas, at, load.M, label)
            mark_place(canvas, at, LOAD)
    if load.Mt:
        # On a node, a twisting moment takes the axis of the first member.
        shaft = structure.members[load.point.member or next(iter(structure.members))]
        way = signed(direction(shaft), load.Mt)
        force_arrow(canvas, at, way, size_label(view, load.Mt, dimension), heads=2)


def _moment_on_end(
    canvas: Canvas, view: View, member: Member, node: str, sense: float, label: Math
) -> None:
    """It is set back from the node and lies across its member, to show which one it turns."""
    inwards = leaving(member, node)
    centre = view.node(node) + inwards * 17
    drawn = turning_arrow(canvas, centre, -inwards, sense, LOAD)
    at = centre - inwards * 4
    normal = view.outer_side(member)
    spots = [(at + side * 7, side) for side in (normal, -normal)]
    spots += [(at + side * 7, side + inwards) for side in (normal, -normal)]
    canvas.label(label, spots, LOAD, rank=0, of=subject("force", drawn))


def _temperature(canvas: Canvas, view: View, load: Temperature) -> None:
    """A wavy line along the member, opposite its dashed fibre. The values stand at that line."""
    member = view.structure.members[load.member]
    start = view.node(member.start)
    end = view.node(member.end)
    side = direction(member) * -1j
    inset = direction(member) * min(7, abs(end - start) / 5)
    parts = max(4, round(abs(end - start - 2 * inset) / 3))
    feet = divided(start + inset, end - inset, parts)
    wave = [foot + side * (WAVE + 0.9 * (-1) ** i) for i, foot in enumerate(feet)]
    canvas.paint(wave, STROKE)
    crest = side * (WAVE + 1)
    canvas.trace([feet[0] + crest, feet[-1] + crest], solid=False)
    spots = [(at + crest, side) for at, way in beside(view, member) if dot(way, side) > 0]
    spots += [(at - crest - side * 3, -side) for at, _ in list(spots)]
    values = (("T", load.T), (r"\Delta T", load.dT))
    labels = [chain(tex(symbol), view.given(value, "K")) for symbol, value in values if value]
    if abs((end - start).real) > ROOM_FOR_BOTH and abs((end - start).imag) < 1:
        labels = [(COMMA + THIN).join(labels)]
    for label in labels:
        canvas.label(label, spots, LOAD, rank=0, of=subject("member", [start, end]))


def _settlement(canvas: Canvas, view: View, load: Settlement) -> None:
    at = view.node(load.node)
    if load.freedom == "phi":
        label = size_label(view, load.value, "rad")
        moment_arrow(canvas, at, load.value, label, dashed=True, on_support=True)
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
    behind = -sum(ways_from(view.structure, load.node))
    side = way if abs(dot(behind, way)) < 0.5 else behind
    force_arrow(canvas, at, way, label, LOAD, heads, True, 18, from_side=side, on_support=True)
