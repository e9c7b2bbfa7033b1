"""Solving a problem: each task by its own method, then confirmed.

A method is the module or folder in `methods` that bears its name, with a function
`solve(task, analysis) -> Working`. It is imported when a task first uses it.
"""

from dataclasses import replace
from importlib import import_module

from ..errors import located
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
    if task.method == AUTO:
        from .methods.auto import best_method

        task = replace(task, method=best_method(task, analysis))
    module = import_module(f".methods.{METHODS[task.method].module}", __package__)
    working: Working = module.solve(task, analysis)
    return working
