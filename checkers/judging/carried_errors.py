"""Errors carried forward along the stored steps.

The two-span beam of generator/answer_key/stored_steps.py has the keys δ10 = 180, δ11 = 4,
X1 = −δ10/δ11 = −45 and A = 30 + X1/6 = 22.5. A student writes 200, 4, −50 and 21.67:

    δ10   200 is wrong, and takes the key's place
    δ11   4 is correct
    X1    the steps give −200/4 = −50, so it follows
    A     the steps give 30 − 50/6 = 21.67, so it follows

If the sheet asks only for A and B = 60 − X1/3 = 75, then X1 is a hidden step. The same student
writes 21.67 and 76.67. A is wrong, and the slip in X1 that would give it is −4.98. With that slip
the steps give B = 76.66, so B follows.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ...generator.answer_key.key import Key
from ...generator.answer_key.numeric_key import NumericKey
from ...generator.answer_key.step_list import StepValues, steps_behind
from ...solver.algebra.linear import Array

# Each guess at a hidden slip gives a made-up value one more chance, so they are few.
GUESSES = 6
# A trial slip. It is no round number, so that it hardly ever makes a divisor zero.
PROBE = 0.3719

Numbers = TypeVar("Numbers", float, Array)


@dataclass(frozen=True)
class Trace:
    """What the stored steps say of an answer that is not correct.

    `followed` is the value that it follows to, if it does. `plain` holds what the earlier answers
    give without any guess, and `sources` those of them that are not correct and enter this one.
    """

    followed: float | None
    plain: tuple[float, ...]
    sources: frozenset[str]


class _Guess(NamedTuple):
    """What is added to some hidden steps, so that they give the wrong answers in `sources`."""

    slips: Mapping[int, float]
    sources: frozenset[str]


NO_GUESS = _Guess({}, frozenset())


class _FollowedValue(NamedTuple):
    guess: _Guess
    value: float


def follow_steps(key: NumericKey, given: Mapping[str, float]) -> dict[str, Trace]:
    """For the answers that are not correct, in the order of the working."""
    tutor = _Tutor(key)
    traces = {}
    for name in sorted(given, key=lambda name: key.answers[name].step):
        if trace := tutor.follow(name, key.answers[name], given[name]):
            traces[name] = trace
    return traces


class _Tutor:
    """Goes through the answers in the order of the working. All is filed by the step's position.

    `own` holds the earlier answers, `differing` the names of those that are not correct, and
    `wrong` those that do not follow either. `guesses` say what may have gone wrong in hidden steps.
    """

    def __init__(self, key: NumericKey) -> None:
        self.steps = key.steps
        self.hidden = set(key.hidden)
        self.keys = {answer.step: answer for answer in key.answers.values()}
        self.own: dict[int, float] = {}
        self.differing: dict[int, str] = {}
        self.wrong: set[int] = set()
        self.guesses: list[_Guess] = []

    def follow(self, name: str, key: Key, value: float) -> Trace | None:
        if key.accepts(value):
            self.own[key.step] = value
            return None
        if math.isnan(value):
            return Trace(None, (), frozenset())
        outcomes = list(self._outcomes(key))
        plain = tuple(outcome.value for outcome in outcomes if outcome.guess is NO_GUESS)
        fitting = [outcome for outcome in outcomes if key.accepts(value, outcome.value)]
        sources = self._sources(key.step)
        followed = None
        if fitting:
            guess, followed = fitting[-1]
            sources |= guess.sources
            # Where only a guess explains the value, the guesses that do not are given up.
            if guess is not NO_GUESS:
                self.guesses = [outcome.guess for outcome in fitting]
        else:
            self._guess_slips(name, key.step, value)
            self.wrong.add(key.step)
        self.own[key.step] = value
        self.differing[key.step] = name
        return Trace(followed, plain, sources)

    def _sources(self, step: int) -> frozenset[str]:
        reached = steps_behind(self.steps, self.steps[step].operands)
        return frozenset(name for position, name in self.differing.items() if position in reached)

    def _outcomes(self, key: Key) -> Iterator[_FollowedValue]:
        """The values other than the key that the student's own working can lead to."""
        step = key.step
        if not self.steps[step].operands:
            return
        outcomes = [_FollowedValue(guess, self._value(step, guess.slips)) for guess in self.guesses]
        outcomes.append(_FollowedValue(NO_GUESS, self._value(step, {})))
        if self.wrong:
            outcomes.append(_FollowedValue(NO_GUESS, self._value(step, {}, as_written=False)))
        for outcome in outcomes:
            is_key = math.isclose(outcome.value, key.value, rel_tol=1e-9)
            if math.isfinite(outcome.value) and not is_key:
                yield outcome

    def _value(self, last: int, slips: Mapping[int, float], as_written: bool = True) -> float:
        """What a step gives from the earlier answers.

        Unless `as_written`, only the wrong ones are taken, and the others are worked out again:
        the student may have gone on with more digits than they wrote down.
        """
        values: StepValues = []
        for position, step in enumerate(self.steps[:last]):
            if position in self.own and (as_written or position in self.wrong):
                values.append(self.own[position])
                continue
            values.append(step.run(values))
            if self._fills_a_gap(position, values[position]):
                values[position] = math.nan
            if position in slips:
                values[position] += slips[position]
        values.append(self.steps[last].run(values))
        result: float = values[last]
        return result

    def _fills_a_gap(self, position: int, value: float) -> bool:
        """An answer left out may pass on the student's own error, but never the key."""
        if position not in self.keys or position in self.own:
            return False
        key = self.keys[position]
        return key.value != 0 and key.accepts(value)

    def _guess_slips(self, name: str, step: int, value: float) -> None:
        """For each hidden step behind a wrong answer, the slip in it that gives this answer."""
        found: list[_Guess] = []
        for hidden in self._hidden_behind(step):
            for earlier in (*self.guesses, NO_GUESS):
                if hidden in earlier.slips or len(found) == GUESSES:
                    continue
                if slips := self._with_slip_in(hidden, earlier.slips, step, value):
                    found.append(_Guess(slips, earlier.sources | {name}))
        self.guesses = (found + self.guesses)[:GUESSES]

    def _with_slip_in(
        self, hidden: int, earlier: Mapping[int, float], step: int, value: float
    ) -> dict[int, float] | None:
        """The earlier slips and one more, in this hidden step, if that gives the value."""
        middle, right, left = (
            self._value(step, {**earlier, hidden: slip}) for slip in (0, PROBE, -PROBE)
        )
        try:
            slips = {**earlier, hidden: PROBE * inverse(value, middle, right, left)}
        except ZeroDivisionError:
            return None
        is_hit = math.isclose(self._value(step, slips), value, rel_tol=1e-6, abs_tol=1e-9)
        return slips if is_hit else None

    def _hidden_behind(self, step: int) -> list[int]:
        """The nearest first, and none that lies behind another answer."""
        reached = steps_behind(self.steps, self.steps[step].operands, stops=self.keys)
        return sorted(reached & self.hidden, reverse=True)


def inverse(wanted: float, middle: Numbers, right: Numbers, left: Numbers) -> Numbers:
    """Where f is `wanted`, from f(0), f(1) and f(−1), if f(x) = (a + bx) / (c + dx).

    That covers a step in a sum, in a product and in a divisor. For f(x) = 6 / (2 + x) the three
    values are 3, 2 and 6, and f is 1.5 at x = 2.
    """
    top = (wanted - middle) * (right - left)
    bottom = 2 * (wanted - left) * (right - middle) - top
    return top / bottom
