"""Deflection lines: the limits of each region by virtual work, and the rest by ω numbers."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ...errors import InputError, NotApplicableError
from ..algebra.polynomial import distinct
from ..algebra.scalars import close, is_exact
from ..calculation.tree import Expr, Number, Step
from ..hand.extremes import extreme_place
from ..hand.omega_functions import DeflectedRegion, MemberDeflection
from ..hand.unit_load import VirtualWork
from ..mechanics.kinematics import Kinematics, Motion
from ..model.loads import ImposedGap, imposed
from ..model.quantities import LENGTH, Displacement, Extreme, Point, Quantity
from ..model.structure import RIGID, Member, Support
from ..tasks.analysis import Analysis
from ..tasks.problem import Task
from ..tasks.second_solve import Check
from ..tasks.working import answers_by
from .force.method import ForceSolution, ForceWorking, force_solution

MAX_ORDINATES = 100


class Deflections:
    """The lines of one solved state.

    `by_work` lists the movements that their chords have needed. One whose table would repeat an
    earlier one's is noted in `equal` instead.
    """

    def __init__(self, solution: ForceSolution) -> None:
        self.solution = solution
        self.structure = solution.primary.statics.structure
        self.lines: dict[tuple[str, str], MemberDeflection] = {}
        self.by_work: list[VirtualWork] = []
        self.equal: dict[Displacement, VirtualWork] = {}

    def line(self, member: Member, kind: str) -> MemberDeflection:
        def movement_at(part: str, x: float) -> Expr:
            return self.movement(Displacement(part, self.structure.end_point(member, x)))

        if (member.name, kind) not in self.lines:
            self.lines[member.name, kind] = MemberDeflection(
                member, kind, self.solution.final, self.solution.primary.reference, movement_at
            )
        return self.lines[member.name, kind]

    def movement(self, movement: Displacement) -> Expr:
        support = self.structure.supports.get(movement.point.node or "")
        if support and not support.angle and support.stiffness(movement.kind) == RIGID:
            return Number(self._imposed_on(support, movement.kind))
        found = self.solution.movement(movement)
        if not found.work.terms or any(found is earlier for earlier in self.by_work):
            return found.result
        # Points that an inextensible member ties together have the same table.
        for earlier in self.by_work:
            if _same_table(earlier, found):
                self.equal[movement] = earlier
                return earlier.result
        self.by_work.append(found)
        return found.result

    def motion(self) -> Motion:
        """The whole deformed shape, for drawing."""
        primary = self.solution.primary
        state = self.solution.final.state
        kinematics = Kinematics(primary.statics, primary.forces)
        return kinematics.deformed(state.loads, state, primary.reference)

    def _imposed_on(self, support: Support, freedom: str) -> float:
        """A rigid support moves by its settlement, and by a gap imposed on its reaction."""
        loads = self.solution.load_state.loads
        gap = 0.0
        for load in loads:
            if isinstance(load, ImposedGap) and load.force == support.reaction(freedom):
                gap += load.value
        if freedom == "w":
            gap = -gap  # Rv counts upwards, and w downwards.
        return imposed(loads, support.node, freedom) + gap


def _same_table(first: VirtualWork, second: VirtualWork) -> bool:
    if first.movement.kind != second.movement.kind:
        return False
    if len(first.work.terms) != len(second.work.terms):
        return False
    rows = zip(first.work.terms, second.work.terms, strict=True)
    return all(a.place == b.place and close(a.result.value, b.result.value) for a, b in rows)


def spaced(breaks: Sequence[float], spacing: float | None) -> list[float]:
    """The places for ordinates between the first and last break, counted from the member's start."""
    start, end = breaks[0], breaks[-1]
    if spacing is not None:
        steps = range(math.ceil(start / spacing), math.floor(end / spacing) + 1)
        if len(steps) > MAX_ORDINATES:
            raise InputError(f"the limit is {MAX_ORDINATES} ordinates a region. Raise `spacing`.")
        places = [spacing * i for i in steps]
    elif is_exact(end) and len(breaks) > 2:
        # Between symbolic places the order of further points would depend on the sample.
        places = []
    else:
        places = [start + (end - start) * quarter / 4 for quarter in (1, 2, 3)]
    return [x for x in places if not any(close(x, place, end) for place in breaks)]


def stations(
    span: DeflectedRegion, spacing: float | None, asked: Iterable[float]
) -> Sequence[float]:
    """Where a region's table has an ordinate."""
    breaks = span.line().breaks
    inside = [x for x in asked if span.start < x < span.end and not close(x, span.end)]
    return distinct([*breaks, *inside, *spaced(breaks, spacing)], span.end)


@dataclass(frozen=True)
class LargestDisplacement:
    """The greatest displacement of all lines, by size."""

    line: MemberDeflection
    x: float
    step: Step


@dataclass(frozen=True, kw_only=True)
class DeflectionWorking(ForceWorking):
    """`tables` gives each region of each line the places of its ordinates."""

    deflections: Deflections
    tables: list[tuple[MemberDeflection, DeflectedRegion, Sequence[float]]]
    largest: LargestDisplacement | None

    def checks(self, analysis: Analysis) -> Iterator[Check]:
        """The ordinates of the tables, and the greatest one."""
        yield from super().checks(analysis)
        points = [(line, x) for line, _, places in self.tables for x in places]
        if self.largest:
            points.append((self.largest.line, self.largest.x))
        second = analysis.second_solve(self.task)
        for line, x in points:
            movement = Displacement(line.kind, Point(member=line.member.name, x=x))
            yield second.check(movement, line.ordinate(x).value)


def solve(task: Task, analysis: Analysis) -> DeflectionWorking:
    members = analysis.structure.members
    if analysis.structure.is_truss:
        raise NotApplicableError('the bars of a truss stay straight. Use method = "virtual-work".')
    solution = force_solution(task, analysis)
    deflections = Deflections(solution)
    for member in members.values():
        if not member.bar:
            cos, _ = member.direction
            deflections.line(member, "u" if cos == 0 else "w")
    # For each member and kind, the places at which an answer needs an ordinate.
    asked: defaultdict[tuple[str, str], list[float]] = defaultdict(list)

    def answer(quantity: Quantity) -> Step:
        match quantity:
            case Extreme(kind="w", member=name):
                line = deflections.line(members[name], "w")
                x, _ = extreme_place(line.line, quantity.sign)
                asked[name, "w"].append(x)
                if quantity.position:
                    return Step(Number(x), LENGTH)
                return line.ordinate(x)
            case Displacement(kind=kind, point=Point(member=str(name), x=x)) if kind != "phi":
                asked[name, kind].append(x)
                return deflections.line(members[name], kind).ordinate(x)
        return solution.answer(quantity)

    answers = answers_by(task, answer)
    tables = []
    for key, line in deflections.lines.items():
        for span in line.spans:
            tables.append((line, span, stations(span, task.spacing, asked[key])))
    return DeflectionWorking(
        task=task,
        answers=answers,
        state=solution.final.state,
        solution=solution,
        deflections=deflections,
        tables=tables,
        largest=_largest(list(deflections.lines.values())),
    )


def _largest(lines: list[MemberDeflection]) -> LargestDisplacement | None:
    line = max(lines, key=lambda line: line.line.peak())
    try:
        x, value = extreme_place(line.line, 1)
        least_x, least = extreme_place(line.line, -1)
    except InputError:
        return None  # It has no formula in the problem's symbols.
    if abs(least) > abs(value):
        x, value = least_x, least
    if not value:
        return None
    return LargestDisplacement(line, x, line.ordinate(x))
