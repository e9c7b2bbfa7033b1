"""The half system against closed formulas, and against the whole structure."""

import pytest
from support.mirrored_structures import PARITIES, STRUCTURES, mirrored_problem
from support.problems import CASES, beam, variant

from baustatik.errors import InputError
from baustatik.solver.methods.symmetry.working import MirroredWorking

METHODS = ("force", "displacement")
SPAN, HEIGHT, GIRDER, COLUMN = 8, 4, 30000, 20000
# The girder's stiffness over the column's, as the frame formulas use it.
K = GIRDER / SPAN * HEIGHT / COLUMN
ON_THE_GIRDER = [{"member": "b-c", "qz": 12}]
WIND = [{"node": "b", "Fx": 10}, {"node": "c", "Fx": 10}]
CORNERS = {"Mb": {"M": "b-c", "at": "b"}, "Mc": {"M": "b-c", "at": "c"}}


def portal(loads, asks=CORNERS, method="force", feet="fixed", task=None, **changes):
    return {
        "section": {"EI": COLUMN, "alpha": 1e-5, "h": 0.5},
        "nodes": {"a": [0, HEIGHT], "b": [0, 0], "c": [SPAN, 0], "d": [SPAN, HEIGHT]},
        "members": {"a-b": {}, "b-c": {"EI": GIRDER}, "c-d": {}},
        "supports": {"a": feet, "d": feet},
        "cases": {"load": {"loads": loads}},
        "tasks": [{"method": method, "ask": asks, **(task or {})}],
        **changes,
    }


def unknowns_of(solved, index=0):
    """How many each half has. None where the whole structure is solved."""
    working = solved.parts[index].working
    if not isinstance(working, MirroredWorking):
        return None
    return [len(half.working.solution.equations.constants) for half in working.halves]


def test_two_bays_on_three_columns_need_one_equation():
    solved = variant((CASES / "pages" / "02-symmetric.toml").read_text(encoding="utf-8"))
    fixed_end = 20 * 6**2 / 12
    girder, column = 60000 / 6, 30000 / 4
    assert unknowns_of(solved) == [1]
    assert solved.answers() == pytest.approx(
        {
            "Mb": -fixed_end * column / (girder + column),
            "Mc": -fixed_end * (1 + girder / (girder + column) / 2),
        }
    )


@pytest.mark.parametrize("method", [*METHODS, "virtual-work", "auto"])
def test_two_equal_spans_are_a_propped_cantilever(method):
    loads = [{"member": "a-b", "qz": 10}, {"member": "b-c", "qz": 10}]
    asks = {
        "Mb": {"M": "b-c", "at": "b"},
        "B": {"Rv": "b"},
        "C": {"Rv": "c"},
        "M": {"max": "M", "on": "b-c"},
        "x": {"max": "M", "on": "b-c", "position": True},
        "phi": {"phi": "c"},
    }
    supports = {"a": "pin", "b": "roller", "c": "roller"}
    solved = variant(beam([0, 6, 12], supports, loads, asks, method, task={"symmetry": True}))
    assert len(unknowns_of(solved)) == 1
    assert solved.answers() == pytest.approx(
        {
            "Mb": -10 * 36 / 8,
            "B": 5 * 60 / 4,
            "C": 3 * 60 / 8,
            "M": 9 * 10 * 36 / 128,
            "x": 5 * 6 / 8,
            "phi": 10 * 6**3 / 48 / 1000,
        }
    )


@pytest.mark.parametrize(("method", "unknowns"), [("force", 2), ("displacement", 1)])
def test_a_fixed_portal_under_a_symmetric_load(method, unknowns):
    asks = CORNERS | {"Md": {"M": "c-d", "at": "d"}, "Hd": {"Rh": "d"}}
    solved = variant(portal(ON_THE_GIRDER, asks, method))
    corner = -12 * SPAN**2 / (6 * (K + 2))
    assert unknowns_of(solved) == [unknowns]
    assert solved.answers() == pytest.approx(
        {"Mb": corner, "Mc": corner, "Md": -corner / 2, "Hd": 1.5 * corner / HEIGHT}
    )


