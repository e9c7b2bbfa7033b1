"""The statics behind each state, and the movements that need none."""

import pytest
from support.primary_systems import with_random_releases
from support.problems import CASES, beam, variant
from support.random_structures import all_forces
from support.students import Student

from baustatik.errors import DisagreementError
from baustatik.solver.calculation.tree import StateValue
from baustatik.solver.mechanics.stiffness import solve_stiffness
from baustatik.solver.methods.force import primary
from baustatik.solver.model.quantities import Reaction, SectionForce

SUPPORTS = {"a": "pin", "b": "roller", "c": "roller"}
LOADS = [{"member": "a-b", "qz": 10}, {"member": "b-c", "at": 1, "Fz": 12}]


def solution_of(problem):
    return variant(problem).parts[0].working.solution


@pytest.mark.parametrize("seed", range(30))
def test_from_the_loads_alone_the_states_lead_to_the_stiffness_solve(seed):
    """The student works out every step anew, and so takes no value from a matrix."""
    data = with_random_releases(seed)
    data["tasks"][0]["ask"] |= all_forces(data)
    solved = variant(data)
    problem = solved.problem
    check = solve_stiffness(problem.structure, problem.cases["load"])
    expected = {name: check.value(ask) for name, ask in problem.tasks[0].asks.items()}
    size = max(map(abs, expected.values()))
    assert Student().answers(solved) == pytest.approx(expected, rel=1e-6, abs=1e-7 * size + 1e-9)


def test_a_slip_in_a_reaction_reaches_the_moment_that_is_found_from_it():
    solution = solution_of(beam([0, 6, 10], SUPPORTS, LOADS, {}))
    reaction = solution.loaded.ordinate(Reaction("Rv", "c"))
    moment = solution.loaded.ordinate(SectionForce("M", "b-c", 1))
    assert isinstance(reaction, StateValue)
    assert Student().value(reaction) == pytest.approx(12 * 1 / 4)
    assert Student({reaction: 2}).value(moment) == pytest.approx(2 * 3 * 3)


def test_the_moment_at_a_joint_of_two_beams_is_one_step():
    loads = [{"node": "b", "Fz": 12}]
    solution = solution_of(beam([0, 2, 6], {"a": "fixed", "c": "roller"}, loads, {}))
    left, right = SectionForce("M", "a-b", 2, "before"), SectionForce("M", "b-c", 0, "after")
    assert solution.loaded.ordinate(left) is solution.loaded.ordinate(right)


def test_a_value_that_its_free_bodies_do_not_give_is_refused():
    solution = solution_of(beam([0, 6, 10], SUPPORTS, LOADS, {}))
    solution.loaded.ordinate(Reaction("Rv", "c")).value *= 1.01
    with pytest.raises(DisagreementError):
        solution.loaded.derive(SectionForce("M", "b-c", 1))


def test_solving_takes_no_system_apart(monkeypatch):
    monkeypatch.setattr(primary, "PrimaryParts", None)
    asks = {"B": {"Rv": "b"}, "w": {"w": "a-b", "at": 3}}
    found = variant(beam([0, 6, 12], SUPPORTS, LOADS[:1], asks)).answers()
    assert found["B"] == pytest.approx(5 / 8 * 10 * 6)


def test_the_lines_of_a_long_beam_stay_short():
    names = "abcdefghijk"
    supports = {"a": "pin", **dict.fromkeys(names[1:], "roller")}
    loads = [{"member": f"{names[i]}-{names[i + 1]}", "qz": 5 + i} for i in range(10)]
    state = solution_of(beam(range(0, 44, 4), supports, loads, {})).loaded
    moves = [move for move in state.plan.moves if not move.idle]
    assert len(moves) <= 3 * 10
    stages = [stage for move in moves for stage in state.stages(move)]
    assert all(len(stage.found) == 1 and len(stage.known[0].terms) <= 3 for stage in stages)


def test_a_hinge_in_a_trussed_beam_is_solved_by_a_cut_through_hinge_and_tie():
    text = (CASES / "pages" / "03-trussedbeam.toml").read_text(encoding="utf-8")
    text = text.replace('case="g"', 'case="g"\nredundants=[{M="b-c",at=2}]')
    state = solution_of(text).loaded
    assert all(len(move.unknowns) == 1 for move in state.plan.moves)
    tie = state.ordinate(SectionForce("N", "e-f", 0.0))
    assert Student().value(tie) == pytest.approx(12 * 12**2 / 8 / 1.5)


@pytest.mark.parametrize("method", ["force", "virtual-work"])
def test_a_spring_gives_way_by_its_force_over_its_stiffness(method):
    supports = {**SUPPORTS, "b": {"w": 500}}
    loads = [{"member": name, "qz": 10} for name in ("a-b", "b-c")]
    solved = variant(beam([0, 6, 12], supports, loads, {"w": {"w": "b"}}, method))
    force = 5 * 10 * 12**4 / 384 / (12**3 / 48 + 1000 / 500)
    assert solved.answers()["w"] == pytest.approx(force / 500)
    (question,) = solved.questions
    assert solved.parts[0].working.solution.known(question.quantity).result is question.step


def test_a_bar_that_is_cooled_shortens_by_its_own_strain():
    text = (CASES / "pages" / "03-trussedbeam.toml").read_text(encoding="utf-8")
    solved = variant(text + 'ask.s={distance=["f","e"]}\n')
    found = solved.answers()
    assert found["s"] == pytest.approx(found["ZT"] * 4 / 200000 - 1.2e-5 * 25 * 4)
    assert solved.parts[1].working.solution.known(solved.questions[-1].quantity).cause == "bar"
