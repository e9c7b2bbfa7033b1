"""The work equation as a table, and the steps that several methods share around it."""

from collections.abc import Iterable

from ...solver.algebra.scalars import close
from ...solver.hand.integral_table import Bulge, LinearShape
from ...solver.hand.work_equation import Work, WorkTerm
from ...solver.mechanics.reference_stiffness import ReferenceStiffness
from ...solver.model.quantities import LENGTH
from ...solver.model.structure import Member
from ..figures.sketches import sketch
from ..model.document import Cell, Rich
from ..model.formula import EMPTY, MINUS, NEGATIVE, PLUS, THIN, Math, chain, over, scripted, word
from ..model.parse_tex import tex
from ..notation.numbers import (
    GIVEN_DIGITS,
    digits_needed,
    label_number,
    number,
    numbers,
    with_unit,
    write,
)
from ..notation.quantity_symbols import caption, indexed, letter, name_of, span_of
from .writer import Writer

RATIOS = {"EI": "I_c/I", "EA": "A_c/A", "GIt": "I_{T,c}/I_T"}
HEIGHTS = {
    "parabola": r"\frac{q\,l^2}{8}",
    "rising": r"\frac{q\,l^2}{16}",
    "falling": r"\frac{q\,l^2}{16}",
    "quartic": r"\frac{5\,q\,l^2}{48}",
    "peak": r"\frac{F\,a\,b}{l}",
}


def reference_symbol(reference: ReferenceStiffness) -> Math:
    return indexed(letter(reference.kind), tex("c"))


def reference_value(w: Writer, reference: ReferenceStiffness) -> Math:
    size = number(reference.value or 1.0, digits=GIVEN_DIGITS)
    value = (
        with_unit(size, w.unit(reference.dimension)) if reference.value else letter(reference.kind)
    )
    return chain(reference_symbol(reference), value)


def reduced_lengths(w: Writer, reference: ReferenceStiffness) -> None:
    members = [m for m in reference.members if reference.stiffness(m) or not reference.value]
    if not members or not w.first_time(reference):
        return
    w.step("work.reduced_lengths")
    ratio, size = tex(RATIOS[reference.kind]), reference_value(w, reference)
    if all(close(reference.quotient(member), 1) for member in members):
        w.say("work.equal_stiffness", reference=size, ratio=ratio)
        return
    w.introduce("work.reference", reference=size)
    metres = w.unit(LENGTH)
    w.table(
        [
            w.words("work.member"),
            caption(tex("l"), metres),
            ratio,
            tex(r"l' = l \cdot") + ratio,
            caption(tex("l'"), metres),
        ],
        [
            [
                span_of(m.name),
                number(m.length, "root"),
                number(reference.quotient(m), "fraction"),
                numbers(reference.reduced_length(m).expr),
                number(reference.reduced_length(m).value, "root"),
            ]
            for m in members
        ],
        "lrrrr",
        worked=True,
    )


def region_name(member: Member, region: tuple[float, float] | None) -> Math:
    if region is None or (region[0] == 0 and region[1] == member.length):
        return span_of(member.name)
    start, end = (label_number(x, "root", 4) for x in region)
    return span_of(member.name) + word(": ") + start + word("…") + end


def bulge_heights(w: Writer, works: list[Work]) -> None:
    """The heights of the parabolas and triangles that the tables will use."""
    terms = (term for work in works for term in work.terms if term.cause == "bending")
    shapes = ((term.place, term.region, term.shapes[1]) for term in terms if term.shapes)
    list_bulges(
        w, ((name, region, shape) for name, region, shape in shapes if isinstance(shape, Bulge))
    )


def list_bulges(w: Writer, bulges: Iterable[tuple[str, tuple[float, float] | None, Bulge]]) -> None:
    rows: list[list[Cell]] = []
    for name, region, bulge in bulges:
        centred = bulge.kind == "peak" and close(2 * bulge.at, bulge.span)
        formula = tex(r"\frac{F\,l}{4}" if centred else HEIGHTS[bulge.kind])
        if w.first_time((name, region, bulge.kind, bulge.at, bulge.height.value)):
            rows.append(
                [
                    region_name(w.structure.members[name], region),
                    sketch(bulge),
                    w.line(EMPTY, bulge.height, formula),
                ]
            )
    if rows:
        w.introduce("work.bulges" if w.first_time("bulges") else "work.more_bulges")
        w.table((), rows, "lcl")


def mark(kind: str, state: int | str) -> Math:
    """M₁ for a numbered state, M̄ for "virtual", and plain M for "real"."""
    if state == "virtual":
        return tex(rf"\bar{{{kind}}}")
    return indexed(tex(kind), state) if isinstance(state, int) else tex(kind)


