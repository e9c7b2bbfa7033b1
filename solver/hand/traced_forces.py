"""States whose values come as calculations, so that later steps can be traced back to them."""

from collections.abc import Sequence
from typing import Protocol

from ..calculation.tree import Expr, Ordinate, Step, Sum
from ..mechanics.state import State
from ..model.quantities import Force


class TracedForces(Protocol):
    @property
    def state(self) -> State: ...

    def ordinate(self, force: Force) -> Expr: ...


class GivenForces:
    """A state whose values are read off its diagrams."""

    def __init__(self, state: State) -> None:
        self.state = state

    def ordinate(self, force: Force) -> Expr:
        return Ordinate(self.state.value(force), self.state)


class Superposition:
    """S = S0 + X1 · S1 + X2 · S2 + …"""

    def __init__(self, base: TracedForces, parts: Sequence[tuple[Step, TracedForces]]) -> None:
        self.base = base
        self.parts = tuple(parts)
        self.state = base.state.plus((factor.value, unit.state) for factor, unit in parts)
        self._steps: dict[tuple[object, ...], Step] = {}

    def row(self, force: Force) -> list[Expr]:
        """S0, S1, S2, …"""
        return [self.base.ordinate(force), *(unit.ordinate(force) for _, unit in self.parts)]

    def ordinate(self, force: Force) -> Step:
        row = self.row(force)
        # The moments on both sides of a joint are one step, so one student's value serves both.
        key = (force.dimension, *[f"{float(entry.value):.11g}" for entry in row])
        if key not in self._steps:
            self._steps[key] = Step(self._sum(row), force.dimension)
        return self._steps[key]

    def _sum(self, row: list[Expr]) -> Sum:
        base_value, *unit_values = row
        terms = [base_value]
        for (factor, _), unit_value in zip(self.parts, unit_values, strict=True):
            if unit_value.value:
                terms.append(factor * unit_value)
        return Sum(terms)
