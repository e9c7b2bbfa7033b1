"""Drawing a frame in pieces, where its members' diagrams would overlap at a joint."""

from collections.abc import Sequence
from itertools import combinations, pairwise, product
from typing import NamedTuple

from ...solver.model.structure import Structure
from ..model.drawing import GREY, Pen
from .canvas import Canvas
from .geometry import DOWN, RIGHT, SAME_PLACE, dot, unit
from .member_plot import MemberPlot
from .structure import draw_member, draw_releases
from .subjects import cross
from .view import View

TIE = Pen(0.5, GREY, dash=(0.4, 1.8))
# In pt: the gaps that are tried, and the room that is added for the values at the joint.
GAPS = range(4, 60, 4)
ROOM_FOR_VALUES = {DOWN: 17.0, RIGHT: 11.5}
WIDE_ROOM = {DOWN: 22.0, RIGHT: 34.0}
# In pt: how far from its end a member is tried, and how deep in a diagram it must then lie.
PROBES = (2.0, 5.0, 10.0, 16.0, 24.0, 34.0)
COVERING = 2.0
THIN = 0.5
TOUCHING = -0.6
FLAT = 0.9  # The cosine of about 25°.
Shifts = dict[str, complex]


class _Parting(NamedTuple):
    """A straight cut through the figure. What lies beyond `level` moves on by a gap, along `way`."""

    way: complex
    level: float

    def share(self, middle: complex) -> float:
        """Of the gap, for a member with this middle. One that lies on the cut stays between."""
        beyond = dot(middle, self.way) - self.level
        if abs(beyond) < SAME_PLACE:
            return 0.5
        return 1.0 if beyond > 0 else 0.0


class _Joint(NamedTuple):
    """Two members that meet at a node."""

    at: complex
    first: str
    second: str

    def opening(self, shifts: Shifts) -> complex:
        return shifts[self.second] - shifts[self.first]


class _Piece(NamedTuple):
    """A member on the page, with its diagram if it has one."""

    start: complex
    end: complex
    plot: MemberPlot | None

    @property
    def middle(self) -> complex:
        return (self.start + self.end) / 2

    def moved(self, shift: complex) -> "_Piece":
        plot = self.plot.moved(shift) if self.plot else None
        return _Piece(self.start + shift, self.end + shift, plot)

    def clashes(self, other: "_Piece", margin: float) -> bool:
        if self.plot and other.plot and self.plot.overlaps(other.plot):
            return True
        return self._shades(other, margin) or other._shades(self, margin)

    def _shades(self, other: "_Piece", margin: float) -> bool:
        """Whether the other member or its outline runs through this one's diagram, near their joint."""
        if self.plot is None:
            return False
        near, far = sorted((other.start, other.end), key=self.from_ends)
        way = unit(far - near)
        feet = [near + way * step for step in PROBES if step < abs(far - near)]
        if any(self.plot.covers(foot, margin) for foot in feet):
            return True
        if other.plot is None:
            return False
        # A thin diagram has no inside to speak of, but its outline would be lost.
        return any(self.plot.covers(other.plot.tip_at(foot), THIN) for foot in feet)

    def from_ends(self, point: complex) -> float:
        return min(abs(point - self.start), abs(point - self.end))


