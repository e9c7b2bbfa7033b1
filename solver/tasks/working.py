"""What every method's working has in common."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from ...errors import located
from ..calculation.tree import Step
from ..mechanics.state import State
from ..model.quantities import Quantity
from .analysis import Analysis
from .answer_checks import answer_check
from .problem import Task
from .registry import METHODS
from .second_solve import Check


@dataclass(frozen=True, kw_only=True)
class Working:
    """A task solved by hand. `task.method` is the method that ran, never "auto".

    `state` is the final state under the task's load case, where the method finds one.
    """

    task: Task
    answers: Mapping[str, Step]
    state: State | None

    @property
    def explainer(self) -> str:
        """Its module in output/explain/methods/."""
        return METHODS[self.task.method].module

    def counted_like(self, quantity: Quantity) -> Quantity:
        """A physical quantity with the same positive direction, so that a box can name it."""
        return quantity

    def answer_check(self, quantity: Quantity, found: float, analysis: Analysis) -> Check | None:
        """A method overrides this for its own kinds of answer. One without a check is refused."""
        return answer_check(quantity, found, self.task, analysis)

    def checks(self, analysis: Analysis) -> Iterable[Check]:
        """For what the pages show besides the answers and the final state."""
        return ()


def answers_by(task: Task, answer: Callable[[Quantity], Step]) -> dict[str, Step]:
    found = {}
    for name, quantity in task.asks.items():
        with located(f"{task.place}.ask.{name}"):
            found[name] = answer(quantity)
    return found
