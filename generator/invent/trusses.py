"""Trusses: girders with posts, Warren girders, roofs, wall brackets and towers."""

from itertools import pairwise
from typing import NamedTuple

from .draft import ZERO, BilingualText, Draft, DraftNode, ParametricLength, require
from .fittings import add_spring
from .seeded_choices import Dice
from .wish import Wish


class Post(NamedTuple):
    """Where both chords meet, both joints are the same."""

    lower: DraftNode
    upper: DraftNode


def truss(wish: Wish, dice: Dice) -> Draft:
    systems = [_girder, _girder, _girder, _warren, _roof, _bracket, _tower]
    draft = dice.pick(systems[: -1 if wish.method == "influence-line" else None])(wish, dice)
    draft.section["bar"] = True
    if wish.has("spring"):
        add_spring(draft, dice)
    draft.name_joints(sorted(draft.joints, key=lambda j: (-draft.usual(j.z), draft.usual(j.x))))
    return draft


def _start(dice: Dice, system: BilingualText) -> tuple[Draft, ParametricLength, ParametricLength]:
    draft, least = Draft(system), dice.pick((2.5, 3, 3, 3.5))
    panel = draft.length("panel", least, least + 1.5, "width of a panel")
    return draft, panel, draft.length("height", 2, 3.5, "height of a panel")


def _girder(wish: Wish, dice: Dice) -> Draft:
    """Parallel chords. An end is upright, or one chord bends to meet the other."""
    draft, panel, height = _start(dice, BilingualText("Fachwerkträger", "Truss girder"))
    count, hanging = dice.pick((2, 3, 3, 4, 4)) + (wish.unknowns > 2), dice.chance(0.3)
    posts = [
        Post(DraftNode(panel * i, height), DraftNode(panel * i, ZERO)) for i in range(count + 1)
    ]
    for end in (0, -1):
        if dice.chance(0.7):
            posts[end] = Post(*[posts[end][hanging]] * 2)
    bearings = [post[hanging] for post in posts]
    if hanging:
        require(posts[0].lower is bearings[0] and posts[-1].lower is bearings[-1], "hung posts")
        bearings[0].support, bearings[-1].support = "pin", "roller"
    extra = _bear(wish, dice, bearings) if not hanging else 0
    _fill(draft, dice, posts, wish.unknowns - extra)
    on_top = hanging or (posts[0].upper.z == posts[-1].upper.z == ZERO and dice.chance(0.6))
    _lay_deck(draft, [post[on_top] for post in posts])
    return draft


def _warren(wish: Wish, dice: Dice) -> Draft:
    draft, panel, height = _start(dice, BilingualText("Strebenfachwerk", "Warren truss"))
    draft.parameter("panel", (4, 5, 6), "width of a panel, m")
    count = dice.pick((2, 3, 3))
    lower = [DraftNode(panel * i, height) for i in range(count + 1)]
    upper = [DraftNode(panel * (i + 0.5), ZERO) for i in range(count)]
    for start, end in (*pairwise(lower), *pairwise(upper)):
        draft.join(start, end, "chord")
    for i, top in enumerate(upper):
        draft.join(lower[i], top, "web")
        draft.join(top, lower[i + 1], "web")
    _bear(wish, dice, lower)
    _lay_deck(draft, lower if count == 2 or dice.chance(0.7) else upper)
    return draft


def _roof(wish: Wish, dice: Dice) -> Draft:
    """Pitched on both sides, or on one."""
    draft, panel, rise = _start(dice, BilingualText("Dachbinder", "Roof truss"))
    draft.parameter("height", (1, 1.5, 2), "rise in a panel, m")
    levels = dice.pick(((0, 1, 2, 1, 0), (0, 1, 2), (2, 1, 0)))
    lower = [DraftNode(panel * i, rise * 2) for i in range(len(levels))]
    posts = [
        Post(joint, DraftNode(joint.x, joint.z - rise * level) if level else joint)
        for joint, level in zip(lower, levels, strict=True)
    ]
    _fill(draft, dice, posts, wish.unknowns - _bear(wish, dice, lower))
    _lay_deck(draft, lower if wish.method == "influence-line" else [p.upper for p in posts])
    return draft


