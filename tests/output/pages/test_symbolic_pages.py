"""The printed arithmetic of problems in symbols, beyond those of the library."""

import pytest
from support.arithmetic import check_arithmetic
from support.problems import beam, blocks_of, variant
from support.symbols import with_numbers

from baustatik.output.model.document import Formulas
from baustatik.output.model.parse_tex import tex

SYMBOLS = ["l", "q0", "F", "EI"]
LOADS = [{"member": "a-b", "qz": "q0"}, {"member": "b-c", "at": "l/2", "Fz": "F"}]
DETERMINATE = {"a": "pin", "c": "roller"}
CLAMPED = {"a": "fixed", "b": "roller", "c": "roller"}
MOMENT = {"M": "a-b", "at": "b"}
DEFLECTION = {"w": "b-c", "at": "l/2"}


@pytest.mark.parametrize(
    ("method", "supports", "ask"),
    [
        ("equilibrium", DETERMINATE, MOMENT),
        ("integration", DETERMINATE, MOMENT),
        ("virtual-work", DETERMINATE, DEFLECTION),
        ("analogy", DETERMINATE, DEFLECTION),
        ("deflection-line", CLAMPED, DEFLECTION),
        ("force", CLAMPED, MOMENT),
        ("displacement", CLAMPED, MOMENT),
        ("influence-line", CLAMPED, {"influence": MOMENT, "under": "case"}),
    ],
)
def test_each_method_adds_up_in_symbols(method, supports, ask):
    problem = beam(
        [0, "l", "3*l"], supports, LOADS, {"S": ask}, method, {"EI": "EI"}, symbols=SYMBOLS
    )
    blocks = blocks_of(variant(problem))
    assert check_arithmetic(with_numbers(blocks, SYMBOLS)) > 3


@pytest.mark.parametrize(
    "line",
    [
        r"M = q_0 \cdot \ell \cdot \frac{1}{2}\,\ell = \frac{1}{2}\,q_0\ell",
        r"w = \frac{F\ell^3}{3} \cdot \frac{1}{EI} = \frac{F\ell^3}{6\,EI}",
        r"\sum V: \quad R_a - q_0 \cdot \ell - F = 0 \quad\Rightarrow\quad R_a = q_0\ell - F",
        r"x = \frac{q_0^2\ell}{q_0} = \ell",
    ],
)
def test_the_check_catches_a_wrong_formula(line):
    with pytest.raises(AssertionError):
        check_arithmetic(with_numbers([Formulas((tex(line),))], SYMBOLS))
