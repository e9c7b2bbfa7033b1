"""Faults in a problem file: exit status 2, and a message with the file, the place and the remedy."""

import pytest
from support.commands import baustatik
from support.problems import beam, toml

SUPPORTS = {"a": "fixed", "b": "roller", "c": "roller"}
LOADS = [{"member": "a-b", "qz": 10}]


def problem(method="force", task=None, asks=None, loads=LOADS, supports=SUPPORTS, **changes):
    return beam([0, 4, 9], supports, loads, asks or {}, method, task=task) | changes


CORNER = {"a": [0, 0], "b": [4, 0], "c": [4, 3]}
HEAT = {"EI": 1000, "alpha": 1e-5}
# The problem, the place, and words of the cause or the remedy.
FAULTS = {
    "mistyped key": (
        problem(loads=[{"membre": "a-b", "qz": 1}]),
        "cases.load.loads[1].membre",
        "member",
    ),
    "unknown node": (problem(supports={"a": "fixed", "x": "pin"}), "supports.x", "a, b, c"),
    "load outside": (
        problem(loads=[{"member": "a-b", "at": 5, "Fz": 1}]),
        "cases.load.loads[1].at",
        "4",
    ),
    "impossible require": (
        problem(parameters={"q": [1, 2]}, variants={"require": ["q > 5"]}),
        "variants.require",
        "q > 5",
    ),
    "mechanism left": (
        problem(task={"redundants": [{"Rh": "a"}, {"Rv": "b"}]}),
        "tasks[1].redundants",
        "movable",
    ),
    "too few redundants": (
        problem(task={"redundants": [{"Rv": "b"}]}),
        "tasks[1].redundants",
        "1 more",
    ),
    "movable with n = 0": (
        problem(supports=dict.fromkeys("abc", "roller")),
        "supports",
        "movable, although counting gives n = 0: nodes a, b, c can move",
    ),
    "would stretch": (
        problem(
            supports={"a": "fixed", "c": "fixed"}, loads=[{"member": "a-b", "T": 20}], section=HEAT
        ),
        "cases.load",
        "Give EA",
    ),
    "jump without side": (
        problem(asks={"Q": {"Q": "a-b", "at": 2}}, loads=[{"member": "a-b", "at": 2, "Fz": 1}]),
        "tasks[1].ask.Q",
        'side = "before"',
    ),
    "code as expression": (problem(section={"EI": "__import__('os').getpid()"}), "section.EI", ""),
    "displacement with EA": (
        problem("displacement", section={"EI": 1, "EA": 1}),
        "tasks[1]",
        'method = "force"',
    ),
    "too few unknowns": (
        problem("displacement", {"unknowns": []}),
        "tasks[1].unknowns",
        '{ phi = "b" }',
    ),
    "held unknown": (
        problem("displacement", {"unknowns": [{"phi": "b"}, {"w": "b"}]}),
        "tasks[1].unknowns",
        '{ phi = "b" }',
    ),
    "no such unknown": (problem("displacement", asks={"Y": {"Y": 2}}), "tasks[1].ask.Y", "has 1"),
    "equilibrium, indeterminate": (problem("equilibrium"), "tasks[1]", 'method = "force"'),
    "integration, indeterminate": (problem("integration"), "tasks[1]", 'method = "force"'),
    "Mohr, indeterminate": (problem("analogy"), "tasks[1]", 'method = "deflection-line"'),
    "analogy on a frame": (problem("analogy", nodes=CORNER), "tasks[1]", 'method = "force"'),
    "torsion by force": (problem(loads=[{"node": "b", "Mt": 1}]), "tasks[1]", 'method = "analogy"'),
    "two planes by force": (
        problem(loads=[{"node": "b", "Fy": 1}]),
        "tasks[1]",
        'method = "integration"',
    ),
    "δ by displacement": (
        problem("displacement", asks={"d": {"delta": [1, 0]}}),
        "tasks[1].ask.d",
        'method = "force"',
    ),
    "ordinate at a jump": (
        problem(
            "influence-line", asks={"e": {"influence": {"Q": "a-b", "at": 2}, "on": "a-b", "at": 2}}
        ),
        "tasks[1].ask.e",
        'side = "before"',
    ),
    "no train": (
        problem("influence-line", asks={"e": {"influence": {"Rv": "b"}, "under": "train"}}),
        "tasks[1].ask.e",
        "Add it",
    ),
    "too many unknowns": (
        {
            **problem(),
            # Unequal spans, since the half of a symmetric beam would be within the limit.
            "nodes": {f"n{i}": [i + i**2 / 100, 0] for i in range(60)},
            "members": {f"n{i}-n{i + 1}": {} for i in range(59)},
            "supports": {f"n{i}": "roller" if i else "pin" for i in range(60)},
            "cases": {"load": {"loads": []}},
        },
        "tasks[1]",
        "limit is 50",
    ),
}


@pytest.mark.parametrize("name", FAULTS)
def test_the_message_names_file_place_and_remedy(name, tmp_path):
    data, place, words = FAULTS[name]
    path = tmp_path / "problem.toml"
    path.write_text(toml({"format": 1, **data}), encoding="utf-8")
    run = baustatik("solve", path)
    assert (run.status, run.out) == (2, "")
    assert run.err.startswith(f"baustatik: {path}: {place}")
    assert words in run.err


@pytest.mark.parametrize("method", ["force", "displacement"])
def test_a_result_that_the_stiffness_solve_does_not_confirm_is_not_given(
    method, tmp_path, monkeypatch
):
    from baustatik.solver.mechanics.reference_stiffness import ReferenceStiffness

    path = tmp_path / "problem.toml"
    members = {"a-b": {"EI": 2000}, "b-c": {}}
    path.write_text(toml({"format": 1, **problem(method, members=members)}), encoding="utf-8")
    assert baustatik("solve", path).status == 0
    monkeypatch.setattr(ReferenceStiffness, "quotient", lambda self, member: 1.0)
    run = baustatik("solve", path)
    assert (run.status, run.out) == (1, "")
    assert "independent check failed" in run.err
