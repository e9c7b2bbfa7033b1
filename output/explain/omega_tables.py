"""Deflection lines, region by region: the ω functions, their factors, and a table of ordinates."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import starmap

from ...solver.algebra.polynomial import Side
from ...solver.algebra.scalars import close, is_exact
from ...solver.hand.omega_functions import DeflectedRegion, MemberDeflection, OmegaPart
from ...solver.methods.deflection_line import Deflections
from ...solver.model.loads import Temperature
from ...solver.model.quantities import ANGLE, LENGTH, Dimension
from ...solver.model.structure import Member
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
from ..notation.numbers import calculation, label_number, number, polynomial, with_unit
from ..notation.quantity_symbols import caption, indexed, name_of
from ..notation.written import DIGITS, PRODUCT, Written, add
from .movements import explain_movement
from .reference import reduced_lengths
from .work_tables import PlacedBulge, list_bulges, region_name
from .writer import Writer

XI = tex(r"\xi")
MOST_PLACES = 7
MOST_PLACES_IN_SYMBOLS = 4
SMALL_UNITS = {LENGTH: "mm", ANGLE: "mrad"}
RIGHTWARDS, DOWNWARDS = 1 + 0j, 1j

Place = tuple[float, Side | None]


@dataclass(frozen=True)
class OrdinateScale:
    """The unit in which a line's ordinates are written, and how many of it make one `base`."""

    unit: str
    factor: float = 1.0
    base: str = ""


def handy_scale(w: Writer, dimension: Dimension, peak: float) -> OrdinateScale:
    """Small movements are written in mm or mrad."""
    if not w.variant.symbolic and 0 < peak < 0.5 and dimension in SMALL_UNITS:
        return OrdinateScale(SMALL_UNITS[dimension], 1000.0, w.unit(dimension))
    return OrdinateScale(w.unit(dimension))


def is_upright(member: Member) -> bool:
    cos, _ = member.direction
    return not cos


def positive_side(member: Member) -> complex:
    """The side of a member on which a figure shows positive ordinates."""
    return RIGHTWARDS if is_upright(member) else DOWNWARDS


def chord_movements(w: Writer, deflections: Deflections) -> None:
    """The movements at the limits of the regions, by virtual work."""
    primary = deflections.solution.primary
    reduced_lengths(w, primary.reference)
    for found in deflections.by_work:
        explain_movement(w, found, primary.structure, primary.reference)
    equalities = []
    for movement, found in deflections.equal.items():
        equality = chain(w.symbol(movement), w.symbol(found.movement))
        if w.first_time((deflections, equality)):
            equalities.append(equality)
    if equalities:
        w.say("omega.same", movements=w.words.listing(equalities))


def omega_intro(w: Writer, lines: Sequence[MemberDeflection]) -> None:
    """The rule for each kind of part that occurs, once in a solution, and the parts' heights."""
    spans = [span for line in lines for span in line.spans]
    rules = [w.words(key) for key in _rules(lines, spans) if w.first_time(key)]
    w.text(*rules)
    list_bulges(w, _bulges(spans))


def _rules(lines: Sequence[MemberDeflection], spans: Sequence[DeflectedRegion]) -> Iterator[str]:
    names = {part.name for span in spans for part in span.parts}
    yield "omega.intro"
    if any(map(_has_gradient, lines)):
        yield "omega.gradient"
    if "M" in names or "S" in names:
        yield "omega.gap"
    if "N" in names:
        yield "omega.stretching"
    if any(line.kind == "phi" for line in lines):
        yield "omega.slope"


def _has_gradient(line: MemberDeflection) -> bool:
    return any(isinstance(load, Temperature) and load.dT for load in line.forces.state.loads)


def _bulges(spans: Sequence[DeflectedRegion]) -> Iterator[PlacedBulge]:
    for span in spans:
        for part in span.parts:
            if part.bulge:
                yield span.member.name, (span.start, span.end), part.bulge


def omega_table(
    w: Writer,
    span: DeflectedRegion,
    symbol: Math,
    places: Sequence[Place],
    scale: OrdinateScale,
    slope: bool = False,
) -> None:
    """With `slope`, the line is a rotation, and so made of the ω functions' derivatives."""
    region = region_name(span.member, (span.start, span.end))
    w.introduce("omega.region", region=region, node=name_of(span.member.start.name))
    names = _function_names(span.parts, slope)
    definitions = []
    for i, (name, part) in enumerate(zip(names, span.parts, strict=True), 1):
        function = chain(name, _function(part, slope))
        definitions.append(function + GAP + _coefficient(i, part, scale))
    w.formulas(*definitions, keep=True)
    most = MOST_PLACES_IN_SYMBOLS if w.variant.symbolic else MOST_PLACES
    for columns in _split_evenly(places, most):
        _ordinate_table(w, span, names, symbol, columns, scale)


def _split_evenly(places: Sequence[Place], most: int) -> list[Sequence[Place]]:
    """With at most 7 to a table, 9 places become 5 and 4, not 7 and 2."""
    tables = math.ceil(len(places) / most)
    width = math.ceil(len(places) / tables)
    return [places[start : start + width] for start in range(0, len(places), width)]


def _function_names(parts: Sequence[OmegaPart], slope: bool) -> list[Math]:
    """ω with each part's letter. Parts with the same letter are numbered, as in ωF1 and ωF2.

    ωR is one and the same function for bending and for temperature, so it gets no number.
    """
    omega = tex(r"\dot\omega" if slope else r"\omega")
    letters = [part.name for part in parts]
    names = []
    for i, letter in enumerate(letters):
        index = letter.rstrip("'")
        if letters.count(letter) > 1 and letter != "R":
            index += str(letters[: i + 1].count(letter))
        name = scripted(omega, below=word(index))
        if letter.endswith("'"):
            name = scripted(name, above=PRIME)
        names.append(name)
    return names