@pytest.mark.parametrize(("method", "unknowns"), [("force", 1), ("displacement", 2)])
def test_a_fixed_portal_under_an_antisymmetric_load(method, unknowns):
    solved = variant(portal(WIND, CORNERS | {"Hd": {"Rh": "d"}}, method))
    corner = 20 * HEIGHT / 2 * 3 * K / (6 * K + 1)
    assert unknowns_of(solved) == [unknowns]
    assert solved.answers() == pytest.approx({"Mb": corner, "Mc": -corner, "Hd": -10})


@pytest.mark.parametrize("method", METHODS)
def test_a_general_load_is_split_only_on_request(method):
    loads = [*ON_THE_GIRDER, {"node": "b", "Fx": 20}]
    assert unknowns_of(variant(portal(loads, method=method, feet="pin"))) is None
    solved = variant(portal(loads, method=method, feet="pin", task={"symmetry": True}))
    vertical, sideways = -12 * SPAN**2 / (4 * (2 * K + 3)), 20 * HEIGHT / 2
    assert len(unknowns_of(solved)) == 2
    assert solved.answers() == pytest.approx({"Mb": vertical + sideways, "Mc": vertical - sideways})


def test_a_column_on_the_axis_without_any_given_stiffness():
    nodes = {"a": [0, 4], "b": [0, 0], "c": [4, 0], "d": [4, 4], "e": [8, 0], "f": [8, 4]}
    frame = {
        "nodes": nodes,
        "members": {name: {} for name in ("a-b", "b-c", "c-e", "d-c", "f-e")},
        "supports": dict.fromkeys("adf", "pin"),
        "cases": {"load": {"loads": [{"node": "c", "Fx": 16}]}},
        "tasks": [{"method": "force", "ask": {"A": {"Rh": "a"}, "D": {"Rh": "d"}}}],
    }
    # By the force method on the half, with X = the outer head's moment and l' = 4, 4 and 8:
    # δ11 = 4/3 + 4 + 8/3 = 8 and δ10 = −32 · (4/2 + 8/3), so X = 56/3.
    solved = variant(frame)
    assert unknowns_of(solved) == [1]
    assert solved.answers() == pytest.approx({"A": -14 / 3, "D": -16 + 28 / 3})


@pytest.mark.parametrize("load", PARITIES)
@pytest.mark.parametrize("kind", STRUCTURES)
def test_mirrored_structures_give_the_answers_of_the_whole(kind, load):
    """Each solve is also confirmed by the stiffness method, in its whole state."""
    for seed in range(8):
        for method in METHODS[: 1 if kind == "truss" else 2]:
            whole = variant(mirrored_problem(kind, load, method, seed, symmetry=False))
            halved = variant(mirrored_problem(kind, load, method, seed, symmetry=True))
            assert unknowns_of(whole) is None
            assert len(unknowns_of(halved)) == 1 or load == "general"
            assert halved.answers() == pytest.approx(whole.answers(), rel=1e-7, abs=1e-8)


def test_keys_that_need_the_unknowns_keep_the_whole_structure():
    asks = {"d11": {"delta": [1, 1]}}
    whole = variant(portal(ON_THE_GIRDER, asks, feet="pin"))
    named = {"redundants": [{"M": "b-c", "at": "b"}]}
    halved = variant(portal(ON_THE_GIRDER, asks, feet="pin", task={"symmetry": True, **named}))
    flexibility = 2 * HEIGHT * GIRDER / COLUMN / 3 + SPAN
    assert unknowns_of(whole) is None
    assert whole.answers()["d11"] == pytest.approx(flexibility)
    assert halved.answers()["d11"] == pytest.approx(flexibility / 2)


def test_reduced_lengths_stay_those_of_the_whole_structure():
    asks = {name: {"reduced_length": name} for name in ("a-b", "b-c", "c-d")}
    solved = variant(portal(WIND, asks, reference={"EI": 60000}))
    assert unknowns_of(solved) == [1]
    assert solved.answers() == pytest.approx({"a-b": 12, "b-c": 16, "c-d": 12})


