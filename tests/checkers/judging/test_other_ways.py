"""On random structures, a wrong force is carried by any valid way, and by no other."""

import random
from itertools import combinations

import numpy as np
import pytest
from support.problems import beam, variant
from support.random_structures import random_movements, random_problem
from support.students import Paper, Student

from baustatik.errors import InputError
from baustatik.generator.variants.offered_releases import offer_of, stored_release, with_releases


def reactions_of(data):
    """Each reaction's share of ΣH, ΣV and ΣM about the origin. None unless there are three."""
    found = {}
    for reaction in variant(data).problem.structure.reactions:
        x, z = data["nodes"][reaction.node]
        shares = {"Rh": (1, 0, z), "Rv": (0, 1, x), "Rm": (0, 0, 1)}
        if reaction.kind not in shares:
            return None
        found[f"{reaction.kind}_{reaction.node}"] = shares[reaction.kind]
    return found


@pytest.mark.parametrize("seed", range(25))
def test_the_last_reaction_may_come_from_any_sum_over_the_whole_structure(seed):
    chance = random.Random(seed)
    data = random_problem(seed, "equilibrium", degree=lambda n: n == 0)
    shares = reactions_of(data)
    while not shares or len({name[:2] for name in shares}) == len(shares):
        data = random_problem(chance.random(), "equilibrium", degree=lambda n: n == 0)
        shares = reactions_of(data)
    data["tasks"][0]["ask"] = {name: {name[:2]: name[3:]} for name in shares}
    paper = Paper(variant(data))
    poles = [data["nodes"][node] for node in data["supports"]]
    sums = [(1, 0, 0), (0, 1, 0), *((-z, -x, 1) for x, z in poles)]
    tried = 0
    for (first, last), weights in ((pair, w) for pair in combinations(shares, 2) for w in sums):
        of_first, of_last = np.dot(weights, shares[first]), np.dot(weights, shares[last])
        if of_first and of_last:
            slip = chance.uniform(0.3, 0.9) * (5 + abs(paper.keys[first]))
            answers = dict(paper.keys)
            answers[first] += slip
            answers[last] -= slip * of_first / of_last
            assert len(paper.lost(answers)) == 1, (first, last, weights)
            tried += 1
    assert tried


@pytest.mark.parametrize("seed", range(25))
def test_a_displacement_may_come_from_the_virtual_state_of_any_primary_system(seed):
    """The student's working is that of another primary system, with the same wrong forces."""
    chance = random.Random(seed)
    data = random_problem(seed, degree=lambda n: n in (1, 2))
    asks = random_movements(seed, data, 1) | {"X1": {"X": 1}}
    data["tasks"][0] |= {"ask": asks, "redundants": "student"}
    solved = variant(data)
    solution = solved.parts[0].working.solution
    offer = offer_of(solved)
    x1 = solution.unknowns[1]
    if offer is None or not x1.value or 1 not in solution.primary.active:
        return
    paper = Paper(solved)
    structure = solved.problem.structure
    unit_state = solution.primary.unit_states[1]
    choices = list(combinations(offer.releases, len(offer.solution)))
    for forces in chance.sample(choices, min(len(choices), 8)):
        try:
            other = with_releases(solved, [stored_release(force, structure) for force in forces])
        except InputError:
            continue
        student = Student()
        own = other.parts[0].working.solution
        for i, force in own.primary.redundants.items():
            slip = 0.4 * x1.value * unit_state.value(force)
            student.known[own.unknowns[i]] = own.unknowns[i].value + slip
        moved = student.answers(other)["v0"]
        assert paper.lost({"X1": 1.4 * x1.value, "v0": moved}) == ["X1"], forces


def simple_beam(**asks):
    """6 m under 10 kN/m, and 12 kN at 2 m: A = 38, B = 34, and M is greatest at 2.6 m."""
    loads = [{"member": "a-b", "qz": 10}, {"member": "a-b", "at": 2, "Fz": 12}]
    return Paper(variant(beam([0, 6], {"a": "pin", "b": "roller"}, loads, asks, "equilibrium")))


