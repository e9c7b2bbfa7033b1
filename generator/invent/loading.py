"""The loads of a draft: few, round, and where a textbook puts them."""

from itertools import groupby

from .draft import BilingualText, Draft, DraftMember, Entry, require, steps
from .fittings import one_of
from .seeded_choices import Dice
from .wish import Wish

ALPHA = 1.2e-5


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
        draft.details.append(BilingualText("Temperaturlast", "a temperature load"))
    if wish.has("settlement"):
        rigid = [joint for joint in draft.joints if isinstance(joint.support, str)]
        size = draft.parameter("settlement", (0.01, 0.015, 0.02), "m")
        draft.loads.append({"support": one_of(dice, rigid).name, "w": size})
        draft.levers["settlement"] = size, 0
        draft.details.append(BilingualText("Stützensenkung", "a settlement"))


def middle(piece: DraftMember) -> str:
    """The distance to the middle of a level piece."""
    width = piece.width
    return str((width * 0.5).expression) if len(width.terms) == 1 else f"({width.expression}) / 2"


def _force(draft: Draft, dice: Dice, least: tuple[int, ...], step: int = 5) -> str:
    name = next(n for n in ("F", "F2", "F3", "F4", "F5") if n not in draft.parameters)
    start = dice.pick(least)
    return draft.parameter(name, steps(start, start + 5 * step, step), "force, kN")


