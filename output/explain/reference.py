"""The reference stiffness, and the lengths that are reduced to it."""

from ...generator.formats.units import standard_unit
from ...solver.algebra.scalars import close, is_exact
from ...solver.calculation.tree import Number
from ...solver.mechanics.reference_stiffness import ReferenceStiffness
from ...solver.model.quantities import LENGTH, Dimension
from ...solver.model.structure import Member
from ..model.document import Cell
from ..model.formula import SLASH, Math, chain
from ..model.parse_tex import tex
from ..notation.numbers import GIVEN_DIGITS, number, numbers, with_unit, write
from ..notation.quantity_symbols import caption, indexed, letter, span_of
from ..notation.written import POWER
from .slopes import explain_geometry
from .writer import Writer

RATIOS = {"EI": "I_c/I", "EA": "A_c/A", "GIt": "I_{T,c}/I_T"}


def reference_symbol(reference: ReferenceStiffness) -> Math:
    return indexed(letter(reference.kind), tex("c"))


def ratio_symbol(reference: ReferenceStiffness) -> Math:
    return tex(RATIOS[reference.kind])


def _given_unit(w: Writer, dimension: Dimension) -> str:
    """Stiffnesses and lengths keep their units, also where the state in hand has none."""
    return "" if w.variant.symbolic else standard_unit(dimension).text


def reference_value(w: Writer, reference: ReferenceStiffness) -> Math:
    """EIc = 2000 kNm², or EIc = EI where the problem gives no stiffness."""
    if reference.value:
        size = number(reference.value, digits=GIVEN_DIGITS)
        value = with_unit(size, _given_unit(w, reference.dimension))
    else:
        value = letter(reference.kind)
    return chain(reference_symbol(reference), value)


def reduced_lengths(w: Writer, reference: ReferenceStiffness) -> None:
    """l′ of each member that deforms, once in a solution."""
    members = list(reference.members)
    if reference.value:
        members = [member for member in members if reference.stiffness(member)]
    if not members or not w.first_time(reference):
        return
    w.step("work.reduced_lengths")
    if w.in_full:
        explain_geometry(w, members)
    size = reference_value(w, reference)
    if all(close(reference.quotient(member), 1) for member in members):
        w.say("work.equal_stiffness", reference=size, ratio=ratio_symbol(reference))
    else:
        w.introduce("work.reference", reference=size)
        _length_table(w, reference, members)


def stiffness_ratio(reference: ReferenceStiffness, member: Member) -> Math:
    """Ic/I from the given stiffnesses."""
    quotient = reference.quotient(member)
    result = number(quotient, "fraction")
    stiffness = reference.stiffness(member)
    if close(quotient, 1) or not stiffness or not reference.value:
        return result
    if is_exact(stiffness) or is_exact(reference.value):
        return chain(numbers(Number(reference.value) / stiffness), result)
    # A slash keeps the table's rows low.
    given = [
        write(Number(value), GIVEN_DIGITS).within(POWER) for value in (reference.value, stiffness)
    ]
    return chain(SLASH.join(given), result)


def _length_table(w: Writer, reference: ReferenceStiffness, members: list[Member]) -> None:
    header: list[Cell] = [
        w.words("work.member"),
        caption(tex("l"), _given_unit(w, LENGTH)),
        ratio_symbol(reference),
        tex(r"l' = l \cdot") + ratio_symbol(reference),
        caption(tex("l'"), _given_unit(w, LENGTH)),
    ]
    rows = [
        [
            span_of(member.name),
            number(member.length),
            stiffness_ratio(reference, member),
            numbers(reference.reduced_length(member).expr),
            number(reference.reduced_length(member).value),
        ]
        for member in members
    ]
    w.table(header, rows, "lrrrr", worked=True)
