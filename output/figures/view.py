"""One scale for all figures of a problem, and the frame that each figure starts from."""

from collections.abc import Callable, Iterable
from copy import copy
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from ...solver.calculation.tree import Style
from ...solver.model.loads import LineLoad, Load, PointLoad
from ...solver.model.quantities import Dimension, Point
from ...solver.model.structure import Member, Node, Structure
from ..model.document import TEXT_WIDTH
from ..model.drawing import Drawing
from ..model.formula import EMPTY, Math
from ..model.text_metrics import label_width
from ..notation.numbers import given_digits, label_number, with_unit
from ..notation.written import DIGITS, NumberStyle
from .canvas import Canvas, Spot
from .geometry import DOWN, LEFT, UP, signed

# The structure's own size in pt: two frames fit side by side, and beams stand one below the other.
HALF_WIDTH = 160.0
BEAM_WIDTH = 280.0
FULL_WIDTH = 330.0
USUAL_HEIGHT = 124.0
FULL_HEIGHT = 300.0
# What a frame takes at most where it stands alone, and by what factor it is then larger at most.
ALONE_WIDTH = 260.0
ALONE_HEIGHT = 140.0
ALONE_FACTOR = 1.5
# The lengths in pt that leave room for labels. A step is the distance from one load to the next.
ROOM_FOR_MEMBER = 48.0
ROOM_FOR_BAR = 76.0
ROOM_FOR_STEP = 20.0
# Captions end this far left of a beam if they can, so that they stand one below the other.
CAPTION_EDGE = -34
FIGURE_DIGITS = 4


class Recipe(NamedTuple):
    """A drawing, the factor by which it has grown, and how to draw it at another."""

    drawing: Drawing
    factor: float
    redraw: Callable[[float], Drawing]


class Skeleton(NamedTuple):
    """A structure without letters, and the sides of each node that its support takes."""

    canvas: Canvas
    held_from: dict[str, list[complex]]


class View:
    """In a `symbolic` problem, values carry no units. An adjoint beam's forces have a `factor` in theirs."""

    def __init__(
        self,
        structure: Structure,
        loads: Iterable[Load] = (),
        symbolic: bool = False,
        factor: Dimension | None = None,
    ) -> None:
        self.structure = structure
        self.symbolic = symbolic
        self.factor = factor
        self.fibre = True
        xs = [float(node.x) for node in structure.nodes.values()]
        zs = [float(node.z) for node in structure.nodes.values()]
        self.origin = complex(min(xs), min(zs))
        size = complex(max(xs), max(zs)) - self.origin
        self.flat = size.imag <= 1e-9 * size.real
        self.scale = _scale(structure, loads, size, self.flat)
        self.size = size * self.scale
        # In pt per unit, where line loads are a diagram and so must be drawn to scale.
        self.load_scale: float | None = None
        self.figures: dict[object, Drawing] = {}
        self.skeletons: dict[object, Skeleton] = {}
        # By the id of each drawing that can grow.
        self.recipes: dict[int, Recipe] = {}
        self.is_growing = False
        self._skeletons_by_factor = {1.0: self.skeletons}

    def grown(self, factor: float) -> "View":
        """For one try at a figure. Figures that are drawn within that try do not grow again."""
        other = copy(self)
        other.scale = self.scale * factor
        other.size = self.size * factor
        other.is_growing = True
        other.figures = {}
        other.skeletons = self._skeletons_by_factor.setdefault(factor, {})
        return other

    def alone(self) -> "View":
        """For a figure that has its row to itself, and so may as well be easy to read."""
        factor = 1 / max(self.size.real / ALONE_WIDTH, self.size.imag / ALONE_HEIGHT)
        if factor < 1.1:
            return self
        other = self.grown(min(factor, ALONE_FACTOR))
        other.is_growing = self.is_growing
        other._skeletons_by_factor = {1.0: other.skeletons}
        return other

    def moved(self, shift: complex) -> "View":
        """For a part of the structure that is drawn apart from the rest."""
        other = copy(self)
        other.origin = self.origin - shift / self.scale
        other.skeletons = {}
        return other

    def at(self, x: float, z: float) -> complex:
        return (complex(x, z) - self.origin) * self.scale

    def node(self, node: Node | str) -> complex:
        if isinstance(node, str):
            node = self.structure.nodes[node]
        return self.at(node.x, node.z)

    def along(self, member: Member, x: float) -> complex:
        return self.node(member.start) + direction(member) * float(x) * self.scale

    def point(self, point: Point) -> complex:
        if point.member is None:
            return self.node(str(point.node))
        return self.along(self.structure.members[point.member], point.x)

    def outwards(self, point: complex, normal: complex) -> complex:
        """The normal or its opposite, whichever leads away from the middle of the figure.

        At the middle itself, that is the one that points up, or else to the right.
        """
        away = ((point - self.size / 2) / normal).real
        if abs(away) > 1:
            return signed(normal, away)
        if normal.imag:
            return signed(normal, -normal.imag)
        return signed(normal, normal.real)

    def outer_side(self, member: Member) -> complex:
        return self.outwards(self.along(member, member.length / 2), direction(member) * 1j)

    def value(
        self,
        value: float,
        unit: Dimension | str = "",
        style: NumberStyle = "decimal",
        digits: int = FIGURE_DIGITS,
    ) -> Math:
        """Never as a fraction: so a value reads the same in every figure, beside any other."""
        if style == "fraction":
            style = "decimal"
        number = label_number(value, style, digits)
        if self.symbolic:
            return number
        if self.factor and isinstance(unit, Dimension):
            unit = _adjoint_unit(unit, self.factor)
        return with_unit(number, unit)

    def given(self, value: float, unit: Dimension | str = "", style: Style = "decimal") -> Math:
        """A load or a length: with all the digits that its author typed, unless it was computed."""
        digits = given_digits(value)
        if digits == DIGITS:
            digits = FIGURE_DIGITS
        return self.value(value, unit, style, digits)

    def finish(self, canvas: Canvas, caption: Math = EMPTY) -> Drawing:
        """A beam's caption stands at its left, and any other below its figure."""
        canvas.settle()
        left, top, _, bottom = canvas.bounds()
        middle = self.size.real / 2
        if self.flat:
            canvas.caption(caption, self._caption_spot(caption, left, top))
            return canvas.finish(middle, TEXT_WIDTH)
        canvas.caption(caption, (complex(middle, bottom + 1), DOWN))
        return canvas.finish()

    def _caption_spot(self, caption: Math, left: float, top: float) -> Spot:
        """In the margin beside a beam, or above its left end if it is too long for that."""
        margin = (TEXT_WIDTH - self.size.real) / 2 - 7
        needed = label_width(caption)
        nearest = left - 2
        for edge in (min(nearest, CAPTION_EDGE), nearest):
            if needed - edge < margin:
                return complex(edge, 0), LEFT
        return complex(max(needed - margin, left), top), LEFT + UP


