"""Whatever is handed in for whatever structure, right answers keep their points."""

import random

import pytest
from support.problems import variant
from support.random_structures import problem_for
from support.students import Paper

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
