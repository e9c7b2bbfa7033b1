"""Whole figures: the system as it is set, and a system in one of its states."""

from collections.abc import Iterable, Mapping, Sequence

from ...solver.mechanics.state import State
from ...solver.model.loads import Loads
from ...solver.model.quantities import FORCE, Force
from ...solver.model.structure import RIGID, Structure, Support
from ..model.drawing import Drawing, Pen
from ..model.formula import EMPTY, Math
from ..notation.quantity_symbols import spring_symbol, stiffness_symbols
from .arrows import force_arrow
from .bonds import draw_pair, draw_reactions
from .canvas import Canvas, Spot
from .dimensions import dimension_chain, draw_dimensions
from .geometry import DOWN, UP, signed
from .loads import draw_loads
from .structure import beside, skeleton, tick
from .supports import axis
from .view import View, load_places


def system_figure(
    view: View,
    loads: Loads,
    places: Iterable[tuple[str, float]] = (),
    title: Math = EMPTY,
    structure: Structure | None = None,
) -> Drawing:
    """Dimensioned, with its loads. `places` on members are measured too."""
    canvas = skeleton(view, structure, fibre=True)
    places = list(places)
    for name, x in places:
        member = view.structure.members[name]
        if not member.node_at(x):
            tick(canvas, view.along(member, x), member)
    draw_loads(canvas, view, loads)
    label_stiffnesses(canvas, view)
    draw_dimensions(canvas, view, [*load_places(loads), *places])
    return view.finish(canvas, title)


def train_figure(view: View, train: Sequence[tuple[float, float]]) -> Drawing:
    """The loads of a train with their distances, spread out far enough to be read."""
    canvas = Canvas()
    spacing = min(55, 380 / len(train))
    canvas.line([complex(-12), complex(spacing * (len(train) - 1) + 12)], Pen(0.5))
    marks = []
    for i, (x, force) in enumerate(sorted(train)):
        at = complex(spacing * i)
        force_arrow(canvas, at, signed(DOWN, force), view.value(abs(force), FORCE), from_side=UP)
        marks.append((x, at + 16j))
    dimension_chain(canvas, view, marks, UP, "m")
    return canvas.finish()


def label_stiffnesses(canvas: Canvas, view: View) -> None:
    structure = view.structure
    for name, symbol in stiffness_symbols(structure).on_members.items():
        canvas.label(symbol, beside(view, structure.members[name], inside=True), rank=3)
    for support in structure.supports.values():
        for freedom in support.held:
            if support.stiffness(freedom) != RIGID:
                spots = _spring_spots(canvas, view.node(support.node), support, freedom)
                canvas.label(spring_symbol(structure, support, freedom), spots, rank=1)


def _spring_spots(canvas: Canvas, at: complex, support: Support, freedom: str) -> list[Spot]:
    if freedom == "phi":
        return [(at + UP * 9, UP), (at + DOWN * 9, DOWN)]
    # The spring lies on one side of its node, and is found there by the room that it takes.
    way = axis(support, freedom)
    spots = []
    for side in (way, -way):
        if not canvas.is_free(at + side * (7 + 3j), 2, 2, solid_only=True):
            spots += _flanks(at, side)
    return spots or _flanks(at, way)


def _flanks(at: complex, side: complex) -> list[Spot]:
    """The two spots beside a spring that lies on this side of a node."""
    return [(at + side * (11 - 4j), side * -1j), (at + side * (11 + 4j), side * 1j)]


def state_figure(
    view: View,
    structure: Structure,
    state: State | None = None,
    pairs: Mapping[Force, Math] | None = None,
    title: Math = EMPTY,
    virtual: bool = False,
) -> Drawing:
    """A system with forces at its releases, and with a state's loads and reactions."""
    canvas = skeleton(view, structure, fibre=state is None)
    if pairs:
        for force, label in pairs.items():
            draw_pair(canvas, view, structure, force, label)
    if state:
        draw_loads(canvas, view, state.loads, virtual)
        draw_reactions(canvas, view, structure, state, is_unit=virtual or bool(pairs))
    return view.finish(canvas, title)
