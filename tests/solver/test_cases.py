"""The worked problems from books and from other solvers' bug reports."""

from decimal import Decimal

import pytest
from support.arithmetic import check_arithmetic
from support.labels import check_labels
from support.problems import blocks_of, case_variant, expected_figures

from baustatik.errors import MovableError

FIGURES = {name: rows for name, (_, rows) in expected_figures().items()}
MOVABLE = [name for name, rows in FIGURES.items() if rows[0]["exact"] == "movable"]
STABLE = [name for name in FIGURES if name not in MOVABLE]


def test_all_cases_are_present():
    assert len(FIGURES) == 42 + 9
    assert sum(map(len, FIGURES.values())) == 259 + 35


@pytest.mark.parametrize("name", STABLE)
def test_every_figure_matches(name):
    found = case_variant(name).answers()
    expected = {row["name"]: float(row["exact"]) for row in FIGURES[name]}
    assert found == pytest.approx(expected, rel=1e-8, abs=1e-10)


@pytest.mark.parametrize("name", STABLE)
def test_every_figure_is_the_one_in_the_book(name):
    """To one unit of its last printed digit, since books cut digits off as well as round them."""
    found = case_variant(name).answers()
    for row in FIGURES[name]:
        last_digit = 10.0 ** Decimal(row["book"]).as_tuple().exponent
        assert abs(found[row["name"]] - float(row["book"])) < last_digit, row


@pytest.mark.parametrize("name", MOVABLE)
def test_a_mechanism_is_refused(name):
    with pytest.raises(MovableError, match="node b can move"):
        case_variant(name)


@pytest.mark.parametrize("language", ["de", "en"])
@pytest.mark.parametrize("name", STABLE)
def test_pages_add_up_and_labels_are_clear(name, language):
    blocks = blocks_of(case_variant(name), language)
    assert check_arithmetic(blocks) > 0
    assert check_labels(blocks) > 0
