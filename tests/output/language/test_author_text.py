"""What {{ … }} and {% if … %} print in an author's text."""

import pytest
from support.problems import beam, variant

from baustatik.errors import InputError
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
    assert with_numbers(text, language) == (f"x = {printed} or ", tex(f"x = {printed}"))


@pytest.mark.parametrize("expression", ["[alpha]", "1,5", "huge * 1e300", "(-l) ** 0.5", "typo"])
def test_what_is_no_number_is_refused(expression):
    with pytest.raises(InputError, match=r"problem\.toml: text: the text cannot be filled in"):
        with_numbers("{{ " + expression + " }}", "de")
