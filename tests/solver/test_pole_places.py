"""Poles that are found from their rays, against coordinates worked out by geometry."""

import pytest
from support.problems import variant

from baustatik.solver.hand.pole_plan import pole_plan
from baustatik.solver.hand.pole_rays import GROUND
from baustatik.solver.hand.resultants import RIGHT, Action
from baustatik.solver.mechanics.kinematics import Kinematics
from baustatik.solver.mechanics.statics import Statics
from baustatik.solver.model.quantities import Displacement, Point


def four_hinged_frame(left_foot, right_foot, turn=1):
    """Its beam runs from b (0, 0) to c (6, 0), and b moves to the right by 1."""
    problem = {
        "nodes": {"a": left_foot, "b": [0, 0], "c": [6, 0], "d": right_foot},
        "members": {"a-b": {}, "b-c": {}, "d-c": {}},
        "hinges": {"b": "full", "c": "full"},
        "supports": {"a": "pin", "d": "pin"},
        "tasks": [{"method": "determinacy", "ask": {"n": {"determinacy": "motions"}}}],
    }
    statics = Statics(variant(problem).problem.structure)
    motion = Kinematics(statics, [], [Displacement("u", Point("b"))]).unit_motion(0)
    plan = pole_plan(motion)
    driver = plan.part_of(Point("b")), Action((0.0, 0.0), RIGHT)
    beam = plan.part_of(Point(member="b-c", x=3.0))
    return plan.rotations([driver], 1.0, r"\psi", turn), beam


@pytest.mark.parametrize(
    ("left_foot", "right_foot", "pole"),
    [([-3, 4], [6, 4], (6, -8)), ([-2, 4], [7, 4], (4, -8)), ([1, 4], [4, 4], (2, 8))],
)
def test_a_pole_lies_where_the_legs_meet(left_foot, right_foot, pole):
    rotations, beam = four_hinged_frame(left_foot, right_foot)
    coordinates = rotations.poles[GROUND, beam].site.coordinates
    worked = [c.base + sum(term.value for term in c.terms) for c in coordinates]
    assert worked == pytest.approx(pole)
    assert rotations.complete
    assert rotations.measures[beam].value == pytest.approx(-1 / pole[1])


def test_a_beam_on_parallel_legs_translates_across_them():
    rotations, beam = four_hinged_frame([-3, 4], [3, 4])
    assert rotations.poles[GROUND, beam].site is None
    assert rotations.complete
    assert rotations.movement("w", Point("c")).value == pytest.approx(3 / 4)


def test_rotations_can_count_clockwise():
    rotations, beam = four_hinged_frame([-3, 4], [6, 4], turn=-1)
    assert rotations.measures[beam].value == pytest.approx(-1 / 8)
    assert rotations.movement("w", Point("b")).value == pytest.approx(3 / 4)
