"""Drafts are made and tried until one meets the wish, is fair, and is as hard as the others."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from statistics import median_low

from ...solver.errors import InputError
from ..fairness import Traits, traits
from ..template import Template
from ..variant import build_variant
from .beams import beam
from .dice import Dice
from .draft import Draft, Entry, UnfitError, require
from .fittings import HANGER, TIE
from .frames import frame
from .loading import add_imposed_actions, add_loads
from .probe import Probe, spec_of
from .results import Chooser, is_steady
from .sizing import add_stiffnesses
from .tasks import task_for
from .trusses import truss
from .unknowns import require_likely_degree, unknowns_of
from .wish import Wish
from .writing import source_of

GRAMMARS = {"beam": beam, "frame": frame, "truss": truss}
# A wish that the first drafts all miss would have too few structures to go round.
FIRST_DRAFTS, DRAFTS = 600, 3000
PILOTS = 9
# How far a structure's effort may be from the one that is usual for its wish, as a factor.
SPREAD = 1.2


@dataclass(frozen=True)
class Invention:
    draft: Draft
    task: Entry
    effort: int

    def template(self, wish: Wish, usual_effort: int) -> Template:
        source = source_of(self.draft, wish, self.task, 5 * round(2 + usual_effort / 10))
        return Template(f"invented-{wish.kind}", f"the invented {wish.kind}", source)


def search(wish: Wish, seed: str) -> Template:
    """Whether a wish can be met never depends on the seed: a pilot stands in if all else fails."""
    pilots = _pilots(wish)
    usual = median_low(pilot.effort for pilot in pilots)
    found = next(_inventions(wish, seed, usual), None)
    found = found or Dice(seed).pick([pilot for pilot in pilots if _is_near(pilot.effort, usual)])
    return found.template(wish, usual)


@lru_cache(maxsize=256)
def _pilots(wish: Wish) -> list[Invention]:
    """The first few structures for a wish show how hard such a structure usually is."""
    if first := next(_inventions(wish, "first pilot", None, FIRST_DRAFTS), None):
        return [first, *islice(_inventions(wish, "pilot", None), PILOTS - 1)]
    more = "raise `unknowns`" if wish.unknowns < 2 else "change `unknowns`"
    remedy = f"Remove a feature, or {more}" if wish.features else more.capitalize()
    raise InputError(f"there is no typical {wish}. {remedy}.")


def _inventions(
    wish: Wish, seed: str, effort: int | None, drafts: int = DRAFTS
) -> Iterator[Invention]:
    for attempt in range(drafts):
        with suppress(UnfitError):
            yield _attempt(wish, Dice(seed, attempt), effort)


def _attempt(wish: Wish, dice: Dice, usual_effort: int | None) -> Invention:
    """The cheap tests come first."""
    draft = GRAMMARS[wish.kind](wish, dice)
    require_likely_degree(draft, wish)
    add_loads(draft, wish, dice)
    # Any stiffness shows that a bar yields, which the count of unknowns depends on.
    unknowns = unknowns_of(_bare(draft, wish).structure, wish)
    if wish.needs_stiffness:
        add_stiffnesses(draft, wish, dice)
    add_imposed_actions(draft, wish, dice)
    chooser = Chooser(draft, unknowns.statics, dice)
    for bar in draft.with_role("bar") if {TIE, HANGER} & {*draft.details} else ():
        require(all(p.value({"N": bar.name}) > 0 for p in chooser.probes), "a tie that is pressed")
    task = task_for(draft, wish, unknowns, chooser)
    template = Invention(draft, task, 0).template(wish, 0)
    first = traits(build_variant(template, chooser.samples[0]))
    # The steps that lead to the answers, and some for each member, whose diagrams are drawn.
    effort = first.steps[0] + 2 * len(draft.pieces)
    require(usual_effort is None or _is_near(effort, usual_effort), "too easy or too hard")
    _require_fair(first, traits(build_variant(template, chooser.samples[1])))
    return Invention(draft, task, effort)


def _bare(draft: Draft, wish: Wish) -> Probe:
    for bar in draft.with_role("bar") if wish.needs_stiffness else ():
        bar.section["EA"] = "EA"
    if wish.kind == "truss" and wish.needs_stiffness:
        draft.section["EA"] = "EA"
    return Probe.of(spec_of(draft), {"k": 1.0, "EA": 1.0} | draft.usual_values)


def _is_near(effort: int, usual: int) -> bool:
    return usual / SPREAD <= effort <= usual * SPREAD


def _require_fair(first: Traits, second: Traits) -> None:
    for name, value in first.answers.items():
        require(is_steady([value, second.answers[name]]), "an answer that may vanish")
    require(not first.flaws and not second.flaws, "unfair")
