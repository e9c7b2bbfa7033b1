"""Determinacy by counting and by rank, with the motions of a structure that can move."""

from ....generator.variants.variant import Part
from ....solver.hand.pole_plan import pole_plan
from ....solver.methods.determinacy import DeterminacyWorking
from ....solver.methods.equilibrium.free_bodies import Loading
from ...figures.free_bodies import free_body_figure
from ...figures.motions import motion_figure
from ...model.document import Cell
from ...model.formula import EMPTY, word
from ...model.parse_tex import tex
from ...notation.numbers import number
from ...notation.quantity_symbols import roman
from ..counting import explain_count, say_degree
from ..equilibrium_stages import sum_name
from ..pole_plans import chain_figures
from ..writer import Writer

MOST_COLUMNS, MOST_ROWS, MOST_MOTIONS = 14, 24, 4


def set_task(w: Writer, part: Part, working: DeterminacyWorking) -> None:
    if any(getattr(ask, "kind", "") == "rank" for ask in working.task.asks.values()):
        w.say("determinacy.convention")


def explain(w: Writer, working: DeterminacyWorking) -> None:
    w.step("determinacy.counting")
    n = explain_count(w)
    w.say("determinacy.necessary" if n >= 0 else "determinacy.too_few")
    w.step("determinacy.matrix")
    rows, unknowns = len(working.equations), len(working.bodies.grips)
    w.introduce("determinacy.bodies", rows=rows, unknowns=unknowns)
    _bodies(w, working)
    if 0 < unknowns <= MOST_COLUMNS and rows <= MOST_ROWS:
        _matrix(w, working)
    steps = working.steps
    w.introduce("determinacy.rank", rank=round(steps["rank"].value))
    rings = r" + 3\,g" * bool(working.rings)
    w.formulas(
        w.line(tex("n_s"), steps["degree"], tex(r"u - \varrho" + rings)),
        w.line(tex("n_f"), steps["motions"], tex(r"e - \varrho")),
    )
    degree, motions = round(steps["degree"].value), len(working.motions)
    if rings:
        w.say("determinacy.rings", rings=working.rings)
    if not motions:
        say_degree(w, degree)
        return
    w.step("determinacy.motion")
    w.text(
        w.words("determinacy.movable"),
        w.words("determinacy.exception") if n >= 0 else (),
        introduces=True,
    )
    if motions == 1:
        w.introduce("determinacy.poles")
        w.figures(*chain_figures(w, pole_plan(working.motions[0]), w.structure))
        return
    titles = [
        word(w.words.plain("determinacy.motion_number", number=i + 1)) for i in range(motions)
    ]
    w.figures(
        *(
            motion_figure(w.view, m, title=title)
            for m, title in zip(working.motions[:MOST_MOTIONS], titles, strict=False)
        )
    )


def _bodies(w: Writer, working: DeterminacyWorking) -> None:
    loading, bodies, drawings = Loading(w.structure, ()), working.bodies, []
    for i, body in enumerate(bodies.all, 1):
        forces = [
            (bond, action, w.symbol(bond))
            for bond, grip in bodies.grips.items()
            if (action := grip.acting_on(body))
        ]
        drawings.append(
            free_body_figure(
                w.view, loading, body, forces, roman(i) if len(bodies.all) > 1 else EMPTY
            )
        )
    w.figures(*drawings)


def _matrix(w: Writer, working: DeterminacyWorking) -> None:
    bodies = working.bodies
    rows: list[list[Cell]] = [
        [
            roman(bodies.all.index(body) + 1) if name == "H" and len(bodies.all) > 1 else EMPTY,
            sum_name(name),
            *(number(value, digits=3) if value else tex(r"\cdot") for value in row),
        ]
        for (body, name), row in zip(working.equations, working.matrix, strict=True)
    ]
    w.table([EMPTY, EMPTY, *map(w.symbol, bodies.grips)], rows, "ll" + "r" * len(bodies.grips))
