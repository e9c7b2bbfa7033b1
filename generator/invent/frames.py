"""Frames: a girder on columns and supports, with a pitched roof, an annex or an upper column."""

from .draft import ZERO, BilingualText, Draft, DraftMember, DraftNode, require
from .fittings import (
    BRACE,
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

FEET = ("fixed", "fixed", "fixed", "pin", "pin", "pin")
GIRDER_ENDS = ("fixed", "pin", "roller", "roller")
BAYS = ((1,), (1, 1, 2), (1, 1, 2), (1, 2, 2, 3), (1, 2, 2, 3))


def frame(wish: Wish, dice: Dice) -> Draft:
    draft = Draft(BilingualText("Rahmen", "Frame"))
    shape = (
        dice.pick(("leg", "leg", "leg", "gable", "gable", "girder")) if wish.has("inclined") else ""
    )
    bays = dice.pick(BAYS[wish.unknowns]) + (wish.has("hinge") and dice.chance(0.2))
    bays = 1 if shape == "gable" else bays
    heads = girder(draft, dice, bays, dice.pick((0, bays - 1)) if shape == "girder" else None)
    _stand(draft, dice, heads, portal=shape == "gable")
    draft.system = _system(draft, heads)
    if shape == "leg":
        _lean_leg(draft, dice, heads)
    elif shape == "gable":
        _raise_ridge(draft)
    elif shape:
        draft.details.append(BilingualText("schrägem Riegel", "an inclined girder"))
    _extend(draft, dice, heads, wish)
    if wish.has("bar"):
        ties = [_tie] * 3 * (bays == 1)
        struts = [_strut] * any(head.support == "roller" for head in heads)
        dice.pick([*ties, *struts, _brace, _pendulum])(draft, dice, heads)
    if wish.has("hinge"):
        _add_hinge(draft, dice, heads)
    if wish.has("spring"):
        add_spring(draft, dice)
    name_in_reading_order(draft)
    return draft


def _stand(draft: Draft, dice: Dice, heads: list[DraftNode], portal: bool) -> None:
    """Each end of a span gets a column or a support."""
    least, uneven = dice.pick((3, 3, 3.5, 4)), dice.chance(0.25)
    for head in heads:
        outer = head in (heads[0], heads[-1])
        if not portal and dice.chance(0.45 if outer else 0.15):
            head.support = dice.pick(GIRDER_ENDS) if outer else "roller"
            continue
        level = max((joint.z for joint in heads), key=draft.usual)
        if uneven and draft.with_role("column"):
            level += draft.length("h2", least + 1.5, least + 2.5, "height of the longer columns")
        else:
            level += draft.length("h1", least, least + 1, "height of the columns")
        foot = DraftNode(
            head.x, level, dice.pick(FEET if len(heads) > 2 else (*FEET, "roller", "roller"))
        )
        # The dashed fibre lies inside the frame.
        draft.join(*((foot, head) if head is heads[0] else (head, foot)), "column")
    feet = [_foot(column).support for column in draft.with_role("column")]
    require(feet, "no column")


def _system(draft: Draft, heads: list[DraftNode]) -> BilingualText:
    columns, bays = len(draft.with_role("column")), len(heads) - 1
    if bays == 1:
        return (
            BilingualText("Einhüftiger Rahmen", "Half frame"),
            BilingualText("Portalrahmen", "Portal frame"),
        )[columns - 1]
    if bays == 2:
        return BilingualText("Zweifeldriger Rahmen", "Two-bay frame")
    return BilingualText("Mehrfeldriger Rahmen", "Multi-bay frame")


def _foot(column: DraftMember) -> DraftNode:
    return column.start if column.start.support else column.end


def _columns_at(draft: Draft, *heads: DraftNode) -> list[DraftMember]:
    """Those that stand on the ground."""
    columns = draft.with_role("column")
    return [c for c in columns if set(heads) & set(c.ends) and isinstance(_foot(c).support, str)]


def _lean_leg(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    legs = _columns_at(draft, heads[0], heads[-1])
    require(legs, "no outer column")
    legs = legs if dice.chance(0.2) else [dice.pick(legs)]
    for leg in legs:
        way = -1 if heads[0] in leg.ends else 1
        _foot(leg).x += slope(draft, "lean", 1.5, 2.5, "width of an inclined leg") * way
    one, both = (
        BilingualText("schrägem Stiel", "an inclined leg"),
        BilingualText("schrägen Stielen", "inclined legs"),
    )
    draft.details.append(one if len(legs) == 1 else both)


def _raise_ridge(draft: Draft) -> None:
    (span,) = draft.deck
    draft.parameter("l", (7, 8, 9, 10), "span, m")
    rise = slope(draft, "rise", 1.5, 2.5, "rise of the roof")
    draft.split(span, DraftNode(span.width * 0.5, ZERO - rise))
    draft.system = BilingualText("Giebelrahmen", "Gable frame")


def _extend(draft: Draft, dice: Dice, heads: list[DraftNode], wish: Wish) -> None:
    """By an overhang, an annex, an upper column, or nothing."""
    extension = dice.pick(("", "", "", "overhang", "overhang", "overhang", "annex", "storey"))
    head = dice.pick((heads[0], heads[-1]))
    way = -1 if head is heads[0] else 1
    if extension == "overhang":
        require(head.support != "fixed", "an overhang behind a clamp")
        add_overhang(draft, head, way)
    elif extension == "annex" and len(heads) == 2 and not wish.has("inclined"):
        _add_annex(draft, dice, head, way)
    elif extension == "storey" and not any(piece.slopes for piece in draft.deck):
        head = one_of(dice, [joint for joint in heads if not joint.support])
        top = DraftNode(
            head.x, head.z - draft.length("upper", 2.5, 3.5, "height of the upper column")
        )
        top.support = {"u": True}
        draft.join(*((head, top) if head is heads[0] else (top, head)), "column")
        draft.system = BilingualText("Stockwerkrahmen", "Storey frame")


def _add_annex(draft: Draft, dice: Dice, head: DraftNode, way: int) -> None:
    """A lower span that leans on a column."""
    columns = _columns_at(draft, head)
    require(columns and "h2" not in draft.parameters, "no column for an annex")
    draft.parameter("h1", (5, 5.5, 6), "height of the columns, m")
    ground = _foot(columns[0]).z
    level = ground - draft.length("h_annex", 2.5, 3, "height of the annex")
    root = DraftNode(head.x, level)
    end = DraftNode(head.x + draft.length("l_annex", 4, 5, "span of the annex") * way, level)
    draft.split(columns[0], root)
    left, right = (root, end)[::way]
    draft.join(left, right, "span", -3)
    if dice.chance(0.6):
        end.support = dice.pick(GIRDER_ENDS)
    else:
        first, second = (end, DraftNode(end.x, ground, dice.pick(FEET)))[::way]
        draft.join(first, second, "column")
    draft.system = BilingualText("Rahmen", "Frame")
    draft.details.append(BilingualText("Anbau", "an annex"))


def _tie(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    """Between the eaves, or between two feet of which one rolls."""
    feet = [_foot(column) for column in _columns_at(draft, *heads)]
    require(len(feet) == 2 and feet[0].z == feet[1].z, "no place for a tie")
    if len(draft.with_role("span")) == len(heads) and dice.chance(0.6):
        feet = heads
    else:
        feet[0].support, feet[1].support = dice.shuffled(("pin", "roller"))
    add_bar(draft, feet[0], feet[1], TIE)


def _brace(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    bay = dice.pick(range(len(heads) - 1))
    near, far = dice.shuffled(heads[bay : bay + 2])
    foot = one_of(dice, [_foot(column) for column in _columns_at(draft, near)])
    require(not far.support, "no place for a brace")
    foot.support = "pin"
    add_bar(draft, foot, far, BRACE)


def _pendulum(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    columns = _columns_at(draft, *heads)
    require(len(columns) > 1, "the last column")
    column = dice.pick(columns)
    require(not column.slopes, "a leg that the title names")
    _foot(column).support = "pin"
    draft.pieces.remove(column)
    add_bar(draft, column.start, column.end, STRUT)


def _strut(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    add_strut(draft, dice, one_of(dice, [head for head in heads if head.support == "roller"]))


def _add_hinge(draft: Draft, dice: Dice, heads: list[DraftNode]) -> None:
    """In a span, at the ridge, in a corner, or at the head of a column."""
    level = [span for span in draft.deck if span.role == "span" and not span.slopes]
    ridge = [span.end for span in draft.deck if span.role == "span" and span.end not in heads]
    draft.details.append(BilingualText("Gelenk", "a hinge"))
    if ridge and dice.chance(0.8):
        ridge[0].hinge = "full"
    elif level and dice.chance(0.55):
        add_span_hinge(draft, dice, dice.pick(level), central=dice.chance(0.6))
    else:
        head = one_of(dice, [joint for joint in heads if _columns_at(draft, joint)])
        column, beams = (
            _columns_at(draft, head)[0],
            [p for p in draft.meeting(head) if p.role != "bar"],
        )
        require(_foot(column).support == "fixed", "a column that is a mere bar")
        head.hinge = "full" if len(beams) == 2 else column
