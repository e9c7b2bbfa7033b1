"""The worked solution by equilibrium: free bodies, a cut for each region, and the diagrams."""

from dataclasses import replace
from math import factorial

from ....generator.variants.variant import Part
from ....solver.algebra.polynomial import Polynomial
from ....solver.algebra.scalars import snap
from ....solver.calculation.tree import Expr, Number, Step, Sum
from ....solver.methods.equilibrium import EquilibriumWorking
from ....solver.methods.equilibrium.bodies import face
from ....solver.methods.equilibrium.free_bodies import FreeBodies, FreeBody
from ....solver.methods.equilibrium.method import CutRegion
from ...figures.free_bodies import cut_figure
from ...model.drawing import Drawing
from ...model.formula import MINUS, TIMES, Math, chain, fenced
from ...model.parse_tex import tex
from ...notation.numbers import digits_needed, number, polynomial, power, times, write
from ...notation.quantity_symbols import indexed, name_of, roman, span_of
from ...notation.written import PRODUCT, SUM, Written, add
from ..counting import explain_determinacy
from ..equilibrium_stages import explain_free_bodies, named_forces, sum_signs
from ..extremes import field_extremes
from ..final_state import equilibrium_check, final_diagrams, force_function, force_lines
from ..slopes import explain_slopes
from ..writer import Writer

X = tex("x")


def set_task(w: Writer, part: Part, working: EquilibriumWorking) -> None:
    """The system says all."""


