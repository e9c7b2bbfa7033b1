"""Each kind of answer is spoiled in turn, and the second solve must notice."""

from dataclasses import replace

import pytest
from support.problems import beam, variant

from baustatik.errors import DisagreementError
from baustatik.solver.calculation.tree import Number, Step
from baustatik.solver.model import quantities
from baustatik.solver.solving import solve_task
from baustatik.solver.tasks.analysis import Analysis
from baustatik.solver.tasks.confirm import confirm

NODES = [0, 5, 11, 15]
SECTION = {"EI": 20000}
LOADS = [
    {"member": "a-b", "qz": 12},
    {"member": "b-c", "qz": [4, 9]},
    {"member": "b-c", "at": 2, "Fz": 30},
    {"node": "d", "Fx": 7, "Fz": 5},
]
CONTINUOUS = {"a": "fixed", "b": "roller", "c": "roller", "d": {"w": 3000}}
SIMPLE = {"a": "pin", "d": "roller"}
FORCES = {
    "N": {"N": "a-b"},
    "Q": {"Q": "b-c", "at": 1},
    "M": {"M": "b-c", "at": 2},
    "R": {"Rv": "a"},
    "end": {"end_moment": "b-c", "at": "c"},
    "max_M": {"max": "M", "on": "b-c"},
    "min_M": {"min": "M", "on": "b-c"},
    "x_M": {"max": "M", "on": "a-b", "position": True},
}
MOVEMENTS = {"w": {"w": "a-b", "at": 2}, "phi": {"phi": "b"}, "dw": {"dw": ["b", "d"]}}
GREATEST_DEFLECTION = {
    "max_w": {"max": "w", "on": "b-c"},
    "x_w": {"max": "w", "on": "b-c", "position": True},
}
LENGTH = {"l": {"reduced_length": "b-c"}}
SPAN_MOMENT = {"M": "b-c", "at": 2.5}
INFLUENCE = {
    "eta": {"influence": SPAN_MOMENT, "on": "a-b", "at": 2},
    "eta_jump": {"influence": {"Q": "b-c", "at": 3}, "on": "b-c", "at": 3, "side": "after"},
    "eta_w": {"influence": {"w": "d"}, "on": "c-d", "at": 1},
    "case": {"influence": SPAN_MOMENT, "under": "case"},
    "live": {"influence": SPAN_MOMENT, "under": "live", "extreme": "min"},
    "train": {"influence": SPAN_MOMENT, "under": "train"},
    "x_train": {"influence": {"Rv": "b"}, "under": "train", "position": True},
}
TRAFFIC = {"live": 8, "train": [{"at": 0, "Fz": 100}, {"at": 1.5, "Fz": 60}]}


def three_spans(method, supports, asks, loads=LOADS, section=SECTION, task=None):
    problem = beam(NODES, supports, loads, asks, method, section, task)
    problem["members"]["b-c"] = {"EI": 30000}
    return problem


PROBLEMS = {
    "force": three_spans(
        "force",
        CONTINUOUS,
        {
            **FORCES,
            **MOVEMENTS,
            **LENGTH,
            "d11": {"delta": [1, 1]},
            "d21": {"delta": [2, 1]},
            "d30": {"delta": [3, 0]},
            "X2": {"X": 2},
        },
    ),
    "displacement": three_spans(
        "displacement",
        CONTINUOUS,
        {
            **FORCES,
            **MOVEMENTS,
            **LENGTH,
            "Z11": {"restraint": [1, 1]},
            "Z32": {"restraint": [3, 2]},
            "Z20": {"restraint": [2, 0]},
            "Y3": {"Y": 3},
        },
        task={"positive": "clockwise"},
    ),
    "virtual-work": three_spans("virtual-work", SIMPLE, MOVEMENTS),
    "deflection-line": three_spans("deflection-line", CONTINUOUS, MOVEMENTS | GREATEST_DEFLECTION),
    "equilibrium": three_spans("equilibrium", SIMPLE, FORCES),
    "integration": three_spans(
        "integration",
        SIMPLE,
        FORCES | {kind: {kind: "b-c", "at": 1} for kind in ("Qy", "Qz", "My", "Mz")},
        [*LOADS, {"member": "a-b", "qy": 3}],
    ),
    "mohr": three_spans("analogy", SIMPLE, FORCES | MOVEMENTS | GREATEST_DEFLECTION | LENGTH),
    "torsion": three_spans(
        "analogy",
        {"a": "fixed", "d": "fixed"},
        {"Mt": {"Mt": "a-b"}, "twist": {"twist": "b"}, **LENGTH},
        [{"node": "c", "Mt": 20}],
        {"EI": 20000, "GIt": 8000},
    ),
    "influence-line": three_spans("influence-line", CONTINUOUS, INFLUENCE | LENGTH, task=TRAFFIC),
    "kinematic-line": three_spans(
        "influence-line", {"b": "pin", "d": "roller"}, INFLUENCE, task=TRAFFIC
    ),
    "determinacy": three_spans(
        "determinacy",
        CONTINUOUS,
        {kind: {"determinacy": kind} for kind in ("count", "rank", "degree", "motions")},
    ),
}
ANSWERS = [(name, ask) for name, data in PROBLEMS.items() for ask in data["tasks"][0]["ask"]]


