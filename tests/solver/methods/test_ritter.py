"""Which sum gives a bar, and how it is printed. Expected values are worked by hand."""

from math import hypot

import pytest
from support.arithmetic import check_arithmetic
from support.page_corpus import corpus_variant
from support.problems import blocks_of, variant
from support.sources import check_sources

from baustatik.output.model.document import Formulas, Paragraph, Table
from baustatik.output.print.latex.text_and_math import formula
from baustatik.solver.methods.equilibrium.ritter import Across, Crossing
from baustatik.solver.model.quantities import Point


def truss(nodes, bars, supports, loads, asked=()):
    solved = variant(
        {
            "section": {"bar": True},
            "nodes": nodes,
            "members": {name: {} for name in bars.split()},
            "supports": supports,
            "cases": {"load": {"loads": loads}},
            "tasks": [
                {"method": "equilibrium", "ask": {b.replace("-", ""): {"N": b} for b in asked}}
            ],
        }
    )
    blocks = blocks_of(solved, "en")
    check_sources(blocks, solved)
    check_arithmetic(blocks)
    return solved


def roof(asked, eaves=2, turned=False):
    """Four panels of 4 m. The upper chord rises from the eaves to 4 m in the middle."""
    rafter = (4 - eaves) / 2
    nodes = {name: [4 * i, 4] for i, name in enumerate("abcde")}
    nodes |= {"f": [0, 4 - eaves], "g": [4, rafter], "h": [8, 0], "i": [12, rafter]}
    supports = {"a": "pin", "d": "roller"}
    force = "Fz"
    if turned:
        nodes = {name: [z, x] for name, (x, z) in nodes.items()}
        supports, force = {"a": "pin", "d": {"u": True}}, "Fx"
    bars = "a-b b-c c-d d-e f-g g-h h-i i-e a-f b-g c-h d-i f-b g-c c-i"
    return truss(nodes, bars, supports, [{"node": n, force: 30} for n in "gh"], asked)


def equation_for(solved, bar):
    stages = solved.parts[0].working.solution.needed
    (stage,) = [s for s in stages if any(getattr(b, "member", "") == bar for b in s.found)]
    return stage.equations[0]


def lines_of(solved):
    blocks = [block for block in blocks_of(solved, "en") if isinstance(block, Formulas)]
    return [formula(line, ".") for block in blocks for line in block.lines]


def words_of(solved):
    texts = [block.text for block in blocks_of(solved, "en") if isinstance(block, Paragraph)]
    return " ".join(part for text in texts for part in text if isinstance(part, str))


@pytest.mark.parametrize(("turned", "place"), [(False, (-8, 4)), (True, (4, -8))])
def test_a_diagonal_comes_from_the_point_where_the_chords_meet(turned, place):
    solved = roof(["g-h", "g-c", "b-c"], turned=turned)
    pole = equation_for(solved, "g-c").name
    assert isinstance(pole, Crossing)
    assert pole.point.place == pytest.approx(place)
    assert "similar triangles" in words_of(solved)
    # The reaction of 30 acts 8 m from that point, the load 12 m, and the bar's vertical part 16 m.
    assert solved.answers()["gc"] == pytest.approx((30 * 8 - 30 * 12) / (0.6 * 16))
    for bar in ("g-h", "g-c", "b-c"):
        assert len([b for b in equation_for(solved, bar).factors if b.kind == "N"]) == 1


def test_an_awkward_point_gives_way_to_a_sum_of_forces():
    # The chords meet 3.3 · 4/0.7 = 18.857… m from g.
    solved = roof(["g-h", "g-c", "b-c"], eaves=2.6)
    assert equation_for(solved, "g-c").name in ("H", "V")


def test_lever_arms_are_measured_from_the_arrow():
    """The arrow of the chord starts at g, 3 m above c and 4 m to its left."""
    solved = roof(["g-h", "g-c", "b-c"])
    assert equation_for(solved, "g-h").name == Point("c")
    line = next(line for line in lines_of(solved) if "M_{c}" in line).replace(" ", "")
    assert r"0.97014\cdot3+0.24254\cdot4" in line.replace("{\\cdot}", "\\cdot")


