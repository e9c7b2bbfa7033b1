"""What the tasks of one problem share, so that a later load case reuses the earlier steps."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from ...errors import NotApplicableError, located
from ..mechanics.reference_stiffness import ReferenceStiffness
from ..mechanics.statics import Statics
from ..model.loads import Loads, leaves_plane, twists
from .problem import Problem, Task
from .second_solve import SecondSolve

T = TypeVar("T")


class Analysis:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.structure = problem.structure
        self.statics = Statics(problem.structure)
        self._shared: dict[Hashable, Any] = {}

    def shared(self, key: Hashable, make: Callable[[], T]) -> T:
        """The one result for this key, made on first use."""
        if key not in self._shared:
            self._shared[key] = make()
        result: T = self._shared[key]
        return result

    @property
    def main_stiffness(self) -> str:
        """The kind of stiffness that scales a working, unless its method says otherwise."""
        return "EA" if self.structure.is_truss else "EI"

    def reference(self, kind: str | None = None) -> ReferenceStiffness:
        chosen = kind or self.main_stiffness
        value = self.problem.reference.get(chosen)
        return self.shared(
            ("reference", chosen), lambda: ReferenceStiffness(self.structure, chosen, value)
        )

    def loads(self, task: Task) -> Loads:
        return self.problem.loads(task.case)

    def plane_loads(self, task: Task) -> Loads:
        """The task's loads, for a method that works in the structure's plane only."""
        loads = self.loads(task)
        kinds = {getattr(quantity, "kind", "") for quantity in task.asks.values()}
        if any(map(twists, loads)) or kinds & {"Mt", "twist"}:
            raise NotApplicableError(
                f'method "{task.method}" does not treat torsion. Use method = "analogy".'
            )
        if any(map(leaves_plane, loads)) or kinds & {"Qy", "Qz", "My", "Mz"}:
            raise NotApplicableError(
                f'method "{task.method}" treats loads in one plane. Use method = "integration".'
            )
        return loads

    def second_solve(self, task: Task) -> SecondSolve:
        """The independent solution. It is there to confirm results, never to supply them."""
        return self.shared(("second solve", task.case), lambda: self._second_solve(task))

    def _second_solve(self, task: Task) -> SecondSolve:
        with located(f"cases.{task.case}"):
            return SecondSolve(self.problem.by_stiffness(task.case), self.loads(task))
