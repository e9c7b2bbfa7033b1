"""`baustatik total`"""

import itertools
import json
import random
from fractions import Fraction

import openpyxl
import pytest
from support.commands import baustatik
from support.course_files import stamps
from support.term import (
    ANNA,
    JOERG,
    KIM,
    PEOPLE,
    Graded,
    edit_record,
    issue_record,
    overrides,
    read_rows,
    row,
    table,
    without_charts,
)

from baustatik.checkers.review.term import SheetScore, best_sheets


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    without_charts(monkeypatch)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def sheet(tmp_path):
    def graded(name, maximum, points, people=PEOPLE, **keys):
        keys = {"title": name, "seed": name, **keys}
        out = issue_record(tmp_path / name, people, (maximum,), **keys)
        overrides(out, *(f"{student},1,{value}," for student, value in points.items()))
        Graded(out)
        return out

    return graded


@pytest.fixture
def term(sheet):
    return [
        sheet("one", 10, {ANNA: 10, JOERG: 2}),
        sheet("two", 20, {ANNA: 8, JOERG: 15}),
        sheet("three", 10, {ANNA: 2, JOERG: 2.99}),
    ]


def total(*arguments):
    run = baustatik("total", *arguments, "--out", "term.csv", "--json")
    assert run.status == 0, run.err
    students = json.loads(run.out)["students"]
    assert all(list(student) == ["points", "max", "passed"] for student in students.values())
    return {key: tuple(student.values()) for key, student in students.items()}, run.err


def refusal(*arguments):
    run = baustatik("total", *arguments)
    assert (run.status, run.out) == (2, "")
    return run.err


def test_the_sum_the_pass_mark_and_the_files(term, tmp_path):
    before = [stamps(out) for out in term]
    assert total(*term)[0][ANNA] == (20, 40, None)
    expected = {ANNA: (20, 40, True), JOERG: (19.99, 40, False), KIM: (0, 40, False)}
    assert total(*term, "--pass", "20") == total(*term, "--pass", "50%") == (expected, "")
    assert [list(line.values())[2:11] for line in read_rows(tmp_path / "term.csv")] == [
        ["10", "8", "2", "20", "40", "50", "20", "yes", "one, two, three"],
        ["2", "15", "2.99", "19.99", "40", "49.97", "20", "no", "one, two, three"],
        ["", "", "", "0", "40", "0", "20", "no", "one, two, three"],
    ]
    assert (tmp_path / "term-moodle.csv").read_text().splitlines() == [
        "ID number,Total,Total (%),Passed",
        f"{ANNA},20,50,1",
        f"{JOERG},19.99,49.97,0",
    ]
    assert [stamps(out) for out in term] == before


def test_the_best_sheets_in_a_workbook(term, tmp_path):
    run = baustatik("total", *term, "--out", "term.xlsx", "--best", 2, "--pass", "60%")
    assert "18 of 30  passed" in run.out
    header, anna, joerg, _ = openpyxl.load_workbook(tmp_path / "term.xlsx").active.values
    assert dict(zip(header, anna, strict=True))["counted"] == "one, two"
    assert joerg[:2] + joerg[5:11] == (
        JOERG,
        "Jörg Müller",
        17.99,
        30,
        59.96,
        18,
        "no",
        "two, three",
    )


def test_a_pass_mark_in_points_takes_the_sheets_with_most_points(sheet):
    term = [sheet("small", 5, {ANNA: 5}), sheet("large", 20, {ANNA: 12})]
    assert total(*term, "--best", 1, "--pass", "70%")[0][ANNA] == (5, 5, True)
    assert total(*term, "--best", 1, "--pass", "10")[0][ANNA] == (12, 20, True)
    assert "all 2 sheet(s) count" in total(*term, "--best", 3)[1]
    assert "add a % sign" in total(*term, "--pass", 50)[1]


def test_no_other_choice_of_sheets_is_better():
    chance = random.Random(2)
    for _ in range(300):
        maxima = [chance.choice([5, 10, 30, 100]) for _ in range(chance.randint(1, 6))]
        scores = [SheetScore(chance.randint(0, most + 1), most) for most in maxima]
        count = chance.randint(1, len(scores))
        sums = [
            tuple(map(sum, zip(*c, strict=True))) for c in itertools.combinations(scores, count)
        ]
        for by_points, merit in ((False, lambda s: Fraction(*s)), (True, lambda s: s[0])):
            chosen = [scores[i] for i in best_sheets(scores, count, by_points)]
            assert len(chosen) == count
            assert merit(tuple(map(sum, zip(*chosen, strict=True)))) == max(map(merit, sums))


