"""The ways to an answer, and the mistakes, that only the problem solved again can show."""

from collections.abc import Collection
from functools import cached_property

from ...generator.formats.marking_rules import KIND_OF
from ...solver.model.quantities import Movement
from .attempt import Attempt, OtherWay
from .known_mistakes import KnownMistakes
from .other_equilibrium import OtherEquilibrium
from .other_virtual_state import ways_by_virtual_states
from .shared_slips import SharedSlips

# These are mistakes of method, which are made anew in each integral.
MADE_ANEW = ("stiffness_ratio", "table_factor")


class SecondLook:
    """Each part is set up when it is first needed."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self._equilibria: dict[str | None, OtherEquilibrium] = {}

    @cached_property
    def mistakes(self) -> KnownMistakes:
        return KnownMistakes(self.attempt)

    @cached_property
    def slips(self) -> SharedSlips:
        return SharedSlips(self.attempt)

    def is_movement(self, name: str) -> bool:
        return isinstance(self.attempt.reworking.questions[name].quantity, Movement)

    def by_equilibrium(self, name: str, settled: Collection[str]) -> OtherWay | None:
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
