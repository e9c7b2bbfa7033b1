"""Finding each label a free place, where it cannot be taken for the label of something else."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, product
from typing import NamedTuple

from ..model.drawing import LABEL_SIZE, Box, Colour, Label, Stroke, Subject
from ..model.formula import Math
from ..model.text_metrics import extent, label_width
from .false_signs import LIKE_A_MINUS, SIGN_WIDTH, has_false_sign, lacks_sign, spoils
from .geometry import turn, unit
from .room import Room
from .subjects import Line, distance, lies_on, lines_of, nearest_in, nearest_on

# A point, and the direction from it in which a label should stand.
Spot = tuple[complex, complex]
# Whether a label would mislead in this box, free as that may be.
Barred = Callable[[Box], bool]

# In pt: the room around a label, and the furthest that it stands from its subject without a leader.
CLEARANCE = 1.0
REACH = 16.0
# In pt, added between two labels in a row, which would else read as one long number.
WORD_SPACE = 3.5
# A rival is further away than the subject by this factor, and by so many pt more.
RIVAL_FACTOR = 1.25
RIVAL_MARGIN = 1.2
# In pt: the least length of a leader, and how far its label keeps from every rival.
SHORTEST_LEADER = 7.0
ALOOF = 5.0
# In pt: a band has no lines for its ordinates, so their values stand nearer than others must.
REACHES = {"intensity": 9.0}
# With more labels left over, no search can make a figure plain, and each would take long.
MOST_LEADERS = 25

ANGLES = (0, 25, -25, 50, -50, 75, -75, 100, -100, 135, -135, 180)
NEAR_GAPS = (2.0, 4.5, 8.0, 12.0)
LEADER_GAPS = (11.0, 16.0, 22.0, 29.0, 37.0, 46.0, 58.0, 72.0, 90.0)


def _trials(gaps: Sequence[float]) -> list[tuple[float, complex]]:
    """The least disturbing first. Turning a label by 9° is about as bad as moving it out by 1 pt."""
    trials = sorted(product(gaps, ANGLES), key=lambda trial: trial[0] ** 1.15 + abs(trial[1]) / 9)
    return [(gap, turn(degrees)) for gap, degrees in trials]


NEAR_TRIALS = _trials(NEAR_GAPS)
LEADER_TRIALS = _trials(LEADER_GAPS)


class LabelRequest(NamedTuple):
    math: Math
    spots: Sequence[Spot]
    colour: Colour
    rank: int
    subjects: tuple[Subject, ...]
    is_barred: Barred | None = None


class Placed(NamedTuple):
    """A leader runs from the subject to the label."""

    label: Label
    leader: Line | None = None


def place_labels(
    requests: Sequence[LabelRequest],
    room: Room,
    things: Sequence[Subject],
    earlier: Sequence[Label],
) -> list[Placed]:
    """In their order, each takes the first place that is plainly its own.

    If some lose theirs to others, all try once more, with those going first.
    Whichever are left get a leader.
    """
    kinds = {subject.kind for request in requests for subject in request.subjects}
    strokes: dict[str, dict[Stroke, None]] = {kind: {} for kind in kinds}
    for thing in things:
        if thing.kind in kinds:
            strokes[thing.kind].update(dict.fromkeys(thing.strokes))
    lines_by_kind = {kind: lines_of(found) for kind, found in strokes.items()}
    searches = [_Search(request, lines_by_kind) for request in requests]
    layout = _LabelLayout(searches, room)
    if len(layout.left_over) > MOST_LEADERS:
        for search in layout.left_over:
            layout.add(search.anywhere(layout.room))
        return layout.placed
    if ousted := [search for search in layout.left_over if search.nearby(room)]:
        second = _LabelLayout([*ousted, *(each for each in searches if each not in ousted)], room)
        if len(second.left_over) < len(layout.left_over):
            layout = second
    for search in layout.left_over:
        placed = search.further_off(
            layout.room, [*earlier, *(each.label for each in layout.placed)]
        )
        if placed is None:
            # Other labels have walled it in. So it draws its leader first, and they start again.
            first = _LabelLayout([], room)
            first.add(search.further_off(room, earlier) or search.anywhere(room))
            rest = [request for request in requests if request is not search.request]
            labels = [*earlier, first.placed[0].label]
            return first.placed + place_labels(rest, first.room, things, labels)
        layout.add(placed)
    return layout.placed


class _LabelLayout:
    """One try at placing all labels without leaders."""

    def __init__(self, searches: Sequence["_Search"], room: Room) -> None:
        self.room = Room(room.obstacles)
        self.placed: list[Placed] = []
        self.left_over: list[_Search] = []
        for search in searches:
            if label := search.nearby(self.room):
                self.add(Placed(label))
            else:
                self.left_over.append(search)

    def add(self, placed: Placed) -> None:
        self.placed.append(placed)
        left, top, right, bottom = placed.label.box
        self.room.take((left - WORD_SPACE, top, right + WORD_SPACE, bottom))
        if placed.leader:
            self.room.trace(placed.leader)


class _Search:
    """For the place of one label."""

    def __init__(self, request: LabelRequest, lines_by_kind: dict[str, list[Line]]) -> None:
        self.request = request
        self.lines_by_kind = lines_by_kind
        self.own = [lines_of(subject.strokes) for subject in request.subjects]
        ems_above, ems_below = extent(request.math)
        self.above = LABEL_SIZE * ems_above
        self.half_width = label_width(request.math) / 2
        self.half_height = LABEL_SIZE * (ems_above + ems_below) / 2
        self.lacks_sign = lacks_sign(request.math, request.colour, request.subjects)

    def nearby(self, room: Room) -> Label | None:
        """At the first place that is free, and nearer to its subjects than to their rivals.

        A trial is a gap from the spot's point and a turn away from the spot's direction. Every
        spot gets the best trial before any gets the second best.

        Say that "12", which takes 8.7 × 7.6 pt, should stand above the point 0. But a line runs
        upwards from there, and a rival lies at −12.

            gap   turn    centre
            2     0°      −5.8i          on the line
            2     ±25°    ∓3.8 − 5.6i    still on it
            4.5   0°      −8.3i          on the line
            2     50°     −5.9 − 5.1i    free, but 2 pt from its point and 2.1 pt from the rival
            2     −50°    5.9 − 5.1i     free and plain, so the label stands above and to the right
        """
        for tried, (anchor, centre) in enumerate(self._candidates(NEAR_TRIALS)):
            if tried == 2:  # Most labels never get here, and for the others it pays.
                room = room.within(self._surroundings(max(NEAR_GAPS)))
            if not self._fits(room, centre) or not self._is_plain(self._box(centre)):
                continue
            # What lies on a member is labelled on its own side of that member, and of any other.
            if len(self.own) == 1 or not any(room.crossings(anchor, centre)):
                return self._label(centre)
        return None

    def further_off(self, room: Room, labels: Sequence[Label]) -> Placed | None:
        """With a leader that meets no label, and crosses as few lines as its length is worth."""
        if not self.own:
            return self.anywhere(room)
        room_here = room.within(self._surroundings(max(LEADER_GAPS)))
        best: tuple[float, complex, Line] | None = None
        for tried, (anchor, centre) in enumerate(self._candidates(LEADER_TRIALS)):
            cost = tried / len(self.request.spots)
            if best and cost >= best[0]:
                break
            if not self._fits(room_here, centre):
                continue
            box = self._box(centre)
            leader = self._leader(anchor, box)
            run = leader[1] - leader[0]
            if abs(run) < SHORTEST_LEADER or unit(run).real > LIKE_A_MINUS:
                continue
            if any(spoils(leader, other) for other in labels):
                continue
            cost += self._blemishes(room_here, box, leader) * 2 * len(ANGLES)
            if best is None or cost < best[0]:
                best = (cost, centre, leader)
        return Placed(self._label(best[1]), best[2]) if best else None

    def anywhere(self, room: Room) -> Placed:
        """The last resort. The search always ends, since its rings lead out of the drawing."""
        rings = (self._candidates(_trials([gap])) for gap in count(12.0, 8.0))
        anchor, centre = next(each for ring in rings for each in ring if self._fits(room, each[1]))
        if not self.own:
            return Placed(self._label(centre))
        return Placed(self._label(centre), self._leader(anchor, self._box(centre)))

    def _candidates(self, trials: Sequence[tuple[float, complex]]) -> Iterator[Line]:
        """Each is a spot's point, and the label's centre."""
        for gap, turned in trials:
            for anchor, direction in self.request.spots:
                way = direction * turned
                lean = complex(
                    _lean(way.real) * self.half_width, _lean(way.imag) * self.half_height
                )
                yield anchor, anchor + way * gap + lean

    def _surroundings(self, gap: float) -> Box:
        xs = [point.real for point, _ in self.request.spots]
        ys = [point.imag for point, _ in self.request.spots]
        # A spot's direction may be a diagonal of the unit square.
        across = 1.5 * gap + 2 * self.half_width + SIGN_WIDTH
        down = 1.5 * gap + 2 * self.half_height + CLEARANCE
        return min(xs) - across, min(ys) - down, max(xs) + across, max(ys) + down

    def _fits(self, room: Room, centre: complex) -> bool:
        if not room.is_free(centre, self.half_width + CLEARANCE, self.half_height + CLEARANCE):
            return False
        if self.request.is_barred and self.request.is_barred(self._box(centre)):
            return False
        if not self.lacks_sign:
            return True
        start = centre + complex(-self.half_width, self.above - self.half_height)
        return not has_false_sign(room, start)

    def _is_plain(self, box: Box) -> bool:
        for subject, own in zip(self.request.subjects, self.own, strict=True):
            away = distance(box, own, REACH)
            if away >= REACHES.get(subject.kind, REACH):
                return False
            if self._has_rival(box, subject.kind, own, RIVAL_FACTOR * away + RIVAL_MARGIN):
                return False
        return True

    def _has_rival(self, box: Box, kind: str, own: Sequence[Line], within: float) -> bool:
        left, top, right, bottom = box
        left, top, right, bottom = left - within, top - within, right + within, bottom + within
        for line in self.lines_by_kind[kind]:
            start, end = line
            if start.real > right < end.real or start.real < left > end.real:
                continue
            if start.imag > bottom < end.imag or start.imag < top > end.imag:
                continue
            if (
                line not in own
                and distance(box, [line], within) < within
                and not lies_on(line, own)
            ):
                return True
        return False

    def _leader(self, anchor: complex, box: Box) -> Line:
        points = [nearest_on(line, anchor) for line in self.own[0]]
        start = min(points, key=lambda point: abs(point - anchor))
        end = nearest_in(box, start)
        return start, end - unit(end - start) * 0.7

    def _blemishes(self, room: Room, box: Box, leader: Line) -> float:
        """Crossing a line is one, and so is running along one, or a label that hugs a rival."""
        start, end = leader
        way = unit(end - start)
        found = 0.0
        for solid in room.crossings(start + way * 1.5, end):
            found += 1.0 if solid else 0.6
        if not room.is_free(start + way * 5, 1.0, 1.0):
            found += 1.5
        for subject, own in zip(self.request.subjects, self.own, strict=True):
            if self._has_rival(box, subject.kind, own, ALOOF):
                found += 0.7
        return found

    def _box(self, centre: complex) -> Box:
        x, y = centre.real, centre.imag
        return x - self.half_width, y - self.half_height, x + self.half_width, y + self.half_height

    def _label(self, centre: complex) -> Label:
        request = self.request
        baseline = complex(centre.real, centre.imag - self.half_height + self.above)
        return Label(request.math, baseline, self._box(centre), request.colour, request.subjects)


def _lean(part: float) -> float:
    """How far a label's box shifts along one axis, in half sizes, for that part of its direction.

    Straight above a point, the box is centred on it. Towards a diagonal, it meets it by a corner.
    """
    lean = 1.6 * part
    if lean > 1.0:
        return 1.0
    if lean < -1.0:
        return -1.0
    return lean
