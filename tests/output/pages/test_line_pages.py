"""The pages of influence lines and deflection lines, redone from what is printed."""

import pytest
from support.arithmetic import _split, _value, check_arithmetic
from support.page_corpus import corpus_variant
from support.problems import beam, blocks_of, variant
from support.sources import check_sources

from baustatik.output.model.document import Formulas
from baustatik.output.model.formula import Scripts, Token
from baustatik.output.model.parse_tex import tex
from baustatik.output.print.latex.text_and_math import formula

TRAIN = [{"at": 0, "Fz": 110}, {"at": 1.3, "Fz": 85}, {"at": 4.1, "Fz": 65}]
SECTION = {"M": "b-c", "at": 6.2}
SUPPORTS = {"b": "pin", "c": "roller", "d": "roller"}
LOADS = [
    {"member": "b-c", "qz": [3.5, 13]},
    {"member": "c-d", "qz": [0, 9, 0], "to": 4.4},
    {"member": "c-d", "at": 2.3, "M": 17},
    {"node": "a", "Fz": 21},
]


def evaluated(of, **more):
    asks = {
        f"{under}_{extreme}": {"influence": of, "under": under, "extreme": extreme}
        for under in ("live", "train")
        for extreme in ("max", "min")
    }
    asks["case"] = {"influence": of, "under": "case"}
    task = {"live": 11, "train": TRAIN}
    return beam([0, 1.7, 8.7, 14.2], SUPPORTS, LOADS, asks, "influence-line", task=task, **more)


def lines_of(solved):
    blocks = blocks_of(solved)
    return [line for block in blocks if isinstance(block, Formulas) for line in block.lines]


def sides_of(atoms):
    return _split(atoms, lambda token: token.text == "=")


@pytest.mark.parametrize(
    "problem",
    [
        evaluated(SECTION),
        evaluated({"Q": "b-c", "at": 2.6}),
        evaluated({"w": "b-c", "at": 2.6}, section={"EI": 42000}),
        evaluated(SECTION, hinges={"c": "full"}),
        evaluated({"Q": "c-d", "at": "c"}, hinges={"c": "full"}),
    ],
    ids=["moment", "shear", "Maxwell", "hinged", "jump at a node"],
)
def test_each_kind_of_evaluation_can_be_followed(problem):
    solved = variant(problem)
    blocks = blocks_of(solved)
    assert check_sources(blocks, solved) > 50
    assert check_arithmetic(blocks) > 15


def test_the_printed_condition_gives_the_position_of_the_train():
    lines = lines_of(corpus_variant("pages/09-ilframe"))
    (at,) = [i for i, line in enumerate(lines) if r"\text{d}s" in formula(line, ".")]
    equation, solution = _split(lines[at].atoms, lambda token: token.text == "⇒")
    _, by_loads, in_powers, _ = sides_of(equation)
    (position,) = [float(atom.text) for atom in solution if atom.kind == "number"]

    def both_sides(s):
        known = {tex("s").atoms[0]: (s, s)}
        for share in _split(lines[at - 1].atoms, lambda token: token.text == "gap"):
            (xi,), value = sides_of(share)
            known[xi] = _value(value, known)
            known[Scripts(xi.base, xi.below, tex("2"))] = tuple(x**2 for x in known[xi])
        return _value(by_loads, known)[0], _value(in_powers, known)[0]

    assert both_sides(position) == pytest.approx((0, 0), abs=0.02)
    by_loads_elsewhere, in_powers_elsewhere = both_sides(7.0)
    assert by_loads_elsewhere == pytest.approx(in_powers_elsewhere, rel=1e-3)
    uses = [i for i, line in enumerate(lines) if Token("number", f"{position}") in line.atoms]
    assert all(f"{position}" not in formula(line, ".") for line in lines[: uses[0]])


@pytest.mark.parametrize("hinges", [{}, {"c": "full"}])
def test_a_line_that_an_earlier_task_has_shown_is_not_derived_again(hinges):
    first = {"eta": {"influence": SECTION, "on": "b-c", "at": 6.2}}
    second = {"again": {"influence": SECTION, "on": "b-c", "at": 3.3}}
    problem = beam([0, 1.7, 8.7, 14.2], SUPPORTS, [], first, "influence-line", hinges=hinges)
    once = lines_of(variant(problem))
    problem["tasks"].append({"method": "influence-line", "ask": second})
    solved = variant(problem)
    assert lines_of(solved) == once
    assert check_sources(blocks_of(solved), solved)


def test_a_short_solution_gives_the_governing_position_only():
    def positions(detail):
        ask = {"M": {"influence": SECTION, "under": "train", "extreme": "max"}}
        task = {"train": TRAIN, "detail": detail}
        xs, hinges = [0, 1.7, 8.7, 14.2], {"c": "full"}
        problem = beam(xs, SUPPORTS, [], ask, "influence-line", task=task, hinges=hinges)
        return sum(formula(line, ".").startswith("s=") for line in lines_of(variant(problem)))

    assert (positions("full"), positions("short")) == (3, 1)
