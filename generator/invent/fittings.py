"""The parts that several kinds of structure share: a girder, hinges, springs and struts."""

from collections.abc import Sequence

from .draft import (
    LEFT,
    ZERO,
    BilingualText,
    Draft,
    DraftMember,
    DraftNode,
    Entry,
    ParametricLength,
    joints_of,
    require,
)
from .seeded_choices import Dice

STRUT = BilingualText("Pendelstütze", "a strut")
BRACE = BilingualText("Diagonalstab", "a brace")
TIE = BilingualText("Zugband", "a tie")
HANGER = BilingualText("Hängestab", "a hanger")
HINGE = BilingualText("Gelenk", "a hinge")

SPRING: Entry = {"w": "k"}
ROTATIONAL_SPRING: Entry = {"u": True, "w": True, "phi": "k"}

# The bays of a girder count from 0.
LEFT_OVERHANG_BAY, RIGHT_OVERHANG_BAY, ANNEX_BAY = -1, -2, -3


def girder(draft: Draft, dice: Dice, bays: int, sloping: int | None = None) -> list[DraftNode]:
    """A row of spans, of which the bay `sloping` is inclined. Returns their ends, unsupported."""
    joints = [DraftNode(ZERO, ZERO)]
    for bay in range(bays):
        width = _span_width(draft, dice, bay, bays)
        rise = ZERO
        if bay == sloping:
            rise = slope(draft, "rise", 2, 3, "rise of the inclined span") * dice.pick((1, 1, -1))
        start = joints[-1]
        end = DraftNode(start.x + width, start.z - rise)
        joints.append(end)
        draft.deck.append(draft.join(start, end, "span", bay))
    return joints


def _span_width(draft: Draft, dice: Dice, bay: int, bays: int) -> ParametricLength:
    if bays == 1:
        least = dice.pick((5, 5, 6))
        return draft.length("l", least, least + 2, "span")
    number = bay + 1
    if bays > 3:  # A long row is symmetric: l1, l2, l2, l1.
        number = min(number, bays - bay)
    least = dice.pick((4, 4, 5, 5, 6))
    return draft.length(f"l{number}", least, least + 2, "span")


def slope(draft: Draft, name: str, least: float, most: float, note: str) -> ParametricLength:
    """A length that makes a member inclined."""
    draft.levers["inclined"] = name, 0.1
    return draft.length(name, least, most, note)


def add_overhang(draft: Draft, root: DraftNode, way: int) -> None:
    length = draft.length("overhang", 1.5, 2.5, "overhang")
    tip = DraftNode(root.x + length * way, root.z)
    if way == LEFT:
        draft.deck.insert(0, draft.join(tip, root, "overhang", LEFT_OVERHANG_BAY))
    else:
        draft.deck.append(draft.join(root, tip, "overhang", RIGHT_OVERHANG_BAY))


def add_span_hinge(draft: Draft, dice: Dice, span: DraftMember, central: bool = False) -> None:
    """In the middle, or where a continuous beam has little moment."""
    x = span.start.x + span.width * 0.5 if central else _near_an_end(draft, dice, span)
    draft.split(span, DraftNode(x, span.start.z, hinge="full"))


def _near_an_end(draft: Draft, dice: Dice, span: DraftMember) -> ParametricLength:
    least = 1.5 if draft.least(span.width) > 4 else 1
    offset = draft.length("to_hinge", least, least + 0.5, "from the hinge to the next support")
    # Beside a pinned end, the hinge would only cut off an idle link.
    held = [end for end in span.ends if end.support == "fixed" or len(draft.meeting(end)) > 1]
    if one_of(dice, held) is span.start:
        return span.start.x + offset
    return span.end.x - offset


def add_bar(draft: Draft, start: DraftNode, end: DraftNode, detail: BilingualText) -> None:
    bar = draft.join(start, end, "bar")
    bar.section["bar"] = True
    draft.details.append(detail)


def add_strut(draft: Draft, dice: Dice, joint: DraftNode, towards: DraftNode | None = None) -> None:
    """A bar to a pin in place of the joint's support: upright, or to below another joint."""
    height = draft.length("h_bar", 2.5, 3.5, "height of the bar")
    joint.support = None
    if towards:
        draft.levers["inclined"] = "h_bar", 0.5
        add_bar(draft, joint, DraftNode(towards.x, joint.z + height, "pin"), STRUT)
    elif dice.chance(0.4):
        add_bar(draft, joint, DraftNode(joint.x, joint.z - height, "pin"), HANGER)
    else:
        add_bar(draft, joint, DraftNode(joint.x, joint.z + height, "pin"), STRUT)


def add_spring(draft: Draft, dice: Dice) -> None:
    """A roller becomes a spring, or a clamp a rotational spring. `sizing` gives it its values."""
    rollers = [joint for joint in draft.joints if joint.support == "roller"]
    clamps = [joint for joint in draft.joints if joint.support == "fixed"]
    joint = one_of(dice, [*rollers, *rollers, *clamps])
    if joint in rollers:
        joint.support = SPRING
        draft.details.append(BilingualText("Feder", "a spring"))
    else:
        joint.support = ROTATIONAL_SPRING
        draft.details.append(BilingualText("Drehfeder", "a rotational spring"))
    draft.levers["spring"] = "k", 1000


def one_of(dice: Dice, joints: Sequence[DraftNode]) -> DraftNode:
    require(joints, "no place for a feature")
    return dice.pick(joints)


def name_in_reading_order(draft: Draft) -> None:
    """Up the first column, along the girder and down the others. Pins of bars come last."""
    columns = draft.with_role("column")
    rising = [column for column in columns if draft.usual(column.end.z - column.start.z) < 0]
    climbed = joints_of(rising)

    def place(joint: DraftNode) -> tuple[bool, float, float]:
        is_pin_of_a_bar = all(piece.role == "bar" for piece in draft.meeting(joint))
        along_column = draft.usual(joint.z)
        if joint in climbed:
            along_column = -along_column
        return is_pin_of_a_bar, draft.usual(joint.x), along_column

    draft.name_joints(sorted(draft.joints, key=place))
