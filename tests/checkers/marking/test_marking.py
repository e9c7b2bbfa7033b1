"""Verdicts, carrying forward and hints. Expected values come from the closed formulas below."""

import math

import pytest
from support.problems import beam, variant
from support.students import Paper, Student

from baustatik.errors import InputError
from baustatik.generator.answer_key.key import Key, Margin

# Two spans of 6 m and 4 m, the second twice as stiff, under q = 10 on the first and 20 on the second.
D11 = 6 / 3 + 4 / 2 / 3
D10 = 10 * 6**3 / 24 + 20 * 4**3 / 24 / 2
X1 = -D10 / D11
ASKS = {
    "d10": {"delta": [1, 0]},
    "d11": {"delta": [1, 1]},
    "X1": {"X": 1, "points": 2},
    "R_a": {"Rv": "a"},
    "R_c": {"Rv": "c"},
    "w": {"w": "a-b", "at": 3, "unit": "mm"},
}


def two_spans(*names, ask=(), problem=(), redundants=({"M": "a-b", "at": "b"},), **sheet):
    loads = [{"member": "a-b", "qz": 10}, {"member": "b-c", "qz": 20}]
    asks = {name: ASKS[name] for name in names or ASKS} | dict(ask)
    supports = {"a": "pin", "b": "roller", "c": "roller"}
    data = beam([0, 6, 10], supports, loads, asks, task={"redundants": redundants})
    data |= {"section": {"EI": 8000}, "reference": {"EI": 8000}, **dict(problem)}
    data["members"]["b-c"] = {"EI": 16000}
    return Paper(variant(data), **sheet)


def from_moment(x):
    w = (5 * 10 * 6**4 / 384 + x * 6**2 / 16) / 8000
    return {"R_a": 30 + x / 6, "R_c": 40 + x / 4, "w": 1000 * w}


def worked(d10=D10, d11=D11):
    return {"d10": d10, "d11": d11, "X1": -d10 / d11, **from_moment(-d10 / d11)}


def others(verdicts):
    return {name: verdict for name, verdict in verdicts.items() if verdict != "correct"}


PAPER = two_spans()
LATER = dict.fromkeys(("X1", "R_a", "R_c", "w"), "carried")


def test_one_percent_passes_and_more_does_not():
    assert others(PAPER.verdicts(worked())) == {}
    for name, key in worked().items():
        verdicts = [PAPER.verdicts({name: key * f})[name] for f in (0.99, 1.01, 0.989, 1.011)]
        assert verdicts == ["correct", "correct", "wrong", "wrong"]


def test_an_answer_just_outside_the_tolerance_is_listed_for_review():
    assert [PAPER.mark(X1=X1 * f)["X1"].doubt for f in (1.015, 1.03)] == ["near", ""]


def test_the_bounds_of_an_absolute_tolerance_are_included():
    asks = {"R": {"Rv": "a", "tolerance": {"absolute": 0.1}}}
    loads = [{"member": "a-b", "qz": 0.1}]
    paper = Paper(variant(beam([0, 6], {"a": "pin", "b": "roller"}, loads, asks)))
    verdicts = [paper.verdicts(R=given)["R"] for given in ("0.2", "0.4", "0.199", "0.401")]
    assert verdicts == ["correct", "correct", "wrong", "wrong"]


@pytest.mark.parametrize("tolerance", [None, 0.0, "2%"])
def test_zero_is_right_where_the_key_is_only_round_off(tolerance):
    stated = {} if tolerance is None else {"tolerance": tolerance}
    paper = two_spans("X1", ask={"M_a": {"M": "a-b", "at": "a", **stated}})
    paper.through_json(lambda table: table["answers"]["M_a"].update(key=3e-15))
    assert [paper.verdicts(M_a=given)["M_a"] for given in ("0", "2")] == ["correct", "wrong"]


