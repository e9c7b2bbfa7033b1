"""A quick look at a draft by the stiffness method, before any working is written."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from ...solver.mechanics.stiffness import StiffnessSolution, solve_stiffness
from ...solver.model.loads import Loads, PointLoad
from ...solver.model.quantities import Dimension, Force, Movement, Point
from ...solver.model.structure import Structure
from ...solver.tasks.second_solve import natural_scales
from ..formats.expressions import Values
from ..formats.problem_file import ProblemFile, QuantityEntry
from ..variants.read_loads import read_cases
from ..variants.read_quantities import QuantityReader
from ..variants.read_structure import read_structure
from ..variants.value_reader import ValueReader
from .draft import Draft, Entry


def spec_of(draft: Draft) -> ProblemFile:
    rest = {"format": 1, "cases": {"load": {"loads": draft.loads}}, "tasks": [{}]}
    return ProblemFile.model_validate(draft.tables() | rest)


@dataclass
class Probe:
    """A draft with one set of values.

    It keeps its solutions, since each of the many values that might be asked for reads them.
    """

    reader: ValueReader
    structure: Structure
    loads: Loads
    _under_unit_force: dict[Point, StiffnessSolution] = field(default_factory=dict, init=False)

    @staticmethod
    def of(spec: ProblemFile, values: Values) -> "Probe":
        reader = ValueReader(values, symbolic=False)
        structure = read_structure(spec, reader)
        cases = read_cases(spec, structure, reader)
        return Probe(reader, structure, cases["load"])

    def without_hinges(self) -> "Probe":
        return Probe(self.reader, replace(self.structure, hinges=()), self.loads)

    @cached_property
    def solution(self) -> StiffnessSolution:
        return solve_stiffness(self.structure, self.loads)

    @cached_property
    def scales(self) -> dict[Dimension, float]:
        return natural_scales(self.solution, self.loads)

    def quantity(self, entry: Entry) -> Force | Movement:
        return QuantityReader(self.structure, self.reader).physical(QuantityEntry(**entry), ())

    def value(self, entry: Entry) -> float:
        return self.solution.value(self.quantity(entry))

    def ordinate(self, entry: Entry, place: Entry) -> float:
        """Of the entry's influence line."""
        member = self.structure.members[place["on"]]
        x = self.reader.along(member, place["at"], (), node_first=True)
        point = Point(member=member.name, x=x)
        if point not in self._under_unit_force:
            force = PointLoad(point, Fz=1.0)
            self._under_unit_force[point] = solve_stiffness(self.structure, (force,))
        return self._under_unit_force[point].value(self.quantity(entry))
