"""A line load as it lies on the page, and the band that it makes on either side of its member."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...solver.algebra.polynomial import Polynomial
from ...solver.model.loads import LineLoad
from ..model.drawing import Segment
from .convex import Shape
from .curves import bezier
from .geometry import DOWN, RIGHT, coincide, dot, signed, unit
from .view import View, direction

# In pt: the bands of the least and of the largest load, and of one that is a row of symbols.
LOWEST = 7.0
HIGHEST = 15.0
ROW_HEIGHT = 9.0
# Arrows whose `dot` with their member is above this would run into each other.
ALONG_MEMBER = 0.95
CURVE_SHARES = tuple(i / 12 for i in range(13))


@dataclass(frozen=True, eq=False)
class Strip:
    """The load acts from `start` to `end`, and along `way` where it is positive.

    `shape` is its value over the share of its length, divided by its peak, which is `height` pt
    high. A load that leads `across` its member is drawn as arrows, and any other as a row of symbols.
    """

    load: LineLoad
    start: complex
    end: complex
    way: complex
    across: bool
    peak: float
    shape: Polynomial
    height: float

    @property
    def along(self) -> complex:
        return unit(self.end - self.start)

    @property
    def middle(self) -> complex:
        return (self.start + self.end) / 2

    @property
    def push(self) -> complex:
        """The direction of the load at its peak."""
        return signed(self.way, self.peak)

    @property
    def is_projected(self) -> bool:
        return self.across and self.load.projected

    @cached_property
    def varies(self) -> bool:
        return len({float(value) for value in self.load.values}) > 1

    @cached_property
    def profile(self) -> list[tuple[float, float]]:
        """Shares of the length with their heights, enough of them to follow the outline."""
        is_straight = len(self.load.values) < 3 and (self.across or not self.varies)
        shares = (0.0, 1.0) if is_straight else CURVE_SHARES
        return [(share, self.height_at(share)) for share in shares]

    @cached_property
    def depth(self) -> float:
        """How far a load that changes its sign reaches to the other side of its base."""
        return max(0.0, *(-height for _, height in self.profile))

    def height_at(self, share: float) -> float:
        if self.across:
            return self.height * self.shape(share)
        if self.varies:
            return ROW_HEIGHT * (1 + abs(self.shape(share)))
        return ROW_HEIGHT


@dataclass(frozen=True, eq=False)
class Band:
    """A strip on its base from `start` to `end`. It rises towards `side`."""

    strip: Strip
    start: complex
    end: complex
    side: complex

    def foot(self, share: float) -> complex:
        return self.start + (self.end - self.start) * share

    def top(self, share: float) -> complex:
        return self.foot(share) + self.side * self.strip.height_at(share)

    @cached_property
    def edge(self) -> list[Segment]:
        """From one end of the base, over the top, to the other."""
        strip = self.strip
        if strip.across:
            top = bezier(
                self.start, self.end - self.start, self.side * strip.height, strip.shape, 0, 1
            )
        else:
            top = [self.top(share) for share, _ in strip.profile]
        return [self.start, *top, self.end]

    @cached_property
    def room(self) -> Shape:
        """Four corners that hold the band."""
        heights = [height for _, height in self.strip.profile]
        if len(heights) == 2 and not self.strip.depth:
            return self.start, self.top(0), self.top(1), self.end
        low = -self.side * self.strip.depth
        high = self.side * max(heights)
        return self.start + low, self.start + high, self.end + high, self.end + low


def strips_of(view: View, loads: Iterable[LineLoad]) -> list[Strip]:
    """All to one scale, but for those that it would make too low to be read."""
    members = view.structure.members
    acting = [
        load for load in loads if any(load.values) and load.loaded_share(members[load.member])
    ]
    largest = max((abs(_peak(load)) for load in acting), default=1.0)
    return [_strip(view, load, view.load_scale or HIGHEST / largest) for load in acting]


def _peak(load: LineLoad) -> float:
    """The value of the greatest size, with its sign."""
    return max(map(float, load.values), key=abs)


def _strip(view: View, load: LineLoad, scale: float) -> Strip:
    member = view.structure.members[load.member]
    along = direction(member)
    way = {"qx": RIGHT, "qz": DOWN, "q": along * 1j}.get(load.kind, along)
    # A projected load stands square to its direction, however steep the member is.
    across = load.projected or abs(dot(way, along)) < ALONG_MEMBER
    peak = _peak(load)
    shape = Polynomial.through(0, 1, tuple(float(value) / peak for value in load.values))
    height = scale * abs(peak)
    if not view.load_scale:
        height = max(height, LOWEST)
    start = view.along(member, load.start)
    end = view.along(member, load.end)
    return Strip(load, start, end, way, across, peak, shape, height)


def runs_of(strips: Sequence[Strip]) -> list[list[Strip]]:
    """The strips that continue each other over several members, and so are placed together."""
    runs: list[list[Strip]] = []
    for strip in strips:
        run = [strip]
        for other in list(runs):
            continues = any(_continues(strip, neighbour) for neighbour in other)
            if continues and not any(_covers(a, b) for a in run for b in other):
                runs.remove(other)
                run = other + run
        runs.append(run)
    return runs


def _continues(first: Strip, second: Strip) -> bool:
    """Snow goes on over a ridge. Any other load must go on straight, and without a jump."""
    if first.load.kind != second.load.kind or first.is_projected != second.is_projected:
        return False
    if not coincide(first.push, second.push):
        return False
    is_straight = abs(dot(first.along, second.along * 1j)) < 1e-6
    for point, value in _ends(first):
        for other_point, other_value in _ends(second):
            if coincide(point, other_point):
                return first.is_projected or (is_straight and value == other_value)
    return False


def _ends(strip: Strip) -> list[tuple[complex, float]]:
    """The two ends, each with the size of the load there."""
    values = strip.load.values
    return [(strip.start, abs(float(values[0]))), (strip.end, abs(float(values[-1])))]


def _covers(first: Strip, second: Strip) -> bool:
    """Whether two strips of one run would lie over each other."""
    base = first.way * 1j if first.is_projected else first.along
    one = sorted(dot(end, base) for end in (first.start, first.end))
    other = sorted(dot(end, base) for end in (second.start, second.end))
    return max(one[0], other[0]) < min(one[1], other[1]) - 0.01
