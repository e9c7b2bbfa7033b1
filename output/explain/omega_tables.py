"""Deflection lines, region by region: the ω functions, their factors, and a table of ordinates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...solver.algebra.polynomial import Side
from ...solver.algebra.scalars import close, is_exact
from ...solver.hand.omega_functions import DeflectedRegion, MemberDeflection, OmegaPart
from ...solver.methods.deflection_line import Deflections
from ...solver.model.quantities import ANGLE, LENGTH, Dimension
from ..model.document import Cell
from ..model.formula import (
    EMPTY,
    EQUALS,
    GAP,
    PRIME,
    QUAD,
    TIMES,
    Math,
    cases,
    chain,
    fenced,
    scripted,
    word,
)
from ..model.parse_tex import tex
from ..notation.numbers import (
    calculation,
    label_number,
    number,
    polynomial,
    with_unit,
    write_number,
)
from ..notation.quantity_symbols import caption, indexed, name_of
from ..notation.written import DIGITS, PRODUCT, Written, add
from .movements import explain_movement
from .work_tables import list_bulges, reduced_lengths, region_name
from .writer import Writer

XI = tex(r"\xi")
Place = tuple[float, Side | None]


@dataclass(frozen=True)
class OrdinateScale:
    """The unit in which a line's ordinates are written, and how many of it make one `base`."""

    unit: str
    factor: float = 1.0
    base: str = ""


def handy_scale(w: Writer, dimension: Dimension, peak: float) -> OrdinateScale:
    """Small movements are written in mm or mrad."""
    if not w.variant.symbolic and 0 < peak < 0.5 and dimension in (LENGTH, ANGLE):
        return OrdinateScale("mm" if dimension == LENGTH else "mrad", 1000.0, w.unit(dimension))
    return OrdinateScale(w.unit(dimension))


def chord_movements(w: Writer, deflections: Deflections) -> None:
    """The movements at the limits of the regions, by virtual work."""
    primary = deflections.solution.primary
    reduced_lengths(w, primary.reference)
    for found in deflections.by_work:
        explain_movement(w, found, primary.structure, primary.reference)
    same = [
        chain(w.symbol(movement), w.symbol(found.movement))
        for movement, found in deflections.equal.items()
    ]
    if fresh := [line for line in same if w.first_time((deflections, line))]:
        w.say("omega.same", movements=w.words.listing(fresh))


def omega_intro(w: Writer, lines: Sequence[MemberDeflection]) -> None:
    """The rule for each kind of part that occurs, once in a solution."""
    parts = [(span, part) for line in lines for span in line.spans for part in span.parts]
    names = {part.name for _, part in parts}
    occurs = {
        "intro": True,
        "gradient": any(
            getattr(load, "dT", 0) for line in lines for load in line.forces.state.loads
        ),
        "gap": bool(names & {"M", "S"}),
        "stretching": "N" in names,
        "slope": any(line.kind == "phi" for line in lines),
    }
    w.text(
        *(
            w.words(f"omega.{key}")
            for key, wanted in occurs.items()
            if wanted and w.first_time(("omega", key))
        )
    )
    list_bulges(
        w,
        (
            (span.member.name, (span.start, span.end), part.bulge)
            for span, part in parts
            if part.bulge
        ),
    )


