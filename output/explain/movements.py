"""One displacement by virtual work: the virtual state, the table, and the result in words."""

from ...solver.calculation.tree import Step
from ...solver.hand.integral_table import LinearShape
from ...solver.hand.unit_load import VirtualWork
from ...solver.mechanics.reference_stiffness import ReferenceStiffness
from ...solver.model.quantities import LENGTH, Movement, SectionForce
from ...solver.model.structure import Structure
from ..figures.diagrams import state_diagram
from ..figures.systems import state_figure
from ..model.document import Rich
from ..model.formula import EQUALS, PRIME, Math, over
from ..notation.numbers import number, with_unit
from ..notation.quantity_symbols import marked
from .meanings import subject
from .work_tables import bulge_heights, mark, reference_symbol, work_table
from .writer import Writer


def explain_movement(
    w: Writer, found: VirtualWork, system: Structure, reference: ReferenceStiffness
) -> None:
    """`system` carries the virtual load: the structure itself, or a primary system of it."""
    if not w.first_time(found.result):
        return
    symbol = w.symbol(found.movement)
    w.step("movement.title", subject=capitalised(subject(w, found.movement)), symbol=symbol)
    if system.hinges != w.structure.hinges or system.supports != w.structure.supports:
        if w.first_time("reduction theorem"):
            w.introduce("movement.reduction")
    elif w.first_time("virtual state"):
        w.introduce("movement.virtual")
    kind = "N" if w.structure.is_truss else "M"
    drawings = [state_figure(w.view, system, found.virtual, virtual=True)]
    kinds = dict.fromkeys([kind, *(["N"] if stretches_beams(w, found) else [])])
    drawings += [
        state_diagram(w.view, found.virtual, k, mark(k, "virtual"), system, style="fraction")
        for k in kinds
    ]
    w.figures(*drawings)
    _limit_ordinates(w, found)
    bulge_heights(w, [found.work])
    scaled = marked(symbol, PRIME)
    work_table(w, found.work, scaled, reference, "virtual", "real")
    if found.work.terms:
        line = w.line(symbol, found.result, over(scaled, reference_symbol(reference)))
        w.formulas(line + in_small_units(w, found.movement, found.result.value))
    if w.has_units or w.variant.symbolic:
        w.text(direction_in_words(w, found.movement, found.result.value))


def _limit_ordinates(w: Writer, found: VirtualWork) -> None:
    """The real moments inside a member, where the virtual load splits it into regions."""
    lines = []
    for term in found.work.terms:
        if (
            term.cause == "bending"
            and term.region
            and term.shapes
            and isinstance(real := term.shapes[1], LinearShape)
        ):
            for x, moment in zip(term.region, (real.left, real.right), strict=True):
                inside = not w.structure.members[term.place].node_at(x)
                symbol = w.symbol(SectionForce("M", term.place, x))
                if (
                    inside
                    and isinstance(moment, Step)
                    and moment.value
                    and w.first_value(symbol, moment)
                ):
                    lines.append(w.line(symbol, moment))
    if lines:
        w.introduce("movement.ordinates")
        w.formulas(*lines)


def stretches_beams(w: Writer, found: VirtualWork) -> bool:
    axial = (term for term in found.work.terms if term.cause in ("stretching", "warming"))
    return any(not w.structure.members[term.place].bar for term in axial)


def in_small_units(w: Writer, movement: Movement, value: float) -> Math:
    """The tail "= 6,48 mm" or "= 2,3 mrad" of a line, for a movement of the usual size."""
    if not w.has_units or not 0 < abs(value) < 1:
        return Math()
    return EQUALS + with_unit(
        number(1000 * value), "mm" if movement.dimension == LENGTH else "mrad"
    )


def direction_in_words(w: Writer, movement: Movement, value: float) -> Rich:
    if not value:
        return w.words("movement.none")
    relative = "relative_" * (not hasattr(movement, "point"))
    return w.words(f"movement.{relative}{movement.kind}_{'plus' if value > 0 else 'minus'}")


def capitalised(text: Rich) -> Rich:
    first = text[0]
    return (first[:1].upper() + first[1:], *text[1:]) if isinstance(first, str) else text
