"""Trusses: girders with posts, Warren girders, roofs, wall brackets and towers."""

from itertools import pairwise
from typing import NamedTuple

from .draft import ZERO, BilingualText, Draft, DraftNode, ParametricLength, require
from .fittings import add_spring
from .seeded_choices import Dice
from .wish import Wish

# How many rises the posts of a roof are high: pitched on both sides, or on one.
ROOF_SHAPES = ((0, 1, 2, 1, 0), (0, 1, 2), (2, 1, 0))


class Post(NamedTuple):
    """The joints of the two chords, one above the other. At a tip, both are the same joint."""

    lower: DraftNode
    upper: DraftNode

    @property
    def is_tip(self) -> bool:
        return self.lower is self.upper

    def joint(self, on_top: bool) -> DraftNode:
        return self.upper if on_top else self.lower

    def as_tip(self, on_top: bool) -> "Post":
        joint = self.joint(on_top)
        return Post(joint, joint)


def truss(wish: Wish, dice: Dice) -> Draft:
    systems = [_girder, _girder, _girder, _warren, _roof, _bracket]
    if wish.method != "influence-line":  # No load travels along a tower.
        systems.append(_tower)
    system = dice.pick(systems)
    draft = system(wish, dice)
    draft.section["bar"] = True
    if wish.has("spring"):
        add_spring(draft, dice)

    def from_the_bottom_left(joint: DraftNode) -> tuple[float, float]:
        return -draft.usual(joint.z), draft.usual(joint.x)

    draft.name_joints(sorted(draft.joints, key=from_the_bottom_left))
    return draft


def _start(dice: Dice, system: BilingualText) -> tuple[Draft, ParametricLength, ParametricLength]:
    """An empty draft, with the width and the height of a panel."""
    draft = Draft(system)
    least = dice.pick((2.5, 3, 3, 3.5))
    panel = draft.length("panel", least, least + 1.5, "width of a panel")
    height = draft.length("height", 2, 3.5, "height of a panel")
    return draft, panel, height


def _equal_posts(panels: int, panel: ParametricLength, height: ParametricLength) -> list[Post]:
    xs = [panel * i for i in range(panels + 1)]
    return [Post(DraftNode(x, height), DraftNode(x, ZERO)) for x in xs]


def _girder(wish: Wish, dice: Dice) -> Draft:
    """Parallel chords. An end is upright, or one chord bends to meet the other."""
    draft, panel, height = _start(dice, BilingualText("Fachwerkträger", "Truss girder"))
    panels = dice.pick((2, 3, 3, 4, 4))
    if wish.unknowns > 2:
        panels += 1
    hanging = dice.chance(0.3)  # It hangs below its supports.
    posts = _equal_posts(panels, panel, height)
    for end in (0, -1):
        if dice.chance(0.7):
            posts[end] = posts[end].as_tip(on_top=hanging)
    first, last = posts[0], posts[-1]

    if hanging:
        require(first.is_tip and last.is_tip, "hung posts")
        first.upper.support = "pin"
        last.upper.support = "roller"
        redundant_reactions = 0
    else:
        redundant_reactions = _bear(wish, dice, [post.lower for post in posts])
    _fill(draft, dice, posts, crossed=wish.unknowns - redundant_reactions)

    top_is_level = first.upper.z == last.upper.z == ZERO
    on_top = hanging or (top_is_level and dice.chance(0.6))
    _lay_deck(draft, [post.joint(on_top) for post in posts])
    return draft


def _warren(wish: Wish, dice: Dice) -> Draft:
    draft, panel, height = _start(dice, BilingualText("Strebenfachwerk", "Warren truss"))
    draft.parameter("panel", (4, 5, 6), "width of a panel, m")
    panels = dice.pick((2, 3, 3))
    lower = [DraftNode(panel * i, height) for i in range(panels + 1)]
    upper = [DraftNode(panel * (i + 0.5), ZERO) for i in range(panels)]
    for chord in (lower, upper):
        for start, end in pairwise(chord):
            draft.join(start, end, "chord")
    for i, top in enumerate(upper):
        draft.join(lower[i], top, "web")
        draft.join(top, lower[i + 1], "web")
    _bear(wish, dice, lower)
    if panels == 2 or dice.chance(0.7):
        _lay_deck(draft, lower)
    else:
        _lay_deck(draft, upper)
    return draft


def _roof(wish: Wish, dice: Dice) -> Draft:
    draft, panel, rise = _start(dice, BilingualText("Dachbinder", "Roof truss"))
    draft.parameter("height", (1, 1.5, 2), "rise in a panel, m")
    posts = []
    for i, rises in enumerate(dice.pick(ROOF_SHAPES)):
        lower = DraftNode(panel * i, rise * 2)
        if rises == 0:
            posts.append(Post(lower, lower))
        else:
            posts.append(Post(lower, DraftNode(lower.x, lower.z - rise * rises)))
    redundant_reactions = _bear(wish, dice, [post.lower for post in posts])
    _fill(draft, dice, posts, crossed=wish.unknowns - redundant_reactions)
    on_top = wish.method != "influence-line"
    _lay_deck(draft, [post.joint(on_top) for post in posts])
    return draft


