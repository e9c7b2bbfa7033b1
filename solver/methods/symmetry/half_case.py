"""One part of a load case on its half system, and what a task asks of it."""

from collections.abc import Iterable
from dataclasses import replace

from ....errors import located
from ...model.quantities import (
    Delta,
    Displacement,
    EndMoment,
    Force,
    Movement,
    Quantity,
    Redundant,
    Restraint,
    Unknown,
)
from ...tasks.analysis import Analysis
from ...tasks.problem import Task
from .folding import Folding
from .half_analysis import HalfAnalysis
from .half_system import HalfSystem
from .half_values import HalfValues, own_name
from .load_parts import HalfLoad, load_parts, on_half_system
from .mirror import Mirror, NoHalfSystemError

Physical = Force | EndMoment | Movement
OfUnknowns = Delta | Redundant | Restraint | Unknown


class HalfCase:
    """`part` holds the `loads` with their calculations."""

    def __init__(self, analysis: HalfAnalysis, case: str, part: list[HalfLoad]) -> None:
        self.analysis = analysis
        self.half = analysis.half
        self.part = part
        self.loads = on_half_system(self.half, part)
        self.values = HalfValues(self.half, self.loads)
        analysis.cases[case] = self.loads

    def task_for(self, task: Task) -> Task:
        """It asks for those values of the half from which the task's answers follow."""
        asks: dict[Quantity, str] = {}
        for name, quantity in task.asks.items():
            for position, needed in enumerate(self._needed_for(quantity)):
                asks.setdefault(needed, f"{name} {position + 1}" if position else name)
        with located(f"{task.place}.redundants"):
            redundants = self._redundants(task)
        with located(f"{task.place}.unknowns"):
            unknowns = self._unknowns(task)
        return replace(
            task,
            asks={name: quantity for quantity, name in asks.items()},
            redundants=redundants,
            unknowns=unknowns,
            symmetry=False,
        )

    def gives_simply(self, quantity: Quantity) -> bool:
        """Without lengths or angles as factors."""
        if not isinstance(quantity, Movement):
            return True
        return all(float(factor).is_integer() for factor in self.values.factors(quantity).values())

    def _needed_for(self, quantity: Quantity) -> Iterable[Quantity]:
        if isinstance(quantity, Physical):
            return self.values.factors(quantity)
        if isinstance(quantity, OfUnknowns):
            return [quantity]
        return []

    def _redundants(self, task: Task) -> tuple[Force, ...] | None:
        if task.redundants is None:
            return None
        found = []
        for number, force in enumerate(task.redundants, 1):
            own = own_name(self.half, force)
            if not isinstance(own, Force):
                raise _outside_the_half(f"redundant {number}")
            found.append(own)
        return tuple(found)

    def _unknowns(self, task: Task) -> tuple[Displacement, ...] | None:
        if task.unknowns is None:
            return None
        found = []
        for number, movement in enumerate(task.unknowns, 1):
            own = own_name(self.half, movement)
            if not isinstance(own, Displacement):
                raise _outside_the_half(f"unknown {number}")
            found.append(own)
        return tuple(found)


def half_cases(task: Task, analysis: Analysis, mirror: Mirror) -> list[HalfCase]:
    """One for a symmetric or an antisymmetric load, and else both."""
    parts = parts_of(task, analysis, mirror)
    return analysis.shared(
        ("half cases", task.case),
        lambda: [
            HalfCase(_half_analysis(analysis, mirror, parity), str(task.case), part)
            for parity, part in parts.items()
        ],
    )


def parts_of(task: Task, analysis: Analysis, mirror: Mirror) -> dict[int, list[HalfLoad]]:
    loads = analysis.plane_loads(task)
    return analysis.shared(
        ("load parts", task.case), lambda: load_parts(_folding(analysis, mirror), loads)
    )


def _folding(analysis: Analysis, mirror: Mirror) -> Folding:
    return analysis.shared("folding", lambda: Folding(mirror))


def _half_analysis(analysis: Analysis, mirror: Mirror, parity: int) -> HalfAnalysis:
    def make() -> HalfAnalysis:
        loads = [load for case in analysis.problem.cases.values() for load in case]
        return HalfAnalysis(HalfSystem(_folding(analysis, mirror), parity, loads), analysis)

    return analysis.shared(("half system", parity), make)


def _outside_the_half(subject: str) -> NoHalfSystemError:
    return NoHalfSystemError(
        f"{subject} is no part of the half system. Name only those of the left half"
    )
