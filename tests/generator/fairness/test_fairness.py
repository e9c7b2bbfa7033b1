"""Each rule of fairness, on a template that breaks it, judged by closed formulas."""

from collections import Counter
from itertools import combinations, pairwise
from pathlib import Path

import pytest
from support.course_files import drawn, issue, propped, sheet_file, students_of, write_template
from support.problems import beam

from baustatik.generator.dealing.register import fair_variants
from baustatik.generator.fairness.survey import survey
from baustatik.generator.fairness.variant_traits import traits
from baustatik.generator.formats.sheet_file import load_sheet
from baustatik.generator.formats.template import load_template
from baustatik.generator.variants.parameters import draw_values
from baustatik.generator.variants.variant import build_variant

LENGTHS = {"from": 4, "to": 9, "step": 0.5}
RANGES = {"l": LENGTHS, "q": {"from": 10, "to": 40}}
SIMPLE = {"a": "pin", "b": "roller"}


def values_of(variants):
    return [variant.values for variant in variants]


def both_ways(folder, problem, count=60):
    """The values that students get by default, and with `fair = false`."""
    fair, warnings = drawn(folder, problem, count)
    assert not warnings
    return values_of(fair), values_of(
        drawn(folder, problem | {"variants": {"fair": False}}, count)[0]
    )


def test_no_student_is_spared_a_load(tmp_path):
    loads = [{"member": "a-b", "qz": "q"}, {"member": "a-b", "at": 1, "Fz": "F"}]
    fair, plain = both_ways(tmp_path, propped(RANGES | {"F": [0, 30]}, loads=loads))
    assert {values["F"] for values in fair} == {30}
    assert {values["F"] for values in plain} == {0, 30}


def test_no_asked_value_is_near_zero_by_accident(tmp_path):
    parameters = RANGES | {"F": {"from": 10, "to": 200, "step": 5}}
    loads = [{"member": "a-b", "qz": "q"}, {"node": "c", "Fz": "F"}]
    asks = {"A": {"Rv": "a"}, "B": {"Rv": "b"}}
    problem = beam(
        [0, "l", "l + 4"], SIMPLE, loads, asks, section={"EI": 1e6}, parameters=parameters
    )
    fair, plain = both_ways(tmp_path, problem)

    def least_reaction(drawn_values):
        return min(abs(v["q"] * v["l"] / 2 - v["F"] * 4 / v["l"]) for v in drawn_values)

    assert least_reaction(plain) < 5 and least_reaction(fair) > 10


def test_an_answer_that_is_always_zero_is_no_accident(tmp_path):
    asks = {"H": {"Rh": "a"}, "M_a": {"M": "a-b", "at": "a"}}
    fair, _ = both_ways(tmp_path, propped(RANGES, asks), 20)
    assert len({str(values) for values in fair}) == 20


def test_round_off_in_a_step_that_is_zero_makes_no_variant_unfair():
    template = load_template(Path(__file__).parents[2] / "course" / "format_1" / "numeric.toml")
    assert "other steps than usual" not in survey(template, 40).reasons


def four_digits(value):
    return float(f"{value:.4g}")


def test_four_digits_suffice_although_some_equations_are_ill_conditioned(tmp_path):
    """Two supports close together, released, give nearly equal unit states."""
    parameters = {"l": LENGTHS, "d": [0.1, 0.2, 0.3, 4, 5, 6], "q": {"from": 10, "to": 40}}
    problem = beam(
        [0, "l", "l + d", "2 * l + d + 1"],
        {"a": "pin", "b": "roller", "c": "roller", "d": "roller"},
        [{"member": "a-b", "qz": "q"}],
        {"X1": {"X": 1}},
        section={"EI": 1e6},
        task={"redundants": [{"Rv": "b"}, {"Rv": "c"}]},
        parameters=parameters,
    )

    def hand_error(v):
        span, places = 2 * v["l"] + v["d"] + 1, (v["l"], v["l"] + v["d"])

        def unit(x, y):
            x, y = sorted((x, y))
            return x * (span - y) * (span**2 - x**2 - (span - y) ** 2) / (6 * span)

        def load(y):
            rest = span - y
            return (
                v["q"]
                * v["l"] ** 2
                * rest
                * (2 * span**2 - 2 * rest**2 - v["l"] ** 2)
                / (24 * span)
            )

        def first_redundant(rounded):
            (a, b), (_, d) = ([rounded(unit(x, y)) for y in places] for x in places)
            e, f = (rounded(load(y)) for y in places)
            return (e * d - b * f) / (a * d - b * b)

        return abs(first_redundant(four_digits) / first_redundant(float) - 1)

    fair, plain = both_ways(tmp_path, problem, 40)
    assert max(map(hand_error, plain)) > 0.05
    assert max(map(hand_error, fair)) < 0.01


