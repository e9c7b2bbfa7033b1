"""Whole figures: the system as it is set, and a system in one of its states."""

from collections.abc import Iterable, Mapping, Sequence

from ...solver.mechanics.state import State
from ...solver.model.loads import Loads, Settlement
from ...solver.model.quantities import FORCE, Force
from ...solver.model.structure import Structure
from ..model.drawing import Drawing, Pen
from ..model.formula import EMPTY, Math
from ..model.parse_tex import tex
from ..notation.quantity_symbols import indexed, stiffness_symbols
from .arrows import LOAD, force_arrow
from .bonds import draw_pair, draw_reactions
from .canvas import Canvas
from .dimensions import dimension_chain, draw_dimensions
from .geometry import DOWN, UP, signed
from .growth import growing
from .hinges import tick
from .loads import draw_loads
from .structure import beside, skeleton
from .subjects import subject
from .view import View, load_places


@growing
def system_figure(
    view: View,
    loads: Loads,
    places: Iterable[tuple[str, float]] = (),
    title: Math = EMPTY,
    structure: Structure | None = None,
) -> Drawing:
    """Dimensioned, with its loads. `places` on members are measured too."""
    canvas = skeleton(view, structure, fibre=True, name_springs=True)
    places = list(places)
    for name, x in places:
        member = view.structure.members[name]
        if not member.node_at(x):
            tick(canvas, view.along(member, x), member)
    draw_loads(canvas, view, loads, structure=structure)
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
        label = view.given(abs(force), FORCE)
        shaft = force_arrow(canvas, at, signed(DOWN, force), label, from_side=UP)
        if len(train) > 1:
            name = indexed(tex("F"), i + 1)
            canvas.label(name, [(shaft[-1], UP)], LOAD, of=subject("force", shaft))
        marks.append((x, at + 16j))
    dimension_chain(canvas, view, marks, UP, "m")
    return canvas.finish()


def label_stiffnesses(canvas: Canvas, view: View) -> None:
    for name, symbol in stiffness_symbols(view.structure).on_members.items():
        member = view.structure.members[name]
        line = subject("member", [view.node(member.start), view.node(member.end)])
        canvas.label(symbol, beside(view, member, inside=True), rank=3, of=line)


@growing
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
        settlements = [load for load in state.loads if isinstance(load, Settlement)]
        others = [load for load in state.loads if not isinstance(load, Settlement)]
        draw_loads(canvas, view, others, virtual, structure)
        # The place behind a support is its reaction's, and a settlement steps aside.
        draw_reactions(canvas, view, structure, state)
        draw_loads(canvas, view, settlements, virtual, structure)
    return view.finish(canvas, title)
