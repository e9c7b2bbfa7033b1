"""Carried points reward one's own work after a slip, so they need evidence of own work.

Numbers that are invented and followed through look like a paper with a slip in every starting
value. So the slips that nothing explains are weighed against the right answers:

    δ10 wrong, δ11 right, X1 follows     one slip and one right answer: carried
    δ10 and δ11 wrong, X1 follows        two slips and no right answer: not carried
    only A is wrong, all else follows    one slip: carried
"""

from collections.abc import Collection, Mapping

from ...generator.answer_key.numeric_key import NumericKey
from ...generator.answer_key.recorded_working import Tape
from ...generator.answer_key.step_list import ProductStep, QuotientStep, StepValues, SumStep
from ...solver.model.quantities import ReducedLength
from .attempt import significant_digits
from .reworking import Reworking

# Slips of this weight need a right answer beside them, and each further weight of one another.
TOO_MANY = 2.0
# Who invents values has no reason to go wrong again after the start.
LATER_SLIP = 0.5
# A value of one digit is more often invented than calculated, whether it is right or wrong.
ROUND_ANSWER = 0.5
ROUND_SLIP = 1.5
# A value is doubtful below this share of the key, or above this multiple of its terms.
NEXT_TO_NOTHING = 0.01
LARGE = 12.0
DOUBTFUL_SLIP = 2.0
# Nothing is carried from a value above this multiple of its terms.
FAR_OFF = 30.0
# The reasons for withholding points: those that `lack` gives, and another student's values.
WITHHELD = ("no_own_work", "far_off", "copied")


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
        self.evidence = sum(map(self._as_evidence, correct))
        self._sizes: StepValues = []

    def weights(self, slips: Collection[str], starting: Collection[str]) -> dict[str, float]:
        """Of the unexplained `slips`, some of which are in `starting` values."""
        weights = dict.fromkeys(slips, LATER_SLIP)
        for name in starting:
            weights[name] = ROUND_SLIP if self._is_round(name) else 1.0
        return weights

    def lack(self, weights: Mapping[str, float], behind: Collection[str]) -> str:
        """Why an answer with these of the slips `behind` it is not carried, or "" if it is."""
        weights = dict(weights)
        for name in behind:
            value = abs(self.given[name])
            if self.is_far_off(name):
                return "far_off"
            is_tiny = value <= NEXT_TO_NOTHING * abs(self.key.answers[name].value)
            if is_tiny or value > LARGE * self._size(name):
                weights[name] = DOUBTFUL_SLIP
        total = sum(weight for name, weight in weights.items() if not self._is_length(name))
        return "no_own_work" if total >= TOO_MANY + self.evidence else ""

    def is_far_off(self, name: str) -> bool:
        return abs(self.given[name]) > FAR_OFF * self._size(name)

    def _as_evidence(self, name: str) -> float:
        """A zero or a count is easily guessed, and a round number now and then."""
        key = self.key.answers[name]
        if key.count or key.accepts(0.0) or self._is_length(name):
            return 0.0
        return ROUND_ANSWER if self._is_round(name) else 1.0

    def _is_round(self, name: str) -> bool:
        return significant_digits(self.given[name]) == 1

    def _is_length(self, name: str) -> bool:
        """l′ takes one multiplication, so it speaks neither for own work nor against it."""
        if self.reworking is None:
            return False
        return isinstance(self.reworking.questions[name].quantity, ReducedLength)

    def _size(self, name: str) -> float:
        key = self.key.answers[name]
        size = max(abs(key.value), key.tolerance)
        if self.reworking is None or abs(self.given[name]) <= LARGE * size:
            return size
        tape = self.reworking.tape
        if not self._sizes:
            self._sizes = _sizes_of_terms(tape)
        of_terms: float = self._sizes[tape.asked[name]] / self.reworking.questions[name].unit.size
        # Where the working has no terms at all, nothing says how large a slip can be.
        return max(size, of_terms) if of_terms else abs(self.given[name])


def _sizes_of_terms(tape: Tape) -> StepValues:
    """Each line as if no terms cancelled: for 240 − 210 that is 450."""
    sizes: StepValues = []
    for step, value in zip(tape.lines, tape.values, strict=True):
        if isinstance(step, SumStep):
            sizes.append(abs(step.constant) + sum(sizes[operand] for operand in step.operands))
        elif isinstance(step, ProductStep):
            sizes.append(abs(step.run(sizes)))
        elif isinstance(step, QuotientStep) and tape.values[step.denominator]:
            sizes.append(sizes[step.numerator] / abs(tape.values[step.denominator]))
        elif isinstance(value, list):
            sizes.append(0.0)  # A system's unknowns have lines of their own.
        else:
            sizes.append(abs(value))
    return sizes
