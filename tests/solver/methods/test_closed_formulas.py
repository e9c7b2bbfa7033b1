"""Single features against the formulas of the tables."""

import math

import pytest
from support.problems import answers, beam, expected_figures, variant

L, EI, Q, F = 6.0, 1000.0, 10.0, 30.0
A, B = 2.0, 4.0
HEAT = {"EI": EI, "alpha": 1e-5, "h": 0.5}
# The load, then the moment at the start: with both ends fixed, and with the far end pinned.
FIXED_ENDS = {
    "uniform": ({"q": Q}, Q * L**2 / 12, Q * L**2 / 8),
    "rising": ({"q": [0, Q]}, Q * L**2 / 30, 7 * Q * L**2 / 120),
    "falling": ({"q": [Q, 0]}, Q * L**2 / 20, Q * L**2 / 15),
    "parabola": ({"q": [0, Q, 0]}, Q * L**2 / 15, Q * L**2 / 10),
    "near half": ({"q": Q, "to": 3}, 11 * Q * L**2 / 192, 9 * Q * L**2 / 128),
    "far half": ({"q": Q, "from": 3}, 5 * Q * L**2 / 192, 7 * Q * L**2 / 128),
    "rising near half": ({"q": [0, Q], "to": 3}, Q * L**2 / 30, 41 * Q * L**2 / 960),
    "middle force": ({"at": 3, "Fz": F}, F * L / 8, 3 * F * L / 16),
    "force": ({"at": A, "Fz": F}, F * A * B**2 / L**2, F * A * B * (L + B) / (2 * L**2)),
    "middle moment": ({"at": 3, "M": F}, F / 4, F / 8),
    "gradient": ({"dT": 20}, EI * 1e-5 * 20 / 0.5, 1.5 * EI * 1e-5 * 20 / 0.5),
    "settlement": ({"support": "b", "w": 0.01}, 6 * EI * 0.01 / L**2, 3 * EI * 0.01 / L**2),
    "rotation": ({"support": "a", "phi": 0.01}, 4 * EI * 0.01 / L, 3 * EI * 0.01 / L),
}


@pytest.mark.parametrize("method", ["displacement", "force"])
@pytest.mark.parametrize("name", FIXED_ENDS)
def test_fixed_end_moments(name, method):
    load, *expected = FIXED_ENDS[name]
    loads = [load if "support" in load else load | {"member": "a-b"}]
    asks = {"M": {"end_moment": "a-b", "at": "a"}}
    for far, moment in zip(("fixed", "roller"), expected, strict=True):
        found = answers(beam([0, L], {"a": "fixed", "b": far}, loads, asks, method, HEAT))
        assert found["M"] == pytest.approx(moment)


def portal(method, task=None, feet="fixed"):
    return {
        "section": {"EI": EI},
        "nodes": {"a": [0, 4], "b": [0, 0], "c": [6, 0], "d": [6, 4]},
        "members": {"a-b": {}, "b-c": {}, "c-d": {}},
        "supports": {"a": feet, "d": feet},
        "cases": {"load": {"loads": [{"node": "b", "Fx": F}]}},
        "tasks": [{"method": method, "ask": {"M": {"Rm": "a"}, "u": {"u": "b"}}, **(task or {})}],
    }


def unknowns_of(problem):
    locked = variant(problem).parts[0].working.solution.locked
    return [(movement.kind, movement.point.node) for movement in locked.unknowns.values()]


@pytest.mark.parametrize("named", [None, [{"u": "b"}, {"phi": "c"}, {"phi": "b"}]])
def test_a_swaying_portal(named):
    """Kleinlogel's frame with k = (I_beam/I_column)(h/l)."""
    k = 4 / 6
    found = answers(portal("displacement", named and {"unknowns": named}))
    assert found["M"] == pytest.approx(F * 4 / 2 * (3 * k + 1) / (6 * k + 1))
    assert found["u"] == pytest.approx(F * 4**3 / (12 * EI) * (3 * k + 2) / (6 * k + 1))


def test_pinned_ends_hinges_and_overhangs_add_no_unknown():
    assert unknowns_of(portal("displacement", feet="pin")) == [
        ("phi", "b"),
        ("phi", "c"),
        ("u", "c"),
    ]
    loads = [{"node": "d", "Fz": F}]
    supports = {"a": "fixed", "b": "roller", "c": "roller"}
    assert unknowns_of(beam([0, 4, 9, 11], supports, loads, {}, "displacement")) == [("phi", "b")]
    hinged = beam([0, 4, 9, 11], supports, loads, {}, "displacement", hinges={"b": "full"})
    assert unknowns_of(hinged) == []


