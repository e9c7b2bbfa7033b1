"""Loads enter sums with the numbers of the drawing."""

import random
from itertools import pairwise

import pytest

from baustatik.output.notation.numbers import numbers
from baustatik.output.print.latex.text_and_math import formula
from baustatik.solver.algebra.polynomial import Polynomial
from baustatik.solver.calculation.tree import Sum
from baustatik.solver.hand.load_values import local_load
from baustatik.solver.hand.measures import Spot
from baustatik.solver.hand.resultants import RIGHT, UP, joined, resultants
from baustatik.solver.model.loads import LineLoad
from baustatik.solver.model.structure import Member, Node, Structure


def chain_of(*places):
    nodes = [Node(name, *place) for name, place in zip("abcd", places, strict=False)]
    members = [Member(start, end) for start, end in pairwise(nodes)]
    return Structure({n.name: n for n in nodes}, {m.name: m for m in members}, {})


def printed(terms):
    text = formula(numbers(Sum(terms)), ".")
    for command, plain in ((r"\cdot ", "·"), (r"\left", ""), (r"\right", ""), ("{-}", "-")):
        text = text.replace(command, plain)
    return text


def test_the_arm_of_a_centroid_is_written_out():
    structure = chain_of((1.5, 0), (7.5, 0))
    (force,) = resultants(structure, LineLoad("a-b", "qz", (10.0,), 0.0, 6.0))
    assert printed([force.term((0.0, 0.0), True)]) == r"-10·6·(\frac{6}{2}+1.5)"


def test_a_load_across_an_inclined_member_enters_by_its_projections():
    structure = chain_of((0, 2), (6, 0))
    load = LineLoad("a-b", "q", (1.2,), 0.0, structure.members["a-b"].length)
    (force,) = resultants(structure, load)
    assert printed([force.term(RIGHT)]) == "1.2·2"
    assert printed([force.term(UP)]) == "-1.2·6"
    assert printed([force.term((0.0, 6.0), True)]) == r"-1.2·2·(\frac{2}{2}+4)-1.2·6·\frac{6}{2}"


def test_a_uniform_load_over_a_node_has_one_resultant_unless_it_changes():
    structure = chain_of((0, 0), (6, 0), (8, 0), (9, 0))
    loads = [("a-b", 10.0, 6.0), ("b-c", 10.0, 2.0), ("c-d", 4.0, 1.0)]
    lines = [LineLoad(name, "qz", (q,), 0.0, end) for name, q, end in loads]
    forces = joined(force for load in lines for force in resultants(structure, load))
    assert printed(force.term(UP) for force in forces) == "-10·8-4·1"
    assert forces[0].action.place == (4, 0)


@pytest.mark.parametrize("seed", range(40))
def test_any_part_of_any_load_has_the_moment_of_its_integral(seed):
    rng = random.Random(seed)
    structure = chain_of((1, 2), rng.choice([(7, 2), (1, -4), (5, -1), (-5, 4), (-3, -3)]))
    member = structure.members["a-b"]
    kind = rng.choice(["qx", "qz", "q", "n"])
    values = tuple(float(rng.randint(-9, 9)) for _ in range(rng.randint(1, 3)))
    load = LineLoad("a-b", kind, values, 0.5, 4.5, kind in ("qx", "qz") and rng.random() < 0.5)
    start, end = rng.choice([(0.5, 4.5), (0.5, 3.0), (1.25, 4.5), (1.25, 2.5)])
    cut = Spot(member, 4.75, 4.75) if rng.random() < 0.5 else None
    pole = cut.place if cut else (rng.randint(-6, 6), rng.randint(-6, 6))

    along, across, _ = load.local_parts(member)
    x, z = member.local(pole[0] - member.start.x, pole[1] - member.start.z)
    lever = Polynomial((across * x - along * z, -across))
    shape = Polynomial.through(load.start, load.end, values)
    expected = (shape * lever).integral(start)(end)

    terms = [force.term(pole, True, cut) for force in resultants(structure, load, (start, end))]
    assert Sum(terms).value == pytest.approx(expected, abs=1e-9)
    assert local_load(member, [load], "q", 2.0).value == pytest.approx(across * shape(2.0))