def _bracket(wish: Wish, dice: Dice) -> Draft:
    """Pinned to a wall on the left. Its tip is free, or propped by a roller."""
    draft, panel, height = _start(dice, BilingualText("Fachwerkausleger", "Cantilever truss"))
    panels = dice.pick((2, 3, 3, 4))
    propped = wish.unknowns > 0 and dice.chance(0.4)
    on_top = not propped and dice.chance(0.7)
    posts = _equal_posts(panels, panel, height)
    posts[-1] = posts[-1].as_tip(on_top)
    posts[0].lower.support = "pin"
    posts[0].upper.support = "pin"
    crossed = wish.unknowns
    if propped:
        posts[-1].lower.support = "roller"
        crossed -= 1
    _fill(draft, dice, posts, crossed)
    _lay_deck(draft, [post.joint(on_top) for post in posts])
    return draft


def _tower(wish: Wish, dice: Dice) -> Draft:
    """Two storeys, with or without a jib. The right leg stands for the lower chord."""
    draft, panel, height = _start(dice, BilingualText("Fachwerkturm", "Braced tower"))
    levels = (height * 2, height, ZERO)
    posts = [Post(lower=DraftNode(panel, z), upper=DraftNode(ZERO, z)) for z in levels]
    ground, middle, top = posts
    ground.upper.support = "pin"
    ground.lower.support = dice.pick(("pin", "roller"))
    _fill(draft, dice, posts, crossed=wish.unknowns)
    deck = [top.upper, top.lower]
    if dice.chance(0.6):
        jib = DraftNode(panel * 2, ZERO)
        draft.join(top.lower, jib, "chord")
        draft.join(middle.lower, jib, "web")
        draft.system = BilingualText("Fachwerkkran", "Trussed crane")
        deck.append(jib)
    _lay_deck(draft, deck)
    return draft


def _bear(wish: Wish, dice: Dice, lower: list[DraftNode]) -> int:
    """A pin and a roller, and perhaps more. Returns the number of redundant reactions."""
    lower[0].support = "pin"
    panels = len(lower) - 1
    inner = dice.shuffled(lower[1:-1])
    redundant = min(wish.unknowns, panels // 2, dice.pick((0, 0, 1, 1, 2)))
    for joint in inner[:redundant]:
        joint.support = "roller"
    overhangs = redundant == 0 and panels > 1 and dice.chance(0.3)
    if overhangs:
        lower[-2].support = "roller"
    else:
        lower[-1].support = "roller"
    return redundant


def _fill(draft: Draft, dice: Dice, posts: list[Post], crossed: int) -> None:
    """Chords, posts, and one diagonal in each four-sided panel, or two in `crossed` of them."""
    _add_posts(draft, posts)
    panels = list(pairwise(posts))
    boxes = [i for i, (left, right) in enumerate(panels) if not (left.is_tip or right.is_tip)]
    require(crossed <= len(boxes), "too few panels to cross")
    doubled = dice.shuffled(boxes)[:crossed]
    falls = _falling_diagonals(dice, len(panels))
    for i, (left, right) in enumerate(panels):
        draft.join(left.lower, right.lower, "chord")
        draft.join(left.upper, right.upper, "chord")
        if i not in boxes:
            continue
        if falls[i] or i in doubled:
            draft.join(left.upper, right.lower, "web")
        if not falls[i] or i in doubled:
            draft.join(left.lower, right.upper, "web")


def _add_posts(draft: Draft, posts: list[Post]) -> None:
    for post in posts:
        between_pins = post.lower.support == post.upper.support == "pin"
        if not post.is_tip and not between_pins:
            draft.join(post.lower, post.upper, "web")


def _falling_diagonals(dice: Dice, panels: int) -> list[bool]:
    """For each panel, whether its diagonal falls to the right: in turn, or towards the middle."""
    turned = dice.chance(0.4)
    zigzag = dice.chance(0.3)
    in_turn = [i % 2 == 0 for i in range(panels)]
    towards_the_middle = [i < panels / 2 for i in range(panels)]
    falls = in_turn if zigzag else towards_the_middle
    if turned:
        return [not falling for falling in falls]
    return falls


def _lay_deck(draft: Draft, joints: list[DraftNode]) -> None:
    by_ends = {frozenset(piece.ends): piece for piece in draft.pieces}
    draft.deck = [by_ends[frozenset(pair)] for pair in pairwise(joints)]