def test_units_are_converted_and_one_of_another_kind_is_wrong():
    right = worked()
    marks = PAPER.mark(X1=f"{X1:.2f} kNm", w=f"{right['w'] / 10:.4f} cm", R_a=f"{right['R_a']} kNm")
    assert (marks["X1"].verdict, marks["w"].verdict) == ("correct", "correct")
    assert (marks["R_a"].verdict, marks["R_a"].hint, marks["R_a"].points) == (
        "wrong",
        "wrong_unit",
        0,
    )


@pytest.mark.parametrize("text", ["1.234", "1,234"])
def test_a_single_separator_is_decimal_and_reviewed_if_only_thousands_fit(text):
    def mark(key):
        loads = [{"node": "b", "Fz": key}]
        return Paper(variant(beam([0, 1], {"a": "fixed"}, loads, {"R": {"Rv": "a"}}))).mark(R=text)[
            "R"
        ]

    assert (mark(1.234).verdict, mark(1.234).doubt) == ("correct", "")
    assert (mark(1234).verdict, mark(1234).doubt) == ("wrong", "grouping")
    assert (mark(77).verdict, mark(77).doubt) == ("wrong", "")


@pytest.mark.parametrize("factor", [1.3, 0.18, 0.004, 5.5, 14, -1, -2, 1000, 0.001])
def test_a_slip_or_a_known_mistake_is_carried_to_the_end(factor):
    assert others(PAPER.verdicts(worked(d10=factor * D10))) == {"d10": "wrong", **LATER}


@pytest.mark.parametrize(
    ("d10", "d11", "reason"),
    [(37 * D10, D11, "far_off"), (200, 2, "no_own_work"), (171.9, 3.127, "no_own_work")],
)
def test_what_follows_from_made_up_values_is_withheld_with_the_reason(d10, d11, reason):
    marks = PAPER.mark(worked(d10, d11))
    later = {(marks[name].points, marks[name].doubt, marks[name].hint) for name in LATER}
    assert later == {(0, reason, reason)}


def test_a_void_answer_is_not_held_against_the_student():
    paper = two_spans(problems=[{"template": "problem", "void": ["d10"]}])
    assert paper.verdicts(worked(171.9, 3.127))["X1"] == "carried"


def test_two_slips_are_carried_if_one_is_a_known_mistake():
    assert PAPER.lost(worked(1.3 * D10, 6 / 3 + 4 / 3)) == ["d10", "d11"]


def test_a_sum_is_judged_by_the_size_of_its_terms():
    """δ10 = 90 − 89.33 is small only since its terms nearly cancel."""
    loads = [{"member": "a-b", "qz": 10}, {"member": "b-c", "qz": -33.5}]
    asks = {name: ASKS[name] for name in ("d10", "d11", "X1")}
    task = {"redundants": [{"M": "a-b", "at": "b"}]}
    supports = {"a": "pin", "b": "roller", "c": "roller"}
    paper = Paper(variant(beam([0, 6, 10], supports, loads, asks, task=task)))
    assert paper.lost({"d10": 57.3, "d11": 10 / 3, "X1": -17.19}) == ["d10"]


def test_a_second_slip_is_lost_too_and_carried_in_turn():
    answers = worked(d10=1.3 * D10) | {"X1": -70.0} | from_moment(-70.0)
    assert PAPER.lost(answers) == ["d10", "X1"]


def test_a_right_answer_counts_although_it_does_not_follow():
    assert others(PAPER.verdicts(worked() | {"d10": 1.3 * D10})) == {"d10": "wrong"}


@pytest.mark.parametrize(
    "answers",
    [
        {"d10": 0.0, "d11": D11, "X1": 0.0, **from_moment(0.0)},
        {"d10": 1.3 * D10, "d11": None, "X1": 1.3 * X1},
        {"d10": 1.3 * D10, "d11": 0.0, "X1": 1.3 * X1},
        {"d10": 1.3 * D10, "d11": "see paper", "X1": 1.3 * X1},
        {"X1": 1e-9, **from_moment(0.0)},
        {"d10": 1e-300, "d11": 1e-300, "X1": -1.0},
    ],
)
def test_zeros_and_blanks_carry_nothing(answers):
    assert "carried" not in PAPER.verdicts(answers).values()


