"""Deflection lines: the limits of each region by virtual work, and the rest by ω numbers."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...errors import InputError, NotApplicableError
from ..algebra.polynomial import distinct
from ..algebra.scalars import close, is_exact
from ..calculation.tree import Number, Step
from ..hand.extremes import extreme_place
from ..hand.omega_functions import DeflectedRegion, MemberDeflection, RegionRoot
from ..model.quantities import LENGTH, Displacement, Extreme, Point, Quantity
from ..model.structure import Member
from ..tasks.analysis import Analysis
from ..tasks.problem import Task
from ..tasks.second_solve import Check
from ..tasks.working import answers_by
from .deflections import Deflections
from .force.method import ForceSolution, ForceWorking, force_solution

MAX_ORDINATES = 100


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
    """`tables` gives each region of each line the places of its ordinates.

    `needed` are those of each line that an answer or the largest displacement takes, and `summits`
    those among them that a level tangent finds.
    """

    deflections: Deflections
    tables: list[tuple[MemberDeflection, DeflectedRegion, Sequence[float]]]
    needed: Mapping[MemberDeflection, Sequence[float]]
    summits: Sequence[RegionRoot]
    largest: LargestDisplacement | None

    def checks(self, analysis: Analysis) -> Iterator[Check]:
        """The ordinates of the tables, and the rotations that follow from them."""
        yield from super().checks(analysis)
        points = [(line, x) for line, _, places in self.tables for x in places]
        second = analysis.second_solve(self.task)
        for line, x in points:
            movement = Displacement(line.kind, Point(member=line.member.name, x=x))
            yield second.check(movement, line.ordinate(x).value)
        for rotation, tangent in self.deflections.rotations.items():
            yield second.check(rotation, tangent.result.value)


class _LineAnswers:
    """Answers from the lines where they can give them, and notes the ordinates that this takes."""

    def __init__(self, deflections: Deflections) -> None:
        self.deflections = deflections
        self.members = deflections.structure.members
        self.needed: defaultdict[MemberDeflection, list[float]] = defaultdict(list)
        self.summits: dict[tuple[MemberDeflection, float], RegionRoot] = {}

    def answer(self, quantity: Quantity) -> Step:
        match quantity:
            case Extreme(kind="w", member=name):
                line = self.deflections.line(self.members[name], "w")
                x, _ = extreme_place(line.line, quantity.sign)
                place = self.extreme_at(line, x)
                return place if quantity.position else line.ordinate(x)
            case Displacement(kind="phi", point=point):
                if tangent := self.deflections.rotation(point):
                    return tangent.result
            case Displacement(kind=kind, point=Point(member=str(name), x=x)):
                line = self.deflections.line(self.members[name], kind)
                self.needed[line].append(x)
                return line.ordinate(x)
        return self.deflections.solution.answer(quantity)

    def extreme_at(self, line: MemberDeflection, x: float) -> Step:
        """Its place: a limit or a kink as it is given, and any other by its level tangent."""
        self.needed[line].append(x)
        if any(close(x, place, line.member.length) for place in line.line.breaks):
            return Step(Number(x), LENGTH)
        if (line, x) not in self.summits:
            self.summits[line, x] = line.span_at(x).root_at(x)
        return self.summits[line, x].x


def solve(task: Task, analysis: Analysis) -> DeflectionWorking:
    if analysis.structure.is_truss:
        raise NotApplicableError('the bars of a truss stay straight. Use method = "virtual-work".')
    solution = force_solution(task, analysis)
    deflections = analysis.shared(
        (solution, "deflections"), lambda: _deflections(solution, task, analysis)
    )
    found = _LineAnswers(deflections)
    answers = answers_by(task, found.answer)
    largest = _largest(list(deflections.lines.values()))
    if largest:
        found.extreme_at(largest.line, largest.x)
    tables = []
    for line in deflections.lines.values():
        for span in line.spans:
            tables.append((line, span, stations(span, task.spacing, found.needed[line])))
    return DeflectionWorking(
        task=task,
        answers=answers,
        state=solution.final.state,
        solution=solution,
        deflections=deflections,
        tables=tables,
        needed=found.needed,
        summits=list(found.summits.values()),
        largest=largest,
    )


def _deflections(solution: ForceSolution, task: Task, analysis: Analysis) -> Deflections:
    """With the line of each beam, for all tasks on this load case."""
    alike = [other for other in analysis.problem.tasks if other.case == task.case]
    deflections = Deflections(solution, [ask for other in alike for ask in other.asks.values()])
    beams = [member for member in analysis.structure.members.values() if not member.bar]
    deflections.work_out((member, drawn_kind(member)) for member in beams)
    return deflections


def drawn_kind(member: Member) -> str:
    """An upright member's line is its u."""
    cos, _ = member.direction
    return "w" if cos else "u"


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