def test_an_author_may_name_the_rotation_of_a_pinned_end():
    asks = {"Y": {"Y": 1}, "Z": {"restraint": [1, 1]}}
    loads, task = [{"member": "a-b", "q": Q}], {"unknowns": [{"phi": "b"}]}
    found = answers(
        beam([0, L], {"a": "fixed", "b": "roller"}, loads, asks, "displacement", task=task)
    )
    assert found == pytest.approx({"Y": Q * L**3 / 48, "Z": 4 / L})


@pytest.mark.parametrize("method", ["force", "displacement", "analogy"])
def test_an_open_normal_force_is_the_limit_for_equal_large_stiffness(method):
    asks = {"left": {"N": "a-b"}, "right": {"N": "b-c"}}
    found = answers(
        beam([0, A, L], {"a": "fixed", "c": "fixed"}, [{"node": "b", "Fx": F}], asks, method)
    )
    assert found == pytest.approx({"left": F * B / L, "right": -F * A / L})


@pytest.mark.parametrize(
    ("problem", "method"),
    [
        (portal("auto", feet="pin"), "force"),
        (
            beam(
                [0, 4, 9],
                dict.fromkeys("ac", "fixed") | {"b": "roller"},
                [{"member": "a-b", "q": Q}],
                {},
                "auto",
            ),
            "displacement",
        ),
        (
            beam([0, 4], {"a": "fixed"}, [{"node": "b", "Fz": F}], {"M": {"Rm": "a"}}, "auto"),
            "equilibrium",
        ),
        (
            beam([0, 4], {"a": "fixed"}, [{"node": "b", "Fz": F}], {"w": {"w": "b"}}, "auto"),
            "virtual-work",
        ),
        (
            beam([0, 4], {"a": "fixed"}, [{"node": "b", "Mt": F}], {"T": {"Mt": "a-b"}}, "auto"),
            "analogy",
        ),
    ],
)
def test_auto_takes_the_method_with_less_work(problem, method):
    assert variant(problem).parts[0].working.task.method == method


@pytest.mark.parametrize("member", ["a-b", "b-a"])
def test_a_twisted_cantilever_in_either_direction(member):
    """Node values follow the first member's axis, so reversing it reverses torque and twist alike."""
    asks = {"T": {"Mt": member, "at": "a"}, "twist": {"twist": "b"}}
    loads = [{"member": member, "mt": Q}]
    problem = beam([0, L], {"a": "fixed"}, loads, asks, "analogy", {"GIt": 500}) | {
        "members": {member: {}}
    }
    torque = Q * L if member == "a-b" else -Q * L
    assert answers(problem) == pytest.approx({"T": torque, "twist": Q * L**2 / (2 * 500)})


def test_a_torsion_spring_shares_the_torque_by_stiffness():
    supports = {"a": "fixed", "b": {"w": True, "twist": 250}}
    found = answers(
        beam(
            [0, L],
            supports,
            [{"node": "b", "Mt": F}],
            {"t": {"twist": "b"}},
            "analogy",
            {"GIt": 500, "EI": 1},
        )
    )
    assert found["t"] == pytest.approx(F / (250 + 500 / L))


@pytest.mark.parametrize("method", ["deflection-line", "analogy"])
def test_the_largest_deflection_under_a_triangular_load(method):
    asks = {"w": {"max": "w", "on": "a-b"}, "x": {"max": "w", "on": "a-b", "position": True}}
    found = answers(
        beam([0, L], {"a": "pin", "b": "roller"}, [{"member": "a-b", "q": [0, Q]}], asks, method)
    )
    xi = math.sqrt(1 - math.sqrt(8 / 15))
    assert found == pytest.approx(
        {"x": xi * L, "w": Q * L**4 / (360 * EI) * (7 * xi - 10 * xi**3 + 3 * xi**5)}
    )


def test_the_change_of_a_distance():
    problem = portal("virtual-work") | {"supports": {"a": "pin", "d": "roller"}}
    problem["cases"]["load"]["loads"] = [{"member": "b-c", "q": Q}]
    problem["tasks"][0]["ask"] = {"s": {"distance": ["a", "d"]}}
    assert answers(problem)["s"] == pytest.approx(2 * 4 * Q * L**3 / (24 * EI))


