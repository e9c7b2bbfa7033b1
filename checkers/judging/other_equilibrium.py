"""A force that follows from the student's other forces by any equilibrium condition.

The key meets every condition, so only the errors need to be followed. See
solver/methods/equilibrium/conditions.py for an example.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from itertools import islice, product
from typing import NamedTuple

from ...generator.variants.variant import Question
from ...solver.algebra.polynomial import Polynomial
from ...solver.hand.extremes import extreme_place
from ...solver.mechanics.state import State
from ...solver.methods.displacement import DisplacementWorking
from ...solver.methods.equilibrium.conditions import FreeBodyConditions, on_rim
from ...solver.methods.force import ForceWorking
from ...solver.model.quantities import EndMoment, Extreme, Force, Redundant, SectionForce
from ...solver.tasks.working import Working
from .attempt import Attempt, OtherWay
from .other_member import joint_errors

# The most ways through forces that are not asked, for one condition.
MOST_DETOURS = 16
# No lever arm makes the rounding of right answers grow by more than this.
LONGEST_LEVER = 20.0


class ForceError(NamedTuple):
    """By how much the student's force is too large, in kN and m."""

    size: float
    sources: frozenset[str] = frozenset()
    noise: float = 0.0


NO_ERROR = ForceError(0.0)


class _AskedForce(NamedTuple):
    """The answer, in its unit, is `factor` times the `force`."""

    force: Force
    factor: float