def shifts_apart(
    view: View, structure: Structure, plots: Sequence[MemberPlot], wide: bool
) -> dict[str, complex]:
    """How far each member moves. Empty if no diagram covers another, or a member, at a joint.

    A portal's girder and its right column both have their moment inside the corner. So the figure
    is cut just below the girder, and that column moves down until the diagrams are clear.

    To be drawn `wide` apart, it is enough that a diagram touches another member, and gaps are larger.
    A bar may cross a diagram, but not run along in it as a trussed beam's tie would.
    A symmetric frame stays symmetric, whatever its diagrams are.
    """
    if view.flat or not plots:
        return {}
    plot_of = {plot.member.name: plot for plot in plots}
    pieces = {}
    for name, member in structure.members.items():
        pieces[name] = _Piece(view.node(member.start), view.node(member.end), plot_of.get(name))
    joints = [
        _Joint(view.node(node), first.name, second.name)
        for node, members in structure.attached.items()
        for first, second in combinations(members, 2)
    ]
    straight = [joint for joint in joints if _in_line(pieces[joint.first], pieces[joint.second])]
    plain_bars = {name for name, m in structure.members.items() if m.bar and name not in plot_of}

    def is_covered(joint: _Joint) -> bool:
        first, second = pieces[joint.first], pieces[joint.second]
        if plain_bars.isdisjoint((joint.first, joint.second)):
            return _confuses(first, second, wide)
        return _meet_flatly(first, second) and first.clashes(second, COVERING)

    covered = [joint for joint in joints if joint not in straight and is_covered(joint)]
    if not covered:
        return {}
    cuts = _cuts(covered, pieces, straight)
    rooms = WIDE_ROOM if wide else ROOM_FOR_VALUES
    gaps: dict[_Parting, float] = {}
    for joint, cut in cuts.items():
        gap = rooms[cut.way] + _gap(cut, pieces[joint.first], pieces[joint.second])
        gaps[cut] = max(gap, gaps.get(cut, 0.0))
    twins = _mirror_twins(pieces, view.size.real)
    if twins:
        gaps = _with_mirror_images(gaps, view.size.real)
    # The figure widens evenly to both sides.
    back = sum(gap for cut, gap in gaps.items() if cut.way == RIGHT) / 2
    shifts = {}
    for name, piece in pieces.items():
        shift = sum(cut.way * gap * cut.share(piece.middle) for cut, gap in gaps.items())
        shifts[name] = complex(round(shift.real - back, 6), round(shift.imag, 6))
    needed = [(joint, cut.way) for joint, cut in cuts.items()]
    return _Rejoining(pieces, joints, straight, needed, twins).rejoined(shifts)


def _meet_flatly(first: _Piece, second: _Piece) -> bool:
    return abs(dot(unit(first.end - first.start), unit(second.end - second.start))) > FLAT


def _confuses(first: _Piece, second: _Piece, wide: bool) -> bool:
    if wide:
        return first.clashes(second, TOUCHING)
    return bool(first.plot and second.plot) and first.clashes(second, COVERING)


def _cuts(
    covered: list[_Joint], pieces: dict[str, _Piece], straight: list[_Joint]
) -> dict[_Joint, _Parting]:
    """All one way if that can be, so that girders keep their level or columns their line.

    They spare runs that go straight through their joints. Else level ones keep the figure narrow.
    """

    def flaws(cuts: dict[_Joint, _Parting]) -> tuple[int, int]:
        broken = [
            run
            for run, (joint, cut) in product(straight, cuts.items())
            if run.at == joint.at
            and cut.share(pieces[run.first].middle) != cut.share(pieces[run.second].middle)
        ]
        return len({cut.way for cut in cuts.values()}), len(set(broken))

    plans = [
        {joint: _between(joint, pieces, ways) for joint in covered}
        for ways in ((DOWN, RIGHT), (RIGHT, DOWN))
    ]
    return min(plans, key=flaws)


def _mirror_twins(pieces: dict[str, _Piece], width: float) -> dict[str, str]:
    """Each member's image about the upright middle line. Empty unless all have one."""
    twins = {}
    for name, piece in pieces.items():
        images = width - piece.start.conjugate(), width - piece.end.conjugate()
        for other_name, other in pieces.items():
            if all(other.from_ends(image) < SAME_PLACE for image in images):
                twins[name] = other_name
        if name not in twins:
            return {}
    return twins


def _with_mirror_images(gaps: dict[_Parting, float], width: float) -> dict[_Parting, float]:
    even = dict(gaps)
    for cut, gap in gaps.items():
        if cut.way == RIGHT:
            image = _Parting(RIGHT, width - cut.level)
            upright = (other for other in gaps if other.way == RIGHT)
            twin = next((o for o in upright if abs(o.level - image.level) < SAME_PLACE), image)
            even[twin] = max(gap, even.get(twin, 0.0))
    return even


