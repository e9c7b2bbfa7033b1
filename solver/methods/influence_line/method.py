"""The influence lines of a task, with their ordinates and evaluations."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from ....errors import InputError, NotApplicableError, located
from ...algebra.polynomial import OTHER_SIDE, Side, distinct
from ...calculation.tree import Step
from ...mechanics.stiffness import solve_stiffness
from ...model.loads import Loads, PointLoad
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
from ...tasks.confirm import OUT_OF_PLANE, checks_against
from ...tasks.problem import Task
from ...tasks.registry import not_given
from ...tasks.working import Check, Working, answers_by
from ..deflection_line import spaced
from ..force.primary import primary_system
from .evaluation import LineEvaluation, under_live_load, under_loads, under_train
from .lines import WAYS, InfluenceLine, KinematicLine, plain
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
            jumps = self.line.jump(member, kind, x) and not member.node_at(x)
            found += [(x, "before"), (x, "after")] if jumps else [(x, None)]
        return found


@dataclass(frozen=True, kw_only=True)
class InfluenceWorking(Working):
    """`kind` is w for a travelling force, and phi for a travelling moment."""

    kind: str
    path: Sequence[Member]
    sheets: Sequence[LineTable]

    def checks(self, analysis: Analysis) -> Iterable[Check]:
        """Each ordinate and each evaluation against a direct solve with the loads at their places."""
        structure = analysis.structure

        def direct(loads: Loads, of: Force | Movement, value: float) -> list[Check]:
            solved = analysis.shared(("direct", loads), lambda: solve_stiffness(structure, loads))
            return checks_against(solved, loads, [(of, value)])

        for sheet in self.sheets:
            line = sheet.line
            for (name, kind, x, side), ordinate in line.ordinates.items():
                load = PointLoad(Point(member=name, x=x), *(float(kind == k) for k in WAYS))
                of = _beside(
                    line, structure.members[name], kind, x, side or ("before" if x else "after")
                )
                yield from direct((load,), of, ordinate.value)
            for found in sheet.evaluations.values():
                at_jumps = [
                    _beside(line, row.member, row.kind, *row.places[0])
                    for row in found.rows
                    if isinstance(row.load, PointLoad) and row.load.point.member
                ]
                of = next((force for force in at_jumps if force != line.of), line.of)
                yield from direct(found.loads, of, found.total.value)


def _beside(
    line: InfluenceLine, member: Member, kind: str, x: float, side: Side | None
) -> Force | Movement:
    """The quantity as a direct solve must read it, with a load on that side of its own place."""
    if isinstance(line.of, SectionForce) and line.jump(member, kind, x):
        return replace(line.of, side=OTHER_SIDE[side])
    return line.of


class _Solver:
    def __init__(self, task: Task, analysis: Analysis) -> None:
        self.task, self.analysis, self.members = task, analysis, analysis.structure.members
        self.kind, named = "phi" if task.traffic.moment else "w", task.traffic.path
        self.path = [self.members[n] for n in named] if named else default_path(analysis.structure)
        if not self.path:
            raise InputError(
                "every member is upright, so there is no usual load path. Give `path`."
            )
        with located(f"{task.place}.redundants" if task.redundants else ""):
            self.primary = primary_system(analysis, task.redundants)
        self.sheets: dict[Force | Movement, LineTable] = {}

    def sheet(self, quantity: Force | Movement) -> LineTable:
        if quantity.kind in OUT_OF_PLANE:
            raise not_given(quantity)
        if (of := plain(quantity)) not in self.sheets:
            line = self.analysis.shared(
                (self.primary, of), lambda: InfluenceLine(of, self.analysis, self.primary)
            )
            self.sheets[of] = LineTable(line)
            for member in self.path:
                self.show(self.sheets[of], member, self.kind)
        return self.sheets[of]

    def show(self, sheet: LineTable, member: Member, kind: str, *places: float) -> None:
        if (member.name, kind) not in sheet.places:
            function = sheet.line.function(member, kind)
            straight = isinstance(sheet.line.source, KinematicLine) or member.bar
            spacing = self.task.spacing
            between = [] if straight and not spacing else spaced(function.breaks, spacing)
            sheet.places[member.name, kind] = [*function.breaks, *between]
        sheet.places[member.name, kind] += places
        for x, side in sheet.stations(member, kind):
            sheet.line.ordinate(member, kind, x, side)

    def answer(self, quantity: Quantity) -> Step:
        if isinstance(quantity, Influence):
            sheet, member = self.sheet(quantity.of), self.members[quantity.member]
            if quantity.side is None and sheet.line.jump(member, self.kind, quantity.x):
                raise InputError(
                    'the influence line jumps at this place. Add side = "before" or side = "after".'
                )
            self.show(sheet, member, self.kind, quantity.x)
            return sheet.line.ordinate(member, self.kind, quantity.x, quantity.side)
        if isinstance(quantity, Evaluation):
            sheet, key = self.sheet(quantity.of), replace(quantity, position=False)
            if key not in sheet.evaluations:
                sheet.evaluations[key] = self.evaluate(sheet.line, key)
                for row in sheet.evaluations[key].rows:
                    self.show(sheet, row.member, row.kind, *(x for x, _ in row.places))
            found = sheet.evaluations[key]
            return found.position if quantity.position and found.position else found.total
        if isinstance(quantity, ReducedLength):
            return self.primary.reference.reduced_length(self.members[quantity.member])
        raise not_given(quantity)

    def evaluate(self, line: InfluenceLine, evaluation: Evaluation) -> LineEvaluation:
        task, structure, under = self.task, self.analysis.structure, evaluation.under
        if under == "case" and task.case is not None:
            side = OTHER_SIDE[getattr(evaluation.of, "side", None)]
            return under_loads(line, structure, self.analysis.plane_loads(task), side)
        if under != "case" and task.traffic.moment:
            raise NotApplicableError(
                'live loads and trains are forces. Remove travelling = "moment".'
            )
        if under == "live" and task.traffic.live:
            return under_live_load(line, self.path, task.traffic.live, evaluation.sign)
        if under == "train" and task.traffic.train:
            return under_train(line, structure, self.path, task.traffic.train, evaluation.sign)
        raise InputError(
            f"the task has no `{under}` to evaluate the line with. Add it to the task."
        )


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
