"""Proving inequalities between symbolic values. Only symbolic problems import this module."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from .exact import expression_of

# A proof may use known inequalities this many times.
LONGEST_PROOF = 3


@dataclass(frozen=True)
class Inequality:
    """`margin` ≥ 0, or `margin` > 0 if it is `strict`. The margin is a sum without fractions."""

    margin: Any
    strict: bool

    @staticmethod
    def between(lesser: float, greater: float, strict: bool) -> "Inequality":
        difference = sympy.together(expression_of(greater) - expression_of(lesser))
        margin, denominator = sympy.fraction(difference)
        if not denominator.is_positive:
            # A product has the same sign as the quotient.
            margin *= denominator
        return Inequality(sympy.expand(margin), strict)

    def follows_from(self, known: Sequence["Inequality"], steps: int = LONGEST_PROOF) -> bool:
        """Whether it holds for all positive symbols that meet the known inequalities.

        A sum without negative terms is not negative. So the proof removes a negative term by
        taking away a positive multiple of a known margin, and goes on with the rest. To prove
        l² − a² > 0 from l − a > 0, take away a · (l − a), which leaves l² − a·l, and then
        l · (l − a), which leaves 0.

        True is certain. False only says that no proof was found.
        """
        if self.margin.is_positive or (self.margin.is_nonnegative and not self.strict):
            return True
        if steps == 0:
            return False
        for fact in known:
            for rest in self._rests_after(fact):
                if rest.follows_from(known, steps - 1):
                    return True
        return False

    def _rests_after(self, fact: "Inequality") -> list["Inequality"]:
        """What is left to prove, for each way in which the fact removes the first doubtful term."""
        doubtful = self._doubtful_terms()
        if not doubtful:
            return []
        rests = []
        for term in fact._doubtful_terms():
            multiple = doubtful[0] / term
            if multiple.is_positive:
                rest = sympy.expand(self.margin - multiple * fact.margin)
                rests.append(Inequality(rest, self.strict and not fact.strict))
        return rests

    def _doubtful_terms(self) -> list[Any]:
        return [term for term in self.margin.as_ordered_terms() if not term.is_positive]
