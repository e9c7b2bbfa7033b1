"""Labels stand at what they label, and the check of that catches those that do not."""

import random
from dataclasses import replace

import pytest
from support.label_meaning import check_diagram, check_drawing, text_of
from support.labels import check_labels, drawings_of
from support.page_corpus import corpus_variant
from support.problems import blocks_of

from baustatik.output.figures.canvas import MEMBERS, Canvas
from baustatik.output.figures.diagrams import OUTLINE, SIGN_RING, SIGN_STROKE
from baustatik.output.figures.geometry import RIGHT, UP, turn
from baustatik.output.figures.structure import BAR
from baustatik.output.figures.subjects import distance, subject
from baustatik.output.model.document import Figures
from baustatik.output.model.drawing import Label, Pen
from baustatik.output.model.formula import word
from baustatik.output.model.parse_tex import tex


def figure_with(case, *texts):
    """The first figure of a case that has these labels, and those labels."""
    for drawing in drawings_of(blocks_of(corpus_variant(f"pages/{case}"))):
        found = {text_of(label): label for label in drawing.labels}
        if all(text in found for text in texts):
            return drawing, *(found[text] for text in texts)
    raise LookupError(texts)


def moved(label, centre):
    left, top, right, bottom = label.box
    by = centre - centre_of(label)
    box = (left + by.real, top + by.imag, right + by.real, bottom + by.imag)
    return replace(label, at=label.at + by, box=box)


def centre_of(label):
    left, top, right, bottom = label.box
    return complex(left + right, top + bottom) / 2


def changed(drawing, changes):
    return replace(drawing, labels=tuple(changes.get(label, label) for label in drawing.labels))


@pytest.fixture(scope="module")
def sway():
    """The final moments, with the span's peak and the head of the middle column."""
    found = figure_with("14-sway", "57.77", "46.63")
    check_drawing(found[0])
    return found


def test_a_pair_that_swaps_places_is_caught(sway):
    drawing, peak, head = sway
    swapped = {peak: moved(peak, centre_of(head)), head: moved(head, centre_of(peak))}
    with pytest.raises(AssertionError, match=r"from its|at another"):
        check_drawing(changed(drawing, swapped))


def test_a_pair_that_swaps_numbers_is_caught(sway):
    drawing, peak, head = sway
    swapped = {peak: replace(peak, math=head.math), head: replace(head, math=peak.math)}
    with pytest.raises(AssertionError, match="not the value of its ordinate"):
        check_drawing(changed(drawing, swapped))


def test_a_missing_value_is_caught(sway):
    drawing, _, head = sway
    with pytest.raises(AssertionError, match="an end has no value"):
        check_drawing(replace(drawing, labels=tuple(set(drawing.labels) - {head})))


def test_a_fifth_digit_is_caught(sway):
    drawing, peak, _ = sway
    with pytest.raises(AssertionError, match="too many digits"):
        check_drawing(changed(drawing, {peak: replace(peak, math=tex("57.766"))}))


def test_a_fraction_among_decimals_is_caught(sway):
    drawing, peak, _ = sway
    with pytest.raises(AssertionError, match="fractions mix"):
        check_drawing(changed(drawing, {peak: replace(peak, math=tex("173/3"))}))


def test_a_wrong_sign_is_caught(sway):
    drawing = sway[0]
    strokes = [path for path in drawing.paths if path.pen == SIGN_STROKE and not path.closed]
    upright = next(path for path in strokes if path.segments[0].real == path.segments[1].real)
    paths = tuple(path for path in drawing.paths if path is not upright)
    with pytest.raises(AssertionError, match="contradicts"):
        check_drawing(replace(drawing, paths=paths))


def test_a_value_in_another_members_diagram_is_caught(sway):
    drawing, peak, head = sway
    tip = peak.subjects[0].strokes[0][0]
    level = peak.subjects[1].strokes[0][0].imag
    inside = complex(tip.real, (tip.imag + level) / 2)
    without_signs = tuple(path for path in drawing.paths if path.pen != SIGN_RING)
    wrong = changed(replace(drawing, paths=without_signs), {head: moved(head, inside)})
    with pytest.raises(AssertionError, match="inside another member's diagram"):
        check_diagram(wrong)


