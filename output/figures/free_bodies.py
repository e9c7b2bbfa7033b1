"""Free bodies: a part of the structure with its loads, its unknown forces and perhaps a cut."""

from collections.abc import Iterable, Mapping

from ...solver.hand.resultants import Action
from ...solver.methods.equilibrium.bodies import Body, Bond, face
from ...solver.methods.equilibrium.free_bodies import Cut, FreeBody, Loading, Stretch
from ...solver.model.loads import LineLoad, Load, PointLoad
from ...solver.model.quantities import Reaction, SectionForce
from ...solver.model.structure import Member, Structure
from ..model.drawing import BLACK, Drawing, Pen
from ..model.formula import EMPTY, Math
from ..notation.quantity_symbols import name_of
from .arrows import RESULT, arrow, force_arrow, head, moment_arrow, turning_arrow
from .canvas import MEMBERS, Canvas
from .dimensions import LINE
from .geometry import DOWN, is_roughly_level, unit
from .loads import draw_loads
from .structure import around, member_pen
from .supports import THIN, hinge
from .view import View, direction, leaving

Forces = Iterable[tuple[Bond, Action, Math]]
# For each node that is shown, the directions in which drawn members leave it.
NodeWays = dict[str, list[complex]]
MEASURE_GAPS = (9, 14, 24, 30)


def free_body_figure(
    view: View, loading: Loading, body: Body, forces: Forces, title: Math = EMPTY
) -> Drawing:
    canvas = Canvas()
    _draw_body(canvas, view, loading, FreeBody(body), forces)
    return _finish(canvas, title)


def cut_figure(
    view: View,
    loading: Loading,
    cut: Cut,
    shown: FreeBody,
    forces: Forces,
    names: Mapping[str, Math],
    title: Math,
    measure: Math = EMPTY,
) -> Drawing:
    """`shown` reaches to the cut, and `names` are the section forces there. A `measure` names the stretch."""
    assert shown.stretch
    member = cut.member
    if cut.before:
        x = shown.stretch.end
        outwards = direction(member)
        kept_end = member.start
    else:
        x = shown.stretch.start
        outwards = -direction(member)
        kept_end = member.end
    at = view.along(member, x)
    canvas = Canvas()
    canvas.line([at + outwards * 3.5j, at - outwards * 3.5j], THIN)
    for kind, name in names.items():
        if kind == "M":
            _moment_at_cut(canvas, at, outwards, face(member, kind, x, cut.before).sense, name)
        elif kind == "Q":
            _shear_at_cut(canvas, at, outwards, name)
        else:
            _pull(canvas, at + outwards * 17, at + outwards * 32, outwards, name)
    _draw_body(canvas, view, loading, shown, forces)
    if measure:
        _measure(canvas, view.node(kept_end), at, measure)
    return _finish(canvas, title)


def _moment_at_cut(
    canvas: Canvas, at: complex, outwards: complex, sense: float, name: Math
) -> None:
    turning_arrow(canvas, at + outwards * 4, outwards, sense, RESULT, radius=10.0, sweep=120)
    up = _up(outwards)
    spots = []
    for side in (up, -up):
        spots.append((at + outwards * (11 + side * 8j), outwards * (0.6 + side * 0.8j)))
    canvas.label(name, spots, RESULT, rank=0)


def _shear_at_cut(canvas: Canvas, at: complex, outwards: complex, name: Math) -> None:
    arrow(canvas, at + outwards * (5 - 9j), at + outwards * (5 + 10j), RESULT)
    down = -_up(outwards)
    lower_end = at + outwards * (5 + down * 10j)
    canvas.label(name, [(lower_end, outwards * 1j * down)], RESULT, rank=0)


def _pull(canvas: Canvas, tail: complex, tip: complex, way: complex, name: Math) -> None:
    """A normal force, with its name ahead of its tip."""
    arrow(canvas, tail, tip, RESULT)
    canvas.label(name, [(tip, way)], RESULT, rank=0)


def _up(way: complex) -> int:
    """The sign for which way · i points up the page, or else to the left."""
    normal = way * 1j
    return 1 if normal.imag + 0.01 * normal.real < 0 else -1