def explain(w: Writer, working: EquilibriumWorking) -> None:
    solution, asks = working.solution, working.task.asks.values()
    is_truss = w.structure.is_truss
    if not w.first_time(solution):
        w.say("force.as_above")
        force_lines(w, solution, asks)
        return
    if explain_determinacy(w):
        w.say("equilibrium.rank", count=len(solution.bodies.grips))

    w.step("equilibrium.bar_forces" if is_truss else "equilibrium.reactions")
    w.text(sum_signs(w))
    explain_slopes(w, solution.state.loads)
    explain_free_bodies(w, solution)

    if working.regions:
        _cuts(w, solution, working.regions)

    w.step("equilibrium.overview" if is_truss else "equilibrium.diagrams")
    final_diagrams(w, solution.state, asks)
    field_extremes(w, solution, asks)
    if not is_truss:
        force_lines(w, solution, asks)

    if solution.state.force_scale:
        w.step("final.check")
        nodes = list(w.structure.nodes)
        equilibrium_check(w, solution.state, origin=nodes[len(nodes) // 2])


def _cuts(w: Writer, solution: FreeBodies, regions: list[CutRegion]) -> None:
    """The figures of all cuts, and then each region's functions."""
    kinds = "NQM" if w.occurs("N", solution.state) else "QM"
    named = [(roman(i), region) for i, region in enumerate(regions, 1)]
    w.step("equilibrium.cuts")
    if w.variant.symbolic:
        w.introduce("equilibrium.cuts_intro")
    else:
        w.introduce("equilibrium.cuts_intro_units")
    w.figures(*(_figure(w, solution, region, name, kinds) for name, region in named))
    for name, region in named:
        _introduce_region(w, region, name)
        w.formulas(*(_function_line(solution, region, name, kind) for kind in kinds))


def _figure(w: Writer, solution: FreeBodies, region: CutRegion, name: Math, kinds: str) -> Drawing:
    cut = region.cut
    forces = named_forces(w, solution, cut.free_body)
    symbols = {kind: tex(kind) for kind in kinds}
    measure = X if cut.before else number(cut.member.length, "root") + MINUS + X
    return cut_figure(
        w.view, solution.loading, cut, _as_drawn(region), forces, symbols, name, measure
    )


def _as_drawn(region: CutRegion) -> FreeBody:
    """The free body with 60 % of the region, which stands for a cut at any x in it."""
    free_body = region.cut.free_body
    assert free_body.stretch
    stretch = replace(free_body.stretch, closed=(True, True))
    length = region.end - region.start
    if region.cut.before:
        stretch = replace(stretch, end=region.start + length * 0.6)
    else:
        stretch = replace(stretch, start=region.start + length * 0.4)
    return replace(free_body, stretch=stretch)


def _introduce_region(w: Writer, region: CutRegion, name: Math) -> None:
    member = region.cut.member
    w.introduce(
        "equilibrium.region",
        name=name,
        member=span_of(member.name),
        node=name_of(member.start.name),
        limits=number(region.start, "root") + tex(r"\le x \le") + w.distance(region.end),
    )


def _function_line(solution: FreeBodies, region: CutRegion, name: Math, kind: str) -> Math:
    """A section force as the sum over the free body, and then multiplied out.

    A simple beam of 6 m carries 12 kN at x = 2 m and 10 kN/m throughout, so its right reaction is
    34 kN. For a cut past the point load, the right side is the simpler one:

        M(x) = 34 · (6 − x) − 10/2 (6 − x)² = −5 x² + 26 x + 24

    First come the forces on the free body, each with its lever arm. Then comes the region's own
    line load, in powers of the distance 6 − x from the region's limit to the cut.
    """
    symbol = indexed(tex(kind), name) + fenced(X)
    terms = _force_terms(region, kind) + _line_load_terms(region, kind)
    scale = solution.state.scale(kind)
    function = force_function(region.functions[kind], X, region.start, region.end, scale)
    if _only_repeats(region, kind, terms):
        return chain(symbol, function)
    return chain(symbol, add(terms).math, function)


def _force_terms(region: CutRegion, kind: str) -> list[Written]:
    """In M, a force across the member has a lever arm that grows with x. All else is constant."""
    cut = region.cut
    sign = _sign(region)
    digits = digits_needed(Sum(region.terms[kind]))
    terms = []
    for force, term in zip(cut.forces, region.terms[kind], strict=True):
        slope = 0.0
        if kind == "M":
            slope = sign * force.action.along(cut.member.normal)
        if slope and force.size.value:
            arm_at_cut = sign * force.action.about(face(cut.member, "M", cut.x, True).place)
            arm_at_start = snap(arm_at_cut - slope * cut.x, 100 * region.end)
            arm = Polynomial((arm_at_start, slope))
            terms.append(_with_arm(write(force.size, digits), arm, region))
        elif term.value:
            terms.append(write(term, digits))
    return terms


def _sign(region: CutRegion) -> int:
    """A section force is minus the sum of the forces before the cut, and plus that of those after."""
    return -1 if region.cut.before else 1


def _with_arm(size: Written, arm: Polynomial, region: CutRegion) -> Written:
    """The arm is written so that it is positive, and the sign stands in front."""
    negative = False
    if size.binding < SUM:
        negative = size.negative
        size = size._replace(negative=False)
    if arm((region.start + region.end) / 2) < 0:
        negative = not negative
        arm = arm * -1
    body = size.within(PRODUCT) + TIMES + _bracketed(arm, region)
    return Written(body, 0.0, negative, PRODUCT)


def _line_load_terms(region: CutRegion, kind: str) -> list[Written]:
    """In powers of the distance from the region's limit, as in q/2 · (x − 2)²."""
    sign = _sign(region)
    distance = Polynomial((sign * region.cut.x, -sign))
    spread = region.spread[kind]
    length = region.end - region.start
    terms = []
    for k, coefficient in enumerate(spread.trimmed(region.end).coefficients):
        if coefficient and abs(coefficient) * length**k > 1e-9 * abs(spread(length)):
            size = write(_over_factorial(abs(coefficient), k))
            term = times(size, power(_bracketed(distance, region), k))
            terms.append(term._replace(negative=coefficient < 0))
    return terms


def _over_factorial(coefficient: float, k: int) -> Expr:
    """5 before x² is written 10/2, so that the load shows."""
    if k > 1:
        return Number(coefficient * factorial(k)) / factorial(k)
    return Number(coefficient)


def _bracketed(line: Polynomial, region: CutRegion) -> Math:
    """x, (x − 2) or (6 − x)."""
    constant, slope = line.coefficients
    written = polynomial(line, X, region.end, rising=slope < 0)
    return fenced(written) if constant else written


def _only_repeats(region: CutRegion, kind: str, terms: list[Written]) -> bool:
    """Whether the sum cannot be shortened, and so would only repeat the function."""
    cut = region.cut
    powers = [c for c in region.functions[kind].trimmed(region.end).coefficients if c]
    if cut.x or len(terms) != len(powers):
        return False
    if kind == "M" and len(terms) != 1:
        return False
    for force in cut.forces:
        is_square = abs(force.action.along(cut.member.normal)) in (0, 1)
        if not is_square or not isinstance(force.size, Step):
            return False
    return True
