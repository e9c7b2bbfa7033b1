"""The equilibrium method: a cut for each region, and the answers."""

from collections.abc import Iterator
from dataclasses import dataclass

from ....errors import NotApplicableError
from ...algebra.polynomial import Polynomial
from ...calculation.tree import Step
from ...mechanics.state import KINDS, line_loading, member_loadings
from ...model.loads import LineLoad
from ...model.quantities import SectionForce
from ...model.structure import Member
from ...tasks.analysis import Analysis
from ...tasks.force_answers import force_answer
from ...tasks.problem import Task
from ...tasks.second_solve import TRIAL_SHARE, Check
from ...tasks.working import Working, answers_by
from .free_bodies import Cut, FreeBodies, Loading


@dataclass(frozen=True)
class CutRegion:
    """A stretch between load changes, with a cut at any x in it.

    Each function is the sum of the forces on the free body at `cut.x`, plus what grows with the
    distance from there: the region's own line loads, and for M the lever arms.
    """

    cut: Cut
    start: float
    end: float
    functions: dict[str, Polynomial]


@dataclass(frozen=True, kw_only=True)
class EquilibriumWorking(Working):
    solution: FreeBodies
    regions: list[CutRegion]

    def checks(self, analysis: Analysis) -> Iterator[Check]:
        """The reactions, and each region's functions at one place."""
        second = analysis.second_solve(self.task)
        for reaction in analysis.structure.reactions:
            yield second.check(reaction, self.solution.ordinate(reaction).value)
        for region in self.regions:
            x = region.start + TRIAL_SHARE * (region.end - region.start)
            for kind, function in region.functions.items():
                yield second.check(SectionForce(kind, region.cut.member.name, x), function(x))


def require_determinate(task: Task, analysis: Analysis) -> None:
    if degree := analysis.statics.degree:
        raise NotApplicableError(
            f'the structure is indeterminate to degree {degree}, so method "{task.method}" cannot '
            'solve it. Use method = "force".'
        )


def solve(task: Task, analysis: Analysis) -> EquilibriumWorking:
    loads = analysis.plane_loads(task)
    require_determinate(task, analysis)

    def free_bodies() -> FreeBodies:
        loading = Loading(analysis.structure, loads)
        wanted = []
        # A bar that is loaded along its length needs the cuts of a beam, and so all forces.
        if analysis.structure.is_truss and not member_loadings(analysis.structure, loads):
            wanted = _asked_bars(task, analysis)
        return FreeBodies(analysis.statics, loading, wanted)

    solution = analysis.shared(("free bodies", task.case), free_bodies)
    regions = []
    for member in analysis.structure.members.values():
        if not member.bar or member.name in solution.state.loadings:
            for start, end, _ in solution.state.diagram("M", member.name).pieces():
                regions.append(_region(solution, member, start, end))
    answers: dict[str, Step] = answers_by(task, lambda quantity: force_answer(solution, quantity))
    return EquilibriumWorking(
        task=task, answers=answers, state=solution.state, solution=solution, regions=regions
    )


def _asked_bars(task: Task, analysis: Analysis) -> list[str]:
    """Those of all tasks on this load case, since they share one solution."""
    bars = []
    for other in analysis.problem.tasks:
        if other.case == task.case and other.method in ("equilibrium", "auto"):
            bars += [ask.member for ask in other.asks.values() if isinstance(ask, SectionForce)]
    return list(dict.fromkeys(bars))


def _region(solution: FreeBodies, member: Member, start: float, end: float) -> CutRegion:
    cut = solution.cut(member, start, end)
    # The distance s runs from the free body into the region: x = cut.x + way · s.
    way = 1 if cut.before else -1
    loads = solution.loading.loads
    lines = [load for load in loads if isinstance(load, LineLoad) and load.member == member.name]
    n, q, m = (load.shifted(cut.x, way) for load in line_loading(member, lines, (start + end) / 2))
    shear = q.integral() * -way
    spread = {"N": n.integral() * -way, "Q": shear, "M": (shear - m).integral() * way}
    totals = {kind: sum(cut.shares(kind), 0.0) for kind in KINDS}
    slopes = {"N": 0.0, "Q": 0.0, "M": way * totals["Q"]}
    functions = {}
    for kind in KINDS:
        in_s = Polynomial((totals[kind], slopes[kind])) + spread[kind]
        functions[kind] = in_s.shifted(-way * cut.x, way)
    return CutRegion(cut, start, end, functions)
