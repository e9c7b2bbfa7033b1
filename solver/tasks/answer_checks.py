"""Independent values for the kinds of answer that several methods give."""

from ..mechanics.stiffness import StiffnessSolution
from ..model.quantities import (
    LENGTH,
    MOMENT,
    Displacement,
    EndMoment,
    Extreme,
    Force,
    Movement,
    Point,
    Quantity,
    ReducedLength,
    SectionForce,
)
from .analysis import Analysis
from .problem import Problem, Task
from .sampled_curve import SampledCurve
from .second_solve import Check, SecondSolve

OUT_OF_PLANE = ("Mt", "twist", "Qy", "Qz", "My", "Mz")
# Under a parabolic load, the highest that there is.
DEGREES = {"M": 4, "w": 6}


def answer_check(quantity: Quantity, found: float, task: Task, analysis: Analysis) -> Check | None:
    """None for a kind that only its own method can confirm."""
    if isinstance(quantity, Force | Movement) and quantity.kind not in OUT_OF_PLANE:
        return analysis.second_solve(task).check(quantity, found)
    if isinstance(quantity, EndMoment):
        member = analysis.structure.members[quantity.member]
        section = member.outer("M", 0.0 if quantity.at_start else member.length)
        return analysis.second_solve(task).check(section, quantity.sign * found)
    if isinstance(quantity, Extreme):
        return _extreme_check(quantity, found, analysis.second_solve(task))
    if isinstance(quantity, ReducedLength):
        return reduced_length_check(quantity, found, analysis.problem, analysis.main_stiffness)
    return None


def reduced_length_check(
    quantity: ReducedLength, found: float, problem: Problem, kind: str
) -> Check:
    member = problem.structure.members[quantity.member]
    expected = float(member.length)
    reference = _given_reference(problem, kind)
    if reference is not None:
        expected *= reference / float(getattr(member, kind))
    return Check(quantity, found, expected, 0.0)


def reference_size(problem: Problem, kind: str, solution: StiffnessSolution) -> float:
    """What turns the stiffness solve's movements into the scaled ones of δ', Z and Y."""
    reference = _given_reference(problem, kind)
    if reference is None:
        # The stiffness solve has then given all members one stiffness of its own choice.
        return next(iter(solution.elements.values())).EI
    return reference


def _given_reference(problem: Problem, kind: str) -> float | None:
    """The author's reference stiffness, or else the greatest one. None if no member has any."""
    members = list(problem.structure.members.values())
    if kind == "EI":
        members = [member for member in members if not member.bar]
    given = [float(getattr(member, kind) or 0) for member in members]
    if not any(given):
        return None
    return float(problem.reference.get(kind, max(given)))


def _extreme_check(extreme: Extreme, found: float, second: SecondSolve) -> Check:
    curve = _diagram(second.solution, extreme.kind, extreme.member)
    scale = second.scales[MOMENT if extreme.kind == "M" else LENGTH]
    if extreme.position:
        place = curve.extreme_place(extreme.sign, float(found), scale)
        return Check(extreme, found, place, curve.length)
    return Check(extreme, found, curve.extreme(extreme.sign), scale)


def _diagram(solution: StiffnessSolution, kind: str, member: str) -> SampledCurve:
    def value(x: float) -> float:
        if kind == "M":
            return solution.value(SectionForce("M", member, x))
        return solution.value(Displacement(kind, Point(member=member, x=x)))

    element = solution.elements[member]
    breaks = [0.0, element.length, *(place for place, _ in element.points)]
    for line in element.lines:
        breaks += [line.start, line.end]
    return SampledCurve(value, breaks, DEGREES[kind])
