"""The section forces as functions of x, from a cut in each region."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...solver.algebra.scalars import close, snap
from ...solver.calculation.tree import Expr, Negative, Step, Sum
from ...solver.hand.measures import with_sign
from ...solver.hand.resultants import Resultant
from ...solver.mechanics.state import State
from ...solver.methods.equilibrium.free_bodies import FreeBodies, FreeBody
from ...solver.methods.equilibrium.method import CutRegion
from ...solver.model.quantities import Quantity, SectionForce
from ..figures.free_bodies import cut_figure
from ..model.drawing import Drawing
from ..model.formula import MINUS, TIMES, Math, chain, fenced
from ..model.parse_tex import tex
from ..notation.numbers import digits_needed, label_number, number, times, write
from ..notation.quantity_symbols import indexed, name_of, roman, span_of
from ..notation.written import PRODUCT, SUM, Written, add
from .equilibrium_stages import named_forces
from .final_state import force_function
from .packing import packed
from .region_loads import RegionLoads, X, inserted
from .slopes import explain_member_loads
from .writer import Writer

SPACING_AND_SIGNS = ("space", "sign", "operator")


def region_names(regions: list[CutRegion]) -> dict[tuple[str, float], Math]:
    """By each region's member and start."""
    return {(r.cut.member.name, r.start): roman(i) for i, r in enumerate(regions, 1)}


def explain_cuts(w: Writer, solution: FreeBodies, regions: list[CutRegion]) -> None:
    """The figures of all cuts, and then each region's functions."""
    kinds = "NQM" if w.occurs("N", solution.state) else "QM"
    named = [(roman(i), region) for i, region in enumerate(regions, 1)]
    w.step("equilibrium.cuts")
    explain_member_loads(w, solution.state.loads, kinds="qnm")
    if w.variant.symbolic:
        w.introduce("equilibrium.cuts_intro")
    else:
        w.introduce("equilibrium.cuts_intro_units")
    w.figures(*(_figure(w, solution, region, name, kinds) for name, region in named))
    for name, region in named:
        _introduce_region(w, region, name)
        cut = region.cut
        far_end = region.end if cut.before else region.start
        loads = RegionLoads(cut.member, solution.state.loads, cut.x, far_end)
        functions = [_function_line(solution, region, loads, name, kind) for kind in kinds]
        w.formulas(*loads.lines(name), *packed(functions))


def _figure(w: Writer, solution: FreeBodies, region: CutRegion, name: Math, kinds: str) -> Drawing:
    cut = region.cut
    forces = named_forces(w, solution, cut.free_body)
    symbols = {kind: tex(kind) for kind in kinds}
    measure = X if cut.before else number(cut.member.length) + MINUS + X
    return cut_figure(
        w.view, solution.loading, cut, _as_drawn(region), forces, symbols, name, measure
    )


def _as_drawn(region: CutRegion) -> FreeBody:
    """The free body with 60 % of the region, which stands for a cut at any x in it."""
    free_body = region.cut.free_body
    assert free_body.stretch
    stretch = replace(free_body.stretch, closed=(True, True))
    extent = region.end - region.start
    if region.cut.before:
        stretch = replace(stretch, end=region.start + extent * 0.6)
    else:
        stretch = replace(stretch, start=region.start + extent * 0.4)
    return replace(free_body, stretch=stretch)


def _introduce_region(w: Writer, region: CutRegion, name: Math) -> None:
    member = region.cut.member
    w.introduce(
        "equilibrium.region",
        name=name,
        member=span_of(member.name),
        node=name_of(member.start.name),
        limits=number(region.start) + tex(r"\le x \le") + w.distance(region.end),
    )


def _function_line(
    solution: FreeBodies, region: CutRegion, loads: RegionLoads, name: Math, kind: str
) -> Math:
    """A section force as the sum over the free body, and then multiplied out.

    A simple beam of 6 m carries 12 kN at x = 2 m and 10 kN/m throughout, so its right reaction is
    34 kN. For a cut past the point load, the right side is the simpler one:

        M(x) = 34 · (6 − x) − 10/2 (6 − x)² = −5 x² + 26 x + 24

    First come the forces on the free body, each with its lever arm. Then comes the region's own
    line load, in powers of the distance 6 − x from the region's limit to the cut.
    """
    symbol = indexed(tex(kind), name) + fenced(X)
    terms = [*_force_terms(solution, region, kind), *loads.written_terms(kind)]
    scale = solution.state.scale(kind)
    function = force_function(region.functions[kind], X, region.start, region.end, scale)
    total = add(terms).math
    # The same terms in another order would only repeat the function.
    if sorted(map(repr, _unsigned(total))) == sorted(map(repr, _unsigned(function))):
        return chain(symbol, function)
    return chain(symbol, total, function)


