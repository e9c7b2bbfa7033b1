"""A drawing in the making. It knows what is taken, and what each label labels."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ..model.drawing import BLACK, Colour, Drawing, Label, Path, Pen, Segment, Subject
from ..model.formula import Math
from .curves import arc, flattened
from .placing import Barred, LabelRequest, Placed, place_labels
from .placing import Spot as Spot
from .room import Room
from .subjects import subject

FILLS, LINES, MEMBERS, JOINTS = range(4)
# In pt.
BORDER = 2
LEADER_WIDTH = 0.4
LEADER_DOT = 0.9


@lru_cache(maxsize=4096)  # A problem's figures have their hinges at the same places.
def _ring(centre: complex, radius: float) -> tuple[Segment, ...]:
    return tuple(arc(centre, radius, 360))


class Canvas(Room):
    """Lines are drawn at once. Labels wait for `settle`, so that they can avoid later lines too.

    Whoever must draw a makeshift for lack of room adds to `crowding`, and the figure may then grow.
    """

    def __init__(self) -> None:
        super().__init__()
        self.layers: list[list[Path]] = [[], [], [], []]
        self.labels: list[Label] = []
        self.crowding = 0
        self._things: list[Subject] = []
        self._requests: list[LabelRequest] = []

    def copy(self) -> "Canvas":
        other = Canvas()
        other.obstacles = list(self.obstacles)
        other.layers = [list(layer) for layer in self.layers]
        other.labels = list(self.labels)
        other.crowding = self.crowding
        other._things = list(self._things)
        other._requests = list(self._requests)
        return other

    def paint(
        self, segments: Iterable[Segment], pen: Pen, closed: bool = False, layer: int = LINES
    ) -> None:
        """Draw without taking up room; the caller reserves it."""
        self.layers[layer].append(Path(tuple(segments), pen, closed))

    def line(
        self,
        points: Sequence[complex],
        pen: Pen,
        closed: bool = False,
        layer: int = LINES,
        solid: bool = True,
    ) -> None:
        """Labels avoid every line. Arrows avoid only the solid ones."""
        self.paint(points, pen, closed, layer)
        if closed:
            points = [*points, points[0]]
        self.trace(points, solid)
        if layer == MEMBERS and not closed:
            self.mark(subject("member", points))

    def curve(
        self, segments: Sequence[Segment], pen: Pen, layer: int = LINES, solid: bool = False
    ) -> None:
        self.paint(segments, pen, layer=layer)
        self.trace(flattened(segments), solid)

    def circle(self, centre: complex, radius: float, pen: Pen, layer: int = JOINTS) -> None:
        self.paint(_ring(centre, radius), pen, closed=True, layer=layer)
        corner = complex(radius, radius)
        self.reserve([centre - corner, centre + corner])

    def mark(self, thing: Subject) -> None:
        """A thing that no label of its kind may seem to label. Members and subjects are marked anyway."""
        self._things.append(thing)

    def label(
        self,
        math: Math,
        spots: Sequence[Spot],
        colour: Colour = BLACK,
        rank: int = 1,
        of: Subject | None = None,
        on: Subject | None = None,
        barred: Barred | None = None,
    ) -> None:
        """Ask for a label beside one of the spots, the best first. Lower ranks choose first.

        It is the label `of` a thing, or else of its spots. That thing may lie `on` a larger one, as
        an ordinate does on its member.
        """
        if not math:
            return
        subjects = [of or subject("place", *[point for point, _ in spots])]
        if on:
            subjects.append(on)
        self._things += subjects
        self._requests.append(LabelRequest(math, spots, colour, rank, tuple(subjects), barred))

    def caption(self, math: Math, spot: Spot) -> None:
        """Words that belong to the whole figure. They choose their place last."""
        if math:
            self._requests.append(LabelRequest(math, [spot], BLACK, rank=9, subjects=()))

    def settle(self) -> None:
        if not self._requests:
            return
        requests = sorted(self._requests, key=lambda request: request.rank)
        self._requests = []
        for placed in place_labels(requests, self, self._things, self.labels):
            self.labels.append(placed.label)
            self.take(placed.label.box)
            self._draw_leader(placed)

    def finish(self, centre: float | None = None, widest: float = math.inf) -> Drawing:
        """With a `centre`, the drawing is padded to be even about it, so that stacked ones align."""
        self.settle()
        left, top, right, bottom = self.bounds()
        if centre is not None:
            half = max(centre - left, right - centre)
            if 2 * half + 2 * BORDER <= widest:
                left, right = centre - half, centre + half
        paths: list[Path] = []
        for layer in self.layers:
            paths += layer
        box = (left - BORDER, top - BORDER, right + BORDER, bottom + BORDER)
        return Drawing(box, tuple(paths), tuple(self.labels), self.crowding)

    def _draw_leader(self, placed: Placed) -> None:
        """In its label's colour, with a dot on the thing."""
        if placed.leader is None:
            return
        colour = placed.label.colour
        self.line(placed.leader, Pen(LEADER_WIDTH, colour), layer=JOINTS, solid=False)
        self.paint(arc(placed.leader[0], LEADER_DOT, 360), Pen(0, colour, colour), True, JOINTS)
        self.crowding += 1
