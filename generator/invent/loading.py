"""The loads of a draft: few, round, and where a textbook puts them."""

import math
from itertools import chain, groupby

from .draft import BilingualText, Draft, DraftMember, DraftNode, Entry, joints_of, require, steps
from .fittings import SPRING, one_of
from .seeded_choices import Dice
from .wish import Wish

# The pieces of one span or overhang.
Bay = list[DraftMember]

ALPHA = 1.2e-5
FORCE_NAMES = ("F", "F2", "F3", "F4", "F5")
# How likely a line load on a single piece is to be a triangle.
TRIANGLE_CHANCE = 0.15
TRIANGLE_CHANCE_BY_METHOD = {"integration": 0.55, "influence-line": 0.0}


def add_loads(draft: Draft, wish: Wish, dice: Dice) -> None:
    if wish.kind == "truss":
        _load_joints(draft, wish, dice)
    else:
        _load_spans(draft, wish, dice)
    if wish.kind == "frame" and wish.method != "influence-line":
        _push_sideways(draft, dice)


def add_imposed_actions(draft: Draft, wish: Wish, dice: Dice) -> None:
    if wish.has("temperature"):
        _warm(draft, dice)
    if wish.has("settlement"):
        _settle(draft, dice)


def middle(piece: DraftMember) -> str:
    """The distance to the middle of a level piece."""
    width = piece.width
    if len(width.terms) == 1:
        return str((width * 0.5).expression)
    return f"({width.expression}) / 2"


def _force(draft: Draft, dice: Dice, least: tuple[int, ...], step: int = 5) -> str:
    """A new parameter, with six values from one of the `least` on."""
    name = next(name for name in FORCE_NAMES if name not in draft.parameters)
    start = dice.pick(least)
    return draft.parameter(name, steps(start, start + 5 * step, step), "force, kN")


def _horizontal_force(draft: Draft, dice: Dice) -> str:
    least = dice.pick((8, 10, 12))
    return draft.parameter("H", steps(least, least + 10, 2), "horizontal force, kN")


def _load_spans(draft: Draft, wish: Wish, dice: Dice) -> None:
    """A line load on some bays, and forces on the overhangs and on some other bays."""
    bays = _bays(draft)
    # Where both sides of a joint are loaded, their fixed-end moments can cancel.
    alternating = 0.85 if wish.method == "displacement" else 0.25
    if len(bays) > 2 and dice.chance(alternating):
        covered, pointed = _every_other_bay(dice, bays)
    else:
        covered, pointed = _bays_in_a_row(dice, bays)

    covered_from_the_left = [bay for bay in bays if bay in covered]
    _add_line_load(draft, wish, dice, list(chain.from_iterable(covered_from_the_left)))
    for bay in _bays_with_a_force(wish, bays, covered, pointed):
        draft.loads.append(_point_load(draft, wish, dice, bay))
    if wish.kind == "beam" and wish.method in ("equilibrium", "integration"):
        _perhaps_slant_last_force(draft, dice)


def _perhaps_slant_last_force(draft: Draft, dice: Dice) -> None:
    load = draft.loads[-1]
    if "Fz" in load and dice.chance(0.3):
        load["Fx"] = _horizontal_force(draft, dice)


def _bays(draft: Draft) -> list[Bay]:
    annex = [span for span in draft.with_role("span") if span not in draft.deck]
    grouped = groupby([*draft.deck, *annex], key=lambda piece: piece.bay)
    return [list(pieces) for _, pieces in grouped]


def _is_overhang(bay: Bay) -> bool:
    return bay[0].role == "overhang"


def _every_other_bay(dice: Dice, bays: list[Bay]) -> tuple[list[Bay], list[Bay]]:
    """The bays for the line load, and those for a force."""
    first = dice.pick((0, 0, 1))
    loaded = dice.shuffled(bays[first::2])
    count = max(1, len(loaded) - 1)
    return loaded[:count], loaded[count:]


