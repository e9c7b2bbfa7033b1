"""The parts that several kinds of structure share: a girder, hinges, springs and struts."""

from collections.abc import Sequence

from .draft import ZERO, BilingualText, Draft, DraftMember, DraftNode, ParametricLength, require
from .seeded_choices import Dice

STRUT, BRACE = BilingualText("Pendelstütze", "a strut"), BilingualText("Diagonalstab", "a brace")
TIE, HANGER = BilingualText("Zugband", "a tie"), BilingualText("Hängestab", "a hanger")


def girder(draft: Draft, dice: Dice, bays: int, sloping: int | None = None) -> list[DraftNode]:
    """A row of spans. Returns their ends, without supports as yet."""
    joints = [DraftNode(ZERO, ZERO)]
    # In a long row, the spans repeat.
    for bay in range(bays):
        number = min(bay, bays - 1 - bay) + 1 if bays > 3 else bay + 1
        least = dice.pick((4, 4, 5, 5, 6) if bays > 1 else (5, 5, 6))
        width = draft.length(f"l{number}" if bays > 1 else "l", least, least + 2, "span")
        rise = ZERO
        if bay == sloping:
            rise = slope(draft, "rise", 2, 3, "rise of the inclined span") * dice.pick((1, 1, -1))
        joints.append(DraftNode(joints[-1].x + width, joints[-1].z - rise))
        draft.deck.append(draft.join(joints[-2], joints[-1], "span", bay))
    return joints


def slope(draft: Draft, name: str, least: float, most: float, note: str) -> ParametricLength:
    draft.levers["inclined"] = name, 0.1
    return draft.length(name, least, most, note)


def add_overhang(draft: Draft, root: DraftNode, way: int) -> None:
    """`way` is −1 to the left and +1 to the right."""
    tip = DraftNode(root.x + draft.length("overhang", 1.5, 2.5, "overhang") * way, root.z)
    if way < 0:
        draft.deck.insert(0, draft.join(tip, root, "overhang", -1))
    else:
        draft.deck.append(draft.join(root, tip, "overhang", -2))


def add_span_hinge(draft: Draft, dice: Dice, span: DraftMember, central: bool = False) -> None:
    """In the middle, or where a continuous beam has little moment."""
    if central:
        x = span.start.x + span.width * 0.5
    else:
        least = 1.5 if draft.least(span.width) > 4 else 1
        offset = draft.length("to_hinge", least, least + 0.5, "from the hinge to the next support")
        # Beside a pinned end, the hinge would only cut off an idle link.
        held = [j for j in span.ends if j.support == "fixed" or len(draft.meeting(j)) > 1]
        x = span.start.x + offset if one_of(dice, held) is span.start else span.end.x - offset
    draft.split(span, DraftNode(x, span.start.z, hinge="full"))


def add_bar(draft: Draft, start: DraftNode, end: DraftNode, detail: BilingualText) -> None:
    draft.join(start, end, "bar").section["bar"] = True
    draft.details.append(detail)


def add_strut(draft: Draft, dice: Dice, joint: DraftNode, towards: DraftNode | None = None) -> None:
    """A bar to a pin in place of the joint's support: upright, or to below another joint."""
    hangs = not towards and dice.chance(0.4)
    drop = draft.length("h_bar", 2.5, 3.5, "height of the bar") * (-1 if hangs else 1)
    if towards:
        draft.levers["inclined"] = "h_bar", 0.5
    joint.support = None
    add_bar(
        draft,
        joint,
        DraftNode((towards or joint).x, joint.z + drop, "pin"),
        HANGER if hangs else STRUT,
    )


def add_spring(draft: Draft, dice: Dice) -> None:
    """A roller becomes a spring, or a clamp a rotational spring. `sizing` gives it its values."""
    rollers = [joint for joint in draft.joints if joint.support == "roller"]
    clamps = [joint for joint in draft.joints if joint.support == "fixed"]
    joint = one_of(dice, [*rollers, *rollers, *clamps])
    if joint in rollers:
        joint.support = {"w": "k"}
        draft.details.append(BilingualText("Feder", "a spring"))
    else:
        joint.support = {"u": True, "w": True, "phi": "k"}
        draft.details.append(BilingualText("Drehfeder", "a rotational spring"))
    draft.levers["spring"] = "k", 1000


def one_of(dice: Dice, joints: Sequence[DraftNode]) -> DraftNode:
    require(joints, "no place for a feature")
    return dice.pick(joints)


def name_in_reading_order(draft: Draft) -> None:
    """Up the first column, along the girder and down the others. Pins of bars come last."""
    columns = draft.with_role("column")
    climbed = {joint for p in columns if draft.usual(p.end.z - p.start.z) < 0 for joint in p.ends}

    def place(joint: DraftNode) -> tuple[bool, float, float]:
        anchor = all(piece.role == "bar" for piece in draft.meeting(joint))
        return anchor, draft.usual(joint.x), draft.usual(joint.z) * (-1 if joint in climbed else 1)

    draft.name_joints(sorted(draft.joints, key=place))
