"""Beams: cantilevers, and spans in a row with clamped, pinned or overhanging ends."""

from . import fittings
from .draft import LEFT, RIGHT, ZERO, BilingualText, Draft, DraftNode, require
from .seeded_choices import Dice
from .wish import Wish

ENDS = ("simple", "simple", "fixed", "fixed", "overhang", "overhang")
MOST_SPANS = 5
BY_SPANS = {
    1: BilingualText("Einfeldträger", "Single-span beam"),
    2: BilingualText("Zweifeldträger", "Two-span beam"),
    3: BilingualText("Dreifeldträger", "Three-span beam"),
}
CONTINUOUS = BilingualText("Durchlaufträger", "Continuous beam")


def beam(wish: Wish, dice: Dice) -> Draft:
    may_be_a_cantilever = wish.unknowns == 0 and not wish.has_any(("hinge", "bar", "inclined"))
    draft = _cantilever(dice) if may_be_a_cantilever and dice.chance(0.1) else _spans(wish, dice)
    if wish.has("spring"):
        fittings.add_spring(draft, dice)
    fittings.name_in_reading_order(draft)
    return draft


def _cantilever(dice: Dice) -> Draft:
    draft = Draft(BilingualText("Kragträger", "Cantilever"))
    first = draft.length("l1", 2, 3.5, "length")
    second = draft.length("l2", 1, 2.5, "length")
    left = DraftNode(ZERO, ZERO)
    middle = DraftNode(first, ZERO)
    right = DraftNode(first + second, ZERO)
    dice.pick((left, right)).support = "fixed"
    draft.deck = [
        draft.join(left, middle, "overhang", bay=0),
        draft.join(middle, right, "overhang", bay=1),
    ]
    return draft


def _spans(wish: Wish, dice: Dice) -> Draft:
    hinges = dice.pick((1, 1, 1, 2)) if wish.has("hinge") else 0
    bays = _count_bays(wish, dice, hinges)
    # What is inclined is either the bar or one of the spans.
    bar_leans = wish.has("bar") and wish.has("inclined") and dice.chance(0.6)
    sloping = None
    if wish.has("inclined") and not bar_leans:
        sloping = dice.pick(range(bays))

    draft = Draft(BY_SPANS.get(bays, CONTINUOUS))
    joints = fittings.girder(draft, dice, bays, sloping)
    _support(draft, dice, joints)
    if sloping is not None:
        draft.system = _inclined_system(draft)
    _add_hinges(draft, dice, hinges)
    if wish.has("bar"):
        _rest_on_a_bar(draft, dice, joints, bar_leans)
    return draft


def _count_bays(wish: Wish, dice: Dice, hinges: int) -> int:
    """On simple supports, each unknown and each hinge takes one more span. Clamps save some."""
    bays = 1 + wish.unknowns + hinges
    if wish.counts_redundants:
        bays -= dice.pick((0, 0, 1, 1, 2))
    else:
        bays -= dice.pick((0, 0, 1, 2, 3))
    require(max(1, hinges) <= bays <= MOST_SPANS, "too few or too many spans")
    return bays


def _support(draft: Draft, dice: Dice, joints: list[DraftNode]) -> None:
    for joint in joints:
        joint.support = "roller"
    first, last = joints[0], joints[-1]
    for joint, way in ((first, LEFT), (last, RIGHT)):
        end = dice.pick(ENDS)
        if end == "fixed":
            joint.support = "fixed"
        elif end == "overhang":
            fittings.add_overhang(draft, joint, way)
    if all(joint.support == "roller" for joint in joints):
        dice.pick((first, first, last)).support = "pin"


def _inclined_system(draft: Draft) -> BilingualText:
    if len(draft.deck) == 1:
        return BilingualText("Schräger Träger", "Inclined beam")
    return BilingualText("Geknickter Träger", "Cranked beam")


def _add_hinges(draft: Draft, dice: Dice, count: int) -> None:
    level = [piece for piece in draft.pieces if piece.is_level_span]
    require(len(level) >= count, "no place for a hinge")
    for span in dice.shuffled(level)[:count]:
        fittings.add_span_hinge(draft, dice, span)
    if count == 1:
        draft.details.append(fittings.HINGE)
    elif count > 1:
        draft.details.append(BilingualText("Gelenken", "hinges"))


def _rest_on_a_bar(draft: Draft, dice: Dice, joints: list[DraftNode], leans: bool) -> None:
    rollers = [joint for joint in joints if joint.support == "roller"]
    joint = fittings.one_of(dice, rollers)
    if not leans:
        fittings.add_strut(draft, dice, joint)
    elif joint is joints[0]:
        fittings.add_strut(draft, dice, joint, towards=joints[1])
    else:
        previous = joints[joints.index(joint) - 1]
        fittings.add_strut(draft, dice, joint, towards=previous)