def _bays_in_a_row(dice: Dice, bays: list[Bay]) -> tuple[list[Bay], list[Bay]]:
    """The bays for the line load, and those for a force."""
    fewest = max(1, len(bays) // 2)
    most = max(1, len(bays) - 1)
    count = dice.pick(range(fewest, most + 1))
    first = dice.pick(range(len(bays) - count + 1))
    covered = bays[first : first + count]

    others = [bay for bay in dice.shuffled(bays) if bay not in covered]
    others.sort(key=_is_overhang, reverse=True)
    forces = 2 if len(others) > 2 else 1
    return covered, others[:forces]


def _bays_with_a_force(
    wish: Wish, bays: list[Bay], covered: list[Bay], pointed: list[Bay]
) -> list[Bay]:
    """From left to right. No overhang stays bare, and no beam is without a force."""
    uncovered = [bay for bay in bays if bay not in covered]
    found = [bay for bay in uncovered if bay in pointed or _is_overhang(bay)]
    if not found and wish.kind == "beam":
        return covered[:1]
    return found


def _add_line_load(draft: Draft, wish: Wish, dice: Dice, pieces: list[DraftMember]) -> None:
    if draft.with_role("span"):
        require(any(piece.role == "span" for piece in pieces), "a line load on an overhang alone")
    least = dice.pick((8, 10, 12, 16))
    size = draft.parameter("q", steps(least, least + 10, 2), "line load, kN/m")
    loads = [_uniform_load(piece, size) for piece in pieces]
    if len(pieces) == 1 and not pieces[0].slopes:
        loads[0] |= _other_shape(draft, wish, dice, pieces[0], size)
    draft.loads += loads


def _uniform_load(piece: DraftMember, size: str) -> Entry:
    load: Entry = {"member": piece.name, "qz": size}
    if piece.slopes:
        load["projected"] = True
    return load


def _other_shape(draft: Draft, wish: Wish, dice: Dice, piece: DraftMember, size: str) -> Entry:
    """The keys that make a uniform load a triangle, or put it on half the span. Mostly none."""
    if dice.chance(TRIANGLE_CHANCE_BY_METHOD.get(wish.method, TRIANGLE_CHANCE)):
        return {"qz": dice.shuffled((0, size))}
    is_long_span = piece.role == "span" and draft.least(piece.width) >= 5
    if is_long_span and wish.unknowns == 0 and dice.chance(0.35):
        return {dice.pick(("from", "to")): middle(piece)}
    return {}


def _point_load(draft: Draft, wish: Wish, dice: Dice, bay: Bay) -> Entry:
    """A force at an overhang's tip, a moment at a pinned end, or a force inside the span."""
    piece = max(bay, key=lambda piece: draft.usual(piece.width))
    if piece.role == "overhang":
        return {"node": _outer_end(draft, piece).name, "Fz": _force(draft, dice, (10, 15))}

    pinned = _pinned_end(draft, piece)
    takes_a_moment = "M" not in draft.parameters and wish.method != "influence-line"
    if pinned and takes_a_moment and dice.chance(0.2):
        size = draft.parameter("M", steps(30, 80, 10), "moment, kNm")
        return {"node": pinned.name, "M": dice.pick((size, f"-{size}"))}
    return _force_in_a_span(draft, dice, bay, piece)


def _outer_end(draft: Draft, piece: DraftMember) -> DraftNode:
    unsupported = [end for end in piece.ends if not end.support]
    return min(unsupported, key=lambda end: len(draft.meeting(end)))


def _pinned_end(draft: Draft, piece: DraftMember) -> DraftNode | None:
    for end in piece.ends:
        if end.support in ("pin", "roller") and len(draft.meeting(end)) == 1:
            return end
    return None


def _force_in_a_span(draft: Draft, dice: Dice, bay: Bay, piece: DraftMember) -> Entry:
    """On the hinge or ridge inside the bay, or else on the given piece of it."""
    force = _force(draft, dice, (20, 30, 40))
    inner = bay[0].end
    has_free_joint = len(bay) > 1 and not inner.support
    if has_free_joint and (piece.slopes or dice.chance(0.3)):
        return {"node": inner.name, "Fz": force}

    require(not piece.slopes, "a force at an odd distance")
    at = middle(piece)
    shortest = draft.least(piece.width)
    if shortest >= 4 and "to_force" not in draft.parameters and dice.chance(0.6):
        # It never reaches the middle, where the working would have other steps.
        most = math.floor(shortest) / 2 - 0.5
        offset = draft.length("to_force", most - 0.5, most, "from the force to the span's end")
        at = str(dice.pick((offset, piece.width - offset)).expression)
    return {"member": piece.name, "at": at, "Fz": force}


def _push_sideways(draft: Draft, dice: Dice) -> None:
    """A force at the girder's level where the girder can sway, or else wind on a column."""
    joints = joints_of(draft.deck)
    leftmost = joints[0]
    sways = all(joint.support in (None, "roller", SPRING) for joint in joints)
    upright = [column for column in draft.with_role("column") if not column.slopes]
    if sways and not leftmost.support and dice.chance(0.6):
        draft.loads.append({"node": leftmost.name, "Fx": _horizontal_force(draft, dice)})
    elif upright and (sways or dice.chance(0.6)):
        _add_wind(draft, upright)


def _add_wind(draft: Draft, columns: list[DraftMember]) -> None:
    def leftmost_then_lowest(column: DraftMember) -> tuple[float, float]:
        return draft.usual(column.start.x), -draft.usual(column.start.z + column.end.z)

    column = min(columns, key=leftmost_then_lowest)
    wind = draft.parameter("wind", steps(3, 7, 1), "line load, kN/m")
    is_right_wall = all(draft.usual(joint.x - column.start.x) <= 0 for joint in draft.joints)
    if is_right_wall:
        wind = f"-{wind}"
    draft.loads.append({"member": column.name, "qx": wind})


def _load_joints(draft: Draft, wish: Wish, dice: Dice) -> None:
    """Two forces on the deck, one of them at a free end, and mostly a horizontal one."""
    last_support = max(draft.usual(joint.x) for joint in draft.joints if joint.support)

    def overhang(joint: DraftNode) -> float:
        return max(0, draft.usual(joint.x) - last_support)

    free = dice.shuffled(joint for joint in joints_of(draft.deck) if not joint.support)
    require(free, "no joint to load")
    free.sort(key=overhang, reverse=True)
    for joint in sorted(free[:2], key=lambda joint: joint.name):
        draft.loads.append({"node": joint.name, "Fz": _force(draft, dice, (30, 40, 50), step=10)})

    highest = min(draft.joints, key=lambda joint: (draft.usual(joint.z), draft.usual(joint.x)))
    if wish.method != "influence-line" and not highest.support and dice.chance(0.75):
        size = draft.parameter("H", steps(15, 40, 5), "horizontal force, kN")
        draft.loads.append({"node": highest.name, "Fx": size})


def _warm(draft: Draft, dice: Dice) -> None:
    """A bar gets warmer, or a span gets warmer on one side."""
    draft.section["alpha"] = ALPHA
    bars = draft.with_role("bar", "chord")
    has_girder = bool(draft.with_role("span", "overhang"))
    if bars and (not has_girder or dice.chance(0.5)):
        size = draft.parameter("T", steps(20, 40, 5), "uniform warming, K")
        draft.loads.append({"member": dice.pick(bars).name, "T": size})
    else:
        size = draft.parameter("dT", steps(20, 40, 5), "one side warmer than the other, K")
        _warm_one_side(draft, dice, size)
    draft.levers["temperature"] = size, 0
    draft.details.append(BilingualText("Temperaturlast", "a temperature load"))


def _warm_one_side(draft: Draft, dice: Dice, size: str) -> None:
    candidates = draft.with_role("span")
    if not candidates:  # A cantilever has no span.
        candidates = draft.deck
    bay = dice.pick(candidates).bay
    difference = dice.pick((size, f"-{size}"))
    warmed = [piece for piece in draft.deck if piece.bay == bay]
    require(warmed, "no span to warm")
    for piece in warmed:
        draft.loads.append({"member": piece.name, "dT": difference})
    draft.section["h"] = _depth_of_section(draft.parameters["EI"].usual)


def _depth_of_section(stiffness: float) -> float:
    """In m, for an EI in kNm²."""
    if stiffness < 30000:
        return 0.3
    if stiffness < 80000:
        return 0.4
    return 0.5


def _settle(draft: Draft, dice: Dice) -> None:
    rigid = [joint for joint in draft.joints if joint.has_named_support]
    size = draft.parameter("settlement", (0.01, 0.015, 0.02), "m")
    draft.loads.append({"support": one_of(dice, rigid).name, "w": size})
    draft.levers["settlement"] = size, 0
    draft.details.append(BilingualText("Stützensenkung", "a settlement"))