def test_tasks_on_one_case_share_their_route():
    movement = {"method": "virtual-work", "ask": {"u": {"u": "c"}}}
    problem = portal(WIND)
    problem["tasks"].append(movement)
    first, second = (part.working for part in variant(problem).parts)
    assert first.halves[0].working.solution is second.halves[0].working.solution
    problem["tasks"].append({"method": "force", "ask": {"X": {"X": 1}}})
    solved = variant(problem)
    assert [unknowns_of(solved, index) for index in range(3)] == [None] * 3


def test_the_half_is_not_taken_where_it_saves_nothing():
    assert unknowns_of(variant(portal(ON_THE_GIRDER, feet="pin"))) is None


def test_symbols_must_be_exactly_symmetric():
    def spans(second, load):
        loads = [{"member": "a-b", "qz": "q"}, {"member": "b-c", "qz": load}]
        supports = {"a": "pin", "b": "roller", "c": "roller"}
        asks = {"M": {"M": "a-b", "at": "b"}}
        problem = beam([0, "l", second], supports, loads, asks, "displacement", section={})
        values = {"l": 4, "k": 4, "q": 5, "p": 5}
        return variant(problem | {"symbols": list(values), "parameters": values})

    assert unknowns_of(spans("2*l", "q")) == [0]
    assert str(spans("2*l", "q").questions[0].step.value.expression) == "-l**2*q/8"
    assert unknowns_of(spans("l + k", "q")) is None
    assert unknowns_of(spans("2*l", "p")) is None


TILTED = {"a": [0, 5], "b": [0, 0], "c": [SPAN, 0], "d": [SPAN, HEIGHT]}
UNLIKE = {"a-b": {}, "b-c": {}, "c-d": {"EI": 5000}}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"nodes": TILTED}, "node a has no mirror image about x = 4. Move it"),
        ({"members": UNLIKE}, "members a-b and c-d differ in `EI`. Give both the same"),
        ({"supports": {"a": "fixed", "d": "pin"}}, "supports a and d differ in phi"),
        ({"hinges": {"b": "full"}}, "release of M in a-b at b has no mirror image. Release c-d"),
        ({"supports": {"a": "pin", "d": "roller"}}, "support a alone takes its horizontal force"),
    ],
)
def test_what_breaks_the_symmetry_is_named(changes, message):
    with pytest.raises(InputError, match=message) as error:
        variant(portal(WIND, task={"symmetry": True}, **changes))
    assert error.value.place == "tasks[1].symmetry"
    assert "remove `symmetry = true`" in error.value.message
    assert unknowns_of(variant(portal(WIND, **changes))) is None


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (
            portal([*WIND, *ON_THE_GIRDER], {"X": {"X": 1}}, task={"symmetry": True}),
            "there are two half systems",
        ),
        (
            portal(WIND, task={"symmetry": True, "redundants": [{"Rm": "d"}]}),
            "redundant 1 is no part of the half system",
        ),
        (
            portal(WIND, {"X": {"X": 2}}, task={"symmetry": True}),
            "no redundant 2.*this is about the left half",
        ),
        (
            portal(WIND, method="deflection-line", task={"symmetry": True}),
            "takes no `symmetry`",
        ),
    ],
)
def test_what_would_be_ambiguous_is_refused(problem, message):
    with pytest.raises(InputError, match=message):
        variant(problem)


def test_a_template_may_be_symmetric_in_some_variants_only():
    nodes = {"a": [0, "h"], "b": [0, 0], "c": [SPAN, 0], "d": [SPAN, HEIGHT]}

    def with_height(h, **task):
        return variant(portal(WIND, task=task, nodes=nodes, parameters={"h": h}))

    assert unknowns_of(with_height(HEIGHT)) == [1]
    assert unknowns_of(with_height(5)) is None
    with pytest.raises(InputError, match=r"has h = 5.*same parameters on both sides"):
        with_height(5, symmetry=True)
