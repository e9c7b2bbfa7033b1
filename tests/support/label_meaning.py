"""Whether each label of a finished drawing can be taken for the label of its subject alone.

Nothing here uses the canvas's geometry: lines are sampled into points, and distances are measured
to those. What a label claims to label is held against the ink, and a value against its ordinate.
"""

import re
from itertools import combinations, pairwise

import numpy as np
from matplotlib.path import Path as Polygon

from baustatik.output.figures.arrows import RESULT
from baustatik.output.figures.diagrams import OUTLINE, SIGN_RING, SIGN_STROKE
from baustatik.output.figures.structure import BAR, BEAM
from baustatik.output.model.drawing import BLACK
from baustatik.output.model.formula import Token

# In pt.
STEP = 0.25
FURTHEST = 17.0
SAME_THING = 0.8
ON_INK = 3.0
SHORTEST_LEADER = 5.0
THINNEST_LEADER = 0.35
# Where a minus would stand: so far before a value, so high above its baseline, and so much off that.
SIGN_WIDTH = 5.5
SIGN_HEIGHT = 2.1
SIGN_PLAY = 2.5
# From a value to the centre of a ⊕ or ⊖ in its row, below which they read as one.
WITH_SIGN = 7.5


def check_drawing(drawing):
    ink = np.concatenate([path_points(path, 1.0) for path in drawing.paths] or [[]])
    things = _things(drawing)
    for label in drawing.labels:
        if not label.subjects:
            assert label.colour == BLACK and _number(label) is None, (
                f"{text_of(label)} labels nothing"
            )
            continue
        assert label.subjects[0].kind != "place", f"{text_of(label)} does not say what it labels"
        corners = np.array([point for stroke in label.subjects[0].strokes for point in stroke])
        off_ink = corners[_gaps(corners, ink) >= ON_INK]
        assert all(_is_filled(drawing, point) for point in off_ink), (
            f"{text_of(label)} labels what is not drawn"
        )
        if not _has_leader(drawing, label):
            for subject in label.subjects:
                _check_nearest(label, subject, things[subject.kind])
    check_diagram(drawing)
    _check_digits(drawing)
    _check_false_signs(drawing)


def text_of(label):
    return "".join(atom.text if isinstance(atom, Token) else "□" for atom in label.math.atoms)


def _number(label):
    """The value of a label that is a plain number."""
    text = text_of(label).replace("−", "-")
    return float(text) if re.fullmatch(r"-?[\d.]+", text) else None


def _points(stroke, step=STEP):
    parts = [np.array(stroke[:1], dtype=complex)]
    for start, end in pairwise(stroke):
        parts.append(np.linspace(start, end, 2 + int(abs(end - start) / step)))
    return np.concatenate(parts)


def _corners(path):
    corners = []
    for segment in path.segments:
        if isinstance(segment, tuple):
            a, (b, c, d), t = corners[-1], segment, np.linspace(0, 1, 25)[1:]
            corners += list((1 - t) ** 3 * a + 3 * (1 - t) * t * ((1 - t) * b + t * c) + t**3 * d)
        else:
            corners.append(segment)
    return corners + corners[:1] if path.closed else corners


def path_points(path, step=STEP):
    return _points(_corners(path), step)


def _subject_points(subject):
    return np.concatenate([_points(stroke) for stroke in subject.strokes])


def _gaps(points, others):
    """From each point to the nearest of the others."""
    return np.abs(points[:, None] - others[None, :]).min(axis=1)


def _from_box(box, points):
    left, top, right, bottom = box
    across = np.maximum(0, np.maximum(left - points.real, points.real - right))
    down = np.maximum(0, np.maximum(top - points.imag, points.imag - bottom))
    return np.hypot(across, down)


def _is_filled(drawing, point):
    areas = [_corners(path) for path in drawing.paths if path.pen.fill]
    outlines = [Polygon([(corner.real, corner.imag) for corner in area]) for area in areas]
    return any(outline.contains_point((point.real, point.imag)) for outline in outlines)


