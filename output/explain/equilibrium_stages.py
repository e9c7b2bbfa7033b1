"""Equilibrium equations in the order of solving, and the free bodies that they belong to."""

from collections.abc import Callable, Hashable, Iterable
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
from ..model.formula import COLON, GAP, THEN, Math, word
from ..model.parse_tex import tex
from ..notation.numbers import digits_needed, times, write
from ..notation.quantity_symbols import indexed, name_of, span_of
from ..notation.written import Written, add
from .equations import system_digits
from .writer import Writer

LEVEL = (1.0, 0.0)
MOST_NODES_IN_A_NAME = 7


def explain_free_bodies(w: Writer, solution: FreeBodies) -> None:
    """Stage by stage. A free body is drawn where it is first used, and joints all together."""
    stages = solution.stages
    if not _has_level_forces(w, solution):
        stages = [stage for stage in stages if not _is_level(stage)]
    for bodies, group in groupby(stages, _bodies_of):
        if any(map(solution.bodies.is_joint, bodies)):
            _draw_joints(w, solution, stages)
        names = w.words.listing(_body_name(w, solution, body) for body in bodies)
        w.text((*names, ":"), introduces=True)
        if drawings := _new_figures(w, solution, bodies):
            w.figures(*drawings)
        w.formulas(*equation_lines(w, group))


def _has_level_forces(w: Writer, solution: FreeBodies) -> bool:
    """On a straight beam with no force along it, such forces are left out."""
    if not w.view.flat or w.occurs("N", solution.state):
        return True
    grips = solution.bodies.grips
    return any(
        step.value and grips[cast(Bond, bond)].action.along(LEVEL)
        for bond, step in solution.values.items()
    )


def _is_level(stage: Stage) -> bool:
    return all(equation.name == "H" for equation in stage.equations)


def _bodies_of(stage: Stage) -> tuple[Body, ...]:
    return tuple(dict.fromkeys(cast(Body, equation.subject) for equation in stage.equations))


def _draw_joints(w: Writer, solution: FreeBodies, stages: Iterable[Stage]) -> None:
    if w.first_time((solution, "joints")):
        bodies = [body for stage in stages for body in _bodies_of(stage)]
        w.introduce("equilibrium.joints")
        w.figures(*_new_figures(w, solution, filter(solution.bodies.is_joint, bodies)))


def _new_figures(w: Writer, solution: FreeBodies, bodies: Iterable[Body]) -> list[Drawing]:
    drawings = []
    for body in bodies:
        if w.first_time((solution, body)):
            forces = named_forces(w, solution, FreeBody(body))
            drawings.append(free_body_figure(w.view, solution.loading, body, forces))
    return drawings


def named_forces(
    w: Writer, solution: FreeBodies, free: FreeBody
) -> list[tuple[Bond, Action, Math]]:
    """The unknown forces on a free body."""
    with_level = _has_level_forces(w, solution)
    return [
        (bond, action, w.symbol(bond))
        for bond, action in solution.bonds_on(free).items()
        if with_level or not action.along(LEVEL)
    ]


def _body_name(w: Writer, solution: FreeBodies, body: Body) -> Rich:
    if body == solution.bodies.whole:
        return w.words("equilibrium.whole")
    nodes = [name_of(name) for name in _nodes_of(w, body)]
    if not nodes:
        return w.words("equilibrium.part", members=span_of(min(body)))
    if len(nodes) == 1:
        return w.words("equilibrium.node", node=nodes[0])
    if len(nodes) > MOST_NODES_IN_A_NAME:
        nodes = [*nodes[:3], tex(r"\ldots"), nodes[-1]]
    return w.words("equilibrium.part", members=word("–").join(nodes))


def _nodes_of(w: Writer, body: Body) -> list[str]:
    """The ends of the body's beams or, where it has none, its own nodes."""
    ends: set[str] = set()
    for name, member in w.structure.members.items():
        if name in body and not member.bar:
            ends |= {member.start.name, member.end.name}
    if ends:
        return [name for name in w.structure.nodes if name in ends]
    return [name for name in w.structure.nodes if name in body]


def sum_signs(w: Writer) -> Rich:
    """Said once in a solution."""
    if w.first_time("signs of sums"):
        return w.words("equilibrium.signs")
    return ()


def sum_name(name: Hashable) -> Math:
    """ΣH, ΣV, or ΣM about a node."""
    if isinstance(name, Point):
        return tex(r"\sum") + indexed(tex("M"), name_of(str(name.node)))
    return tex(rf"\sum {name}")


def is_idle(stage: Stage) -> bool:
    """Whether it only says that forces are zero because nothing acts."""
    return not any(term.value for known in stage.known for term in known.terms)


def equation_lines(w: Writer, stages: Iterable[Stage]) -> list[Math]:
    """The lines of stages whose unknowns are forces, and whose equations are ΣH, ΣV and ΣM."""

    def symbol(unknown: Hashable) -> Math:
        return w.symbol(cast(Quantity, unknown))

    def title(equation: Equation) -> Math:
        return sum_name(equation.name)

    lines = []
    for stage in stages:
        lines += stage_lines(w, stage, symbol, title)
    return lines


def stage_lines(
    w: Writer, stage: Stage, symbol: Callable[[Hashable], Math], title: Callable[[Equation], Math]
) -> list[Math]:
    """Each equation in numbers, and what it gives.

    One unknown takes one line, such as "ΣV: A + 20 − 50 = 0 ⇒ A = 30 kN", or only "ΣH: A = 0" if
    it is the sole term. Several unknowns get a line for each equation, and one for all results.
    """
    digits = _stage_digits(stage)
    symbols = {unknown: symbol(unknown) for unknown in stage.found}
    results = GAP.join(w.result(symbols[unknown], step) for unknown, step in stage.found.items())
    is_system = len(stage.found) > 1
    lines = []
    for equation, known in zip(stage.equations, stage.known, strict=True):
        terms = _unknown_terms(equation, symbols, digits)
        terms += [write(term, digits) for term in known.terms if term.value]
        balance = add(terms).math + tex("=0")
        if is_system:
            statement = balance
        elif len(terms) > 1:
            statement = balance + THEN + results
        else:
            statement = results
        lines.append(title(equation) + COLON + statement)
    if is_system:
        lines.append(results)
    return lines


def _stage_digits(stage: Stage) -> int:
    if stage.system:
        return system_digits(stage.system)
    return max(digits_needed(step.expr) for step in stage.found.values())


def _unknown_terms(equation: Equation, symbols: dict[Hashable, Math], digits: int) -> list[Written]:
    return [
        times(write(factor, digits), symbols[unknown])
        for unknown, factor in equation.factors.items()
        if unknown in symbols
    ]
