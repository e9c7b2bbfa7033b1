"""Overrides for everyone, for a whole problem and of extra points; void answers; rounding."""

import json
import math
import random
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest
from pypdf import PdfReader
from support.commands import baustatik, pdf_text
from support.term import (
    ANNA,
    JOERG,
    KIM,
    Graded,
    edit_record,
    issue_record,
    overrides,
    read_rows,
    row,
    table,
    without_charts,
)

from baustatik.generator.formats.exam_table import grade_for, grade_scale, percentage_of
from baustatik.generator.issued import issued_file


@pytest.fixture
def out(tmp_path, monkeypatch):
    """Anna has all 4 + 6 points, Jörg has the 2 of 1.M_a, and Kim is absent."""
    without_charts(monkeypatch)
    out = issue_record(tmp_path / "out", exam={})
    Graded(out, table(tmp_path / "answers.csv", row(out, ANNA), row(out, JOERG, "1.M_a")))
    return out


def feedback(out, student):
    assert baustatik("grade", out, "--engine", "typst").status == 0
    return " ".join(pdf_text(out / "results" / "feedback" / f"{student}.pdf").split())


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("lines", "anna", "joerg"),
    [
        (["*,2.M_a,3,"], 10, 5),
        (["*,2.M_a,3,", f"{JOERG},2.M_a,1,"], 10, 3),
        (["*,2,6,"], 10, 8),
        (["*,2,6,", f"{JOERG},2.M_a,1,"], 10, 6),
        (["*,2.M_a,3,", f"{JOERG},2,1,"], 10, 3),
        ([f"{ANNA},2,2.5,"], 6.5, 2),
        (["*,extra,1,", f"{JOERG},extra,-0.5,Late", f"{JOERG},Extra,+2,"], 11, 4.5),
        ([f"{JOERG},extra,-5,"], 10, 0),
    ],
)
def test_rows_count_in_any_order_and_the_absent_stay_absent(out, lines, anna, joerg, order):
    overrides(out, *lines[::order])
    run = Graded(out)
    assert (run.points, run.causes) == ({ANNA: anna, JOERG: joerg}, [])
    assert run.students[KIM]["grade"] is None
    for line in read_rows(out / "results" / "results.csv")[:2]:
        parts = [float(cell or 0) for cell in list(line.values())[6:]]
        assert max(sum(parts), 0) == pytest.approx(float(line["points"]))


def test_points_of_their_own_make_a_student_one_of_everyone(out):
    overrides(out, "*,2,6,", "*,extra,1,", f"{KIM},1,1,On paper")
    assert Graded(out).points[KIM] == 8


def test_an_exam_on_paper_needs_no_file(tmp_path, monkeypatch):
    without_charts(monkeypatch)
    out = issue_record(tmp_path / "out")
    overrides(out, f"{KIM},1,3,", f"{KIM},2,5,")
    assert [Graded(out).points for _ in range(2)] == [{KIM: 8}] * 2


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("*,2,7,", "override_points"),
        ("*,3,1,", "override_nobody"),
        (f"{ANNA},0,1,", "override_answer"),
        ("*,extra,10%,", "extra_points"),
        ("*,extra,-0,5", "shifted_override"),
        (f"{KIM},extra,2,", "extra_absent"),
    ],
)
def test_a_row_that_cannot_count_is_listed_once(out, line, cause):
    overrides(out, line)
    run = Graded(out)
    assert (run.points, run.causes) == ({ANNA: 10, JOERG: 2}, [cause])


def test_a_whole_problem_beats_its_answers_and_says_so(out):
    overrides(out, f"{JOERG},2,5,Right on paper", f"{JOERG},2.M_a,1,")
    run = Graded(out)
    assert (run.points[JOERG], run.causes) == (7, ["replaced"])
    text = feedback(out, JOERG)
    assert "5 of 6" in text and "as a whole" in text and "Right on paper" in text


def test_a_row_with_another_students_name_counts_for_neither(out):
    (out / "overrides.csv").write_text(f"id,name,answer,points\n{JOERG},Kim Probe,2,6\n")
    run = Graded(out)
    assert (run.points, run.causes) == ({ANNA: 10, JOERG: 2}, ["other_name"])


def test_extra_points_decide_the_grade_and_never_break_the_gradebook(out):
    overrides(out, "*,extra,3.5,Quiz", f"{JOERG},extra,-0.5,Late")
    book = openpyxl.Workbook()
    book.active.append(["id", "answer", "points", "comment"])
    book.active.append(["*", "extra", 3.5, "Quiz"])
    book.save(out / "overrides.xlsx")
    run = Graded(out)
    student = run.students[JOERG]
    assert (student["points"], student["extra"], student["grade"]) == (5, 3, "4.0")
    assert run.points[ANNA] == 13.5 and "Anna Beispiel above the maximum" in run.err
    assert [line["Blatt 1"] for line in read_rows(out / "results/moodle.csv")][:2] == ["10", "5"]
    text = feedback(out, JOERG)
    assert "Bonus included: 3.5 points (Quiz)" in text
    assert "Deduction included: 0.5 points (Late)" in text


