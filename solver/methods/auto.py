"""`method = "auto"`: the hand method with the least work that fits."""

from ...errors import NotApplicableError
from ..model import quantities as q
from ..model.loads import leaves_plane, twists
from ..tasks.analysis import Analysis
from ..tasks.problem import Task
from ..tasks.registry import method_for
from .displacement.unknowns import choose


def best_method(task: Task, analysis: Analysis) -> str:
    asks, loads, statics = task.asks.values(), analysis.loads(task), analysis.statics
    needed = [m for m in map(method_for, asks) if m not in ("force", "virtual-work")]
    needed += ["analogy"] * any(map(twists, loads)) + ["integration"] * any(
        map(leaves_plane, loads)
    )
    needed += ["displacement"] * (task.unknowns is not None)
    needed += ["force"] * (
        task.redundants is not None or any(isinstance(a, q.Delta | q.Redundant) for a in asks)
    )
    if needed:
        return needed[0]
    if not statics.degree:
        moves = any(isinstance(ask, q.Movement | q.ReducedLength) for ask in asks)
        return "virtual-work" if moves else "equilibrium"
    try:
        unknowns = len(choose(statics, None).unknowns)
    except NotApplicableError:
        return "force"
    return (
        "displacement" if unknowns < statics.degree - statics.rigid_stresses.shape[1] else "force"
    )
