"""The reader of sources against lines that have none, and the lines that give numbers one."""

import random

import numpy as np
import pytest
from support.arithmetic import check_arithmetic
from support.labels import drawings_of
from support.page_corpus import corpus_variant
from support.problems import CASES, beam, blocks_of, variant
from support.sources import check_sources

from baustatik.output.explain.equations import solve_equations
from baustatik.output.explain.writer import Writer
from baustatik.output.model.document import Formulas, Paragraph, Table
from baustatik.output.model.parse_tex import tex
from baustatik.output.notation.numbers import numbers
from baustatik.output.print.latex.text_and_math import formula
from baustatik.solver.calculation.tree import Equations, Number, Step
from baustatik.solver.hand.integral_table import LinearShape, mean_product

SIMPLE = {"a": "pin", "b": "roller"}
BEAM = variant(beam([0, 5.5], SIMPLE, [{"member": "a-b", "qz": 13}], {}, "equilibrium"))
TRUSSED_BEAM = (
    (CASES / "pages" / "03-trussedbeam.toml")
    .read_text(encoding="utf-8")
    .replace('method="force"', 'method="force"\nsymmetry=false')
)
REACTION = r"A = \frac{13 \cdot 5.5}{2} = 35.75"
MOMENT = r"M = 35.75 \cdot 2 = 71.5"


def lines(*texts):
    return Formulas(tuple(map(tex, texts)))


def printed(blocks):
    found = [line for block in blocks if isinstance(block, Formulas) for line in block.lines]
    for table in (block for block in blocks if isinstance(block, Table)):
        found += [cell for row in table.rows for cell in row if hasattr(cell, "atoms")]
    return [formula(line, ".") for line in found]


def test_givens_and_earlier_results_are_sources():
    assert check_sources([lines(REACTION, MOMENT)], BEAM) == 3


@pytest.mark.parametrize(
    "blocks",
    [
        [lines(MOMENT)],
        [lines(MOMENT, REACTION)],
        [lines("A = 35.75")],
        [Paragraph((tex("A = 35.75"),)), lines(MOMENT)],
        [Table((), ((tex("35.75"),),), "r")],
        [lines(r"M = 13 \cdot 5.5 \cdot 2.75 = 196.63")],
        [lines(r"A - 35.75 = 0 \quad\Rightarrow\quad A = 35.75")],
        [lines(r"A + B - 13 = 0", r"A - B - 5.5 = 0", r"A = 9.25 \qquad B = 3.75")],
    ],
    ids=["none", "later", "bare", "sentence", "cell", "centroid", "equation", "jump"],
)
def test_a_number_from_nowhere_is_caught(blocks):
    with pytest.raises(AssertionError):
        check_sources(blocks, BEAM)


@pytest.mark.parametrize("seed", range(60))
def test_small_systems_are_solved_line_by_line(seed):
    rng = random.Random(seed)
    size = 2 + seed % 2
    matrix = np.zeros((size, size))
    while abs(np.linalg.det(matrix)) < 1:
        matrix = np.array(
            [[rng.choice([0, 1, -2, 3, 13, 5.5]) for _ in range(size)] for _ in range(size)]
        )
    constants = [rng.choice([0, 13, -5.5, 7]) for _ in range(size)]
    equations = Equations(
        [[Number(float(v)) for v in row] for row in matrix], list(map(Number, constants))
    )
    w = Writer(BEAM, "en")
    symbols = [tex(f"X_{i}") for i in range(size)]
    solve_equations(w, equations, symbols, [Step(equations.unknown(i)) for i in range(size)])
    check_sources(w.blocks, BEAM)
    check_arithmetic(w.blocks)
    for i, expected in enumerate(np.linalg.solve(matrix, -np.array(constants, float))):
        (line,) = [
            text
            for text in printed(w.blocks)
            if text.startswith(f"X_{{{i}}}=") and "quad" not in text
        ]
        result = line.split("=")[-1].replace("{-}", "-")
        assert float(result) == pytest.approx(expected, rel=1e-4, abs=1e-9)


def cut_bars(part):
    return [force.member for force in part.working.solution.primary.forces]


def test_the_level_tie_of_a_trussed_beam_is_cut():
    solved = variant(TRUSSED_BEAM)
    assert cut_bars(solved.parts[0]) == ["e-f"]


def test_an_asked_redundant_keeps_the_bar_of_format_1():
    source = TRUSSED_BEAM + "ask.X = { X = 1 }\n"
    for part in variant(source).parts:
        assert cut_bars(part) == ["a-e"]


def test_work_tables_use_the_reduced_lengths():
    supports = {"a": "pin", "b": "roller", "c": "roller"}
    data = beam([0, 5, 9], supports, [{"member": "a-b", "qz": 13}], {"X": {"X": 1}})
    data["members"]["b-c"] = {"EI": 2500}
    # l′ = 5 · 2500/1000, in δ11 = l′ · ⅓ · 1².
    assert r"12.5\cdot \tfrac{1}{3}\cdot 1^{2}" in printed(blocks_of(variant(data)))


def test_mohr_starts_from_the_moments_of_an_earlier_task():
    solved = corpus_variant("pages/13-mohr")
    integration, analogy = (part.working for part in solved.parts)
    assert analogy.analogies.made["EI"].forces is integration.planes[0]
    sums = [line for line in printed(blocks_of(solved)) if r"\sum" in line]
    assert sums and all(r"\ast" in line for line in sums)


def test_mohr_derives_the_place_of_the_largest_deflection():
    # Under a triangular load it lies at l · √(1 − √(8/15)) = 0.51933 l.
    asks = {"w": {"max": "w", "on": "a-b"}}
    solved = variant(beam([0, 5.5], SIMPLE, [{"member": "a-b", "qz": [0, 13]}], asks, "analogy"))
    blocks = blocks_of(solved)
    assert any(line.endswith(r"\xi =0.51933") for line in printed(blocks))
    assert check_sources(blocks, solved) and check_arithmetic(blocks)


def test_a_term_of_the_integral_table_that_comes_to_zero_is_printed():
    first, second = LinearShape(Number(1), Number(2)), LinearShape(Number(48), Number(-24))
    _, terms = mean_product(first, second)
    assert formula(numbers(terms), ".").endswith(r"+2\cdot (48+2\cdot ({-}24))")


def test_a_place_whose_square_is_short_is_not_written_as_a_root():
    # Under a triangular load, the moment is greatest at l/√3 = √12 m.
    asks = {"x": {"max": "M", "on": "a-b", "position": True}}
    solved = variant(beam([0, 6], SIMPLE, [{"member": "a-b", "qz": [0, 13]}], asks, "equilibrium"))
    found = printed(blocks_of(solved))
    assert any("3.4641" in line for line in found)
    assert not any("sqrt" in line for line in found)


def test_a_cut_of_the_adjoint_beam_names_the_shear_of_its_own_side():
    # The real hinge at g is a support of the adjoint beam, so Q* jumps there.
    drawings = drawings_of(blocks_of(corpus_variant("pages/13-mohr")))
    names = [[formula(label.math, ".") for label in drawing.labels] for drawing in drawings]
    (left,) = [found for found in names if "c" in found and any("Q_{g" in name for name in found)]
    assert any("Q_{g,cg}" in name for name in left)
