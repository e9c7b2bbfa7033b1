"""Where the bands of line loads stand, so that they stack and never cross."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count

from .band_values import BandValue, values_of
from .convex import Shape, meets_any
from .geometry import DOWN, ROUGHLY_ALONG, dot, signed, turn
from .strips import Band, Strip, runs_of
from .structure import skeleton
from .subjects import Line
from .view import View, direction

# In pt: beneath a band, and beneath one that clears a dashed fibre or the wave of a temperature.
GAP = 2.0
OVER_FIBRE = 4.5
OVER_WAVE = 6.5
STEP = 2.5
# A band is lifted this far at most to clear a support or a member.
FURTHEST_LIFT = 22.0
# Each flaw of a place counts like a lift by so many pt.
LIFTED = 5
PULLING = 8
HANGING = 20
INSIDE = 10
AGAINST_SUPPORT = 30
ACROSS_MEMBER = 65
# For each bar that crosses a weight. One is better than a weight that hangs.
ACROSS_BAR = 12
# It is no flaw to be lifted this far over each band of the same member.
STACKED = 36
MOST_RETRIES = 2
# Bands may share an edge.
TOUCHING = -0.05


def stacked(
    view: View, strips: Sequence[Strip], heated: Collection[str], forces: Sequence[complex]
) -> "Stack":
    """The longest load lies next to its member, and projected ones lie outermost.

    A load on a column may find both its sides taken by the loads of the beams. It then chooses
    first in another try, and those make way.
    """
    runs = sorted(runs_of(strips), key=lambda run: (run[0].is_projected, -_length(run)))
    best = stack = Stack(view, heated, runs, forces)
    for _ in range(MOST_RETRIES):
        worst = max(stack.flaws)
        position = stack.flaws.index(worst)
        if worst < ACROSS_MEMBER or position == 0:
            break
        runs.insert(0, runs.pop(position))
        stack = Stack(view, heated, runs, forces)
        if sum(stack.flaws) < sum(best.flaws):
            best = stack
    return best


def _length(run: Sequence[Strip]) -> float:
    return round(sum(abs(strip.end - strip.start) for strip in run), 3)


class Stack:
    """The runs of strips, placed one after the other. `heated` names the members with a temperature.

    It judges by the whole structure, so that a load keeps its side on every free body.
    """

    def __init__(
        self,
        view: View,
        heated: Collection[str],
        runs: Sequence[Sequence[Strip]],
        forces: Sequence[complex],
    ) -> None:
        self.view = view
        self.heated = heated
        self.runs: list[list[Band]] = []
        self.flaws: list[float] = []
        self.values: list[BandValue] = []
        self._taken: list[Shape] = []
        self._structure = skeleton(view, letters=False)
        self._beams: list[Shape] = []
        self._bars: list[Shape] = []
        if not view.flat:
            for member in view.structure.members.values():
                alike = self._bars if member.bar else self._beams
                alike.append((view.node(member.start), view.node(member.end)))
        self._members = self._beams + self._bars
        for position, run in enumerate(runs):
            flaws, bands = self._best_place(run)
            earlier = self.bands
            self.runs.append(bands)
            self.flaws.append(flaws)
            self._taken += [band.room for band in bands]
            to_avoid: list[Line] = [(force, force) for force in forces]
            for later in runs[position + 1 :]:
                to_avoid += [(strip.start, strip.end) for strip in later]
            self.values += values_of(view, bands, to_avoid, earlier)

    @property
    def bands(self) -> list[Band]:
        return [band for run in self.runs for band in run]

    def _best_place(self, run: Sequence[Strip]) -> tuple[float, list[Band]]:
        """On the side and at the height with the least flaws, and clear of all earlier bands.

        Take the lee side of a gable frame. Suction on the rafter would push from INSIDE the frame,
        which counts 10. Outside, its arrows are PULLING, which counts 8, so it stands there. Snow
        comes later, and finds the suction in its way. It is STACKED on that band and its value,
        which counts nothing, while HANGING below the rafter and INSIDE would count 30.
        """
        if self.view.load_scale:
            # The load is a diagram, whose side shows its sign.
            return 0.0, _raised(run, -run[0].push, 0.0)
        least = float("inf")
        best: list[Band] = []
        for side, flaws in self._sides(run):
            for lift, bands in self._free_places(run, side):
                if flaws + lift >= least:
                    break
                total = flaws + lift + self._obstruction(bands)
                if total < least:
                    least = total
                    best = bands
        return least, best

    def _sides(self, run: Sequence[Strip]) -> list[tuple[complex, float]]:
        """The usual side and the other one, each with its flaws."""
        first = run[0]
        usual = -first.push
        if not first.across:
            usual = self.view.outwards(first.middle, first.along * 1j)
        if _is_weight(first):
            return [(usual, 0), (-usual, HANGING + self._enclosure(first, -usual))]
        return [
            (usual, self._enclosure(first, usual)),
            (-usual, PULLING + self._enclosure(first, -usual)),
        ]

    def _enclosure(self, strip: Strip, side: complex) -> float:
        """A side is inside if other members are in sight from there."""
        normal = signed(strip.along * 1j, dot(side, strip.along * 1j))
        eye = strip.middle + normal * 3
        for degrees in (0, 50, -50):
            if meets_any((eye, eye + normal * turn(degrees) * 1000), self._members):
                return INSIDE
        return 0

    def _free_places(
        self, run: Sequence[Strip], side: complex
    ) -> Iterator[tuple[float, list[Band]]]:
        """Ever higher bands with the flaw of their lift. Only the first may exceed FURTHEST_LIFT."""
        depth = max(strip.depth for strip in run)
        if depth > 1 and not run[0].is_projected:
            # A load that changes its sign is best drawn about the member itself.
            bands = _raised(run, side, 0.0)
            if not _meet(bands, self._taken, TOUCHING):
                yield 0.0, bands
                return
        lowest = depth + max(self._gap(strip, side) for strip in run)
        is_stacked = _meet(_raised(run, side, lowest), self._taken, TOUCHING)
        labels = [value.room for value in self.values] if is_stacked else []
        allowed = self._stack_height(run, side) if is_stacked else 0.0
        is_found = False
        for lift in count(0.0, STEP):
            if is_found and lift > FURTHEST_LIFT:
                return
            bands = _raised(run, side, lowest + lift)
            if _meet(bands, labels, 0):
                continue
            is_usual = not lift and not is_stacked
            if is_usual or self._is_clear_of_bands(bands):
                is_found = True
                flaw = LIFTED + lift - allowed if lift > allowed else 0.0
                yield flaw, bands

    def _stack_height(self, run: Sequence[Strip], side: complex) -> float:
        """The lift that is no flaw. A row of symbols reads better on a side of its own."""
        if not run[0].across:
            return 0.0
        members = {strip.load.member for strip in run}
        beneath = [
            earlier
            for earlier in self.runs
            if dot(earlier[0].side, side) > -0.1
            and any(b.strip.load.member in members for b in earlier)
        ]
        return STACKED * len(beneath)

    def _is_clear_of_bands(self, bands: Sequence[Band]) -> bool:
        """With a gap beneath them."""
        lowered = [[corner - band.side * GAP for corner in band.room] for band in bands]
        if any(meets_any(room, self._taken, TOUCHING) for room in lowered):
            return False
        return not _meet(bands, self._taken, TOUCHING)

    def _gap(self, strip: Strip, side: complex) -> float:
        """Measured along the side, which need not be square to the member."""
        member = self.view.structure.members[strip.load.member]
        towards_fibre = dot(side, direction(member) * 1j)
        gap = GAP
        if towards_fibre > 0:
            gap = OVER_FIBRE
        elif member.name in self.heated:
            gap = OVER_WAVE
        if strip.is_projected:
            return gap
        return gap / abs(towards_fibre)

    def _obstruction(self, bands: Sequence[Band]) -> float:
        if _meet(bands, self._members, -1.5):
            if _is_weight(bands[0].strip) and not _meet(bands, self._beams, -1.5):
                return ACROSS_BAR * len([bar for bar in self._bars if _meet(bands, [bar], -1.5)])
            return ACROSS_MEMBER
        if any(map(self._covers_support, bands)):
            return AGAINST_SUPPORT
        return 0

    def _covers_support(self, band: Band) -> bool:
        """Supports stand at the ends of members, so only the band's ends are tried."""
        inset = min(0.5, 4.5 / abs(band.end - band.start))
        for share in (inset, 1 - inset):
            height = band.strip.height_at(share)
            low = band.foot(share) + band.side * 2.5
            if height > 3 and not self._structure.is_clear(low, band.top(share), margin=0.8):
                return True
        return False


def _is_weight(strip: Strip) -> bool:
    return strip.across and dot(strip.push, DOWN) > ROUGHLY_ALONG


def _meet(bands: Sequence[Band], shapes: Sequence[Shape], margin: float) -> bool:
    return any(meets_any(band.room, shapes, margin) for band in bands)


def _raised(run: Sequence[Strip], side: complex, offset: float) -> list[Band]:
    """Projected loads stand square to their direction, on the level of the run's nearest end."""
    level = max(dot(end, side) for strip in run for end in (strip.start, strip.end))
    bands = []
    for strip in run:
        base = [strip.start, strip.end]
        if strip.is_projected:
            base = [end + side * (level - dot(end, side)) for end in base]
        bands.append(Band(strip, base[0] + side * offset, base[1] + side * offset, side))
    return bands