def test_a_cantilever_loaded_in_two_planes():
    loads = [{"member": "a-b", "qz": Q}, {"node": "b", "Fy": F}]
    asks = {kind: {kind: "a-b"} for kind in ("Qy", "Qz", "My", "Mz")}
    found = answers(beam([0, L], {"a": "fixed"}, loads, asks, "integration"))
    assert found == pytest.approx({"Qy": F, "Qz": Q * L, "My": -Q * L**2 / 2, "Mz": F * L})


def test_three_hinges_in_a_line_are_a_valid_subject_of_determinacy():
    asks = {kind: {"determinacy": kind} for kind in ("count", "rank", "degree", "motions")}
    problem = beam(
        [0, 3, 6], {"a": "pin", "c": "pin"}, [], asks, "determinacy", hinges={"b": "full"}
    )
    solved = variant(problem)
    assert solved.answers() == {"count": 0, "rank": 5, "degree": 1, "motions": 1}
    (motion,) = solved.parts[0].working.motions
    assert [node for node, (u, w, _) in motion.nodes.items() if u or w] == ["b"]


def test_the_worst_position_of_a_train_on_two_spans():
    source = expected_figures()["influence-two-span"][0].read_text(encoding="utf-8")
    found = answers(
        source
        + """
        train = [{ at = 0, Fz = 10 }, { at = 1.5, Fz = 5 }]
        ask.most = { influence = { phi = "c" }, under = "train" }
        ask.where = { influence = { phi = "c" }, under = "train", position = true }
        """
    )
    assert found["most"] == pytest.approx(23.56, abs=0.005)
    assert (found["where"] - 4) / 6 == pytest.approx(0.5242, abs=0.00005)


def test_the_worst_live_load_and_train_for_a_shear_force():
    of = {"Q": "a-b", "at": A}
    asks = {
        f"{under}_{e}": {"influence": of, "under": under, "extreme": e}
        for under in ("live", "train")
        for e in ("max", "min")
    }
    task = {"live": Q, "train": [{"at": 0, "Fz": 20}, {"at": 1, "Fz": 10}]}
    found = answers(
        beam([0, L], {"a": "pin", "b": "roller"}, [], asks, "influence-line", task=task)
    )
    assert found == pytest.approx(
        {
            "live_max": Q * B**2 / (2 * L),
            "live_min": -Q * A**2 / (2 * L),
            "train_max": (20 * B + 10 * (B - 1)) / L,
            "train_min": -(20 * (A - 1) + 10 * A) / L,
        }
    )


def test_two_equal_loads_both_count_in_an_evaluation():
    asks = {"M": {"influence": {"M": "a-b", "at": 3}, "under": "case"}}
    loads = [{"member": "a-b", "qz": Q}] * 2
    found = answers(beam([0, L], {"a": "pin", "b": "roller"}, loads, asks, "influence-line"))
    assert found["M"] == pytest.approx(2 * Q * L**2 / 8)


def test_an_inclined_member_that_ends_in_the_origin_has_no_false_lever_arm():
    problem = {
        "section": {"EI": EI},
        "nodes": {"a": [0, 0], "b": [4.5, -3], "d": [4.5, 0]},
        "members": {"b-a": {}, "d-a": {}},
        "supports": {"a": {"w": True, "angle": 30}, "b": "fixed", "d": {"u": 2500, "w": True}},
        "cases": {"load": {"loads": [{"support": "d", "u": 0.0025}]}},
        "tasks": [{"method": "displacement", "ask": {"N": {"N": "d-a"}}}],
    }
    assert answers(problem)["N"] == pytest.approx(2500 * 0.0025)


def test_a_simple_truss_is_solved_one_or_two_bars_at_a_time():
    nodes = {"a": [0, 0], "b": [4, 0], "c": [8, 0], "d": [12, 0], "e": [4, -3], "f": [8, -3]}
    problem = {
        "section": {"bar": True},
        "nodes": nodes,
        "members": {
            name: {} for name in ("a-b", "b-c", "c-d", "a-e", "e-f", "f-d", "b-e", "c-f", "e-c")
        },
        "supports": {"a": "pin", "d": "roller"},
        "cases": {"load": {"loads": [{"node": "b", "Fz": F}]}},
        "tasks": [{"method": "equilibrium", "ask": {"D": {"N": "e-c"}}}],
    }
    solved = variant(problem)
    assert solved.answers()["D"] == pytest.approx(-F / 3 * 5 / 3)
    assert max(len(stage.found) for stage in solved.parts[0].working.solution.stages) <= 2
