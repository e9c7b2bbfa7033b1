"""How numbers, fractions and the coefficients of symbols are written."""

import math

import pytest
from support.arithmetic import check_arithmetic
from support.finish import check_finish
from support.problems import CASES, beam, blocks_of, variant
from support.symbols import with_numbers

from baustatik.output.model.document import Formulas
from baustatik.output.model.formula import grouped, matrix, over
from baustatik.output.model.parse_tex import tex
from baustatik.output.notation.numbers import common_style, key_number, number, numbers
from baustatik.output.print.latex.text_and_math import formula
from baustatik.output.print.typst.text_and_math import MathPrinter, Variables
from baustatik.output.print.web.mathml import mathml
from baustatik.solver.algebra.exact import exact, symbol
from baustatik.solver.calculation.tree import Number

L, Q, F = symbol("l", 3.0), symbol("q", 7.0), symbol("F", 11.0)
ROOT_2 = exact(2.0) ** 0.5


def printed(math):
    return formula(math, ".").replace(r"\,", " ").replace(r"\ell ", "l").replace(r"\cdot ", "·")


@pytest.mark.parametrize(
    ("digits", "expected"),
    [
        ("4000", "4000"),
        ("40000", "40 000"),
        ("1234567", "1 234 567"),
        ("123456.78901", "123 456.78901"),
        ("0.0012345", "0.0012345"),
        ("0,123456", "0,123456"),
    ],
)
def test_long_numbers_are_grouped(digits, expected):
    assert grouped(digits, " ") == expected


def test_each_printer_groups():
    long = number(40000.5, digits=7)
    assert formula(long, ",") == r"40\,000{,}5"
    assert MathPrinter(",", Variables()).plain(long) == '"40\u2006000,5"'
    assert "<mn>40\u2009000,5</mn>" in mathml(long, ",")


def test_a_value_keeps_its_digits_unless_a_difference_loses_them():
    assert printed(numbers(Number(64 / 3) - Number(12.3456789))) == "21.333-12.346"
    assert printed(numbers(Number(100.123456) - Number(100))) == "100.1235-100"


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([1 / 3, 0.25, 2, 0], [r"\tfrac{1}{3}", r"\tfrac{1}{4}", "2", "0"]),
        ([1 / 3, 0.37], ["0.33333", "0.37"]),
        ([0.5, 0.25], ["0.5", "0.25"]),
        ([Q * L / 3, Q * L / 8], [r"\tfrac{1}{3} ql", r"\tfrac{1}{8} ql"]),
        ([Q * L / 8, Q * L * 1234 / 4321, 2 * F], ["0.125 ql", "0.28558 ql", "2 F"]),
    ],
)
def test_a_set_of_values_has_one_style(values, expected):
    style = common_style(values)
    assert [printed(number(value, style)) for value in values] == expected


@pytest.mark.parametrize(
    ("top", "bottom", "expected"),
    [
        ("4", r"\tfrac{10}{3}", r"4·\frac{3}{10}"),
        (r"\tfrac{2}{3}\,q", r"\tfrac{1}{4}\,\ell", r"\tfrac{2}{3} q·\frac{4}{l}"),
        (r"1-\tfrac{1}{3}", "2", r"\left(1-\tfrac{1}{3}\right)·\frac{1}{2}"),
        ("5", r"1+\tfrac{1}{3}", r"5/\left(1+\tfrac{1}{3}\right)"),
    ],
)
def test_no_fraction_stands_in_a_fraction(top, bottom, expected):
    assert printed(over(tex(top), tex(bottom))) == expected


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (5 * Q * L / 384, r"\tfrac{5}{384} ql"),
        (math.sqrt(2) * L, r"\sqrt{2} l"),
        ((1 + ROOT_2) * L, r"(1+\sqrt{2})l"),
        ((2 + ROOT_2) / (1 + ROOT_2) * L, r"\sqrt{2} l"),
        (-200 * ROOT_2 * Q * L / (3 * (ROOT_2 + 40)), "{-}2.2765 ql"),
        (5625 * Q / (25088 * L), r"0.22421 \frac{q}{l}"),
        ((F - 3 * Q * L) / (ROOT_2 + 40), "0.024146 F-0.072439 ql"),
        (L - L, "0"),
    ],
)
def test_long_coefficients_become_decimals(value, expected):
    assert printed(number(value)) == expected


def test_an_answer_stays_exact():
    assert printed(key_number(5625 * L / 25088)) == r"\tfrac{5625}{25 088} l\approx 0.22421 l"
    assert printed(key_number(L / 3)) == r"\tfrac{1}{3} l"


def test_a_frame_with_surds_adds_up_in_decimals():
    solved = variant((CASES / "pages" / "10-symbolic.toml").read_text(encoding="utf-8"))
    assert check_arithmetic(with_numbers(blocks_of(solved), ["l", "q", "EI"])) > 10


def test_a_root_in_a_given_stays_a_root():
    loads = [{"member": "a-b", "qz": "q"}]
    supports = {"a": "pin", "b": "roller"}
    asks = {"A": {"Rv": "a"}}
    problem = beam([0, "sqrt(2)*l"], supports, loads, asks, "equilibrium", symbols=["l", "q"])
    solved = variant(problem)
    assert str(solved.questions[0].key.expression) == "sqrt(2)*l*q/2"
    assert check_finish(blocks_of(solved)) > 0


@pytest.mark.parametrize(
    "faulty",
    [
        tex(r"\frac{1}{\sqrt{\frac{1}{2}}}"),
        tex(r"\frac{14142135623730951}{10000000000000000}"),
        matrix([[number(1 / 3, "fraction")], [number(0.37)]]),
    ],
)
def test_the_check_of_the_finish_catches_a_fault(faulty):
    with pytest.raises(AssertionError):
        check_finish([Formulas((faulty,))])
