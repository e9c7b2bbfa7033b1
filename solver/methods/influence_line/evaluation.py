"""An influence line evaluated under given loads, under a live load, or under a train."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ....errors import InputError, NotApplicableError
from ...algebra.polynomial import Side
from ...algebra.scalars import snap
from ...calculation.tree import Expr, Number, Step, Sum
from ...hand.extremes import extreme_place
from ...hand.measures import span
from ...model.loads import LineLoad, Loads, PointLoad, Settlement, Temperature
from ...model.quantities import LENGTH
from ...model.structure import Member, Structure
from .lines import KinematicLine
from .rows import EvaluatedLoad, LineEvaluation, LineZero, line_rows, point_rows, total_of
from .table import LineTable
from .train import TrainOnLine, TrainPlacing


def under_loads(
    sheet: LineTable, structure: Structure, loads: Loads, side: Side | None
) -> LineEvaluation:
    """A point load at a jump of the line stands on this `side` of it."""
    if any(isinstance(load, Temperature | Settlement) for load in loads):
        raise NotApplicableError(
            'an influence line is evaluated under forces and moments only. Use method = "force" '
            "for temperature and support movement."
        )
    rows: list[EvaluatedLoad] = []
    for load in loads:
        if isinstance(load, PointLoad):
            rows += point_rows(sheet, structure, load, side)
        elif isinstance(load, LineLoad):
            ends = Number(load.start), Number(load.end)
            rows += line_rows(sheet, structure.members[load.member], load, ends)
    return LineEvaluation(rows=tuple(rows), total=total_of(sheet, rows))


def under_live_load(
    sheet: LineTable, path: Sequence[Member], live: float, sign: int
) -> LineEvaluation:
    """The load covers just those stretches where it works towards the wanted sign."""
    rows: list[EvaluatedLoad] = []
    zeros: list[LineZero] = []
    size = 100 * max(sheet.line.function(member, "w").peak() for member in path)
    for member in path:
        function = sheet.line.function(member, "w")
        if not snap(function.peak(), size):
            continue
        own = list(_zeros(sheet, member))
        places = [*map(Number, function.breaks), *(zero.x for zero in own)]
        loaded: list[tuple[Expr, Expr]] = []
        for start, end in pairwise(sorted(places, key=lambda place: place.value)):
            if sign * snap(function((start.value + end.value) / 2), size) > 0:
                loaded.append((start, end))
        for start, end in _joined(loaded):
            load = LineLoad(member.name, "qz", (live,), start.value, end.value)
            rows += line_rows(sheet, member, load, (start, end))
            zeros += [zero for zero in own if zero.x in (start, end)]
    return LineEvaluation(rows=tuple(rows), total=total_of(sheet, rows), zeros=tuple(zeros))


def under_train(
    sheet: LineTable, path: Sequence[Member], train: Sequence[tuple[float, float]], sign: int
) -> TrainPlacing:
    """The exact worst position. Loads may stand off either end of the path.

    With the train at p, a load that stands `at` further along adds force · η(p + at). The sum is
    one polynomial in p until some load reaches a break of the line. So the whole effect is a
    piecewise polynomial, and its extreme is found like that of any diagram.

    The line of M at 4 m on a simple beam of 10 m has breaks at 0, 4 and 10 m, and its peak is 2.4 m.
    A train has 100 kN at 0 and 50 kN at 2 m. Its effect is straight between these positions:

        p in m       −2    0     2     4    8   10
        M in kNm      0   60   240   320   80    0

    So it stands at p = 4 m, where M = 100 · 2.4 + 50 · 1.6 = 320 kNm.
    """
    on_line = TrainOnLine(sheet, path, train, sign)
    position, _ = extreme_place(on_line.effect, sign)
    return on_line.placed(position)


def _zeros(sheet: LineTable, member: Member) -> Iterator[LineZero]:
    """Inside the line's pieces: by similar triangles, or as the roots of a curved one."""
    line = sheet.line
    for start, end, piece in line.function(member, "w").pieces():
        if piece.has_root_without_formula(start, end):
            raise InputError(
                f"the influence line changes its sign on {member.name}, at a place that has no "
                "formula in the symbols. Ask for another value, or give all lengths and stiffnesses "
                "as multiples of one symbol each."
            )
        for x in piece.roots(start, end):
            if isinstance(line.source, KinematicLine) or line.is_straight(member, "w", x):
                left = _size(line.ordinate(member, "w", start, "after"))
                right = _size(line.ordinate(member, "w", end, "before"))
                if left.value and right.value:
                    reach = span(member, start, end) * (left / (left + right))
                    yield LineZero(member, Step(Sum([Number(start), reach]), LENGTH))
            else:
                root = sheet.region(member, "w", x).root_at(x)
                yield LineZero(member, root.x, root)


def _size(ordinate: Step) -> Expr:
    return -ordinate if ordinate.value < 0 else ordinate


def _joined(stretches: list[tuple[Expr, Expr]]) -> list[tuple[Expr, Expr]]:
    """With those that touch made one."""
    joined: list[tuple[Expr, Expr]] = []
    last_end = None
    for start, end in stretches:
        if start is last_end:
            start, _ = joined.pop()
        joined.append((start, end))
        last_end = end
    return joined
