"""Deflection lines, region by region: the ω functions, their factors, and a table of ordinates."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import starmap

from ...solver.algebra.polynomial import Side
from ...solver.calculation.tree import Step
from ...solver.hand.omega_functions import DeflectedRegion, MemberDeflection
from ...solver.methods.deflections import Deflections
from ...solver.model.loads import Temperature
from ...solver.model.quantities import LENGTH, SectionForce
from ..model.formula import GAP, QUAD, Math, chain, fenced, scripted, word
from ..model.parse_tex import tex
from ..notation.numbers import common_style, number, write_number
from ..notation.quantity_symbols import caption, name_of
from ..notation.written import DIGITS, add
from .bulges import PlacedBulge, list_bulges, region_name
from .end_tangents import explain_overhang
from .final_state import force_lines
from .movements import explain_known_movement, explain_movement
from .omega_formulas import (
    ALPHA,
    XI,
    chord_terms,
    coefficient_names,
    definition,
    function_names,
    product,
)
from .ordinate_scale import OrdinateScale
from .reference import reduced_lengths
from .slopes import explain_geometry
from .writer import Writer

SIDES: tuple[Side, ...] = ("before", "after")
MOST_PLACES = 7
MOST_PLACES_IN_SYMBOLS = 4

Place = tuple[float, Side | None]


def chord_movements(w: Writer, deflections: Deflections) -> None:
    """The movements at the limits of the regions, by virtual work."""
    primary = deflections.solution.primary
    reduced_lengths(w, primary.reference)
    for known in deflections.on_springs:
        explain_known_movement(w, known)
    for found in deflections.by_work:
        explain_movement(w, found, primary.structure, primary.reference)
    equalities = []
    for movement, found in deflections.equal.items():
        equality = chain(w.symbol(movement), w.symbol(found.movement))
        if w.first_time((deflections, equality)):
            equalities.append(equality)
    if equalities:
        w.say("omega.same", movements=w.words.listing(equalities))


def omega_intro(w: Writer, deflections: Deflections, lines: Sequence[MemberDeflection]) -> None:
    """The rules and functions that occur, each once in a solution, and the parts' heights."""
    lines = [line for line in lines if w.first_time(line)]
    if not lines:
        return
    loads = lines[0].forces.state.loads
    explain_geometry(w, [line.member for line in lines], loads)
    w.text(*(w.words(key) for key in _rules(lines) if w.first_time(key)), introduces=True)
    _definitions(w, lines)
    list_bulges(w, _bulges(lines), loads)
    _end_moments(w, lines)
    at_rest = [w.symbol(movement) for movement in deflections.at_rest]
    if new := [symbol for symbol in at_rest if w.first_time((deflections, symbol))]:
        w.say("omega.at_rest", movements=chain(*new, number(0)))


def _rules(lines: Sequence[MemberDeflection]) -> Iterator[str]:
    yield "omega.intro"
    for line in lines:
        names = {part.name for span in line.spans for part in span.parts}
        loads = line.forces.state.loads
        if "F" in names:
            yield "omega.peak"
        if any(isinstance(load, Temperature) and load.dT for load in loads):
            yield "omega.gradient"
        if line.along and line.member.EA and line.member.name in line.forces.state.loadings:
            yield "omega.stretching"
        elif "M" in names or "S" in names:
            yield "omega.gap"
        if line.kind == "phi":
            yield "omega.slope"
        elif line.along and line.across:
            yield "omega.inclined"


def _definitions(w: Writer, lines: Sequence[MemberDeflection]) -> None:
    plain: list[Math] = []
    in_pieces: list[Math] = []
    for line in lines:
        for span in line.spans:
            for part in span.parts:
                function = definition(part, slope=line.kind == "phi")
                if w.first_time(function):
                    (in_pieces if part.alpha else plain).append(function)
    w.formulas(GAP.join(plain), *in_pieces)


def _bulges(lines: Sequence[MemberDeflection]) -> Iterator[PlacedBulge]:
    for line in lines:
        for span in line.spans:
            for part in span.parts:
                if part.bulge:
                    yield span.member.name, (span.start, span.end), part.bulge


def _end_moments(w: Writer, lines: Sequence[MemberDeflection]) -> None:
    """Those at the limits of regions inside a member that the solution has not needed so far."""
    sections = []
    for line in lines:
        for span in line.spans[1:]:
            sections += [SectionForce("M", line.member.name, span.start, side) for side in SIDES]
    forces = lines[0].forces
    nonzero = [section for section in sections if forces.state.value(section)]
    force_lines(w, forces, nonzero, "omega.moments")


