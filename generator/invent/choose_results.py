"""Choosing results that are sizeable in every variant, differ, and feel each wished feature."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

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
# Whoever overlooks a feature is off by several times the tolerance.
NOTICEABLE = 0.05


class ResultChooser:
    """`overlooked` holds, for each feature that no result has felt yet, the draft without it."""

    def __init__(self, draft: Draft, statics: Statics, dice: Dice) -> None:
        self.statics, self.dice = statics, dice
        spec, usual = spec_of(draft), draft.usual_values
        self.usual = Probe.of(spec, usual)
        self.samples = [
            {name: float(dice.pick(p.values)) for name, p in draft.parameters.items()}
            for _ in range(SAMPLES)
        ]
        self.probes = [self.usual, *(Probe.of(spec, values) for values in self.samples)]
        self.overlooked = {
            feature: Probe.of(spec, usual | {name: usual[name] * factor})
            for feature, (name, factor) in draft.levers.items()
        }
        if self.usual.structure.hinges:
            self.overlooked["hinge"] = self.usual.without_hinges()
        self._taken: list[float] = []

    def pass_over(self, entries: Iterable[Entry]) -> None:
        """These are asked for already, under other names."""
        self._taken += [self.usual.value(entry) for entry in entries]

    def result(self, *pools: Pool, usable: Callable[[Entry], bool] = bool) -> Pool:
        """One from the first pool that has any, unless a later one feels more features."""
        best: tuple[str, Entry, list[str]] | None = None
        for name, entry in self.in_order(*pools):
            felt = self._felt_by(entry) if self._is_sizeable(entry) else None
            if felt is None or (best and len(felt) <= len(best[2])):
                continue
            if self._is_fit(entry) and usable(entry):
                best = name, entry, felt
                if len(felt) == len(self.overlooked):
                    break
        if best is None:
            raise UnfitError("nothing to ask")
        name, entry, felt = best
        self.overlooked = {f: probe for f, probe in self.overlooked.items() if f not in felt}
        self.pass_over([entry])
        return {name: entry}

    def in_order(self, *pools: Pool) -> list[tuple[str, Entry]]:
        return [option for pool in pools for option in self.dice.shuffled(pool.items())]

    def ordinates(self, of: Entry, places: list[tuple[str, Entry]]) -> Iterator[tuple[str, Entry]]:
        """Places where the influence line has different ordinates that take some working out."""
        taken, least = ([], 3 * LEAST_ORDINATE) if "M" in of else ([1.0], LEAST_ORDINATE)
        for name, place in places:
            value = self.usual.ordinate(of, place)
            at_the_cut = place["at"] == of.get("at") and "M" not in of
            if at_the_cut or abs(value) < least or not _is_new(value, taken):
                continue
            if is_steady([probe.ordinate(of, place) for probe in self.probes]):
                taken.append(value)
                yield name, place

    def require_features_felt(self) -> None:
        require(not self.overlooked, f"no result feels {', '.join(self.overlooked)}")

    def _is_sizeable(self, entry: Entry) -> bool:
        dimension, value = self.usual.quantity(entry).dimension, self.usual.value(entry)
        least = LEAST_SHARE[dimension] * self.usual.scales[dimension]
        return abs(value) >= least and _is_new(value, self._taken)

    def _is_fit(self, entry: Entry) -> bool:
        quantity = self.usual.quantity(entry)
        if isinstance(quantity, Force) and not self._needs_the_method(quantity):
            return False
        return is_steady([probe.value(entry) for probe in self.probes])

    def _needs_the_method(self, force: Force) -> bool:
        statics = self.statics
        if not statics.degree:
            # A reaction that only hands a load back is no question.
            given = self.usual.scope.values.values()
            return not isinstance(force, Reaction) or _is_new(
                self.usual.solution.value(force), given
            )
        (redundant,) = take_part(statics, statics.self_stresses, [force])
        return redundant and not take_part(statics, statics.rigid_stresses, [force])[0]

    def _felt_by(self, entry: Entry) -> list[str]:
        value = self.usual.value(entry)
        return [
            feature
            for feature, probe in self.overlooked.items()
            if abs(probe.value(entry) - value) > NOTICEABLE * abs(value)
        ]


def is_steady(values: Sequence[float]) -> bool:
    """Of one sign and about one size, so that other values will hardly bring it near zero."""
    sizes = [abs(value) for value in values]
    return min(values) * max(values) > 0 and min(sizes) > 0.25 * max(sizes)


def _is_new(value: float, taken: Iterable[float]) -> bool:
    return not any(math.isclose(abs(value), abs(other), rel_tol=0.02) for other in taken)