def _function(part: OmegaPart, slope: bool) -> Math:
    """ω as a function of ξ, piece by piece."""
    pieces = list(part.omega.pieces())
    _, first_end, first_polynomial = pieces[0]
    if part.name == "F" and not slope:
        return _point_load_function(alpha=first_end)
    if len(pieces) == 1:
        return polynomial(first_polynomial, XI, 1, rising=True)
    rows = []
    for start, end, piece in pieces:
        if end == 1:
            condition = XI + tex(r"\ge") + number(start, "fraction")
        else:
            condition = XI + tex(r"\le") + number(end, "fraction")
        rows.append([polynomial(piece, XI, 1, rising=True), condition])
    return cases(rows)


def _point_load_function(alpha: float) -> Math:
    """As the books give it, for a load at ξ = α."""
    before = [
        tex(r"\xi\,(1 - \beta^2 - \xi^2)/\alpha"),
        tex(r"\xi \le \alpha =") + label_number(alpha, "fraction"),
    ]
    after = [
        tex(r"(1 - \xi)\,(2\,\xi - \xi^2 - \alpha^2)/\beta"),
        tex(r"\xi \ge \alpha = 1 - \beta"),
    ]
    return cases([before, after])


def _coefficient(i: int, part: OmegaPart, scale: OrdinateScale) -> Math:
    """cᵢ with its calculation, and again in the table's unit where that is another."""
    symbol = indexed(tex("c"), i)
    if scale.factor == 1:
        return calculation(symbol, EMPTY, part.coefficient, scale.unit)
    in_table = with_unit(number(part.coefficient.value * scale.factor), scale.unit)
    return calculation(symbol, EMPTY, part.coefficient, scale.base) + EQUALS + in_table


def _ordinate_table(
    w: Writer,
    span: DeflectedRegion,
    names: list[Math],
    symbol: Math,
    places: Sequence[Place],
    scale: OrdinateScale,
) -> None:
    """A column for each place: ξ and the ω values, then the chord and each c · ω, and their sum."""
    decimals = _common_decimals(span, scale)

    def entry(value: float) -> Math:
        return _rounded(value * scale.factor, decimals)

    omegas = [span.omegas(x, side) for x, side in places]
    rows = [[XI, *(number(span.xi(x), "fraction") for x, _ in places)]]
    rows += _omega_rows(names, omegas)
    if span.left.value or span.right.value or not span.parts:
        chord = [entry(span.chord_at(x).value) for x, _ in places]
        rows.append([_chord_formula(w, span, scale), *chord])
    for i, part in enumerate(span.parts):
        size = part.coefficient.value
        term = number(size * scale.factor) + TIMES + names[i]
        rows.append([term, *(entry(size * values[i]) for values in omegas)])
    ordinates = [entry(span.ordinate(x, side).value) for x, side in places]
    w.table(
        header=[caption(tex("x"), w.unit(LENGTH)), *starmap(place_name, places)],
        rows=rows,
        align="l" + "r" * len(places),
        total=[caption(symbol, scale.unit), *ordinates],
    )


def _omega_rows(names: list[Math], omegas: list[list[float]]) -> Iterator[list[Math]]:
    """`omegas` holds the values of all functions for each place. A function gets one row."""
    for i, name in enumerate(names):
        if name not in names[:i]:
            yield [name, *(number(values[i]) for values in omegas)]


def _common_decimals(span: DeflectedRegion, scale: OrdinateScale) -> int:
    """All entries have the same decimals, as in the books, so that each column adds up.

    The largest one gets the usual five digits: beside 12.346 mm, 0.012346 mm is written 0.012.
    """
    sizes = [span.left.value, span.right.value]
    sizes += [part.coefficient.value * part.omega.peak() for part in span.parts]
    largest = max(abs(float(size)) for size in sizes) * scale.factor
    exponent = math.floor(math.log10(largest)) if largest else 0
    return DIGITS - 1 - exponent


def _rounded(value: float, decimals: int) -> Math:
    if not is_exact(value):
        # The nudge rounds a true half up, and adding zero turns −0.0 into 0.0.
        value = round(value * (1 + 1e-12), decimals) + 0.0
    # A column's sum may have a digit more than its largest entry.
    return number(value, digits=DIGITS + 1)


def _chord_formula(w: Writer, span: DeflectedRegion, scale: OrdinateScale) -> Math:
    """Such as "chord: 2 · (1 − ξ) + 5 · ξ"."""
    title = word(w.words.plain("omega.chord") + ":") + QUAD
    left = span.left.value * scale.factor
    right = span.right.value * scale.factor
    if close(left, right):
        return title + number(left)
    terms = []
    for value, share in ((left, fenced(tex(r"1-\xi"))), (right, XI)):
        if value:
            body = number(abs(value)) + TIMES + share
            terms.append(Written(body, value, negative=value < 0, binding=PRODUCT))
    return title + add(terms).math


def place_name(x: float, side: Side | None) -> Math:
    """2 for a place, and 2⁻ or 2⁺ for the two sides of a jump."""
    name = number(x, "root")
    if side is None:
        return name
    if len(name.atoms) != 1:
        name = fenced(name)
    return scripted(name, above=tex("-" if side == "before" else "+"))
