"""The worked solution by virtual work: the real state as the force method finds it, then each movement."""

from ....solver.methods.force import ForceWorking
from ..writer import Writer
from .force import explain_movements, explain_real_state, set_task

__all__ = ["explain", "set_task"]


def explain(w: Writer, working: ForceWorking) -> None:
    asks = list(working.task.asks.values())
    explain_real_state(w, working.solution, asks)
    explain_movements(w, working.solution, asks)