def test_an_error_passes_through_steps_that_are_not_asked_or_left_blank():
    answers = worked(d10=1.3 * D10)
    paper = two_spans("d10", "R_a", "w")
    assert paper.lost({name: answers[name] for name in paper.keys}) == ["d10"]
    assert PAPER.lost(answers | {"X1": None}) == ["d10", "X1"]


def test_a_slip_in_an_unknown_that_is_not_asked_costs_one_answer():
    paper = two_spans("R_a", "R_c", "w")
    assert paper.verdicts(from_moment(-60.0)) == {"R_a": "wrong", "R_c": "carried", "w": "carried"}
    unrelated = from_moment(-60.0) | {"R_c": from_moment(-70.0)["R_c"], "w": 12.0}
    assert set(paper.verdicts(unrelated).values()) == {"wrong"}


def three_spans():
    """Three spans of 6 m under q = 10: δ11 = δ22 = 4, δ12 = 1 and δ10 = δ20 = 180."""
    asks = {f"d{i}{k}": {"delta": [i, k]} for i, k in ((1, 1), (1, 2), (2, 2), (1, 0), (2, 0))}
    asks |= {"X1": {"X": 1}, "X2": {"X": 2}}
    loads = [{"member": name, "qz": 10} for name in ("a-b", "b-c", "c-d")]
    supports = {"a": "pin", **dict.fromkeys("bcd", "roller")}
    task = {"redundants": [{"M": "a-b", "at": "b"}, {"M": "b-c", "at": "c"}]}
    deltas = {"d11": 4.0, "d12": 1.0, "d22": 4.0, "d10": 180.0, "d20": 180.0}
    return Paper(variant(beam([0, 6, 12, 18], supports, loads, asks, task=task))), deltas


def test_a_system_of_equations_carries_unless_it_is_singular():
    paper, deltas = three_spans()
    assert paper.lost(deltas | {"d12": 2.0, "X1": -30.0, "X2": -30.0}) == ["d12"]
    for x1, x2 in ((-22.5, -22.5), (-45.0, 1e-9), (-20.0, -25.0)):
        assert paper.lost(deltas | {"d12": 4.0, "X1": x1, "X2": x2}) == ["d12", "X1", "X2"]


def test_back_substitution_of_a_wrong_unknown_is_carried():
    paper, deltas = three_spans()
    assert paper.lost(deltas | {"X1": -28.0, "X2": (-180 + 28) / 4}) == ["X1"]
    assert paper.lost(deltas | {"X1": -28.0, "X2": -31.0}) == ["X1", "X2"]


@pytest.mark.parametrize(
    ("name", "value", "hint"),
    [
        ("X1", -X1, "sign"),
        ("w", from_moment(X1)["w"] / 1000, "power_of_ten"),
        ("d11", D11 / 8000, "unscaled"),
        ("d11", 6 / 3 + 4 / 3, "ratio_left_out"),
        ("d11", 6 / 3 + 4 * 2 / 3, "ratio_inverted"),
        ("d11", 6 / 2 + 4 / 2 / 2, "table_factor"),
        ("d10", 10 * 6**3 / 24, "load_term"),
        ("X1", -(90 + 20 * 4**3 / 24) / (10 / 3), "ratio_left_out"),
        ("d10", 90 + 4 * 20 * 4**3 / 48, ""),  # Ic/I inverted, or ql²/2 in the second span
        ("d10", 4 * D10, "span_moment"),
        ("d10", 90 - 20 * 4**3 / 48, "term_sign"),
        ("d11", 3.0, ""),
    ],
)
def test_a_typical_mistake_is_named(name, value, hint):
    mark = PAPER.mark({name: value})[name]
    assert (mark.verdict, mark.hint, mark.points) == ("wrong", hint, 0)


