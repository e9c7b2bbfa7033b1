"""Frames: a girder on columns and supports, with a pitched roof, an annex or an upper column.

The `heads` are the ends of the girder's spans, from left to right.
"""

from .draft import LEFT, RIGHT, ZERO, BilingualText, Draft, DraftMember, DraftNode, require
from .fittings import (
    ANNEX_BAY,
    BRACE,
    HINGE,
    STRUT,
    TIE,
    add_bar,
    add_overhang,
    add_span_hinge,
    add_spring,
    add_strut,
    girder,
    name_in_reading_order,
    one_of,
    slope,
)
from .seeded_choices import Dice
from .wish import Wish

FRAME = BilingualText("Rahmen", "Frame")
FEET = ("fixed", "fixed", "fixed", "pin", "pin", "pin")
FEET_OF_ONE_BAY = (*FEET, "roller", "roller")
GIRDER_ENDS = ("fixed", "pin", "roller", "roller")
INCLINED_PARTS = ("leg", "leg", "leg", "gable", "gable", "girder")
EXTENSIONS = (None, None, None, "overhang", "overhang", "overhang", "annex", "storey")
BAYS_BY_UNKNOWNS = {0: (1,), 1: (1, 1, 2), 2: (1, 1, 2), 3: (1, 2, 2, 3), 4: (1, 2, 2, 3)}


def frame(wish: Wish, dice: Dice) -> Draft:
    draft = Draft(FRAME)
    heads = _add_girder_and_columns(draft, wish, dice)
    _extend(draft, dice, heads, wish)
    if wish.has("bar"):
        _add_some_bar(draft, dice, heads)
    if wish.has("hinge"):
        _add_hinge(draft, dice, heads)
    if wish.has("spring"):
        add_spring(draft, dice)
    name_in_reading_order(draft)
    return draft


def _add_girder_and_columns(draft: Draft, wish: Wish, dice: Dice) -> list[DraftNode]:
    """Returns the heads."""
    inclined = dice.pick(INCLINED_PARTS) if wish.has("inclined") else None
    bays = dice.pick(BAYS_BY_UNKNOWNS[wish.unknowns])
    if wish.has("hinge") and dice.chance(0.2):
        bays += 1

    sloping = None
    if inclined == "gable":
        bays = 1
    elif inclined == "girder":
        sloping = dice.pick((0, bays - 1))
        draft.details.append(BilingualText("schrägem Riegel", "an inclined girder"))
    heads = girder(draft, dice, bays, sloping)
    _stand(draft, dice, heads, columns_only=inclined == "gable")
    draft.system = _system(draft, bays)

    if inclined == "leg":
        _lean_legs(draft, dice, heads)
    elif inclined == "gable":
        _raise_ridge(draft)
    return heads


def _stand(draft: Draft, dice: Dice, heads: list[DraftNode], columns_only: bool) -> None:
    """Each head gets a column or a support."""
    least = dice.pick((3, 3, 3.5, 4))
    uneven = dice.chance(0.25)
    lowest_head = max((head.z for head in heads), key=draft.usual)
    feet = FEET_OF_ONE_BAY if len(heads) == 2 else FEET
    for head in heads:
        if not columns_only:
            head.support = _support_without_a_column(dice, outer=head in (heads[0], heads[-1]))
        if head.support:
            continue
        if uneven and draft.with_role("column"):
            height = draft.length("h2", least + 1.5, least + 2.5, "height of the longer columns")
        else:
            height = draft.length("h1", least, least + 1, "height of the columns")
        foot = DraftNode(head.x, lowest_head + height, dice.pick(feet))
        _add_column(draft, foot, head, rising=head is heads[0])
    require(draft.with_role("column"), "no column")


def _support_without_a_column(dice: Dice, outer: bool) -> str | None:
    if outer and dice.chance(0.45):
        return dice.pick(GIRDER_ENDS)
    if not outer and dice.chance(0.15):
        return "roller"
    return None


def _add_column(draft: Draft, bottom: DraftNode, top: DraftNode, rising: bool) -> None:
    """The column on the left rises and the others fall, so that the dashed fibre lies inside."""
    if rising:
        draft.join(bottom, top, "column")
    else:
        draft.join(top, bottom, "column")


def _system(draft: Draft, bays: int) -> BilingualText:
    if bays > 2:
        return BilingualText("Mehrfeldriger Rahmen", "Multi-bay frame")
    if bays == 2:
        return BilingualText("Zweifeldriger Rahmen", "Two-bay frame")
    if len(draft.with_role("column")) == 2:
        return BilingualText("Portalrahmen", "Portal frame")
    return BilingualText("Einhüftiger Rahmen", "Half frame")


def _foot(column: DraftMember) -> DraftNode:
    return column.start if column.start.support else column.end


def _columns_at(draft: Draft, *heads: DraftNode) -> list[DraftMember]:
    """Those that stand on the ground."""
    grounded = [column for column in draft.with_role("column") if _foot(column).has_named_support]
    return [column for column in grounded if column.start in heads or column.end in heads]


