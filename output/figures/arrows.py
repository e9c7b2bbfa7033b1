"""Arrows for forces and moments. Each touches its place or is tied to it, and covers nothing."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from ..model.drawing import BLACK, Colour, Pen
from ..model.formula import EMPTY, Math
from ..model.text_metrics import width
from .canvas import Canvas
from .convex import Shape, meets_any
from .curves import arc, flattened
from .geometry import RIGHT, UP, dot, is_roughly_level, turn, unit
from .subjects import subject
from .ties import (
    ARC_WIDTH,
    SHAFT_WIDTH,
    drawn_arrows,
    drawn_bands,
    drawn_members,
    has_joint,
    mark_place,
    tie,
)
from .ties import LOAD as LOAD

RESULT: Colour = (0.11, 0.25, 0.45)
# In pt: an arrow, the part of it that stands out of a line load, and the longest that this makes it.
LENGTH = 22.0
BEYOND_BAND = 14.0
LONGEST = 80.0
# In pt from the place: the edge of a member, of a hinge, and of the longest support symbol.
MEMBER_EDGE = 1.0
HINGE_EDGE = 2.6
SUPPORT_EDGE = 26.0
# In pt: what an arrow keeps from a moment's arc.
OFF_ARC = 3.0
MOMENT_RADII = (10.0, 15.0, 21.0)
MOMENT_TURNS = (0, 180, 90, -90, 45, -45, 135, -135)


class _Placing(NamedTuple):
    """An arrow pushes from behind its place or pulls ahead of it, a gap away and a step aside."""

    pushes: bool
    gap: float = 0.0
    step: float = 0.0

    @property
    def touches(self) -> bool:
        return not self.gap and not self.step

    def outwards(self, way: complex) -> complex:
        return -way if self.pushes else way

    def near_end(self, point: complex, way: complex) -> complex:
        # A positive step leads up, or else to the right.
        aside = way * 1j
        if dot(aside, UP + 0.1 * RIGHT) < 0:
            aside = -aside
        return point + self.outwards(way) * self.gap + aside * self.step


def _placings(gaps: Sequence[float], steps: Sequence[float] = (0.0,)) -> list[_Placing]:
    return [
        _Placing(pushes, gap, step) for step in steps for pushes in (True, False) for gap in gaps
    ]


IN_LINE = (*_placings([0]), *_placings([5, 11, 16.5, 19.5, SUPPORT_EDGE]))
# Only an unknown force comes this near to its member, since a free body has no dashed fibre.
ALONGSIDE = _placings([0], [3.6, -3.6])
# A level arrow may point at the flank of a bearing, and an upright one stand beside it.
AT_FLANK = _placings([6.5, 10.5], [-7.0])
BESIDE_SUPPORT = _placings([9], [14, -14])
MAKESHIFTS = (
    *_placings([0], [8, -8]),
    *_placings([9], [9, -9]),
    *_placings([0, 12], [14, -14, 22, -22, 30, -30]),
    *_placings([34, 44, 56]),
)


def head(canvas: Canvas, tip: complex, way: complex, colour: Colour, size: float = 5.5) -> None:
    """Small heads take no room."""
    barbs = [tip, tip - way * size * (1 + 0.3j), tip - way * size * (1 - 0.3j)]
    canvas.paint(barbs, Pen(0, colour, colour), closed=True)
    if size > 4:
        canvas.reserve(barbs)


def arrow(
    canvas: Canvas,
    tail: complex,
    tip: complex,
    colour: Colour,
    heads: int = 1,
    dashed: bool = False,
) -> None:
    way = unit(tip - tail)
    dash = (1.6, 1.8) if dashed else None
    canvas.line([tail, tip - way * 4], Pen(SHAFT_WIDTH, colour, dash=dash))
    for i in range(heads):
        head(canvas, tip - way * 4.5 * i, way, colour)


def force_arrow(
    canvas: Canvas,
    point: complex,
    way: complex,
    label: Math,
    colour: Colour = LOAD,
    heads: int = 1,
    dashed: bool = False,
    length: float = LENGTH,
    from_side: complex = 0,
    on_support: bool = False,
    alongside: bool = False,
    on_bearing: bool = False,
) -> Shape:
    """An arrow along `way` that acts on the point; on the side `from_side` of it, if there is room.

    One that cannot touch the point is tied to it. It is enough for one that acts `on_support` to
    stand right behind that support's symbol. One that would lie on a member may stand close
    `alongside` it, or at the flank of the symbol if it acts `on_bearing` beneath that member.
    Returns the shaft.
    """
    placings = list(_by_preference(way, from_side, alongside, on_support, on_bearing))
    placing, near, far = _clear_shaft(canvas, point, way, length, placings, on_support)
    outwards = placing.outwards(way)
    is_behind_support = on_support and not placing.step and placing.gap <= SUPPORT_EDGE
    if placing.touches:
        near += outwards * (HINGE_EDGE if has_joint(canvas, point) else MEMBER_EDGE)
    elif not is_behind_support and placing not in AT_FLANK:
        tie(canvas, point, near, colour)
        mark_place(canvas, point, colour)
    if placing.pushes:
        arrow(canvas, far, near, colour, heads, dashed)
    else:
        arrow(canvas, near, far, colour, heads, dashed)
    # A value beside an upright arrow, or above a level one, keeps the figure small.
    side = UP if is_roughly_level(way) else RIGHT
    if placing.step and dot(side, near - point) < 0:
        side = -side
    on_shaft = far - outwards * 5
    spots = [(on_shaft, side), (on_shaft, -side), (far, outwards)]
    if is_roughly_level(way) and (placing.touches or width(label) > 2):
        # A value above the shaft would run into the node's letter.
        spots.insert(0, spots.pop())
    spots += [((near + far) / 2, side), ((near + far) / 2, -side)]
    canvas.label(label, spots, colour, rank=0, of=subject("force", [near, far]))
    return near, far


def _clear_shaft(
    canvas: Canvas,
    point: complex,
    way: complex,
    length: float,
    placings: Sequence[_Placing],
    on_support: bool,
) -> tuple[_Placing, complex, complex]:
    """The best placing that has room, or else the usual one, with its near and its far end.

    A tie never runs along a member or across one, where it would be lost or point to that member.
    An arrow may pass through a line load, but lies along the inside of one only as a last resort.
    """
    # A load may pass through the hatching of a clamp, but a reaction stands behind it.
    unchecked = 4.2 if on_support else 5.5
    arcs = drawn_arrows(canvas, ARC_WIDTH)
    for bands in (drawn_bands(canvas), []):
        for placing in placings:
            outwards = placing.outwards(way)
            near = placing.near_end(point, way)
            if placing.touches:
                first = near + outwards * unchecked
                far = near + outwards * (length + HINGE_EDGE)
            else:
                first = near + outwards * 1.5
                far = near + outwards * length
            if not canvas.is_clear(first, far) or meets_any([near, far], arcs, OFF_ARC):
                continue
            if not placing.touches and _meets_member(canvas, point, near):
                continue
            if placing.step and meets_any([near, far], bands, 2):
                continue
            if placing.step and _meets_arrow(canvas, point, near):
                continue
            further = _out_of_bands(far, outwards, bands)
            if further == far or (abs(further - near) <= LONGEST and canvas.is_clear(far, further)):
                return placing, near, further
    canvas.crowding += 1
    return IN_LINE[0], point, point - way * length


def _meets_member(canvas: Canvas, point: complex, near: complex) -> bool:
    """Whether a tie does, once it has left its point."""
    return meets_any([point + unit(near - point) * 5, near], drawn_members(canvas), 2)


def _meets_arrow(canvas: Canvas, point: complex, near: complex) -> bool:
    """Whether a tie would be lost in another force's shaft, on which its arrow would then end."""
    return meets_any([point + unit(near - point) * 3, near], drawn_arrows(canvas, SHAFT_WIDTH), 1)


