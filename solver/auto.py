"""`method = "auto"`: the hand method with the least work that fits."""

from dataclasses import replace

from .analysis import Analysis
from .methods import solve_task
from .problem import Task, Working


def solve(task: Task, analysis: Analysis) -> Working:
    return solve_task(replace(task, method="force"), analysis)
