"""Hinges, springs, arrows and values show the structure that is meant, and no other."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from support.label_meaning import check_drawing, path_points, text_of
from support.labels import drawings_of
from support.page_corpus import corpus_variant
from support.problems import beam, blocks_of, variant

from baustatik.output.figures.arrows import LOAD, RESULT
from baustatik.output.figures.diagram_values import ORDINATE
from baustatik.output.figures.diagrams import OUTLINE, state_diagram
from baustatik.output.figures.structure import BEAM
from baustatik.output.figures.supports import HINGE_RADIUS
from baustatik.output.figures.supports import OUTLINE as SYMBOL
from baustatik.output.figures.ties import ARC_WIDTH, SHAFT_WIDTH, TIE_WIDTH
from baustatik.output.figures.view import View
from baustatik.output.model.drawing import BLACK, Path, Pen
from baustatik.output.model.parse_tex import tex

# A three-hinged frame, and an annex that is hinged to the middle of its right column.
ANNEX = {
    "nodes": {
        "a": [0, 5], "b": [0, 0], "g": [3, 0], "c": [6, 0],
        "d": [6, 2], "e": [6, 5], "f": [10, 2], "h": [10, 5],
    },
    "members": {name: {} for name in ("a-b", "b-g", "g-c", "c-d", "d-e", "d-f", "f-h")},
    "hinges": {"g": "full", "d": {"d-f": "M"}},
    "supports": {"a": "pin", "e": "pin", "h": "roller"},
    "cases": {"load": {"loads": [
        {"member": "b-g", "qz": 12}, {"member": "g-c", "qz": 12}, {"member": "a-b", "qx": 4},
        {"member": "d-f", "at": 2, "Fz": 30}, {"member": "f-h", "at": 1.5, "Fx": -8},
    ]}},
    "tasks": [{"method": "equilibrium", "ask": {"A": {"Rh": "a"}}}],
}  # fmt: skip
SPRUNG = {
    "symbols": ["l", "q", "EI"],
    "section": {"EI": "EI"},
    "nodes": {"A": [0, 0], "B": ["2*l", 0], "C": ["3*l", 0], "D": ["4*l", 0]},
    "members": {"A-B": {"EI": "2*EI"}, "B-C": {}, "C-D": {}},
    "supports": {"A": {"u": True, "w": True, "phi": "3*EI/l"}, "B": "roller", "D": "roller"},
    "cases": {"load": {"loads": [{"member": "A-B", "qz": "q"}, {"node": "C", "Fz": "2*q*l"}]}},
    "tasks": [{"method": "force", "ask": {"MB": {"M": "A-B", "at": "B"}}}],
}
OVERHANG = {
    "section": {"EI": 20000},
    "nodes": {"a": [0, 4], "b": [0, 0], "c": [6, 0], "d": [6, 3], "k": [-2, 0]},
    "members": {"a-b": {}, "k-b": {}, "b-c": {}, "c-d": {}},
    "supports": {"a": "fixed", "d": "pin"},
    "cases": {"load": {"loads": [{"member": "a-b", "qx": 6}, {"node": "k", "Fz": 15}]}},
    "tasks": [{"method": "displacement", "ask": {"Ma": {"M": "a-b", "at": "a"}}}],
}


def figures_of(problem):
    return drawings_of(blocks_of(variant(problem)))


@pytest.fixture(scope="module")
def annex():
    return figures_of(ANNEX)


def members_of(drawing):
    return [path.segments for path in drawing.paths if path.pen == BEAM]


def hinges_of(drawing):
    rings = [path for path in drawing.paths if path.pen == SYMBOL and len(path.segments) == 5]
    return [ring.segments[0] - HINGE_RADIUS for ring in rings]


def strokes_of(drawing, colour, *widths):
    paths = [path for path in drawing.paths if path.pen.colour == colour]
    return [path_points(path) for path in paths if path.pen.width in widths]


def gap(first, second):
    return np.abs(first[:, None] - second[None, :]).min()


def test_the_whole_free_body_has_both_hinges(annex):
    wholes = [each for each in annex if len(members_of(each)) == 7]
    whole = next(each for each in wholes if strokes_of(each, RESULT, SHAFT_WIDTH))
    members = members_of(whole)
    crown, joint = members[1][1], members[5][0]
    offsets = [hinge - place for hinge, place in zip(hinges_of(whole), (crown, joint), strict=True)]
    assert offsets == pytest.approx([0, 2 * HINGE_RADIUS])


def test_no_unknown_force_ends_on_another(annex):
    part = next(each for each in annex if len(members_of(each)) == 3)
    shafts = strokes_of(part, RESULT, SHAFT_WIDTH)
    assert len(shafts) == 6
    for first, second in combinations(shafts, 2):
        assert gap(first, second) > 1.3
    column = members_of(part)[1][0].real
    upright = [shaft[0].real for shaft in shafts if shaft[0].real == shaft[-1].real]
    assert sorted(abs(x - column) for x in upright)[1] < 4


@pytest.mark.parametrize("case", ["05-hinges", "10-symbolic", "14-sway"])
def test_a_clamps_arc_is_clear_of_its_forces(case):
    arcs = 0
    for drawing in drawings_of(blocks_of(corpus_variant(f"pages/{case}"))):
        lines = strokes_of(drawing, RESULT, SHAFT_WIDTH, TIE_WIDTH)
        for arc in strokes_of(drawing, RESULT, ARC_WIDTH):
            arcs += 1
            assert all(gap(arc, line) > 2.5 for line in lines)
    assert arcs


def test_only_the_annex_is_drawn_apart(annex):
    moments = next(each for each in annex if any(path.pen == OUTLINE for path in each.paths))
    ab, bg, gc, cd, de, df, fh = members_of(moments)
    for before, after in ((ab, bg), (bg, gc), (gc, cd), (cd, de), (df, fh)):
        assert before[1] == pytest.approx(after[0])
    assert df[0].real > cd[1].real + 10


def test_a_tick_before_a_positive_value_is_caught(annex):
    moments = next(each for each in annex if any(path.pen == OUTLINE for path in each.paths))
    check_drawing(moments)
    value = next(label for label in moments.labels if text_of(label)[0].isdigit())
    end = complex(value.box[0] - 2, value.at.imag - 2)
    ticked = replace(moments, paths=(*moments.paths, Path((end - 3, end), ORDINATE)))
    with pytest.raises(AssertionError, match="reads as the minus"):
        check_drawing(ticked)


def test_an_adjoint_load_has_each_end_value_once_and_no_middle_one():
    """M is 48 under the force and −24 over the support. The overhang's middle has −6."""
    loads = [{"node": "b", "Fz": 40}, {"member": "c-d", "qz": 12}]
    asks = {"w": {"w": "d"}}
    problem = beam([0, 3, 6, 8], {"a": "pin", "c": "roller"}, loads, asks, "analogy", {"EI": 1000})
    drawings = figures_of(problem)
    values = [
        [text_of(label)[:2] for label in drawing.labels if _is_intensity(label)]
        for drawing in drawings
    ]
    assert sorted(next(filter(None, values))) == ["24", "48"]


