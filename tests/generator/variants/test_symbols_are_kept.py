"""No operation loses a symbol: its formula holds for all values of the symbols, or it is refused."""

import math
import random

import pytest
import sympy
from support.commands import baustatik
from support.course_files import write_template
from support.problems import beam, blocks_of, variant

from baustatik.errors import InputError
from baustatik.generator.formats.exact_expressions import evaluate_exactly
from baustatik.generator.formats.expressions import ARITHMETIC, FUNCTIONS, evaluate
from baustatik.solver.algebra.exact import Exact, expression_of, symbol

l, a, b, F = sympy.symbols("l a b F", positive=True)  # noqa: E741
SAMPLE = {"l": symbol("l", 4.03), "a": symbol("a", 1.37), "b": symbol("b", 2.81)}


def formula(text, *require):
    return expression_of(evaluate_exactly(text, SAMPLE, require))


def simple_beam(at="l/3", force="F", **more):
    """B = force · at / l."""
    loads = [{"member": "a-b", "at": at, "Fz": force}]
    supports = {"a": "pin", "b": "roller"}
    problem = beam([0, "l"], supports, loads, {"B": {"Rv": "b"}}, "equilibrium")
    return problem | {"symbols": ["l", "F"]} | more


def reaction(problem, seed=""):
    return expression_of(variant(problem, seed).questions[0].key)


def refusal(problem):
    with pytest.raises(InputError) as raised:
        variant(problem)
    return raised.value


def test_a_rounded_symbol_is_refused_and_both_remedies_work(tmp_path):
    path = write_template(tmp_path, simple_beam("round(l/3, 1)"))
    run = baustatik("solve", path)
    assert (run.status, run.out) == (2, "")
    assert run.err.startswith(f"baustatik: {path}: cases.load.loads[1].at: ")
    assert "without round" in run.err
    assert "move l from `symbols` to [parameters]" in run.err
    assert reaction(simple_beam("l/3")) == F / 3
    assert reaction(simple_beam("round(l/3, 1)", symbols=["F"], parameters={"l": 4})) == 13 * F / 40


@pytest.mark.parametrize(
    "text",
    ["round(l)", "round(2.55, l)", "floor(l)", "ceil(l/a)", "l // 2", "9 // l", "l % a", "9 % l"],
)
def test_rounding_is_refused(text):
    with pytest.raises(InputError, match="rounds with a symbol"):
        formula(text)


@pytest.mark.parametrize(
    ("text", "condition", "expected"),
    [
        ("abs(l - a)", "0 <= l - a", l - a),
        ("abs(a - l)", "a - l <= 0", l - a),
        ("min(l, 2)", "2 <= l", 2),
        ("max(a, l)", "a <= l", l),
        ("max(sqrt(2) * a, l)", "sqrt(2) * a <= l", l),
        ("abs(sin(l))", "sin(l) <= 0", -sympy.sin(l)),
        ("max(1 / (l - a), 1)", "1 / (l - a) <= 1", 1),
        ("l * (a < l)", "a < l", l),
        ("l * (a >= l)", "a < l", 0),
        ("l * (a > l)", "a <= l", 0),
        ("l if l == 5 else a", "l < 5", a),
        ("l if l != a else a", "a < l", l),
        ("l if l - a else a", "0 < l - a", l),
        ("not l - a", "0 < l - a", 0),
        ("l and l - a", "0 < l - a", 1),
        ("0 or a - l", "a - l < 0", 1),
    ],
)
def test_an_open_case_is_refused_until_require_settles_it(text, condition, expected):
    with pytest.raises(InputError) as raised:
        formula(text)
    assert f'such as "{condition}" to `require`' in raised.value.message
    assert formula(text, condition) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("abs(-l)", l),
        ("max(l, 2*l)", 2 * l),
        ("min(l + a, l, l + b)", l),
        ("max(l, sqrt(l^2))", l),
        ("round(2.46, 1) * l", 5 * l / 2),
        ("(7 // 2 + 7 % 2) * l", 4 * l),
        ("floor(l / 49 * 49 / l)", 1),
        ("(7*l) // (2*l)", 3),
        ("(7*l) % (2*l)", l),
        ("ceil(l / (l + a))", 1),
        ("l if l > 0 and not a < 0 else a", l),
        ("l if l + a == a + l else a", l),
        ("2^l", 2**l),
        ("l^a", l**a),
        ("atan2(a, l)", sympy.atan(a / l)),
        ("cos(radians(a))", sympy.cos(sympy.pi * a / 180)),
    ],
)
def test_what_holds_for_all_values_stays_exact(text, expected):
    assert formula(text) == expected