def _unsigned(math: Math) -> list[object]:
    return [atom for atom in math.atoms if getattr(atom, "kind", "") not in SPACING_AND_SIGNS]


def _force_terms(solution: FreeBodies, region: CutRegion, kind: str) -> Iterator[Written]:
    """In M, a force across the member has a lever arm that grows with x. All else is constant."""
    cut = region.cut
    terms = solution.terms(cut, kind)
    digits = digits_needed(Sum(terms))
    for force, term in zip(cut.forces, terms, strict=True):
        if kind == "M" and force.size.value and force.action.along(cut.member.normal):
            is_across = close(abs(force.action.along(cut.member.normal)), 1)
            is_own = is_across and force.action.lever_along_member(cut.member.position(0.0))
            parts = force.parts if force.parts and not is_own else [force]
            yield from (_with_arm(part, region, digits) for part in parts)
        elif term.value:
            yield write(term, digits)


def _with_arm(force: Resultant, region: CutRegion, digits: int) -> Written:
    """The arm about the member's start, and what x adds to it.

    It is written so that it is positive, and the sign stands in front.
    """
    member = region.cut.member
    slope = force.action.factor(member.normal, turning=False)
    at_start = force.action.factor(member.position(0.0), turning=True)
    sign = -1 if at_start.value + slope.value * (region.start + region.end) / 2 < 0 else 1
    terms = [write(term, digits) for term in _summands(with_sign(at_start, sign)) if term.value]
    if slope.value:
        terms.insert(0, times(write(with_sign(slope, sign), digits), X))
    arm = add(sorted(terms, key=lambda term: term.negative))
    # A section force is minus the sum of the forces before the cut, and plus that of those after.
    negative = (sign < 0) != region.cut.before
    size = write(force.size, digits)
    if size.binding < SUM and size.negative:
        negative = not negative
        size = size._replace(negative=False)
    return Written(size.within(PRODUCT) + TIMES + arm.within(PRODUCT), 0.0, negative, PRODUCT)


def _summands(expr: Expr) -> list[Expr]:
    """Without the brackets of −(a + b)."""
    if isinstance(expr, Negative):
        return [with_sign(term, -1) for term in _summands(expr.expr)]
    if isinstance(expr, Sum):
        return list(expr.terms)
    return [expr]


def asked_from_functions(
    w: Writer, state: State, regions: list[CutRegion], asks: Iterable[Quantity]
) -> None:
    """Each asked section force that has not been shown, by putting its place into its function."""
    lines = []
    for ask in asks:
        if not isinstance(ask, SectionForce):
            continue
        if found := _region_of(ask, regions):
            position, region = found
            value = Step(inserted(region.functions[ask.kind], ask.x, region.end), ask.dimension)
            if not snap(value.value, 100 * state.scale(ask.kind)):
                value = Step(Sum([]), ask.dimension)
            place = indexed(tex(ask.kind), roman(position)) + fenced(label_number(ask.x))
            if w.first_value(w.symbol(ask), value):
                lines.append(w.line(w.symbol(ask), value, place))
    if lines:
        w.introduce("final.asked")
        w.formulas(*lines)


def _region_of(force: SectionForce, regions: list[CutRegion]) -> tuple[int, CutRegion] | None:
    """With its number. A place on the node's side of a load at the member's end lies in none."""
    for position, region in enumerate(regions, 1):
        member = region.cut.member
        if member.name != force.member:
            continue
        if close(force.x, region.start, member.length):
            is_inside = force.side != "before"
        elif close(force.x, region.end, member.length):
            is_inside = force.side == "before" or (
                not force.side and member.node_at(force.x) is not None
            )
        else:
            is_inside = region.start < force.x < region.end
        if is_inside:
            return position, region
    return None
