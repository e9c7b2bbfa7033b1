"""Drafts are made and tried until one meets the wish, is fair, and is as hard as the others."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from ...errors import InputError
from ..fairness.rules import VariantTraits, traits
from ..formats.template import Template
from ..variants.variant import build_variant
from .beams import beam
from .choose_results import ResultChooser, is_steady
from .draft import Draft, Entry, UnfitError, require
from .effort import Effort, parts_of, steps_of, usual_effort
from .fittings import HANGER, TIE
from .frames import frame
from .loading import add_imposed_actions, add_loads
from .seeded_choices import Dice
from .sizing import add_stiffnesses
from .stability import require_stable_throughout
from .task_entries import task_for
from .to_toml import source_of
from .trusses import truss
from .unknowns import require_likely_degree, unknowns_of
from .wish import Wish

GRAMMARS = {"beam": beam, "frame": frame, "truss": truss}
# A wish that the first drafts all miss would have too few structures to go round.
FIRST_DRAFTS, DRAFTS = 600, 3000
PILOTS = 9


@dataclass(frozen=True)
class Invention:
    draft: Draft
    task: Entry
    effort: Effort


def template_for(wish: Wish, seed: str) -> Template:
    """Whether a wish can be met never depends on the seed: a pilot stands in if all else fails."""
    pilots = _pilots(wish)
    usual = usual_effort([pilot.effort for pilot in pilots])
    found = next(_inventions(wish, seed, usual), None)
    found = found or Dice(seed).pick([pilot for pilot in pilots if usual.allows(pilot.effort)])
    return _template(found.draft, wish, found.task, usual.minutes)


def _template(draft: Draft, wish: Wish, task: Entry, minutes: int) -> Template:
    source = source_of(draft, wish, task, minutes)
    return Template(f"invented-{wish.kind}", f"the invented {wish.kind}", source)


@lru_cache(maxsize=256)
def _pilots(wish: Wish) -> list[Invention]:
    """The first few structures for a wish show how hard such a structure usually is."""
    if first := next(_inventions(wish, "first pilot", None, FIRST_DRAFTS), None):
        return [first, *islice(_inventions(wish, "pilot", None), PILOTS - 1)]
    more = "raise `unknowns`" if wish.unknowns < 2 else "change `unknowns`"
    remedy = f"Remove a feature, or {more}" if wish.features else more.capitalize()
    raise InputError(f"there is no typical {wish}. {remedy}.")


def _inventions(
    wish: Wish, seed: str, usual: Effort | None, drafts: int = DRAFTS
) -> Iterator[Invention]:
    for attempt in range(drafts):
        with suppress(UnfitError):
            yield _attempt(wish, Dice(seed, attempt), usual)


def _attempt(wish: Wish, dice: Dice, usual: Effort | None) -> Invention:
    """The cheap tests come first."""
    draft = GRAMMARS[wish.kind](wish, dice)
    require_likely_degree(draft, wish)
    parts = parts_of(draft, wish)
    require(not usual or usual.allows_parts(parts), "too small or too large")
    add_loads(draft, wish, dice)
    unknowns = unknowns_of(draft, wish)
    if wish.needs_stiffness:
        add_stiffnesses(draft, wish, dice)
    add_imposed_actions(draft, wish, dice)
    chooser = ResultChooser(draft, unknowns.statics, dice)
    for bar in draft.with_role("bar") if {TIE, HANGER} & {*draft.details} else ():
        require(all(p.value({"N": bar.name}) > 0 for p in chooser.probes), "a tie that is pressed")
    task = task_for(draft, wish, unknowns, chooser)
    template = _template(draft, wish, task, minutes=1)
    variant = build_variant(template, chooser.samples[0])
    first = traits(variant)
    effort = Effort(parts, steps_of(variant, first))
    require(not usual or usual.allows(effort), "too easy or too hard")
    require(not first.flaws, "unfair")
    # Rounding only bites in a system of equations, so that gets a further trial.
    for values in chooser.samples[1 : 2 + (wish.unknowns > 1)]:
        _require_fair(traits(build_variant(template, values)), first)
    if wish.kind == "frame" or wish.has("inclined"):
        require_stable_throughout(draft, unknowns.redundants)
    return Invention(draft, task, effort)


def _require_fair(found: VariantTraits, first: VariantTraits) -> None:
    require(not found.flaws, "unfair")
    for name, value in found.answers.items():
        require(is_steady([value, first.answers[name]]), "an answer that may vanish")
