"""One displacement by virtual work: the virtual state, the table, and the result in words."""

from ...solver.model import Structure
from ...solver.quantities import LENGTH, Movement
from ...solver.reduction import VirtualWork
from ...solver.reference import Reference
from ..document import Rich
from ..figures.diagrams import state_diagram
from ..figures.systems import state_figure
from ..formula import EQUALS, PRIME, Math, over
from ..notation import number, with_unit
from ..symbols import marked
from .meanings import subject
from .work_tables import bulge_heights, mark, reference_symbol, work_table
from .writer import Writer


def explain_movement(
    w: Writer, found: VirtualWork, system: Structure, reference: Reference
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
    bulge_heights(w, [found.work])
    scaled = marked(symbol, PRIME)
    work_table(w, found.work, scaled, reference, "virtual", "real")
    if found.work.terms:
        line = w.line(symbol, found.result, over(scaled, reference_symbol(reference)))
        w.formulas(line + in_millimetres(w, found.movement, found.result.value))
    w.text(direction_in_words(w, found.movement, found.result.value))


def stretches_beams(w: Writer, found: VirtualWork) -> bool:
    axial = (term for term in found.work.terms if term.cause in ("stretching", "warming"))
    return any(not w.structure.members[term.place].bar for term in axial)


def in_millimetres(w: Writer, movement: Movement, value: float) -> Math:
    """The tail "= 6,48 mm" of a line, for a length of the usual size."""
    if w.variant.symbolic or movement.dimension != LENGTH or not 0 < abs(value) < 1:
        return Math()
    return EQUALS + with_unit(number(1000 * value), "mm")


def direction_in_words(w: Writer, movement: Movement, value: float) -> Rich:
    if not value:
        return w.words("movement.none")
    relative = "relative_" * (not hasattr(movement, "point"))
    return w.words(f"movement.{relative}{movement.kind}_{'plus' if value > 0 else 'minus'}")


def capitalised(text: Rich) -> Rich:
    first = text[0]
    return (first[:1].upper() + first[1:], *text[1:]) if isinstance(first, str) else text