def _is_intensity(label):
    return bool(label.subjects) and label.subjects[0].kind == "intensity"


def test_a_hinge_at_a_spring_stands_clear_and_has_a_pair():
    with_pairs = [each for each in figures_of(SPRUNG) if strokes_of(each, LOAD, ARC_WIDTH)]
    primary, first_state, _ = with_pairs[-3:]
    assert len(strokes_of(primary, LOAD, ARC_WIDTH)) == 4
    assert all(abs(a - b) > 12 for a, b in combinations(set(hinges_of(primary)), 2))
    assert len(strokes_of(first_state, RESULT, ARC_WIDTH)) == 1


def test_a_springs_moment_stands_at_its_coil_and_off_the_load():
    reactions = [each for each in figures_of(SPRUNG) if strokes_of(each, RESULT, ARC_WIDTH)][-1]
    (arc,) = strokes_of(reactions, RESULT, ARC_WIDTH)
    assert arc.real.max() < members_of(reactions)[0][0].real


def test_a_long_peak_leaves_the_other_moments_their_fractions():
    """The equation of three moments gives −2/23 at the spring and −15/23 over B."""
    solved = variant(SPRUNG)
    state = solved.parts[0].working.state
    view = View(solved.problem.structure, symbolic=True)
    drawing = state_diagram(view, state, "M", tex("M"), peaks_in_text=True)
    check_drawing(drawing)
    texts = [text_of(label) for label in drawing.labels]
    assert any(text.startswith("−15") and text.endswith("/23") for text in texts)
    assert any(text.startswith("max") for text in texts)


def test_hinges_stand_clear_of_a_lock():
    lock = Pen(0.7, fill=BLACK)
    hinged = next(each for each in figures_of(OVERHANG) if any(p.pen == lock for p in each.paths))
    square = next(path_points(path) for path in hinged.paths if path.pen == lock)
    assert gap(square, np.array(hinges_of(hinged))) > HINGE_RADIUS + 2
