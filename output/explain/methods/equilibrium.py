"""The worked solution by equilibrium: free bodies, a cut for each region, and the diagrams."""

from dataclasses import replace
from math import factorial

from ....generator.variants.variant import Part
from ....solver.algebra.polynomial import Piecewise, Polynomial
from ....solver.algebra.scalars import snap
from ....solver.calculation.tree import Number, Step, Sum
from ....solver.methods.equilibrium import EquilibriumWorking
from ....solver.methods.equilibrium.bodies import face
from ....solver.methods.equilibrium.free_bodies import FreeBodies
from ....solver.methods.equilibrium.method import CutRegion
from ....solver.model.quantities import LENGTH
from ...figures.free_bodies import cut_figure
from ...model.drawing import Drawing
from ...model.formula import EMPTY, MINUS, TIMES, Math, chain, fenced
from ...model.parse_tex import tex
from ...notation.numbers import digits_needed, number, polynomial, power, times, with_unit, write
from ...notation.quantity_symbols import indexed, name_of, roman, span_of
from ...notation.written import PRODUCT, SUM, Written, add
from ..counting import explain_determinacy
from ..equilibrium_stages import explain_free_bodies, named_forces, sum_signs
from ..final_state import equilibrium_check, field_extremes, final_diagrams, force_lines
from ..slopes import explain_slopes
from ..writer import Writer

X = tex("x")


def set_task(w: Writer, part: Part, working: EquilibriumWorking) -> None:
    """The system says all."""


def explain(w: Writer, working: EquilibriumWorking) -> None:
    solution, asks = working.solution, working.task.asks.values()
    if not w.first_time(solution):
        w.say("force.as_above")
        force_lines(w, solution, asks)
        return
    if explain_determinacy(w):
        w.say("equilibrium.rank", count=len(solution.bodies.grips))
    bars_only = w.structure.is_truss
    w.step("equilibrium.bar_forces" if bars_only else "equilibrium.reactions")
    w.text(sum_signs(w))
    explain_slopes(w, solution.state.loads)
    explain_free_bodies(w, solution)
    if working.regions:
        _cuts(w, solution, working.regions)
    w.step("equilibrium.overview" if bars_only else "equilibrium.diagrams")
    final_diagrams(w, solution.state, asks)
    field_extremes(w, solution, asks)
    if not bars_only:
        force_lines(w, solution, asks)
    if solution.state.force_scale:
        w.step("final.check")
        equilibrium_check(w, solution.state, list(w.structure.nodes)[len(w.structure.nodes) // 2])


def _cuts(w: Writer, solution: FreeBodies, regions: list[CutRegion]) -> None:
    w.step("equilibrium.cuts")
    state = solution.state
    kinds = [k for k in "NQM" if k != "N" or any(state.carries(k, m) for m in w.structure.members)]
    w.introduce("equilibrium.cuts_intro" if w.variant.symbolic else "equilibrium.cuts_intro_units")
    w.figures(*(_figure(w, solution, region, i, kinds) for i, region in enumerate(regions, 1)))
    for i, region in enumerate(regions, 1):
        member = region.cut.member
        limits = (
            number(region.start, "root")
            + tex(r"\le x \le")
            + with_unit(number(region.end, "root"), w.unit(LENGTH))
        )
        w.introduce(
            "equilibrium.region",
            name=roman(i),
            member=span_of(member.name),
            node=name_of(member.start.name),
            limits=limits,
        )
        lines = []
        for kind in kinds:
            size = state.scale(kind)
            function = region.functions[kind]
            found = (
                polynomial(function, X, region.end)
                if snap(Piecewise((region.start, region.end), (function,)).peak(), 100 * size)
                else number(0)
            )
            lines.append(
                chain(indexed(tex(kind), roman(i)) + fenced(X), _terms(region, kind), found)
            )
        w.formulas(*lines)


def _figure(
    w: Writer, solution: FreeBodies, region: CutRegion, count: int, kinds: list[str]
) -> Drawing:
    cut, middle = (
        region.cut,
        region.start + (region.end - region.start) * (0.6 if region.cut.before else 0.4),
    )
    assert cut.free_body.stretch
    stretch = replace(cut.free_body.stretch, **{"end" if cut.before else "start": middle})  # type: ignore[arg-type]
    shown = replace(cut.free_body, stretch=replace(stretch, closed=(True, True)))
    forces = named_forces(w, solution, cut.free_body)
    return cut_figure(
        w.view,
        solution.loading,
        cut,
        shown,
        forces,
        {k: tex(k) for k in kinds},
        roman(count),
        X if cut.before else number(cut.member.length, "root") + MINUS + X,
    )


def _terms(region: CutRegion, kind: str) -> Math:
    """Each force on the free body with its lever arm, and then the region's own line loads."""
    cut, sign = region.cut, -1 if region.cut.before else 1
    digits, terms = digits_needed(Sum(region.terms[kind])), []
    for force, term in zip(cut.forces, region.terms[kind], strict=True):
        slope = sign * force.action.along(cut.member.normal) if kind == "M" else 0.0
        if slope and force.size.value:
            lever = sign * force.action.about(face(cut.member, "M", cut.x, True).place)
            arm = Polynomial((snap(lever - slope * cut.x, 100 * region.end), slope))
            terms.append(_with_arm(write(force.size, digits), arm, region))
        elif term.value:
            terms.append(write(term, digits))
    distance = Polynomial((sign * cut.x, -sign))
    for k, c in enumerate(region.spread[kind].trimmed(region.end).coefficients):
        if c and abs(c) * (region.end - region.start) ** k > 1e-9 * abs(
            region.spread[kind](region.end - region.start)
        ):
            size = write(Number(abs(c) * factorial(k)) / factorial(k) if k > 1 else Number(abs(c)))
            terms.append(
                times(size, power(_bracketed(distance, region), k))._replace(negative=c < 0)
            )
    # A sum that cannot be shortened would only repeat the function.
    powers = [c for c in region.functions[kind].trimmed(region.end).coefficients if c]
    square = all(abs(f.action.along(cut.member.normal)) in (0, 1) for f in cut.forces)
    single = all(isinstance(f.size, Step) for f in cut.forces) and square and not cut.x
    repeats = len(terms) == len(powers) and single and (kind != "M" or len(terms) == 1)
    return EMPTY if repeats else add(terms).math


def _with_arm(size: Written, arm: Polynomial, region: CutRegion) -> Written:
    """The arm is written so that it is positive, and the sign stands in front."""
    backwards = arm((region.start + region.end) / 2) < 0
    first = size._replace(negative=False) if size.binding < SUM else size
    body = first.within(PRODUCT) + TIMES + _bracketed(arm * -1 if backwards else arm, region)
    return Written(body, 0.0, backwards != (size.negative != first.negative), PRODUCT)


def _bracketed(line: Polynomial, region: CutRegion) -> Math:
    written = polynomial(line, X, region.end, rising=line.coefficients[1] < 0)
    return fenced(written) if line.coefficients[0] else written
