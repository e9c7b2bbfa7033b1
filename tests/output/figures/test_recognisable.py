"""A figure keeps the look of its structure, and things stand where a reader looks for them."""

import random

import pytest
from support.label_meaning import check_drawing, text_of
from support.labels import check_labels, drawings_of
from support.load_paths import read_bands
from support.problems import beam, blocks_of, variant

from baustatik.output.figures.arrows import RESULT
from baustatik.output.figures.diagrams import OUTLINE, line_diagram
from baustatik.output.figures.motions import MOVED
from baustatik.output.figures.parting import TIE
from baustatik.output.figures.structure import BEAM
from baustatik.output.figures.supports import OUTLINE as SYMBOL
from baustatik.output.figures.systems import train_figure
from baustatik.output.figures.view import View
from baustatik.output.model.parse_tex import tex
from baustatik.output.notation.quantity_symbols import indexed
from baustatik.output.pages.problem import ProblemPages
from baustatik.solver.algebra.polynomial import Piecewise
from baustatik.solver.model.quantities import FORCE


def frame(nodes, members, supports, loads, method="force", **more):
    return {
        "section": {"EI": 1000},
        "nodes": nodes,
        "members": {name: {} for name in members.split()},
        "supports": supports,
        "cases": {"load": {"loads": loads}},
        "tasks": [{"method": method, "ask": {"A": {"Rv": "a"}}}],
        **more,
    }


STOREYS = frame(
    {"a": [0, 7], "b": [0, 3], "c": [0, 0], "d": [6, 0], "e": [6, 3], "f": [6, 7]},
    "a-b b-c c-d d-e e-f b-e",
    {"a": "pin", "f": "pin"},
    [{"node": "c", "Fx": 10}],
)
BAYS = frame(
    {"a": [0, 4], "b": [0, 0], "c": [5, 0], "d": [5, 4], "e": [10, 0], "f": [10, 4]},
    "a-b b-c c-d c-e e-f",
    {"a": "pin", "d": "pin", "f": "pin"},
    [{"node": "b", "Fx": 10}],
)
CANOPY = frame(
    {"a": [0, 7], "b": [0, 3], "c": [0, 0], "d": [4, 3], "e": [6, 3]},
    "a-b b-c b-d d-e",
    {"a": "fixed"},
    [{"member": "b-d", "qz": 4}, {"member": "d-e", "qz": 4}],
    "equilibrium",
    hinges={"b": {"b-d": "M"}},
)
CANOPY["members"]["c-d"] = {"bar": True, "EA": 1000}


def members_of(drawing):
    return [path.segments for path in drawing.paths if path.pen == BEAM]


def figures_of(problem):
    return drawings_of(blocks_of(variant(problem)))


def reactions_of(drawing):
    shafts = [path for path in drawing.paths if path.pen.colour == RESULT and path.pen.width == 1]
    return [path.segments for path in shafts]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("problem", [STOREYS, BAYS], ids=["storeys", "bays"])
def test_a_symmetric_frame_is_drawn_apart_evenly_and_one_way(problem, seed):
    chance = random.Random(seed)
    structure = variant(problem).problem.structure
    view = View(structure)
    view.is_growing = True
    lines = {
        name: Piecewise.single(member.length, chance.choice([-9, -6, 7, 10]))
        for name, member in structure.members.items()
    }
    # These two lie inside one corner, on the left only.
    for name in ("a-b", "b-e" if "b-e" in lines else "b-c"):
        lines[name] = Piecewise.single(structure.members[name].length, 8)
    drawing = line_diagram(view, lines, tex("Q"))
    check_drawing(drawing)
    assert any(path.pen == TIE for path in drawing.paths)
    middles = [sum(ends) / 2 for ends in members_of(drawing)]
    axis = sum(middles).real / len(middles)
    for middle in middles:
        assert min(abs(2 * axis - middle.conjugate() - other) for other in middles) < 0.01
    places = [view.along(member, member.length / 2) for member in structure.members.values()]
    shifts = [middle - place for middle, place in zip(middles, places, strict=True)]
    across = {round(shift.real, 2) for shift in shifts}
    down = {round(shift.imag, 2) for shift in shifts}
    assert len(across) == 1 or len(down) == 1