def is_mere_chord(line: MemberDeflection, span: DeflectedRegion, places: Iterable[float]) -> bool:
    """Whether a region needs no calculation: it is straight, and all that it shows are its ends."""
    if span.parts or line.tip:
        return False
    if not (span.left.value or span.right.value):
        return True
    return line.kind != "phi" and not any(span.start < x < span.end for x in places)


def state_mere_chord(w: Writer, span: DeflectedRegion, symbol: Math) -> None:
    region = region_name(span.member, (span.start, span.end))
    if span.left.value or span.right.value:
        w.say("omega.straight", region=region)
    else:
        w.say("omega.zero", region=region, symbol=symbol)


def open_region(
    w: Writer,
    deflections: Deflections,
    line: MemberDeflection,
    span: DeflectedRegion,
    scale: OrdinateScale,
) -> None:
    """Names the region. The first time, its factors follow, and what its chord still needs."""
    introduce_region(w, span)
    if not w.first_time((span, scale)):
        return
    factors = []
    for name, part in zip(coefficient_names(span.parts), span.parts, strict=True):
        factor = scale.line(name, part.coefficient)
        if part.alpha:
            factor += GAP + w.line(ALPHA, part.alpha)
        factors.append(factor)
    if line.kind == "phi" and isinstance(span.left, Step) and span.left.value:
        factors.append(scale.line(tex(r"\psi"), span.left))
    w.formulas(*factors, keep=True)
    if line.tip:
        explain_overhang(w, deflections, line, line.tip, scale)


def introduce_region(w: Writer, span: DeflectedRegion) -> None:
    region = region_name(span.member, (span.start, span.end))
    w.introduce("omega.region", region=region, node=name_of(span.member.start.name))


def omega_table(
    w: Writer,
    span: DeflectedRegion,
    symbol: Math,
    places: Sequence[Place],
    scale: OrdinateScale,
    slope: bool = False,
) -> None:
    """With `slope`, the line is a rotation, and so made of the ω functions' derivatives."""
    if not span.parts and not any(span.start < x < span.end for x, _ in places):
        return  # The ends of a chord are known.
    names = function_names(span.parts, slope)
    most = MOST_PLACES_IN_SYMBOLS if w.variant.symbolic else MOST_PLACES
    for columns in _split_evenly(places, most):
        _ordinate_table(w, span, names, symbol, columns, scale)


def _split_evenly(places: Sequence[Place], most: int) -> list[Sequence[Place]]:
    """With at most 7 to a table, 9 places become 5 and 4, not 7 and 2."""
    tables = math.ceil(len(places) / most)
    width = math.ceil(len(places) / tables)
    return [places[start : start + width] for start in range(0, len(places), width)]


def _ordinate_table(
    w: Writer,
    span: DeflectedRegion,
    names: list[Math],
    symbol: Math,
    places: Sequence[Place],
    scale: OrdinateScale,
) -> None:
    """A column for each place: ξ and the ω values, then the chord and each c · ω, and their sum."""

    def entry(value: float) -> Math:
        return number(value * scale.factor)

    omegas = [span.omegas(x, side) for x, side in places]
    shares = [span.xi(x) for x, _ in places]
    style = common_style(shares)
    rows = [[XI, *(number(xi, style) for xi in shares)]]
    rows += _omega_rows(names, omegas)
    terms = []
    if span.left.value or span.right.value or not span.parts:
        chord = word(w.words.plain("omega.chord") + ":") + QUAD + add(chord_terms(span, scale)).math
        terms.append([chord, *(entry(span.chord_at(x).value) for x, _ in places)])
    for i, part in enumerate(span.parts):
        size = part.coefficient.value
        term = product(write_number(size * scale.factor, "decimal", DIGITS), names[i]).math
        terms.append([term, *(entry(size * values[i]) for values in omegas)])
    ordinates = [entry(span.ordinate(x, side).value) for x, side in places]
    w.table(
        header=[caption(tex("x"), w.unit(LENGTH)), *starmap(place_name, places)],
        rows=rows + terms,
        align="l" + "r" * len(places),
        total=[caption(symbol, scale.unit), *ordinates],
    )


def _omega_rows(names: list[Math], omegas: list[list[float]]) -> Iterator[list[Math]]:
    """`omegas` holds the values of all functions for each place. A function gets one row."""
    for i, name in enumerate(names):
        if name not in names[:i]:
            yield [name, *(number(values[i]) for values in omegas)]


def place_name(x: float, side: Side | None) -> Math:
    """2 for a place, and 2⁻ or 2⁺ for the two sides of a jump."""
    name = number(x)
    if side is None:
        return name
    if len(name.atoms) != 1:
        name = fenced(name)
    return scripted(name, above=tex("-" if side == "before" else "+"))