def test_what_is_void_stays_so_under_any_override(tmp_path, monkeypatch):
    """Of the 8 points, 1.R_b had 2 and the discussion 4."""
    without_charts(monkeypatch)
    out = issue_record(tmp_path / "out", points=(8,), discussion=True)
    answers = table(tmp_path / "answers.csv", row(out, ANNA), row(out, JOERG, "1.R_b"))

    def make_void(data):
        for student in data["students"].values():
            (record,) = student["problems"]
            record["answers"]["R_b"]["points"] = record["discussions"]["task_b"] = 0

    def read_with_void(data, read=issued_file.read_sheet):
        sheet = read(data)
        return replace(sheet, problems=(replace(sheet.problems[0], void=("R_b", "task_b")),))

    edit_record(out, make_void)
    monkeypatch.setattr(issued_file, "read_sheet", read_with_void)
    assert Graded(out, answers).causes == [] and read_rows(out / "overrides.csv") == []
    overrides(out, "*,1.R_b,2,", f"{ANNA},1.task_b,4,", f"{JOERG},1,8,")
    run = Graded(out)
    assert (run.points, run.causes) == ({ANNA: 2, JOERG: 2}, [])
    assert run.students[ANNA]["answers"]["1.R_b"]["void"]
    text = feedback(out, ANNA)
    assert text.count("does not count") == 2 and "provisional" not in text


@pytest.mark.parametrize(
    ("exact", "printed", "percent", "grade"),
    [(9.9967, "10", "50", "4.0"), (9.9949, "9.99", "49.95", "5.0")],
)
def test_the_printed_points_and_the_grade_agree_everywhere(
    tmp_path, exact, printed, percent, grade
):
    out = issue_record(tmp_path / "out", points=(20,), exam={})
    overrides(out, f"{ANNA},1.M_a,{exact},")
    student = Graded(out).students[ANNA]
    assert (round(student["points"], 2), student["grade"]) == (float(printed), grade)
    assert (student["points"] >= 10) == (grade == "4.0")
    assert f" {printed} of 20  {grade}\n" in baustatik("grade", out, "--no-feedback").out
    assert f"{printed} of 20 points, grade {grade}" in feedback(out, ANNA)
    line = read_rows(out / "results" / "results.csv")[0]
    assert (line["points"], line["percent"], line["grade"]) == (printed, percent, grade)
    assert read_rows(out / "results" / "moodle.csv")[0]["Blatt 1"] == printed
    assert f"Best</dt><dd>{printed} of 20" in (out / "results" / "report.html").read_text("utf-8")


def test_exactly_half_of_an_uneven_maximum_passes_the_exam_and_the_term(tmp_path):
    out = issue_record(tmp_path / "out", points=(72 / 7,), exam={})
    student = Graded(out, table(tmp_path / "a.csv", row(out, ANNA, "1.M_a"))).students[ANNA]
    assert (student["max"], student["grade"]) == (pytest.approx(72 / 7), "4.0")
    assert "5.15 of 10.29 points, grade 4.0" in feedback(out, ANNA)

    thirds = [issue_record(tmp_path / name, points=(20 / 3,), seed=name) for name in "abc"]
    for sheet in thirds:
        answers = table(tmp_path / "a.csv", row(sheet, ANNA, "1.M_a"))
        assert Graded(sheet, answers).points == {ANNA: pytest.approx(10 / 3)}
    for mark in ("50%", "10"):
        run = baustatik("total", *thirds, "--out", tmp_path / "t.csv", "--pass", mark, "--json")
        assert json.loads(run.out)["students"][ANNA]["passed"]


def test_points_by_hand_stay_full_when_an_amendment_lowers_the_maximum(tmp_path):
    out = issue_record(tmp_path / "out", points=(10,))
    overrides(out, f"{ANNA},1.M_a,5,", f"{JOERG},1.M_a,6,")
    sheet = tmp_path / "out-source" / "sheet.toml"
    sheet.write_text(sheet.read_text("utf-8").replace('"points" = 10', '"points" = 8'), "utf-8")
    assert baustatik("sheets", sheet, "--out", out, "--amend", "--engine", "typst").status == 0
    run = Graded(out)
    assert (run.points, run.causes) == ({ANNA: 4}, ["override_points"])


def test_rows_without_a_hint_keep_their_height_beside_a_long_one(tmp_path):
    out = issue_record(tmp_path / "out", points=(6,), discussion=True, exam={"groups": 2})
    overrides(out, f"{ANNA},1.task_b,1,{'A long comment that must wrap. ' * 5}")
    Graded(out, table(tmp_path / "a.csv", row(out, ANNA)))
    assert "Group A" in feedback(out, ANNA)
    heights = {}

    def note(text, matrix, text_matrix, *_):
        heights[text.strip()[:5]] = matrix[5] + matrix[3] * text_matrix[5]

    PdfReader(out / "results" / "feedback" / f"{ANNA}.pdf").pages[0].extract_text(visitor_text=note)
    assert abs(heights["1.M_a"] - heights["1.R_b"]) > 11


def test_a_grade_starts_at_the_least_points_of_the_marking_scheme():
    chance = random.Random(1)
    scale = grade_scale(True, "en")
    for _ in range(500):
        maximum = Fraction(chance.randint(30, 600), chance.choice([1, 2, 3, 7]))
        for grade, percent in scale[:-1]:
            least = math.ceil(int(percent) * maximum) / 100
            assert grade_for(scale, least - 0.0049, float(maximum)) == grade
            assert grade_for(scale, least - 0.0051, float(maximum)) != grade
            assert percentage_of(least, float(maximum)) >= percent
            assert percentage_of(least - 0.01, float(maximum)) < percent


def test_full_marks_reach_a_limit_of_100_percent():
    assert grade_for((("top", 100), ("rest", 0)), 10 / 3, 10 / 3) == "top"
