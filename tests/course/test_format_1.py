"""A folder that the first release issued must stay usable, with the same marks.

Problems 1 to 3 are propped cantilevers, and problem 4 is invented. For the cantilevers,
δ10 = ql³/24, δ11 = l/3, X = −ql²/8, B = 3ql/8 and w = ql⁴/(192 EI).
The first student has l = 5, q = 33 and l = 8, q = 24; the second l = 6, q = 18 and l = 8, q = 12.
"""

import csv
import json
import shutil
from pathlib import Path

import pytest
from support.commands import baustatik, pdf_text
from support.course_files import amend, edit, issue, students_of


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(Path(__file__).parent / "format_1", tmp_path / "format_1")


def test_grade_needs_nothing_but_the_record(folder):
    for path in (*folder.glob("*.toml"), *folder.glob("issued/*.csv")):
        path.unlink()
    run = baustatik("grade", folder / "issued", folder / "handed-in.csv", "--json")
    first, second = json.loads(run.out)["students"].values()
    # A point each is for the discussion question, and for problem 4, which is left blank.
    assert (first["points"], first["max"], first["grade"]) == (8, pytest.approx(10), "2,0")
    assert (second["points"], second["grade"]) == (4, "5,0")
    verdicts = {name: answer["verdict"] for name, answer in second["answers"].items()}
    expected = {"1.d10": "wrong", "1.d11": "correct", "1.X1": "carried", "1.w": "blank"}
    expected |= {"2.B": "wrong", "3.X1": "correct", "3.A": "unreadable"}
    assert expected.items() <= verdicts.items()


def keys_in(out):
    rows = csv.DictReader((out / "key.csv").read_text("utf-8").splitlines())
    return [{name: cell for name, cell in row.items() if cell} for row in rows]


def test_sheets_prints_the_issued_variants_and_adds_a_late_student(folder):
    out = folder / "issued"
    students, keys = students_of(out), keys_in(out)
    assert issue(folder / "sheet.toml", [("0034567", "Ida Beispiel")], out).status == 0
    assert students.items() < students_of(out).items()
    assert keys_in(out)[:2] == keys
    scheme = pdf_text(out / "marking" / "0012345.pdf")
    assert all(
        text in scheme for text in ("171,88", "103,13", "2,1484", "1.task_b", "Hauptsystem der")
    )


def test_it_is_amended_and_takes_a_late_student(folder):
    """The second student's δ10 = 180 is 11 % above 162, and their X1 = −90 as far from −81."""
    out, sheet = folder / "issued", folder / "sheet.toml"
    students, keys, first_release = (
        students_of(out),
        keys_in(out),
        (out / "issued.json").read_bytes(),
    )
    edit(sheet, '"numeric.toml"', '"numeric.toml"\ntolerance = "12%"\nvoid = ["w", "task_b"]')
    edit(sheet, '"symbolic.toml"', '"symbolic.toml"\ntolerance = "2%"\npoints = 3')
    edit(sheet, "points = 1", "points = 1\nvoid = true")
    edit(folder / "own-system.toml", "{ X = 1 }", "{ X = 1, points = 2 }")
    assert amend(sheet, [("0034567", "Ida Beispiel")], out).status == 0
    assert (out / "amendments" / "before-1.json").read_bytes() == first_release
    assert json.loads((out / "issued.json").read_bytes())["format"] == 2
    assert keys_in(out)[:2] == keys
    for identity, before in students.items():
        now = students_of(out)[identity]
        assert now["code"] == before["code"]
        for old, new in zip(before["problems"], now["problems"], strict=True):
            assert all(
                old.get(key) == new.get(key) for key in ("values", "steps", "source", "choice")
            )
    for sample in students_of(out)["0012345"]["problems"][1]["samples"]:
        assert sample["answers"]["B"]["tolerance"][0] == 0.02
    run = baustatik("grade", out, folder / "handed-in.csv", "--json", "--no-feedback")
    first, second, late = json.loads(run.out)["students"].values()
    # Problem 1 keeps 1 + 1 + 2 points, problem 2 has 3, and problem 3 has 2 + 1.
    assert [student["max"] for student in (first, second, late)] == [10, 10, 10]
    assert (first["points"], second["points"]) == (10, 4 + 2)
    assert second["answers"]["1.d10"]["verdict"] == "correct"


def test_a_run_that_changes_nothing_leaves_it_in_format_1(folder):
    record = folder / "issued" / "issued.json"
    before = record.read_bytes()
    run = amend(folder / "sheet.toml", [("0012345", "Erika Mustermann")], record.parent)
    assert "nothing to amend" in run.out and record.read_bytes() == before
