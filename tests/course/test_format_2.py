"""A folder of format 2 must stay usable. It was amended to a tolerance of 5 % and a void w.

The problem is a propped cantilever with δ10 = ql³/24, δ11 = l/3 and X = −ql²/8.
"""

import json
import shutil
from pathlib import Path

import pytest
from support.commands import baustatik
from support.course_files import amend, edit, issue, students_of
from support.platforms import read_csv
from support.term import Graded


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(Path(__file__).parent / "format_2", tmp_path / "format_2")


def test_it_is_graded_by_the_amended_rules(folder):
    values = students_of(folder / "issued")["17"]["problems"][0]["values"]
    length, load = values["l"], values["q"]
    cells = f"{1.04 * load * length**3 / 24:.2f},{length / 3:.5f},{-load * length**2 / 8},999"
    (folder / "answers.csv").write_text(f"id,1.d10,1.d11,1.X1,1.w\n17,{cells}\n")
    run = baustatik("grade", folder / "issued", folder / "answers.csv", "--json", "--no-feedback")
    result = json.loads(run.out)["students"]["17"]
    # The fifth point is for the discussion question.
    assert (result["points"], result["max"]) == (4, 5)


def test_it_takes_a_late_student_and_another_amendment(folder):
    sheet, out, late = folder / "sheet.toml", folder / "issued", [("05", "Ida Beispiel")]
    assert issue(sheet, late, out).status == 0
    edit(sheet, 'void = ["w"]', "")
    assert "points of 1.w: 0 → 1 (for all 3 students)" in amend(sheet, late, out).out
    log = (out / "amendments.txt").read_text("utf-8")
    assert '"Erika Musterman" → "Erika Mustermann" (for 17)' in log and "Amendment 2" in log


@pytest.mark.parametrize("keeps_variants", [True, False])
def test_its_lists_and_an_exported_quiz_are_still_understood(folder, keeps_variants):
    """Of two namesakes, the second has uploaded the key. In the quiz, only δ10 of three is wrong."""
    course = folder / "moodle"
    out = course / "issued"
    if not keeps_variants:
        (out / "quiz-variants.json").unlink()
    graded = Graded(out, course / "submissions.zip", course / "responses.csv")
    assert graded.points == {"a.mueller@example.invalid": 3, "sean@example.invalid": 2}
    assert [row[4] for row in read_csv(out / "results" / "moodle-worksheet.csv")[1:]] == [
        "",
        "3.00",
        "",
    ]
