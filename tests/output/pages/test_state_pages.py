"""The pages of the force method work out each state, and nothing twice."""

import pytest
from support.arithmetic import check_arithmetic
from support.primary_systems import with_random_releases
from support.problems import beam, blocks_of, variant
from support.sources import check_sources

from baustatik.output.model.document import Paragraph, Table
from baustatik.output.model.formula import Math
from baustatik.output.print.latex.text_and_math import formula

SUPPORTS = {"a": "pin", "b": "roller", "c": "roller"}
LOADS = [{"member": "a-b", "qz": 10}]
TIED_FRAME = {
    "section": {"EI": 8000},
    "nodes": {"a": [0, 4], "b": [0, 0], "c": [6, 0], "d": [6, 4]},
    "members": {"a-b": {}, "b-c": {}, "c-d": {}, "a-d": {"bar": True, "EA": 9000}},
    "supports": {"a": "pin", "d": "roller"},
    "cases": {"load": {"loads": [{"member": "b-c", "qz": 10}]}},
}


def table_lines(problem):
    tables = [block for block in blocks_of(variant(problem), "en") if isinstance(block, Table)]
    cells = [cell for table in tables for row in table.rows for cell in row]
    return " ".join(formula(cell, ".") for cell in cells if isinstance(cell, Math))


def sentences(problem):
    texts = [b.text for b in blocks_of(variant(problem), "en") if isinstance(b, Paragraph)]
    return " ".join(part for text in texts for part in text if isinstance(part, str))


@pytest.mark.parametrize("seed", range(12))
def test_any_primary_system_has_a_source_for_each_number(seed):
    solved = variant(with_random_releases(seed))
    blocks = blocks_of(solved)
    check_sources(blocks, solved)
    check_arithmetic(blocks)


def test_the_reactions_of_each_state_and_the_final_shear_forces_are_worked_out():
    lines = table_lines(beam([0, 6, 12], SUPPORTS, LOADS, {}))
    assert r"R_{v,a,0}=30" in lines and "R_{v,a,1}=0.16667" in lines
    assert "=26.25" in lines and "={-}33.75" in lines  # 7ql/16 and −9ql/16


def test_a_short_solution_leaves_these_statics_out():
    lines = table_lines(beam([0, 6, 12], SUPPORTS, LOADS, {}, detail="short"))
    assert "R_" not in lines and "Q_" not in lines


def test_a_second_load_case_reuses_the_unit_state_and_the_virtual_state():
    problem = beam([0, 6, 12], SUPPORTS, LOADS, {"w1": {"w": "a-b", "at": 3}})
    problem["cases"]["other"] = {"loads": [{"member": "b-c", "qz": 8}]}
    problem["tasks"].append(
        {"method": "force", "case": "other", "ask": {"w2": {"w": "a-b", "at": 3}}}
    )
    lines = table_lines(problem)
    assert lines.count(r"R_{v,a,1}=") == 1
    assert lines.count(r"_{v,a}=0.5") == 1
    assert "The virtual state is the same as above." in sentences(problem)


def test_a_virtual_load_along_the_tie_takes_its_moments_from_the_unit_state():
    problem = TIED_FRAME | {"tasks": [{"method": "force", "ask": {"u": {"u": "d"}}}]}
    assert "bends the primary system as the unit state" in sentences(problem)
    assert r"\bar{M}_{b}" not in table_lines(problem)


def test_a_settlement_that_is_asked_for_needs_no_virtual_state():
    problem = beam([0, 6, 12], SUPPORTS, [{"support": "b", "w": 0.01}], {"w": {"w": "b"}})
    assert variant(problem).answers() == {"w": 0.01}
    assert "virtual" not in sentences(problem)
