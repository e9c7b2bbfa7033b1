"""Properties that hold on any structure. The stiffness solve shares no step with the hand methods."""

import random

import pytest
from support.arithmetic import check_arithmetic
from support.labels import check_labels
from support.problems import answers, blocks_of, variant
from support.random_structures import (
    all_forces,
    beams,
    length,
    problem_for,
    random_movements,
    random_problem,
)

from baustatik.errors import InputError, MovableError
from baustatik.solver.hand.resultants import balance
from baustatik.solver.hand.work_equation import work
from baustatik.solver.mechanics.stiffness import solve_stiffness
from baustatik.solver.model.loads import PointLoad
from baustatik.solver.model.quantities import Point
from baustatik.solver.tasks.registry import METHODS


def agree(found, expected):
    size = max(map(abs, expected.values()), default=0)
    return found == pytest.approx(expected, rel=1e-7, abs=1e-7 * size + 1e-9)


def asking_for_all(seed, method="force", **options):
    data = random_problem(seed, method, **options)
    data["tasks"][0]["ask"] = all_forces(data)
    return data


def by_stiffness(solved):
    task = solved.problem.tasks[0]
    check = solve_stiffness(solved.problem.structure, solved.problem.cases[task.case])
    return {name: check.value(ask) for name, ask in task.asks.items()}


@pytest.mark.parametrize("seed", range(60))
def test_the_force_method_equals_the_stiffness_method(seed):
    data = asking_for_all(seed)
    data["tasks"][0]["ask"] |= random_movements(seed, data)
    solved = variant(data)
    found, expected = solved.answers(), by_stiffness(solved)
    for movements in (True, False):
        names = [name for name in found if name.startswith("v") == movements]
        assert agree({n: found[n] for n in names}, {n: expected[n] for n in names})


@pytest.mark.parametrize("seed", range(60))
def test_the_displacement_method_equals_the_force_and_the_stiffness_method(seed):
    data = asking_for_all(seed, stretching=False)
    by_force = answers(data)
    data["tasks"][0] |= {
        "method": "displacement",
        "positive": ["clockwise", "counter-clockwise"][seed % 2],
    }
    solved = variant(data)
    assert agree(solved.answers(), by_force)
    assert agree(solved.answers(), by_stiffness(solved))


@pytest.mark.parametrize("method", ["equilibrium", "integration"])
@pytest.mark.parametrize("seed", range(20))
def test_determinate_structures_equal_the_stiffness_method(seed, method):
    solved = variant(asking_for_all(seed, method, degree=lambda n: n == 0))
    assert agree(solved.answers(), by_stiffness(solved))


@pytest.mark.parametrize("method", ["virtual-work", "deflection-line"])
@pytest.mark.parametrize("seed", range(20))
def test_movements_equal_the_stiffness_method(seed, method):
    data = random_problem(100 + seed, method)
    data["tasks"][0]["ask"] = random_movements(seed, data, 5)
    solved = variant(data)
    assert agree(solved.answers(), by_stiffness(solved))


