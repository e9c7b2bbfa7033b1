"""The route of the displacement method: what it works out, and what it needs no unknown for."""

import pytest
from support.arithmetic import check_arithmetic
from support.problems import beam, blocks_of, variant
from support.sources import check_sources

from baustatik.solver.methods.displacement.joint_movements import Chord
from baustatik.solver.model.quantities import Displacement, Point

SENSES = ["counter-clockwise", "clockwise"]
GUIDED = {"u": True, "phi": True}


def frame(nodes, members, supports, loads, asks, positive="counter-clockwise", **more):
    task = {"method": "displacement", "ask": asks, "positive": positive, "symmetry": False}
    return {
        "section": {"EI": 1000, "alpha": 1e-5, "h": 0.5},
        "nodes": nodes,
        "members": {name: {} for name in members.split()},
        "supports": supports,
        "cases": {"load": {"loads": loads}},
        "tasks": [task],
        **more,
    }


def portal(loads, asks, positive="counter-clockwise", foot=0):
    nodes = {"a": [foot, 4], "b": [0, 0], "c": [6, 0], "d": [6, 4]}
    return frame(nodes, "a-b b-c d-c", {"a": "fixed", "d": "fixed"}, loads, asks, positive)


def solved(problem):
    """The variant and its solution, once the page has been read for sources and arithmetic."""
    found = variant(problem)
    blocks = blocks_of(found, "de")
    check_sources(blocks, found)
    check_arithmetic(blocks)
    return found, found.parts[0].working.solution


@pytest.mark.parametrize(("positive", "sign"), [("counter-clockwise", -1), ("clockwise", 1)])
def test_a_plain_portal_needs_no_pole_plan(positive, sign):
    _, solution = solved(portal([{"node": "b", "Fx": 10}], {"M": {"Rm": "a"}}, positive))
    (sway,) = solution.locked.sways.values()
    assert sway.plan is None
    assert sway.joints.values[Chord("a-b")].value == pytest.approx(sign / 4)


def test_a_raking_leg_takes_a_pole_plan_in_the_sense_of_the_page():
    _, solution = solved(portal([{"member": "b-c", "qz": 8}], {"M": {"Rm": "a"}}, "clockwise", -3))
    (sway,) = solution.locked.sways.values()
    _, rotations = sway.plan
    # The leg rises by 4 in 3, so it meets the column's line 8 m above c.
    heights = [o.size.value for pole in rotations.poles.values() for o in pole.offsets]
    assert heights == pytest.approx([8])
    chords = [sway.joints.values[Chord(name)].value for name in ("a-b", "b-c", "d-c")]
    assert chords == pytest.approx([1 / 4, -1 / 8, 1 / 4])
    (path,) = solution.load.paths[3]
    assert path.step.value == pytest.approx(3 / 8)


def test_warming_and_a_settlement_move_the_joints():
    loads = [{"member": "b-c", "T": 30}, {"support": "d", "w": 0.009}]
    _, solution = solved(portal(loads, {"Y": {"Y": 1}}))
    values = solution.load.imposed.joints.values
    assert values[Displacement("u", Point("b"))].value == pytest.approx(-0.0018)
    assert values[Chord("a-b")].value == pytest.approx(0.0018 / 4)
    assert values[Chord("b-c")].value == pytest.approx(-0.009 / 6)


@pytest.mark.parametrize("positive", SENSES)
def test_movements_of_a_propped_cantilever_need_no_work_equation(positive):
    asks = {"phi": {"phi": "b"}, "w": {"w": "a-b", "at": 3}}
    loads = [{"member": "a-b", "qz": 10}]
    supports = {"a": "fixed", "b": "roller"}
    problem = beam([0, 6], supports, loads, asks, "displacement", task={"positive": positive})
    found, solution = solved(problem)
    assert all(solution.known(question.quantity) for question in found.questions)
    steps = [question.step.value for question in found.questions]
    assert steps == pytest.approx([10 * 6**3 / 48_000, 10 * 6**4 / 192_000])


def test_each_joint_of_an_inextensible_beam_moves_by_the_sway():
    found, solution = solved(portal([{"node": "b", "Fx": 10}], {"b": {"u": "b"}, "c": {"u": "c"}}))
    k = (1000 / 6) / (1000 / 4)
    expected = 10 * 4**3 / 12_000 * (3 * k + 2) / (6 * k + 1)
    for question in found.questions:
        assert solution.known(question.quantity)
        assert question.step.value == pytest.approx(expected)


def test_the_moment_under_a_suspended_span_follows_from_its_loads():
    supports = {"a": "fixed", "b": "roller", "d": "roller"}
    loads = [{"member": "c-d", "qz": 10}, {"member": "b-c", "qz": 10}]
    asks = {"M": {"M": "b-c", "at": "b"}}
    found, solution = solved(
        beam([0, 5, 7, 11], supports, loads, asks, "displacement", hinges={"c": "full"})
    )
    assert found.questions[0].step.value == pytest.approx(-(10 * 4 / 2) * 2 - 10 * 2**2 / 2)
    assert {moment.by for moment in solution.load.determinate.values()} == {"overhang", "joint"}


GUIDED_LOADS = [
    {"qz": 10},
    {"qz": [4, 12]},
    {"qz": [12, 4]},
    {"qz": [0, 9, 0]},
    {"qz": [3, 11, 7], "from": 0.5, "to": 2},
    {"at": 1, "Fz": 20},
    {"at": 1, "M": 15},
    {"dT": 20},
]


@pytest.mark.parametrize("girder", ["b-c", "c-b"])
@pytest.mark.parametrize("load", GUIDED_LOADS, ids=str)
def test_a_sliding_clamp_needs_no_unknown(girder, load):
    """The stiffness solve confirms each answer, and so each formula of the guided member."""
    nodes = {"a": [0, 4], "b": [0, 0], "c": [3, 0]}
    loads = [{"member": girder, **load}, {"node": "c", "Fz": 5}, {"support": "a", "w": 0.01}]
    asks = {"M": {"Rm": "c"}, "w": {"w": "c"}}
    positive = SENSES[len(str(load)) % 2]
    problem = frame(nodes, f"a-b {girder}", {"a": "fixed", "c": GUIDED}, loads, asks, positive)
    found = variant(problem)
    solution = found.parts[0].working.solution
    assert list(solution.locked.unknowns.values()) == [Displacement("phi", Point("b"))]
    assert solution.known(found.questions[1].quantity)


def test_a_sliding_clamp_keeps_its_sway_where_a_key_depends_on_it():
    nodes = {"a": [0, 4], "b": [0, 0], "c": [3, 0]}
    loads = [{"member": "b-c", "qz": 10}]
    problem = frame(nodes, "a-b b-c", {"a": "fixed", "c": GUIDED}, loads, {"Y": {"Y": 2}})
    _, solution = solved(problem)
    assert solution.locked.unknowns[2] == Displacement("w", Point("c"))