def test_students_who_joined_or_left_are_measured_against_the_whole_term(sheet, tmp_path):
    first = sheet("one", 10, {ANNA: 10}, {ANNA: "Anna", JOERG: "Jörg"})
    second = sheet("two", 20, {KIM: 16}, {JOERG: "Jörg", KIM: "Kim"})
    students, err = total(first, second, "--pass", "50%")
    assert students == {ANNA: (10, 30, False), JOERG: (0, 30, False), KIM: (16, 30, True)}
    assert f"not every sheet was issued to {ANNA}, {KIM}" in err
    assert [line["two"] for line in read_rows(tmp_path / "term.csv")] == ["not issued", "", "16"]


def test_ids_without_their_zeros_and_changed_names(sheet, tmp_path):
    first = sheet("one", 10, {"12345": 1, "7": 2, "07": 3}, {"12345": "A Old", "7": "B", "07": "C"})
    second = sheet("two", 10, {ANNA: 4, "07": 5}, {ANNA: "=A New", "07": "C"})
    students, err = total(first, second)
    assert {key: points for key, (points, *_) in students.items()} == {ANNA: 5, "7": 2, "07": 8}
    assert '"A Old" and "=A New"' in err
    assert read_rows(tmp_path / "term.csv")[0]["name"] == "'=A New"


def test_one_title_twice_a_copy_and_numbered_copies(sheet, tmp_path):
    term = [sheet(name, 10, {ANNA: 3}, title="Sheet", seed="s") for name in ("a", "b")]
    assert "same worksheets" in total(*term)[1]
    assert list(read_rows(tmp_path / "term.csv")[0])[2:4] == ["Sheet (a)", "Sheet (b)"]
    assert "named twice" in refusal(term[0], "a/../a", "--out", "t.csv")
    numbered = sheet("numbered", 10, {"001": 4}, {"001": ""})
    students, err = total(numbered, sheet("named", 10, {"1": 5}, {"1": "Ida"}))
    assert set(students) == {"001", "1"} and "numbered copies" in err


def test_open_questions_and_lines_to_review_are_named(tmp_path):
    out = issue_record(tmp_path / "out", discussion=True)
    answers = table(tmp_path / "a.csv", row(out, ANNA) | {"1.M_a": "no idea"}, {"id": "9"})
    Graded(out, answers)
    _, err = total(out)
    assert "provisional" in err and "2 line(s) are still to review" in err
    note = read_rows(tmp_path / "term.csv")[0]["note"]
    assert note == "Not fully marked: Blatt 1. To review: Blatt 1."
    table(answers, row(out, ANNA))
    assert "changed or new since" in total(out)[1]
    assert "holds answers" in refusal(out, "--out", answers)


def test_results_that_are_out_of_date_are_refused(sheet):
    out = sheet("one", 10, {ANNA: 4})
    overrides(out, f"{ANNA},1,7,")
    assert f"the marks of {ANNA} have changed" in refusal(out, "--out", "t.csv")
    Graded(out)
    assert total(out)[0][ANNA] == (7, 10, None)
    edit_record(
        out, lambda d: d["students"][ANNA]["problems"][0]["answers"]["R_b"].update(points=9)
    )
    assert "out of date" in refusal(out, "--out", "t.csv")
    Graded(out)
    assert total(out)[0][ANNA] == (7, 14, None)


def test_a_late_student_or_the_first_release_needs_no_new_run(sheet):
    out = sheet("one", 10, {ANNA: 4})
    issue_record(out, {"9": "Ida"}, (10,), title="one", seed="one")
    assert total(out)[0]["9"] == (0, 10, None)
    for name in ("results/run.json", "kept-answers/index.json"):
        (out / name).unlink()
    before = stamps(out)
    assert total(out)[0][ANNA] == (4, 10, None) and stamps(out) == before


def test_bad_input_is_refused(sheet, tmp_path):
    out = sheet("one", 10, {ANNA: 4})
    other = issue_record(tmp_path / "other")
    for arguments, message in [
        ((other, "--out", "t.csv"), "has not been graded"),
        ((tmp_path, "--out", "t.csv"), "issued.json: cannot read"),
        ((out, "--out", "t.pdf"), "--out: name a file that ends in .csv or .xlsx"),
        ((out, "--out", out / "overrides.csv"), "lies in the issued folder"),
        ((out, "--out", other / "results" / "results.csv"), "lies in the issued folder"),
        ((out, "--out", "t.csv", "--pass", "0.5"), "write 50%"),
        ((out, "--out", "t.csv", "--pass", "120%"), "from 0% to 100%"),
        ((out, "--out", "t.csv", "--best", "0"), "from 1"),
    ]:
        assert message in refusal(*arguments)
    assert not list(tmp_path.glob("t*.*"))