def omega_table(
    w: Writer,
    span: DeflectedRegion,
    symbol: Math,
    places: Sequence[Place],
    scale: OrdinateScale,
    slope: bool = False,
) -> None:
    """With `slope`, the line is a rotation, and so made of the ω functions' derivatives."""
    member = span.member
    w.introduce(
        "omega.region",
        region=region_name(member, (span.start, span.end)),
        node=name_of(member.start.name),
    )
    names = _names(span.parts, slope)
    if span.parts:
        rows = [
            [
                chain(name, _definition(part, slope)),
                calculation(indexed(tex("c"), i), EMPTY, part.coefficient, scale.base or scale.unit)
                + _scaled(part.coefficient.value, scale),
            ]
            for i, (name, part) in enumerate(zip(names, span.parts, strict=True), 1)
        ]
        w.formulas(*(GAP.join(row) for row in rows), keep=True)
    count = 4 if w.variant.symbolic else 7
    count = -(-len(places) // -(-len(places) // count))
    for start in range(0, len(places), count):
        _ordinates(w, span, names, symbol, places[start : start + count], scale)


def _scaled(value: float, scale: OrdinateScale) -> Math:
    return (
        EMPTY if scale.factor == 1 else EQUALS + with_unit(number(value * scale.factor), scale.unit)
    )


def _names(parts: Sequence[OmegaPart], slope: bool) -> list[Math]:
    names = []
    for i, part in enumerate(parts):
        twins = [k for k, other in enumerate(parts) if other.name == part.name]
        index = part.name.rstrip("'") + (
            str(twins.index(i) + 1) if len(twins) > 1 and part.name != "R" else ""
        )
        name = scripted(
            tex(r"\dot\omega" if slope else r"\omega"),
            word(index),
            PRIME if part.name.endswith("'") else EMPTY,
        )
        names.append(name)
    return names


def _definition(part: OmegaPart, slope: bool) -> Math:
    pieces = list(part.omega.pieces())
    if part.name == "F" and not slope:
        sides = (
            [
                tex(r"\xi\,(1 - \beta^2 - \xi^2)/\alpha"),
                tex(r"\xi \le \alpha =") + label_number(pieces[0][1], "fraction"),
            ],
            [
                tex(r"(1 - \xi)\,(2\,\xi - \xi^2 - \alpha^2)/\beta"),
                tex(r"\xi \ge \alpha = 1 - \beta"),
            ],
        )
        return cases(sides)
    if len(pieces) == 1:
        return polynomial(pieces[0][2], XI, 1, rising=True)
    return cases(
        [
            polynomial(p, XI, 1, rising=True),
            XI
            + (
                tex(r"\le") + number(end, "fraction")
                if end != 1
                else tex(r"\ge") + number(start, "fraction")
            ),
        ]
        for start, end, p in pieces
    )


def _ordinates(
    w: Writer,
    span: DeflectedRegion,
    names: list[Math],
    symbol: Math,
    places: Sequence[Place],
    scale: OrdinateScale,
) -> None:
    # All entries have the same decimals, as in the books, so that each column adds up.
    sizes = [
        span.left.value,
        span.right.value,
        *(p.coefficient.value * p.omega.peak() for p in span.parts),
    ]
    largest = max(abs(float(size)) for size in sizes) * scale.factor
    decimals, digits = DIGITS - 1 - math.floor(math.log10(largest or 1)), DIGITS + 1

    def scaled(value: float) -> Math:
        value *= scale.factor
        return number(
            value if is_exact(value) else round(value * (1 + 1e-12), decimals) + 0.0, digits=digits
        )

    omegas = [span.omegas(x, side) for x, side in places]
    rows: list[list[Cell]] = [[XI, *(number(span.xi(x), "fraction") for x, _ in places)]]
    for i, name in enumerate(names):
        if name not in names[:i]:
            rows.append([name, *(number(values[i]) for values in omegas)])
    left, right = span.left.value * scale.factor, span.right.value * scale.factor
    if left or right or not span.parts:
        ends = ((left, fenced(tex(r"1-\xi"))), (right, XI))
        terms = [
            Written(number(abs(v)) + TIMES + share, v, v < 0, PRODUCT) for v, share in ends if v
        ]
        chord = (
            word(w.words.plain("omega.chord") + ":")
            + QUAD
            + (number(left) if close(left, right) else add(terms).math)
        )
        rows.append([chord, *(scaled(span.chord_at(x).value) for x, _ in places)])
    for i, (name, part) in enumerate(zip(names, span.parts, strict=True)):
        size = part.coefficient.value
        term = write_number(size * scale.factor, "decimal", DIGITS)
        rows.append([term.math + TIMES + name, *(scaled(size * values[i]) for values in omegas)])
    header = [caption(tex("x"), w.unit(LENGTH)), *(place_name(x, side) for x, side in places)]
    total = [
        caption(symbol, scale.unit),
        *(scaled(span.ordinate(x, side).value) for x, side in places),
    ]
    w.table(header, rows, "l" + "r" * len(places), total)


def place_name(x: float, side: Side | None) -> Math:
    name = number(x, "root")
    if side is None:
        return name
    return scripted(
        name if len(name.atoms) == 1 else fenced(name), above=tex("-" if side == "before" else "+")
    )
