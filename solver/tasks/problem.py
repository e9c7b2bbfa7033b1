"""A problem: a structure, its load cases, and the tasks that are set on them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..mechanics.stiffness import StiffnessSolution, solve_stiffness
from ..model.loads import Loads
from ..model.quantities import (
    Delta,
    Displacement,
    Force,
    Movement,
    Quantity,
    Redundant,
    Restraint,
    Unknown,
)
from ..model.structure import Structure
from .registry import METHODS


@dataclass(frozen=True)
class Traffic:
    """What travels along the `path` of an influence line. A train is (distance, force) pairs."""

    path: tuple[str, ...] | None = None
    moment: bool = False
    live: float | None = None
    train: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Task:
    method: str
    case: str | None
    asks: Mapping[str, Quantity]
    redundants: tuple[Force, ...] | None = None
    unknowns: tuple[Displacement, ...] | None = None
    clockwise: bool = False
    spacing: float | None = None
    lines: tuple[Force | Movement, ...] = ()
    traffic: Traffic = Traffic()
    place: str = "tasks"
    symmetry: bool | None = None
    student_chooses: bool = False

    @property
    def keys_need_unknowns(self) -> bool:
        """Then the automatic unknowns must stay those of format 1, or issued keys would change."""
        if self.student_chooses:
            return True
        of_unknowns = Delta | Redundant | Restraint | Unknown
        return any(isinstance(ask, of_unknowns) for ask in self.asks.values())

    @property
    def fixes_unknowns(self) -> bool:
        return self.keys_need_unknowns or self.redundants is not None or self.unknowns is not None

    @property
    def may_use_symmetry(self) -> bool:
        """Whether the solution is free to take the half system without being told to."""
        if self.symmetry is not None or not METHODS[self.method].takes("symmetry"):
            return False
        return not self.fixes_unknowns

    def by_method(self, method: str) -> "Task":
        return replace(self, method=method)


@dataclass(frozen=True)
class Problem:
    """`reference` maps EI, EA or GIt to the author's reference stiffness."""

    structure: Structure
    cases: Mapping[str, Loads]
    tasks: tuple[Task, ...]
    reference: Mapping[str, float] = field(default_factory=dict)
    _solved: dict[str | None, StiffnessSolution] = field(
        default_factory=dict, init=False, compare=False
    )

    def loads(self, case: str | None) -> Loads:
        return () if case is None else self.cases[case]

    def by_stiffness(self, case: str | None) -> StiffnessSolution:
        """Solved once, since the confirmation and the fairness rules both need it."""
        if case not in self._solved:
            self._solved[case] = solve_stiffness(self.structure, self.loads(case))
        return self._solved[case]
