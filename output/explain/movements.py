"""One displacement by virtual work: the virtual state, the table, and the result in words."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...solver.algebra.scalars import close
from ...solver.calculation.tree import Expr, Number, Root, Step
from ...solver.hand.integral_table import LinearShape
from ...solver.hand.known_movements import KnownMovement
from ...solver.hand.unit_load import VirtualWork
from ...solver.mechanics.reference_stiffness import ReferenceStiffness
from ...solver.methods.force.derived_state import DerivedState
from ...solver.model.loads import ImposedGap
from ...solver.model.quantities import LENGTH, Force, Movement, Relative, SectionForce
from ...solver.model.structure import Structure
from ..figures.diagrams import state_diagram
from ..figures.systems import state_figure
from ..model.document import Figures, Rich
from ..model.drawing import Drawing
from ..model.formula import EMPTY, EQUALS, NEGATIVE, PLUS, PRIME, Math, chain, over
from ..model.parse_tex import tex
from ..notation.numbers import number, with_unit
from ..notation.quantity_symbols import marked, span_of, spring_symbol
from .final_state import bar_forces, force_lines, moment_stations
from .meanings import step_about
from .reference import reference_symbol
from .releases import redundant
from .slopes import explain_geometry
from .state_statics import (
    StaticsRow,
    explain_state_values,
    introduce_statics,
    state_values,
    statics_rows,
    statics_table,
)
from .work_tables import bulge_heights, mark, work_table
from .writer import Writer

# The sentences for a positive and for a negative value.
DIRECTIONS = {
    "u": ("movement.u_plus", "movement.u_minus"),
    "w": ("movement.w_plus", "movement.w_minus"),
    "phi": ("movement.phi_plus", "movement.phi_minus"),
}
RELATIVE_DIRECTIONS = {
    "u": ("movement.relative_u_plus", "movement.relative_u_minus"),
    "w": ("movement.relative_w_plus", "movement.relative_w_minus"),
    "phi": ("movement.relative_phi_plus", "movement.relative_phi_minus"),
    "distance": ("movement.relative_distance_plus", "movement.relative_distance_minus"),
}


def explain_movement(
    w: Writer, found: VirtualWork, system: Structure, reference: ReferenceStiffness
) -> None:
    """`system` carries the virtual load: the structure itself, or a primary system of it."""
    if not w.first_time(found.result):
        return
    movement, value = found.movement, found.result.value
    symbol = w.symbol(movement)
    scaled = marked(symbol, PRIME)

    step_about(w, movement)
    if w.first_time(("virtual state", found.virtual.loads, system.hinges, *system.reactions)):
        _introduce_virtual_load(w, system)
        _virtual_state(w, found, system)
    else:
        w.say("movement.same_virtual")
    _real_ordinates(w, found)
    explain_state_values(w, [found.work.total])
    bulge_heights(w, [found.work])
    work_table(w, found.work, scaled, reference, "virtual", "real")
    is_ordinate = not w.has_units and not w.variant.symbolic  # See Writer.for_unit_gap.
    if found.work.terms:
        line = w.line(symbol, found.result, over(scaled, reference_symbol(reference)))
        w.formulas(line + in_small_units(w, movement, value), keep=not is_ordinate)
    if not is_ordinate:
        w.text(direction_in_words(w, movement, value))


def explain_known_movement(w: Writer, known: KnownMovement) -> None:
    if not w.first_time(known.result):
        return
    movement, value = known.movement, known.result.value
    step_about(w, movement)
    if known.force:
        force_lines(w, known.real, [known.force], "movement.needed_force")
    if known.cause == "bar" and w.in_full:
        explain_geometry(w)
    w.introduce(f"movement.known_{known.cause}")
    line = w.line(w.symbol(movement), known.result, _known_formula(w, known))
    w.formulas(line + in_small_units(w, movement, value), keep=bool(value))
    if value:
        w.text(direction_in_words(w, movement, value))


def _known_formula(w: Writer, known: KnownMovement) -> Math:
    force = known.force
    if force is None:
        return EMPTY
    if isinstance(force, SectionForce):
        formula = over(w.symbol(force) + tex(r"\,l"), tex("EA"))
        imposed = tex(r"\alpha_T\,T\,l")
    else:
        support = w.structure.supports[force.node]
        formula = over(w.symbol(force), spring_symbol(w.structure, support, known.movement.kind))
        if known.movement.kind != "w":
            formula = NEGATIVE + formula
        imposed = tex("c")
    return formula + PLUS + imposed if known.imposed else formula


def show_state(
    w: Writer,
    state: DerivedState,
    drawings: Sequence[Drawing],
    needed: Iterable[Force],
    first_rows: Sequence[StaticsRow] = (),
) -> None:
    """Its figures, and the statics of all that they show and of the forces that are `needed` later."""
    introduce_statics(w, state)
    structure = state.state.structure
    reactions = [*structure.reactions, *state.parts.released.reactions]
    shown: list[Force] = [*reactions, *bar_forces(structure), *moment_stations(state.state)]
    rows = statics_rows(w, state, [*shown, *needed])
    w.figures(*drawings)
    if rows:
        figures = w.blocks[-1]
        assert isinstance(figures, Figures)
        w.blocks[-1] = replace(figures, introduces=True)
        statics_table(w, [*first_rows, *rows])


def _introduce_virtual_load(w: Writer, system: Structure) -> None:
    is_primary = system.hinges != w.structure.hinges or system.supports != w.structure.supports
    key = "movement.reduction" if is_primary else "movement.virtual"
    if w.first_time(key):
        w.introduce(key)


def _virtual_state(w: Writer, found: VirtualWork, system: Structure) -> None:
    virtual, forces = found.virtual, found.forces
    drawings = [state_figure(w.view, system, virtual, virtual=True)]
    at_work = kinds_at_work(w.structure, _stretches_beams(w, found))
    for kind in "MQN":
        places = _gap_places(found, kind)
        if kind in at_work or places:
            symbol = mark(kind, "virtual")
            drawings.append(
                state_diagram(w.view, virtual, kind, symbol, system, small=True, needed=places)
            )
    assert isinstance(forces, DerivedState)
    needed = state_values([found.work.total]).get(forces, [])
    show_state(w, forces, drawings, needed, list(_pair_in_parts(w, found.movement)))
    if forces.repeats and w.in_full:
        other, sign = forces.repeats
        assert other.number
        same = mark("M", other.number)
        equation = chain(mark("M", "virtual"), same if sign > 0 else NEGATIVE + same)
        w.say("movement.like_unit_state", unknown=redundant(other.number), equation=equation)


def _gap_places(found: VirtualWork, kind: str) -> dict[str, list[float]]:
    """Where the virtual force of this kind does work on a gap that is imposed on a beam."""
    places: dict[str, list[float]] = {}
    for load in found.real.state.loads:
        if isinstance(load, ImposedGap) and isinstance(force := load.force, SectionForce):
            is_beam = not found.virtual.structure.members[force.member].bar
            if force.kind == kind and is_beam and found.virtual.value(force):
                places.setdefault(force.member, []).append(force.x)
    return places


def _pair_in_parts(w: Writer, movement: Movement) -> Iterator[StaticsRow]:
    """The horizontal and vertical parts of two unit loads along an inclined line."""
    if not isinstance(movement, Relative) or movement.kind != "distance":
        return
    first, second = map(w.structure.position, (movement.first, movement.second))
    width, height = (Number(abs(end - start)) for start, end in zip(first, second, strict=True))
    if width.value and height.value:
        distance = Step(Root(width**2 + height**2), LENGTH)
        subject = w.words("movement.pair")
        yield subject, w.line(tex("s"), distance)
        for symbol, side in ((r"\bar F_h", width), (r"\bar F_v", height)):
            yield subject, w.line(tex(symbol), Step(Number(1) * (side / distance)))


def kinds_at_work(structure: Structure, stretches_beams: bool) -> str:
    """The diagrams that the work equation needs. The M diagram shows the forces in bars too."""
    if structure.is_truss:
        return "N"
    return "MN" if stretches_beams else "M"


def _stretches_beams(w: Writer, found: VirtualWork) -> bool:
    axial = [term for term in found.work.terms if term.cause in ("stretching", "warming")]
    return any(not w.structure.members[term.place].bar for term in axial)


def _real_ordinates(w: Writer, found: VirtualWork) -> None:
    """The real forces in the table that no line has given yet, such as M under the virtual load."""
    wanted = [force for force, ordinate in _at_limits(found) if ordinate.value]
    if not w.in_full:
        wanted = [force for force in wanted if force.kind == "M"]
    force_lines(w, found.real, wanted, "movement.ordinates")


def _at_limits(found: VirtualWork) -> Iterator[tuple[SectionForce, Expr]]:
    """The real force at each limit of a region. Those of bars, and end moments, are known."""
    state = found.real.state
    for term in found.work.terms:
        kind = {"bending": "M", "stretching": "N"}.get(term.cause)
        if not kind or not term.region or not term.shapes:
            continue
        _, real = term.shapes
        if not isinstance(real, LinearShape):
            continue
        member = state.structure.members[term.place]
        line = state.diagram(kind, term.place)
        start, end = term.region
        for force, ordinate in (
            (SectionForce(kind, term.place, start, "after"), real.left),
            (SectionForce(kind, term.place, end, "before"), real.right),
        ):
            x = force.x
            if member.node_at(x):
                if kind == "N" and (not member.bar or term.place in state.loadings):
                    yield replace(force, side=None), ordinate
            elif close(line(x, "before"), line(x), state.scale(kind)):
                yield replace(force, side=None), ordinate
            else:
                yield force, ordinate


def in_small_units(w: Writer, movement: Movement, value: float) -> Math:
    """The tail "= 6,48 mm" or "= 2,3 mrad" of a line, for a movement of the usual size."""
    if not w.has_units or not 0 < abs(value) < 1:
        return EMPTY
    unit = "mm" if movement.dimension == LENGTH else "mrad"
    return EQUALS + with_unit(number(1000 * value), unit)


def direction_in_words(w: Writer, movement: Movement, value: float) -> Rich:
    if not value:
        return w.words("movement.none")
    sentences = RELATIVE_DIRECTIONS if isinstance(movement, Relative) else DIRECTIONS
    forwards, backwards = sentences[movement.kind]
    if isinstance(movement, Relative) and movement.kind == "phi":
        first, second = movement.first.member, movement.second.member
        if first and second and first != second:
            key = "movement.kink_plus" if value > 0 else "movement.kink_minus"
            return w.words(key, first=span_of(first), second=span_of(second))
    return w.words(forwards if value > 0 else backwards)
