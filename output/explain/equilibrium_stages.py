"""Equilibrium equations in the order of solving, and the free bodies that they belong to."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import groupby, takewhile
from typing import cast

from ...solver.calculation.solve_in_order import Equation, Stage
from ...solver.hand.resultants import Action, Place
from ...solver.methods.equilibrium.bodies import Body, Bond
from ...solver.methods.equilibrium.free_bodies import FreeBodies, FreeBody
from ...solver.methods.equilibrium.ritter import Across, Crossing
from ...solver.methods.equilibrium.zero_bars import zero_rule_of
from ...solver.model.quantities import Point, Quantity
from ..figures.free_bodies import free_body_figure
from ..model.document import Cell, Rich
from ..model.drawing import Drawing
from ..model.formula import COLON, EMPTY, GAP, THEN, Math, chain
from ..model.parse_tex import tex
from ..notation.numbers import digits_needed, linear_form, number, times, write
from ..notation.quantity_symbols import ends_of, indexed, name_of
from ..notation.written import Written, add
from .body_names import body_name, is_section, joint_of
from .equations import elimination_lines, system_digits
from .pairs import solve_pair
from .section_points import introduce_sums
from .writer import Writer

LEVEL = (1.0, 0.0)


def explain_free_bodies(w: Writer, solution: FreeBodies) -> None:
    """Stage by stage. A free body is drawn where it is first used, and joints all together."""
    stages = solution.needed
    if not _has_level_forces(w, solution):
        stages = [stage for stage in stages if not _is_level(stage)]
    for are_zero, run in groupby(stages, lambda stage: bool(zero_rule_of(stage))):
        if are_zero:
            zero_bar_table(w, run)
            continue
        for bodies, group in groupby(run, _bodies_of):
            _introduce_bodies(w, solution, bodies, stages)
            for is_system, solved in groupby(group, lambda stage: bool(stage.system)):
                if is_system:
                    for stage in solved:
                        _explain_system(w, solution, stage, stages)
                else:
                    _show_body(w, solution, bodies[0], stages)
                    singles = list(solved)
                    introduce_sums(w, singles)
                    w.formulas(*equation_lines(w, singles))


def _show_body(w: Writer, solution: FreeBodies, body: Body, stages: list[Stage]) -> None:
    w.text((*body_name(w, solution, body), ":"), introduces=True)
    if drawings := new_figures(w, solution, [body], stages):
        w.figures(*drawings)


def _explain_system(w: Writer, solution: FreeBodies, stage: Stage, stages: list[Stage]) -> None:
    """Each equation under its own free body, and then their solution."""
    lines = iter(equation_lines(w, [stage]))
    introduce_sums(w, [stage])
    for body, equations in groupby(stage.equations, lambda equation: equation.subject):
        _show_body(w, solution, cast(Body, body), stages)
        w.formulas(*(next(lines) for _ in equations))
    system = stage.system
    assert system
    is_coupled = all(entry.value for row in system.matrix for entry in row)
    if len(stage.found) == 2 and is_coupled and w.in_full:
        symbols = [w.symbol(cast(Bond, bond)) for bond in stage.found]
        solve_pair(w, system, symbols, list(stage.found.values()))
    else:
        w.formulas(*lines)


def _introduce_bodies(
    w: Writer, solution: FreeBodies, bodies: tuple[Body, ...], stages: list[Stage]
) -> None:
    """Says how the route goes on, where it first comes to parts, to sections or to joints."""
    body = bodies[0]
    if solution.bodies.is_joint(body):
        _draw_joints(w, solution, body, stages)
        return
    if len(bodies) > 1:
        key = "equilibrium.coupled"
    elif is_section(solution, body):
        key = "equilibrium.sections"
    elif bodies == _bodies_of(stages[0]) and _is_one_of_several_parts(solution, body):
        key = "equilibrium.from_the_top" if w.view.flat else "equilibrium.part_by_part"
    else:
        return
    if w.first_time(key):
        w.introduce(key)


def _is_one_of_several_parts(solution: FreeBodies, body: Body) -> bool:
    parts = [part for part in solution.bodies.all if not solution.bodies.is_joint(part)]
    return body in parts and len(parts) > 1


def zero_bar_table(w: Writer, stages: Iterable[Stage]) -> None:
    """The bars that the rules for joints give, in the order in which they are seen."""
    rows: list[list[Cell]] = []
    for stage in stages:
        rule = zero_rule_of(stage)
        assert rule
        node = joint_of(w, cast(Body, stage.equations[0].subject))
        reason = w.words(f"equilibrium.zero_{rule.value}")
        rows.append(
            [name_of(node), _zeros(w.symbol(cast(Bond, bar)) for bar in stage.found), reason]
        )
    w.introduce("equilibrium.zero_bars")
    header = [w.words(f"equilibrium.column_{name}") for name in ("joint", "zero", "reason")]
    w.table(header, rows, "cll")


def _zeros(symbols: Iterable[Math]) -> Math:
    return chain(*symbols, number(0))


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


def _draw_joints(w: Writer, solution: FreeBodies, first: Body, stages: list[Stage]) -> None:
    """Those that follow one another from the first on."""
    worked = [stage for stage in stages if not zero_rule_of(stage)]
    bodies = list(dict.fromkeys(body for stage in worked for body in _bodies_of(stage)))
    joints = list(takewhile(solution.bodies.is_joint, bodies[bodies.index(first) :]))
    # A single joint is drawn with its equations, like any other body.
    if len(joints) > 1:
        if w.first_time((solution, "joints")):
            w.introduce("equilibrium.joints")
        if drawings := new_figures(w, solution, joints, stages):
            w.figures(*drawings)


def new_figures(
    w: Writer, solution: FreeBodies, bodies: Iterable[Body], stages: Iterable[Stage] = ()
) -> list[Drawing]:
    """Of the bodies that have not been drawn, with the points about which `stages` take moments."""
    equations = [equation for stage in stages for equation in stage.equations]
    drawings = []
    for body in bodies:
        is_routine = solution.bodies.is_joint(body) and not w.in_full
        if not is_routine and w.first_time((solution, body)):
            forces = named_forces(w, solution, FreeBody(body))
            names = [equation.name for equation in equations if equation.subject == body]
            poles = list(_poles(w, names))
            drawings.append(free_body_figure(w.view, solution.loading, body, forces, poles=poles))
    return drawings


def _poles(w: Writer, names: Iterable[Hashable]) -> Iterator[tuple[str, Place]]:
    for name in names:
        if isinstance(name, Point):
            yield str(name.node), w.structure.position(name)
        elif isinstance(name, Crossing) and name.fits_figure:
            yield name.name, name.point.place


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


def sum_signs(w: Writer) -> Rich:
    """Said once in a solution."""
    if w.first_time("signs of sums"):
        return w.words("equilibrium.signs")
    return ()


def sum_name(name: Hashable) -> Math:
    """ΣH, ΣV, the sum across a bar, or ΣM about a point."""
    if isinstance(name, Across):
        return tex(r"\sum") + indexed(tex("F"), tex(r"\perp"), ends_of(name.member))
    if isinstance(name, Crossing):
        return tex(r"\sum") + indexed(tex("M"), name_of(name.name))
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
        if zero_rule_of(stage):
            lines.append(
                w.label("equilibrium.column_zero") + COLON + _zeros(map(symbol, stage.found))
            )
        else:
            lines += stage_lines(w, stage, symbol, title)
    return lines


def stage_lines(
    w: Writer, stage: Stage, symbol: Callable[[Hashable], Math], title: Callable[[Equation], Math]
) -> list[Math]:
    """Each equation in numbers, and what it gives.

    One unknown takes one line, such as "ΣV: A + 20 − 50 = 0 ⇒ A = 30 kN", or only "ΣH: A = 0" if
    it is the sole term. Several unknowns get a line for each equation, and then their elimination.
    """
    digits = _stage_digits(stage)
    symbols = {unknown: symbol(unknown) for unknown in stage.found}
    results = GAP.join(w.result(symbols[unknown], step) for unknown, step in stage.found.items())
    lines = []
    for equation, known in zip(stage.equations, stage.known, strict=True):
        terms = _unknown_terms(equation, symbols, digits)
        terms += [write(term, digits) for term in known.terms if term.value]
        balance = add(terms).math + tex("=0")
        if stage.system:
            statement = balance
            collected = _collected(equation, known.value, symbols, digits)
            if collected != balance:
                statement += THEN + collected
        elif len(terms) > 1:
            statement = balance + THEN + results
        else:
            statement = results
        lines.append(title(equation) + COLON + statement)
    if stage.system:
        unknowns = list(stage.found.values())
        lines += elimination_lines(w, stage.system, list(symbols.values()), unknowns)
    return lines


def _collected(
    equation: Equation, constant: float, symbols: dict[Hashable, Math], digits: int
) -> Math:
    """With one number for each unknown, and one for all that is known."""
    terms = [
        (factor.value, symbols[unknown])
        for unknown, factor in equation.factors.items()
        if unknown in symbols
    ]
    return linear_form([*terms, (constant, EMPTY)], digits) + tex("=0")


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
