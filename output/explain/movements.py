"""One displacement by virtual work: the virtual state, the table, and the result in words."""

from collections.abc import Iterator

from ...solver.calculation.tree import Expr, Step
from ...solver.hand.integral_table import LinearShape
from ...solver.hand.unit_load import VirtualWork
from ...solver.mechanics.reference_stiffness import ReferenceStiffness
from ...solver.model.quantities import LENGTH, Movement, Relative, SectionForce
from ...solver.model.structure import Structure
from ..figures.diagrams import state_diagram
from ..figures.systems import state_figure
from ..model.document import Rich
from ..model.formula import EMPTY, EQUALS, PRIME, Math, over
from ..notation.numbers import number, with_unit
from ..notation.quantity_symbols import marked
from .meanings import step_about
from .reference import reference_symbol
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
    _introduce_virtual_load(w, system)
    _virtual_state(w, found, system)
    _inner_moments(w, found)
    bulge_heights(w, [found.work])
    work_table(w, found.work, scaled, reference, "virtual", "real")
    if found.work.terms:
        line = w.line(symbol, found.result, over(scaled, reference_symbol(reference)))
        w.formulas(line + in_small_units(w, movement, value))
    is_ordinate = not w.has_units and not w.variant.symbolic  # See Writer.for_unit_gap.
    if not is_ordinate:
        w.text(direction_in_words(w, movement, value))


def _introduce_virtual_load(w: Writer, system: Structure) -> None:
    is_primary = system.hinges != w.structure.hinges or system.supports != w.structure.supports
    key = "movement.reduction" if is_primary else "movement.virtual"
    if w.first_time(key):
        w.introduce(key)


def _virtual_state(w: Writer, found: VirtualWork, system: Structure) -> None:
    drawings = [state_figure(w.view, system, found.virtual, virtual=True)]
    for kind in kinds_at_work(w.structure, _stretches_beams(w, found)):
        symbol = mark(kind, "virtual")
        drawings.append(
            state_diagram(w.view, found.virtual, kind, symbol, system, style="fraction")
        )
    w.figures(*drawings)


def kinds_at_work(structure: Structure, stretches_beams: bool) -> str:
    """The diagrams that the work equation needs. The M diagram shows the forces in bars too."""
    if structure.is_truss:
        return "N"
    return "MN" if stretches_beams else "M"


def _stretches_beams(w: Writer, found: VirtualWork) -> bool:
    axial = [term for term in found.work.terms if term.cause in ("stretching", "warming")]
    return any(not w.structure.members[term.place].bar for term in axial)


def _inner_moments(w: Writer, found: VirtualWork) -> None:
    """The real moments inside a member, where the virtual load splits it into regions."""
    lines = []
    for section, moment in _moments_at_limits(found):
        is_inside = not w.structure.members[section.member].node_at(section.x)
        if is_inside and isinstance(moment, Step) and moment.value:
            lines += w.new_lines({w.symbol(section): moment})
    if lines:
        w.introduce("movement.ordinates")
        w.formulas(*lines)


def _moments_at_limits(found: VirtualWork) -> Iterator[tuple[SectionForce, Expr]]:
    """The real moment at the start and at the end of each region in the table."""
    for term in found.work.terms:
        if term.cause == "bending" and term.region and term.shapes:
            start, end = term.region
            _, real = term.shapes
            if isinstance(real, LinearShape):
                yield SectionForce("M", term.place, start), real.left
                yield SectionForce("M", term.place, end), real.right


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
    return w.words(forwards if value > 0 else backwards)