def _measure(canvas: Canvas, start: complex, end: complex, name: Math) -> None:
    """A thin arrow beneath the stretch, as near as there is room."""
    way = unit(end - start)
    side = -way * 1j * _up(way)
    middle = (start + end) / 2
    free_gaps = (gap for gap in MEASURE_GAPS if canvas.is_free(middle + side * gap, 5, 3))
    gap = next(free_gaps, MEASURE_GAPS[0])
    tail = start + side * gap
    tip = end + side * gap - way
    canvas.line([tail, tip], LINE, solid=False)
    canvas.line([tail - side * 2.5, tail + side * 2.5], LINE, solid=False)
    head(canvas, tip, way, BLACK, 3.8)
    canvas.label(name, [((tail + tip) / 2, side)])


def _draw_body(
    canvas: Canvas, view: View, loading: Loading, free: FreeBody, forces: Forces
) -> None:
    loads = list(loading.loads_on(free))
    loose = _loose_bars(view.structure, free, loads)
    stretches = [
        stretch
        for stretch in loading.stretches(free)
        if stretch.end > stretch.start and stretch.member.name not in loose
    ]
    nodes = _draw_members(canvas, view, free, stretches)
    _draw_joints(canvas, view, nodes)
    middle = _middle(view, nodes)
    # Reactions come last, and so give way to the forces at cuts and hinges.
    for bond, action, name in sorted(forces, key=_is_reaction):
        at = view.at(*action.place)
        if action.way is None:
            moment_arrow(canvas, at, action.sense, name, RESULT, unit(at - middle))
            continue
        way = complex(*action.way) * action.sense
        if bar := _cut_bar(view.structure, bond):
            if bar.name in loose:
                at = view.node(bar.end)
            _pull(canvas, at + way * 2.5, at + way * 26, way, name)
        else:
            side = _outer_side(at - middle, way) if stretches else -way
            force_arrow(canvas, at, way, name, RESULT, length=17, from_side=side)
    draw_loads(canvas, view, loads)
    for node, ways in nodes.items():
        canvas.label(name_of(node), around(view, node, ways), rank=2)


def _draw_members(canvas: Canvas, view: View, free: FreeBody, stretches: list[Stretch]) -> NodeWays:
    nodes: NodeWays = {name: [] for name in view.structure.nodes if name in free.body}
    for stretch in stretches:
        member = stretch.member
        limits = (stretch.start, stretch.end)
        canvas.line([view.along(member, x) for x in limits], member_pen(member), layer=MEMBERS)
        for x in limits:
            if node := member.node_at(x):
                nodes.setdefault(node.name, []).append(leaving(member, node.name))
    return nodes


def _draw_joints(canvas: Canvas, view: View, nodes: NodeWays) -> None:
    """A hinge, or a dot for a rigid node that is cut out alone."""
    structure = view.structure
    for node, ways in nodes.items():
        has_hinged_end = len(structure.rigidly_joined[node]) < min(2, len(ways))
        if node in structure.pin_joints or has_hinged_end:
            hinge(canvas, view.node(node))
        elif not ways:
            canvas.circle(view.node(node), 1.2, Pen(0.5, fill=BLACK))


def _middle(view: View, nodes: NodeWays) -> complex:
    if not nodes:
        return view.size / 2
    return sum(map(view.node, nodes)) / len(nodes)


def _is_reaction(force: tuple[Bond, Action, Math]) -> bool:
    bond, _, _ = force
    return isinstance(bond, Reaction)


def _cut_bar(structure: Structure, bond: Bond) -> Member | None:
    """The bar whose force this bond is, if any."""
    if isinstance(bond, SectionForce) and bond.kind == "N" and structure.members[bond.member].bar:
        return structure.members[bond.member]
    return None


def _outer_side(from_middle: complex, way: complex) -> complex:
    """A level force stands outside the body, and any other beneath its point."""
    if is_roughly_level(way) and abs(from_middle) > 1:
        return unit(from_middle)
    return DOWN


def _loose_bars(structure: Structure, free: FreeBody, loads: list[Load]) -> set[str]:
    """An unloaded bar that is cut at its start is drawn as a force on its end node instead."""
    loose = set()
    for name, member in structure.members.items():
        is_cut_at_start = member.bar and name in free.body and member.start.name not in free.body
        if is_cut_at_start and not any(_acts_on(load, member) for load in loads):
            loose.add(name)
    if free.stretch:
        loose.discard(free.stretch.member.name)
    return loose


def _acts_on(load: Load, member: Member) -> bool:
    if isinstance(load, PointLoad):
        return load.point.member == member.name
    return isinstance(load, LineLoad) and load.member == member.name


def _finish(canvas: Canvas, title: Math) -> Drawing:
    canvas.settle()
    left, _, right, bottom = canvas.bounds()
    canvas.label(title, [(complex((left + right) / 2, bottom + 1), DOWN)])
    return canvas.finish()
