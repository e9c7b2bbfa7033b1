"""The influence lines of a task, with their ordinates and evaluations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ....errors import InputError, NotApplicableError, located
from ...algebra.polynomial import OTHER_SIDE, Side, distinct
from ...calculation.tree import Step
from ...mechanics.stiffness import solve_stiffness
from ...model.quantities import (
    Evaluation,
    Force,
    Influence,
    Movement,
    Point,
    Quantity,
    ReducedLength,
    SectionForce,
)
from ...model.structure import Member
from ...tasks.analysis import Analysis
from ...tasks.answer_checks import OUT_OF_PLANE
from ...tasks.problem import Task
from ...tasks.registry import not_given
from ...tasks.second_solve import Check
from ...tasks.working import Working, answers_by
from ..deflection_line import spaced
from ..force.confirmation import flexibility_checks
from ..force.primary import primary_system_of
from .confirmation import DirectLine
from .evaluation import LineEvaluation, under_live_load, under_loads, under_train
from .lines import ElasticLine, InfluenceLine, KinematicLine, plain
from .path import default_path

Place = tuple[float, Side | None]


@dataclass
class LineTable:
    """What is shown of one line: for each member and component, the places of its ordinates."""

    line: InfluenceLine
    places: dict[tuple[str, str], list[float]] = field(default_factory=dict)
    evaluations: dict[Evaluation, LineEvaluation] = field(default_factory=dict)

    def stations(self, member: Member, kind: str) -> list[Place]:
        """A jump has two."""
        found: list[Place] = []
        for x in distinct(self.places[member.name, kind], member.length):
            if self.line.jump(member, kind, x) and not member.node_at(x):
                found += [(x, "before"), (x, "after")]
            else:
                found.append((x, None))
        return found


@dataclass(frozen=True, kw_only=True)
class InfluenceWorking(Working):
    """`kind` is w for a travelling force, and phi for a travelling moment."""

    kind: str
    path: Sequence[Member]
    sheets: Sequence[LineTable]

    def answer_check(self, quantity: Quantity, found: float, analysis: Analysis) -> Check | None:
        if isinstance(quantity, Influence):
            direct = DirectLine(plain(quantity.of), analysis)
            point = Point(member=quantity.member, x=quantity.x)
            return direct.ordinate_check(self.kind, point, quantity.side, found)
        if isinstance(quantity, Evaluation):
            direct = DirectLine(plain(quantity.of), analysis)
            return direct.evaluation_check(quantity, found, self.task, self.path)
        return super().answer_check(quantity, found, analysis)

    def checks(self, analysis: Analysis) -> Iterator[Check]:
        """The δ'ik, and every ordinate, evaluation and placing that is printed."""
        primary = primary_system_of(self.task, analysis)
        elastic = any(isinstance(sheet.line.source, ElasticLine) for sheet in self.sheets)
        if elastic and primary.redundants:
            unloaded = solve_stiffness(analysis.structure, ())
            yield from flexibility_checks(primary, analysis.problem, unloaded)
        for sheet in self.sheets:
            yield from self._table_checks(sheet, DirectLine(sheet.line.of, analysis))

    def _table_checks(self, sheet: LineTable, direct: DirectLine) -> Iterator[Check]:
        for (member, kind, x, side), ordinate in sheet.line.ordinates.items():
            yield direct.ordinate_check(kind, Point(member=member, x=x), side, ordinate.value)
        for evaluation, found in sheet.evaluations.items():
            yield direct.evaluation_check(evaluation, found.total.value, self.task, self.path)
            if found.position:
                placing = replace(evaluation, position=True)
                yield direct.evaluation_check(placing, found.position.value, self.task, self.path)