def _things(drawing):
    """The points of all things of each kind. Members and diagrams are known by their pens too."""
    members = [
        path for path in drawing.paths if path.pen in (BEAM, BAR) and len(path.segments) == 2
    ]
    found = {"member": [path_points(path) for path in members]}
    for subject in {subject for label in drawing.labels for subject in label.subjects}:
        found.setdefault(subject.kind, []).append(_subject_points(subject))
    return {kind: np.concatenate(points) for kind, points in found.items() if points}


def _check_nearest(label, subject, things):
    own = _subject_points(subject)
    away = _from_box(label.box, own).min()
    assert away <= FURTHEST, f"{text_of(label)} is {away:.1f} pt from its {subject.kind}"
    nearer = things[_from_box(label.box, things) <= away + 0.3]
    assert _gaps(nearer, own).max() < SAME_THING, (
        f"{text_of(label)} stands at another {subject.kind}"
    )


def _has_leader(drawing, label):
    """A line in its colour from a dot on its subject to its box. It must be fit to be seen."""
    own = _subject_points(label.subjects[0])
    for line, dot in pairwise(drawing.paths):
        is_line = len(line.segments) == 2 and isinstance(line.segments[1], complex)
        if not is_line or line.pen.colour != label.colour or dot.pen.fill != label.colour:
            continue
        start, end = line.segments
        if np.abs(path_points(dot) - start).max() > 1.5:
            continue
        if _from_box(label.box, np.array([end]))[0] > 1 or np.abs(own - start).min() > STEP:
            continue
        assert abs(end - start) >= SHORTEST_LEADER and line.pen.width >= THINNEST_LEADER
        assert (end - start).real < 0.95 * abs(end - start), "a leader reads as a minus"
        for other in drawing.labels:
            clear = _from_box(other.box, _points(line.segments)).min()
            assert clear > 0, f"the leader of {text_of(label)} crosses {text_of(other)}"
        return True
    return False


class _Shade:
    """One member's diagram, whose outline begins and ends on the member's axis."""

    def __init__(self, path):
        self.corners = _corners(path)
        self.start, self.end = self.corners[0], self.corners[-1]
        self.way = (self.end - self.start) / abs(self.end - self.start)
        self.points = _points(self.corners)
        self.polygon = Polygon([(corner.real, corner.imag) for corner in self.corners])

    def height(self, point):
        return ((point - self.start) / self.way).imag

    def holds(self, points):
        return self.polygon.contains_points(np.column_stack([points.real, points.imag]))

    def is_on(self, subject):
        return any(
            len(stroke) == 2 and abs(stroke[0] - self.start) + abs(stroke[1] - self.end) < 0.01
            for stroke in subject.strokes
        )

    def has_tip(self, point):
        return np.abs(self.points - point).min() < STEP

    def core(self):
        """Points well inside."""
        tips = self.points[::8]
        heights = ((tips - self.start) / self.way).imag
        inner = np.concatenate([tips - 1j * self.way * heights * share for share in (0.3, 0.7)])
        rim = _points([*self.corners, self.start], 1.0)
        return inner[_gaps(inner, rim) > 2.5]


def check_diagram(drawing):
    """Values are in proportion to their ordinates, none is missing at an end, and signs agree."""
    shades = [_Shade(path) for path in drawing.paths if path.pen == OUTLINE]
    values = [
        each for each in drawing.labels if each.subjects and each.subjects[0].kind == "ordinate"
    ]
    readings = []
    for label in values:
        tops, members = label.subjects
        for shade in (shade for shade in shades if shade.is_on(members)):
            tips = [top[0] for top in tops.strokes if shade.has_tip(top[0])]
            assert tips, f"{text_of(label)} is at no ordinate of its member"
            if _number(label):
                readings.append((shade, label, [shade.height(tip) for tip in tips]))
    _check_proportion(readings)
    for shade in shades:
        own = [
            _subject_points(each.subjects[0]) for each in values if shade.is_on(each.subjects[1])
        ]
        for tip in (shade.corners[1], shade.corners[-2]):
            if abs(shade.height(tip)) > 0.01:
                assert any(np.abs(points - tip).min() < STEP for points in own), (
                    "an end has no value"
                )
    for first, second in combinations(shades, 2):
        if (
            min(abs(a - b) for a in (first.start, first.end) for b in (second.start, second.end))
            < 1
        ):
            inside = first.core()
            inside = inside[second.holds(inside)]
            assert not inside.size, "two diagrams overlap at a joint"
    _check_signs(drawing, shades, readings)
    for label in drawing.labels:
        if label.colour == RESULT and label.subjects:
            left, top, right, bottom = label.box
            centre = np.array([complex(left + right, top + bottom) / 2])
            foreign = [shade for shade in shades if not shade.is_on(label.subjects[-1])]
            assert not any(shade.holds(centre)[0] for shade in foreign), (
                f"{text_of(label)} stands inside another member's diagram"
            )


