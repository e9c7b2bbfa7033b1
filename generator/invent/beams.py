"""Beams: cantilevers, and spans in a row with clamped, pinned or overhanging ends."""

from . import fittings
from .draft import ZERO, BilingualText, Draft, DraftNode, require
from .seeded_choices import Dice
from .wish import Wish

ENDS = ("simple", "simple", "fixed", "fixed", "overhang", "overhang")
BY_SPANS = (
    BilingualText("Einfeldträger", "Single-span beam"),
    BilingualText("Zweifeldträger", "Two-span beam"),
    BilingualText("Dreifeldträger", "Three-span beam"),
    BilingualText("Durchlaufträger", "Continuous beam"),
)


def beam(wish: Wish, dice: Dice) -> Draft:
    plain = not wish.unknowns and not any(map(wish.has, ("hinge", "bar", "inclined")))
    draft = _cantilever(dice) if plain and dice.chance(0.1) else _spans(wish, dice)
    if wish.has("spring"):
        fittings.add_spring(draft, dice)
    fittings.name_in_reading_order(draft)
    return draft


def _cantilever(dice: Dice) -> Draft:
    draft = Draft(BilingualText("Kragträger", "Cantilever"))
    first, second = draft.length("l1", 2, 3.5, "length"), draft.length("l2", 1, 2.5, "length")
    joints = [DraftNode(x, ZERO) for x in (ZERO, first, first + second)]
    dice.pick(joints[::2]).support = "fixed"
    draft.deck = [draft.join(joints[i], joints[i + 1], "overhang", i) for i in range(2)]
    return draft


def _spans(wish: Wish, dice: Dice) -> Draft:
    hinges = dice.pick((1, 1, 1, 2)) if wish.has("hinge") else 0
    fewer = (0, 0, 1, 1, 2) if wish.counts_redundants else (0, 0, 1, 2, 3)
    bays = wish.unknowns + hinges + 1 - dice.pick(fewer)
    require(max(1, hinges) <= bays <= 5, "too few or too many spans")
    draft = Draft(BY_SPANS[min(bays, 4) - 1])
    stayed = wish.has("bar") and wish.has("inclined") and dice.chance(0.6)
    sloping = dice.pick(range(bays)) if wish.has("inclined") and not stayed else None
    joints = fittings.girder(draft, dice, bays, sloping)
    _support(draft, dice, joints)
    if sloping is not None:
        draft.system = BilingualText("Geknickter Träger", "Cranked beam")
        if len(draft.deck) == 1:
            draft.system = BilingualText("Schräger Träger", "Inclined beam")
    level = [span for span in draft.with_role("span") if not span.slopes]
    require(len(level) >= hinges, "no place for a hinge")
    for span in dice.shuffled(level)[:hinges]:
        fittings.add_span_hinge(draft, dice, span)
    if hinges:
        draft.details.append(
            BilingualText("Gelenk", "a hinge")
            if hinges == 1
            else BilingualText("Gelenken", "hinges")
        )
    if wish.has("bar"):
        joint = fittings.one_of(dice, [j for j in joints if j.support == "roller"])
        beside = joints[joints.index(joint) - 1 if joint is not joints[0] else 1]
        fittings.add_strut(draft, dice, joint, beside if stayed else None)
    return draft


def _support(draft: Draft, dice: Dice, joints: list[DraftNode]) -> None:
    for joint in joints:
        joint.support = "roller"
    for joint, way in ((joints[0], -1), (joints[-1], 1)):
        end = dice.pick(ENDS)
        if end == "fixed":
            joint.support = "fixed"
        elif end == "overhang":
            fittings.add_overhang(draft, joint, way)
    if all(joint.support == "roller" for joint in joints):
        dice.pick((joints[0], joints[0], joints[-1])).support = "pin"
