"""`method = "auto"`: the hand method with the least work that fits."""

from collections.abc import Sequence

from ...errors import NotApplicableError
from ..mechanics.statics import Statics
from ..model import quantities as q
from ..model.loads import Loads, leaves_plane, twists
from ..tasks.analysis import Analysis
from ..tasks.problem import Task
from ..tasks.registry import method_for
from .displacement.unknowns import choose

# What these two give, other methods give too.
GENERAL_METHODS = ("force", "virtual-work")


def best_method(task: Task, analysis: Analysis) -> str:
    if required := required_method(task, analysis.loads(task)):
        return required
    if analysis.statics.degree:
        return method_with_fewer_unknowns([analysis.statics])
    if any(isinstance(ask, q.Movement | q.ReducedLength) for ask in task.asks.values()):
        return "virtual-work"
    return "equilibrium"


def required_method(task: Task, loads: Loads) -> str | None:
    """The method that the task's questions, loads or keys call for, if they leave no choice."""
    for ask in task.asks.values():
        method = method_for(ask)
        if method not in GENERAL_METHODS:
            return method
    if any(map(twists, loads)):
        return "analogy"
    if any(map(leaves_plane, loads)):
        return "integration"
    if task.unknowns is not None:
        return "displacement"
    if task.redundants is not None:
        return "force"
    if any(isinstance(ask, q.Delta | q.Redundant) for ask in task.asks.values()):
        return "force"
    return None


def method_with_fewer_unknowns(systems: Sequence[Statics], simplest: bool = False) -> str:
    """In all these systems together."""
    try:
        movements = sum(count_unknowns("displacement", statics, simplest) for statics in systems)
    except NotApplicableError:
        return "force"
    if movements < sum(count_unknowns("force", statics) for statics in systems):
        return "displacement"
    return "force"


def count_unknowns(method: str, statics: Statics, simplest: bool = False) -> int:
    """At its `simplest`, the displacement method needs none for a member in a sliding clamp."""
    if method == "displacement":
        return len(choose(statics, None, simplest=simplest).unknowns)
    # A redundant that only stresses inextensible members takes no equation.
    return statics.degree - int(statics.rigid_stresses.shape[1])
