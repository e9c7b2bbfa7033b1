"""Diagrams: their values, their pieces, and the scale that they grow to."""

import pytest
from support.label_meaning import check_drawing, text_of
from support.labels import drawings_of
from support.problems import beam, blocks_of, variant

from baustatik.output.figures.diagrams import OUTLINE, line_diagram
from baustatik.output.figures.growth import at_one_scale
from baustatik.output.figures.parting import TIE
from baustatik.output.figures.structure import BEAM
from baustatik.output.figures.view import View
from baustatik.output.model.document import TEXT_WIDTH
from baustatik.output.model.parse_tex import tex
from baustatik.solver.algebra.polynomial import Piecewise

PORTAL = {
    "section": {"EI": 1000},
    "nodes": {"a": [0, 4], "b": [0, 0], "c": [6, 0], "d": [6, 4]},
    "members": {"a-b": {}, "b-c": {}, "c-d": {}},
    "supports": {"a": "pin", "d": "roller"},
    "cases": {"load": {"loads": [{"node": "b", "Fx": 10}]}},
    "tasks": [{"method": "equilibrium", "ask": {"D": {"Rv": "d"}}}],
}


@pytest.fixture
def view():
    return View(variant(PORTAL).problem.structure)


def values_of(drawing):
    return sorted(text_of(label) for label in drawing.labels if label.subjects)


def lengths_of(drawing):
    members = [path.segments for path in drawing.paths if path.pen == BEAM]
    return [abs(end - start) for start, end in members]


def corner(view, moment):
    """The same moment on both sides of the corner b."""
    lines = {
        "a-b": Piecewise.single(4, 0, moment / 4),
        "b-c": Piecewise.single(6, moment, -moment / 6),
    }
    return line_diagram(view, lines, tex("M"))


def test_diagrams_inside_a_corner_are_drawn_apart_and_to_scale(view):
    inside, outside = corner(view, 40), corner(view, -40)
    check_drawing(inside)
    assert any(path.pen == TIE for path in inside.paths)
    assert not any(path.pen == TIE for path in outside.paths)
    assert lengths_of(inside) == pytest.approx([4 * view.scale, 6 * view.scale, 4 * view.scale])
    assert values_of(inside) == ["40", "40"]
    assert values_of(outside) == ["−40", "−40"]


def test_a_crowded_diagram_grows_and_its_partner_follows(view):
    parabola = {"b-c": Piecewise.single(6, 0, 6.001, -1)}
    places = {"b-c": [0.6 * i for i in range(1, 10)]}
    crowded = line_diagram(view, parabola, tex("M"), needed=places)
    roomy = line_diagram(view, parabola, tex("M"))
    assert lengths_of(roomy)[1] == pytest.approx(6 * view.scale)
    assert lengths_of(crowded)[1] > 1.2 * 6 * view.scale and crowded.width <= TEXT_WIDTH
    check_drawing(crowded)
    first, second = at_one_scale(view, [roomy, crowded])
    assert lengths_of(first) == pytest.approx(lengths_of(second))


def test_needed_places_have_a_value_and_peaks_only_on_request(view):
    parabola = {"b-c": Piecewise.single(6, 0, 6, -1)}
    needed = {"b-c": [1.0]}
    assert values_of(line_diagram(view, parabola, tex("M"), needed=needed)) == ["5", "9"]
    assert values_of(line_diagram(view, parabola, tex("M"), needed=needed, peaks=False)) == ["5"]


def test_an_asked_moment_stands_in_its_diagram_with_four_digits():
    # M = q x (l − x) / 2 is 19.303 at x = 1.3, and q l² / 8 = 31.91.
    loads = [{"member": "a-b", "qz": 5.21}]
    asks = {"M": {"M": "a-b", "at": 1.3}}
    problem = beam([0, 7], {"a": "pin", "b": "roller"}, loads, asks, "equilibrium")
    drawings = drawings_of(blocks_of(variant(problem)))
    diagrams = [each for each in drawings if any(path.pen == OUTLINE for path in each.paths)]
    assert values_of(diagrams[0]) == ["19.3", "31.91"]
