"""One slip in a line that is not asked, but that several answers use.

A span carries a point load, whose moment M0 = 60 enters both δ10 and the moment M under the load.
A student has δ10 too large by a tenth. Every line behind δ10 is a suspect, and for each there is
one slip that gives the student's δ10. For M0 that is 66. If the student's M is then too large by
6, it follows from that slip.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...solver.algebra.linear import Array
from .attempt import Attempt, OtherWay
from .carried_errors import PROBE, inverse
from .reworking import Flags, Reworking, Trials, by_line

# The slip is only a guess, so an answer must fit it more closely than it must fit the key.
TOLERANCES = 0.3
# It bounds time and memory for workings that nobody does by hand.
MOST_SUSPECTS = 500
REFINEMENTS = 10
PATIENCE = 2
SOLVED = 1e-10
# The lines that go wrong together, each with the change that a slip of size one makes in it.
Suspect = dict[int, float]


@dataclass
class _Fit:
    """For each suspect: the `sizes` of the slip that gives one wrong answer, and what follows.

    `possible` says which of them nothing has ruled out.
    """

    sizes: Array
    answers: dict[str, Array]
    possible: Flags


class SharedSlips:
    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.suspects = list(islice(_suspects(attempt.reworking), MOST_SUSPECTS))
        self._directions = by_line(self.suspects, 0.0)
        self._probes: dict[str, Array] = {}
        self._fits: dict[str, _Fit] = {}

    def follow(self, name: str, wrong: Collection[str]) -> OtherWay | None:
        """The way to this answer from a slip that also gives one of the `wrong` ones."""
        ways: dict[OtherWay, list[int]] = defaultdict(list)
        for source in wrong:
            for index, way in self._ways(name, source):
                ways[way].append(index)
        fitting = self.attempt.fitting(name, list(ways), TOLERANCES)
        if not fitting:
            return None
        # Later answers must follow from the same slip.
        (source,) = fitting[0].sources
        possible = self._fits[source].possible
        possible[:] = False
        for way in fitting:
            if source in way.sources:
                possible[ways[way]] = True
        return fitting[0]

    def slips_in(self, lines: Collection[int], source: str) -> Iterator[dict[int, float]]:
        """What must be added to one of these lines to give this wrong answer."""
        if not self.suspects:
            return
        fit = self._fit(source)
        for index, suspect in enumerate(self.suspects):
            if fit.possible[index] and not suspect.keys().isdisjoint(lines):
                yield {line: change * fit.sizes[index] for line, change in suspect.items()}

    def _ways(self, name: str, source: str) -> Iterator[tuple[int, OtherWay]]:
        if not self.suspects:
            return
        shared = (self._slope(name) != 0) & (self._slope(source) != 0)
        if not shared.any():
            return
        fit = self._fit(source)
        for index in np.flatnonzero(shared & fit.possible).tolist():
            spread = abs(self._slope(name)[index] / self._slope(source)[index])
            noise = spread * self.attempt.noise(source)
            yield index, OtherWay(float(fit.answers[name][index]), frozenset([source]), noise)

    def _slope(self, name: str) -> Array:
        middle, right, left = self._probed(name)
        slope: Array = right - left
        slope[~(np.abs(slope) > SOLVED * np.abs(middle))] = 0.0
        return slope

    def _probed(self, name: str) -> Array:
        """The answer without a slip, and with a trial slip either way, for each suspect."""
        if not self._probes:
            sizes = np.repeat([0.0, PROBE, -PROBE], len(self.suspects))
            shifts = {line: np.tile(change, 3) * sizes for line, change in self._directions.items()}
            found = self.attempt.reworking.run(self.attempt.given, Trials(len(sizes), {}, shifts))
            self._probes = {answer: values.reshape(3, -1) for answer, values in found.items()}
        return self._probes[name]

    def _fit(self, source: str) -> _Fit:
        if source not in self._fits:
            with np.errstate(all="ignore"):
                self._fits[source] = self._solve_for(source)
        return self._fits[source]

    def _solve_for(self, source: str) -> _Fit:
        """`inverse` is exact for most suspects. The secant method does the rest."""
        attempt = self.attempt
        wanted = attempt.given[source]
        middle, right, left = self._probed(source)
        sizes = PROBE * inverse(wanted, middle, right, left)
        sizes[self._slope(source) == 0] = np.nan
        before, miss_before = np.zeros(len(sizes)), middle - wanted
        for round_ in range(REFINEMENTS):
            answers = self._run(sizes)
            miss = answers[source] - wanted
            is_open = np.abs(miss) > SOLVED * (abs(wanted) + np.abs(middle))
            if round_ >= PATIENCE:
                # Where no slip gives the value, the miss stops falling.
                is_open &= np.abs(miss) < np.abs(miss_before) / 2
            if not is_open.any():
                break
            better = sizes - miss * (sizes - before) / (miss - miss_before)
            before, miss_before = sizes, miss
            sizes = np.where(is_open, better, sizes)
        possible = np.abs(miss) <= attempt.noise(source) / 100
        # A slip that would have spoiled a right answer was not made.
        for name in attempt.correct:
            is_off = (
                np.abs(answers[name] - attempt.given[name])
                > 2 * attempt.key.answers[name].tolerance
            )
            possible &= ~(is_off & (self._slope(name) != 0))
        return _Fit(sizes, answers, possible)

    def _run(self, sizes: Array) -> dict[str, Array]:
        shifts = {
            line: np.where(change != 0, change * sizes, 0.0)
            for line, change in self._directions.items()
        }
        return self.attempt.reworking.run(self.attempt.given, Trials(len(sizes), {}, shifts))


def _suspects(reworking: Reworking) -> Iterator[Suspect]:
    """Each result by itself, and each set of lines that repeat one number."""
    tape = reworking.tape
    reached = reworking.reached
    asked = set(tape.asked.values())
    repeats: dict[Hashable, list[int]] = defaultdict(list)
    for line in _written_lines(reworking):
        value = tape.values[line]
        if line not in asked and reached[line].bit_count() > 1:
            yield {line: value or 1.0}
        if value:
            size = f"{abs(value):.8e}"
            repeats[size].append(line)
            if line in tape.ordinates:
                repeats[size, id(tape.ordinates[line].state)].append(line)
    behind = _lines_behind(reworking)
    for lines in dict.fromkeys(map(tuple, repeats.values())):
        # A line that is worked out from another of them has its slip already.
        bits = sum(1 << line for line in lines)
        firsts = [line for line in lines if not behind[line] & bits]
        answers = 0
        for line in firsts:
            answers |= reached[line]
        if len(firsts) > 1 and answers.bit_count() > 1:
            yield {line: tape.values[line] for line in firsts}


def _written_lines(reworking: Reworking) -> list[int]:
    """What a student writes down: results, ordinates, loads, and the constants of equations."""
    tape = reworking.tape
    lines = {*tape.results, *tape.ordinates}
    lines.update(line for step in tape.steps if (line := tape.line_of(step)) is not None)
    lines.update(line for line, tag in tape.tags.items() if tag.role == "load_term")
    return sorted(line for line in lines if line < len(reworking.reached))


def _lines_behind(reworking: Reworking) -> list[int]:
    """For each line, a bit for every line that enters it."""
    behind: list[int] = []
    for step in reworking.tape.lines:
        bits = 0
        for operand in step.operands:
            bits |= behind[operand] | 1 << operand
        behind.append(bits)
    return behind
