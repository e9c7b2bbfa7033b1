"""Whatever is handed in for whatever structure, right answers keep their points."""

import random

import pytest
from support.course_files import propped, write_template
from support.problems import variant
from support.random_structures import problem_for
from support.simulated_course import Course
from support.students import Paper

from baustatik.checkers.marking.mark_course import mark_course
from baustatik.checkers.reading.submissions import SubmittedCell
from baustatik.course.reporting import no_progress
from baustatik.solver.tasks.registry import AUTO, METHODS

FACTORS = (1, 1, 1, 0, -1, 0.5, 1.37, 2, 1e-3, 1e3, 1e-200, 1e200)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("method", [name for name in METHODS if name != AUTO])
def test_odd_values_on_random_structures_are_marked(method, seed):
    chance = random.Random(seed)
    paper = Paper(variant(problem_for(method, seed)))
    keys = paper.record.answers
    for _ in range(3):
        given = {name: chance.choice(FACTORS) * (key or 0.7) for name, key in paper.keys.items()}
        marks = paper.mark(given)
        for name, value in given.items():
            assert (marks[name].verdict == "correct") == keys[name].accepts(value)
            assert 0 <= marks[name].points <= marks[name].maximum


def test_slips_beside_any_choice_of_releases_are_compared_with_the_other_variants(tmp_path):
    """A choice that leaves a mechanism has no key for δ and X."""
    asks = {"X1": {"X": 1}, "M_a": {"M": "a-b", "at": "a"}, "R_b": {"Rv": "b"}}
    parameters = {"l": {"from": 4, "to": 8, "step": 0.5}, "q": {"from": 5, "to": 30, "step": 1}}
    problem = propped(parameters, asks, task={"redundants": "student"})
    course = Course(write_template(tmp_path, problem).as_posix(), 12)
    chance = random.Random(0)
    entries = {}
    for turn, (student, record) in enumerate(course.records.items()):
        cells = {name: chance.uniform(30, 90) * key.value for name, key in record.answers.items()}
        cells["release1"] = 1 + turn % len(record.choice.releases)
        entries[student] = {f"1.{name}": SubmittedCell(str(v), "") for name, v in cells.items()}
    results, lookalikes = mark_course(course.issued, entries, no_progress)
    assert "mechanism" in {result.marks["1.release1"].hint for result in results.values()}
    assert lookalikes == []