def _lean_legs(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    legs = _columns_at(draft, heads[0], heads[-1])
    require(legs, "no outer column")
    all_lean = dice.chance(0.2)
    if not all_lean:
        legs = [dice.pick(legs)]
    lean = slope(draft, "lean", 1.5, 2.5, "width of an inclined leg")
    for leg in legs:
        outwards = LEFT if heads[0] in leg.ends else RIGHT
        _foot(leg).x += lean * outwards
    if len(legs) == 1:
        draft.details.append(BilingualText("schrägem Stiel", "an inclined leg"))
    else:
        draft.details.append(BilingualText("schrägen Stielen", "inclined legs"))


def _raise_ridge(draft: Draft) -> None:
    (span,) = draft.deck
    draft.parameter("l", (7, 8, 9, 10), "span, m")
    rise = slope(draft, "rise", 1.5, 2.5, "rise of the roof")
    draft.split(span, DraftNode(span.width * 0.5, ZERO - rise))
    draft.system = BilingualText("Giebelrahmen", "Gable frame")


def _extend(draft: Draft, dice: Dice, heads: list[DraftNode], wish: Wish) -> None:
    """By an overhang, an annex, an upper column, or nothing."""
    extension = dice.pick(EXTENSIONS)
    head, way = dice.pick(((heads[0], LEFT), (heads[-1], RIGHT)))
    if extension == "overhang":
        require(head.support != "fixed", "an overhang behind a clamp")
        add_overhang(draft, head, way)
    elif extension == "annex" and len(heads) == 2 and not wish.has("inclined"):
        _add_annex(draft, dice, head, way)
    elif extension == "storey" and not any(piece.slopes for piece in draft.deck):
        _add_upper_column(draft, dice, heads)


def _add_annex(draft: Draft, dice: Dice, head: DraftNode, way: int) -> None:
    """A lower span that leans on a column."""
    columns = _columns_at(draft, head)
    require(columns and "h2" not in draft.parameters, "no column for an annex")
    column = columns[0]
    draft.parameter("h1", (5, 5.5, 6), "height of the columns, m")
    height = draft.length("h_annex", 2.5, 3, "height of the annex")
    width = draft.length("l_annex", 4, 5, "span of the annex")

    ground = _foot(column).z
    root = DraftNode(head.x, ground - height)
    end = DraftNode(head.x + width * way, ground - height)
    draft.split(column, root)
    if way == LEFT:
        draft.join(end, root, "span", ANNEX_BAY)
    else:
        draft.join(root, end, "span", ANNEX_BAY)

    if dice.chance(0.6):
        end.support = dice.pick(GIRDER_ENDS)
    else:
        foot = DraftNode(end.x, ground, dice.pick(FEET))
        _add_column(draft, foot, end, rising=way == LEFT)
    draft.system = FRAME
    draft.details.append(BilingualText("Anbau", "an annex"))


def _add_upper_column(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    head = one_of(dice, [head for head in heads if not head.support])
    height = draft.length("upper", 2.5, 3.5, "height of the upper column")
    top = DraftNode(head.x, head.z - height, support={"u": True})
    _add_column(draft, head, top, rising=head is heads[0])
    draft.system = BilingualText("Stockwerkrahmen", "Storey frame")


def _add_some_bar(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    kinds = []
    if len(heads) == 2:
        kinds += [_tie, _tie, _tie]
    if any(head.support == "roller" for head in heads):
        kinds.append(_strut)
    kinds += [_brace, _pendulum]
    add = dice.pick(kinds)
    add(draft, dice, heads)


def _tie(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    """Between the eaves, or between two feet of which one rolls."""
    feet = [_foot(column) for column in _columns_at(draft, *heads)]
    require(len(feet) == 2 and feet[0].z == feet[1].z, "no place for a tie")
    if _ridge(draft, heads) and dice.chance(0.6):
        left, right = heads
    else:
        left, right = feet
        left.support, right.support = dice.shuffled(("pin", "roller"))
    add_bar(draft, left, right, TIE)


def _brace(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    """From the foot of a column to the next head."""
    bay = dice.pick(range(len(heads) - 1))
    near, far = dice.shuffled((heads[bay], heads[bay + 1]))
    foot = one_of(dice, [_foot(column) for column in _columns_at(draft, near)])
    require(not far.support, "no place for a brace")
    foot.support = "pin"
    add_bar(draft, foot, far, BRACE)


def _pendulum(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    """In place of a column."""
    columns = _columns_at(draft, *heads)
    require(len(columns) > 1, "the last column")
    column = dice.pick(columns)
    require(not column.slopes, "a leg that the title names")
    _foot(column).support = "pin"
    draft.pieces.remove(column)
    add_bar(draft, column.start, column.end, STRUT)


def _strut(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    """In place of a roller."""
    rollers = [head for head in heads if head.support == "roller"]
    add_strut(draft, dice, one_of(dice, rollers))


def _ridge(draft: Draft, heads: list[DraftNode]) -> DraftNode | None:
    for piece in draft.deck:
        if piece.role == "span" and piece.end not in heads:
            return piece.end
    return None


def _add_hinge(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    """At the ridge, in a span, or above a column."""
    draft.details.append(HINGE)
    ridge = _ridge(draft, heads)
    level = [piece for piece in draft.deck if piece.is_level_span]
    if ridge and dice.chance(0.8):
        ridge.hinge = "full"
    elif level and dice.chance(0.55):
        span = dice.pick(level)
        add_span_hinge(draft, dice, span, central=dice.chance(0.6))
    else:
        _add_hinge_above_a_column(draft, dice, heads)


def _add_hinge_above_a_column(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    head = one_of(dice, [head for head in heads if _columns_at(draft, head)])
    column = _columns_at(draft, head)[0]
    require(_foot(column).support == "fixed", "a column that is a mere bar")
    is_corner = len(draft.beams_at(head)) == 2
    if is_corner:
        head.hinge = "full"
    else:
        head.hinge = column
