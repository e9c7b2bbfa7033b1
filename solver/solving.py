"""Solving a problem: each task by its own method, then confirmed.

A method is the module or folder in `methods` that bears its name, with a function
`solve(task, analysis) -> Working`. It is imported when a task first uses it. On a symmetric
structure it may be given the half system instead, as `methods.symmetry` decides.
"""

from importlib import import_module

from ..errors import located
from .methods.symmetry.mirror import Asymmetry, Mirror, NoHalfSystemError, mirror_of
from .tasks.analysis import Analysis
from .tasks.confirm import confirm
from .tasks.problem import Problem, Task
from .tasks.registry import AUTO, METHODS
from .tasks.working import Working


def solve_problem(problem: Problem, confirmed: bool = True) -> list[Working]:
    """Only a caller that holds the answers against confirmed ones may leave out the second solve."""
    analysis = Analysis(problem)
    methods = [METHODS[task.method] for task in problem.tasks]
    if not methods or any(method.needs_stability for method in methods):
        analysis.statics.require_stable()
    workings = []
    for task in problem.tasks:
        with located(task.place):
            working = solve_task(task, analysis)
            if confirmed:
                confirm(working, analysis)
        workings.append(working)
    return workings


def solve_task(task: Task, analysis: Analysis) -> Working:
    if task.symmetry:
        return _solve_by_symmetry(task, analysis)
    if task.method == AUTO:
        from .methods.auto import best_method

        task = task.by_method(best_method(task, analysis))
    if task.may_use_symmetry and _has_unknowns_to_save(analysis):
        mirror = _mirror(analysis)
        if isinstance(mirror, Mirror):
            from .methods.symmetry.route import solve_if_simpler

            if working := solve_if_simpler(task, analysis, mirror, _solve_by_method):
                return working
    return _solve_by_method(task, analysis)


def _solve_by_symmetry(task: Task, analysis: Analysis) -> Working:
    from .methods.symmetry.route import solve_as_told

    mirror = _mirror(analysis)
    if isinstance(mirror, Asymmetry):
        message = f"the structure is not symmetric: {mirror.fault}. {mirror.remedy}"
        raise NoHalfSystemError(message, f"{task.place}.symmetry")
    return solve_as_told(task, analysis, mirror, _solve_by_method)


def _has_unknowns_to_save(analysis: Analysis) -> bool:
    """A determinate structure is halved only along with a task that is told to."""
    return analysis.statics.degree > 0 or any(task.symmetry for task in analysis.problem.tasks)


def _mirror(analysis: Analysis) -> Mirror | Asymmetry:
    return analysis.shared("mirror", lambda: mirror_of(analysis.structure))


def _solve_by_method(task: Task, analysis: Analysis) -> Working:
    module = import_module(f".methods.{METHODS[task.method].module}", __package__)
    working: Working = module.solve(task, analysis)
    return working
