"""The end of most solutions: the diagrams, the reactions, and the check of equilibrium."""

from collections.abc import Iterable

from ...solver.algebra.scalars import close
from ...solver.calculation.tree import Expr, Step
from ...solver.hand.extremes import moment_peak
from ...solver.hand.indeterminate_normals import IndeterminateNormals
from ...solver.hand.resultants import balance
from ...solver.hand.traced_forces import TracedForces
from ...solver.mechanics.state import State
from ...solver.model.quantities import FORCE, MOMENT, Extreme, Force, Quantity, SectionForce
from ..figures.diagrams import state_diagram
from ..figures.systems import state_figure
from ..model.drawing import Drawing
from ..model.formula import EMPTY, THEN, Math, chain, word
from ..model.parse_tex import tex
from ..notation.numbers import number, numbers, polynomial
from ..notation.quantity_symbols import ends_of, indexed, name_of, span_of
from .equations import solve_equations
from .writer import Writer


def moment_stations(state: State) -> list[SectionForce]:
    """Member ends, kinks and jumps of the moment diagram."""
    stations = []
    for member in state.structure.members.values():
        line = state.diagram("M", member.name)
        for x in line.breaks if not member.bar else ():
            jumps = not member.node_at(x) and not close(
                line(x, "before"), line(x), state.scale("M")
            )
            stations += [
                SectionForce("M", member.name, x, side)
                for side in (("before", "after") if jumps else (None,))
            ]
    return stations


def distinct_symbols(w: Writer, forces: Iterable[Force], state: State) -> dict[Math, Force]:
    """Each force under its symbol. Where two share one but differ, both name their member."""
    found: dict[Math, Force] = {}
    for force in forces:
        symbol = w.symbol(force)
        if symbol in found and isinstance(force, SectionForce):
            if close(state.value(force), state.value(found[symbol]), state.scale("M")):
                continue
            symbol = indexed(symbol, ends_of(force.member))
        found[symbol] = force
    return found


def are_diagrams_new(w: Writer, state: State) -> bool:
    """True once for each load case, so that a second method does not repeat the first one's."""
    return w.first_time(("final diagrams", state.loads))


def final_diagrams(w: Writer, state: State, asks: Iterable[Quantity] = ()) -> None:
    """M, Q, N and the reactions. A diagram that is zero throughout gets a sentence instead."""
    structure = w.structure
    drawings: list[Drawing] = []
    absent = []
    for kind in "N" if structure.is_truss else "MQN":
        if any(state.carries(kind, name) for name in structure.members):
            places: dict[str, list[float]] = {}
            for ask in asks:
                if isinstance(ask, SectionForce) and ask.kind == kind and not ask.side:
                    places.setdefault(ask.member, []).append(ask.x)
            unit = w.unit(MOMENT if kind == "M" else FORCE)
            drawings.append(state_diagram(w.view, state, kind, tex(kind), unit=unit, places=places))
        else:
            absent.append(tex(kind + "=0"))
    if any(map(state.value, structure.reactions)):
        title = word(w.words.plain("final.reactions"))
        drawings.append(
            state_figure(w.view, structure, state, title=title if not w.view.flat else EMPTY)
        )
    if drawings:
        w.figures(*drawings)
    if absent:
        w.say("final.zero_throughout", forces=w.words.listing(absent))


def field_extremes(w: Writer, forces: TracedForces, asks: Iterable[Quantity] = ()) -> None:
    """Where Q passes through zero, the place and the size of the moment."""
    lines: dict[bool, list[Math]] = {True: [], False: []}
    asked = {ask.member for ask in asks if isinstance(ask, Extreme)}
    for member in w.structure.members.values():
        diagram = forces.state.diagram("M", member.name)
        for x in diagram.extremes() if member.name in asked else diagram.distinct_extremes():
            peak, place = (
                moment_peak(forces, member.name, x),
                indexed(tex("x"), ends_of(member.name)),
            )
            sign = -1 if diagram.derivative().derivative()(x) > 0 else 1
            moment = w.symbol(Extreme("M", member.name, sign))
            if peak.by_formula:
                lines[True] += [
                    w.line(
                        place, peak.place, tex(("x_0+" if peak.origin else "") + r"\frac{Q}{q}")
                    ),
                    w.line(moment, peak.value, tex(r"M+\frac{Q^2}{2\,q}")),
                ]
            else:
                slope = polynomial(diagram.piece_at(x).derivative(), tex("x"), member.length)
                lines[False] += [
                    chain(tex(r"\frac{\mathrm{d}M}{\mathrm{d}x}"), slope, number(0))
                    + THEN
                    + w.line(place, peak.place),
                    w.line(moment, peak.value),
                ]
    for by_formula, found in lines.items():
        if found:
            w.introduce("final.extremes" if by_formula else "final.extremes_by_slope")
            w.formulas(*found)


def force_lines(
    w: Writer, forces: TracedForces, wanted: Iterable[Quantity], key: str = "final.asked"
) -> None:
    """Section forces with their calculations, as far as they have not been shown yet."""
    named = distinct_symbols(
        w, (force for force in wanted if isinstance(force, SectionForce)), forces.state
    )
    steps = {symbol: forces.ordinate(force) for symbol, force in named.items()}
    if lines := w.new_lines(steps):
        w.introduce(key)
        w.formulas(*lines)


def open_normal_forces(w: Writer, found: IndeterminateNormals, symbols: list[Math]) -> None:
    """The limit for equal, large EA."""
    members = w.words.listing(span_of(name) for name in found.means)
    if not any(factor.value for factor in found.factors):
        w.say(
            "final.open_zero",
            members=members,
            forces=w.words.listing(s + tex("=0") for s in symbols),
        )
        return
    w.introduce("final.open", members=members, forces=w.words.listing(symbols))
    rows = [
        [
            span_of(name),
            number(w.structure.members[name].length, "root"),
            *(number(state.starts[name][0], "fraction") for state in found.states),
            w.line(EMPTY, mean),
        ]
        for name, mean in found.means.items()
    ]
    header = [tex("l"), *(tex("N(") + s + tex("=1)") for s in symbols), tex("N_m")]
    if len(symbols) < 5:
        w.table([w.words("work.member"), *header], rows, "l" + "r" * len(header))
    if len(symbols) == 1:
        formula = tex(r"-\frac{\sum l\,\bar N\,N_m}{\sum l\,\bar N^2}")
        whole = -(found.constants[0].expr / found.coefficients[0][0].expr)
        w.formulas(w.line(symbols[0], Step(whole, FORCE), formula))
    else:
        solve_equations(w, found.equations, symbols, found.factors)


def equilibrium_check(w: Writer, state: State, origin: str = "") -> None:
    origin = origin or next(iter(w.structure.supports))
    sums: list[tuple[Math, Expr]] = list(
        zip(
            (tex(r"\sum H"), tex(r"\sum V"), tex(r"\sum") + indexed(tex("M"), name_of(origin))),
            balance(state, origin),
            strict=True,
        )
    )
    lines = [
        chain(symbol, numbers(total), number(total.value))
        for symbol, total in sums
        if numbers(total) != number(0)
    ]
    if lines:
        w.introduce("final.equilibrium")
        w.formulas(*lines)
