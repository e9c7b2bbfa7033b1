"""Equilibrium equations in the order of solving, and the free bodies that they belong to."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import groupby
from typing import cast

from ...solver.calculation.solve_in_order import Equation, Stage
from ...solver.hand.resultants import Action
from ...solver.methods.equilibrium.bodies import Body, Bond
from ...solver.methods.equilibrium.free_bodies import FreeBodies, FreeBody
from ...solver.model.quantities import Point, Quantity
from ..figures.free_bodies import free_body_figure
from ..model.document import Rich
from ..model.drawing import Drawing
from ..model.formula import COLON, GAP, THEN, Math, chain, word
from ..model.parse_tex import tex
from ..notation.numbers import digits_needed, number, times, with_unit, write, write_number
from ..notation.quantity_symbols import indexed, name_of, span_of
from ..notation.written import add
from .equations import system_digits
from .writer import Writer


def sum_signs(w: Writer) -> Rich:
    """Said once in a solution."""
    return w.words("equilibrium.signs") if w.first_time("signs of sums") else ()


def sum_name(name: Hashable) -> Math:
    """ΣH, ΣV, or ΣM about a node."""
    if isinstance(name, Point):
        return tex(r"\sum") + indexed(tex("M"), name_of(str(name.node)))
    return tex(rf"\sum {name}")


def stage_lines(
    w: Writer, stage: Stage, symbol: Callable[[Hashable], Math], title: Callable[[Equation], Math]
) -> Iterator[Math]:
    """Each equation in numbers, and what it gives."""
    steps = stage.found
    digits = (
        system_digits(stage.system)
        if stage.system
        else max(digits_needed(s.expr) for s in steps.values())
    )
    results = GAP.join(
        chain(
            symbol(unknown),
            with_unit(number(step.value), w.unit(step.dimension) if step.value else ""),
        )
        for unknown, step in steps.items()
    )
    for equation, known in zip(stage.equations, stage.known, strict=True):
        factors = [(u, f) for u, f in equation.factors.items() if u in steps]
        terms = [
            times(write_number(f.value, getattr(f, "style", "root"), digits), symbol(u))
            for u, f in factors
        ]
        terms += [write(term, digits) for term in known.terms if term.value]
        line = title(equation) + COLON + add(terms).math + tex("=0")
        if len(steps) > 1:
            yield line
        else:
            yield line + THEN + results if len(terms) > 1 else title(equation) + COLON + results
    if len(steps) > 1:
        yield results


def is_idle(stage: Stage) -> bool:
    """Whether it only says that forces are zero because nothing acts."""
    return not any(term.value for known in stage.known for term in known.terms)


def equation_lines(w: Writer, stages: Iterable[Stage]) -> list[Math]:
    return [
        line
        for stage in stages
        for line in stage_lines(
            w, stage, lambda u: w.symbol(cast(Quantity, u)), lambda e: sum_name(e.name)
        )
    ]


def named_forces(
    w: Writer, solution: FreeBodies, free: FreeBody
) -> list[tuple[Bond, Action, Math]]:
    """The unknown forces on a free body."""
    level = has_level_forces(w, solution)
    return [
        (bond, action, w.symbol(bond))
        for bond, action in solution.bonds_on(free).items()
        if level or not action.along((1.0, 0.0))
    ]


def has_level_forces(w: Writer, solution: FreeBodies) -> bool:
    """On a straight beam with no force along it, such forces are left out."""
    return (
        not w.view.flat
        or any(solution.state.carries("N", name) for name in w.structure.members)
        or any(
            step.value and action.along((1.0, 0.0))
            for bond, step in solution.values.items()
            for action in [solution.bodies.grips[cast(Bond, bond)].action]
        )
    )


def explain_free_bodies(w: Writer, solution: FreeBodies) -> None:
    """Stage by stage. A free body is drawn where it is first used, and joints all together."""
    bodies, level = solution.bodies, has_level_forces(w, solution)
    stages = [s for s in solution.stages if level or any(e.name != "H" for e in s.equations)]

    def figures(wanted: Iterable[Body]) -> list[Drawing]:
        fresh = [body for body in dict.fromkeys(wanted) if w.first_time((solution, body))]
        return [
            free_body_figure(
                w.view, solution.loading, body, named_forces(w, solution, FreeBody(body))
            )
            for body in fresh
        ]

    def subjects(stage: Stage) -> tuple[Body, ...]:
        return tuple(dict.fromkeys(cast(Body, equation.subject) for equation in stage.equations))

    for used, group in groupby(stages, subjects):
        if any(map(bodies.is_joint, used)) and w.first_time((solution, "joints")):
            w.introduce("equilibrium.joints")
            w.figures(
                *figures(
                    body for stage in stages for body in subjects(stage) if bodies.is_joint(body)
                )
            )
        w.text(
            (*w.words.listing(_body_name(w, solution, body) for body in used), ":"), introduces=True
        )
        if drawings := figures(used):
            w.figures(*drawings)
        w.formulas(*equation_lines(w, group))


def _body_name(w: Writer, solution: FreeBodies, body: Body) -> Rich:
    if body == solution.bodies.whole:
        return w.words("equilibrium.whole")
    beams = [m for name, m in w.structure.members.items() if name in body and not m.bar]
    touched = {node.name for member in beams for node in (member.start, member.end)} or body
    nodes = [name_of(name) for name in w.structure.nodes if name in touched]
    if len(nodes) == 1:
        return w.words("equilibrium.node", node=nodes[0])
    nodes = nodes if len(nodes) < 8 else [*nodes[:3], tex(r"\ldots"), nodes[-1]]
    return w.words("equilibrium.part", members=word("–").join(nodes) or span_of(min(body)))
