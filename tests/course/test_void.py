"""`void`: answers that count for nobody. Without it, the problem has 1 + 2 + 1 + 1 points."""

import re

import pytest
from support.amending import SHEET, Course
from support.commands import baustatik

INVENTED = SHEET.replace('template = "own.toml"', 'invent = { kind = "beam" }')


@pytest.mark.parametrize("is_amended", [False, True], ids=["first issue", "amended"])
def test_the_maximum_falls_on_every_page_and_in_the_marks(tmp_path, is_amended):
    course = Course.written(tmp_path)
    if is_amended:
        course.issue()
    course.set('void = ["M_a", "task_b"]')
    assert (course.amend() if is_amended else course.issue()).status == 0
    assert course.points() == {"M_a": 0, "R_b": 2, "w": 1, "task_b": 0}
    result = course.graded(moment=3)
    assert (result["points"], result["max"], result["grade"]) == (3, 3, "1.0")
    paper = course.text("worksheets/17.pdf")
    assert "Not counted: 1.M_a and problem 1 b)." in paper and "Points 3 3" in paper
    assert "Discussion does not count" in paper.replace(" question", "")
    scheme = course.text("marking/17.pdf")
    assert "Grade scale 3 points" in scheme and "Minimum points 2.9 2.7" in scheme
    for kind in ("worksheet", "solution", "marking"):
        source = (course.out / "tex" / f"17-{kind}.tex").read_text("utf-8")
        assert source.count("does not count") == 2


def test_an_exam_that_is_wholly_void_has_no_grades(tmp_path):
    course = Course.written(tmp_path, SHEET + "void = true\n")
    course.issue()
    assert "Not counted: problem 1." in course.text("worksheets/17.pdf")
    assert "Grade scale" not in course.text("marking/17.pdf")
    result = course.graded()
    assert (result["points"], result["max"], result["grade"]) == (0, 0, None)


@pytest.mark.parametrize(
    ("sheet", "void", "told"),
    [
        (SHEET, '["Rb"]', 'Did you mean "R_b"?'),
        (SHEET, '"1.w"', 'Did you mean "w"?'),
        (SHEET, '["task_a"]', "Use M_a, R_b, w, task_b"),
        (SHEET, "[1]", "names of answers"),
        (INVENTED, '["x1"]', 'Did you mean "X1"?'),
    ],
)
def test_an_unknown_name_is_refused(tmp_path, sheet, void, told):
    course = Course.written(tmp_path, f"{sheet}void = {void}\n")
    run = course.issue(1)
    assert run.status == 2 and "sheet.toml: problems[1].void: " in run.err and told in run.err
    assert not (course.out / "issued.json").exists()


def test_an_answer_of_an_invented_structure_is_made_void(tmp_path):
    course = Course.written(tmp_path, INVENTED)
    course.issue(1)
    before = course.points("001")
    course.set('void = ["X1"]')
    assert course.amend(1).status == 0
    assert before["X1"] > 0 and course.points("001") == before | {"X1": 0}


def test_the_exports_agree(tmp_path):
    course = Course.written(tmp_path, SHEET + 'void = ["M_a"]\n')
    for kind, out in (("moodle", "quiz.xml"), ("html", "page.html"), ("tex", "tex")):
        run = baustatik("export", kind, course.sheet, "--copies", 1, "--out", tmp_path / out)
        assert run.status == 0
    names = ("quiz.xml", "page.html", "tex/001/problem-1.tex")
    quiz, page, fragment = [(tmp_path / name).read_text("utf-8") for name in names]
    assert re.findall(r"\{(\d+):NUMERICAL", quiz) == ["0", "2", "1"]
    assert "4 points" in page and "4 points" in fragment
    assert all("does not count" in text for text in (quiz, page, fragment))
