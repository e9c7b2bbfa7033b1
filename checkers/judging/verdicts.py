"""Judging one problem's numbers: each is correct, carried, or wrong in itself.

An answer is carried if it follows from the student's other answers: along the stored steps, from a
slip that they share, by any equilibrium condition, or with another virtual state. All but the first
need the problem solved again, which is done only for a paper with an error.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from ...generator.answer_key.key import Key
from ...generator.answer_key.numeric_key import NumericKey
from ...generator.formats.marking_rules import KIND_OF
from ..marks import Verdict
from .attempt import Attempt, OtherWay, working_digits
from .carried_errors import follow_steps
from .known_mistakes import Explanation, KnownMistakes, sign_or_unit
from .other_equilibrium import OtherEquilibrium
from .other_virtual_state import ways_by_virtual_states
from .own_work import OwnWork
from .reworking import Reworking
from .shared_slips import SharedSlips

# These are mistakes of method, which are made anew in each integral.
MADE_ANEW = ("stiffness_ratio", "table_factor")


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


def judge(
    key: NumericKey,
    given: Mapping[str, float],
    rework: Callable[[], Reworking | None],
    digits: int | None = None,
) -> dict[str, Judgement]:
    """A judgement for each value given. A value that is NaN is wrong, and nothing follows from it.

    `digits` is how many the student has worked with, where the values do not show it.
    """
    if all(key.answers[name].accepts(value) for name, value in given.items()):
        return dict.fromkeys(given, CORRECT)
    return _Examiner(key, given, rework(), digits or working_digits(given.values())).judge_all()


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
        self.ways: _OtherWays | None = None
        if reworking:
            self.ways = _OtherWays(Attempt(key, given, correct, digits, reworking))
        self.roots: dict[str, frozenset[str]] = {}
        self.wrong: list[str] = []
        self.unexplained: set[str] = set()

    def judge_all(self) -> dict[str, Judgement]:
        waiting = list(self.traces)
        while waiting:
            # The student may have worked in another order, so any answer may be the next to follow.
            for name in waiting:
                if way := self._way_to(name):
                    self._settle_carried(name, way)
                    break
            else:
                name = waiting[0]
                self._settle_wrong(name)
            waiting.remove(name)
        self._require_own_work()
        return {name: self.judgements[name] for name in self.given}

    def _require_own_work(self) -> None:
        """A wrong starting value counts against all answers, and a later slip against its own."""
        starting = {name for name in self.unexplained if self._is_starting_value(name)}
        for name, roots in self.roots.items():
            judgement = self.judgements[name]
            if judgement.followed is None:
                continue
            behind = roots & self.unexplained - {name}
            lack = self.own_work.lack(behind, starting - {name})
            if lack and judgement.verdict == "carried":
                self.judgements[name] = Judgement("wrong", hint=lack, withheld=True)
            elif lack:
                self.judgements[name] = replace(judgement, share=0.0)
        if self.own_work.lack((), starting):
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
        elif self.ways:
            way = self.ways.by_equilibrium(name, self.roots)
            if way is None and is_ready:
                way = self.ways.by_other_working(name, self.wrong, trace.sources)
        if way is None or self._is_zero_from_zero(name, way):
            return None
        return way

    def _is_zero_from_zero(self, name: str, way: OtherWay) -> bool:
        """δ10 = 0 gives X = 0 without any work."""
        is_nothing = self.own_work.is_next_to_nothing
        return is_nothing(name) and any(
            map(is_nothing, self._roots(way.sources) & self.unexplained)
        )

    def _roots(self, sources: frozenset[str]) -> frozenset[str]:
        return frozenset().union(*(self.roots.get(source, ()) for source in sources))

    def _settle_carried(self, name: str, way: OtherWay) -> None:
        roots = self._roots(way.sources)
        self.roots[name] = roots
        hint = ""
        if self.ways and self.traces[name].followed is None:
            hint = self.ways.repeated_hint(name, [self.judgements[root].hint for root in roots])
        share = self.key.answers[name].carried
        self.judgements[name] = Judgement("carried", share, hint, way.value)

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
        if self.ways:
            return self.ways.mistakes.explain(name, plain)
        slip = sign_or_unit(key, self.given[name], plain)
        return slip[1] if slip else None


class _OtherWays:
    """All that needs the problem solved again. Each part is set up when it is first needed."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self._equilibria: dict[str | None, OtherEquilibrium] = {}

    @cached_property
    def mistakes(self) -> KnownMistakes:
        return KnownMistakes(self.attempt)

    @cached_property
    def slips(self) -> SharedSlips:
        return SharedSlips(self.attempt)

    def by_equilibrium(self, name: str, settled: Mapping[str, object]) -> OtherWay | None:
        case = self.attempt.reworking.workings[name].task.case
        if case not in self._equilibria:
            self._equilibria[case] = OtherEquilibrium(self.attempt, case)
        return self._equilibria[case].follow(name, settled)

    def by_other_working(
        self, name: str, wrong: list[str], sources: frozenset[str]
    ) -> OtherWay | None:
        """`sources` are the wrong and carried answers that enter this one."""
        if not wrong:
            return None
        way = None
        if not self._repeats_mistake_of_method(name):
            way = self.slips.follow(name, wrong)
        if way is None:
            ways = ways_by_virtual_states(self.attempt, name, wrong, self.slips)
            way = next(iter(self.attempt.fitting(name, ways)), None)
        if way is None:
            return None
        return way._replace(sources=way.sources | sources)

    def repeated_hint(self, name: str, earlier_hints: list[str]) -> str:
        """A carried answer that shows the same mistake again says so too."""
        if not any(earlier_hints):
            return ""
        explanation = self.mistakes.explain(name, ())
        if explanation and explanation.hint in earlier_hints:
            return explanation.hint
        return ""

    def _repeats_mistake_of_method(self, name: str) -> bool:
        explanation = self.mistakes.explain(name, ())
        return explanation is not None and KIND_OF.get(explanation.hint) in MADE_ANEW
