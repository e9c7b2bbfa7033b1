"""Deflection lines: the limits of each region by virtual work, and the rest by ω numbers."""

import math
from collections.abc import Iterable, Sequence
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
from ..model.structure import RIGID, Member
from ..tasks.analysis import Analysis
from ..tasks.confirm import Claim, plane_checks
from ..tasks.problem import Task
from ..tasks.working import Check, answers_by
from .force.method import ForceSolution, ForceWorking, force_solution

MAX_ORDINATES = 100


class Deflections:
    """The lines of one solved state. `by_work` lists the movements that their chords have needed."""

    def __init__(self, solution: ForceSolution) -> None:
        self.solution, self.structure = solution, solution.primary.statics.structure
        self.lines: dict[tuple[str, str], MemberDeflection] = {}
        self.by_work: list[VirtualWork] = []
        self.equal: dict[Displacement, VirtualWork] = {}

    def line(self, member: Member, kind: str) -> MemberDeflection:
        if (member.name, kind) not in self.lines:
            self.lines[member.name, kind] = MemberDeflection(
                member,
                kind,
                self.solution.final,
                self.solution.primary.reference,
                lambda part, x: self.movement(
                    Displacement(part, self.structure.end_point(member, x))
                ),
            )
        return self.lines[member.name, kind]

    def movement(self, movement: Displacement) -> Expr:
        support, loads = (
            self.structure.supports.get(movement.point.node or ""),
            self.solution.load_state.loads,
        )
        if support and not support.angle and support.stiffness(movement.kind) == RIGID:
            gaps = (
                g.value
                for g in loads
                if isinstance(g, ImposedGap) and g.force == support.reaction(movement.kind)
            )
            moved = sum(gaps, 0.0) * (-1 if movement.kind == "w" else 1)
            return Number(imposed(loads, support.node, movement.kind) + moved)
        found = self.solution.movement(movement)
        if found.work.terms and not any(found is earlier for earlier in self.by_work):
            # Points that an inextensible member ties together have the same table.
            for earlier in self.by_work:
                if earlier.movement.kind == movement.kind and _same_rows(earlier, found):
                    self.equal[movement] = earlier
                    return earlier.result
            self.by_work.append(found)
        return found.result

    def motion(self) -> Motion:
        """The whole deformed shape, for drawing."""
        primary, state = self.solution.primary, self.solution.final.state
        return Kinematics(primary.statics, primary.forces).deformed(
            state.loads, state, primary.reference
        )


def _same_rows(first: VirtualWork, second: VirtualWork) -> bool:
    rows = first.work.terms, second.work.terms
    pairs = zip(*rows, strict=False)
    return len(rows[0]) == len(rows[1]) and all(
        a.place == b.place and close(a.result.value, b.result.value) for a, b in pairs
    )


def spaced(breaks: Sequence[float], spacing: float | None) -> list[float]:
    """The places for ordinates between the first and last break, counted from the member's start."""
    start, end = breaks[0], breaks[-1]
    if spacing is None:
        # Between symbolic places the order of further points would depend on the sample.
        count = 1 if is_exact(end) and len(breaks) > 2 else 4
        places = [start + (end - start) * i / count for i in range(1, count)]
    else:
        steps = range(math.ceil(start / spacing), math.floor(end / spacing) + 1)
        if len(steps) > MAX_ORDINATES:
            raise InputError(f"the limit is {MAX_ORDINATES} ordinates a region. Raise `spacing`.")
        places = [spacing * i for i in steps]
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

    def checks(self, analysis: Analysis) -> Iterable[Check]:
        points = [(line, x) for line, _, places in self.tables for x in places]
        points += [(self.largest.line, self.largest.x)] if self.largest else []
        claims: list[Claim] = [
            (Displacement(line.kind, Point(member=line.member.name, x=x)), line.ordinate(x).value)
            for line, x in points
        ]
        for name, ask in self.task.asks.items():
            if isinstance(ask, Extreme) and ask.kind == "w" and not ask.position:
                x, _ = extreme_place(self.deflections.lines[ask.member, "w"].line, ask.sign)
                claims.append(
                    (Displacement("w", Point(member=ask.member, x=x)), self.answers[name].value)
                )
        return plane_checks(claims, analysis, self.task)


def solve(task: Task, analysis: Analysis) -> DeflectionWorking:
    members = analysis.structure.members
    if analysis.structure.is_truss:
        raise NotApplicableError('the bars of a truss stay straight. Use method = "virtual-work".')
    solution = force_solution(task, analysis)
    deflections = Deflections(solution)
    for member in members.values():
        if not member.bar:
            deflections.line(member, "w" if member.direction[0] else "u")
    asked: dict[tuple[str, str], list[float]] = {}

    def answer(quantity: Quantity) -> Step:
        if isinstance(quantity, Extreme) and quantity.kind == "w":
            line = deflections.line(members[quantity.member], "w")
            x, _ = extreme_place(line.line, quantity.sign)
            asked.setdefault((quantity.member, "w"), []).append(x)
            return Step(Number(x), LENGTH) if quantity.position else line.ordinate(x)
        if isinstance(quantity, Displacement) and quantity.point.member and quantity.kind != "phi":
            name, x = quantity.point.member, quantity.point.x
            asked.setdefault((name, quantity.kind), []).append(x)
            return deflections.line(members[name], quantity.kind).ordinate(x)
        return solution.answer(quantity)

    answers = answers_by(task, answer)
    tables = [
        (line, span, stations(span, task.spacing, asked.get(key, ())))
        for key, line in deflections.lines.items()
        for span in line.spans
    ]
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
        x, value = max(
            (extreme_place(line.line, sign) for sign in (1, -1)), key=lambda p: abs(p[1])
        )
    except InputError:
        return None  # It has no formula in the problem's symbols.
    return LargestDisplacement(line, x, line.ordinate(x)) if value else None
