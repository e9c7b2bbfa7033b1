"""The states of the force method, each as its system, the diagrams that do work, and its statics."""

from collections.abc import Collection, Iterable, Iterator

from ....solver.algebra.scalars import close
from ....solver.mechanics.state import State
from ....solver.methods.force.derived_state import DerivedState
from ....solver.methods.force.primary import PrimarySystem
from ....solver.model.loads import ImposedGap, Temperature
from ....solver.model.quantities import Evaluation, Force, Influence, Quantity, SectionForce
from ....solver.model.structure import Structure
from ...figures.diagrams import state_diagram
from ...figures.systems import state_figure
from ...model.drawing import Drawing
from ...model.parse_tex import tex
from ..movements import kinds_at_work, show_state
from ..releases import redundant
from ..work_tables import StateName, mark
from ..writer import Writer


def show_load_state(
    w: Writer, system: Structure, state: DerivedState, needed: Iterable[Force]
) -> None:
    """`needed` are the forces that later lines use."""
    if state.state.force_scale:
        drawings = [state_figure(w.view, system, state.state)]
        drawings += _diagrams_at_work(w, system, state.state, 0)
        show_state(w, state, drawings, needed)
    else:
        w.say("force.no_stress")


def show_real_state(w: Writer, state: State) -> None:
    if not state.force_scale:
        w.say("force.no_stress")
        return
    if is_under_gap_alone(state):
        show_real_diagrams(w, state)
    else:
        system = state_figure(w.view, w.structure, state)
        w.figures(system, *_diagrams_at_work(w, w.structure, state, "real"))


def show_real_diagrams(w: Writer, state: State) -> None:
    """Those that a work table integrates."""
    if state.force_scale:
        w.figures(*_diagrams_at_work(w, w.structure, state, "real"))


def is_under_gap_alone(state: State) -> bool:
    """Such a state gives an influence line, which needs no reactions."""
    return bool(state.loads) and all(isinstance(load, ImposedGap) for load in state.loads)


def _diagrams_at_work(w: Writer, system: Structure, state: State, name: StateName) -> list[Drawing]:
    drawings = []
    for kind in kinds_at_work(system, _stretches_beams(system, state)):
        symbol = mark(kind, name)
        unit = w.diagram_unit(kind)
        peaks = _peaks_are_heights(state, kind)
        places = _influence_places(w, kind)
        drawings.append(
            state_diagram(w.view, state, kind, symbol, system, unit, needed=places, peaks=peaks)
        )
    return drawings


def _peaks_are_heights(state: State, kind: str) -> bool:
    """Whether each peak is the height of a span's parabola. No line works out any other."""
    for name, member in state.structure.members.items():
        ends = [state.value(SectionForce(kind, name, x)) for x in (0.0, member.length)]
        line = state.diagram(kind, name)
        for x in line.distinct_extremes():
            if any(ends) or len(line.breaks) > 2 or not close(2 * x, member.length):
                return False
    return True


def show_unit_state(w: Writer, primary: PrimarySystem, i: int, needed: Iterable[Force]) -> None:
    """With the diagram of each force that the problem has an influence line for."""
    system, state = primary.structure, primary.unit_states[i]
    pair = {primary.redundants[i]: redundant(i) + tex("=1")}
    drawings = [state_figure(w.view, system, state, pair)]
    at_work = kinds_at_work(system, _stretches_beams(system, state, _warmed_members(w)))
    for kind in "MQN":
        places = _influence_places(w, kind)
        is_cut = any(not system.members[name].bar and state.carries(kind, name) for name in places)
        if kind in at_work or is_cut:
            symbol = mark(kind, i)
            drawings.append(
                state_diagram(w.view, state, kind, symbol, system, small=True, needed=places)
            )
    show_state(w, primary.unit(i), drawings, needed)


def _stretches_beams(system: Structure, state: State, warmed: Collection[str] = ()) -> bool:
    """Whether a normal force does work in a beam: in one that has an EA, or that is `warmed`."""
    beams = [member for member in system.members.values() if not member.bar]
    return any(state.carries("N", beam.name) for beam in beams if beam.EA or beam.name in warmed)


def _warmed_members(w: Writer) -> set[str]:
    """In any load case, since all of them share the unit states."""
    loads = [load for case in w.variant.problem.cases.values() for load in case]
    return {load.member for load in loads if isinstance(load, Temperature) and load.T}


def _influence_places(w: Writer, kind: str) -> dict[str, list[float]]:
    """Where the problem's influence lines have their sections, a state's value is needed."""
    places: dict[str, list[float]] = {}
    for quantity in _with_influence_lines(w):
        if isinstance(quantity, SectionForce) and quantity.kind == kind:
            places.setdefault(quantity.member, []).append(quantity.x)
    return places


def _with_influence_lines(w: Writer) -> Iterator[Quantity]:
    for task in w.variant.problem.tasks:
        yield from task.lines
        for ask in task.asks.values():
            if isinstance(ask, Influence | Evaluation):
                yield ask.of
