"""Solutions in symbols. Examples 1.11 to 1.13 are those of the teaching text on section forces."""

import pytest
import sympy
from support.labels import check_labels, drawings_of
from support.problems import beam, blocks_of, variant

from baustatik.errors import InputError
from baustatik.output.print.latex.text_and_math import formula
from baustatik.solver.algebra.exact import expression_of

l, L, q0, n0, F, EI, x, a = sympy.symbols("l L q0 n0 F EI x a", positive=True)  # noqa: E741
R = sympy.Rational


def same(found, expected):
    return sympy.simplify(found - expected) == 0


def function(polynomial, variable=x):
    return sum(expression_of(c) * variable**k for k, c in enumerate(polynomial.coefficients))


def exact_answers(solved):
    return {question.name: expression_of(question.step.value) for question in solved.questions}


def integrated(problem):
    (plane,) = variant(problem).parts[0].working.planes
    regions = [region for found in plane.regions.values() for region in found]
    return [[function(plane.function(region, kind)) for kind in "NQM"] for region in regions]


def test_example_1_11_a_linear_and_an_axial_load():
    loads = [{"member": "a-b", "q": ["-q0", "4*q0"]}, {"member": "a-b", "n": "n0"}]
    problem = beam(
        [0, "l"],
        {"a": "pin", "b": "roller"},
        loads,
        {},
        "integration",
        {},
        symbols=["l", "q0", "n0"],
    )
    ((normal, shear, moment),) = integrated(problem)
    xi = x / l
    assert same(normal, n0 * l * (1 - xi))
    assert same(shear, -q0 * l * (R(5, 2) * xi**2 - xi - R(1, 3)))
    assert same(moment, -q0 * l**2 * (R(5, 6) * xi**3 - xi**2 / 2 - xi / 3))


def test_example_1_12_two_regions_with_a_hinge():
    loads = [{"member": "a-b", "q": [0, "q0"]}, {"member": "b-c", "q": ["q0", "3*q0/4", 0]}]
    supports = {"a": "pin", "b": "roller", "c": "roller"}
    first, second = integrated(
        beam(
            [0, "L", "L + l"],
            supports,
            loads,
            {},
            "integration",
            {},
            symbols=["L", "l", "q0"],
            hinges={"b": "full"},
        )
    )
    assert first[0] == second[0] == 0
    assert same(first[1], -q0 * L / 2 * (x / L) ** 2 + q0 * L / 6)
    assert same(first[2], -q0 * L**2 / 6 * (x / L) ** 3 + q0 * L / 6 * x)
    assert same(second[1], -q0 * l * (x / l - x**3 / (3 * l**3)) + 5 * q0 * l / 12)
    assert same(second[2], -q0 * l**2 / 2 * (x**2 / l**2 - x**4 / (6 * l**4)) + 5 * q0 * l / 12 * x)


def test_example_1_13_a_hinged_beam_with_a_sleeve():
    loads = [{"member": "a-b", "at": "l/3", "M": "-F*l/3"}, {"node": "b", "Fz": "F"}]
    asks = {"A": {"Rv": "a"}, "C": {"Rv": "c"}, "M": {"Rm": "c"}}
    supports = {"a": "pin", "c": {"w": True, "phi": True}}
    solved = variant(
        beam(
            [0, "2*l/3", "l"],
            supports,
            loads,
            asks,
            "equilibrium",
            {},
            symbols=["l", "F"],
            hinges={"b": "full"},
        )
    )
    assert exact_answers(solved) == {"A": -F / 2, "C": 3 * F / 2, "M": -F * l / 2}
    first, second, third = solved.parts[0].working.regions
    assert [function(region.functions["Q"]) for region in (first, second, third)] == [
        -F / 2,
        -F / 2,
        -3 * F / 2,
    ]
    assert same(function(first.functions["M"]), -F * x / 2)
    assert same(function(second.functions["M"]), F * l / 2 * (R(2, 3) - x / l))
    assert same(function(third.functions["M"], x - 2 * l / 3), 3 * F * l / 2 * (R(2, 3) - x / l))


