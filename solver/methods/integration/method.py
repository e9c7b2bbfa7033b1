"""The integration method: one plane or two, and the answers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ....errors import NotApplicableError
from ...algebra.scalars import close
from ...calculation.tree import Step
from ...mechanics.statics import require_no_moment_on_pins
from ...mechanics.stiffness import solve_stiffness
from ...model.loads import LineLoad, Load, Loads, PointLoad, leaves_plane, twists
from ...model.quantities import Quantity, SectionForce
from ...model.structure import Structure
from ...tasks.analysis import Analysis
from ...tasks.confirm import Claim, checks_against, state_claims
from ...tasks.force_answers import force_answer
from ...tasks.problem import Task
from ...tasks.registry import not_given
from ...tasks.working import Check, Working, answers_by
from ..equilibrium.method import require_determinate
from .plane import Plane

IN_PLANE = {"Qz": "Q", "My": "M"}
SECOND_PLANE = {"Qy": "Q", "Mz": "M"}


@dataclass(frozen=True, kw_only=True)
class IntegrationWorking(Working):
    planes: tuple[Plane, ...]

    def checks(self, analysis: Analysis) -> Iterable[Check]:
        for plane, kinds in zip(self.planes, (IN_PLANE, SECOND_PLANE), strict=False):
            claims: list[Claim] = state_claims(plane.state)
            for name, ask in self.task.asks.items():
                if isinstance(ask, SectionForce) and ask.kind in kinds:
                    sign = plane.turn if kinds[ask.kind] == "M" else 1
                    claims.append(
                        (replace(ask, kind=kinds[ask.kind]), sign * self.answers[name].value)
                    )
            yield from checks_against(
                solve_stiffness(plane.structure, plane.loads), plane.loads, claims
            )


def solve(task: Task, analysis: Analysis) -> IntegrationWorking:
    structure, loads = analysis.structure, analysis.loads(task)
    kinds = {getattr(ask, "kind", "") for ask in task.asks.values()}
    if any(map(twists, loads)):
        raise NotApplicableError('this method does not treat torsion. Use method = "analogy".')
    require_determinate(task, analysis)
    require_no_moment_on_pins(structure, loads)
    planes = [Plane(structure, tuple(load for load in loads if not only_sideways(load)))]
    if any(map(leaves_plane, loads)) or kinds & set(SECOND_PLANE):
        planes.append(Plane(structure, tuple(second_plane(structure, loads)), turn=-1))

    def answer(quantity: Quantity) -> Step:
        if isinstance(quantity, SectionForce) and quantity.kind != "M":
            for plane, names in zip(planes, (IN_PLANE, SECOND_PLANE), strict=False):
                if quantity.kind in names:
                    return plane.ordinate(replace(quantity, kind=names[quantity.kind]))
            if quantity.kind == "Mt":
                raise not_given(quantity)
        return force_answer(planes[0], quantity)

    return IntegrationWorking(
        task=task, answers=answers_by(task, answer), state=planes[0].state, planes=tuple(planes)
    )


def only_sideways(load: Load) -> bool:
    if isinstance(load, PointLoad):
        return not (load.Fx or load.Fz or load.M)
    return leaves_plane(load)


def second_plane(structure: Structure, loads: Loads) -> Iterator[Load]:
    """The loads along y, turned into the plane of the drawing."""
    members = list(structure.members.values())
    level = all(
        close(m.direction[0], members[0].direction[0]) and not m.direction[1] for m in members
    )
    if not level or any(support.angle for support in structure.supports.values()):
        raise NotApplicableError(
            "loads in two planes need a level beam whose members run one way, on supports that are "
            "not turned. Change the structure, or remove Fy and qy."
        )
    for load in filter(leaves_plane, loads):
        if isinstance(load, LineLoad):
            yield replace(load, kind="q")
        elif isinstance(load, PointLoad):
            yield PointLoad(load.point, Fz=load.Fy * members[0].normal[1])
