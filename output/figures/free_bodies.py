"""Free bodies: a part of the structure with its loads, its unknown forces and perhaps a cut."""

from collections.abc import Iterable, Mapping

from ...solver.hand.resultants import Action, Place
from ...solver.methods.equilibrium.bodies import Body, Bond, face
from ...solver.methods.equilibrium.free_bodies import Cut, FreeBody, Loading, Stretch
from ...solver.model.loads import LineLoad, Load, PointLoad
from ...solver.model.quantities import Reaction, SectionForce
from ...solver.model.structure import Member, Structure
from ..model.drawing import BLACK, Drawing, Pen
from ..model.formula import EMPTY, Math
from ..notation.quantity_symbols import name_of
from .arrows import RESULT, arrow, force_arrow, moment_arrow, turning_arrow
from .body_releases import NodeWays, draw_body_releases
from .canvas import MEMBERS, Canvas, Spot
from .cut_measures import draw_measure, upper_side
from .geometry import DOWN, crowding, is_roughly_level, unit
from .growth import growing
from .loads import draw_loads
from .open_loads import open_at
from .structure import COMPASS, around, member_pen
from .subjects import subject
from .supports import THIN
from .view import View, direction, leaving

Forces = Iterable[tuple[Bond, Action, Math]]
LINE_OF_ACTION = Pen(0.35, dash=(2.0, 2.0))
PULL_LENGTH = 26.0


@growing
def free_body_figure(
    view: View,
    loading: Loading,
    body: Body,
    forces: Forces,
    title: Math = EMPTY,
    poles: Iterable[tuple[str, Place]] = (),
) -> Drawing:
    """Moments are taken about the named `poles`, which are shown even if they lie off the body."""
    canvas = Canvas()
    forces = list(forces)
    free = FreeBody(body)
    nodes = _draw_body(canvas, view, loading, free, list(loading.loads_on(free)), forces)
    for pole, place in dict(poles).items():
        if pole not in nodes:
            _draw_pole(canvas, view, pole, place, body, forces)
    return _finish(canvas, title)


def _draw_pole(
    canvas: Canvas, view: View, pole: str, place: Place, body: Body, forces: Forces
) -> None:
    """With the lines of the cut bars that meet in it."""
    at = view.at(*place)
    ways = []
    for bond, action, _ in forces:
        bar = _cut_bar(view.structure, bond)
        if bar and not action.about(place):
            start = view.node(bar.start if bar.start.name in body else bar.end)
            ways.append(unit(start - at))
            canvas.line([start, at], LINE_OF_ACTION, layer=MEMBERS - 1, solid=False)
    canvas.circle(at, 1.2, Pen(0.5, fill=BLACK))
    canvas.label(name_of(pole), _around_pole(at, ways), rank=2, of=subject("node", at))


def _around_pole(at: complex, taken: list[complex]) -> list[Spot]:
    sides = sorted(COMPASS, key=lambda side: round(crowding(side, taken), 2))
    return [(at + side * 2, side) for side in sides]


@growing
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
    """`shown` reaches to the cut, and `names` are the section forces there.

    A `measure` names the stretch, and says that the cut stands for one at any x.
    """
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
    loads = list(loading.loads_on(shown))
    if measure:
        loads = [open_at(load, member, x) for load in loads]
    _draw_body(canvas, view, loading, shown, loads, forces)
    if measure:
        draw_measure(canvas, view.node(kept_end), at, measure)
    return _finish(canvas, title)


def _moment_at_cut(
    canvas: Canvas, at: complex, outwards: complex, sense: float, name: Math
) -> None:
    bow = turning_arrow(canvas, at + outwards * 4, outwards, sense, RESULT, radius=10.0, sweep=120)
    up = upper_side(outwards)
    spots = []
    for side in (up, -up):
        spots.append((at + outwards * (11 + side * 8j), outwards * (0.6 + side * 0.8j)))
    canvas.label(name, spots, RESULT, rank=0, of=subject("force", bow))