def unconfirmed(name):
    problem = variant(PROBLEMS[name]).problem
    analysis = Analysis(problem)
    return solve_task(problem.tasks[0], analysis), analysis


def nudged(value):
    """By far less than any tolerance in marking."""
    return value * 1.0001 if value else 1e-3


@pytest.mark.parametrize(("name", "ask"), ANSWERS)
def test_a_spoiled_answer_is_noticed(name, ask):
    working, analysis = unconfirmed(name)
    confirm(working, analysis)
    spoiled = Step(Number(nudged(working.answers[ask].value)))
    with pytest.raises(DisagreementError, match="by the hand method"):
        confirm(replace(working, answers={**working.answers, ask: spoiled}), analysis)


def test_every_kind_of_quantity_is_among_those_answers():
    asked = set()
    for data in PROBLEMS.values():
        asked |= {type(question.quantity) for question in variant(data).questions}
    kinds = quantities.Quantity.__subclasses__()
    assert asked == {kind for kind in kinds if kind.__module__ == quantities.__name__}


def test_an_answer_that_nothing_confirms_is_refused():
    working, analysis = unconfirmed("equilibrium")
    task = replace(working.task, asks={"M": quantities.Quantity()})
    with pytest.raises(DisagreementError, match="nothing confirms answer M"):
        confirm(replace(working, task=task), analysis)


def coefficients(name, solution):
    """Each δ or Z once, by its two numbers."""
    numbers = (1, 2, 3)
    pairs = [(i, k) for i in numbers for k in (0, *numbers) if k <= i]
    kind = quantities.Delta if name == "force" else quantities.Restraint
    return {pair: solution.answer(kind(*pair)) for pair in pairs}


@pytest.mark.parametrize("name", ["force", "displacement"])
def test_doubled_equations_are_noticed_although_they_give_the_right_unknowns(name):
    working, analysis = unconfirmed(name)
    for step in coefficients(name, working.solution).values():
        step.value *= 2
    with pytest.raises(DisagreementError, match="the sum of"):
        confirm(working, analysis)


@pytest.mark.parametrize("name", ["force", "displacement"])
@pytest.mark.parametrize("pair", [(1, 0), (1, 1), (2, 0), (2, 1), (2, 2), (3, 0), (3, 1), (3, 3)])
def test_one_spoiled_coefficient_is_noticed_whether_it_is_asked_or_not(name, pair):
    working, analysis = unconfirmed(name)
    step = coefficients(name, working.solution)[pair]
    step.value = nudged(step.value)
    with pytest.raises(DisagreementError, match="in equation"):
        confirm(working, analysis)


def test_a_nearly_rigid_member_raises_no_false_alarm():
    """Span b-c holds joint b as a clamp would, so the moment there is −q l²/8."""
    supports = {"a": "pin", "b": "roller", "c": "roller"}
    problem = beam([0, 5, 11], supports, LOADS[:1], {"M": {"M": "a-b", "at": "b"}})
    problem["members"]["b-c"] = {"EI": 1e13}
    problem["tasks"][0]["redundants"] = [{"Rv": "c"}]
    assert variant(problem).answers() == {"M": pytest.approx(-12 * 5**2 / 8)}


def test_a_true_value_at_a_place_that_is_not_the_extreme_is_noticed(monkeypatch):
    """The greatest moment of b-c is under the point load. Its end has a true moment too."""
    monkeypatch.setattr(
        "baustatik.solver.hand.extremes.extreme_place", lambda line, sign: (0.0, line(0.0))
    )
    with pytest.raises(DisagreementError, match="Extreme"):
        variant(three_spans("force", CONTINUOUS, {"max_M": FORCES["max_M"]}))


@pytest.mark.parametrize("ask", ["train", "x_train"])
def test_a_train_that_is_evaluated_rightly_at_a_wrong_place_is_noticed(ask, monkeypatch):
    monkeypatch.setattr(
        "baustatik.solver.methods.influence_line.evaluation.extreme_place",
        lambda line, sign: (3.0, line(3.0)),
    )
    with pytest.raises(DisagreementError, match="train"):
        variant(three_spans("influence-line", CONTINUOUS, {ask: INFLUENCE[ask]}, task=TRAFFIC))


def test_an_ordinate_that_is_only_printed_is_confirmed_too():
    working, analysis = unconfirmed("influence-line")
    ordinate = working.sheets[0].line.ordinates["c-d", "w", 2.0, None]
    ordinate.value = nudged(ordinate.value)
    with pytest.raises(DisagreementError, match="ordinate"):
        confirm(working, analysis)