def test_a_positive_value_after_a_minus_sign_is_caught(sway):
    drawing, peak, _ = sway
    strokes = [path for path in drawing.paths if path.pen == SIGN_STROKE and not path.closed]
    middles = [sum(path.segments) / 2 for path in strokes]
    minus = next(at for at in middles if sum(abs(at - other) < 1 for other in middles) == 1)
    after = minus + 5 + (peak.box[2] - peak.box[0]) / 2
    with pytest.raises(AssertionError, match="sign that is not its own"):
        check_diagram(changed(drawing, {peak: moved(peak, after)}))


def test_diagrams_that_cover_each_other_are_caught(sway):
    drawing = sway[0]
    outlines = tuple(path for path in drawing.paths if path.pen == OUTLINE)
    with pytest.raises(AssertionError, match="overlap at a joint"):
        check_drawing(replace(drawing, paths=drawing.paths + outlines))


def test_the_force_of_a_post_on_the_beam_is_caught():
    drawing, force = figure_with("03-trussedbeam", "−46.81")
    check_drawing(drawing)
    head = min(force.subjects[0].strokes[0], key=lambda end: end.imag)
    with pytest.raises(AssertionError, match="stands at another member"):
        check_drawing(changed(drawing, {force: moved(force, head + 22 + 6j)}))


def test_a_label_of_nothing_is_caught():
    canvas = Canvas()
    canvas.line([0j, 50 + 0j], BAR, layer=MEMBERS)
    canvas.label(word("a"), [(30j, UP)], of=subject("node", 30j))
    with pytest.raises(AssertionError, match="labels what is not drawn"):
        check_drawing(canvas.finish())


def hemmed_in():
    """A bar between two others, too close for its force to stand beside it."""
    canvas = Canvas()
    for y in (-6j, 0j, 6j):
        canvas.line([y, y + 90], BAR, layer=MEMBERS)
    canvas.label(tex("12"), [(45 + 0j, UP)], of=subject("member", [0j, 90 + 0j]))
    return canvas.finish()


def test_a_label_without_a_plain_place_gets_a_leader():
    drawing = hemmed_in()
    check_drawing(drawing)
    assert drawing.crowding == 1
    bare = replace(drawing, paths=tuple(path for path in drawing.paths if path.pen == BAR))
    with pytest.raises(AssertionError, match="stands at another member"):
        check_drawing(bare)


def test_a_leader_through_a_label_is_caught():
    drawing = hemmed_in()
    leader = next(path for path in drawing.paths if path.pen != BAR)
    at = sum(leader.segments) / 2
    across = Label(word("x"), at, (at.real - 1, at.imag - 1, at.real + 1, at.imag + 1))
    with pytest.raises(AssertionError, match="crosses x"):
        check_drawing(replace(drawing, labels=(*drawing.labels, across)))


@pytest.mark.parametrize("seed", range(12))
def test_labels_of_scattered_bars_and_points_keep_their_meaning(seed):
    chance = random.Random(seed)
    canvas = Canvas()
    for i in range(9):
        start = complex(chance.uniform(0, 110), chance.uniform(0, 80))
        way = turn(chance.uniform(0, 360))
        ends = [start, start + 45 * way]
        canvas.line(ends, BAR, layer=MEMBERS)
        canvas.label(tex(f"-{i}.25"), [(start + 22 * way, way * 1j)], of=subject("member", ends))
        canvas.circle(start, 1, Pen())
        canvas.label(word("abcdefghi"[i]), [(start, RIGHT)], of=subject("node", start))
    drawing = canvas.finish()
    assert check_labels([Figures((drawing,))]) == 18
    check_drawing(drawing)


def test_the_distance_from_a_box_is_that_of_the_nearest_point():
    chance = random.Random(1)
    for _ in range(300):
        start, end = (complex(chance.randint(-20, 20), chance.randint(-20, 20)) for _ in "ab")
        points = [start + (end - start) * i / 1000 for i in range(1001)]
        gaps = [abs(complex(max(abs(p.real) - 6, 0), max(abs(p.imag) - 3, 0))) for p in points]
        assert distance((-6, -3, 6, 3), [(start, end)]) == pytest.approx(min(gaps), abs=0.05)