class _Rejoining(NamedTuple):
    """A cut runs through the whole figure. What it has parted without need is put together again.

    The `needed` joints stay as far apart as they are, each along its way. `twins` move alike.
    """

    pieces: dict[str, _Piece]
    joints: list[_Joint]
    straight: list[_Joint]
    needed: list[tuple[_Joint, complex]]
    twins: dict[str, str]

    def rejoined(self, shifts: Shifts) -> Shifts:
        for joint in dict.fromkeys([*self.straight, *self.joints]):
            for name, target in ((joint.second, joint.first), (joint.first, joint.second)):
                if not joint.opening(shifts):
                    break
                part = self._part_with(name, shifts)
                tried = shifts | dict.fromkeys(part, shifts[target])
                if self.twins:
                    images = [self.twins[member] for member in part]
                    if shifts[target].real and not set(part).isdisjoint(images):
                        continue
                    tried |= dict.fromkeys(images, -shifts[target].conjugate())
                    part += images
                if self._is_better(tried, shifts) and self._is_clear(part, tried):
                    shifts = tried
        return shifts

    def _part_with(self, name: str, shifts: Shifts) -> list[str]:
        """The members that hang together with this one."""
        closed = [{joint.first, joint.second} for joint in self.joints if not joint.opening(shifts)]
        part = [name]
        for member in part:  # The list grows as it is read.
            for pair in closed:
                if member in pair:
                    part += pair.difference(part)
        return part

    def _is_better(self, tried: Shifts, shifts: Shifts) -> bool:
        for joint, way in self.needed:
            before = dot(joint.opening(shifts), way)
            if dot(joint.opening(tried), way) * before < before**2 - SAME_PLACE:
                return False
        return self._breaks(tried) < self._breaks(shifts)

    def _breaks(self, shifts: Shifts) -> tuple[int, int]:
        """Those in straight runs count first."""
        broken = [joint for joint in self.joints if joint.opening(shifts)]
        return len([joint for joint in broken if joint in self.straight]), len(broken)

    def _is_clear(self, part: list[str], shifts: Shifts) -> bool:
        """Whether the part keeps off all other members and their diagrams."""
        for name, other in product(part, self.pieces):
            if other in part and shifts[name] == shifts[other]:
                continue
            offset = shifts[name] - shifts[other]
            first, second = self.pieces[name].moved(offset), self.pieces[other]
            if cross((first.start, first.end), (second.start, second.end)):
                return False
            if first.clashes(second, TOUCHING if offset else COVERING):
                return False
        return True


def _in_line(first: _Piece, second: _Piece) -> bool:
    return abs((unit(first.end - first.start) / unit(second.end - second.start)).imag) < 0.01


def _between(joint: _Joint, pieces: dict[str, _Piece], ways: Sequence[complex]) -> _Parting:
    """The cut between the middles of two members, the first way that passes through their joint."""
    first, second = pieces[joint.first].middle, pieces[joint.second].middle
    for way in ways:
        sides = _side(first - joint.at, way), _side(second - joint.at, way)
        if sides[0] != sides[1]:
            # A member that lies along the cut stays on the side away from the other one.
            return _Parting(way, round(dot(joint.at, way) + 0.1 * sum(sides), 3))
    apart = second - first
    way = DOWN if abs(apart.imag) >= abs(apart.real) else RIGHT
    return _Parting(way, dot((first + second) / 2, way))


def _side(offset: complex, way: complex) -> int:
    along = dot(offset, way)
    if abs(along) < 0.5:
        return 0
    return 1 if along > 0 else -1


def _gap(parting: _Parting, first: _Piece, second: _Piece) -> float:
    way = parting.way * (parting.share(second.middle) - parting.share(first.middle))
    clear = (gap for gap in GAPS if not first.clashes(second.moved(way * gap), TOUCHING))
    return next(clear, GAPS[-1])


def parted_skeleton(view: View, structure: Structure, shifts: dict[str, complex]) -> Canvas:
    """Dotted lines join the ends that belong to one node. Like members, they keep values on their side."""
    canvas = Canvas()
    for name, member in structure.members.items():
        moved = view.moved(shifts[name])
        draw_member(canvas, moved, member)
        draw_releases(canvas, moved, structure, member)
    for node, members in structure.attached.items():
        ends = {view.node(node) + shifts[member.name] for member in members}
        for tie in pairwise(sorted(ends, key=lambda end: (end.imag, end.real))):
            canvas.line(tie, TIE)
    return canvas
