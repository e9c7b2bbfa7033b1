"""Numbers and formulas as students write them."""

import json
import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.problems import CASES

from baustatik.checkers.reading.formulas import read_formula
from baustatik.checkers.reading.numbers import UnreadableError, is_blank, read_number

SPELLINGS = json.loads((CASES / "number_spellings.json").read_bytes())
SAMPLE = {"q0": 1.3, "l": 2.9, "EI": 7.1, "F": 0.7, "alpha": 0.31, "dT": 4.3, "k_F": 1.9}
q, L, EI, F, alpha, dT, k = SAMPLE.values()
quick = settings(max_examples=200, derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize("case", SPELLINGS, ids=lambda case: case["text"][:20])
def test_each_spelling(case):
    assert is_blank(case["text"]) == ("blank" in case)
    if "unreadable" in case:
        with pytest.raises(UnreadableError) as refusal:
            read_number(case["text"])
        assert refusal.value.cause == case["unreadable"]
    elif "blank" not in case:
        reading = read_number(case["text"])
        expected = None if "wrong_unit" in case else pytest.approx(case["value"], rel=1e-12)
        assert reading.within(case.get("asked", "")) == expected
        assert reading.grouped == case.get("grouped")


@quick
@given(
    st.integers(0, 10**9),
    st.text("0123456789", min_size=1, max_size=6),
    st.sampled_from([("", "."), ("", ","), (".", ","), (",", "."), (" ", ","), ("'", ".")]),
    st.sampled_from(["", "+", "-", "−", "– "]),
    st.sampled_from(["", "e{}", "E{:+03}", "·10^{}", " * 10^({})"]),
    st.integers(-20, 20),
    st.sampled_from(["", " kNm", "kNm"]),
)
def test_any_mix_of_spellings_gives_the_number(whole, decimals, marks, sign, power, n, unit):
    digits = f"{whole:_}".replace("_", marks[0]) + marks[1] + decimals
    expected = float(f"{'' if sign in ('', '+') else '-'}{whole}.{decimals}e{n if power else 0}")
    reading = read_number(sign + digits + power.format(n) + unit)
    assert reading.within("kNm") == pytest.approx(expected, rel=1e-12, abs=0)


PIECES = [*"0123456789.,-+*/^() e√²½'=_x", "10", "kN", "m", "q0", "l", "EI", "sqrt", "sin", "999"]


@quick
@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_text_is_a_finite_value_or_unreadable(text):
    with suppress(UnreadableError):
        assert math.isfinite(read_number(text).value)
    with suppress(UnreadableError):
        assert all(math.isfinite(v) for (v,) in read_formula(text, SAMPLE).values([SAMPLE]))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("5*q0*l**2/12", 5 * q * L**2 / 12),
        ("5q₀ℓ²/12", 5 * q * L**2 / 12),
        ("5/12 q_0 L^2", 5 * q * L**2 / 12),
        ("M = −0,125·q0·l^2", -q * L**2 / 8),
        ("½ F l", F * L / 2),
        ("q0l^4/8EI", q * L**4 / (8 * EI)),
        ("5/384 q0 l^4/2EI", 5 * q * L**4 / (768 * EI)),
        ("Fl³/(3 E·I) + F/k_F", F * L**3 / (3 * EI) + F / k),
        ("Fl^3/3EI + F/2kF", F * L**3 / (3 * EI) + F / (2 * k)),
        ("√2 F", 2**0.5 * F),
        ("F sqrt(2)/2", F / 2**0.5),
        ("3EI α ΔT/[2l]", 3 * EI * alpha * dT / (2 * L)),
        ("EI α_T ΔT", EI * alpha * dT),
        ("(F+q0 l)(1+π)", (F + q * L) * (1 + math.pi)),
        ("F l^-1", F / L),
        ("0", 0),
    ],
)
def test_formulas_as_they_are_written_by_hand(text, value):
    assert [pytest.approx(value)] in read_formula(text, SAMPLE).values([SAMPLE])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p*l", "unknown_symbol"),
        ("q0*l2", "unknown_symbol"),
        ("__import__('os').system('true')", "unknown_symbol"),
        ("l if l else F", "unknown_symbol"),
        ("q0*(l", "not_a_formula"),
        ("l < F", "not_a_formula"),
        ("9^9^9", "not_finite"),
        ("l/0", "not_finite"),
        ("sqrt(-l)", "not_finite"),
        ("12 13", "several"),
        ("l+" * 100 + "l", "too_long"),
    ],
)
def test_what_is_no_formula(text, cause):
    with pytest.raises(UnreadableError) as refusal:
        read_formula(text, SAMPLE).values([SAMPLE])
    assert refusal.value.cause == cause


def _joined(parts):
    (first, a), sign, (second, b) = parts
    value = a + b if sign == "+" else a - b if sign == "-" else a * b
    return f"({first}){sign}({second})", value


LEAVES = st.sampled_from([("q0", q), ("ℓ²", L**2), ("2,5", 2.5), ("F/4", F / 4), ("3 EI", 3 * EI)])
SIGNS = st.sampled_from(["+", "-", "*", "·", "", " "])


@quick
@given(st.recursive(LEAVES, lambda s: st.tuples(s, SIGNS, s).map(_joined), max_leaves=8))
def test_any_formula_has_the_value_that_it_was_built_with(built):
    text, value = built
    assert read_formula(text, SAMPLE).values([SAMPLE])[0] == [pytest.approx(value, abs=1e-9)]
