"""The integration method: one plane or two, and the answers."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ....errors import NotApplicableError
from ...algebra.scalars import close
from ...calculation.tree import Step
from ...mechanics.statics import require_no_moment_on_pins
from ...model.loads import LineLoad, Load, Loads, PointLoad, leaves_plane, twists
from ...model.quantities import Quantity, SectionForce
from ...model.structure import Member, Structure
from ...tasks.analysis import Analysis
from ...tasks.force_answers import force_answer
from ...tasks.problem import Task
from ...tasks.registry import not_given
from ...tasks.second_solve import Check, SecondSolve
from ...tasks.working import Working, answers_by
from ..equilibrium.method import require_determinate
from .plane import Plane

IN_PLANE = {"Qz": "Q", "My": "M"}
SECOND_PLANE = {"Qy": "Q", "Mz": "M"}


@dataclass(frozen=True, kw_only=True)
class IntegrationWorking(Working):
    planes: tuple[Plane, ...]

    def answer_check(self, quantity: Quantity, found: float, analysis: Analysis) -> Check | None:
        if isinstance(quantity, SectionForce) and quantity.kind in IN_PLANE:
            force = replace(quantity, kind=IN_PLANE[quantity.kind])
            return analysis.second_solve(self.task).check(force, found)
        if isinstance(quantity, SectionForce) and quantity.kind in SECOND_PLANE:
            force = replace(quantity, kind=SECOND_PLANE[quantity.kind])
            if force.kind == "M":
                found = -found  # Mz turns against the M of the plane that is laid into the drawing.
            return self._second_plane_solve().check(force, found)
        return super().answer_check(quantity, found, analysis)

    def checks(self, analysis: Analysis) -> Iterator[Check]:
        """The first plane's state is the working's, and so is confirmed already."""
        if len(self.planes) > 1:
            yield from self._second_plane_solve().state_checks(self.planes[1].state)

    def _second_plane_solve(self) -> SecondSolve:
        return SecondSolve.of(self.planes[1].structure, self.planes[1].loads)


def solve(task: Task, analysis: Analysis) -> IntegrationWorking:
    structure = analysis.structure
    loads = analysis.loads(task)
    if any(map(twists, loads)):
        raise NotApplicableError('this method does not treat torsion. Use method = "analogy".')
    require_determinate(task, analysis)
    require_no_moment_on_pins(structure, loads)
    planes = [Plane(structure, tuple(load for load in loads if not only_sideways(load)))]
    if any(map(leaves_plane, loads)) or _asks_for_second_plane(task):
        planes.append(Plane(structure, tuple(second_plane(structure, loads)), turn=-1))
    if len(planes) == 1:
        known_forces(analysis, task.case).append(planes[0])
    answers = answers_by(task, lambda quantity: _answer(planes, quantity))
    return IntegrationWorking(
        task=task, answers=answers, state=planes[0].state, planes=tuple(planes)
    )


def known_forces(analysis: Analysis, case: str | None) -> list[Plane]:
    """The section forces that tasks have integrated so far, for a later task to start from."""
    return analysis.shared(("integrated", case), list)


def _asks_for_second_plane(task: Task) -> bool:
    return any(isinstance(a, SectionForce) and a.kind in SECOND_PLANE for a in task.asks.values())


def _answer(planes: list[Plane], quantity: Quantity) -> Step:
    if isinstance(quantity, SectionForce):
        if quantity.kind in IN_PLANE:
            return planes[0].ordinate(replace(quantity, kind=IN_PLANE[quantity.kind]))
        if quantity.kind in SECOND_PLANE:
            return planes[1].ordinate(replace(quantity, kind=SECOND_PLANE[quantity.kind]))
        if quantity.kind == "Mt":
            raise not_given(quantity)
    return force_answer(planes[0], quantity)


def only_sideways(load: Load) -> bool:
    if isinstance(load, PointLoad):
        return not (load.Fx or load.Fz or load.M)
    return leaves_plane(load)


def second_plane(structure: Structure, loads: Loads) -> Iterator[Load]:
    """The loads along y, turned into the plane of the drawing."""
    first = next(iter(structure.members.values()))
    level = all(_is_level_like(member, first) for member in structure.members.values())
    if not level or any(support.angle for support in structure.supports.values()):
        raise NotApplicableError(
            "loads in two planes need a level beam whose members run one way, on supports that are "
            "not turned. Change the structure, or remove Fy and qy."
        )
    _, dashed_side = first.normal
    for load in filter(leaves_plane, loads):
        if isinstance(load, LineLoad):
            yield replace(load, kind="q")
        elif isinstance(load, PointLoad):
            yield PointLoad(load.point, Fz=load.Fy * dashed_side)


def _is_level_like(member: Member, first: Member) -> bool:
    cos, sin = member.direction
    first_cos, _ = first.direction
    return sin == 0 and close(cos, first_cos)
