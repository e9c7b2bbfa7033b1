"""Judging one problem's numbers, with errors carried forward along the stored steps.

The two-span beam of generator/answer_key/stored_steps.py has the keys δ10 = 180, δ11 = 4,
X1 = −δ10/δ11 = −45 and A = 30 + X1/6 = 22.5. A student writes 200, 4, −50 and 21.67:

    δ10   200 is wrong, but near enough to be an attempt, so it takes the key's place
    δ11   4 is correct
    X1    the steps give −200/4 = −50, so it is carried
    A     the steps give 30 − 50/6 = 21.67, so it is carried

If the sheet asks only for A and B = 60 − X1/3 = 75, then X1 is a hidden step. The same student
writes 21.67 and 76.67. A is wrong, and the slip in X1 that would give it is −4.98. With that slip
the steps give B = 76.66, so B is carried.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ...generator.answer_key.key import Key
from ...generator.answer_key.numeric_key import NumericKey
from ...generator.answer_key.step_list import StepValues
from ..marks import Verdict

# An earlier answer counts as an attempt within this factor of the key.
PLAUSIBLE = 5.0
# Each guess at a hidden slip gives a made-up value one more chance, so they are few.
GUESSES = 6
# A trial slip. It is no round number, so that it hardly ever makes a divisor zero.
PROBE = 0.3719

# What is added to each hidden step.
Slips = dict[int, float]


@dataclass(frozen=True, slots=True)
class Judgement:
    verdict: Verdict
    share: float = 0.0
    hint: str = ""
    followed: float | None = None


CORRECT = Judgement("correct", 1.0)
WRONG = Judgement("wrong")


class _FollowedValue(NamedTuple):
    """What a step gives from the student's earlier answers, with these slips in hidden steps."""

    slips: Slips
    value: float


def judge(key: NumericKey, given: Mapping[str, float]) -> dict[str, Judgement]:
    """A judgement for each value given. A value that is NaN is wrong, and nothing follows from it."""
    if all(key.answers[name].accepts(value) for name, value in given.items()):
        return dict.fromkeys(given, CORRECT)
    tutor = _Tutor(key)
    in_order = sorted(given, key=lambda name: key.answers[name].step)
    return {name: tutor.judge(key.answers[name], given[name]) for name in in_order}


class _Tutor:
    """Goes through the answers in the order of the working. All is filed by the step's position.

    `own` holds the earlier answers that later ones may build on, and `wrong` those of them that
    are wrong in themselves. `guesses` say what may have gone wrong in steps not asked for.
    """

    def __init__(self, key: NumericKey) -> None:
        self.steps = key.steps
        self.hidden = set(key.hidden)
        self.keys = {answer.step: answer for answer in key.answers.values()}
        self.own: dict[int, float] = {}
        self.wrong: set[int] = set()
        self.guesses: list[Slips] = []

    def judge(self, key: Key, value: float) -> Judgement:
        if key.accepts(value):
            self.own[key.step] = value
            return CORRECT
        if not value or math.isnan(value):
            return WRONG
        outcomes = list(self._outcomes(key))
        fitting = [outcome for outcome in outcomes if key.accepts(value, outcome.value)]
        if fitting:
            return self._carry(key, value, fitting)
        explained = _explained(key, value, outcomes)
        if explained or _is_plausible(value, key.value):
            self._guess_slips(key.step, value)
            self.own[key.step] = value
            self.wrong.add(key.step)
        return explained or WRONG

    def _carry(self, key: Key, value: float, fitting: list[_FollowedValue]) -> Judgement:
        """Where only a guess explains the value, the guesses that do not are given up."""
        self.own[key.step] = value
        if all(outcome.slips for outcome in fitting):
            self.guesses = [outcome.slips for outcome in fitting]
        return Judgement("carried", key.carried, followed=fitting[-1].value)

    def _outcomes(self, key: Key) -> Iterator[_FollowedValue]:
        """The values other than the key that the student's own working can lead to."""
        step = key.step
        if not self.steps[step].operands:
            return
        outcomes = [_FollowedValue(slips, self._value(step, slips)) for slips in self.guesses]
        outcomes.append(_FollowedValue({}, self._value(step, {})))
        if self.wrong:
            outcomes.append(_FollowedValue({}, self._value(step, {}, as_written=False)))
        for outcome in outcomes:
            is_key = math.isclose(outcome.value, key.value, rel_tol=1e-9)
            if math.isfinite(outcome.value) and not is_key:
                yield outcome

    def _value(self, last: int, slips: Slips, as_written: bool = True) -> float:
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

    def _guess_slips(self, step: int, value: float) -> None:
        """For each hidden step behind a wrong answer, the slip in it that gives this answer."""
        found: list[Slips] = []
        for hidden in self._hidden_behind(step):
            for earlier in (*self.guesses, {}):
                if hidden in earlier or len(found) == GUESSES:
                    continue
                if guess := self._with_slip_in(hidden, earlier, step, value):
                    found.append(guess)
        self.guesses = (found + self.guesses)[:GUESSES]

    def _with_slip_in(self, hidden: int, earlier: Slips, step: int, value: float) -> Slips | None:
        """The earlier slips and one more, in this hidden step, if that gives the value."""
        middle, right, left = (
            self._value(step, {**earlier, hidden: slip}) for slip in (0, PROBE, -PROBE)
        )
        guess = {**earlier, hidden: PROBE * _inverse(value, middle, right, left)}
        if math.isclose(self._value(step, guess), value, rel_tol=1e-6):
            return guess
        return None

    def _hidden_behind(self, step: int) -> list[int]:
        """The nearest first, and none that lies behind another answer."""
        reached = set(self.steps[step].operands)
        for position in reversed(range(step)):
            if position in reached and position not in self.keys:
                reached.update(self.steps[position].operands)
        return sorted(reached & self.hidden, reverse=True)


def _explained(key: Key, value: float, outcomes: list[_FollowedValue]) -> Judgement | None:
    """The judgement where a known mistake gives the value. It has no hint if several could."""
    mistakes = key.all_mistakes()
    fitting = [mistake for mistake in mistakes if mistake.explains(value)]
    if not fitting:
        return _slip_after_carrying(key, value, outcomes)
    for mistake in fitting:
        if clear := key.told_apart(mistake, mistakes):
            return Judgement("wrong", clear.share, clear.hint)
    return WRONG


def _slip_after_carrying(
    key: Key, value: float, outcomes: list[_FollowedValue]
) -> Judgement | None:
    """A value that follows from the earlier answers but for its sign or unit."""
    for outcome in outcomes:
        if outcome.slips:
            continue
        for slip in key.slips(outcome.value):
            if slip.explains(value):
                return Judgement("wrong", slip.share * key.carried, slip.hint, outcome.value)
    return None


def _is_plausible(value: float, right: float) -> bool:
    return abs(right) / PLAUSIBLE <= abs(value) <= abs(right) * PLAUSIBLE


def _inverse(wanted: float, middle: float, right: float, left: float) -> float:
    """Where f is `wanted`, from f(0), f(1) and f(−1), if f(x) = (a + bx) / (c + dx).

    That covers a step in a sum, in a product and in a divisor. For f(x) = 6 / (2 + x) the three
    values are 3, 2 and 6, and f is 1.5 at x = 2.
    """
    top = (wanted - middle) * (right - left)
    bottom = 2 * (wanted - left) * (right - middle) - top
    return top / bottom if bottom else math.nan
