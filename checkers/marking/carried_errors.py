"""Judging one problem's numbers, with errors carried forward along the stored steps."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ...generator.answer_key.key import Key
from ...generator.answer_key.numeric_key import Scheme
from ...generator.answer_key.step_list import operands, run
from ..marks import Verdict

# An earlier answer counts as an attempt within this factor of the key.
PLAUSIBLE = 5.0
# Each guess at a hidden slip gives a made-up value one more chance, so they are few.
GUESSES = 6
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


def judge(
    scheme: Scheme, keys: Mapping[str, Key], given: Mapping[str, float]
) -> dict[str, Judgement]:
    """A judgement for each value given. A value that is NaN is wrong, and nothing follows from it."""
    if all(keys[name].accepts(value) for name, value in given.items()):
        return dict.fromkeys(given, CORRECT)
    return _Tutor(scheme, keys).judge(given)


class _Tutor:
    """Goes through the answers in the order of the working.

    `own` holds the earlier answers that later ones may build on, and `wrong` those of them that
    are wrong in themselves. `slips` are the guesses at what went wrong in steps not asked for.
    """

    def __init__(self, scheme: Scheme, keys: Mapping[str, Key]) -> None:
        self.steps, self.hidden = scheme["steps"], set(scheme["hidden"])
        self.names = {answer["step"]: name for name, answer in scheme["answers"].items()}
        self.keys = {step: keys[name] for step, name in self.names.items()}
        self.own: dict[int, float] = {}
        self.wrong: set[int] = set()
        self.slips: list[Slips] = [{}]

    def judge(self, given: Mapping[str, float]) -> dict[str, Judgement]:
        found = {}
        for step, name in sorted(self.names.items()):
            if name in given:
                found[name] = self._judge(step, given[name])
        return found

    def _judge(self, step: int, value: float) -> Judgement:
        key = self.keys[step]
        if key.accepts(value):
            self.own[step] = value
            return CORRECT
        if not value or math.isnan(value):
            return Judgement("wrong")
        outcomes = list(self._outcomes(step))
        fitting = [
            (slips, followed) for slips, followed in outcomes if key.accepts(value, followed)
        ]
        if fitting:
            self.own[step] = value
            if all(slips for slips, _ in fitting):
                self.slips = [*(slips for slips, _ in fitting), {}]
            return Judgement("carried", key.carried, followed=fitting[-1][1])
        judgement, is_known = self._explain(key, value, outcomes)
        if is_known or abs(key.value) / PLAUSIBLE <= abs(value) <= abs(key.value) * PLAUSIBLE:
            self._guess_slips(step, value)
            self.own[step] = value
            self.wrong.add(step)
        return judgement

    def _explain(
        self, key: Key, value: float, outcomes: list[tuple[Slips, float]]
    ) -> tuple[Judgement, bool]:
        """Also whether any known mistake gives the value, even one that gets no hint."""
        mistakes = key.all_mistakes()
        fitting = [mistake for mistake in mistakes if mistake.explains(value)]
        for mistake in fitting:
            if clear := key.told_apart(mistake, mistakes):
                return Judgement("wrong", clear.share, clear.hint), True
        for slips, followed in outcomes if not fitting else ():
            for slip in () if slips else key.slips(followed):
                if slip.explains(value):
                    return Judgement("wrong", slip.share * key.carried, slip.hint, followed), True
        return Judgement("wrong"), bool(fitting)

    def _outcomes(self, step: int) -> Iterator[tuple[Slips, float]]:
        """What the step gives from the answers as written, or from their unrounded values."""
        right = self.keys[step].value
        if len(self.steps[step]) > 2:
            for slips in self.slips:
                for as_written in (True, False) if self.wrong and not slips else (True,):
                    value = self._value(step, slips, as_written)
                    if math.isfinite(value) and not math.isclose(value, right, rel_tol=1e-9):
                        yield slips, value

    def _value(self, step: int, slips: Slips, as_written: bool = True) -> float:
        values: list[Any] = []
        for i, line in enumerate(self.steps[:step]):
            if i in self.own and (as_written or i in self.wrong):
                values.append(self.own[i])
                continue
            value = run(line, values)
            if i in self.keys and i not in self.own:
                # A gap may pass on the student's own error, but the key never fills it.
                key = self.keys[i]
                value = math.nan if key.accepts(value) and key.value else value
            values.append(value + slips[i] if i in slips else value)
        result: float = run(self.steps[step], values)
        return result

    def _guess_slips(self, step: int, value: float) -> None:
        """For each hidden step behind a wrong answer, the slip in it that gives this answer."""
        guesses: list[Slips] = []
        for hidden in self._hidden_behind(step):
            for slips in self.slips:
                if hidden not in slips and len(guesses) < GUESSES:
                    probes = (self._value(step, {**slips, hidden: h}) for h in (0, PROBE, -PROBE))
                    guess = {**slips, hidden: PROBE * _inverse(value, *probes)}
                    if math.isclose(self._value(step, guess), value, rel_tol=1e-6):
                        guesses.append(guess)
        self.slips = [*[*guesses, *filter(None, self.slips)][:GUESSES], {}]

    def _hidden_behind(self, step: int) -> list[int]:
        """The nearest first, and none that lies behind another answer."""
        reached = set(operands(self.steps[step]))
        for i in range(step - 1, -1, -1):
            if i in reached and i not in self.keys:
                reached.update(operands(self.steps[i]))
        return sorted(reached & self.hidden, reverse=True)


def _inverse(wanted: float, middle: float, right: float, left: float) -> float:
    """Where f is `wanted`, from f(0), f(1) and f(−1), if f(x) = (a + bx) / (c + dx).

    That covers a step in a sum, in a product and in a divisor.
    """
    top = (wanted - middle) * (right - left)
    bottom = 2 * (wanted - left) * (right - middle) - top
    return top / bottom if bottom else math.nan
