"""Checks of drawings, made from the finished drawing model alone."""

from itertools import combinations, pairwise

from baustatik.output.figures.structure import BAR, BEAM
from baustatik.output.model.document import TEXT_WIDTH, Figures

from .label_meaning import check_drawing


def drawings_of(blocks):
    return [d for block in blocks if isinstance(block, Figures) for d in block.drawings]


def check_labels(blocks):
    """Asserts that no label meets a label or a member or leaves its figure. Returns their number."""
    for drawing in drawings_of(blocks):
        left, top, right, bottom = drawing.box
        assert drawing.width <= TEXT_WIDTH and drawing.height <= 620
        for first, second in combinations(drawing.labels, 2):
            assert not _overlap(first.box, second.box), (first, second)
        members = [path.segments for path in drawing.paths if path.pen in (BEAM, BAR)]
        lines = [p for segments in members for p in pairwise(segments) if isinstance(p[1], complex)]
        for label in drawing.labels:
            x0, y0, x1, y1 = label.box
            assert left <= x0 and x1 <= right and top <= y0 and y1 <= bottom
            assert not any(_crosses(label.box, *line) for line in lines), label
        for path in drawing.paths:
            for point in (s[-1] if isinstance(s, tuple) else s for s in path.segments):
                assert left <= point.real <= right and top <= point.imag <= bottom
    return sum(len(drawing.labels) for drawing in drawings_of(blocks))


def check_label_meaning(blocks):
    """Asserts that each label is nearer to what it labels than to any rival, or has a leader.

    Returns the number of labels that label something.
    """
    drawings = drawings_of(blocks)
    for drawing in drawings:
        check_drawing(drawing)
    return sum(bool(label.subjects) for drawing in drawings for label in drawing.labels)


def _overlap(a, b):
    return a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]


def _crosses(box, start, end):
    """By clipping the line's parameter to the box, one axis after the other."""
    low, high = 0.0, 1.0
    run = end - start
    for origin, step, least, most in (
        (start.real, run.real, *box[::2]),
        (start.imag, run.imag, *box[1::2]),
    ):
        if abs(step) > 1e-9:
            first, second = sorted(((least - origin) / step, (most - origin) / step))
            low, high = max(low, first), min(high, second)
        elif not least <= origin <= most:
            return False
    return low <= high
