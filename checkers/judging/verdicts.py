"""Judging one problem's numbers: each is correct, carried, or wrong in itself.

An answer is carried if it follows from the student's other answers: along the stored steps, from a
slip that they share, by any equilibrium condition, or with another virtual state. All but the first
need the problem solved again, which is done only for a paper with an error.
"""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...generator.answer_key.key import Key
from ...generator.answer_key.numeric_key import NumericKey
from ..marks import Verdict
from .attempt import Attempt, OtherWay, working_digits
from .carried_errors import follow_steps
from .known_mistakes import Explanation, sign_or_unit
from .misreading import MISREAD, misread_answers
from .other_routes import other_routes
from .own_work import OwnWork
from .reworking import Reworking
from .second_look import SecondLook

# A value below this share of its key is zero.
ZERO = 1e-6


@dataclass(frozen=True, slots=True)
class Judgement:
    """`withheld` says that the `hint` is the reason why a value that follows is not carried."""

    verdict: Verdict
    share: float = 0.0
    hint: str = ""
    followed: float | None = None
    withheld: bool = False


CORRECT = Judgement("correct", 1.0)
WRONG = Judgement("wrong")


# Answers of zero or of absurd size lead to values that are not finite, and these fit nothing.
@np.errstate(all="ignore")
def judge(
    key: NumericKey,
    given: Mapping[str, float],
    rework: Callable[[], Reworking | None],
    void: Collection[str] = (),
    digits: int | None = None,
) -> dict[str, Judgement]:
    """A judgement for each value given. A value that is NaN is wrong, and nothing follows from it.

    A `void` answer is never held against the student.
    `digits` is how many the student has worked with, where the values do not show it.
    """
    if all(key.answers[name].accepts(value) for name, value in given.items()):
        return dict.fromkeys(given, CORRECT)
    digits = digits or working_digits(given.values())
    printed = rework()
    best = _judged(key, given, printed, void, digits)
    if printed is None or _count_wrong(best) < 2:
        return best
    for route_key, route in other_routes(key, printed):
        judgements = _judged(route_key, given, route, void, digits)
        if _count_wrong(judgements) < _count_wrong(best):
            best = judgements
    return best


def _count_wrong(judgements: Mapping[str, Judgement]) -> int:
    return sum(judgement.verdict == "wrong" for judgement in judgements.values())


def _judged(
    key: NumericKey,
    given: Mapping[str, float],
    reworking: Reworking | None,
    void: Collection[str],
    digits: int,
) -> dict[str, Judgement]:
    examiner = _Examiner(key, given, reworking, digits)
    examiner.settle_all()
    if misread := examiner.as_misread():
        return misread
    examiner.require_own_work(void)
    return {name: examiner.judgements[name] for name in given}