def test_conditions_are_combined():
    assert formula("max(a, l)", "a < b", "l > b") == l
    assert formula("max(a, l)", "0 < a < b and b <= l") == l
    assert formula("min(a^2, l^2)", "a < l/2") == a**2
    assert formula("floor(a/l)", "a < l") == 0
    assert formula("max(abs(l - a), b)", "a < l", "abs(l - a) < b") == b


@pytest.mark.parametrize("condition", ["a <= l", "a < l or b < l", "a < 2*l", "round(l) > 3"])
def test_a_weaker_condition_proves_nothing(condition):
    with pytest.raises(InputError, match="how large"):
        formula("a < l", condition)


@pytest.mark.parametrize("function", [math.hypot, lambda x, y: sorted((x, y))[0]])
def test_a_new_function_refuses_symbols(function, monkeypatch):
    monkeypatch.setitem(FUNCTIONS, "novel", function)
    assert formula("novel(0, 0)") == 0
    with pytest.raises(InputError, match="cannot keep a symbol"):
        formula("novel(l, a)")


def test_an_operator_that_drops_the_formula_is_noticed(monkeypatch):
    monkeypatch.delattr(Exact, "__rpow__")
    with pytest.raises(InputError, match="cannot keep a symbol"):
        formula("2^l")


ROUNDED = "round(l) / 4"
TRAFFIC = {"method": "influence-line", "lines": [{"Rv": "a"}]}


@pytest.mark.parametrize(
    ("place", "changes"),
    [
        ("parameters.c", {"parameters": {"half": "l/2", "c": "round(half)"}}),
        ("parameters.c", {"parameters": {"c": ["l/3", "l/2"]}}),
        ("parameters.c", {"parameters": {"c": [1, "half"], "half": "l/2"}}),
        ("parameters.c", {"parameters": {"c": {"from": 1, "to": "l - 1"}}}),
        ("parameters.c", {"parameters": {"c": {"from": 1, "to": 2, "step": "l/4"}}}),
        ("parameters.F", {"parameters": {"F": 0}}),
        ("parameters.l", {"parameters": {"l": -4}}),
        ("nodes.b[2]", {"nodes": {"a": [0, 0], "b": ["l", ROUNDED]}}),
        ("section.EI", {"section": {"EI": ROUNDED}}),
        ("members.a-b.EA", {"members": {"a-b": {"EA": ROUNDED}}}),
        ("reference.EI", {"reference": {"EI": ROUNDED}}),
        ("supports.b.w", {"supports": {"a": "pin", "b": {"w": ROUNDED}}}),
        ("supports.b.angle", {"supports": {"a": "pin", "b": {"w": True, "angle": ROUNDED}}}),
        ("cases.load.loads[1].Fz", {"force": ROUNDED}),
        (
            "cases.load.loads[1].qz[2]",
            {"cases": {"load": {"loads": [{"member": "a-b", "qz": [0, ROUNDED]}]}}},
        ),
        (
            "tasks[1].ask.M.at",
            {"tasks": [{"method": "auto", "ask": {"M": {"M": "a-b", "at": ROUNDED}}}]},
        ),
        ("tasks[1].live", {"tasks": [TRAFFIC | {"live": ROUNDED}]}),
        ("tasks[1].spacing", {"tasks": [TRAFFIC | {"spacing": ROUNDED}]}),
        ("tasks[1].train[1].at", {"tasks": [TRAFFIC | {"train": [{"at": ROUNDED, "Fz": 1}]}]}),
    ],
)
def test_every_place_is_guarded(place, changes):
    error = refusal(simple_beam(**changes))
    assert (error.file, error.place) == ("problem.toml", place)


