"""An influence line evaluated under loads, as a table."""

from ....solver.methods.influence_line.evaluation import EvaluatedLoad, LineEvaluation
from ....solver.model.loads import PointLoad
from ....solver.model.quantities import Evaluation
from ...figures.systems import system_figure
from ...model.document import Cell
from ...model.formula import EMPTY, Math, word
from ...model.parse_tex import tex
from ...notation.numbers import digits_needed, label_number, number, numbers
from ...notation.quantity_symbols import caption, name_of, span_of
from ..meanings import subject
from ..movements import capitalised
from ..work_tables import region_name
from ..writer import Writer


def explain_evaluation(w: Writer, evaluation: Evaluation, found: LineEvaluation) -> None:
    symbol = w.symbol(evaluation)
    w.step("movement.title", subject=capitalised(subject(w, evaluation)))
    if not found.rows:
        w.say("influence.no_load", symbol=symbol)
        return
    position = w.line(tex("s"), found.position) if found.position else EMPTY
    areas = any(not isinstance(row.load, PointLoad) for row in found.rows)
    w.text(
        w.words(f"influence.under_{evaluation.under}", position=position),
        w.words("influence.areas") if areas and w.first_time("areas") else (),
        introduces=True,
    )
    if evaluation.under != "case":
        w.figures(system_figure(w.view, found.loads))
    digits = digits_needed(found.total.expr)
    rows: list[list[Cell]] = [
        [
            _row_name(w, row),
            numbers(row.result.expr, digits),
            number(row.result.value, digits=digits),
        ]
        for row in found.rows
    ]
    header = [w.words(f"work.{key}") for key in ("region", "evaluation", "result")]
    total = [EMPTY, caption(symbol, w.unit(found.total.dimension)), number(found.total.value)]
    w.table(header, rows, "llr", total, worked=True)


def _row_name(w: Writer, row: EvaluatedLoad) -> Math:
    if isinstance(row.load, PointLoad) and row.load.point.node:
        return name_of(row.load.point.node)
    if isinstance(row.load, PointLoad):
        return span_of(row.member.name) + word(": ") + label_number(row.places[0][0], "root")
    return region_name(row.member, (row.places[0][0], row.places[-1][0]))