def _load_spans(draft: Draft, wish: Wish, dice: Dice) -> None:
    """A line load on some bays, and forces on the overhangs and on some other bays."""
    annex = [span for span in draft.with_role("span") if span not in draft.deck]
    bays = [list(bay) for _, bay in groupby([*draft.deck, *annex], key=lambda piece: piece.bay)]
    # Where both sides of a joint are loaded, their fixed-end moments can cancel.
    if len(bays) > 2 and dice.chance(0.85 if wish.method == "displacement" else 0.25):
        loaded = dice.shuffled(bays[dice.pick((0, 0, 1)) :: 2])
        covered = loaded[: max(1, len(loaded) - 1)]
    else:
        count = dice.pick(range(max(1, len(bays) // 2), max(2, len(bays))))
        first = dice.pick(range(len(bays) - count + 1))
        covered = bays[first : first + count]
        rest = sorted(dice.shuffled(bays), key=lambda bay: bay[0].role == "span")
        loaded = [bay for bay in rest if bay not in covered][: 1 + (len(bays) - count > 2)]
    run = [piece for bay in bays if bay in covered for piece in bay]
    spans = draft.with_role("span")
    require(not spans or set(spans) & set(run), "a line load on an overhang alone")
    _spread(draft, wish, dice, run)
    wanted = [bay for bay in bays if bay in loaded or bay[0].role == "overhang"]
    pointed = [bay for bay in wanted if bay not in covered]
    for bay in pointed or (covered[:1] if wish.kind == "beam" else ()):
        draft.loads.append(_point_load(draft, wish, dice, bay))
    forces_only = wish.kind == "beam" and wish.method in ("equilibrium", "integration")
    if forces_only and "Fz" in draft.loads[-1] and dice.chance(0.3):
        draft.loads[-1]["Fx"] = _sideways(draft, dice)


def _spread(draft: Draft, wish: Wish, dice: Dice, run: list[DraftMember]) -> None:
    least = dice.pick((8, 10, 12, 16))
    size = draft.parameter("q", steps(least, least + 10, 2), "line load, kN/m")
    shape: object = size
    slanted = {"integration": 0.55, "influence-line": 0.0}.get(wish.method, 0.15)
    if len(run) == 1 and not run[0].slopes and dice.chance(slanted):
        shape = dice.shuffled((0, size))
    for piece in run:
        draft.loads.append(_line(piece, "qz", shape))
    whole = run[0].role == "span" and not run[0].slopes and draft.least(run[0].width) >= 5
    if len(run) == 1 and whole and shape == size and not wish.unknowns and dice.chance(0.35):
        draft.loads[-1][dice.pick(("from", "to"))] = middle(run[0])


def _line(piece: DraftMember, kind: str, size: object) -> Entry:
    return {"member": piece.name, kind: size} | ({"projected": True} if piece.slopes else {})


def _point_load(draft: Draft, wish: Wish, dice: Dice, bay: list[DraftMember]) -> Entry:
    piece = max(bay, key=lambda piece: draft.usual(piece.width))
    if piece.role == "overhang":
        outer = min(piece.ends, key=lambda j: (bool(j.support), len(draft.meeting(j))))
        return {"node": outer.name, "Fz": _force(draft, dice, (10, 15))}
    pinned = [
        j for j in piece.ends if j.support in ("pin", "roller") and len(draft.meeting(j)) == 1
    ]
    if (
        pinned
        and "M" not in draft.parameters
        and wish.method != "influence-line"
        and dice.chance(0.2)
    ):
        size = draft.parameter("M", steps(30, 80, 10), "moment, kNm")
        return {"node": pinned[0].name, "M": dice.pick((size, f"-{size}"))}
    force = _force(draft, dice, (20, 30, 40))
    inner = bay[0].end
    if len(bay) > 1 and not inner.support and (piece.slopes or dice.chance(0.3)):
        return {"node": inner.name, "Fz": force}
    require(not piece.slopes, "a force at an odd distance")
    at = middle(piece)
    if draft.least(piece.width) >= 4 and "to_force" not in draft.parameters and dice.chance(0.6):
        # It never reaches the middle, where the working would have other steps.
        most = draft.least(piece.width) // 1 / 2 - 0.5
        offset = draft.length("to_force", most - 0.5, most, "from the force to the span's end")
        at = str(dice.pick((offset, piece.width - offset)).expression)
    return {"member": piece.name, "at": at, "Fz": force}


def _push_sideways(draft: Draft, dice: Dice) -> None:
    """A force at the girder's level where the girder can sway, or else wind on a column."""
    level = [joint for piece in draft.deck for joint in piece.ends]
    held = any(joint.support not in (None, "roller", {"w": "k"}) for joint in level)
    if not held and not level[0].support and dice.chance(0.6):
        draft.loads.append({"node": level[0].name, "Fx": _sideways(draft, dice)})
        return
    columns = [column for column in draft.with_role("column") if not column.slopes]
    if columns and (not held or dice.chance(0.6)):
        first = min(
            columns, key=lambda c: (draft.usual(c.start.x), -draft.usual(c.start.z + c.end.z))
        )
        wind = draft.parameter("wind", steps(3, 7, 1), "line load, kN/m")
        on_the_right = all(draft.usual(j.x - first.start.x) <= 0 for j in draft.joints)
        draft.loads.append(_line(first, "qx", f"-{wind}" if on_the_right else wind))


def _sideways(draft: Draft, dice: Dice) -> str:
    least = dice.pick((8, 10, 12))
    return draft.parameter("H", steps(least, least + 10, 2), "horizontal force, kN")


def _load_joints(draft: Draft, wish: Wish, dice: Dice) -> None:
    """Two forces on the deck, one of them at a free end, and mostly a horizontal one."""
    ends = dict.fromkeys(joint for piece in draft.deck for joint in piece.ends)
    free = dice.shuffled(joint for joint in ends if not joint.support)
    supported = [draft.usual(joint.x) for joint in draft.joints if joint.support]
    free.sort(key=lambda joint: -max(0, draft.usual(joint.x) - max(supported)))
    require(free, "no joint to load")
    for joint in sorted(free[:2], key=lambda joint: joint.name):
        draft.loads.append({"node": joint.name, "Fz": _force(draft, dice, (30, 40, 50), 10)})
    highest = min(draft.joints, key=lambda joint: (draft.usual(joint.z), draft.usual(joint.x)))
    if wish.method != "influence-line" and not highest.support and dice.chance(0.75):
        size = draft.parameter("H", steps(15, 40, 5), "horizontal force, kN")
        draft.loads.append({"node": highest.name, "Fx": size})


def _warm(draft: Draft, dice: Dice) -> None:
    """Bars get warmer, and a span gets warmer on one side."""
    draft.section["alpha"] = ALPHA
    bars = draft.with_role("bar", "chord")
    if bars and (not draft.with_role("span", "overhang") or dice.chance(0.5)):
        size = draft.parameter("T", steps(20, 40, 5), "uniform warming, K")
        draft.loads.append({"member": dice.pick(bars).name, "T": size})
    else:
        size = draft.parameter("dT", steps(20, 40, 5), "one side warmer than the other, K")
        piece = dice.pick(draft.with_role("span") or draft.deck)
        heat = dice.pick((size, f"-{size}"))
        draft.loads += [{"member": p.name, "dT": heat} for p in draft.deck if p.bay == piece.bay]
        require("dT" in draft.loads[-1], "no span to warm")
        stiffness = draft.parameters["EI"].usual
        draft.section["h"] = 0.3 if stiffness < 30000 else 0.4 if stiffness < 80000 else 0.5
    draft.levers["temperature"] = size, 0
