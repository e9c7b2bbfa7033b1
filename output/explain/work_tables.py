"""The work equation as a table, and the heights of the shapes that it uses."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from ...solver.algebra.scalars import close
from ...solver.hand.integral_table import Bulge, LinearShape
from ...solver.hand.work_equation import Work, WorkTerm
from ...solver.mechanics.reference_stiffness import ReferenceStiffness
from ..figures.sketches import sketch
from ..model.document import Cell, Rich
from ..model.formula import COMMA, EMPTY, MINUS, NEGATIVE, PLUS, THIN, Math, chain, over, scripted
from ..model.parse_tex import tex
from ..notation.numbers import calculation, digits_needed, number, numbers, write
from ..notation.quantity_symbols import caption, indexed, name_of, span_of
from .bulges import PlacedBulge, list_bulges, region_name
from .reference import reference_symbol
from .slopes import explain_geometry
from .writer import Writer

# 0 is the load state, and 1, 2, … are the unit states.
StateName = int | Literal["virtual", "real"]


class _WorkRow(NamedTuple):
    """`first` and `second` show the two states' diagrams."""

    place: Cell = EMPTY
    length: Cell = EMPTY
    first: Cell = EMPTY
    second: Cell = EMPTY
    evaluation: Cell = EMPTY
    result: Cell = EMPTY


WORK_ROW_ALIGNMENT = "lrcclr"
KINDS_AT_WORK = {"bending": "M", "stretching": "N", "warming": "N", "gradient": "M"}
STRAINS = {"warming": "T", "gradient": r"\Delta T"}


def mark(kind: str, state: StateName) -> Math:
    """M₁ for a numbered state, M̄ for "virtual", and plain M for "real"."""
    if isinstance(state, int):
        return indexed(tex(kind), state)
    if state == "virtual":
        return tex(rf"\bar{{{kind}}}")
    return tex(kind)


def bulge_heights(w: Writer, works: Iterable[Work]) -> None:
    """The heights of the parabolas and triangles that the tables will use. They share their loads."""
    works = list(works)
    for cause, kind in (("bending", "M"), ("stretching", "N")):
        bulges: list[PlacedBulge] = []
        for work in works:
            for term in work.terms:
                if term.cause == cause and term.shapes and isinstance(term.shapes[1], Bulge):
                    bulges.append((term.place, term.region, term.shapes[1]))
        if bulges:
            list_bulges(w, bulges, works[0].loads, kind)


def terms_formula(
    work: Work, reference: ReferenceStiffness, first: StateName, second: StateName
) -> Math:
    """The general work equation, with those terms that occur."""
    size = reference_symbol(reference)
    dx = THIN + tex(r"\mathrm{d}x")
    axial_ratio = r"\frac{A_c}{A}" if reference.kind == "EA" else r"\frac{EI_c}{EA}"

    def product(kind: str) -> Math:
        if first == second:
            return scripted(mark(kind, first), above=tex("2"))
        return mark(kind, first) + mark(kind, second)

    def thermal(kind: str, strain: str) -> Math:
        return size + tex(r"\int") + mark(kind, first) + tex(strain) + dx

    def imposed(force: str, movement: str) -> Math:
        return size + tex(r"\sum") + mark(force, first) + THIN + tex(movement)

    added = {
        "bending": tex(r"\int \frac{I_c}{I}") + product("M") + dx,
        "stretching": tex(r"\int" + axial_ratio) + product("N") + dx,
        "spring": tex(r"\sum") + over(size, tex("k")) + product("F"),
        "warming": thermal("N", r"\,\alpha_T T"),
        "gradient": thermal("M", r"\,\alpha_T \frac{\Delta T}{h}"),
    }
    if reference.kind == "EA" and all(map(_is_level_bar, work.terms)):
        added["stretching"] = tex(r"\sum l'\,") + product("N")
    subtracted = {"support": ("C", "c"), "gap": ("S", r"\delta")}
    causes = {term.cause for term in work.terms}
    formula = PLUS.join(part for cause, part in added.items() if cause in causes)
    for cause, (force, movement) in subtracted.items():
        if cause in causes:
            sign = MINUS if formula else NEGATIVE
            formula += sign + imposed(force, movement)
    return formula


