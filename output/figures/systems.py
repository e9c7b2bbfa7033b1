"""Whole figures: the system as it is set, and a system in one of its states."""

from collections.abc import Iterable, Mapping, Sequence

from ...solver.mechanics.state import State
from ...solver.model.loads import Loads
from ...solver.model.quantities import FORCE, Force
from ...solver.model.structure import RIGID, Structure
from ..model.drawing import Drawing, Pen
from ..model.formula import EMPTY, Math
from ..notation.quantity_symbols import spring_symbol, stiffness_symbols
from .arrows import force_arrow
from .bonds import draw_pair, draw_reactions
from .canvas import Canvas
from .dimensions import dimension_chain, draw_dimensions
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
        if not (member := view.structure.members[name]).node_at(x):
            tick(canvas, view.along(member, x), member)
    draw_loads(canvas, view, loads)
    label_stiffnesses(canvas, view)
    draw_dimensions(canvas, view, [*load_places(loads), *places])
    return view.finish(canvas, title)


def train_figure(view: View, train: Sequence[tuple[float, float]]) -> Drawing:
    """The loads of a train with their distances, spread out far enough to be read."""
    canvas, loads = Canvas(), sorted(train)
    places = [complex(min(55, 380 / len(loads)) * i, 0) for i in range(len(loads))]
    canvas.line([places[0] - 12, places[-1] + 12], Pen(0.5))
    for at, (_, force) in zip(places, loads, strict=True):
        force_arrow(
            canvas, at, 1j if force > 0 else -1j, view.value(abs(force), FORCE), from_side=-1j
        )
    dimension_chain(
        canvas, view, [(x, at + 16j) for at, (x, _) in zip(places, loads, strict=True)], -1j, "m"
    )
    return canvas.finish()


def label_stiffnesses(canvas: Canvas, view: View) -> None:
    structure = view.structure
    for name, symbol in stiffness_symbols(structure).on_members.items():
        canvas.label(symbol, beside(view, structure.members[name], inside=True), rank=3)
    for support in structure.supports.values():
        at = view.node(support.node)
        for freedom in support.held:
            if support.stiffness(freedom) != RIGID:
                if freedom == "phi":
                    spots = [(at - 9j, -1j), (at + 9j, 1j)]
                else:
                    way = axis(support, freedom)
                    ends = [
                        end
                        for end in (way, -way)
                        if not canvas.is_free(at + end * (7 + 3j), 2, 2, True)
                    ]
                    spots = [
                        (at + e * (11 + side * 4j), e * side * 1j)
                        for e in ends or [way]
                        for side in (-1, 1)
                    ]
                canvas.label(spring_symbol(structure, support, freedom), spots, rank=1)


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
    for force, label in (pairs or {}).items():
        draw_pair(canvas, view, structure, force, label)
    if state:
        draw_loads(canvas, view, state.loads, virtual)
        draw_reactions(canvas, view, structure, state, is_unit=virtual or bool(pairs))
    return view.finish(canvas, title)