def _shear_at_cut(canvas: Canvas, at: complex, outwards: complex, name: Math) -> None:
    shaft = [at + outwards * (5 - 9j), at + outwards * (5 + 10j)]
    arrow(canvas, shaft[0], shaft[1], RESULT)
    down = -upper_side(outwards)
    lower_end = at + outwards * (5 + down * 10j)
    below = outwards * 1j * down
    spots = [(lower_end, below), (lower_end, unit(below - outwards))]
    canvas.label(name, spots, RESULT, rank=0, of=subject("force", shaft))


def _pull(canvas: Canvas, tail: complex, tip: complex, way: complex, name: Math) -> None:
    """An axial force, with its name ahead of its tip."""
    arrow(canvas, tail, tip, RESULT)
    near_tip = tip - way * 6
    side = way * 1j * upper_side(way)
    spots = [(tip, way), (near_tip, side), (near_tip, -side)]
    canvas.label(name, spots, RESULT, rank=0, of=subject("force", [tail, tip]))


def _draw_body(
    canvas: Canvas, view: View, loading: Loading, free: FreeBody, loads: list[Load], forces: Forces
) -> NodeWays:
    """Returns the nodes that it shows."""
    loose = _loose_bars(view.structure, free, loads)
    stretches = [
        stretch
        for stretch in loading.stretches(free)
        if stretch.end > stretch.start and stretch.member.name not in loose
    ]
    nodes = _draw_members(canvas, view, free, stretches)
    draw_body_releases(canvas, view, free, stretches, nodes)
    others = []
    for bond, action, name in forces:
        if bar := _cut_bar(view.structure, bond):
            end = bar.end if bar.name in loose else bar.start
            at = view.node(end) if bar.name in loose else view.at(*action.place)
            way = _way(action)
            _pull(canvas, at + way * 2.5, at + way * _pull_length(view, bar), way, name)
            if end.name in nodes:
                nodes[end.name].append(way)
        else:
            others.append((bond, action, name))
    draw_loads(canvas, view, loads)
    _draw_unknowns(canvas, view, nodes, others, has_members=bool(stretches))
    for node, ways in nodes.items():
        spots = around(view, node, ways)
        canvas.label(name_of(node), spots, rank=2, of=subject("node", view.node(node)))
    return nodes


def _draw_unknowns(
    canvas: Canvas, view: View, nodes: NodeWays, forces: Forces, has_members: bool
) -> None:
    """A moment's arc caps its member's end. The force along that member stands behind the arc."""
    middle = _middle(view, nodes)
    inwards = {view.node(node): sum(ways, 0j) for node, ways in nodes.items()}
    capped = set()
    for _, action, name in sorted(forces, key=_drawing_order):
        at = view.at(*action.place)
        if action.way is None:
            facing = at - middle
            if abs(inwards.get(at, 0j)) > 0.1:
                facing = -inwards[at]
            moment_arrow(canvas, at, action.sense, name, RESULT, unit(facing), on_support=True)
            capped.add(at)
            continue
        way = _way(action)
        side = _outer_side(at - middle, way) if has_members else -way
        force_arrow(
            canvas,
            at,
            way,
            name,
            RESULT,
            length=17,
            from_side=side,
            on_support=at in capped,
            alongside=True,
        )


def _way(action: Action) -> complex:
    assert action.way
    return complex(*action.way) * action.sense


def _pull_length(view: View, bar: Member) -> float:
    """The arrow stops well before the bar's other end, which may be drawn too."""
    return min(PULL_LENGTH, 0.6 * abs(view.node(bar.end) - view.node(bar.start)))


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


def _middle(view: View, nodes: NodeWays) -> complex:
    if not nodes:
        return view.size / 2
    return sum(map(view.node, nodes)) / len(nodes)


def _drawing_order(force: tuple[Bond, Action, Math]) -> tuple[bool, bool]:
    """Forces give way to the arc of a moment, and reactions to the forces at hinges."""
    bond, action, _ = force
    return action.way is not None, isinstance(bond, Reaction)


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
    canvas.caption(title, (complex((left + right) / 2, bottom + 1), DOWN))
    return canvas.finish()