class OtherEquilibrium:
    """For the forces of one load case. `cuts` are further places at which a student may cut."""

    def __init__(self, attempt: Attempt, case: str | None, cuts: Collection[Force] = ()) -> None:
        self.attempt = attempt
        self.cuts = cuts
        self.by_displacements: DisplacementWorking | None = None
        self.structure = attempt.reworking.variant.problem.structure
        self.forces: dict[str, _AskedForce] = {}
        self.redundants: set[Force] = set()
        self.extremes: dict[str, tuple[Extreme, State]] = {}
        for part in attempt.reworking.variant.parts:
            working = part.working
            if working and working.state and working.task.case == case:
                if isinstance(working, DisplacementWorking):
                    self.by_displacements = working
                for question in part.questions:
                    self._note(question, working, working.state)
        self._conditions: FreeBodyConditions | None = None

    def follow(self, name: str, settled: Collection[str]) -> OtherWay | None:
        """From the answers that are right, and the `settled` ones that are not."""
        if name not in self.forces and name not in self.extremes:
            return None
        known, pending = self._given_errors(name, settled)
        if not self.by_displacements and not self._may_explain(name, known):
            return None
        if name in self.forces:
            ways = self._ways_to_force(name, known, pending, settled)
        else:
            ways = self._ways_to_extreme(name, known, pending)
        return next(iter(self.attempt.fitting(name, list(ways))), None)

    def errors_after(
        self, settled: Collection[str], forces: Collection[SectionForce]
    ) -> dict[SectionForce, list[ForceError]]:
        """The errors that the `settled` answers can pass on to some of the `cuts`."""
        known, pending = self._given_errors("", settled)
        if not any(error.sources for error in known.values()):
            return {}
        found = {}
        for force in forces:
            rim_force, _ = on_rim(self.structure, force) or (force, 1.0)
            errors = self._errors_of(rim_force, known, pending)
            if passed_on := [error for error in errors if error.sources]:
                found[force] = passed_on
        return found

    def _note(self, question: Question, working: Working, state: State) -> None:
        if question.name not in self.attempt.given:
            return
        quantity = question.quantity
        sign = 1
        if isinstance(quantity, Redundant) and isinstance(working, ForceWorking):
            quantity = working.solution.primary.redundants[quantity.i]
        elif isinstance(quantity, EndMoment):
            member = self.structure.members[quantity.member]
            sign = quantity.sign
            quantity = member.outer("M", 0.0 if quantity.at_start else member.length)
        if isinstance(quantity, Extreme) and quantity.kind == "M":
            self.extremes[question.name] = quantity, state
        elif isinstance(quantity, Force) and (found := on_rim(self.structure, quantity)):
            force, share = found
            self.forces[question.name] = _AskedForce(force, sign * share / question.unit.size)
            if isinstance(question.quantity, Redundant):
                self.redundants.add(force)

    @property
    def conditions(self) -> FreeBodyConditions:
        if self._conditions is None:
            forces = [asked.force for asked in self.forces.values()]
            forces += self.cuts
            for extreme, _ in self.extremes.values():
                forces += self._end_moments(extreme)
            self._conditions = FreeBodyConditions(self.structure, forces)
        return self._conditions

    def _given_errors(
        self, target: str, settled: Collection[str]
    ) -> tuple[dict[Force, ForceError], set[Force]]:
        """The forces to build on, and those that are wrong and may themselves follow from others."""
        attempt = self.attempt
        known = {}
        pending = set()
        for name, (force, factor) in self.forces.items():
            size = (attempt.given[name] - attempt.key.answers[name].value) / factor
            noise = attempt.half_digit(name) / abs(factor)
            if name in settled and math.isfinite(size):
                known[force] = ForceError(size, frozenset([name]), noise)
            elif name in attempt.correct:
                known.setdefault(force, ForceError(size, frozenset(), noise))
            elif name != target:
                pending.add(force)
        return known, pending - known.keys()

    def _may_explain(self, name: str, known: Mapping[Force, ForceError]) -> bool:
        """A quick test, which spares most answers the search for free bodies."""
        if any(error.sources for error in known.values()):
            return True
        if name not in self.forces:
            return False
        miss = self.attempt.given[name] - self.attempt.key.answers[name].value
        rounding = sum(abs(error.size) for error in known.values())
        return abs(miss / self.forces[name].factor) <= LONGEST_LEVER * rounding

    def _ways_to_force(
        self,
        name: str,
        known: Mapping[Force, ForceError],
        pending: set[Force],
        settled: Collection[str],
    ) -> Iterator[OtherWay]:
        force, factor = self.forces[name]
        right = self.attempt.key.answers[name].value
        errors = self._errors_of(force, known, pending) if self._may_explain(name, known) else []
        if self.by_displacements and isinstance(force, SectionForce):
            others = joint_errors(self.attempt, self.by_displacements, force, settled)
            errors += [ForceError(size, frozenset(settled)) for size in others]
        for error in errors:
            yield OtherWay(right + factor * error.size, error.sources, abs(factor) * error.noise)

    def _ways_to_extreme(
        self, name: str, known: Mapping[Force, ForceError], pending: set[Force]
    ) -> Iterator[OtherWay]:
        """The student's diagram is the right one plus a straight line, from either end."""
        extreme, state = self.extremes[name]
        diagram = state.diagram("M", extreme.member)
        unit = self.attempt.reworking.questions[name].unit.size
        for end in self._end_moments(extreme):
            moments = [NO_ERROR, *self._errors_of(end, known, pending)]
            shear = SectionForce("Q", end.member, end.x)
            shears = [NO_ERROR, *self._errors_of(shear, known, pending)]
            for moment, slope in product(moments, shears):
                line = Polynomial((moment.size - slope.size * end.x, slope.size))
                x, value = extreme_place(diagram.plus(line), extreme.sign)
                found = x if extreme.position else value
                noise = moment.noise + slope.noise * abs(x - end.x)
                yield OtherWay(found / unit, moment.sources | slope.sources, noise / unit)

    def _end_moments(self, extreme: Extreme) -> list[SectionForce]:
        length = self.structure.members[extreme.member].length
        return [SectionForce("M", extreme.member, x) for x in (0.0, length)]

    def _errors_of(
        self, force: Force, known: Mapping[Force, ForceError], pending: set[Force]
    ) -> list[ForceError]:
        """A force that is not asked may be right. A reaction or hinge force may also follow."""
        options = {other: [error] for other, error in known.items()}
        if force in self.redundants:
            # It comes before all other forces, so the student cannot have had those right.
            return self._from_given(force, options)
        detours = {}
        for bond in self.conditions.bonds():
            if bond not in {force, *known, *pending}:
                detours[bond] = [NO_ERROR, *self._from_given(bond, options)]
        found = [known[force]] if force in known else []
        for terms in self._solved_for(force, known):
            if pending.isdisjoint(terms):
                found += _sums(terms, detours | options)
        return _distinct(found)

    def _from_given(
        self, force: Force, given: Mapping[Force, list[ForceError]]
    ) -> list[ForceError]:
        found = list(given.get(force, ()))
        for terms in self._solved_for(force, ()):
            if terms.keys() <= given.keys():
                found += _sums(terms, given)
        return _distinct(found)

    def _solved_for(self, force: Force, known: Collection[Force]) -> Iterator[dict[Force, float]]:
        """Each condition that holds this force, as the factors of the other forces."""
        cuts = [force] if isinstance(force, SectionForce) else known
        for forces, factors in self.conditions.around(cuts):
            if force not in forces:
                continue
            column = factors[:, forces.index(force)]
            holds_it = column != 0
            rows = (-factors[holds_it] / column[holds_it, None]).round(9)
            for row in dict.fromkeys(map(tuple, rows.tolist())):
                pairs = zip(forces, row, strict=True)
                yield {other: factor for other, factor in pairs if factor and other != force}


def _sums(
    terms: Mapping[Force, float], errors: Mapping[Force, list[ForceError]]
) -> Iterator[ForceError]:
    forces = [force for force in terms if force in errors]
    for choice in islice(product(*(errors[force] for force in forces)), MOST_DETOURS):
        size = noise = 0.0
        sources: frozenset[str] = frozenset()
        for force, error in zip(forces, choice, strict=True):
            size += terms[force] * error.size
            noise += abs(terms[force]) * error.noise
            sources |= error.sources
        yield ForceError(size, sources, noise)


def _distinct(errors: list[ForceError]) -> list[ForceError]:
    return list({f"{error.size:.5e}": error for error in errors if error.size}.values())