def terms_formula(
    work: Work, reference: ReferenceStiffness, first: int | str, second: int | str
) -> Math:
    """The general work equation, with those terms that occur."""
    size, dx = reference_symbol(reference), THIN + tex(r"\mathrm{d}x")

    def product(kind: str) -> Math:
        if first == second:
            return scripted(mark(kind, first), above=tex("2"))
        return mark(kind, first) + mark(kind, second)

    axial = r"\frac{A_c}{A}" if reference.kind == "EA" else r"\frac{EI_c}{EA}"
    parts = {
        "bending": tex(r"\int \frac{I_c}{I}") + product("M") + dx,
        "stretching": tex(r"\int" + axial) + product("N") + dx,
        "spring": tex(r"\sum") + over(size, tex("k")) + product("F"),
        "warming": size + tex(r"\int") + mark("N", first) + tex(r"\,\alpha_T T") + dx,
        "gradient": size
        + tex(r"\int")
        + mark("M", first)
        + tex(r"\,\alpha_T \frac{\Delta T}{h}")
        + dx,
    }
    causes = {term.cause for term in work.terms}
    formula = PLUS.join(part for cause, part in parts.items() if cause in causes)
    for cause, force, movement in (("support", "C", "c"), ("gap", "S", r"\delta")):
        if cause in causes:
            sign = MINUS if formula else NEGATIVE
            formula += sign + size + tex(r"\sum") + mark(force, first) + THIN + tex(movement)
    return formula


def work_table(
    w: Writer,
    work: Work,
    symbol: Math,
    reference: ReferenceStiffness,
    first: int | str,
    second: int | str,
) -> None:
    if not work.terms:
        w.say("work.no_overlap", symbol=symbol)
        return
    w.formulas(chain(symbol, terms_formula(work, reference, first, second)), keep=True)
    kind = "N" if reference.kind == "EA" else "M"
    header: list[Cell] = [
        w.words("work.region"),
        tex(RATIOS[reference.kind]),
        tex("l"),
        mark(kind, first),
        mark(kind, second),
        w.words("work.evaluation"),
        w.words("work.result"),
    ]
    unit = w.unit(work.total.dimension)
    total: list[Cell] = [*[EMPTY] * 5, caption(symbol, unit), number(work.total.value)]
    digits = digits_needed(work.total.expr)
    rows = [_row(w, term, digits) for term in work.terms]
    if all(term.cause in ("warming", "gradient") for term in work.terms if term.shapes):
        header[3:5] = [EMPTY, EMPTY]
    used = [i for i in range(len(header)) if any(row[i] for row in rows)]
    w.table(
        [header[i] for i in used],
        ([row[i] for i in used] for row in rows),
        "".join("lrrcclr"[i] for i in used),
        [total[i] for i in used],
        worked=True,
    )
    notes = {
        "support": "support_letters",
        "gap": "gap_letters",
        "stretching": "axial_rows" * (kind == "M"),
    }
    keys = dict.fromkeys(notes.get(term.cause) for term in work.terms)
    w.text(*(w.words(f"work.{key}") for key in keys if key and w.first_time(key)))


def _row(w: Writer, term: WorkTerm, digits: int) -> list[Cell]:
    """Rows that nearly cancel get more `digits`, so that they add up to the printed total."""
    sketches: list[Cell] = [*map(sketch, term.shapes)] if term.shapes else [EMPTY, EMPTY]
    if term.cause == "stretching" and term.shapes and w.structure.members[term.place].bar:
        # A bar's two forces say more than two rectangles.
        ends = [
            shape.left
            for shape in term.shapes
            if isinstance(shape, LinearShape) and close(shape.left.value, shape.right.value)
        ]
        sketches = [write(end).math for end in ends] if len(ends) == 2 else sketches
    place: Rich
    if term.region is None:
        name = span_of(term.place) if "-" in term.place else name_of(term.place)
        place, span = w.words(f"work.{term.cause}", place=name), EMPTY
    else:
        name = region_name(w.structure.members[term.place], term.region)
        plain = term.cause == "bending" or (term.cause == "stretching" and w.structure.is_truss)
        place = (name,) if plain else w.words(f"work.{term.cause}", place=name)
        span = number(term.region[1] - term.region[0], "root")
    shows_ratio = term.ratio is not None and term.cause in ("bending", "stretching")
    ratio = number(term.ratio.value, "fraction") if term.ratio and shows_ratio else EMPTY
    return [
        place,
        ratio,
        span,
        *sketches,
        numbers(term.result.expr, digits),
        number(term.result.value, digits=digits),
    ]
