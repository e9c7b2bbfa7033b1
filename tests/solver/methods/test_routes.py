"""The route through a determinate structure. Expected values are worked by hand beside each test."""

from math import hypot

import pytest
from support.page_corpus import corpus_variant
from support.problems import variant

from baustatik.solver.methods.equilibrium.zero_bars import ZeroRule, zero_rule_of
from baustatik.solver.model.quantities import Point


def solution_of(solved):
    return solved.parts[0].working.solution


def nodes_in(solution, stage):
    return {name for name in stage.equations[0].subject if name in solution.structure.nodes}


def bars_in(stages):
    return [bond.member for stage in stages for bond in stage.found if bond.kind == "N"]


def truss(nodes, bars, supports, loads, asked=()):
    ask = {f"N{i}": {"N": bar} for i, bar in enumerate(asked)}
    return variant(
        {
            "section": {"bar": True},
            "nodes": nodes,
            "members": {name: {} for name in bars.split()},
            "supports": supports,
            "cases": {"load": {"loads": loads}},
            "tasks": [{"method": "equilibrium", "ask": ask}],
        }
    )


def roof(asked=()):
    """A span of 12 m and a rise of 3 m, with 20 kN on each upper joint."""
    lower = {name: [3 * i, 3] for i, name in enumerate("abcde")}
    return truss(
        lower | {"f": [3, 1.5], "g": [6, 0], "h": [9, 1.5]},
        "a-b b-c c-d d-e a-f f-g g-h h-e b-f c-g d-h f-c h-c",
        {"a": "pin", "e": "roller"},
        [{"node": node, "Fz": 20} for node in "fgh"],
        asked,
    )


def three_hinged_frame(right_foot):
    return variant(
        {
            "nodes": {"a": [0, 4], "b": [0, 0], "g": [4, 0], "c": [8, 0], "d": [8, right_foot]},
            "members": {name: {} for name in ("a-b", "b-g", "g-c", "c-d")},
            "hinges": {"g": "full"},
            "supports": {"a": "pin", "d": "pin"},
            "cases": {"load": {"loads": [{"node": "g", "Fz": 14}]}},
            "tasks": [{"method": "equilibrium", "ask": {"H": {"Rh": "a"}}}],
        }
    )


def test_a_hinged_beam_starts_with_its_suspended_spans_and_needs_no_system():
    solution = solution_of(corpus_variant("pages/07-gerber"))
    upright = [stage for stage in solution.stages if stage.equations[0].name != "H"]
    assert all(len(stage.found) == 1 for stage in solution.stages)
    assert [stage.equations[0].subject for stage in upright[:4]] == [
        *[{"g1-g2"}] * 2,
        *[{"g3-g4"}] * 2,
    ]
    # Each half of 10 · 5 and of 40, and upwards on the suspended span.
    forces = [step.value for stage in upright[:4] for step in stage.found.values()]
    assert forces == pytest.approx([25, 25, 20, 20])


def test_only_feet_at_different_heights_need_a_pair_of_equations():
    level, uneven = three_hinged_frame(4), three_hinged_frame(3)
    assert level.answers()["H"] == pytest.approx(14 * 8 / (4 * 4))
    assert [len(stage.found) for stage in solution_of(level).stages] == [1] * 6
    # Both halves are struts: H · (4/4 + 3/4) = 14.
    assert uneven.answers()["H"] == pytest.approx(8)
    assert [len(stage.found) for stage in solution_of(uneven).stages] == [2, 1, 1, 1, 1]


def test_the_k_truss_takes_its_zero_bars_and_two_cuts():
    solved = corpus_variant("pages/04-ktruss")
    needed = solution_of(solved).needed
    zeros = [stage for stage in needed if zero_rule_of(stage)]
    assert set(bars_in(zeros)) == {"f-g", "k-f", "i-j", "n-j", "a-b", "d-e"}
    cuts = [stage for stage in needed if stage not in zeros and bars_in([stage])]
    assert sorted(bars_in(cuts)) == ["b-c", "g-h", "l-h"]
    assert len({stage.equations[0].subject for stage in cuts}) == 2
    # The chords take M/h, and the two diagonals share the panel's shear of 70 − 40.
    expected = {"O2": -70 * 3 / 4, "U2": 70 * 3 / 4, "D2": -30 / 2 * hypot(3, 2) / 2}
    assert solved.answers() == pytest.approx(expected)


def test_one_cut_gives_three_bars_each_about_its_own_pole():
    solved = roof(["f-g", "b-c", "f-c"])
    cuts = [s for s in solution_of(solved).needed if bars_in([s]) and not zero_rule_of(s)]
    poles = {bars_in([stage])[0]: stage.equations[0].name for stage in cuts}
    assert poles == {"f-g": Point("c"), "b-c": Point("f"), "f-c": Point("a")}
    secant = hypot(3, 1.5) / 3
    expected = [-(30 * 6 - 20 * 3) / 3 * secant, 30 * 3 / 1.5, -20 * secant]
    assert list(solved.answers().values()) == pytest.approx(expected)


def test_all_bars_are_found_joint_by_joint_from_left_to_right():
    solution = solution_of(roof())
    assert solution.needed == solution.stages
    zeros = [stage for stage in solution.stages if zero_rule_of(stage)]
    assert bars_in(zeros) == ["b-f", "d-h"]
    assert {zero_rule_of(stage) for stage in zeros} == {ZeroRule.BARS_IN_LINE}
    joints = [nodes_in(solution, s) for s in solution.stages if bars_in([s]) and s not in zeros]
    places = [solution.structure.nodes[node].x for (node,) in joints]
    assert places == sorted(places)


def test_a_load_across_the_chord_leaves_its_post_a_force():
    solved = truss(
        {"a": [0, 2], "b": [2, 2], "c": [4, 2], "d": [2, 0]},
        "a-b b-c a-d d-c b-d",
        {"a": "pin", "c": "roller"},
        [{"node": "b", "Fz": 10}],
        ["b-d"],
    )
    assert not any(map(zero_rule_of, solution_of(solved).stages))
    assert solved.answers()["N0"] == pytest.approx(10)


def test_a_truss_without_a_joint_of_two_bars_is_opened_by_a_cut():
    """Two triangles, joined by three bars."""
    solved = truss(
        {"a": [0, 4], "b": [0, 0], "c": [2, 2], "d": [8, 4], "e": [8, 0], "f": [6, 1]},
        "a-b b-c a-c d-e e-f d-f a-d b-e c-f",
        {"a": "pin", "d": "roller"},
        [{"node": "c", "Fz": 12}],
    )
    solution = solution_of(solved)
    assert max(len(stage.found) for stage in solution.stages) <= 2
    # Only c–f takes the shear of 12 · 2/8 between the triangles.
    link = solution.ordinate(solution.structure.members["c-f"].outer("N", 0.0))
    assert link.value == pytest.approx(3 * hypot(4, 1))