def test_a_wrong_sign_is_named_on_top_of_an_earlier_slip():
    marks = PAPER.mark(worked(d10=1.37 * D10) | {"X1": -1.37 * X1})
    assert (marks["X1"].verdict, marks["X1"].hint) == ("wrong", "sign")


def test_mistakes_of_the_other_methods_and_terms_are_named():
    loads = [{"member": "a-b", "qz": 10}]
    task = {"redundants": [{"M": "a-b", "at": "a"}]}
    asks = {"d11": {"delta": [1, 1]}, "phi": {"phi": "b"}}
    sprung = Paper(variant(beam([0, 6], {"a": "fixed", "b": {"w": 50}}, loads, asks, task=task)))
    marks = sprung.mark(d11=6 / 3, phi=math.degrees(sprung.keys["phi"]))
    assert (marks["d11"].hint, marks["phi"].hint) == ("spring_term", "degrees")

    task = {"redundants": [{"N": "b-c"}]}
    tied = beam([0, 6], {"a": "fixed", "c": "pin"}, loads, {"d11": asks["d11"]}, task=task)
    tied["nodes"]["c"], tied["members"]["b-c"] = [6, -3], {"bar": True, "EA": 100}
    assert Paper(variant(tied)).mark(d11=6**3 / 3)["d11"].hint == "bar_term"

    supports = {"a": "fixed", "b": "roller", "c": "roller"}
    locked = beam([0, 6, 10], supports, loads, {"Z11": {"restraint": [1, 1]}}, "displacement")
    assert Paper(variant(locked)).mark(Z11=4 / 6 + 4 / 4)["Z11"].hint == "pinned_stiffness"


@pytest.mark.parametrize(("d11", "hint"), [(D11, "span_moment"), (2 + 8 / 3, "ratio_inverted")])
def test_the_other_answers_decide_between_two_mistakes(d11, hint):
    assert PAPER.mark(d10=90 + 4 * 20 * 4**3 / 48, d11=d11)["d10"].hint == hint


@pytest.mark.parametrize(
    ("load", "far_support", "taken"),
    [
        ({"qz": 10}, "fixed", 10 * 7**2 / 8),
        ({"qz": 10}, "roller", 10 * 7**2 / 12),
        ({"at": 3.5, "Fz": 30}, "fixed", 30 * 7 / 4),
        ({"at": 3.5, "Fz": 30}, "roller", 30 * 7 / 4),
        ({"at": 2, "Fz": 30}, "fixed", 30 * 2 * 5 / 7),
        ({"at": 2, "Fz": 30}, "fixed", 30 * 2**2 * 5 / 7**2),
    ],
)
def test_a_wrong_fixed_end_moment_is_named(load, far_support, taken):
    supports = {"a": "fixed", "b": "roller", "c": far_support}
    asks = {"Z10": {"restraint": [1, 0]}}
    paper = Paper(
        variant(beam([0, 5, 12], supports, [{"member": "b-c", **load}], asks, "displacement"))
    )
    assert paper.mark(Z10=f"{taken:.4g}")["Z10"].hint == "fixed_end"


def test_a_wrong_peak_is_not_taken_for_a_missing_stiffness_ratio():
    """With Ic/I = 2, Fl/8 for Fl/4 gives the δ10 that leaving out the ratio would."""
    loads = [{"member": "a-b", "at": 3, "Fz": 30}]
    asks = {name: ASKS[name] for name in ("d10", "d11")}
    task = {"redundants": [{"M": "a-b", "at": "b"}]}
    data = beam([0, 6, 10], {"a": "pin", "b": "roller", "c": "roller"}, loads, asks, task=task)
    data["members"]["b-c"] = {"EI": 2000}
    marks = Paper(variant(data)).mark(d10=12 / 4 * 30 * 6 / 8, d11=16 / 3)
    assert marks["d10"].hint == "span_moment"


