"""The end of most solutions: the diagrams, the reactions, and the check of equilibrium."""

from collections.abc import Collection, Iterable, Iterator

from ...solver.algebra.polynomial import Piecewise, Polynomial
from ...solver.algebra.scalars import close, snap
from ...solver.calculation.solve_in_order import opposite
from ...solver.calculation.tree import Step, Sum
from ...solver.hand.indeterminate_normals import IndeterminateNormals
from ...solver.hand.resultants import balance
from ...solver.hand.traced_forces import TracedForces
from ...solver.mechanics.state import State
from ...solver.model.quantities import FORCE, Force, Point, Quantity, SectionForce
from ...solver.model.structure import Structure
from ..figures.diagrams import state_diagram
from ..figures.systems import state_figure
from ..model.drawing import Drawing
from ..model.formula import EMPTY, THIN, Math, chain, fenced
from ..model.parse_tex import tex
from ..notation.numbers import number, numbers, polynomial
from ..notation.quantity_symbols import ends_of, indexed, span_of
from .equations import solve_equations
from .equilibrium_stages import sum_name
from .other_forces import open_state
from .slopes import explain_geometry
from .state_names import unambiguous
from .state_statics import explain_state_values, missing_state_values, statics_table
from .writer import Writer

MOST_OPEN_FORCES_IN_A_TABLE = 4


def moment_stations(state: State) -> list[SectionForce]:
    """Member ends, kinks and jumps of the moment diagram."""
    stations = []
    for name, member in state.structure.members.items():
        if member.bar:
            continue
        line = state.diagram("M", name)
        for x in line.breaks:
            if member.node_at(x) or close(line(x, "before"), line(x), state.scale("M")):
                stations.append(SectionForce("M", name, x))
            else:
                stations.append(SectionForce("M", name, x, "before"))
                stations.append(SectionForce("M", name, x, "after"))
    return stations


def bar_forces(structure: Structure) -> list[SectionForce]:
    return [
        SectionForce("N", name, 0.0) for name, member in structure.members.items() if member.bar
    ]


def distinct_symbols(w: Writer, forces: Iterable[Force], state: State) -> dict[Math, Force]:
    """Each force under its symbol. Where two would share one but differ, they name their members."""
    found: dict[Math, Force] = {}
    for force in forces:
        symbol = unambiguous(w, w.symbol(force), force, state)
        if symbol in found and isinstance(force, SectionForce):
            if close(state.value(force), state.value(found[symbol]), state.scale("M")):
                continue
            symbol = indexed(symbol, ends_of(force.member))
        found[symbol] = force
    return found


def force_function(function: Polynomial, x: Math, start: float, end: float, scale: float) -> Math:
    """A section force between two places, or 0 where it is round-off against the state's `scale`."""
    peak = Piecewise((start, end), (function,)).peak()
    if snap(peak, 100 * scale):
        return polynomial(function, x, end)
    return number(0)


def are_diagrams_new(w: Writer, state: State) -> bool:
    """True once for each load case, so that a second method does not repeat the first one's."""
    return w.first_time(("final diagrams", state.loads))


def final_diagrams(w: Writer, state: State, asks: Collection[Quantity]) -> None:
    """M, Q, N and the reactions. A diagram that is zero throughout gets a sentence instead."""
    if w.is_half_system:
        return
    kinds = "N" if w.structure.is_truss else "MQN"
    drawings = []
    absent = []
    for kind in kinds:
        if w.occurs(kind, state):
            drawings.append(_final_diagram(w, state, kind, asks))
        else:
            absent.append(tex(kind + "=0"))
    if any(map(state.value, w.structure.reactions)):
        title = EMPTY if w.view.flat else w.label("final.reactions")
        drawings.append(state_figure(w.view, w.structure, state, title=title))
    if drawings:
        w.figures(*drawings)
    if absent:
        w.say("final.zero_throughout", forces=w.words.listing(absent))


def _final_diagram(w: Writer, state: State, kind: str, asks: Iterable[Quantity]) -> Drawing:
    """With a value at each place that is asked for."""
    places: dict[str, list[float]] = {}
    for ask in asks:
        if isinstance(ask, SectionForce) and ask.kind == kind and not ask.side:
            places.setdefault(ask.member, []).append(ask.x)
    unit = w.diagram_unit(kind)
    return state_diagram(
        w.view, state, kind, tex(kind), unit=unit, needed=places, peaks_in_text=kind == "M"
    )


