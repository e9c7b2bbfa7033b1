"""Loads stand at their places, and the check of that notices when they do not."""

import random
from dataclasses import replace

import pytest
from support.load_meaning import check_bands, check_load_meaning, check_loads
from support.page_corpus import corpus_variant
from support.problems import beam, variant
from support.random_structures import beams, random_problem

from baustatik.output.figures import arrows, stacking
from baustatik.output.figures.convex import meets_any
from baustatik.output.figures.systems import system_figure
from baustatik.output.figures.ties import TIE_WIDTH, TINT
from baustatik.output.figures.view import View
from baustatik.output.pages.problem import ProblemPages
from baustatik.solver.model.loads import LineLoad, PointLoad, Temperature
from baustatik.solver.model.quantities import Point


def statement(case):
    solved = corpus_variant(f"pages/{case}")
    return ProblemPages(solved, "de").statement(), solved


def drawn(solved):
    structure, loads = solved.problem.structure, solved.problem.cases["load"]
    return system_figure(View(structure, loads), loads), structure, list(loads)


def bands_of(drawing):
    return [path.segments for path in drawing.paths if path.pen == TINT]


def simple_beam(loads, **more):
    return variant(beam([0, 6], {"a": "pin", "b": "roller"}, loads, {}, **more))


@pytest.mark.parametrize(("case", "count"), [("05-hinges", 4), ("06-gable", 6)])
def test_every_load_of_a_case_is_found(case, count):
    assert check_load_meaning(*statement(case)) == count


def test_an_axial_load_beyond_the_support_is_caught(monkeypatch):
    def beyond(canvas, point, way, *_):
        near = point + way * 42 if way == 1 else point
        placing = arrows.IN_LINE[1] if way == 1 else arrows.IN_LINE[0]
        return placing, near, near + placing.outwards(way) * arrows.LENGTH

    monkeypatch.setattr(arrows, "_clear_shaft", beyond)
    with pytest.raises(AssertionError, match=r"no arrow touches.*e-g"):
        check_load_meaning(*statement("05-hinges"))


def test_crossing_wind_and_snow_are_caught(monkeypatch):
    monkeypatch.setattr(stacking, "meets_any", lambda *_: False)
    with pytest.raises(AssertionError, match="two bands cross"):
        check_load_meaning(*statement("06-gable"))


@pytest.mark.parametrize(("case", "fault"), [("05-hinges", "no arrow"), ("06-gable", "no band")])
def test_a_missing_tie_is_caught(case, fault):
    drawing, structure, loads = drawn(corpus_variant(f"pages/{case}"))
    untied = tuple(path for path in drawing.paths if path.pen.width != TIE_WIDTH)
    with pytest.raises(AssertionError, match=fault):
        check_loads(replace(drawing, paths=untied), structure, loads)


FORCE = PointLoad(Point(member="a-b", x=2), Fz=10)
MOMENT = PointLoad(Point(member="a-b", x=5), M=7)
BAND = LineLoad("a-b", "qz", (4,), 3, 6)


@pytest.mark.parametrize(
    ("loads", "fault"),
    [
        ([replace(FORCE, point=Point(member="a-b", x=2.2)), MOMENT, BAND], "no arrow"),
        ([replace(FORCE, Fz=-10), MOMENT, BAND], "no arrow"),
        ([replace(FORCE, Fz=12), MOMENT, BAND], "is labelled"),
        ([FORCE, replace(MOMENT, M=-7), BAND], "no arc"),
        ([FORCE, replace(MOMENT, point=Point("b")), BAND], "no arc"),
        ([FORCE, MOMENT, replace(BAND, start=2.5)], "no band"),
        ([FORCE, MOMENT, replace(BAND, values=(-4,))], "no band"),
        ([FORCE, MOMENT, replace(BAND, values=(5,))], "is labelled"),
        ([FORCE, MOMENT, BAND, Temperature("a-b", T=10)], "no wave"),
        ([FORCE, BAND], "the problem lacks"),
    ],
)
def test_the_figure_of_another_problem_is_caught(loads, fault):
    structure = simple_beam([{"node": "a", "Fz": 1}]).problem.structure
    drawing = system_figure(View(structure), (FORCE, MOMENT, BAND))
    check_loads(drawing, structure, [FORCE, MOMENT, BAND])
    with pytest.raises(AssertionError, match=fault):
        check_loads(drawing, structure, loads)