def test_a_settlement_in_centimetres_is_named_and_carried():
    """δ10 = ql³/24 + EI · c / l, with the hinge at the clamp."""
    loads = [{"member": "a-b", "qz": 10}, {"support": "b", "w": 0.02}]
    asks = {name: ASKS[name] for name in ("d10", "d11", "X1")}
    task = {"redundants": [{"M": "a-b", "at": "a"}]}
    data = beam(
        [0, 6], {"a": "fixed", "b": "roller"}, loads, asks, section={"EI": 20000}, task=task
    )
    d10 = 90 + 20000 * 2 / 6
    marks = Paper(variant(data)).mark(d10=d10, d11=2, X1=-d10 / 2)
    assert (marks["d10"].hint, marks["X1"].verdict) == ("term_unit", "carried")


def test_no_hint_where_two_mistakes_or_the_key_give_about_the_same_value():
    worked = [["spring_term", 101.5], ["bar_term", 50], ["table_factor", 50.4], ["load_term", 70]]
    worked += [["ratio_left_out", 130], ["ratio_inverted", 130.5]]
    key = Key(value=100, unit="", points=1, margin=Margin(0.01, 0), step=0, worked=worked)
    hints = {m.hint for m in key.known_mistakes()} - {"sign", "power_of_ten"}
    assert hints == {"load_term", "stiffness_ratio"}


def test_a_mistake_made_again_after_the_first_answer_is_named_again():
    def without_ratio(tag, value):
        return 1.0 if tag.role == "stiffness_ratio" else value

    marks = PAPER.mark(Student(mistake=without_ratio).answers(PAPER.variant))
    assert [marks[name].hint for name in ("d10", "d11")] == ["ratio_left_out"] * 2
    assert marks["X1"].points == 2


def test_the_nearest_setting_wins():
    paper = two_spans(
        ask={"X1": {**ASKS["X1"], "tolerance": "10%", "carried": 0.25, "mistakes": {"sign": 0.75}}},
        problem={"tolerance": 0.05, "mistakes": {"unit": 0.5}},
        tolerance=0.02,
        carried=0.5,
        mistakes={"sign": 0.1, "unit": 0.2},
    )
    assert others(
        paper.verdicts(worked() | {"X1": 1.09 * X1, "d10": 1.04 * D10, "d11": 1.06 * D11})
    ) == {"d11": "wrong"}
    marks = paper.mark(worked(d10=2.5 * D10))
    assert (marks["X1"].points, marks["R_a"].points) == (0.5, 0.5)
    marks = paper.mark(X1=-X1, d10=-D10, d11=100 * D11)
    assert [marks[name].points for name in ("X1", "d10", "d11")] == [1.5, 0.1, 0.5]


def test_an_unknown_kind_of_mistake_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match=r'mistakes: "sing" is not a kind.*"sign".*missing_term'):
        two_spans(problem={"mistakes": {"sing": 0.5}})


