"""Where the solution takes a half system, errors are carried on that and on the whole structure."""

import pytest
from support.problems import variant
from support.students import Paper, Student, four_digits

from baustatik.generator.variants.offered_releases import offer_of

FRAME = """
format = 1
section = { EI = 30000 }
nodes = { a = [0, 4], b = [0, 0], c = [6, 0], d = [6, 4], e = [12, 0], f = [12, 4] }
members = { a-b = {}, b-c = { EI = 60000 }, c-e = { EI = 60000 }, d-c = {}, e-f = {} }
supports = { a = "fixed", d = "fixed", f = "fixed" }
cases.load.loads = [{ member = "b-c", qz = 20 }, { member = "c-e", qz = 20 }]
[[tasks]]
ask.Mb = { M = "b-c", at = "b" }
ask.Mc = { M = "b-c", at = "c" }
ask.Me = { M = "c-e", at = "e" }
ask.Hf = { Rh = "f" }
ask.D = { Rv = "d" }
"""


def solved(method, more=""):
    return variant(f'{FRAME}method = "{method}"\n{more}')


@pytest.mark.parametrize("method", ["force", "displacement"])
def test_both_routes_earn_full_marks(method):
    paper = Paper(solved(method))
    paper.through_json()
    for route in ("", "symmetry = false"):
        assert not paper.lost(Student(rounding=four_digits).answers(solved(method, route)))


@pytest.mark.parametrize("method", ["force", "displacement"])
def test_a_slip_on_the_half_costs_one_answer(method):
    printed = solved(method)
    slip = printed.parts[0].working.halves[0].working.solution.equations.constants[-1]
    answers = Student({slip: 1.2}).answers(printed)
    verdicts = list(Paper(printed).verdicts(answers).values())
    assert verdicts.count("wrong") == 1
    assert verdicts.count("carried") >= 2


@pytest.mark.parametrize("method", ["force", "displacement"])
def test_a_slip_on_the_whole_structure_costs_one_answer(method):
    """A wrong load term spoils both sides, and unevenly."""
    whole = solved(method, "symmetry = false")
    slip = next(c for c in whole.parts[0].working.solution.equations.constants if c.value)
    answers = Student({slip: 1.4}).answers(whole)
    assert answers["Mb"] != pytest.approx(answers["Me"], rel=0.02)
    verdicts = list(Paper(solved(method)).verdicts(answers).values())
    assert verdicts.count("wrong") == 1
    assert verdicts.count("carried") >= 2


def test_unrelated_errors_are_not_carried():
    paper = Paper(solved("displacement"))
    factors = {"Mb": 1.31, "Mc": 0.62, "Me": 0.47, "Hf": 1.83, "D": 1.57}
    answers = {name: paper.keys[name] * factor for name, factor in factors.items()}
    assert len(paper.lost(answers)) == 5


def test_a_student_chooses_the_releases_of_the_half():
    more = 'symmetry = true\nredundants = "student"\nask.X1 = { X = 1 }\n'
    printed = solved("force", more)
    offer = offer_of(printed)
    assert set(offer.structure.nodes) == {"a", "b", "c"}
    hinges = [i for i, force in enumerate(offer.releases, 1) if force.kind == "M"]
    at_a, at_b, at_c = hinges
    paper = Paper(printed)
    choice = {"release1": str(at_c), "release2": str(at_a), "release3": str(at_b)}
    chosen = {field: choice[field] for field in offer.fields}
    # By moment distribution: the fixed-end moment of 60, and half of the girder's share of 4/7.
    answers = paper.keys | {"X1": -60 * (1 + 2 / 7)}
    assert paper.verdicts(answers, **chosen)["X1"] == "correct"
    assert paper.verdicts(answers | {"X1": 12.0}, **chosen)["X1"] == "wrong"
