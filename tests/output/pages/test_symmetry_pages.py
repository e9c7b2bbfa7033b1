"""The pages of solutions on a half system."""

import pytest
from support.arithmetic import check_arithmetic
from support.labels import check_labels
from support.mirrored_structures import PARITIES, STRUCTURES, mirrored_problem
from support.problems import CASES, blocks_of, variant
from support.sources import check_sources

from baustatik.output.language.wording import Words
from baustatik.output.model.document import Figures, Heading, Paragraph
from baustatik.output.pages.problem import ProblemPages

TWO_BAYS = (CASES / "pages" / "02-symmetric.toml").read_text(encoding="utf-8")


def headings(blocks):
    return [block.text[0] for block in blocks if isinstance(block, Heading)]


def words(blocks):
    parts = [part for block in blocks if isinstance(block, Paragraph) for part in block.text]
    return "".join(part for part in parts if isinstance(part, str))


def count_figures(blocks):
    return sum(len(block.drawings) for block in blocks if isinstance(block, Figures))


@pytest.mark.parametrize("load", PARITIES)
@pytest.mark.parametrize("kind", STRUCTURES)
def test_a_reader_can_follow_the_pages(kind, load):
    methods = ["force", "virtual-work" if kind == "truss" else "displacement"]
    for seed, (method, language) in enumerate(zip(methods, ("de", "en"), strict=True), 3):
        solved = variant(mirrored_problem(kind, load, method, seed, asks=5, symmetry=True))
        blocks = blocks_of(solved, language)
        check_arithmetic(blocks)
        check_labels(blocks)
        assert check_sources(blocks, solved)


def test_the_half_is_derived_once_and_mirrored_once():
    again = '[[tasks]]\nmethod = "displacement"\nask.Me = { M = "c-e", at = "e" }\n'
    by_force = '[[tasks]]\nmethod = "force"\nask.Hf = { Rh = "f" }\n'
    once = ProblemPages(variant(TWO_BAYS), "en").solution()
    twice = ProblemPages(variant(TWO_BAYS + again), "en").solution()
    assert count_figures(twice) == count_figures(once)
    both = ProblemPages(variant(TWO_BAYS + by_force), "en").solution()
    assert headings(both).count("Symmetry") == 1
    assert words(both).count("Loads and reactions are in equilibrium") == 1
    assert Words("en").plain("displacement.comparison") in headings(both)


def test_the_worksheet_draws_the_half_only_where_answers_refer_to_it():
    def worksheet(more):
        return ProblemPages(variant(TWO_BAYS + more), "en").statement()

    assert "symmetry" not in words(worksheet(""))
    told = worksheet("symmetry = true\n")
    assert "Use the symmetry" in words(told)
    assert count_figures(told) == 1
    # The structure, its half, and the half with its restraint.
    assert count_figures(worksheet("symmetry = true\nask.Y = { Y = 1 }\n")) == 3