class _Examiner:
    """Settles the answers that are not correct, each after those that it follows from.

    `roots` holds, for each of them, the answers behind it that are wrong in themselves.
    """

    def __init__(
        self, key: NumericKey, given: Mapping[str, float], reworking: Reworking | None, digits: int
    ) -> None:
        self.key = key
        self.given = given
        correct = frozenset(n for n, value in given.items() if key.answers[n].accepts(value))
        self.judgements = dict.fromkeys(correct, CORRECT)
        self.traces = follow_steps(key, given)
        self.own_work = OwnWork(key, given, correct, reworking)
        self.second_look: SecondLook | None = None
        if reworking:
            self.second_look = SecondLook(Attempt(key, given, correct, digits, reworking))
        self.roots: dict[str, frozenset[str]] = {}
        self.wrong: list[str] = []
        self.unexplained: set[str] = set()

    def settle_all(self) -> None:
        waiting = list(self.traces)
        while waiting:
            # The student may have worked in another order, so any answer may be the next to follow.
            for name in waiting:
                if way := self._way_to(name):
                    self._settle_carried(name, way)
                    break
            else:
                name = self._likeliest_slip(waiting)
                self._settle_wrong(name)
            waiting.remove(name)

    def as_misread(self) -> dict[str, Judgement] | None:
        """Where several slips are all one misread value, only the first answer is wrong."""
        if not self.second_look or len(self.wrong) < 2 or not self.unexplained:
            return None
        if all(map(self._is_zero, self.traces)):
            return None  # Zeros show no work, whichever value would give them.
        answers = misread_answers(self.second_look.attempt)
        if answers is None:
            return None
        judgements = dict.fromkeys(self.given, CORRECT)
        for name in self.traces:
            judgements[name] = Judgement(
                "carried", self.key.answers[name].carried, "", answers[name]
            )
        first = self.wrong[0]
        share = self.key.answers[first].share_for(MISREAD)
        return judgements | {first: Judgement("wrong", share, MISREAD)}

    def _likeliest_slip(self, waiting: list[str]) -> str:
        """The first in the working, unless it is more likely to follow from another.

        Displacements are found from forces, and a value that is far off from one that is less so.
        """
        ready = [name for name in waiting if self.traces[name].sources <= self.roots.keys()]

        def rank(name: str) -> tuple[bool, bool]:
            is_movement = self.second_look is not None and self.second_look.is_movement(name)
            return is_movement, self.own_work.is_far_off(name)

        return min(ready, key=rank)

    def require_own_work(self, void: Collection[str]) -> None:
        slips = self.unexplained.difference(void)
        weights = self.own_work.weights(slips, set(filter(self._is_starting_value, slips)))
        for name, roots in self.roots.items():
            judgement = self.judgements[name]
            if judgement.followed is None:
                continue
            lack = self.own_work.lack(weights, behind=(roots & slips) - {name})
            if lack and judgement.verdict == "carried":
                self.judgements[name] = Judgement("wrong", hint=lack, withheld=True)
            elif lack:
                self.judgements[name] = replace(judgement, share=0.0)
        if self.own_work.lack(weights, behind=()):
            # Among numbers that look invented, a round one that fits a mistake says nothing.
            self.judgements |= dict.fromkeys(self.unexplained, WRONG)

    def _is_starting_value(self, name: str) -> bool:
        """Whether it has no error to follow from."""
        return self.roots[name] == {name}

    def _way_to(self, name: str) -> OtherWay | None:
        value = self.given[name]
        is_broken_count = self.key.answers[name].count and not float(value).is_integer()
        if math.isnan(value) or is_broken_count:
            return None
        trace = self.traces[name]
        is_ready = trace.sources <= self.roots.keys()
        way = None
        if trace.followed is not None and is_ready:
            way = OtherWay(trace.followed, trace.sources)
        elif self.second_look:
            way = self.second_look.by_equilibrium(name, self.roots)
            has_no_blank_behind = any(map(math.isfinite, trace.plain))
            may_be_rounded = bool(trace.sources) and has_no_blank_behind
            if way is None and is_ready and may_be_rounded:
                way = self.second_look.by_rounded_steps(name, trace.sources)
            if way is None and is_ready:
                way = self._by_other_working(name, self.second_look)
        if way is None or self._is_zero_from_zero(name, way):
            return None
        return way

    def _by_other_working(self, name: str, second_look: SecondLook) -> OtherWay | None:
        hints = {wrong: self.judgements[wrong].hint for wrong in self.wrong}
        way = second_look.by_other_working(name, hints, self.roots)
        if way is None:
            return None
        return way._replace(sources=way.sources | self.traces[name].sources)

    def _is_zero_from_zero(self, name: str, way: OtherWay) -> bool:
        """δ10 = 0 gives X = 0 without any work."""
        slips = self._roots(way.sources) & self.unexplained
        return self._is_zero(name) and any(map(self._is_zero, slips))

    def _is_zero(self, name: str) -> bool:
        return abs(self.given[name]) <= ZERO * abs(self.key.answers[name].value)

    def _roots(self, sources: frozenset[str]) -> frozenset[str]:
        return frozenset().union(*(self.roots.get(source, ()) for source in sources))

    def _settle_carried(self, name: str, way: OtherWay) -> None:
        self.roots[name] = self._roots(way.sources)
        share = self.key.answers[name].carried
        self.judgements[name] = Judgement("carried", share, way.hint, way.value)

    def _settle_wrong(self, name: str) -> None:
        key = self.key.answers[name]
        earlier = self._roots(self.traces[name].sources)
        self.roots[name] = earlier | {name}
        self.judgements[name] = WRONG
        if math.isnan(self.given[name]):
            return
        self.wrong.append(name)
        explanation = self._explain(key, name)
        if explanation is None or explanation.may_be_chance:
            self.unexplained.add(name)
        if explanation is None:
            return
        share = key.share_for(explanation.hint)
        if explanation.instead is not None:
            share *= key.carried
        self.judgements[name] = Judgement("wrong", share, explanation.hint, explanation.instead)

    def _explain(self, key: Key, name: str) -> Explanation | None:
        plain = self.traces[name].plain
        if key.count:
            return None
        if self.second_look:
            return self.second_look.mistakes.explain(name, plain)
        slip = sign_or_unit(key, self.given[name], plain)
        return slip[1] if slip else None
