"""Many invented structures: each solves, draws, meets its wish, and is as hard as the others."""

import os
from functools import cache
from itertools import product
from statistics import median

import pytest
from support.arithmetic import check_arithmetic
from support.labels import check_labels
from support.page_corpus import WISHES, wish_of
from support.problems import blocks_of

from baustatik.generator.fairness.rules import FairnessNorm
from baustatik.generator.invent import invent
from baustatik.generator.variants.parameters import count_variants
from baustatik.generator.variants.read_structure import read_structure
from baustatik.generator.variants.value_reader import ValueReader
from baustatik.generator.variants.variant import draw_variant
from baustatik.output.model.document import Formulas, Table
from baustatik.solver.mechanics.statics import Statics
from baustatik.solver.model.loads import Settlement, Temperature
from baustatik.solver.model.structure import RIGID

# In CI, 25 wishes with 20 seeds make 500 structures.
SEEDS = 20 if os.environ.get("CI") else 6
each_wish = pytest.mark.parametrize("words", WISHES)


@cache
def variants(words):
    return [draw_variant(invent(wish_of(words), str(i)), f"values {i}") for i in range(SEEDS)]


@cache
def pages(words):
    return [blocks_of(v, ("de", "en")[i % 2]) for i, v in enumerate(variants(words))]


def unknowns_in(variant):
    working = variant.parts[0].working
    if working.task.method in ("force", "displacement"):
        return len(working.solution.equations.constants)
    return Statics(variant.problem.structure).degree


def features_in(variant):
    structure, loads = variant.problem.structure, variant.problem.cases["load"]
    members, supports = structure.members.values(), structure.supports.values()
    found = {
        "hinge": structure.hinges,
        "spring": any(s.stiffness(f) != RIGID for s in supports for f in s.held),
        "bar": any(m.bar for m in members),
        "inclined": any(all(m.direction) for m in members),
        "temperature": any(isinstance(load, Temperature) for load in loads),
        "settlement": any(isinstance(load, Settlement) for load in loads),
    }
    return {feature for feature, present in found.items() if present}


def printed_lines(blocks):
    formulas = sum(len(block.lines) for block in blocks if isinstance(block, Formulas))
    return formulas + sum(len(block.rows) for block in blocks if isinstance(block, Table))


def relative_sizes(words):
    sizes = list(map(printed_lines, pages(words)))
    return [size / median(sizes) for size in sizes]


def system_of(variant):
    """What is left of a problem without its numbers."""
    data = variant.template.data
    loads = [
        (load.get("member", load.get("node")), *load) for load in data["cases"]["load"]["loads"]
    ]
    return str([list(data["members"]), data["supports"], data.get("hinges"), loads])


@each_wish
@pytest.mark.parametrize("check", [check_labels, check_arithmetic])
def test_no_label_overlaps_and_every_line_adds_up(words, check):
    for variant, blocks in zip(variants(words), pages(words), strict=True):
        print(variant.template.source)
        assert check(blocks)


@each_wish
def test_the_wish_is_met(words):
    wish = wish_of(words)
    # A brace is inclined whether wished or not.
    allowed = {*wish.features, *["inclined"] * wish.has("bar")}
    allowed |= {"bar", "inclined"} if wish.kind == "truss" else set()
    for variant in variants(words):
        structure = variant.problem.structure
        upright = any(not m.bar and not m.direction[0] for m in structure.members.values())
        assert variant.template.spec.tasks[0].method == wish.method
        assert unknowns_in(variant) == wish.unknowns
        assert set(wish.features) <= features_in(variant) <= allowed
        assert structure.is_truss == (wish.kind == "truss")
        assert not upright or wish.kind == "frame"


@each_wish
def test_the_structures_differ_but_are_about_equally_hard(words):
    found, sizes = variants(words), relative_sizes(words)
    assert len(set(map(system_of, found))) >= SEEDS / 3
    assert len({(v.points, v.template.spec.minutes, *v.answers()) for v in found}) == 1
    assert min(sizes) >= 1 / 1.7 and max(sizes) <= 1.7


def test_nine_in_ten_solutions_are_within_a_quarter_of_the_usual_length():
    sizes = [size for words in WISHES for size in relative_sizes(words)]
    assert sum(0.75 <= size <= 1.25 for size in sizes) >= 0.9 * len(sizes)


def test_nearly_every_first_draw_is_fair():
    fair = [
        not FairnessNorm().objections(variant) for words in WISHES for variant in variants(words)
    ]
    assert sum(fair) >= 0.85 * len(fair)


@each_wish
def test_every_parameter_is_used_and_no_extreme_shape_can_move(words):
    for variant in variants(words)[:4]:
        spec, degree = variant.template.spec, Statics(variant.problem.structure).degree
        body = variant.template.source.split("\n\n", 2)[2]
        assert all(name in body for name in spec.parameters)
        assert count_variants(spec, draws=1) >= 300
        ends = {
            name: (entry["from"], entry["to"]) if isinstance(entry, dict) else (entry[0], entry[-1])
            for name, entry in spec.parameters.items()
            if name in str(list(spec.nodes.values()))
        }
        for corner in product(*ends.values()):
            values = {**variant.values, **dict(zip(ends, map(float, corner), strict=True))}
            statics = Statics(read_structure(spec, ValueReader(values, symbolic=False)))
            assert not statics.is_movable and statics.degree == degree