def test_a_projected_load_is_told_from_one_per_length():
    drawing, structure, (snow, *others) = drawn(corpus_variant("pages/06-gable"))
    with pytest.raises(AssertionError, match="no band"):
        check_loads(drawing, structure, [replace(snow, projected=False), *others])


def test_weights_stack_above_a_cantilever_and_to_scale():
    loads = [{"member": "a-b", "qz": 12}, {"member": "a-b", "qz": 8}, {"member": "a-b", "qz": 6}]
    drawing, _, _ = drawn(variant(beam([0, 6], {"a": "fixed"}, loads, {})))
    spans = [(-band[0].imag, -band[1].imag) for band in bands_of(drawing)]
    assert 0 < spans[0][0] < spans[0][1] < spans[1][0] < spans[1][1] < spans[2][0]
    heights = [top - base for base, top in spans]
    assert [height / heights[0] for height in heights] == pytest.approx([1, 8 / 12, 6 / 12])


def test_forces_at_a_shear_release_stand_on_their_own_sides():
    loads = [{"node": "b", "Fz": 20}, {"member": "b-c", "at": 0, "Fz": 10}]
    supports = {"a": "fixed", "c": "roller"}
    hinges = {"b": {"b-c": "Q"}}
    drawing, structure, (on_node, on_member) = drawn(
        variant(beam([0, 3, 6], supports, loads, {}, hinges=hinges))
    )
    check_loads(drawing, structure, [on_node, on_member])
    with pytest.raises(AssertionError, match="is labelled"):
        check_loads(drawing, structure, [replace(on_node, Fz=10), replace(on_member, Fz=20)])


def heavily_loaded(seed):
    """A random structure with two or three line loads for each beam, and forces at its nodes."""
    rng = random.Random(seed)
    data = random_problem(seed)
    structure = variant(data).problem.structure
    loads = [PointLoad(Point(node), rng.choice([0, 8]), -12) for node in data["nodes"]][:3]
    for name in beams(data) * 2 + beams(data)[:1]:
        length = structure.members[name].length
        kind = rng.choice(["qz", "qz", "qx", "q", "n", "m"])
        values = rng.choice([(5,), (-9,), (0, 12), (6, -4), (2, 10, 3)])
        projected = kind in ("qx", "qz") and rng.random() < 0.4
        loads.append(LineLoad(name, kind, values, rng.choice([0, 0, 1]), length, projected))
    return structure, tuple(loads)


@pytest.mark.parametrize("seed", range(12))
def test_bands_never_cross_however_many_there_are(seed):
    structure, loads = heavily_loaded(seed)
    drawing = system_figure(View(structure, loads), loads)
    check_bands(drawing)
    check_loads(drawing, structure, loads)


@pytest.mark.parametrize(
    ("other", "margin", "meets"),
    [
        ([3 + 3j, 5 + 3j, 3 + 5j], 0, False),
        ([3 + 3j, 5 + 3j, 3 + 5j], 1.5, True),
        ([1 + 1j, 9 + 9j], 0, True),
        ([-1 - 5j, -1 + 5j], 0.9, False),
        ([0.5 - 5j, 0.5 + 5j], -1, False),
    ],
)
def test_convex_shapes_meet_within_their_margin(other, margin, meets):
    # The corner 3 + 3i lies √2 from the triangle's long side.
    assert meets_any([0, 4, 4j], [other], margin) == meets