def _bracket(wish: Wish, dice: Dice) -> Draft:
    draft, panel, height = _start(dice, BilingualText("Fachwerkausleger", "Cantilever truss"))
    count, propped = dice.pick((2, 3, 3, 4)), wish.unknowns > 0 and dice.chance(0.4)
    posts = [
        Post(DraftNode(panel * i, height), DraftNode(panel * i, ZERO)) for i in range(count + 1)
    ]
    on_top = not propped and dice.chance(0.7)
    posts[-1] = Post(*[posts[-1][on_top]] * 2)
    posts[0].lower.support = posts[0].upper.support = "pin"
    posts[-1].lower.support = "roller" if propped else None
    _fill(draft, dice, posts, wish.unknowns - propped)
    _lay_deck(draft, [post[on_top] for post in posts])
    return draft


def _tower(wish: Wish, dice: Dice) -> Draft:
    """Two storeys, with or without a jib. The right leg stands for the lower chord."""
    draft, panel, height = _start(dice, BilingualText("Fachwerkturm", "Braced tower"))
    posts = [Post(DraftNode(panel, height * i), DraftNode(ZERO, height * i)) for i in (2, 1, 0)]
    posts[0].upper.support, posts[0].lower.support = "pin", dice.pick(("pin", "roller"))
    _fill(draft, dice, posts, wish.unknowns)
    top = [posts[-1].upper, posts[-1].lower]
    if dice.chance(0.6):
        top.append(DraftNode(panel * 2, ZERO))
        draft.join(top[1], top[2], "chord")
        draft.join(posts[1].lower, top[2], "web")
        draft.system = BilingualText("Fachwerkkran", "Trussed crane")
    _lay_deck(draft, top)
    return draft


def _bear(wish: Wish, dice: Dice, lower: list[DraftNode]) -> int:
    """A pin and a roller, and perhaps more. Returns the number of redundant reactions."""
    lower[0].support = "pin"
    most = min(wish.unknowns, (len(lower) - 1) // 2)
    inner = dice.shuffled(lower[1:-1])[: min(most, dice.pick((0, 0, 1, 1, 2)))]
    overhangs = not inner and len(lower) > 2 and dice.chance(0.3)
    for joint in (*inner, lower[-2 if overhangs else -1]):
        joint.support = "roller"
    return len(inner)


def _fill(draft: Draft, dice: Dice, posts: list[Post], crossed: int) -> None:
    """Chords, posts, and one diagonal in each four-sided panel, or two in `crossed` of them."""
    panels = list(pairwise(posts))
    for post in posts:
        if post.lower is not post.upper and not post.lower.support == post.upper.support == "pin":
            draft.join(post.lower, post.upper, "web")
    boxes = [i for i, panel in enumerate(panels) if all(p.lower is not p.upper for p in panel)]
    require(crossed <= len(boxes), "too few panels to cross")
    doubled, turned = dice.shuffled(boxes)[:crossed], dice.chance(0.4)
    zigzag = dice.chance(0.3)
    for i, (left, right) in enumerate(panels):
        draft.join(left.lower, right.lower, "chord")
        draft.join(left.upper, right.upper, "chord")
        falls = (i % 2 == 0 if zigzag else 2 * i < len(panels)) != turned
        if i in boxes and (falls or i in doubled):
            draft.join(left.upper, right.lower, "web")
        if i in boxes and (not falls or i in doubled):
            draft.join(left.lower, right.upper, "web")


def _lay_deck(draft: Draft, joints: list[DraftNode]) -> None:
    by_ends = {frozenset(piece.ends): piece for piece in draft.pieces}
    draft.deck = [by_ends[frozenset(pair)] for pair in pairwise(joints)]
