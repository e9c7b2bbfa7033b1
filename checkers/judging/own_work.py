"""Carried points reward one's own work after a slip, so they need evidence of own work.

Numbers that are invented and followed through look like a paper with a slip in every value. So an
answer may rest on one slip that nothing explains, and on one more for each right answer.
"""

from collections.abc import Collection, Mapping

from ...generator.answer_key.numeric_key import NumericKey
from ...generator.answer_key.recorded_working import Tape
from ...generator.answer_key.step_list import ProductStep, QuotientStep, StepValues, SumStep
from ...solver.model.quantities import ReducedLength
from .reworking import Reworking

# A value counts as two slips below this share of the key, or above this multiple of its terms.
NEXT_TO_NOTHING = 0.01
LARGE = 5.0
# Nothing is carried from a value above this multiple of its terms.
FAR_OFF = 30.0
# The reasons that `lack` gives.
WITHHELD = ("no_own_work", "far_off")


class OwnWork:
    """`correct` names the right answers. Without a `reworking`, a sum is as large as its key."""

    def __init__(
        self,
        key: NumericKey,
        given: Mapping[str, float],
        correct: Collection[str],
        reworking: Reworking | None,
    ) -> None:
        self.key = key
        self.given = given
        self.reworking = reworking
        self.evidence = len([name for name in correct if self._takes_work(name)])
        self._sizes: StepValues = []

    def lack(self, slips: Collection[str]) -> str:
        """Why nothing is carried from these unexplained wrong answers, or "" if it is."""
        weight = 0
        for name in slips:
            value = abs(self.given[name])
            if value > FAR_OFF * self._size(name):
                return "far_off"
            is_doubtful = self.is_next_to_nothing(name) or value > LARGE * self._size(name)
            weight += 2 if is_doubtful else 1
        return "no_own_work" if weight > 1 + self.evidence else ""

    def is_next_to_nothing(self, name: str) -> bool:
        return abs(self.given[name]) <= NEXT_TO_NOTHING * abs(self.key.answers[name].value)

    def _takes_work(self, name: str) -> bool:
        """Not a zero or a count, which can be guessed, nor l′, which takes one multiplication."""
        key = self.key.answers[name]
        if key.count or key.accepts(0.0):
            return False
        if self.reworking is None:
            return True
        return not isinstance(self.reworking.questions[name].quantity, ReducedLength)

    def _size(self, name: str) -> float:
        key = self.key.answers[name]
        size = max(abs(key.value), key.tolerance)
        if self.reworking is None or abs(self.given[name]) <= LARGE * size:
            return size
        tape = self.reworking.tape
        if not self._sizes:
            self._sizes = sizes_of_terms(tape)
        of_terms: float = self._sizes[tape.asked[name]] / self.reworking.questions[name].unit.size
        # Where the working has no terms to cancel, any value may be a slip.
        return max(size, of_terms) if of_terms else abs(self.given[name])


def sizes_of_terms(tape: Tape) -> StepValues:
    """Each line as if no terms cancelled: for 240 − 210 that is 450."""
    sizes: StepValues = []
    for step, value in zip(tape.lines, tape.values, strict=True):
        if isinstance(step, SumStep):
            sizes.append(abs(step.constant) + sum(sizes[operand] for operand in step.operands))
        elif isinstance(step, ProductStep):
            sizes.append(abs(step.run(sizes)))
        elif isinstance(step, QuotientStep) and tape.values[step.denominator]:
            sizes.append(sizes[step.numerator] / abs(tape.values[step.denominator]))
        else:
            sizes.append(abs(value) if isinstance(value, float | int) else 0.0)
    return sizes