def _by_preference(
    way: complex, from_side: complex, alongside: bool, on_support: bool, on_bearing: bool
) -> Iterator[_Placing]:
    on_wrong_side = []
    for placing in IN_LINE:
        if dot(placing.outwards(way), from_side) < -0.1:
            on_wrong_side.append(placing)
        else:
            yield placing
    if on_support and not is_roughly_level(way):
        yield from (each for each in BESIDE_SUPPORT if dot(each.outwards(way), from_side) > 0.1)
    yield from on_wrong_side
    if on_bearing and is_roughly_level(way):
        yield from AT_FLANK
    if alongside:
        yield from ALONGSIDE
    yield from MAKESHIFTS


def _out_of_bands(far: complex, outwards: complex, bands: Sequence[Shape]) -> complex:
    """The far end of an arrow that is long enough to stand out of the line loads."""
    while meets_any([far - outwards * BEYOND_BAND, far], bands, 0.5):
        far += outwards * 3
    return far


def turning_arrow(
    canvas: Canvas,
    centre: complex,
    facing: complex,
    sense: float,
    colour: Colour = BLACK,
    radius: float = 7.5,
    sweep: float = 130.0,
    dashed: bool = False,
) -> list[complex]:
    """An arc that bulges towards `facing`, counter-clockwise for a positive sense. Returns its line."""
    sign = 1 if sense > 0 else -1
    degrees = sign * sweep
    start = facing * radius * turn(-degrees / 2)
    end = facing * radius * turn(degrees / 2)
    # The line stops under the head, which lies on the chord over twice this angle.
    half_head = 150 / radius
    dash = (1.4, 1.6) if dashed else None
    shaft = arc(centre, start, degrees * (1 - half_head / sweep))
    canvas.curve(shaft, Pen(ARC_WIDTH, colour, dash=dash), solid=True)
    back = turn(-sign * half_head)
    head(canvas, centre + end, unit(end - end * back * back), colour, 4.6)
    return [*flattened(shaft), centre + end]