class TestOwnPrimarySystem:
    paper = two_spans(redundants="student")

    def number(self, *release):
        return str([r[:2] for r in self.paper.record.choice.releases].index(release) + 1)

    def without_support_a(self, d10_factor=1.0):
        """X1 = R_a: the moment over b is 6 in the unit state, and −180 in the load state."""
        d11 = 36 * D11
        d10 = d10_factor * 6 * (D10 - 180 * D11)
        moment = -180 + 6 * (-d10 / d11)
        answers = {"d10": d10, "d11": d11, "X1": -d10 / d11, **from_moment(moment)}
        # With a wrong X1, this primary system lifts off support a, and midspan by half as much.
        answers["w"] -= 1000 * (d10 / d10_factor - d10) / 8000 / 2
        return answers | {"release1": self.number("Rv", "a")}

    def test_each_choice_is_marked_for_itself(self):
        assert others(self.paper.verdicts(worked(), release1=self.number("M", "a-b"))) == {}
        marks = self.paper.mark(self.without_support_a())
        assert {mark.verdict for mark in marks.values()} == {"correct"}
        assert (marks["X1"].unit, marks["X1"].points) == ("kN", 2)
        assert self.paper.lost(worked() | {"release1": self.number("Rv", "a")}) == ["d10", "d11"]

    def test_errors_are_carried_along_the_chosen_system(self):
        assert self.paper.lost(self.without_support_a(1.1)) == ["d10"]

    def test_a_mechanism_is_named(self):
        marks = self.paper.mark(worked(), release1=self.number("Rh", "a"))
        named = [name for name, mark in marks.items() if mark.hint == "mechanism"]
        assert named == ["release1", "d10", "d11", "X1"]
        assert sum(mark.points for mark in marks.values()) == 3

    @pytest.mark.parametrize("given", [None, "0", "99", "1,5", "b"])
    def test_without_a_choice_the_solution_counts_and_the_rest_is_reviewed(self, given):
        assert self.paper.lost(worked() | {"release1": given}) == []
        marks = self.paper.mark(self.without_support_a(), release1=given)
        assert (marks["X1"].doubt, marks["R_a"].verdict) == ("no_releases", "correct")


class TestFormulas:
    """A propped cantilever on a spring: δ11 = l/3 + EI/(k l²), δ10 = q l³/24 + EI q/(2k)."""

    asks = {"d10": {"delta": [1, 0]}, "d11": {"delta": [1, 1]}, "X1": {"X": 1}}  # noqa: RUF012

    def paper(self, support="roller", redundants=({"M": "a-b", "at": "a"},)):
        loads, task = [{"member": "a-b", "qz": "q0"}], {"redundants": redundants}
        data = beam([0, "l"], {"a": "fixed", "b": support}, loads, self.asks, task=task)
        return Paper(variant(data | {"section": {"EI": "EI"}, "symbols": ["l", "q0", "EI", "k"]}))

    @pytest.mark.parametrize(
        ("text", "verdict", "hint"),
        [
            ("-q0*l**2/8", "correct", ""),
            ("−0,125 q₀ℓ²", "correct", ""),
            ("-(q0 l/2)(l/4) + 0*EI", "correct", ""),
            ("q0 l^2/8", "wrong", "sign"),
            ("-q0 l^3/8", "wrong", ""),
            ("-125 q0 l^2/1001", "wrong", ""),
            ("-q0 l^2/8 + q0 l/100000", "wrong", ""),
            ("-0.125", "wrong", ""),
            ("-p l^2/8", "unreadable", "unknown_symbol"),
        ],
    )
    def test_a_formula_is_marked_by_equivalence(self, text, verdict, hint):
        mark = self.paper().mark(X1=text)["X1"]
        assert (mark.verdict, mark.hint) == (verdict, hint)

    def test_formulas_are_carried_and_their_mistakes_named(self):
        marks = self.paper().mark(d10="q0l^3/24", d11="l/2", X1="-q0l^2/12")
        assert [(m.verdict, m.hint) for m in marks.values()] == [
            ("correct", ""),
            ("wrong", "table_factor"),
            ("carried", ""),
        ]
        sprung = self.paper({"w": "k"})
        assert sprung.verdicts(d11="l/3 + EI/kl²")["d11"] == "correct"
        assert sprung.mark(d11="l/3")["d11"].hint == "spring_term"

    def test_formulas_for_a_primary_system_of_ones_own(self):
        paper = self.paper(redundants="student")
        release = str(paper.record.choice.releases.index(("Rv", "b")) + 1)
        verdicts = paper.verdicts(release1=release, d10="-q0l^4/8", d11="l^3/3", X1="3q0l/8")
        assert others(verdicts) == {}
