"""Whether a task on a symmetric structure takes the half system."""

from collections.abc import Sequence

from ....errors import InputError, located
from ...tasks.analysis import Analysis
from ...tasks.problem import Task
from ...tasks.registry import AUTO, METHODS
from ..auto import best_method, count_unknowns, method_with_fewer_unknowns, required_method
from .half_case import HalfCase, half_cases, parts_of
from .load_parts import has_oblique_resultant
from .mirror import Mirror, NoHalfSystemError
from .working import MirroredWorking, Solve, solve_by_halves


def solve_as_told(task: Task, analysis: Analysis, mirror: Mirror, solve: Solve) -> MirroredWorking:
    """For `symmetry = true`. The method may still be "auto"."""
    with located(f"{task.place}.symmetry"):
        cases = half_cases(task, analysis, mirror)
        if len(cases) > 1 and task.fixes_unknowns:
            raise NoHalfSystemError(
                f"load case {task.case} is neither symmetric nor antisymmetric, so there are two "
                "half systems, each with its own δ, X, Z and Y. Ask for forces and movements "
                "alone and name no unknowns, or make each part a load case"
            )
        task = task.by_method(_method_of(task, analysis, mirror))
    return solve_by_halves(task, analysis, cases, solve)


def solve_if_simpler(
    task: Task, analysis: Analysis, mirror: Mirror, solve: Solve
) -> MirroredWorking | None:
    """For a task that leaves it open. All that share one solution take the same route."""
    try:
        is_general = has_oblique_resultant(analysis.structure, analysis.loads(task))
        is_general = is_general or len(parts_of(task, analysis, mirror)) > 1
        if is_general and not any(other.symmetry for other in analysis.problem.tasks):
            return None
        group = _sharing_a_solution(task, analysis, mirror)
        is_told = any(other.symmetry for other in group)
        if not is_told and not _is_simpler(task, group, analysis, mirror):
            return None
        return solve_by_halves(task, analysis, half_cases(task, analysis, mirror), solve)
    except InputError:
        # The whole structure can do it, or else reports the fault in the file's own names.
        return None


def _is_simpler(task: Task, group: Sequence[Task], analysis: Analysis, mirror: Mirror) -> bool:
    if not all(other.may_use_symmetry for other in group):
        return False
    if len(parts_of(task, analysis, mirror)) > 1:
        return False
    (case,) = half_cases(task, analysis, mirror)
    asks = [ask for other in group for ask in other.asks.values()]
    return all(map(case.gives_simply, asks)) and _saves_unknowns(task.method, case, analysis)


def _saves_unknowns(method: str, case: HalfCase, analysis: Analysis) -> bool:
    in_half = count_unknowns(method, case.analysis.statics, simplest=True)
    return in_half < count_unknowns(method, analysis.statics, simplest=True)


def _sharing_a_solution(task: Task, analysis: Analysis, mirror: Mirror) -> list[Task]:
    """The tasks on this load case that find its forces in the same way."""
    group = []
    for other in analysis.problem.tasks:
        if other.case == task.case:
            method = _method_of(other, analysis, mirror)
            if _starts_from(method) == _starts_from(task.method):
                group.append(other.by_method(method))
    return group


def _starts_from(name: str) -> str:
    """Virtual work and deflection lines take their forces from the force method."""
    method = METHODS[name]
    if method.takes("redundants") and method.needs_loads:
        return "force"
    return name


def _method_of(task: Task, analysis: Analysis, mirror: Mirror) -> str:
    """Where the half system is prescribed, "auto" counts the unknowns of that."""
    if task.method != AUTO:
        return task.method
    if not task.symmetry:
        return best_method(task, analysis)
    method = required_method(task, analysis.loads(task))
    if method is None:
        halves = [case.analysis.statics for case in half_cases(task, analysis, mirror)]
        return method_with_fewer_unknowns(halves, simplest=True)
    if not METHODS[method].takes("symmetry"):
        raise NoHalfSystemError(
            f'this task needs method "{method}", which uses no half system. Ask for other values'
        )
    return method
