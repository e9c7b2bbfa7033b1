"""Everything is solved twice: here a working is held against the stiffness solve."""

from collections.abc import Iterable, Iterator, Sequence

from ...errors import DisagreementError
from ..algebra.polynomial import Side
from ..algebra.scalars import close
from ..hand.extremes import extreme_place
from ..mechanics.state import State
from ..mechanics.stiffness import StiffnessSolution
from ..model.loads import LineLoad, Loads, PointLoad, Settlement, Temperature
from ..model.quantities import (
    ANGLE,
    FORCE,
    LENGTH,
    MOMENT,
    Dimension,
    EndMoment,
    Extreme,
    Force,
    Movement,
    Point,
    SectionForce,
)
from ..model.structure import Structure
from .analysis import Analysis
from .problem import Task
from .working import Check, Working

AGREEMENT = 1e-8
Claim = tuple[Force | Movement, float]
OUT_OF_PLANE = ("Mt", "twist", "Qy", "Qz", "My", "Mz")


def confirm(working: Working, analysis: Analysis) -> None:
    """Raise unless the final state and every physical answer agree with the independent solve."""
    claims = list(_claims(working, analysis.structure))
    for subject, found, expected, scale in (
        *plane_checks(claims, analysis, working.task),
        *working.checks(analysis),
    ):
        if not abs(float(found) - expected) <= AGREEMENT * max(abs(expected), scale):
            raise DisagreementError(
                f"{subject} is {float(found):.10g} by the hand method, but {expected:.10g} by the "
                "stiffness method"
            )


def plane_checks(claims: Sequence[Claim], analysis: Analysis, task: Task) -> list[Check]:
    if not claims:
        return []
    return checks_against(analysis.stiffness(task), analysis.loads(task), claims)


def checks_against(check: StiffnessSolution, loads: Loads, claims: Iterable[Claim]) -> list[Check]:
    scales = natural_scales(check, loads)
    return [Check(q, value, check.value(q), scales[q.dimension]) for q, value in claims]


def natural_scales(check: StiffnessSolution, loads: Loads) -> dict[Dimension, float]:
    """The size that forces and movements have under these loads, even where they come out zero."""
    structure, length = check.structure, check.structure.typical_length
    forces, strains = [0.0], [0.0]
    for normal, shear, moment in check.starts.values():
        forces += [abs(normal), abs(shear), abs(moment) / length]
    for load in loads:
        if isinstance(load, PointLoad):
            forces += [abs(load.Fx), abs(load.Fz), abs(load.M) / length]
        elif isinstance(load, LineLoad):
            reach = (load.end - load.start) / (length if load.kind == "m" else 1)
            forces.append(max(map(abs, load.values)) * reach)
        elif isinstance(load, Settlement):
            strains.append(abs(load.value) / (1 if load.freedom == "phi" else length))
        elif isinstance(load, Temperature):
            element = check.elements[load.member]
            strains += [abs(element.strain), abs(element.curvature) * length]
    stiffest = max(e.EI / e.length**2 for e in check.elements.values())
    for node in structure.nodes:
        u, w, phi = check.movement(Point(node))
        strains += [abs(u) / length, abs(w) / length, abs(phi)]
    force, strain = float(max(forces)), float(max(strains))
    force, strain = max(force, 1e-4 * strain * stiffest), max(strain, 1e-4 * force / stiffest)
    return {FORCE: force, MOMENT: force * length, ANGLE: strain, LENGTH: strain * length}


def _claims(working: Working, structure: Structure) -> Iterator[Claim]:
    if state := working.state:
        yield from state_claims(state)
    for name, quantity in working.task.asks.items():
        value = working.answers[name].value
        if getattr(quantity, "kind", "") in OUT_OF_PLANE:
            continue
        if isinstance(quantity, EndMoment):
            member = structure.members[quantity.member]
            x = 0.0 if quantity.at_start else member.length
            yield member.outer("M", x), quantity.sign * value
        elif isinstance(quantity, Force | Movement):
            yield quantity, value
        elif (
            isinstance(quantity, Extreme)
            and quantity.kind == "M"
            and state
            and not quantity.position
        ):
            line = state.diagram("M", quantity.member)
            x, peak = extreme_place(line, quantity.sign)
            side: Side = "after" if close(line(x), peak, state.scale("M")) else "before"
            yield (
                SectionForce("M", quantity.member, x, side if 0 < x < line.breaks[-1] else None),
                value,
            )


def state_claims(state: State) -> list[Claim]:
    forces: list[Force] = [*state.structure.reactions]
    for member in state.structure.members.values():
        forces += [SectionForce(kind, member.name, 0.0) for kind in "NQM"]
        forces.append(SectionForce("M", member.name, member.length))
    return [(force, state.value(force)) for force in forces]
