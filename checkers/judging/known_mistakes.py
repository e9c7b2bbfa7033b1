"""Naming the mistake behind a wrong value. No hint is better than a false one.

The working is run with each known mistake, from the student's own earlier answers. A mistake is
named if it gives the value as closely as rounding allows, and closer than chance would. Where
several do, the other answers decide: Ic/I inverted and ql²/2 for ql²/8 can give the same δ10, but
only the first spoils δ11 too.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...generator.answer_key.key import Key, Mistake
from ...generator.answer_key.recorded_working import Tape
from ...generator.answer_key.step_list import StepValues, SumStep
from ...generator.answer_key.typical_mistakes import typical_mistakes
from ...generator.formats.marking_rules import KIND_OF
from ...solver.hand.integral_table import TAKEN_FOR_SPAN_MOMENT
from .attempt import Attempt, significant_digits
from .reworking import Flags, Trials, by_line

# The most that an unrelated value may have of coming as close to some mistake.
CHANCE = 0.004
# Terms whose given values come in other units, such as a settlement in cm.
TERMS_WITH_UNITS = ("support_term", "temperature_term", "spring_term", "bar_term")
TERM_POWERS = (1e2, 1e3)
# It bounds time and memory for workings that nobody does by hand.
MOST_CANDIDATES = 1500
ROUND_DIGITS = 2
ROUND_OFF = 1e-9


class Explanation(NamedTuple):
    """The `hint` is empty where mistakes of several kinds fit alike.

    `instead` is what the earlier answers lead to, if the mistake was made on top of an error.
    It `may_be_chance` that a round value fits, unless another answer shows the same mistake.
    """

    hint: str
    instead: float | None = None
    may_be_chance: bool = False


@dataclass(frozen=True)
class _PossibleMistake:
    """A `typical` mistake is a habit. The others are slips in one place, of which there are many."""

    hint: str
    typical: bool
    scales: Mapping[int, float] = field(default_factory=dict)
    shifts: Mapping[int, float] = field(default_factory=dict)


NO_MISTAKE = _PossibleMistake("", typical=True)


class KnownMistakes:
    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        reworking = attempt.reworking
        tape = reworking.tape
        self.candidates = [NO_MISTAKE]
        self.candidates += [
            _PossibleMistake(hint, True, lines) for hint, lines in typical_mistakes(tape)
        ]
        self.candidates += _in_whole_parabola(tape)
        self.candidates += _in_one_place(tape)
        self.candidates += _in_one_term(tape, reworking.own_values(attempt.given))
        del self.candidates[MOST_CANDIDATES:]
        scales = by_line([candidate.scales for candidate in self.candidates], 1.0)
        shifts = by_line([candidate.shifts for candidate in self.candidates], 0.0)
        self.values = reworking.run(attempt.given, Trials(len(self.candidates), scales, shifts))
        self._typical = np.array([candidate.typical for candidate in self.candidates])

    def explain(self, name: str, followed: Sequence[float]) -> Explanation | None:
        """`followed` is what the earlier answers lead to, where that is not the key."""
        attempt = self.attempt
        key = attempt.key.answers[name]
        given = attempt.given[name]
        slip = sign_or_unit(key, given, followed)
        if slip and abs(given - slip[0].value) <= attempt.noise(name):
            return slip[1]
        if in_working := self._in_working(name):
            return in_working
        return slip[1] if slip else None

    def _in_working(self, name: str) -> Explanation | None:
        fitting = self._fitting(name)
        if not fitting:
            return None
        support = {index: self._support(index, name) for index in fitting}
        best = [index for index in fitting if support[index] == max(support.values())]
        is_supported = support[best[0]] > 0
        # A slip in one line can show in several answers by itself, and a habit cannot.
        is_habit = is_supported and any(len(self.candidates[i].scales) > 1 for i in best)
        if not is_habit and not any(self._beats_chance(index, name) for index in best):
            return None
        is_round = significant_digits(self.attempt.given[name]) <= ROUND_DIGITS
        plain = float(self.values[name][0])
        instead = None if self.attempt.key.answers[name].accepts(plain) else plain
        return Explanation(
            _one_hint([self.candidates[index] for index in best]),
            instead,
            is_round and not is_supported,
        )

    def _fitting(self, name: str) -> list[int]:
        attempt = self.attempt
        key = attempt.key.answers[name]
        given = attempt.given[name]
        values = self.values[name]
        reach = min(attempt.noise(name), max(key.reach(given), 2 * attempt.half_digit(name)))
        found = []
        for index in np.flatnonzero(self._changed(name) & (np.abs(values - given) <= reach)):
            # Whoever leaves out all the work has zero too.
            if given or self.candidates[index].hint == "term_sign":
                found.append(int(index))
        return found

    def _changed(self, name: str) -> Flags:
        """Which mistakes show in this answer."""
        values = self.values[name]
        shows: Flags = np.abs(values - values[0]) > self.attempt.key.answers[name].tolerance
        return shows

    def _support(self, index: int, besides: str) -> int:
        """One for each other answer that the mistake explains, less one if it would spoil any."""
        attempt = self.attempt
        explained = 0
        spoils = False
        for name, given in attempt.given.items():
            if name == besides or not self._changed(name)[index]:
                continue
            if abs(given - self.values[name][index]) <= attempt.noise(name):
                explained += 1
            else:
                spoils = True
        return explained - 1 if spoils else explained

    def _beats_chance(self, index: int, name: str) -> bool:
        """The denser the mistakes lie around the value, the closer this one must come."""
        given = self.attempt.given[name]
        values = self.values[name]
        stretch = max(abs(given), abs(values[0]))
        rivals = self._changed(name) & (np.abs(values - given) <= stretch / 2)
        if self.candidates[index].typical:
            rivals &= self._typical
        count = len(set(np.round(values[rivals] / stretch, 6).tolist()))
        return bool(2 * abs(given - values[index]) * count <= CHANCE * stretch)


def sign_or_unit(
    key: Key, given: float, followed: Sequence[float]
) -> tuple[Mistake, Explanation] | None:
    """The right value, or one that follows from the earlier answers, but for its sign or unit."""
    unscaled = [mistake for mistake in key.all_mistakes() if mistake.hint == "unscaled"]
    for mistake in (*unscaled, *key.slips(key.value)):
        if mistake.explains(given):
            return mistake, Explanation(mistake.hint)
    for value in followed:
        for mistake in key.slips(value):
            if mistake.explains(given):
                return mistake, Explanation(mistake.hint, value)
    return None


def _one_hint(candidates: Sequence[_PossibleMistake]) -> str:
    """Mistakes of one kind are named by that kind, unless just one of them is typical."""
    kinds = {KIND_OF[candidate.hint] for candidate in candidates}
    if len(kinds) > 1:
        return ""
    hints = {candidate.hint for candidate in candidates if candidate.typical}
    if not hints:
        hints = {candidate.hint for candidate in candidates}
    return hints.pop() if len(hints) == 1 else kinds.pop()


def _in_one_place(tape: Tape) -> Iterator[_PossibleMistake]:
    """A wrong formula for one load, and a wrong unit in one term."""
    alike: dict[tuple[str, str, str], dict[int, float]] = defaultdict(dict)
    for line, tag in tape.tags.items():
        # Both ends of a member, and several tables, may hold the same moment.
        size = f"{abs(tape.values[line]):.8e}"
        for name, factor in tag.confusions.items():
            alike[tag.role, name, size][line] = factor
        if tag.role in TERMS_WITH_UNITS:
            for power in TERM_POWERS:
                yield _PossibleMistake("term_unit", False, {line: power})
    for (role, _, _), lines in alike.items():
        yield _PossibleMistake(role, True, lines)


def _in_whole_parabola(tape: Tape) -> Iterator[_PossibleMistake]:
    """A wrong ql²/8 in the load state's diagram, from which ordinates are then read too."""
    tagged = {
        line: tag
        for line, tag in tape.tags.items()
        if (tag.role, tag.detail) == ("span_moment", "parabola")
    }
    heights = {f"{abs(tape.values[line]) / 8:.8e}" for line in tagged}
    read_off = [line for line in tape.ordinates if f"{abs(tape.values[line]):.8e}" in heights]
    if read_off:
        for factor in TAKEN_FOR_SPAN_MOMENT.values():
            yield _PossibleMistake("span_moment", True, dict.fromkeys([*tagged, *read_off], factor))


def _in_one_term(tape: Tape, values: StepValues) -> Iterator[_PossibleMistake]:
    for line, step in enumerate(tape.lines):
        if not isinstance(step, SumStep) or not step.terms:
            continue
        terms = [step.constant, *(values[operand] * sign for operand, sign in step.terms)]
        terms = [term for term in terms if abs(term) > ROUND_OFF * max(map(abs, terms))]
        if len(terms) > 1:
            for term in terms:
                yield _PossibleMistake("term_sign", False, shifts={line: -2 * term})
                yield _PossibleMistake("missing_term", False, shifts={line: -term})
