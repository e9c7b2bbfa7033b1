"""Drafts are made and tried until one meets the wish, is fair, and is as hard as the others.

Nothing is repaired: a draft that fails a test is thrown away. Each attempt has its own dice, from
the seed and the attempt's number, so it does not matter how far the earlier ones got.

Take a beam for the force method with one unknown. First come nine pilots, which are the same for
all seeds. Their efforts are 19, 14, 19, 19, 14, 19, 14, 22 and 19, so the usual beam is one of 19,
with 2 members and 15 steps. That allows 1 to 3 members, and efforts from 19 / 1.2 to 19 · 1.2,
which is 16 to 22. Then the seed "2" tries:

    0  roller, clamp                      1 member and 12 steps make 14: too easy
    1  overhang, roller, roller, clamp    twice indeterminate: turned down before it has loads
    2  pin, roller, roller                2 members and 15 steps make 19, and it is fair: taken
"""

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
from .stiffness_probe import Probe
from .task_entries import task_for
from .to_toml import source_of
from .trusses import truss
from .unknowns import require_likely_degree, unknowns_of
from .wish import Wish

GRAMMARS = {"beam": beam, "frame": frame, "truss": truss}
DRAFTS = 3000
# A wish that the first drafts all miss would have too few structures to go round.
FIRST_DRAFTS = 600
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
    if found is None:
        stand_ins = [pilot for pilot in pilots if usual.allows(pilot.effort)]
        found = Dice(seed).pick(stand_ins)
    return _template(found.draft, wish, found.task, usual.minutes)


def _template(draft: Draft, wish: Wish, task: Entry, minutes: int) -> Template:
    source = source_of(draft, wish, task, minutes)
    return Template(f"invented-{wish.kind}", f"the invented {wish.kind}", source)


# All students with one wish share its pilots, which cost several times a student's own search.
@lru_cache(maxsize=256)
def _pilots(wish: Wish) -> list[Invention]:
    """The first few structures for a wish show how hard such a structure usually is."""
    first = next(_inventions(wish, "first pilot", None, FIRST_DRAFTS), None)
    if first is None:
        raise InputError(f"there is no typical {wish}. {_remedy(wish)}.")
    others = islice(_inventions(wish, "pilot", None), PILOTS - 1)
    return [first, *others]


def _remedy(wish: Wish) -> str:
    verb = "raise" if wish.unknowns < 2 else "change"
    if wish.features:
        return f"Remove a feature, or {verb} `unknowns`"
    return f"{verb.capitalize()} `unknowns`"


def _inventions(
    wish: Wish, seed: str, usual: Effort | None, drafts: int = DRAFTS
) -> Iterator[Invention]:
    for attempt in range(drafts):
        with suppress(UnfitError):
            yield _attempt(wish, Dice(seed, attempt), usual)


def _attempt(wish: Wish, dice: Dice, usual: Effort | None) -> Invention:
    """The cheap tests come first. A pilot has no `usual` effort to keep to."""
    grammar = GRAMMARS[wish.kind]
    draft = grammar(wish, dice)
    require_likely_degree(draft, wish)
    parts = parts_of(draft, wish)
    if usual:
        require(usual.allows_parts(parts), "too small or too large")

    add_loads(draft, wish, dice)
    unknowns = unknowns_of(draft, wish)
    if wish.needs_stiffness:
        add_stiffnesses(draft, wish, dice)
    add_imposed_actions(draft, wish, dice)

    chooser = ResultChooser(draft, unknowns.statics, dice)
    _require_ties_pulled(draft, chooser.probes)
    task = task_for(draft, wish, unknowns, chooser)

    # The minutes follow from the effort, which only solving shows.
    template = _template(draft, wish, task, minutes=1)
    variant = build_variant(template, chooser.samples[0])
    first = traits(variant)
    effort = Effort(parts, steps_of(variant, first))
    if usual:
        require(usual.allows(effort), "too easy or too hard")

    require(not first.flaws, "unfair")
    _require_fair(template, chooser.samples[1], first)
    if wish.unknowns > 1:  # Rounding only bites in a system of equations.
        _require_fair(template, chooser.samples[2], first)
    if wish.kind == "frame" or wish.has("inclined"):
        require_stable_throughout(draft, unknowns.redundants)
    return Invention(draft, task, effort)


def _require_ties_pulled(draft: Draft, probes: list[Probe]) -> None:
    if TIE in draft.details or HANGER in draft.details:
        for bar in draft.with_role("bar"):
            pulled = all(probe.value({"N": bar.name}) > 0 for probe in probes)
            require(pulled, "a tie that is pressed")


def _require_fair(template: Template, values: dict[str, float], first: VariantTraits) -> None:
    """With other values too, and with answers like those of the first variant."""
    found = traits(build_variant(template, values))
    require(not found.flaws, "unfair")
    for name, value in found.answers.items():
        require(is_steady([value, first.answers[name]]), "an answer that may vanish")
