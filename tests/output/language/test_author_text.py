"""What {{ … }} and {% if … %} print in an author's text."""

import pytest
from support.problems import beam, variant

from baustatik.errors import InputError
from baustatik.output.model.formula import grouped
from baustatik.output.model.parse_tex import tex
from baustatik.output.pages.problem import ProblemPages

NUMBERS = {
    "EA": 2100000,
    "k": 1234567,
    "alpha": 0.000012,
    "huge": 2.1e17,
    "fine": [-1234.56789012345],
    "l": 4,
    "third": "1 / 3",
    "sum": "0.1 + 0.2",
}


def cantilever(length, **more):
    load = {"node": "b", "Fz": 10}
    return beam([0, length], {"a": "fixed"}, [load], {"A": {"Rv": "a"}}, "equilibrium", **more)


def with_numbers(text, language):
    solved = variant(cantilever("l", text=text, parameters=NUMBERS))
    return ProblemPages(solved, language).system[0].text


@pytest.mark.parametrize(("language", "sign"), [("de", ","), ("en", ".")])
@pytest.mark.parametrize(
    ("expression", "printed"),
    [
        ("EA", "2100000"),
        ("k", "1234567"),
        ("alpha", "0.000012"),
        ("huge", "210000000000000000"),
        ("fine", "−1234.56789012345"),
        ("l", "4"),
        ("-3", "−3"),
        ("third", "0.333333"),
        ("sum", "0.3"),
        ("sum - 0.3", "0"),
        ("-l * 0", "0"),
        ("k * 1.1", "1358023.7"),
        ("EA * 100 / 9", "23333333"),
        ("alpha / 7", "0.00000171429"),
        ("(k / 7) | round(2)", "176366.71"),
        ("'' ~ alpha", "0.000012"),
    ],
)
def test_numbers_keep_their_digits_and_have_no_exponent(expression, printed, language, sign):
    printed = printed.replace(".", sign)
    text = "x = {{ X }} or $x = {{ X }}$".replace("X", expression)
    in_groups = grouped(printed, "\N{NARROW NO-BREAK SPACE}")
    assert with_numbers(text, language) == (f"x = {in_groups} or ", tex(f"x = {printed}"))


@pytest.mark.parametrize("expression", ["[alpha]", "1,5", "huge * 1e300", "(-l) ** 0.5", "typo"])
def test_what_is_no_number_is_refused(expression):
    with pytest.raises(InputError, match=r"problem\.toml: text: the text cannot be filled in"):
        with_numbers("{{ " + expression + " }}", "de")


def with_symbols(text, require=()):
    problem = cantilever(
        "l",
        text=text,
        symbols=["l", "b", "q0"],
        parameters={
            "l": 6,
            "b": 2,
            "n": 2.5,
            "half": "l / 2",
            "quarter": "half / 2",
            "r": "half / l",
        },
        variants={"require": list(require)},
    )
    return ProblemPages(variant(problem), "de").system[0].text


@pytest.mark.parametrize(
    ("expression", "formula"),
    [
        ("l", r"\ell"),
        ("+l", r"\ell"),
        ("-l", r"-\ell"),
        ("q0", "q_0"),
        ("half", r"\tfrac{1}{2}\,\ell"),
        ("l / 2", r"\tfrac{1}{2}\,\ell"),
        ("quarter", r"\tfrac{1}{4}\,\ell"),
        ("2 * l", r"2\,\ell"),
        ("l ** 2", r"\ell^2"),
        ("1 / l", r"\frac{1}{\ell}"),
        ("(-l) | abs", r"\ell"),
        ("[half, l] | max", r"\ell"),
        ("l | default(3)", r"\ell"),
        ("'' ~ l", r"\ell"),
    ],
)
def test_a_symbol_is_printed_as_a_symbol(expression, formula):
    text = "x = {{ X }} or $x = {{ X }}$".replace("X", expression)
    assert with_symbols(text) == ("x = ", tex(formula), " or ", tex(f"x = {formula}"))


@pytest.mark.parametrize(
    ("written", "formula"),
    [
        ("{{ q0 }} {{ l }}^2 / 8", r"q_0 \ell^2 / 8"),
        (r"\frac{ {{ b + l }} }{\sqrt{ {{ l }} }}", r"\frac{b + \ell}{\sqrt{\ell}}"),
        ("2 {{ b + l }}", r"2 \left(b + \ell\right)"),
        ("{{ l * l }}^3", r"\left(\ell^2\right)^3"),
        (r"M_{ {{ l }} } \text{at {{ b }}}", r"M_\ell \text{at } b"),
    ],
)
def test_symbols_keep_their_meaning_inside_a_formula(written, formula):
    assert with_symbols(f"${written}$") == (tex(formula),)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("{{ n }} and {{ n * 2 }}", "2,5 and 5"),
        ("{{ r }} and {{ quarter / l }}", "0,5 and 0,25"),
        ("{{ (3 * l / l) | int }}", "3"),
        ("{% if n > 2 %}yes{% endif %}", "yes"),
        ("{% if l and l > 0 and l is number %}yes{% endif %}", "yes"),
        ("{% if half < l and l == 2 * half and l != half %}yes{% endif %}", "yes"),
        ("{% if l <= half %}yes{% else %}no{% endif %}", "no"),
        ("{% if n > 3 %}{{ l | round }}{% else %}no{% endif %}", "no"),
    ],
)
def test_what_holds_for_all_values_of_the_symbols_is_printed(text, printed):
    assert with_symbols(text) == (printed,)


def test_a_condition_may_rely_on_require():
    assert with_symbols("{% if b < l %}yes{% endif %}", require=["b < l"]) == ("yes",)


@pytest.mark.parametrize(
    "text",
    [
        "{% if l > 2 %}long{% endif %}",
        "{% if 2 < half %}long{% endif %}",
        "{% if l == 6 %}six{% endif %}",
        "{% if l in [5, 6] %}usual{% endif %}",
        "{% if b < l %}short{% endif %}",
        "{% if l - b %}unequal{% endif %}",
        "{% if l is gt(2) %}long{% endif %}",
        "{{ l | round(1) }}",
        "{{ n | round(l) }}",
        "{{ l | int }}",
        "{{ half | float }}",
        "{{ (l - b) | abs }}",
        "{{ [l, 3] | min }}",
        "{{ l // 2 }}",
        "{{ 7 % l }}",
    ],
)
def test_what_depends_on_a_sample_is_refused_with_a_remedy(text):
    with pytest.raises(InputError, match=r"^problem\.toml: text: .*l from `symbols` to \[param"):
        with_symbols(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{{ 2 ** l }}", "exponent"),
        ("{{ (l ** 10) ** 10 }}", "exponent"),
        ("{% if l is even %}even{% endif %}", "cannot be filled in"),
        ("{{ [l] }}", "cannot be filled in"),
        (r"$\unknown {{ l }}$", r"formula \$\\unknown l\$"),
    ],
)
def test_other_faults_with_symbols_are_named(text, cause):
    with pytest.raises(InputError, match=rf"^problem\.toml: text: .*{cause}"):
        with_symbols(text)