def test_an_extreme_and_its_place_follow_from_either_support():
    greatest = {"max": "M", "on": "a-b"}
    paper = simple_beam(A={"Rv": "a"}, B={"Rv": "b"}, M=greatest, x=greatest | {"position": True})
    from_a = {"A": 41.0, "B": 34.0, "M": 41 * 2.9 - 12 * 0.9 - 5 * 2.9**2, "x": 2.9}
    from_b = {"A": 38.0, "B": 31.0, "M": 31**2 / 20, "x": 6 - 3.1}
    assert (paper.lost(from_a), paper.lost(from_b)) == (["A"], ["B"])


def test_a_moment_follows_through_a_reaction_that_is_not_asked():
    paper = simple_beam(A={"Rv": "a"}, M={"M": "a-b", "at": 4.5})
    b = 72 - 43
    assert paper.lost({"A": 43.0, "M": b * 1.5 - 5 * 1.5**2}) == ["A"]
    assert paper.lost({"A": 43.0, "M": 52.1}) == ["A", "M"]


@pytest.mark.parametrize(("A", "B"), [(31.0, 6.0), (12.0, 17.0)])
def test_a_deflection_follows_from_the_moment_on_the_side_of_the_wrong_reaction(A, B):
    """18 kN at 2 m of 6 m: A = 12, B = 6, and EI · w = l/3 · 4/3 · M with M = 24 under the load."""
    asks = {"A": {"Rv": "a"}, "B": {"Rv": "b"}, "w": {"w": "a-b", "at": 2}}
    loads = [{"member": "a-b", "at": 2, "Fz": 18}]
    paper = Paper(variant(beam([0, 6], {"a": "pin", "b": "roller"}, loads, asks, "virtual-work")))
    wrong, moment = ("B", 4 * B) if A == 12 else ("A", 2 * A)
    assert paper.lost({"A": A, "B": B, "w": 8 / 3 * moment / 1000}) == [wrong]
    assert len(paper.lost({"A": A, "B": B, "w": 3.1 * moment / 1000})) == 2


def test_after_a_wrong_rotation_the_moment_at_a_joint_may_come_from_either_member():
    """Clamped spans of 5 m and 6 m, the second under 12 kN/m: ql²/12 = 36."""
    asks = {"Y1": {"Y": 1}, "M": {"M": "a-b", "at": "b"}}
    supports = {"a": "fixed", "b": "roller", "c": "fixed"}
    loads = [{"member": "b-c", "qz": 12}]
    paper = Paper(variant(beam([0, 5, 11], supports, loads, asks, "displacement")))
    y = -31.7
    for moment in (4 / 5 * y, -36 - 4 / 6 * y):
        assert paper.lost({"Y1": y, "M": moment}) == ["Y1"]


def test_a_wrong_parabola_is_carried_into_the_deflection_too():
    """A propped cantilever of 6 m under 10 kN/m, with ql²/2 = 180 as the parabola's height."""
    asks = {"d10": {"delta": [1, 0]}, "X1": {"X": 1}, "w": {"w": "a-b", "at": 3}}
    task = {"redundants": [{"M": "a-b", "at": "a"}]}
    loads = [{"member": "a-b", "qz": 10}]
    paper = Paper(variant(beam([0, 6], {"a": "fixed", "b": "roller"}, loads, asks, task=task)))
    marks = paper.mark(d10=360, X1=-180, w=(5 / 48 * 180 - 180 / 16) * 36 / 1000)
    assert [mark.verdict for mark in marks.values()] == ["wrong", "carried", "carried"]


def test_a_slip_in_a_shared_result_is_carried_in_symbols_too():
    asks = {"A": {"Rv": "a"}, "B": {"Rv": "b"}}
    loads = [{"member": "a-b", "at": "l/3", "Fz": "F"}]
    data = beam([0, "l"], {"a": "pin", "b": "roller"}, loads, asks, "equilibrium")
    paper = Paper(variant(data | {"symbols": ["l", "F"]}))
    assert len(paper.lost({"A": "3F/4", "B": "F/4"})) == 1
    assert len(paper.lost({"A": "3F/4", "B": "F/5"})) == 2