class _Solver:
    """Collects a table for each line that the task names or asks about."""

    def __init__(self, task: Task, analysis: Analysis) -> None:
        self.task = task
        self.analysis = analysis
        self.members = analysis.structure.members
        self.kind = "phi" if task.traffic.moment else "w"
        if task.traffic.path:
            self.path = [self.members[name] for name in task.traffic.path]
        else:
            self.path = default_path(analysis.structure)
        if not self.path:
            raise InputError(
                "every member is upright, so there is no usual load path. Give `path`."
            )
        self.primary = primary_system_of(task, analysis)
        self.sheets: dict[Force | Movement, LineTable] = {}

    def sheet(self, quantity: Force | Movement) -> LineTable:
        if quantity.kind in OUT_OF_PLANE:
            raise not_given(quantity)
        of = plain(quantity)
        if of not in self.sheets:
            line = self.analysis.shared(
                (self.primary, of), lambda: InfluenceLine(of, self.analysis, self.primary)
            )
            self.sheets[of] = LineTable(line)
            for member in self.path:
                self.show(self.sheets[of], member, self.kind)
        return self.sheets[of]

    def show(self, sheet: LineTable, member: Member, kind: str, *places: float) -> None:
        """Adds the member's usual places and these to the table, and works out their ordinates."""
        if (member.name, kind) not in sheet.places:
            sheet.places[member.name, kind] = self._usual_places(sheet.line, member, kind)
        sheet.places[member.name, kind] += places
        for x, side in sheet.stations(member, kind):
            sheet.line.ordinate(member, kind, x, side)

    def answer(self, quantity: Quantity) -> Step:
        if isinstance(quantity, Influence):
            return self._ordinate(quantity)
        if isinstance(quantity, Evaluation):
            found = self._evaluation(replace(quantity, position=False))
            if quantity.position and found.position:
                return found.position
            return found.total
        if isinstance(quantity, ReducedLength):
            return self.primary.reference.reduced_length(self.members[quantity.member])
        raise not_given(quantity)

    def _usual_places(self, line: InfluenceLine, member: Member, kind: str) -> list[float]:
        breaks = line.function(member, kind).breaks
        straight = isinstance(line.source, KinematicLine) or member.bar
        if straight and not self.task.spacing:
            return list(breaks)
        return [*breaks, *spaced(breaks, self.task.spacing)]

    def _ordinate(self, influence: Influence) -> Step:
        sheet = self.sheet(influence.of)
        member = self.members[influence.member]
        if influence.side is None and sheet.line.jump(member, self.kind, influence.x):
            raise InputError(
                'the influence line jumps at this place. Add side = "before" or side = "after".'
            )
        self.show(sheet, member, self.kind, influence.x)
        return sheet.line.ordinate(member, self.kind, influence.x, influence.side)

    def _evaluation(self, evaluation: Evaluation) -> LineEvaluation:
        """It is entered in its line's table, with the ordinates that it uses."""
        sheet = self.sheet(evaluation.of)
        if evaluation not in sheet.evaluations:
            found = self._evaluate(sheet.line, evaluation)
            sheet.evaluations[evaluation] = found
            for row in found.rows:
                self.show(sheet, row.member, row.kind, *(x for x, _ in row.places))
        return sheet.evaluations[evaluation]

    def _evaluate(self, line: InfluenceLine, evaluation: Evaluation) -> LineEvaluation:
        structure = self.analysis.structure
        traffic = self.task.traffic
        under = evaluation.under
        if under == "case" and self.task.case is not None:
            loads = self.analysis.plane_loads(self.task)
            return under_loads(line, structure, loads, _side_of_loads(evaluation.of))
        if under != "case" and traffic.moment:
            raise NotApplicableError(
                'live loads and trains are forces. Remove travelling = "moment".'
            )
        if under == "live" and traffic.live:
            return under_live_load(line, self.path, traffic.live, evaluation.sign)
        if under == "train" and traffic.train:
            return under_train(line, structure, self.path, traffic.train, evaluation.sign)
        raise InputError(
            f"the task has no `{under}` to evaluate the line with. Add it to the task."
        )


def _side_of_loads(of: Force | Movement) -> Side | None:
    """A section just before a point load has that load just after it."""
    if isinstance(of, SectionForce):
        return OTHER_SIDE[of.side]
    return None


def solve(task: Task, analysis: Analysis) -> InfluenceWorking:
    solver = _Solver(task, analysis)
    with located(f"{task.place}.lines"):
        for quantity in task.lines:
            solver.sheet(quantity)
    answers = answers_by(task, solver.answer)
    if not solver.sheets:
        raise InputError(
            "the task names no influence line. Add `lines`, or ask for an `influence`."
        )
    sheets = list(solver.sheets.values())
    return InfluenceWorking(
        task=task, answers=answers, state=None, kind=solver.kind, path=solver.path, sheets=sheets
    )