def _check_proportion(readings):
    """Ordinates are square to their members, or else upright, as those of an influence line."""
    if readings:
        misfit = _misfit(readings, lambda shade: 1.0)
        upright = _misfit(readings, lambda shade: round(abs(shade.way.real), 9) or 1.0)
        assert not (misfit and upright), f"{misfit} is not the value of its ordinate"


def _misfit(readings, cosine):
    """The first value that is not to the scale of the largest."""
    shade, largest, heights = max(readings, key=lambda reading: abs(_number(reading[1])))
    unit = max(map(abs, heights)) / cosine(shade) / abs(_number(largest))
    for shade, label, heights in readings:
        expected = unit * abs(_number(label)) * cosine(shade)
        if min(abs(abs(height) - expected) for height in heights) > 0.05:
            return text_of(label)
    return None


def _check_signs(drawing, shades, readings):
    strokes = [
        sum(path.segments) / 2
        for path in drawing.paths
        if path.pen == SIGN_STROKE and not path.closed
    ]
    for ring in (path for path in drawing.paths if path.pen == SIGN_RING):
        centre = np.mean(_corners(ring)[1:-1])
        holders = [shade for shade in shades if shade.holds(np.array([centre]))[0]]
        assert len(holders) == 1, f"a sign lies in {len(holders)} diagrams"
        is_plus = sum(abs(middle - centre) < 0.5 for middle in strokes) == 2
        for label in drawing.labels:
            in_row = label.box[1] < centre.imag < label.box[3]
            if _number(label) and in_row and _from_box(label.box, centre) < WITH_SIGN:
                is_own = holders[0].is_on(label.subjects[-1]) and is_plus == (_number(label) > 0)
                assert is_own, f"{text_of(label)} stands beside a sign that is not its own"
        for shade, label, heights in readings:
            if shade is holders[0] and abs(heights[0]) > 0.5:
                on_its_side = heights[0] * shade.height(centre) > 0
                assert (_number(label) > 0) == (is_plus == on_its_side), (
                    "a sign contradicts a value"
                )


def _check_false_signs(drawing):
    """No level stroke stands where the minus of a positive result would."""
    level = []
    for path in drawing.paths:
        if path.pen.width and path.pen != SIGN_STROKE:
            straight = [pair for pair in pairwise(path.segments) if isinstance(pair[1], complex)]
            for start, end in straight:
                start = start[-1] if isinstance(start, tuple) else start
                if abs((end - start).imag) < 0.35 * abs((end - start).real):
                    level.append(_points([start, end], 0.5))
    points = np.concatenate(level or [[]])
    for label in drawing.labels:
        text = text_of(label)
        is_ordinate = label.subjects and label.subjects[0].kind == "ordinate"
        if label.colour == RESULT and text[0] != "−" and (is_ordinate or text[0].isdigit()):
            left, axis = label.box[0], label.at.imag - SIGN_HEIGHT
            sign = (left - SIGN_WIDTH, axis - SIGN_PLAY, left, axis + SIGN_PLAY)
            assert _from_box(sign, points).all(), f"a stroke reads as the minus of {text}"


def _check_digits(drawing):
    """Results have four digits, and are not fractions here and decimals there."""
    texts = [text_of(label) for label in drawing.labels if label.colour == RESULT]
    decimals = [found for text in texts for found in re.findall(r"\d+\.\d+", text)]
    for decimal in decimals:
        assert len(decimal.replace(".", "").lstrip("0")) <= 4, f"{decimal} has too many digits"
    if decimals:
        assert not any(re.search(r"/\(?\d", text) for text in texts), f"fractions mix in {texts}"