def test_the_ridge_post_comes_from_its_joint_and_only_used_slopes_are_listed():
    solved = roof(["g-h", "g-c", "b-c", "c-h"])
    assert {name for name in equation_for(solved, "c-h").subject if "-" not in name} == {"h"}
    # The chords press with M/h = (30 · 8 − 30 · 4)/4 horizontally, at a slope of 1 in 4.
    assert solved.answers()["ch"] == pytest.approx(2 * 30 / 4 - 30)
    tables = [b for b in blocks_of(solved, "en") if isinstance(b, Table)]
    (slopes,) = [table for table in tables if ("Members",) in table.header]
    assert len(slopes.rows) == 2


def test_parallel_inclined_chords_drop_out_of_the_sum_across_them():
    lower = {name: [4 * i, 12 - 3 * i] for i, name in enumerate("abcd")}
    upper = {name: [4 * i, 9 - 3 * i] for i, name in enumerate("efgh")}
    solved = truss(
        lower | upper,
        "a-b b-c c-d e-f f-g g-h a-e b-f c-g d-h e-b f-c g-d",
        {"a": "pin", "d": "roller"},
        [{"node": "f", "Fz": 30}],
        ["f-c"],
    )
    assert isinstance(equation_for(solved, "f-c").name, Across)
    # The panel's shear of −10 has 0.8 of it across the chords, and the level bar 0.6.
    assert solved.answers()["fc"] == pytest.approx(-10 * 0.8 / 0.6)


@pytest.mark.parametrize(
    ("foot", "way", "force"),
    [
        (7, "eliminates", -60 / 7),
        (8, "substituted", -10),
        (10, "substituted", -12),
        (6.25, "perpendicular", -7.2),
    ],
)
def test_a_joint_with_two_inclined_bars_takes_the_plainest_way(foot, way, force):
    """The left bar is 5 m long and 3 m high, and carries the lever's share of 12 kN."""
    loads = [{"node": "c", "Fz": 12}]
    solved = truss(
        {"a": [0, 3], "b": [foot, 3], "c": [4, 0], "d": [-2, 6], "e": [12, 7]},
        "a-c c-b a-b a-d d-b d-e b-e",
        {"d": "pin", "e": "roller"},
        loads,
        ["a-c", "c-b"],
    )
    assert solved.answers()["ac"] == pytest.approx(force)
    assert way in words_of(solved)


def test_a_support_with_one_bar_takes_moments_about_its_far_end():
    solved = truss(
        {"a": [0, 0], "b": [3, 0], "e": [0, 4], "f": [3, 3], "c": [6, 0]},
        "a-b b-c e-f a-f b-f f-c",
        {"a": "pin", "e": "pin"},
        [{"node": "c", "Fz": 12}],
        ["e-f"],
    )
    equations = [s.equations[0] for s in solved.parts[0].working.solution.needed]
    assert any(e.name == Point("f") and "a" not in e.subject for e in equations)
    assert solved.answers()["ef"] == pytest.approx(-12 * 6 / 4 * hypot(3, 1) / 3)


def test_a_part_that_was_left_is_not_taken_up_again():
    stages = corpus_variant("pages/05-hinges").parts[0].working.solution.stages
    bodies = [stage.equations[0].subject for stage in stages]
    assert bodies == sorted(bodies, key=bodies.index)


def test_shear_is_carried_on_along_a_member_and_a_side_hinge_has_one_pair_of_forces():
    nodes = {"a": [0, 5], "b": [0, 0], "g": [3, 0], "c": [6, 0], "d": [6, 2], "e": [6, 5]}
    loads = [{"member": "a-b", "qx": 4}, *({"member": "d-f", "at": x, "Fz": 8} for x in (1, 2, 3))]
    solved = variant(
        {
            "nodes": nodes | {"f": [10, 2]},
            "members": {name: {} for name in ("a-b", "b-g", "g-c", "c-d", "d-e", "d-f")},
            "hinges": {"g": "full", "d": {"d-f": "M"}},
            "supports": {"a": "pin", "e": "pin", "f": "roller"},
            "cases": {"load": {"loads": loads}},
            "tasks": [{"method": "equilibrium"}],
        }
    )
    # The left foot takes three quarters of 4 · 5.
    assert any(r"=15-4\cdot5=" in line.replace(" ", "") for line in lines_of(solved))
    assert any("G_{v,d}" in line for line in lines_of(solved))
    assert not any("G_{v,d," in line for line in lines_of(solved))