def force_lines(
    w: Writer, forces: TracedForces, wanted: Iterable[Quantity], key: str = "final.asked"
) -> None:
    """Section forces with their calculations, as far as they have not been shown yet."""
    sections = [force for force in wanted if isinstance(force, SectionForce)]
    named = distinct_symbols(w, sections, forces.state)
    steps = {symbol: forces.ordinate(force) for symbol, force in named.items()}
    new = {symbol: step for symbol, step in steps.items() if w.first_value(symbol, step)}
    if new:
        w.introduce(key)
        statics_table(w, missing_state_values(w, new.values()))
        w.formulas(*(w.line(symbol, step) for symbol, step in new.items()))


def open_normal_forces(w: Writer, found: IndeterminateNormals, symbols: list[Math]) -> None:
    """The limit for equal, large EA."""
    members = w.words.listing(span_of(name) for name in found.means)
    if not any(factor.value for factor in found.factors):
        zeros = w.words.listing(symbol + tex("=0") for symbol in symbols)
        w.say("final.open_zero", members=members, forces=zeros)
        return
    if w.in_full:
        for state, symbol in zip(found.states, symbols, strict=True):
            open_state(w, state, symbol)
        explain_geometry(w)
    explain_state_values(w, found.means.values())
    w.introduce("final.open", members=members, forces=w.words.listing(symbols))
    if len(symbols) <= MOST_OPEN_FORCES_IN_A_TABLE:
        _open_forces_table(w, found, symbols)
    elif w.in_full:
        means = found.means.items()
        w.formulas(*(w.line(indexed(tex("N_m"), ends_of(name)), mean) for name, mean in means))
    if len(symbols) == 1:
        formula = tex(r"-\frac{\sum l\,\bar N\,N_m}{\sum l\,\bar N^2}")
        quotient = -(found.constants[0].expr / found.coefficients[0][0].expr)
        w.formulas(w.line(symbols[0], Step(quotient, FORCE), formula))
    else:
        if w.in_full:
            w.formulas(*_open_sums(w, found, symbols))
        solve_equations(w, found.equations, symbols, found.factors)


def _open_sums(w: Writer, found: IndeterminateNormals, symbols: list[Math]) -> Iterator[Math]:
    """The entries of the equations that are not zero. Their matrix is symmetric."""
    normals = [tex("N") + fenced(symbol) for symbol in symbols]
    for i, first in enumerate(normals):
        seconds = [*normals[i:], tex("N_m")]
        sums = [*found.coefficients[i][i:], found.constants[i]]
        for second, total in zip(seconds, sums, strict=True):
            if total.value:
                yield w.line(tex(r"\sum") + THIN.join([tex("l"), first, second]), total)


def _open_forces_table(w: Writer, found: IndeterminateNormals, symbols: list[Math]) -> None:
    rows = []
    for name, mean in found.means.items():
        length = number(w.structure.members[name].length)
        normals = [_normal_at_start(state, name) for state in found.states]
        rows.append([span_of(name), length, *normals, w.line(EMPTY, mean)])
    unit_states = [tex("N(") + symbol + tex("=1)") for symbol in symbols]
    header = [tex("l"), *unit_states, tex("N_m")]
    w.table([w.words("work.member"), *header], rows, "l" + "r" * len(header))


def _normal_at_start(state: State, member: str) -> Math:
    normal, _, _ = state.starts[member]
    return number(normal, "fraction")


def equilibrium_check(
    w: Writer, state: State, origin: str | None = None, clockwise: bool = False
) -> None:
    """ΣH, ΣV and ΣM about the node `origin`, or else about the first support."""
    if w.is_half_system:
        return
    if origin is None:
        origin = next(iter(w.structure.supports))
    lines = []
    for name, total in zip(("H", "V", Point(origin)), balance(state, origin), strict=True):
        terms = numbers(total)
        if clockwise and isinstance(name, Point):
            terms = numbers(Sum(map(opposite, total.operands)))
        if terms != number(0):
            lines.append(chain(sum_name(name), terms, number(total.value)))
    if lines:
        w.introduce("final.equilibrium")
        w.formulas(*lines)
