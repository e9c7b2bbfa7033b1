"""What every method's working has in common."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import located
from ..calculation.tree import Step
from ..mechanics.state import State
from ..model.quantities import Quantity
from .analysis import Analysis
from .problem import Task


class Check(NamedTuple):
    """`scale` is the size beside which a difference counts where the value itself is small."""

    subject: object
    found: float
    expected: float
    scale: float


@dataclass(frozen=True, kw_only=True)
class Working:
    """A task solved by hand. `task.method` is the method that ran, never "auto".

    `state` is the final state under the task's load case, where the method finds one.
    """

    task: Task
    answers: Mapping[str, Step]
    state: State | None

    def checks(self, analysis: Analysis) -> Iterable[Check]:
        """What must agree with an independent solve, besides the state and the plane answers."""
        return ()


def answers_by(task: Task, answer: Callable[[Quantity], Step]) -> dict[str, Step]:
    found = {}
    for name, quantity in task.asks.items():
        with located(f"{task.place}.ask.{name}"):
            found[name] = answer(quantity)
    return found
