"""Choosing results that are sizeable in every variant, differ, and feel each wished feature."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from ...solver.mechanics.self_stresses import take_part
from ...solver.mechanics.statics import Statics
from ...solver.model.quantities import ANGLE, FORCE, LENGTH, MOMENT, Force, Reaction
from .askable_values import Pool
from .draft import Draft, Entry, UnfitError, require
from .seeded_choices import Dice
from .stiffness_probe import Probe, spec_of

SAMPLES = 3
# Below these shares of a state's natural scales, a value is too small to ask for.
LEAST_SHARE = {FORCE: 0.12, MOMENT: 0.04, LENGTH: 0.1, ANGLE: 0.2}
LEAST_ORDINATE = 0.05
LEAST_MOMENT_ORDINATE = 3 * LEAST_ORDINATE  # m
# Whoever overlooks a feature is off by several times the tolerance.
NOTICEABLE = 0.05
# Values whose sizes differ by less than this share count as the same.
ALIKE = 0.02
# A steady value keeps more than this share of its greatest size in every sample.
STEADY = 0.25


@dataclass(frozen=True)
class ChosenResult:
    """`felt` are the features that change it, of those that no earlier result has felt."""

    name: str
    entry: Entry
    felt: list[str]


class ResultChooser:
    """`overlooked` holds, for each feature that no result has felt yet, the draft without it."""

    def __init__(self, draft: Draft, statics: Statics, dice: Dice) -> None:
        self.statics = statics
        self.dice = dice
        spec = spec_of(draft)
        usual = draft.usual_values
        self.usual = Probe.of(spec, usual)
        self.samples = [_sample(draft, dice) for _ in range(SAMPLES)]
        self.probes = [self.usual] + [Probe.of(spec, values) for values in self.samples]
        self.overlooked: dict[str, Probe] = {}
        for feature, (name, factor) in draft.levers.items():
            self.overlooked[feature] = Probe.of(spec, usual | {name: usual[name] * factor})
        if self.usual.structure.hinges:
            self.overlooked["hinge"] = self.usual.without_hinges()
        self._taken: list[float] = []

    def pass_over(self, entries: Iterable[Entry]) -> None:
        """These are asked for already, under other names."""
        self._taken += [self.usual.value(entry) for entry in entries]

    def result(
        self, *pools: Pool, usable: Callable[[Entry], bool] = lambda _: True
    ) -> ChosenResult:
        """One from the first pool that has any, unless a later one feels more features."""
        best: ChosenResult | None = None
        for name, entry in self.in_order(*pools):
            if not self._is_sizeable(entry):
                continue
            felt = self._felt_by(entry)
            feels_more = best is None or len(felt) > len(best.felt)
            if feels_more and self._is_fit(entry) and usable(entry):
                best = ChosenResult(name, entry, felt)
                if len(felt) == len(self.overlooked):
                    break
        if best is None:
            raise UnfitError("nothing to ask")
        for feature in best.felt:
            del self.overlooked[feature]
        self.pass_over([best.entry])
        return best

    def in_order(self, *pools: Pool) -> list[tuple[str, Entry]]:
        """Pool after pool, each one shuffled."""
        options = []
        for pool in pools:
            options += self.dice.shuffled(pool.items())
        return options

    def ordinates(self, of: Entry, places: list[tuple[str, Entry]]) -> Iterator[tuple[str, Entry]]:
        """Places where the influence line has different ordinates that take some working out."""
        of_a_force = "M" not in of
        if of_a_force:
            least = LEAST_ORDINATE
            taken = [1.0]  # The unit load itself takes no working out.
        else:
            least = LEAST_MOMENT_ORDINATE
            taken = []
        for name, place in places:
            value = self.usual.ordinate(of, place)
            at_the_jump = of_a_force and place["at"] == of.get("at")
            if at_the_jump or abs(value) < least or not _is_new(value, taken):
                continue
            if is_steady([probe.ordinate(of, place) for probe in self.probes]):
                taken.append(value)
                yield name, place

    def require_features_felt(self) -> None:
        require(not self.overlooked, f"no result feels {', '.join(self.overlooked)}")

    def _is_sizeable(self, entry: Entry) -> bool:
        dimension = self.usual.quantity(entry).dimension
        value = self.usual.value(entry)
        least = LEAST_SHARE[dimension] * self.usual.scales[dimension]
        return abs(value) >= least and _is_new(value, self._taken)

    def _is_fit(self, entry: Entry) -> bool:
        quantity = self.usual.quantity(entry)
        if isinstance(quantity, Force) and not self._needs_the_method(quantity):
            return False
        return is_steady([probe.value(entry) for probe in self.probes])

    def _needs_the_method(self, force: Force) -> bool:
        statics = self.statics
        if statics.degree > 0:
            (is_indeterminate,) = take_part(statics, statics.self_stresses, [force])
            if not is_indeterminate:
                return False
            (depends_on_stretching,) = take_part(statics, statics.rigid_stresses, [force])
            return not depends_on_stretching
        if isinstance(force, Reaction):
            # A reaction that only hands a load back is no question.
            given = self.usual.reader.values.values()
            return _is_new(self.usual.solution.value(force), given)
        return True

    def _felt_by(self, entry: Entry) -> list[str]:
        value = self.usual.value(entry)
        return [
            feature
            for feature, probe in self.overlooked.items()
            if abs(probe.value(entry) - value) > NOTICEABLE * abs(value)
        ]


def _sample(draft: Draft, dice: Dice) -> dict[str, float]:
    return {
        name: float(dice.pick(parameter.values)) for name, parameter in draft.parameters.items()
    }


def is_steady(values: Sequence[float]) -> bool:
    """Of one sign and about one size, so that other values will hardly bring it near zero."""
    of_one_sign = min(values) * max(values) > 0
    sizes = [abs(value) for value in values]
    return of_one_sign and min(sizes) > STEADY * max(sizes)


def _is_new(value: float, taken: Iterable[float]) -> bool:
    return not any(math.isclose(abs(value), abs(other), rel_tol=ALIKE) for other in taken)
