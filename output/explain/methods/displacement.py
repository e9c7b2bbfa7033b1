"""The worked solution by the displacement method."""

from itertools import zip_longest

from ....generator.variants.variant import Part
from ....solver.methods.displacement import DisplacementWorking
from ....solver.methods.displacement.method import DisplacementSolution
from ....solver.methods.force.primary import primary_system
from ....solver.model.quantities import (
    MOMENT,
    Force,
    Movement,
    Point,
    Quantity,
    ReducedLength,
    Restraint,
    SectionForce,
    Unknown,
)
from ...model.document import Cell
from ...model.formula import EMPTY, chain, over
from ...model.parse_tex import tex
from ...notation.numbers import calculation, number, numbers
from ...notation.quantity_symbols import caption, name_of, span_of
from ..equations import solve_equations
from ..equilibrium_stages import equation_lines, is_idle, sum_name, sum_signs
from ..final_state import (
    are_diagrams_new,
    equilibrium_check,
    field_extremes,
    final_diagrams,
    force_lines,
    open_normal_forces,
)
from ..meanings import subject
from ..movements import capitalised, direction_in_words, explain_movement, in_small_units
from ..work_tables import reference_value
from ..writer import Writer
from .locked_loads import explain_load_state
from .locked_system import (
    explain_locked,
    explain_unit_state,
    figure,
    signs,
    unknown,
    unknowns_in_words,
)


def set_task(w: Writer, part: Part, working: DisplacementWorking) -> None:
    locked, asks = working.solution.locked, working.task.asks.values()
    if any(isinstance(ask, Restraint | Unknown) for ask in asks) and w.first_time(locked):
        w.text(
            w.words("displacement.use_locked", unknowns=unknowns_in_words(w, locked)),
            signs(w, locked),
            introduces=True,
        )
        w.figures(figure(w, locked))
    if any(isinstance(ask, Restraint | Unknown | ReducedLength) for ask in asks) and w.first_time(
        "EIc"
    ):
        w.say("work.reference", reference=reference_value(w, locked.reference))


def explain(w: Writer, working: DisplacementWorking) -> None:
    solution, asks = working.solution, list(working.task.asks.values())
    if w.first_time(solution):
        _solve(w, solution, asks)
    else:
        w.say("force.as_above")
        force_lines(w, solution.final, asks)
    for ask in asks:
        if isinstance(ask, Movement):
            _movement(w, solution, ask)


def _solve(w: Writer, solution: DisplacementSolution, asks: list[Quantity]) -> None:
    locked, final = solution.locked, solution.final
    new_system = w.first_time(locked)
    if new_system:
        explain_locked(w, locked)
    else:
        w.say("displacement.reuse")
    explain_load_state(w, solution.load)
    for k in locked.unknowns if new_system else ():
        explain_unit_state(w, locked, k)
    if locked.unknowns:
        _equations(w, solution, new_system)
    _end_moments(w, solution)
    first_method = are_diagrams_new(w, final.state)
    if first_method or any(isinstance(ask, Force) and ask.kind != "M" for ask in asks):
        _other_forces(w, solution)
    if first_method:
        w.step("equilibrium.diagrams")
        final_diagrams(w, final.state, asks)
        field_extremes(w, final, asks)
    force_lines(w, final, asks)
    if final.state.force_scale and (first_method or solution.joint_balances()):
        w.step("final.check")
        _joint_check(w, solution)
        if first_method:
            equilibrium_check(w, final.state)


def _equations(w: Writer, solution: DisplacementSolution, new_system: bool) -> None:
    locked = solution.locked
    w.step("displacement.equations")
    if w.first_time("restraints"):
        w.say("displacement.restraints")
    for i, movement in locked.unknowns.items():
        if movement.kind == "phi":
            w.introduce("displacement.joint", node=name_of(str(movement.point.node)))
        else:
            key = (
                "work_again"
                if not w.first_time("work equation")
                else "work_links"
                if locked.links
                else "work"
            )
            w.introduce(f"displacement.{key}", unknown=unknown(i))
        own = [
            k for k in locked.unknowns if k >= i and new_system and locked.stiffnesses[i, k].value
        ]
        w.formulas(
            *(w.line(w.symbol(Restraint(i, k)), locked.stiffnesses[i, k]) for k in own),
            w.line(w.symbol(Restraint(i, 0)), solution.load.restraints[i]),
        )
    w.introduce("displacement.release")
    symbols, steps = list(map(unknown, locked.unknowns)), list(solution.unknowns.values())
    if len(steps) == 1:
        w.formulas(w.line(symbols[0], steps[0], tex(r"-\frac{Z_{10}}{Z_{11}}")))
    else:
        w.formulas(tex(r"\sum_k Z_{ik}\,Y_k + Z_{i0} = 0"), keep=True)
        solve_equations(w, solution.equations, symbols, steps)


