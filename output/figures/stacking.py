"""Where the bands of line loads stand, so that they stack and never cross."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count

from .convex import Shape, meets_any
from .geometry import DOWN, ROUGHLY_ALONG, dot, signed, turn
from .strips import Band, Strip
from .structure import skeleton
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
# Bands may share an edge.
TOUCHING = -0.05


class Stacker:
    """Places one run of strips after the other. `heated` names the members with a temperature.

    It judges by the whole structure, so that a load keeps its side on every free body.
    """

    def __init__(self, view: View, heated: Collection[str]) -> None:
        self.view = view
        self.heated = heated
        self.bands: list[Shape] = []
        self.labels: list[Shape] = []
        self._structure = skeleton(view)
        self._members: list[Shape] = []
        if not view.flat:
            members = view.structure.members.values()
            self._members = [(view.node(m.start), view.node(m.end)) for m in members]

    def place(self, run: Sequence[Strip]) -> list[Band]:
        """On the side and at the height with the least flaws, and clear of all earlier bands.

        Take the lee side of a gable frame. Suction on the rafter would push from INSIDE the frame,
        which counts 10. Outside, its arrows are PULLING, which counts 8, so it stands there. Snow
        comes later, and finds the suction in its way. It is lifted by some 10 pt to clear that band
        and its value, which is better than HANGING below the rafter and INSIDE.
        """
        if self.view.load_scale:
            # The load is a diagram, whose side shows its sign.
            return _raised(run, -run[0].push, 0.0)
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
        self.bands += [band.room for band in best]
        return best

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
            if not _meet(bands, self.bands, TOUCHING):
                yield 0.0, bands
                return
        lowest = depth + max(self._gap(strip, side) for strip in run)
        is_stacked = _meet(_raised(run, side, lowest), self.bands, TOUCHING)
        is_found = False
        for lift in count(0.0, STEP):
            if is_found and lift > FURTHEST_LIFT:
                return
            bands = _raised(run, side, lowest + lift)
            if is_stacked and _meet(bands, self.labels, 0):
                continue
            is_usual = not lift and not is_stacked
            if is_usual or self._is_clear_of_bands(bands):
                is_found = True
                yield LIFTED + lift if lift else 0.0, bands

    def _is_clear_of_bands(self, bands: Sequence[Band]) -> bool:
        """With a gap beneath them."""
        lowered = [[corner - band.side * GAP for corner in band.room] for band in bands]
        if any(meets_any(room, self.bands, TOUCHING) for room in lowered):
            return False
        return not _meet(bands, self.bands, TOUCHING)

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