def test_deflections_are_plausible(tmp_path):
    asks = {"w": {"w": "a-b", "at": "l / 2"}}
    loads, parameters = [{"member": "a-b", "qz": "q"}], RANGES | {"EI": [5000, 20000]}
    problem = beam([0, "l"], SIMPLE, loads, asks, section={"EI": "EI"}, parameters=parameters)
    fair, plain = both_ways(tmp_path, problem, 30)

    def greatest(drawn_values):
        return max(5 * v["q"] * v["l"] ** 3 / (384 * v["EI"]) for v in drawn_values)

    assert greatest(fair) <= 1 / 100 < greatest(plain)


def test_a_rule_that_can_never_be_met_gives_way_with_a_warning(tmp_path):
    soft = propped(RANGES, {"w": {"w": "a-b", "at": 2}}, section={"EI": 1})
    variants, (warning,) = drawn(tmp_path, soft, 5)
    assert len(variants) == 5
    assert "own.toml" in warning and "deflection" in warning and "stiffnesses" in warning
    assert drawn(tmp_path, propped(RANGES, section={"EI": 1}), 5)[1] == []


def test_copying_a_neighbour_fails_although_many_variants_have_the_same_answers(tmp_path):
    """M depends on q · l² alone, and not at all on EI."""
    parameters = RANGES | {"EI": [50000, 60000, 70000]}
    problem = propped(parameters, {"M": {"M": "a-b", "at": "a"}}, section={"EI": "EI"})

    def copies(drawn_values, distance):
        moments = [values["q"] * values["l"] ** 2 / 8 for values in drawn_values]
        pairs = ((a, b) for i, a in enumerate(moments) for b in moments[i + 1 : i + 1 + distance])
        return sum(abs(a - b) <= 0.01 * max(a, b) for a, b in pairs)

    fair, plain = both_ways(tmp_path, problem, 100)
    assert copies(plain, 8) > 3 and copies(fair, 8) == 0


def test_in_a_small_course_nobody_has_anothers_answers(tmp_path):
    variants, warnings = drawn(tmp_path, propped(RANGES | {"unused": [1, 2, 3]}), 60)
    assert not warnings
    for first, second in combinations(variants, 2):
        assert first.answers() != pytest.approx(second.answers(), rel=0.01)


def test_answers_that_cannot_be_kept_apart_are_reported(tmp_path):
    parameters = {"l": [6], "q": {"from": 10, "to": 40}}
    asks = {"M": {"M": "a-b", "at": "a", "tolerance": 0.9}}
    _, (warning,) = drawn(tmp_path, propped(parameters, asks), 6)
    assert "copying" in warning


def test_too_few_variants_repeat_evenly_and_not_beside_each_other(tmp_path):
    variants, (warning,) = drawn(tmp_path, propped({"l": [5, 6], "q": [10, 17]}), 20)
    marks = [str(values) for values in values_of(variants)]
    assert "too few variants" in warning
    assert len(set(marks[:4])) == 4 and set(Counter(marks).values()) <= {4, 5, 6}
    assert all(a != b for a, b in pairwise(marks))


def test_a_student_meets_no_template_twice_where_the_pools_allow(tmp_path):
    pool = ["beam-on-spring", "two-hinged-frame", "three-span-beam"]
    columns, _ = fair_variants(load_sheet(sheet_file(tmp_path, pool, pool, pool[2])), 12)
    hands = [[variant.template.name for variant in hand] for hand in zip(*columns, strict=True)]
    assert all(sorted(hand) == sorted(pool) for hand in hands)
    assert len({hand[0] for hand in hands}) == 2


def test_variants_depend_on_the_seed_and_the_id_but_not_on_the_order_of_a_short_roster(tmp_path):
    write_template(tmp_path, propped({"l": [5, 6], "q": [10, 13, 17]}))
    students = [(key, "") for key in "adcb"]
    for out, seed, order in (("one", "s", 1), ("two", "s", -1), ("three", "t", 1)):
        issue(sheet_file(tmp_path, "own", seed=seed), students[::order], tmp_path / out)
    one, two, three = (students_of(tmp_path / out) for out in ("one", "two", "three"))
    assert one == two != three


def test_values_are_drawn_evenly():
    spec = load_template("beam-on-spring").spec
    counts = Counter(draw_values(spec, str(seed))["EI"] for seed in range(800))
    assert len(counts) == 4 and all(160 < count < 240 for count in counts.values())


def test_an_axle_on_a_tabulated_ordinate_takes_no_other_steps_than_one_between_two():
    template = load_template("crane-girder-load-train")
    values = {"l1": 7.0, "l2": 6.0, "F1": 100.0, "F2": 50.0}
    on_table, between = (traits(build_variant(template, values | {"d": d})) for d in (2.0, 1.5))
    assert on_table.shape == between.shape