def _end_moments(w: Writer, solution: DisplacementSolution) -> None:
    locked, final = solution.locked, solution.final
    w.step("displacement.end_moments")
    rows: list[list[Cell]] = [
        [
            w.symbol(end),
            calculation(EMPTY, EMPTY, step) if end in locked.fixed else number(step.value),
            number(final.ordinate(locked.section(end)).value),
        ]
        for member in locked.beams
        for end in locked.ends_of(member)
        if (step := solution.moments.get(end))
    ]
    if rows:
        w.introduce(
            "displacement.to_fibre_clockwise" if locked.clockwise else "displacement.to_fibre"
        )
        unit = w.unit(MOMENT)
        formula = tex(r"M^{(0)} + \sum Y_k\,M^{(k)}" if locked.unknowns else "M^{(0)}")
        w.table(
            [
                w.words("displacement.end"),
                caption(formula, unit),
                (*w.words("displacement.fibre"), " ", caption(tex("M"), unit)),
            ],
            rows,
            "llr",
        )
    if solution.links:
        w.introduce("displacement.final_links")
        named = {w.symbol(link): step for link, step in solution.links.items()}
        w.formulas(*w.new_lines(named))


def _other_forces(w: Writer, solution: DisplacementSolution) -> None:
    final = solution.final
    w.step("displacement.other_forces")
    ends = (SectionForce("Q", m.name, x) for m in solution.locked.beams for x in (0.0, m.length))
    shears = [end for end in ends if final.ordinate(end).value]
    force_lines(w, final, shears, "displacement.shears")
    stages = [stage for stage in final.stages if not is_idle(stage)]
    if stages:
        w.text(
            w.words("displacement.nodes"),
            sum_signs(w),
            w.words(
                "displacement.aside",
                forces=w.words.listing(map(w.symbol, solution.locked.choice.aside)),
            )
            if final.open and any(f.value for f in final.open.factors)
            else (),
            introduces=True,
        )
    rows: list[list[Cell]] = []
    for stage in stages:
        subjects = [str(equation.subject) for equation in stage.equations]
        names = [span_of(name) if "-" in name else name_of(name) for name in subjects]
        rows += map(list, zip_longest(names, equation_lines(w, [stage]), fillvalue=EMPTY))
    if rows:
        w.table([w.words("displacement.node"), w.words("method.equilibrium")], rows, "ll")
    if final.open:
        aside = solution.locked.choice.aside
        open_normal_forces(w, final.open, [w.symbol(force) for force in aside])
        changed = {
            w.symbol(f): final.ordinate(f) for f in final.changed_by_open() if f not in aside
        }
        if lines := w.new_lines(changed):
            w.introduce("displacement.with_open")
            w.formulas(*lines)


def _joint_check(w: Writer, solution: DisplacementSolution) -> None:
    lines = [
        chain(sum_name(Point(node)), numbers(total), number(total.value))
        for node, total in solution.joint_balances().items()
    ]
    if lines:
        w.introduce("displacement.check")
        w.formulas(*lines)


def _movement(w: Writer, solution: DisplacementSolution, movement: Movement) -> None:
    locked = solution.locked
    if k := solution.number_of(movement):
        step = solution.true_size(k)
        sign = tex("-") if locked.clockwise and movement.kind == "phi" else EMPTY
        w.step("movement.title", subject=capitalised(subject(w, movement)))
        line = w.line(w.symbol(movement), step, sign + over(unknown(k), tex("EI_c")))
        w.formulas(line + in_small_units(w, movement, step.value))
        w.text(direction_in_words(w, movement, step.value))
    else:
        system = primary_system(solution.analysis, None).structure
        explain_movement(w, solution.by_work(movement), system, locked.reference)
