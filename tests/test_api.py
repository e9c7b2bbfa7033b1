"""The public API, which is a promise."""

import inspect

import pytest
from support.commands import write_sheet

import baustatik


def test_names_and_arguments_stay():
    assert set(baustatik.__all__) >= {
        *("solve", "issue", "grade", "Solution", "IssuedSheet", "StudentMarks", "Mark"),
        *("InputError", "MovableError", "RunError", "DisagreementError"),
    }
    promised = {
        "solve": ["problem", "seed", "values", "pdf", "language", "engine"],
        "issue": ["sheet", "out", "roster", "copies", "engine", "jobs"],
        "grade": ["folder", "answers"],
    }
    for name, arguments in promised.items():
        assert (
            list(inspect.signature(getattr(baustatik, name)).parameters)[: len(arguments)]
            == arguments
        )


def test_solve_takes_values_and_writes_a_pdf(tmp_path):
    problem = tmp_path / "beam.toml"
    problem.write_text(
        """
        format = 1
        parameters = { l = [4, 5], q = [8] }
        nodes = { a = [0, 0], b = ["l", 0] }
        members = { a-b = {} }
        supports = { a = "fixed", b = "roller" }
        cases.load.loads = [{ member = "a-b", qz = "q" }]
        tasks = [{ method = "force", ask.B = { Rv = "b" } }]
        """,
        encoding="utf-8",
    )
    found = baustatik.solve(problem, values={"l": 6}, pdf=tmp_path / "beam.pdf", engine="typst")
    assert found == baustatik.Solution({"B": pytest.approx(3 / 8 * 8 * 6)}, {"l": 6, "q": 8})
    assert (tmp_path / "beam.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(baustatik.InputError, match="length"):
        baustatik.solve(problem, values={"length": 6})


def test_the_key_earns_all_points_and_a_stranger_is_reported(tmp_path):
    sheet, folder = write_sheet(tmp_path, "two-span-beam"), tmp_path / "out"
    assert baustatik.issue(sheet, folder, copies=2, engine="typst") == baustatik.IssuedSheet(
        2, 2, []
    )
    answers = tmp_path / "answers.csv"
    answers.write_text(
        (folder / "key.csv").read_text(encoding="utf-8") + "999,,1\n", encoding="utf-8"
    )
    with pytest.warns(UserWarning, match="999"):
        marks = baustatik.grade(folder, answers)
    assert len(marks) == 2
    for student in marks.values():
        assert student.points == student.maximum > 0
        assert student.answers["1.X1"] == baustatik.Mark(2, "correct", "")


def test_issue_needs_a_roster_or_copies(tmp_path):
    with pytest.raises(baustatik.InputError, match="either"):
        baustatik.issue(write_sheet(tmp_path, "two-span-beam"), tmp_path / "out")
