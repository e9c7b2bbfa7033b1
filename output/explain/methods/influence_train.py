"""A train on an influence line: the positions in question, and the one that governs."""

from ....solver.calculation.tree import Number, Step, Sum
from ....solver.methods.influence_line.train import TrainPlacing
from ....solver.model.quantities import Evaluation, Point
from ...figures.load_positions import load_position_figure
from ...model.document import Rich
from ...model.formula import EMPTY, GAP, THEN, TIMES, Math, chain, fenced, over
from ...model.parse_tex import tex
from ...notation.numbers import calculation, in_letters, number, polynomial, with_unit, write
from ...notation.quantity_symbols import indexed
from ...notation.written import PRODUCT, Written, add
from ..meanings import place
from ..omega_formulas import XI, derivative
from .influence_sheet import ShownLine

POSITION = tex("s")


def explain_train(shown: ShownLine, evaluation: Evaluation, worst: TrainPlacing) -> None:
    w = shown.w
    placings = worst.train.candidates(worst) if w.in_full else [worst]
    if w.first_time("influence.under_train"):
        w.say("influence.under_train")
    if len(placings) > 1:
        w.introduce("influence.candidates")
    for count, placing in enumerate(placings, 1):
        if len(placings) > 1:
            w.introduce("influence.numbered", count=str(count), where=_where(shown, placing))
        else:
            w.introduce("influence.only", where=_where(shown, placing))
        symbol = w.symbol(evaluation.of if len(placings) > 1 else evaluation)
        w.formulas(*_worked(shown, symbol, placing))
    if len(placings) > 1:
        value = number(worst.total.value * shown.scale("w").factor)
        result = chain(w.symbol(evaluation), with_unit(value, shown.result_unit))
        count = next(i for i, placing in enumerate(placings, 1) if placing is worst)
        w.introduce("influence.governs", count=str(count), result=result)
    if worst.total.value:
        drawings = [load_position_figure(w.view, worst.loads)]
        if w.in_full:
            drawings.append(shown.figure_with(worst.readings))
        w.figures(*drawings)


def _where(shown: ShownLine, placing: TrainPlacing) -> Rich:
    w, anchor = shown.w, placing.anchor
    if anchor is None:
        return w.words("influence.level" if placing.is_level else "influence.off_path")
    member = anchor.leg.member
    node = member.node_at(anchor.x)
    point = Point(node.name) if node else Point(member=member.name, x=anchor.x)
    side = None
    if not node and shown.line.jump(member, "w", anchor.x):
        side = anchor.side
    load = indexed(tex("F"), anchor.number)
    return w.words("influence.on_corner", load=load, place=place(w, point, side))


def _worked(shown: ShownLine, symbol: Math, placing: TrainPlacing) -> list[Math]:
    """The position, the ordinates under the loads, and the sum."""
    w = shown.w
    lines = []
    position = w.line(POSITION, placing.position)
    if w.in_full:
        lines += shown.polynomials(placing.readings)
        ordinates = [
            shown.reading_line(reading, number(axle.number))
            for axle, reading in zip(placing.axles, placing.readings, strict=True)
        ]
        if placing.is_level:
            lines += [*_level_tangent(shown, placing, position), *ordinates]
        elif any(reading.xi for reading in placing.readings):
            lines += [position, *ordinates]
        else:
            lines.append(GAP.join([position, *ordinates]))
    else:
        lines.append(position)
    products = Sum(row.result.expr for row in placing.rows)
    total = Step(shown.converted(products, placing.readings))
    return [*lines, calculation(symbol, EMPTY, total, shown.result_unit)]


def _level_tangent(shown: ShownLine, placing: TrainPlacing, position: Math) -> list[Math]:
    """Each load's ξ in terms of s, and the s at which Σ F/l · dη/dξ vanishes."""
    w, scale = shown.w, shown.scale("w")
    lines, shares, terms = [], [], []
    for axle in placing.axles:
        member = axle.leg.member
        span = shown.sheet.region(member, "w", axle.x)
        xi = indexed(XI, axle.number)
        slope = derivative(span.powers(span.xi(axle.x)), scale, xi)
        if slope == number(0):
            continue
        lines += shown.polynomial(member, axle.x)
        shares.append(chain(xi, in_letters(axle.distance(span.start) / span.length)))
        factor = write(Number(abs(axle.force)) / span.length)
        is_negative = (axle.force < 0) == axle.leg.forwards
        terms.append(Written(factor.body + TIMES + fenced(slope), 0.0, is_negative, PRODUCT))
    s = placing.position.value
    effect = placing.train.effect.piece_at(s).derivative() * scale.factor
    name = over(tex(r"\mathrm{d}") + w.symbol(shown.line.of), tex(r"\mathrm{d}s"))
    equation = chain(name, add(terms).math, polynomial(effect, POSITION, placing.train.length))
    return [*lines, GAP.join(shares), chain(equation, number(0)) + THEN + position]
