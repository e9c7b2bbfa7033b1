"""The influence lines of a task, with their ordinates and evaluations."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ....errors import InputError, NotApplicableError, located
from ...algebra.polynomial import OTHER_SIDE, Side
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
from ..force.confirmation import flexibility_checks
from ..force.primary import primary_system_of
from .confirmation import DirectLine
from .evaluation import under_live_load, under_loads, under_train
from .lines import ElasticLine, InfluenceLine, plain
from .path import default_path
from .rows import LineEvaluation
from .table import LineTable


@dataclass(frozen=True, kw_only=True)
class InfluenceWorking(Working):
    """`kind` is w for a travelling force, and phi for a travelling moment."""

    kind: str
    path: Sequence[Member]
    sheets: Sequence[LineTable]
    evaluations: Mapping[Evaluation, LineEvaluation]

    def evaluations_of(self, sheet: LineTable) -> dict[Evaluation, LineEvaluation]:
        return {
            evaluation: found
            for evaluation, found in self.evaluations.items()
            if plain(evaluation.of) == sheet.line.of
        }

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
        for evaluation, found in self.evaluations_of(sheet).items():
            for reading in found.readings:
                if reading.is_derived:
                    point = Point(member=reading.member.name, x=reading.x)
                    yield direct.ordinate_check(reading.kind, point, None, reading.ordinate.value)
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
        self.evaluations: dict[Evaluation, LineEvaluation] = {}

    def sheet(self, quantity: Force | Movement) -> LineTable:
        if quantity.kind in OUT_OF_PLANE:
            raise not_given(quantity)
        of = plain(quantity)
        if of not in self.sheets:
            line = self.analysis.shared(
                (self.primary, of), lambda: InfluenceLine(of, self.analysis, self.primary)
            )
            if isinstance(line.source, ElasticLine):
                line.source.deflections.work_out((member, self.kind) for member in self.path)
            self.sheets[of] = LineTable(line, self.kind, self.task.spacing)
            for member in self.path:
                self.sheets[of].show(member, self.kind)
        return self.sheets[of]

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

    def _ordinate(self, influence: Influence) -> Step:
        sheet = self.sheet(influence.of)
        member = self.members[influence.member]
        if influence.side is None and sheet.line.jump(member, self.kind, influence.x):
            raise InputError(
                'the influence line jumps at this place. Add side = "before" or side = "after".'
            )
        return sheet.tabulated(member, self.kind, influence.x, influence.side).ordinate

    def _evaluation(self, evaluation: Evaluation) -> LineEvaluation:
        if evaluation not in self.evaluations:
            self.evaluations[evaluation] = self._evaluate(self.sheet(evaluation.of), evaluation)
        return self.evaluations[evaluation]

    def _evaluate(self, sheet: LineTable, evaluation: Evaluation) -> LineEvaluation:
        structure = self.analysis.structure
        traffic = self.task.traffic
        under = evaluation.under
        if under == "case" and self.task.case is not None:
            loads = self.analysis.plane_loads(self.task)
            return under_loads(sheet, structure, loads, _side_of_loads(evaluation.of))
        if under != "case" and traffic.moment:
            raise NotApplicableError(
                'live loads and trains are forces. Remove travelling = "moment".'
            )
        if under == "live" and traffic.live:
            return under_live_load(sheet, self.path, traffic.live, evaluation.sign)
        if under == "train" and traffic.train:
            return under_train(sheet, self.path, traffic.train, evaluation.sign)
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
    return InfluenceWorking(
        task=task,
        answers=answers,
        state=None,
        kind=solver.kind,
        path=solver.path,
        sheets=list(solver.sheets.values()),
        evaluations=solver.evaluations,
    )