@pytest.mark.parametrize("seed", [seed for seed in range(45) if seed % 3 < 2])
def test_mohr_and_axial_analogies_equal_the_stiffness_method(seed):
    solved = variant(problem_for("analogy", seed))
    expected = by_stiffness(solved)
    assert solved.answers() == pytest.approx(expected, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("seed", range(40))
def test_each_ordinate_equals_a_solve_with_the_load_at_that_place(seed):
    data = random_problem(
        200 + seed, "influence-line", degree=lambda n: n == 0 if seed % 2 else n < 5
    )
    rng, asks = random.Random(seed), {}
    of = {rng.choice(["Q", "M", "M", "w", "phi"]): rng.choice(beams(data)), "at": 1.25}
    for i, member in enumerate(beams(data)):
        asks[f"eta{i}"] = {
            "influence": of,
            "on": member,
            "at": rng.uniform(0, length(data, member)),
        }
    data["tasks"] = [{"method": "influence-line", "path": beams(data), "ask": asks}]
    solved = variant(data)
    expected = {
        name: solve_stiffness(
            solved.problem.structure, (PointLoad(Point(member=ask.member, x=ask.x), Fz=1.0),)
        ).value(ask.of)
        for name, ask in solved.problem.tasks[0].asks.items()
    }
    assert solved.answers() == pytest.approx(expected, rel=1e-6, abs=1e-11)


@pytest.mark.parametrize("seed", range(30))
def test_loads_and_reactions_balance(seed):
    state = variant(random_problem(300 + seed)).parts[0].working.state
    for node in state.structure.nodes:
        for total in balance(state, node):
            assert abs(sum(term.value for term in total.terms)) <= 1e-8 * state.scale("M")


@pytest.mark.parametrize("seed", range(20))
def test_flexibilities_and_restraints_are_symmetric(seed):
    data = random_problem(400 + seed, stretching=False, degree=lambda n: 2 <= n <= 6)
    data["tasks"].append({"method": "displacement", "case": "load"})
    by_force, by_displacement = (part.working.solution for part in variant(data).parts)
    primary, locked = by_force.primary, by_displacement.locked
    # Both are stored once for each pair, so here each is worked out in both orders.
    deltas = {
        (i, k): work(primary.unit(i), primary.unit(k), primary.reference, None).total.value
        for i in primary.active
        for k in primary.active
    }
    restraints = {
        (i, k): sum(term.value for term in locked.restraint_terms(i, state))
        for i in locked.unknowns
        for k, state in locked.unit_states.items()
    }
    for values in (deltas, restraints):
        assert agree(values, {(i, k): values[k, i] for i, k in values})


@pytest.mark.parametrize("seed", range(25))
def test_another_primary_system_changes_nothing_physical(seed):
    data = asking_for_all(500 + seed, degree=lambda n: 1 <= n <= 3)
    solved = variant(data)
    primary, rng = solved.parts[0].working.solution.primary, random.Random(seed)
    bonds = [{kind: name, "at": 0.75} for name in beams(data) for kind in "NQM"]
    bonds += [{"N": name} for name in data["members"] if name not in beams(data)]
    for _ in range(300):
        data["tasks"][0]["redundants"] = rng.sample(bonds, len(primary.redundants))
        try:
            other = variant(data)
        except MovableError:
            continue
        assert other.parts[0].working.solution.primary.forces != primary.forces
        assert agree(other.answers(), solved.answers())
        return
    pytest.fail("no other primary system was found")


def reversed_member(data, name):
    """The same problem with one member running the other way."""
    back, span = "-".join(name.split("-")[::-1]), length(data, name)

    def turned(load):
        if load.get("member") != name:
            return load
        load = load | {"member": back}
        if "at" in load:
            load["at"] = span - load["at"]
        for key in {"qx", "qz", "q", "n", "m"} & set(load):
            values = load[key][::-1] if isinstance(load[key], list) else [load[key]]
            load[key] = [-v if key in "qn" else v for v in values]
            load["from"], load["to"] = span - load.get("to", span), span - load.get("from", 0)
        return load | ({"dT": -load["dT"]} if "dT" in load else {})

    def renamed(table):
        return {back if key == name else key: value for key, value in table.items()}

    return data | {
        "members": renamed(data["members"]),
        "hinges": {n: renamed(h) if isinstance(h, dict) else h for n, h in data["hinges"].items()},
        "cases": {"load": {"loads": list(map(turned, data["cases"]["load"]["loads"]))}},
    }


@pytest.mark.parametrize("method", ["force", "displacement"])
@pytest.mark.parametrize("seed", range(20))
def test_a_reversed_member_changes_nothing_physical(seed, method):
    data = random_problem(600 + seed, method, stretching=method == "force")
    asks = {
        f"{kind}_{node}": {kind: node} for node in data["supports"] for kind in ("Rh", "Rv", "Rm")
    }
    data["tasks"][0]["ask"] = asks | {f"w_{node}": {"w": node} for node in data["nodes"]}
    found, expected = (
        answers(reversed_member(data, random.Random(seed).choice(beams(data)))),
        answers(data),
    )
    assert found == pytest.approx(expected, rel=1e-6, abs=1e-8)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("batch", range(3))
def test_pages_add_up_and_labels_are_clear(method, batch):
    lines = labels = 0
    for seed in range(10 * batch, 10 * batch + 10):
        try:
            blocks = blocks_of(variant(problem_for(method, seed)), ["de", "en"][seed % 2])
        except InputError as error:
            assert method == "influence-line" and "Give EA" in str(error)
            continue
        lines += check_arithmetic(blocks)
        labels += check_labels(blocks)
    assert lines >= 10 and labels >= 30
