"""Determinacy by counting and by rank, with the motions of a structure that can move."""

from collections.abc import Iterator

from ....generator.variants.variant import Part
from ....solver.hand.pole_plan import pole_plan
from ....solver.methods.determinacy import DeterminacyWorking
from ....solver.methods.equilibrium.bodies import Bodies, Body
from ....solver.methods.equilibrium.free_bodies import Loading
from ....solver.model.quantities import Determinacy, Point
from ...figures.free_bodies import free_body_figure
from ...figures.motions import motion_figure
from ...model.formula import EMPTY, Math, chain, fenced
from ...model.parse_tex import tex
from ...notation.numbers import number
from ...notation.quantity_symbols import indexed, name_of, roman
from ..counting import explain_count, explain_determinacy, say_degree
from ..equilibrium_stages import sum_name
from ..pole_plans import chain_figures
from ..slopes import explain_geometry
from ..writer import Writer

MOST_COLUMNS = 14
MOST_ROWS = 24
MOST_MOTIONS = 4
FOUND_BY_COUNTING = {Determinacy("count"), Determinacy("degree")}


def set_task(w: Writer, part: Part, working: DeterminacyWorking) -> None:
    if Determinacy("rank") in working.task.asks.values():
        w.say("determinacy.convention")


def explain(w: Writer, working: DeterminacyWorking) -> None:
    if _counting_suffices(working):
        explain_determinacy(w)
        if Determinacy("degree") in working.task.asks.values():
            w.formulas(chain(tex("n_s = n"), number(working.steps["degree"].value)))
        return
    w.step("determinacy.counting")
    has_enough_constraints = explain_count(w) >= 0
    w.say("determinacy.necessary" if has_enough_constraints else "determinacy.too_few")

    w.step("determinacy.matrix")
    rows, unknowns = len(working.equations), len(working.bodies.grips)
    w.introduce("determinacy.bodies", rows=rows, unknowns=unknowns)
    _free_bodies(w, working.bodies)
    if 0 < unknowns <= MOST_COLUMNS and rows <= MOST_ROWS:
        _inclined_entries(w, working)
        _matrix(w, working)
    _rank(w, working)
    if not working.motions:
        say_degree(w, round(working.steps["degree"].value))
        return

    w.step("determinacy.motion")
    w.introduce("determinacy.movable")
    if has_enough_constraints:
        w.add_sentence("determinacy.exception")
    _motions(w, working)


def _counting_suffices(working: DeterminacyWorking) -> bool:
    """The rank is needed to show a motion, or where the task asks for more than the degree."""
    asks = set(working.task.asks.values())
    return bool(asks) and not working.motions and asks <= FOUND_BY_COUNTING


def _free_bodies(w: Writer, bodies: Bodies) -> None:
    no_loads = Loading(w.structure, ())
    drawings = []
    for body in bodies.all:
        forces = []
        for bond, grip in bodies.grips.items():
            if action := grip.acting_on(body):
                forces.append((bond, action, w.symbol(bond)))
        drawings.append(free_body_figure(w.view, no_loads, body, forces, _numeral(bodies, body)))
    w.figures(*drawings)


def _numeral(bodies: Bodies, body: Body) -> Math:
    if len(bodies.all) == 1:
        return EMPTY
    return roman(bodies.all.index(body) + 1)


def _inclined_entries(w: Writer, working: DeterminacyWorking) -> None:
    """The sines and cosines in the matrix, and the moments of inclined forces of size one."""
    if not w.in_full:
        return
    explain_geometry(w)
    lines: list[Math] = []
    for body, name in working.equations:
        if isinstance(name, Point):
            lines += _inclined_moments(w, working.bodies, body, name)
    if lines:
        w.introduce("determinacy.moment_entries")
        w.formulas(*lines)


def _inclined_moments(w: Writer, bodies: Bodies, body: Body, pole: Point) -> Iterator[Math]:
    moment = indexed(tex("M"), name_of(str(pole.node)))
    for bond, grip in bodies.grips.items():
        action = grip.acting_on(body)
        if action and action.is_inclined:
            lever = action.factor(w.structure.position(pole), turning=True)
            if lever.value:
                yield w.line(moment + fenced(w.symbol(bond) + tex("=1")), lever)


def _matrix(w: Writer, working: DeterminacyWorking) -> None:
    """A row for each equation, and a column for each unknown force."""
    bodies = working.bodies
    rows = []
    for (body, name), factors in zip(working.equations, working.matrix, strict=True):
        is_first_of_body = name == "H"
        numeral = _numeral(bodies, body) if is_first_of_body else EMPTY
        rows.append([numeral, sum_name(name), *map(_entry, factors)])
    header = [EMPTY, EMPTY, *map(w.symbol, bodies.grips)]
    w.table(header, rows, "ll" + "r" * len(bodies.grips))


def _entry(factor: float) -> Math:
    if factor:
        return number(factor)
    return tex(r"\cdot")


def _rank(w: Writer, working: DeterminacyWorking) -> None:
    """The rank, and from it the numbers of self-stress states and of motions."""
    steps = working.steps
    degree = r"u - \varrho + 3\,g" if working.rings else r"u - \varrho"
    w.introduce("determinacy.rank", rank=round(steps["rank"].value))
    w.formulas(
        w.line(tex("n_s"), steps["degree"], tex(degree)),
        w.line(tex("n_f"), steps["motions"], tex(r"e - \varrho")),
    )
    if working.rings:
        w.say("determinacy.rings", rings=working.rings)


def _motions(w: Writer, working: DeterminacyWorking) -> None:
    """A single motion has a pole plan. Of several, the first few are drawn."""
    if len(working.motions) == 1:
        w.introduce("determinacy.poles")
        w.figures(*chain_figures(w, pole_plan(working.motions[0]), w.structure))
        return
    drawings = [
        motion_figure(w.view, motion, title=w.label("determinacy.motion_number", number=i))
        for i, motion in enumerate(working.motions[:MOST_MOTIONS], 1)
    ]
    w.figures(*drawings)
