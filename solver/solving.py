"""Solving a problem: each task by its own method, then confirmed.

A method is the module or folder in `methods` that bears its name, with a function
`solve(task, analysis) -> Working`. It is imported when a task first uses it.
"""

from importlib import import_module

from ..errors import located
from .tasks.analysis import Analysis
from .tasks.confirm import confirm
from .tasks.problem import Problem, Task
from .tasks.working import Working

METHODS = (
    "equilibrium",
    "integration",
    "determinacy",
    "analogy",
    "virtual-work",
    "deflection-line",
    "force",
    "displacement",
    "influence-line",
    "auto",
)


def module_name(method: str) -> str:
    return method.replace("-", "_")


def solve_problem(problem: Problem) -> list[Working]:
    analysis = Analysis(problem)
    if not problem.tasks or any(task.method != "determinacy" for task in problem.tasks):
        analysis.statics.require_stable()
    workings = []
    for task in problem.tasks:
        with located(task.place):
            workings.append(solve_task(task, analysis))
            confirm(workings[-1], analysis)
    return workings


def solve_task(task: Task, analysis: Analysis) -> Working:
    method = import_module(f".methods.{module_name(task.method)}", __package__)
    working: Working = method.solve(task, analysis)
    return working