def _adjoint_unit(unit: Dimension, factor: Dimension) -> Dimension | str:
    """A line load times a length is a moment per length, which should not read as a force."""
    if unit.length < 0 and factor.length == 1:
        return "kNm/m"
    return unit.times(factor)


def _scale(structure: Structure, loads: Iterable[Load], size: complex, flat: bool) -> float:
    """In pt per metre: the usual one, unless the labels need more.

    A frame 6.4 m wide and 4 m high usually gets 25, which makes it HALF_WIDTH wide. A load 0.75 m
    from a corner needs 20 / 0.75 = 26.7, and the frame grows to that. With the load at 0.4 m it
    needs 50, and takes the page's width for itself.
    """

    def fitting(across: float, down: float) -> float:
        return min(across / max(size.real, 1e-30), down / max(size.imag, 1e-30))

    bars = [float(member.length) for member in structure.members.values() if member.bar]
    # A truss's forces are written between its bars.
    if structure.is_truss or len(bars) > 2:
        room = ROOM_FOR_BAR
        bearable = 1.2
    else:
        room = ROOM_FOR_MEMBER
        bearable = 1.5
    usual_member = median(float(member.length) for member in structure.members.values())
    needed = max(room / usual_member, ROOM_FOR_STEP / _least_step(structure, loads))
    if bars:
        # A short bar needs room for its letters and its stiffness.
        needed = max(needed, ROOM_FOR_MEMBER / min(bars))

    usual = fitting(BEAM_WIDTH if flat else HALF_WIDTH, USUAL_HEIGHT)
    if flat or needed > bearable * usual:
        # Once two figures no longer fit side by side, one may as well be large.
        large = max(needed, fitting(0.9 * BEAM_WIDTH, USUAL_HEIGHT), usual)
        return min(large, fitting(FULL_WIDTH, FULL_HEIGHT))
    still_side_by_side = fitting(1.08 * HALF_WIDTH, 1.2 * USUAL_HEIGHT)
    return max(usual, min(needed, still_side_by_side))


def _least_step(structure: Structure, loads: Iterable[Load]) -> float:
    """The shortest distance along a member between its ends and the places of its loads."""
    places = {name: {0.0, float(member.length)} for name, member in structure.members.items()}
    for name, x in load_places(loads):
        places[name].add(float(x))
    steps = []
    for xs in places.values():
        steps += [end - start for start, end in pairwise(sorted(xs)) if end - start > 1e-9 * end]
    return min(steps)


def direction(member: Member) -> complex:
    cos, sin = member.direction
    return complex(cos, sin)


def leaving(member: Member, node: str) -> complex:
    return direction(member) if member.start.name == node else -direction(member)


def ways_from(structure: Structure, node: str) -> list[complex]:
    """The directions in which the members leave a node."""
    return [leaving(member, node) for member in structure.attached[node]]


def load_places(loads: Iterable[Load]) -> list[tuple[str, float]]:
    """Where on their members the loads act, begin and end."""
    places = []
    for load in loads:
        if isinstance(load, LineLoad):
            places += [(load.member, load.start), (load.member, load.end)]
        elif isinstance(load, PointLoad) and load.point.member is not None:
            places.append((load.point.member, load.point.x))
    return places