def test_a_stay_neither_parts_a_frame_nor_drives_a_weight_beneath_its_beam():
    system, *others = figures_of(CANOPY)
    level = members_of(system)[2][0].imag
    assert max(corner.imag for band in read_bands(system) for corner in band) < level
    assert not any(path.pen == TIE for drawing in others for path in drawing.paths)


def test_a_peak_that_dwarfs_the_rest_is_drawn_taller():
    nodes = {"a": [0, 4], "b": [3, 0], "g": [6, 0], "c": [9, 0], "d": [9, 3], "e": [11, 0]}
    loads = [{"member": name, "qz": 12} for name in ("b-g", "g-c")]
    loads += [{"node": "e", "Fz": 15}, {"node": "b", "Fx": 20}]
    supports = {"a": "pin", "d": "pin"}
    problem = frame(nodes, "a-b b-g g-c c-d c-e", supports, loads, "equilibrium")
    drawings = figures_of(problem | {"hinges": {"g": "full"}})
    moments = next(each for each in drawings if any(path.pen == OUTLINE for path in each.paths))
    check_drawing(moments)
    peak = next(label for label in moments.labels if text_of(label) == "−117")
    assert peak.subjects[0].strokes[0][0].imag < -30


def test_a_settling_support_moves_with_its_beam_and_leaves_its_reaction_the_place_beneath():
    supports = {"a": "fixed", "b": "roller", "c": "roller"}
    loads = [{"member": "a-b", "qz": 20}, {"support": "b", "w": 0.01}]
    drawings = figures_of(beam([0, 6, 10], supports, loads, {"B": {"Rv": "b"}}, "displacement"))
    shape = next(each for each in drawings if any(path.pen == MOVED for path in each.paths))
    kink = next(path.segments[0] for path in reversed(shape.paths) if path.pen == MOVED)
    bearings = [path for path in shape.paths if path.pen == SYMBOL and len(path.segments) == 3]
    assert kink.imag > 10
    assert min(abs(path.segments[0] - kink) for path in bearings) < 3
    shafts = reactions_of(drawings[-1])
    assert len(shafts) == 3 and all(end.imag > 0 for shaft in shafts for end in shaft)


def test_a_level_reaction_under_a_girder_points_at_its_bearing():
    nodes = {"a": [0, 4], "b": [0, 0], "c": [6, 0], "d": [8, 0]}
    loads = [{"member": "a-b", "at": 2, "Fx": 24}]
    final = figures_of(frame(nodes, "a-b b-c c-d", {"a": "fixed", "c": "pin"}, loads))[-1]
    level = [tail.imag for tail, tip in reactions_of(final) if tail.imag == tip.imag]
    assert len(level) == 2 and 3 < min(level) < 10


def test_the_loads_of_a_train_are_numbered_along_it_if_there_are_several():
    view = View(variant(BAYS).problem.structure)

    def loads_of(train):
        drawing = train_figure(view, train)
        check_drawing(drawing)
        loads = {}
        for label in drawing.labels:
            if label.subjects[0].kind == "force":
                loads.setdefault(label.subjects[0], set()).add(label.math)
        return list(loads.values())

    assert loads_of([(2, 40), (0, 80)]) == [
        {indexed(tex("F"), 1), view.given(80, FORCE)},
        {indexed(tex("F"), 2), view.given(40, FORCE)},
    ]
    assert loads_of([(0, 80)]) == [{view.given(80, FORCE)}]


def test_a_hopelessly_crowded_figure_still_keeps_its_labels_apart():
    data = beam(range(26), {"a": "pin", "z": "roller"}, [], {}, "equilibrium")
    data["cases"]["load"]["loads"] = [
        {"member": "m-n", "at": i / 50, "Fz": 10 + i} for i in range(1, 50)
    ]
    assert check_labels(ProblemPages(variant(data), "de").system[:1]) > 75