def work_table(
    w: Writer,
    work: Work,
    symbol: Math,
    reference: ReferenceStiffness,
    first: StateName,
    second: StateName,
) -> None:
    """The work of the `first` state on the `second`: its formula, a row for each term, and notes."""
    if not work.terms:
        w.say("work.no_overlap", symbol=symbol)
        return
    if w.in_full:
        explain_geometry(w, [w.structure.members[term.place] for term in work.terms if term.region])
    formula = terms_formula(work, reference, first, second)
    if len(work.terms) == 1 and not work.terms[0].shapes:
        # With no diagrams to show, a single term needs no table.
        w.formulas(w.line(symbol, work.terms[0].result, formula, work.total.dimension))
        _notes(w, work, reference)
        return
    w.formulas(chain(symbol, formula), keep=True)
    # Rows that nearly cancel get more digits, so that they add up to the printed total.
    digits = digits_needed(work.total.expr)
    rows = [_row(w, term, digits) for term in work.terms]
    if first == second:
        rows = [row._replace(second=EMPTY) for row in rows]
    total = _WorkRow(
        evaluation=caption(symbol, w.unit(work.total.dimension)), result=number(work.total.value)
    )
    _table_of_used_columns(w, _header(w, work, first, second), rows, total)
    _notes(w, work, reference)


def _header(w: Writer, work: Work, first: StateName, second: StateName) -> _WorkRow:
    """Above the two diagrams stands each kind that the rows hold."""
    causes = dict.fromkeys(term.cause for term in work.terms if term.shapes)
    firsts = dict.fromkeys(mark(KINDS_AT_WORK[cause], first) for cause in causes)
    seconds = [
        tex(STRAINS[cause]) if cause in STRAINS else mark(KINDS_AT_WORK[cause], second)
        for cause in causes
    ]
    return _WorkRow(
        place=w.words("work.member" if w.structure.is_truss else "work.region"),
        length=tex("l'"),
        first=COMMA.join(firsts),
        second=COMMA.join(seconds),
        evaluation=w.words("work.evaluation"),
        result=w.words("work.result"),
    )


def _table_of_used_columns(
    w: Writer, header: _WorkRow, rows: list[_WorkRow], total: _WorkRow
) -> None:
    used = [i for i in range(len(header)) if any(row[i] for row in rows)]

    def cells(row: _WorkRow) -> list[Cell]:
        return [row[i] for i in used]

    align = "".join(WORK_ROW_ALIGNMENT[i] for i in used)
    w.table(cells(header), map(cells, rows), align, cells(total), worked=True)


def _row(w: Writer, term: WorkTerm, digits: int) -> _WorkRow:
    first, second = _diagrams(w, term)
    return _WorkRow(
        place=_row_name(w, term),
        length=_reduced_length(w, term),
        first=first,
        second=second,
        evaluation=numbers(term.result.expr, digits),
        result=number(term.result.value, digits=digits),
    )


def _reduced_length(w: Writer, term: WorkTerm) -> Math:
    """That of a whole member has been worked out before."""
    if term.reduced is None or term.region is None:
        return EMPTY
    start, end = term.region
    if close(end - start, w.structure.members[term.place].length):
        return number(term.reduced.value)
    return calculation(EMPTY, EMPTY, term.reduced)


def _row_name(w: Writer, term: WorkTerm) -> Rich:
    """Its place, and its cause unless that is the usual one."""
    if term.region:
        name = region_name(w.structure.members[term.place], term.region)
    elif term.place in w.structure.members:
        name = span_of(term.place)
    else:
        name = name_of(term.place)
    if term.cause == "bending" or (term.cause == "stretching" and w.structure.is_truss):
        return (name,)
    return w.words(f"work.{term.cause}", place=name)


def _diagrams(w: Writer, term: WorkTerm) -> tuple[Cell, Cell]:
    """Sketches of the two shapes. For a bar, its two forces say more than two rectangles."""
    if not term.shapes:
        return EMPTY, EMPTY
    first, second = term.shapes
    is_bar = term.cause == "stretching" and w.structure.members[term.place].bar
    if is_bar and isinstance(second, LinearShape) and _is_level_bar(term):
        return write(first.left).math, write(second.left).math
    return sketch(first), sketch(second)


def _is_level_bar(term: WorkTerm) -> bool:
    """Whether a row of stretching needs no integral. Other rows do not count."""
    if term.cause != "stretching" or not term.shapes:
        return True
    return all(isinstance(shape, LinearShape) and shape.is_level() for shape in term.shapes)


def _notes(w: Writer, work: Work, reference: ReferenceStiffness) -> None:
    """What the letters of unusual rows mean, once in a solution."""
    notes = {
        "spring": "work.spring_letters",
        "support": "work.support_letters",
        "gap": "work.gap_letters",
    }
    if reference.kind != "EA":
        notes["stretching"] = "work.axial_rows"
    keys = [notes[term.cause] for term in work.terms if term.cause in notes]
    sentences = [w.words(key) for key in keys if w.first_time(key)]
    w.text(*sentences)
