"""A zero in a file is a value, and never stands for a key that was left out."""

import pytest
from support.course_files import sheet_file, write_template
from support.problems import beam, variant

from baustatik.errors import InputError
from baustatik.generator.answer_key.numeric_key import answer_keys
from baustatik.generator.formats.sheet_file import load_sheet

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
    ("data", "place"),
    [
        (problem(task("A"), task("B", {"points": 0}, points=3)), "tasks[2].points"),
        (problem(task("A", points=0), points=3), "points"),
    ],
)
def test_points_that_no_answer_can_take_are_refused(data, place):
    with pytest.raises(InputError, match="0 points") as raised:
        variant(data)
    assert (raised.value.file, raised.value.place) == ("problem.toml", place)


def test_a_sheet_cannot_give_points_to_a_problem_of_zeros(tmp_path):
    name = write_template(tmp_path, problem(task("A", points=0))).name
    path = sheet_file(tmp_path, {"template": name, "points": 0}, {"template": name, "points": 4})
    with pytest.raises(InputError, match="0 points") as raised:
        load_sheet(path)
    assert (raised.value.file, raised.value.place) == (str(path), "problems[2].points")


def test_zeros_in_marking_rules_win_over_the_problems_rules():
    zeros = {"tolerance": 0, "carried": 0, "mistakes": {"sign": 0}}
    data = problem(task("A", zeros), tolerance=0.05, carried=0.5, mistakes={"sign": 0.5})
    key = answer_keys(variant(data))["A"]
    assert (key.margin.relative, key.carried, key.share_for("sign")) == (0, 0, 0)


def test_a_load_that_ends_at_zero_does_not_cover_the_member():
    with pytest.raises(InputError, match="runs from 0 to 0"):
        variant(problem(task("A"), loads=[{"member": "a-b", "qz": 10, "to": 0}]))


def test_a_kink_at_zero_names_no_node():
    asks = {"k": {"kink": ["a-b", "b-c"], "at": 0}}
    data = beam([0, 4, 8], {"a": "fixed", "c": "roller"}, LOADS, asks, hinges={"b": "full"})
    with pytest.raises(InputError, match="`at` must name the node"):
        variant(data)
