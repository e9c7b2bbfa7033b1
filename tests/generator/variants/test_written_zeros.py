"""A zero in a file is a value, and never stands for a key that was left out."""

import pytest
from support.problems import beam, variant

from baustatik.errors import InputError
from baustatik.generator.answer_key.numeric_key import answer_keys
from baustatik.generator.formats.exam_table import grade_for, grade_scale

LOADS = [{"member": "a-b", "qz": 10}]


def task(name, ask=None, **keys):
    return {"method": "force", "ask": {name: {"Rv": "b", **(ask or {})}}, **keys}


def problem(*tasks, loads=LOADS, **keys):
    return beam([0, 4], {"a": "fixed", "b": "roller"}, loads, {}) | {"tasks": tasks, **keys}


def points(solved):
    return [question.points for question in solved.questions], solved.points


def test_a_task_worth_nothing():
    tasks = task("A", points=0), task("B", points=3)
    assert points(variant(problem(*tasks))) == ([0, 3], 3)
    assert points(variant(problem(*tasks, points=6))) == ([0, 6], 6)


def test_a_discussion_question_worth_nothing():
    assert variant(problem(task("A"), {"text": "Why?", "answer": "So.", "points": 0})).points == 1


@pytest.mark.parametrize(
    "data",
    [
        problem(task("A"), points=0),
        problem(task("A", {"points": 0})),
        problem(task("A", {"points": 0}, points=0), points=0),
    ],
)
def test_a_problem_worth_nothing(data):
    assert points(variant(data)) == ([0], 0)


def test_a_sheets_total_replaces_the_problems_own():
    tasks = task("A", {"points": 1}), task("B", points=3), task("C", points=0)
    assert points(variant(problem(*tasks, points=0)).worth(8)) == ([2, 6, 0], 8)
    assert points(variant(problem(*tasks, points=5)).worth(0)) == ([0, 0, 0], 0)


@pytest.mark.parametrize(
    ("data", "shared"),
    [
        (problem(task("A"), task("B", {"points": 0}, points=3)), [1, 3]),
        (problem(task("A", points=0), task("B", {"points": 2}, points=0), points=6), [2, 4]),
        (problem(task("A", {"points": 0}), task("B", {"points": 0}), points=6), [3, 3]),
    ],
)
def test_a_total_above_nothing_but_zeros_is_still_given(data, shared):
    assert points(variant(data)) == (shared, sum(shared))


def test_a_sheet_can_give_points_to_a_problem_for_practice():
    assert points(variant(problem(task("A", points=0))).worth(4)) == ([4], 4)


def test_zeros_in_marking_rules_win_over_the_problems_rules():
    zeros = {"tolerance": 0, "carried": 0, "mistakes": {"sign": 0}}
    data = problem(task("A", zeros), tolerance=0.05, carried=0.5, mistakes={"sign": 0.5})
    key = answer_keys(variant(data))["A"]
    assert (key.margin.relative, key.carried, key.share_for("sign")) == (0, 0, 0)


def test_a_load_that_ends_at_zero_does_not_cover_the_member():
    with pytest.raises(InputError, match="runs from 0 to 0"):
        variant(problem(task("A"), loads=[{"member": "a-b", "qz": 10, "to": 0}]))


def test_a_practice_exam_worth_nothing_fails_nobody():
    scale = grade_scale(True, "de")
    assert grade_for(scale, 0, 0) is None
    assert grade_for(scale, 0, 10) == "5,0"
