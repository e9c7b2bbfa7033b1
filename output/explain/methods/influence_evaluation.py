"""An influence line evaluated under loads, as a table."""

from ....solver.methods.influence_line.evaluation import EvaluatedLoad, LineEvaluation
from ....solver.model.loads import PointLoad
from ....solver.model.quantities import Evaluation
from ...figures.systems import system_figure
from ...model.formula import EMPTY, Math, word
from ...model.parse_tex import tex
from ...notation.numbers import digits_needed, label_number, number, numbers
from ...notation.quantity_symbols import caption, name_of, span_of
from ..meanings import step_about
from ..work_tables import region_name
from ..writer import Writer


def explain_evaluation(w: Writer, evaluation: Evaluation, found: LineEvaluation) -> None:
    symbol = w.symbol(evaluation)
    step_about(w, evaluation)
    if not found.rows:
        w.say("influence.no_load", symbol=symbol)
        return
    position = EMPTY
    if found.position:
        position = w.line(tex("s"), found.position)
    w.introduce(f"influence.under_{evaluation.under}", position=position)
    has_line_loads = any(not isinstance(row.load, PointLoad) for row in found.rows)
    if has_line_loads and w.first_time("areas"):
        w.add_sentence("influence.areas")
    if evaluation.under != "case":
        w.figures(system_figure(w.view, found.loads))
    _table(w, symbol, found)


def _table(w: Writer, symbol: Math, found: LineEvaluation) -> None:
    digits = digits_needed(found.total.expr)
    header = [w.words("work.region"), w.words("work.evaluation"), w.words("work.result")]
    rows = [
        [_row_name(row), numbers(row.result.expr, digits), number(row.result.value, digits=digits)]
        for row in found.rows
    ]
    total = [EMPTY, caption(symbol, w.unit(found.total.dimension)), number(found.total.value)]
    w.table(header, rows, "llr", total, worked=True)


def _row_name(row: EvaluatedLoad) -> Math:
    """The stretch of a line load, or the node or place of a point load."""
    start, _ = row.places[0]
    end, _ = row.places[-1]
    if not isinstance(row.load, PointLoad):
        return region_name(row.member, (start, end))
    if row.load.point.node:
        return name_of(row.load.point.node)
    return span_of(row.member.name) + word(": ") + label_number(start, "root")