def test_a_drawn_factor_keeps_the_symbol():
    error = refusal(simple_beam("c", parameters={"c": ["l/4", "l/2"]}))
    assert 'factor = [0.25, 0.5] and c = "factor * l"' in error.message
    problem = simple_beam("c", parameters={"factor": [0.25, 0.5], "c": "factor * l"})
    assert {reaction(problem, str(seed)) for seed in range(8)} == {F / 4, F / 2}


def test_a_range_may_set_a_symbols_sample():
    parameters = {"l": 6, "a": {"from": 1, "to": "l - 1"}}
    assert reaction(simple_beam("a", symbols=["l", "a", "F"], parameters=parameters)) == F * a / l


def test_require_may_compare_and_round_the_sample():
    require = ["floor(l) % 2 == 1", "max(l, F) > 2"]
    solved = variant(simple_beam(variants={"require": require}))
    assert math.floor(solved.problem.structure.members["a-b"].length) % 2 == 1
    assert expression_of(solved.questions[0].key) == F / 3


def test_derived_parameters_rely_on_require_and_may_stand_in_it():
    parameters = {"rest": "l - a", "c": "abs(rest)"}
    problem = simple_beam("c", symbols=["a", "l", "F"], parameters=parameters)
    assert refusal(problem).place == "parameters.c"
    settled = problem | {"variants": {"require": ["c > 0", "0 < rest"]}}
    assert sympy.simplify(reaction(settled) - F * (l - a) / l) == 0


def test_a_symbolic_exponent_reaches_the_key_and_the_pages():
    problem = simple_beam(force="F * 2^l")
    assert reaction(problem) == 2**l * F / 3
    assert blocks_of(variant(problem))


def test_a_formula_with_an_absolute_value_is_evaluated_at_the_given_values():
    problem = simple_beam(force="sqrt((l - F)^2)", parameters={"l": 4, "F": 10})
    assert variant(problem).answers() == {"B": pytest.approx(2)}


SIGNS = ["+", "-", "*", "/", "//", "%", "^"]
OTHER_SIGNS = ["<", "<=", ">", ">=", "==", "!=", "and", "or"]
TWO_ARGUMENTS = ("min", "max", "atan2")


def random_expression(chance, depth):
    if depth == 0 or chance.random() < 0.15:
        return chance.choice(["l", "l", "a", "a", "b", "0", "1", "2", "0.5"])
    x, y, z = (random_expression(chance, depth - 1) for _ in range(3))
    function = chance.choice(list(FUNCTIONS))
    call = f"{function}({x}, {y})" if function in TWO_ARGUMENTS else f"{function}({x})"
    arithmetic = f"({x} {chance.choice(SIGNS)} {y})"
    logic = f"({x} {chance.choice(OTHER_SIGNS)} {y})"
    others = [f"(-{x})", f"(not {x})", f"({x} if {y} else {z})", f"round({x}, {y})"]
    return chance.choice([call, call, arithmetic, arithmetic, logic, chance.choice(others)])


def other_values(chance, require):
    while True:
        values = {name: math.exp(chance.uniform(-2, 2.5)) for name in SAMPLE}
        if all(evaluate(condition, values) for condition in require):
            return values


@pytest.mark.parametrize("require", [[], ["a < b", "b < l"]])
def test_a_random_expression_is_refused_or_holds_at_other_values(require):
    assert len(SIGNS) == len(ARITHMETIC)
    chance = random.Random(1)
    compared = refused = 0
    for _ in range(400):
        text = random_expression(chance, 2)
        try:
            found = formula(text, *require)
        except InputError:
            refused += 1
            continue
        for _ in range(4):
            values = other_values(chance, require)
            try:
                expected = evaluate(text, values)
            except InputError:
                continue
            value = found.subs({l: values["l"], a: values["a"], b: values["b"]})
            assert complex(value) == pytest.approx(expected, rel=1e-6, abs=1e-9), (text, values)
            compared += 1
    assert compared > 600
    assert refused > 50