@pytest.mark.parametrize(("left", "right"), [(1, 7), (7, 1)])
def test_the_greatest_moment_under_a_trapezoid_holds_whichever_end_is_higher(left, right):
    loads = [{"member": "a-b", "qz": ["p", "q"]}]
    asks = {"x": {"max": "M", "on": "a-b", "position": True}, "M": {"max": "M", "on": "a-b"}}
    supports = {"a": "pin", "b": "roller"}
    problem = beam([0, "l"], supports, loads, asks, "equilibrium", {}, symbols=["l", "p", "q"])
    p, q = sympy.symbols("p q", positive=True)
    found = {
        name: float(answer.subs({l: 6, p: left, q: right}))
        for name, answer in exact_answers(variant(problem)).items()
    }
    moment = (2 * left + right) * x - left * x**2 / 2 - (right - left) * x**3 / 36
    (place,) = (root for root in sympy.solve(moment.diff(x)) if root < 6)
    assert found == pytest.approx({"x": float(place), "M": float(moment.subs(x, place))})


def two_spans(method, asks):
    loads = [{"member": name, "qz": "q0"} for name in ("a-b", "b-c")]
    supports = {"a": "pin", "b": "roller", "c": "roller"}
    return beam(
        [0, "l", "2*l"], supports, loads, asks, method, {"EI": "EI"}, symbols=["l", "q0", "EI"]
    )


@pytest.mark.parametrize("method", ["force", "displacement", "virtual-work"])
def test_two_equal_spans(method):
    asks = {
        "M": {"M": "a-b", "at": "b"},
        "B": {"Rv": "b"},
        "phi": {"phi": "a"},
        "most": {"max": "M", "on": "a-b"},
    }
    assert exact_answers(variant(two_spans(method, asks))) == {
        "M": -q0 * l**2 / 8,
        "B": 5 * q0 * l / 4,
        "phi": -q0 * l**3 / (48 * EI),
        "most": 9 * q0 * l**2 / 128,
    }


def test_figures_show_exact_multiples():
    blocks = blocks_of(variant(two_spans("force", {})))
    labels = {
        formula(label.math, ".") for drawing in drawings_of(blocks) for label in drawing.labels
    }
    assert r"9\,q_{0}\ell^{2}/128" in {label.replace(" ", "") for label in labels}
    assert check_labels(blocks) > 0


def test_influence_lines_of_a_simple_beam():
    lines = [{"Rv": "a"}, {"M": "a-b", "at": "x"}, {"w": "a-b", "at": "x"}]
    problem = beam(
        [0, "l"],
        {"a": "pin", "b": "roller"},
        [],
        {},
        "influence-line",
        {"EI": "EI"},
        {"lines": lines},
        symbols=["l", "x", "EI"],
    )
    solved = variant(problem | {"variants": {"require": ["x < l"]}})
    member = solved.problem.structure.members["a-b"]
    reaction, moment, deflection = (
        [function(piece, a) for piece in sheet.line.function(member, "w").polynomials]
        for sheet in solved.parts[0].working.sheets
    )
    assert same(reaction[0], (l - a) / l)
    assert same(moment[0], a * (l - x) / l) and same(moment[1], x * (l - a) / l)
    assert same(deflection[0], a * (l - x) * (l**2 - a**2 - (l - x) ** 2) / (6 * EI * l))
    assert same(deflection[1], x * (l - a) * (l**2 - x**2 - (l - a) ** 2) / (6 * EI * l))
    assert check_labels(blocks_of(solved)) > 0


def two_spans_under_live_load(end):
    asks = {"M": {"influence": {"M": "a-b", "at": "0.9 * l"}, "under": "live", "extreme": "max"}}
    supports = {"a": "pin", "b": "roller", "c": "roller"}
    symbols = ["l", "a", "q0", "EI"]
    task = {"live": "q0"}
    return beam(
        [0, "l", end], supports, [], asks, "influence-line", {"EI": "EI"}, task, symbols=symbols
    )


def test_a_live_load_ends_at_a_zero_of_the_line():
    """η/l = 0.1 ξ − 0.225 ξ (1 − ξ²) up to the section, and is positive from ξ² = 5/9."""
    xi = sympy.Symbol("xi")
    continuity = R(9, 40) * xi * (1 - xi**2)
    area = sympy.integrate(xi / 10 - continuity, (xi, sympy.sqrt(5) / 3, R(9, 10)))
    area += sympy.integrate(R(9, 10) * (1 - xi) - continuity, (xi, R(9, 10), 1))
    found = exact_answers(variant(two_spans_under_live_load("2 * l")))
    assert same(found["M"], area * q0 * l**2)


def test_a_live_load_whose_end_has_no_formula_is_refused():
    with pytest.raises(InputError, match=r"ask\.M: the influence line changes its sign on a-b"):
        variant(two_spans_under_live_load("l + a"))