def moment_arrow(
    canvas: Canvas,
    point: complex,
    sense: float,
    label: Math = EMPTY,
    colour: Colour = LOAD,
    facing: complex = UP,
    dashed: bool = False,
    on_support: bool = False,
) -> None:
    """A moment around the point, on the side where there is most room.

    A wide arc is tied to its centre, unless it acts `on_support` and goes round that symbol.
    """
    radius, side = _clear_arc(canvas, point, facing)
    is_wide = radius > MOMENT_RADII[0]
    # On a support, its ends leave room for the force that acts across it.
    sweep = 110 if is_wide or on_support else 150
    drawn = turning_arrow(canvas, point, side, sense, colour, radius, sweep, dashed)
    if is_wide and not on_support:
        tie(canvas, point, point + side * radius, colour)
    ways = [side * turn(degrees) for degrees in (0, -45, 45)]
    spots = [(point + way * radius, way) for way in ways]
    canvas.label(label, spots, colour, rank=0, of=subject("force", drawn))


def _clear_arc(canvas: Canvas, point: complex, facing: complex) -> tuple[float, complex]:
    """The radius and the side of the best arc that has room, or else of the usual one."""
    for bands in (drawn_bands(canvas), []):
        for radius, degrees in product(MOMENT_RADII, MOMENT_TURNS):
            side = facing * turn(degrees)
            probes = [point + side * radius * turn(angle) for angle in (-60, -30, 0, 30, 60)]
            # Each probe reaches to the next, so that no line slips through between them.
            half = max(2.0, radius / 5)
            is_free = all(canvas.is_free(probe, half, half, solid_only=True) for probe in probes)
            if is_free and not meets_any(probes, bands):
                return radius, side
    canvas.crowding += 1
    return MOMENT_RADII[0], facing
