"""The ways to an answer, and the mistakes, that only the problem solved again can show."""

from collections.abc import Collection, Mapping
from functools import cached_property

from ...generator.formats.marking_rules import KIND_OF
from ...solver.model.quantities import Movement
from .attempt import Attempt, OtherWay
from .known_mistakes import KnownMistakes
from .other_equilibrium import OtherEquilibrium
from .other_moment_line import ways_by_moment_lines
from .other_virtual_state import ways_by_virtual_states
from .shared_slips import SharedSlips

# These are mistakes of method, which are made anew in each integral.
MADE_ANEW = ("stiffness_ratio", "table_factor")
# A wrong formula for a load is one mistake, wherever its result is used.
LOOKED_UP_ONCE = ("span_moment", "fixed_end")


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

    def by_rounded_steps(self, name: str, sources: frozenset[str]) -> OtherWay | None:
        given = self.attempt.given
        if self.attempt.reworking.gives_but_for_rounding(name, given):
            return OtherWay(given[name], sources)
        return None

    def by_other_working(
        self, name: str, wrong: Mapping[str, str], settled: Collection[str]
    ) -> OtherWay | None:
        """`wrong` holds the hint of each answer that is wrong in itself."""
        if not wrong:
            return None
        explanation = self.mistakes.explain(name, ())
        hint = explanation.hint if explanation else ""
        alike = frozenset(other for other in wrong if wrong[other] == hint)
        if hint in LOOKED_UP_ONCE and alike:
            return OtherWay(self.attempt.given[name], alike, hint=hint)
        if KIND_OF.get(hint) not in MADE_ANEW and (way := self.slips.follow(name, wrong)):
            return way
        if not self.is_movement(name):
            return None
        ways = ways_by_virtual_states(self.attempt, name, wrong, self.slips)
        fitting = self.attempt.fitting(name, ways)
        if not fitting:
            fitting = self.attempt.fitting(name, ways_by_moment_lines(self.attempt, name, settled))
        return next(iter(fitting), None)
