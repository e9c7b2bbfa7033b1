"""An influence line evaluated under a load case or a live load, as a table."""

from ....solver.calculation.tree import Step
from ....solver.methods.influence_line.rows import EvaluatedLoad, LineEvaluation, LineZero
from ....solver.methods.influence_line.train import TrainPlacing
from ....solver.model.loads import Loads, PointLoad
from ....solver.model.quantities import Evaluation
from ...figures.load_positions import load_position_figure
from ...model.formula import COLON, EMPTY, GAP, Math, fenced, word
from ...model.parse_tex import tex
from ...notation.numbers import digits_needed, label_number, number, numbers
from ...notation.quantity_symbols import caption, name_of, span_of
from ..bulges import region_name
from ..meanings import step_about
from ..omega_formulas import in_powers, solved
from ..slopes import explain_geometry
from ..writer import Writer
from .influence_sheet import ShownLine
from .influence_train import explain_train


def explain_evaluation(
    shown: ShownLine, evaluation: Evaluation, found: LineEvaluation, case: Loads
) -> None:
    w = shown.w
    symbol = w.symbol(evaluation)
    step_about(w, evaluation)
    if isinstance(found, TrainPlacing):
        explain_train(shown, evaluation, found)
        return
    if not found.rows:
        w.say("influence.no_load", symbol=symbol)
        return
    if evaluation.under == "case":
        explain_geometry(w, [reading.member for reading in found.readings], case)
    _rules(w, evaluation, found)
    if found.zeros:
        _zeros(shown, found.zeros)
    if w.in_full:
        _further_values(shown, found)
    if evaluation.under == "live":
        drawings = [load_position_figure(w.view, found.loads)]
        if w.in_full and any(reading.is_derived for reading in found.readings):
            drawings.append(shown.figure_with(found.readings))
        w.figures(*drawings)
    _table(shown, symbol, found)


def _rules(w: Writer, evaluation: Evaluation, found: LineEvaluation) -> None:
    """Each once in a solution."""
    keys = [f"influence.under_{evaluation.under}"]
    keys += [f"influence.{row.rule}" for row in found.rows if row.rule]
    w.text(*(w.words(key) for key in keys if w.first_time(key)), introduces=True)


def _zeros(shown: ShownLine, zeros: tuple[LineZero, ...]) -> None:
    """Those that an earlier evaluation has not found already."""
    w = shown.w
    lines = []
    for zero in zeros:
        member, x = zero.member, zero.x.value
        if not w.first_time((shown.line, "zero", member.name, f"{float(x):.9g}")):
            continue
        name = span_of(member.name) + COLON
        if zero.root:
            lines += shown.polynomial(member, x)
            equation = in_powers(zero.root.span.powers(zero.root.xi.value), shown.scale("w"))
            lines.append(name + solved(w, equation, zero.root, tex("x_0")))
        else:
            place = Step(shown.converted(zero.x.expr, []), zero.x.dimension)
            lines.append(name + w.line(tex("x_0"), place))
    if lines:
        w.introduce("influence.zeros")
        w.formulas(*lines)


def _further_values(shown: ShownLine, found: LineEvaluation) -> None:
    """The ordinates and load values inside the stretches that no table or figure gives."""
    w = shown.w
    lines = shown.polynomials(found.readings)
    for row in found.rows:
        values = [shown.reading_line(reading, EMPTY) for reading in row.readings]
        for place, load in row.intensities:
            at = f"{float(place.value):.9g}"
            if not w.first_time(("intensity", row.load, at)):
                continue
            if isinstance(place, Step) and w.first_time(place):
                values.append(w.line(tex("x"), place))
            values.append(w.line(tex("q") + fenced(label_number(place.value)), load))
        if any(values):
            lines.append(_row_name(row) + COLON + GAP.join(values))
    if lines:
        w.introduce("influence.further")
        w.formulas(*lines)


def _table(shown: ShownLine, symbol: Math, found: LineEvaluation) -> None:
    w, scale = shown.w, shown.scale("w")
    digits = digits_needed(found.total.expr)
    header = [w.words("work.region"), w.words("work.evaluation"), w.words("work.result")]
    rows = []
    for row in found.rows:
        result = shown.converted(row.result.expr, row.readings)
        rows.append([_row_name(row), numbers(result, digits), number(result.value, digits=digits)])
    total = [EMPTY, caption(symbol, shown.result_unit), number(found.total.value * scale.factor)]
    w.table(header, rows, "llr", total, worked=True)


def _row_name(row: EvaluatedLoad) -> Math:
    """The stretch of a line load, or the node or place of a point load."""
    first, last = row.readings[0], row.readings[-1]
    if not isinstance(row.load, PointLoad):
        return region_name(first.member, (first.x, last.x))
    if row.load.point.node:
        return name_of(row.load.point.node)
    return span_of(first.member.name) + word(": ") + label_number(first.x)
